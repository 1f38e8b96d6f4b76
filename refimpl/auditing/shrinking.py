"""Makes a hypergraph smaller for as long as the solver fails on it in the same way."""

import time
from collections.abc import Iterator
from contextlib import suppress

from ..messages.errors import TooLarge
from ..model.hypergraph import Edges, Hypergraph
from ..solving.certifying import Ended
from .judging import Finding, Judge


def shrink(finding: Finding, judge: Judge, seconds: float) -> Finding:
    """After a success it goes on from the same place in the list, and ends when a whole round has none."""
    deadline, start = time.monotonic() + seconds, 0
    with suppress(Ended, TooLarge):
        while True:
            steps = list(_steps(finding.edges))
            for i in (*range(start, len(steps)), *range(min(start, len(steps)))):
                if time.monotonic() >= deadline:
                    return finding
                smaller = _without(finding.edges, *steps[i])
                if smaller and (again := judge.examine(smaller)[1]) and again.signature == finding.signature:
                    finding, start = again, i
                    break
            else:
                break
    return finding


def _steps(edges: Edges) -> Iterator[tuple[list[str], str | None]]:
    """Edges, and the vertex that they lose, or None if they go whole. The boldest come first."""
    hypergraph, names = Hypergraph.of(edges), list(edges)
    size = len(names)
    while size := size // 2:
        yield from ((names[i : i + size], None) for i in range(0, len(names), size))
    yield from ((list(holders), vertex) for vertex, holders in hypergraph.incidence.items())
    yield from (([name], v) for v, holders in hypergraph.incidence.items() if len(holders) > 1 for name in holders)


def _without(edges: Edges, names: list[str], vertex: str | None) -> Edges:
    """No edge is left empty, since many solvers rightly refuse that."""
    changed = {name: frozenset(edges[name]) - {vertex} if vertex else frozenset() for name in names}
    return {name: edge for name in edges if (edge := changed.get(name, edges[name]))}
