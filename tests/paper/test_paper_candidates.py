"""Candidate tree decompositions."""

from itertools import chain, product

import pytest
from decompositions import candidate_instances, is_tree_decomposition
from hypothesis import example as including
from hypothesis import given
from paper_support import H0, sets
from support import example, named

import refimpl
from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.candidates import candidate_decomposition, largest_edge
from refimpl.paper.exact_cover import exact_cover_instance, has_candidate_decomposition
from refimpl.paper.families import Listed, Unions
from refimpl.paper.normal_forms import is_component_normal

PATH = Hypergraph.of({"r": ["a", "b"], "s": ["b", "c"], "t": ["c", "d"]})


def test_the_tree_starts_at_the_root_and_has_no_covers():
    found = candidate_decomposition(PATH, Listed(sets("ab", "bc", "cd")), frozenset("bc"))
    middle, left, right = sets("bc", "ab", "cd")
    assert found == Decomposition((Node(0, None, middle, {}), Node(1, 0, left, {}), Node(2, 0, right, {})))


def test_a_bag_may_keep_more_of_its_parent_than_the_border():
    found = candidate_decomposition(PATH, Listed(sets("abc", "bcd")))
    assert [node.bag for node in found.nodes] == sets("abc", "bcd")


def test_a_trimmed_bag_keeps_only_the_border():
    found = candidate_decomposition(PATH, Unions(sets("abc", "bcd"), 1, trimmed=True))
    assert [node.bag for node in found.nodes] == sets("abc", "cd")


def test_a_bag_that_leads_nowhere_is_given_up_for_the_next():
    found = candidate_decomposition(PATH, Listed(sets("c", "ab", "bcd")), frozenset("c"))
    assert found and candidate_decomposition(PATH, Listed(sets("c", "ab", "cd"))) is None
    found = candidate_decomposition(PATH, Listed(sets("ad", "ab", "bcd")))
    assert [node.bag for node in found.nodes] == sets("ab", "bcd")


def test_each_block_is_decided_once():
    asked = []

    class Recorded(Unions):
        def between(self, low, high):
            asked.append((low, high))
            return super().between(low, high)

    assert candidate_decomposition(H0, Recorded(list(H0.edges.values()), 2, trimmed=True)) is None
    assert len(asked) == len(set(asked)) > 1


def test_the_largest_edge():
    assert largest_edge(Hypergraph.of({"r": ["a"], "s": ["b", "c", "d"], "t": ["d", "e"]})) == set("bcd")
    assert largest_edge(Hypergraph.of({})) == set()


def test_the_instance_that_the_printed_algorithm_wrongly_accepts():
    hypergraph, bags = exact_cover_instance("123", [frozenset("12"), frozenset("23")])
    assert not has_candidate_decomposition(hypergraph, bags)
    assert candidate_decomposition(hypergraph, Listed(bags)) is None


def test_no_vertices():
    assert refimpl.candidate_decomposition(named([""]), [[]]).width == 0
    assert refimpl.candidate_decomposition({}, []) is None


@pytest.mark.parametrize(
    ("bags", "message"),
    [(3, "a collection of bags"), (["xy"], "bag 0: expected"), ([["x"], ["w"]], "bag 1: 'w' is no")],
)
def test_bad_bags(bags, message):
    with pytest.raises(refimpl.InputError, match=message):
        refimpl.candidate_decomposition(example("triangle"), bags)


def all_trees(hypergraph, bags):
    """Every rooted tree on different bags of the family that is a tree decomposition."""
    for order in chain.from_iterable(product(bags, repeat=size) for size in range(1, len(bags) + 1)):
        if len(set(order)) == len(order):
            for parents in product([None], *map(range, range(1, len(order)))):
                nodes = tuple(Node(i, parents[i], bag, {}) for i, bag in enumerate(order))
                if is_tree_decomposition(hypergraph, nodes):
                    yield Decomposition(nodes)


@given(candidate_instances())
@including(exact_cover_instance("12", [frozenset("12")]))
@including(exact_cover_instance("12", [frozenset("1"), frozenset("2")]))
def test_both_deciders_agree_with_trying_every_tree(instance):
    hypergraph, bags = instance
    trees, found = list(all_trees(hypergraph, bags)), refimpl.candidate_decomposition(hypergraph.edges, bags)
    assert has_candidate_decomposition(hypergraph, bags) == bool(trees)
    assert (found is not None) == any(is_component_normal(hypergraph, tree) for tree in trees)
    if found:
        assert is_component_normal(hypergraph, found) and all(node.bag in bags for node in found.nodes)
