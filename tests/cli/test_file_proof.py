"""When a file may be called complete or verified."""

import random
import shutil
from pathlib import Path

import pytest

from downloads import answer, blob_v2, blob_v3, closing, feed, hashed, request, sha256, started
from support import FLIGHT, ROOT, chunks, hex_lines, run, write

A, B = random.Random(1).randbytes(1000), random.Random(2).randbytes(1000)
EDITED = A[:250] + b"NEW!" + A[254:]
LONGER = A + B
LONG_NAME = "a/folder/with/quite/a/long/name/a.bin"


def fetched(name, data, tssent=1):
    return [*started(tssent), *chunks(data), *closing(name, len(data)), *hashed(data, tssent + 1)]


def without(packets, index):
    return packets[:index] + packets[index + 1:]


def states(found):
    return [(each["name"], each["complete"], each["verified"]) for each in found]


def test_the_head_of_one_file_and_the_tail_of_another_are_not_complete():
    feed(chunks(A)[:2], 4)

    found = feed([*chunks(B)[2:], *closing("b", 1000)], 4)

    assert states(found) == [("b", False, False)]
    assert request() == ["comms_bulk_file_downlink_start(b,0,390)", "fs_read_file_sha256_hash_json(b,0,0)"]


def test_what_was_requested_replaces_bytes_that_only_seemed_to_fit():
    feed(chunks(A)[:2], 4)
    feed([*chunks(B)[2:], *closing("b", 1000)], 4)

    found = feed([*chunks(B)[:2], *closing("b", 390), *hashed(B)])

    assert states(found) == [("b", True, True)] and Path("out/b").read_bytes() == B


def test_a_silence_between_chunks_breaks_a_request():
    heard = [(0, each) for each in chunks(A)[:2]] + [(9, each) for each in chunks(B)[2:] + closing("b", 1000)]
    rows = "".join(f"2026-05-28 17:35:0{second}|{each.hex()}\n" for second, each in heard)

    found = run(f"tlm-decode {FLIGHT} | tlm-files --dir out", rows, 4).records

    assert states(found) == [("b", False, False)]


def test_a_request_does_not_run_on_from_one_recording_into_the_next():
    write("one", run(f"tlm-decode {FLIGHT}", hex_lines(chunks(A)[:2])).raw)
    write("two", run(f"tlm-decode {FLIGHT}", hex_lines([*chunks(B)[2:], *closing("b", 1000)])).raw)

    found = run("tlm-files --dir out one two", code=4).records

    assert states(found) == [("b", False, False)]


@pytest.mark.parametrize("opening", [[], started()])
def test_a_stray_chunk_does_not_finish_a_later_download(opening):
    found = feed([chunks(B)[2], *opening, *without(chunks(A), 2), *closing("a", 1000)], 4)

    assert not any(each["complete"] for each in found)


def test_a_file_does_not_take_the_name_from_a_closing_line_after_a_fade():
    feed([*chunks(A)[:3], *closing("b", 1000)], 4)

    found = feed([*chunks(A)[3:], *hashed(A)], 4)

    assert states(found) == [("b", False, False)]


def test_two_requests_for_one_name_need_a_hash():
    feed([*without(chunks(A), 4), *closing("a", 1000)], 4)

    found = feed([*chunks(B, 780, 975), *closing("a", 195)], 4)

    assert states(found) == [("a", False, False)]
    assert "fs_read_file_sha256_hash_json(a,0,0)" in request()


def test_a_changed_file_with_the_change_lost_is_not_the_old_one():
    feed(fetched("a", A))

    found = feed(without(fetched("a", EDITED), 2), 4)

    assert states(found) == [("a", False, False)]
    assert request()[0] == "comms_bulk_file_downlink_start(a,195,195)"


def test_a_later_hash_alone_ends_a_verification():
    feed(fetched("a", A))

    found = feed(hashed(EDITED), 4)

    assert states(found) == [("a", True, False)]
    assert request()[0] == "comms_bulk_file_downlink_start(a,0,1170)"


