"""The two refutations that fit into a sentence: a clique that is too costly, and a cycle without a chord."""

from collections.abc import Callable
from dataclasses import dataclass

from ..covers.interface import Spend
from ..model.masks import Graph, Mask, components, everything, first, image, members

Fits = Callable[[Mask], bool]


@dataclass(frozen=True)
class HeavyClique:
    """A clique that has no cover within the limit. It refutes that limit, since some bag must hold it."""

    vertices: Mask


@dataclass(frozen=True)
class Hole:
    """A cycle without a chord. It refutes any width below 2, which is the cost of a pair that is not adjacent."""

    cycle: tuple[int, ...]


def greedy_clique(graph: Graph, candidates: Mask) -> Mask:
    """A maximal clique among the candidates, found by always taking the one with the most neighbours among them."""
    clique = 0
    while candidates:
        vertex = max(members(candidates), key=lambda v: (graph[v] & candidates).bit_count())
        clique |= 1 << vertex
        candidates &= graph[vertex]
    return clique


def heavy_clique(graph: Graph, fits: Fits, spend: Spend) -> HeavyClique | None:
    """A heavy clique from which no vertex can be left out, or None if a greedy search meets none."""
    for vertex, around in enumerate(graph):
        spend(5 + around.bit_count() ** 2 // 8)
        if not fits(clique := 1 << vertex | greedy_clique(graph, around)):
            return lightened(clique, fits)
    return None


def lightened(clique: Mask, fits: Fits) -> HeavyClique:
    """A part of a heavy clique that is still heavy, but would fit without any one of its vertices."""
    for vertex in reversed(members(clique)):
        if not fits(clique ^ 1 << vertex):
            clique ^= 1 << vertex
    return HeavyClique(clique)


def hole(graph: Graph, spend: Spend) -> Hole | None:
    """A cycle of four or more vertices without a chord, or None if the graph is chordal."""
    for v, around in enumerate(graph):
        spend(3 + len(graph) // 3)
        for component in components(graph, everything(graph) & ~(around | 1 << v)):
            border = image(graph, component) & around
            for a in members(border):
                if others := border & ~graph[a] & -2 << a:
                    return Hole((v, *_shortest_path(graph, a, others, component)))
    return None


def _shortest_path(graph: Graph, start: int, ends: Mask, through: Mask) -> list[int]:
    """A shortest path from one of `ends` to `start` whose inner vertices are in `through`."""
    layers = [1 << start]
    while not (reach := image(graph, layers[-1])) & ends:
        layers.append(reach & through)
        through &= ~reach
    path = [first(reach & ends)]
    for layer in reversed(layers):
        path.append(first(layer & graph[path[-1]]))
    return path
