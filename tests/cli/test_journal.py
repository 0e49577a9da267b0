"""What tc-send and tc-log take from the journal."""

import time
from pathlib import Path

import pytest

from station import beacon
from support import FLIGHT, commands, finish, hex_lines, json_lines, kiss, response, run, start, wait_for

SEND = "tc-send --gap 0 --await --timeout 1m"
SIM = "sat-sim --poll 10ms"


def real_statuses():
    return [each["status"] for each in run("tc-log").records if not each.get("simulated")]


def test_a_rehearsal_through_a_link_counts_for_nothing(station):
    simulator = start(f"{SIM} --link sim")
    wait_for(Path("sim").exists)
    run(f"{SEND} --port sim", commands(2))
    simulator.terminate()
    finish(simulator, 0)

    run(f"{SEND} --resume", commands(2))

    assert len(station.heard) == 2
    assert [each.get("simulated") for each in run("tc-log").records] == [True, True, None, None]


def test_a_real_port_is_real_even_under_the_simulator(station):
    run(f'real=$GROUNDPIPE_PORT; {SIM} -- {SEND} {FLIGHT} --port "$real"', commands(1))

    (entry,) = run("tc-log").records
    assert "simulated" not in entry and entry["mission"] == "cts1-flight" and entry["plan"]


def test_a_rehearsals_records_do_not_close_a_real_command(peer):
    run("tc-send", commands(1))
    run(f"{SIM} -- {SEND} | tlm-decode >rehearsal", commands(1))

    assert "--source" in run("tc-log --update rehearsal", code=1).err
    run("tc-log --update rehearsal --source simulated")
    assert real_statuses() == ["sent"]

    run("tlm-decode | tc-log --update", hex_lines([response(1, b"another text")]))
    assert real_statuses() == ["ok"]


def test_one_plan_does_not_make_resume_skip_anothers_messages(peer):
    run("tc-send --gap 0", "01\n02\n")

    run("tc-send --gap 0 --resume", "01\n03\n")
    assert "nothing was left" in run("tc-send --gap 0 --resume", "01\n02\n").err

    assert peer.rest() == b"\1\2\1\3"


def test_resume_warns_when_there_is_no_journal(peer):
    assert "no journal" in run("tc-send --resume", "01\n").err


def test_a_failure_holds_the_plan_until_it_is_released(station):
    plan = "CTS1+backup()@tssent=1!\nCTS1+delete()@tssent=2!\n"
    station.failing.add("backup")
    run(SEND, plan, 1)
    assert "--release" in run(f"{SEND} --resume", plan, 1).err
    assert run(f"{SEND} --resume --dry-run", plan, 1).out == ""
    assert station.names() == ["backup"]

    run(f"{SEND} --resume --release", plan, 1)

    assert station.names() == ["backup", "delete"]


def test_a_failure_that_arrives_before_the_plan_is_read_still_stops_it(peer):
    run("tc-send --await --timeout 10ms --retries 0", commands(1), 4)
    peer.rest()
    process = start(f"{SEND} --resume")
    peer.send(kiss(response(1, b"broken", 5)))
    assert process.stdout.read(1)

    process.stdin.write(commands(2).encode())

    assert "not sent" in finish(process, 1)[1] and peer.rest() == b""


def test_a_dry_run_shows_what_resume_would_send(peer):
    plan = ["CTS1+a()@tssent=1!", "CTS1+reboot()@tssent=2!", "CTS1+c()@tssent=3!"]
    run("tc-send --gap 0 --await --timeout 10ms --retries 0", "\n".join(plan[:2]), 4)
    journal = Path(".local/state/groundpipe/journal.jsonl").read_bytes()

    shown = run("tc-send --await --resume --dry-run", "\n".join(plan))

    assert shown.lines == plan[2:] and shown.err.count("would not go") == 2
    assert Path(".local/state/groundpipe/journal.jsonl").read_bytes() == journal


@pytest.mark.parametrize(
    "uptime, age, clock_is_set, repeats",
    [(0, 0, True, 0), (0, 0, False, 0), (3_600_000, 0, True, 1), (1, 86_400_000, True, 1)],
)
def test_a_beacon_from_another_station_stops_a_repeat_if_it_shows_a_reboot(peer, uptime, age, clock_is_set, repeats):
    send = "tc-send --await --timeout 10ms --retries 0"
    run(send, commands(1), 4)
    clock = int(time.time() * 1000) - age if clock_is_set else 5000

    run("tlm-decode | tc-log --update", hex_lines([beacon(uptime, clock)]))
    run(f"{send} --resume", commands(1), 4)

    assert peer.rest().count(b"!") == 1 + repeats


def test_the_clock_is_read_after_the_wait_for_the_port():
    script = "groundpipe-sync-clock --timeout 1m --at"
    at = int(time.time() * 1000) + 1500

    run(f"GROUNDPIPE_MISSION=cts1-flight DELAY_MS=0 {SIM} --trace ran -- {script} {at}")

    assert int(json_lines("ran")[0]["args"][0]) >= at


def test_the_clock_script_ends_if_the_port_is_absent():
    assert "absent" in run("groundpipe-sync-clock --port absent", code=3).err
