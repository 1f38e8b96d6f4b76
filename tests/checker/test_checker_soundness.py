"""Tamper with true certificates. Whatever the checker still accepts must be true by the oracle."""

import json
from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, example, hypergraphs, scattered, true_width
from tampering import CHANGES, NOTHING_TO_CHANGE

from refimpl import checker, solve
from refimpl.checker import bounds


def outcomes(original, random, rounds):
    """Each half is tampered with alone, so that the other cannot give the change away."""
    tally = Counter()
    for _ in range(rounds):
        half = random.choice(["lower", "lower", "upper"])
        certificate = json.loads(original) | {"upper" if half == "lower" else "lower": None}
        try:
            for change in random.choices(CHANGES[half], k=random.randint(1, 3)):
                change(certificate, random)
        except NOTHING_TO_CHANGE:
            continue
        verdict = checker.check(json.dumps(certificate))
        if verdict.valid:
            width = true_width(certificate["hypergraph"]["edges"], verdict.kind)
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
