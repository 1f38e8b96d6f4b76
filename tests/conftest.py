import pytest
from support import SHARED


@pytest.fixture
def data():
    if not SHARED.is_dir():
        pytest.skip("the outside data is not at ../shared/data")
    return SHARED


@pytest.fixture
def hyperbench(data):
    return data / "hyperbench"
