"""What the satellite sends about files, as packets."""

import hashlib
import json
import struct

from support import FLIGHT, hex_lines, log, packet, run

PART_SIZE = 186


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def answer(tssent, members):
    """The one or two packets of a response."""
    text = members if isinstance(members, bytes) else json.dumps(members, separators=(",", ":")).encode()
    text += b"\0"
    parts = [text[at:at + PART_SIZE] for at in range(0, len(text), PART_SIZE)]
    return [packet(4, struct.pack("<QBHBB", tssent, 0, 0, number, len(parts)) + part)
            for number, part in enumerate(parts, 1)]


def started(tssent=1):
    return answer(tssent, b"Bulk file downlink started successfully!")


def hashed(data, tssent=1):
    return answer(tssent, {"sha256": sha256(data), "offset": 0, "length": len(data), "file_size": len(data)})


def blob_v2(name, data, offset=0, length=None, tssent=1):
    part = data[offset:][:length]
    return answer(tssent, {"action": "bulk_downlink_start_v2", "file": name, "file_size": len(data),
                           "sha256": sha256(part), "offset": offset, "length": len(part)})


def blob_v3(name, data, offset=0, length=None, tssent=1):
    part = data[offset:][:length]
    kind = "file" if part == data else "chunk"
    return answer(tssent, {"action": "bulk_downlink_start_v3", "file": name, "file_size": len(data), "offset": offset,
                           "length": len(part), f"{kind}_sha256": sha256(part).upper(), f"{kind}_crc16": "0x0000"})


def closing(name, length):
    return [log(f"Bulk downlink complete. {length} bytes (9 packets) downlinked. File: {name}".encode())]


def feed(packets, code=0):
    return run(f"tlm-decode {FLIGHT} | tlm-files --dir out", hex_lines(packets), code).records


def request(options="--request", code=0):
    return run(f"tlm-files --dir out {options}", code=code).lines
