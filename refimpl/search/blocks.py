"""Decides exactly whether a graph has a tree decomposition whose bags all fit, by building it from the leaves up.

A *block* is a connected set that can be eliminated with fitting bags alone. A *bundle* is a union of blocks that do not
touch and have a neighbour in common. Eliminating that neighbour next makes a larger block, if its bag fits. Only what
is feasible is ever listed, which is little when the limit is tight. The idea is Tamaki's positive-instance driven
dynamic programming.

Its "no" has no short proof. It serves to find decompositions, and minors on which a refutation is worth seeking.
"""

import heapq
from collections.abc import Callable

import numpy as np

from ..covers.base import Covers, Spend
from ..model.masks import Graph, Mask, components, everything, members
from ..model.width import Limit


def decompose(graph: Graph, covers: Covers, limit: Limit, spend: Spend) -> list[Mask] | None:
    """The bags of a tree decomposition that all fit, or None."""
    fits, root = covers.fits(limit), _greedy_clique(graph)
    spend(60 + 3 * len(graph))
    return _Search(graph, fits, limit.floor(covers.rank), root, spend).run() if fits(root) else None


def _greedy_clique(graph: Graph) -> Mask:
    clique, candidates = 0, everything(graph)
    while candidates:
        vertex = max(members(candidates), key=lambda v: (graph[v] & candidates).bit_count())
        clique |= 1 << vertex
        candidates &= graph[vertex]
    return clique


class _Search:
    """Some bag holds the clique `root`, so its vertices are eliminated last and enter no block."""

    def __init__(self, graph: Graph, fits: Callable[[Mask], bool], largest: int, root: Mask, spend: Spend) -> None:
        self.graph, self.fits, self.largest, self.root, self.spend = graph, fits, largest, root, spend
        self.queue: list[tuple[int, Mask, Mask]] = []
        self.origin: dict[Mask, tuple[Mask, Mask]] = {}  # for each block, its last bag and the bundle below that
        self.seen: set[Mask] = set()
        # One column for each bundle: its vertices, its neighbours, and the neighbours common to its blocks.
        self.bundles = np.zeros((3, 64), dtype=np.uint64 if len(graph) <= 64 else object)
        self.count = 0

    def run(self) -> list[Mask] | None:
        goals = list(components(self.graph, everything(self.graph) & ~self.root))
        self.eliminate(0, 0, everything(self.graph) & ~self.root)
        while not all(goal in self.origin for goal in goals):
            if not self.queue:
                return None
            _, block, border = heapq.heappop(self.queue)
            self.combine(block, border)
        bags = [self.root]
        while goals:
            bag, bundle = self.origin[goals.pop()]
            bags.append(bag)
            goals.extend(components(self.graph, bundle))
        return bags

    def combine(self, block: Mask, border: Mask) -> None:
        """Add a block to every bundle that can take it."""
        self.spend(15 + self.count // (150 if len(self.graph) <= 64 else 8))
        bundles = self.bundles[:, : self.count]
        close = np.flatnonzero(np.bitwise_count(bundles[1] | border) <= self.largest)
        bundles = bundles[:, close]
        suitable = (bundles[0] & (block | border) == 0) & (bundles[2] & border != 0)
        self.add_bundle(block, border, border & ~self.root)
        for inside, around, common in bundles[:, suitable].T.tolist():
            self.spend(1)
            if inside | block not in self.seen and self.fits(around | border):
                self.add_bundle(inside | block, around | border, common & border)

    def add_bundle(self, inside: Mask, border: Mask, common: Mask) -> None:
        self.seen.add(inside)
        common = self.eliminate(inside, border, common)
        if common:
            if self.count == self.bundles.shape[1]:
                self.bundles = np.concatenate([self.bundles, self.bundles], axis=1)
            self.bundles[:, self.count] = inside, border, common
            self.count += 1

    def eliminate(self, bundle: Mask, border: Mask, candidates: Mask) -> Mask:
        """Eliminate each candidate after the bundle. Returns those that a larger bundle may still want to eliminate."""
        graph = self.graph
        self.spend(3 + candidates.bit_count() // 2)
        for vertex in members(candidates):
            bag = (border | graph[vertex] | 1 << vertex) & ~bundle
            if bag.bit_count() > self.largest:
                continue
            # Other vertices of the bag go for free if they have no neighbour left outside it.
            self.spend(2 + bag.bit_count() // 4)
            outside = ~(bundle | bag)
            block = bundle
            for other in members(bag & ~self.root):
                if not graph[other] & outside:
                    block |= 1 << other
            if block not in self.origin and self.fits(bag):
                self.origin[block] = bag, bundle
                heapq.heappush(self.queue, (-block.bit_count(), block, bag & ~block))
        return candidates
