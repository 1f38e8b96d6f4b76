"""`solve` from Python: its arguments, its limits, and its distrust of the search."""

from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest
from support import KINDS, example, hard, named

import refimpl
from refimpl import CertificationError, InputError, InputNote, check, solve
from refimpl.commands.solve import certifying
from refimpl.search import auto, exhaustive
from refimpl.search.acyclic import first_decomposition, first_refutation

TRIANGLE = example("triangle")


def test_the_public_names():
    assert sorted(refimpl.__all__) == [
        *["Audit", "Batch", "CertificationError", "Decomposition", "Failure", "InputError", "InputNote"],
        *["InputWarning", "Measure", "Node", "Query", "Reduction", "Report", "Solution", "Stats", "TooLarge"],
        *["Violation", "assert_valid", "audit", "batch", "candidate_decomposition", "check", "convert", "draw"],
        *["from_adjacency", "from_incidence_matrix", "from_table", "read_hypergraph", "read_queries", "reduce"],
        *["solve", "stats"],
    ]


@pytest.mark.parametrize("width", ["3/2", "1.5", " 1.50", 1.5, Fraction(3, 2), 2])
def test_ways_to_give_a_width(width):
    assert [solve(TRIANGLE, kind, width=width).status for kind in ("fhd", "ghd")] == [
        "yes",
        "yes" if width == 2 else "no",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"hypergraph": {"r": "xy"}}, "edge 'r': expected a collection"),
        ({"kind": "tw"}, "the kind must be one of hd, ghd, fhd"),
        ({"method": "magic"}, "the method must be one of auto, reference, exhaustive"),
        ({"width": -1}, "cannot be negative"),
        ({"width": "1/0"}, "expected a number"),
        ({"width": "1e999999999"}, "too many digits"),
        ({"width": float("nan")}, "expected a number"),
        ({"timeout": float("nan")}, "the timeout must be"),
        ({"timeout": -1}, "the timeout must be"),
        ({"method": "rank"}, "does not find the kind ghd; ask for --kind fhd"),
        ({"method": "bip", "kind": "hd"}, "ask for --kind ghd or fhd"),
        ({"epsilon": 1}, "go with --kind fhd --method bmip only"),
        ({"method": "bmip", "max_width": 2}, "go with --kind fhd --method bmip only"),
        ({"method": "bmip", "kind": "fhd", "width": 2}, "give --epsilon"),
        ({"method": "bmip", "kind": "fhd", "epsilon": 1}, "either --width or --max-width"),
        ({"method": "bmip", "kind": "fhd", "epsilon": 1, "width": 2, "max_width": 2}, "either --width or --max-width"),
        ({"method": "bmip", "kind": "fhd", "epsilon": 0, "width": 2}, "epsilon must be greater than 0"),
        ({"method": "bmip", "kind": "fhd", "epsilon": -1, "width": 2}, "epsilon cannot be negative"),
        ({"method": "bmip", "kind": "fhd", "epsilon": 1, "max_width": 0}, "must be at least 1"),
        ({"method": "bip", "c": 2}, "-c goes with --method bmip only"),
        ({"method": "bmip", "c": 0}, "-c must be a whole number"),
        ({"method": "bip", "max_sets": 1.5}, "--max-sets must be a whole number"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(**{"hypergraph": TRIANGLE} | arguments)


def test_any_text_is_a_name():
    x, y, z = '"\\\n\x1b', "é", "e\u0301"
    edges = {"": [x, y], "名": [y, z], x: [z, x]}
    solution = solve(edges, "fhd")
    assert check(solution.certificate, edges).upper == Fraction(3, 2)
    assert solution.decomposition.nodes[0].bag == {x, y, z}


@pytest.mark.parametrize("kind", KINDS)
def test_a_stopped_search_keeps_its_best_bounds(kind):
    seen = []
    solution = solve(hard(), kind, progress=lambda *bounds: seen.append(bounds), stop=lambda: seen and seen[-1][0] > 2)
    report = check(solution.certificate, hard())
    assert (solution.status, solution.certified) == ("bounds", True)
    assert (report.lower, report.upper) == (solution.lower, solution.upper) == seen[-1]
    assert solution.upper < solve(hard(), kind, timeout=0).upper
    assert seen == sorted(set(seen), key=lambda bounds: bounds[0] - bounds[1])


@pytest.mark.parametrize("method", ["auto", "exhaustive"])
def test_no_time_is_undecided_and_never_no(method):
    solution = solve(example("h0"), "hd", width=2, timeout=0, method=method)
    assert (solution.status, solution.certified, solution.lower) == ("unknown", False, 1)
    assert check(solution.certificate).upper == solution.upper


def test_the_clock_may_run_out_at_any_moment(monkeypatch):
    statuses = set()
    for timeout in range(0, 400, 9):
        monkeypatch.setattr(certifying.time, "monotonic", count().__next__)
        solution = solve(example("h0"), "hd", timeout=timeout**2 / 50)
        report = check(solution.certificate)
        assert solution.lower == report.lower <= 3 <= report.upper == solution.upper
        statuses.add(solution.status)
    assert statuses == {"bounds", "optimal"}


def test_a_size_limit_is_undecided_and_says_so():
    with pytest.warns(InputNote, match="at most 24 vertices"):
        assert solve(named((i, (i + 1) % 25) for i in range(25)), method="exhaustive", width=1).status == "unknown"


def false_refutation(hypergraph, bounds):
    bounds.offer(replace(first_refutation(hypergraph), width=Fraction(2)))


def false_decomposition(hypergraph, bounds):
    (node,) = (whole := first_decomposition(hypergraph)).nodes
    bounds.offer(replace(whole, nodes=(replace(node, cover={"r": Fraction(1)}),)))


@pytest.mark.parametrize(("search", "rule"), [(false_refutation, "heavy-light"), (false_decomposition, "bag-cover")])
def test_a_faulty_search_is_caught(monkeypatch, search, rule):
    monkeypatch.setattr(auto, "search", search)
    with pytest.raises(CertificationError, match=rule):
        solve(TRIANGLE)


def test_a_faulty_oracle_is_caught(monkeypatch):
    monkeypatch.setattr(exhaustive, "narrowest", lambda hypergraph, *_: first_decomposition(hypergraph))
    with pytest.raises(CertificationError, match="but 2 exists"):
        solve(example("h0"), method="exhaustive")
