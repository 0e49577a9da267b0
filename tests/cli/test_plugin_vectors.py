"""OpenC3's own results for an invented plugin."""

import pytest

from support import SHARED, needs_shared, run, vectors

PLUGIN = SHARED / "vectors/openc3/plugin"
pytestmark = needs_shared


def cases(key):
    return [case for case in vectors("openc3/plugin_cases") if key in case and not case[key].startswith("TEXT")]


def options(case, flag):
    return [flag, PLUGIN, *(f"--var={name}={value}" for name, value in case.get("variables", {}).items())]


@pytest.mark.parametrize("flag", ["--mission", "--dict"])
def test_commands(flag):
    for case in cases("command"):
        command = ["tc-build", "--hazardous-ok", *options(case, flag)]
        if "hex" in case["expected"]:
            assert run(command, case["command"]).lines == [case["expected"]["hex"]], case
        else:
            is_unread = flag == "--dict" and case["command"] == "BUS NOOP"
            assert run(command, case["command"], code=2 if is_unread else 1).out == "", case


@pytest.mark.parametrize("flag", ["--mission", "--dict"])
def test_telemetry(flag):
    for case in cases("target"):
        (record,) = run(["tlm-decode", "--target", case["target"], *options(case, flag)], case["telemetry"]).records

        assert record.get("packet") == case["expected"]["packet"], case
        assert record.get("fields") == case["expected"].get("values"), case


def test_text_packets_are_refused_by_name():
    assert "defs.txt:2: ACCESSOR JsonAccessor" in run(f"tc-build --mission {PLUGIN} TEXT MOVE", code=1).err

    done = run(f"tlm-decode --mission {PLUGIN} --target TEXT", b'{"kind": 5}'.hex())

    assert done.records[0]["type"] == "unknown" and "TEXT WHERE, which cannot be decoded" in done.err


def test_each_interface_has_its_own_protocols():
    def frame(command, interface):
        return run(f"tc-build --mission {PLUGIN} {command} | tc-frame --mission {PLUGIN} --interface {interface}").lines

    assert frame("SAT SAY TEXT=abc", "sat_int") == ["1042c0000004036162637e"]
    assert frame("CAMERA EXPOSE", "CAMERA_INT") == ["c00103e87f000002c0"]
