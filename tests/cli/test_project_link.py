"""A project's interfaces as the mission's link, with its own classes."""

import binascii
import struct
import termios

import pytest

from plugin import LINK, plugin, project
from support import finish, json_lines, run, start, statuses, write

STREAM = "tcpip_client_interface.rb localhost 1 1 10.0 nil"
TWICE = "printf 'SAT GO\\nSAT GO\\n' | tc-build | tc-frame"
STAMP = {
    "ruby": {"stamp_protocol_rb": """require 'openc3/interfaces/protocols/protocol'
module OpenC3
  class StampProtocol < Protocol
    def initialize(first)
      super()
      @count = first.to_i
    end
    def write_packet(packet)
      packet.write('COUNT', @count)
      @count += 1
      packet.write('SUM', packet.buffer.bytes.reduce(0xFF, :^))
      packet
    end
  end
end"""},
    "python": {"stamp_protocol_py": """from openc3.interfaces.protocols.protocol import Protocol
class StampProtocol(Protocol):
    def __init__(self, first):
        super().__init__()
        self.count = int(first)
    def write_packet(self, packet):
        packet.write("COUNT", self.count)
        self.count += 1
        total = 0xFF
        for byte in packet.buffer:
            total ^= byte
        packet.write("SUM", total)
        return packet"""},
}
TRAILER = {
    "ruby": {"trailer_protocol_rb": """class TrailerProtocol < OpenC3::Protocol
  def sum(data) = [OpenC3::Crc16.new.calc(data)].pack('n')
  def write_data(data, extra = nil) = [data + sum(data), extra]
  def read_data(data, extra = nil)
    return super if data.empty?
    data[-2..] == sum(data[0..-3]) ? [data[0..-3], extra] : :STOP
  end
end"""},
    "python": {"trailer_protocol_py": """from openc3.interfaces.protocols.protocol import Protocol
from openc3.utilities.crc import Crc16
class TrailerProtocol(Protocol):
    def write_data(self, data, extra=None):
        return data + Crc16().calc(data).to_bytes(2, "big"), extra
    def read_data(self, data, extra=None):
        return data[:-2] if data and Crc16().calc(data) == 0 else "STOP", extra"""},
}
LANGUAGES = pytest.mark.parametrize("language", ["ruby", "python"])


def with_crc16(data):
    return data + struct.pack(">H", binascii.crc_hqx(data, 0xFFFF))


@pytest.mark.parametrize("answer, code, status", [(b"\x81\3\7", 0, "ok"), (b"\x82\2", 1, "failed")])
def test_the_pipeline_needs_only_the_plugin(peer, answer, code, status):
    plugin()
    process = start("bash -o pipefail -c 'tc-build SAT GO | tc-frame | tc-send --await --timeout 1m | tlm-decode'")

    assert peer.read(5) == b"\1\5\0\0\7"
    peer.send(answer)

    finish(process, code)
    assert statuses() == [status]


def test_a_whole_pass_against_the_stand_in():
    plugin(lines="PROTOCOL WRITE stamp_protocol.rb 0", **STAMP["ruby"])
    write("plan", "TWO GO N=1\nTWO GO N=2")

    done = run("sat-sim --var name=TWO --trace trace -- groundpipe-pass --var name=TWO --plan plan --aos now "
               "--los +6s --dir pass -- --timeout 1s")

    assert done.err == "" and statuses() == ["ok", "ok"] and len(json_lines("trace")) == 2


@pytest.mark.parametrize("interface, port", [
    (LINK, "tcp://127.0.0.1:8080"),
    ("udp_interface.rb 192.0.2.1 1234 1235", "udp://192.0.2.1:1234?read=1235"),
    ("openc3/interfaces/tcpip_server_interface.py 7 7 1 None", "tcp-listen://127.0.0.1:7"),
])
def test_the_address_is_only_suggested(interface, port):
    plugin(interface=interface)

    assert f"would be --port {port}" in run("tc-build GO | tc-frame | tc-send", code=2).err


def test_a_serial_line_has_the_projects_settings(peer):
    plugin(interface="serial_interface.rb COM1 COM1 9600 NONE 2 10 nil")

    run("tc-build GO | tc-frame | tc-send")

    settings = termios.tcgetattr(peer.master)
    assert settings[4] == termios.B9600 and settings[2] & termios.CSTOPB


def test_of_several_interfaces_one_must_be_picked():
    plugin(lines=f"TARGET BUS TWO\nINTERFACE OTHER {STREAM} SLIP\nMAP_TARGET TWO\n"
                 f"ROUTER R {STREAM}\nPROTOCOL WRITE COBS")

    assert "LINK, OTHER; pick one" in run("tc-build SAT GO | tc-frame", code=2).err
    assert "LINK, OTHER; pick one" in run("tlm-decode", "810307", code=2).err
    assert run("tc-build TWO GO | GROUNDPIPE_INTERFACE=other tc-frame").lines == ["0100000007c0"]
    assert run("tlm-decode --interface OTHER", b"\x81\0\7\xc0").records[0]["target"] == "TWO"


