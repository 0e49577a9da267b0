import hashlib
import json
import random
from pathlib import Path

import pytest

from support import FLIGHT, chunks, finish, hex_lines, log, packet, response, run, start, wait_for, write

A, B = random.Random(1).randbytes(3000), random.Random(2).randbytes(2500)


def closing(name, length):
    return log(f"Bulk downlink complete. {length} bytes (9 packets) downlinked. File: {name}".encode())


def hashed(data):
    return response(1, b'{"sha256":"%s","offset":0,"length":%d,"file_size": %d}' % (hashlib.sha256(data).hexdigest().encode(), len(data), len(data)))


def blob(name, data, offset=0, length=None):
    part = data[offset:][:length]
    answer = {"action": "x", "file": name, "file_size": len(data), "sha256": hashlib.sha256(part).hexdigest(), "offset": offset, "length": len(part)}
    return response(2, json.dumps(answer, separators=(",", ":")).encode())


def feed(packets, code=0, options=""):
    return run(f"tlm-decode {FLIGHT} | tlm-files --dir out {options}", hex_lines(packets), code).records


def content(found):
    return Path(found["path"]).read_bytes()


def test_shuffled_and_repeated_chunks_over_two_passes():
    shuffled = random.Random(3).sample(chunks(A), 16)
    (partial,) = feed(shuffled[:9] * 2, 4)
    assert partial["path"].endswith(".part") and partial["size"] is None and partial["sha256"] is None
    (whole,) = feed([*shuffled[9:], closing("logs/a.bin", 3000), hashed(A)])
    assert (whole["path"], whole["verified"], content(whole)) == ("out/logs/a.bin", True, A)
    assert not list(Path("out").glob("*.part"))
    assert feed([*chunks(A), closing("logs/a.bin", 3000)]) == [whole]


@pytest.mark.parametrize("packets", [chunks(A), [*chunks(A, 0, 390), closing("a", 390)], [*chunks(A, 195), closing("a", 2805)], [blob("a", A, 0, 500), *chunks(A, 0, 500), closing("a", 500)]])
def test_part_of_a_file_is_not_called_complete(packets):
    assert [each["complete"] for each in feed(packets, 4)] == [False]


@pytest.mark.parametrize("evidence", [lambda a, b: [hashed(A), *a, hashed(B), *b], lambda a, b: [*a, *b, hashed(A), hashed(B)], lambda a, b: [*a, closing("a", 3000), *b, closing("b", 2500)]])
def test_two_downloads_are_kept_apart(evidence):
    assert [content(each) for each in feed(evidence(chunks(A), chunks(B)))] == [A, B]


def test_another_file_does_not_fill_the_gaps():
    first, second = feed([*chunks(A)[2:], *chunks(B), closing("b", 2500)], 4)
    assert first["missing"] == [[0, 390]] and content(second) == B
    assert {each["name"]: each["complete"] for each in feed([blob("c", B[::-1], 0, 390), *chunks(B[::-1], 0, 390)], 4)}["c"] is False


def test_a_beacon_says_which_file_is_being_sent():
    feed([blob("a", A), *chunks(A)[2:], blob("b", B), *chunks(B)[2:]], 4)
    beacon = packet(0x21, bytes(115) + hashlib.sha256(b"a").digest()[:3] + bytes(79))
    assert [each["verified"] for each in feed([chunks(A)[0], beacon, chunks(A)[1]], 4)] == [True, False]


def test_an_export_that_runs_newest_first():
    packets = [blob("a", A), *chunks(A), closing("a", 3000), blob("b", B), *chunks(B), closing("b", 2500)]
    rows = [f"2026-05-28 17:35:{second:02}|{each.hex()}\n" for second, each in enumerate(packets)]
    found = run("tlm-decode | tlm-files --dir out", "".join(reversed(rows))).records
    assert {each["name"]: content(each) for each in found} == {"a": A, "b": B}


def test_a_wrong_hash_keeps_the_file_partial_until_it_is_fetched_again():
    (bad,) = feed([blob("a", A), *chunks(A[:-1] + b"x")], 4)
    assert (bad["complete"], bad["verified"]) == (False, False) and not Path("out/a").exists()
    assert run("tlm-files --dir out --request").lines[0] == "comms_bulk_file_downlink_start(a,0,3000)"
    assert [content(each) for each in feed([*chunks(A), closing("a", 3000), hashed(A)])] == [A]


@pytest.mark.parametrize("name", ["../../escape", "/etc/escape", "link/escape", "mine", "download-1.part", ".tlm-files.jsonl", "\x1b[2J"])
def test_a_name_from_the_satellite_stays_in_the_folder(name):
    write("out/mine", "keep")
    Path("out/link").symlink_to("..")
    (found,) = feed([*chunks(A), closing(name, 3000)])
    assert Path(found["path"]).resolve().is_relative_to(Path("out").resolve()) and content(found) == A
    assert Path("out/mine").read_text() == "keep" and found["path"].isprintable() and not found["path"].endswith(".part")


def test_a_wild_offset_is_reported_and_takes_no_room():
    (found,) = feed([*chunks(A), packet(0x10, b"\0\xff\xff\xff" + bytes(195)), closing("a", 3000)], 1)
    assert content(found) == A and sum(path.stat().st_size for path in Path("out").iterdir()) < 10_000


def test_the_request_merges_near_gaps():
    feed([blob("a", A), *(each for index, each in enumerate(chunks(A)) if index not in (1, 3, 15))], 4)
    assert run("tlm-files --dir out --request").lines == ["comms_bulk_file_downlink_start(a,195,585)", "comms_bulk_file_downlink_start(a,2925,75)"]
    assert "exec_blob_from_fs(blobs/bulk_downlink_start_v2.blob,0,a;195;585)" in run(f"tlm-files --dir out --blob | tc-build {FLIGHT} --hazardous-ok").out


def test_a_request_needs_a_name_that_a_command_can_carry():
    feed(chunks(A)[1:], 4)
    assert "--name" in run("tlm-files --dir out --request", code=4).err
    assert run("tlm-files --dir out --request --name a").lines[0] == "comms_bulk_file_downlink_start(a,0,195)"
    feed([blob("b,0,0)!", B)], 4)
    assert "b,0" not in run("tlm-files --dir out --request", code=4).out


def test_a_kill_loses_nothing_that_had_been_taken_in():
    process = start("tlm-files --dir out")
    process.stdin.write(run("tlm-decode", hex_lines(chunks(A)[:8])).raw)
    wait_for(lambda: Path("out/.tlm-files.jsonl").exists())
    process.kill()
    finish(process, -9)
    assert [content(each) for each in feed([*chunks(A)[8:], hashed(A)])] == [A]


def test_upload_then_download_at_20_percent_loss():
    write("original", A)
    sim = f"sat-sim {FLIGHT} --files aboard --poll 10ms"
    send = f"tc-frame | tc-send {FLIGHT} --await --gap 0 --timeout 400ms --retries 30"
    run(f"{sim} -- bash -c 'tc-build {FLIGHT} --guard --upload original --to up/a.bin | {send} --window 4'")
    assert Path("aboard/up/a.bin").read_bytes() == A
    for attempt in range(12):
        plan = run("tlm-files --dir out --name up/a.bin --request").out
        if not plan:
            break
        downlink = run(f"{sim} --loss 0.2 --seed {attempt} -- bash -c 'tc-build {FLIGHT} --guard | {send}'", plan, None).raw
        run("tlm-decode | tlm-files --dir out --name up/a.bin", downlink, None)
    assert attempt > 1 and Path("out/up/a.bin").read_bytes() == A
