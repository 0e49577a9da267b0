"""groundpipe-pass: what a folder remembers, refuses and reports."""

import fcntl
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from station import GUARD
from support import FLIGHT, ROOT, finish, json_lines, kiss, response, run, start, wait_for, write

JOURNAL = Path(".local/state/groundpipe/journal.jsonl")
SIM = f"sat-sim {FLIGHT} --poll 10ms --trace ran --"
BACKUP = "fs_write_file_str(copy,x)\necho_back_args(after)\n"
MISSED = "--aos 2020-01-01T00:00Z --los 2020-01-01T00:10Z"


def flight(options="", send=""):
    times = "--aos now --los +2m"
    return f"groundpipe-pass {FLIGHT} --plan plan --dir p {times} {options} -- --gap 0 --listen 0 --timeout 1m {send}"


def ran():
    return [each["name"] for each in json_lines("ran") if each["tssent"]]


def test_a_real_pass_after_a_rehearsal_sends_everything(station):
    write("plan", "hello_world\nfs_write_file_str(a,x)\ncomms_bulk_file_downlink_start(a,0,0)\n")
    run(f"{SIM} {flight()}")
    assert Path("p/files/a").exists()

    run(flight())

    assert len(station.names()) == 3
    assert not Path("p/files/a").exists() and Path("p/rehearsal/files/a").exists()
    assert "simulated" not in Path("p/summary.txt").read_text() + Path("p/records.jsonl").read_text()


def test_a_rehearsal_after_a_real_pass_changes_nothing_of_it(station):
    write("plan", BACKUP)
    station.failing.add("fs_write_file_str")
    run(flight(), code=1)
    kept = [Path("p", name) for name in ("frames", "failed", "summary.txt", "records.jsonl")]
    before = [path.read_bytes() for path in kept]

    run(f"{SIM} {flight()}")

    assert ran() == ["fs_write_file_str", "echo_back_args"]
    assert [path.read_bytes() for path in kept] == before


def test_a_failure_in_a_rehearsal_does_not_hold_the_real_pass(station):
    write("plan", BACKUP)
    run(f"sat-sim {FLIGHT} --poll 10ms --fail fs_write_file_str -- {flight()}", code=1)

    run(flight())

    assert station.names() == ["fs_write_file_str", "echo_back_args"]


def test_simulated_files_never_join_real_ones(station):
    write("plan", "fs_write_file_str(a,x)\ncomms_bulk_file_downlink_start(a,0,0)\n")
    write("real/mine", "")
    assert "may hold real files" in run(f"{SIM} {flight('--files real')}").err
    assert os.listdir("real") == ["mine"]
    run(f"{SIM} {flight('--files shared')}")

    assert "files of a rehearsal" in run(flight("--files shared")).err

    assert not Path("shared/a").exists() and list(Path().glob("shared.rehearsal-*/a"))


def test_a_failure_holds_the_plan_until_its_marker_is_deleted(station):
    write("plan", BACKUP)
    station.failing.add("fs_write_file_str")
    run(flight(), code=1)
    assert "p/failed" in run(flight(), code=1).err
    assert station.names() == ["fs_write_file_str"]

    Path("p/failed").unlink()
    run(flight(), code=1)

    assert station.names() == ["fs_write_file_str", "echo_back_args"]
    assert not Path("p/failed").exists()


def test_the_release_works_after_a_crash(station):
    write("plan", BACKUP)
    station.failing.add("fs_write_file_str")
    process = start(flight(send="--listen 1h"), start_new_session=True)
    wait_for(lambda: JOURNAL.exists() and '"hold"' in JOURNAL.read_text())
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()

    Path("p/failed").unlink()
    run(flight(), code=1)

    assert station.names() == ["fs_write_file_str", "echo_back_args"]


def test_a_failure_that_only_the_journal_knows_holds_the_plan(station):
    write("plan", BACKUP)
    run(flight(MISSED), code=4)
    station.failing.add("fs_write_file_str")
    run(f"tc-send {FLIGHT} --await --timeout 1m p/frames", code=1)

    run(flight(), code=1)

    assert station.names() == ["fs_write_file_str"] and Path("p/failed").exists()


