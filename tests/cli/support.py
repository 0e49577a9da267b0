"""Runs the tools, and builds packets without any of the project's code."""

import json
import os
import re
import select
import shlex
import struct
import subprocess
import time
import tty
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GROUNDPIPE_BUILD", ROOT / "build"))
SHARED = ROOT.parent / "shared"
SANITIZED = "GROUNDPIPE_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
FLIGHT = "--mission cts1-flight"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference material in ../shared is absent")
plain_build = pytest.mark.skipif(SANITIZED, reason="needs a build without the sanitizers")


class Result:
    def __init__(self, done):
        self.code, self.raw, self.err = done.returncode, done.stdout, done.stderr.decode()

    @property
    def out(self):
        return self.raw.decode()

    @property
    def lines(self):
        return self.out.split("\n")[:-1]

    @property
    def records(self):
        return [json.loads(line) for line in self.lines]


def run(command, stdin=b"", code=0):
    """A string is a shell pipeline, a list is one program. The exit code is checked unless `code` is None."""
    words = ["bash", "-o", "pipefail", "-c", command] if isinstance(command, str) else [str(w) for w in command]
    data = stdin.encode() if isinstance(stdin, str) else stdin
    result = Result(subprocess.run(words, input=data, capture_output=True, timeout=180))
    assert "Sanitizer" not in result.err and "runtime error" not in result.err, result.err
    assert code is None or result.code == code, f"{command}: exit {result.code}: {result.err}"
    return result


def start(command, **streams):
    piped = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.Popen(shlex.split(command), bufsize=0, **piped)


def finish(process, code):
    if process.stdin and process.stdin.closed:
        process.stdin = None
    out, err = process.communicate(timeout=60)
    assert process.returncode == code, err
    return out, (err or b"").decode()


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)


def read_line(stream):
    assert select.select([stream], [], [], 60)[0], "no output came"
    return stream.readline()


def write(path, content, mode=0o600):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    path.chmod(mode)
    return path


def json_lines(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def vectors(name):
    cases = json_lines(SHARED / "vectors" / f"{name}.jsonl")
    assert cases
    return cases


def subset(record, expected):
    return {key: record.get(key) for key in expected}


def with_crc(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return data + struct.pack(">I", crc ^ 0xFFFFFFFF)


def packet(kind, content):
    return with_crc(bytes.fromhex("c2a28a00") + bytes([kind]) + content)


def response(tssent, text, code=0):
    return packet(4, struct.pack("<QBHBB", tssent, code, 0, 1, 1) + text + b"\0")


def log(message):
    return packet(3, b"1797744272509+0000000000_T [A:OBC:INFO]: " + message + b"\n")


def chunks(data, start=0, end=None):
    end = len(data) if end is None else end
    return [packet(0x10, struct.pack("<I", at) + data[at : min(at + 195, end)]) for at in range(start, end, 195)]


def kiss(data, command=0):
    return b"\xc0" + bytes([command]) + data.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


def hex_lines(packets):
    return "".join(each.hex() + "\n" for each in packets)


def commands(count):
    return "".join(f"CTS1+echo_back_args({n})@tssent={n}!\n" for n in range(1, count + 1))


def statuses():
    return [entry["status"] for entry in run("tc-log").records]


class Peer:
    def __init__(self):
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.path = os.ttyname(self.slave)
        self.pending = b""

    def fill(self, timeout):
        ready = select.select([self.master], [], [], timeout)[0]
        self.pending += os.read(self.master, 65536) if ready else b""
        return bool(ready)

    def read(self, count):
        while len(self.pending) < count:
            assert self.fill(60), "nothing was sent"
        taken, self.pending = self.pending[:count], self.pending[count:]
        return taken

    def command(self):
        """The tssent of the next bare command."""
        while b"!" not in self.pending:
            assert self.fill(60), "nothing was sent"
        return int(re.search(rb"tssent=(\d+)", self.read(self.pending.index(b"!") + 1))[1])

    def rest(self):
        while self.fill(0.05):
            pass
        return self.read(len(self.pending))

    def send(self, data):
        while data:
            data = data[os.write(self.master, data) :]

    def close(self):
        for fd in {self.master, self.slave} - {None}:
            os.close(fd)
        self.master = self.slave = None
