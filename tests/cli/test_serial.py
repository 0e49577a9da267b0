"""Sharing and leaving a serial port. The shim makes a pseudo-terminal pass for a serial device."""

import fcntl
import signal
import struct
import termios
from pathlib import Path

import pytest

from support import BUILD, finish, plain_build, run, start, wait_for, write

pytestmark = plain_build
SHIM = f"env LD_PRELOAD={BUILD}/tests/libserial-shim.so SERIAL_SHIM_LOG=calls"
TIOCGEXCL = 0x80045440


def is_exclusive(peer):
    return struct.unpack("i", fcntl.ioctl(peer.slave, TIOCGEXCL, bytes(4)))[0] != 0


def calls():
    return Path("calls").read_text().splitlines() if Path("calls").exists() else []


def start_sender(peer, prefix):
    process = start(f"{prefix} tc-send")
    process.stdin.write(b"01\n")
    peer.read(1)
    return process


def test_a_serial_device_is_exclusive_while_it_is_open(peer):
    process = start_sender(peer, SHIM)
    while_open = is_exclusive(peer)

    finish(process, 0)

    assert while_open
    assert not is_exclusive(peer)


def test_a_pseudo_terminal_is_usable_after_a_kill(peer):
    process = start_sender(peer, "")

    process.kill()

    finish(process, -signal.SIGKILL)
    assert not is_exclusive(peer)
    run("tc-send", "02")


@pytest.mark.parametrize("wait", ["", "--wait-lock 100ms"])
def test_a_refused_sender_leaves_the_holders_port_alone(peer, wait):
    fcntl.flock(peer.slave, fcntl.LOCK_EX)
    settings = termios.tcgetattr(peer.slave)
    settings[2] |= termios.CRTSCTS | termios.CSTOPB
    termios.tcsetattr(peer.slave, termios.TCSANOW, settings)

    run(f"{SHIM} tc-send {wait}", "01", code=3)

    assert termios.tcgetattr(peer.slave) == settings
    assert calls() == []


def test_a_port_that_another_program_made_exclusive_is_refused(peer):
    fcntl.ioctl(peer.slave, termios.TIOCEXCL)

    result = run(f"{SHIM} tc-send", "01", code=3)

    assert "in use by another program" in result.err
    assert is_exclusive(peer)


def test_wait_lock_waits_for_a_busy_device(peer):
    busy = write("busy", "")
    process = start(f"{SHIM} SERIAL_SHIM_BUSY=busy tc-send --wait-lock 1m", stdin=write("plan", "01").open())
    wait_for(lambda: "busy" in calls())

    busy.unlink()

    finish(process, 0)
    assert peer.rest() == b"\1"


def test_a_stalled_uart_is_polled_and_not_waited_on(peer):
    process = start_sender(peer, f"{SHIM} SERIAL_SHIM_STALL=uart")

    wait_for(lambda: calls().count("uart busy") > 1)
    process.kill()

    finish(process, -signal.SIGKILL)
    assert "drain" not in calls()


@pytest.mark.parametrize("place", ["queue", "uart"])
def test_stalled_output_is_discarded_at_close(peer, place):
    run(f"{SHIM} SERIAL_SHIM_STALL={place} tlm-decode --listen 10ms")

    assert "flush" in calls()


def test_output_that_has_left_is_not_discarded(peer):
    run(f"{SHIM} tc-send", "01")

    assert "flush" not in calls()
