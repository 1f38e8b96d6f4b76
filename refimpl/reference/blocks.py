"""A GHD or an FHD within a limit, or the proof that there is none: grow blocks from the bottom of the tree up.

A set of vertices *fits* if it has a cover within the limit, and is *heavy* otherwise. Without the special condition,
all that we need is a tree decomposition whose bags fit.

A *block* is a connected set for which we have a tree whose bags all fit. Blocks are *apart* if no two overlap or share
an edge. A *bundle* is some blocks that can hang from one bag: they are apart, their borders together fit, and some
vertex is in the border of each. We start from the empty bundle, and take two sorts of step until neither gives
anything new:

- Join a block to a bundle. That gives a larger bundle, unless their borders together are heavy.
- Put a bag on top of a bundle, for a vertex v that is in the border of each of its blocks. The bag has those borders,
  v, and the neighbours of v that are in none of the blocks. Unless it is heavy, that gives a larger block: the old
  ones, with each vertex of the bag whose neighbours all lie in them or in the bag. One such vertex is v.

If the whole component becomes a block, its tree is the decomposition. If it does not, there is none. The proof of that
is the list of all blocks and bundles, with the reason why each step that failed is heavy.

To see why, suppose that there is a decomposition D within the limit. We keep some blocks that are apart, each with its
border inside a bag of D, and at first none. Of the vertices outside them, let v be one whose highest bag in D is
deepest. By connectedness, that bag holds each of those vertices that shares any bag with v. So it holds the borders
that v is in, and the neighbours of v outside the blocks. Subsets of a bag fit. So the blocks beside v are joined to a
bundle, and the step for v replaces them by a larger block, whose border lies in that bag. This can be repeated until
the whole component is a block.

The paper's algorithm for candidate tree decompositions (Section 4 and the appendix) works alike. Our block is the C of
one of its marked blocks (B, C), and the border plays the part of B. But it is given a list of bags. Here the bags come
from the blocks, as in Tamaki, "Positive-instance driven dynamic programming for treewidth" (2017).
"""

from dataclasses import dataclass, field

from ..model import refutation
from ..model.derived import Tick, neighbourhood
from ..model.hypergraph import Hypergraph, Vertices
from ..model.refutation import BlockRefutation
from ..model.width import Limit
from .covers import Covers, Reasons
from .trees import Tree, border


@dataclass
class Bundle:
    """Some blocks, in the order in which they were joined, and the steps from them that have failed."""

    blocks: tuple[Vertices, ...]
    inside: Vertices  # the union of the blocks
    border: Vertices  # the union of their borders
    common: Vertices  # the vertices that are in the border of each
    heavy_bags: dict[str, Vertices] = field(default_factory=dict)  # by the vertex v
    heavy_joins: dict[Vertices, Vertices] = field(default_factory=dict)  # by the block that could not be joined


def grow_blocks(
    hypergraph: Hypergraph, component: Vertices, covers: Covers, limit: Limit, tick: Tick
) -> Tree | BlockRefutation:
    """A tree for a component of the hypergraph whose bags all fit, or else the proof that there is none."""
    trees: dict[Vertices, Tree] = {}  # for each block that has been found
    waiting: list[Vertices] = []  # the blocks that have yet to be joined to the bundles
    taken_up: list[Vertices] = []  # the blocks that have been joined already, in order
    bundles: list[Bundle] = []

    def add_bundle(bundle: Bundle) -> None:
        """Keep a new bundle, and try each bag on top of it."""
        bundles.append(bundle)
        for vertex in sorted(bundle.common):
            tick()
            bag = (bundle.border | neighbourhood(hypergraph, [vertex])) - bundle.inside
            cheapest = covers.cheapest(bag)
            if not limit.admits(cheapest.cost):
                bundle.heavy_bags[vertex] = bag
                continue
            held = bundle.inside | bag
            block = bundle.inside | {each for each in bag if neighbourhood(hypergraph, [each]) <= held}
            if block not in trees:
                trees[block] = Tree(bag, cheapest.cover, tuple(trees[child] for child in bundle.blocks))
                waiting.append(block)

    def join(block: Vertices) -> None:
        """Try to join the block to each bundle so far."""
        taken_up.append(block)
        its_border = border(hypergraph, block)
        for bundle in list(bundles):
            tick()
            is_apart = block.isdisjoint(bundle.inside) and block.isdisjoint(bundle.border)
            if is_apart and (common := bundle.common & its_border):
                borders = bundle.border | its_border
                if limit.admits(covers.cheapest(borders).cost):
                    add_bundle(Bundle((*bundle.blocks, block), bundle.inside | block, borders, common))
                else:
                    bundle.heavy_joins[block] = borders

    add_bundle(Bundle(blocks=(), inside=frozenset(), border=frozenset(), common=component))
    while waiting and component not in trees:
        largest = max(waiting, key=len)  # any order would do, but this one tends to reach the component sooner
        waiting.remove(largest)
        join(largest)
    if component in trees:
        return trees[component]
    return as_proof(component, taken_up, bundles, covers)


def as_proof(component: Vertices, blocks: list[Vertices], bundles: list[Bundle], covers: Covers) -> BlockRefutation:
    """The blocks and bundles as a certificate has them, which is with numbers for blocks and for reasons.

    The same steps would fail under any limit that admits none of the heavy sets. So the least cost of a heavy set is a
    lower bound on the width.
    """
    number = {block: i for i, block in enumerate(blocks)}
    reasons = Reasons(covers)
    heavy: list[Vertices] = []
    entries = []
    for bundle in bundles:
        heavy += [*bundle.heavy_bags.values(), *bundle.heavy_joins.values()]
        bags = {vertex: reasons.number(bag) for vertex, bag in bundle.heavy_bags.items()}
        joins = tuple((number[block], reasons.number(borders)) for block, borders in bundle.heavy_joins.items())
        entries.append(refutation.Bundle(tuple(number[block] for block in bundle.blocks), bags, joins))
    return BlockRefutation(
        width=min(covers.cheapest(vertices).cost for vertices in heavy),
        minor=tuple((vertex,) for vertex in sorted(component)),  # the vertices that the proof is about, each by itself
        root=frozenset(),  # a field that this solver does not use
        bounds=tuple(reasons.listed),
        blocks=tuple(blocks),
        bundles=tuple(entries),
    )
