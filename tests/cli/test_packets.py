"""What makes a packet: its CRC, its header, its datagram, its size, and its copies from other stations."""

import json
import struct

import pytest

from station import udp_listener
from support import chunks, finish, hex_lines, kiss, log, packet, read_line, response, run, with_crc, write

LIMIT = 65536
OTHER = b"\x08\x01\xc0\x00 another mission"
PACKETS = [log(b"x"), response(1, b"x"), *chunks(bytes(range(250)))]


def libcsp(data):
    return data[:4] + with_crc(data[4:])


def parts(tssent):
    texts = (b"a" * 186, b"b" * 186, b"c\0")
    return [packet(4, struct.pack("<QBHBB", tssent, 0, 0, n, 3) + text) for n, text in enumerate(texts, 1)]


def rows(*heard):
    return "".join(f"2026-05-28 17:35:42|{data.hex()}|1|{station}\n" for station, data in heard)


def decode_datagrams(datagrams):
    """The records of `datagrams`, which are sent between two marks once the port is seen to be open."""
    with udp_listener("tlm-decode", [log(b"start")]) as (process, send):
        for datagram in [*datagrams, log(b"end")]:
            send(datagram)
    records = []
    while (record := json.loads(read_line(process.stdout))).get("message") != "end":
        records.append(record)
    process.terminate()
    finish(process, 0)
    return [each for each in records if each.get("message") != "start"]


@pytest.mark.parametrize("policy", ["auto", "require"])
@pytest.mark.parametrize("kept", [slice(-4), slice(None)], ids=["alone", "after-the-radios"])
def test_libcsps_crc_reads_as_the_radios(policy, kept):
    stream = b"".join(kiss(libcsp(each[kept])) for each in PACKETS)

    result = run(f"tlm-decode --crc {policy}", stream)

    assert result.records == run("tlm-decode", hex_lines(PACKETS)).records


def test_a_changed_byte_fails_libcsps_crc():
    damaged = libcsp(chunks(b"file data")[0][:-4]).replace(b"file", b"fill")

    assert run("tlm-decode", kiss(damaged)).records[0]["error"] == "the CRC is wrong"


@pytest.mark.parametrize("data, is_csp", [(OTHER, False), (with_crc(OTHER), True), (libcsp(OTHER), True)])
def test_csp_is_shown_only_where_something_proves_it(data, is_csp):
    (record,) = run("tlm-decode", kiss(data)).records

    assert ("csp" in record) == is_csp


def test_each_datagram_is_a_packet():
    datagrams = [OTHER, b"\0\0\0\0\x40\0\0\0data", b"plain words\n", b"\xc0\x12\x34\x56\x78", OTHER]

    assert [each["hex"] for each in decode_datagrams(datagrams)] == [each.hex() for each in datagrams]


@pytest.mark.parametrize("size", [23, 1000])
@pytest.mark.parametrize("dress", [
    kiss,
    lambda data: struct.pack("<II", 0, len(data)) + data,
    lambda data: data.hex().encode() + b"\n",
], ids=["kiss", "gateway", "hex"])
def test_a_stream_may_be_cut_into_datagrams(dress, size):
    stream = dress(log(b"a")) + dress(log(b"b"))
    pieces = [stream[at:at + size] for at in range(0, len(stream), size)]

    records = decode_datagrams([*pieces, OTHER])

    assert [each.get("message", each["type"]) for each in records] == ["a", "b", "unknown"]


@pytest.mark.parametrize("byte", [b"a", b"\xc0"])
@pytest.mark.parametrize("size, kind", [(LIMIT, "unknown"), (LIMIT + 1, "error")])
def test_kiss_is_read_up_to_the_limit(byte, size, kind):
    records = run("tlm-decode", kiss(byte * size) + kiss(log(b"x"))).records

    assert [each["type"] for each in records][0] == kind
    assert records[-1]["message"] == "x"


@pytest.mark.parametrize("dress", [bytes, kiss, lambda data: struct.pack("<II", 0, len(data)) + data])
def test_a_frame_over_the_limit_is_not_sent(peer, dress):
    result = run("tc-send", hex_lines([dress(b"\xdb" * (LIMIT + 1))]), code=1)

    assert "over the limit of 65536" in result.err
    assert peer.rest() == b""


@pytest.mark.parametrize("dress", [bytes, kiss, lambda data: struct.pack("<II", 0, len(data)) + data])
def test_a_frame_at_the_limit_is_accepted(dress):
    run("tc-send --dry-run", hex_lines([dress(b"\xdb" * LIMIT)]))


def test_raw_kiss_over_the_limit_is_not_sent_in_pieces():
    result = run("tc-send --dry-run --input raw", kiss(b"a" * (LIMIT + 1)), code=1)

    assert "over the limit of 65536" in result.err


def test_unique_leaves_out_another_stations_copy():
    stream = rows(("A", log(b"x")), ("B", log(b"x")[:-4]), ("B", log(b"y")), ("A", log(b"y")))

    records = run("tlm-decode --unique", stream).records

    assert [(each["message"], each["station"]) for each in records] == [("x", "A"), ("y", "B")]


def test_unique_keeps_as_many_as_one_source_heard():
    write("a", hex_lines([log(b"x")] * 2))
    write("b", kiss(log(b"x")) * 3)

    result = run("tlm-decode --unique --stats a b")

    assert len(result.records) == 3
    assert "2 duplicates left out" in result.err


@pytest.mark.parametrize("tssent", [0, 5])
def test_unique_gives_a_long_response_once(tssent):
    write("a", hex_lines(parts(tssent)))

    records = run("tlm-decode --unique a a").records

    assert [each["complete"] for each in records] == [True]


def test_unique_joins_what_each_station_heard_of_a_response():
    write("a", hex_lines(parts(5)[:2]))
    write("b", hex_lines(parts(5)[1:]))

    records = run("tlm-decode --unique a b").records

    assert [each["complete"] for each in records] == [True]


def test_a_refused_copy_does_not_hide_a_good_one():
    stream = rows(("A", log(b"x")[:-4]), ("B", log(b"x")))

    records = run("tlm-decode --unique --crc require", stream).records

    assert [each["type"] for each in records] == ["error", "log"]
