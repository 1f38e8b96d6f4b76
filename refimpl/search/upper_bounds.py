"""Upper bounds on ghw and fhw: rebuild the region around a costliest bag of a piece, greedily or exactly.

`__init__.py` defines piece, region and torso.
"""

import heapq
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import count
from random import Random

from ..covers.interface import Cover, Covers, weight
from ..model.masks import Graph, Mask, graph_of, image, mask_of, maximal, members, union
from ..model.width import Limit
from . import blocks, schedule
from .minor import Minor
from .numbering import Instance
from .pieces import Piece, Pieces
from .triangulation import CliqueTree, degree, eliminate_greedily, fill, mean_fill
from .turns import Meter

ANY_COVER = Limit.at_most(10**9)


def first_covers(instance: Instance, meter: Meter) -> dict[Mask, Cover]:
    """The bags of a tree decomposition that is quick to find, with greedy covers."""
    whole = instance.whole
    bags = eliminate_greedily(
        whole.graph, fill if whole.size <= schedule.MOST_FOR_FILL else degree, 0, Random(0), meter.spend
    )
    covers = whole.covers("ghd", meter.spend)
    return {bag: covers.cover(bag, ANY_COVER) for bag in bags}


class Narrower:
    """The engine that makes the widest piece narrower, by finding cheaper covers and by rebuilding its regions."""

    def __init__(self, pieces: Pieces, meter: Meter) -> None:
        self.pieces, self.bounds, self.meter = pieces, pieces.bounds, meter
        self.covers: Covers = pieces.whole.covers(self.bounds.kind, meter.spend)
        self.polished: dict[Mask, Cover] = {}
        self.random = Random(0)
        self.reach = schedule.FIRST_REACH

    def run(self) -> None:
        """Rebuild the widest piece for ever, by exact and greedy attempts in turn.

        It pauses while the upper bound is known to be least, or the bounds are settled.
        """
        allowance = 0  # the work that is due to greedy attempts
        upper, fell_at = self.bounds.upper, 0
        for attempt in count(1):
            if self.bounds.upper < upper:
                upper, fell_at = self.bounds.upper, self.meter.spent
            self.meter.activity = schedule.activity_of_narrowing(self.meter.spent, fell_at)
            self.meter.wait_until(lambda: not self.bounds.settled and self.pieces.tight != self.bounds.upper)
            self.polish_widest()
            before = self.meter.spent
            self.rebuild_exactly(schedule.budget_of_rebuild(attempt))
            allowance += (self.meter.spent - before) // schedule.EXACT_PER_GREEDY
            while allowance > 0:
                before = self.meter.spent
                self.rebuild_greedily()
                allowance -= self.meter.spent - before

    def polish_widest(self) -> None:
        """Cheap covers overstate the width, so improve them until the widest piece has none at the top."""
        while True:
            before = self.pieces.widest
            self.adopt(before, dict(before.covers))
            after = self.pieces.widest
            if after.atom == before.atom and after.width == before.width:
                return

    def adopt(self, old: Piece, covers: dict[Mask, Cover]) -> None:
        """Polish the costliest covers of a new decomposition, and pass it on if it is no wider than the old."""
        self.meter.spend(self.pieces.whole.size + sum(15 + bag.bit_count() for bag in covers))
        width = Fraction(0)
        for cost, bag in sorted(((weight(cover), bag) for bag, cover in covers.items()), reverse=True):
            if cost < width:
                break
            if bag not in self.polished:
                self.polished[bag] = self.covers.cover(bag, Limit.at_most(1))
            covers[bag] = min(covers[bag], self.polished[bag], key=weight)
            if (width := max(width, weight(covers[bag]))) > old.width:
                return
        self.pieces.adopt(Piece(old.atom, covers))

    def rebuild_greedily(self) -> None:
        """Rebuild one region of the widest piece by greedy elimination on its torso, unless that makes it worse."""
        piece = self.pieces.widest
        tree = self.tree(piece)
        share = self.random.uniform(0, schedule.WIDEST_GREEDY_DRAW) ** 2
        region = next(self.regions(piece, tree, share * piece.atom.bit_count()))
        score = self.random.choice([degree, fill, mean_fill, mean_fill])
        bags = eliminate_greedily(region.torso, score, self.random.random() / 2, self.random, self.meter.spend)
        fresh = (image(region.minor.parts, bag) for bag in maximal(bags))
        kept = {bag: piece.covers[bag] for bag in tree.bags if bag not in region.bags}
        self.adopt(piece, kept | {bag: self.covers.cover(bag, ANY_COVER) for bag in fresh})

    def rebuild_exactly(self, budget: int) -> None:
        """Rebuild one region after another, for as long as that succeeds, and adapt the reach to how they end."""
        piece, goal = self.pieces.widest, self.bounds.goal
        if goal != (step := Limit.below(piece.width)) and self.random.random() < schedule.CHANCE_OF_A_SMALL_STEP:
            goal = step
        tree = self.tree(piece)
        kept = {bag: piece.covers[bag] for bag in tree.bags}
        fresh: dict[Mask, Cover] = {}
        for region in self.regions(piece, tree, schedule.reach_of_rebuild(self.reach, budget)):
            covers = region.minor.covers(self.bounds.kind, self.meter.spend)
            found = self.meter.attempt(partial(blocks.decompose, region.torso, covers, goal, self.meter.spend), budget)
            if not isinstance(found, list):
                if found is None:
                    self.reach = max(schedule.LEAST_REACH, self.reach * schedule.REACH_AFTER_A_TIMEOUT)
                elif len(region.bags) < len(tree.bags):
                    self.reach *= schedule.REACH_AFTER_A_FAILURE
                break
            fresh |= region.minor.covered(found, covers, goal)
            for bag in region.bags:
                del kept[bag]
        if fresh:
            self.adopt(piece, kept | fresh)

    def tree(self, piece: Piece) -> CliqueTree:
        """The tree of a piece's bags, with the work of building it counted against this engine."""
        tree = self.pieces.tree(piece)
        self.meter.spend(self.pieces.whole.size + 8 * piece.atom.bit_count())
        return tree

    def regions(self, piece: Piece, tree: CliqueTree, reach: float) -> Iterator["Region"]:
        """Regions that share no node, each around a costliest bag."""
        costliest = [node for node, bag in enumerate(tree.bags) if weight(piece.covers[bag]) == piece.width]
        taken: set[int] = set()
        for start in self.random.sample(costliest, len(costliest)):
            if start not in taken:
                self.meter.spend(len(self.pieces.whole.edges))
                taken |= (nodes := _subtree(tree, start, reach, taken, self.random))
                yield Region(self.pieces.whole, tree, nodes)


