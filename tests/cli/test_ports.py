"""tc-send on pseudo-terminals and loopback sockets."""

import os
import signal
import socket
import struct
import termios
from pathlib import Path

import pytest

from support import BUILD, commands, finish, plain_build, run, start, statuses, wait_for, write

ALL_BYTES = bytes(range(256))


def test_exact_bytes_both_ways_and_nothing_lost_at_the_end(peer):
    process = start("tc-send --gap 0")
    wait_for(lambda: Path(".local/state/groundpipe/journal.jsonl").exists())
    peer.send(ALL_BYTES)
    assert b"".join(process.stdout.read(1) for _ in ALL_BYTES) == ALL_BYTES
    process.stdin.write(f"CTS1+f()! # comment\r\n{(ALL_BYTES * 100).hex()}".encode())
    process.stdin.close()
    assert peer.read(9 + 25600) == b"CTS1+f()!" + ALL_BYTES * 100
    assert finish(process, 0) == (b"", "") and peer.rest() == b""


def test_repeat_raw_input_and_dry_run(peer):
    run("tc-send --gap 0 --repeat 2", "CTS1+f()@tssent=1!\naa\n")
    run("tc-send --gap 0 --input raw", ALL_BYTES * 2)
    assert peer.rest() == b"CTS1+f()@tssent=1!" * 2 + b"\xaa\xaa" + ALL_BYTES * 2
    assert run("tc-send --dry-run --journal none", "AA BB\n").lines == ["aabb"]
    assert peer.rest() == b"" and not Path("none").exists()


def test_a_bad_line_sends_nothing(peer):
    assert "stdin:3" in run("tc-send", commands(2) + "oops\n", 1).err
    assert peer.rest() == b""


@plain_build
def test_through_libserialport(peer):
    Path("by-id").symlink_to(peer.path)
    run(f"LD_PRELOAD={BUILD}/tests/libserial-shim.so SERIAL_SHIM_LOG=lines tc-send --port by-id --baud 9600", ALL_BYTES.hex())
    assert peer.rest() == ALL_BYTES
    assert "read lines" in Path("lines").read_text() and "drop DTR" not in Path("lines").read_text()
    _, _, control, _, _, speed, _ = termios.tcgetattr(peer.slave)
    assert speed == termios.B9600 and not control & termios.HUPCL


def test_a_second_sender_is_locked_out_or_waits(peer):
    first = start("tc-send")
    first.stdin.write(b"01\n")
    assert peer.read(1) == b"\1"
    assert "--wait-lock" in run("tc-send", "02", 3).err
    second = start("tc-send --wait-lock 1m", stdin=write("plan", "03").open())
    finish(first, 0)
    finish(second, 0)
    assert peer.rest() == b"\3"


def test_unplugged_midway(peer):
    process = start("tc-send --gap 1h", stdin=write("plan", commands(3)).open())
    peer.command()
    wait_for(lambda: statuses() == ["sent"])
    peer.close()
    assert "1 of 3 messages went out" in finish(process, 3)[1]


def test_a_wrong_port_says_what_to_try():
    assert "--list-ports" in run("tc-send --port absent", "00", 3).err
    assert "not a serial port" in run(f"tc-send --port {write('file', 'keep')}", "00", 3).err
    assert "GROUNDPIPE_PORT" in run("tc-send", "00", 2).err
    assert "tcp://HOST:PORT" in run("tc-send --port tcp://127.0.0.1", "00", 2).err
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        assert "refused" in run(f"tc-send --port tcp://127.0.0.1:{unused.getsockname()[1]}", "00", 3).err


def test_a_forbidden_port_names_the_group(peer):
    os.chmod(peer.path, 0)
    unprivileged = "setpriv --bounding-set -all --inh-caps -all" if os.geteuid() == 0 else ""
    assert "dialout" in run(f"{unprivileged} tc-send", "00", 3).err


@pytest.mark.parametrize("reset", [False, True])
def test_tcp(reset):
    with socket.create_server(("127.0.0.1", 0)) as server:
        plan = write("plan", "0102\n0304\n" if reset else "0102\n")
        process = start(f"tc-send --gap 1h --listen 1h --port tcp://127.0.0.1:{server.getsockname()[1]} {plan}")
        with server.accept()[0] as connection:
            assert connection.recv(9) == b"\1\2"
            connection.sendall(b"back")
            assert process.stdout.read(4) == b"back"
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", reset, 0))
    assert ("1 of 2" in finish(process, 3 if reset else 0)[1]) == reset


def test_udp_keeps_messages_apart():
    with socket.socket(type=socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 0))
        process = start(f"tc-send --gap 0 --listen 1h --port udp://127.0.0.1:{server.getsockname()[1]} {write('plan', '01' + os.linesep + '0203')}")
        (first, sender), (second, _) = server.recvfrom(9), server.recvfrom(9)
        server.sendto(b"back", sender)
        assert (first, second, process.stdout.read(4)) == (b"\1", b"\2\3", b"back")
        process.send_signal(signal.SIGTERM)
        finish(process, 0)
