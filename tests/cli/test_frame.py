import pytest

from support import run, write


def ids(options="", count=3):
    return [int(line[26:28], 16) for line in run(f"tc-frame {options}", "00\n" * count).lines]


def test_tel_id_ranges():
    assert ids(count=243)[-1] == 242
    assert ids() == [243, 0, 1]
    assert ids("--id 243") == [243, 0, 1] and ids("--id 250") == [250] * 3
    (cleared,) = run("tc-frame --clear 250 | tc-frame --decode --format json").records
    assert (cleared["type"], cleared["id"], cleared["payload"]) == (104, 255, "fa")
    run("tc-frame --id 255", code=2)


def test_text_types_and_comments():
    assert run("tc-frame --type shell | tc-frame --decode --format json", "ls -l é # no\r\n").records[0]["text"] == "ls -l é"
    line = "CTS1+f(a #b)#sha256=x!"
    assert run("tc-frame --raw | tc-frame --decode --input raw", f"\ufeff# plan\n\n{line}  # not sent\n").lines == [line]


def test_a_bad_line_stops_the_whole_plan():
    write("plan", "CTS1+a()!\nCTS1+b(\n")
    refused = run("tc-frame plan", code=1)
    assert refused.out == "" and "plan:2" in refused.err


@pytest.mark.parametrize("options, limit", [("", 23460), ("--max-payload 124", 124), ("--as ngham", 220), ("--as ax100", 223), ("--as kiss", 65536)])
def test_a_long_payload_is_refused_with_the_limit(options, limit):
    run(f"tc-frame {options} --input raw", bytes(limit))
    refused = run(f"tc-frame {options} --input raw", bytes(limit + 1), 1)
    assert refused.out == "" and f"limit of {limit}" in refused.err


def test_missing_fragments_and_malformed_headers_are_named_and_the_rest_goes_on():
    first, _, third, other = run("tc-frame --id 7", "ab" * 200 + "\ncd\n").lines
    broken = [other[:6] + "63" + other[8:], other[:10] + "02" + other[12:], other[:22] + "00ff" + other[26:], other[:-2], "zz"]
    decoded = run("tc-frame --decode", "\n".join([first, *broken, third, other]), 1)
    assert decoded.lines == ["cd"]
    assert all(cause in decoded.err for cause in ("stdin:2", "TYPE", "SEQUENCE", "DATA_LENGTH", "126", "hex", "message 7 is missing fragment 2 of 3"))


def test_options_that_would_be_ignored_are_refused():
    write("hmac", "00")
    for options in ("--trailer crc", "--as csp --trailer hmac", "--as csp --hmac-key-file hmac", "--decode --as kiss --input bits"):
        assert run(f"tc-frame {options}", "00", 2).out == ""
