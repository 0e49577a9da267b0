"""--allow, in tc-build and tc-check."""

import pytest

from support import FLIGHT, ROOT, run, write

TWO_TARGETS = """COMMAND A FIRE BIG_ENDIAN
HAZARDOUS
APPEND_ID_PARAMETER ID 8 UINT 1 1 1
COMMAND B FIRE BIG_ENDIAN
HAZARDOUS
APPEND_ID_PARAMETER ID 8 UINT 2 2 2
COMMAND B VENT BIG_ENDIAN
APPEND_PARAMETER VALVE 8 UINT 0 9 0
STATE OPEN 3 HAZARDOUS
"""


def test_a_refusal_advises_consent_by_name():
    refused = run(f"tc-build {FLIGHT} reboot", code=1)

    assert "--allow reboot" in refused.err
    assert "--hazardous-ok" in refused.err


def test_consent_covers_only_the_commands_named():
    refused = run(f"tc-build {FLIGHT} --allow reboot", "reboot\nfs_delete_file a\n", 1)

    assert "stdin:2" in refused.err
    assert "stdin:1" not in refused.err


@pytest.mark.parametrize("allow", ["--allow reboot,fs_delete_file", "--allow REBOOT --allow fs_delete_file"])
def test_a_consented_plan_passes_a_strict_check(allow):
    checked = run(f"tc-build {FLIGHT} {allow} | tc-check {FLIGHT} {allow} --strict", "fs_delete_file a\nreboot\n")

    assert [record["problems"] for record in checked.records] == [[], []]
    assert checked.err == ""


def test_a_strict_check_fails_on_a_hazard_that_was_not_named():
    checked = run(f"tc-check {FLIGHT} --allow reboot --strict", "CTS1+fs_delete_file(a)!\nCTS1+reboot()!\n", 1)

    assert [len(record["problems"]) for record in checked.records] == [1, 0]


@pytest.mark.parametrize("tool", ["tc-build", "tc-check"])
def test_a_mistyped_name_is_a_usage_error(tool):
    refused = run(f"{tool} {FLIGHT} --allow rebot", "CTS1+hello_world()!\n", 2)

    assert "did you mean 'reboot'" in refused.err


@pytest.mark.parametrize("tool", ["tc-build --no-sign", "tc-check --strict"])
@pytest.mark.parametrize("mission", ["cts1", "cts1-flight"])
def test_an_unused_name_draws_a_warning(tool, mission):
    done = run(f"{tool} --mission {mission} --allow reboot", "CTS1+hello_world()!\n")

    assert "--allow reboot was not used" in done.err


def test_packed_commands_are_named_with_or_without_their_target():
    write("cmd.txt", TWO_TARGETS)

    built = run("tc-build --dict cmd.txt --allow 'a fire,VENT'", "A FIRE\nB VENT VALVE=OPEN\n")

    assert (built.lines, built.err) == (["01", "03"], "")


@pytest.mark.parametrize("name", ["A FIRE", "FIRE"])
def test_consent_does_not_spread_to_another_target(name):
    write("cmd.txt", TWO_TARGETS)

    refused = run(f"tc-build --dict cmd.txt --allow '{name}' B FIRE", code=1)

    assert "give --allow 'B FIRE'" in refused.err


def test_the_last_name_of_a_list_is_completed():
    words = f"COMP_WORDS=(tc-check {FLIGHT} --allow reboot,fs_delete_f); COMP_CWORD=4"

    offered = run(f'. {ROOT}/scripts/completion.bash; {words}; _groundpipe; echo "${{COMPREPLY[@]}}"')

    assert offered.lines == ["reboot,fs_delete_file"]
