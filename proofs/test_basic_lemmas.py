"""The preliminaries: cliques, subhypergraphs, and the order of the three widths."""

from itertools import combinations

import pytest
from decompositions import random_ghds
from evidence import Claim, Statement, bound, prove, sampled
from hypothesis import strategies as st
from support import KINDS, example, named, small, subsets, true_width
from symbolic import Weights

from refimpl.covers.named import NamedCovers
from refimpl.model.derived import primal_edges
from refimpl.model.hypergraph import Hypergraph


@pytest.mark.parametrize("n", range(1, bound(6, 16)))
def test_even_cliques(n):
    hypergraph = Hypergraph.of(named(combinations(range(2 * n), 2)))
    weights = Weights(hypergraph, len(hypergraph.edges))
    premises, total = [*weights.premises, weights.covers(hypergraph.vertices)], weights.total(hypergraph.edges)
    prove(Statement(premises, total >= n), twin=Statement(premises, total > n))
    assert len(NamedCovers(hypergraph).integral(hypergraph.vertices)) == n


@sampled(random_ghds())
def test_cliques_lie_in_bags(case):
    hypergraph, decomposition = case
    adjacent = set(primal_edges(hypergraph))
    for clique in subsets(sorted(hypergraph.vertices)):
        if adjacent.issuperset(combinations(clique, 2)):
            homes = [node.bag for node in decomposition.nodes], hypergraph.edges.values()
            yield Claim("in a bag, though maybe in no edge", *(any(set(clique) <= s for s in sets) for sets in homes))


@sampled(st.tuples(small, st.sets(st.sampled_from([f"v{i}" for i in range(8)]))), claims=3, count=bound(40, 1000))
def test_induced_subhypergraphs_are_no_wider(case):
    edges, removed = case
    for kind in KINDS:
        part, whole = true_width({e: set(edge) - removed for e, edge in edges.items()}, kind), true_width(edges, kind)
        yield Claim(kind, part <= whole, part == whole)


@sampled(small, example("h0"), claims=3, count=bound(60, 2000))
def test_the_order_of_the_widths(edges):
    hw, ghw, fhw = (true_width(edges, kind) for kind in KINDS)
    yield Claim("fhw ≤ ghw", fhw <= ghw, fhw == ghw)
    yield Claim("ghw ≤ hw", ghw <= hw, ghw == hw)
    yield Claim("hw ≤ 3·ghw + 1", hw <= 3 * ghw + 1, hw <= ghw)
