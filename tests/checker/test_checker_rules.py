"""Every rule refuses its forgeries, and sound certificates pass."""

import json
import random
from fractions import Fraction
from itertools import combinations
from unittest.mock import Mock

import pytest
from transcript import (
    FORGERIES,
    RULES,
    SQUARE,
    TRIANGLE,
    bundle,
    certificate,
    entries,
    escape,
    example,
    forgery,
    stored_entries,
    weighting,
)

from refimpl.checker import Unreadable, check


def judge(edges, kind, upper=None, lower=None, **options):
    return check(certificate(edges, kind, upper, lower), **options)


def broken(verdict):
    return [violation.rule for violation in verdict.violations]


def test_the_transcript_is_as_stored():
    assert entries() == stored_entries()


def test_every_rule_has_a_forgery():
    assert {path.stem for path in FORGERIES.glob("*.json") if "." not in path.stem} == RULES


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
    assert judge(SQUARE, "fhd", lower=example(2)).lower == 2
    assert judge(SQUARE, "fhd", lower=example(3)).lower == 2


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


@pytest.mark.parametrize("parent", [lambda i: i - 1, lambda i: 0], ids=["path", "star"])
def test_a_large_tree(parent):
    size = 2000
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


def naive_rests(edges, arena, members, k):
    border = neighbours(edges, members) & arena - members
    choices = (frozenset().union(*choice) for size in range(k + 1) for choice in combinations(edges.values(), size))
    return {members - taken for taken in choices if border <= taken and taken & members}


def naive_components(edges, vertices):
    found = [frozenset([vertex]) for vertex in vertices]
    for _ in vertices:
        found = [neighbours(edges, part) & vertices for part in found]
    return set(found)


def strategy(edges, arena, k):
    """The sets from which the robber escapes k edges, largest first."""
    options, todo = {}, [arena]
    while todo:
        if (members := todo.pop()) not in options:
            options[members] = [naive_components(edges, rest) for rest in naive_rests(edges, arena, members, k)]
            todo += set().union(*options[members])
    safe = []
    for members in sorted(options, key=lambda members: (len(members), sorted(members))):
        if all(not components.isdisjoint(safe) for components in options[members]):
            safe.insert(0, members)
    return safe


def test_h0_has_hypertree_width_3():
    edges = {edge: frozenset(members) for edge, members in forgery("special-condition")["hypergraph"]["edges"].items()}
    sets = strategy(edges, frozenset().union(*edges.values()), 2)
    assert judge(edges, "hd", lower=escape(3, sets)).lower == 3
    assert judge(edges, "hd", lower=escape("5/2", sets)).lower == Fraction(5, 2)
    assert broken(judge(edges, "hd", lower=escape("301/100", sets))) == ["escape-caught"]
    assert broken(judge(edges, "hd", lower=escape(3, sets[:1]))) == ["escape-caught"]


def random_edges(rng, vertices, most):
    return {str(e): frozenset(rng.sample(vertices, rng.randint(0, most))) for e in range(rng.randint(4, 10))}


@pytest.mark.parametrize("seed", range(3))
def test_escapes_agree_with_naive_enumeration(seed):
    rng, verdicts = random.Random(seed), []
    for _ in range(60):
        edges, k = random_edges(rng, "abcdefg", 3), rng.randint(1, 2)
        kept = frozenset(v for v in sorted(frozenset().union(*edges.values())) if rng.random() < 0.9)
        for arena in sorted(naive_components(edges, kept), key=sorted):
            sets = [arena, *(members for members in strategy(edges, arena, k) if rng.random() < 0.9)]
            rests = (rest for members in sets for rest in naive_rests(edges, arena, members, k))
            verdicts.append(all(naive_components(edges, rest) & set(sets) for rest in rests))
            assert broken(judge(edges, "hd", lower=escape(k + 1, sets))) == ([] if verdicts[-1] else ["escape-caught"])
    assert set(verdicts) == {False, True}


