import signal

import pytest
from support import SHARED

# A job in the background ignores these, and so would the processes that the tests send them to.
for name in ("SIGINT", "SIGHUP", "SIGQUIT"):
    if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_IGN:
        signal.signal(getattr(signal, name), lambda *_: None)


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    if not SHARED.is_dir():
        pytest.skip("the outside data is not at ../shared/data")
    return SHARED


@pytest.fixture
def hyperbench(data):
    return data / "hyperbench"
