"""The paper's methods give the oracle's answers, by themselves, and say so when they cannot."""

import inspect
import sys
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import example as including
from hypothesis import given
from hypothesis import strategies as st
from paper_support import combed_cycle, fewer_cases, wide_overlap
from support import example, hypergraphs, long_edge, named, small, true_width

from refimpl import CertificationError, InputNote, check, solve
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper import ghd, vc
from refimpl.search import auto, exhaustive

EXACT = [
    *(("ghd", {"method": method}) for method in ("bip", "bip-coarse", "bmip", "degree")),
    *(("ghd", {"method": "bmip", "c": c}) for c in (1, 3)),
    *(("fhd", {"method": method}) for method in ("rank", "degree", "bip")),
]
every_exact_method = pytest.mark.parametrize(("kind", "options"), EXACT, ids=str)
epsilons = st.sampled_from([Fraction(1, 100), Fraction(1, 10), Fraction(1, 3), Fraction(1), Fraction(2)])
offsets = st.sampled_from([0, 0, -1, Fraction(-1, 1000), Fraction(-1, 3), Fraction(1, 7), 1])


def checked(edges, kind, **options):
    solution = solve(edges, kind, **options)
    report = check(solution.certificate, edges)
    assert solution.certified
    assert (report.kind, report.lower, report.upper) == (kind, solution.lower, solution.upper)
    return solution


@pytest.fixture
def alone(monkeypatch):
    """No other engine is there to help, or to prove a "no"."""
    monkeypatch.setattr(auto, "search", lambda *_: None)
    monkeypatch.delattr(exhaustive, "narrowest")


def agrees_with_the_oracle(edges, kind, offset):
    width = true_width(edges, kind)
    asked = max(0, width + offset)
    for options in (options for other, options in EXACT if other == kind):
        least, decision = checked(edges, kind, **options), checked(edges, kind, width=asked, **options)
        assert (least.status, least.upper) == ("optimal", width), options
        assert decision.status == ("yes" if width <= asked else "no"), options


@fewer_cases
@given(edges=hypergraphs, offset=offsets)
@including(edges={}, offset=0)
@including(edges=example("h0"), offset=0)
@including(edges=example("h0"), offset=-1)
def test_the_ghd_methods_agree_with_the_oracle(edges, offset):
    agrees_with_the_oracle(edges, "ghd", offset)


@fewer_cases
@given(edges=small, offset=offsets)
@including(edges={}, offset=0)
@including(edges=example("h0"), offset=0)
@including(edges=example("fano"), offset=Fraction(-1, 1000))
def test_the_fhd_methods_agree_with_the_oracle(edges, offset):
    agrees_with_the_oracle(edges, "fhd", offset)


@every_exact_method
def test_a_method_needs_no_help_and_its_unproved_no_is_marked(kind, options, alone):
    least, denial = solve(example("h0"), kind, **options), solve(example("h0"), kind, width="1.9", **options)
    assert (least.status, least.certified, least.lower, least.upper) == ("optimal", False, 1, 2)
    assert (denial.status, denial.certified, denial.lower) == ("no", False, 1)


def test_a_wrong_no_is_caught(monkeypatch):
    monkeypatch.setattr(ghd, "bip_subedges", lambda hypergraph, *_: list(hypergraph.edges.values()))
    with pytest.raises(CertificationError, match="denied that there is a decomposition of width 2"):
        solve(example("h0"), method="bip")


@fewer_cases
@given(edges=small, offset=offsets, epsilon=epsilons)
@including(edges=example("triangle"), offset=Fraction(-1, 3), epsilon=Fraction(1, 3))
@including(edges=example("triangle"), offset=Fraction(-1, 3), epsilon=Fraction(1, 10))
def test_the_approximation_keeps_its_guarantee(edges, offset, epsilon):
    width = true_width(edges, "fhd")
    k = max(0, width + offset)
    solution = checked(edges, "fhd", method="bmip", width=k, epsilon=epsilon)
    if solution.status == "no":
        assert width > k
    else:
        assert solution.upper <= k * (1 + epsilon)
        assert solution.status == ("yes" if solution.upper <= k else "approximate")


