"""What the package exports, and its limits. The transcript holds what each part of a check is charged."""

import json
from itertools import combinations
from unittest.mock import MagicMock, Mock

import pytest
from transcript import ROOT, certificate, escape, forgery, triangle

from refimpl import checker
from refimpl.checker import BadLimit, OverLimit, check
from refimpl.checker.limits import allowance, length, require_size
from refimpl.checker.model import Hypergraph
from refimpl.checker.shapes import read

TEXT = triangle()


def test_the_exports():
    assert checker.__all__ == ["BadLimit", "OverLimit", "Unreadable", "Verdict", "Violation", "check"]


def test_only_a_valid_verdict_is_true():
    assert (bool(check(TEXT)), bool(check(triangle(width="1")))) == (True, False)


def lines_of_code(source):
    """Blank lines and comments aside. Docstrings count."""
    return sum(line.strip()[:1] not in ("", "#") for line in source.splitlines())


def test_the_checker_stays_below_800_lines_of_code():
    assert lines_of_code('"""One,\ntwo."""\n\n# three\ndef f():\n    """Four."""\n    return 5  # six\n') == 5
    paths = (ROOT / "refimpl/checker").rglob("*.py")
    assert 0 < sum(lines_of_code(path.read_text(encoding="utf-8")) for path in paths) < 800


def test_the_size_may_reach_its_limit(monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_BYTES", str(len(TEXT)))
    assert check(TEXT).valid
    with pytest.raises(OverLimit, match=f"more than {len(TEXT)} bytes; set REFIMPL_MAX_BYTES"):
        check(TEXT + " ")


def test_the_work_may_reach_its_limit(monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_WORK", "79")
    assert check(TEXT).valid
    monkeypatch.setenv("REFIMPL_MAX_WORK", "78")
    with pytest.raises(OverLimit) as caught:
        check(TEXT)
    assert str(caught.value) == "the check needs more than 78 units of work; set REFIMPL_MAX_WORK to allow more"
    assert not isinstance(caught.value, ValueError)


def test_the_defaults(monkeypatch):
    monkeypatch.delenv("REFIMPL_MAX_BYTES", raising=False)
    monkeypatch.setenv("REFIMPL_MAX_WORK", "")
    assert allowance(7) == 1_000_000_700
    require_size(2**28)
    with pytest.raises(OverLimit):
        require_size(2**28 + 1)


@pytest.mark.parametrize("value", ["1", "junk"])
@pytest.mark.parametrize("variable", ["REFIMPL_MAX_BYTES", "REFIMPL_MAX_WORK"])
def test_the_limits_can_be_lifted(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    tick = Mock()
    assert check(TEXT, tick, limited=False).valid
    assert tick.called


@pytest.mark.parametrize("value", ["0", "-1", "1.5", "1e9", "5\n", "\u0663", pytest.param("9" * 5000, id="long")])
@pytest.mark.parametrize("variable", ["REFIMPL_MAX_BYTES", "REFIMPL_MAX_WORK"])
def test_a_malformed_limit(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(BadLimit, match=f"^{variable} must be a positive integer, not '"):
        check(TEXT)


def test_a_hopeless_escape_is_refused_before_its_first_move():
    vertices = [f"v{i}" for i in range(40)]
    edges = {u + v: [u, v] for u, v in combinations(vertices, 2)}
    with pytest.raises(OverLimit):
        check(certificate(edges, "hd", lower=escape(10, [vertices])), Mock(side_effect=[None, None, AssertionError]))


def test_equal_names_are_one_object():
    """Otherwise each look-up of a long name would cost its length, which is not counted."""
    _, graph, _, lower = read(json.dumps(forgery("split-kind")).replace('"x"', '"long name"'))
    split, tops = lower.bounds[2], read(json.dumps(forgery("width")).replace('"x"', '"long name"')).upper.vertex_tops
    names = [split.pivot, *split.set, *graph.edges["r"], *tops]
    assert [name is split.pivot for name in names if name == "long name"] == [True] * 4


def test_components_cross_each_edge_once():
    """`sweep` counts on it."""
    graph, look_up = Hypergraph({"e": frozenset("abc")}), Mock(return_value=frozenset("abc"))
    assert set(graph.holders) == graph.vertices
    graph.edges = MagicMock(__getitem__=look_up)
    assert (list(graph.components(graph.vertices)), look_up.call_count) == ([graph.vertices], 1)


def test_long_numbers_cost_more():
    assert [length(2**bits - 1) for bits in (0, 255, 256, 512)] == [1, 1, 2, 3]
