"""The closed loop, the journal and the pass scripts, with real processes."""

import json
import random
import shutil
import signal
import time
from pathlib import Path

import pytest

from support import FLIGHT, ROOT, commands, finish, hex_lines, json_lines, kiss, log, response, run, start, statuses, wait_for, write

JOURNAL = Path(".local/state/groundpipe/journal.jsonl")
SIM = "sat-sim --poll 10ms --trace ran"


def send(options, plan):
    return start(f"tc-send --gap 0 {options} {write('plan', plan)}")


def test_the_four_tool_pipeline_checks_the_signature():
    write("key", "right")
    write("other", "wrong")
    pipeline = "tc-build --key-file {} hello_world | tc-frame | tc-send --await --retries 0 --timeout {} | tlm-decode"
    assert run(f"{SIM} --key-file key -- bash -c '{pipeline.format('key', '1m')}'").records[-1]["text"] == "Hello, world"
    run(f"{SIM} --key-file key -- bash -o pipefail -c '{pipeline.format('other', '200ms')}'", code=4)
    assert [each["name"] for each in json_lines("ran")] == ["hello_world"]


@pytest.mark.parametrize("framing", ["cat", "tc-frame", "tc-frame --as kiss", "tc-frame --as csp,ax100,kiss --trailer crc"])
def test_a_long_response_is_awaited_in_any_framing(framing):
    found = run(f"{framing} | {SIM} -- tc-send --await --timeout 1m | tlm-decode --type response", f"CTS1+echo_back_args({'x' * 180})@tssent=1!")
    assert [(each["parts"], each["complete"]) for each in found.records] == [(2, True)] and statuses() == ["ok"] and found.err == ""


def test_the_intent_is_on_disk_first_and_all_received_bytes_pass(peer):
    process = send("--await --timeout 1m", commands(3))
    assert peer.command() == 1 and json_lines(JOURNAL)[-1]["event"] == "send"
    heard = kiss(log(b"noise")) + kiss(response(77, b"other")) + kiss(response(1, b"fine"))
    peer.send(heard)
    assert peer.command() == 2
    peer.send(kiss(response(2, b"broken", 5)))
    out, err = finish(process, 1)
    assert out == heard + kiss(response(2, b"broken", 5)) and "plan:3: not sent" in err
    assert [(each["status"], each["code"], each["text"]) for each in run("tc-log").records] == [("ok", 0, "fine"), ("failed", 5, "broken")]
    assert JOURNAL.stat().st_mode & 0o777 == 0o600


def test_a_retry_sends_all_fragments_again(peer):
    frames = run("tc-frame", f"CTS1+f({'x' * 100})@tssent=1!").out
    run("tc-send --gap 0 --await --timeout 10ms --retries 1", frames, 4)
    assert peer.rest() == bytes.fromhex(frames) * 2


def test_the_refusal_says_how_to_add_the_guard(peer):
    assert "tc-build --guard" in run(f"tc-send {FLIGHT} --repeat 2", commands(1), 1).err
    assert "tc-build --guard" in run(f"tc-send {FLIGHT} --await --timeout 10ms", commands(1), 4).err
    assert "tc-build --guard" in run(f"tc-send {FLIGHT} --await --timeout 10ms --resume", commands(1), 4).err
    assert peer.rest().count(b"!") == 1


def test_nothing_is_sent_before_aos_or_after_los(peer):
    assert run("tc-send --until 2020-01-01T00:00Z", commands(2), 4).err.count("not sent: CTS1") == 2
    process = send("--at +1h", commands(1))
    wait_for(lambda: len(json_lines(JOURNAL)) > 2)
    process.send_signal(signal.SIGTERM)
    assert "not sent" in finish(process, 4)[1] and peer.rest() == b""


def test_a_signal_lets_the_message_in_hand_finish(peer):
    process = start(f"tc-send --gap 500ms {write('plan', run('tc-frame', 'aa' * 100 + chr(10) + 'bb').out)}")
    peer.read(127)
    process.send_signal(signal.SIGINT)
    assert "1 of 2 messages went out" in finish(process, 4)[1] and len(peer.rest()) == 127


def test_late_answers_close_commands(peer):
    run("tc-send --gap 0", commands(3) + "CTS1+f()@tssent=4@tsexec=99999999999999!\nCTS1+f()!\n")
    assert statuses() == ["sent", "sent", "sent", "scheduled", "sent"]
    run("tlm-decode | tc-log --update", hex_lines([response(1, b"a"), response(3, b"b", 2), response(4, b"\x1b"), response(0, b"d")]))
    assert statuses() == ["ok", "sent", "failed", "ok", "sent"]
    assert "\x1b" not in run("tc-log --format text").out


