"""Covers by whole edges, one set at a time: greedy ones, and least ones by branching on the edges at a vertex."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ..model.masks import Mask, first, image, maximal, members, union
from ..model.width import Limit
from .interface import OutOfReach, Packing, Spend, Witness, maximal_edges
from .linear_program import CoverProgram

if TYPE_CHECKING:
    from .relaxation import Relaxation

DEEPEST = 250
"""Branching recurses once for each edge of a cover, so it is not tried for more edges than this."""


class OutOfPatience(Exception):
    """A search has taken as many branches as it was allowed."""


class Brancher:
    """The maximal edges of one hypergraph, and what is known about covering sets with them.

    `maximal` gives each with its index, `holders` those at each vertex, and `found` the best cover so far of a set.
    """

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self.size, self._spend = size, spend
        self.maximal, self.holders = maximal_edges(size, edges)
        self._closed = [union(holders) for holders in self.holders]
        self.program = CoverProgram(size, self.maximal, spend)
        levels: dict[int, Mask] = {}
        for vertex, holders in enumerate(self.holders):
            levels[len(holders)] = levels.get(len(holders), 0) | 1 << vertex
        self._by_degree = [levels[degree] for degree in sorted(levels)]
        self.rank = max([1, *map(int.bit_count, edges)])
        self._uniform = Packing(dict.fromkeys(range(size), 1), self.rank)
        self._scatterings: dict[Mask, Packing] = {}
        self.found: dict[Mask, tuple[Mask, ...]] = {0: ()}
        self._too_few: dict[Mask, int] = {}
        self.branches = 0

    @cached_property
    def relaxation(self) -> "Relaxation":
        """The solver of many programs at once."""
        from .relaxation import Relaxation  # only now, since it loads NumPy

        self._spend(100 + 3 * self.size + 3 * len(self.maximal))
        return Relaxation(self.size, list(self.maximal), self._spend)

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

    def plain_packing(self, vertices: Mask, limit: Limit) -> Packing | None:
        """A packing that puts the set past the limit, if counting all its vertices or the scattered ones gives one."""
        self._spend(4)
        if vertices.bit_count() > limit.floor(self.rank):
            return self._uniform
        if (chosen := self.scattered(vertices)).bit_count() <= limit.floor():
            return None
        self._spend(5 + self.size // 8)
        chosen |= self.scattered((1 << self.size) - 1 & ~image(self._closed, chosen))  # so that it serves more sets
        if chosen not in self._scatterings:
            self._scatterings[chosen] = Packing(dict.fromkeys(members(chosen), 1), 1)
        return self._scatterings[chosen]

    def plain_packings(self, sets: Sequence[Mask], limit: Limit) -> dict[Mask, Witness] | None:
        """A plain packing for each of a few sets, if each has one. Many sets had better share their packings."""
        if len(sets) > 100:
            return None
        found: dict[Mask, Witness] = {s: packing for s in sets if (packing := self.plain_packing(s, limit))}
        return found if len(found) == len(set(sets)) else None

    def greedy(self, vertices: Mask) -> tuple[Mask, ...]:
        """A cover that always takes the best edge at the pivot."""
        chosen = []
        while vertices:
            best, gain = 0, 0
            for edge in self.holders[self.pivot(vertices)]:
                if (edge & vertices).bit_count() > gain:
                    best, gain = edge, (edge & vertices).bit_count()
            chosen.append(best)
            vertices &= ~best
        self._spend(2 * len(chosen))
        return tuple(chosen)

    def fits_greedily(self, vertices: Mask, k: int) -> bool:
        """Whether the best cover so far, or else a greedy one, has at most `k` edges."""
        if vertices not in self.found:
            self.found[vertices] = self.greedy(vertices)
        return len(self.found[vertices]) <= k

    def within(self, vertices: Mask, k: int, until: float = math.inf) -> tuple[Mask, ...] | None:
        """At most `k` edges that cover the set, or None if there are none. It gives up when `branches` is `until`."""
        known = self.found.get(vertices)
        if known is not None and len(known) <= k:
            return known
        size = vertices.bit_count()
        if size > k * self.rank or self._too_few.get(vertices, 0) >= k:
            return None
        if k > DEEPEST:
            raise OutOfReach
        self.branches += 1
        if self.branches >= until:
            raise OutOfPatience
        holders = self.holders[self.pivot(vertices)]
        self._spend(5 + len(holders) // 2)
        if k == 1 or self._may_fit(vertices, k):
            needed = size - (k - 1) * self.rank
            traces = {edge & vertices: edge for edge in holders if (edge & vertices).bit_count() >= needed}
            for trace in maximal(traces):
                rest = self.within(vertices ^ trace, k - 1, until)
                if rest is not None:
                    self.found[vertices] = found = (traces[trace], *rest)
                    return found
        self._too_few[vertices] = k
        return None

    def _may_fit(self, vertices: Mask, k: int) -> bool:
        if self.scattered(vertices).bit_count() > k:
            return False
        if self.rank <= 3:
            return True
        self._spend(len(self.maximal) // 10)
        return sum(sorted([(edge & vertices).bit_count() for edge in self.maximal])[-k:]) >= vertices.bit_count()
