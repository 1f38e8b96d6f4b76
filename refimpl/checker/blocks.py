"""The method `blocks`: each way to eliminate one more vertex is too costly, or leads to something that is listed."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

from .bounds import Bound, require_vertices, take_bounds, take_minor
from .limits import KEEP, STEP, Spend, length
from .model import Blocks, Broken, Bundle, Hypergraph, Vertex, VertexSet

Mask = int  # a set of blocks, with bit j for block j


def check_blocks(kind: str, graph: Hypergraph, proof: Blocks, spend: Spend) -> None:
    minor = take_minor(graph, proof.minor, spend)
    bounds = take_bounds(kind, minor, proof, spend)
    require_vertices(minor, proof.root, "the root")
    for j, block in enumerate(proof.blocks):
        require_vertices(minor, block, f"block {j}")
    for i, bundle in enumerate(proof.bundles):
        require_vertices(minor, bundle.bags, f"bundle {i}")
    cases = Cases(minor, proof, bounds, spend)
    for v in sorted(proof.root):
        if apart := proof.root - cases.near[v]:
            raise Broken("root-clique", f"the root holds {v!r} and {min(apart)!r}, which are not adjacent")
    if proof.root == minor.vertices:
        raise Broken("root-proper", "the root holds every vertex")
    for j, border in enumerate(cases.borders):
        if border <= proof.root:
            raise Broken("block-complete", f"the border of block {j} lies within the root")
    if all(bundle.blocks for bundle in proof.bundles):
        raise Broken("bundle-start", "no bundle is without blocks")
    for i, bundle in enumerate(proof.bundles):
        require_indices(i, "block", [*bundle.blocks, *(j for j, _ in bundle.joins)], len(proof.blocks))
        require_indices(i, "bound", [*bundle.bags.values(), *(b for _, b in bundle.joins)], len(bounds))
        cases.add(bundle)
    for i, bundle in enumerate(proof.bundles):
        cases.check(i, bundle)


def require_indices(i: int, entry: str, indices: Iterable[int], count: int) -> None:
    for index in indices:
        if not 0 <= index < count:
            raise Broken("bundle-index", f"bundle {i} refers to {entry} {index}, which does not exist")


class Cases:
    """The bags and joins of the bundles. Masks find the joins of a bundle without a look at every block."""

    def __init__(self, minor: Hypergraph, proof: Blocks, bounds: Sequence[Bound], spend: Spend) -> None:
        self.proof, self.bounds, self.spend = proof, bounds, spend
        self.free, self.blocks = minor.vertices - proof.root, frozenset(proof.blocks)
        self.mask_price = length(1 << len(proof.blocks))
        spend(KEEP * self.mask_price * (len(minor.vertices) + len(proof.bundles)))
        self.near: dict[Vertex, VertexSet] = {}  # a vertex and those adjacent to it
        for v, edges in minor.holders.items():
            self.near[v] = self.union(minor.edges[edge] for edge in edges)
            spend(KEEP * len(self.near[v]))
        self.borders: list[VertexSet] = []
        self.holding: dict[Vertex, Mask] = dict.fromkeys(minor.vertices, 0)
        self.bordering = self.holding.copy()
        for j, block in enumerate(proof.blocks):
            self.borders.append(border := self.union(self.near[v] for v in block) - block)
            spend((KEEP + self.mask_price) * len(block | border))
            for v in block:
                self.holding[v] |= 1 << j
            for v in border:
                self.bordering[v] |= 1 << j
        self.endings: dict[str, Mask] = {}  # for the text of an array, the blocks that extend it to a listed one

    def add(self, bundle: Bundle) -> None:
        if bundle.blocks:
            start, last = str(bundle.blocks[:-1]), bundle.blocks[-1]
            self.endings[start] = self.endings.get(start, 0) | 1 << last

    def union(self, sets: Iterable[VertexSet]) -> VertexSet:
        sets = list(sets)
        self.spend(sum(map(len, sets)))
        return frozenset().union(*sets)

    def is_heavy(self, vertices: VertexSet, bound: int) -> bool:
        self.spend(STEP + 2 * len(vertices) + self.mask_price)
        return bound < len(self.bounds) and self.bounds[bound].total(vertices) >= self.bounds[bound].heavy

    def is_bag_met(self, inside: VertexSet, border: VertexSet, pivot: Vertex, bound: int) -> bool:
        bag = self.union([border, self.near[pivot]]) - inside
        if self.is_heavy(bag, bound):
            return True
        known = self.union([bag, inside])
        self.spend(sum([STEP + len(self.near[v]) for v in bag]))
        return inside.union(v for v in bag & self.free if self.near[v] <= known) in self.blocks

    def check(self, i: int, bundle: Bundle) -> None:
        borders = [self.borders[j] for j in bundle.blocks]
        inside, border = self.union(self.proof.blocks[j] for j in bundle.blocks), self.union(borders)
        pivots = self.free.intersection(*borders)
        if unmet := [v for v in pivots if not self.is_bag_met(inside, border, v, bundle.bags.get(v, 0))]:
            raise Broken("bundle-bag", f"in bundle {i}, the bag for {min(unmet)!r} is not heavy and gives no block")
        self.spend(self.mask_price * len(inside | border))
        joins = reduce(or_, map(self.bordering.__getitem__, pivots), 0)
        joins &= ~reduce(or_, map(self.holding.__getitem__, inside | border), 0)
        if bundle.blocks:
            greater = -2 << bundle.blocks[-1]
            joins &= greater & self.endings[str(bundle.blocks[:-1])]
        joins &= ~self.endings.get(str(bundle.blocks), 0)  # those whose result is listed need no bound
        given = {str(j): bound for j, bound in bundle.joins}
        while joins:
            joins -= 1 << (j := joins.bit_length() - 1)
            if not self.is_heavy(border | self.borders[j], given.get(str(j), 0)):
                raise Broken("bundle-join", f"in bundle {i}, the join with block {j} is not heavy and is not listed")
