"""Fractional edge covers, ρ*."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

from ..model.masks import Mask
from ..model.width import Limit
from .base import Cover, Packing, Spend
from .integral import IntegralCovers
from .program import Optimum

CLOSE_CALL = 1e-6
"""An estimate this near to a limit is replaced by the exact cost."""


class FractionalCovers:
    """Implements `Covers`. A linear program is the last resort, after counting and a greedy cover."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self._integral = IntegralCovers(size, edges, spend)
        self._estimate = cache(self._integral.program.estimate)
        self._optimum: Callable[[Mask], Optimum] = cache(self._integral.program.optimum)
        self._spend = spend
        self.rank = self._integral.rank

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        greedy = self._integral.greedy(vertices)
        if enough.admits(len(greedy)) or len(greedy) == self._integral.scattered(vertices).bit_count():
            return dict.fromkeys(greedy, Fraction(1))
        return self._optimum(vertices).cover

    def fits(self, limit: Limit) -> Callable[[Mask], bool]:
        edges, largest, threshold = limit.floor(), limit.floor(self.rank), float(limit.value)

        @cache
        def fits(vertices: Mask) -> bool:
            self._spend(5)
            if vertices.bit_count() > largest or self._integral.scattered(vertices).bit_count() > edges:
                return False
            if len(self._integral.greedy(vertices)) <= edges:
                return True
            estimate = self._estimate(vertices)
            if abs(estimate - threshold) > CLOSE_CALL:
                return estimate < threshold
            return limit.admits(self._optimum(vertices).cost)

        return fits

    def witness(self, vertices: Mask, limit: Limit) -> tuple[Fraction, Packing]:
        for packing in self._integral.simple_packings(vertices):
            if not limit.admits(packing.weight(vertices)):
                return packing.weight(vertices), packing
        optimum = self._optimum(vertices)
        return optimum.cost, optimum.packing
