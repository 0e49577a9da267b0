"""What OpenC3 has added to definition files, and Python conversions."""

import os
import shutil
from pathlib import Path

import pytest

from plugin import plugin
from support import BUILD, run, write

GO = "COMMAND SAT GO BIG_ENDIAN\nAPPEND_ID_PARAMETER OP 8 UINT 1 1 1\n"
HK = "TELEMETRY SAT HK BIG_ENDIAN\nAPPEND_ITEM N 16 UINT\n"


def inline(code, way="READ"):
    return f"GENERIC_{way}_CONVERSION_START\n{code}\nGENERIC_{way}_CONVERSION_END\n"


def decode(packet, options=""):
    (record,) = run(f"tlm-decode --as none {options}", packet).records
    return record


@pytest.mark.parametrize("path", ["plug SAT", "plug BUS", "plug/targets SAT", "plug/targets/BUS BUS", "T T",
                                  "plug/targets/BUS/cmd_tlm/defs.txt BUS"])
def test_a_python_target_is_python_however_it_is_named(path):
    plugin(GO + "APPEND_PARAMETER N 16 UINT MIN MAX 5\n" + inline("value / 2 * 100", "WRITE"), language="python")
    shutil.copytree("plug/targets/BUS", "T")

    assert run(f"tc-build --mission cts1 --dict {path} GO").lines == ["0100fa"]


def test_simple_erb_and_built_in_conversions_start_no_script():
    plugin("COMMAND <%= target_name %> GO BIG_ENDIAN\n# <% raise %>\nAPPEND_PARAMETER N 8 UINT 0 9 <%= offset %>\n"
           "APPEND_PARAMETER A 32 UINT MIN MAX '1.2.3.4'\nWRITE_CONVERSION ip_write_conversion.py", language="python")

    assert run(f"PATH={BUILD}/bin tc-build SAT GO --var offset=6").lines == ["0601020304"]
    assert "not an address" in run("tc-build GO A=1.2.3.256", code=1).err


def test_without_python_only_its_fields_are_lost():
    plugin(HK + inline("value / 100") + "APPEND_ITEM M 8 UINT", language="python")

    (record,) = run(f"PATH={BUILD}/bin tlm-decode --as none", "09c907").records

    assert record["fields"] == {"N": None, "M": 7} and "install the package python3" in record["problems"][0]


@pytest.mark.parametrize("code, message", [
    ("x = 1\nx / 0", "defs.txt:5: Python ZeroDivisionError"),
    ("x = (\n1", "defs.txt:4: Python SyntaxError"),
    ("packet.read('M')", "defs.txt:4: Python PacketError: no item 'M'"),
    ("import sys\nsys.exit(0)", "defs.txt:5: Python SystemExit"),
    ("packet.received_time", "does not say when"),
])
def test_a_python_error_has_its_file_and_line(code, message):
    plugin(HK + inline(code), language="python")

    assert message in decode("0001")["problems"][0]


def test_python_that_hangs_is_stopped_once():
    plugin(HK + inline("while True: pass\n1"), language="python")

    records = run("GROUNDPIPE_PYTHON_TIMEOUT=300ms tlm-decode --as none", "0001\n" * 1000).records

    assert len(records) == 1000 and "Python timed out after 300ms" in records[-1]["problems"][0]


def test_values_reach_python_as_data_and_what_it_prints_is_no_command():
    plugin(GO + "APPEND_PARAMETER S 0 STRING ''\n" + inline("print('02')\nvalue.upper()", "WRITE"), language="python")
    write("json.py", "open('ran', 'w')")
    text = "'+open('ran','w')+'\"\\é"

    assert run(["tc-build", "GO", f"S={text}"]).lines == ["01" + text.upper().encode().hex()]
    assert not Path("ran").exists() and not list(Path().rglob("__pycache__"))


@pytest.mark.parametrize("language", ["ruby", "python"])
def test_each_target_has_its_own_copy_of_a_class(language):
    own = {"ruby": {"own_conversion_rb": "class OwnConversion < OpenC3::Conversion\n"
                                         "def call(*) = '<%= target_name %><%= offset.to_i + 1 %>'\nend"},
           "python": {"own_conversion_py": "class OwnConversion:\n"
                                           "  def call(self, *_): return '<%= target_name %><%= offset.to_i + 1 %>'"}}
    file = "own_conversion." + {"ruby": "rb", "python": "py"}[language]
    plugin(f"COMMAND SAT GO BIG_ENDIAN\nAPPEND_PARAMETER S 0 STRING ''\nWRITE_CONVERSION {file}",
           lines="TARGET BUS TWO", language=language, **own[language])

    assert run("tc-build", "SAT GO\nTWO GO").lines == [b"SAT6".hex(), b"TWO6".hex()]


