"""Small dilutions that keep much of the width, where most vertices lie in two edges and a minor would lose it.

On such a hypergraph this is contraction in the dual graph, whose nodes are the edges. Dilutions are from Lanzinger,
"The complexity of conjunctive queries with degree 2" (2022).
"""

from collections.abc import Sequence
from random import Random

from ..covers.interface import Spend, maximal_edges
from ..model.masks import Mask, image, mask_of, members, union
from .minor import Minor


def sparseness(minor: Minor) -> float:
    """The share of the incidences that belong to vertices in at most two maximal edges."""
    degrees = list(map(len, maximal_edges(minor.size, minor.edges)[1]))
    return sum(degree for degree in degrees if degree <= 2) / max(sum(degrees), 1)


class Dilutions:
    """Implements `Shrinking`, for an atom that merges nothing. A step deletes a vertex and merges its edges.

    With `for_tables`, the likely cells of a table are deleted last.
    """

    def __init__(self, atom: Minor, random: Random, spend: Spend, for_tables: bool = False) -> None:
        self.atom, self._spend = atom, spend
        self.steps: list[int] = []
        dual = _Dual(atom, spend)
        loss = dual.loss_to_tables if for_tables else dual.loss
        noise = [random.random() / 2 for _ in range(atom.size)]
        scores = {v: loss(v) + noise[v] for v in members(dual.vertices) if dual.is_link(v)}
        while scores:
            touched = dual.merge_at(link := min(scores, key=scores.__getitem__))
            if dual.vertices:
                self.steps.append(link)
            spend(10 + len(scores) // 16 + 3 * touched.bit_count())
            for v in members(touched):
                scores.pop(v, None)
                if dual.is_link(v):
                    scores[v] = loss(v) + noise[v]

    def minor(self, steps: Sequence[int]) -> Minor:
        """The dilution at these vertices. Those that then lie in one edge are deleted, and twins are merged."""
        if not steps:
            return self.atom
        self._spend(3 * self.atom.size + 2 * len(self.atom.edges))
        diluted = self.atom.diluted(steps)
        twins: dict[tuple[Mask, ...], Mask] = {}
        for vertex, edges in enumerate(map(tuple, maximal_edges(diluted.size, diluted.edges)[1])):
            if len(edges) > 1:
                twins[edges] = twins.get(edges, 0) | 1 << vertex
        return diluted.quotient(list(twins.values()))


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

    def merge_at(self, link: int) -> Mask:
        """Delete a link and merge its edges. Gives the vertices whose loss may change."""
        lost, kept = sorted(members(self.holders[link]), key=lambda e: self.edges[e].bit_count())
        before = self.vertices
        for vertex in members(self.edges[lost]):
            self.holders[vertex] = self.holders[vertex] & ~(1 << lost) | 1 << kept
        self.edges[kept] |= self.edges.pop(lost)
        around = members(self._near[lost] | self._near[kept])
        changed = [e for e in {*around, *self._tidy([kept])} if e in self.edges]
        self._near |= {e: image(self.holders, self.edges[e]) for e in changed}
        return before & ~self.vertices | union(self.edges[e] for e in changed)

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