def test_a_command_of_another_interface_is_refused():
    plugin(lines="TARGET CAM CAM")
    write("plug/targets/CAM/cmd_tlm/c.txt", "COMMAND CAM SNAP BIG_ENDIAN\nAPPEND_ID_PARAMETER OP 16 UINT 9 9 9")

    done = run("tc-build SNAP | tc-frame", code=1)

    assert "this is CAM SNAP, and the interface carries the commands of SAT" in done.err


def test_a_cosmos_4_project_includes_its_targets_interfaces():
    project("INTERFACE SELF cmd_tlm_server_interface.rb\n  TARGET SYSTEM\nAUTO_INTERFACE_TARGETS")
    write("proj/config/targets/SAT/cmd_tlm_server.txt", f"INTERFACE <%= 'LINK' %> {LINK}\n  TARGET SAT")

    assert run("tc-build SAT GO | tc-frame").lines == ["0105000007"]


def test_a_project_without_a_link_frames_nothing_in_silence():
    project("TITLE 'No interface'")

    assert "give the layers with --as" in run("tc-build SAT GO | tc-frame", code=2).err
    assert run("tc-build SAT GO | tc-frame --as none").lines == ["0100000007"]


@LANGUAGES
def test_a_class_counts_and_sums_in_the_order_of_cosmos(language):
    plugin(interface=STREAM, language=language, **STAMP[language],
           lines="PROTOCOL WRITE StampProtocol 3\nPROTOCOL READ_WRITE LengthProtocol 8 8 0 1 BIG_ENDIAN 0 nil nil true")

    assert run(TWICE).lines == ["010503ff07", "010504f807"]


@LANGUAGES
def test_a_command_that_has_missed_its_class_is_not_sent(peer, language):
    plugin(interface=STREAM, lines="PROTOCOL WRITE stamp_protocol 0", language=language, **STAMP[language])

    assert "pipe it through tc-frame" in run("tc-build GO | tc-send", code=1).err
    run(f"{TWICE} | tc-send")

    assert peer.read(10).hex() == "010000f907010001f807" and "SAT GO" in run("tc-log").records[1]["command"]


@LANGUAGES
def test_a_class_writes_and_reads_data_and_what_it_drops_is_reported(language):
    plugin(interface=f"{STREAM} SLIP", lines="PROTOCOL READ_WRITE trailer_protocol", language=language,
           **TRAILER[language])
    good = with_crc16(b"\x81\0\1") + b"\xc0"

    assert run("tc-build GO | tc-frame").lines == [with_crc16(b"\1\0\0\0\7").hex() + "c0"]
    assert run("tc-build GO | tc-frame | tc-frame --decode").lines == ["0100000007"]
    records = run("tlm-decode", good + b"\x81\0\2\0\0\xc0" + good).records
    assert [(each["type"], each.get("hex")) for each in records] == [
        ("telemetry", None), ("error", "8100020000"), ("telemetry", None)]


@LANGUAGES
def test_a_class_may_derive_from_one_of_cosmos(language):
    own = {"ruby": {"own_protocol_rb": "class OwnProtocol < OpenC3::LengthProtocol\n"
                    "def initialize = super(8, 8, 0, 1, 'BIG_ENDIAN', 2, 'AA', nil, true)\n"
                    "def read_packet(p) = p.tap { p.target_name, p.packet_name = 'SAT', 'DONE' }\nend"},
           "python": {"own_protocol_py": "from openc3.interfaces.protocols.length_protocol import LengthProtocol\n"
                      "class OwnProtocol(LengthProtocol):\n"
                      "  def __init__(self): super().__init__(8, 8, 0, 1, 'BIG_ENDIAN', 2, 'AA', None, True)"}}
    plugin(interface=STREAM, lines="PROTOCOL READ_WRITE OwnProtocol", language=language, **own[language])

    assert run("tc-build GO | tc-frame").lines == ["aa070100000007"]
    assert [each["fields"]["N"] for each in run("tlm-decode", b"\xaa\5\x81\0\1\xaa\5\x81\0\2").records] == [1, 2]


def test_an_interface_class_fills_in_a_checksum():
    project("INTERFACE LINK sum_interface.rb localhost\n  TARGET SAT", sum_interface_rb="""module Cosmos
  class SumInterface < TcpipClientInterface
    def initialize(host) = super(host, 1, 1, 10, nil, 'TERMINATED', '0A', '0A')
    def write(packet)
      packet.write('SUM', packet.buffer.bytes.sum)
      super(packet)
    end
  end
end""")

    assert run("tc-build SAT GO | tc-frame").lines == ["01000008070a"]


