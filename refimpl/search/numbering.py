"""From the user's names to masks, and back."""

from collections.abc import Iterable
from fractions import Fraction

from ..covers.interface import Cover
from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Hypergraph
from ..model.masks import Mask, mask_of, members
from ..model.refutation import Dilution
from .minor import Minor


class Instance:
    """The user's hypergraph in masks, as `whole`, with the way back to its names.

    If `twins_fuse`, vertices that lie in the same edges count as one.
    """

    def __init__(self, hypergraph: Hypergraph, twins_fuse: bool) -> None:
        self._twins = hypergraph.twins if twins_fuse else tuple((vertex,) for vertex in hypergraph.vertices)
        self.edge_names = list(hypergraph.edges)
        number = {vertex: i for i, names in enumerate(self._twins) for vertex in names}
        edges = (mask_of({number[vertex] for vertex in edge}) for edge in hypergraph.edges.values())
        self.whole = Minor(tuple(1 << i for i in range(len(self._twins))), tuple(edges))

    def names(self, vertices: Mask) -> tuple[str, ...]:
        """One name for each vertex, which is all that a lower bound needs."""
        return tuple(self._twins[vertex][0] for vertex in members(vertices))

    def dilution(self, minor: Minor) -> Dilution:
        """The dilution of a minor, in the user's names."""
        return tuple((self.names(vertex)[0], self.edge_names[e]) for vertex, e in minor.dilution)

    def decomposition(self, nodes: Iterable[tuple[int | None, Mask, Cover]]) -> Decomposition:
        """From the parent, bag and cover of each node. A parent is a position in that order."""
        return Decomposition(tuple(Node(i, up, self._bag(bag), self._cover(c)) for i, (up, bag, c) in enumerate(nodes)))

    def _bag(self, vertices: Mask) -> frozenset[str]:
        return frozenset(name for vertex in members(vertices) for name in self._twins[vertex])

    def _cover(self, cover: Cover) -> dict[str, Fraction]:
        return {self.edge_names[e]: cover[e] for e in sorted(cover)}
