"""Families of candidate bags."""

from decompositions import small_sets
from hypothesis import given
from hypothesis import strategies as st
from paper_support import Steps, sets
from support import subsets

from refimpl.model.derived import union
from refimpl.paper.families import Listed, Unions


def test_listed_bags_come_once_and_whole():
    family = Listed(sets("ab", "a", "b", "ab", "abc"))
    assert list(family.between(*sets("a", "ab"))) == sets("ab", "a") and family.trimmed is False


def test_few_and_large_pieces_come_first():
    assert list(Unions(sets("a", "bc", "d"), 2)) == sets("", "bc", "a", "d", "abc", "bcd", "ad")


def test_pieces_are_trimmed_only_on_request():
    pieces, low, high = sets("ab", "bc"), *sets("b", "ab")
    whole = Unions(pieces, 1)
    assert list(whole.between(low, high)) == sets("ab") and whole.trimmed is False
    assert list(Unions(pieces, 1, trimmed=True).between(low, high)) == sets("ab", "b")


def test_only_pieces_that_supply_a_missing_vertex_are_tried():
    family = Unions(sets(*"abcdefgh"), 3, tick=(steps := Steps()))
    assert list(family.between(*sets("abc", "abcdefgh"))) == sets("abc")
    assert steps.count == 3 + 4  # to form it, and to see that a fourth piece would give more


def test_a_family_remembers_that_it_was_cut_short():
    family = Unions(sets("a", "b", "c"), 2)
    assert family.cut_short is False
    for high, cut_short in [("ab", False), ("abc", True), ("ab", True)]:
        list(family.between(*sets("", high)))
        assert family.cut_short == cut_short


def test_a_huge_q_ends_with_the_last_union():
    assert len(list(Unions(sets("a", "b"), 10**30))) == 4


def test_unions_are_listed_lazily():
    formed = []
    family = iter(Unions([frozenset({str(i)}) for i in range(100)], 50, tick=lambda: formed.append(1)))
    assert len([next(family) for _ in range(10)]) >= len(formed)


@given(st.lists(small_sets, max_size=6), st.integers(0, 3), small_sets, small_sets, st.booleans(), st.integers(2, 5))
def test_unions_are_listed_once_each(pieces, q, low, more, trimmed, largest):
    def members(terms):
        every = {union(chosen) for chosen in subsets(pieces) if len(chosen) <= terms}
        every = {bag & (low | more) for bag in every} if trimmed else every
        return {bag for bag in every if low <= bag <= low | more and len(bag) <= largest}

    family = Unions(pieces, q, lambda bag: len(bag) <= largest, trimmed=trimmed)
    listed = list(family.between(low, low | more))
    assert len(listed) == len(set(listed)) and set(listed) == members(q)
    assert family.cut_short or members(q) == members(len(pieces))
