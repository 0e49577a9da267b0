"""Commands of any mission, confirmed by conditions on telemetry."""

from pathlib import Path

import pytest

from bus import PING, PONG, SET_MODE, ax25, example, housekeeping
from support import finish, json_lines, kiss, run, start, statuses, write

SAFE = "tc-build BUS SET_MODE MODE=SAFE | tc-frame"
TWO = "printf 'BUS SET_MODE MODE=SAFE\\nBUS SET_MODE MODE=NOMINAL\\n' | tc-build | tc-frame"
PATIENT = "tc-send --await --timeout 1m"
HASTY = "tc-send --await --timeout 300ms"
JOURNAL = Path(".local/state/groundpipe/journal.jsonl")
PASS = "groundpipe-pass --plan plan --aos now --los +4s --dir pass"


def test_the_pipeline_confirms_its_command(bus):
    bus.start()

    done = run(f"{SAFE} | {PATIENT} | tlm-decode")

    assert done.err == "" and done.records[-1]["fields"]["ACCEPTED"] == 1
    assert bus.heard == [SET_MODE + b"\0"]
    assert [(each["command"], each["status"]) for each in run("tc-log").records] == [("BUS SET_MODE MODE=SAFE", "ok")]


def test_a_rejection_stops_and_holds_the_plan(bus):
    def reject(command):
        bus.rejected += 1

    bus.react = reject
    bus.start()

    assert "REJECTED rose from 0 to 1" in run(f"{TWO} | {PATIENT}", code=1).err
    assert "--release" in run(f"{TWO} | {PATIENT} --resume", code=1).err
    assert len(bus.heard) == 1


def test_a_silent_command_is_never_repeated(bus):
    bus.react = lambda command: None
    bus.start()

    assert "not marked repeatable" in run(f"{SAFE} | {HASTY}", code=4).err
    run(f"{SAFE} | {HASTY} --resume", code=4)
    assert "refused" in run(f"{SAFE} | tc-send --repeat 2", code=1).err

    assert len(bus.heard) == 1 and statuses() == ["unconfirmed"]


def test_a_repeatable_command_is_retried(bus):
    bus.react = lambda command: len(bus.heard) == 3 and bus.send(PONG)
    bus.start()

    run(f"tc-build BUS PING | tc-frame | {HASTY} --retries 100")

    assert set(bus.heard) == {PING} and len(bus.heard) >= 3 and statuses() == ["ok"]


def test_without_a_value_from_before_nothing_is_sent(bus):
    bus.beacons = False
    bus.start()

    assert "no value of BUS HK" in run(f"{SAFE} | {HASTY}", code=4).err
    assert bus.heard == []


def test_packets_that_were_waiting_in_the_port_confirm_nothing(bus):
    bus.peer.send(kiss(ax25(PONG)) * 150)

    run(f"tc-build BUS PING | tc-frame | {HASTY} --retries 0", code=4)


def test_another_satellite_confirms_nothing_unless_it_is_named(bus):
    bus.source = "SAT-2"
    bus.start()
    ping = "tc-build BUS PING | tc-frame"

    assert "'SAT-2' were not counted" in run(f"{ping} | tc-send --await --retries 0", code=4).err
    example(change=("[confirm]", '[confirm]\nheard_from = ["sat-2"]'))
    run(f"{ping} | {HASTY} --retries 100")


def test_conditions_need_no_mission_file(bus, monkeypatch):
    bus.start()
    framed = run(SAFE).out
    monkeypatch.delenv("GROUNDPIPE_MISSION")

    run(f"{PATIENT} --dict bus.txt --expect 'bus hk accepted >= 1' --fail-on 'BUS HK REJECTED rises'", framed)

    assert [(each["command"], each["status"]) for each in run("tc-log").records] == [("BUS SET_MODE MODE=SAFE", "ok")]


@pytest.mark.parametrize("command, cause", [
    ("tc-build BUS PING | tc-send", "pipe it through tc-frame"),
    ("tc-build BUS PING | tc-frame --as kiss | tc-send --await", "--as"),
])
def test_a_command_that_is_not_framed_for_the_mission_is_refused(bus, command, cause):
    assert cause in run(command, code=1).err
    assert bus.peer.rest() == b""


def test_a_command_that_nothing_confirms_is_refused_unless_the_mission_says_so(bus):
    bus.start()
    example(change=('ok = "BUS HK ACCEPTED rises"', ""))
    assert "what confirms BUS SET_MODE" in run(f"{SAFE} | {PATIENT}", code=1).err

    example(change=("BUS HK ACCEPTED rises", "none"))
    assert "nothing that confirms it" in run(f"{SAFE} | {PATIENT}").err
    run(f"{SAFE} | {PATIENT} --resume")
    assert statuses() == ["sent"]


