"""Hazards, refusals and warnings that depend on a command's arguments."""

import pytest

from support import FLIGHT, needs_shared, plain_build, run, vectors, write

HEATER = """COMMAND EPS HEATER BIG_ENDIAN
  APPEND_PARAMETER MODE 8 UINT 0 1 0
    STATE OFF 0
    STATE ON 1
  APPEND_PARAMETER DUTY 8 UINT 0 300 0
    OVERFLOW TRUNCATE
  APPEND_PARAMETER LIMIT 32 FLOAT MIN MAX 0
  APPEND_PARAMETER LABEL 64 STRING ""
"""
BUILD = "tc-build --dict eps.txt EPS HEATER"


def define(*lines):
    write("eps.txt", HEATER + "".join(f"  META {line}\n" for line in lines))


def verdict_of_build(command):
    build = ["tc-build", *FLIGHT.split(), command]
    if run(build, code=None).code == 0:
        return "builds"
    return "hazardous" if run([*build, "--hazardous-ok"], code=None).code == 0 else "refused"


def verdict_of_check(finding):
    if not finding["ok"]:
        return "refused"
    return "hazardous" if any("is hazardous" in problem for problem in finding["problems"]) else "builds"


@needs_shared
@plain_build
@pytest.mark.parametrize("part", range(4))
def test_the_verdicts_of_tc_build(part):
    cases = vectors("cts1_verdicts")[part::4]

    assert [case for case in cases if verdict_of_build(case["command"]) != case["verdict"]] == []


@needs_shared
def test_the_verdicts_of_tc_check():
    cases = vectors("cts1_verdicts")

    findings = run(f"tc-check {FLIGHT}", "".join(f"CTS1+{case['command']}!\n" for case in cases), 1).records

    assert [verdict_of_check(finding) for finding in findings] == [case["verdict"] for case in cases]


@pytest.mark.parametrize(
    "command, verdict",
    [
        ("config_set_int_var( tcmd_MAX_consecutive_burst_execution_size,000)", "hazardous"),
        ("config_set_int_var(COMMS_beacon_interval_ms,02499)", "hazardous"),
        ("config_set_int_var(COMMS_beacon_interval_ms,0600000)", "builds"),
        ("exec_blob_from_fs(blobs/extended_beacon_v5.blob,0,2500;1_00)", "hazardous"),
        ("exec_blob_from_fs(blobs/extended_beacon_v5.blob,0,2500;100;STOP)", "hazardous"),
        ("exec_blob_from_fs(blobs/gnss_bestxyzb_ring_v2.blob,0,0;49;NONSTOP)", "hazardous"),
        ("exec_blob_from_fs(blobs/Hello_World_v1.blob,0,x)", "hazardous"),
        ("stm32_internal_flash_write(080FFFF8,000000000000000000)", "refused"),
        ("comms_bulk_uplink_write_bytes_hex(_)", "refused"),
        ("eps_set_channel_enabled( STACK_5V ,00)", "refused"),
    ],
)
def test_flight_rules_see_through_spelling(command, verdict):
    assert verdict_of_build(command) == verdict


def test_every_flight_rule_is_sound_and_described():
    names = [line.split()[0] for line in run(f"tc-build {FLIGHT} --list").lines]

    described = run(f"xargs -n 1 tc-build {FLIGHT} --describe", "\n".join(names)).out

    assert "HAZARDOUS if size > 7000: That overflows the stack" in described


def test_a_range_gives_its_reason_and_can_be_overridden():
    assert "There are four flash chips" in run(f"tc-build {FLIGHT} flash_reset 4", code=1).err
    run(f"tc-build {FLIGHT} --no-range-check flash_reset 4")


def test_only_a_write_that_leaves_a_gap_is_hazardous():
    write("large", bytes(2_097_152 + 500))

    built = run(f"tc-build {FLIGHT} --upload large --to large").lines

    assert run(f"tc-check {FLIGHT} --strict", "\n".join(built[-12:])).err == ""
    run(f"tc-check {FLIGHT} --strict", built[-2], 1)


