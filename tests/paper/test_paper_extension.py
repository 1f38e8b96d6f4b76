"""The step from width 2 to width 2 + ℓ."""

from fractions import Fraction
from itertools import combinations

import pytest
from decompositions import broken_rules, ghd_of
from paper_support import graph, is_frozen

from refimpl.model.derived import primal_edges
from refimpl.paper.extension import Extension

SQUARE = graph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
GHD = ghd_of((None, "abc", [0, 1]), (0, "acd", [2, 3]))
every_ell = pytest.mark.parametrize("ell", [Fraction(ell) for ell in (1, 2, 3, "3/2", "4/3", "7/3", "9/2")], ids=str)


def test_the_edges_for_five_halves():
    extension = Extension(Fraction(5, 2))
    assert extension.fresh == ["v1", "v2", "v3", "v4", "v5"] and is_frozen(extension)
    assert extension.ring() == {f"ring{j}": {f"v{j}", f"v{j % 5 + 1}"} for j in range(1, 6)}
    assert extension.chords() == {f"v{u}v{v}": {f"v{u}", f"v{v}"} for u, v in ("13", "14", "24", "25", "35")}
    assert extension.of(SQUARE).edges["v2_va"] == {"v2", "va"}


def test_an_integer_counts_in_halves():
    assert [(one.r, one.q) for one in map(Extension, map(Fraction, (1, 3, "7/3")))] == [(2, 2), (6, 2), (7, 3)]
    assert Extension(Fraction(1)).ring() == {"ring1": {"v1", "v2"}}


@every_ell
def test_the_chords_are_what_a_clique_lacks(ell):
    extension = Extension(ell)
    whole, printed = extension.of(SQUARE), extension.of(SQUARE, chords=False)
    new_pairs = {pair for pair in combinations(sorted(whole.vertices), 2) if set(pair) & set(extension.fresh)}
    assert set(primal_edges(whole)) == set(primal_edges(SQUARE)) | new_pairs
    lacking = new_pairs - set(primal_edges(printed))
    assert set(extension.chords().values()) == set(map(frozenset, lacking))


@every_ell
def test_the_size_is_known_beforehand(ell):
    whole = Extension(ell).of(SQUARE)
    size = Extension(ell).size(4, 4, 8)
    assert size == (len(whole.vertices), len(whole.edges), sum(map(len, whole.edges.values())))
    assert all(isinstance(number, int) for number in size)


@every_ell
def test_a_decomposition_gets_wider_by_exactly_ell(ell):
    wider = Extension(ell).widened(GHD)
    assert wider.width == 2 + ell
    assert not broken_rules(Extension(ell).of(SQUARE), "ghd" if ell.denominator == 1 else "fhd", wider)