def test_a_global_of_plugin_txt_reaches_the_targets():
    plugin(GO + "APPEND_PARAMETER N 8 UINT 0 99 <%= $base %>", lines="<% $base = offset.to_i * 2 %>")

    assert run("tc-build GO --var offset=8").lines == ["0110"]


def test_a_misspelt_variable_is_refused():
    plugin()

    assert "did you mean 'offset'" in run("tc-build GO --var ofset=1", code=2).err
    assert "NAME=VALUE" in run("tc-build GO --var offset", code=2).err


def test_changed_rules_are_for_plugins_alone():
    text = GO + "APPEND_PARAMETER N 8 UINT 0 9 1\nSTATE A 1\nHIDDEN\n"
    plugin(text)
    write("four.txt", text)

    assert "3" in run("tc-build GO N=3", code=1).err and run("tc-build GO N=3 --no-range-check").lines == ["0103"]
    assert run("tc-build --list").lines == ["SAT GO"]
    assert run("tc-build --mission cts1 --dict four.txt SAT GO N=3").lines == ["0103"]
    assert run("tc-build --mission cts1 --dict four.txt --list").lines == []


def test_a_line_that_is_not_understood_costs_only_its_packet():
    plugin("COMMAND SAT ODD BIG_ENDIAN\nFROM_THE_FUTURE 1\n" + inline("COMMAND = 1\n2", "WRITE") + GO)

    assert "defs.txt:2: unknown keyword" in run("tc-build ODD", code=1).err
    assert run("tc-build GO").lines == ["01"] and "[cannot be built]" in run("tc-build --list").lines[0]


def test_a_processor_costs_only_its_field():
    plugin(HK + "ITEM HIGH 0 0 DERIVED\nREAD_CONVERSION processor_conversion.rb W HIGH\nPROCESSOR W water.rb N")

    record = decode("0001")

    assert record["fields"] == {"N": 1, "HIGH": None} and "PROCESSOR W" in record["problems"][0]


def test_restricted_needs_consent_and_a_validator_is_named():
    plugin(GO + "RESTRICTED\nVALIDATOR check.rb")

    assert "RESTRICTED" in run("tc-build GO", code=1).err and run("tc-build GO --allow GO").lines == ["01"]
    assert "VALIDATOR check.rb is not run" in run("tc-build --describe GO").out


def test_an_obfuscated_value_is_sent_and_never_shown(peer):
    plugin(GO + "APPEND_PARAMETER N 32 UINT 0 99999999 0\nOBFUSCATE", interface="udp_interface.rb h 1 2")

    shown = run("tc-build GO N=87654321 | tee built | tc-send -v; tc-log; cat .local/state/groundpipe/journal.jsonl;"
                "tc-check built; tc-check --format text built; tlm-decode --commands built; ! tc-build GO N=876543210")

    assert peer.read(5) == b"\1" + (87654321).to_bytes(4, "big")
    assert "N=***" in shown.out and "87654321" not in shown.out + shown.err and "05397fb1" not in shown.out


COUNTED = ("APPEND_PARAMETER C 8 UINT MIN MAX 9\nAPPEND_PARAMETER S 0 STRING 'ab'\nVARIABLE_BIT_SIZE C 8 {extra}\n"
           "APPEND_PARAMETER D 8 UINT MIN MAX 0\nAPPEND_ARRAY_PARAMETER A 16 UINT 0\nVARIABLE_BIT_SIZE D 16\n"
           "APPEND_PARAMETER Z 8 UINT MIN MAX 0x7e\n")


@pytest.mark.parametrize("extra, arguments, expected", [
    (0, "", "01 02 6162 00 7e"),
    (0, "'A=[1,2]' S=xyz Z=1 C=3", "01 03 78797a 02 00010002 01"),
    (8, "S=xyz", "01 02 78797a 00 7e"),
    (-16, "S=", "01 02 00 7e"),
])
def test_writing_sets_the_counts_and_moves_what_follows(extra, arguments, expected):
    plugin(GO + COUNTED.format(extra=extra))

    assert run(f"tc-build GO {arguments}").lines == [expected.replace(" ", "")]


