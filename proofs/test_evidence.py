"""The means of checking refuse what is false, vacuous or undecided."""

import pytest
import z3
from evidence import Claim, Statement, is_satisfiable, on_all, prove, sampled
from hypothesis import strategies as st

X = z3.Real("x")
TRUE, FALSE, VACUOUS = Statement([X > 1], X > 0), Statement([X > 0], X > 1), Statement([X > 1, X < 0], X > 0)


@pytest.mark.parametrize(
    ("statement", "twin", "message"),
    [(FALSE, FALSE, "counterexample"), (VACUOUS, FALSE, "cannot be met"), (TRUE, TRUE, "twin holds")],
)
def test_z3_proofs(statement, twin, message):
    with pytest.raises(AssertionError, match=message):
        prove(statement, twin)


def test_unknown_is_a_failure(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    with pytest.raises(AssertionError, match="gave up"):
        is_satisfiable(X > 0)


@pytest.mark.parametrize("way", [on_all(lambda: [0, 1]), sampled(st.booleans())])
@pytest.mark.parametrize(
    ("claims", "message"), [([Claim("odd", False, False)], "odd"), ([], "ever met"), ([Claim("", True, True)], "never")]
)
def test_claims(way, claims, message):
    with pytest.raises(AssertionError, match=message):
        way(lambda _: claims)()
