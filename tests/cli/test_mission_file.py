"""Mission files: what each tool takes from them, and their mistakes."""

import shutil
from pathlib import Path

import pytest

from bus import EXAMPLE, ax25, example, housekeeping
from support import ROOT, hex_lines, kiss, run, write

SAFE = kiss(ax25(b"\2\0", "N0CALL", "SAT-1")).hex()
BUILD = "tc-build BUS SET_MODE MODE=SAFE"
pytestmark = pytest.mark.usefixtures("mission")


def test_the_mission_gives_the_definitions_and_the_layers():
    assert run(f"{BUILD} | tc-frame").lines == [SAFE]
    assert run("tc-frame --decode", SAFE).lines == ["0200"]


def test_a_flag_beats_the_mission():
    assert run(f"{BUILD} | tc-frame --from K1ABC").lines == [kiss(ax25(b"\2\0", "K1ABC", "SAT-1")).hex()]
    assert run(f"{BUILD} | tc-frame --as ax25").lines == [ax25(b"\2\0", "N0CALL", "SAT-1").hex()]
    assert run(f"{BUILD} | tc-frame --as none").lines == ["0200"]


def test_paths_start_at_the_file_and_its_own_at_the_configuration(monkeypatch):
    monkeypatch.delenv("GROUNDPIPE_MISSION")
    shutil.copytree(EXAMPLE, ".config/groundpipe/sat")
    write(".config/groundpipe/config.toml", 'mission = "sat/mission.toml"')

    assert run(f"cd /; {BUILD} | tc-frame").lines == [SAFE]


@pytest.mark.parametrize("save", [
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.replace("layers", "Layers").replace("from", "FROM").replace("kiss", "KISS").encode(),
])
def test_the_file_as_people_save_it(save):
    write("mission.toml", save(Path("mission.toml").read_text()))

    assert run(f"{BUILD} | tc-frame").lines == [SAFE]


@pytest.mark.parametrize("old, new, cause", [
    ("version = 1", "version = 2", "version 1"),
    ("definitions =", "defintions =", "did you mean 'definitions'"),
    ('["bus.txt"]', '["none.txt"]', "there is no"),
    ("satellite = 99999", 'port = "/dev/null"', "configuration"),
    ("satellite = 99999", 'target = "BUZ"', "did you mean 'BUS'"),
    ('gap = "100ms"', "gap = 100", "unit"),
    ('gap = "100ms"', 'gap = "soon"', "duration"),
    ('gap = "100ms"', 'target = "BUS"', "top of the file"),
    ('gap = "100ms"', 'from = "A"', "[layers.ax25]"),
    ('["ax25", "kiss"]\ngap', '["ax25", "kis"]\ngap', "did you mean 'kiss'"),
    ("[layers.ax25]", "[layers.ax52]", "did you mean 'ax25'"),
    ('to = "SAT-1"', 'too = "SAT-1"', "did you mean 'to'"),
    ('to = "SAT-1"', 'to = "SATELLITE"', "not a callsign"),
    ('to = "SAT-1"', "to = SAT-1", "quotes"),
    ("[confirm]", "[comfirm]", "did you mean 'confirm'"),
    ("ACCEPTED rises", "ACCEPTED grows", "not a condition"),
    ("ACCEPTED rises", "ACEPTED rises", "did you mean 'ACCEPTED'"),
    ("ACCEPTED rises", "MODE == SAVE", "did you mean 'SAFE'"),
    ("ACCEPTED rises", "MODE = SAFE", "not a condition"),
    ("REJECTED rises", "ACCEPTED rises", "both success and failure"),
    ('"BUS PONG"', '"BUS PNOG"', "did you mean 'PONG'"),
    ('commands."BUS PING"', 'commands."BUS PINK"', "did you mean"),
    ("repeatable = true", 'repeatable = "yes"', "true or false"),
])
def test_a_mistake_is_named_with_its_line(old, new, cause):
    text = Path("mission.toml").read_text()
    line = text[:text.index(old)].count("\n") + 1
    example(change=(old, new))

    refused = run("tc-send --dry-run --await", SAFE, code=2).err

    assert f"mission.toml:{line}: " in refused and cause in refused


def test_an_unknown_mission_is_neither_built_in_nor_a_file():
    assert "did you mean 'cts1-flight'" in run("tc-frame --mission cts1-fligth", code=2).err


@pytest.mark.parametrize("name", ["cts1-flight", "floripasat-flight"])
def test_a_built_in_mission_is_a_file_like_any_other(name):
    shutil.copy(ROOT / f"lib/missions/{name}.toml", "copy.toml")

    assert run("tc-build --mission copy.toml --list").out == run(f"tc-build --mission {name} --list").out


def test_each_direction_may_have_its_own_options():
    example(up=('["ax25", "kiss"]', '["ax25", "hdlc"]'), more=("[confirm]", "[downlink.hdlc]\ng3ruh = true\n[confirm]"))
    bits = run("tc-frame --as hdlc --g3ruh --raw", ax25(housekeeping(3)).hex()).raw

    assert run(f"{BUILD} | tc-frame | tc-frame --decode --as ax25,hdlc").lines == ["0200"]
    assert run("tlm-decode", bits).records[0]["fields"]["ACCEPTED"] == 3