@fewer_cases
@given(edges=small, most=st.sampled_from([1, Fraction(3, 2), 2, 5]), epsilon=epsilons)
def test_the_scheme_keeps_its_guarantee(edges, most, epsilon):
    width = true_width(edges, "fhd")
    solution = checked(edges, "fhd", method="bmip", max_width=most, epsilon=epsilon)
    if solution.status == "no":
        assert width > most
    else:
        assert solution.status == "approximate"
        assert solution.upper <= solution.lower + epsilon <= width + epsilon


@fewer_cases
@given(edges=small)
def test_vc_goes_through_an_hd_of_least_width(edges):
    solution, hw = checked(edges, "fhd", method="vc"), true_width(edges, "hd")
    assert (solution.status, solution.guarantee is None) == ("approximate", False)
    assert solution.upper <= hw <= vc.guarantee(true_width(edges, "fhd"), solution.parameters["vc"])
    assert hw == 0 or vc.hypertree_decomposition(Hypergraph.of(edges), int(hw) - 1) is None


@pytest.mark.parametrize(("width", "status"), [("1/2", "no"), (1, "approximate"), ("3/2", "yes")])
def test_vc_with_a_width(width, status):
    assert checked(example("triangle"), "fhd", method="vc", width=width).status == status


@pytest.mark.parametrize(
    ("kind", "method", "parameters"),
    [
        ("ghd", "bip", {"i": 1}),
        ("ghd", "bmip", {"c": 2, "i": 1}),
        ("fhd", "degree", {"d": 3}),
        ("fhd", "rank", {"r": 3}),
        ("fhd", "vc", {"vc": 2}),
    ],
)
def test_parameters_come_from_the_reduced_input(kind, method, parameters):
    edges = {name: {*edge, *(f"{vertex}'" for vertex in edge)} for name, edge in example("h0").items()}
    assert solve(edges | {"again": edges["e2"]}, kind, method=method).parameters == parameters


def test_bip_denies_width_1_with_few_sets_however_long_the_edges():
    solution = checked(combed_cycle(40), "fhd", method="bip", width=1, max_sets=2000)
    assert (solution.status, solution.parameters) == ("no", {"i": 1})


def test_bmip_reaches_what_bip_cannot():
    with pytest.warns(
        InputNote, match="its subedges takes more than 5,000 sets.*blame is the intersection width i = 20"
    ):
        assert solve(wide_overlap(20), method="bip", width=1, max_sets=5000).status == "unknown"
    solution = checked(wide_overlap(20), "ghd", method="bmip", width=1, max_sets=5000)
    assert (solution.status, solution.parameters) == ("yes", {"c": 3, "i": 1})


@every_exact_method
def test_no_time_is_undecided(kind, options):
    assert solve(example("h0"), kind, width=1, timeout=0, **options).status == "unknown"


def test_huge_parameters_do_no_harm():
    huge = {"method": "bmip", "c": 10**12, "width": 10**30}
    assert checked(example("h0"), "ghd", **huge).status == "yes"
    assert checked(example("h0"), "fhd", epsilon="1e-30", **huge).status == "yes"


def test_a_tree_deeper_than_the_recursion_limit():
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        found = ghd.bip(Hypergraph.of(named((i, i + 1) for i in range(150))), 1)
    finally:
        sys.setrecursionlimit(limit)
    assert max(depth for depth, _ in found.walk()) >= 149


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_papers_families(n):
    for kind, options in EXACT:
        assert checked(named(combinations(range(2 * n), 2)), kind, **options).upper == n
        assert checked(long_edge(n), kind, **options).upper == (2 if kind == "ghd" else 2 - Fraction(1, n))
