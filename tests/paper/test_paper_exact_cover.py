"""Candidate tree decompositions in any form, and the reduction from exact cover."""

from itertools import chain

from decompositions import small_sets
from hypothesis import example as including
from hypothesis import given
from hypothesis import strategies as st
from paper_support import TRIANGLE, sets
from support import subsets

from refimpl.model import measures
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.exact_cover import exact_cover_instance, has_candidate_decomposition


def test_the_instance_is_a_spider():
    hypergraph, bags = exact_cover_instance("12", sets("2"))
    legs = {"inner_1": {"v", "v_1"}, "outer_1": {"v_1", "u_1"}, "inner_2": {"v", "v_2"}, "outer_2": {"v_2", "u_2"}}
    assert hypergraph.edges == legs and bags == [{"v", "v_1", "v_2"}, {"v_2", "u_2"}]


def test_the_bags_must_hold_every_edge_and_have_a_join_tree():
    assert has_candidate_decomposition(TRIANGLE, sets("xyz"))
    assert not has_candidate_decomposition(TRIANGLE, sets("xy", "yz"))
    assert not has_candidate_decomposition(TRIANGLE, sets("xy", "yz", "xz"))


def test_a_tree_needs_a_node():
    assert not has_candidate_decomposition(Hypergraph({}), [])


@given(st.sampled_from(["", "ab", "abcd", "abcde"]), st.lists(small_sets, max_size=6))
@including("abc", [frozenset("ab"), frozenset("c")])
@including("abc", [frozenset("ab"), frozenset("bc")])
def test_the_reduction_from_exact_cover(universe, sets):
    sets = [subset & set(universe) for subset in sets]
    hypergraph, bags = exact_cover_instance(universe, sets)
    solvable = any(sorted(chain(*chosen)) == list(universe) for chosen in subsets(sets))
    assert has_candidate_decomposition(hypergraph, bags) == solvable
    assert measures.remove_ears(hypergraph).acyclic and measures.rank(hypergraph).value <= 2
