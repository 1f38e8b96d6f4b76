"""Upper bounds on ghw and fhw: rebuild the part of the tree around a costliest bag, greedily or exactly."""

import heapq
from collections.abc import Iterable
from fractions import Fraction
from itertools import count
from random import Random

from ..covers.base import Cover, Covers, weight
from ..model.masks import Graph, Mask, graph_of, image, mask_of, maximal, members, union
from ..model.width import Limit
from . import blocks
from .instance import Instance
from .meter import Meter, luby
from .patchwork import Patchwork, Piece
from .triangulation import CliqueTree, degree, eliminate_greedily, fill, mean_fill

ANY_COVER = Limit.at_most(10**9)
SHORTEST_ATTEMPT = 20_000


def first_covers(instance: Instance, meter: Meter) -> dict[Mask, Cover]:
    """The bags of a tree decomposition that is quick to find, with greedy covers."""
    whole = instance.whole
    bags = eliminate_greedily(whole.graph, fill if whole.size < 200 else degree, 0, Random(0), meter.spend)
    covers = whole.covers("ghd", meter.spend)
    return {bag: covers.cover(bag, ANY_COVER) for bag in bags}


class Narrower:
    def __init__(self, patchwork: Patchwork, meter: Meter) -> None:
        self.patchwork, self.board, self.meter = patchwork, patchwork.board, meter
        self.covers: Covers = patchwork.whole.covers(self.board.kind, meter.spend)
        self.polished: dict[Mask, Cover] = {}
        self.random = Random(0)
        self.reach = 8.0  # how many vertices beyond one bag an exact attempt takes in, per unit of budget

    def run(self) -> None:
        allowance = 0  # the work that is due to greedy attempts
        for i in count(1):
            self.meter.wait_until(lambda: not self.board.settled and self.patchwork.tight != self.board.upper)
            self.polish_widest()
            before = self.meter.spent
            self.rebuild_exactly(SHORTEST_ATTEMPT * luby(i))
            allowance += (self.meter.spent - before) // 3
            while allowance > 0:
                before = self.meter.spent
                self.rebuild_greedily()
                allowance -= self.meter.spent - before

    def polish_widest(self) -> None:
        """Cheap covers overstate the width, so improve them until the widest piece has none at the top."""
        previous = None
        while previous != (previous := (self.patchwork.widest.atom, self.patchwork.widest.width)):
            self.adopt(self.patchwork.widest, dict(self.patchwork.widest.covers))

    def adopt(self, old: Piece, covers: dict[Mask, Cover]) -> None:
        """Polish the costliest covers of a new decomposition, and pass it on if it is no wider than the old."""
        self.meter.spend(self.patchwork.whole.size + sum(15 + bag.bit_count() for bag in covers))
        width = Fraction(0)
        for cost, bag in sorted(((weight(cover), bag) for bag, cover in covers.items()), reverse=True):
            if cost < width:
                break
            if bag not in self.polished:
                self.polished[bag] = self.covers.cover(bag, Limit.at_most(1))
            covers[bag] = min(covers[bag], self.polished[bag], key=weight)
            if (width := max(width, weight(covers[bag]))) > old.width:
                return
        self.patchwork.adopt(Piece(old.atom, covers))

    def rebuild_greedily(self) -> None:
        piece = self.patchwork.widest
        region = self.region(piece, self.random.uniform(0, 1.5) ** 2 * piece.atom.bit_count())
        score = self.random.choice([degree, fill, mean_fill, mean_fill])
        bags = eliminate_greedily(region.torso, score, self.random.random() / 2, self.random, self.meter.spend)
        fresh = (image(region.minor.parts, bag) for bag in maximal(bags))
        self.adopt(piece, region.outside | {bag: self.covers.cover(bag, ANY_COVER) for bag in fresh})

    def rebuild_exactly(self, budget: int) -> None:
        """The reach grows while regions are too small to improve, and shrinks while they take too long."""
        piece, goal = self.patchwork.widest, self.board.goal
        if goal != (step := Limit.below(piece.width)) and self.random.random() < 0.5:
            goal = step
        region = self.region(piece, self.reach * (budget / SHORTEST_ATTEMPT) ** 0.2)
        covers = region.minor.covers(self.board.kind, self.meter.spend)
        bags, change = None, 0.8
        with self.meter.attempt(budget):
            bags = blocks.decompose(region.torso, covers, goal, self.meter.spend)
            change = 1.0 if bags or not region.outside else 1.15
        self.reach = max(2.0, self.reach * change)
        if bags:
            self.adopt(piece, region.outside | region.minor.covered(bags, covers, goal))

    def region(self, piece: Piece, reach: float) -> "Region":
        tree = self.patchwork.tree(piece)
        self.meter.spend(self.patchwork.whole.size + len(self.patchwork.whole.edges) + 8 * piece.atom.bit_count())
        costliest = [node for node, bag in enumerate(tree.bags) if weight(piece.covers[bag]) == piece.width]
        return Region(self.patchwork, piece, tree, _subtree(tree, self.random.choice(costliest), reach, self.random))


class Region:
    """A subtree of a piece. Any tree decomposition of its torso can take its place."""

    def __init__(self, patchwork: Patchwork, piece: Piece, tree: CliqueTree, nodes: set[int]) -> None:
        vertices = union(tree.bags[node] for node in nodes)
        self.minor = patchwork.whole.induced(vertices)
        self.outside = {bag: piece.covers[bag] for node, bag in enumerate(tree.bags) if node not in nodes}
        self.torso = _with_cliques(self.minor.graph, vertices, {bag & vertices for bag in self.outside})


def _with_cliques(graph: Graph, vertices: Mask, cliques: Iterable[Mask]) -> Graph:
    """Add cliques, given in original vertices, to the graph that is induced on `vertices`."""
    local = {vertex: i for i, vertex in enumerate(members(vertices))}
    added = graph_of(len(graph), (mask_of(local[vertex] for vertex in members(clique)) for clique in cliques))
    return [old | new for old, new in zip(graph, added, strict=True)]


def _subtree(tree: CliqueTree, start: int, reach: float, random: Random) -> set[int]:
    """Grow from a node across the largest separators, until `reach` more vertices are in."""
    neighbours = tree.neighbours()
    nodes: set[int] = set()
    frontier, vertices = [(0.0, start)], 0
    while frontier and (vertices & ~tree.bags[start]).bit_count() < reach + 1:
        _, node = heapq.heappop(frontier)
        nodes.add(node)
        vertices |= tree.bags[node]
        for other in neighbours[node]:
            if other not in nodes:
                shared = (tree.bags[node] & tree.bags[other]).bit_count()
                heapq.heappush(frontier, (-shared * random.uniform(0.6, 1), other))
    return nodes
