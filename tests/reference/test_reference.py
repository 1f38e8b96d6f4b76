"""The plain solver, against the oracle and against `auto`. Whatever it says must also pass the checker."""

import ast
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, count

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, ROOT, example, hard, hypergraphs, named, run, scattered, small, true_width

from refimpl import InputNote, check, solve
from refimpl.commands.solve import certifying
from refimpl.commands.solve.certifying import certify
from refimpl.covers.named import NamedCovers
from refimpl.model.decomposition import Decomposition
from refimpl.model.derived import carry_on
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.kinds import Cost
from refimpl.model.refutation import BlockRefutation, EscapeStrategy
from refimpl.model.width import Limit
from refimpl.reference import widths
from refimpl.reference.covers import Covers
from refimpl.reference.simplex import cover_and_packing
from refimpl.search import auto

every_kind = pytest.mark.parametrize("kind", KINDS)


@every_kind
@given(edges=hypergraphs)
def test_each_bound_is_certified_and_the_last_is_the_width(kind, edges):
    hypergraph = Hypergraph.of(edges)
    *refutations, decomposition = widths.solve(hypergraph, kind)
    lower = [check(certify(hypergraph, kind, decomposition, each)).lower for each in refutations]
    assert lower == sorted(set(lower))
    assert lower[-1] == decomposition.width == true_width(edges, kind)


@every_kind
@given(edges=small, width=st.sampled_from([0, Fraction(1, 2), 1, Fraction(3, 2), 2, 3, 10**9]), strict=st.booleans())
def test_a_limit_is_reached_or_refuted(kind, edges, width, strict):
    hypergraph, limit = Hypergraph.of(edges), Limit(Fraction(width), strict)
    found = widths.decide(hypergraph, kind, limit)
    is_reached = isinstance(found, Decomposition)
    certify(hypergraph, kind, *((found, None) if is_reached else (None, found)))
    assert is_reached == limit.admits(found.width) == limit.admits(true_width(edges, kind))


@every_kind
@pytest.mark.parametrize("seed", range(12))
def test_auto_agrees_on_hypergraphs_that_are_large_for_the_oracle(kind, seed):
    edges = scattered(seed, 13, 15 + seed % 3, 2 + seed % 3)
    plain, tuned = solve(edges, kind, method="reference"), solve(edges, kind)
    assert (plain.status, plain.upper) == (tuned.status, tuned.upper) == ("optimal", tuned.lower)


@every_kind
def test_auto_agrees_on_the_benchmark_queries(kind, hyperbench):
    paths = [path for start in ("tpch-", "lubm-", "job-1") for path in hyperbench.glob(f"hypergraphs/{start}*")]
    assert len(paths) > 20
    for path in paths:
        plain = solve(path, kind, method="reference")
        assert (plain.status, plain.upper) == ("optimal", solve(path, kind).upper), path.name


def test_the_special_condition_parts_hw_from_ghw():
    h0 = Hypergraph.of(example("h0"))
    assert isinstance(widths.decide(h0, "hd", Limit.at_most(2)), EscapeStrategy)
    assert widths.decide(h0, "ghd", Limit.at_most(2)).width == 2
    assert isinstance(widths.decide(h0, "ghd", Limit.below(2)), BlockRefutation)


@every_kind
def test_a_star_takes_no_step_for_each_set_of_its_edges(kind):
    star, steps = Hypergraph.of(named([*((0, i) for i in range(1, 41)), (1, 2)])), count()

    def tick():
        assert next(steps) < 10**5

    *_, decomposition = widths.solve(star, kind, tick)
    assert decomposition.width == (Fraction(3, 2) if kind == "fhd" else 2)


@given(edges=hypergraphs)
def test_a_cover_and_a_packing_prove_each_other_optimal(edges):
    hypergraph = Hypergraph.of(edges)
    cover, packing = cover_and_packing(hypergraph, carry_on)
    assert all(weight > 0 for weight in [*cover.values(), *packing.values()])
    assert all(sum(cover.get(name, 0) for name in names) >= 1 for names in hypergraph.incidence.values())
    assert all(sum(packing.get(vertex, 0) for vertex in edge) <= 1 for edge in hypergraph.edges.values())
    assert sum(cover.values()) == sum(packing.values()) == NamedCovers(hypergraph).fractional(hypergraph.vertices).cost


