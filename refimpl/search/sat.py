"""An incremental SAT solver that explains its "unsatisfiable" by trimmed steps of unit propagation."""

import tempfile
from collections.abc import Sequence
from itertools import count
from types import TracebackType

import pysolvers
from pysat.solvers import Cadical195

from ..covers.base import Spend
from ..model.refutation import Step

CONFLICTS_AT_A_TIME = 500
"""CaDiCaL cannot be interrupted, so it runs in bursts this short."""


class ProvingSolver:
    """CaDiCaL, writing an LRAT proof to a temporary file. Use it in a `with` block."""

    def __init__(self, spend: Spend) -> None:
        self._spend = spend
        self._solver = Cadical195()
        # PySAT's own `with_proof` starts the trace before LRAT can be switched on, so it is started here instead.
        self._solver.configure({"lrat": 1, "binary": 0, "phase": 0, "lucky": 0, "elim": 0})
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._trace = pysolvers.cadical195_tracepr(self._solver.cadical, self._file)
        self._added = self._propagations = self._conflicts = 0

    def __enter__(self) -> "ProvingSolver":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self._solver.delete()
        self._file.close()

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)
        self._added += 1

    def solve(self) -> list[int] | None:
        """The true variables of a model, or None."""
        while True:
            self._solver.conf_budget(CONFLICTS_AT_A_TIME)
            # The 0 keeps PySAT from taking over Ctrl-C, which it would answer by jumping out of the solver.
            outcome = pysolvers.cadical195_solve_lim(self._solver.cadical, [], 0)
            statistics = self._solver.accum_stats()
            propagations, conflicts = statistics["propagations"], statistics["conflicts"]
            self._spend(30 + (propagations - self._propagations) // 2 + 30 * (conflicts - self._conflicts))
            self._propagations, self._conflicts = propagations, conflicts
            if outcome < 0:
                return None
            if outcome > 0:
                return [literal for literal in pysolvers.cadical195_model(self._solver.cadical) or () if literal > 0]

    def refutation(self) -> tuple[list[int], list[Step]]:
        """After `solve` gave None: the positions of the added clauses that were needed, and the steps from those."""
        pysolvers.flushpr(self._trace)
        self._file.seek(0)
        lines: dict[int, bytes] = {}
        for line in self._file:
            self._spend(1)
            identifier, _, rest = line.partition(b" ")
            if not rest.startswith(b"d"):
                lines[int(identifier)] = rest
                if rest.startswith(b"0 "):
                    break
        needed = {int(identifier)}
        derived: dict[int, tuple[list[int], list[int]]] = {}
        for number in reversed(lines):
            if number in needed:
                fields = list(map(int, lines[number].split()))
                self._spend(2 + len(fields) // 3)
                end = fields.index(0)
                derived[number] = fields[:end], fields[end + 1 : -1]
                needed.update(derived[number][1])
        # Added and derived clauses draw on one counter, so the numbers that the trace skips are the added clauses.
        added = zip(range(self._added), (number for number in count(1) if number not in lines), strict=False)
        core = {number: position for position, number in added if number in needed}
        index = {number: i for i, number in enumerate([*core, *reversed(derived)])}
        steps = [Step(tuple(clause), tuple(map(index.__getitem__, hints))) for clause, hints in derived.values()]
        return list(core.values()), steps[::-1]
