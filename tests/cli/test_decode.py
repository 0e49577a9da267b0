import csv
import io
import json
import os
import signal
import socket
import struct
import zlib

import pytest

from support import chunks, finish, hex_lines, kiss, log, packet, read_line, response, run, start, subset, write

HOSTILE = b'=1+1\x1b[2J\x07"\\,\n\xff\xf0\x9f\xc2\x9b'
BEACON = packet(1, b"CTS1" + bytes(10) + struct.pack("<Q", 1797744272509) + bytes(107))


def test_text_stays_text_in_every_format():
    stream = hex_lines([response(2**64 - 1, HOSTILE), log(HOSTILE)])
    first, second = run("tlm-decode", stream).records
    assert first["tssent"] == 2**64 - 1 and first["text"] == second["message"] == '=1+1\x1b[2J\x07"\\,\n\ufffd\ufffd\ufffd\x9b'
    text = run("tlm-decode --format text", stream)
    assert len(text.lines) == 2 and all(line.isprintable() for line in text.lines)
    rows = list(csv.DictReader(io.StringIO(run("tlm-decode --format csv", stream).out)))
    assert rows[0]["tssent"] == str(2**64 - 1) and rows[0]["text"].startswith("'=1+1\\x1b") and len(rows) == 2


def test_crc_present_stripped_and_wrong():
    packets = [log(b"x"), response(1, b"x"), BEACON, *chunks(bytes(range(250)))]
    for stream, crc in ((packets, "ok"), ([each[:-4] for each in packets], "absent")):
        records = run("tlm-decode --strict", hex_lines(stream)).records
        assert {each["crc"] for each in records} == {crc}
        assert (records[0]["message"], records[1]["text"], records[3]["data"] + records[4]["data"]) == ("x", "x", bytes(range(250)).hex())
    for each in packets:
        assert run("tlm-decode --strict", hex_lines([*packets, each[:-4] + b"\x11\x22\x33\x44"]), 1).records[-1]["error"] == "the CRC is wrong"
    assert run("tlm-decode --crc require", packets[0][:-4].hex()).records[0]["type"] == "error"


def test_time_and_station_are_kept_in_input_order():
    rows = f"2026-05-28 17:35:42|{log(b'b').hex().upper()}|14|Calgary\r\n2026-05-28 17:35:40|{log(b'a').hex()}\r\n"
    for encoding in ("utf-8", "utf-16"):
        records = run("TZ=America/Denver tlm-decode", rows.encode(encoding)).records
        assert [(each["message"], each["received"], each.get("station")) for each in records] == [
            ("b", "2026-05-28T17:35:42.000Z", "Calgary"),
            ("a", "2026-05-28T17:35:40.000Z", None),
        ]
    stamped = kiss(struct.pack(">Q", 1797744272509), 9) + kiss(BEACON) + kiss(BEACON)
    assert [each.get("received") for each in run("tlm-decode", stamped).records] == ["2026-12-20T05:24:32.509Z", None]


@pytest.mark.parametrize("time", ["05/06/2026 17:35", "46170.73313"])
def test_a_time_that_a_spreadsheet_changed_costs_no_packet(time):
    damage, kept = run("tlm-decode", f"{time}|{log(b'a').hex()}\n").records
    assert time in damage["error"] and kept["message"] == "a" and "received" not in kept


def test_raw_files_and_the_gateway():
    write("a", log(b"a\xc0\0"))
    write("b", response(1, b"b"))
    assert [each["type"] for each in run("tlm-decode a b").records] == ["log", "response"]
    frames = b"".join(struct.pack("<II", 0, len(each)) + each for each in (log(b"x"), log(b"x")[4:-4]))
    assert [each["message"] for each in run("tlm-decode", frames).records] == ["x", "x"]


def test_our_own_uplink_is_not_telemetry():
    assert run("tc-frame --as csp --trailer crc | tlm-decode", "CTS1+f()!\n0378\n").out.count('"type":"unknown"') == 2


