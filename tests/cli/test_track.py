"""sat-track: its lines, and Hamlib's real daemons."""

import json
import re
import signal
import threading
import time

import pytest

from sky import CALGARY, DAY, flags, needs_hamlib, pass_in, seconds, tle
from station import bound_socket
from support import finish, read_line, run, start, wait_for, write

SAT = f"--elements sat.tle --station {CALGARY}"
CARRIERS = "--downlink-hz 436150000 --uplink-hz 145900000"
LIGHT = 299792.458


def test_at_aos_listen_high_and_transmit_low():
    write("sat.tle", tle())
    first = run(f"sat-passes {SAT} {DAY}").records[0]

    [fix] = run(f"sat-track {SAT} {CARRIERS} --at {first['aos']}").records

    shift = 1 - fix["range_rate_km_s"] / LIGHT
    assert abs(fix["elevation"]) < 0.001 and abs(fix["azimuth"] - first["aos_azimuth"]) < 0.002
    assert 436150000 < fix["downlink_hz"] == round(436150000 * shift)
    assert 145900000 > fix["uplink_hz"] == round(145900000 / shift)


def test_the_point_below_has_the_satellite_at_its_zenith():
    write("sat.tle", tle())
    at = "--at 2030-01-01T00:10Z"
    [fix] = run(f"sat-track {SAT} {at}").records

    [above] = run(f"sat-track {SAT} {at} --station {fix['latitude']},{fix['longitude']},1000").records

    assert above["elevation"] == 90 and abs(above["range_km"] - (fix["height_km"] - 1)) < 0.001


def test_a_window_has_both_its_ends_in_each_format(mission):
    write("sat.tle", tle())
    window = f"sat-track {SAT} --from 2030-01-01T00:00Z --to 2030-01-01T00:01Z --step 30s"
    fixes = run(window).records
    assert [each["time"][14:19] for each in fixes] == ["00:00", "00:30", "01:00"]
    assert run(f"{window} --format csv").lines[1] == ",".join(map(str, fixes[0].values()))
    assert run(f"{window} --format text").lines[3].split()[-1] == str(fixes[2]["uplink_hz"])


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--at now --downlink-hz 436.15", "436.15 MHz is 436150000"),
        ("--at now --to +1m", "not both"),
        ("--to +1m --step 0", "longer than 0"),
        ("--rotator 127.0.0.1:1", "tcp://HOST:PORT"),
        ("--radio tcp://127.0.0.1:1", "needs --downlink-hz"),
        ("--rotator tcp://127.0.0.1:1 --at now", "real time"),
    ],
)
def test_a_slip_is_refused(options, cause):
    assert cause in run(f"sat-track {flags(pass_in(0, 60))} {options}", code=2).err


class Recorder:
    """Notes each command, and gives it the answer that `answer` picks; None is silence."""

    def __init__(self, answer):
        self.server, self.address = bound_socket()
        self.server.listen()
        self.commands = []
        threading.Thread(target=self.serve, args=[answer], daemon=True).start()

    def serve(self, answer):
        while True:
            with self.server.accept()[0] as client, client.makefile() as lines:
                for line in lines:
                    self.commands.append(line.strip())
                    client.sendall((answer(line.strip()) or "").encode())


def test_a_question_about_a_time_moves_no_antenna(monkeypatch):
    rotator = Recorder(lambda command: "RPRT 0\n")
    monkeypatch.setenv("GROUNDPIPE_ROTATOR", rotator.address)
    assert len(run(f"sat-track {flags(pass_in(0, 60))} --at now").records) == 1 and rotator.commands == []


def test_the_radio_is_only_ever_tuned_and_an_old_rotctld_is_understood():
    radio = Recorder(lambda command: {"\\chk_vfo": "CHKVFO 0\n", "S 1 VFOB": "RPRT -1\n"}.get(command, "RPRT 0\n"))
    rotator = Recorder(lambda command: "0\n1\n0.0\n360.0\n0.0\n45.0\n" if "dump" in command else "RPRT 0\n")
    devices = f"--radio {radio.address} --rotator {rotator.address}"

    fixes = run(f"sat-track {flags(pass_in(2, 4))} {CARRIERS} {devices}").records

    assert {command.split()[0] for command in radio.commands} == {"\\chk_vfo", "F", "S", "I"}
    tuned = {int(command[2:]) for command in radio.commands if command.startswith("F ")}
    assert "S 1 Sub" in radio.commands and len(tuned & {each["downlink_hz"] for each in fixes}) >= 2
    assert all(re.fullmatch(r"P \d+\.\d\d 45\.00", command) for command in rotator.commands[1:])


@needs_hamlib
@pytest.mark.parametrize("mode", [[], ["--vfo"]])
def test_real_daemons_follow_a_pass(daemon, mode):
    rotator, radio = daemon("rotctld").start(), daemon("rigctld", "-P", "RIG", *mode).start()
    vfo = " VFOA" * len(mode)

    result = run(f"sat-track {flags(pass_in(2, 4))} {CARRIERS} --rotator {rotator.address} --radio {radio.address}")

    assert result.err == "" and seconds(result.records[-1]["time"]) <= time.time()
    assert int(radio.ask(f"f{vfo}")[0]) in [each["downlink_hz"] for each in result.records[-3:]]
    assert int(radio.ask(f"i{vfo}")[0]) in [each["uplink_hz"] for each in result.records[-3:]]
    assert radio.ask(f"t{vfo}") == ["0"]
    wait_for(lambda: float(rotator.ask("p", 2)[1]) > 5)


@needs_hamlib
def test_the_rotator_waits_at_the_start_within_the_masts_limits(daemon):
    rotator = daemon("rotctld", "-C", "min_az=0,max_az=360,max_el=180").start()
    process = start(f"sat-track {flags(pass_in(600, 60))} --rotator {rotator.address} --rotator-limits 2,3,0,4")

    wait_for(lambda: rotator.ask("p", 2) in (["2.00", "4.00"], ["3.00", "4.00"]))
    process.send_signal(signal.SIGTERM)

    out, err = finish(process, 0)
    assert out == b"" and "leaves its range of azimuth" in err and "peaks 86 degrees above" in err


@needs_hamlib
def test_a_daemon_that_is_late_or_restarted_is_reported_and_retried(daemon):
    rotator = daemon("rotctld")
    process = start(f"sat-track {flags(pass_in(0, 200))} --rotator {rotator.address}")
    for _ in range(2):
        assert b"rotator: outage" in read_line(process.stderr)
        rotator.start()
        assert b"is back after" in read_line(process.stderr)
        wait_for(lambda: rotator.ask("p", 2) != ["0.00", "0.00"])
        rotator.stop()

    assert b"rotator: outage" in read_line(process.stderr)
    process.send_signal(signal.SIGTERM)

    assert "the rotator was not following" in finish(process, 3)[1]


@needs_hamlib
def test_a_daemon_that_hangs_holds_up_neither_the_other_nor_the_lines(daemon):
    rotator, radio = Recorder(lambda command: None), daemon("rigctld").start()
    devices = f"--rotator {rotator.address} --radio {radio.address} --downlink-hz 436150000"
    process = start(f"sat-track {flags(pass_in(1, 6))} {devices}")

    out, err = finish(process, 3)

    fixes = [json.loads(line) for line in out.splitlines()]
    assert len(fixes) >= 4 and int(radio.ask("f")[0]) in [each["downlink_hz"] for each in fixes[-3:]]
    assert "did not answer" in err and "radio" not in err and len(rotator.commands) > 1
