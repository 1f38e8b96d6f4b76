"""Vertex sets as bit masks, for the inner loops of `covers` and `search`. No mask leaves those two packages.

Masks are defined here because both packages need them and `model` lies below both. The public API never shows one.
"""

from collections.abc import Iterable, Iterator, Sequence

Mask = int
Graph = Sequence[Mask]
"""For each vertex, its neighbours, itself excluded."""


def members(mask: Mask) -> list[int]:
    """The vertices of a set, in ascending order."""
    result = []
    while mask:
        low = mask & -mask
        result.append(low.bit_length() - 1)
        mask ^= low
    return result


def first(mask: Mask) -> int:
    """The lowest vertex of a set, or -1 if it is empty."""
    return (mask & -mask).bit_length() - 1


def mask_of(vertices: Iterable[int]) -> Mask:
    """The set of the vertices with these numbers."""
    return union(1 << vertex for vertex in vertices)


def union(masks: Iterable[Mask]) -> Mask:
    """The vertices that lie in at least one of the sets."""
    result = 0
    for mask in masks:
        result |= mask
    return result


def image(table: Sequence[Mask], mask: Mask) -> Mask:
    """The union of `table[v]` over the vertices of a set. In a graph, all that is adjacent to the set."""
    result = 0
    while mask:
        low = mask & -mask
        result |= table[low.bit_length() - 1]
        mask ^= low
    return result


def everything(graph: Graph) -> Mask:
    """The set of all the graph's vertices."""
    return (1 << len(graph)) - 1


def graph_of(size: int, cliques: Iterable[Mask]) -> list[Mask]:
    """The graph on `size` vertices in which the given sets are cliques."""
    graph = [0] * size
    for clique in cliques:
        for vertex in members(clique):
            graph[vertex] |= clique
    return [neighbours & ~(1 << vertex) for vertex, neighbours in enumerate(graph)]


def is_clique(graph: Graph, mask: Mask) -> bool:
    """Whether every two vertices of the set are adjacent."""
    return all(mask & ~graph[vertex] == 1 << vertex for vertex in members(mask))


def components(graph: Graph, mask: Mask) -> Iterator[Mask]:
    """The connected components of the subgraph on a set."""
    while mask:
        component = frontier = mask & -mask
        while frontier:
            frontier = image(graph, frontier) & mask & ~component
            component |= frontier
        mask ^= component
        yield component


def maximal(masks: Iterable[Mask]) -> list[Mask]:
    """The sets that lie inside no other, largest first, each once."""
    result: list[Mask] = []
    for mask in sorted(masks, key=int.bit_count, reverse=True):
        for kept in result:
            if mask & kept == mask:
                break
        else:
            result.append(mask)
    return result
