"""Heavy and light edges under bounded intersection.

The claims are checked this far:

- Z3 proves for all sizes that at most k edges are heavy, if k is an integer of at least 2. That the naive cover weighs
  at most 1/2 more is sampled for those k.
- Z3 proves `lem:boundedU` for all weights on sampled hypergraphs, at k = 1, 5/4 and 3/2.
- `lem:max-gap` is sampled on long edges with spokes.
- `cor:c-bounded-cover` and its corollary are sampled. The paper gives no figure for the bound on the fractional part,
  so the test only sees that this part does not grow on those long edges.
"""

import math
from fractions import Fraction
from itertools import combinations

import pytest
import z3
from evidence import Claim, Statement, bound, holds, is_refuted, prove, sampled
from hypothesis import strategies as st
from support import graphs, long_edge, named, tangled, weighted
from symbolic import Weights, count

from refimpl.covers.named import NamedCovers
from refimpl.model.derived import simple, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.measures import intersection_width
from refimpl.paper import weights as paper
from refimpl.paper.weights import covered, weight


def few_heavy_edges(least_k):
    """`heavy` is their number. As it is an integer, like k, it is at most k or at least k + 1."""
    k, heavy = z3.Reals("k heavy")
    premises = [k >= least_k, z3.Or(heavy <= k, heavy >= k + 1), heavy * (1 - 1 / (2 * k)) <= k]
    return Statement(premises, heavy <= k)


def test_for_every_integer_k_from_2_on_at_most_k_edges_are_heavy():
    prove(few_heavy_edges(2), twin=few_heavy_edges(1))


@pytest.mark.parametrize(
    ("gamma", "k"),
    [({"ax": "1/2", "ay": "1/2"}, "1"), ({"ax": "3/4", "by": "3/4", "ab": "1/4"}, "7/4")],
)
def test_for_other_k_there_can_be_more(gamma, k):
    hypergraph = Hypergraph.of({name: set(name) for name in gamma})
    gamma, k = {name: Fraction(share) for name, share in gamma.items()}, Fraction(k)
    assert paper.is_redundancy_free(hypergraph, gamma) and weight(gamma) <= k < len(paper.heavy_edges(gamma, k))


TWO_HEAVY = Hypergraph.of(named(["ax", "by", "ab"])), {"e0": Fraction(3, 4), "e1": Fraction(3, 4), "e2": Fraction(1, 4)}


@sampled(weighted(), TWO_HEAVY)
def test_a_naive_cover_adds_at_most_a_half(case):
    hypergraph, gamma = case
    split = paper.canonical_representation(hypergraph, gamma, max(2, math.ceil(weight(gamma))))
    added = weight(paper.naive_cover(NamedCovers(hypergraph), split)) - weight(gamma)
    yield Claim("what it adds", added <= Fraction(1, 2), added <= 0)


def rest_is_below(hypergraph, k, most):
    weights = Weights(hypergraph, k)
    light = {name: share < 1 - Fraction(1, 2) / k for name, share in weights.gamma.items()}
    rest = (z3.And(weights.on(v) >= 1, *map(light.get, names)) for v, names in hypergraph.incidence.items())
    return Statement(weights.premises, z3.ToReal(count(rest)) < most)


@sampled(st.tuples(graphs | tangled, st.sampled_from([1, Fraction(5, 4), Fraction(3, 2)])), count=bound(30, 500))
def test_few_vertices_are_covered_by_light_edges_alone(case):
    """`lem:boundedU`, over all weights."""
    hypergraph, k = simple(Hypergraph.of(case[0])), case[1]
    if i := intersection_width(hypergraph).value:
        yield Claim("|U| < 2ik³", *(holds(rest_is_below(hypergraph, k, most)) for most in (2 * i * k**3, k)))


def test_that_is_false_for_disjoint_edges():
    """With i = 0, both `lem:boundedU` and `lem:max-gap` claim that 0 is less than 0."""
    hypergraph, gamma = Hypergraph.of(named(["ab", "c"])), {"e0": Fraction(1)}
    assert intersection_width(hypergraph).value == 0 and is_refuted(rest_is_below(hypergraph, 1, 0))
    naive = paper.naive_cover(NamedCovers(hypergraph), paper.canonical_representation(hypergraph, gamma, 1))
    assert weight(naive) - weight(gamma) == 0


@st.composite
def long_edges_with_spokes(draw):
    """Intersection width 1, and optimal covers in which the long edges are heavy but not whole."""
    lengths, hubs = draw(st.lists(st.integers(8, 40), min_size=1, max_size=2)), range(draw(st.integers(1, 2)))
    lines = [[f"{j}_{x}" for x in range(length)] for j, length in enumerate(lengths)]
    spokes = [(f"hub{hub}", vertex) for hub in hubs for line in lines for vertex in line]
    return Hypergraph.of(named([*lines, *spokes, *combinations([f"hub{hub}" for hub in hubs], 2)]))


@sampled(long_edges_with_spokes(), claims=2, count=bound(40, 1000))
def test_long_heavy_edges_make_the_naive_cover_good(hypergraph):
    """`lem:max-gap` with i = 1, and `cor:c-bounded-cover`: here the fractional part stays small as the edges grow."""
    covers = NamedCovers(hypergraph)
    gamma = covers.fractional(hypergraph.vertices).cover
    k = -(-weight(gamma) // 1)
    split = paper.canonical_representation(hypergraph, gamma, k)
    if split.parts and (d := min(map(len, split.parts.values())) - k) >= 1:
        gap = weight(paper.naive_cover(covers, split)) - weight(gamma)
        yield Claim("the gap", gap < Fraction(k**2, d), gap <= 0)
    nu = paper.with_bounded_fractional_part(hypergraph, covers, gamma, k)
    sizes = (len(paper.fractional_part(hypergraph, cover)) + len(paper.support(cover)) for cover in (nu, gamma))
    yield Claim("fractional part and support", *(size <= 2 * k for size in sizes))


LONG = Hypergraph.of(long_edge(5))


@sampled(weighted(), (LONG, NamedCovers(LONG).fractional(LONG.vertices).cover), claims=2)
def test_a_bounded_fractional_part_costs_no_width(case):
    """`cor:c-bounded-cover`. The twin stops at the naive cover of the canonical representation."""
    hypergraph, gamma = case
    k, covers, whole = max(1, weight(gamma)), NamedCovers(hypergraph), covered(hypergraph, gamma)
    split = paper.canonical_representation(hypergraph, gamma, k)
    yield Claim("the representation", union(split.parts.values()) ^ split.rest == whole, not split.rest)
    both = paper.with_bounded_fractional_part(hypergraph, covers, gamma, k), paper.naive_cover(covers, split)
    yield Claim("within k", *(whole <= covered(hypergraph, nu) and weight(nu) <= k for nu in both))
