"""`reduce`: DIMACS as people have it, and the way from models to decompositions and back."""

import json
import warnings
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, run

from refimpl import InputError, InputNote, TooLarge, check, read_hypergraph, reduce, solve
from refimpl.formats.dimacs import parse_formula
from refimpl.formats.text.source import Source
from refimpl.model.formula import Formula, completed, three_cnf

STORED = ROOT / "certificates/reduction"
EXAMPLE = STORED / "satisfiable.cnf"
CLAUSES = ((1, -2, 3), (-1, 2, -3))
any_clauses = st.lists(st.lists(st.sampled_from([1, 2, 3, -1, -2, -3]), max_size=5), max_size=3)


def quietly(*arguments, **options):
    with warnings.catch_warnings(action="ignore", category=InputNote):
        return reduce(*arguments, **options)


def models(formula):
    every = (dict(enumerate(values, 1)) for values in product([False, True], repeat=formula.variables))
    return [values for values in every if not formula.first_false_clause(values)]


def test_the_worked_example():
    edges = reduce(EXAMPLE).edges
    s = {vertex for edge in edges.values() for vertex in edge if vertex.startswith("s_")}
    assert (len(set().union(*edges.values())), len(edges), len(s)) == (123, 158, 63)
    assert edges["e0_9_1_2"] == {"a_9_1", "a_9_2", "y1", "y3", "z1"} | s - {"s_9_1_2"}
    assert edges["e1_1_1_1"] == {"ap_1_1", "s_1_1_1", "yp2", "yp3", "z2"}
    assert edges["ap2bp2Mp2"] == {"ap2", "bp2", "yp1", "yp2", "yp3", "s_1_0_1", "s_1_0_2", "s_1_0_3", "z2"}


@pytest.mark.parametrize(
    "text",
    [
        "c one\nc two\np cnf 3 2\n1 -2 3 0\nc between\n-1 2 -3 0\n",
        "p  cnf\t3  2 \r\n 1 -2\r\n3 0 -1\r\n\r\n+2 -3 0",
        "\ufeffp cnf 3 2\n1 -2 3 0\n-1 2 -3 0\n%\n0\n\n",
    ],
)
def test_dimacs_as_people_have_it(text):
    assert parse_formula(Source.of(text.encode())) == Formula(3, CLAUSES)


def test_a_comment_in_a_legacy_code_page():
    assert reduce("c Füredi\n".encode("cp1252") + EXAMPLE.read_bytes()).edges == reduce(CLAUSES).edges


def test_a_missing_last_zero_is_noted():
    with pytest.warns(InputNote, match="lacks its closing 0"):
        assert reduce(b"p cnf 3 2\n1 -2 3 0\n-1 2 -3").edges == reduce(CLAUSES).edges


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (b"", "line 1: expected the header"),
        (b"c\n1 2 3 0", "line 2: expected the header"),
        (b"p cnf 3 2\n1 2 3 0", "declares 2 clauses, but the file has 1; is it cut short"),
        (b"p cnf 3 1\n1 2 3 0 1 0", "but the file has 2$"),
        (b"p cnf 3 1\n1 2\n4 0", "line 3: there is no variable 4"),
        (b"p cnf 3 1\n1 x 0", "line 2: expected a literal"),
        ([(1, 0)], "clause 1: expected a collection of integers"),
        ([1, 2], "clause 1: expected a collection of integers"),
        (7, "expected a DIMACS file"),
    ],
)
def test_a_bad_formula(formula, message):
    with pytest.raises(InputError, match=message):
        reduce(formula)


def test_other_clause_lengths_are_noted():
    with pytest.warns(
        InputNote, match="has 2 clauses without exactly three literals.* 4 clauses of three, on 5 variables"
    ):
        reduce([(1,), (1, 2, 3), (1, 2, 3, 4)])


@given(any_clauses)
def test_three_cnf_has_the_same_models(clauses):
    formula = Formula.of(clauses)
    normal = three_cnf(formula)
    assert normal.clauses and {len(clause) for clause in normal.clauses} == {3}
    assert {tuple(model.values())[: formula.variables] for model in models(normal)} == {
        tuple(model.values()) for model in models(formula)
    }
    assert not any(normal.first_false_clause(completed(model, normal)) for model in models(formula))


@given(any_clauses.filter(lambda clauses: len(clauses) < 3), st.booleans())
def test_from_a_model_and_back(clauses, numbered):
    reduction = quietly(clauses, numbered=numbered)
    for model in models(Formula.of(clauses))[-1:]:
        certificate = reduction.decompose(model).certificate
        assert check(certificate, read_hypergraph(reduction.text().encode()), kind="ghd").upper == 2
        assert reduction.assignment(certificate) == model


