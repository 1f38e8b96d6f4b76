"""A first decomposition of a large hypergraph, in about linear time. It works on names, since masks would be too long.

A *batch* is some vertices that are eliminated together, and so share a node. Batches are listed from the root down.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain

from ..model.decomposition import Decomposition, Node
from ..model.derived import Tick
from ..model.hypergraph import Hypergraph, Vertices
from ..model.kinds import TRAITS, Kind
from ..resources.gc_pause import uncollected
from . import schedule
from .acyclic import ONE

Batch = list[str]


@uncollected()
def greedy_decomposition(hypergraph: Hypergraph, kind: Kind, tick: Tick) -> Decomposition:
    """A decomposition by elimination of a vertex of least degree, with greedy covers. The hypergraph needs a vertex."""
    allowance = schedule.LINEAR_GROWTH * sum(map(len, hypergraph.edges.values()))
    batches = list(_by_least_degree(hypergraph, allowance, tick))[::-1]
    if TRAITS[kind].special_condition:
        batches = list(_by_whole_edges(hypergraph, batches))
    return Decomposition(tuple(_nodes(hypergraph, kind, batches, allowance, tick)))


def _by_least_degree(hypergraph: Hypergraph, allowance: int, tick: Tick) -> Iterator[Batch]:
    """Batches in the order of elimination.

    The graph is kept as a list of cliques. To eliminate a vertex is to replace its cliques by their union, which takes
    in those that lie within it. All vertices go with it that are then in no other clique. A degree counts a neighbour
    once for each clique that they share. This is the quotient graph of George and Liu, "The evolution of the minimum
    degree ordering algorithm" (1989).
    """
    number = {vertex: i for i, vertex in enumerate(hypergraph.vertices)}
    cliques = [[number[vertex] for vertex in edge] for edge in dict.fromkeys(hypergraph.edges.values())]
    holders: dict[int, set[int]] = {v: set() for v in number.values()}  # for each vertex that is left, its cliques
    degree = [0] * len(number)

    def enter(i: int) -> None:
        for v in cliques[i]:
            holders[v].add(i)
            degree[v] += len(cliques[i]) - 1

    def withdraw(i: int) -> list[int]:
        for v in cliques[i]:
            holders[v].remove(i)
            degree[v] -= len(cliques[i]) - 1
        return cliques[i]

    for i in range(len(cliques)):
        enter(i)
    queue = sorted((degree[v], v) for v in holders)
    while holders and allowance > 0:
        least, vertex = heapq.heappop(queue)
        if vertex not in holders or least != degree[vertex]:
            continue
        tick()
        bag = sorted(set(chain.from_iterable(map(withdraw, list(holders[vertex])))))
        allowance -= len(bag)
        meeting = Counter(chain.from_iterable(holders[v] for v in bag if len(holders[v]) <= schedule.LINEAR_TRIES))
        for i, shared in meeting.items():
            if shared == len(cliques[i]):
                withdraw(i)
        batch = [v for v in bag if not holders[v]]
        cliques.append([v for v in bag if holders[v]])
        enter(len(cliques) - 1)
        for v in cliques[-1]:
            heapq.heappush(queue, (degree[v], v))
        for v in batch:
            del holders[v]
        yield [hypergraph.vertices[v] for v in batch]
    if holders:
        yield [hypergraph.vertices[v] for v in holders]


def _by_whole_edges(hypergraph: Hypergraph, batches: list[Batch]) -> Iterator[Batch]:
    """In much the same order, batches that each complete an edge. Only such edges can serve in the covers of an HD."""
    place = {vertex: i for i, batch in enumerate(batches) for vertex in batch}
    lowest = _lowest(hypergraph, place)
    taken: set[str] = set()
    for vertex in place:
        if vertex not in taken:
            edge = hypergraph.edges[min(hypergraph.incidence[vertex], key=lowest.__getitem__)]
            yield sorted(edge - taken)
            taken |= edge


def _lowest(hypergraph: Hypergraph, place: dict[str, int]) -> dict[str, int]:
    """For each edge, the last batch that it meets."""
    return {name: max(map(place.__getitem__, edge), default=0) for name, edge in hypergraph.edges.items()}


def _nodes(hypergraph: Hypergraph, kind: Kind, batches: list[Batch], allowance: int, tick: Tick) -> list[Node]:
    """A node for each batch, found from the leaves up. The root takes those left once `allowance` is spent."""
    place = {vertex: i for i, batch in enumerate(batches) for vertex in batch}
    lowest = _lowest(hypergraph, place)
    bags = [set(batch) for batch in batches]
    for name, edge in hypergraph.edges.items():
        bags[lowest[name]] |= edge
    tick()
    is_special = TRAITS[kind].special_condition
    tried = {
        v: sorted(names, key=lowest.__getitem__)[: schedule.LINEAR_TRIES] for v, names in hypergraph.incidence.items()
    }

    def cover(bag: Vertices, i: int) -> dict[str, Fraction]:
        """For an HD, no edge is used that meets a later batch. That keeps the special condition."""
        chosen, bare = {}, set(bag)
        for vertex in sorted(bag, key=lambda v: (len(tried[v]), v)):
            if vertex in bare:
                tick()
                allowed = [name for name in tried[vertex] if not is_special or lowest[name] <= i]
                best = max(allowed, key=lambda name: len(bare & hypergraph.edges[name]))
                bare -= bare & hypergraph.edges[best]
                chosen[best] = ONE
        return chosen

    parents, i = {}, len(batches) - 1
    while i > 0 and allowance > 0:
        tick()
        allowance -= len(bags[i])
        above = bags[i].difference(batches[i])
        parents[i] = max(map(place.__getitem__, above), default=0)
        bags[parents[i]] |= above
        i -= 1
    root = frozenset(chain.from_iterable(batches[: i + 1]))
    nodes = [Node(0, None, root, cover(root, i))]
    for j, parent in reversed(parents.items()):
        nodes.append(Node(j - i, max(0, parent - i), bag := frozenset(bags[j]), cover(bag, j)))
    return nodes
