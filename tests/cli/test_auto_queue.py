"""What groundpipe-auto makes of the files that people put in its folder, and what it tells cron between passes."""

import json
import os
import re
import subprocess
import threading
import time
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from ops import auto, commands_heard, fly, idle, names, passes, put
from sky import pass_in, tle
from support import ROOT, finish, run, start, wait_for, write


def test_a_faulty_plan_is_told_once_and_nothing_passes_it(station):
    put("every-pass.plan", "core_system_stats")
    put("queue/a", "hello_world\nhelo_world")
    put("queue/b", "get_system_time")

    told = idle(1).err

    assert "queue/a:2" in told and "did you mean 'hello_world'" in told
    assert idle().err == fly().err == idle().err == "" and commands_heard(station) == ["core_system_stats"]
    assert "a  FAULTY" in idle(options="--status").out and "did you mean" in (passes()[0] / "report.html").read_text()
    put("queue/a", "hello_world\nhullo_world")
    assert "hullo_world" in idle(1).err
    put("queue/a", "hello_world")
    assert idle().err == fly().err == "" and names("done") == ["a", "b"]


def test_a_fault_is_told_at_once_while_another_run_flies(station):
    put("every-pass.plan", "hello_world")
    sky = pass_in(0, 120)
    process = start(auto(sky, send=""))
    wait_for(station.names)
    put("queue/a", "helo_world")

    assert "helo_world" in run(auto(sky), code=1).err

    put("queue/a", "get_system_time")
    wait_for(lambda: names("done") == ["a"])
    process.kill()


@pytest.mark.parametrize("text, cause", [("", "holds no command"), ("reboot", "--allow"), (b"\x89PNG\0", "queue/a")])
def test_what_is_no_plan_stays_in_the_queue(station, text, cause):
    put("queue/a", text)
    put("every-pass.plan", "hello_world")
    assert cause in fly(1).err and names("queue") == ["a"] and commands_heard(station) == ["hello_world"]


def test_a_probe_of_two_messages_is_refused_as_by_tc_send(peer):
    put("queue/a", "hello_world")
    write("probe", "CTS1+hello_world()!\nCTS1+get_system_time()!\n")
    assert "a probe is one message" in idle(1, send="--probe probe").err


def test_consent_that_a_plan_has_no_use_for_is_no_news(station):
    put("queue/a", "hello_world".encode("utf-16"))
    assert idle(options="--allow reboot").err == fly(options="--allow reboot").err == "" and names("done") == ["a"]


def test_a_plan_that_is_open_for_writing_does_not_go(station):
    put("every-pass.plan", "core_system_stats")
    with put("queue/a", "hello_world\n").open("a"):
        assert run(auto(pass_in(0, 6))).err == ""
        assert "still being written" in idle(options="--status").out
    assert commands_heard(station) == ["core_system_stats"]


def test_a_plan_that_grows_line_by_line_does_not_go(station):
    put("every-pass.plan", "core_system_stats")
    write("ops/queue/a", "hello_world\n")
    process = start(auto(pass_in(0, 8)))
    while process.poll() is None:
        with open("ops/queue/a", "a") as plan:
            plan.write("hello_world\n")
        time.sleep(0.5)
    assert finish(process, 0)[1] == "" and commands_heard(station) == ["core_system_stats"]


def test_backups_and_folders_are_not_flown(station):
    for name in ("a", "a~", ".a.swp", "#a#", "a.bak", "a.tmp", "~$a.csv", "old/a"):
        put(f"queue/{name}", "hello_world")
    assert fly().err.count("\n") == 1 and idle().err == "" and commands_heard(station) == ["hello_world"]


def test_an_order_that_may_not_be_meant_is_told(peer):
    put("queue/2-first", "hello_world")
    put("queue/10-last", "hello_world")
    assert "10-last goes before 2-first" in idle().err and idle().err == ""


def test_a_name_can_be_used_again_and_stays_text(station):
    name = "-$(touch ran) <b>\x1b[2J"
    for _ in range(2):
        put(f"queue/{name}", "hello_world")
        assert "\x1b" not in idle(options="--status").out and fly().err == ""
    assert commands_heard(station) == ["hello_world"] * 2 and names("done") == [name, name + ".1"]
    assert not Path("ran").exists() and "<b>\x1b" not in (passes()[0] / "report.html").read_text()


@pytest.fixture
def begun(station):
    """A plan whose first command has run, and whose second has failed and been released."""
    put("every-pass.plan", "hello_world")
    put("queue/a", "core_system_stats\nget_system_time\neps_get_current_battery_percent")
    station.failing = {"get_system_time"}
    fly(1)
    run("groundpipe-auto --dir ops --release")
    station.heard.clear()


def test_a_plan_that_is_edited_after_it_began_is_refused(station, begun):
    put("queue/a", "core_system_stats\neps_get_current_battery_percent")
    assert "commands could run twice" in idle(1).err and fly().err == ""
    assert commands_heard(station) == ["hello_world"]


def test_a_new_copy_of_a_plan_that_began_goes_on_with_a_word(station, begun):
    put("queue/copy", Path("ops/queue/a").read_text())
    os.remove("ops/queue/a")
    assert "went on where that stopped" in fly().err
    assert commands_heard(station) == ["hello_world", "eps_get_current_battery_percent"]


