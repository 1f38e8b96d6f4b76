"""Looks for an *obstruction*: a small minor that has no decomposition within a limit, and so is quick to refute."""

from collections.abc import Callable, Iterator
from random import Random

from ..covers.base import Spend
from ..model.masks import Graph, Mask, components, first, image, members
from .minor import Minor

IsObstruction = Callable[[Minor], bool]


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


def shrink(minor: Minor, is_obstruction: IsObstruction, random: Random, spend: Spend) -> Iterator[Minor]:
    """Ever smaller obstructions, each one merger or deletion from the last, until none is possible."""
    # A step that has failed would fail again on any smaller minor. These are the original vertices of such steps.
    apart: dict[Mask, Mask] = dict.fromkeys(minor.parts, 0)
    while True:
        for vertex, into in _steps(minor.graph, random, spend):
            part, target = minor.parts[vertex], minor.parts[into]
            if apart[part] & target:
                continue
            if is_obstruction(smaller := minor.merged(vertex, into)):
                apart[part | target] = apart[part] | apart[target]
                yield (minor := smaller)
                break
            apart[part] |= target
            apart[target] |= part
        else:
            return


def _steps(graph: Graph, random: Random, spend: Spend) -> list[tuple[int, int]]:
    """Mergers, and deletions as mergers of a vertex into itself, with those that lose the least first."""
    scored = []
    for vertex, around in enumerate(graph):
        spend(2 + around.bit_count())
        base = around.bit_count() / 3 + random.random()
        scored.append((base + around.bit_count(), vertex, vertex))
        scored += [(base + _loss(graph, vertex, into) + random.random(), vertex, into) for into in members(around)]
    return [(vertex, into) for _, vertex, into in sorted(scored)]


def loosen(whole: Minor, atom: Mask, minor: Minor, random: Random) -> Minor:
    """Undo a few mergers and deletions. The result is an obstruction too, and may shrink to a better one."""
    parts = list(minor.parts)
    for _ in range(random.randint(2, 6)):
        vertex = 1 << random.choice(members(atom))
        home = next((part for part in parts if part & vertex), 0)
        half = vertex
        for _ in range(random.randrange(1 + home.bit_count() // 2)):
            half |= 1 << random.choice(members(image(whole.graph, half) & home & ~half))
        parts = [*(part for part in parts if part != home), half, *components(whole.graph, home & ~half)]
    return whole.quotient(parts)


def slim(whole: Minor, minor: Minor, spend: Spend) -> Minor:
    """The same graph from parts without needless vertices. Its sets cost at least as much to cover."""
    parts = list(minor.parts)
    for i, around in enumerate(minor.graph):
        for vertex in members(parts[i])[::-1]:
            spend(3 + parts[i].bit_count() // 2)
            if rest := parts[i] ^ 1 << vertex:
                piece = max(components(whole.graph, rest), key=int.bit_count)
                reach = image(whole.graph, piece)
                if parts[i] >> vertex & 1 and all(reach & parts[j] for j in members(around)):
                    parts[i] = piece
    return whole.quotient(sorted(parts, key=first))
