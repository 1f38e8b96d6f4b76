"""The facts behind the methods `chordal` and `blocks`: minors, cycles, heavy sets and elimination."""

from itertools import combinations, pairwise, product
from operator import le, lt

import pytest
import z3
from evidence import Claim, Statement, bound, holds, on_all, prove
from support import named, subsets, true_width
from symbolic import Weights
from trees import Tree, meet

from refimpl.covers.named import NamedCovers
from refimpl.model.hypergraph import Hypergraph


def antichains(vertices):
    """Every hypergraph on at most so many vertices, up to nested edges, which change neither ghw nor fhw."""
    found = [[]]
    for edge in map(set, subsets(range(vertices))[1:]):
        found += [[*edges, edge] for edges in found if not any(other < edge for other in edges)]
    return [named(map(sorted, edges)) for edges in found[1:]]


@on_all(lambda: antichains(bound(4, 5)), claims=2)
def test_a_minor_is_no_wider(edges):
    """Any minor is a series of these steps. The twin merges vertices that are not adjacent."""
    vertices = sorted(set().union(*edges.values()))
    for kind in ("ghd", "fhd"):

        def stays(u, v, kind=kind):
            after = {name: {v if w == u else w for w in edge} - {None} for name, edge in edges.items()}
            return true_width(after, kind) <= true_width(edges, kind)

        pairs = list(combinations(vertices, 2))
        adjacent = [pair for pair in pairs if any(set(pair) <= set(edge) for edge in edges.values())]
        steps = [*adjacent, *((u, None) for u in vertices)]
        yield Claim(kind, all(stays(*step) for step in steps), all(stays(*pair) for pair in pairs))


@pytest.mark.parametrize(("size", "length"), list(product(range(2, bound(7, 9)), range(4, bound(7, 9)))))
def test_a_cycle_has_a_chord(size, length):
    """In every tree of that size, whichever subtrees the cycle's vertices occupy. The twin drops the first offer."""
    tree = Tree(size)
    v, a, *path, b = cycle = [tree.subset(f"vertex{i}") for i in range(length)]
    premises = [*tree.premises, *map(tree.is_subtree, cycle), *(meet(*pair) for pair in pairwise([*cycle, v]))]
    offers = [meet(a, b), *(meet(v, p) for p in path)]
    prove(Statement(premises, z3.Or(offers)), twin=Statement(premises, z3.Or(offers[1:])))


@pytest.mark.parametrize(("size", "members"), list(product(range(3, bound(7, 9)), range(3, bound(6, 8)))))
def test_a_set_whose_pairs_share_bags_lies_in_one(size, members):
    """The twin lets one vertex lie in bags that are not connected."""
    tree = Tree(size)
    vertices = [tree.subset(f"vertex{i}") for i in range(members)]
    premises = [*tree.premises, *(meet(*pair) for pair in combinations(vertices, 2)), *map(tree.is_subtree, vertices)]
    prove(Statement(premises, meet(*vertices)), twin=Statement(premises[:-1], meet(*vertices)))


@on_all(lambda: antichains(4), claims=2)
def test_no_cover_undercuts_a_bound(edges):
    """Weights, over all reals on both sides, and splits. The twins allow an overload, and leave out a case."""
    hypergraph = Hypergraph.of(edges)
    vertices, cover = hypergraph.vertices, Weights.of(hypergraph, len(edges))
    y = {vertex: z3.Real(f"y_{vertex}") for vertex in vertices}

    def statement(load):
        packing = [*(share >= 0 for share in y.values()), *(sum(map(y.get, edge)) <= load for edge in edges.values())]
        return Statement([*cover.premises, cover.covers(vertices), *packing], sum(y.values()) <= cover.total(edges))

    yield Claim("weights", holds(statement(1)), holds(statement(2)))
    covers = NamedCovers(hypergraph)
    least = len(covers.integral(vertices))
    for holders in hypergraph.incidence.values():
        cases = [1 + len(covers.integral(set(vertices) - hypergraph.edges[name])) for name in holders]
        yield Claim("split", min(cases) <= least, max(cases) <= least)


def blocks_complete(edges, root, fits, most):
    """Whether the rules of `blocks`, with bundles of at most so many blocks, force one whose border is in the root."""

    def border(vertices):
        return set().union(*(edge for edge in edges if edge & vertices)) - vertices

    blocks, before = set(), None
    while blocks != before:
        before = set(blocks)
        for v in set().union(*edges) - root:
            for bundle in subsets([block for block in before if v in border(block)]):
                if len(bundle) <= most and not any(a & (b | border(b)) for a, b in combinations(bundle, 2)):
                    inside = frozenset().union(*bundle)
                    if fits(bag := border(inside | {v}) | {v}):
                        blocks.add(inside | {u for u in bag - root if border({u}) <= bag | inside})
    return all(any(v in block and border(block) <= root for block in blocks) for v in set().union(*edges) - root)


@on_all(lambda: antichains(bound(4, 5)), claims=2)
def test_blocks_complete_exactly_if_there_is_a_decomposition(edges):
    """With any edge or vertex as the root. The twin never joins two blocks."""
    hypergraph = Hypergraph.of(edges)
    covers, sets = NamedCovers(hypergraph), list(hypergraph.edges.values())
    costs = {"ghd": lambda bag: len(covers.integral(bag)), "fhd": lambda bag: covers.fractional(frozenset(bag)).cost}
    for (kind, cost), root in product(costs.items(), [*sets, *({v} for v in hypergraph.vertices)]):
        width = true_width(edges, kind)

        def completes(compare, most, cost=cost, root=root, width=width):
            return compare(cost(root), width) and blocks_complete(sets, root, lambda x: compare(cost(x), width), most)

        yield Claim(kind, completes(le, len(edges)) and not completes(lt, len(edges)), completes(le, 1))
