"""The examples in the README and the manual, and the installed product."""

import re
import shutil
from pathlib import Path

import pytest

from support import BUILD, FLIGHT, ROOT, packet, plain_build, run, write

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("man/*.scd"))] if "\n$ " in page.read_text()]
TOOLS = [main.stem for main in sorted(ROOT.glob("tools/*.cpp"))]
PIPELINE = "sat-sim -- bash -o pipefail -c 'tc-build --no-sign hello_world | tc-frame | tc-send --await --timeout 1m | tlm-decode'"


def lay_out_the_files_that_examples_name():
    write("KEY", "key")
    write("HMAC_KEY", "00ff")
    write("patch.bin", bytes(300))
    shutil.copy(ROOT / "scripts/examples/pass.plan", ".")
    shutil.copy(ROOT / "scripts/examples/sat.tle", ".")
    beacon = packet(1, bytes(40) + b"\1" + bytes(88))
    write("satnogs.csv", f"2026-05-28 17:35:42|{beacon.hex()}\n")
    write("recording.bits", "".join(f"{byte:08b}" for byte in run("tc-frame --as ax100 --raw", "0102").raw))
    write(
        "config/targets/EPS/cmd_tlm/eps.txt",
        "COMMAND EPS HEATER BIG_ENDIAN\nAPPEND_ID_PARAMETER OP 8 UINT 1 1 1\n"
        "APPEND_PARAMETER SETPOINT 16 INT -40 85 0\nPOLY_WRITE_CONVERSION 0 100\nAPPEND_PARAMETER DUTY 8 UINT 0 100 0\n",
    )
    run(f"tc-build {FLIGHT} --guard --aos now --plan pass.plan >pass.built; tc-frame --as kiss --raw >downlink.kiss", beacon.hex())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page):
    lay_out_the_files_that_examples_name()
    examples = re.findall(r"^\$ (.*<< 'END'\n(?:.*\n)*?END|.*)\n((?:(?!\$ |```).*\n)*)", page.read_text(), re.MULTILINE)
    script = "".join(f"{{ {command}\n}} >example{index}\n" for index, (command, _) in enumerate(examples))
    write("examples", script.replace("/dev/ttyUSB0", '"$GROUNDPIPE_PORT"'))
    run(f"sat-sim {FLIGHT} --poll 10ms -- bash -ex -o pipefail examples")
    for index, (command, shown) in enumerate(examples):
        assert shown in ("", Path(f"example{index}").read_text(errors="replace")), command
    if page.name == "groundpipe-mission.5.scd":
        assert re.search(r" ok +1x +SAT SET_MODE MODE=SAFE", Path(f"example{len(examples) - 1}").read_text())


@pytest.mark.parametrize("tool", TOOLS)
def test_every_option_is_in_the_manual(tool):
    page = (ROOT / f"man/{tool}.1.scd").read_text() + "*--help* *--version* *--quiet* *--verbose*"
    # The options of the layers are described once, with tc-frame.
    own_help = re.sub(r"\nLayer .*", "", run([tool, "--help"]).out, flags=0 if tool == "tc-frame" else re.DOTALL)
    options = re.findall(r"^  (?:-.,)?(--[a-z0-9-]+)", own_help, re.MULTILINE)
    assert len(options) > 4 and [option for option in options if f"*{option}*" not in page] == []


def test_the_demo_ends_with_its_report_and_leaves_the_users_state_alone():
    Path("work").mkdir()
    shown = run([ROOT / "scripts/demo", "work"])
    assert '"text":"Hello, world"' in shown.out and "Passes of DEMOSAT" in shown.out and len(shown.lines) < 35 and "All went well" in shown.out
    assert "REHEARSAL" in Path(shown.lines[-1].split(": ")[1]).read_text()
    assert list(Path().iterdir()) == [Path("work")]


def test_completion():
    def complete(line):
        script = f". {ROOT}/scripts/completion.bash; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _groundpipe"
        return run(script + '; printf "%s\\n" "${COMPREPLY[@]}"').out.split()

    write("a.txt", "COMMAND EPS HEATER BIG_ENDIAN\nCOMMAND EPS $(touch${IFS}ran) BIG_ENDIAN\n")
    assert complete(f"tc-build {FLIGHT} --tsexec +1h hello") == ["hello_world"]
    assert complete("tc-build --dict a.txt EPS ''") == ["HEATER"] and not Path("ran").exists()
    assert complete("tc-send --stop-on un") == ["unconfirmed"] and complete("tlm-decode --str") == ["--strict"]
    assert complete("tc-build --mission floripasat PI") == ["PING"] and complete("tc-frame --as ax2") == ["ax25"]
    assert complete("groundpipe-auto --le") == ["--lead"] and complete("sat-passes --format t") == ["text"]
    assert set(TOOLS) <= set(run(f". {ROOT}/scripts/completion.bash; complete -p").out.split())
    assert complete("tc-frame --g") == ["--golay-flags", "--g3ruh"]


@plain_build
def test_the_package_runs_outside_the_checkout_and_serves_other_programs():
    run(f"cpack --config {BUILD}/CPackConfig.cmake -B package && dpkg-deb -x package/*.deb root")
    assert run(f"PATH=$PWD/root/usr/bin:/usr/bin:/bin; {PIPELINE}").records[-1]["text"] == "Hello, world"
    assert "libserialport" in run("dpkg-deb -f package/*.deb Depends").out
    for path in ("bin/groundpipe-pass", "share/man/man1/tc-build.1*", "share/bash-completion/completions/tc-send", "share/doc/groundpipe/examples/crontab", "share/doc/groundpipe/examples/satellite/mission.toml"):
        assert list(Path("root/usr").glob(path)), path
    for tool in TOOLS:
        assert all(Path("root/usr").joinpath(part).exists() for part in (f"bin/{tool}", f"share/bash-completion/completions/{tool}"))
        assert list(Path("root/usr/share/man/man1").glob(f"{tool}.1*"))
    assert "The report: " in run(f"PATH=$PWD/root/usr/bin:/usr/bin:/bin; {ROOT}/scripts/demo $PWD").lines[-1]
    write(
        "app/CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.22)\nproject(app CXX)\nfind_package(groundpipe 0.1 REQUIRED)\n"
        "add_executable(app app.cpp)\ntarget_link_libraries(app PRIVATE groundpipe::groundpipe)\n",
    )
    headers = "".join(f'#include "{header}"\n' for header in Path("root/usr/include/groundpipe").resolve().rglob("*.hpp"))
    write(
        "app/app.cpp",
        f'#include <cstdio>\n#include "cts1/command.hpp"\n{headers}using namespace groundpipe::cts1;\n'
        'int main() { std::puts(render({"f"}, Dialect::flight).c_str()); }\n',
    )
    assert run("{ cmake -S app -B app/build -DCMAKE_PREFIX_PATH=$PWD/root/usr && cmake --build app/build; } >&2; app/build/app").lines == ["CTS1+f()!"]
