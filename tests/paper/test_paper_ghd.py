"""Check(GHD, k), by each method. `test_methods.py` holds them against the oracle."""

from unittest.mock import Mock

import pytest
from decompositions import broken_rules
from paper_support import H0, Stages, clique, sets

from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import ghd
from refimpl.paper.budget import Budget, Outgrown, TooManyBags
from refimpl.paper.candidates import candidate_decomposition
from refimpl.paper.families import Listed, Unions

METHODS = {
    "bip": ghd.bip,
    "bip-coarse": ghd.bip_coarse,
    "bmip": lambda hypergraph, k, *budget: ghd.bmip(hypergraph, k, 3, *budget),
    "degree": ghd.degree,
}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


@every_method
def test_h0_has_width_2(method):
    found = method(H0, 2)
    assert found.width == 2 and not broken_rules(H0, "ghd", found)
    assert method(H0, 1) is None


def test_h0_needs_subedges():
    whole = list(H0.edges.values())
    assert candidate_decomposition(H0, Listed(Unions(whole, 2))) is None
    assert ghd.from_subedges(H0, whole, 2) is None


def test_the_coarse_family_grows_with_the_intersection_width():
    """With every vertex doubled, the subedge that H_0 needs has k·i = 4 vertices."""
    doubled = Hypergraph.of({name: [v + mark for v in edge for mark in ("", "'")] for name, edge in H0.edges.items()})
    assert ghd.bip_coarse(doubled, 2).width == 2


def test_degree_d_means_that_c_is_one_more(monkeypatch):
    monkeypatch.setattr(ghd, "bmip", bmip := Mock())
    ghd.degree(H0, 2, budget := Budget(9))
    bmip.assert_called_once_with(H0, 2, 4, budget)


def test_the_search_starts_at_a_largest_edge():
    path = Hypergraph.of({"r": ["a", "b"], "s": ["b", "c", "d"], "t": ["d", "e"]})
    assert ghd.from_subedges(path, sets(*"abcde"), 3).nodes[0].bag == path.edges["s"]


def test_a_bag_is_trimmed_to_its_block():
    path = Hypergraph.of({"r": ["a", "b"], "s": ["b", "c"], "t": ["c", "d"]})
    assert [node.bag for node in ghd.from_subedges(path, sets("abc", "bcd"), 1).nodes] == sets("abc", "cd")


@every_method
def test_both_families_are_within_the_budget(method):
    with pytest.raises(Outgrown, match=r"^subedges$"):
        method(H0, 2, Budget(5))
    with pytest.raises(TooManyBags, match=r"^candidate bags$"):
        method(clique(8), 3, Budget(2000))


def test_measuring_and_covering_can_be_stopped():
    ghd.bip_coarse(clique(3), 2, Budget(tick=(stages := Stages())))
    assert stages >= {"intersection_width", "integral"}