def test_commands_that_look_alike_must_be_confirmed_alike(bus):
    write("bus.txt", Path("bus.txt").read_text() + "COMMAND BUS WIPE BIG_ENDIAN\nAPPEND_ID_PARAMETER OP 8 UINT 1 1 1\n")

    assert "BUS PING or BUS WIPE" in run(f"tc-build BUS WIPE | tc-frame | {PATIENT}", code=1).err


def test_a_key_reaches_neither_the_journal_nor_the_trace(mission):
    write("key", "SECRET42")

    done = run("sat-sim -v --trace trace -- bash -c "
               f"'tc-build --key-file key --allow DEPLOY BUS DEPLOY | tc-frame | {PATIENT} -v >/dev/null'")

    assert run("tc-log").records[0]["command"] == "BUS DEPLOY KEY=***"
    shown = JOURNAL.read_text() + Path("trace").read_text() + done.err
    assert "SECRET42" not in shown and b"SECRET42".hex() not in shown


def test_another_satellites_plan_is_not_taken_for_done(bus):
    bus.start()
    run(f"{SAFE} | {PATIENT}")
    write("twin.toml", Path("mission.toml").read_text())

    assert "--plan-id" in run(f"{SAFE} | {PATIENT} --resume --mission twin.toml", code=1).err
    run(f"{SAFE} | {PATIENT} --resume --mission twin.toml --plan-id twin")
    assert len(bus.heard) == 2


@pytest.mark.parametrize("name, answer", [
    ("floripasat", lambda call: b"Hello from FloripaSat, telecommand received from " + call),
    ("floripasat-flight", lambda call: b"\x110PY0EFS0" + call),
])
@pytest.mark.parametrize("requester, code", [(b"PU5ABC", 0), (b"PU5XYZ", 4)])
def test_floripasats_ping_is_confirmed_by_its_own_answer(peer, name, answer, requester, code):
    write("framed", run(f"tc-build --mission {name} --callsign PU5ABC PING | tc-frame").out)
    sender = start(f"tc-send --mission {name} --await --retries 0 --timeout {'1s' if code else '1m'} framed")

    peer.read(127)
    peer.send(kiss(answer(requester)))

    finish(sender, code)


def test_a_journal_of_an_earlier_release_still_resumes_packed_commands(peer):
    ping = "tc-build --mission floripasat-flight --callsign PU5ABC PING"
    run(f"{ping} | tc-send")

    resumed = run(f"{ping} | tc-send --mission floripasat-flight --resume")

    assert "nothing was left" in resumed.err and len(peer.rest()) == 8


STACKS = {
    "none": ("[]", ""),
    "ax25": ('["ax25"]', ""),
    "hdlc": ('["ax25", "hdlc"]', "[layers.hdlc]\ng3ruh = true"),
    "csp": ('["csp", "ax100"]', '[layers.csp]\ncsp-version = 2\ntrailer = "crc"'),
    "ngham": ('["ngham"]', ""),
    "server": ('["space-server"]', ""),
    "gateway": ('["gateway"]', ""),
    "length": ('["cosmos"]', '["LENGTH 16 8 3 1 BIG_ENDIAN 3 EB90 nil true", "CRC nil true ERROR -16 16"]'),
    "fixed": ('["cosmos"]', '"FIXED 1"'),
    "burst": ('["cosmos"]', '["BURST", "CRC"]'),
    "slip": ('["cosmos"]', '["SLIP 0xC0", "CRC nil true"]'),
    "cobs": ('["cosmos", "ax25", "kiss"]', '"COBS"'),
    "terminated": ('["cosmos"]', '"TERMINATED 0x0D0A 0xFEFD"'),
}


@pytest.mark.parametrize("stack", STACKS)
def test_sat_sim_stands_in_for_a_whole_pass_in_any_layers(mission, stack):
    layers, options = STACKS[stack]
    if "cosmos" in layers:
        options = f"[layers.cosmos]\nprotocol = {options}"
    if stack == "burst":
        options = options.replace('"CRC"', '"CRC nil true"')
    calls = '[layers.ax25]\nfrom = "N0CALL"\nto = "SAT-1"'
    example(up=('["ax25", "kiss"]', layers), more=(calls, f"{calls if 'ax25' in layers else ''}\n{options}"))
    write("plan", "BUS SET_HEATER SETPOINT=7.5\nSET_MODE MODE=SCIENCE\n")

    done = run(f"sat-sim --trace trace -- {PASS}")

    assert done.err == "" and statuses() == ["ok"] * 3
    assert [each["args"] for each in json_lines("trace")] == [[], ["SETPOINT=7.5"], ["MODE=SCIENCE"]]
    records = json_lines("pass/records.jsonl")
    assert {each["type"] for each in records} == {"telemetry"} and records[-1]["fields"]["ACCEPTED"] == 3


