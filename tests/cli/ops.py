"""The folder of groundpipe-auto, and passes for it that come when a test wants them."""

import os
import time
from pathlib import Path

from sky import flags, pass_in
from station import GUARD
from support import FLIGHT, run, write

QUICK = "--gap 10ms --timeout 1s"


def put(name, text):
    """As a file that has been there for a minute."""
    path = write(f"ops/{name}", text, 0o644)
    os.utime(path, (time.time() - 60,) * 2)
    return path


def auto(sky, options="", send="--listen 200ms", mission=FLIGHT):
    return f"groundpipe-auto --dir ops {mission} {flags(sky)} {options} -- {QUICK} {send}"


def forget_passes():
    """Moves them out of the way, so that another can be flown at once."""
    for each in passes():
        each.rename(f"pass-{time.monotonic_ns()}")


def fly(code=0, **options):
    """One more pass, which ends when there is nothing left to send."""
    forget_passes()
    return run(auto(pass_in(-1, 120), **options), code=code)


def idle(code=0, **options):
    """A run with no pass due."""
    return run(auto(pass_in(1200, 60), **options), code=code)


def passes():
    return sorted(Path("ops/passes").glob("2*"))


def names(folder):
    return sorted(each.name for each in Path("ops", folder).iterdir())


def commands_heard(station):
    return [name for name in station.names() if name != GUARD]
