"""Every rule refuses its forgeries, and sound certificates pass."""

import json
import random
import re
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from unittest.mock import Mock

import pytest

from refimpl.checker import Unreadable, check
from refimpl.checker.escape import positions
from refimpl.checker.model import Hypergraph, numerators

ROOT = Path(__file__).parents[2]
SPECIFICATION = (ROOT / "docs/certificate.md").read_text(encoding="utf-8")
FORGERIES = ROOT / "certificates/forgeries"
TRIANGLE = {"r": "xy", "s": "yz", "t": "zx"}
SQUARE = {"r": "ab", "s": "bc", "t": "cd", "u": "da"}


def forgery(name):
    return json.loads((FORGERIES / f"{name}.json").read_bytes())


def example(i):
    return json.loads(re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)[i])


def judge(edges, kind, upper=None, lower=None, **options):
    hypergraph = {"edges": {edge: list(members) for edge, members in edges.items()}}
    head = {"format": "refimpl-certificate", "version": 1, "kind": kind}
    return check(json.dumps({**head, "hypergraph": hypergraph, "upper": upper, "lower": lower}), **options)


def broken(verdict):
    return [violation.rule for violation in verdict.violations]


def escape(width, sets):
    return {"width": str(width), "method": "escape", "sets": [sorted(room) for room in sets]}


def test_every_rule_has_a_forgery():
    tables = re.findall(r"\| rule \| what must hold \|\n((?:\|.*\n)+)", SPECIFICATION)
    rules = re.findall(r"^\| `([a-z-]+)`", "".join(tables), re.MULTILINE)
    assert sorted(rules) == sorted(path.stem for path in FORGERIES.glob("*.json") if "." not in path.stem)


@pytest.mark.parametrize("path", sorted(FORGERIES.glob("*.json")), ids=lambda path: path.stem)
def test_a_forgery_breaks_its_rule_alone(path):
    verdict = check(path.read_bytes())
    assert set(broken(verdict)) == {path.name.split(".")[0]}
    assert (verdict.valid, verdict.lower, verdict.upper) == (False, None, None)


def test_the_examples_of_the_specification():
    verdict = judge(TRIANGLE, "fhd", upper=example(0))
    assert (verdict.valid, verdict.kind, verdict.lower, verdict.upper) == (True, "fhd", None, Fraction(3, 2))
    assert list(verdict.edges.items()) == [(edge, frozenset(members)) for edge, members in TRIANGLE.items()]
    assert judge(SQUARE, "fhd", lower=example(1)).lower == 2


def test_no_edges():
    node = {"id": -5, "parent": None, "bag": [], "cover": {}}
    upper = {"width": "0", "nodes": [node], "edge_homes": {}, "vertex_tops": {}}
    verdict = judge({}, "hd", upper, {"width": "0", "method": "trivial"})
    assert (verdict.lower, verdict.upper) == (0, 0)
    assert broken(judge({"empty": ""}, "hd", upper)) == ["edge-home"]


@pytest.mark.parametrize(
    ("name", "kind", "bounds"),
    [
        ("special-condition", "ghd", (None, 2)),
        ("weight-integral", "fhd", (None, Fraction(3, 2))),
        ("split-kind", "ghd", (2, None)),
        ("heavy-light.rounded", "hd", (2, None)),
        ("escape-kind", "hd", (2, None)),
    ],
)
def test_a_forgery_that_is_sound_for_another_kind(name, kind, bounds):
    verdict = check(json.dumps({**forgery(name), "kind": kind}))
    assert (verdict.lower, verdict.upper) == bounds


def test_a_minor_merges_and_deletes():
    lower = example(1)
    lower["minor"][0].append("a2")
    assert judge({**SQUARE, "u": ["d", "a2"], "v": ["a2", "a"], "w": "cz"}, "ghd", lower=lower).lower == 2


def test_steps_build_on_steps_and_may_repeat_literals():
    steps = [{"clause": [2, 2], "hints": [1, 0]}, {"clause": [1, -1], "hints": [1]}, {"clause": [], "hints": [3, 2]}]
    assert judge(SQUARE, "hd", lower={**example(1), "steps": steps}).lower == 2


def test_the_empty_clause_must_be_the_last():
    steps = [{"clause": [], "hints": [1, 2, 0]}, {"clause": [1], "hints": [3]}]
    assert broken(judge(SQUARE, "hd", lower={**example(1), "steps": steps})) == ["no-contradiction"]


