"""The table of kinds is the only place that knows a kind by its name."""

import ast
from itertools import product

import pytest
from support import ROOT

from refimpl.checker import kinds as checker_kinds
from refimpl.model.kinds import ANY_KINDS, TRAITS, implies

NAMES = {*TRAITS, *(traits.width_name for traits in TRAITS.values())}
MAY_NAME_OTHER_THINGS = {"refimpl/formats/hypergraphs/pace.py"}
"""Its `tw` is the word in the header of a graph."""


def lines_that_test_a_name(source):
    tests = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Compare | ast.MatchValue)]
    constants = [node for test in tests for node in ast.walk(test) if isinstance(node, ast.Constant)]
    return [constant.lineno for constant in constants if constant.value in NAMES]


@pytest.mark.parametrize(
    "source", ['k == "fhd"', '"td" in (a, b)', '(m, k) != ("bip", "hd")', 'match k:\n case "ghd": pass']
)
def test_a_comparison_would_be_found(source):
    assert lines_that_test_a_name(source)


def test_nothing_compares_a_kind_with_a_string():
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in ROOT.glob("refimpl/**/*.py")}
    assert {name for name, source in files.items() if lines_that_test_a_name(source)} == MAY_NAME_OTHER_THINGS


def test_the_checker_has_the_same_kinds():
    ours = {kind: (each.width_name, each.cost.name, each.special_condition) for kind, each in TRAITS.items()}
    its = {
        kind: (each.width_name, each.cost.name, each.special_condition) for kind, each in checker_kinds.KINDS.items()
    }
    assert ours == its and tuple(ours) == ANY_KINDS


def test_an_hd_is_a_ghd_and_a_ghd_an_fhd():
    implied = {(kind, other) for kind, other in product(TRAITS, repeat=2) if kind != other and implies(kind, other)}
    assert implied == {("hd", "ghd"), ("hd", "fhd"), ("ghd", "fhd")}
