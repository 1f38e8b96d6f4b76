"""The search for the two rules of version 2, and how their proofs are shown."""

import json
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, example, hypergraphs, named, true_width
from test_engines import free, instance_of, proved, refutation, stages

from refimpl import draw, solve
from refimpl.model.derived import dual
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.refutation import TableRefutation
from refimpl.model.width import Limit
from refimpl.search.dilution import Dilutions
from refimpl.search.tables import tables


def table(rows, columns):
    cells = list(product(range(rows), range(columns)))
    return [
        [cell for cell in cells if cell[axis] == i] for axis, size in enumerate([rows, columns]) for i in range(size)
    ]


def disguised(edges, seed):
    """With other names, and the edges in another order."""
    random = Random(seed)
    vertices = list(dict.fromkeys(vertex for edge in edges for vertex in edge))
    number = dict(zip(vertices, random.sample(range(len(vertices)), len(vertices)), strict=True))
    return named([number[vertex] for vertex in edge] for edge in random.sample(edges, len(edges)))


def lower_half(edges, kind, width):
    solution = solve(edges, kind, width=width - Fraction(1, 100))
    assert solution.status == "no"
    return json.loads(solution.certificate)["lower"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_a_table_is_found_whatever_its_names(kind, seed):
    lower = lower_half(disguised(table(12, 15), seed), kind, 12)
    assert (lower["method"], len(lower["rows"])) == ("table", 12)


@pytest.mark.parametrize("seed", range(3))
def test_a_table_is_found_inside_a_larger_hypergraph(seed):
    detours = [edge for i in range(11) for edge in ([(i, i), f"a{i}"], [f"a{i}", f"b{i}"], [f"b{i}", (i + 1, i + 1)])]
    lower = lower_half(disguised(table(12, 12) + detours, seed), "ghd", 12)
    assert (lower["method"], len(lower["rows"])) == ("table", 12)


@pytest.mark.parametrize("seed", range(3))
def test_a_table_is_found_in_a_dilution(seed):
    halves = [[*half, f"link{i}"] for i, line in enumerate(table(10, 10)) for half in (line[:5], line[5:])]
    lower = lower_half(disguised(halves, seed), "ghd", 10)
    assert lower["method"] == "table" and lower["dilution"]


def test_a_table_is_found_where_each_cell_is_two_vertices_and_an_edge():
    lines = [[(cell, i < 10) for cell in line] for i, line in enumerate(table(10, 10))]
    ties = [[(cell, True), (cell, False)] for cell in product(range(10), repeat=2)]
    lower = lower_half(disguised(lines + ties, 0), "ghd", 10)
    assert lower["method"] == "table" and lower["dilution"]


@given(edges=hypergraphs)
def test_whatever_is_taken_for_a_table_is_one(edges):
    instance = instance_of(edges)
    for minor in stages(Dilutions(instance.whole, Random(0), free, for_tables=True)):
        for found in tables(minor, lambda: 2, free):
            rows = tuple(tuple(instance.names(minor.parts[cell])[0] for cell in row) for row in found)
            proof = TableRefutation(Fraction(len(rows)), rows, instance.dilution(minor))
            assert proved(edges, "fhd", lower=proof) <= true_width(edges, "fhd")


@pytest.mark.parametrize("kind", ["ghd", "fhd"])
@given(seed=st.integers(0, 10**6))
def test_each_dilution_that_is_too_wide_gives_a_proof(kind, seed):
    random = Random(seed)
    graph = named(random.sample(range(8), 2) for _ in range(13))
    edges = dual(Hypergraph.of(graph)).edges
    instance = instance_of(edges)
    *smaller, last = stages(Dilutions(instance.whole, random, free))
    assert last == instance.whole and all(minor.size < last.size for minor in smaller)
    for minor in smaller:
        for width in (Fraction(3, 2), 2, 3):
            if proof := refutation(instance, minor, kind, Limit.below(width)):
                assert proved(edges, kind, lower=proof) >= width


@pytest.mark.parametrize(("name", "version"), [("table-6", 2), ("dual-grid-4", 2), ("dodecahedron", 1), ("h0", 1)])
def test_only_a_certificate_with_a_new_rule_has_version_2(name, version):
    certificate = json.loads(solve(example(name)).certificate)
    assert (certificate["version"], "dilution" in certificate["lower"]) == (version, version == 2)


@pytest.mark.parametrize(
    ("name", "words"),
    [("table-6", "a table of 6 by 6 vertices"), ("dual-grid-4", "vertices and merging the edges at each")],
)
def test_the_new_rules_are_put_into_words(name, words):
    assert words in solve(example(name)).reason
    assert words in draw(EXAMPLES / f"{name}.ghd.json", to="html")
