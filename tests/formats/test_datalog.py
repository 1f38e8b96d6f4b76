"""Conjunctive queries as rules."""

import re

import pytest

from refimpl import InputError, InputNote, InputWarning, read_hypergraph


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("q(X) :- r(X, Y), s(Y, 3, 'a, b', \"c\", -1.5).", {"r": {"X", "Y"}, "s": {"Y"}}),
        ("Q(x) <- R(x, y) ∧ R(y, x') & R(x, y). % self-joins", {"R": {"x", "y"}, "R#2": {"y", "x'"}}),
        ("/* a\ncomment */ ?- p:r(?x, _, _), flag.", {"p:r": {"?x", "_2", "_3"}, "flag": set()}),
        ("q :- r(X, Y), s(Z), Y = Z, X > 3.", {"r": {"X", "Y"}, "s": {"Y"}}),
        ("q() :- städte(名前, नाम, ชื่อ).", {"städte": {"名前", "नाम", "ชื่อ"}}),
    ],
)
def test_rules(text, edges):
    assert read_hypergraph(text.encode()) == edges


def test_beside_capitals_lower_case_is_constant():
    with pytest.warns(InputNote, match="these are constants: paris"):
        assert read_hypergraph(b"q(X) :- r(X, paris).") == {"r": {"X"}}


def test_what_is_left_out_is_named():
    with pytest.warns(InputWarning, match="line 2: X < Y is no equality"):
        read_hypergraph(b"q :- r(X), s(Y),\nX < Y.")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("q :- r(X),\nnot s(X).", "line 2: a negation"),
        ("q :- r(X), \\+ s(X).", "a negation"),
        ("q :- r(X).\nq :- s(X).", "line 2: expected nothing after the one rule"),
        ("q :- r(f(X)).", "expected ',' or ')' in the atom 'r', but found '('"),
        ("q :- r(X); s(X).", "but found ';'"),
        ("q :- r(X,", "is it cut short"),
    ],
)
def test_what_cannot_be_modelled_is_refused(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_hypergraph(text.encode())
