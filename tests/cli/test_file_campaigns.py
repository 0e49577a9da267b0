"""Files that change aboard, fetched over lossy passes by repeating what --request prints."""

import os
import random
import re
import time
from pathlib import Path

import pytest

from downloads import blob_v2, blob_v3, closing, hashed, request, started
from support import FLIGHT, chunks, run

SEEDS = int(os.environ.get("FILE_CAMPAIGN_SEEDS", "16"))
PASSES_WITH_CHANGES = 3
MOST_PASSES = 30
HEADER = bytes(range(195))


class Satellite:
    def __init__(self, chance):
        self.chance = chance
        self.now = 1_800_000_000.0
        sizes = [chance.choice([1000, 1000, 1170, chance.randrange(50, 3000)]) for _ in range(chance.randint(2, 4))]
        names = [chance.choice(["f", "a/folder/with/a/long/name/f"]) + str(number) for number in range(len(sizes))]
        self.versions = {name: [self.new_content(size)] for name, size in zip(names, sizes)}

    def new_content(self, size):
        header = HEADER if size > 400 and self.chance.random() < 0.3 else b""
        return header + self.chance.randbytes(size - len(header))

    def change_a_file(self):
        versions = self.chance.choice(list(self.versions.values()))
        edited = bytearray(versions[-1])
        for at in self.chance.sample(range(len(edited)), 2):
            edited[at] ^= 0xFF
        longer = versions[-1] + self.chance.randbytes(self.chance.randrange(1, 600))
        versions.append(self.chance.choice([bytes(edited), longer, self.new_content(len(edited))]))

    def execute(self, line):
        """The packets that answer a line of a plan."""
        name, offset, length = re.search(r"([^(,;]+)[,;](\d+)[,;](\d+)\)", line).groups()
        data, offset, length = self.versions[name][-1], int(offset), int(length) or None
        tssent = int(self.now * 1000)
        if line.startswith("fs_read"):
            return hashed(data, tssent)
        if offset >= len(data):
            return []
        opening = started(tssent)
        if line.startswith("exec_blob"):
            opening = (blob_v3 if "_v3" in line else blob_v2)(name, data, offset, length, tssent)
        count = len(data[offset:][:length])
        return opening + chunks(data, offset, offset + count) + closing(name, count)

    def fly(self, plan):
        """The rows of a pass, each with its time."""
        rows = []
        self.now += 5400
        for line in plan:
            self.now += 3
            for each in self.execute(line):
                self.now += 0.208
                rows.append(f"{time.strftime('%Y-%m-%d %H:%M:%S', time.gmtime(self.now))}|{each.hex()}\n")
        return rows


def heard_with_fades(rows, chance):
    heard, fading = [], chance.random() < 0.3
    for row in rows:
        fading = chance.random() < (0.75 if fading else 0.08)
        if not fading:
            heard.append(row)
    return heard


def whole_file_plan(names, chance):
    plan = []
    for name in names:
        plan += chance.choice([
            [f"comms_bulk_file_downlink_start({name},0,0)"],
            [f"comms_bulk_file_downlink_start({name},0,0)", f"fs_read_file_sha256_hash_json({name},0,0)"],
            [f"exec_blob_from_fs(blobs/bulk_downlink_start_v2.blob,0,{name};0;0)"],
            [f"exec_blob_from_fs(blobs/bulk_downlink_start_v3.blob,0,{name};0;0)"],
        ])
    return plan


def check_finished(satellite, found, finished):
    """Adds the complete files to `finished`, which maps a path to its name and content."""
    for each in found:
        if each["complete"]:
            content = Path(each["path"]).read_bytes()
            aboard = satellite.versions.get(each["name"]) or sum(satellite.versions.values(), [])
            assert content in aboard, f"{each['path']} is complete, but was never aboard"
            finished[each["path"]] = each["name"], content
    for path, (name, content) in finished.items():
        assert name is None or (Path(path).exists() and Path(path).read_bytes() == content), f"{path} was taken back"


@pytest.mark.parametrize("seed", range(SEEDS))
def test_only_true_files_are_complete_and_requests_finish_them_all(seed):
    chance = random.Random(seed)
    satellite = Satellite(chance)
    through = chance.choice(["--request", "--blob", "--blob=v3"])
    finished, plan = {}, []

    for number in range(MOST_PASSES):
        if number < PASSES_WITH_CHANGES:
            satellite.change_a_file()
            plan += whole_file_plan(chance.sample(list(satellite.versions), 2), chance)
        rows = satellite.fly(plan)
        for _ in range(chance.randint(1, 2)):
            heard = "".join(heard_with_fades(rows, chance))
            found = run(f"tlm-decode {FLIGHT} | tlm-files --dir out", heard, None).records
            check_finished(satellite, found, finished)
        plan = request(through, None)
        if not plan and number >= PASSES_WITH_CHANGES:
            # A file of which no station heard even the name is still wanted.
            missed = [name for name in satellite.versions if name not in dict(finished.values())]
            plan = whole_file_plan(missed, chance)
            if not plan:
                break

    assert plan == []
    assert set(dict(finished.values())) >= set(satellite.versions)
