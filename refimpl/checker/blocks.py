"""The method `blocks`: each way to eliminate more is too costly, or leads to something listed."""

# block   A set of vertices that might be eliminated. Its border is the vertices just outside it.
# bundle  Blocks that might be eliminated side by side, given as an array of their indices. Its
#         inside is the union of the blocks, and its border is the union of their borders.
# listed  An array of indices is listed if some bundle has exactly that array.
# common  A common neighbour is a vertex outside the root that is in the border of each block.
# bag     One way on from a bundle: eliminate a common neighbour too. That gives a larger block.
# join    The other way on: take in one more block, j. The result is the array with j appended.
# heavy   A bag or a join is heavy if a bound shows that covering its set costs `width` or more.

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .bounds import Bound, take_bounds
from .certificate import Blocks, Bundle
from .hypergraph import Hypergraph, Vertex, VertexSet
from .minor import proof_vertex, take_minor
from .verdict import Broken
from .work import KEEP, STEP, length

Mask = int  # a set of blocks, with bit j for block j


class Catalogue:
    """A proof's blocks and listed arrays. Masks find the joins without a look at every block."""

    def __init__(self, minor: Hypergraph, proof: Blocks, borders: Sequence[VertexSet]) -> None:
        self.minor, self.blocks, self.borders = minor, proof.blocks, borders
        self.block_set = frozenset(proof.blocks)
        self.outside_root = minor.vertices - proof.root
        self.price = length(1 << len(proof.blocks))  # of an operation on a mask
        minor.work.spend(KEEP * self.price * (len(minor.vertices) + len(proof.bundles)))
        self.holding: dict[Vertex, Mask] = defaultdict(int)  # the blocks that hold a vertex
        self.bordering: dict[Vertex, Mask] = defaultdict(int)  # those whose border holds it
        for j, block in enumerate(proof.blocks):
            minor.work.spend(self.price * (len(block) + len(borders[j])))
            for vertex in block:
                self.holding[vertex] |= 1 << j
            for vertex in borders[j]:
                self.bordering[vertex] |= 1 << j
        # For the text of an array, the blocks j for which that array with j appended is listed.
        self.extending: dict[str, Mask] = defaultdict(int)
        for bundle in proof.bundles:
            if bundle.blocks:
                self.extending[str(bundle.blocks[:-1])] |= 1 << bundle.blocks[-1]


class Cases:
    """What the bags and the joins of one bundle are made of."""

    def __init__(self, bundle: Bundle, catalogue: Catalogue) -> None:
        self.array, self.catalogue, self.work = bundle.blocks, catalogue, catalogue.minor.work
        borders = [catalogue.borders[j] for j in bundle.blocks]
        self.inside = self.work.union(*[catalogue.blocks[j] for j in bundle.blocks])
        self.border = self.work.union(*borders)
        self.common = catalogue.outside_root.intersection(*borders)

    def unlisted_joins(self) -> Iterator[tuple[int, VertexSet]]:
        """The block j and the set of each join of the bundle whose result is not listed."""
        catalogue, joins = self.catalogue, 0
        self.work.spend(catalogue.price * (len(self.common) + len(self.inside) + len(self.border)))
        for vertex in self.common:  # the border of block j holds a common neighbour
            joins |= catalogue.bordering[vertex]
        for vertex in self.inside | self.border:  # block j has none of these vertices
            joins &= ~catalogue.holding[vertex]
        if self.array:
            joins &= -1 << (self.array[-1] + 1)  # j is greater than the last block
            # The array with j in place of the last block is listed: [2, 5] joins 7 only if [2, 7]
            # is listed. Where [2, 5, 7] can be eliminated, so can [2, 7], so no case is lost.
            joins &= catalogue.extending[str(self.array[:-1])]
        joins &= ~catalogue.extending[str(self.array)]  # the result is not listed
        while joins:
            j = joins.bit_length() - 1
            joins -= 1 << j
            self.work.spend(STEP + catalogue.price + len(self.border) + len(catalogue.borders[j]))
            yield j, self.border | catalogue.borders[j]


