"""Check(FHD, k), by each method, and the bounds on q. `test_methods.py` holds the methods against the oracle."""

import math
from fractions import Fraction
from unittest.mock import Mock

import pytest
from decompositions import broken_rules
from paper_support import H0, LOLLIPOP, TRIANGLE, Stages, Steps, clique, combed_cycle, graph
from support import long_edge

from refimpl.model.derived import closure, with_singletons
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.width import Limit
from refimpl.paper import fhd
from refimpl.paper.budget import UNLIMITED, Budget, Outgrown, TooManyBags
from refimpl.paper.weights import fractional_part

every_method = pytest.mark.parametrize("method", [fhd.rank, fhd.degree, fhd.bip])


def at_most(k):
    return Limit.at_most(Fraction(k))


def test_the_bound_for_bip_where_whole_edges_suffice():
    assert [fhd.bip_bound(at_most(k), 7) for k in (0, "1/2", 1)] == [1, 1, 1]
    assert [fhd.bip_bound(at_most(k), 0) for k in ("1/2", "3/2", "7/2", 10**30)] == [1, 1, 3, 10**30]


def test_the_bound_for_bip_below_2():
    """There t is i/(2 - k), rounded down."""
    assert [fhd.bip_bound(at_most(k), 1) for k in ("4/3", "3/2", "19/10")] == [1, 3, 19]
    assert fhd.bip_bound(at_most("5/4"), 3) == 5


def test_the_bound_for_bip_from_2_on():
    """Matrices of zeros and ones with 3, 4, 5 and 9 rows have determinants of at most 2, 3, 6 and 195, by Hadamard."""
    assert fhd.bip_bound(at_most(2), 1) == 2 * (1 + 1 * 2)
    assert fhd.bip_bound(at_most(2), 2) == 2 * (2 + 2 * 3)
    assert fhd.bip_bound(at_most("5/2"), 1) == 5 * (1 + 3 * 6) // 2
    assert fhd.bip_bound(at_most(3), 1) == 3 * (1 + 2 * 195)


def test_the_bound_for_bip_is_infinite_only_far_out_of_reach():
    assert 2**64 < fhd.bip_bound(at_most(2), 61) < fhd.bip_bound(at_most(2), 62) == math.inf
    assert fhd.bip_bound(at_most(10**30), 1) == math.inf


def test_a_strict_limit_has_a_bound_only_below_2():
    limits = map(Limit.below, (1, Fraction(3, 2), 2, Fraction(5, 2)))
    assert [fhd.bip_bound(limit, 1) for limit in limits] == [1, 3, math.inf, math.inf]


def test_powers_of_two():
    assert [fhd.power_of_two(exponent) for exponent in (-1, 0, 3, 63, 64)] == [1, 1, 8, 2**63, math.inf]


@every_method
def test_the_answer_turns_exactly_at_the_width(method):
    for hypergraph, width in [(TRIANGLE, Fraction(3, 2)), (Hypergraph.of(long_edge(3)), Fraction(5, 3)), (H0, 2)]:
        found = method(hypergraph, Limit.at_most(width))
        assert found.width == width and not broken_rules(hypergraph, "fhd", found)
        assert method(hypergraph, Limit.below(width)) is None


def test_the_search_starts_at_a_largest_edge():
    path = graph([(0, 1), (1, 2, 3), (3, 4)])
    assert fhd.rank(path, at_most(1)).nodes[0].bag == path.edges["e1"]


@pytest.mark.parametrize(("method", "most"), [(fhd.rank, 3000), (fhd.degree, 9000), (fhd.bip, 9000)])
def test_trimming_spares_a_no_most_of_its_steps(method, most):
    """Each component is then decided once, and not once for each bag above it. That would take three times as many."""
    assert method(LOLLIPOP, at_most(2), Budget(tick=(steps := Steps()))) is None
    assert steps.count < most


