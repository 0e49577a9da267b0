"""COSMOS's protocols, and files of space packets."""

import binascii
import struct

import pytest

from support import SHARED, json_lines, needs_shared, run, vectors, write

CASES = json_lines(SHARED / "vectors/openc3/protocols.jsonl") if SHARED.is_dir() else []
# After an error COSMOS drops the link, and it delivers a packet whose CRC is bad.
BETTER = {"length-over-max": ["08", "09"], "cobs-code-past-the-end": ["33"], "crc-bad-error-still-delivers": ["03"]}
DEFINITIONS = """TELEMETRY T HK BIG_ENDIAN
APPEND_ID_ITEM APID 16 UINT 0x0801
APPEND_ITEM COUNT 16 UINT
APPEND_ITEM LENGTH 16 UINT
APPEND_ITEM VALUE 32 UINT
"""
CCSDS = "--as cosmos --protocol 'LENGTH 32 16 7'"


def space_packet(count, apid=1):
    return struct.pack(">HHHI", 0x0800 | apid, 0xC000 | count, 3, 0x11110000 + count)


def with_crc16(data):
    return data + struct.pack(">H", binascii.crc_hqx(data, 0xFFFF))


def values(command, stream):
    write("t.txt", DEFINITIONS)
    records = run(f"tlm-decode --dict t.txt {command}", stream).records
    return [each["fields"]["VALUE"] - 0x11110000 if "fields" in each else each["type"] for each in records]


def words_for(case):
    words = ["tc-frame", "--as=cosmos", *[f"--protocol={line}" for line in case["protocols"]]]
    if "target" in case:
        words += ["--dict", SHARED / "vectors/openc3/protocol_defs.txt", "--target", case["target"]]
    return words


@needs_shared
def test_writing_is_cosmoss():
    cases = [case for case in CASES if case["direction"] == "write"]
    assert len(cases) > 20
    for case in cases:
        expected = case["expected"]

        framed = run(words_for(case), case["input"][0], code=1 if "error" in expected else 0)

        assert framed.out.strip() == expected.get("output", ""), case["name"]


@needs_shared
def test_reading_is_cosmoss():
    cases = [case for case in CASES if case["direction"] == "read"]
    assert len(cases) > 30
    for case in cases:
        is_stream = case["same_if_fed_bytewise"]
        data = bytes.fromhex("".join(case["input"])) if is_stream else "\n".join(case["input"])
        is_damaged = case["name"] in {*BETTER, "length-incomplete-tail", "terminated-strip"}

        decoded = run([*words_for(case), "--decode", "--input", "raw" if is_stream else "lines"], data, code=None)

        assert decoded.lines == BETTER.get(case["name"], case["expected"]["packets"]), case["name"]
        assert decoded.code == (1 if is_damaged or "error" in case["expected"] else 0), case["name"]


@pytest.mark.parametrize("line", [
    "LENGTH 0 8 1", "length 0 8 1 # comment", "PROTOCOL READ LengthProtocol 0 8 1", "length_protocol.rb 0 8 1",
    "PROTOCOL READ_WRITE openc3/interfaces/protocols/length_protocol.py 0 8 1 1 'BIG_ENDIAN' 0 None None False None",
])
def test_each_spelling_of_a_protocol(line):
    assert run(["tc-frame", "--decode", "--as=cosmos", "--protocol", line], "01aa00").lines == ["01aa", "00"]


@pytest.mark.parametrize("line, cause", [
    ("LENGHT 0 8", "did you mean 'LENGTH'"),
    ("LENGTH 0 eight", "bit size"),
    ("LENGTH 0 8 0 1 BIG 0", "endianness"),
    ("BURST 0 0xZZ", "sync pattern"),
    ("BURST 0 nil yes", "fill"),
    ("COBS nil 5", "too many"),
    ("TERMINATED 0x0A", "terminator"),
    ("CRC nil false ERROR -24 24", "8, 16, 32 or 64"),
    ("TEMPLATE 0xA 0xA", "not supported"), ("LENGHT", "not one of"),
])
def test_a_faulty_protocol_is_named(line, cause):
    assert cause in run(["tc-frame", "--as=cosmos", "--protocol", line], "00", code=2).err


@pytest.mark.parametrize("line, cause", [
    ("TERMINATED 0x0A 0x0A", "holds the terminator"),
    ("LENGTH 32 16 7 1 BIG_ENDIAN 0 nil nil true", "no room"),
    ("LENGTH 0 1 0 1 BIG_ENDIAN 0 nil nil true", "cannot hold"),
    ("CRC CHECK", "--dict"),
])
def test_a_packet_that_cannot_be_written_is_refused(line, cause):
    refused = run(["tc-frame", "--as=cosmos", "--protocol", line], "410a", code=1)

    assert cause in refused.err and refused.out == ""


def test_a_bad_crc_is_an_error_record_and_never_telemetry():
    frames = [with_crc16(space_packet(n)) for n in range(3)]
    frames[1] = frames[1][:7] + b"\xff" + frames[1][8:]
    options = "--as cosmos --protocol 'LENGTH 32 16 9' --protocol 'CRC nil true ERROR -16 16'"

    assert values(options, b"".join(frames)) == [0, "error", 2]


@pytest.mark.parametrize("options", [CCSDS, "--input ccsds"])
@pytest.mark.parametrize("lost", range(1, 10))
def test_lost_bytes_cost_their_packet_alone(options, lost):
    stream = space_packet(0) + space_packet(1)[:-lost] + b"".join(map(space_packet, (2, 3)))

    found = values(options, stream)

    assert [each for each in found if each != "error"] == [0, 2, 3] and "error" in found


@pytest.mark.parametrize("options", [CCSDS, "--input ccsds"])
@pytest.mark.parametrize("missed", range(1, 10))
def test_a_stream_may_be_joined_in_mid_packet(options, missed):
    found = values(options, b"".join(map(space_packet, range(4)))[missed:])

    assert found[-3:] == [1, 2, 3] and set(found[:-3]) == {"error"}


def test_an_unknown_packet_is_no_damage():
    assert values("--input ccsds", space_packet(0) + space_packet(1, 9) + space_packet(2)) == [0, "unknown", 2]


def test_what_is_skipped_is_shown():
    options = "--as cosmos --protocol 'LENGTH 16 8 3 1 BIG_ENDIAN 3 EB90'"

    records = run(f"tlm-decode {options}", bytes.fromhex("eb9001aa 010203 eb9001bb")).records

    assert [(each["type"], each["hex"], each.get("byte")) for each in records] == [
        ("unknown", "aa", None), ("error", "010203", 4), ("unknown", "bb", None)]


def test_lines_of_digits_are_a_stream_and_their_hex_is_a_recording():
    options = "--as cosmos --protocol 'TERMINATED 0x0A 0x0A'"

    assert run(f"tlm-decode {options}", "1234\n").records[0]["hex"] == b"1234".hex()
    assert run(f"tlm-decode {options}", b"1234\n".hex() + "\n").records[0]["hex"] == b"1234".hex()


def test_a_stream_with_no_terminator_is_held_to_the_limit():
    records = run("tlm-decode --as cosmos --protocol COBS", b"\1" * 3_000_000 + b"\0\2\xaa\0").records

    assert [each["type"] for each in records] == ["error", "unknown"] and "limit" in records[0]["error"]


@needs_shared
def test_a_file_of_space_packets():
    packets = [case["packet_hex"] for case in vectors("ccsds_packets")]

    records = run("tlm-decode --input ccsds --crc none", bytes.fromhex("".join(packets))).records

    assert [record["hex"] for record in records] == packets