def test_files_of_one_size_are_hashed_again_before_any_is_fetched():
    feed([*fetched("a", A), *fetched("b", B)])

    feed(hashed(EDITED), 4)

    assert request() == ["fs_read_file_sha256_hash_json(a,0,0)", "fs_read_file_sha256_hash_json(b,0,0)"]


def test_a_file_that_shrank_below_its_gap_is_fetched_afresh():
    feed([*without(chunks(A), 4), *closing("a", 1000)], 4)

    feed([*hashed(B[:300], 1), *hashed(B[:300], 2)], 4)

    assert request()[0] == "comms_bulk_file_downlink_start(a,0,1170)"


def test_only_the_latest_version_is_verified():
    feed([*fetched("a", A), *fetched("a", EDITED)])

    found = feed([])

    assert states(found) == [("a", True, False), ("a", True, True)]


def test_an_earlier_pass_that_is_read_later_is_not_the_latest():
    feed(fetched("a", EDITED, 1_800_000_900_000))

    feed(fetched("a", A, 1_800_000_000_000))

    assert [each["sha256"] for each in feed([]) if each["verified"]] == [sha256(EDITED)]


@pytest.mark.parametrize("second, code", [(fetched("a", EDITED), 0), (without(fetched("a", EDITED), 2), 4)])
def test_the_same_records_again_change_nothing(second, code):
    feed(fetched("a", A))
    feed([*fetched("a", A), *second], code)
    before = {path: path.read_bytes() for path in Path("out").iterdir()}

    feed([*fetched("a", A), *second], code)
    feed(fetched("a", A), code)

    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_the_same_records_bring_back_a_deleted_file():
    feed(fetched("a", A))
    Path("out/a").unlink()

    found = feed(fetched("a", A))

    assert states(found) == [("a", True, True)]


@pytest.mark.parametrize("first", [fetched("a", A), [*chunks(A), *closing("a", 1000)]])
@pytest.mark.parametrize("opening", [started(), blob_v2("a", LONGER)])
def test_a_finished_file_stays_when_a_longer_copy_begins(first, opening):
    feed(first)

    feed([*opening, *chunks(LONGER)[:8]], 4)

    assert Path("out/a").read_bytes() == A


def test_the_new_end_of_a_file_is_enough_if_the_hash_agrees():
    feed(fetched("a", A))

    found = feed([*chunks(LONGER, 1000), *closing("a", 1000), *hashed(LONGER)])

    assert [Path(each["path"]).read_bytes() for each in found] == [LONGER] and Path("out/a").read_bytes() == A


def test_more_files_than_the_limit_of_unfinished_ones():
    files = [b"file %d" % number for number in range(1100)]

    found = feed([each for data in files for each in [*chunks(data), *closing(data.decode(), len(data))]])

    assert sum(each["complete"] for each in found) == 1100


def test_the_v3_blob_names_and_verifies_a_file():
    found = feed([*blob_v3("a", A), *chunks(A)])

    assert states(found) == [("a", True, True)]


def test_the_hash_of_a_range_is_not_taken_for_the_files():
    found = feed([*blob_v3("a", A, 195, 195), *chunks(A, 195, 390)], 4)

    assert (found[0]["size"], found[0]["missing"]) == (1000, [[0, 195], [390, 1000]])
    assert request()[-1] == "fs_read_file_sha256_hash_json(a,0,0)"


@pytest.mark.parametrize("blob, name", [(blob_v3, "a"), (blob_v3, LONG_NAME), (blob_v2, LONG_NAME)])
def test_the_first_part_of_a_response_is_evidence(blob, name):
    first, _ = blob(name, A)

    found = feed([first, *chunks(A)])

    assert states(found) == [(name, True, True)]


def test_the_last_part_of_a_response_is_evidence():
    _, last = answer(1, {"file": "a", "note": "x" * 180, "sha256": sha256(A)})

    found = feed([last, *chunks(A), *closing("a", 1000)])

    assert states(found) == [("a", True, True)]


