"""Decides many sets at once, with a witness for each that is heavy. NumPy makes that far cheaper than one by one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ..model.masks import Mask, maximal, members
from ..model.width import Limit
from .branching import DEEPEST, Brancher, OutOfPatience
from .interface import Branching, Packing, Spend, Witness
from .known_packings import Pool
from .relaxation import DENOMINATOR, Solutions

AT_A_TIME = 300
"""So many sets are solved together. The next ones may then be served by their packings."""

FEW = 4
"""Fewer sets than this are solved exactly, which is quicker for them."""

LARGEST_MATRIX = 60_000
"""The relaxation uses dense matrices, so it is for hypergraphs with at most so many vertices times edges."""

MARGIN = 0.001
"""A set is taken to fit if floats say so by this much. If they were wrong, it would cost a proof, and fake none."""

BRANCHES_PER_EDGE = 4
"""How short the search for a cover by whole edges is, which comes before a linear program."""

PRICE, REWARD = 20, 60
"""Each set earns a credit of 1. Such a search costs the first amount, and earns the second if it succeeds."""

Reasons = dict[Mask, Witness | None]
"""For each set, why it is heavy, or None if it fits."""


class Bulk:
    """The sets of one hypergraph against one limit, for fractional covers. An `earlier` one passes on what it knows."""

    def __init__(self, brancher: Brancher, limit: Limit, spend: Spend, earlier: "Bulk | None" = None) -> None:
        self.brancher, self.limit, self.spend = brancher, limit, spend
        self.pool: Pool = earlier.pool if earlier else Pool(brancher.size, spend)
        self.costs: dict[Mask, float] = earlier.costs if earlier else {}  # of some cover of each set
        self.known: Reasons = {}  # but for what the pool has refuted, which is too much to keep
        self._covered = _Subsets(brancher.size)
        self._credit = REWARD

    def unrefuted(self, sets: Sequence[Mask]) -> list[Mask]:
        """The sets that no packing so far puts past the limit."""
        packings = self.pool.past(sets, self.limit)
        return [vertices for vertices, packing in zip(sets, packings, strict=True) if packing is None]

    def reasons(self, sets: Sequence[Mask]) -> Reasons:
        """Decide each of the sets."""
        found: Reasons = {}
        left = list(dict.fromkeys(sets))
        while left := self._screened(left, found):
            now, left = left[:AT_A_TIME], left[AT_A_TIME:]
            self.settle([vertices for vertices in now if not self.is_plain(vertices)])
            found |= {vertices: self.known[vertices] for vertices in now}
        return found

    def witnesses(self, sets: Sequence[Mask]) -> dict[Mask, Witness]:
        """The reasons for sets that are all heavy."""
        return {vertices: reason for vertices, reason in self.reasons(sets).items() if reason}

    def _screened(self, sets: list[Mask], found: Reasons) -> list[Mask]:
        """The sets that are still open, once the others are entered in `found`."""
        left = []
        for vertices, packing in zip(sets, self.pool.past(sets, self.limit), strict=True):
            if packing:
                found[vertices] = packing
            elif vertices in self.known:
                found[vertices] = self.known[vertices]
            else:
                left.append(vertices)
        return left

    def is_plain(self, vertices: Mask) -> bool:
        """Whether counting or a quick cover decides the set. If so, it is now known."""
        if self._is_cheap(vertices):
            self.known[vertices] = None
        elif packing := self.brancher.plain_packing(vertices, self.limit):
            self.refute(vertices, packing)
        elif self._has_known_cover(vertices) or self._fits_soon(vertices):
            self.known[vertices] = None
        return vertices in self.known

    def _has_known_cover(self, vertices: Mask) -> bool:
        return self.brancher.fits_greedily(vertices, self.limit.floor()) or vertices in self._covered

    def _fits_soon(self, vertices: Mask) -> bool:
        """Whether a short search finds a cover by whole edges. It is made only while such searches often succeed."""
        self._credit += 1
        if self._credit < PRICE:
            return False
        self._credit -= PRICE
        brancher, k = self.brancher, self.limit.floor()
        with suppress(OutOfPatience):
            if k <= DEEPEST and brancher.within(vertices, k, brancher.branches + BRANCHES_PER_EDGE * k) is not None:
                self._credit += REWARD
                return True
        return False

    def _is_cheap(self, vertices: Mask) -> bool:
        return vertices in self.costs and self.costs[vertices] < float(self.limit.value) - MARGIN

    def refute(self, vertices: Mask, packing: Packing) -> None:
        """Note that the packing puts the set past the limit, and keep it for others."""
        self.pool.add(packing)
        self.known[vertices] = packing

    def settle(self, sets: list[Mask]) -> None:
        """Make the sets known. The exact program is for those that the rough one leaves open."""
        if solutions := self.solve_roughly(sets):
            self.costs |= zip(sets, solutions.costs, strict=True)
        for vertices in sets:
            if vertices in self.known:
                continue
            if self._is_cheap(vertices):
                self.known[vertices] = None
            else:
                optimum = self.brancher.program.optimum(vertices)
                self.costs[vertices] = float(optimum.cost)
                if self.limit.admits(optimum.cost):
                    self._covered.add(optimum.covered)
                    self.known[vertices] = None
                else:
                    self.refute(vertices, optimum.packing)

    def solve_roughly(self, sets: list[Mask]) -> Solutions | None:
        """Refute what the relaxation can, with few packings. None if the relaxation does not pay here."""
        if len(sets) < FEW or self.brancher.size * len(self.brancher.maximal) > LARGEST_MATRIX:
            return None
        solutions = self.brancher.relaxation.solve(sets, float(self.limit.value))
        served = solutions.served(self.limit.floor(DENOMINATOR))
        while (counts := served.sum(axis=0)).any():
            self.spend(25 + len(sets) ** 2 // 4000)
            packing, rows = solutions.packing(best := int(counts.argmax())), served[:, best].nonzero()[0]
            for row in rows.tolist():
                self.refute(sets[row], packing)
            served[rows] = False
        return solutions


class IntegralBulk(Bulk):
    """For covers by at most `k` edges. It branches where no packing refutes a set, and asks `fewer` about the rests."""

    def __init__(self, brancher: Brancher, k: int, spend: Spend) -> None:
        super().__init__(brancher, Limit.at_most(k), spend)
        self.k = k

    @cached_property
    def fewer(self) -> "IntegralBulk":
        """The same for one edge less."""
        return IntegralBulk(self.brancher, self.k - 1, self.spend)

    def settle(self, sets: list[Mask]) -> None:
        """Make the sets known, by one question about the rests of all that have to branch."""
        branches = {vertices: (pivot, self._traces(vertices, pivot)) for vertices, pivot in self._unrefuted(sets)}
        rests = {vertices: [vertices ^ trace for trace in traces] for vertices, (_, traces) in branches.items()}
        viable = set(self.fewer.unrefuted([rest for each in rests.values() for rest in each]))
        for vertices, (_, traces) in branches.items():
            for trace, edge in traces.items():
                if vertices ^ trace in viable and self.brancher.fits_greedily(vertices ^ trace, self.k - 1):
                    self._accept(vertices, edge)
                    del rests[vertices]
                    break
        reasons = self.fewer.reasons([rest for each in rests.values() for rest in each])
        for vertices in rests:
            pivot, traces = branches[vertices]
            cases = {trace: reason for trace in traces if (reason := reasons[vertices ^ trace])}
            if len(cases) < len(traces):
                self._accept(vertices, next(edge for trace, edge in traces.items() if trace not in cases))
            else:
                self.known[vertices] = Branching(vertices, pivot, cases)

    def _unrefuted(self, sets: list[Mask]) -> Iterator[tuple[Mask, int]]:
        """The sets that their programs do not refute, each with a pivot. Their packings will refute many rests."""
        if solutions := self.solve_roughly(sets):
            for i, (vertices, pivot) in enumerate(zip(sets, solutions.pivots(self.k), strict=True)):
                if vertices not in self.known:
                    self.fewer.pool.add(solutions.packing(i))
                    yield vertices, pivot
            return
        for vertices in sets:
            if (optimum := self.brancher.program.optimum(vertices)).cost > self.k:
                self.refute(vertices, optimum.packing)
            else:
                self.fewer.pool.add(optimum.packing)
                yield vertices, self.brancher.pivot(vertices)

    def _traces(self, vertices: Mask, pivot: int) -> dict[Mask, Mask]:
        """The largest parts of the set that an edge at the pivot holds, each with such an edge."""
        self.spend(10 + 2 * len(self.brancher.holders[pivot]))
        traces = {edge & vertices: edge for edge in self.brancher.holders[pivot]}
        return {trace: traces[trace] for trace in maximal(traces)}

    def _accept(self, vertices: Mask, edge: Mask) -> None:
        found = self.brancher.found
        found[vertices] = min(found[vertices], (edge, *found[vertices & ~edge]), key=len)
        self.known[vertices] = None


class _Subsets:
    """The subsets of some sets. To try them all at once, each vertex has a bit for each set that holds it."""

    def __init__(self, size: int) -> None:
        self._holders, self._count = [0] * size, 0

    def __contains__(self, vertices: Mask) -> bool:
        holders = (1 << self._count) - 1
        for vertex in members(vertices) if holders else ():
            holders &= self._holders[vertex]
        return holders != 0

    def add(self, vertices: Mask) -> None:
        for vertex in members(vertices):
            self._holders[vertex] |= 1 << self._count
        self._count += 1