def rise(hypergraph, bound, limit):
    """With single vertices as the subedges: the width that is found, and each q that is tried."""
    tried = []

    def singletons(q):
        tried.append(q)
        return [frozenset({vertex}) for vertex in hypergraph.vertices]

    found = fhd.from_q_sets(hypergraph, singletons, bound, limit, UNLIMITED)
    return found and found.width, tried


def test_q_rises_as_far_as_a_bag_needs():
    assert rise(clique(6), math.inf, at_most(3)) == (3, [1, 2, 3, 4, 5, 6])


def test_q_stops_at_the_first_decomposition():
    assert rise(graph([(0, 1), (1, 2), (2, 3)]), math.inf, at_most(2)) == (1, [1, 2])


def test_q_stops_at_the_bound():
    assert rise(clique(6), 4, at_most(3)) == (None, [1, 2, 3, 4])


def test_q_stops_once_it_cuts_nothing_short():
    assert rise(clique(6), 9, at_most("5/2")) == (None, [1, 2, 3, 4, 5])


def test_bip_searches_up_to_the_bound_for_its_intersection_width(monkeypatch):
    monkeypatch.setattr(fhd, "from_q_sets", search := Mock(return_value=None))
    monkeypatch.setattr(fhd, "bip_subedges", listing := Mock())
    hypergraph, budget = graph([(0, 1, 2, 3), (2, 3, 4), (4, 0)]), Budget(1000)
    fhd.bip(hypergraph, at_most(2), budget)
    _, subedges, *rest = search.call_args.args
    assert rest == [fhd.bip_bound(at_most(2), 2), at_most(2), budget]
    subedges(5)
    listing.assert_called_once_with(with_singletons(hypergraph), 5, budget)


def test_degree_searches_up_to_the_bound_for_its_degree(monkeypatch):
    """H_0 has degree 3, and its closure 4."""
    monkeypatch.setattr(fhd, "from_q_sets", search := Mock())
    monkeypatch.setattr(fhd, "bmip_subedges", listing := Mock())
    fhd.degree(H0, at_most("5/2"), budget := Budget(1000))
    _, subedges, *rest = search.call_args.args
    assert rest == [2**7, at_most("5/2"), budget]
    subedges(9)
    listing.assert_called_once_with(closure(H0), 9, 4 + 1, budget)


def test_the_no_of_bip_at_width_1_takes_few_steps_however_long_the_edges():
    steps = {n: Steps() for n in (20, 40)}
    for n, tick in steps.items():
        assert fhd.bip(Hypergraph.of(combed_cycle(n)), at_most(1), Budget(5000, tick)) is None
    assert steps[40].count < min(5000, 2.5 * steps[20].count)


def test_bip_rounds_its_covers_where_the_width_allows():
    square = {f"c{i}": [f"u{i}", f"u{(i + 1) % 4}"] for i in range(4)}
    hypergraph = Hypergraph.of(long_edge(5) | square)
    for method, largest in [(fhd.bip, 0), (fhd.rank, 6)]:
        nodes = method(hypergraph, at_most(2)).nodes
        assert max(len(fractional_part(hypergraph, node.cover)) for node in nodes) == largest


def test_a_refusal_tells_how_far_q_had_risen():
    with pytest.raises(TooManyBags, match=r"^candidate bags$") as refusal:
        fhd.bip(Hypergraph.of(combed_cycle(6)), at_most("5/3"), Budget(2000))
    assert (refusal.value.q, refusal.value.bound) == (3, 5)


def test_the_other_families_are_within_the_budget():
    with pytest.raises(TooManyBags, match=r"^candidate bags$"):
        fhd.rank(H0, at_most(2), Budget(5))
    with pytest.raises(Outgrown, match=r"^intersections$"):
        fhd.degree(H0, at_most(2), Budget(5))


@every_method
def test_covering_can_be_stopped(method):
    method(TRIANGLE, at_most(2), Budget(tick=(stages := Stages())))
    assert "fitting" in stages


def test_measuring_and_rounding_can_be_stopped():
    fhd.bip(TRIANGLE, at_most(2), Budget(tick=(stages := Stages())))
    assert stages >= {"intersection_width", "naive_cover"}
