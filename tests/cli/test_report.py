"""groundpipe-report: what its page says, and how a browser shows it."""

import html
import json
import os
import re
import shutil
from pathlib import Path

import pytest

from bus import PONG, example
from downloads import blob_v2
from ops import QUICK, auto, fly, passes, put
from sky import flags, pass_in
from station import beacon
from support import FLIGHT, ROOT, chunks, packet, response, run, write

HOSTILE = "</pre></td><script>document.title='ran'</script><img src=x onerror=alert(1)>\"'&amp;\x1b[2J"
SECTIONS = ["Commands", "Telemetry", "Sky track", "Files", "Errors and reboots", "Link"]
MEASURE = """<body><script>
const results = [];
for (const width of [1280, 360]) {
  const frame = Object.assign(document.createElement("iframe"), {src: "report.html", width, height: 700});
  frame.onload = () => {
    const page = frame.contentDocument;
    const height = page.documentElement.scrollHeight;
    page.querySelectorAll("details").forEach(each => each.open = true);
    results.push({height, overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      verdict: page.querySelector("h1").innerText, verdict_end: page.querySelector("h1").getBoundingClientRect().bottom,
      active: page.querySelectorAll("script, img, link, iframe, [src], [href], [onerror]").length,
      rows: page.querySelectorAll("tbody tr").length, text: page.body.innerText});
    if (results.length == 2) document.body.textContent = JSON.stringify(results);
  };
  document.body.append(frame);
}
</script>"""


def text_of(page, section=None):
    part = re.search(f'<section id="{section}">.*?</section>', page, re.DOTALL)[0] if section else page
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", part, flags=re.DOTALL))


def latest_page():
    return (passes()[-1] / "report.html").read_text()


def good_pass(station):
    put("queue/a", "hello_world\nAOS+1h get_system_time")
    station.answer = lambda name, tssent: station.usual_answer(name, tssent)[:name != "get_system_time"]
    fly()


def bad_pass(station):
    data = bytes(1000)
    error = packet(3, f"1797744272509+0000000000_T [A:EPS:ERROR]: {HOSTILE}\n".encode())
    noise = [beacon(900_000), error, error, beacon(5000), *blob_v2("<b>x" * 30, data), *chunks(data)[1:]]
    station.answer = lambda name, tssent: (
        noise + [response(tssent, HOSTILE.encode(), 3)] if name == "get_system_time"
        else station.usual_answer(name, tssent)
    )
    put("queue/<i>a", f"echo_back_args({'y' * 40})\nget_system_time\nhello_world")
    fly(1)


def empty_pass(station):
    run(auto(pass_in(0, 5)), code=4)


def long_pass(station):
    put("queue/a", "".join(f"echo_back_args({n})\n" for n in range(750)))
    fly(send="--listen 0 --gap 0")


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
@pytest.mark.parametrize(
    "make, verdict, rows",
    [(good_pass, "All went well", 3), (bad_pass, "Action needed", 5), (empty_pass, "Action needed", 0),
     (long_pass, "All went well", 751)],
)
def test_in_a_browser_wide_and_narrow(station, make, verdict, rows):
    make(station)
    write("report.html", latest_page())
    write("measure.html", MEASURE)
    quiet = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update"
    quiet += " --disable-sync --host-resolver-rules='MAP * ~NOTFOUND'" + " --no-sandbox" * (os.geteuid() == 0)

    shown = run(f"chromium {quiet} --user-data-dir=browser --allow-file-access-from-files --dump-dom measure.html").out

    views = json.loads(html.unescape(re.search(r"<body>(\[.*\])", shown, re.DOTALL)[1]))
    assert len(views) == 2
    for view in views:
        assert (view["verdict"], view["overflow"], view["active"], view["rows"]) == (verdict, 0, 0, rows)
        assert view["verdict_end"] < 150 and view["height"] < 6000
        assert (HOSTILE[:-4] in view["text"]) == (make is bad_pass)


def test_a_bad_pass_says_what_to_do_first_and_then_all_that_happened(station):
    bad_pass(station)
    page = latest_page()
    assert re.findall("<h2>(.*?)</h2>", page) == ["What to do", "To know", *SECTIONS]
    assert "groundpipe-auto --release" in text_of(page[:page.index("<section")])
    assert re.search(r"failed +get_system_time\(\).*code 3.*not sent +hello", text_of(page, "commands"), re.DOTALL)
    assert "805 of 1000 bytes; 1 gap: 0 to 195" in text_of(page, "files")
    health = text_of(page, "satellite")
    assert "uptime fell from 15m to 5s" in health and "EPS ERROR" in health and "2 times" in health
    assert "<script" not in page and "\x1b" not in page and "<polyline" in page


def write_pass(records, summary="Pass of p, exit status 0\n"):
    write("p/summary.txt", summary)
    write("p/records.jsonl", "".join(json.dumps(each) + "\n" for each in records))


def housekeeping(volts, **more):
    return {"type": "telemetry", "target": "BUS", "packet": "HK", "fields": {"MODE": "SAFE", "BATTERY": volts}, **more}


