"""What all tools share, and how they meet limits and failures."""

import os
import struct
from pathlib import Path

import pytest

from support import BUILD, commands, finish, hex_lines, kiss, log, packet, plain_build, response, run, start, statuses, wait_for, write

TOOLS = ["tc-build", "tc-check", "tc-frame", "tc-send", "tc-log", "tlm-decode", "tlm-files", "sat-sim", "groundpipe-pass", "sat-passes", "sat-track", "groundpipe-auto", "groundpipe-report"]
CONFIG = ".config/groundpipe/config.toml"
LIMITED = "ulimit -v 400000; "


@pytest.mark.parametrize("tool", TOOLS)
def test_help_version_and_usage(tool):
    assert "Examples:\n  " in run([tool, "--help"]).out
    assert run([tool, "--version"]).out.startswith(f"{tool} (groundpipe) ")
    assert run([tool, "--verbos"], code=2).err == f"{tool}: no option '--verbos'; did you mean '--verbose'?\n"


def test_a_flag_beats_the_environment_which_beats_the_file():
    write(CONFIG, 'mission = "floripasat" # comment\r\nCallsign = "FILE"\r\n'.encode("utf-16"))
    commands_ = ["tc-build PING", "GROUNDPIPE_CALLSIGN=ENV tc-build PING", "GROUNDPIPE_CALLSIGN=ENV tc-build --callsign FLAG PING"]
    assert [bytes.fromhex(run(each).out)[:4] for each in commands_] == [b"FILE", b"ENV ", b"FLAG"]


@pytest.mark.parametrize("text, cause", [('\nkey_fiel = "k"', "did you mean 'key_file'"), ("\nport = /dev/x", "quotes"), ('\nmission = "cts2"', "cts1")])
def test_a_faulty_configuration_names_its_line(text, cause):
    write(CONFIG, text)
    refused = run("tc-build f", code=2).err
    assert "config.toml:2" in refused and cause in refused


def test_no_environment_and_no_terminal():
    bare, state = f"setsid -w env -i {BUILD}/bin", "--state-dir state"
    pipeline = f"{bare}/tc-build --no-sign {state} hello_world | {bare}/tc-frame {state} | {bare}/sat-sim -- {BUILD}/bin/tc-send {state} --await --timeout 1m | {bare}/tlm-decode"
    assert run(pipeline).records[-1]["text"] == "Hello, world"


@pytest.mark.parametrize("command, line", [("tc-build --no-sign", "f"), ("tc-check", "CTS1+f()!"), ("tc-frame --id 0", "00"), ("tlm-decode", log(b"x").hex())])
def test_a_closed_pipe_is_quiet_and_a_full_disk_is_not(command, line):
    write("input", f"{line}\n" * 20_000)
    assert run(f"{command} <input | head -c 1").err == ""
    assert "No space left" in run(f"{command} <input >/dev/full", code=3).err


@plain_build
@pytest.mark.parametrize("command", ["tc-build", "tc-check", "tc-frame", "tc-frame --input raw", "tc-send --dry-run", "tc-send --dry-run --input raw", "tc-build --dict /dev/stdin --list"])
def test_an_endless_line_is_refused(command):
    refused = run(f"{LIMITED} {command} < <(tr '\\0' a </dev/zero)", code=None)
    assert refused.code in (1, 2) and "limit" in refused.err and refused.out == ""


@plain_build
def test_the_downlink_goes_on_after_a_line_of_2_gigabytes():
    records = run(f"{LIMITED} {{ head -c 2G /dev/zero | tr '\\0' a; echo; echo {log(b'x').hex()}; }} | tlm-decode").records
    assert [each["type"] for each in records] == ["error", "log"] and "limit" in records[0]["error"]


@plain_build
def test_other_limits_hold_in_bounded_memory():
    assert "1000000 commands" in run(f"{LIMITED} tc-build --no-sign < <(yes f)", code=1).err
    for item in ("APPEND_PARAMETER P 800000000000 BLOCK ''", "APPEND_ARRAY_PARAMETER P 8 UINT 80000000"):
        write("a.txt", f"COMMAND T C BIG_ENDIAN\n{item}\n")
        assert "limit" in run(f"{LIMITED} tc-build --dict a.txt T C", code=2).err
    first = packet(4, struct.pack("<QBHBB", 0, 0, 0, 1, 255) + b"a" * 186)[:-4].hex()
    write("open", "".join(f"{first[:10]}{n:016x}{first[26:]}\n" for n in range(1, 50_001)))
    assert run("ulimit -v 60000; tlm-decode open | wc -l").lines == ["50000"]


def test_an_unwritable_state_folder_stops_the_uplink(peer):
    write("file", "")
    for tool in ("tc-build --no-sign f", "tc-frame", "tc-send"):
        assert run(f"{tool} --state-dir file/state", "00", 3).out == ""
    assert "journal" in run("tc-send --journal /dev/full", "00", 3).err
    assert peer.rest() == b""


def test_a_disk_that_fills_during_a_pass_leaves_a_true_journal(peer):
    run("ulimit -f 2; tc-send --gap 0", commands(30), 3)
    logged = run("tc-log")
    assert 0 < peer.rest().count(b"!") == len(logged.records) < 30 and logged.err == ""


def test_a_disk_that_fills_leaves_no_false_file():
    records = run("tlm-decode --mission cts1-flight", hex_lines(packet(0x10, struct.pack("<I", 195 * n) + bytes(195)) for n in range(20))).out
    run("ulimit -f 2; tlm-files --dir out", records, 3)
    assert run("tlm-files --dir out", records, 4).records[0]["received_bytes"] == 3900


def test_a_stalled_reader_does_not_stall_the_pass(peer):
    process = start(f"tc-send --await --timeout 1m --gap 0 {write('plan', commands(2))}")
    flood = kiss(log(b"x" * 100)) * 4000
    for tssent in (1, 2):
        assert peer.command() == tssent
        peer.send(flood + kiss(response(tssent, b"x")))
    wait_for(lambda: statuses() == ["ok", "ok"])
    assert finish(process, 0)[0] == flood + kiss(response(1, b"x")) + flood + kiss(response(2, b"x"))


@pytest.mark.parametrize("code", [3, 4])
def test_what_standard_output_refuses_is_saved(peer, code):
    unread, closed_pipe = os.pipe()
    os.close(unread)
    process = start(f"tc-send --gap 1h {write('plan', commands(2))}", stdout=open("/dev/full", "wb") if code == 3 else closed_pipe)
    peer.command()
    peer.send(b"precious")
    assert "not sent" in finish(process, code)[1]
    assert [path.read_bytes() for path in Path(".local/state/groundpipe").glob("undelivered-*")] == [b"precious"]
