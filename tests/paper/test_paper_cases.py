"""The parameters of the tractable cases, and the choice among them."""

import pytest
from paper_support import H0, Stages, graph, is_frozen

from refimpl.paper.cases import Case, Cases


def overlapping(copies, pendants):
    """So many edges share 12 vertices, each of which has so many pendant edges."""
    large = [[*range(12), f"own{j}"] for j in range(copies)]
    return graph([*large, *((x, f"{x}_{j}") for x in range(12) for j in range(pendants))])


def test_the_parameters_of_h0():
    cases = Cases(H0)
    assert cases.rank == Case("rank", {"r": 3}, "rank r = 3")
    assert cases.degree == Case("degree", {"d": 3}, "degree d = 3")
    assert cases.bip == Case("bip", {"i": 1}, "intersection width i = 1")
    assert cases.bmip == Case("bmip", {"c": 2, "i": 1}, "multi-intersection width i = 1 for c = 2")
    assert cases.bmip_with(4).parameters == {"c": 4, "i": 0}
    assert cases.vc == Case("vc", {"vc": 2}, "VC dimension 2")
    assert is_frozen(cases.rank)


def test_twins_and_equal_edges_count_once():
    cases = Cases(graph([(0, 1, 2), (0, 1, 2), (2, 3)]))
    assert [case.parameters for case in (cases.rank, cases.degree, cases.bip)] == [{"r": 2}, {"d": 2}, {"i": 1}]


@pytest.mark.parametrize(
    ("edges", "largest"), [([], 0), ([(0,)], 1), ([(0, 1), (1, 2), (2, 3)], 2), ([(0, 1), (1, 2), (2, 3), (3, 0)], 3)]
)
def test_small_is_up_to_the_logarithm_of_the_size(edges, largest):
    cases = Cases(graph(edges))
    assert cases.is_small(largest) and not cases.is_small(largest + 1)


@pytest.mark.parametrize(("copies", "c", "i"), [(1, 2, 1), (2, 3, 1), (3, 4, 1), (4, 4, 12)])
def test_bmip_takes_the_least_c_that_helps(copies, c, i):
    assert Cases(overlapping(copies, 1)).bmip.parameters == {"c": c, "i": i}


@pytest.mark.parametrize(
    ("hypergraph", "for_ghd", "for_fhd"),
    [
        (H0, "bip", "rank"),
        (overlapping(1, 1), "bip", "bip"),
        (overlapping(2, 1), "degree", "degree"),
        (overlapping(2, 6), "bmip", "bmip"),
        (overlapping(9, 1), None, "vc"),
    ],
)
def test_the_first_case_with_a_small_parameter_suits(hypergraph, for_ghd, for_fhd):
    cases = Cases(hypergraph)
    assert (cases.for_ghd() and cases.for_ghd().method, cases.for_fhd().method) == (for_ghd, for_fhd)


def test_the_hard_measures_can_be_stopped():
    cases = Cases(H0, stages := Stages())
    assert {cases.bip.method, cases.bmip.method, cases.vc.method} == {"bip", "bmip", "vc"}
    assert stages >= {"intersection_width", "bmip_with", "vc_dimension"}
