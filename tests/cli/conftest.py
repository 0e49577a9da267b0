import os

import pytest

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
