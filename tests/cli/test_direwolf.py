"""Through two real TNCs. Their audio passes through pipes, and neither listens on any port."""

import os
import select
import shutil
import subprocess
import threading
from pathlib import Path

import pytest

from bus import EXAMPLE, PONG, ax25, housekeeping
from support import Peer, finish, json_lines, kiss, read_line, run, start, statuses, wait_for, write

pytestmark = pytest.mark.skipif(not shutil.which("direwolf"), reason="direwolf is not installed")
SILENCE = bytes(4800)


class Tnc:
    """A direwolf, with a terminal `host` for KISS. What it transmits is added to the file `audio`."""

    def __init__(self, name):
        self.own, self.host, self.audio, self.log = Peer(), Peer(), Path(f"{name}.pcm"), Path(f"{name}.log")
        self.audio.touch()
        # direwolf cuts the name of a sound device at 29 characters.
        write(f"{name}.conf", f"ADEVICE stdin file:FILE={self.audio},FORMAT=raw\nARATE 48000\nMYCALL N0CALL\n"
              f"MODEM 9600\nFULLDUP ON\nAGWPORT 0\nKISSPORT 0\nSERIALKISS {self.own.path}\n")
        self.process = subprocess.Popen(["stdbuf", "-oL", "direwolf", "-t", "0", "-c", f"{name}.conf"], bufsize=0,
                                        stdin=subprocess.PIPE, stdout=self.log.open("wb"), stderr=subprocess.STDOUT)
        wait_for(lambda: b"Opened " + self.own.path.encode() in self.log.read_bytes())

    def close(self):
        self.process.kill()
        self.process.wait()
        self.own.close()
        self.host.close()


@pytest.fixture
def radio(monkeypatch):
    """The station's TNC, at GROUNDPIPE_PORT, in range of the satellite's, which this gives."""
    ground, sky = Tnc("gnd"), Tnc("sky")
    cables = {}
    for tnc in (ground, sky):
        cables.update({tnc.own.master: tnc.host.master, tnc.host.master: tnc.own.master})
    stop = threading.Event()

    def carry():
        with ground.audio.open("rb") as uplink, sky.audio.open("rb") as downlink:
            while not stop.is_set():
                for fd in select.select(list(cables), [], [], 0.02)[0]:
                    os.write(cables[fd], os.read(fd, 4096))
                for air, tnc in ((uplink, sky), (downlink, ground)):
                    sound = air.read()
                    # Silence ends a transmission, but must not get into the middle of one.
                    idle[tnc] = 0 if sound else idle[tnc] + 1
                    tnc.process.stdin.write(SILENCE if idle[tnc] == 5 else sound)

    idle = {ground: 0, sky: 0}
    thread = threading.Thread(target=carry)
    thread.start()
    monkeypatch.setenv("GROUNDPIPE_PORT", ground.host.path)
    yield sky
    stop.set()
    thread.join()
    ground.close()
    sky.close()


def test_direwolf_carries_a_command_and_its_answer(radio, mission):
    pipeline = start("bash -o pipefail -c 'tc-build BUS PING | tc-frame | tc-send --await --timeout 1m | tlm-decode'")

    wait_for(lambda: b"N0CALL>SAT-1:<0x01>" in radio.log.read_bytes())
    os.write(radio.host.slave, kiss(ax25(housekeeping(0xC0))) + kiss(ax25(PONG)))

    assert b'"ACCEPTED":192' in read_line(pipeline.stdout)
    assert b'"PONG"' in finish(pipeline, 0)[0] and statuses() == ["ok"]


def test_a_whole_pass_goes_through_direwolf_to_sat_sim(radio, mission):
    simulator = start("sat-sim --link satellite --trace trace")
    wait_for(Path("satellite").exists)
    cable = start(f"socat {radio.host.path},raw,echo=0 ./satellite,raw,echo=0")
    try:
        flight = start(f"groundpipe-pass --plan {EXAMPLE}/pass.plan --aos now --los +2m --dir pass -- "
                       "--timeout 10s --listen 0")
        errors = finish(flight, 0)[1]
    finally:
        for process in (cable, simulator):
            process.terminate()
            process.communicate()

    assert errors == "" and set(statuses()) == {"ok"}
    assert [each["name"] for each in json_lines("trace")][-2:] == ["BUS SET_HEATER", "BUS SET_MODE"]
    assert not any(entry.get("simulated") for entry in run("tc-log").records)
