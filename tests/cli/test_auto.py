"""groundpipe-auto flying passes in real time."""

import json
import re
import shutil
import signal
import socket
import time
from pathlib import Path

import pytest

from bus import SET_MODE
from downloads import blob_v2
from ops import auto, commands_heard, fly, forget_passes, idle, names, passes, put
from plugin import plugin
from sky import needs_hamlib, pass_in, seconds
from station import beacon, bound_socket
from support import FLIGHT, ROOT, chunks, finish, json_lines, kiss, log, response, run, start, wait_for, write

JOURNAL = Path(".local/state/groundpipe/journal.jsonl")


def test_one_crontab_line_flies_a_short_pass_once_however_often_it_runs(station):
    put("every-pass.plan", "core_system_stats")
    put("queue/20-later", "get_system_time")
    put("queue/10-first", "hello_world\nAOS+1h eps_get_current_battery_percent")
    sky = pass_in(3, 10)
    settings = {**sky, "elements": "~/sat.json", "mission": "cts1-flight"}
    write(".config/groundpipe/config.toml", "".join(f"{key} = {json.dumps(settings[key])}\n" for key in settings))
    [predicted] = run("sat-passes --count 1").records

    runs = [start("groundpipe-auto --dir ops") for _ in range(6)]

    assert [finish(each, 0) for each in runs] == [(b"", "")] * 6
    assert time.time() >= seconds(predicted["los"]) and run("groundpipe-auto --dir ops").err == ""
    logged = {each["command"][5:].split("(")[0]: each for each in run("tc-log").records if each["tssent"]}
    assert list(logged) == ["core_system_stats", "hello_world", "eps_get_current_battery_percent", "get_system_time"]
    assert seconds(logged["core_system_stats"]["first_sent"]) >= seconds(predicted["aos"]) - 0.002
    assert abs(logged["eps_get_current_battery_percent"]["tsexec"] / 1000 - seconds(predicted["aos"]) - 3600) < 0.002
    assert len(set(station.heard)) == 5 and (names("queue"), names("done")) == ([], ["10-first", "20-later"])
    assert [each.name for each in passes()] == [re.sub(r"[-:]|\.\d+", "", predicted["aos"])]
    assert "All went well" in (passes()[0] / "report.html").read_text()


def test_with_no_pass_due_it_does_nothing_in_silence(peer):
    put("queue/a", "hello_world")
    result = idle()
    assert (result.out, result.err, peer.rest(), passes(), names("queue")) == ("", "", b"", [], ["a"])


def test_fresh_elements_do_not_make_a_flown_pass_new(station):
    put("every-pass.plan", "hello_world")
    fly()
    assert run(auto(pass_in(4, 120))).err == ""
    assert len(passes()) == 1 and commands_heard(station) == ["hello_world"]


def test_with_nothing_to_send_it_records_the_pass(peer):
    put("every-pass.plan", "# nothing today\n")
    process = start(auto(pass_in(1, 5), send=""))
    wait_for(lambda: list(Path("ops").glob("passes/*/downlink-*")))
    while process.poll() is None:
        peer.send(kiss(beacon(1000)))
        time.sleep(0.2)

    assert finish(process, 0) == (b"", "") and peer.rest() == b""
    assert json_lines(passes()[0] / "records.jsonl")[0]["type"] == "beacon"


def test_a_pass_with_no_signal_is_told_and_costs_the_plan_nothing(station):
    put("queue/a", "hello_world\nAOS+1h core_system_stats")
    station.answer = lambda name, tssent: []

    result = run(auto(pass_in(0, 6)), code=4)

    assert "no signal" in result.err and f"{passes()[0].resolve()}/report.html" in result.err
    assert station.names() == [] and names("queue") == ["a"]
    station.answer = station.usual_answer
    assert fly().err == ""
    aos = json.loads((passes()[0] / "pass.json").read_text())["aos"]
    assert [each["tsexec"] for each in run("tc-log").records if each["tsexec"]] == [aos + 3_600_000]


def test_a_port_that_is_not_there_is_told():
    unused, port = bound_socket()
    with unused:
        result = run(auto(pass_in(0, 5), f"--port {port}"), code=3)
    assert "the port was lost" in result.err and "outage at" in (passes()[0] / "report.html").read_text()


def test_a_long_plan_carries_over_with_its_first_aos(station):
    put("queue/a", "".join(f"echo_back_args({n})\n" for n in range(40)) + "AOS+1h core_system_stats")
    put("queue/b", "get_system_time")
    station.answer = lambda name, tssent: [beacon(int(time.monotonic() * 1000)), *station.usual_answer(name, tssent)]

    assert run(auto(pass_in(0, 6), send="--gap 300ms")).err == ""
    aos = json.loads((passes()[0] / "pass.json").read_text())["aos"]
    assert 0 < len(station.names()) < 40 and names("queue") == ["a", "b"]
    Path("ops/queue/a").rename("ops/queue/a-renamed")

    assert fly().err == ""
    assert len({tssent for name, tssent in station.heard if name == "echo_back_args"}) == 40
    assert [each["tsexec"] for each in run("tc-log").records if each["tsexec"]] == [aos + 3_600_000]
    assert commands_heard(station)[-1] == "get_system_time" and names("done") == ["a-renamed", "b"]


