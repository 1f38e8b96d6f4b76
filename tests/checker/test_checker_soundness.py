"""Tamper with true certificates. Whatever the checker still accepts must be true by the oracle."""

import json
from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, example, hypergraphs, scattered, small, true_width
from tampering import CHANGES, NOTHING_TO_CHANGE
from transcript import certificate

from refimpl import checker, solve
from refimpl.checker import bounds, table


def outcomes(original, random, rounds, halves=("lower", "lower", "upper")):
    """Each half is tampered with alone, so that the other cannot give the change away."""
    tally = Counter()
    for _ in range(rounds):
        half = random.choice(halves)
        fields = json.loads(original) | {"upper" if half == "lower" else "lower": None}
        try:
            for change in random.choices(CHANGES[half], k=random.randint(1, 3)):
                change(fields, random)
        except NOTHING_TO_CHANGE:
            continue
        verdict = checker.check(json.dumps(fields))
        if verdict.valid:
            width = true_width(fields["hypergraph"]["edges"], verdict.kind)
            tally["true" if (verdict.lower <= width if half == "lower" else width <= verdict.upper) else "false"] += 1
        else:
            tally["refused"] += 1
    return tally


@given(edges=hypergraphs, kind=st.sampled_from(KINDS), seed=st.integers(0, 10**6))
def test_what_is_accepted_is_true(edges, kind, seed):
    assert outcomes(solve(edges, kind).certificate, Random(seed), 12)["false"] == 0


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("edges", [example("h0"), example("fano"), scattered(3, 8, 16, 2)], ids=["h0", "fano", "graph"])
def test_some_changes_pass_and_some_do_not(edges, kind):
    assert outcomes(solve(edges, kind).certificate, Random(0), 250).keys() == {"true", "refused"}


@pytest.mark.parametrize("kind", ["ghd", "fhd"])
def test_a_proof_by_blocks_and_one_by_many_steps(kind):
    by_blocks, by_steps = (
        solve(example("petersen"), kind).certificate,
        (EXAMPLES / f"petersen.{kind}.json").read_bytes(),
    )
    assert json.loads(by_blocks)["lower"]["bundles"] and json.loads(by_steps)["lower"]["steps"]
    for original in (by_blocks, by_steps):
        assert outcomes(original, Random(0), 250).keys() == {"true", "refused"}


def test_tampering_exposes_a_checker_that_trusts_the_weights(monkeypatch):
    monkeypatch.setattr(bounds, "weigh", lambda *_: (lambda vertices: 99, 1))
    assert outcomes(solve(example("cycle-6"), "fhd").certificate, Random(0), 250)["false"] > 0


def by_dilution(edges, kind, random):
    """A certificate whose proof is one for a random dilution, which is taken here without the checker's code."""
    left, entries = {name: set(edge) for name, edge in edges.items()}, []
    for vertex in random.sample(
        vertices := sorted(set().union(*left.values())), min(len(vertices), random.randint(1, 3))
    ):
        merged = {name: left.pop(name) for name in sorted(left) if vertex in left[name]}
        entries.append([vertex, random.choice(list(merged))])
        left[entries[-1][1]] = set().union(*merged.values()) - {vertex}
    lower = json.loads(solve(left, "ghd" if kind == "hd" else kind).certificate)["lower"]
    if lower["method"] != "trivial":
        lower["dilution"] = entries + lower.get("dilution", [])
    return certificate(edges, kind, lower=lower)


@given(edges=small, kind=st.sampled_from(KINDS), seed=st.integers(0, 10**6))
def test_a_proof_for_a_dilution_passes_and_is_true(edges, kind, seed):
    verdict = checker.check(original := by_dilution(edges, kind, Random(seed)))
    assert verdict.valid and verdict.lower <= true_width(edges, kind)
    assert outcomes(original, Random(seed), 8, ["lower"])["false"] == 0


def by_table(size, kind, more=()):
    rows = [[f"v{i}{j}" for j in range(size)] for i in range(size)]
    lines = [*rows, *zip(*rows, strict=True), *more]
    edges = {f"e{i}": line for i, line in enumerate(lines)}
    return certificate(edges, kind, lower={"width": str(size), "method": "table", "dilution": [], "rows": rows})


@given(
    size=st.integers(1, 3),
    kind=st.sampled_from(KINDS),
    more=st.lists(
        st.sets(st.sampled_from(["v00", "v01", "v10", "v11", "v22", "x", "y"]), max_size=3).map(sorted), max_size=3
    ),
    seed=st.integers(0, 10**6),
)
def test_a_table_that_passes_is_true(size, kind, more, seed):
    verdict = checker.check(original := by_table(size, kind, more))
    assert not verdict.valid or verdict.lower <= true_width(verdict.edges, kind)
    assert outcomes(original, Random(seed), 6, ["lower"])["false"] == 0


def test_tampering_exposes_a_checker_that_lets_edges_cross_a_table(monkeypatch):
    assert outcomes(by_table(2, "fhd"), Random(0), 400, ["lower"]).keys() == {"true", "refused"}
    monkeypatch.setattr(table, "table_apart", lambda *_: None)
    assert outcomes(by_table(2, "fhd"), Random(0), 400, ["lower"])["false"] > 0
