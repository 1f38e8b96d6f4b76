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
    """Vertex weights with at most 1 on every edge. `shares` has the numerators that are not 0."""

    shares: Mapping[int, int]
    denominator: int

    def weight(self, vertices: Mask) -> Fraction:
        """The total weight of the vertices, which no cover of them can undercut."""
        return Fraction(sum([self.shares.get(vertex, 0) for vertex in members(vertices)]), self.denominator)


@dataclass(frozen=True, eq=False)
class Branching:
    """Of `vertices`, what an edge at `pivot` holds lies within a key of `cases`, whose value bounds the rest."""

    vertices: Mask
    pivot: int
    cases: Mapping[Mask, "Packing | Branching"]

    def case_of(self, edge: Mask) -> "Packing | Branching":
        """The bound on what an edge at the pivot leaves."""
        return next(case for trace, case in self.cases.items() if not edge & self.vertices & ~trace)


Witness = Packing | Branching


class Covers(Protocol):
    """The covers of one hypergraph."""

    rank: int

    def cover(self, vertices: Mask, enough: Limit) -> Cover:
        """A good cover, found quickly. If `fitting` has said yes to this set and limit, it is within the limit."""

    def fitting(self, sets: Sequence[Mask], limit: Limit) -> set[Mask]:
        """Those of the sets that have a cover within the limit. It pays to ask about many at once."""

    def witnesses(self, sets: Sequence[Mask], limit: Limit) -> dict[Mask, Witness]:
        """For each of some heavy sets, the reason why it has no cover within the limit."""

    def proved(self, witnesses: dict[Mask, Witness], limit: Limit) -> Fraction:
        """A cost past the limit that each witness proves for its set."""


def fits(covers: Covers, limit: Limit) -> Callable[[Mask], bool]:
    """The test whether one set has a cover within the limit."""
    return lambda vertices: bool(covers.fitting([vertices], limit))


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
