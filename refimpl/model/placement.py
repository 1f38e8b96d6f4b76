"""Where the vertices and edges of a hypergraph lie in a decomposition, which need not be valid."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from .hypergraph import Vertices
from .node import Node

MOST_TRIED = 32
"""Of the bags that hold one vertex. To try them all for every edge would take quadratic time."""


class Placement:
    """It is made of a `Decomposition.walk`. A place is a position in `nodes`, which has the same order."""

    def __init__(self, walk: Iterable[tuple[int, Node]]) -> None:
        self.nodes = [node for _, node in walk]
        self.tops = {vertex: i for i in reversed(range(len(self.nodes))) for vertex in self.nodes[i].bag}

    def home(self, edge: Vertices) -> int:
        """The place of a bag that holds the edge, or else of one that holds much of it.

        If each of its vertices is in a connected set of bags, no bag can hold it unless the lowest of their tops does.
        """
        lowest = max([self.tops.get(vertex, 0) for vertex in edge], default=0)
        if edge <= self.nodes[lowest].bag:
            return lowest
        rows = [self._holders[vertex] for vertex in edge if vertex in self.tops]
        votes = Counter(i for row in rows for i in row[:MOST_TRIED])
        favourite = min(votes, key=lambda i: (-votes[i], i), default=0)
        shortest = min(rows, key=lambda row: (len(row), row[:MOST_TRIED]), default=[])
        return max([favourite, lowest, *shortest[:MOST_TRIED]], key=lambda i: len(edge & self.nodes[i].bag))

    def may_be_missed(self, edge: Vertices) -> bool:
        """Whether some bag may hold the edge although that of `home` does not. Then connectedness fails too.

        To stay linear, `home` tries only `MOST_TRIED` of the bags that hold each vertex. It can therefore miss a bag
        that holds the edge, but only if every vertex of the edge is in more bags than that, and one of them breaks
        connectedness. For such an edge, `refimpl check` reports no violation of `edge-home`, since it might be false.
        The verdict is the same, because the violation of `connectedness` is reported.
        """
        is_crowded = all(len(self._holders.get(vertex, ())) > MOST_TRIED for vertex in edge)
        return is_crowded and not edge.isdisjoint(self._scattered)

    @cached_property
    def _holders(self) -> dict[str, list[int]]:
        holders: dict[str, list[int]] = {vertex: [] for vertex in self.tops}
        for i, node in enumerate(self.nodes):
            for vertex in node.bag:
                holders[vertex].append(i)
        return holders

    @cached_property
    def _scattered(self) -> Vertices:
        """The vertices whose bags are not connected."""
        bags: dict[int | None, Vertices] = {node.id: node.bag for node in self.nodes}
        fresh = (node.bag - bags.get(node.parent, frozenset()) for node in self.nodes)
        return frozenset(v for i, vertices in enumerate(fresh) for v in vertices if self.tops[v] != i)
