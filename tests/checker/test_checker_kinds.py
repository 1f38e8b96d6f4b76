"""A kind that is added to the checker's table cannot pass for another."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
from support import EXAMPLES

from refimpl import checker
from refimpl.checker import bounds, upper
from refimpl.checker.hypergraph import Hypergraph
from refimpl.checker.kinds import KINDS
from refimpl.checker.work import Work


def weigh(kind):
    return bounds.weigh(0, {"x": Fraction(1)}, kind, Hypergraph({"r": frozenset("x")}, Work(None, lambda: None)))


@pytest.mark.parametrize(
    "rule",
    [
        lambda: checker.check((EXAMPLES / "h0.ghd.json").read_bytes()),
        lambda: list(upper.weight_integral("ghd", SimpleNamespace(cover={"r": Fraction(1)}), "r")),
        lambda: weigh("ghd"),
        lambda: bounds.split_kind(0, "ghd"),
    ],
)
def test_a_cost_that_a_rule_does_not_know_gets_no_verdict(monkeypatch, rule):
    monkeypatch.setitem(KINDS, "ghd", KINDS["ghd"]._replace(cost="a new cost"))
    with pytest.raises(AssertionError, match="a new cost"):
        rule()


def test_weights_say_nothing_of_the_size_of_a_bag():
    with pytest.raises(ValueError, match=r"^weights bound the cost of a cover, not the size of a bag$"):
        weigh("td")
