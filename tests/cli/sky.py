"""Invented element sets, and Hamlib's daemons with their dummy devices."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import suppress
from datetime import datetime, timezone

import pytest

from station import bound_socket
from support import run, wait_for, write

CALGARY = "50.8688,-114.291,1279"
DAY = "--from 2030-01-01T00:00Z --to 2030-01-02T00:00Z"

needs_hamlib = pytest.mark.skipif(not shutil.which("rotctld"), reason="Hamlib's daemons are not installed")


def seconds(text):
    return datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp()


def with_sum(line):
    return line[:68] + str(sum(int(c) if c.isdigit() else c == "-" for c in line[:68]) % 10)


def tle(number="99999", epoch="30001.00000000", motion=15.2, anomaly=10, drag=" 10000-3", kind=0, name=None):
    first = f"1 {number:>5}U 29001A   {epoch}  .00000000  00000-0 {drag} {kind}  999"
    second = f"2 {number:>5}  97.4000 120.0000 0010000  90.0000 {anomaly:8.4f} {motion:11.8f}  100"
    return "".join(f"{line}\n" for line in [name, with_sum(first), with_sum(second)] if line)


def omm(**changes):
    """The same set as tle()."""
    return {
        "OBJECT_NAME": "TESTSAT", "EPOCH": "2030-01-01T00:00:00.000000", "MEAN_MOTION": 15.2, "ECCENTRICITY": 0.001,
        "INCLINATION": 97.4, "RA_OF_ASC_NODE": 120, "ARG_OF_PERICENTER": 90, "MEAN_ANOMALY": 10,
        "NORAD_CAT_ID": 99999, "BSTAR": 0.0001, **changes,
    }


def epoch_at(moment):
    return datetime.fromtimestamp(moment, timezone.utc).isoformat()[:-6]


def pass_in(delay, length, age=0):
    """Settings under which a pass of that length begins after `delay` seconds. It writes the file sat.json."""
    peak = round(time.time() + delay + length / 2, 3)
    write("sat.json", json.dumps([omm(EPOCH=epoch_at(peak - age), BSTAR=0)]))
    look = f"sat-track --max-age none --elements sat.json --at {int(peak * 1000)}"
    below = run(f"{look} --station 0,0,0").records[0]
    station = f"{below['latitude']},{below['longitude']},0"
    edge = run(f"{look} --station {station} --at {int((peak + length / 2) * 1000)}").records[0]
    return {"elements": "sat.json", "station": station, "min_elevation": max(edge["elevation"], 0)}


def flags(settings):
    return " ".join(f"--{key.replace('_', '-')}={value}" for key, value in settings.items())


class Daemon:
    """rotctld or rigctld on a loopback port."""

    def __init__(self, program, *options):
        spare, self.address = bound_socket()
        with spare:
            self.port = spare.getsockname()[1]
        self.words = [program, "-m", "1", "-T", "127.0.0.1", "-t", str(self.port), *options]
        self.process = None

    def start(self):
        self.process = subprocess.Popen(self.words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(self.listens)
        time.sleep(0.1)
        return self

    def listens(self):
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", self.port)) == 0

    def ask(self, command, lines=1):
        """A daemon sometimes drops a connection that comes just as another ends, so it is asked again."""
        for _ in range(10):
            with suppress(ConnectionError):
                if all(answer := self.ask_once(command, lines)):
                    return answer
            time.sleep(0.1)
        raise AssertionError(f"no answer to {command}")

    def ask_once(self, command, lines):
        with socket.create_connection(("127.0.0.1", self.port), timeout=30) as client, client.makefile() as answer:
            client.sendall(f"{command}\n".encode())
            return [answer.readline().strip() for _ in range(lines)]

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()
