"""Heavy and light edges, and naive covers."""

from fractions import Fraction

import pytest
from paper_support import TRIANGLE, graph, is_frozen
from support import long_edge

from refimpl.covers.named import NamedCovers
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import weights
from refimpl.paper.weights import weight

PATH = graph([(0, 1), (1, 2), (2, 3), (3, 4)])
GAMMA = {"e0": Fraction(1), "e1": Fraction(1, 3), "e2": Fraction(2, 3), "e3": Fraction(0)}


def test_what_the_weights_cover():
    assert (weight(GAMMA), weights.support(GAMMA)) == (2, ["e0", "e1", "e2"])
    assert weights.received(PATH, GAMMA) == {"v0": 1, "v1": Fraction(4, 3), "v2": 1, "v3": Fraction(2, 3)}
    assert weights.covered(PATH, GAMMA) == {"v0", "v1", "v2"}
    assert weights.covered_as_intersections(PATH, GAMMA) == set(map(frozenset, [["v0", "v1"], ["v1"], ["v2"]]))
    assert weights.fractional_part(PATH, GAMMA) == {"v2"}


def test_no_weight_is_still_a_fraction():
    assert repr(weight({})) == "Fraction(0, 1)"


def test_an_edge_is_heavy_from_the_threshold_on():
    assert weights.heavy_edges(GAMMA, Fraction(3, 2)) == ["e0", "e2"]
    assert weights.light_edges(GAMMA, Fraction(151, 100)) == ["e1", "e2"]
    assert weights.heavy_edges(dict.fromkeys(TRIANGLE.edges, Fraction(1, 2)), 1) == list(TRIANGLE.edges)


def test_a_split_representation_holds_only_covered_vertices():
    split = weights.canonical_representation(PATH, GAMMA, Fraction(3, 2))
    assert (split.parts, split.rest) == ({"e0": {"v0", "v1"}, "e2": {"v2"}}, set())
    assert split.without("e2") == weights.SplitRepresentation({"e0": {"v0", "v1"}}, {"v2"})
    assert is_frozen(split)


def test_a_naive_cover_does_not_pay_twice_for_a_vertex():
    split = weights.SplitRepresentation({"e1": PATH.edges["e1"]}, frozenset({"v1", "v4"}))
    assert weights.naive_cover(NamedCovers(PATH), split) == {"e1": 1, "e3": 1}


def test_the_smallest_part_is_the_one_that_stays_fractional():
    """Two long edges with spokes, of 12 and of 8 vertices. The width lets one be bought whole, if it is the longer."""
    edges = {f"{n}{name}": [f"{n}{v}" for v in edge] for n in (12, 8) for name, edge in long_edge(n).items()}
    hypergraph, k = Hypergraph.of(edges), 4 - Fraction(1, 8)
    covers = NamedCovers(hypergraph)
    gamma = covers.fractional(hypergraph.vertices).cover
    assert weights.heavy_edges(gamma, k) == ["12e0", "8e0"]
    nu = weights.with_bounded_fractional_part(hypergraph, covers, gamma, k)
    assert weight(nu) == k and weights.covered(hypergraph, nu) == set(hypergraph.vertices)
    assert weights.fractional_part(hypergraph, nu) == {f"8v{j}" for j in range(9)}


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
