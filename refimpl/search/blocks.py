"""Decides exactly whether a graph has a tree decomposition whose bags all fit, by building it from the leaves up.

It grows blocks from bundles and their common neighbours, terms that `__init__.py` defines. Only what is feasible is
ever listed, which is little when the limit is tight. If the answer is no, the list is its proof.
`reference/blocks.py` is the plain form of this, and gives the source.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from ..covers.interface import Covers, Spend, fits
from ..model.masks import Graph, Mask, components, everything, members
from ..model.width import Limit
from . import schedule
from .cliques_and_holes import HeavyClique, greedy_clique


@dataclass(slots=True)
class Bundle:
    """Blocks that lie apart, with their union `inside`, its neighbours `border`, and their `common` neighbours.

    `blocks` are numbered in the order in which they were taken up. A child has one more block, at the end.
    `offered` has the blocks that it was asked to take, and `fruitful` the common neighbours that gave a block.
    """

    blocks: tuple[int, ...]
    inside: Mask
    border: Mask
    common: Mask
    children: list["Bundle"] = field(default_factory=list)
    offered: list[int] = field(default_factory=list)
    fruitful: Mask = 0


class Growth:
    """The blocks within `goal`, a component beside the clique `root`. Some bag holds that clique, so it goes last."""

    def __init__(self, graph: Graph, covers: Covers, limit: Limit, root: Mask, goal: Mask, spend: Spend) -> None:
        self.graph, self.root, self.goal, self.spend = graph, root, goal, spend
        self.covers, self.limit, self.largest = covers, limit, limit.floor(covers.rank)
        self.empty = Bundle((), 0, 0, goal)
        self.origin: dict[Mask, tuple[Mask, Mask]] = {}  # for each block, its last bag and the bundle below that
        self._queue: list[tuple[int, Mask, Mask]] = []
        self._around = cache(lambda vertex: _with_neighbours(graph, (graph[vertex] | 1 << vertex) & goal))
        self._waiting = [self.empty]  # the bundles whose bags have not been tried, since covers are cheaper in bulk

    def bags(self) -> list[Mask] | None:
        """Grow blocks until `goal` is one, and give the bags that eliminate it. None if the growth stalls first."""
        while self.goal not in self.origin:
            if self._queue and len(self._waiting) <= schedule.most_waiting(len(self.empty.children)):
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
        """After a stall: each bundle, with its heavy bags by common neighbour and its heavy joins by block."""
        borders, bundles = [single.border for single in self.empty.children], [self.empty]
        for bundle in bundles:
            self.spend(5 + bundle.common.bit_count() // 2 + len(bundle.offered) // 4)
            bags = {vertex: self._bag(bundle, vertex) for vertex in members(bundle.common & ~bundle.fruitful)}
            joins = {block: bundle.border | borders[block] for block in bundle.offered}
            for child in bundle.children:
                joins.pop(child.blocks[-1], None)
            yield bundle, bags, joins
            bundles += bundle.children

    def _take_up(self, block: Mask, border: Mask) -> None:
        """Add a block to every bundle that can take it. A bundle can only if its parent can."""
        number, near, takers = len(self.empty.children), block | border, [self.empty]
        while takers:
            apart = [child for bundle in takers for child in bundle.children if not child.inside & near]
            joins = []
            for child in apart:
                if child.common & border:
                    child.offered.append(number)
                    if (child.border | border).bit_count() <= self.largest:
                        joins.append(child)
            for bundle in takers:
                self.spend(3 + len(bundle.children) // 8)
                blocks, common = (*bundle.blocks, number), bundle.common & border
                bundle.children.append(Bundle(blocks, bundle.inside | block, bundle.border | border, common))
                self._waiting.append(bundle.children[-1])
            self.spend(len(joins))
            fitting = self.covers.fitting([child.border | border for child in joins], self.limit) if joins else set()
            takers = [child for child in joins if child.border | border in fitting]

    def _eliminate(self) -> None:
        """Try each common neighbour of each bundle that is waiting."""
        waiting, self._waiting = self._waiting, []
        steps = [(bundle, *step) for bundle in waiting for step in self._next_steps(bundle)]
        fitting = self.covers.fitting([bag for _, _, bag, block in steps if block not in self.origin], self.limit)
        for bundle, _, bag, block in steps:
            if bag in fitting and block not in self.origin:
                self.origin[block] = bag, bundle.inside
                heapq.heappush(self._queue, (-block.bit_count(), block, bag & ~block))
        for bundle, vertex, _, block in steps:
            if block in self.origin:
                bundle.fruitful |= 1 << vertex

    def _bag(self, bundle: Bundle, vertex: int) -> Mask:
        return (bundle.border | self.graph[vertex] | 1 << vertex) & ~bundle.inside

    def _next_steps(self, bundle: Bundle) -> Iterator[tuple[int, Mask, Mask]]:
        """Each common neighbour with its bag and its block, which has each vertex with no neighbour left outside."""
        border = _with_neighbours(self.graph, bundle.border & self.goal)
        self.spend(5 + len(border) // 4 + bundle.common.bit_count())
        for vertex in members(bundle.common):
            if (bag := self._bag(bundle, vertex)).bit_count() <= self.largest:
                self.spend(2 + bag.bit_count() // 8)
                block, outside = bundle.inside, ~(bundle.inside | bag)
                for other, neighbours in border + self._around(vertex):
                    if not neighbours & outside:
                        block |= other
                yield vertex, bag, block


def _with_neighbours(graph: Graph, vertices: Mask) -> list[tuple[Mask, Mask]]:
    return [(1 << vertex, graph[vertex]) for vertex in members(vertices)]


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
