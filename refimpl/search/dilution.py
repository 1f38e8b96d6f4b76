"""Small dilutions that keep much of the width, where most vertices lie in two edges and a minor would lose it.

On such a hypergraph this is contraction in the dual graph, whose nodes are the edges.
"""

from collections.abc import Iterator
from itertools import chain
from random import Random

from ..covers.interface import Spend, maximal_edges
from ..model.masks import Mask, image, mask_of, members, union
from .minor import Minor


def is_sparse(minor: Minor) -> bool:
    """Whether nine in ten of the vertices lie in at most two maximal edges."""
    _, holders = maximal_edges(minor.size, minor.edges)
    return 10 * sum(len(edges) <= 2 for edges in holders) >= 9 * minor.size


def dilutions(minor: Minor, random: Random, spend: Spend, for_tables: bool = False) -> Iterator[Minor]:
    """Ever larger dilutions of a minor that merges nothing, ending with that minor itself.

    From one to the next, the edges grow by a sixth. With `for_tables` they grow by one, and likely cells are spared.
    """
    dual = _Dual(minor, spend)
    loss, pace = (dual.loss_to_tables, 0.0) if for_tables else (dual.loss, 1 / 6)
    noise = [random.random() / 2 for _ in range(minor.size)]
    scores = {v: loss(v) + noise[v] for v in members(dual.vertices) if dual.is_link(v)}
    steps: list[tuple[int, int]] = []
    stages, wanted = [], len(dual.edges) - 1
    while scores:
        vertex = min(scores, key=scores.__getitem__)
        edge, touched = dual.merge_at(vertex)
        steps.append((vertex, edge))
        spend(10 + len(scores) // 16 + 3 * touched.bit_count())
        for v in members(touched):
            scores.pop(v, None)
            if dual.is_link(v):
                scores[v] = loss(v) + noise[v]
        if len(dual.edges) <= wanted and dual.vertices:
            stages.append((len(steps), dual.vertices))
            wanted = len(dual.edges) - 1 - int(pace * len(dual.edges))

    def build(stage: tuple[int, Mask]) -> Minor:
        count, vertices = stage
        spend(3 * len(minor.edges) + 5 * count)
        return minor.diluted(steps[:count]).induced(vertices)

    return chain(map(build, reversed(stages)), [minor])


class _Dual:
    """The edges that still matter, by index, and for each vertex the mask of those that hold it.

    A vertex stops to matter when it lies in one edge only, or in the same edges as another. So does an edge that is
    left with one vertex. A *link* is a vertex in exactly two edges.
    """

    def __init__(self, minor: Minor, spend: Spend) -> None:
        spend(10 * minor.size + 5 * len(minor.edges))
        index, holders = maximal_edges(minor.size, minor.edges)
        self.edges = {e: edge for edge, e in index.items()}
        self.holders = [mask_of(index[edge] for edge in edges) for edges in holders]
        self.vertices = union(self.edges.values())
        self._tidy(list(self.edges))
        self._near = {e: image(self.holders, edge) for e, edge in self.edges.items()}

    def is_link(self, vertex: int) -> bool:
        return self.holders[vertex].bit_count() == 2

    def loss(self, link: int) -> int:
        """Least where its two edges meet few others, and above all few in common."""
        one, other = (self._near[e] for e in members(self.holders[link]))
        smaller = min(one.bit_count(), other.bit_count())
        return smaller + 2 * (one & other).bit_count() + (one | other).bit_count()

    def loss_to_tables(self, link: int) -> int:
        """Far more if the link lies on a cycle of four edges, as each cell of a table does."""
        pair = self.holders[link]
        one, other = (self._near[e] & ~pair for e in members(pair))
        is_on_square = any(self._near[e] & other & ~(1 << e) for e in members(one) if e in self.edges)
        return self.loss(link) + 10**6 * is_on_square

    def merge_at(self, link: int) -> tuple[int, Mask]:
        """Delete a link and merge its edges. Gives the edge that remains, and the vertices whose loss may change."""
        lost, kept = sorted(members(self.holders[link]), key=lambda e: self.edges[e].bit_count())
        before = self.vertices
        for vertex in members(self.edges[lost]):
            self.holders[vertex] = self.holders[vertex] & ~(1 << lost) | 1 << kept
        self.edges[kept] |= self.edges.pop(lost)
        around = members(self._near[lost] | self._near[kept])
        changed = [e for e in {*around, *self._tidy([kept])} if e in self.edges]
        self._near |= {e: image(self.holders, self.edges[e]) for e in changed}
        return kept, before & ~self.vertices | union(self.edges[e] for e in changed)

    def _tidy(self, edges: list[int]) -> list[int]:
        """Drop what no longer matters, starting from these edges. Gives the list, with the edges that it reached."""
        for e in edges:
            seen = {1 << e}
            for vertex in members(self.edges.get(e, 0)):
                if self.holders[vertex] in seen:
                    edges += self._delete(vertex)
                else:
                    seen.add(self.holders[vertex])
            if e in self.edges and self.edges[e].bit_count() <= 1:
                for vertex in members(self.edges.pop(e)):
                    self.holders[vertex] ^= 1 << e
                    edges += members(self.holders[vertex])
        return edges

    def _delete(self, vertex: int) -> list[int]:
        """Gives the edges that held it."""
        holders, self.holders[vertex] = members(self.holders[vertex]), 0
        self.vertices ^= 1 << vertex
        for e in holders:
            self.edges[e] ^= 1 << vertex
        return holders
