"""A hypergraph, and what the rules ask of it. Each operation counts its own work."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from .work import KEEP, STEP, Work

Vertex = str
Edge = str
VertexSet = frozenset[Vertex]


class Hypergraph:
    def __init__(self, edges: Mapping[Edge, VertexSet], work: Work) -> None:
        self.edges, self.work = edges, work
        self.vertices: VertexSet = frozenset().union(*edges.values())
        self._adjacent: dict[Vertex, dict[Vertex, bool]] = defaultdict(dict)  # the answers so far

    @cached_property
    def holders(self) -> Mapping[Vertex, frozenset[Edge]]:
        """For each vertex, the edges that hold it."""
        found = defaultdict(list)
        for edge, members in self.edges.items():
            for vertex in members:
                found[vertex].append(edge)
        return {vertex: frozenset(edges) for vertex, edges in found.items()}

    @cached_property
    def near(self) -> Mapping[Vertex, VertexSet]:
        """For each vertex, itself and the vertices adjacent to it."""
        return {v: self.work.kept(self.held_by(edges)) for v, edges in self.holders.items()}

    def held_by(self, edges: Iterable[Edge]) -> VertexSet:
        """The vertices of these edges."""
        return self.work.union(*[self.edges[edge] for edge in edges])

    def adjacent(self, u: Vertex, v: Vertex) -> bool:
        """Whether some edge holds both vertices."""
        known = self._adjacent[u]
        if v not in known:
            self.work.spend(KEEP + min(len(self.holders[u]), len(self.holders[v])))
            known[v] = not self.holders[u].isdisjoint(self.holders[v])
        return known[v]

    def border(self, vertices: VertexSet) -> VertexSet:
        """The vertices outside the set that are adjacent to one inside it, to be kept."""
        return self.work.kept(self.work.union(*[self.near[v] for v in vertices]) - vertices)

    def enclosed(self, vertices: VertexSet, region: VertexSet) -> list[Vertex]:
        """Those of the vertices that lie in the region with all that are adjacent to them."""
        self.work.spend(sum([STEP + len(self.near[v]) for v in vertices]))
        return [v for v in vertices if self.near[v] <= region]

    def traces(self, vertices: VertexSet) -> dict[VertexSet, Edge]:
        """Each set but the empty one that an edge cuts out of the vertices, with one such edge."""
        self.work.spend(self._price_of_traces(self.edges, len(vertices)))
        return {trace: edge for edge, held in self.edges.items() if (trace := held & vertices)}

    def components(self, vertices: VertexSet) -> list[VertexSet]:
        """The maximal connected subsets of the vertices, in no particular order."""
        found, unseen, crossed = [], set(vertices), set[Edge]()
        while unseen:
            component = [unseen.pop()]
            for vertex in component:  # the list grows while it is read
                for edge in self.holders[vertex] - crossed:
                    crossed.add(edge)
                    reached = unseen & self.edges[edge]
                    component += reached
                    unseen -= reached
            found.append(frozenset(component))
        self.work.spend(STEP * len(vertices) + self._price_of_traces(crossed, len(vertices)))
        return found

    def _price_of_traces(self, edges: Iterable[Edge], size: int) -> int:
        return sum([STEP + min(size, len(self.edges[edge])) for edge in edges])
