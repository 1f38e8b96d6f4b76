"""Candidate tree decompositions, and the families of subedges that feed them."""

from itertools import chain, combinations, product

import pytest
from decompositions import candidate_instances, is_tree_decomposition, small_sets
from hypothesis import example as including
from hypothesis import given
from hypothesis import strategies as st
from support import example, named, subsets, tangled

import refimpl
from refimpl.model import measures
from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.derived import simple, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import ghd
from refimpl.paper.candidates import candidate_decomposition
from refimpl.paper.exact_cover import exact_cover_instance, has_candidate_decomposition
from refimpl.paper.families import Listed, Unions
from refimpl.paper.normal_forms import is_component_normal
from refimpl.paper.subedges import bip_subedges, bmip_subedges, coarse_subedges

H0 = Hypergraph.of(example("h0"))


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


def test_the_instance_that_the_printed_algorithm_wrongly_accepts():
    hypergraph, bags = exact_cover_instance("123", [frozenset("12"), frozenset("23")])
    assert not has_candidate_decomposition(hypergraph, bags)
    assert candidate_decomposition(hypergraph, Listed(bags)) is None


@given(st.sampled_from(["", "ab", "abcd", "abcde"]), st.lists(small_sets, max_size=6))
@including("abc", [frozenset("ab"), frozenset("c")])
@including("abc", [frozenset("ab"), frozenset("bc")])
def test_the_reduction_from_exact_cover(universe, sets):
    sets = [subset & set(universe) for subset in sets]
    hypergraph, bags = exact_cover_instance(universe, sets)
    solvable = any(sorted(chain(*chosen)) == list(universe) for chosen in subsets(sets))
    assert has_candidate_decomposition(hypergraph, bags) == solvable
    assert measures.remove_ears(hypergraph).acyclic and measures.rank(hypergraph).value <= 2


@pytest.mark.parametrize(
    ("bags", "message"),
    [(3, "a collection of bags"), (["xy"], "bag 0: expected"), ([["x"], ["w"]], "bag 1: 'w' is no")],
)
def test_bad_bags(bags, message):
    with pytest.raises(refimpl.InputError, match=message):
        refimpl.candidate_decomposition(example("triangle"), bags)


@given(st.lists(small_sets, max_size=6), st.integers(0, 3), small_sets, small_sets, st.booleans(), st.integers(2, 5))
def test_unions_are_listed_once_each(pieces, q, low, more, trimmed, largest):
    def members(terms):
        every = {union(chosen) for chosen in subsets(pieces) if len(chosen) <= terms}
        every = {bag & (low | more) for bag in every} if trimmed else every
        return {bag for bag in every if low <= bag <= low | more and len(bag) <= largest}

    family = Unions(pieces, q, lambda bag: len(bag) <= largest, trimmed=trimmed)
    listed = list(family.between(low, low | more))
    assert len(listed) == len(set(listed)) and set(listed) == members(q)
    assert family.cut_short or members(q) == members(len(pieces))


def test_unions_are_listed_lazily():
    formed = []
    family = iter(Unions([frozenset({str(i)}) for i in range(100)], 50, tick=lambda: formed.append(1)))
    assert len([next(family) for _ in range(10)]) >= len(formed)


def q_sets(terms, q):
    level = {frozenset()}
    for _ in range(q):
        level |= {bag | term for bag in level for term in terms}
    return level


@given(tangled, st.integers(1, 2), st.integers(1, 3))
def test_the_subedges_are_those_of_the_definitions(edges, k, c):
    hypergraph = simple(Hypergraph.of(edges))
    every, i = list(hypergraph.edges.values()), measures.intersection_width(hypergraph).value
    parts = {(edge, frozenset(part)) for edge in every for part in subsets(edge) if part}
    shared = {part for edge, part in parts if any(part <= bag for bag in q_sets(set(every) - {edge}, k))}
    assert set(bip_subedges(hypergraph, k)) == shared | set(every)
    assert set(coarse_subedges(hypergraph, k, i)) == {part for _, part in parts if len(part) <= k * i} | set(every)
    terms = {frozenset.intersection(*chosen) for size in range(1, c + 1) for chosen in combinations(every, size)}
    crowded = {part for _, part in parts if sum(part <= edge for edge in every) >= c}
    unions = {large | small for large in q_sets(terms, k ** (c - 1)) for small in q_sets(crowded, k**c)}
    assert set(bmip_subedges(hypergraph, k, c)) == {part for _, part in parts} & unions


def test_h0_needs_subedges():
    whole = list(H0.edges.values())
    assert candidate_decomposition(H0, Listed(Unions(whole, 2))) is None
    assert ghd.from_subedges(H0, whole, 2) is None
    assert {found.width for found in (ghd.bip(H0, 2), ghd.bip_coarse(H0, 2), ghd.bmip(H0, 2, 3))} == {2}
    assert frozenset({"v3", "v9"}) in bip_subedges(H0, 2)


def test_no_vertices():
    assert refimpl.candidate_decomposition(named([""]), [[]]).width == 0
    assert refimpl.candidate_decomposition({}, []) is None
