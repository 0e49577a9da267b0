"""Captures as terminals, spreadsheets and web services save them."""

import json

import pytest

from support import hex_lines, log, run, write

FENCE = "=" * 26
EXECUTED = "1787064981000+0000000001_E [T:TCMD:INFO]: Telecommand 'hello_world' executed. Duration=1ms, err=0"
UART = [EXECUTED, FENCE, "Hello", "", "  indented", "[12:00:00.000] 12:00:00 is part of the text", FENCE, "banner"]
STAMPS = [
    "[2026-05-28 17:35:42] ",
    "[2026-05-28T17:35:42.123] ",
    "[Thu May 28 17:35:42.123 2026] ",
    "[0 00:00:01.123] ",
    "[17:35:42.123] ",
    "[17:35:42]",
    "May  8 17:35:42 ",
    "1779989742.123456 ",
    "[1.000213 0.000107] ",
    "[   12.345678] ",
    "17:35:42.123 -> ",
    "2026-05-28 17:35:42\t",
    "5/28/2026 5:35:42 PM: ",
]
HELLO = log(b"hello")
HEX = HELLO.hex().upper()
FRAMES = [{"frame": log(text).hex(), "timestamp": "2026-05-28T17:35:42Z", "note": ']}"\\'} for text in (b"a", b"b")]
PAGE = {"count": 2, "next": None, "results": FRAMES, "links": {"all": [1]}}


def saved(lines, stamp=""):
    return "".join(f"{stamp}{line}\r\n" for line in lines).encode()


def decode(stream):
    return run("tlm-decode", stream).records


def messages(stream):
    return [record.get("message", record["type"]) for record in decode(stream)]


@pytest.mark.parametrize("stamp", STAMPS)
def test_a_stamped_log_reads_as_the_clean_one(stamp):
    assert decode(saved(UART, stamp)) == decode(saved(UART))


def test_a_banner_loses_its_stamp_too():
    lines = ["=~=~=~=~= PuTTY log 2026.05.28 17:35:42 =~=~=~=~=", "Booting", *UART]

    assert decode(saved(lines, "[17:35:42.123] ")) == decode(saved(lines))


def test_a_response_keeps_times_of_its_own():
    lines = ["[12:00:00] " + EXECUTED.replace("executed", "began"), "12:00:01 next"]

    records = decode(saved([EXECUTED, FENCE, *lines, FENCE]))

    assert records[1]["text"] == "\n".join(lines)


def test_a_first_fence_may_lack_its_stamp():
    records = decode(saved([FENCE]) + saved(["Hello", FENCE], "[17:35:42] "))

    assert [(each["text"], each["complete"]) for each in records] == [("Hello", True)]


@pytest.mark.parametrize("stamp", ["", "[17:35:42] "])
@pytest.mark.parametrize("noise", [b"\xc0", b"\0", b"\0\0\0", b"\xff", b"\xc0\0", b"\xf8x", b"~", b"\x1b[2J"])
def test_noise_before_the_first_line_is_one_error(noise, stamp):
    error, *rest = decode(noise + saved(UART, stamp))

    assert error["type"] == "error"
    assert rest == decode(saved(UART))


def test_a_stray_digit_does_not_change_the_first_time():
    assert decode(b"9" + saved(UART))[1:] == decode(saved(UART))


def test_noise_inside_a_time_does_not_shorten_it():
    stream = saved(UART) + saved([EXECUTED]).replace(b"1787", b"1787\xff")

    assert decode(stream)[-1]["type"] == "error"


def test_the_line_after_a_power_cycle_is_read():
    records = decode(saved(UART) + b"\xff\0" + saved(UART))

    assert [each for each in records if each["type"] != "error"] == decode(saved(UART * 2))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("indent", [None, 0, 2])
@pytest.mark.parametrize("document", [FRAMES, PAGE, [PAGE]], ids=["array", "page", "pages"])
def test_json_documents_read_as_json_lines(document, indent, encoding):
    lines = "".join(json.dumps(each) + "\n" for each in FRAMES)

    assert decode(json.dumps(document, indent=indent).encode(encoding)) == decode(lines)