@pytest.mark.parametrize("extend", [0, 1, 3, "3/2", "7/3", "9/2"])
@pytest.mark.parametrize("clauses", [[(1, 1, 1)], CLAUSES])
def test_the_size_is_predicted_and_the_width_reached(clauses, extend):
    reduction = reduce(clauses, extend=extend)
    edges = reduction.edges
    vertices, entries = len(set().union(*edges.values())), sum(map(len, edges.values()))
    with pytest.raises(TooLarge, match=f"{vertices} vertices and {len(edges):,} edges, with {entries:,} entries"):
        reduce(clauses, extend=extend, max_size=entries - 1)
    report = check(reduction.decompose({1: True}).certificate, edges)
    assert (report.kind, report.upper) == ("ghd" if isinstance(extend, int) else "fhd", 2 + Fraction(extend))


@pytest.mark.parametrize(
    "text", [b"1 -2 -3", b"1", b"c by a solver\ns SATISFIABLE\nv 1 -2\nv -3 0\n", b"SAT\n1 -2 -3 0\n"]
)
def test_what_sat_solvers_print(text):
    reduction = reduce(CLAUSES)
    assert reduction.decompose(text).certificate == reduction.decompose({1: True}).certificate


@pytest.mark.parametrize(
    ("assignment", "message"),
    [(b"1 -1", "both true and false"), (b"s UNSATISFIABLE", "line 1: "), ({4: True}, "up to 3"), ({1: "no"}, "'no'")],
)
def test_a_bad_assignment(assignment, message):
    with pytest.raises(InputError, match=message):
        reduce(CLAUSES).decompose(assignment)


def test_a_model_from_another_solvers_pace_file(tmp_path):
    assert run("reduce", EXAMPLE, "-o", tmp_path / "h.hgr")[0] == 0
    nodes = solve(read_hypergraph(tmp_path / "h.hgr"), "fhd", width=2).decomposition.nodes
    lines = [f"s fhtd {len(nodes)} 2 123 158"]
    for node in nodes:
        lines += [f"b {node.id + 1} {' '.join(node.bag)}", *(f"w {node.id + 1} {e} {w}" for e, w in node.cover.items())]
        lines += [] if node.parent is None else [f"{node.id + 1} {node.parent + 1}"]
    code, out, _ = run("reduce", EXAMPLE, "--decomposition", "-", "--json", stdin="\n".join(lines))
    assert code == 0 and {abs(x): x > 0 for x in json.loads(out)["model"]} in models(Formula(3, CLAUSES))


def test_no_model_comes_from_a_wider_decomposition():
    formula, wider = STORED / "unsatisfiable.cnf", STORED / "unsatisfiable.fhd.json"
    code, out, _ = run("reduce", formula, "--decomposition", wider)
    assert code == 1 and out.startswith("invalid: width: ")
    with pytest.raises(InputError, match="no FHD of width 2"):
        reduce(formula).assignment(wider)


def test_an_assignment_that_is_no_model_writes_nothing(tmp_path):
    code, out, _ = run("reduce", EXAMPLE, "--assignment", "-1,2,-3", "--certificate", tmp_path / "c.json")
    assert (code, out, list(tmp_path.iterdir())) == (1, "invalid: false-clause: clause 1 has no true literal\n", [])


def test_standard_input_to_standard_output():
    assert read_hypergraph(run("reduce", "-", stdin=EXAMPLE.read_text())[1].encode()) == reduce(CLAUSES).edges


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["-"], 3, "refused: the hypergraph would have"),
        ([EXAMPLE, "--extend", "1e30"], 3, "the limit is 5,000,000"),
        ([EXAMPLE, "--extend", "1/2"], 2, "by 1 or more"),
        ([EXAMPLE, "-o", EXAMPLE], 2, "would replace an input"),
        ([EXAMPLE, "--certificate", "c.json"], 2, "needs --assignment"),
        ([EXAMPLE, "--assignment", "1", "--decomposition", "d"], 2, "not both"),
        ([EXAMPLE, "--assignment", "1", "--certificate", "x", "-o", "./x"], 2, "different files"),
        (["-", "--assignment", "-"], 2, "only one of the two"),
    ],
)
def test_a_refusal(arguments, code, message):
    exit_code, out, error = run("reduce", *arguments, stdin="p cnf 10000000 1\n1 0")
    assert (exit_code, out) == (code, "") and message in error
