"""Tree decompositions as chordal supergraphs: greedy elimination, and the tree of a chordal graph's cliques.

See Bodlaender and Koster, "Treewidth computations I. Upper bounds" (2010).
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

from ..covers.interface import Spend
from ..model.masks import Graph, Mask, everything, is_clique, members, union

Score = Callable[[Graph, int], float]


def degree(graph: Graph, vertex: int) -> float:
    """The number of the vertex's neighbours."""
    return graph[vertex].bit_count()


def fill(graph: Graph, vertex: int) -> float:
    """The number of pairs that eliminating the vertex would make adjacent."""
    neighbours = graph[vertex]
    return sum([(neighbours & ~graph[other]).bit_count() - 1 for other in members(neighbours)]) // 2


def mean_fill(graph: Graph, vertex: int) -> float:
    """The pairs that eliminating the vertex would make adjacent, per vertex of its bag."""
    return fill(graph, vertex) / (1 + degree(graph, vertex))


def eliminate_greedily(graph: Graph, score: Score, noise: float, random: Random, spend: Spend) -> list[Mask]:
    """The bags that come of always eliminating a vertex of least score.

    Scores are inflated by up to `noise`. Ties go to a neighbour of the last vertex, as nearby vertices share edges.
    """
    graph = list(graph)
    bags: list[Mask] = []
    entries: dict[int, tuple[float, float, int]] = {}
    queue: list[tuple[float, float, int]] = []
    changed = everything(graph)
    while changed or entries:
        for vertex in members(changed):
            spend(3 if score is degree else 3 + graph[vertex].bit_count() // 3)
            entries[vertex] = score(graph, vertex) * (1 + noise * random.random()), random.random() - len(bags), vertex
            heapq.heappush(queue, entries[vertex])
        while entries.get((entry := heapq.heappop(queue))[2]) is not entry:
            pass
        vertex = entry[2]
        del entries[vertex]
        changed = graph[vertex]
        bags.append(changed | 1 << vertex)
        for other in members(changed):
            graph[other] = (graph[other] | changed) & ~(1 << other | 1 << vertex)
    return bags


def cardinality_order(graph: Graph, vertices: Mask) -> Iterator[tuple[int, Mask]]:
    """Maximum cardinality search: each vertex with its earlier neighbours. All are cliques iff the graph is chordal."""
    levels = [vertices]  # the unvisited vertices, by their number of visited neighbours
    visited = 0
    while visited != vertices:
        while not levels[-1]:
            levels.pop()
        low = levels[-1] & -levels[-1]
        levels[-1] ^= low
        vertex = low.bit_length() - 1
        yield vertex, graph[vertex] & visited
        visited |= low
        rising = 0
        for i, level in enumerate(levels):
            levels[i], rising = level & ~graph[vertex] | rising, level & graph[vertex]
        levels.append(rising)


@dataclass(frozen=True)
class CliqueTree:
    """A tree decomposition. Node 0 is the root, and every node comes after its parent."""

    bags: tuple[Mask, ...]
    parents: tuple[int | None, ...]

    @staticmethod
    def of(chordal: Graph, vertices: Mask) -> "CliqueTree":
        """The maximal cliques of a chordal graph on some vertices. Each further component hangs from the root."""
        bags: list[Mask] = []
        parents: list[int | None] = []
        home: dict[int, int] = {}
        for vertex, earlier in cardinality_order(chordal, vertices):
            if not bags or earlier != bags[-1]:
                parents.append(max((home[v] for v in members(earlier)), default=0) if bags else None)
                bags.append(earlier)
            bags[-1] |= 1 << vertex
            home[vertex] = len(bags) - 1
        return CliqueTree(tuple(bags), tuple(parents))

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """For each node, its parent and its children."""
        result: list[list[int]] = [[] for _ in self.bags]
        for node, parent in enumerate(self.parents):
            if parent is not None:
                result[node].append(parent)
                result[parent].append(node)
        return result

    def atoms(self, graph: Graph) -> dict[Mask, list[Mask]]:
        """Cut the tree wherever a separator is a clique of `graph`. Returns each atom with the bags of its piece."""
        top = list(range(len(self.bags)))
        pieces: dict[int, list[Mask]] = {}
        for node, parent in enumerate(self.parents):
            if parent is not None and not is_clique(graph, self.bags[node] & self.bags[parent]):
                top[node] = top[parent]
            pieces.setdefault(top[node], []).append(self.bags[node])
        return {union(bags): bags for bags in pieces.values()}
