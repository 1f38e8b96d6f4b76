"""Rules and programs of Datalog, Souffle and Prolog."""

import json
import re

import pytest
from support import run

from refimpl import InputError, InputNote, InputWarning, TooLarge, read_hypergraph


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("q(X) :- r(X, Y), s(Y, 3, 'a, b', \"c\", -1.5).", {"r": {"X", "Y"}, "s": {"Y"}}),
        ("Q(x) <- R(x, y) ∧ R(y, x') & R(x, y). % self-joins", {"R": {"x", "y"}, "R#2": {"y", "x'"}}),
        ("/* a\ncomment */ ?- p:r(?x, _, _), flag.", {"p:r": {"?x", "_2", "_3"}, "flag": set()}),
        ("q :- r(X, Y), s(Z), Y = Z, X > 3.", {"r": {"X", "Y"}, "s": {"Y"}}),
        ("q() :- städte(名前, नाम, ชื่อ).", {"städte": {"名前", "नाम", "ชื่อ"}}),
        ("q(X) :- r(X, “a, b”, \u2018c\u2019, „d“, «e», ``f'', <ex:g>, 2020-01-01, 0x1F).", {"r": {"X"}}),
        ("q(x) :\u2212 has-part(x, y-1), r(y, x-z), s(z).", {"has-part": {"x", "y"}, "r": {"x", "y", "z"}, "s": {"z"}}),
        ("q(X) :- rdf:type(X, 1).", {"rdf:type": {"X"}}),
        ("q(?a-b) <- r(?a-b, ?c).", {"r": {"?a-b", "?c"}}),
        ("q(X) :- r(f(X, [Y|Z]), -W * 2), !.", {"r": {"X", "Y", "Z", "W"}}),
        ("q(x) :- r(x) AND s(x) and and(x).", {"r": {"x"}, "s": {"x"}, "and": {"x"}}),
        ("q(X) :- not(X, Y), findall(X, Y, Z), count(X).", {"not": {"X", "Y"}, "findall": {*"XYZ"}, "count": {"X"}}),
        ("q(X) :- r(X),\n#s(X),\n-- t(X),\n// u(X),\nv(X).", {"r": {"X"}, "v": {"X"}}),
        (":- table r/1, s/1.\n:- use_module(library(lists)).\n:- table(X), r(X).", {"table": {"X"}, "r": {"X"}}),
        (".decl r(x: T)\nq(N) :- r(N, x, nil, $A(y), $B, @f(z), as(w, T)), x % 2 = 0.", {"r": {*"Nxyzw"}}),
    ],
)
def test_rules(text, edges):
    assert read_hypergraph(text.encode()) == edges


def test_beside_capitals_lower_case_is_constant():
    with pytest.warns(InputNote, match="these are constants: paris"):
        assert read_hypergraph(b"q(X) :- r(X, paris).") == {"r": {"X"}}


def test_facts_in_lower_case_show_that_a_program_is_prolog():
    with pytest.warns(InputNote, match="these are constants: red"):
        edges = read_hypergraph(b"c(a, blue).\nq(X) :- c(X, red), d(Y, red).", strict=True)
    assert edges == {"c": {"X"}, "d": {"Y"}}


@pytest.mark.parametrize(
    ("condition", "what"),
    [
        ("X < Y", "X < Y is no equality"),
        ("X<-1+Y", "is no equality"),
        ("X ≠ Y", "is no equality"),
        ("X = Y-1", "is no equality"),
        ("X is Y mod 2", "is no equality"),
        ("Z = X + 1, Z < Y", "is no equality"),
        ("!t(X, Y)", "!t(X, Y) is a negation"),
        ("not t(X, Y)", "not t(X, Y) is a negation"),
        ("not(t(X, Y))", "is a negation"),
        ("\\+ X = Y", "is a negation"),
        ("X = count : { t(Y, _) }", "is an aggregate"),
        ("X = #count{Z : t(Y, Z)}", "is an aggregate"),
        ("findall(Z, t(Y, Z), X)", "is an aggregate"),
    ],
)
def test_a_condition_that_links_atoms_draws_a_warning(condition, what):
    with pytest.warns(InputWarning, match="line 2: .*left out of the hypergraph") as caught:
        edges = read_hypergraph(f"q :- r(X), s(Y),\n{condition}.".encode())
    assert what in str(caught[0].message) and list(map(len, edges.values()))[:2] == [1, 1]


