import os

import pytest
from hypothesis import HealthCheck, settings
from support import SHARED

settings.register_profile(
    "quick", max_examples=100, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=3000, derandomize=False)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def hyperbench():
    if not (SHARED / "hyperbench").is_dir():
        pytest.skip("HyperBench is not at ../shared/data/hyperbench")
    return SHARED / "hyperbench"
