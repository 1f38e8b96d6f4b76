"""Heavy and light edges, naive covers, and the supersets behind the approximation."""

from fractions import Fraction

import pytest
from support import example, long_edge, named

from refimpl import solve
from refimpl.covers.named import NamedCovers
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import weights
from refimpl.paper.approximation import nearly_covered
from refimpl.paper.weights import weight


@pytest.mark.parametrize("n", [4, 5, 9])
def test_the_family_with_one_long_edge(n):
    hypergraph = Hypergraph.of(long_edge(n))
    covers = NamedCovers(hypergraph)
    gamma = covers.fractional(hypergraph.vertices).cover
    assert gamma == dict.fromkeys(hypergraph.edges, Fraction(1, n)) | {"e0": 1 - Fraction(1, n)}
    assert weights.is_redundancy_free(hypergraph, gamma)
    assert not weights.is_redundancy_free(hypergraph, gamma | {"e0": 1, "e1": 1})
    assert (weights.heavy_edges(gamma, 2), len(weights.light_edges(gamma, 2))) == (["e0"], n)
    split = weights.canonical_representation(hypergraph, gamma, 2)
    assert (split.parts, split.rest) == ({"e0": hypergraph.edges["e0"]}, {"v0"})
    naive = weights.naive_cover(covers, split)
    assert list(naive.values()) == [1, 1] and weight(naive) - weight(gamma) == Fraction(1, n)
    assert weights.fractional_part(hypergraph, gamma) == set(hypergraph.vertices)
    assert weights.with_bounded_fractional_part(hypergraph, covers, gamma, 2) == naive
    assert weights.with_bounded_fractional_part(hypergraph, covers, gamma, weight(gamma)) == gamma


def test_bip_returns_such_covers():
    edges = example("long-edge-5") | {f"c{i}": [f"u{i}", f"u{(i + 1) % 4}"] for i in range(4)}
    parts = {}
    for method in ("bip", "rank"):
        nodes = solve(edges, "fhd", method=method).decomposition.nodes
        parts[method] = max(len(weights.fractional_part(Hypergraph.of(edges), node.cover)) for node in nodes)
    assert parts == {"bip": 0, "rank": 6}


def test_only_many_light_edges_leave_a_vertex_outside():
    star = Hypergraph.of(named([*((0, i) for i in range(1, 11)), (1, 2)]))
    gamma = dict.fromkeys(star.edges, Fraction(1, 10)) | {"e10": Fraction(1, 2)}
    assert nearly_covered(star, gamma, Fraction(1), 2) == ({"v1", "v2"}, {"v0"})
