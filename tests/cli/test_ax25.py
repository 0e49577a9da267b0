"""AX.25, HDLC, and the other layers' additions."""

import random

import pytest

from bus import address, ax25
from support import SHARED, hex_lines, json_lines, kiss, log, needs_shared, run, subset, vectors, write

CALLS = "--from N0CALL --to SAT-1"
RECORDINGS = sorted(SHARED.glob("captures/ax25/*.frames.jsonl"))


def named(entry):
    return entry["call"] + (f"-{entry['ssid']}" if entry["ssid"] else "")


def inverted(data):
    return bytes(byte ^ 0xFF for byte in data)


@needs_shared
@pytest.mark.parametrize("command", ["tc-frame --decode --as ax25 --format json", "tlm-decode --as ax25", "tlm-decode"])
def test_headers_are_read_as_direwolf_reads_them(command):
    cases = vectors("ax25_ui")

    records = run(command, "".join(case["frame_hex"] + "\n" for case in cases)).records

    assert len(records) == len(cases)
    for case, record in zip(cases, records):
        header = record.get("ax25", record)
        names = [named(entry) for entry in case["addresses"]]
        assert [header["destination"], header["source"], *header["via"]] == names
        if case["kind"] != "parsed_not_ui":
            assert (header["control"], header["pid"]) == (case["control"], case["pid"])
            assert record.get("payload", record.get("hex")) == case["info_hex"]


@needs_shared
def test_frames_are_built_as_direwolf_builds_them_but_as_commands():
    cases = [case for case in vectors("ax25_ui") if case["kind"] == "built_from_text"]
    for case in [case for case in cases if "*" not in case["monitor_text"].split(":")[0]]:
        to, source, *via = map(named, case["addresses"])
        expected = bytearray.fromhex(case["frame_hex"])
        expected[13] &= 0x7F

        words = ["tc-frame", "--as=ax25", "--to", to, "--from", source.lower(), *[f"--via={each}" for each in via]]

        assert run(words, case["info_hex"]).lines == [expected.hex()]


@needs_shared
@pytest.mark.parametrize("option, key", [("", "nrzi_hex"), ("--g3ruh", "g3ruh_hex")])
def test_hdlc_is_direwolfs_bit_for_bit(option, key):
    cases = vectors("ax25_hdlc")
    frames, bits = ([case[name] for case in cases] for name in ("frame_hex", key))

    assert run(f"tc-frame --as hdlc {option}", "\n".join(frames)).lines == bits
    assert run(f"tc-frame --decode --as hdlc {option}", "\n".join(bits)).lines == frames


@needs_shared
@pytest.mark.parametrize("change", [bytes, inverted])
def test_all_eleven_recorded_frames_come_out(change):
    total = 0
    for path in RECORDINGS:
        expected = json_lines(path)
        bits = change(path.with_name(path.name.replace("frames.jsonl", "bits_packed_msb_first.bin")).read_bytes())
        options = "--input packed-bits" + " --g3ruh" * expected[0]["g3ruh"]

        frames = run(f"tc-frame --decode --as hdlc --format json {options}", bits).records
        records = run(f"tlm-decode --as ax25,hdlc {options}", bits).records

        assert [frame["payload"] for frame in frames] == [frame["frame_hex"] for frame in expected]
        assert [record["ax25"]["source"] for record in records] == [
            named(frame["addresses"][1]) if "addresses" in frame else "ON01SE" for frame in expected]
        total += len(frames)
    assert total == 11


@pytest.mark.parametrize("options, cause", [
    ("--from N0CALL", "--to"),
    ("--from N0CALL7 --to A", "not a callsign"),
    ("--from N0/CAL --to A", "not a callsign"),
    ("--from A-16 --to A", "SSID"),
    ("--from A- --to A", "SSID"),
    (f"{CALLS} --via A,B,C,D,E,F,G,H,I", "at most 8"),
    (f"{CALLS} --pid 256", "0 to 255"),
])
def test_sending_is_strict(options, cause):
    refused = run(f"tc-frame --as ax25 {options}", "00", code=2)

    assert cause in refused.err and refused.out == ""


def test_a_missing_last_address_bit_costs_nothing():
    frame = address("CQ") + address("SAT") + b"\x03\xf0data"

    assert run("tc-frame --decode --as ax25 --raw", frame.hex()).raw == b"data"