def test_a_plot_has_the_limits_of_the_definitions_and_keeps_a_spike():
    example()
    write("limits.txt", "SELECT_TELEMETRY BUS HK\nSELECT_ITEM BATTERY\nLIMITS DEFAULT 1 ENABLED 6 6.5 8.2 8.6\n")
    spike = housekeeping(9, limits={"BATTERY": "RED_HIGH"})
    write_pass([housekeeping(7)] * 5000 + [spike] + [housekeeping(7)] * 5000)

    page = run("groundpipe-report --mission mission.toml --dict limits.txt p").out

    assert "last 7 V; 7 to 9 in 10001 readings" in page and "BUS HK BATTERY was RED_HIGH" in page
    assert page.count('<rect class="red"') == page.count('<rect class="yellow"') == 2 and len(page) < 20_000
    heights = {float(y) for y in re.findall(r",([\d.]+) ", re.search('class="trace" points="(.*?)"', page)[1])}
    assert len(heights) == 2 and "Worth a look" in page


def test_plots_are_chosen_by_name_with_limits_of_their_own():
    write_pass([housekeeping(7), housekeeping(5.5), housekeeping(None), housekeeping("NaN")])
    page = text_of(run("groundpipe-report --plot 'bus hk battery:6:,VOLTS' p").out)
    assert "5.5 to 7 in 2 readings" in page and "BATTERY was RED_LOW" in page
    assert re.search("VOLTS +No number of this name came", page)


def test_a_folder_of_groundpipe_pass_has_its_page_too(station):
    write("plan", "hello_world\nget_system_time\ncore_system_stats")
    station.failing = {"get_system_time"}
    sky = flags(pass_in(0, 300))
    run(f"groundpipe-pass {FLIGHT} --plan plan --aos now --los +1m --dir p -- {QUICK} --listen 0", code=1)

    page = run(f"groundpipe-report {sky} p").out

    assert "Action needed" in page and "delete p/failed" in page and "3 commands: 1 failed, 1 ok, 1 not sent" in page
    assert "Predicted from" in text_of(page, "sky") and "REHEARSAL" not in page


def test_a_rehearsal_of_groundpipe_pass_is_marked_and_a_crash_is_no_success():
    write("plan", "hello_world")
    script = f"groundpipe-pass {FLIGHT} --plan plan --aos now --los +1m --dir p -- --listen 0"
    run(f"sat-sim {FLIGHT} --poll 10ms -- {script}")
    assert "<h1>Rehearsal: All went well" in run("groundpipe-report p").out
    Path("p/summary.txt").unlink()
    assert "<h1>Rehearsal: Action needed" in run("groundpipe-report p").out


def test_a_folder_with_no_record_of_its_own_is_read_from_its_summary():
    lines = ["2030-01-01T00:00:00.000Z  ok           1x  hello_world()  -> Hello", "tc-send: stopped at loss of signal"]
    lines += ["2030-01-01T00:00:01.000Z  failed       2x  reboot()  code 9  -> no"]
    write_pass([], "Pass of old.plan, exit status 1\n" + "\n".join(lines))
    page = text_of(run("groundpipe-report p").out)
    assert "old.plan: reboot() failed with code 9" in page and "1 failed, 1 ok" in page and "loss of signal" in page


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_the_samples_of_each_version_have_a_page(version):
    assert "</html>" in run(["groundpipe-report", ROOT / "tests/data" / version / "pass"]).out


def test_a_new_failure_is_named_however_many_were_released_before_it():
    failure = {"status": "failed", "code": 1, "fault": True, "may_have_failed": True}
    commands = [{**failure, "command": f"c{n}()", "released": n < 4} for n in range(5)]
    plan = {"name": "a", "kind": "queued", "state": "failed", "commands": commands}
    write_pass([housekeeping(7)])
    write("p/pass.json", json.dumps({"v": 1, "final": True, "plans": [plan]}))
    page = run("groundpipe-report p").out
    assert "<h1>Action needed" in page and "a: c4() failed with code 1" in page


def test_what_is_no_pass_is_refused():
    write("ops/passes/x/pass.json", '{"v":2}')
    assert "one of those in its passes" in run("groundpipe-report ops", code=2).err
    assert "later release" in run("groundpipe-report ops/passes/x", code=2).err
    assert run("groundpipe-report nowhere", code=2).out == ""


def test_a_layers_option_for_the_sender_holds_for_the_decoding_too(bus):
    example(down=('[downlink]\nlayers = ["ax25", "kiss"]', '[downlink]\nlayers = ["csp", "ax25", "kiss"]'))
    bus.beacons = False
    bus.react = lambda command: bus.send(bytes(6) + PONG)
    bus.start()
    write("plan", "BUS PING")

    run(f"groundpipe-pass --plan plan --aos now --los +1m --dir p -- {QUICK} --listen 0 --csp-version 2")

    assert "1 packet of this mission, 0 unknown" in run("groundpipe-report p").out