def test_independent_violations_are_all_reported():
    upper = {**example(0), "width": "1", "edge_homes": {"r": 0, "s": 0, "q": 0}, "vertex_tops": {"x": 0, "y": 0}}
    upper["nodes"][0]["cover"]["r"] = "2/5"
    verdict = judge(TRIANGLE, "fhd", upper, {"width": "1", "method": "trivial"})
    assert broken(verdict) == [
        *["unknown-edge", "edge-home", "vertex-top", "bag-cover", "bag-cover", "width"],
        "trivial-width",
    ]
    assert verdict.violations[3].message == "node 0 covers vertex 'x' only to 9/10"


def test_one_broken_half_voids_the_other():
    verdict = judge(TRIANGLE, "fhd", example(0), {"width": "1", "method": "trivial"})
    assert (verdict.lower, verdict.upper) == (None, None)


def test_a_sum_too_long_to_print():
    upper = example(0)
    upper["nodes"][0]["cover"] = {edge: f"1/{10**4000 + i}" for i, edge in enumerate(TRIANGLE)}
    assert "too long to print" in judge(TRIANGLE, "fhd", upper).violations[0].message


@pytest.mark.parametrize("parent", [lambda i: i - 1, lambda i: 0], ids=["path", "star"])
def test_a_large_tree(parent):
    size = 10_000
    edges = {f"e{i}": ["hub", f"v{i}"] for i in range(size)}
    nodes = [
        {"id": i, "parent": parent(i) if i else None, "bag": edges[f"e{i}"], "cover": {f"e{i}": "1"}}
        for i in reversed(range(size))
    ]
    homes, tops = {f"e{i}": i for i in range(size)}, {"hub": 0} | {f"v{i}": i for i in range(size)}
    assert judge(edges, "hd", {"width": "1", "nodes": nodes, "edge_homes": homes, "vertex_tops": tops}).upper == 1


@pytest.mark.parametrize("seed", range(100))
def test_the_special_condition_agrees_with_its_definition(seed):
    rng, size = random.Random(seed), 7
    parents = [None] + [rng.randrange(i) for i in range(1, size)]
    below = [{i} for i in range(size)]
    for i in reversed(range(1, size)):
        below[parents[i]] |= below[i]
    bags = [{str(i), str(parents[i] or 0)} for i in range(size)]
    covers = [
        {str(i): "1"} | {str(e): rng.choice("01") for e in rng.sample(range(size), 2) if e != i} for i in range(size)
    ]
    nodes = [{"id": i, "parent": parents[i], "bag": sorted(bags[i]), "cover": covers[i]} for i in range(size)]
    rng.shuffle(nodes)
    places = {str(i): i for i in range(size)}
    upper = {"width": "3", "nodes": nodes, "edge_homes": places, "vertex_tops": places}
    expected = sum(
        weight == "1" and any(bags[int(edge)] & bags[j] - bags[i] for j in below[i])
        for i in range(size)
        for edge, weight in covers[i].items()
    )
    assert broken(judge({str(i): bag for i, bag in enumerate(bags)}, "hd", upper)) == ["special-condition"] * expected


def neighbours(edges, vertices):
    return frozenset().union(*(members for members in edges.values() if members & vertices))


def naive_rests(edges, arena, room, k):
    border = neighbours(edges, room) & arena - room
    choices = (frozenset().union(*choice) for size in range(k + 1) for choice in combinations(edges.values(), size))
    return {room - taken for taken in choices if border <= taken and taken & room}


def naive_components(edges, vertices):
    found = [frozenset([vertex]) for vertex in vertices]
    for _ in vertices:
        found = [neighbours(edges, part) & vertices for part in found]
    return set(found)


def strategy(edges, arena, k):
    """The sets from which the robber escapes k edges, largest first."""
    options, todo = {}, [arena]
    while todo:
        if (room := todo.pop()) not in options:
            options[room] = [naive_components(edges, rest) for rest in naive_rests(edges, arena, room, k)]
            todo += set().union(*options[room])
    safe = []
    for room in sorted(options, key=lambda room: (len(room), sorted(room))):
        if all(not components.isdisjoint(safe) for components in options[room]):
            safe.insert(0, room)
    return safe