@pytest.mark.parametrize("fate", ["missing", "another", "older"])
def test_a_folder_is_refused_without_its_journal(station, fate):
    write("plan", "hello_world\n")
    run(flight(MISSED), code=4)
    older = JOURNAL.read_bytes()
    run(flight())
    if fate == "older":
        JOURNAL.write_bytes(older)
    elif fate == "missing":
        JOURNAL.unlink()

    refused = run(flight(send="--journal other" if fate == "another" else ""), code=2)

    assert "could run twice" in refused.err and station.names() == ["hello_world"]


def test_lost_frames_are_not_built_again(station):
    write("plan", "hello_world\n")
    run(flight())
    Path("p/frames").unlink()

    assert "lost its frames" in run(flight(), code=2).err
    assert station.names() == ["hello_world"]


@pytest.mark.parametrize("name, cause", [("plan", "another plan"), ("frames", "not as it was built")])
def test_a_file_that_was_changed_in_the_folder_is_refused(station, name, cause):
    write("plan", "hello_world\n")
    run(flight(MISSED), code=4)
    write(f"p/{name}", "")

    assert cause in run(flight("--plan p/plan"), code=2).err
    assert station.heard == []


def test_a_failure_that_only_the_downlink_holds_is_found_before_sending(station):
    write("plan", BACKUP)
    station.answer = lambda name, tssent: [] if tssent else station.usual_answer(name, tssent)
    run(flight(send="--timeout 2s --retries 0 --stop-on unconfirmed"), code=4)
    write(next(Path("p").glob("downlink-*")), kiss(response(station.heard[-1][1], b"disk full", 1)))

    run(flight(), code=1)

    assert station.names() == ["fs_write_file_str"] and Path("p/failed").exists()


def test_a_quiet_sender_still_announces_a_late_command(station):
    write("plan", "AOS+1ms hello_world\n")

    assert "warning: p/frames:2: late" in run(flight(send="-q")).err


def test_a_plan_with_nothing_left_says_so(station):
    write("plan", "hello_world\n")
    assert run(flight()).err == ""

    assert "nothing was left to send" in run(flight()).err
    assert station.names() == ["hello_world"]


def test_after_a_missed_pass_the_plan_is_built_for_the_next():
    write("plan", "AOS+45m hello_world\n")
    run(f"{SIM} {flight(MISSED)}", code=4)

    assert run(f"{SIM} {flight('--frame bare')}").err == ""

    assert ran() == [] and Path("p/frames").read_text().startswith("CTS1+")
    assert "receipt of 1 of 1 scheduled command" in Path("p/summary.txt").read_text()


@pytest.mark.parametrize(
    "option, named",
    [("--aos +10ms", "--aos"), ("--frame bare", "--frame"), ("--key-file other", "key"), (FLIGHT, "--mission")],
)
def test_once_something_has_gone_a_changed_option_is_named(station, option, named):
    write("plan", "hello_world\nAOS+1h hello_world\n")
    write("key", "one")
    write("other", "two")
    script = "groundpipe-pass --plan plan --dir p --aos now --los +2m --key-file key {} -- --gap 0 --listen 0"
    run(script.format(""))
    frames = Path("p/frames").read_bytes()

    assert f"the new {named} is ignored" in run(script.format(option)).err
    assert Path("p/frames").read_bytes() == frames


def test_a_time_long_past_is_not_sent_and_cron_hears_why(station):
    write("plan", "2020-01-01T00:00Z echo_back_args(typo)\nhello_world\n")

    told = run(flight(), code=4).err

    assert station.names() == ["hello_world"]
    assert "tc-check: warning: echo_back_args(typo): tsexec 2020" in told and "--max-late" in told


def test_a_warning_of_the_check_reaches_cron_though_all_went_well(station):
    write("plan", "fs_delete_file(a)\n")

    assert "tc-check: warning: fs_delete_file(a)" in run(flight("--hazardous-ok")).err


def test_consent_by_name_covers_that_command_alone_and_is_silent(station):
    write("plan", "fs_delete_file(a)\nfs_unmount\n")
    assert "fs_unmount" in run(flight("--allow fs_delete_file"), code=1).err

    assert run(flight("--allow fs_delete_file,fs_unmount")).err == ""

    assert station.names() == ["fs_delete_file", "fs_unmount"]


