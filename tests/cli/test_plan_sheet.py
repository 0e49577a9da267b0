"""The FrontierSat operators' planning sheet."""

import re

import pytest

from support import FLIGHT, run

BUILD = f"tc-build {FLIGHT}"
START = "Start UTC,2030-01-01T23:50:00\n"
HEADER = (
    "Mode,tssent (UTC),tsexec Start (UTC),tsexec End (UTC),Interval,Telecommand,resp_fname,Repeat,Random,TCMD Notes\n"
)
GUARD = 'Single,past,0,0,,"CTS1+config_set_int_var(TCMD_require_unique_tssent,1)!",,1,,\n'
MIDNIGHT = 1893542400000


def single(time="0:00", repeat=1, random="", name="a"):
    return f"Single,{time},{time},,,CTS1+echo_back_args({name})!,,{repeat},{random},\n"


def interval(start="0:00", end="0:01", step="30 sec", name="step"):
    return f"Interval,,{start},{end},{step},CTS1+echo_back_args({name}),,,,\n"


def sheet(*rows):
    return START + HEADER + "".join(rows)


def offsets(tag, built):
    return [int(time) - MIDNIGHT for time in re.findall(rf"@{tag}=(\d\d+)", built.out)]


def names(built):
    return re.findall(r"echo_back_args\((\w+)\)", built.out)


def test_past_gives_copies_with_no_tssent():
    built = run(BUILD, sheet("SINGLE,past,0,,,CTS1+hello_world()!,,2,0,\n"))

    assert (built.lines, built.err) == (["CTS1+hello_world()@tsexec=0!"] * 2, "")


def test_a_time_before_the_start_is_on_the_next_day():
    built = run(BUILD, sheet(single("23:49:59"), single("23:50")))

    assert offsets("tsexec", built) == [-600_000, 85_799_000]


def test_the_date_label_gives_the_date():
    row = "Single,7:00,7:00,,,CTS1+echo_back_args({DATE}),{DATE}.txt,1,,\n"

    built = run(BUILD, "Date,2030-01-02 00:00:00\n" + sheet(row))

    time = MIDNIGHT + 7 * 3_600_000
    assert built.lines == [f"CTS1+echo_back_args(2030-01-02)@tssent={time}@tsexec={time}@resp_fname=2030-01-02.txt!"]


@pytest.mark.parametrize(
    "step, times",
    [("30 sec", [0, 30_000, 60_000]), ("0.75 Minutes", [0, 45_000]), ("22.5 seconds", [0, 22_500, 45_000])],
)
def test_an_interval_runs_through_its_end(step, times):
    built = run(BUILD, sheet(interval(step=step)))

    assert offsets("tsexec", built) == times
    assert offsets("tssent", built) == times


def test_steps_get_tssents_that_nothing_else_has():
    built = run(BUILD, sheet(interval(name="x"), interval(start="0:01", name="y"), single("0:01")))

    assert names(built) == ["x", "x", "a", "x", "y"]
    assert offsets("tssent", built) == [0, 30_000, 60_000, 60_001, 60_002]
    assert offsets("tsexec", built) == [0, 30_000, 60_000, 60_000, 60_000]


def test_random_copies_leave_the_order_of_first_arrival():
    rows = [single(f"0:{n:02}", repeat=n % 3, random=4, name=n) for n in range(20)]

    built = names(run(BUILD, sheet(GUARD, *rows)))

    assert list(dict.fromkeys(built)) == [str(n) for n in range(20)]
    assert [built.count(str(n)) for n in range(20)] == [n % 3 + 4 for n in range(20)]
    assert built != sorted(built, key=int)


def test_every_build_places_the_random_copies_alike():
    plan = sheet(GUARD, single(random=5), interval(step="5 sec"))

    first, second = run(BUILD, plan), run(BUILD, plan)

    assert first.out == second.out


def test_a_long_guarded_sheet_passes_a_strict_check():
    rows = [f"Single,{n // 60}:{n % 60:02},0,,,CTS1+echo_back_args({n}),,1,1,\n" for n in range(1400)]

    done = run(f"{BUILD} | tc-check {FLIGHT} --strict", sheet(GUARD, *rows))

    assert done.err == ""


def test_copies_with_no_guard_draw_one_warning():
    built = run(BUILD, sheet(single(repeat=3)))

    assert built.err.count("no guard") == 1


def test_copies_with_no_tssent_draw_a_warning():
    built = run(BUILD, sheet(GUARD, 'Single,past,0,,,CTS1+correct_system_time(1000)!,,2,,\n'))

    assert "every copy that arrives will run" in built.err


@pytest.mark.parametrize(
    "plan",
    [
        "".join(f",,{line}\r\n" for line in sheet(single()).splitlines()),
        sheet(single()).replace(",", ";"),
        sheet(single()).replace("tssent (UTC),tsexec Start (UTC)", '"tssent\n(UTC)","tsexec\nStart (UTC)"'),
        'Notes,"after CTS1+reboot()!\nhello_world() first"\n,,\n' + sheet(",,,\n", single()),
    ],
    ids=["indented", "semicolons", "wrapped headings", "notes"],
)
def test_the_layout_does_not_change_the_commands(plan):
    built = run(BUILD, plan.encode("utf-8-sig"))

    assert (built.lines, built.err) == ([f"CTS1+echo_back_args(a)@tssent={MIDNIGHT}@tsexec={MIDNIGHT}!"], "")


@pytest.mark.parametrize(
    "row, cause",
    [
        (single(repeat=""), "gives no command"),
        ("Single,0:00,0:00,,30 sec,CTS1+hello_world(),,1,,\n", "Interval '30 sec' is ignored"),
        ("Interval,,0:00,0:01,1 min,CTS1+hello_world(),,3,,\n", "Repeat '3' is ignored"),
    ],
)
def test_what_a_row_leaves_out_draws_a_warning(row, cause):
    built = run(BUILD, sheet(row))

    assert "stdin:3" in built.err
    assert cause in built.err


@pytest.mark.parametrize(
    "plan, cause",
    [
        (HEADER + single(), "no date"),
        ("Start UTC,1/2/2030 10:00\n" + HEADER + single(), "year must come first"),
        (START + sheet(single()), "given twice"),
        (START + single() + HEADER, "above the CSV header"),
        (sheet(single().replace("Single", "Once")), "neither Single nor Interval"),
        (sheet(single("")), "tssent is blank"),
        (sheet(single("0.3125")), "not H:MM"),
        (sheet(single("7:14-07:30")), "not H:MM"),
        (sheet(single(repeat="1.5")), "not a number of copies"),
        (sheet(single(repeat="-1")), "not a number of copies"),
        (sheet(single(name="a"), single(name="b")), "also on line 3"),
        (sheet("Single,0:00,0:00,,,,,1,,\n"), "no command"),
        (sheet(interval(step="1 hour")), "not like 30 sec"),
        (sheet(interval(step="1 min 30 sec")), "not like 30 sec"),
        (sheet(interval(step="0 sec")), "less than a millisecond"),
        (sheet(interval(start="past")), "needs times of day"),
        (sheet(interval(start="23:49", end="23:55")), "before its start"),
        (sheet(interval(end="1:00", step="0.001 sec")), "limit of 1000000 commands"),
    ],
)
def test_a_doubtful_sheet_is_refused(plan, cause):
    refused = run(BUILD, plan, 1)

    assert refused.out == ""
    assert cause in refused.err


def test_a_date_that_is_not_that_of_the_start_draws_a_warning():
    assert "not that of Start UTC" in run(BUILD, "Date,2029-12-25\n" + sheet(single())).err
