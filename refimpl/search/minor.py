"""Minors of the user's hypergraph, in masks. The search works on these and never on names."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import assert_never

from ..covers.fractional import FractionalCovers
from ..covers.integral import IntegralCovers
from ..covers.interface import Cover, Covers, Spend
from ..model.kinds import TRAITS, Cost, Kind
from ..model.masks import Graph, Mask, graph_of, image, members, union
from ..model.width import Limit


@dataclass(frozen=True)
class Minor:
    """A hypergraph that comes of the user's by a dilution, then merging connected sets and deleting vertices.

    Vertex `v` stands for `parts[v]`, a connected set of original vertices. Edges keep their original index. `dilution`
    has each original vertex that it deletes, as a set of one, with the edge that takes in the others there.
    """

    parts: tuple[Mask, ...]
    edges: tuple[Mask, ...]
    dilution: tuple[tuple[Mask, int], ...] = ()

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.parts)

    @cached_property
    def graph(self) -> Graph:
        """The primal graph, in which two vertices are adjacent if an edge holds both."""
        return graph_of(self.size, set(self.edges))

    def covers(self, kind: Kind, spend: Spend) -> Covers:
        """A new solver for covers by this minor's edges, of the sort that the kind has."""
        spend(40 + len(self.edges) + sum(map(int.bit_count, self.edges)))
        match cost := TRAITS[kind].cost:
            case Cost.INTEGRAL:
                return IntegralCovers(self.size, self.edges, spend)
            case Cost.FRACTIONAL:
                return FractionalCovers(self.size, self.edges, spend)
            case Cost.SIZE:
                raise ValueError("the size of a bag is not the cost of a cover")
            case _:
                assert_never(cost)

    def covered(self, bags: Sequence[Mask], covers: Covers, limit: Limit) -> dict[Mask, Cover]:
        """Bags that fit, in original vertices, with their covers. Only for a minor that merges nothing."""
        return {image(self.parts, bag): covers.cover(bag, limit) for bag in bags}

    def quotient(self, groups: Sequence[Mask]) -> "Minor":
        """Merge each of some disjoint connected sets into one vertex, and delete the rest."""
        table = [0] * self.size
        for new, group in enumerate(groups):
            for old in members(group):
                table[old] = 1 << new
        kept = union(groups)
        return Minor(
            tuple(image(self.parts, group) for group in groups),
            tuple(image(table, edge & kept) for edge in self.edges),
            self.dilution,
        )

    def diluted(self, vertices: Sequence[int]) -> "Minor":
        """At each vertex in turn, the largest edge takes in the others, which become empty. The vertex is then in none.

        Only for a minor that merges nothing.
        """
        edges = list(self.edges)
        holders: list[list[int]] = [[] for _ in self.parts]
        for e, edge in enumerate(edges):
            for vertex in members(edge):
                holders[vertex].append(e)
        steps = []
        for vertex in vertices:
            kept = max(holders[vertex], key=lambda e: edges[e].bit_count())
            steps.append((self.parts[vertex], kept))
            for e in set(holders[vertex]) - {kept}:
                for moved in members(edges[e]):
                    holders[moved].append(kept)
                edges[kept], edges[e] = edges[kept] | edges[e], 0
            edges[kept] &= ~(1 << vertex)
        return Minor(self.parts, tuple(edges), (*self.dilution, *steps))

    def induced(self, vertices: Mask) -> "Minor":
        """The minor that keeps only these vertices, and numbers them from 0 in the same order."""
        return self.quotient([1 << vertex for vertex in members(vertices)])