def test_filters_and_counts():
    parts = [packet(4, struct.pack("<QBHBB", 5, 0, 0, n, 2) + text) for n, text in ((1, b"a" * 186), (2, b"b\0"))]
    stream = hex_lines([BEACON, *parts, log(b"x")]) + "zz\n"
    counted = run("tlm-decode --stats --type error", stream)
    assert "5 packets: 2 response, 1 log, 1 beacon, 1 error" in counted.err
    assert subset(counted.records[0], ["file", "line"]) == {"file": "stdin", "line": 5}
    assert [each["part"] for each in run("tlm-decode --packets --type response", stream).records] == [1, 2]
    chosen = "tlm-decode --type beacon --fields time,eps_battery_voltage_mV,uptime_ms"
    assert run(f"{chosen} --format csv", stream).lines == ["time,eps_battery_voltage_mV,uptime_ms", "2026-12-20T05:24:32.509Z,,0"]
    assert run(chosen, stream).records[0]["fields"] == {"uptime_ms": 0, "eps_battery_voltage_mV": None}
    assert "uptime_ms" in run("tlm-decode --fields uptime_sm", code=2).err


def test_gnss_sample():
    header = struct.pack("<4sHBBHHBBHIIHH", b"\xaa\x44\x12\x1c", 241, 0, 0, 112, 0, 0, 180, 2400, 18_000, 0, 0, 0)
    body = header + struct.pack("<II3d3fII3d3f4s3f8B", 0, 16, 1.5, -2.5, 3.5, 0, 0, 0, 0, 8, 7e3, 8, -9, 0, 0, 0, b"", 0, 0, 0, 9, 7, *bytes(6))
    whole = body + struct.pack("<I", zlib.crc32(body, 0xFFFFFFFF) ^ 0xFFFFFFFF)
    good, bad = run("tlm-decode", hex_lines(packet(0x30, b"\1\0\2\0" + each) for each in (whole, body + bytes(4)))).records
    expected = {"sequence": 1, "position_y_m": -2.5, "velocity_x_m_per_sec": 7000, "position_type": "SINGLE", "satellites_used": 7}
    assert subset(good["fields"], expected) == expected and good["time"] == "2026-01-04T00:00:00.000Z"
    assert "log_damaged" not in good and bad["log_damaged"]


def test_a_users_definition_covers_the_peripheral_beacon():
    write("a.txt", "TELEMETRY CTS1 extra LITTLE_ENDIAN\nAPPEND_ID_ITEM packet_type 8 UINT 2\nAPPEND_ITEM level 16 INT\n")
    assert run("tlm-decode --dict a.txt", packet(2, b"\xfe\xff").hex()).records[0]["fields"]["level"] == -2


@pytest.mark.parametrize("dress", [kiss, lambda data: data.hex().encode() + b"\n"])
def test_each_record_appears_at_once(dress):
    process = start("tlm-decode")
    for text in (b"one", b"two"):
        process.stdin.write(dress(log(text)))
        assert json.loads(read_line(process.stdout))["message"] == text.decode()
    finish(process, 0)


def test_a_port_is_read_until_a_signal(peer):
    process = start(f"tlm-decode --port {peer.path}")
    peer.send(kiss(packet(4, struct.pack("<QBHBB", 5, 0, 0, 1, 2) + b"a" * 186)) + kiss(log(b"x")))
    assert json.loads(read_line(process.stdout))["message"] == "x"
    process.send_signal(signal.SIGINT)
    assert json.loads(finish(process, 0)[0])["missing"] == [2]


def test_a_tcp_port_is_read_until_it_closes():
    with socket.create_server(("127.0.0.1", 0)) as server:
        process = start(f"tlm-decode --port tcp://127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as connection:
            connection.sendall(kiss(BEACON))
    assert json.loads(finish(process, 0)[0])["type"] == "beacon"


@pytest.mark.parametrize("setting, coloured", [("TERM=xterm", True), ("TERM=xterm NO_COLOR=1", False)])
def test_colour_only_on_a_terminal(peer, setting, coloured):
    run(f"{setting} tlm-decode --format text >{os.ttyname(peer.slave)}", response(1, b"x").hex())
    assert (b"\x1b[32m" in peer.rest()) == coloured
