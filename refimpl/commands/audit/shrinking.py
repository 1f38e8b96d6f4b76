"""Makes a hypergraph smaller and more ordinary for as long as the solver fails on it in the same way."""

import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from ...formats.hypergraphs.names import FreshNames
from ...messages.errors import TooLarge
from ...model.derived import components
from ...model.hypergraph import Hypergraph, Vertices
from ..solve.certifying import Ended
from .judging import Finding, Judge

Sets = dict[str, Vertices]


def shrink(finding: Finding, judge: Judge, seconds: float) -> Finding:
    """After a success it goes on from the same place in the list, and ends when a whole round has none."""
    deadline, start = time.monotonic() + seconds, 0
    with suppress(Ended, TooLarge):
        while True:
            hypergraph = Hypergraph.of(finding.case.edges)
            rank = _rank(hypergraph)
            later, earlier = enumerate(_variants(hypergraph)), enumerate(_variants(hypergraph))
            for i, edges in chain(islice(later, start, None), islice(earlier, start)):
                if time.monotonic() >= deadline:
                    return finding
                if not edges or _rank(Hypergraph(edges)) >= rank:
                    continue
                if (again := judge.examine(judge.case(edges))) and again.signature == finding.signature:
                    finding, start = again, i
                    break
            else:
                break
    return finding


def _rank(hypergraph: Hypergraph) -> tuple[int, int]:
    """Less is better. An author can wave away a further component or an edge of one vertex, so those weigh most."""
    sizes = [len(edge) for edge in hypergraph.edges.values()]
    oddities = sum(size < 2 for size in sizes) + len(list(components(hypergraph, hypergraph.vertices))) - 1
    return oddities, sum(sizes)


def _variants(hypergraph: Hypergraph) -> Iterator[Sets]:
    """The boldest come first."""
    yield from _more_ordinary(hypergraph)
    edges, names = hypergraph.edges, list(hypergraph.edges)
    size = len(names)
    while size := size // 2:
        for i in range(0, len(names), size):
            yield {name: edges[name] for name in (*names[:i], *names[i + size :])}
    for vertex, holders in hypergraph.incidence.items():
        yield from _without(hypergraph, vertex, set(holders))
    for vertex, holders in hypergraph.incidence.items():
        for name in holders if len(holders) > 1 else ():
            yield from _without(hypergraph, vertex, {name})


def _more_ordinary(hypergraph: Hypergraph) -> Iterator[Sets]:
    """A component alone, or joined to another. An edge of one vertex with a new second vertex."""
    edges, parts = dict(hypergraph.edges), list(components(hypergraph, hypergraph.vertices))
    for part in parts if len(parts) > 1 else ():
        yield {name: edge for name, edge in edges.items() if edge <= part}
    for part in parts[1:]:
        yield edges | {FreshNames(edges, "_")("link"): frozenset({min(parts[0]), min(part)})}
    for name in (name for name, edge in edges.items() if len(edge) == 1):
        yield edges | {name: edges[name] | {FreshNames(hypergraph.vertices, "_")("extra")}}


def _without(hypergraph: Hypergraph, vertex: str, names: set[str]) -> Iterator[Sets]:
    """These edges lose the vertex. One that is left with a single vertex goes, or else stays. None is left empty."""
    edges = {name: edge - {vertex} if name in names else edge for name, edge in hypergraph.edges.items()}
    yield {name: edge for name, edge in edges.items() if len(edge) > (name in names)}
    if any(len(edges[name]) == 1 for name in names):
        yield {name: edge for name, edge in edges.items() if edge}
