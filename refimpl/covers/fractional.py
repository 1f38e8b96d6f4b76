"""Fractional edge covers, ρ*."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

from ..model.masks import Mask, members
from ..model.width import Limit
from .base import Cover, Packing, Spend
from .integral import IntegralCovers
from .program import Optimum


class FractionalCovers:
    """Implements `Covers`. A linear program is the last resort, after counting, precedents and a greedy cover."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self.integral = IntegralCovers(size, edges, spend)
        self.optimum: Callable[[Mask], Optimum] = cache(self.integral.program.optimum)
        self._size, self._spend = size, spend
        self._packings: list[Packing] = []
        self.rank = self.integral.rank

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        greedy = self.integral.greedy(vertices)
        if enough.admits(len(greedy)) or len(greedy) == self.integral.scattered(vertices).bit_count():
            return dict.fromkeys(greedy, Fraction(1))
        return self.optimum(vertices).cover

    def fits(self, limit: Limit) -> Callable[[Mask], bool]:
        edges, largest, precedents = limit.floor(), limit.floor(self.rank), _Precedents(self._size, limit)

        @cache
        def fits(vertices: Mask) -> bool:
            if (size := vertices.bit_count()) > largest:
                return False
            self._spend(3 + size // 2)
            if (known := precedents.verdict(vertices)) is not None:
                return known
            if self.integral.scattered(vertices).bit_count() > edges:
                return False
            if len(self.integral.greedy(vertices)) <= edges:
                return True
            optimum = self.optimum(vertices)
            precedents.learn(optimum)
            return limit.admits(optimum.cost)

        return fits

    def witness(self, vertices: Mask, limit: Limit) -> tuple[Fraction, Packing]:
        """A packing that has served before is preferred, since a certificate states each only once."""
        self._spend(5 + len(self._packings))
        for packing in (*self._packings, *self.integral.simple_packings(vertices)):
            if packing.numerator(vertices) > limit.floor(packing.denominator):
                return packing.weight(vertices), packing
        optimum = self.optimum(vertices)
        self._packings.append(optimum.packing)
        return optimum.cost, optimum.packing


class _Precedents:
    """What the programs solved so far say about other sets, for one limit.

    A cover within the limit fits all that it covers, and a packing is a lower bound on every set. To try them all at
    once, each vertex has two long integers: a bit for each cover, and a field with its weight for each packing. The
    fields are offset so that a sum past the limit sets the field's top bit.
    """

    def __init__(self, size: int, limit: Limit) -> None:
        self._limit = limit
        self._covered_by, self._covers = [0] * size, 0
        self._weights, self._offsets, self._top_bits = [0] * size, 0, 0

    def verdict(self, vertices: Mask) -> bool | None:
        covers, sums = (1 << self._covers) - 1, self._offsets
        for vertex in members(vertices):
            covers &= self._covered_by[vertex]
            sums += self._weights[vertex]
        return True if covers else False if sums & self._top_bits else None

    def learn(self, optimum: Optimum) -> None:
        if self._limit.admits(optimum.cost):
            for vertex in members(optimum.covered):
                self._covered_by[vertex] |= 1 << self._covers
            self._covers += 1
        else:
            packing, shift = optimum.packing, self._top_bits.bit_length()
            top = 1 << packing.numerator(-1).bit_length()
            self._offsets |= top - 1 - self._limit.floor(packing.denominator) << shift
            self._top_bits |= top << shift
            for share, level in packing.levels:
                for vertex in members(level):
                    self._weights[vertex] |= share << shift
