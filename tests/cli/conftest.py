import os

import pytest

from bus import Bus, example
from sky import Daemon
from station import Station
from support import BUILD, Peer


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """Each test has its own working folder, home, state and configuration."""
    for name in list(os.environ):
        if name.startswith(("GROUNDPIPE_", "XDG_")) or name == "NO_COLOR":
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", f"{BUILD}/bin:{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def peer(monkeypatch):
    """The far end of a pseudo-terminal, which GROUNDPIPE_PORT names."""
    made = Peer()
    monkeypatch.setenv("GROUNDPIPE_PORT", made.path)
    yield made
    made.close()


@pytest.fixture
def station(monkeypatch):
    """A station that answers on a pseudo-terminal, which GROUNDPIPE_PORT names."""
    made = Station()
    monkeypatch.setenv("GROUNDPIPE_PORT", made.terminal())
    yield made
    made.close()


@pytest.fixture
def mission(monkeypatch):
    """A copy of the example mission, which GROUNDPIPE_MISSION names."""
    monkeypatch.setenv("GROUNDPIPE_MISSION", str(example()))


@pytest.fixture
def bus(mission, monkeypatch):
    """The example satellite, on the pseudo-terminal that GROUNDPIPE_PORT names. It is silent until started."""
    made = Bus()
    monkeypatch.setenv("GROUNDPIPE_PORT", made.peer.path)
    yield made
    made.close()


@pytest.fixture
def daemon():
    """Makes Hamlib's daemons, which the test then starts."""
    made = []

    def make(*words):
        made.append(Daemon(*words))
        return made[-1]

    yield make
    for each in made:
        each.stop()
