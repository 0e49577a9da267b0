"""Element files in every form, and as they go wrong."""

import json

import pytest

from sky import CALGARY, DAY, omm, tle, with_sum
from support import SHARED, needs_shared, run, write

ELEMENTS = SHARED / "captures/elements"


def predict(content, options=DAY, code=0):
    write("elements", content)
    return run(f"sat-passes --elements elements --station {CALGARY} {options}", code=code)


def without_names(result):
    assert result.records
    return [{**each, "name": None} for each in result.records]


def as_csv(sets, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in [sets[0], *(each.values() for each in sets)])


def as_kvn(fields):
    return "CCSDS_OMM_VERS = 2.0\n" + "".join(f"{key} = {value}\n" for key, value in fields.items())


def as_xml(fields):
    return "<ndm><omm><body>" + "".join(f"<{k}>{v}</{k}>" for k, v in fields.items()) + "</body></omm></ndm>"


FORMS = {
    "tle": tle(name="TESTSAT"),
    "json": json.dumps([omm()], indent=1),
    "json lines": f"{json.dumps(omm())}\n{json.dumps([omm()])}\n",
    "csv": as_csv([omm()]),
    "sheet": "Our satellite;;\n\n" + as_csv([omm()], ";").lower().replace(".", ",", 99).replace(",000000", "") + ";;\n",
    "kvn": as_kvn(omm(EPOCH="2030-001T00:00:00", MEAN_MOTION="15.2 [rev/day]")),
    "xml": as_xml(omm()),
}


