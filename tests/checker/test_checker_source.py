"""The checker can be read beside its specification."""

import ast

import pytest
from transcript import ROOT, RULES

SOURCES = [path.read_text(encoding="utf-8") for path in sorted((ROOT / "refimpl/checker").rglob("*.py"))]
FUNCTIONS = [node for source in SOURCES for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]


def reported_by(function):
    """The rules that a function names in a `Violation` or a `Broken`."""
    calls = [node for node in ast.walk(function) if isinstance(node, ast.Call)]
    firsts = [call.args[0] for call in calls if ast.unparse(call.func) in ("Violation", "Broken")]
    return {first.value for first in firsts if isinstance(first, ast.Constant)}


def test_each_rule_of_the_specification_is_reported_by_the_function_of_its_name_alone():
    found = sorted((rule, function.name) for function in FUNCTIONS for rule in reported_by(function))
    assert found and found == [(rule, rule.replace("-", "_")) for rule in sorted(RULES)]


@pytest.mark.parametrize("rule", sorted(RULES))
def test_a_rule_leaves_the_counting_of_work_to_others(rule):
    (function,) = [function for function in FUNCTIONS if function.name == rule.replace("-", "_")]
    words = {getattr(node, "id", None) or getattr(node, "attr", None) for node in ast.walk(function)}
    assert words.isdisjoint({"spend", "price", "length", "KEEP", "STEP"})


def test_every_public_function_has_a_docstring():
    modules = [ast.parse(source) for source in SOURCES]
    classes = [node for module in modules for node in module.body if isinstance(node, ast.ClassDef)]
    public = [node for scope in modules + classes for node in scope.body if isinstance(node, ast.FunctionDef)]
    assert public and [node.name for node in public if node.name[0] != "_" and not ast.get_docstring(node)] == []


def test_no_line_has_more_than_100_characters():
    assert [line for source in SOURCES for line in source.splitlines() if len(line) > 100] == []
