"""The certified width is the true one."""

import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from support import EXAMPLES, KINDS, ROOT, example, hypergraphs, named, true_width

from refimpl import check, solve

SCHEMA = Draft202012Validator(json.loads((ROOT / "docs/certificate.schema.json").read_bytes()))
WIDTHS = {
    "clique-4": (2, 2, 2),
    "clique-6": (3, 3, 3),
    "cycle-6": (2, 2, 2),
    "dodecahedron": (4, 4, 4),
    "dual-grid-4": (4, 4, 4),
    "table-6": (6, 6, 6),
    "fano": (3, 3, "7/3"),
    "grid-4": (3, 3, 3),
    "h0": (3, 2, 2),
    "h0-with-subedge": (2, 2, 2),
    "long-edge-3": (2, 2, "5/3"),
    "long-edge-5": (2, 2, "9/5"),
    "petersen": (3, 3, 3),
    "star-join": (1, 1, 1),
    "triangle": (2, 2, "3/2"),
}
every_kind = pytest.mark.parametrize("kind", KINDS)


def certified_width(edges, kind, **options):
    solution = solve(edges, kind, **options)
    report = check(solution.certificate, edges)
    assert (solution.status, solution.certified, report.kind) == ("optimal", True, kind)
    assert report.lower == report.upper == solution.lower == solution.upper == solution.decomposition.width
    return report.upper


@every_kind
@given(edges=hypergraphs)
def test_auto_agrees_with_the_oracle(kind, edges):
    assert certified_width(edges, kind) == true_width(edges, kind)


@every_kind
@given(edges=hypergraphs, offset=st.sampled_from([0, 0, -1, Fraction(-1, 1000), Fraction(-1, 3), Fraction(1, 7), 1]))
def test_a_decision_agrees_with_the_oracle(kind, edges, offset):
    width = true_width(edges, kind)
    asked = max(0, width + offset)
    solution = solve(edges, kind, width=asked)
    report = check(solution.certificate, edges)
    assert solution.status == ("yes" if width <= asked else "no")
    assert report.upper <= asked if width <= asked else report.lower > asked
    assert report.lower <= width <= report.upper


@every_kind
@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.hg")))
def test_an_example_and_its_stored_certificate(name, kind):
    width, stored = Fraction(WIDTHS[name][KINDS.index(kind)]), EXAMPLES / f"{name}.{kind}.json"
    report = check(stored, example(name))
    assert (report.kind, report.lower, report.upper) == (kind, width, width)
    assert certified_width(example(name), kind) == width
    SCHEMA.validate(json.loads(stored.read_bytes()))


@every_kind
@pytest.mark.parametrize("name", ["triangle", "fano", "h0", "h0-with-subedge", "long-edge-5", "star-join"])
def test_the_exhaustive_method_is_certified_too(name, kind):
    assert certified_width(example(name), kind, method="exhaustive") == Fraction(WIDTHS[name][KINDS.index(kind)])


@pytest.mark.parametrize("method", ["auto", "exhaustive"])
@pytest.mark.parametrize(
    ("edges", "widths"),
    [
        pytest.param([], (0, 0, 0), id="no edges"),
        pytest.param(["", ""], (0, 0, 0), id="empty edges"),
        pytest.param(["a", "b"], (1, 1, 1), id="one-vertex edges"),
        pytest.param(["aab", "ab", "ba"], (1, 1, 1), id="repeats"),
        pytest.param(["ab", "bc", "ca", "abc"], (1, 1, 1), id="nested"),
        pytest.param(["ab", "bc", "ca", "", "x", "yz"], (2, 2, 1.5), id="disconnected"),
        pytest.param(["ab", "bc", "ca", "wx", "xy", "yz", "zw"], (2, 2, 2), id="two cyclic components"),
    ],
)
def test_odd_hypergraphs(edges, widths, method):
    assert tuple(certified_width(named(edges), kind, method=method) for kind in KINDS) == widths


def test_an_escape_in_one_component_of_several():
    assert certified_width({"a": ["a", "b"]} | example("h0") | {"z": ["y", "z"]}, "hd") == 3


@every_kind
def test_a_tree_deeper_than_the_recursion_limit(kind):
    assert certified_width(named((i, (i + 1) % 1200) for i in range(1200)), kind) == 2


def test_an_acyclic_hypergraph_past_the_size_limit_of_the_search():
    assert certified_width(named((i, i + 1, -1) for i in range(21_000)), "hd") == 1


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        (
            "fano",
            "fhd",
            "these 7 vertices must share a bag, and covering them costs 7/3 or more: p0, p1, p2, p3, p4, p5, p6",
        ),
        ("cycle-6", "ghd", "the cycle v1, v6, v5, v4, v3, v2 has no chord"),
        ("cycle-6", "fhd", "the cycle v1, v6, v5, v4, v3, v2 has no chord"),
        ("h0", "hd", "a robber escapes every choice of at most 2 edges"),
    ],
)
def test_a_simple_reason_stays_simple(name, kind, words):
    tail = {"t1": [min(example(name)[min(example(name))]), "far"], "t2": ["far", "farther"]}
    assert solve(example(name) | tail, kind).reason.startswith(words)


@given(edges=hypergraphs, kind=st.sampled_from(["ghd", "fhd"]))
def test_a_proof_holds_only_what_it_uses(edges, kind):
    proof = json.loads(solve(edges, kind).certificate)["lower"]
    clauses, bundles, bounds = (proof.get(key, []) for key in ("clauses", "bundles", "bounds"))
    cited = {clause["bound"] for clause in clauses if clause["rule"] == "heavy"}
    cited.update(*({0, *bundle["bags"].values(), *dict(bundle["joins"]).values()} for bundle in bundles))
    assert cited.union(*(bound.get("cases", {}).values() for bound in bounds)) == set(range(len(bounds)))
    if clauses:
        assert {hint for step in proof["steps"] for hint in step["hints"]} in (set(), set(range(len(clauses))))
        mentioned = {vertex for clause in clauses for vertex in clause.get("set") or clause["cycle"]}
        assert mentioned == {part[0] for part in proof["minor"]}