def test_a_failure_holds_the_queue_until_it_is_released(station):
    put("every-pass.plan", "core_system_stats")
    put("queue/a", "get_system_time\nhello_world")
    put("queue/b", "eps_get_current_battery_percent")
    station.failing = {"get_system_time"}

    assert "a: get_system_time() failed with code 1" in fly(1).err
    assert fly().err == idle().err == "" and "the queue is held" in (passes()[0] / "report.html").read_text()
    assert commands_heard(station) == ["core_system_stats", "get_system_time", "core_system_stats"]
    assert "the queue is held" in idle(options="--status").out

    assert run("groundpipe-auto --dir ops --release").err == fly().err == ""
    assert commands_heard(station)[4:] == ["hello_world", "eps_get_current_battery_percent"] and names("queue") == []


def schedule_a_command(station):
    put("queue/a", "AOS+1h get_system_time")
    station.answer = lambda name, tssent: [] if tssent else station.usual_answer(name, tssent)
    assert fly().err == "" and names("done") == ["a"]


def test_a_scheduled_command_that_fails_in_a_later_pass_holds_the_queue(station):
    schedule_a_command(station)
    [tssent] = {tssent for _, tssent in station.heard if tssent}
    put("queue/b", "core_system_stats")
    station.answer = lambda name, own: [response(tssent, b"no", 7), *station.usual_answer(name, own)]

    assert "get_system_time" in fly(1).err
    assert "core_system_stats" not in station.names() and Path("ops/failed").exists()


def test_a_reboot_that_empties_the_agenda_is_told(station):
    schedule_a_command(station)
    put("every-pass.plan", "hello_world")
    station.answer = lambda name, tssent: [beacon(1), *station.usual_answer(name, tssent)]

    assert "1 scheduled command will not run" in fly(4).err
    assert fly().err == ""


def test_a_failure_of_every_pass_plan_keeps_the_queue_back_for_that_pass(station):
    put("every-pass.plan", "get_system_time")
    put("queue/a", "hello_world")
    station.failing = {"get_system_time"}
    assert "the queue did not go" in fly(1).err and names("queue") == ["a"]
    station.failing = set()
    assert fly().err == "" and names("queue") == []


def test_a_command_that_stays_unconfirmed_is_told_and_the_queue_goes_on(station):
    put("queue/a", "get_system_time")
    put("queue/b", "hello_world")
    station.answer = lambda name, tssent: [] if name == "get_system_time" else station.usual_answer(name, tssent)

    assert "a: get_system_time() is unconfirmed after 2 attempts" in fly(4, send="--listen 0 --retries 1").err
    assert names("done") == ["a", "b"]


def test_a_plan_that_gets_no_further_is_told_in_each_pass(bus):
    put("queue/a", "BUS SET_HEATER\nBUS SET_MODE MODE=SAFE")
    bus.react = lambda heard: bus.obey(heard) if len(heard) == 1 else None
    bus.start()
    strict = {"mission": "", "send": "--listen 200ms --timeout 200ms --stop-on unconfirmed"}

    assert "SET_HEATER" in fly(4, **strict).err
    assert "it stands at BUS SET_HEATER" in fly(4, **strict).err and SET_MODE + b"\0" not in bus.heard


def test_after_a_crash_the_next_run_goes_on_and_repeats_nothing(bus):
    put("every-pass.plan", "BUS SET_HEATER")
    put("queue/a", "BUS SET_MODE MODE=SAFE\nBUS SET_MODE MODE=NOMINAL\nBUS SET_MODE MODE=SCIENCE")
    command = auto(pass_in(-1, 120), mission="")
    process = start(command)
    bus.react = lambda heard: process.kill() if heard == SET_MODE + b"\1" else bus.obey(heard)
    bus.start()
    finish(process, -signal.SIGKILL)

    result = run(command, code=4)

    assert "MODE=NOMINAL is unconfirmed" in result.err and names("done") == ["a"] and len(passes()) == 1
    assert [each.hex() for each in bus.heard if len(each) > 1] == ["0301f4", "0200", "0201", "0202"]


def test_a_crash_that_outlasts_the_pass_still_leaves_its_report(station):
    put("queue/a", "hello_world\nget_system_time")
    process = start(auto(pass_in(0, 120)))
    station.answer = lambda name, tssent: (
        process.kill() or [] if name == "get_system_time" else station.usual_answer(name, tssent)
    )
    finish(process, -signal.SIGKILL)

    result = idle(4)

    assert "cut short" in result.err and "get_system_time() is unconfirmed" in result.err and idle().err == ""
    assert "hello_world()" in (passes()[0] / "report.html").read_text()