def test_stale_elements_are_told_once_a_day(peer):
    command = auto(pass_in(1200, 60, age=10 * 86400))
    assert "10.0 days old" in run(command).err and run(command).err == ""
    notices = Path("ops/notices.json")
    notices.write_text(re.sub(r'(?<="time":)\d+', lambda found: str(int(found[0]) - 86_400_000), notices.read_text()))
    assert "days old" in run(command).err


def test_elements_past_their_age_fly_nothing_and_never_pass_for_success(peer):
    put("queue/a", "hello_world")
    command = auto(pass_in(0, 60, age=40 * 86400))
    assert "No pass is flown" in run(command, code=1).err and run(command, code=1).err == ""
    assert peer.rest() == b"" and passes() == []


def test_an_error_page_in_place_of_the_elements_costs_no_pass(station):
    put("queue/a", "hello_world")
    sky = pass_in(2, 120)
    run(auto(sky, "--lead 0"))
    write("sat.json", "<html><title>502 Bad Gateway</title>")
    assert "502 Bad Gateway" in run(auto(sky), code=1).err and names("done") == ["a"]


def test_a_disk_that_fills_is_told_and_the_next_run_completes_the_pass(station):
    put("queue/a", "".join(f"echo_back_args({n})\n" for n in range(30)))
    station.answer = lambda name, tssent: station.usual_answer(name, tssent) * 20
    sky = pass_in(0, 120)

    assert "File too large" in run(f"ulimit -f 8; {auto(sky)}", code=3).err

    assert names("queue") == ["a"] and 0 < len(station.names()) < 30
    run(auto(sky, send="--listen 0 --retries 0"), code=None)
    assert len({tssent for _, tssent in station.heard if tssent}) == 30 and names("done") == ["a"]


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"options": "--station 1,2"}, "LAT,LON,HEIGHT_M"),
        ({"options": "--plot a:1"}, "LOW:HIGH"),
        ({"options": "--radio tcp://127.0.0.1:1"}, "--downlink-hz"),
        ({"options": "--dir=~/ops"}, "not expanded"),
        ({"send": "--release"}, "every pass"),
        ({"send": "--timout 1s"}, "groundpipe-auto: no option"),
    ],
)
def test_a_slip_is_refused_before_any_pass(peer, options, cause):
    assert cause in idle(2, **options).err


@pytest.mark.parametrize("example", ["crontab", "groundpipe-elements.service"])
def test_the_examples_keep_the_old_elements_when_a_download_fails(example, monkeypatch):
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory="site"))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    line = re.search(r"curl .*[^'\n]", (ROOT / "scripts/examples" / example).read_text().split("\n\n")[-1])[0]
    line = re.sub(r'"https://[^"]*"', f"http://127.0.0.1:{server.server_port}/gp", line).replace("%h", "~")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("GROUNDPIPE_STATION", pass_in(0, 60)["station"])
    write("ops/elements", "old")

    for page in (None, "No GP data found", tle(epoch="20001.00000000"), Path("sat.json").read_text()):
        assert Path("ops/elements").read_text() == "old"
        if page:
            write("site/gp", page)
        subprocess.run(["sh", "-c", line], capture_output=True)

    assert json.loads(Path("ops/elements").read_text())[0]["OBJECT_NAME"] == "TESTSAT"
    server.shutdown()


def test_a_mended_copy_under_a_new_name_does_not_run_the_beginning_again(station, begun):
    os.remove("ops/queue/a")
    put("queue/mended", "core_system_stats\nfs_list_directory(/,0,9)\neps_get_current_battery_percent")

    assert "would run 'core_system_stats()' again" in idle(1).err and fly().err == ""
    assert commands_heard(station) == ["hello_world"]

    put("queue/mended", "fs_list_directory(/,0,9)\neps_get_current_battery_percent")
    put("queue/other", "core_system_stats\nhello_world\nhello_world\nhello_world")
    assert idle().err == fly().err == "" and names("done") == ["mended", "other"]


def test_a_plan_that_has_begun_goes_before_a_new_one_and_a_copy_of_it_is_told(station, begun):
    put("queue/0", Path("ops/queue/a").read_text())
    assert "each will be flown in full" in idle().err
    put("queue/0", "echo_back_args(1)")

    assert fly().err == "" and "failed and was released" in (passes()[0] / "report.html").read_text()
    assert commands_heard(station) == ["hello_world", "eps_get_current_battery_percent", "echo_back_args"]


def test_a_plan_that_is_left_open_is_told(peer):
    with put("queue/a", "hello_world\n").open("a"):
        os.utime("ops/queue/a", (time.time() - 700,) * 2)
        assert "held open" in idle(1).err and idle().err == ""


def test_a_plan_that_is_taken_out_stops_at_once(station):
    put("queue/a", "hello_world\nget_system_time\ncore_system_stats")

    def answer(name, tssent):
        if name == "get_system_time":
            os.remove("ops/queue/a")
        return station.usual_answer(name, tssent)

    station.answer = answer
    fly(None)

    assert "core_system_stats" not in station.names() and names("done") == []
    assert "taken out of the queue" in (passes()[0] / "report.html").read_text()