@pytest.mark.parametrize("line, lib, name", [
    ("PROTOCOL WRITE missing_protocol.rb", {}, "missing_protocol.rb"),
    ("PROTOCOL WRITE TemplateProtocol 0xA 0xA", {}, "TemplateProtocol"),
    ("PROTOCOL WRITE own_protocol.py", {"own_protocol_py": "import not_installed"}, "not_installed"),
    ("PROTOCOL WRITE own_protocol.rb", {"own_protocol_rb": "class OwnProtocol < OpenC3::Later\nend"}, "Later"),
])
def test_a_class_that_cannot_run_stops_only_its_own_direction(line, lib, name):
    plugin(lines=line, **lib)

    done = run("tc-build GO | tc-frame", code=2)

    assert name in done.err and done.out == ""
    assert run("tlm-decode", b"\x81\3\7").records[0]["packet"] == "DONE"


def test_a_reading_class_that_cannot_run_leaves_sending(peer):
    plugin(lines="PROTOCOL READ missing_protocol.rb")

    assert "missing_protocol.rb" in run("tlm-decode", b"\x81\3\7", code=2).err
    assert "missing_protocol.rb" in run("tc-build GO | tc-frame | tc-send --await", code=2).err
    run("tc-build GO | tc-frame | tc-send")
    assert peer.read(5) == b"\1\5\0\0\7"


def test_a_class_that_stops_a_command_refuses_the_plan():
    plugin(lines="PROTOCOL WRITE no_protocol.rb",
           no_protocol_rb="class NoProtocol < OpenC3::Protocol\ndef write_packet(_) = :STOP\nend")

    done = run(TWICE, code=1)

    assert "it stopped the command" in done.err and done.out == ""


def test_commands_that_cosmos_would_send_unasked_are_named(peer):
    plugin(lines="OPTION CONNECT_CMD LOG 'SAT GO'")

    assert "CONNECT_CMD is not sent" in run("tc-build GO | tc-frame | tc-send").err


def test_a_twin_on_another_interface_is_not_built():
    plugin(lines=f"TARGET BUS TWO\nINTERFACE OTHER {STREAM}\nMAP_TARGET TWO")

    assert "does not carry the commands of TWO" in run("GROUNDPIPE_INTERFACE=LINK tc-build TWO GO", code=1).err


def test_a_protocol_under_another_block_is_an_error():
    plugin(lines="TARGET BUS TWO\nPROTOCOL WRITE CrcProtocol")

    assert "plugin.txt:7: PROTOCOL must follow an INTERFACE" in run("tc-frame", "01", code=2).err


def test_an_interface_that_only_reads_frames_nothing():
    plugin(interface="udp_interface.rb localhost nil 7")

    assert "carries no commands" in run("tc-frame", "01", code=2).err


@LANGUAGES
def test_a_class_knows_its_interface(language):
    own = {"ruby": {"own_protocol_rb": "class OwnProtocol < OpenC3::Protocol\n"
                    "def write_data(*) = @interface.name + @interface.options['A'][1] + ENV['B'] + ENV['C']\nend"},
           "python": {"own_protocol_py": "from os import environ\nfrom openc3.interfaces import Protocol\n"
                      "class OwnProtocol(Protocol):\n  def write_data(self, _):\n    link = self.interface\n"
                      "    return (link.name + link.options['A'][1] + environ['B'] + environ['C']).encode(), None"}}
    plugin(lines="PROTOCOL WRITE OwnProtocol\nOPTION a 1 2\nENV B 'x y'\nSECRET ENV KEY C", language=language,
           interface=STREAM, **own[language])

    assert "put it in the variable C" in run("tc-build GO | tc-frame", code=2).err
    assert run("tc-build GO | C=z tc-frame").lines == [b"LINK2x yz".hex()]


def test_a_command_of_variable_size_is_not_sent_with_two_crcs(peer):
    write_command = "COMMAND SAT WRITE BIG_ENDIAN\nAPPEND_ID_PARAMETER OP 8 UINT 1 1 1\n"
    write_command += "APPEND_PARAMETER DATA 0 BLOCK ''\n"
    plugin(write_command, "udp_interface.rb host 1 2", "  PROTOCOL READ_WRITE CrcProtocol nil true ERROR -16 16")
    once, twice = (run("tc-build SAT WRITE DATA=0xAABB" + " | tc-frame" * times).out for times in (1, 2))

    assert "only once" in run("tc-send", twice, code=1).err and peer.rest() == b""

    run("tc-send --gap 0", once + twice)
    assert peer.rest() == bytes.fromhex(once + twice)
