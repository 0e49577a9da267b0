"""tc-send on links that come and go."""

import os
import socket
from pathlib import Path

import pytest

from station import bound_socket
from support import Peer, commands, finish, kiss, log, read_line, response, run, start, statuses, wait_for, write

SEND = "tc-send --gap 0 --await --timeout 1m"
PERSIST = "--reconnect --until +2m"


def send(options, plan):
    return start(f"tc-send --gap 0 {options} {write('plan', plan)}")


def test_a_tcp_station_that_starts_late_costs_only_the_outage(station):
    server, port = bound_socket()
    process = send(f"--await --timeout 1m {PERSIST} --port {port}", commands(2))
    assert b"outage" in read_line(process.stderr)

    server.listen()
    station.tcp(server)

    assert "is back after" in finish(process, 0)[1]
    assert statuses() == ["ok", "ok"]


def test_a_tcp_link_that_drops_in_mid_plan_is_opened_again(station):
    server, port = bound_socket()
    server.listen()
    process = send(f"--await --timeout 500ms {PERSIST} --port {port}", commands(2))
    with server.accept()[0] as connection:
        assert b"tssent=1" in connection.recv(100)

    station.tcp(server)

    assert "outage" in finish(process, 0)[1]
    assert statuses() == ["ok", "ok"]


def test_a_serial_device_that_is_plugged_in_again_is_opened_again(station):
    unplugged = Peer()
    Path("port").symlink_to(unplugged.path)
    process = send(f"--await --timeout 500ms {PERSIST} --port port", commands(2))
    unplugged.command()

    Path("port").unlink()
    unplugged.close()
    assert b"outage" in read_line(process.stderr)
    Path("port").symlink_to(os.environ["GROUNDPIPE_PORT"])

    finish(process, 0)
    assert statuses() == ["ok", "ok"]


def test_a_rehearsal_does_not_go_on_on_a_real_port(station):
    simulator = start("sat-sim --loss 1 --link port")
    wait_for(Path("port").exists)
    process = send("--await --timeout 100ms --reconnect --listen 6s --port port", commands(1))
    wait_for(statuses)

    simulator.terminate()
    finish(simulator, 0)
    Path("port").symlink_to(os.environ["GROUNDPIPE_PORT"])

    assert "no longer sat-sim" in finish(process, 3)[1] and station.heard == []


def test_a_refused_datagram_was_never_sent():
    closed, port = bound_socket(socket.SOCK_DGRAM)
    closed.close()

    assert "not sent" in run(f"{SEND} --port {port}", "CTS1+reboot()@tssent=1!", 3).err
    assert statuses() == []


def test_a_refused_datagram_goes_again_even_if_it_cannot_be_repeated(station):
    closed, port = bound_socket(socket.SOCK_DGRAM)
    number = closed.getsockname()[1]
    closed.close()
    process = send(f"--await --timeout 1m {PERSIST} --port {port}", "CTS1+reboot()@tssent=1!")
    assert b"refused" in read_line(process.stderr)

    station.udp(bound_socket(socket.SOCK_DGRAM, number)[0])

    finish(process, 0)
    assert station.names() == ["reboot"] and run("tc-log").records[0]["attempts"] == 1


def test_a_port_that_never_comes_is_a_fault():
    told = run("tc-send --reconnect --listen 300ms --port absent", commands(1), 3).err

    assert "cannot open absent" in told and "not sent" in told


def test_a_peer_that_closes_while_we_listen_is_reported():
    server, port = bound_socket()
    server.listen()
    process = send(f"--listen 1h --port {port}", "01")
    with server, server.accept()[0] as connection:
        connection.recv(1)
        wait_for(lambda: statuses() == ["sent"])

    assert "closed the connection" in finish(process, 0)[1]


def test_tcp_has_keepalive():
    server, port = bound_socket()
    server.listen()
    process = send(f"--listen 1h --port {port}", "")
    with server, server.accept()[0] as connection:
        ends = "".join(f" 0100007F:{end[1]:04X}" for end in (connection.getpeername(), connection.getsockname()))
        # The kernel lists the timer that is running; 02 is keepalive's.
        wait_for(lambda: f"{ends} 01 00000000:00000000 02:" in Path("/proc/net/tcp").read_text())

    finish(process, 0)


@pytest.mark.parametrize("output, written", [("auto", kiss), ("kiss", kiss), ("raw", bytes)])
def test_datagrams_keep_their_bounds_on_standard_output(station, output, written):
    server, port = bound_socket(socket.SOCK_DGRAM)
    packets = [log(b"running"), response(1, b"fine")]
    station.answer = lambda name, tssent: packets
    station.udp(server)

    assert run(f"{SEND} --port {port} --output {output}", commands(1)).raw == b"".join(map(written, packets))


def test_the_downlinks_format_can_be_given(peer):
    process = send("--await --timeout 1m --downlink hex", commands(1))
    peer.command()

    peer.send(kiss(response(1, b"not hex", 9)) + b"\n" + response(1, b"fine").hex().encode() + b"\n")

    finish(process, 0)


def test_a_stalled_port_obeys_sigterm(peer):
    process = send("", "00" * 60_000 + "\n" + "00" * 60_000)
    wait_for(statuses)

    process.terminate()

    assert "has taken no bytes" in finish(process, 3)[1]


@pytest.mark.parametrize("probe", ["CTS1+hello_world()@tssent=5!", "CTS1+reboot()!", "00", ""])
def test_a_probe_that_could_harm_or_show_nothing_is_refused(peer, probe):
    assert "probe" in run(f"{SEND} --probe {write('probe', probe)}", commands(1), 1).err
    assert peer.rest() == b""
