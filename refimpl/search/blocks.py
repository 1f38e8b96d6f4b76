"""Decides exactly whether a graph has a tree decomposition whose bags all fit, by building it from the leaves up.

It grows blocks from bundles and their pivots, terms that `__init__.py` defines. Only what is feasible is ever listed,
which is little when the limit is tight. The idea is Tamaki's positive-instance driven dynamic programming. If the
answer is no, the list is its proof: the method `blocks` of docs/certificate.md.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..covers.interface import Covers, Spend, fits
from ..model.masks import Graph, Mask, components, everything, members
from ..model.width import Limit
from .cliques_and_holes import HeavyClique, greedy_clique

MOST_WAITING = 60


@dataclass(slots=True)
class Bundle:
    """Blocks that lie apart, with their union `inside`, its neighbours `border`, and the pivots that they share.

    `blocks` are numbered in the order in which they were taken up. A child has one more block, at the end.
    """

    blocks: tuple[int, ...]
    inside: Mask
    border: Mask
    pivots: Mask
    children: list["Bundle"] = field(default_factory=list)


class Growth:
    """The blocks within `goal`, a component beside the clique `root`. Some bag holds that clique, so it goes last."""

    def __init__(self, graph: Graph, covers: Covers, limit: Limit, root: Mask, goal: Mask, spend: Spend) -> None:
        self.graph, self.root, self.goal, self.spend = graph, root, goal, spend
        self.covers, self.limit, self.largest = covers, limit, limit.floor(covers.rank)
        self.empty = Bundle((), 0, 0, goal)
        self.origin: dict[Mask, tuple[Mask, Mask]] = {}  # for each block, its last bag and the bundle below that
        self._queue: list[tuple[int, Mask, Mask]] = []
        self._waiting = [self.empty]  # the bundles whose bags have not been tried, since covers are cheaper in bulk

    def bags(self) -> list[Mask] | None:
        """Grow blocks until `goal` is one, and give the bags that eliminate it. None if the growth stalls first."""
        while self.goal not in self.origin:
            if self._queue and len(self._waiting) <= min(len(self.empty.children) // 4, MOST_WAITING):
                _, block, border = heapq.heappop(self._queue)
                self._take_up(block, border)
            elif self._waiting:
                self._eliminate()
            else:
                return None
        bags, blocks = [], [self.goal]
        while blocks:
            bag, bundle = self.origin[blocks.pop()]
            bags.append(bag)
            blocks.extend(components(self.graph, bundle))
        return bags

    def dead_ends(self) -> Iterator[tuple[Bundle, dict[int, Mask], dict[int, Mask]]]:
        """After a stall: each bundle, with its heavy bags by their pivots and its heavy joins by their blocks."""
        singles = self.empty.children
        stack = [(self.empty, singles)]  # each bundle, with its later siblings
        while stack:
            bundle, later = stack.pop()
            self.spend(5 + 5 * bundle.pivots.bit_count() + len(later) // 8)
            bags = {v: bag for v, bag in self._next_bags(bundle) if self._result(bundle, bag) not in self.origin}
            near, joined = bundle.inside | bundle.border, {child.blocks[-1] for child in bundle.children}
            joins = {
                block: bundle.border | other.border
                for other in later
                if other.pivots & bundle.pivots
                and not singles[block := other.blocks[-1]].inside & near
                and block not in joined
            }
            yield bundle, bags, joins
            stack += [(child, bundle.children[i + 1 :]) for i, child in enumerate(bundle.children)]

    def _take_up(self, block: Mask, border: Mask) -> None:
        """Add a block to every bundle that can take it. A bundle can only if its parent can."""
        number, near, takers = len(self.empty.children), block | border, [self.empty]
        while takers:
            joins = [
                child
                for bundle in takers
                for child in bundle.children
                if not child.inside & near
                and child.pivots & border
                and (child.border | border).bit_count() <= self.largest
            ]
            for bundle in takers:
                self.spend(3 + len(bundle.children) // 12)
                blocks, pivots = (*bundle.blocks, number), bundle.pivots & border
                bundle.children.append(Bundle(blocks, bundle.inside | block, bundle.border | border, pivots))
                self._waiting.append(bundle.children[-1])
            self.spend(len(joins) // 2)
            fitting = self.covers.fitting([child.border | border for child in joins], self.limit) if joins else set()
            takers = [child for child in joins if child.border | border in fitting]

    def _eliminate(self) -> None:
        """Try each pivot of each bundle that is waiting."""
        steps = []
        for bundle in self._waiting:
            self.spend(3 + bundle.pivots.bit_count() // 2)
            for _, bag in self._next_bags(bundle):
                if bag.bit_count() <= self.largest:
                    self.spend(2 + bag.bit_count() // 4)
                    if (block := self._result(bundle, bag)) not in self.origin:
                        steps.append((block, bag, bundle.inside))
        self._waiting = []
        fitting = self.covers.fitting([bag for _, bag, _ in steps], self.limit)
        for block, bag, inside in steps:
            if bag in fitting and block not in self.origin:
                self.origin[block] = bag, inside
                heapq.heappush(self._queue, (-block.bit_count(), block, bag & ~block))

    def _next_bags(self, bundle: Bundle) -> Iterator[tuple[int, Mask]]:
        for pivot in members(bundle.pivots):
            yield pivot, (bundle.border | self.graph[pivot] | 1 << pivot) & ~bundle.inside

    def _result(self, bundle: Bundle, bag: Mask) -> Mask:
        """Every vertex of the bag goes that has no neighbour left outside it."""
        block, outside, graph = bundle.inside, ~(bundle.inside | bag), self.graph
        for vertex in members(bag & self.goal):
            if not graph[vertex] & outside:
                block |= 1 << vertex
        return block


def decompose(graph: Graph, covers: Covers, limit: Limit, spend: Spend) -> list[Mask] | Growth | HeavyClique:
    """The bags of a tree decomposition that all fit. If there is none: a growth that has stalled, or a heavy clique."""
    spend(60 + 3 * len(graph))
    if not fits(covers, limit)(root := greedy_clique(graph, everything(graph))):
        return HeavyClique(root)
    bags = [root]
    for goal in components(graph, everything(graph) & ~root):
        growth = Growth(graph, covers, limit, root, goal, spend)
        if (more := growth.bags()) is None:
            return growth
        bags += more
    return bags
