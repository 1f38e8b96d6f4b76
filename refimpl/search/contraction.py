"""Small minors that keep much of the width. If one has no decomposition within a limit, it is quick to refute."""

from collections.abc import Iterator
from random import Random

from ..covers.interface import Spend
from ..model.masks import Graph, members
from .minor import Minor


def contractions(minor: Minor, random: Random, spend: Spend) -> Iterator[Minor]:
    """Ever larger minors, ending with `minor` itself.

    They come of always merging a vertex of low degree into the neighbour with which it shares the fewest others.
    """
    graph = list(minor.graph)
    groups = {vertex: 1 << vertex for vertex in range(minor.size)}
    noise = {vertex: 1.5 * random.random() for vertex in groups}
    scores = {vertex: graph[vertex].bit_count() + noise[vertex] for vertex in groups}
    stages, wanted = [], minor.size
    while groups:
        if len(groups) == wanted:
            stages.append(list(groups.values()))
            wanted -= 1 + wanted // 16
        del scores[vertex := min(scores, key=scores.__getitem__)]
        group, around = groups.pop(vertex), graph[vertex]
        spend(5 + len(groups) // 16 + 2 * around.bit_count())
        if around:
            into = min(members(around), key=lambda v: _loss(graph, vertex, v) + random.random() / 2)
            groups[into] |= group
            for other in members(around):
                graph[other] ^= 1 << vertex
                graph[other] |= around ^ 1 << into if other == into else 1 << into
                scores[other] = graph[other].bit_count() + noise[other]
    return map(minor.quotient, reversed(stages))


def _loss(graph: Graph, vertex: int, into: int) -> float:
    return (graph[vertex] & graph[into]).bit_count() + graph[into].bit_count() / 10