@pytest.mark.parametrize("ok, failed", [
    ("BUS HK MODE == $MODE", "BUS HK REJECTED > 0"),
    ("BUS HK BATTERY >= 7.4", "BUS PONG"),
    ("BUS HK MODE == SCIENCE", "BUS HK MODE != SCIENCE"),
])
def test_sat_sim_makes_either_condition_come_true(mission, ok, failed):
    example(ok=("BUS HK ACCEPTED rises", ok), failed=("BUS HK REJECTED rises", failed))
    write("framed", run("tc-build BUS SET_MODE MODE=NOMINAL | tc-frame").out)

    run(f"sat-sim -- {PATIENT} framed")
    run(f"sat-sim --fail set_mode -- {PATIENT} framed", code=1)

    assert statuses() == ["ok", "failed"]


def test_sat_sim_stands_in_for_floripasat():
    done = run(f"export GROUNDPIPE_MISSION=floripasat; sat-sim -- bash -o pipefail -c "
               f"'tc-build --callsign PU5ABC PING | tc-frame | {PATIENT} | tlm-decode'")

    assert done.records[-1]["fields"]["REQUESTER"] == "PU5ABC"


def test_a_rehearsed_pass_flies_once_and_a_failure_holds_it(bus):
    def reject_safe(command):
        if command == SET_MODE + b"\0":
            bus.rejected += 1
        else:
            bus.obey(command)

    write("plan", "BUS SET_MODE MODE=SAFE\nBUS SET_MODE MODE=SCIENCE\n")
    bus.react = reject_safe
    bus.start()
    run(f"sat-sim -- {PASS}")

    run(PASS, code=1)
    run(PASS, code=1)
    Path("pass/failed").unlink()
    run(PASS, code=1)

    assert [command for command in bus.heard if command != PING] == [SET_MODE + b"\0", SET_MODE + b"\2"]


def test_a_pass_refuses_at_its_build_what_could_not_be_confirmed(bus):
    write("plan", "BUS SET_MODE MODE=SAFE\n")
    example(change=("repeatable = true", ""))

    assert "mission.toml:22: " in run(PASS, code=2).err
    assert not Path("pass/frames").exists() and bus.peer.rest() == b""


def test_only_a_whole_packet_counts(bus):
    bus.beacons = False
    bus.react = lambda command: bus.send(housekeeping(1)[:3])
    bus.send(housekeeping(0))
    bus.start()

    run(f"{SAFE} | {HASTY}", code=4)

    assert statuses() == ["unconfirmed"]


def test_two_conditions_of_a_kind_are_refused(mission):
    done = run(f"{SAFE} | {PATIENT} --port none --fail-on 'BUS HK REJECTED rises' --fail-on 'BUS PONG'", code=2)

    assert "--fail-on: it takes one condition" in done.err


def test_a_flag_may_name_a_parameter_that_other_commands_lack(bus):
    bus.start()

    run(f"{SAFE} | {PATIENT} --expect 'BUS HK MODE == $MODE'")

    assert statuses() == ["ok"]


def test_an_edit_under_one_plan_id_sends_nothing_again(bus):
    bus.start()
    run(f"{TWO} | tee frames | {PATIENT} --plan-id p")

    done = run(f"tail -n 1 frames | {PATIENT} --resume --plan-id p", code=1)

    assert "has been edited since it sent BUS SET_MODE MODE=NOMINAL" in done.err and len(bus.heard) == 2


def test_a_rise_too_large_for_the_command_draws_a_warning(bus):
    def jump(command):
        bus.accepted += 3

    bus.react = jump
    bus.start()

    assert "rose from 0 to 3, which is more than" in run(f"{SAFE} | {PATIENT}").err


def test_a_frame_for_another_satellite_or_framed_twice_is_refused(bus):
    bus.start()

    assert "only once" in run(f"{SAFE} | tc-frame | tc-send", code=1).err
    assert "goes to 'SAT-2'" in run(f"{SAFE} --to SAT-2 | {PATIENT}", code=1).err
    assert bus.heard == []
