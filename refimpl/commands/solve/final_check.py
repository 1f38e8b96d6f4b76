"""How long it will take to write and check the final certificate, so that a search can end in time for it."""

import time

from ...model.decomposition import Decomposition
from ...model.hypergraph import Hypergraph
from ...resources.gc_pause import uncollected

SLOWER_THAN_INDEXING = 16
"""To write, check and show one name of a result takes up to this many times as long as to index one of a hypergraph."""


class FinalCheck:
    """Takes the speed of this machine from the time that it needs to sort and index the vertices."""

    @uncollected()
    def __init__(self, hypergraph: Hypergraph) -> None:
        start = time.thread_time()
        self._names = len(hypergraph.edges) + sum(1 + len(holders) for holders in hypergraph.incidence.values())
        self._per_name = SLOWER_THAN_INDEXING * (time.thread_time() - start) / max(1, self._names)

    def seconds(self, upper: Decomposition) -> float:
        """The estimate for the hypergraph and this decomposition. A node costs as much as three names."""
        return self._per_name * (self._names + sum(3 + len(node.bag) + len(node.cover) for node in upper.nodes))
