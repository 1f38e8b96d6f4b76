"""Fractional edge covers, ρ*."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, cast

from ..model.masks import Mask
from ..model.width import Limit
from .branching import Brancher
from .interface import Cover, Packing, Spend, Witness
from .libraries import load_numpy
from .linear_program import Optimum

if TYPE_CHECKING:
    from .bulk import Bulk

MANY = 200
"""So many sets in one question are worth the time that NumPy takes to load."""


class FractionalCovers:
    """Implements `Covers`. A linear program is the last resort, after counting, precedents and a greedy cover."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self.brancher, self._spend = Brancher(size, edges, spend), spend
        self.optimum: Callable[[Mask], Optimum] = cache(self.brancher.program.optimum)
        self._latest: Bulk | None = None
        self.rank = self.brancher.rank

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        """A greedy cover if that is within `enough` or plainly least, and otherwise an optimal fractional one."""
        greedy = self.brancher.greedy(vertices)
        if enough.admits(len(greedy)) or len(greedy) == self.brancher.scattered(vertices).bit_count():
            return {self.brancher.maximal[edge]: Fraction(1) for edge in greedy}
        return self.optimum(vertices).cover

    def fitting(self, sets: Sequence[Mask], limit: Limit) -> set[Mask]:
        """Those of the sets whose ρ* is within the limit. If asked one at a time, the answers are exact."""
        brancher, k, largest = self.brancher, limit.floor(), limit.floor(self.rank)
        if len(sets) >= MANY or (len(sets) > 4 and self._latest):
            sets = self._bulk(limit).unrefuted(sets)
        else:
            self._spend(4 * len(sets))
            sets = [s for s in sets if s.bit_count() <= largest and brancher.scattered(s).bit_count() <= k]
        fitting = {vertices for vertices in sets if brancher.fits_greedily(vertices, k)}
        if others := [vertices for vertices in sets if vertices not in fitting]:
            fitting |= {vertices for vertices, reason in self._bulk(limit).reasons(others).items() if reason is None}
        return fitting

    def witnesses(self, sets: Sequence[Mask], limit: Limit) -> dict[Mask, Witness]:
        """For each heavy set, a packing under which it weighs more than the limit admits."""
        return self.brancher.plain_packings(sets, limit) or self._bulk(limit).witnesses(sets)

    def proved(self, witnesses: dict[Mask, Witness], limit: Limit) -> Fraction:
        """The value of a strict limit. Otherwise, the least weight of a set under its witness, which is a packing."""
        if limit.strict:
            return limit.value
        self._spend(8 * len(witnesses))
        return min(cast(Packing, witness).weight(vertices) for vertices, witness in witnesses.items())

    def _bulk(self, limit: Limit) -> "Bulk":
        load_numpy()
        from .bulk import Bulk  # only now, since it needs NumPy

        if self._latest is None or self._latest.limit != limit:
            self._latest = Bulk(self.brancher, limit, self._spend, self._latest)
        return self._latest