class Region:
    """A subtree of a piece. Any tree decomposition of its torso can take its place."""

    def __init__(self, whole: Minor, tree: CliqueTree, nodes: set[int]) -> None:
        self.bags = {tree.bags[node] for node in nodes}
        self.minor = whole.induced(vertices := union(self.bags))
        beyond = {other for node in nodes for other in tree.neighbours[node]} - nodes
        self.torso = _with_cliques(self.minor.graph, vertices, {tree.bags[node] & vertices for node in beyond})


def _with_cliques(graph: Graph, vertices: Mask, cliques: Iterable[Mask]) -> Graph:
    """Add cliques, given in original vertices, to the graph that is induced on `vertices`."""
    local = {vertex: i for i, vertex in enumerate(members(vertices))}
    added = graph_of(len(graph), (mask_of(local[vertex] for vertex in members(clique)) for clique in cliques))
    return [old | new for old, new in zip(graph, added, strict=True)]


def _subtree(tree: CliqueTree, start: int, reach: float, taken: set[int], random: Random) -> set[int]:
    """Grow from a node across the largest separators, until `reach` more vertices are in."""
    nodes: set[int] = set()
    frontier, vertices = [(0.0, start)], 0
    while frontier and (vertices & ~tree.bags[start]).bit_count() < reach + 1:
        _, node = heapq.heappop(frontier)
        nodes.add(node)
        vertices |= tree.bags[node]
        for other in tree.neighbours[node]:
            if other not in nodes and other not in taken:
                shared = (tree.bags[node] & tree.bags[other]).bit_count()
                heapq.heappush(frontier, (-shared * random.uniform(0.6, 1), other))
    return nodes
