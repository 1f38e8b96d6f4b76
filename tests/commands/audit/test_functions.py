"""A Python function as the solver, and one with each fault that a public solver has shown."""

import zlib
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy
import pytest
from networkx.algorithms.approximation import treewidth_min_fill_in

import refimpl
from refimpl import Decomposition, InputError, audit, solve
from refimpl.commands.audit import audit as auditing
from refimpl.commands.audit import function, judging
from refimpl.model.derived import primal_edges

pytestmark = pytest.mark.usefixtures("elsewhere")


def best(edges, kind):
    return _solution(refimpl.convert(edges, "hyperbench").encode(), kind)


@cache
def _solution(text, kind):
    return solve(text, kind)


def within(tree, width):
    return tree if tree.width <= width else None


def drops_nested_edges(edges, width):
    """HtdLEO, and log-k-decomp with -g."""
    kept = {name: edge for name, edge in edges.items() if not any(edge < other for other in edges.values())}
    return within(best(kept, "hd").decomposition, width)


def breaks_the_special_condition(edges, width):
    """log-k-decomp with -h."""
    tree = best(edges, "hd").decomposition
    return within(tree if tree.width <= width else best(edges, "ghd").decomposition, width)


def wider_than_asked(edges, width):
    """detkdecomp, localbipkdecomp and balsepkdecomp. Here it misses the limit by one, from width 2 on."""
    return within(best(edges, "ghd").decomposition, width + (width > 1))


def loses_an_edge(edges, width):
    """balsepkdecomp. Here it is a leaf that goes, in a tree of five nodes or more."""
    tree = best(edges, "ghd").decomposition
    nodes = [node for _, node in tree.walk()]
    return within(Decomposition(tuple(nodes[:-1])) if len(nodes) >= 5 else tree, width)


def crashes(edges, width):
    """balsepkdecomp. Here the cause is an edge of one vertex."""
    _ = [sorted(edge)[1] for edge in edges.values()]
    return within(best(edges, "ghd").decomposition, width)


def lacks_subedges(edges):
    """BalancedGo -global -exact, which gives hw where ghw is less."""
    return best(edges, "hd").decomposition


def forgets_what_it_has_eliminated(edges):
    """BB4fhd. Here the bags that are forgotten are those of simplicial vertices, if anything else is left."""
    graph = nx.Graph(primal_edges(edges))
    while simplicial := [v for v in graph if all(graph.has_edge(*pair) for pair in combinations(graph[v], 2))]:
        graph.remove_node(simplicial[0])
    rest = {name: edge & set(graph) for name, edge in edges.items() if edge & set(graph)}
    return float(best(rest or edges, "fhd").upper)


def rarely_too_narrow(edges):
    """BB4fhd again, at the rate that was seen: on 3% of the hypergraphs with 14 vertices or more."""
    is_unlucky = (
        len(edges.vertices) >= 14
        and len(edges) >= 14
        and zlib.crc32(str(sorted(map(sorted, edges.values()))).encode()) % 100 < 3
    )
    return f"fhw = {float(best(edges, 'fhd').upper) - is_unlucky / 4:f}"


def no_tree_for_one_edge(edges):
    """BB4fhd."""
    return best(edges, "fhd").decomposition if len(edges) > 1 else None


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("solver", "kind", "fault"),
    [
        (drops_nested_edges, "hd", "wrong-no"),
        (breaks_the_special_condition, "hd", "invalid"),
        (wider_than_asked, "ghd", "invalid"),
        (loses_an_edge, "ghd", "invalid"),
        (crashes, "ghd", "crash"),
        (lacks_subedges, "ghd", "not-least"),
        (forgets_what_it_has_eliminated, "fhd", "too-narrow"),
        (rarely_too_narrow, "fhd", "too-narrow"),
        (no_tree_for_one_edge, "fhd", "unreadable"),
    ],
)
def test_the_default_audit_finds_each_fault_that_was_seen(solver, kind, fault, seed, monkeypatch):
    monkeypatch.setattr(auditing, "MOST_FAILURES", 1)
    monkeypatch.setattr(judging, "solve", lambda text, kind, **_: _solution(text, kind))  # or each is solved twice
    (failure,) = audit(solver, kind, seed=seed, shrink_time=0).failures
    assert (failure.fault, failure.recurred) == (fault, 8)


