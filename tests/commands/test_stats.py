"""Each measure equals its definition, and its witness attains it."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import example as including
from hypothesis import given
from support import example, hard, hypergraphs, named, scattered, subsets, true_width

from refimpl import stats
from refimpl.covers import linear_program
from refimpl.covers.named import NamedCovers
from refimpl.model import derived
from refimpl.model.derived import union
from refimpl.model.hypergraph import Hypergraph


def values(edges):
    return {name: measure.value for name, measure in stats(edges, timeout=None).measures.items()}


@given(hypergraphs)
@including({})
@including(named(subsets(range(3))) | {"apart": ["x"]})
def test_the_values_are_those_of_the_definitions(edges):
    every = {frozenset(edge) for edge in edges.values()} - {frozenset()}
    vertices = union(every)
    meets = {chosen: frozenset.intersection(*chosen) for chosen in subsets(every) if 0 < len(chosen) <= 4}
    shattered = (part for part in subsets(vertices) if len({edge & set(part) for edge in every}) == 2 ** len(part))
    widths = {
        c: max((len(common) for chosen, common in meets.items() if len(chosen) == c), default=0) for c in range(5)
    }
    expected = {
        "rank": widths[1],
        "degree": max((sum(vertex in edge for edge in every) for vertex in vertices), default=0),
        "intersection_width": widths[2],
        "multi_intersection_width_3": widths[3],
        "multi_intersection_width_4": widths[4],
        "vc_dimension": max(map(len, shattered), default=0),
        "acyclic": true_width(edges, "ghd") <= 1,
        "primal_edges": len({frozenset(pair) for edge in every for pair in combinations(edge, 2)}),
        "closure_edges": len(set(meets.values()) - {frozenset()}),  # no edge has more than 4 vertices
        "reduced_vertices": len({frozenset(edge for edge in every if vertex in edge) for vertex in vertices}),
        "reduced_edges": len(every),
        "cover_number": next(len(chosen) for chosen in subsets(every) if union(chosen) == vertices),
        "transversality": next(len(part) for part in subsets(vertices) if all(edge & set(part) for edge in every)),
    }
    assert expected.items() <= values(edges).items()


@given(hypergraphs)
def test_the_witnesses(edges):
    found, edges = stats(edges, timeout=None).measures, derived.simple(Hypergraph.of(edges)).edges
    vertices = union(edges.values())
    for name, c in [("rank", 1), ("intersection_width", 2), ("multi_intersection_width_3", 3)]:
        if witness := found[name].witness:
            assert len(set(witness["edges"])) == c and len(witness["vertices"]) == found[name].value
            assert all(edges[edge] >= set(witness["vertices"]) for edge in witness["edges"])
    if witness := found["vc_dimension"].witness:
        traces = {edges[edge] & set(witness["vertices"]) for edge in witness["edges"]}
        assert len(traces) == 2 ** len(witness["vertices"]) == 2 ** found["vc_dimension"].value
    if found["acyclic"].value:
        parents = found["acyclic"].witness["parents"]
        assert sorted(v for name, edge in edges.items() for v in edge - edges.get(parents.get(name), set())) == sorted(
            vertices
        )
    for name, sign in [("fractional_cover_number", 1), ("fractional_transversality", -1)]:
        on_edges, on_vertices = found[name].witness["edges"], found[name].witness["vertices"]
        assert sum(on_edges.values()) == sum(on_vertices.values()) == found[name].value
        assert all(sign * (sum(w for e, w in on_edges.items() if v in edges[e]) - 1) >= 0 for v in vertices)
        assert all(sign * (sum(on_vertices.get(v, 0) for v in edge) - 1) <= 0 for edge in edges.values())
    assert union(edges[name] for name in found["cover_number"].witness["edges"]) == vertices
    assert all(edge & set(found["transversality"].witness["vertices"]) for edge in edges.values())


def test_the_papers_examples():
    h0, fano = values(example("h0")), values(example("fano"))
    assert [h0["intersection_width"], h0["multi_intersection_width_3"], h0["multi_intersection_width_4"]] == [1, 1, 0]
    assert fano["cover_integrality_gap"] == fano["transversal_integrality_gap"] == Fraction(9, 7)
    clique = values(example("clique-6"))
    assert clique["cover_number"] == clique["fractional_cover_number"] == 3
    all_but_one = values(named(combinations(range(9), 8)))
    assert (all_but_one["vc_dimension"], all_but_one["multi_intersection_width_4"]) == (1, 5)


@given(hypergraphs)
def test_the_dual_of_the_dual_of_a_reduced_hypergraph(edges):
    reduced = derived.reduced(Hypergraph.of(edges))
    assert derived.dual(derived.dual(reduced)) == reduced == derived.reduced(reduced)


def test_components():
    assert values(named(["ab", "bc", "x", "yz", ""]))["components"] == 3
    h0 = Hypergraph.of(example("h0"))
    rest = set(h0.vertices) - {"v3", "v6", "v7", "v9", "v10"}
    assert list(derived.components(h0, rest)) == [{"v1", "v2", "v8"}, {"v4", "v5"}]


def overlapping(copies, pendants):
    core = range(12)
    return named(
        [*([*core, f"own{j}"] for j in range(copies)), *((x, f"{x}_{j}") for x in core for j in range(pendants))]
    )


@pytest.mark.parametrize(
    ("edges", "methods"),
    [
        (example("h0"), ["bip", "rank"]),
        (example("long-edge-5"), ["bip", "bip"]),
        (overlapping(2, 1), ["degree", "degree"]),
        (overlapping(2, 9), ["bmip", "bmip"]),
        (overlapping(9, 1), [None, "vc"]),
    ],
)
def test_the_case_that_suits(edges, methods):
    assert [method for method, _ in stats(edges, timeout=None).suits.values()] == methods


def test_no_time_leaves_the_hard_measures_undecided():
    result = stats(hard(), timeout=0)
    assert not result.complete and result.measures["rank"].value == 3
    assert [result.measures[name].value for name in ("vc_dimension", "cover_integrality_gap")] == [None, None]


def test_an_unfinished_cover_number_has_bounds(monkeypatch):
    search, started = NamedCovers.ever_smaller, []
    monkeypatch.setattr(NamedCovers, "ever_smaller", lambda *arguments: started.append(1) or search(*arguments))
    steps = iter(range(10**9))
    found = stats(hard(), timeout=None, stop=lambda: bool(started) and next(steps) > 200).measures
    lower, upper = found["cover_number"].bounds
    assert found["cover_number"].value is None
    assert (
        lower - 1
        < found["fractional_cover_number"].value
        <= lower
        < upper
        == len(found["cover_number"].witness["edges"])
    )


def test_large_denominators_come_from_the_basis(monkeypatch):
    monkeypatch.delattr(linear_program, "cover_and_packing")
    hypergraph = Hypergraph.of(scattered(3, 160, 900, 7))
    assert NamedCovers(hypergraph).fractional(hypergraph.vertices).cost.denominator > 10**7
