"""sat-passes, against the reference vectors and the faults of other predictors."""

import csv
import math

import pytest

from sky import CALGARY, DAY, seconds, tle
from support import SHARED, needs_shared, run, vectors, write

CASES = vectors("passes") if SHARED.is_dir() else [{"name": "absent"}]
SAT = f"--elements sat.tle --station {CALGARY}"


@pytest.fixture(autouse=True)
def elements(isolated):
    write("sat.tle", tle(name="TESTSAT"))


def options_of(case, shifted=True):
    """To turn the station by UT1 - UTC takes the only difference between the models away."""
    write("case.tle", "\n".join([case["satellite"], *case["tle"]]))
    place = case["station"]
    longitude = place["lon"] + 0.00417807 * case["ut1_minus_utc_s"] * shifted
    return f"--elements case.tle --station {place['lat']},{longitude},{place['alt_m']}"


def is_deep_space(case):
    return float(case["tle"][1][52:63]) < 6.4


def apart(a, b):
    return abs((a - b + 180) % 360 - 180)


@needs_shared
@pytest.mark.parametrize("shifted", [True, False])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_reference_passes(case, shifted):
    window = f"--from {case['from']} --to {case['to']} --min-elevation {case['min_elevation']}"
    is_refused = is_deep_space(case) or "propagation_fails" in case

    result = run(f"sat-passes {options_of(case, shifted)} {window}", code=int(is_refused))

    assert case["satellite"] in result.err if is_refused else result.err == ""
    assert len(result.records) == (0 if is_deep_space(case) else len(case["passes"]))
    for ours, theirs in zip(result.records, case["passes"]):
        loose = (1, 1, 0.1, 1.5) if theirs.get("grazing") else (0.25, 1, 0.1, 0.1)
        tight = (0.05, 0.5, 0.002, 0.3 if theirs.get("grazing") else 0.02)
        edge, peak, elevation, azimuth = tight if shifted else loose
        assert all(abs(seconds(ours[key]) - seconds(theirs[key])) <= edge for key in ("aos", "los"))
        assert abs(seconds(ours["tca"]) - seconds(theirs["tca"])) <= peak
        assert abs(ours["max_elevation"] - theirs["max_elevation"]) <= elevation
        assert all(apart(ours[key], theirs[key]) <= azimuth for key in ("aos_azimuth", "los_azimuth"))


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_reference_pointing(case):
    for theirs in case["samples"]:
        result = run(f"sat-track {options_of(case)} --at {theirs['time']}", code=int(is_deep_space(case)))
        for ours in result.records:
            sideways = apart(ours["azimuth"], theirs["azimuth"]) * math.cos(math.radians(theirs["elevation"]))
            assert math.hypot(sideways, ours["elevation"] - theirs["elevation"]) <= 0.002
            assert abs(ours["range_km"] - theirs["range_km"]) <= 0.005
            assert abs(ours["range_rate_km_s"] - theirs["range_rate_km_s"]) <= 0.0001


@needs_shared
def test_the_reference_states_are_given_until_a_decay():
    rows = [row for row in vectors("sgp4") if not row["deep_space"] and not row.get("bad_checksum")]
    for row in rows:
        year, day = int(row["tle"][0][18:20]), float(row["tle"][0][20:32])
        new_year = seconds(f"{year + (2000 if year < 57 else 1900)}-01-01T00:00Z")
        at = round((new_year + (day - 1) * 86400 + row["minutes"] * 60) * 1000)
        has_decayed = "error" in row or row.get("after_decay", False)

        result = run(f"sat-track --elements - --station 90,0,0 --max-age none --at {at}", "\n".join(row["tle"]), None)

        assert (result.code, "decay" in result.err or not has_decayed) == (int(has_decayed), True), row
        for fix in result.records:
            assert abs(fix["range_km"] - math.dist(row["position_km"], (0, 0, 6356.752314))) < 0.005, row
    assert len(rows) > 150


@needs_shared
def test_a_month_of_one_satellite_and_a_day_of_a_thousand():
    folder, august_17 = SHARED / "captures/elements", "--from 2026-08-17T00:00Z --max-age none"
    write("one.tle", "\n".join(next(case for case in CASES if case["name"] == "frontiersat-calgary-mask10")["tle"]))

    month = run(f"sat-passes --elements one.tle --station {CALGARY} --from 2026-08-11T00:00Z --to 2026-09-10T00:00Z")
    day = run(f"sat-passes --elements {folder}/bench-1000.tle --station {CALGARY} {august_17}")

    rises = [each["aos"] for each in day.records]
    assert len(month.records) == 193 and "days old" in month.err
    assert sum(each.startswith("2026-08-17") for each in rises) == 6861 and rises == sorted(rises)


def first_pass():
    return max(run(f"sat-passes {SAT} {DAY}").records, key=lambda each: each["max_elevation"])


@pytest.mark.parametrize("start, end", [(-100, -90), (0, 10), (100, 110), (100, 1000), (-1000, -100)])
def test_a_pass_that_overlaps_the_window_is_given_whole(start, end):
    whole = first_pass()
    since, until = (int((seconds(whole["tca"]) + offset) * 1000) for offset in (start, end))

    [found] = run(f"sat-passes {SAT} --from {since} --to {until}").records

    assert all(abs(seconds(found[key]) - seconds(whole[key])) < 0.002 for key in ("aos", "tca", "los"))


