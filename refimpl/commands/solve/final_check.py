"""How long it will take to write and check the final certificate, so that a search can end in time for it."""

import time
from collections.abc import Callable
from functools import cached_property
from itertools import islice

from ...model.decomposition import Decomposition
from ...model.hypergraph import Hypergraph
from ...search.acyclic import single_bag

NAMES_IN_A_SAMPLE = 10_000
"""A certificate with no more names than this takes too little time to matter."""

SLOWER_THAN_A_SAMPLE = 4
"""A large certificate does not fit the processor's caches, and its result must also be shown and freed."""


class FinalCheck:
    """Takes the speed of this machine from the time that it needs to `certify` a part of the hypergraph."""

    def __init__(self, hypergraph: Hypergraph, certify: Callable[[Hypergraph, Decomposition], object]) -> None:
        self._hypergraph, self._certify = hypergraph, certify

    def seconds(self, upper: Decomposition) -> float:
        """The estimate for the hypergraph and this decomposition."""
        names = _names(self._hypergraph, upper)
        return 0 if names <= NAMES_IN_A_SAMPLE else names * self._seconds_per_name

    @cached_property
    def _seconds_per_name(self) -> float:
        edges, room = {}, NAMES_IN_A_SAMPLE // 2
        for name, edge in self._hypergraph.edges.items():
            if room <= 0:
                break
            edges[name] = frozenset(islice(edge, room))
            room -= 1 + len(edge)
        upper = single_bag(sample := Hypergraph(edges))
        start = time.thread_time()
        self._certify(sample, upper)
        return SLOWER_THAN_A_SAMPLE * (time.thread_time() - start) / _names(sample, upper)


def _names(hypergraph: Hypergraph, upper: Decomposition) -> int:
    """A node costs as much as eight names, and an edge or a vertex as much as three."""
    in_edges = 3 * (len(hypergraph.edges) + len(hypergraph.vertices)) + sum(map(len, hypergraph.edges.values()))
    return in_edges + sum(8 + len(node.bag) + 2 * len(node.cover) for node in upper.nodes)