def unmet_cases(edges, root, blocks, listed, is_heavy):
    """The results of the cases that break a rule of the method `blocks`, word for word as it is specified."""
    free = frozenset().union(*edges.values()) - root
    borders = [neighbours(edges, block) - block for block in blocks]
    for array in listed:
        inside, border = (frozenset().union(*(sets[j] for j in array)) for sets in (blocks, borders))
        common = {v for v in free if all(v in borders[j] for j in array)}
        for v in sorted(common):
            bag = (border | neighbours(edges, {v})) - inside
            result = inside | {u for u in bag - root if neighbours(edges, {u}) <= bag | inside}
            if not is_heavy(bag) and result not in blocks:
                yield "bundle-bag", result
        for j, block in enumerate(blocks):
            is_next = not array or (j > array[-1] and (*array[:-1], j) in listed)
            is_join = is_next and borders[j] & common and not block & (inside | border)
            if is_join and not is_heavy(border | borders[j]) and (*array, j) not in listed:
                yield "bundle-join", (*array, j)


@pytest.mark.parametrize("seed", range(3))
def test_blocks_agree_with_the_specification(seed):
    """A proof grows by one unmet case at a time, and is checked at each stage. A set is heavy if it has 4 vertices."""
    rng, endings = random.Random(seed), set()
    for _ in range(12):
        pairs = rng.sample(list(combinations("abcdefg", 2)), rng.randint(7, 14))
        edges = {u + v: frozenset([u, v]) for u, v in pairs}
        vertices, root, blocks, listed = sorted(set().union(*pairs)), frozenset(pairs[0]), [], [()]
        proof = example(2) | {"minor": [[v] for v in vertices], "root": pairs[0]}
        proof["bounds"] = [weighting(**dict.fromkeys(vertices, "1/2"))]
        while True:
            proof |= {"blocks": list(map(sorted, blocks)), "bundles": [bundle(*array) for array in listed]}
            rules = broken(judge(edges, "fhd", lower=proof))
            if any(neighbours(edges, block) - block <= root for block in blocks):
                assert rules == ["block-complete"]
                break
            unmet = list(unmet_cases(edges, root, blocks, listed, lambda bag: len(bag) >= 4))
            assert rules == [rule for rule, _ in unmet[:1]]
            if not unmet:
                break
            rule, result = rng.choice(unmet)
            (blocks if rule == "bundle-bag" else listed).append(result)
        endings.add(tuple(rules))
    assert endings == {(), ("block-complete",)}


@pytest.mark.parametrize(
    ("edges", "kind", "halves"),
    [
        (TRIANGLE, "fhd", {"upper": example(0)}),
        (TRIANGLE, "ghd", {"upper": example(0)}),
        (TRIANGLE, "td", {"upper": example(0) | {"width": "2"}}),
        (TRIANGLE, "ghd", {"lower": forgery("split-kind")["lower"]}),
        (SQUARE, "ghd", {"lower": example(1)}),
        (SQUARE, "ghd", {"lower": example(2)}),
        (SQUARE, "hd", {"lower": escape(2, ["abcd", "ab", "bc", "cd", "da"])}),
    ],
    ids=["fhd", "invalid", "td", "split", "chordal", "blocks", "escape"],
)
@pytest.mark.parametrize("error", [StopIteration, KeyError, Unreadable, KeyboardInterrupt])
def test_every_tick_can_abandon_the_check(edges, kind, halves, error):
    tick = Mock()
    judge(edges, kind, **halves, tick=tick)
    assert tick.call_count > 0
    for passed in range(tick.call_count):
        stop = error()
        with pytest.raises(error) as caught:
            judge(edges, kind, **halves, tick=Mock(side_effect=[None] * passed + [stop]))
        assert caught.value is stop


def test_weights_without_a_short_common_denominator():
    small = {f"v{i}": Fraction(1, 10**9 + i) for i in range(100)}
    edges = {v: [v] for v in small}
    proof = example(1) | {"minor": list(edges.values()), "bounds": [weighting(**small)], "pairs": [], "steps": []}
    proof |= {"clauses": [{"rule": "heavy", "set": ["v0"], "bound": 0}]}
    for kind, value in [("fhd", small["v0"]), ("ghd", 1)]:
        assert judge(edges, kind, lower=proof | {"width": str(value)}).lower == value
        above = str(value + Fraction(1, 10**30))
        assert broken(judge(edges, kind, lower=proof | {"width": above})) == ["heavy-light"]
