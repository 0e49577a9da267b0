"""The example satellite, played without the project's code."""

import select
import shutil
import struct
import threading

from support import ROOT, Peer, kiss, write

EXAMPLE = ROOT / "scripts/examples/satellite"
PING, SET_MODE = b"\x01", b"\x02"
PONG = b"\x82"


def example(**changes):
    """Copies the example here. Each change replaces a text of its mission file."""
    shutil.copy(EXAMPLE / "bus.txt", ".")
    text = (EXAMPLE / "mission.toml").read_text()
    for old, new in changes.values():
        assert old in text
        text = text.replace(old, new)
    return write("mission.toml", text)


def address(text, last=0, top=0):
    call, _, ssid = text.partition("-")
    return bytes(2 * c for c in call.ljust(6).encode()) + bytes([top << 7 | 0x60 | int(ssid or 0) << 1 | last])


def ax25(info, source="SAT-1", destination="N0CALL"):
    return address(destination, top=1) + address(source, last=1) + b"\x03\xf0" + info


def unkiss(frame):
    return frame[1:].replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")


def housekeeping(accepted, rejected=0, mode=0):
    return struct.pack(">BBBBH", 0x81, accepted % 256, rejected, mode, 2000)


class Bus:
    """On a pseudo-terminal behind a TNC. `react` is given each command, and HK goes out all the time."""

    def __init__(self):
        self.peer = Peer()
        self.heard = []
        self.accepted = self.rejected = 0
        self.source = "SAT-1"
        self.beacons = True
        self.react = self.obey
        self.running = True
        self.thread = threading.Thread(target=self.serve)

    def obey(self, command):
        self.accepted += 1
        if command == PING:
            self.send(PONG)

    def send(self, info):
        self.peer.send(kiss(ax25(info, self.source)))

    def serve(self):
        while self.running:
            if self.beacons and select.select([], [self.peer.master], [], 0)[1]:
                self.send(housekeeping(self.accepted, self.rejected))
            self.peer.fill(0.05)
            *frames, self.peer.pending = self.peer.pending.split(b"\xc0")
            for frame in filter(None, frames):
                assert unkiss(frame)[:16] == ax25(b"", "N0CALL", "SAT-1")
                self.heard.append(unkiss(frame)[16:])
                self.react(self.heard[-1])

    def start(self):
        self.thread.start()

    def close(self):
        self.running = False
        if self.thread.ident:
            self.thread.join()
        self.peer.close()