def test_h0_has_hypertree_width_3():
    edges = {edge: frozenset(members) for edge, members in forgery("special-condition")["hypergraph"]["edges"].items()}
    sets = strategy(edges, frozenset().union(*edges.values()), 2)
    assert judge(edges, "hd", lower=escape(3, sets)).lower == 3
    assert judge(edges, "hd", lower=escape("5/2", sets)).lower == Fraction(5, 2)
    assert broken(judge(edges, "hd", lower=escape("301/100", sets))) == ["escape-caught"]
    assert broken(judge(edges, "hd", lower=escape(3, sets[:1]))) == ["escape-caught"]


@pytest.mark.parametrize("seed", range(10))
def test_the_moves_agree_with_naive_enumeration(seed):
    rng = random.Random(seed)
    for _ in range(100):
        edges = {str(e): frozenset(rng.sample("abcdefghi", rng.randint(0, 4))) for e in range(rng.randint(2, 8))}
        graph, k = Hypergraph(edges), rng.randint(-1, 5)
        arena = frozenset(vertex for vertex in sorted(graph.vertices) if rng.random() < 0.9)
        part = frozenset(vertex for vertex in sorted(arena) if rng.random() < 0.6)
        assert set(graph.components(part)) == naive_components(edges, part)
        for room in graph.components(part):
            found = [(move, rest) for move, rest in positions(graph, arena, room, k) if rest is not None]
            assert sorted(sorted(rest) for _, rest in found) == sorted(map(sorted, naive_rests(edges, arena, room, k)))
            for move, rest in found:
                assert len(move) <= k
                assert room.difference(*map(edges.get, move)) == rest


@pytest.mark.parametrize(("width", "valid"), [(-(10**99), True), (0, True), (1, True), (150, False), (10**99, False)])
def test_an_escape_of_extreme_width(width, valid):
    edges = {f"e{i}": ["hub", f"v{i}"] for i in range(200)}
    sets = [{"hub"}.union(*edges.values()), ["v0"]]
    assert judge(edges, "hd", lower=escape(width, sets)).valid == valid


@pytest.mark.parametrize("error", [TimeoutError, StopIteration, KeyError, ValueError, Unreadable, KeyboardInterrupt])
@pytest.mark.parametrize(
    ("edges", "kind", "halves", "calls"),
    [
        (TRIANGLE, "fhd", {"upper": example(0)}, 1),
        (SQUARE, "ghd", {"lower": example(1)}, 4 + 2 + 2 + 3 + 4 + 1),  # parts, bounds, pairs, clauses, members, steps
        (SQUARE, "hd", {"lower": escape(2, ["abcd", "ab", "bc", "cd", "da"])}, 5 + 5 + 4 * 3),  # sets, positions
    ],
)
def test_every_tick_can_abandon_the_check(edges, kind, halves, calls, error):
    tick = Mock()
    assert judge(edges, kind, **halves, tick=tick).valid
    assert tick.call_count == calls
    for passed in range(calls):
        stop = error()
        with pytest.raises(error) as caught:
            judge(edges, kind, **halves, tick=Mock(side_effect=[None] * passed + [stop]))
        assert caught.value is stop


def test_weights_without_a_short_common_denominator():
    small = {f"v{i}": Fraction(1, 10**9 + i) for i in range(100)}
    assert numerators(small) == (small, 1)
    edges, weights = {v: [v] for v in small}, {v: str(weight) for v, weight in small.items()}
    proof = example(1) | {"minor": list(edges.values()), "pairs": [], "steps": []}
    proof |= {"bounds": [{"rule": "weights", "weights": weights}]}
    proof |= {"clauses": [{"rule": "heavy", "set": ["v0"], "bound": 0}]}
    for kind, value in [("fhd", small["v0"]), ("ghd", 1)]:
        assert judge(edges, kind, lower=proof | {"width": str(value)}).lower == value
        above = str(value + Fraction(1, 10**30))
        assert broken(judge(edges, kind, lower=proof | {"width": above})) == ["heavy-light"]


def test_a_long_name_is_not_quoted_in_full_at_every_node():
    name = "x" * 10_000
    nodes = [
        {"id": 0, "parent": None, "bag": [], "cover": {"e": "1"}},
        {"id": 1, "parent": 0, "bag": [name], "cover": {"e": "1"}},
    ]
    upper = {"width": "1", "nodes": nodes, "edge_homes": {"e": 1}, "vertex_tops": {name: 1}}
    (violation,) = judge({"e": [name]}, "hd", upper).violations
    assert (violation.rule, len(violation.message) < 300) == ("special-condition", True)
