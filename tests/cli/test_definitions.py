"""COSMOS definitions on disk, Ruby, and FloripaSat."""

import pytest

from support import BUILD, run, write

PLAIN = 'COMMAND X GO BIG_ENDIAN "Goes"\n  APPEND_ID_PARAMETER OP 8 UINT 7 7 7\n  APPEND_PARAMETER N 8 UINT 0 9 1 "Speed"\n    UNITS Knots kn\n    STATE TOP 9 HAZARDOUS "Too fast"\n'
NO_RUBY = f"env PATH={BUILD}/bin"


def generic(code, kind="8 UINT 0 255 1"):
    return f"COMMAND T C BIG_ENDIAN\nAPPEND_PARAMETER P {kind}\nGENERIC_WRITE_CONVERSION_START\n{code}\nGENERIC_WRITE_CONVERSION_END\n"


@pytest.mark.parametrize("path", ["p", "p/config/targets", "p/config/targets/SAT/", "p/config/targets/SAT/cmd_tlm/cmd.txt"])
def test_every_kind_of_path(path):
    write("p/config/targets/SAT/target.txt", "REQUIRE needs_more.rb\nREQUIRE constants.rb\nIGNORE_PARAMETER OP\n")
    write("p/config/targets/SAT/lib/needs_more.rb", "require 'cosmos/interfaces/interface'\nclass Mine < Cosmos::Interface; end\n")
    write("p/lib/constants.rb", "require 'cosmos'\nputs 'noise'\nmodule Mission; OP = File.read(Cosmos::USERPATH + '/op').to_i; end\n")
    write("p/op", "42")
    write("p/config/targets/SAT/cmd_tlm/_head.txt", "\ufeffAPPEND_PARAMETER OP 8 UINT 0 255 <%= op %>\r\n")
    write("p/config/targets/SAT/cmd_tlm/cmd.txt", 'COMMAND <%= target_name %> GO BIG_ENDIAN\n<%= render "_head.txt", locals: {op: Mission::OP} %>\n')
    assert run(f"tc-build --dict {path} sat go").lines == ["2a"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("erb", ["", "<% 1 %>"])
def test_files_from_windows(encoding, erb):
    write("a.txt", (PLAIN.replace("Goes", "20 °C") + erb).replace("\n", "\r\n").encode(encoding))
    assert run("tc-build --dict a.txt X GO with N 2").lines == ["0702"]


def test_list_describe_and_typos():
    write("a.txt", PLAIN + "COMMAND X SECRET BIG_ENDIAN\n  HIDDEN\n")
    assert [line.split() for line in run("tc-build --dict a.txt --list").lines] == [["X", "GO", "Goes"]]
    described = run("tc-build --dict a.txt --describe X GO").out
    assert all(fact in described for fact in ("UINT", "0 to 9", "kn", "default 1", "TOP = 9", "Too fast"))
    for typed, hint in (("X GOO", "'GO'"), ("Y GO", "'X'"), ("X GO M=1", "'N'"), ("X GO N=TIP", "'TOP'")):
        assert f"did you mean {hint}" in run(f"tc-build --dict a.txt {typed}", code=1).err


def test_a_built_command_is_shown():
    write("a.txt", PLAIN)
    (record,) = run("tc-build --dict a.txt --hazardous-ok X GO N=9 | tlm-decode --dict a.txt --target X").records
    assert (record["type"], record["packet"], record["fields"]) == ("command", "GO", {"OP": 7, "N": "TOP"})


def test_without_ruby_only_what_needs_it_fails():
    write("t/A/cmd_tlm/a.txt", PLAIN + generic("value + 1"))
    write("t/B/cmd_tlm/a.txt", PLAIN + "COMMAND B FREE BIG_ENDIAN\n")
    write("t/B/cmd_tlm/b.txt", "SELECT_COMMAND B GO\n<%= 'HAZARDOUS' %>\n")
    assert run(f"{NO_RUBY} tc-build --dict t A GO").lines == ["0701"]
    assert run(f"{NO_RUBY} tc-build --dict t B FREE").lines == [""]
    assert "a.txt:8: this needs Ruby" in run(f"{NO_RUBY} tc-build --dict t A C", code=1).err
    assert "b.txt:2: this needs Ruby" in run(f"{NO_RUBY} tc-build --dict t B GO", code=2).err
    run(f"{NO_RUBY} tc-build --mission floripasat --callsign PY0EFS PING")


@pytest.mark.parametrize(
    "text, place, cause",
    [
        (generic("x = 1\nvalue / 0"), "a.txt:5", "divided by 0"),
        (generic("value +* )"), "a.txt:4", "SyntaxError"),
        (generic("loop {}"), "a.txt:3", "timed out"),
        (generic("exit!"), "a.txt:3", "ended"),
        (generic("packet.write('P', 1)"), "a.txt:", "deep"),
        ("COMMAND T C BIG_ENDIAN\n\n<%= nothing %>\n", "a.txt:3", "nothing"),
        ("COMMAND T C BIG_ENDIAN\n<% sleep %>\n", "a.txt:2", "timed out"),
        ("COMMAND T C BIG_ENDIAN\n<% 5.times do %>\n# x\n<% end %>\nWRONG\n", "a.txt:5", "unknown keyword"),
        ("COMMAND T C BIG_ENDIAN\nAPPEND_PARAMETER P 8 UINT 0 1 0\nWRITE_CONVERSION absent.rb\n", "a.txt:3", "Absent"),
    ],
)
def test_a_ruby_fault_names_its_line(text, place, cause):
    write("a.txt", text)
    timeout = "1s" if cause == "timed out" else "60s"
    refused = run(f"GROUNDPIPE_RUBY_TIMEOUT={timeout} tc-build --dict a.txt T C", code=None)
    assert refused.code in (1, 2) and refused.out == "" and place in refused.err and cause in refused.err, refused.err


def test_values_reach_ruby_as_data():
    write("a.txt", generic("value.reverse", "0 STRING ''"))
    text = "#{exit!}\"'`x`\n<%= 1 %>"
    assert run(["tc-build", "--dict", "a.txt", "T", "C", f"P={text}"]).lines == [text[::-1].encode().hex()]


def test_a_failing_read_conversion_spoils_one_field():
    write("a.txt", "TELEMETRY T P BIG_ENDIAN\nAPPEND_ITEM A 8 UINT\nGENERIC_READ_CONVERSION_START\n1 / value\nGENERIC_READ_CONVERSION_END\nAPPEND_ITEM B 8 UINT\n")
    bad, good, short = run("tlm-decode --dict a.txt --target T", "0005\n0106\n01\n").records
    assert (bad["fields"], good["fields"], short["type"]) == ({"A": None, "B": 5}, {"A": 1, "B": 6}, "error")
    assert "a.txt:4" in bad["problems"][0]


def test_floripasat_flags_keys_and_answers():
    for mission, flags in (("floripasat", "0108"), ("floripasat-flight", "0082")):
        names = "SYSTICK|BATTERY_MONITOR" if mission == "floripasat" else "imu|battery_monitor"
        assert run(f"tc-build --mission {mission} --callsign PY0EFS DOWNLOAD 'FLAGS={names}'").out[16:20] == flags
    flown = "--mission floripasat-flight"
    write("key", "SECRET42")
    write("short", "SECRET")
    assert "--callsign" in run(f"tc-build {flown} PING", code=2).err
    assert "too long" in run(f"tc-build {flown} --callsign PY0EFS-12 PING", code=1).err
    assert "--key-file" in run(f"tc-build {flown} --callsign X WAKE KEY=SECRET42", code=1).err
    assert "8 bytes" in run(f"tc-build {flown} --callsign X --key-file short WAKE", code=2).err
    shown = run(f"tc-build {flown} --callsign X --key-file key WAKE | tlm-decode {flown}").records[0]
    assert (shown["packet"], shown["fields"]["KEY"]) == ("WAKE", None)
    greeting = b"Hello from FloripaSat, telecommand received from PY0EFS\0\0\0"
    assert run("tlm-decode --mission floripasat", greeting.hex()).records[0]["fields"]["REQUESTER"] == "PY0EFS"
    assert run(f"tlm-decode {flown}", b"\x130PY0EFS00PP5UF\x02\x38".hex()).records[0]["fields"]["MINUTES"] == 568


def test_system_can_select_from_a_second_name_and_from_a_later_target():
    radio = "COMMAND RADIO PING BIG_ENDIAN\nAPPEND_PARAMETER OP 8 UINT 0 9 1\n"
    change = "SELECT_COMMAND {} PING\nSELECT_PARAMETER OP\nDEFAULT_VALUE {}\n"
    write("config/targets/RADIO/cmd_tlm/radio.txt", radio)
    write("config/targets/UHF/cmd_tlm/radio.txt", radio)
    write("config/targets/SYSTEM/cmd_tlm/override.txt", change.format("BACKUP", 2) + change.format("UHF", 3))
    write("config/system/system.txt", "DECLARE_TARGET RADIO\nDECLARE_TARGET RADIO BACKUP\n")

    built = run("tc-build --dict .", "RADIO PING\nBACKUP PING\nUHF PING\n")

    assert built.lines == ["01", "02", "03"]
    assert "BACKUP" not in run("tc-build --dict . --list").out


@pytest.mark.parametrize("name", ["PACKET_TIMESECONDS", "PACKET_TIMEFORMATTED", "RECEIVED_TIMESECONDS", "RECEIVED_TIMEFORMATTED", "received_count"])
def test_the_items_that_every_packet_has_can_be_selected(name):
    write("a.txt", f"TELEMETRY SAT HK BIG_ENDIAN\nAPPEND_ID_ITEM KIND 8 UINT 1\nSELECT_ITEM {name}\nFORMAT_STRING '%05d'\n")

    (record,) = run("tlm-decode --dict a.txt --values formatted", "01").records

    assert record["fields"] == {"KIND": "1"}
