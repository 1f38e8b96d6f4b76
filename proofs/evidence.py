"""The three ways in which a claim is checked. Each fails if the claim could have passed without saying anything.

A *twin* is a deliberately wrong variant of the claim, which the same check must catch.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import z3
from hypothesis import example, given, settings
from support import THOROUGH

PATIENCE_MS = 600_000


def bound(quick, thorough):
    """The first for `make test`, the second for `make proofs`."""
    return thorough if THOROUGH else quick


class Statement(NamedTuple):
    premises: Sequence[z3.BoolRef]
    conclusion: z3.BoolRef


def is_satisfiable(*constraints):
    solver = z3.Solver()
    solver.set(timeout=PATIENCE_MS)
    solver.add(*constraints)
    outcome = solver.check()
    assert outcome != z3.unknown, f"Z3 gave up: {solver.reason_unknown()}"
    return outcome == z3.sat


def is_refuted(statement):
    return is_satisfiable(*statement.premises, z3.Not(statement.conclusion))


def holds(statement):
    assert is_satisfiable(*statement.premises), "the premises cannot be met"
    return not is_refuted(statement)


def prove(statement, twin):
    assert holds(statement), "Z3 has a counterexample"
    assert is_refuted(twin), "the wrong twin holds too"


class Claim(NamedTuple):
    """One instance of a claim whose premises are met, and what its twin says there."""

    name: str
    holds: bool
    twin: bool


class _Tally:
    def __init__(self):
        self.met, self.caught = Counter(), Counter()

    def take(self, claims):
        for claim in claims:
            assert claim.holds, claim.name
            self.met[claim.name] += 1
            self.caught[claim.name] += not claim.twin

    def conclude(self, expected):
        assert len(self.met) == expected, f"only the premises of {list(self.met)} were ever met"
        assert all(self.caught.values()), f"a wrong twin was never caught: {dict(self.caught)}"


def on_all(cases, claims=1):
    """Turns a function that yields the claims about one case into a test on all that `cases()` lists."""

    def decorate(function):
        def test():
            tally = _Tally()
            for case in cases():
                tally.take(function(case))
            tally.conclude(claims)

        return test

    return decorate


def sampled(strategy, *examples, claims=1, count=None):
    """The same on Hypothesis's cases, and on the given examples."""

    def decorate(function):
        def test():
            tally = _Tally()
            run = given(strategy)(lambda case: tally.take(function(case)))
            for case in examples:
                run = example(case)(run)
            settings(max_examples=count or settings().max_examples)(run)()
            tally.conclude(claims)

        return test

    return decorate
