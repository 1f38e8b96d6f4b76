"""The method `blocks`: each way to eliminate one more vertex is too costly, or leads to something that is listed."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_

from .bounds import Bound, require_vertices, take_bounds, take_minor
from .model import Blocks, Broken, Bundle, Hypergraph, Tick, Vertex, VertexSet

Mask = int  # a set of blocks, with bit j for block j


def check_blocks(kind: str, graph: Hypergraph, proof: Blocks, tick: Tick) -> None:
    minor = take_minor(graph, proof.minor, tick)
    bounds = take_bounds(kind, minor, proof.bounds, tick)
    if unknown := proof.root - minor.vertices:
        raise Broken("proof-vertex", f"the root names {min(unknown)!r}, which is not a vertex of the minor")
    for j, block in enumerate(proof.blocks):
        require_vertices(minor, block, "block", j)
    for i, bundle in enumerate(proof.bundles):
        require_vertices(minor, bundle.bags, "bundle", i)
    cases = Cases(minor, proof, bounds)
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
        tick()
        cases.check(i, bundle)


def require_indices(i: int, entry: str, indices: Iterable[int], count: int) -> None:
    for index in indices:
        if not 0 <= index < count:
            raise Broken("bundle-index", f"bundle {i} refers to {entry} {index}, which does not exist")


def union(sets: Iterable[VertexSet]) -> VertexSet:
    return frozenset().union(*sets)


def members(mask: Mask) -> Iterator[int]:
    while mask:
        yield (j := mask.bit_length() - 1)
        mask ^= 1 << j


class Cases:
    """The bags and joins of the bundles. Masks find the joins of a bundle without a look at every block."""

    def __init__(self, minor: Hypergraph, proof: Blocks, bounds: Sequence[Bound]) -> None:
        self.proof, self.bounds = proof, bounds
        self.free = minor.vertices - proof.root
        self.near = {v: union(minor.edges[e] for e in edges) for v, edges in minor.holders.items()}  # v is near itself
        self.blocks = frozenset(proof.blocks)
        self.borders = [union(self.near[v] for v in block) - block for block in proof.blocks]
        self.holding: dict[Vertex, Mask] = dict.fromkeys(minor.vertices, 0)
        self.bordering: dict[Vertex, Mask] = dict.fromkeys(minor.vertices, 0)
        for j, block in enumerate(proof.blocks):
            for v in block:
                self.holding[v] |= 1 << j
            for v in self.borders[j]:
                self.bordering[v] |= 1 << j
        self.endings: dict[tuple[int, ...], Mask] = {}  # the blocks that, appended to an array, give a listed one

    def add(self, bundle: Bundle) -> None:
        if bundle.blocks:
            start, last = bundle.blocks[:-1], bundle.blocks[-1]
            self.endings[start] = self.endings.get(start, 0) | 1 << last

    def is_heavy(self, vertices: VertexSet, bound: int) -> bool:
        return bound < len(self.bounds) and self.bounds[bound](vertices) >= self.proof.width

    def check(self, i: int, bundle: Bundle) -> None:
        inside = union(self.proof.blocks[j] for j in bundle.blocks)
        border = union(self.borders[j] for j in bundle.blocks)
        pivots = self.free.intersection(*(self.borders[j] for j in bundle.blocks))
        for v in sorted(pivots):
            bag = (border | self.near[v]) - inside
            if not self.is_heavy(bag, bundle.bags.get(v, 0)):
                reach = bag | inside
                result = inside.union(u for u in bag & self.free if self.near[u] <= reach)
                if result not in self.blocks:
                    raise Broken("bundle-bag", f"in bundle {i}, the bag for {v!r} is not heavy and gives no block")
        joins = reduce(or_, map(self.bordering.__getitem__, pivots), 0)
        joins &= ~reduce(or_, map(self.holding.__getitem__, inside | border), 0)
        if bundle.blocks:
            greater = -2 << bundle.blocks[-1]
            joins &= greater & self.endings[bundle.blocks[:-1]]
        given = dict(bundle.joins)
        for j in members(joins & ~self.endings.get(bundle.blocks, 0)):  # those whose result is not listed
            if not self.is_heavy(border | self.borders[j], given.get(j, 0)):
                raise Broken("bundle-join", f"in bundle {i}, the join with block {j} is not heavy and is not listed")
