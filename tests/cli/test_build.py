"""tc-build and tc-check, for CTS1."""

import hashlib
import random
import re

import pytest

from support import FLIGHT, run, write

BUILD = "tc-build --no-sign --tssent 100"
AOS = "--aos 2030-01-01T00:00:00Z"
CSV = [["command", "tsexec", "comment"], ["hello_world", "", "x"], ["echo_back_args(a,é)", "2030-01-01 00:00:05", ""]]
FROM_CSV = ["CTS1+hello_world()@tssent=100!", "CTS1+echo_back_args(a,é)@tssent=101@tsexec=1893456005000!"]


def test_every_typed_form_gives_the_same_command():
    for typed in ("f -5 -.5 '[1]'", "'f(-5, -.5 ,[1])'", "'CTS1+f(-5,-.5,[1])!'", "-- f -5 -.5 '[1]'", "<<<'f -5 \"-.5\" [1] # why'"):
        assert run(f"{BUILD} {typed}").lines == ["CTS1+f(-5,-.5,[1])@tssent=100!"]


@pytest.mark.parametrize("character", "+!@#(),=:\n\t")
def test_reserved_characters_are_refused(character):
    refused = run(["tc-build", "--no-sign", "f", f"a{character}b"], code=1)
    assert refused.out == "" and "argument 1" in refused.err


def test_a_bad_line_means_no_output_and_every_fault_is_listed():
    refused = run(BUILD, "good\nbad(\ngood\n01/02/2030 10:00 f\n1893456000 f\nAOS+1s f\n", 1)
    assert refused.out == ""
    assert re.findall(r"stdin:(\d)", refused.err) == ["2", "4", "5", "6"]
    assert all(cause in refused.err for cause in ("ambiguous", "Unix seconds", "--aos"))


def test_times_and_kept_tags():
    plan = "AOS+1m30s a\nAOS-5s b\n2030-01-01 02:00:00 +02:00 c\nd()@tssent=103@tsexec=0 # kept\ne\n"
    assert run(f"TZ=Asia/Tokyo {BUILD} {AOS}", plan).lines == [
        "CTS1+a()@tssent=100@tsexec=1893456090000!",
        "CTS1+b()@tssent=101@tsexec=1893455995000!",
        "CTS1+c()@tssent=102@tsexec=1893456000000!",
        "CTS1+d()@tssent=103@tsexec=0!",
        "CTS1+e()@tssent=104!",
    ]
    sent, due = map(int, re.findall(r"=(\d+)", run("tc-build --no-sign", "+1h f").out))
    assert 3_500_000 < due - sent <= 3_600_000
    assert "also on line 1" in run(BUILD, "a()@tssent=5\nb()@tssent=5\n", 1).err


def test_tssent_is_unique_across_concurrent_runs():
    built = run("for n in $(seq 12); do seq -f 'f(%g)' 500 | tc-build --no-sign >$n.out & done; wait; cat *.out").out
    assert len(set(re.findall(r"tssent=(\d+)", built))) == 6000


def test_keys():
    assert "unsigned" in run("tc-build f").err and run("tc-build --no-sign f").err == ""
    write("empty", "\r\n")
    for path in ("empty", "absent", "."):
        assert run(f"tc-build --key-file {path} f", code=2).out == ""
    write("key", "hunter2", 0o644)
    signed = run("tc-build -v --key-file key f")
    assert "chmod 600" in signed.err and "hunter2" not in signed.err + signed.out
    assert run("tc-check", signed.out).records[0]["signature"] == "unchecked"
    assert run("tc-check --key-file key", signed.out.replace("f()", "g()"), 1).records[0]["signature"] == "bad"
    assert run("tc-check --key-file key", "CTS1+f()!", 1).records[0]["signature"] == "absent"


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_csv_as_spreadsheets_save_it(separator, encoding):
    rows = [["Pass plan (draft)", "", ""], ["", "", ""], [name.upper() for name in CSV[0]], CSV[1], ["", "", ""], CSV[2]]
    text = "".join(separator.join(f'"{cell}"' if "," in cell else cell for cell in row) + "\r\n" for row in rows)
    assert run(BUILD, text.encode(encoding)).lines == FROM_CSV


@pytest.mark.parametrize(
    "plan, cause",
    [
        (b"command,tsexc\nf,+1s\n", "did you mean 'tsexec'"),
        (b"Telecommand,tsexec Date (UTC),tsexec Time (UTC)\nf,01/02/2030,10:00\n", "ambiguous"),
        (b"command,tsexec_date,tsexec_time\nf,2030-01-02,\n", "both"),
        (b"command,tssent\nf,1.79774E+12\n", "rounded"),
        (b"command,tsexec\nf,47484\n", "day number"),
        (b"command,comment\nf(a,b,c)\n", "more cells"),
        (b'command,comment\nf,"open\ng,\n', "never closed"),
        (b"command\nf(\xe9)\n", "UTF-8"),
        (b"PK\x03\x04\x14", "save the sheet as CSV"),
    ],
)
def test_doubtful_csv_is_refused_by_name(plan, cause):
    refused = run(BUILD, plan, 1)
    assert refused.out == "" and cause in refused.err


