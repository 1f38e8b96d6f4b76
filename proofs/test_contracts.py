"""CrossHair runs the checker's real functions on symbolic inputs, and must refute the twin of each contract."""

import os
import re
import subprocess
import sys
from pathlib import Path

import contracts
import pytest
from evidence import bound

CONFIRMED, UNREFUTED = "confirmed over all paths", "no counterexample found"
REPORT = {
    "tree_rules": CONFIRMED,
    "cover_rules": CONFIRMED,
    "weights_rules": CONFIRMED,
    "minor_rules": CONFIRMED,
    "only_integers": CONFIRMED,
    "step_rules": UNREFUTED,
    "common_denominator": UNREFUTED,
}


@pytest.mark.parametrize(("contract", "verdict"), REPORT.items())
def test_contract(contract, verdict):
    """The search is bounded by its paths, not by the clock, so that a slow machine gets the same verdict."""
    paths = 10_000 if verdict == CONFIRMED else bound(100, 1000)
    options = ["--report_all", f"--max_uninteresting_iterations={paths}", "--per_condition_timeout=3000"]
    command = [sys.executable, "-m", "crosshair", "check", *options, f"contracts.{contract}"]
    environment = os.environ | {"PYTHONHASHSEED": "0"}
    result = subprocess.run(command, cwd=Path(__file__).parent, env=environment, capture_output=True, text=True)
    lines = sorted((int(line), text) for line, text in re.findall(r"contracts.py:(\d+): (.*)", result.stdout))
    assert len(lines) == 2, result.stdout + result.stderr
    (_, claim), (_, twin) = lines
    assert claim == ("info: Confirmed over all paths." if verdict == CONFIRMED else "info: Not confirmed.")
    assert twin.startswith("error: false when calling")


def test_the_manual_gives_this_report():
    page = (Path(__file__).parents[1] / "docs/proofs.md").read_text("utf-8")
    assert dict(re.findall(rf"\| `(\w+)` \|.*\| ({CONFIRMED}|{UNREFUTED}) \|", page)) == REPORT
    assert {name for name, value in vars(contracts).items() if "post:" in str(value.__doc__)} == set(REPORT)
