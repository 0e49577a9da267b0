"""One plan over several passes of the real groundpipe-pass, held against the simulator's trace."""

import os
import random
import select
import signal
import threading
import time
from collections import Counter
from datetime import datetime
from pathlib import Path

import pytest

from station import bound_socket
from support import FLIGHT, finish, json_lines, run, start, wait_for, write

JOURNAL = Path(".local/state/groundpipe/journal.jsonl")


class Satellite:
    """sat-sim behind a TCP station, which makes it a real link."""

    def __init__(self, seed):
        self.server, self.port = bound_socket()
        self.server.listen()
        self.deaf_until = 0
        self.drop_after = None
        link = f"--loss 0.1 --seed {seed} --poll 10ms --beacon 200ms --fail get_system_time"
        self.process = start(f"sat-sim {FLIGHT} {link} --trace ran --link sim")
        wait_for(Path("sim").exists)
        self.terminal = os.open("sim", os.O_RDWR | os.O_NOCTTY)
        self.running = True
        self.thread = threading.Thread(target=self.relay)
        self.thread.start()

    def halt(self):
        self.running = False
        self.thread.join()
        os.close(self.terminal)
        self.process.terminate()
        finish(self.process, 0)

    def reboot(self):
        before = self.reboots()
        while self.reboots() == before:
            os.write(self.terminal, b"CTS1+reboot()!")
            time.sleep(0.2)

    @staticmethod
    def reboots():
        return Path("ran").read_text().count('"reboot"')

    def relay(self):
        station = None
        while self.running:
            ready = select.select([self.server, self.terminal] + [station] * bool(station), [], [], 0.02)[0]
            heard = time.monotonic() > self.deaf_until
            try:
                if self.terminal in ready:
                    data = os.read(self.terminal, 65536)
                    if station and heard:
                        station.sendall(data)
                if station in ready:
                    self.uplink(station.recv(65536), heard)
            except ConnectionError:
                station = station.close()
            if self.server in ready and not station:
                station = self.server.accept()[0]

    def uplink(self, data, heard):
        if self.drop_after is not None:
            self.drop_after -= 1
        if not data or self.drop_after == 0:
            raise ConnectionError
        if heard:
            os.write(self.terminal, data)


def write_plan(chance, fails):
    """Gives the time by which all is due."""
    due = int(time.time() * 1000) + 15_000
    lines = [f"{due if chance.random() < 0.5 else ''} echo_back_args({n})".strip() for n in range(12)]
    if fails:
        lines.insert(chance.randrange(3, 9), "get_system_time")
    write("plan", "\n".join(lines))
    return due


def fly(satellite, fault, chance):
    """Gives the exit status and what cron would hear."""
    times = "--aos 2020-01-01T00:00Z --los 2020-01-01T00:10Z" if fault == "missed" else "--aos now --los +1m"
    script = f"groundpipe-pass {FLIGHT} --plan plan --dir p {times}"
    send = "-- --gap 20ms --timeout 300ms --retries 9 --listen 0"
    satellite.deaf_until = time.monotonic() + (1.5 if fault == "late start" else 0)
    satellite.drop_after = chance.randrange(2, 8) if fault == "outage" else None
    if fault == "rehearsal":
        run(f"sat-sim {FLIGHT} --poll 10ms -- {script} {send}", code=None)
    if fault == "reboot":
        satellite.reboot()
    if fault == "lost journal":
        JOURNAL.rename("moved")
    process = start(f"{script} --port {satellite.port} {send}", start_new_session=True)
    if fault == "crash":
        wait_for(lambda: JOURNAL.exists() and '"tssent":1' in JOURNAL.read_text() or process.poll() is not None)
        time.sleep(chance.uniform(0, 0.3))
        os.killpg(process.pid, signal.SIGKILL)
    told = process.communicate(timeout=120)[1].decode()
    if fault == "lost journal":
        assert process.returncode == 2, told
        Path("moved").rename(JOURNAL)
    return process.returncode, told


def executions():
    return [each for each in json_lines("ran") if each["tssent"]]


@pytest.mark.parametrize(
    "seed, faults, fails",
    [
        (1, ["missed", "rehearsal"], False),
        (2, ["crash", "lost journal", "late start"], False),
        (3, ["outage", "lost journal", "rehearsal"], True),
        (4, ["crash", "reboot", "outage"], False),
    ],
)
def test_a_campaign_keeps_the_rules(seed, faults, fails):
    chance = random.Random(seed)
    due = write_plan(chance, fails)
    satellite = Satellite(seed)
    try:
        reports = [fly(satellite, fault, chance) for fault in faults]
        if Path("p/failed").exists():
            sent = [each["command"] for each in run("tc-log").records if each["tssent"] and "simulated" not in each]
            assert "get_system_time" in sent[-1]
            Path("p/failed").unlink()
            reports.append(fly(satellite, None, chance))
        wait_for(lambda: time.time() * 1000 > due + 1000)
    finally:
        satellite.halt()
        satellite.server.close()

    runs = Counter(each["tssent"] for each in executions())
    assert set(runs.values()) == {1}
    told = "".join(text for _, text in reports)
    for each in executions():
        late = datetime.fromisoformat(each["time"]).timestamp() * 1000 - each["tsexec"] > 5000
        assert not (each["tsexec"] and late) or f"tssent={each['tssent']}@tsexec={due}! went" in told
    logged = [each for each in run("tc-log").records if each["tssent"] and "simulated" not in each]
    assert len(logged) == 12 + fails
    for each in logged:
        if each["status"] in ("ok", "failed") or reports[-1][0] == 0:
            assert each["tssent"] in runs or (each.get("receipt") is False and each["attempts"] >= 4)
