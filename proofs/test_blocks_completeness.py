"""The method `blocks` can prove every true lower bound. That it proves no false one is shown in `lean/`."""

from itertools import combinations, product
from operator import le, lt

from evidence import Claim, bound, on_all
from support import named, subsets, true_width

from refimpl.covers.named import NamedCovers
from refimpl.model.hypergraph import Hypergraph


def antichains(vertices):
    """Every hypergraph on at most so many vertices, up to nested edges, which change neither ghw nor fhw."""
    found = [[]]
    for edge in map(set, subsets(range(vertices))[1:]):
        found += [[*edges, edge] for edges in found if not any(other < edge for other in edges)]
    return [named(map(sorted, edges)) for edges in found[1:]]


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
