"""The approximation through an HD."""

from fractions import Fraction

import pytest
from decompositions import broken_rules
from hypothesis import given
from paper_support import H0, LOLLIPOP, TRIANGLE, Stages, Steps, fewer_cases
from support import hypergraphs, true_width

from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.budget import Budget, TooManyBags
from refimpl.paper.vc import guarantee, hypertree_decomposition, through_hd


def test_the_guarantee_of_vc():
    assert [guarantee(Fraction(k), 2) for k in ("1/2", 1, "16/11", "3/2")] == [0, 193, Fraction(3083, 11), 361]
    assert guarantee(Fraction(1), 3) == 3 * 2**5 * 4 + 1


def test_h0_has_hypertree_width_3():
    found = hypertree_decomposition(H0, 3)
    assert found.width == 3 and not broken_rules(H0, "hd", found)
    assert hypertree_decomposition(H0, 2) is None and through_hd(H0, 2) is None


def test_fractional_covers_narrow_the_hd():
    found = through_hd(TRIANGLE, 2)
    assert found.width == Fraction(3, 2) and not broken_rules(TRIANGLE, "fhd", found)


def test_trimming_spares_a_no_a_third_of_its_steps():
    assert hypertree_decomposition(LOLLIPOP, 2, Budget(tick=(steps := Steps()))) is None
    assert steps.count < 1200


def test_the_bags_are_within_the_budget():
    with pytest.raises(TooManyBags, match=r"^candidate bags$"):
        through_hd(H0, 2, Budget(5))


def test_covering_can_be_stopped():
    through_hd(TRIANGLE, 2, Budget(tick=(stages := Stages())))
    assert stages >= {"integral", "fractional"}


@fewer_cases
@given(hypergraphs)
def test_whole_edges_give_an_hd(edges):
    hypergraph, width = Hypergraph.of(edges), true_width(edges, "hd")
    found = hypertree_decomposition(hypergraph, int(width))
    assert not broken_rules(hypergraph, "hd", found) and found.width == width