@pytest.mark.parametrize("condition", ["X < Y", "!t(X, Y, _)", "Z = X + Y", "!t(W), W = X"])
def test_a_condition_within_one_atom_draws_a_note(condition):
    with pytest.warns(InputNote, match="conditions that link no atoms are left out"):
        (edge,) = read_hypergraph(f"q(Z) :- r(X, Y), {condition}.".encode(), strict=True).values()
    assert len(edge) == 2


def test_many_conditions_do_not_flood_the_terminal():
    with pytest.warns(InputWarning) as caught:
        read_hypergraph(b"q :- r(X), s(Y), X < Y.\n" * 50)
    assert len(caught) == 21 and "line 21: from here on, more conditions are left out: 30" in str(caught[-1].message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('#include "a.dl"\nq(x) :- r(x).', "line 1: #include is passed over"),
        ('.include "a.dl"\nq(x) :- r(x).', "line 1: the rules of an included file are left out"),
        ("r(x) <= r(y) :- s(x, y).", "so what r(x) <= r(y) joins is left out"),
        ("q(x) :- r(x)", "the final full stop is missing"),
    ],
)
def test_what_is_passed_over_is_named(text, message):
    with pytest.warns(InputWarning, match=re.escape(message)):
        read_hypergraph(text.encode())


SOUFFLE = """\
.type Node <: symbol
.type Tree = Leaf {} | Fork {left: Tree, right: Tree}
.decl e, f(x: Node, y: Node) btree choice-domain (x, y)
.input e(IO=file, filename="e.facts"), f
e("a", "b").
path(x, z) :- path(x, y), e(y, z).
.plan 1:(2, 1)
either(x) :- e(x, y), e(y, z), (f(z, x) ; f(z, _)).
.comp Graph<T> : Base {
  .decl clique(n: number)
  clique(n) :- n = count : { e(a, b), e(a, c), e(a, d), e(a, g), e(b, c), e(b, d), e(b, g), e(c, d), e(c, g), e(d, g) }.
}
.init graph = Graph<Node>
alone(x), lonely(x) :- graph.clique(x), !e(x, _).
.output alone"""
PROLOG = """\
:- dynamic e/2.
e(a, b).
free(X) :- node(X), \\+ (e(X, Y), e(Y, Z), e(Z, X)).
all(L) :- setof(X, Y^(e(X, Y), e(Y, X)), L).
?- free(a).
"""


def widths(program, *options):
    code, output, _ = run("solve", "--json", "--strict", *options, stdin=program)
    result = json.loads(output)
    assert code == 0 and all(block["lower"] == block["upper"] for block in result["query_blocks"])
    return result["read"]["format"], result["upper"], {b["name"]: b["upper"] for b in result["query_blocks"]}


def test_each_body_of_a_souffle_program_is_a_block():
    blocks = {
        "the rule for path in line 6": "1",
        "branch 1 of the rule for either in line 8": "2",
        "branch 2 of the rule for either in line 8": "1",
        "the rule for clique in line 11": "0",
        "aggregate 1 of the rule for clique in line 11": "3",
        "the rule for alone in line 14": "1",
    }
    assert widths(SOUFFLE) == ("souffle", "3", blocks)


def test_each_body_of_a_prolog_program_is_a_block():
    blocks = {
        "the rule for free in line 3": "1",
        "negation 1 of the rule for free in line 3": "3/2",
        "the rule for all in line 4": "0",
        "aggregate 1 of the rule for all in line 4": "1",
        "the query in line 5": "0",
    }
    assert widths(PROLOG, "--kind", "fhd") == ("datalog", "3/2", blocks)