def test_an_empty_plan_or_dictionary_is_named():
    write("empty", "# nothing\n")
    assert "empty holds no commands" in run(f"{BUILD} --plan empty").err
    assert "no definitions were found in empty" in run(f"{BUILD} --dict empty TARGET NOOP", code=2).err


def test_flight_syntax():
    built = run(f"{BUILD} {FLIGHT} --guard --checksum --log-file d/r.txt 'echo_back_uint32_args(a+b=:;, ,#1)'").lines
    guard, call = "CTS1+config_set_int_var(TCMD_require_unique_tssent,1)", "CTS1+echo_back_uint32_args(a+b=:;, ,#1)"
    digests = [hashlib.sha256(text.encode()).hexdigest() for text in (guard, call)]
    assert built == [f"{guard}@sha256={digests[0]}!", f"{call}@tssent=100@resp_fname=d/r.txt@sha256={digests[1]}!"]
    assert "radio" in run(f"{BUILD} {FLIGHT} echo_back_args {'x' * 190}").err


@pytest.mark.parametrize(
    "command, cause",
    [
        ("helo_world()", "did you mean 'hello_world'"),
        ("config_set_int_var(TCMD_require_unque_tssent,1)", "did you mean 'TCMD_require_unique_tssent'"),
        ("config_set_int_var(1,TCMD_require_unique_tssent)", "no setting '1'"),
        ("scan_i2c_bus(5)", "range 1 to 4"),
        ("scan_i2c_bus( 1)", "no spaces"),
        ("adcs_set_magnetorquer_output(1e3,0,0)", "exponent"),
        ("fs_write_file_hex(a,0,0x00)", "hex"),
        (f"fs_write_file_hex(a,0,{'00' * 106})", "limit of 105"),
        ("bulkup64(abc)", "base64"),
        ("ant_reset(a)", "one of A, B"),
        (f"echo_back_args({'x' * 235})", "254"),
        ("hello_world()@tsexc=5", "no tag"),
        ("hello_world()@log_filename=a", "no tag"),
    ],
)
def test_what_would_fail_aboard_is_caught(command, cause):
    assert cause in run(f"tc-build {FLIGHT} --tssent none", command, 1).err
    assert cause in " ".join(run(f"tc-check {FLIGHT}", f"CTS1+{command}!", 1).records[0]["problems"])


def test_hazards():
    for command in ("reboot", "fs_write_file_str default_tcmd_agenda.txt x"):
        assert "--hazardous-ok" in run(f"tc-build {FLIGHT} {command}", code=1).err
        pipeline = f"tc-build {FLIGHT} --hazardous-ok {command} | tc-check {FLIGHT}"
        assert "hazardous" in run(pipeline).records[0]["problems"][0]
        run(pipeline + " --strict", code=1)


def test_checks_over_a_whole_plan():
    found = run("tc-check", "CTS1+a()@tssent=1!\nCTS1+a()@tssent=1!\nCTS1+b()@tssent=1!\nCTS1+c()@tsexec=5!\n", 1).records
    assert [each["ok"] for each in found] == [True, True, False, True]
    assert "past" in found[3]["problems"][0]
    found = run(f"{BUILD} --tsexec +1h | tc-check", "f\n" * 751, 1).records
    assert [each["line"] for each in found if not each["ok"]] == [751]
    text = run(f"{BUILD} {AOS} | TZ=Asia/Tokyo tc-check --format text", "AOS hello_world").out
    assert "2030-01-01T00:00:00.000Z" in text and "air time 110ms" in text


def test_a_user_adds_and_overrides_commands():
    write("mine.txt", "COMMAND CTS1 set_gain BIG_ENDIAN\nAPPEND_PARAMETER gain 8 UINT 0 9 0\nSTATE HIGH 9 HAZARDOUS\n")
    write("patch.txt", "SELECT_COMMAND CTS1 scan_i2c_bus\nSELECT_PARAMETER bus\nMAXIMUM_VALUE 5\n")
    for mission in ("cts1", "cts1-flight"):
        command = f"{BUILD} --mission {mission} --dict mine.txt"
        assert run(f"{command} --hazardous-ok", "set_gain high\nhello_world").lines[0] == "CTS1+set_gain(9)@tssent=100!"
        assert "range" in run(f"{command} set_gain 10", code=1).err and "hazardous" in run(f"{command} set_gain 9", code=1).err
    run(f"{BUILD} {FLIGHT} --dict patch.txt scan_i2c_bus 5")


@pytest.mark.parametrize("options", ["", "--checksum --tsexec +1h"])
def test_upload_commands_fit_the_radio(options):
    content = random.Random(1).randbytes(1234)
    write("file", content)
    built = run(f"tc-build {FLIGHT} {options} --upload file --to dir/file.bin")
    writes = re.findall(r"hex\(dir/file.bin,(\d+),(\w+)\)", built.out)
    assert bytes.fromhex("".join(digits for _, digits in writes)) == content
    assert all(content[int(offset) :].hex().startswith(digits) for offset, digits in writes)
    assert max(map(len, built.lines)) <= 215 and "fs_read_file_sha256_hash_json(dir/file.bin,0,0)" in built.lines[-1]
    write("hmac", "00ff\n")
    run("tc-frame --as csp,ax100 --trailer hmac --hmac-key-file hmac", built.out)
