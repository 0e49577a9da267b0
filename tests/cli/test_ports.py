"""A listening TCP port, a separate UDP downlink port, and the settings of a serial line."""

import socket
import termios

import pytest

from bus import PONG, example, housekeeping
from station import bound_socket
from support import finish, kiss, log, read_line, run, start, wait_for, write


def free_port(kind=socket.SOCK_STREAM):
    spare, _ = bound_socket(kind)
    with spare:
        return spare.getsockname()[1]


def call(port, host="127.0.0.1"):
    peer = socket.socket()
    wait_for(lambda: peer.connect_ex((host, port)) == 0 and peer.getsockname() != peer.getpeername())
    peer.settimeout(60)
    return peer


def test_a_listening_port_sends_to_whoever_connects_to_that_address():
    port = free_port()
    sender = start(f"tc-send --port tcp-listen://127.0.0.1:{port} --listen 1s {write('plan', '0102')}")

    with call(port) as peer:
        assert socket.socket().connect_ex(("127.0.0.2", port)) != 0
        assert peer.recv(100) == b"\1\2"
        peer.sendall(b"answer")
        assert finish(sender, 0)[0] == b"answer"


def test_nothing_is_sent_if_nobody_connects():
    refused = run(f"tc-send --port tcp-listen://127.0.0.1:{free_port()} --until +300ms", "00", code=3)

    assert "nothing has connected" in refused.err and run("tc-log").out == ""


@pytest.mark.parametrize("command", ["tlm-decode", "tc-send --reconnect --until +1m"])
def test_a_listening_port_takes_the_next_peer(command):
    port = free_port()
    listener = start(f"{command} --port tcp-listen://127.0.0.1:{port} --listen 1m")

    for text in (b"first", b"second"):
        with call(port) as peer:
            peer.sendall(kiss(log(text)) + b"\n" * ("tc-send" in command))
            assert text in read_line(listener.stdout) + (read_line(listener.stdout) if "tc-send" in command else b"")
    listener.terminate()
    finish(listener, 0)


def test_a_separate_downlink_port_hears_the_satellites_host_alone(mission):
    example(change=('["ax25", "kiss"]', "[]"))
    satellite, address = bound_socket(socket.SOCK_DGRAM)
    downlink = ("127.0.0.1", free_port(socket.SOCK_DGRAM))
    sender = start(f"tc-send --port {address}?read={downlink[1]} --await --timeout 1m {write('plan', '01')}")

    with satellite, socket.socket(type=socket.SOCK_DGRAM) as radio, socket.socket(type=socket.SOCK_DGRAM) as other:
        satellite.settimeout(60)
        assert satellite.recv(100) == b"\1"
        other.bind(("127.0.0.2", 0))
        other.sendto(housekeeping(9), downlink)
        radio.sendto(housekeeping(1), downlink)
        radio.sendto(PONG, downlink)
        heard = finish(sender, 0)[0]

    assert heard == kiss(housekeeping(1)) + kiss(PONG)
    assert [record["packet"] for record in run("tlm-decode", heard).records] == ["HK", "PONG"]


def test_a_refused_datagram_is_noticed_with_a_separate_downlink_port():
    with bound_socket(socket.SOCK_DGRAM)[0] as held:
        port, read = free_port(socket.SOCK_DGRAM), held.getsockname()[1]

    assert "refused" in run(f"tc-send --port udp://127.0.0.1:{port}?read={read}", "00", code=3).err


@pytest.mark.parametrize("port", [
    "tcp-listen://:5000", "tcp://127.0.0.1:5000?read=1", "udp://127.0.0.1:5000?reed=1", "udp://127.0.0.1:5000?read=",
    "udp://127.0.0.1:5000?read=5000",
])
def test_a_malformed_port_is_refused(port):
    run(["tc-send", "--port", port], "00", code=2)


def test_the_lines_settings_are_applied_and_taken_back(peer):
    wanted = termios.CSTOPB | termios.CRTSCTS | termios.PARODD

    run("GROUNDPIPE_STOP_BITS=2 tc-send --parity odd --flow-control rtscts", "00")
    assert termios.tcgetattr(peer.slave)[2] & wanted == wanted
    run("tc-send", "00")
    assert termios.tcgetattr(peer.slave)[2] & wanted == 0
    assert "none, even, odd" in run("tc-send --parity mark", "00", code=2).err