@pytest.mark.parametrize(
    "rule, plain, with_consent, without_ranges",
    [("HAZARDOUS_IF", 1, 0, 1), ("REFUSED_IF", 1, 1, 1), ("OUT_OF_RANGE_IF", 1, 1, 0), ("WARN_IF", 0, 0, 0)],
)
def test_each_kind_of_rule_works_for_any_mission(rule, plain, with_consent, without_ranges):
    define(f"""{rule} "MODE == 'on' and DUTY > 80" "Too hot" """)

    assert run(f"{BUILD} MODE=OFF DUTY=90").err == ""
    assert "Too hot" in run(f"{BUILD} MODE=ON DUTY=90", code=plain).err
    run(f"{BUILD} MODE=1 DUTY=90 --hazardous-ok", code=with_consent)
    run(f"{BUILD} MODE=ON DUTY=90 --no-range-check", code=without_ranges)


@pytest.mark.parametrize(
    "condition, meets, misses",
    [
        ("DUTY == 0", "DUTY=256", "DUTY=1"),
        ("MODE == 0", "", "MODE=ON"),
        ("LIMIT > 0.1", "LIMIT=NaN --no-range-check", "LIMIT=0.1"),
        ("1 + 2 * DUTY == 7 or not MODE in [0]", "DUTY=3", "DUTY=2"),
        ("-DUTY <= -5 and DUTY % 2 != 0", "DUTY=5", "DUTY=6"),
        ("lower(LABEL) like 'a*' and size(LABEL) == 2", "LABEL=AB", "LABEL=BA"),
        ("number(field(LABEL, ';', 2)) >= 0x10", "'LABEL=a;16'", "'LABEL=16;a'"),
    ],
)
def test_conditions(condition, meets, misses):
    define(f'REFUSED_IF "{condition}" "No"')

    assert "refused: No" in run(f"{BUILD} {meets}", code=1).err
    run(f"{BUILD} {misses}")


@pytest.mark.parametrize(
    "line, cause",
    [
        ('HAZARDOUS_IF "DUTTY > 1" "x"', "did you mean 'DUTY'"),
        ('HAZARDOUS_IF "MODE == \'ONN\'" "x"', "did you mean 'ON'"),
        ('HAZARDOUS_IF "LABEL > 1" "x"', "cannot compare text"),
        ('HAZARDOUS_IF "DUTY == \'1\'" "x"', "compares a number with text"),
        ('HAZARDOUS_IF "DUTY" "x"', "not a condition"),
        ('HAZARDOUS_IF "DUTY = 1" "x"', "an operator is expected"),
        ('HAZARDOUS_IF "1 < DUTY < 5" "x"', "an operator is expected"),
        ('HAZARDOUS_IF "length(LABEL) > 1" "x"', "no function"),
        (f'HAZARDOUS_IF "{"(" * 40}" "x"', "limit"),
        ("HAZARDOUS_IF DUTY > 1", "too many values"),
        ('HAZARDOUS_IF "DUTY > 1"', "too few values"),
        ('HAZARD_IF "DUTY > 1" "x"', "did you mean 'HAZARDOUS_IF'"),
        ('REFUSE_IF "DUTY > 1" "x"', "did you mean 'REFUSED_IF'"),
    ],
)
def test_a_faulty_rule_stops_its_command_and_names_its_line(line, cause):
    define(line)

    told = run(BUILD, code=2).err

    assert "eps.txt:9" in told and cause in told


def test_a_users_file_can_add_a_rule_to_a_flight_command():
    write("ours.txt", 'SELECT_COMMAND CTS1 fs_write_file_str\n  META REFUSED_IF "file_path like \'boot/*\'" "Ours"\n')

    assert "Ours" in run(f"tc-build {FLIGHT} --dict ours.txt fs_write_file_str boot/a x", code=1).err
    assert "Ours" in run(f"tc-check {FLIGHT} --dict ours.txt", "CTS1+fs_write_file_str(boot/a,x)!", 1).err