@pytest.mark.parametrize("between", ["", "\n"])
def test_pages_may_follow_one_another(between):
    assert messages(between.join([json.dumps(PAGE)] * 2)) == ["a", "b", "a", "b"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_array_may_be_longer_than_a_line(encoding):
    assert messages(json.dumps(FRAMES * 5000).encode(encoding)) == ["a", "b"] * 5000


@pytest.mark.parametrize("bad", [{"frame": "zz"}, {}, 7, {"frame": HEX, "note": "x" * 2**20}], ids=range(4))
def test_a_bad_element_costs_only_itself(bad):
    assert messages(json.dumps([FRAMES[0], bad, FRAMES[1]])) == ["a", "error", "b"]


def test_a_cut_array_is_reported_and_the_next_is_read():
    assert messages(json.dumps(FRAMES)[:-60] + "\n" + json.dumps(FRAMES)) == ["a", "error", "a", "b"]


def test_json_in_a_response_stays_text():
    records = decode(saved(['{"cut":1}', EXECUTED, FENCE, '[{"a":1}]', FENCE]))

    assert records[-1]["text"] == '[{"a":1}]'


@pytest.mark.parametrize("separator", "|,;\t")
@pytest.mark.parametrize("time", [
    "28 May 2026 17:35:42",
    "28.05.2026 17:35:42",
    "5/28/2026 5:35:42 PM",
    "5/28/26 17:35:42",
    "28-May-26 17:35:42",
    "May 28, 2026 17:35:42",
    '"Thursday, May 28, 2026 at 5:35:42 pm"',
    "Thu May 28 17:35:42 UTC 2026",
    "1779989742",
])
def test_a_date_with_one_reading_is_kept(time, separator):
    (record,) = decode(separator.join([time, HEX, "14", "Calgary"]))

    assert (record["received"], record["station"]) == ("2026-05-28T17:35:42.000Z", "Calgary")


@pytest.mark.parametrize("time", ["05.06.2026 17:35:42", "28/05/26 17:35", "28/05/2026", "35:42.0", "########", ""])
def test_any_other_date_is_reported_and_its_packet_kept(time):
    error, kept = decode(f"{time}|{HEX}\n")

    assert "ambiguous or malformed" in error["error"]
    assert kept["message"] == "hello" and "received" not in kept


@pytest.mark.parametrize("text", [
    HELLO.hex(":"),
    HELLO.hex(","),
    HELLO.hex("-"),
    ", ".join(f"0x{byte:02X}" for byte in HELLO) + ",",
    "{" + ",".join(map(hex, HELLO)) + "}",
    " ".join(map(hex, HELLO)),
    "".join(f"\\x{byte:02x}" for byte in HELLO),
])
@pytest.mark.parametrize("before", ["", "2026-05-28 17:35:42|"])
def test_hex_may_mark_each_byte(before, text):
    assert messages(before + text) == ["hello"]


@pytest.mark.parametrize("text", ["17:35:42", "17:35:42 " + HELLO.hex(" "), "c2:a2:8:00:03", "194,162,138,0,3"])
def test_times_and_decimals_are_not_hex(text):
    assert messages(hex_lines([HELLO]) + text) == ["hello", "error"]


@pytest.mark.parametrize("content", ["not a capture\n", "[]", b"\x1f\x8b\x08\0\1\2\3\4\5"])
def test_an_unreadable_file_is_named_whatever_the_type(content):
    write("good", hex_lines([HELLO]))
    write("bad", content)

    result = run("tlm-decode --type beacon good bad")

    assert "bad: nothing could be read" in result.err
    assert "good" not in result.err


def test_a_row_that_has_run_into_another_is_reported():
    joined = f"2026-05-28 17:35:42|{log(b'one').hex()}|1|A2026-05-28 17:35:43|{log(b'two').hex()}|2|B"

    assert [each["type"] for each in run("tlm-decode --strict", joined, 1).records] == ["log", "error"]


def test_an_ambiguous_time_in_json_is_reported_and_costs_no_packet():
    line = json.dumps({"frame": log(b"one").hex(), "timestamp": "05/06/2026 1:00"})

    assert [each["type"] for each in run("tlm-decode --strict", line, 1).records] == ["error", "log"]