@pytest.mark.parametrize(
    "solver",
    [
        lambda edges: solve(edges, "fhd"),
        lambda edges, width: solve(edges, "fhd", width=width),
        lambda edges, k, /: best(edges, "fhd").upper <= k,
        lambda edges, width: numpy.bool_(best(edges, "fhd").upper <= width),
        lambda edges: best(edges, "fhd").upper,
        lambda edges: round(float(best(edges, "fhd").upper), 3),
        lambda edges: best(edges, "fhd").decomposition.to_networkx(),
        lambda edges: best(edges, "fhd").certificate,
        lambda edges: refimpl.convert(best(edges, "fhd").certificate, "fhtd", edges, digits=9),
    ],
)
def test_a_right_function_passes(solver):
    result = audit(solver, "fhd", cases=11, tolerance=1e-6)
    assert (result.finished, result.failures, result.cases) == (True, (), 11) and result.checked >= 11


def test_bags_from_networkx_pass_as_a_heuristic():
    def solver(edges):
        graph = nx.Graph(primal_edges(edges))
        graph.add_nodes_from(edges.vertices)
        return treewidth_min_fill_in(graph)

    assert audit(solver, "ghd", cases=12, heuristic=True).checked == 12


def test_a_failure_can_be_repeated():
    (failure,) = audit(crashes, cases=30, shrink_time=5).failures
    assert failure.message.startswith("IndexError") and "Traceback" in (failure.folder / "stderr.txt").read_text()
    with pytest.raises(IndexError):
        eval(failure.command)


@pytest.mark.parametrize("value", [None, True, object(), [1, 2], float("nan"), "nonsense"])
def test_a_function_that_is_not_understood_is_not_audited(value):
    with pytest.raises(InputError, match=r"fails on a triangle already.*should return a decomposition"):
        audit(lambda edges: value)


def test_a_slow_function_gets_no_more_middling_cases(monkeypatch):
    clock = [0]
    monkeypatch.setattr(auditing, "MOST_SLOW", 2)
    monkeypatch.setattr(function, "time", SimpleNamespace(monotonic=lambda: clock[0]))

    def solver(edges):
        clock[0] += 60 * (len(edges) >= 14 and len(edges.vertices) >= 14)
        return best(edges, "ghd")

    result = audit(solver, cases=31, shrink_time=0)
    assert result.finished and not result.failures and result.slow == 2 and result.cases < 16


def test_a_tree_that_is_changed_on_its_way_is_refused():
    def solver(edges):
        first, *others = best(edges, "fhd").decomposition.nodes
        halved = {name: share * Fraction(1, 1 + (len(edges) > 5)) for name, share in first.cover.items()}
        return Decomposition((replace(first, cover=halved), *others))

    assert audit(solver, "fhd", cases=4, shrink_time=0).failures[0].message.startswith("bag-cover")


@pytest.mark.parametrize(("text", "fault"), [("no", "wrong-no"), ("fhw = 1.000000", "too-narrow")])
def test_a_file_that_a_function_returns_is_judged_like_that_of_a_program(text, fault):
    def solver(edges, width):
        Path("answer").write_text(text)
        return Path("answer") if len(edges) > 3 else within(best(edges, "fhd").decomposition, width)

    assert audit(solver, "fhd", cases=4, shrink_time=0).failures[0].fault == fault


def test_a_function_that_runs_out_of_time_has_not_said_no():
    def solver(edges, width):
        return solve(edges, "ghd", width=width, timeout=0 if len(edges) > 3 else 60)

    (failure,) = audit(solver, cases=3, shrink_time=0).failures
    assert (failure.fault, failure.message) == ("unreadable", "it left the width undecided")
