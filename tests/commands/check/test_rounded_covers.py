"""What a tolerance repairs, what it leaves, and what `--optimal` then reports."""

import json
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from scipy.optimize import linprog
from support import EXAMPLES, SHARED, named, run

from refimpl import Decomposition, Node, TooLarge, check, solve

TRIANGLE = {"r": ["x", "y"], "s": ["y", "z"], "t": ["x", "z"]}
TOLERANCE, A_LITTLE = Fraction(1, 100), Fraction(1, 10**9)


def one_bag(*weights):
    return Decomposition((Node(0, None, frozenset("xyz"), dict(zip("rst", weights, strict=True))),))


@pytest.mark.parametrize(("beyond", "is_repaired"), [(0, True), (A_LITTLE, False)])
@pytest.mark.parametrize(
    ("weights", "rule"),
    [
        (lambda error: [(1 - error) / 2] * 3, "bag-cover"),
        (lambda error: [1 + error, 1, 0], "weight-range"),
        (lambda error: [1, 1, -error], "weight-range"),
    ],
)
def test_both_sides_of_the_tolerance(weights, rule, beyond, is_repaired):
    report = check(one_bag(*weights(TOLERANCE + beyond)), TRIANGLE, kind="fhd", tolerance=TOLERANCE)
    assert (rule not in {each.rule for each in report.violations}, report.valid) == (is_repaired, is_repaired)


@pytest.mark.parametrize(("beyond", "is_rounded"), [(0, True), (A_LITTLE, False)])
def test_a_weight_is_moved_by_no_more_than_the_tolerance(beyond, is_rounded):
    assert check(one_bag(1, 1, TOLERANCE + beyond), TRIANGLE, kind="ghd", tolerance=TOLERANCE).valid is is_rounded


@pytest.mark.parametrize(("beyond", "is_optimal"), [(0, True), (TOLERANCE, False)])
def test_a_cover_gives_way_to_a_least_one_only_if_it_is_close(beyond, is_optimal):
    half = Fraction(1, 2)
    tree = one_bag(half, half, half + 3 * TOLERANCE + beyond)
    assert check(tree, TRIANGLE, kind="fhd", tolerance=Fraction(1, 100), optimal=True).optimal is is_optimal


@pytest.mark.parametrize("seed", range(3))
def test_floats_for_weights_with_long_denominators_are_optimal(seed):
    """Every two vertices share an edge, so one bag is best."""
    random = Random(seed)
    edges = named([*(random.sample(range(30), 12) for _ in range(45)), *combinations(range(30), 2)])
    vertices = sorted({vertex for edge in edges.values() for vertex in edge})
    rows = [[-(vertex in edge) for edge in edges.values()] for vertex in vertices]
    weights = linprog([1] * len(edges), rows, [-1] * len(vertices)).x.tolist()
    cover = {name: round(weight, 9) for name, weight in zip(edges, weights, strict=True) if weight}
    report = check(Decomposition((Node(0, None, frozenset(vertices), cover),)), edges, tolerance=1e-8, optimal=True)
    assert report.optimal and report.upper == solve(edges, "fhd").upper and report.upper.denominator > 10_000


def test_a_real_output_with_floats(hyperbench):
    output = SHARED.parent / "cases/other/rand_q0056-float-weights.gml"
    report = check(output, hyperbench / "hypergraphs/rand_q0056.hg", tolerance=1e-5, optimal=True)
    assert (report.optimal, report.upper) == (True, Fraction(79467, 26318))


def test_the_submitted_width_the_optimum_and_the_gap(tmp_path):
    ring = {f"e{i}": [f"v{i}", f"v{(i + 1) % 12}"] for i in range(12)}
    wide = solve(ring, timeout=0)
    wide.save(tmp_path / "wide.json")
    fields = json.loads(run("check", tmp_path / "wide.json", "--optimal", "--json")[1])
    assert wide.upper > 3
    assert [fields[key] for key in ("submitted", "optimum", "gap")] == [str(wide.upper), "2", str(wide.upper - 2)]
    fields = json.loads(run("check", tmp_path / "wide.json", "--optimal", "--json", "--timeout", "0")[1])
    assert [fields[key] for key in ("submitted", "optimum", "gap")] == [str(wide.upper), None, None]


def test_of_several_files_no_tree_is_promised():
    code, output, _ = run("check", EXAMPLES / "h0.hd.json", EXAMPLES / "h0.ghd.json", "--kind", "ghd", "--optimal")
    assert code == 1 and "not optimal: its width is 3 and ghw = 2, so the gap is 1\n" in output
    assert "narrower" not in output


def test_lack_of_time_for_a_better_cover_matters_only_where_the_verdict_hangs_on_it():
    tree = one_bag(*["0.500001"] * 3)
    assert check(one_bag(*["1/2"] * 3), TRIANGLE, tolerance=1e-6, timeout=0).upper == 1.5
    with pytest.raises(TooLarge, match="time ran out"):
        check(tree, TRIANGLE, width=1.4, tolerance=1e-6, timeout=0)