def test_solve_names_the_widest_block_and_the_cyclic_ones():
    assert (
        "The widest of 6 query blocks is aggregate 1 of the rule for clique in line 11.\n"
        "  ghw = 3: aggregate 1 of the rule for clique in line 11\n"
        "  ghw = 2: branch 1 of the rule for either in line 8\n"
        "  acyclic: the other 4 blocks\n"
    ) in run("solve", stdin=SOUFFLE)[1]


def test_solve_on_few_and_on_many_cyclic_blocks():
    triangle = "t(X) :- e(X, Y), e(Y, Z), e(Z, X).\n"
    assert "query block" not in run("solve", stdin=triangle)[1]
    assert "All 2 query blocks are acyclic." in run("solve", stdin="p(X) :- r(X). p(X) :- s(X).")[1]
    assert "  and 3 more, which --json lists\n" in run("solve", stdin=triangle * 23)[1]
    code, output, _ = run("solve", "--width", "1", stdin=triangle + "p(X) :- r(X).")
    assert code == 1 and "the rule for t in line 1" in output


def test_an_aggregate_needs_no_braces_or_spaces():
    edges = read_hypergraph(b"q(n) :- n = sum y:e(x,y).", format="souffle")
    assert edges == {"q@1:aggregate1.e": {"q@1:aggregate1.x", "q@1:aggregate1.y"}}


def test_blocks_share_no_name():
    edges = read_hypergraph(b"p(X) :- r(X). p(X) :- r(X).")
    assert edges == {"p@1.r": {"p@1.X"}, "p@1.r#2": {"p@1.X#2"}}


def test_disjunctions_may_not_expand_without_end():
    with pytest.raises(TooLarge, match=r"line 2: the disjunctions expand .* REFIMPL_MAX_RULE_TERMS"):
        read_hypergraph(b"\nq :- " + b"(r(X) ; s(X)), " * 50 + b"t(X).")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("q :- r(X)\ns(X).", "line 2: expected ',' or '.' after the atom 'r', but found 's' (read as Datalog)"),
        ("q :- r(X)\np :- s(X).", "line 2: expected ',' or '.' after the atom 'r', but found 'p'"),
        ("q :- r(X, Y) X < Y.", "expected ',' or an operator"),
        ("q :- r(X Y).", "expected ',' or an operator after 'X', but found 'Y'"),
        ("q :- r(X,, Y).", "a term of the atom 'r' is missing"),
        ("q :- r($x).", "expected a name or a constant, but found '$x'"),
        ("q :- r(X,\nY, s(Y).", "line 1: this '(' is not closed before the '.' in line 2"),
        ("q :- r(X).\nr(X), s(X) -> q(X).", "line 2: '->' does not make a rule"),
        ('q :- r(X,\n"a).', "line 2: a quote is not closed"),
        ("q :- r(X)).", "this ')' closes no bracket"),
        ("q :- r(X).\n/* p :- s(X).", "line 2: this comment is never closed"),
        ("q(x) :- r(x)\n.output q", "line 1: expected '.' before the directive .output (read as Souffle)"),
        (".decl r(x: T)\nr(1).\nr(2).", "there is no rule here"),
        (".decl r(x: T)\nr(1).", "there is no rule here"),
        ("q :- r(" + "f(" * 200, "nested more than 100 deep"),
        ("q :- r(X,", "is it cut short"),
        ("q :- r(X),", "is it cut short"),
        ("q :-", "is it cut short"),
    ],
    ids=lambda value: value[:40],
)
def test_a_refusal(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_hypergraph(text.encode())


@pytest.mark.filterwarnings("ignore::refimpl.InputNote")
@pytest.mark.parametrize("opening", ["(", "!(r(X), s(X), ", "X = count : {", "findall(X, r(X), ", "not r(X) ; once("])
def test_deep_nesting_needs_no_deep_stack(opening):
    closing = "}" if "{" in opening else ")"
    assert read_hypergraph(f"q :- {opening * 99}r(X){closing * 99}.".encode())
