"""Integral edge covers, ρ."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from ..model.masks import Mask
from ..model.width import Limit
from .branching import DEEPEST, Brancher, OutOfPatience
from .interface import Cover, OutOfReach, Spend, Witness
from .libraries import load_numpy

if TYPE_CHECKING:
    from .bulk import IntegralBulk

PATIENCE = 300
"""How many branches `cover` tries in order to save one more edge."""

BUSY = 1500
"""After so many branches, sets are decided in bulk. An easy query thus never waits for NumPy to load."""

HANDFUL, BRANCHES_FOR_A_HANDFUL = 12, 150
"""Even then, a handful of sets that no known packing refutes get a short search of their own first."""


class IntegralCovers:
    """Implements `Covers` for whole edges."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self._brancher, self._spend = Brancher(size, edges, spend), spend
        self._bulks: dict[int, IntegralBulk] = {}
        self.rank = self._brancher.rank

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        """A greedy cover, made smaller until it is within `enough`, is least, or takes too long to improve."""
        brancher = self._brancher
        best = brancher.greedy(vertices)
        with suppress(OutOfPatience):
            while 0 < len(best) <= DEEPEST and not enough.admits(len(best)):
                if (better := brancher.within(vertices, len(best) - 1, brancher.branches + PATIENCE)) is None:
                    break
                best = better
        return {brancher.maximal[edge]: Fraction(1) for edge in best}

    def fitting(self, sets: Sequence[Mask], limit: Limit) -> set[Mask]:
        """Those of the sets whose ρ is within the limit. It may raise `OutOfReach` past `DEEPEST` edges."""
        k, brancher, until = limit.floor(), self._brancher, BUSY
        if brancher.branches >= BUSY:
            sets, until = self._bulk(k).unrefuted(sets), brancher.branches + BRANCHES_FOR_A_HANDFUL
        if brancher.branches < BUSY or len(sets) <= HANDFUL:
            with suppress(OutOfPatience):
                return {vertices for vertices in sets if brancher.within(vertices, k, until) is not None}
        return {vertices for vertices, reason in self._bulk(k).reasons(sets).items() if reason is None}

    def witnesses(self, sets: Sequence[Mask], limit: Limit) -> dict[Mask, Witness]:
        """Why each set needs more edges than the limit admits: a packing if one shows it, or else a branching."""
        k = limit.floor()
        return self._brancher.plain_packings(sets, Limit.at_most(k)) or self._bulk(k).witnesses(sets)

    def proved(self, witnesses: dict[Mask, Witness], limit: Limit) -> Fraction:
        """The least whole number past the limit, whatever the witnesses are."""
        return Fraction(limit.floor() + 1)

    def _bulk(self, k: int) -> "IntegralBulk":
        load_numpy()
        from .bulk import IntegralBulk  # only now, since it needs NumPy

        if k > DEEPEST:
            raise OutOfReach
        if k not in self._bulks:
            self._bulks[k] = IntegralBulk(self._brancher, k, self._spend)
        return self._bulks[k]
