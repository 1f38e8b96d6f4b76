"""What a search may ask about covers. The three widths differ mainly in who answers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Protocol

from ..model.masks import Mask, members
from ..model.width import Limit

Cover = Mapping[int, Fraction]
"""Positive weights, by the index of the edge."""

Spend = Callable[[int], None]
"""Reports work done, in nominal microseconds. It may raise to abandon the computation."""


class OutOfReach(Exception):
    """The question is too large to be answered exactly."""


@dataclass(frozen=True, eq=False)
class Packing:
    """Vertex weights with at most 1 on every edge. `levels` pairs each numerator with the vertices that have it."""

    levels: tuple[tuple[int, Mask], ...]
    denominator: int

    def numerator(self, vertices: Mask) -> int:
        """The total weight of the vertices, times `denominator`."""
        total = 0
        for weight, level in self.levels:
            total += weight * (level & vertices).bit_count()
        return total

    def weight(self, vertices: Mask) -> Fraction:
        """The total weight of the vertices, which no cover of them can undercut."""
        return Fraction(self.numerator(vertices), self.denominator)


@dataclass(frozen=True, eq=False)
class Branching:
    """Whichever edge covers `pivot`, the bound in `cases` for that edge shows what the rest of `vertices` costs."""

    vertices: Mask
    pivot: int
    cases: Mapping[int, "Packing | Branching"]


Witness = Packing | Branching


class Covers(Protocol):
    """The covers of one hypergraph."""

    rank: int

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        """A good cover, found quickly. If `fits` has said yes to this set and limit, it is within the limit."""

    def fits(self, limit: Limit) -> Callable[[Mask], bool]:
        """The test whether a set has a cover within the limit."""

    def witness(self, vertices: Mask, limit: Limit) -> Witness:
        """The reason why a heavy set has no cover within the limit."""

    def proved(self, witness: Witness, sets: Sequence[Mask], limit: Limit) -> Fraction:
        """A cost past the limit that the witness proves for all the sets, each of which it shows to be heavy."""


def weight(cover: Cover) -> Fraction:
    """The cost of a cover: the sum of the weights of its edges."""
    scale = lcm(*[share.denominator for share in cover.values()])
    return Fraction(sum([share.numerator * (scale // share.denominator) for share in cover.values()]), scale)


def maximal_edges(size: int, edges: Sequence[Mask]) -> tuple[dict[Mask, int], list[list[Mask]]]:
    """The edges that lie inside no other, which are all that a cover needs: their indices, and those at each vertex."""
    index: dict[Mask, int] = {}
    holders: list[list[Mask]] = [[] for _ in range(size)]
    for e, edge in sorted(enumerate(edges), key=lambda entry: -entry[1].bit_count()):
        if edge and edge not in index:
            vertices = members(edge)
            if all(edge & other != edge for other in min([holders[vertex] for vertex in vertices], key=len)):
                index[edge] = e
                for vertex in vertices:
                    holders[vertex].append(edge)
    return index, holders
