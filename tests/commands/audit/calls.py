"""Commands that stand in for a solver."""

import sys

from support import ROOT

PYTHON = [sys.executable, "-S"]


def toy(bugs, *more, files=("{hypergraph}", "{output}")):
    return [*PYTHON, str(ROOT / "tests/commands/audit/toy_solver.py"), bugs, *files, *more]


def script(code, *arguments):
    return [*PYTHON, "-c", code, *arguments]
