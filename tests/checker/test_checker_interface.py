"""What the package exports, and its limits. The transcript holds what each part of a check is charged."""

import json
from itertools import combinations
from unittest.mock import MagicMock, Mock

import pytest
from transcript import certificate, escape, forgery, triangle

from refimpl import checker
from refimpl.checker import BadLimit, OverLimit, Unreadable, check
from refimpl.checker.certificate import Certificate
from refimpl.checker.hypergraph import Hypergraph
from refimpl.checker.limits import allowance, require_size
from refimpl.checker.shapes import _fraction, number, read_text, record
from refimpl.checker.work import Work, length

TEXT = triangle()


def test_the_exports():
    assert checker.__all__ == ["BadLimit", "OverLimit", "Unreadable", "Verdict", "Violation", "check"]


def test_only_a_valid_verdict_is_true():
    assert (bool(check(TEXT)), bool(check(triangle(width="1")))) == (True, False)


def test_a_syntax_error_has_the_place_and_the_words_of_python():
    text = '{\n  "format": 1,\n}'
    with pytest.raises(json.JSONDecodeError) as expected:
        json.loads(text)
    with pytest.raises(Unreadable) as caught:
        check(text)
    error = expected.value
    assert str(caught.value) == f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})"


def test_a_stop_iteration_from_tick_reaches_the_caller():
    stop = StopIteration()
    with pytest.raises(StopIteration) as caught:
        check(TEXT, Mock(side_effect=stop))
    assert caught.value is stop


def test_the_size_may_reach_its_limit(monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_BYTES", str(len(TEXT)))
    assert check(TEXT).valid
    with pytest.raises(OverLimit, match=f"more than {len(TEXT)} bytes; set REFIMPL_MAX_BYTES"):
        check(TEXT + " ")


def test_the_work_may_reach_its_limit(monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_WORK", "188")
    assert check(TEXT).valid
    monkeypatch.setenv("REFIMPL_MAX_WORK", "187")
    with pytest.raises(OverLimit) as caught:
        check(TEXT)
    assert str(caught.value) == "the check needs more than 187 units of work; set REFIMPL_MAX_WORK to allow more"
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
    tick = Mock(side_effect=[None, None, None, AssertionError])  # for the set, the arena and the estimate
    with pytest.raises(OverLimit):
        check(certificate(edges, "hd", lower=escape(10, [vertices])), tick)


def test_equal_names_are_one_object():
    """Otherwise each look-up of a long name would cost its length, which is not counted."""
    texts = (json.dumps(forgery(name)).replace('"x"', '"long name"') for name in ("split-kind", "width"))
    first, second = (read_text(text, record(Certificate)) for text in texts)
    split = first.lower.bounds[2]
    names = [split.pivot, *split.set, *first.edges["r"], *second.upper.vertex_tops]
    assert [name is split.pivot for name in names if name == "long name"] == [True] * 4


def test_components_cross_each_edge_once():
    """Their price counts on it. It looks at each edge once more."""
    graph = Hypergraph({"e": frozenset("abc")}, Work(None, Mock()))
    assert set(graph.holders) == graph.vertices
    look_up = Mock(return_value=frozenset("abc"))
    graph.edges = MagicMock(__getitem__=look_up)
    assert (graph.components(graph.vertices), look_up.call_count) == ([graph.vertices], 2)


def test_not_every_number_read_stays_in_memory():
    assert [number(str(i), ()) for i in range(5000)] == list(range(5000))
    assert _fraction.cache_info().currsize < 5000


def test_long_numbers_cost_more():
    assert [length(2**bits - 1) for bits in (0, 255, 256, 512)] == [1, 1, 2, 3]
