"""Heavy and light edges, naive covers, and the supersets behind the approximation."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import example, named, tangled

from refimpl import solve
from refimpl.covers.named import NamedCovers
from refimpl.model.derived import closure, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import weights
from refimpl.paper.approximation import nearly_covered
from refimpl.paper.weights import covered, weight


@st.composite
def weighted(draw):
    hypergraph = Hypergraph.of(draw(tangled))
    shares = st.sampled_from([Fraction(n, 12) for n in (0, 0, 0, 1, 4, 6, 8, 11, 11, 12)])
    return hypergraph, {name: draw(shares) for name in hypergraph.edges}


@pytest.mark.parametrize("n", [4, 5, 9])
def test_the_family_with_one_long_edge(n):
    hypergraph = Hypergraph.of(named([range(1, n + 1), *((0, i) for i in range(1, n + 1))]))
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


@pytest.mark.parametrize(("share", "k"), [(Fraction(1, 2), 1), (Fraction(3, 4), Fraction(3, 2))])
def test_there_can_be_more_than_k_heavy_edges(share, k):
    assert weights.heavy_edges({"r": share, "s": share}, k) == ["r", "s"]


@given(weighted(), st.sampled_from([0, Fraction(1, 10), 1]))
def test_a_bounded_fractional_part_covers_as_much_within_the_width(instance, slack):
    hypergraph, gamma = instance
    k = max(1, weight(gamma) + slack)
    split = weights.canonical_representation(hypergraph, gamma, k)
    nu = weights.with_bounded_fractional_part(hypergraph, NamedCovers(hypergraph), gamma, k)
    assert union(split.parts.values()) ^ split.rest == covered(hypergraph, gamma) <= covered(hypergraph, nu)
    assert weight(nu) <= k


def test_bip_returns_such_covers():
    edges = example("long-edge-5") | {f"c{i}": [f"u{i}", f"u{(i + 1) % 4}"] for i in range(4)}
    parts = {}
    for method in ("bip", "rank"):
        nodes = solve(edges, "fhd", method=method).decomposition.nodes
        parts[method] = max(len(weights.fractional_part(Hypergraph.of(edges), node.cover)) for node in nodes)
    assert parts == {"bip": 0, "rank": 6}


@given(weighted())
def test_what_is_covered_is_a_union_of_few_intersections(instance):
    hypergraph, gamma = instance
    terms = weights.covered_as_intersections(hypergraph, gamma)
    assert union(terms) == covered(hypergraph, gamma) and terms <= set(closure(hypergraph).edges.values())
    assert len(terms) <= 2 ** len(weights.support(gamma))


@given(weighted(), st.sampled_from([Fraction(1, 5), Fraction(1)]), st.integers(1, 2))
def test_the_superset_costs_little_more(instance, epsilon, c):
    hypergraph, gamma = instance
    near, rest = nearly_covered(hypergraph, gamma, epsilon, c)
    assert covered(hypergraph, gamma) <= near | rest
    assert NamedCovers(hypergraph).fractional(near | rest).cost <= weight(gamma) * (1 + epsilon)


def test_only_many_light_edges_leave_a_vertex_outside():
    star = Hypergraph.of(named([*((0, i) for i in range(1, 11)), (1, 2)]))
    gamma = dict.fromkeys(star.edges, Fraction(1, 10)) | {"e10": Fraction(1, 2)}
    assert nearly_covered(star, gamma, Fraction(1), 2) == ({"v1", "v2"}, {"v0"})
