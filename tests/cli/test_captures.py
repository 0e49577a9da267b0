"""Real recordings, read in place."""

import hashlib
from collections import Counter
from pathlib import Path

import pytest

from support import SHARED, json_lines, needs_shared, run, subset

pytestmark = needs_shared
CAPTURES = SHARED / "captures"


def decode(name, *options):
    return run(["tlm-decode", *options, CAPTURES / name]).records


def test_frontiersat_passes():
    first = decode("frontiersat/pass_14183111.hex")
    assert Counter(each["type"] for each in first) == {"beacon": 7, "response": 12}
    assert {each["crc"] for each in first} == {"ok"}
    assert Counter((each["tssent"], each["code"]) for each in first if each.get("tssent") == 0) == {(0, 0): 9, (0, 1): 1}
    assert first[2]["time"] < first[0]["time"]
    second = decode("frontiersat/pass_14813295.hex")
    assert Counter(each["type"] for each in second) == {"log": 20, "response": 2, "beacon": 1, "beacon_extended": 1}
    (timed,) = (each for each in second if each.get("tssent"))
    assert any(f"Duration={timed['duration_ms']}ms" in each.get("message", "") for each in second) and timed["duration_ms"] == 583
    assert all("message" in each for each in second if each["type"] == "log")


def test_frontiersat_chunks_and_stored_beacon():
    found = decode("frontiersat/file_chunks_15039753.hex") + decode("frontiersat/file_chunk_945360.hex")
    assert [(each["offset"], each["length"]) for each in found] == [(0, 195), (195, 195), (390, 195), (945360, 195)]
    expected = {"unix_epoch_time_ms": 1794145884338, "adcs_estimated_yaw_angle_cdeg": -60, "eps_battery_voltage_mV": None}
    expected.update({f"adcs_wheel_speed_{axis}_rpm": speed for axis, speed in zip("xyz", (63, 371, 136))})
    assert subset(decode("frontiersat/beacon_0x21.hex")[0]["fields"], expected) == expected


def test_bench_downloads():
    (whole,) = run(f"tlm-decode {CAPTURES}/bench/download_535_chunks.log | tlm-files --dir out").records
    digest = "fe12edfc843ed37aea43eaf4a1660401c015272bd653e86b5655d0f518b6610b"
    assert (whole["size"], whole["sha256"], hashlib.sha256(Path(whole["path"]).read_bytes()).hexdigest()) == (103176, digest, digest)
    (damaged,) = run(f"tlm-decode {CAPTURES}/bench/download_damaged.log | tlm-files --dir out", code=4).records
    assert (damaged["size"], damaged["complete"], damaged["missing"]) == (61962, False, [[2316, 3281], [4439, 5211]])


@pytest.mark.parametrize("name, form", [("bits_unpacked", "bits"), ("bits_packed_msb_first", "packed-bits")])
def test_frames_from_recorded_bits(name, form):
    # Each recording also holds one sync word whose frame is beyond repair, hence exit 1.
    options = f"--decode --format json --input {form}"
    delphini = run(f"tc-frame {options} --as ax100 {CAPTURES}/other/delphini1.{name}.bin", code=1).records
    expected = [(each["frame_hex"], each["rs_corrected_bytes"]) for each in json_lines(CAPTURES / "other/delphini1.frames.jsonl")]
    assert [(each["payload"], each["corrected"]) for each in delphini] == expected and len(expected) == 22
    command = f"tc-frame {options} --as ngham {CAPTURES}/other/floripasat_1.{name}.bin"
    (beacon,) = run(command + " --mission floripasat", code=1).records
    assert beacon["payload"] == json_lines(CAPTURES / "other/floripasat_1.frames.jsonl")[0]["payload_hex"]
    assert "--crc-only" in run(command, code=1).err


@pytest.mark.parametrize("form", ["kiss", "hexdump.txt", "frames.hex", "frames.jsonl"])
def test_other_satellites(form):
    frames = (CAPTURES / "other/delphini1.frames.hex").read_text().split()
    assert [(each["type"], each["hex"]) for each in decode(f"other/delphini1.{form}")] == [("unknown", each) for each in frames]
    (beacon,) = decode(f"other/floripasat_1.{form}", "--mission", "floripasat-flight")
    expected = {"CALLSIGN": "0PY0EFS", "BATTERY_VOLTAGES": [0x5C20, 0x5C40], "GYROSCOPE": [78, 45, -30], "RESET_COUNTER": 0x030C}
    assert subset(beacon["fields"], expected) == expected
