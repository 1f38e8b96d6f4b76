"""Fractional edge covers, ρ*."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import cast

from ..model.masks import Mask, members
from ..model.width import Limit
from .integral import IntegralCovers
from .interface import Cover, Packing, Spend, Witness
from .linear_program import Optimum


class FractionalCovers:
    """Implements `Covers`. A linear program is the last resort, after counting, precedents and a greedy cover."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self.integral = IntegralCovers(size, edges, spend)
        self.optimum: Callable[[Mask], Optimum] = cache(self.integral.optimum)
        self._size, self._spend = size, spend
        self.rank = self.integral.rank

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        """A greedy cover if that is within `enough` or plainly least, and otherwise an optimal fractional one."""
        greedy = self.integral.greedy(vertices)
        if enough.admits(len(greedy)) or len(greedy) == self.integral.scattered(vertices).bit_count():
            return dict.fromkeys(greedy, Fraction(1))
        return self.optimum(vertices).cover

    def fits(self, limit: Limit) -> Callable[[Mask], bool]:
        """The test whether ρ* of a set is within the limit. It remembers its answers."""
        edges, largest, fitting = limit.floor(), limit.floor(self.rank), _Subsets(self._size)

        @cache
        def fits(vertices: Mask) -> bool:
            if (size := vertices.bit_count()) > largest:
                return False
            self._spend(3 + size // 4)
            if self.integral.scattered(vertices).bit_count() > edges or self.integral.known_packing(vertices, limit):
                return False
            if vertices in fitting or len(self.integral.greedy(vertices)) <= edges:
                return True
            if limit.admits((optimum := self.optimum(vertices)).cost):
                fitting.add(optimum.covered)
            return limit.admits(optimum.cost)

        return fits

    def witness(self, vertices: Mask, limit: Limit) -> Packing:
        """A packing under which a heavy set weighs more than the limit admits."""
        self._spend(10)
        return self.integral.known_packing(vertices, limit) or self.optimum(vertices).packing

    def proved(self, witness: Witness, sets: Sequence[Mask], limit: Limit) -> Fraction:
        """The least weight of any of the sets under the witness, which must be a packing."""
        packing = cast(Packing, witness)
        self._spend(len(sets))
        return packing.weight(min(sets, key=packing.numerator))


class _Subsets:
    """The subsets of some sets. To try them all at once, each vertex has a bit for each set that holds it."""

    def __init__(self, size: int) -> None:
        self._holders, self._count = [0] * size, 0

    def __contains__(self, vertices: Mask) -> bool:
        holders = (1 << self._count) - 1
        for vertex in members(vertices):
            holders &= self._holders[vertex]
        return holders != 0

    def add(self, vertices: Mask) -> None:
        for vertex in members(vertices):
            self._holders[vertex] |= 1 << self._count
        self._count += 1