FRAME = ax25(housekeeping(0xC0, 0xC0))


@pytest.mark.parametrize("layers", ["kiss", "hdlc"])
@pytest.mark.parametrize("saved", [
    kiss(bytes(8), 9) + kiss(FRAME),
    FRAME.hex() + "\n",
    ("Pass 7\r\n" + FRAME.hex() + "\r\n").encode("utf-16"),
    f"2026-05-28 17:35:42|{FRAME.hex()}\n",
    f'[{{"frame":"{FRAME.hex()}"}}]',
])
def test_a_stations_recording_has_lost_the_layers_that_carried_it(layers, saved):
    records = run(f"tlm-decode --as ax25,{layers} --type telemetry", saved).records

    assert [record["fields"]["REJECTED"] for record in records] == [0xC0]


def test_frames_as_tc_frame_prints_them_and_a_lone_frame_decode_too():
    assert run("tlm-decode", hex_lines([kiss(FRAME)])).records[0]["packet"] == "HK"
    assert run("tlm-decode", ax25(housekeeping(1))).records[0]["packet"] == "HK"


def test_a_plan_is_checked_against_the_definitions():
    write("key", "SECRET42")
    built = run("tc-build --key-file key --hazardous-ok", "BUS SET_HEATER SETPOINT=-10\nBUS DEPLOY").out

    checked = run("tc-check", built + "0207\n020000\n99\nBUS PING\n", code=1)

    assert [(each["ok"], each["name"], each["args"]) for each in checked.records[:3]] == [
        (True, "BUS SET_HEATER", ["SETPOINT=-10"]), (True, "BUS DEPLOY", ["KEY=***"]),
        (False, "BUS SET_MODE", ["MODE=7"])]
    causes = ["hazardous", "range 0 to 2", "has 2 bytes", "no command", "tc-build first"]
    assert all(cause in each["problems"][0] for cause, each in zip(causes, checked.records[1:], strict=True))
    assert "SECRET42" not in checked.out + checked.err


def test_a_hazard_fails_a_strict_check_unless_it_is_allowed():
    deploy = (b"\4" + bytes(8)).hex()

    run("tc-check --strict", deploy, code=1)
    run("tc-check --strict --allow DEPLOY", deploy)


def test_a_command_too_long_for_the_layers_fails_the_check():
    example(up=('["ax25", "kiss"]', '["ngham"]'), more=('"bus.txt"', '"bus.txt", "long.txt"'))
    write("long.txt", "COMMAND BUS LOAD BIG_ENDIAN\nAPPEND_ID_PARAMETER OP 8 UINT 9 9 9\n"
                      "APPEND_PARAMETER D 0 BLOCK ''\n")

    assert "limit of 220" in run("tc-check", "09" * 221, code=1).err


def test_definitions_alone_are_enough_to_check(monkeypatch):
    monkeypatch.delenv("GROUNDPIPE_MISSION")

    assert run("tc-check --dict bus.txt", "0201").records[0]["args"] == ["MODE=NOMINAL"]


def test_a_file_of_version_1_opens():
    mission = f"export GROUNDPIPE_MISSION={ROOT}/tests/data/v1/mission/mission.toml"
    frame = run(f"{mission}; tc-build SAT SET_MODE MODE=1 | tc-frame").lines
    assert frame == ["c010a682a8404040e29c608682989861" "03f00201c0"]
    answer = run(f"{mission}; sat-sim -- sh -c 'tc-send --await | tlm-decode'", frame[0]).records[-1]
    assert answer["fields"]["MODE"] == 1


def test_layers_that_seem_forgotten_draw_a_warning():
    example(csp=("[layers.ax25]", "[layers.csp]\ndst = 5\n[layers.ax25]"))
    assert "options for csp, which is not among" in run(f"{BUILD} | tc-frame").err
    example(uplink=('[uplink]\nlayers = ["ax25", "kiss"]', "[uplink]"))
    assert "gives no layers under [uplink]" in run(f"{BUILD} | tc-frame").err


def test_bytes_past_a_definition_show_in_every_format():
    two = kiss(ax25(housekeeping(1) + housekeeping(2)))

    assert housekeeping(2).hex() in run("tlm-decode --format text", two).out
    assert "1 packet had bytes past the definition" in run("tlm-decode --format csv", two).err


def test_an_item_keeps_to_its_own_column():
    write("odd.txt", "TELEMETRY T P BIG_ENDIAN\nAPPEND_ITEM CRC 8 UINT\nAPPEND_ITEM type 8 UINT\n")

    done = run("tlm-decode --mission cts1 --dict odd.txt --target T --type telemetry --format csv", "0102")

    assert done.lines == ["type,received,station,crc,target,packet,limits,CRC,type", "telemetry,,,,T,P,{},1,2"]


@pytest.mark.parametrize("heading", ["[!uplink]", "[\u201cuplink\u201d]", "[.uplink]", "[cl\u00e9]"])
def test_a_faulty_heading_is_named(heading):
    write("mission.toml", f"version = 1\n{heading}\n")

    assert "mission.toml:2: " in run(BUILD, code=2).err
