"""Integral edge covers, ρ."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from ..model.masks import Mask, first, image, maximal, union
from ..model.width import Limit
from .interface import Branching, Cover, OutOfReach, Packing, Spend, Witness, maximal_edges
from .linear_program import CoverProgram, Optimum

if TYPE_CHECKING:
    from .known_packings import Pool

PATIENCE = 300
"""How many branches `cover` tries in order to save one more edge."""

DEEPEST = 250
"""Branching recurses once for each edge of a cover, so it is not tried for more edges than this."""


class _OutOfPatience(Exception):
    pass


class IntegralCovers:
    """Implements `Covers` by branching on the edges that hold a vertex of least degree."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self._edges, self._spend = edges, spend
        self._index, self._holders = maximal_edges(size, edges)
        self._closed = [union(holders) for holders in self._holders]
        self.program = CoverProgram(size, self._index, spend)
        levels: dict[int, Mask] = {}
        for vertex, holders in enumerate(self._holders):
            levels[len(holders)] = levels.get(len(holders), 0) | 1 << vertex
        self._by_degree = [levels[degree] for degree in sorted(levels)]
        self.rank = max([1, *map(int.bit_count, edges)])
        self._everything = (1 << size) - 1
        self._uniform = Packing(((1, self._everything),), self.rank)
        self._scatterings: dict[Mask, Packing] = {}
        self._pool: Pool | None = None
        self._found: dict[Mask, tuple[Mask, ...]] = {0: ()}
        self._too_few: dict[Mask, int] = {}
        self._reasons: dict[tuple[Mask, int], Witness] = {}
        self._patience = -1

    def pivot(self, vertices: Mask) -> int:
        """The vertex to branch on: one that lies in the fewest maximal edges. The set must not be empty."""
        for level in self._by_degree:
            if level & vertices:
                break
        return first(level & vertices)

    def scattered(self, vertices: Mask) -> Mask:
        """Some of the vertices, no two of them in one edge."""
        chosen = 0
        for level in self._by_degree:
            while candidates := level & vertices:
                low = candidates & -candidates
                chosen |= low
                vertices &= ~self._closed[low.bit_length() - 1]
        return chosen

    def known_packing(self, vertices: Mask, limit: Limit) -> Packing | None:
        """A packing that puts the set past the limit, if counting or an earlier program gives one."""
        if vertices.bit_count() > limit.floor(self.rank):
            return self._uniform
        if self._pool and (packing := self._pool.past([vertices], limit)[0]):
            return packing
        if (chosen := self.scattered(vertices)).bit_count() <= limit.floor():
            return None
        chosen |= self.scattered(self._everything & ~image(self._closed, chosen))  # so that it serves more sets
        return self._scatterings.setdefault(chosen, Packing(((1, chosen),), 1))

    def optimum(self, vertices: Mask) -> Optimum:
        """ρ* of the set, with a cover and a packing of that cost. The packing is kept for `known_packing`."""
        from .known_packings import Pool  # only now, since it loads NumPy

        optimum = self.program.optimum(vertices)
        self._pool = self._pool or Pool(len(self._holders), self._spend)
        self._pool.add(optimum.packing)
        return optimum

    def greedy(self, vertices: Mask) -> list[int]:
        """The indices of a cover that always takes the best edge at the pivot."""
        chosen = []
        while vertices:
            best, gain = 0, 0
            for edge in self._holders[self.pivot(vertices)]:
                if (edge & vertices).bit_count() > gain:
                    best, gain = edge, (edge & vertices).bit_count()
            chosen.append(self._index[best])
            vertices &= ~best
        self._spend(2 * len(chosen))
        return chosen

    def within(self, vertices: Mask, k: int) -> tuple[Mask, ...] | None:
        """At most `k` edges that cover the set, or None if there are none."""
        known = self._found.get(vertices)
        if known is not None and len(known) <= k:
            return known
        size = vertices.bit_count()
        if size > k * self.rank or self._too_few.get(vertices, 0) >= k:
            return None
        if k > DEEPEST:
            raise OutOfReach
        self._patience -= 1
        if self._patience == 0:
            raise _OutOfPatience
        holders = self._holders[self.pivot(vertices)]
        self._spend(5 + len(holders) // 2)
        if k == 1 or self._may_fit(vertices, k):
            needed = size - (k - 1) * self.rank
            traces = {edge & vertices: edge for edge in holders if (edge & vertices).bit_count() >= needed}
            for trace in maximal(traces):
                rest = self.within(vertices ^ trace, k - 1)
                if rest is not None:
                    self._found[vertices] = found = (traces[trace], *rest)
                    return found
        self._too_few[vertices] = k
        return None

    def _may_fit(self, vertices: Mask, k: int) -> bool:
        if self.scattered(vertices).bit_count() > k:
            return False
        if self.rank <= 3:
            return True
        self._spend(len(self._index) // 10)
        return sum(sorted([(edge & vertices).bit_count() for edge in self._index])[-k:]) >= vertices.bit_count()

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        """A greedy cover, made smaller until it is within `enough`, is least, or takes too long to improve."""
        best = self.greedy(vertices)
        try:
            while 0 < len(best) <= DEEPEST and not enough.admits(len(best)):
                self._patience = PATIENCE
                better = self.within(vertices, len(best) - 1)
                if better is None:
                    break
                best = [self._index[edge] for edge in better]
        except _OutOfPatience:
            pass
        finally:
            self._patience = -1
        return dict.fromkeys(best, Fraction(1))

    def fits(self, limit: Limit) -> Callable[[Mask], bool]:
        """The test whether ρ of a set is within the limit. It may raise `OutOfReach` past `DEEPEST` edges."""
        k = limit.floor()
        return cache(lambda vertices: self.within(vertices, k) is not None)

    def witness(self, vertices: Mask, limit: Limit) -> Witness:
        """Why a heavy set needs more edges than the limit admits: a packing if one shows it, or else a branching."""
        return self._why_not(vertices, limit.floor())

    def proved(self, witness: Witness, sets: Sequence[Mask], limit: Limit) -> Fraction:
        """The least whole number past the limit, whatever the witness and the sets are."""
        return Fraction(limit.floor() + 1)

    def _why_not(self, vertices: Mask, k: int) -> Witness:
        """The reason why `k` edges do not cover the set."""
        self._spend(15)
        if (vertices, k) not in self._reasons:
            packing = self.known_packing(vertices, Limit.at_most(k)) or self._packing_past(vertices, k)
            self._reasons[vertices, k] = packing or self._branch(vertices, k)
        return self._reasons[vertices, k]

    def _packing_past(self, vertices: Mask, k: int) -> Packing | None:
        if self.program.estimate(vertices) < k + 1e-6:
            return None
        optimum = self.optimum(vertices)
        return optimum.packing if optimum.cost > k else None

    def _branch(self, vertices: Mask, k: int) -> Branching:
        pivot = self.pivot(vertices)
        traces = {e: edge & vertices for e, edge in enumerate(self._edges) if edge >> pivot & 1}
        reasons = {trace: self._why_not(vertices ^ trace, k - 1) for trace in maximal(traces.values())}
        cases = {e: next(reasons[big] for big in reasons if trace & big == trace) for e, trace in traces.items()}
        return Branching(vertices, pivot, cases)