def test_sigterm_leaves_the_pass_to_the_next_run(station):
    put("every-pass.plan", "hello_world")
    sky = pass_in(0, 120)
    process = start(auto(sky, send=""))
    wait_for(lambda: JOURNAL.exists() and JOURNAL.read_text().count('"listening"') > 0 and station.names())
    process.send_signal(signal.SIGTERM)
    assert "stopped by a signal" in finish(process, 4)[1]
    put("queue/a", "get_system_time")

    assert run(auto(sky)).err == ""
    assert commands_heard(station) == ["hello_world", "get_system_time"]


def test_a_lost_journal_stops_a_plan_that_has_begun(station):
    put("queue/a", "get_system_time\nhello_world")
    station.failing = {"get_system_time"}
    fly(1)
    run("groundpipe-auto --dir ops --release")
    JOURNAL.unlink()

    assert "does not know its last run" in fly(2).err and commands_heard(station) == ["get_system_time"]


def test_gaps_are_asked_for_in_the_next_pass_on_request(station):
    data = bytes(range(256)) * 8
    pieces = chunks(data)
    put("queue/a", "hello_world")
    station.answer = lambda name, tssent: (
        blob_v2("log.bin", data, tssent=tssent) + pieces[:3] + pieces[4:] if name == "hello_world"
        else station.usual_answer(name, tssent)
    )
    assert fly().err == "" and "1 gap: 585 to 780" in (passes()[0] / "report.html").read_text()
    put("every-pass.plan", "get_system_time")
    fly()
    assert commands_heard(station) == ["hello_world", "get_system_time"]

    station.answer = lambda name, tssent: station.usual_answer(name, tssent) + pieces[3:4] * name.startswith("comms")
    assert fly(options="--fetch-gaps").err == ""
    assert Path("ops/files/log.bin").read_bytes() == data


def test_a_rehearsal_counts_for_nothing_on_a_real_port(station):
    put("queue/a", "hello_world")
    rehearsal = f"sat-sim {FLIGHT} --poll 10ms -- "
    sky = pass_in(-1, 120)
    assert run(rehearsal + auto(sky)).err == "" and "REHEARSAL" in (passes()[0] / "report.html").read_text()

    assert "back in the queue: a" in run(auto(sky)).err
    assert commands_heard(station) == ["hello_world"] and "REHEARSAL" not in (passes()[0] / "report.html").read_text()

    put("queue/b", "get_system_time")
    shutil.rmtree("ops/rehearsal/passes")
    assert run(rehearsal + auto(sky)).err == "" and (names("queue"), names("done")) == (["b"], ["a"])
    assert "get_system_time" in next(Path("ops/rehearsal/passes").glob("*/report.html")).read_text()


@needs_hamlib
def test_it_tracks_and_a_dead_daemon_does_not_hold_up_commanding(station, daemon):
    radio = daemon("rigctld").start()
    deaf, address = bound_socket()
    deaf.listen()
    put("queue/a", "hello_world")

    with deaf:
        result = fly(3, options=f"--radio {radio.address} --downlink-hz 436150000 --rotator {address}")

    assert "the rotator was not following" in result.err and names("done") == ["a"]
    assert 436150000 < int(radio.ask("f")[0]) < 436161000


@pytest.mark.parametrize(
    "name, plan", [("--mission floripasat --callsign N0CALL", "PING"), ("--mission plug", "SAT GO")]
)
def test_it_flies_a_built_in_mission_and_a_plugin_alike(name, plan):
    plugin()
    put("queue/a", f"{plan}\n{plan}")
    result = run(f"sat-sim {name.split(' --')[0]} -- {auto(pass_in(-1, 120), mission=name)}")
    assert result.err == "" and "All went well. 2 commands: 2 ok" in (passes()[0] / "summary.txt").read_text()


def test_datagrams_keep_their_bounds(station):
    server, port = bound_socket(socket.SOCK_DGRAM)
    station.udp(server)
    station.answer = lambda name, tssent: [log(b"x"), *station.usual_answer(name, tssent)]
    put("queue/a", "hello_world")
    assert fly(options=f"--port {port}").err == ""
    assert [each["type"] for each in json_lines(passes()[0] / "records.jsonl")] == ["log", "response"] * 2


def test_a_folder_of_version_1_goes_on(station):
    shutil.copytree(ROOT / "tests/data/v1/auto/ops", "ops")
    write(JOURNAL, (ROOT / "tests/data/v1/auto/journal.jsonl").read_bytes())
    put("queue/b", Path("ops/queue/b").read_text())
    assert "failed with code 1" in run(["groundpipe-report", passes()[0]]).out
    assert "b  has begun" in idle(options="--status").out
    forget_passes()

    run("groundpipe-auto --dir ops --release")
    fly()

    assert commands_heard(station) == ["core_system_stats"] and names("done") == ["a", "b"]