def check_blocks(kind: str, graph: Hypergraph, proof: Blocks) -> None:
    """Take the minor and the bounds, check the root and the blocks, and go through every case."""
    minor = take_minor(graph, proof.minor)
    bounds = take_bounds(kind, minor, proof)
    proof_vertex("the root", proof.root, minor)
    for j, block in enumerate(proof.blocks):
        proof_vertex(f"block {j}", block, minor)
    for i, bundle in enumerate(proof.bundles):
        proof_vertex(f"bundle {i}", bundle.bags, minor)
    root_clique(proof.root, minor)
    root_proper(proof.root, minor)
    borders = [minor.border(block) for block in proof.blocks]
    block_complete(proof.root, borders)
    bundle_start(proof.bundles)
    for i, bundle in enumerate(proof.bundles):
        bundle_index(i, bundle, proof)
    catalogue = Catalogue(minor, proof, borders)
    for i, bundle in enumerate(proof.bundles):
        cases = Cases(bundle, catalogue)
        bundle_bag(i, bundle, cases, bounds)
        bundle_join(i, bundle, cases, bounds)


def root_clique(root: VertexSet, minor: Hypergraph) -> None:
    """Any two vertices of `root` are adjacent."""
    for vertex in sorted(root):
        apart = root - minor.near[vertex]
        if apart:
            message = f"the root holds {vertex!r} and {min(apart)!r}, which are not adjacent"
            raise Broken("root-clique", message)


def root_proper(root: VertexSet, minor: Hypergraph) -> None:
    """Some vertex is not in `root`."""
    if minor.vertices <= root:
        raise Broken("root-proper", "the root holds every vertex")


def block_complete(root: VertexSet, borders: Sequence[VertexSet]) -> None:
    """The border of every block holds a vertex that is not in `root`."""
    for j, border in enumerate(borders):
        if border <= root:
            raise Broken("block-complete", f"the border of block {j} lies within the root")


def bundle_start(bundles: Sequence[Bundle]) -> None:
    """The empty array is listed."""
    if all(bundle.blocks for bundle in bundles):
        raise Broken("bundle-start", "no bundle is without blocks")


def bundle_index(i: int, bundle: Bundle, proof: Blocks) -> None:
    """Each index of a block is one into `blocks`, and each of a bound is one into `bounds`."""
    for j in [*bundle.blocks, *[j for j, _ in bundle.joins]]:
        if not 0 <= j < len(proof.blocks):
            raise Broken("bundle-index", f"bundle {i} refers to block {j}, which does not exist")
    for b in [*bundle.bags.values(), *[b for _, b in bundle.joins]]:
        if not 0 <= b < len(proof.bounds):
            raise Broken("bundle-index", f"bundle {i} refers to bound {b}, which does not exist")


def bundle_bag(i: int, bundle: Bundle, cases: Cases, bounds: Sequence[Bound]) -> None:
    """Every bag of this bundle is heavy, or its result is one of `blocks`."""
    # A common neighbour that `bags` leaves out takes bound 0.
    catalogue, minor = cases.catalogue, cases.catalogue.minor
    unmet = []
    for vertex in cases.common:
        bag = cases.work.union(cases.border, minor.near[vertex]) - cases.inside
        if not is_heavy(bag, bundle.bags.get(vertex, 0), bounds):
            done = minor.enclosed(bag & catalogue.outside_root, cases.work.union(bag, cases.inside))
            if cases.inside.union(done) not in catalogue.block_set:
                unmet.append(vertex)
    if unmet:
        message = f"in bundle {i}, the bag for {min(unmet)!r} is not heavy and gives no block"
        raise Broken("bundle-bag", message)


def bundle_join(i: int, bundle: Bundle, cases: Cases, bounds: Sequence[Bound]) -> None:
    """Every join of this bundle is heavy, or its result is listed."""
    # The last pair for a block counts, and a block that `joins` leaves out takes bound 0.
    given = {str(j): bound for j, bound in bundle.joins}
    for j, vertices in cases.unlisted_joins():
        if not is_heavy(vertices, given.get(str(j), 0), bounds):
            message = f"in bundle {i}, the join with block {j} is not heavy and is not listed"
            raise Broken("bundle-join", message)


def is_heavy(vertices: VertexSet, index: int, bounds: Sequence[Bound]) -> bool:
    """Whether the bound at this index exists, and gives the set a value of at least `width`."""
    return index < len(bounds) and bounds[index].value(vertices) >= bounds[index].width