def test_no_key_reaches_the_journal(peer):
    write("key", "SECRET42")
    sent = run("tc-build --mission floripasat-flight --callsign X --key-file key WAKE | tc-send -v")
    assert b"SECRET42" in peer.rest()
    assert not any(form in JOURNAL.read_text() + sent.err for form in ("SECRET42", b"SECRET42".hex()))


def test_concurrent_writers_share_a_journal():
    for name in "abc":
        write(name, commands(30).replace("echo_back_args", name))
    run("for plan in a b c; do sat-sim -- tc-send --gap 0 $plan >/dev/null & done; wait")
    logged = run("tc-log")
    assert len(logged.records) == 90 and logged.err == ""


def test_sigkill_and_resume_run_each_command_once_and_in_order():
    satellite = start(f"{SIM} --loss 0.15 --link port")
    try:
        wait_for(Path("port").exists)
        options = "--port port --wait-lock 1m --await --resume --timeout 500ms --retries 30"
        plan = run("tc-frame", commands(12)).out
        for seed in range(5):
            process = send(options, plan)
            time.sleep(random.Random(seed).uniform(0.05, 0.5))
            process.kill()
            process.communicate()
        finish(send(options, plan), 0)
    finally:
        satellite.terminate()
        finish(satellite, 0)
    assert [each["tssent"] for each in json_lines("ran")] == list(range(1, 13))
    assert len(statuses()) == 12 and set(statuses()) <= {"ok", "received"}


def test_the_pass_script_builds_once_and_resumes():
    write("aboard/data.bin", bytes(range(250)))
    write("my plan", (ROOT / "scripts/examples/pass.plan").read_text() + "comms_bulk_file_downlink_start(data.bin,0,0)\n")
    script = f"groundpipe-pass {FLIGHT} --plan 'my plan' --aos now --los +2m --dir pass -- --gap 0 --listen 0"
    assert "not sent" in run(f"{SIM} {FLIGHT} --loss 1 -- {script} --timeout 10ms --until +2s", code=4).err
    assert run(f"{SIM} {FLIGHT} --files aboard -- {script} --timeout 1m").err == ""
    assert Path("pass/files/data.bin").read_bytes() == bytes(range(250))
    assert "Hello, world" in Path("pass/summary.txt").read_text() and len(list(Path("pass").glob("downlink-*.raw"))) == 2
    run(f"{SIM} {FLIGHT} -- {script} --timeout 1m")
    stamped = [each["tssent"] for each in json_lines("ran") if each["tssent"]]
    assert len(stamped) == len(set(stamped)) == 6
    svg = run("groundpipe-plot eps_battery_voltage_mV,uptime_ms pass/downlink-*.raw").out
    assert "<svg" in svg and "eps_battery_voltage_mV" in svg
    run("groundpipe-plot \"a';system('x')\"", code=2)


def test_the_pass_script_sends_nothing_of_a_bad_plan(peer):
    write("plan", "hello_world\nreboot\n")
    assert "plan:2" in run(f"groundpipe-pass {FLIGHT} --plan plan --aos now --los +1m --dir pass", code=1).err
    assert peer.rest() == b""


def test_clock_sync():
    before = time.time() * 1000
    run(f"GROUNDPIPE_MISSION=cts1-flight {SIM} -- groundpipe-sync-clock --timeout 1m")
    (ran,) = json_lines("ran")
    assert ran["name"] == "set_system_time" and before < int(ran["args"][0]) < time.time() * 1000 + 300


def test_what_version_1_stored_still_opens(peer):
    shutil.copytree(ROOT / "tests/data/v1", "v1")
    state = "--state-dir v1/state"
    assert run(f"tc-build --no-sign {state} f").lines == ["CTS1+f()@tssent=4102444810001!"]
    assert run(f"tc-frame {state}", "00").out[26:28] == "03"
    assert [each["status"] for each in run(f"tc-log {state}").records] == ["ok", "ok", "failed", "scheduled"]
    assert "hello_world" in run("XDG_CONFIG_HOME=$PWD/v1/config tc-build --list").out
    found = run("tlm-files --dir v1/downloads", code=4).records
    assert [(each["name"], each["complete"], each["missing"]) for each in found] == [("whole.txt", True, []), ("partial.txt", False, [[4, 8]])]
    run(f"{SIM} {FLIGHT} -- groundpipe-pass {FLIGHT} --plan v1/pass/plan --aos now --los +1m --dir v1/pass -- {state} --listen 0 --timeout 1m", code=1)
    assert [each["name"] for each in json_lines("ran")] == ["config_set_int_var"]


def test_a_journal_from_a_later_release_is_not_guessed_at(peer):
    write(JOURNAL, json.dumps({"v": 3}) + "\n")
    assert "later release" in run("tc-send --resume", commands(1), 2).err and peer.rest() == b""
