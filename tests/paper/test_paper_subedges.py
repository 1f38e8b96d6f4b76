"""The families of subedges."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from paper_support import H0, TRIANGLE, fewer_cases, graph
from support import subsets, tangled

from refimpl import read_hypergraph
from refimpl.model import measures
from refimpl.model.derived import simple
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import ghd
from refimpl.paper.budget import Budget, Outgrown
from refimpl.paper.subedges import bip_subedges, bmip_subedges, coarse_subedges


def comb(teeth):
    """The edge e0, with a pendant edge at each of its vertices."""
    return graph([range(teeth), *((j, f"{j}'") for j in range(teeth))])


def sizes_inside_the_comb(subedges, teeth):
    return sorted({len(subedge) for subedge in subedges if subedge < comb(teeth).edges["e0"]})


def test_bip_takes_what_an_edge_shares_with_k_others():
    assert sizes_inside_the_comb(bip_subedges(comb(5), 3), 5) == [1, 2, 3]
    assert frozenset({"v3", "v9"}) in bip_subedges(H0, 2)


def test_the_coarse_family_takes_k_times_i_vertices():
    assert sizes_inside_the_comb(coarse_subedges(comb(8), 2, 3), 8) == [1, 2, 3, 4, 5, 6]
    assert len(coarse_subedges(TRIANGLE, 10**30, 1)) == 6


@pytest.mark.parametrize(("k", "c", "most"), [(1, 3, 1), (2, 3, 2**2), (2, 4, 2**3), (1, 2, 1 + 1), (2, 2, 2 + 2**2)])
def test_bmip_takes_powers_of_k(k, c, most):
    """A tooth is an intersection of two edges. So k^(c-1) of them are taken, and for c = 2 another k^c."""
    assert sizes_inside_the_comb(bmip_subedges(comb(most + 2), k, c), most + 2) == list(range(1, most + 1))


def test_c_is_of_no_use_beyond_the_number_of_edges():
    two = graph([(0, 1, 2), (1, 2, 3)])
    assert set(bmip_subedges(two, 2, 10**12)) == {*two.edges.values(), frozenset({"v1", "v2"})}
    assert frozenset({"v1"}) in bmip_subedges(two, 2, 2)


@pytest.mark.parametrize(
    ("listing", "parameters", "formed"),
    [(bip_subedges, [], 218), (coarse_subedges, [1], 42), (bmip_subedges, [2], 964)],
)
def test_every_set_that_is_formed_counts(listing, parameters, formed):
    subedges = listing(H0, 2, *parameters, Budget(formed))
    assert len(subedges) == len(set(subedges)) and all(subedges)
    with pytest.raises(Outgrown, match=r"^subedges$"):
        listing(H0, 2, *parameters, Budget(formed - 1))


def q_sets(terms, q):
    level = {frozenset()}
    for _ in range(q):
        level |= {bag | term for bag in level for term in terms}
    return level


@fewer_cases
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


def test_what_read_hypergraph_returns_is_a_hypergraph():
    edges = read_hypergraph(b"r(w,x,y), s(y,z).")
    assert bip_subedges(edges, 1) == bip_subedges(Hypergraph.of(edges), 1) == [{*"wxy"}, {*"yz"}, {"y"}]
    edges["t"] = frozenset("xq")
    assert {"x"} in bip_subedges(edges, 1) and ghd.bip(edges, 1).width == 1