def test_a_number_that_was_cut_short_is_not_read():
    first, _ = answer(1, {"action": "bulk_downlink_start_v3", "file": "a" * 126, "file_size": 1000})

    found = feed([first])

    assert found == []


@pytest.mark.parametrize("option, version", [("--blob", 2), ("--blob=v2", 2), ("--blob=v3", 3), ("--blob v3", 3),
                                             ("--blob-version v3", 3), ("--blob /dev/null", 2)])
def test_the_request_names_the_blob_that_was_chosen(option, version):
    feed([*blob_v3("a", A), *chunks(A)[1:]], 4)

    plan = request(option)

    assert plan == [f"exec_blob_from_fs(blobs/bulk_downlink_start_v{version}.blob,0,a;0;195)"]


@pytest.mark.parametrize("length, key, part", [(0, "file_sha256", A[:300]), (195, "chunk_sha256", A[:195])])
def test_the_simulator_answers_v3_as_v3(length, key, part):
    write("aboard/a", A[:300])
    write("plan", f"exec_blob_from_fs(blobs/bulk_downlink_start_v3.blob,0,a;0;{length})\n")
    run(f"tc-build {FLIGHT} --guard --hazardous-ok --plan plan >built")

    heard = run(f"sat-sim {FLIGHT} --poll 10ms --files aboard -- tc-send {FLIGHT} --await built | tlm-decode").records

    assert any(f'"{key}":"{sha256(part).upper()}"' in each.get("text", "") for each in heard)


def test_a_folder_of_version_2_opens():
    shutil.copytree(ROOT / "tests/data/v2/downloads", "out")

    found = feed([], 4)

    assert states(found) == [("whole.txt", True, True), ("partial.txt", False, False)]


def test_a_request_for_the_beginning_of_a_file_does_not_complete_it():
    content = bytes(range(250)) * 2
    write("aboard/a.bin", content)
    send = "sat-sim --poll 10ms --files aboard -- tc-send --await --timeout 1m"
    fetch = f"export GROUNDPIPE_MISSION=cts1-flight; tc-build --guard | {send} | tlm-decode | tlm-files --dir out"

    (found,) = run(fetch, "comms_bulk_file_downlink_start(a.bin,0,200)", 4).records

    assert not found["complete"]
    for _ in range(3):
        run(fetch, run("tlm-files --dir out --request").out, None)
    assert Path("out/a.bin").read_bytes() == content


@pytest.mark.parametrize("blob", [blob_v2, blob_v3])
def test_a_range_that_hashes_differently_shows_that_a_finished_file_has_changed(blob):
    feed(blob("a", A) + chunks(A))

    found = feed(blob("a", EDITED, 195, tssent=2) + chunks(EDITED, 390) + closing("a", 805), 4)

    assert not any(each["verified"] for each in found) and request()
    found = feed(started(3) + chunks(EDITED) + closing("a", 1000) + hashed(EDITED, 4))
    assert [each["sha256"] for each in found if each["verified"]] == [sha256(EDITED)]


def test_a_range_that_hashes_the_same_leaves_a_finished_file_verified():
    feed(blob_v3("a", A) + chunks(A))

    found = feed(blob_v3("a", A, 195, tssent=2) + chunks(A, 195) + closing("a", 805))

    assert [each["verified"] for each in found] == [True]


def test_damaged_packets_show_a_fade_between_two_files():
    hidden = chunks(A, 585) + closing("a", 1000) + chunks(B, 0, 585)
    damaged = [each[:-1] + bytes([each[-1] ^ 1]) for each in hidden]

    found = feed(chunks(A, 0, 585) + damaged + chunks(B, 585) + closing("b", 1000), 4)

    assert not any(each["complete"] for each in found)


def test_a_cut_response_keeps_the_beginning_of_a_file_from_passing_for_all_of_it():
    found = feed(blob_v3("a", A, 0, 500)[:1] + chunks(A, 0, 500) + closing("a", 500), 4)

    assert [(each["size"], each["missing"]) for each in found] == [(1000, [[500, 1000]])]
