"""Plans that are well formed, but cannot be what was meant."""

import pytest

from support import FLIGHT, commands, run, write

GUARD = "CTS1+config_set_int_var(TCMD_require_unique_tssent,1)!\n"
NUDGE = "CTS1+correct_system_time(1000)@tssent=1893456000000!\n"
PING = "COMMAND T PING BIG_ENDIAN\nAPPEND_ID_PARAMETER ID 8 UINT 1 1 1\n"
SAY = 'COMMAND T SAY BIG_ENDIAN\nAPPEND_PARAMETER N 8 UINT 0 9 0\nAPPEND_PARAMETER TEXT 24 STRING ""\n'
DISTANT = ["20300101031200", "1893456000000000", "2300-01-01T00:00Z"]


@pytest.mark.parametrize("when", DISTANT)
def test_a_tsexec_centuries_away_is_refused_in_flight(when):
    refused = run(f"tc-build {FLIGHT}", f"{when} hello_world\n", 1)

    assert "more than 100 years away" in refused.err


@pytest.mark.parametrize("tag", ["tsexec", "tssent"])
@pytest.mark.parametrize("when", DISTANT)
def test_a_time_centuries_away_draws_a_warning_from_both_tools(tag, when):
    built = run(f"tc-build --no-sign --{tag} {when} f")
    checked = run("tc-check --strict", built.out, 1)

    assert "more than 100 years away" in built.err
    assert "more than 100 years away" in checked.out


def test_the_year_2100_is_not_a_slip():
    done = run(f"tc-build {FLIGHT} --tsexec 2100-12-31T00:00Z hello_world | tc-check {FLIGHT} --strict")

    assert done.err == ""


def test_a_short_date_without_separators_draws_a_warning():
    built = run(f"tc-build {FLIGHT} --tsexec 203001010312 hello_world")

    assert "would run on arrival" in built.err


@pytest.mark.parametrize(
    "plan, cause",
    [
        (NUDGE + NUDGE + GUARD, "no guard"),
        (GUARD.replace("!", "@tsexec=4102444800000!") + NUDGE + NUDGE, "no guard"),
        (GUARD + NUDGE + GUARD.replace(",1", ",0") + NUDGE, "no guard"),
        (GUARD + NUDGE + "CTS1+reboot()!\n" + GUARD + NUDGE, "restart on line 3"),
        (GUARD + NUDGE + commands(750) + NUDGE, "last 750"),
    ],
    ids=["guard too late", "guard scheduled", "guard off", "restart", "forgotten"],
)
def test_a_copy_that_would_run_again_draws_a_warning(plan, cause):
    built = run(f"tc-build {FLIGHT} --tssent none --hazardous-ok", plan)
    checked = run(f"tc-check {FLIGHT} --strict", plan, 1)

    assert cause in built.err
    assert cause in checked.out


def test_a_copy_that_the_guard_drops_passes():
    plan = GUARD + GUARD + NUDGE + commands(749) + NUDGE

    done = run(f"tc-build {FLIGHT} --tssent none | tc-check {FLIGHT} --strict", plan)

    assert done.err == ""


@pytest.mark.parametrize("tool", ["tc-build", "tc-check"])
def test_the_clock_directive_of_simple_sat_ops_points_to_ours(tool):
    refused = run(f"{tool} {FLIGHT}", "SSO+sync_sat_time_to_ground()!\n", 1)

    assert "groundpipe-sync-clock" in refused.err


@pytest.mark.parametrize(
    "line, packet",
    [
        ('cmd("T PING")', "01"),
        ("cmd( 'T PING' ); # why", "01"),
        ('cmd_no_hazardous_check("T PING")', "01"),
        ("cmd(\"T SAY with N 2, TEXT 'a)b'\")", "02612962"),
        (r'cmd("T SAY with TEXT \"a b\"")', "00612062"),
    ],
)
def test_a_script_line_builds_its_command(line, packet):
    write("cmd.txt", PING + SAY)

    built = run("tc-build --dict cmd.txt", line)

    assert built.lines == [packet]


@pytest.mark.parametrize(
    "line, cause",
    [
        ('cmd("T", "PING")', "one plain string"),
        ('cmd("T PING") if ready', "one plain string"),
        ('cmd(f"T SAY with N {n}")', "one plain string"),
        ("cmd(\"T SAY with TEXT '#{x}'\")", "running script"),
        ("cmd(\"T SAY with TEXT '\\n'\")", "backslash"),
        ('cmd_raw("T PING")', "conversions"),
        ('cmd_no_checks("T SAY with N 10")', "range"),
        ("cmd(text)", "COSMOS script"),
        ("wait(5)", "COSMOS script"),
    ],
)
def test_what_only_a_script_could_do_is_refused(line, cause):
    write("cmd.txt", PING + SAY)

    refused = run("tc-build --dict cmd.txt", line, 1)

    assert cause in refused.err


def test_a_script_line_without_definitions_is_refused():
    refused = run("tc-build --no-sign", 'cmd("T PING")', 1)

    assert "--dict" in refused.err


@pytest.mark.parametrize("command", [
    "tc-build --no-sign --tsexec 46375 f",
    "tc-build --no-sign --aos 46375.25 f",
    "tc-build --no-sign 'CTS1+f()@tsexec=46375!'",
    "tc-send --dry-run --at 46375",
    "tc-check --at 46375,5",
])
def test_a_day_number_is_refused_wherever_a_moment_is_meant(command):
    refused = run(command, code=None)

    assert refused.code in (1, 2) and "day number" in refused.err and refused.out == ""


def test_a_tssent_of_five_digits_is_no_day_number():
    assert run("tc-build --no-sign --tssent 46375 f").lines == ["CTS1+f()@tssent=46375!"]
