"""A budget counts the sets of each family apart, and looks at the clock for each."""

import math

import pytest
from paper_support import Steps, is_frozen

from refimpl.paper.budget import UNLIMITED, Budget, Outgrown, TooManyBags


def test_each_family_may_form_exactly_so_many_sets():
    budget = Budget(3, steps := Steps())
    subedges, bags = budget.counter("subedges"), budget.counter("bags", TooManyBags)
    for tick in (subedges, bags) * 3:
        tick()
    assert steps.count == 6
    with pytest.raises(TooManyBags, match=r"^bags$"):
        bags()
    with pytest.raises(Outgrown, match=r"^subedges$") as refusal:
        subedges()
    assert (refusal.type, refusal.value.q, refusal.value.bound) == (Outgrown, 1, math.inf)


def test_the_default_has_no_limit_and_keeps_none():
    assert UNLIMITED.most == math.inf and UNLIMITED.counter("subedges")() is None
    assert is_frozen(UNLIMITED)