def test_the_size_of_a_bag_does_not_pass_for_a_cover():
    with pytest.raises(ValueError, match="size of a bag"):
        Covers(Hypergraph.of({"r": "xy"}), Cost.SIZE, carry_on).cheapest(frozenset("x"))


@every_kind
@pytest.mark.parametrize("method", ["reference", "exhaustive"])
def test_no_engine_of_the_search_is_needed(monkeypatch, kind, method):
    monkeypatch.delattr(auto, "search")
    edges = named(combinations(range(5), 2))
    solution = solve(edges, kind, method=method)
    assert (solution.status, solution.upper) == ("optimal", Fraction(5, 2) if kind == "fhd" else 3)
    assert [solve(edges, kind, method=method, width=k).status for k in (2, 3)] == ["no", "yes"]


@every_kind
def test_even_a_join_tree_is_its_own(monkeypatch, kind):
    monkeypatch.delattr(certifying, "first_decomposition")
    assert solve(named([(1, 2), (2, 3), (3, 4)]), kind, method="reference").upper == 1


@every_kind
def test_it_stops_with_certified_bounds(kind):
    ticks = count()
    solution = solve(hard(), kind, method="reference", stop=lambda: next(ticks) > 2000)
    report = check(solution.certificate)
    assert (solution.status, solution.lower, solution.upper) == ("bounds", report.lower, report.upper)
    assert solve(hard(), kind, method="reference", width=9, timeout=0).status == "unknown"


def test_recursion_that_goes_too_deep_is_undecided():
    path = named((i, i + 1) for i in range(sys.getrecursionlimit() // 2))
    with pytest.warns(InputNote, match="limit on recursion"):
        assert solve(path, "hd", method="reference", width=1).status == "unknown"


def test_the_command_gives_a_certificate(tmp_path):
    options = ["--method", "reference", "--kind", "hd", "--timeout", 30, "-o", tmp_path / "h0.json"]
    code, output, _ = run("solve", EXAMPLES / "h0.hg", "--width", 2, *options)
    assert (code, output.splitlines()[0]) == (1, "no: hw > 2 (certified: 3 <= hw <= 7)")
    assert check(tmp_path / "h0.json", EXAMPLES / "h0.hg").lower == 3


@every_kind
def test_it_works_where_the_libraries_of_the_search_cannot_be_imported(kind):
    """With two rules, so that each query block is solved by itself too."""
    script = (
        "import sys; sys.modules.update(numpy=None, highspy=None, greenlet=None); import refimpl.__main__ as m; m.run()"
    )
    rules = "p(X) :- r(X,Y), s(Y,Z), t(Z,W), u(W,X).  q(X) :- r(X,Y), s(Y,Z), t(Z,X)."
    command = [sys.executable, "-c", script, "solve", "--method", "reference", "--kind", kind]
    result = subprocess.run(command, input=rules, capture_output=True, text=True)
    assert (result.returncode, "w = 2 (optimal, certified)" in result.stdout) == (0, True), result.stderr


def test_the_same_certificate_whatever_the_order_of_sets():
    command = [sys.executable, "-m", "refimpl", "solve", EXAMPLES / "h0.hg", "--method=reference", "--to=certificate"]
    for kind in KINDS:
        runs = [subprocess.check_output([*command, "--kind", kind], env={"PYTHONHASHSEED": seed}) for seed in "12"]
        assert runs[0] == runs[1]


def test_it_has_no_floats_no_tuned_numbers_and_no_library():
    nodes = [node for path in ROOT.glob("refimpl/reference/*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    numbers = {node.value for node in nodes if isinstance(node, ast.Constant) and type(node.value) in (int, float)}
    assert {repr(number) for number in numbers} == {"0", "1"}
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names
