import pytest
from support import SHARED


@pytest.fixture
def hyperbench():
    if not (SHARED / "hyperbench").is_dir():
        pytest.skip("HyperBench is not at ../shared/data/hyperbench")
    return SHARED / "hyperbench"