@pytest.mark.parametrize("encoding, ending", [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_passes_however_it_is_saved(form, encoding, ending):
    result = predict(("\n" + FORMS[form]).replace("\n", ending).encode(encoding), f"{DAY} --satellite testsat")
    assert result.err == "" and without_names(result) == without_names(predict(tle()))


@needs_shared
def test_every_providers_layout_gives_the_same_passes():
    window = "--from 2026-11-19T06:00Z --to 2026-11-21T06:00Z"
    results = [predict(path.read_bytes(), window) for path in ELEMENTS.glob("frontiersat.*")]
    assert len(results) == 12 and len(results[0].records) == 12
    assert all(each.err == "" and without_names(each) == without_names(results[0]) for each in results)
    assert sum(each.records[0]["name"] == "FRONTIERSAT" for each in results) == 11


@needs_shared
def test_alpha_5_and_nine_digits_are_selected_by_number():
    window = "--from 2026-07-15T00:00Z"
    results = [predict(path.read_bytes(), f"{window} --satellite 100000").records for path in ELEMENTS.glob("alpha5.*")]
    nine = predict((ELEMENTS / "nine-digit.celestrak.csv").read_bytes(), f"{window} --satellite 799500001").records
    assert results[0] == results[1] == results[2] and results[0][0]["satellite"] == 100000
    assert [each["aos"] for each in nine] == [each["aos"] for each in results[0]]


@needs_shared
@pytest.mark.parametrize(
    "number, day",
    [(511, "2026-02-11"), (89494, "2025-12-30"), (3174, "2020-01-04"), (71922, "2026-03-30"), (25544, "2020-01-01"),
     (270000, "2020-12-06")],
)
def test_odd_spellings_load(number, day):
    result = predict((ELEMENTS / "oddities.tle").read_bytes(), f"--from {day}T00:00Z --satellite {number}")
    assert result.err == "" and {each["satellite"] for each in result.records} == {number}


@pytest.mark.parametrize("number, value", [("A0000", 100000), ("J0001", 180001), ("P0000", 230000), ("Z9999", 339999)])
def test_alpha_5_skips_i_and_o(number, value):
    assert predict(tle(number), f"{DAY} --satellite {number}").records[0]["satellite"] == value


@pytest.mark.parametrize("line", ["TEST SAT", "TEST SAT                \r", "0 TEST SAT", "0 Test Sat"])
def test_each_style_of_name_selects(line):
    result = predict(tle("11111", anomaly=99, name="OTHER") + tle(name=line), f"{DAY} --satellite 'test sat'")
    assert {(each["satellite"], each["name"].upper()) for each in result.records} == {(99999, "TEST SAT")}


def test_a_name_that_is_shared_or_absent_is_refused():
    both = tle("11111", name="OBJECT A") + tle(name="OBJECT A")
    assert "give the number" in predict(both, f"{DAY} --satellite 'OBJECT A'", 2).err
    assert "did you mean ISS (ZARYA) (99999)" in predict(tle(name="ISS (ZARYA)"), f"{DAY} --satellite iss", 2).err


@pytest.mark.parametrize(
    "epoch, iso", [("19366.82000000", "2020-01-01T19:40:48"), ("56001.50000000", "2056-01-01T12:00:00")]
)
def test_the_epochs_day_and_century(epoch, iso):
    window = f"--from {iso}Z"
    assert without_names(predict(tle(epoch=epoch), window)) == without_names(predict(as_kvn(omm(EPOCH=iso)), window))


def test_the_year_57_is_1957():
    assert "days old" in predict(tle(epoch="57300.00000000"), "--from 2057-10-27T00:00Z", 1).err


@pytest.mark.parametrize(
    "content, cause",
    [
        (tle().replace("97.4000", "97.5000"), "elements:2: the checksum is"),
        (tle().replace("  97.4000", " 97.4000"), "elements:2: the fields are not in their columns"),
        (tle()[:110], "cut short"),
        (tle()[:70], "elements:1: line 1 of a set has no line 2"),
        (tle()[:70] + tle("11111")[70:], "line 2 is of satellite '11111'"),
        ("<!DOCTYPE html><html><head><title>403 Forbidden</title>", "a web page titled '403 Forbidden'"),
        ("No GP data found\n", "it begins 'No GP data found'"),
        ('{"error":"You must be logged in"}', "You must be logged in"),
        ("", "is empty"),
        ("[]", "holds no elements"),
        (FORMS["json"][:-30], "not valid JSON"),
        (FORMS["xml"][:-30], "not valid XML"),
        (as_csv([omm(EXTRA=0)])[:-5], "elements:2: the row has 10 cells and the header 11"),
        (as_csv([omm(EPOCH="2030-01-01 00:00")]), "not a time to the second"),
        (as_kvn(omm(BSTAR="")), "BSTAR is missing"),
        (as_kvn(omm(INCLINATION="1.7 [rad]")), "must be in [deg]"),
        (as_kvn(omm(TIME_SYSTEM="TAI")), "needs UTC"),
        (as_kvn(omm(ECCENTRICITY=1.5)), "eccentricity"),
        (tle(kind=4, name="XP"), "XP (99999): its elements are for SGP4-XP"),
        (as_kvn(omm(MEAN_ELEMENT_THEORY="SGP4-XP", BSTAR="")), "TESTSAT (99999): its elements are for 'SGP4-XP'"),
        (tle(motion=6.39, name="HIGH"), "HIGH (99999): its orbit takes 225 minutes"),
        (tle(motion=2, name="\0A"), "A (99999): its orbit takes 720 minutes"),
        (json.dumps(omm(DECAY_DATE="2029-12-30")), "TESTSAT (99999): it decayed on 2029-12-30"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(content, cause):
    result = predict(content, code=1)
    assert cause in result.err and result.out == ""


def test_a_table_that_a_spreadsheet_has_been_at_loses_no_row():
    sets = [omm(OBJECT_NAME="#N/A", NORAD_CAT_ID="99999.0"), omm(OBJECT_NAME="# out", NORAD_CAT_ID=1)]
    assert without_names(predict(as_csv(sets).replace("_", " "))) == without_names(predict(tle()))
    assert "not UTF-8" in predict(tle(name="É").encode("cp1252")).err


def test_a_missing_checksum_draws_a_warning():
    result = predict("".join(line[:68] + "\n" for line in tle().splitlines()))
    assert "elements:1: the line has no checksum" in result.err and result.out == predict(tle()).out


def test_in_a_file_of_many_the_unusable_are_skipped_by_name():
    others = tle("1", motion=1.0027, name="GEO") + tle("2", kind=4, name="XP")
    others += tle("3", "29350.00000000", 16.3, drag=" 20000-2", name="GONE") + tle("4", "29001.00000000", name="OLD")
    result = predict(others + tle())
    assert result.out == predict(tle()).out
    assert sorted(line.split()[3] for line in result.err.splitlines() if "skipping" in line) == [
        "GEO", "GONE", "OLD", "XP"
    ]
    assert predict(others, code=1).out == ""


def test_a_damaged_set_fails_the_run_only_if_it_was_asked_for():
    both = tle("11111").replace("97.4000", "97.5000") + tle()
    assert predict(both, code=1).out == predict(both, f"{DAY} --satellite 99999").out == predict(tle()).out
    assert "checksum" in predict(both, f"{DAY} --satellite 11111", 1).err


def test_each_pass_comes_from_the_nearest_set():
    early, late = tle(), tle(epoch="30005.00000000", anomaly=200)
    both = predict(late + early, "--from 2030-01-01T00:00Z --to 2030-01-06T00:00Z").records
    first = predict(early, "--from 2030-01-01T00:00Z --to 2030-01-03T00:00Z").records
    second = predict(late, "--from 2030-01-03T00:00Z --to 2030-01-06T00:00Z").records
    assert [each["aos"][:22] for each in both] == [each["aos"][:22] for each in first + second]


def test_lines_copied_from_a_page_load():
    copied = "".join(f"  {with_sum(line)}\n".replace(" ", "\xa0") for line in tle().splitlines())
    assert predict(copied).out == predict(tle()).out