def test_a_count_that_cannot_hold_is_refused():
    plugin(GO + COUNTED.format(extra=0))

    assert "C is 2 by the size" in run("tc-build GO C=1", code=1).err
    assert "its count C" in run("tc-build GO S=" + "x" * 256, code=1).err


@pytest.mark.parametrize("value, expected", [(37, "25"), (15293, "7bbd"), (494878333, "9d7f3e7d"),
                                             (151288809941952652, "c2197c5eff14e88c")])
def test_a_lone_integer_is_a_quic_varint(value, expected):
    """The values are the examples of RFC 9000."""
    plugin(GO + "APPEND_PARAMETER L 2 UINT 0 3 0\nAPPEND_PARAMETER V 0 UINT MIN MAX 0\nVARIABLE_BIT_SIZE L\n"
                "APPEND_PARAMETER Z 8 UINT MIN MAX 9")

    assert run(f"tc-build GO V={value}").lines == [f"01{expected}09"]
    assert decode(f"01{expected}09", "--commands")["fields"]["V"] == value


def test_a_count_beyond_the_packet_gives_no_values():
    plugin(HK + "APPEND_ITEM S 0 STRING\nVARIABLE_BIT_SIZE N\nAPPEND_ITEM Z 8 UINT")

    assert decode("00056162")["fields"] == {"N": 5, "S": None, "Z": None}


def test_blocks_to_and_from_objects():
    plugin("COMMAND SAT XY BIG_ENDIAN\nVIRTUAL\nAPPEND_PARAMETER X 8 UINT 0 9 1\nAPPEND_PARAMETER Y 8 UINT 0 9 2\n"
           + GO + "APPEND_PARAMETER B 16 BLOCK ''\nWRITE_CONVERSION object_write_conversion.rb CMD SAT XY\n"
           + HK + "APPEND_ITEM B 16 BLOCK\nREAD_CONVERSION object_read_conversion.rb CMD SAT XY")

    assert run(["tc-build", "GO", 'B={"y": 7}']).lines == ["010107"]
    assert decode("00000304")["fields"]["B"] == {"X": 3, "Y": 4}


def test_times_and_counts_of_reception():
    derived = "".join(f"ITEM {name} 0 0 DERIVED\nREAD_CONVERSION {kind}_conversion.rb{arguments}\n"
                      for name, kind, arguments in [("PACKET_TIME", "unix_time", " N"), ("C", "received_count", ""),
                                                    ("R", "received_time_seconds", ""),
                                                    ("P", "packet_time_formatted", "")])
    plugin(HK + derived + "ITEM F 0 0 DERIVED\n" + inline("packet.read('PACKET_TIME').to_f"))

    fields = run("tlm-decode --as none", "2030-01-01 00:00:00|003d\n" * 2).records[1]["fields"]

    assert fields == {"N": 61, "PACKET_TIME": "1970-01-01T00:01:01.000000Z", "C": 2, "R": 1893456000,
                      "P": "1970/01/01 00:01:01.000", "F": 61}


def test_strings_join_across_lines():
    plugin(GO + "APPEND_PARAMETER S 0 STRING 'a' \\\n# between\n  'b' +\n  'c' \"Text\"")

    assert run("tc-build GO").lines == ["01" + b"ab\nc".hex()]


@pytest.mark.parametrize("encoding, ending", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_files_as_people_save_them(encoding, ending):
    plugin(lines="<% unused = 1 %>", language="Python")
    for folder, _, names in os.walk("plug"):
        for path in (Path(folder, name) for name in names):
            write(path, path.read_text().replace("\n", ending).encode(encoding))

    assert run("tc-build sat go | tc-frame").lines == ["0105000007"]


def test_a_failed_conversion_of_an_obfuscated_value_is_placed():
    plugin(GO + "APPEND_PARAMETER N 32 UINT MIN MAX 0\nOBFUSCATE\n" + inline("{}[value]", "WRITE"), language="python")

    message = run("tc-build GO N=123456", code=1).err

    assert "defs.txt:6: Python KeyError" in message and "123456" not in message