def test_what_is_not_ax25_is_an_error_and_the_rest_goes_on():
    records = run("tlm-decode --as ax25,kiss", kiss(bytes(30)) + kiss(ax25(b"x"))).records

    assert [subset(each, {"type", "hex"}) for each in records] == [
        {"type": "error", "hex": "00" * 30}, {"type": "unknown", "hex": "78"}]


def test_definitions_may_start_at_the_header_or_after_it():
    write("a.txt", "TELEMETRY T INNER BIG_ENDIAN\nAPPEND_ID_ITEM ID 8 UINT 1\n"
          "TELEMETRY T WHOLE BIG_ENDIAN\nAPPEND_ITEM HEAD 128 BLOCK\nAPPEND_ID_ITEM ID 8 UINT 2\n")

    records = run("tlm-decode --dict a.txt", hex_lines([ax25(b"\1"), ax25(b"\2")])).records

    assert [(each["packet"], each["ax25"]["source"]) for each in records] == [("INNER", "SAT-1"), ("WHOLE", "SAT-1")]


def test_a_callsign_stays_text_on_a_terminal():
    frame = bytes([2 * 0x1B] * 6) + b"\x60" + address("SAT", last=1) + b"\x03\xf0x"

    assert "\x1b" not in run("tlm-decode --as ax25 --format text", frame.hex()).out


def test_a_payload_too_short_for_a_tnc_draws_one_warning():
    assert run("tc-frame --as kiss", "00" * 14 + "\n00\n").err.count("TNC drops") == 1
    assert run("tc-frame --as kiss", "00" * 15).err == ""
    assert run("tc-frame --as kiss --no-tnc", "00").err == ""


@pytest.mark.parametrize("port, opening", [(1, "c010"), (12, "c0dbdc")])
def test_the_kiss_port(port, opening):
    frame = run(f"tc-frame --as kiss --no-tnc --kiss-port {port}", "aa").lines

    assert frame == [opening + "aac0"]
    assert run("tc-frame --decode --as kiss --format json", frame[0]).records[0]["kiss_port"] == port


def test_noise_gives_no_hdlc_frame_and_says_so():
    decoded = run("tc-frame --decode --as hdlc --g3ruh --input packed-bits", random.Random(1).randbytes(4_000_000))

    assert decoded.out == "" and "no frame was found" in decoded.err


@pytest.mark.parametrize("layer", ["ax100", "ngham"])
def test_radio_frames_are_found_in_either_polarity(layer):
    frame = run(f"tc-frame --as {layer} --raw", "0102").raw

    records = run(f"tc-frame --decode --as {layer} --input packed-bits --format json", frame + inverted(frame)).records

    assert [(each["payload"], each.get("polarity")) for each in records] == [("0102", None), ("0102", "inverted")]


@pytest.mark.parametrize("layers", ["ax100", "csp,ax100", "ax25,kiss"])
def test_cts1_packets_come_out_of_named_layers(layers):
    options = f"--as ax25,kiss {CALLS}" if "ax25" in layers else "--as ax100"
    stream = run(f"tc-frame {options} --raw", log(b"hello").hex()).raw

    (record,) = run(f"tlm-decode --as {layers}", stream).records

    assert (record["message"], record["crc"]) == ("hello", "ok")


@needs_shared
def test_csp_version_2_is_libcsps():
    for case in vectors("csp_v2_headers"):
        fields = subset(case, ["priority", "src", "dst", "dport", "sport", "flags"])
        options = " ".join(f"--{name} {value}" for name, value in fields.items())
        frame = case["header_hex"] + "aa"

        assert run(f"tc-frame --as csp {options} --csp-version 2", "aa").lines == [frame]
        assert run("tlm-decode --as csp --csp-version 2", frame).records[0]["csp"] == fields


def test_the_crc_of_csp_version_2_covers_the_data_alone():
    assert run("tc-frame --as csp --csp-version 2 --trailer crc", b"123456789".hex()).out.endswith("e3069283\n")


def test_a_csp_address_must_fit_its_version():
    assert "0 to 31" in run("tc-frame --as csp --dst 32", "00", code=2).err
    assert "0 to 63" in run("tc-frame --as csp --csp-version 2 --flags 64", "00", code=2).err


def test_bits_need_a_layer_that_can_search_them():
    assert "hdlc" in run("tlm-decode --input bits", "01", code=2).err