def test_a_locked_folder_of_files_does_not_hang_the_pass(station):
    write("plan", "hello_world\n")
    os.mkdir("files")
    holder = os.open("files", os.O_RDONLY)
    fcntl.flock(holder, fcntl.LOCK_EX)

    told = run(flight("--files files"), code=3).err

    os.close(holder)
    assert "no files were rebuilt" in told and Path("p/summary.txt").exists()


@pytest.mark.parametrize("sender_hangs", [False, True])
def test_sigterm_ends_the_pass_with_a_summary(station, sender_hangs):
    write("plan", "hello_world\n")
    station.answer = lambda name, tssent: []
    process = start(flight())
    wait_for(lambda: station.heard)
    if sender_hangs:
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
        os.kill(int(children.read_text()), signal.SIGSTOP)

    process.terminate()

    told = finish(process, 3 if sender_hangs else 4)[1]
    assert ("hung and was killed" if sender_hangs else "stopped by a signal") in told
    assert Path("p/summary.txt").read_text() == told


def test_no_file_is_left_for_others_to_read(station):
    write("plan", "hello_world\n")

    run(f"umask 022; {flight()}")

    readable = {path.name for path in Path("p").iterdir() if path.is_file() and path.stat().st_mode & 0o077}
    assert readable == {"lock", "version"}


def test_a_key_in_a_built_plan_is_for_the_user_alone(peer):
    write("plan", "CHARGE_RESET\n")
    write("key", "SECRET42")

    run("groundpipe-pass --mission floripasat-flight --callsign PU5ABC --key-file key --allow CHARGE_RESET "
        "--plan plan --dir p --aos now --los +1s", code=4)

    holders = [path for path in Path("p").rglob("*") if path.is_file() and b"SECRET42".hex() in path.read_text()]
    assert holders and all(path.stat().st_mode & 0o077 == 0 for path in holders)


@pytest.mark.parametrize("send", ["--dry-run", "--timeout", "stray"])
def test_a_slip_in_the_senders_options_is_refused_at_once(station, send):
    write("plan", "hello_world\n")

    run(flight(send=send), code=2)

    assert not Path("p").exists()


@pytest.fixture
def version_1():
    """The stored pass, with its last command not yet sent."""
    shutil.copytree(ROOT / "tests/data/v1/pass", "p")
    shutil.copy("p/plan", "plan")
    lines = (ROOT / "tests/data/v1/state/journal.jsonl").read_text().splitlines(keepends=True)
    write(JOURNAL, "".join(lines[:-3] + lines[-1:]))


def test_a_folder_of_version_1_is_refused_without_its_journal(station, version_1):
    JOURNAL.unlink()

    run(flight(), code=2)

    assert station.heard == []


@pytest.mark.parametrize("status, sent", [(1, {"core_system_stats"}), (3, set())])
def test_version_1_had_released_a_failure_only_if_it_had_marked_it(station, version_1, status, sent):
    write("p/summary.txt", f"Pass of plan, exit status {status}\n")

    run(flight(), code=1)

    assert set(station.names()) == sent
    assert Path("p/frames").stat().st_mode & 0o077 == 0


def test_what_version_2_stored_still_opens(station):
    shutil.copytree(ROOT / "tests/data/v2/pass", "p")
    shutil.copy("p/plan", "plan")
    write(JOURNAL, (ROOT / "tests/data/v2/journal.jsonl").read_bytes())
    logged = [(each["status"], each.get("receipt"), each.get("simulated")) for each in run("tc-log").records]
    assert ("scheduled", True, True) in logged and logged[-1] == ("failed", None, None)
    run(flight(), code=1)

    Path("p/failed").unlink()
    run(flight(), code=1)

    assert [name for name, _ in station.heard] == [GUARD, "echo_back_args"]


def test_two_passes_do_not_share_a_folder(station):
    write("plan", "hello_world\n")
    first = start(flight(send="--listen 1h"), stderr=subprocess.DEVNULL)
    wait_for(station.names)

    assert "another pass is running" in run(flight(), code=3).err

    first.terminate()
    finish(first, 0)
