"""The bounds that take linear time, and how `solve` fits them into its timeout."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import KINDS, hypergraphs, named, scattered, true_width

from refimpl import InputNote, check, solve
from refimpl.commands.solve.certifying import certify
from refimpl.commands.solve.final_check import FinalCheck
from refimpl.model.derived import carry_on
from refimpl.model.hypergraph import Hypergraph
from refimpl.search import auto, greedy, schedule
from refimpl.search.acyclic import first_decomposition
from refimpl.search.cyclic import refute_width_1

every_kind = pytest.mark.parametrize("kind", KINDS)
sparse = st.builds(scattered, st.integers(0, 10**6), st.integers(6, 40), st.integers(2, 14), st.integers(2, 6))


def cycle(size):
    return named((i, (i + 1) % size) for i in range(size))


@every_kind
@given(edges=hypergraphs)
def test_width_1_is_refuted_exactly_if_it_is_too_little(kind, edges):
    proof = refute_width_1(hypergraph := Hypergraph.of(edges), kind, carry_on)
    assert (proof is None) == (true_width(edges, kind) <= 1)
    if proof:
        assert 1 < check(certify(hypergraph, kind, None, proof)).lower <= true_width(edges, kind)


@every_kind
@given(edges=sparse)
def test_there_is_a_join_tree_or_a_refutation(kind, edges):
    hypergraph = Hypergraph.of(edges)
    report = check(
        certify(hypergraph, kind, first_decomposition(hypergraph), refute_width_1(hypergraph, kind, carry_on))
    )
    assert (report.upper == 1) != ((report.lower or 0) > 1)


def test_a_clique_that_only_just_lies_in_no_edge():
    hypergraph = Hypergraph.of(named(combinations(range(9), 8)))
    assert [refute_width_1(hypergraph, kind, carry_on).width for kind in KINDS] == [2, 2, Fraction(9, 8)]


@every_kind
@given(edges=st.one_of(hypergraphs, sparse), growth=st.sampled_from([0, 0.3, 1, schedule.LINEAR_GROWTH]))
def test_a_greedy_decomposition_is_valid_however_little_room_it_has(kind, edges, growth):
    assume(any(edges.values()))
    hypergraph = Hypergraph.of(edges)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schedule, "LINEAR_GROWTH", growth)
        found = greedy.greedy_decomposition(hypergraph, kind, carry_on)
    assert check(certify(hypergraph, kind, found, None)).upper == found.width


@every_kind
def test_a_long_cycle_is_settled_without_the_engines(monkeypatch, kind):
    monkeypatch.delattr(auto, "search")
    solution = solve(cycle(6000), kind)
    assert (solution.status, solution.upper) == ("optimal", 2)


def test_width_1_is_denied_beyond_what_the_engines_take():
    assert solve(cycle(schedule.MOST_VERTICES + 1), width=1).status == "no"


def test_beyond_what_the_engines_take_the_first_bounds_stand(monkeypatch):
    monkeypatch.setattr(schedule, "MOST_VERTICES", 1500)
    with pytest.warns(InputNote, match="at most 1500 vertices, not 1501"):
        solution = solve(named((i, (i + step) % 1501) for i in range(1501) for step in (1, 2)))
    assert solution.status == "bounds" and solution.lower == 2 and 3 <= solution.upper <= 5


@pytest.mark.parametrize(("seconds_per_node", "upper"), [(0, 1), (1, 100), (2000, 100)])
def test_a_join_tree_is_given_up_if_its_check_would_pass_the_timeout(monkeypatch, seconds_per_node, upper):
    monkeypatch.setattr(FinalCheck, "seconds", lambda _, found: seconds_per_node * len(found.nodes))
    monkeypatch.delattr(auto, "search")
    path = named((i, i + 1) for i in range(100))
    assert solve(path, timeout=50, width=100).upper == upper


def test_the_search_leaves_time_for_the_final_check(monkeypatch):
    monkeypatch.setattr(FinalCheck, "seconds", lambda *_: 1000)
    solution = solve(cycle(6), timeout=999)
    assert (solution.status, solution.lower, solution.upper) == ("bounds", 1, 5)
