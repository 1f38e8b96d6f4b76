"""`check` from Python: expectations, decompositions in PACE format, and optimality."""

import json
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, example, hypergraphs, true_width

from refimpl import InputError, InputNote, check, read_hypergraph, solve

SQUARE = read_hypergraph(b"p htd 4 4\n1 1 2\n2 2 3\n3 3 4\n4 4 1")
NARROW = b"s htd 2 2 4 4\nb 1 1 2 3\nb 2 1 3 4\n1 2\nw 1 1 1\nw 1 2 1\nw 1 3 0\nw 2 3 1\nw 2 4 1\n"
WIDE = b"s htd 1 3 4 4\nb 1 1 2 3 4\nw 1 1 1\nw 1 2 1\nw 1 3 1\n"


def rules(report):
    assert (bool(report), report.lower, report.upper, report.certificate) == (False, None, None, None)
    return {violation.rule for violation in report.violations}


def changed(name, **fields):
    return json.dumps(json.loads((EXAMPLES / f"{name}.json").read_bytes()) | fields).encode()


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ({"r": ["x", "y"], "s": ["y", "z"]}, "the certificate has an edge 't', which the hypergraph lacks"),
        (example("triangle") | {"u": []}, "the certificate lacks edge 'u'"),
        (example("triangle") | {"r": ["x"]}, "edge 'r' holds vertex 'y' only in the certificate"),
        (example("triangle") | {"r": ["x", "y", "z"]}, "edge 'r' holds vertex 'z' only in the hypergraph"),
    ],
)
def test_a_certificate_about_another_hypergraph(edges, message):
    report = check(EXAMPLES / "triangle.fhd.json", edges)
    assert (rules(report), report.violations[0].message) == ({"other-hypergraph"}, message)


def test_the_empty_hypergraph_is_compared_too():
    assert rules(check(EXAMPLES / "triangle.fhd.json", {})) == {"other-hypergraph"}


def test_another_kind_keeps_only_the_decomposition():
    report = check(EXAMPLES / "h0.hd.json", kind="ghd")
    assert (report.kind, report.lower, report.upper) == ("ghd", None, 3)
    assert rules(check(EXAMPLES / "h0.ghd.json", kind="hd")) == {"special-condition"}
    assert rules(check(EXAMPLES / "triangle.fhd.json", kind="ghd")) == {"weight-integral"}


def test_a_required_width():
    assert check(EXAMPLES / "triangle.fhd.json", width="3/2").lower == Fraction(3, 2)
    assert rules(check(EXAMPLES / "triangle.fhd.json", width="1.499")) == {"width"}


@pytest.mark.parametrize("expectation", [{"width": 5}, {"kind": "hd"}, {"optimal": True}])
def test_an_expectation_needs_a_decomposition(expectation):
    assert rules(check(changed("triangle.fhd", upper=None), **expectation)) == {"no-decomposition"}


def test_a_pace_decomposition_gets_a_certificate():
    report = check(NARROW, SQUARE)
    assert (report.kind, report.lower, report.upper) == ("hd", None, 2)
    assert check(report.certificate, SQUARE).upper == 2


def test_decimal_weights_are_exact():
    triangle = read_hypergraph(b"1(1,2), 2(2,3), 3(1,3).")
    text = b"s fhtd 1 1.5 3 3\nb 1 1 2 3\nw 1 1 0.5\nw 1 2 1/2\nw 1 3 "
    assert check(text + b"5e-1", triangle).upper == Fraction(3, 2)
    assert rules(check(text + b"0.49999999999999999999", triangle)) == {"bag-cover"}


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        (b"htd 2 2", b"htd 2 1", "width"),
        (b"w 2 4 1", b"", "bag-cover"),
        (b"b 2 1 3 4", b"b 2 3 4", "edge-home"),
        (b"\n1 2\n", b"\n", "tree-root"),
        (b"\n1 2\n", b"\n1 2\n2 1\n", "tree-root"),
        (b"w 1 2 1\nw 1 3 0", b"w 1 3 1", "special-condition"),
    ],
)
def test_a_wrong_pace_decomposition(old, new, rule):
    assert rules(check(NARROW.replace(old, new), SQUARE)) == {rule}


def test_only_an_hd_needs_directed_arcs():
    text = NARROW.replace(b"htd 2", b"htd 3") + b"b 3 1\nw 3 1 1\n3 2\n"
    assert check(text.replace(b"htd", b"ghtd"), SQUARE).upper == 2
    with pytest.raises(InputError, match="line 12: bag 2 gets a second parent"):
        check(text, SQUARE)


def test_isolated_vertices_in_bags():
    with pytest.warns(InputNote, match="left out of the bags: 5"):
        assert check(NARROW.replace(b"2 4 4", b"2 5 4").replace(b"b 1 1", b"b 1 5 1"), SQUARE).upper == 2


@pytest.mark.parametrize(
    ("content", "edges", "message"),
    [
        (NARROW, None, "give a hypergraph and then its decomposition"),
        (NARROW, example("clique-4"), "declares 4 edges, but the hypergraph has 6"),
        (NARROW, example("star-join"), "the hypergraph has other names"),
        (NARROW + b"w 1 1 0", SQUARE, "line 10: bag 1 weighs edge 1 a second time"),
        (NARROW + b"b 2 1", SQUARE, "line 10: bag 2 is listed a second time"),
        (NARROW + b"w 1 4 x", SQUARE, "line 10: expected a number"),
        (NARROW + b"w 1", SQUARE, "line 10: expected 'b BAG"),
        (NARROW[:22], SQUARE, "declares 2 bags, but the file has 1"),
        (b"s td 1 1 4", SQUARE, "expected the header"),
        (b"{", None, "not a readable certificate: line 1, column 2"),
        ("no-such-file", None, "no-such-file: cannot be read"),
        ('{\n"format": 1}', None, "pass the content of a file as bytes"),
        ({}, None, "expected a path"),
    ],
)
def test_what_cannot_be_read(content, edges, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(content, edges)


def test_optimal_answers_with_a_proof_or_a_narrower_decomposition():
    least, wide = check(NARROW, SQUARE, optimal=True), check(WIDE, SQUARE, optimal=True)
    assert (least.optimal, least.narrower, check(least.certificate).lower) == (True, None, 2)
    assert [node["id"] for node in json.loads(least.certificate)["upper"]["nodes"]] == [1, 2]
    assert (wide.valid, wide.optimal, wide.narrower.width, check(wide.certificate).upper) == (True, False, 2, 2)


def test_optimal_without_time_is_undecided_unless_the_proof_is_there():
    assert check(NARROW, SQUARE, optimal=True, timeout=0).optimal is None
    assert check(EXAMPLES / "h0.hd.json", optimal=True, timeout=0).optimal is True


@given(edges=hypergraphs, kind=st.sampled_from(KINDS), timeout=st.sampled_from([0, None]))
def test_optimal_agrees_with_the_oracle(edges, kind, timeout):
    given = solve(edges, "hd", timeout=timeout)
    report = check(given.certificate, edges, kind=kind, optimal=True)
    assert report.optimal == (given.upper == true_width(edges, kind))
    assert report.lower == given.upper if report.optimal else report.narrower.width == report.upper < given.upper
