"""The packet logs of COSMOS 4 and OpenC3."""

import gzip
import struct

import pytest

from plugin import plugin
from support import SHARED, needs_shared, plain_build, run, write

LOGS = SHARED / "vectors/openc3/logs"
DECODE = f"tlm-decode --dict {SHARED}/vectors/openc3/protocol_defs.txt"


def entry(flags, body):
    return struct.pack(">IH", len(body) + 2, flags) + body


def openc3_log(target, packet, *packets, flags=0x3000):
    head = b"COSMOS5_" + entry(0x1200, target + bytes(32)) + entry(0x2000, b"\0\0" + packet) + entry(0x5000, b"0-1")
    return head + b"".join(entry(flags, struct.pack(">HQ", 0, 10**18) + each) for each in packets)


@needs_shared
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("name, late", [("cosmos4_tlm.bin", "00:01"), ("openc3_raw_tlm.bin", "01:01")])
def test_logs_of_their_own_writers(name, late, pack):
    records = run(DECODE, pack((LOGS / name).read_bytes())).records

    assert [(each["packet"], each["received"], each.get("stored")) for each in records] == [
        ("SHORT", "2030-01-01T00:00:00.250Z", None), ("LONG", f"2030-01-01T00:{late}.250Z", True),
        ("SHORT", "2030-01-01T00:00:02.250Z", None)]
    assert records[1]["fields"] == {"KIND": 2, "UPTIME": 100, "FLAGS": 128} and records[2]["fields"]["LEVEL"] == 17


@needs_shared
@pytest.mark.parametrize("name, ends", [("cosmos4_tlm.bin", [154, 182, 231]), ("openc3_raw_tlm.bin", [57, 99, 145])])
def test_a_cut_log_gives_all_that_is_whole(name, ends):
    log = (LOGS / name).read_bytes()
    for size in range(9, len(log), 5):
        types = [each["type"] for each in run(DECODE, log[:size]).records]

        assert types.count("telemetry") == sum(end <= size for end in ends), size
        assert "error" in types or size in (128, 17, 30, 69, *ends), size


def test_the_name_decides_and_the_link_plays_no_part():
    plugin(lines="TARGET BUS TWO\nINTERFACE OTHER missing_interface.rb\nMAP_TARGET TWO")
    logs = [openc3_log(b"TWO", b"DONE", b"\x81\0\7"), openc3_log(b"SAT", b"GO", bytes([1, 0, 0, 0, 7]), flags=0x3800),
            openc3_log(b"SYSTEM", b"META", b"\x81\0\7"), openc3_log(b"SAT", b"NO", b"\x81\0\7")]

    records = run("tlm-decode", b"".join(map(gzip.compress, logs))).records

    assert [(each["type"], each.get("target")) for each in records] == [
        ("telemetry", "TWO"), ("command", "SAT"), ("unknown", "SYSTEM"), ("error", None)]
    assert records[0]["time"] == "2001-09-09T01:46:40.000Z" and "lacks the IDs" in records[3]["error"]


def test_damage_costs_the_rest_of_that_log_alone():
    plugin()
    log = openc3_log(b"SAT", b"DONE", b"\x81\0\7")

    records = run("tlm-decode", log + b"\xff" * 20 + log).records

    assert [each["type"] for each in records] == ["telemetry", "error", "telemetry"]
    assert "20 bytes skipped" in records[1]["error"] and records[1]["byte"] == len(log)


def test_a_cut_or_damaged_gzip_is_reported():
    plugin()
    packed = gzip.compress(openc3_log(b"SAT", b"DONE", b"\x81\0\7"))

    assert [each["type"] for each in run("tlm-decode", packed[:-4]).records] == ["telemetry", "error"]
    assert "gzip data is damaged" in run("tlm-decode", packed[:-8] + bytes(8)).records[-1]["error"]


def test_what_is_no_raw_log_is_named():
    assert "decoded values" in run("tlm-decode", openc3_log(b"A", b"B", b"{}", b"{}", flags=0x4000)).err
    assert "not a COSMOS packet log" in run("tlm-decode --input cosmos-log", "0102").err


@plain_build
def test_memory_does_not_grow_with_the_log():
    plugin()
    write("log.gz", gzip.compress(openc3_log(b"SAT", b"OTHER", *[bytes(60000)] * 5000), 1))

    done = run("ulimit -d 50000; tlm-decode --stats --type error log.gz")

    assert "5000 packets: 5000 unknown" in done.err