def test_a_high_mask_leaves_a_pass_of_seconds_or_none():
    peak = first_pass()["max_elevation"]

    [short] = run(f"sat-passes {SAT} {DAY} --min-elevation {peak - 0.02}").records

    assert short["aos"] < short["tca"] < short["los"] and seconds(short["los"]) - seconds(short["aos"]) < 15
    assert run(f"sat-passes {SAT} {DAY} --min-elevation {peak + 0.02}").records == []


def test_count_looks_beyond_a_day_and_says_when_it_falls_short():
    week = run(f"sat-passes {SAT} --from 2030-01-01T00:00Z --to 2030-01-08T00:00Z").lines
    assert run(f"sat-passes {SAT} --from 2030-01-01T00:00Z --count 20").lines == week[:20]
    assert len(run(f"sat-passes {SAT} {DAY} --count 20").lines) < 10
    never = run(f"sat-passes {SAT} --from 2030-01-01T00:00Z --count 1 --min-elevation 90")
    assert never.out == "" and "0 of the 1 come within 30 days" in never.err


@pytest.mark.parametrize(
    "window, code, words",
    [
        ("--from 2030-01-07T12:00Z", 0, ""),
        ("--from 2030-01-08T12:00Z", 0, "7.5 days old"),
        ("--from 2029-12-20T00:00Z", 0, "12.0 days too new"),
        ("--from 2030-01-01T00:00Z --to 2030-01-21T00:00Z", 0, "19.0 days old"),
        ("--from 2030-01-31T01:00Z", 1, "past --max-age"),
        ("--from 2030-01-01T00:00Z --to 2030-03-01T00:00Z", 1, "past --max-age"),
        ("--from 2030-01-04T00:00Z --max-age 2d", 1, "past --max-age"),
        ("--from 2030-03-01T00:00Z --max-age none", 0, "59.0 days old"),
    ],
)
def test_old_elements_draw_a_warning_and_then_are_refused(window, code, words):
    result = run(f"sat-passes {SAT} {window}", code=code)
    assert (words in result.err if words else result.err == "") and bool(result.records) == (code == 0)


@pytest.mark.parametrize("day", ["01-20", "03-01", "12-01"])
def test_long_after_a_decay_nothing_is_predicted(day):
    write("sat.tle", tle(motion=16.2, drag=" 50000-2", name="LOW"))
    for tool in ("sat-passes --from", "sat-track --at"):
        result = run(f"{tool} 2030-{day}T00:00Z {SAT} --max-age none", code=1)
        assert "LOW (99999): it has decayed" in result.err and result.out == ""


@pytest.mark.parametrize(
    "option, cause",
    [
        ("--station 209,0,0", "latitude '209'"),
        ("--station 50,400,0", "longitude"),
        ("--station 50,10,1279000", "height in metres"),
        ("--station 50.8N,114.3W,0", "latitude"),
        ("--station 50,8,-114,3,1279", "LAT,LON,HEIGHT_M"),
        ("--station nan,0,0", "latitude"),
        ("--min-elevation -90", "from -10 to 90"),
        ("--to 2029-01-01T00:00Z", "before --from"),
        ("--to 2040-01-01T00:00Z", "366 days"),
    ],
)
def test_a_slip_in_the_options_is_refused(option, cause):
    assert cause in run(f"sat-passes {SAT} {DAY} {option}", code=2).err


def test_longitude_is_east_positive_and_wraps():
    def at(station):
        return run(f"sat-passes --elements sat.tle {DAY} --station {station}").out

    assert at("-16.8,180,5") == at("-16.8,-180,5") != ""
    assert at("50,-114,0") == at("50,246,0") != at("50,114,0")


def test_the_configuration_and_the_mission_give_the_defaults(mission):
    write(".config/groundpipe/all.tle", tle("11111", anomaly=99) + tle(name="TESTSAT"))
    write(".config/groundpipe/config.toml", f'elements = "all.tle"\nstation = [{CALGARY}]\nmin_elevation = 7.5\n')
    assert run(f"sat-passes {DAY}").out == run(f"sat-passes {SAT} {DAY} --min-elevation 7.5").out != ""


def test_the_table_and_csv_hold_the_same_passes_and_keep_a_name_as_text():
    write("sat.tle", tle(name='=1+1,"\x1b[2J') + tle("11111", anomaly=99))
    passes = run(f"sat-passes {SAT} {DAY}").records

    rows = list(csv.DictReader(run(f"sat-passes {SAT} {DAY} --format csv").lines))
    table = run(f"sat-passes {SAT} {DAY} --format text").out

    assert [list(row.values())[2:] for row in rows] == [list(map(str, each.values()))[2:] for each in passes]
    assert {row["name"][:3] for row in rows} == {"'=1", ""}
    assert "50.8688 N, 114.2910 W, 1279 m" in table and "\x1b" not in table
    assert table.count("Tue 2030-01-01") == sum(each["aos"].startswith("2030-01-01") for each in passes)
