"""`check` from Python: certificates, expectations and optimality."""

import gzip
import json
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, example, hypergraphs, true_width

from refimpl import InputError, assert_valid, check, read_hypergraph, solve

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
        (example("triangle") | {"r": ["x"]}, "edge 'r' holds vertex 'y' in the certificate, but not in the hypergraph"),
        (
            example("triangle") | {"r": ["x", "y", "z"]},
            "edge 'r' holds vertex 'z' in the hypergraph, but not in the certificate",
        ),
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


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (NARROW, "give its hypergraph too"),
        (b"{", "not a readable certificate: line 1, column 2"),
        (b"r(x).", "this is no certificate, and no decomposition"),
        (b" ", "the file is empty"),
        ("no-such-file", "no-such-file: cannot be read"),
        ('{\n"format": 1}', "pass the content of a file as bytes"),
        ({}, "expected a path"),
    ],
)
def test_what_cannot_be_read(content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(content)


def test_a_certificate_as_a_shell_may_save_it():
    assert check(gzip.compress((EXAMPLES / "h0.hd.json").read_text().encode("utf-16")), EXAMPLES / "h0.hg").lower == 3


def test_any_decomposition_is_a_tree_decomposition():
    report = check(EXAMPLES / "triangle.fhd.json", kind="td")
    assert (report.upper, check(report.certificate, kind="fhd").upper) == (2, Fraction(3, 2))
    assert rules(check(report.certificate, width=1)) == {"bag-size"}
    with pytest.raises(InputError, match="does not compute treewidth"):
        check(report.certificate, optimal=True)


def test_the_assertion_for_tests():
    assert assert_valid(NARROW, SQUARE, optimal=True).upper == 2
    for options, message in [({"width": 2}, "invalid: width: line 2"), ({"optimal": True}, "not optimal: .* width 2")]:
        with pytest.raises(AssertionError, match=message):
            assert_valid(WIDE, SQUARE, **options)
    with pytest.raises(AssertionError, match="undecided"):
        assert_valid(NARROW, SQUARE, optimal=True, timeout=0)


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
