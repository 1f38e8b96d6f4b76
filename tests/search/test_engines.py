"""Each engine alone against the oracle, since in `auto` one can hide the faults of another."""

from fractions import Fraction
from functools import partial
from itertools import combinations, count
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import hypergraphs, named, scattered, true_width

from refimpl import InputNote, check, solve
from refimpl.covers import linear_program
from refimpl.covers.interface import fits, weight
from refimpl.formats.certificates.certificate import write_certificate
from refimpl.model.derived import carry_on
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.masks import everything, graph_of, is_clique, members
from refimpl.model.width import Limit
from refimpl.search import blocks, cliques_and_holes, games, schedule
from refimpl.search.acyclic import first_decomposition
from refimpl.search.best_bounds import BestBounds
from refimpl.search.contraction import Contractions
from refimpl.search.numbering import Instance
from refimpl.search.pieces import Pieces
from refimpl.search.schedule import Activity, luby
from refimpl.search.triangulation import CliqueTree, cardinality_order
from refimpl.search.turns import Meter, take_turns
from refimpl.search.writing_proofs import Writer

tree_kinds = pytest.mark.parametrize("kind", ["ghd", "fhd"])


def free(work):
    pass


def stages(shrinking):
    """The minors that its first steps give, from the smallest to the atom itself."""
    return [shrinking.minor(shrinking.steps[:count]) for count in range(len(shrinking.steps), -1, -1)]


def instance_of(edges):
    assume(any(edges.values()))
    return Instance(Hypergraph.of(edges), twins_fuse=True)


def proved(edges, kind, upper=None, lower=None):
    report = check(write_certificate(Hypergraph.of(edges), kind, upper, lower))
    assert report.violations == ()
    return report.upper if upper else report.lower


def decomposition(instance, bags, covers, limit):
    tree = CliqueTree.of(graph_of(instance.whole.size, bags), everything(instance.whole.graph))
    return instance.decomposition(
        (up, bag, covers.cover(bag, limit)) for up, bag in zip(tree.parents, tree.bags, strict=True)
    )


@given(edges=hypergraphs)
def test_the_first_decomposition_has_width_1_exactly_if_that_is_possible(edges):
    width = proved(edges, "hd", upper=first_decomposition(Hypergraph.of(edges)))
    assert (width <= 1) == (true_width(edges, "ghd") <= 1)


def refutation(instance, minor, kind, limit):
    covers = minor.covers(kind, free)
    outcome = blocks.decompose(minor.graph, covers, limit, free)
    return None if isinstance(outcome, list) else Writer(instance, minor, covers, limit, free).write(outcome)


def both_bounds(edges, kind, width):
    instance, limit = Instance(Hypergraph.of(edges), twins_fuse=True), Limit.at_most(width)
    covers = instance.whole.covers(kind, free)
    upper = decomposition(instance, blocks.decompose(instance.whole.graph, covers, limit, free), covers, limit)
    lower = refutation(instance, instance.whole, kind, Limit.below(width))
    return proved(edges, kind, lower=lower), proved(edges, kind, upper=upper)


@tree_kinds
@given(edges=hypergraphs)
def test_blocks(kind, edges):
    assume(any(edges.values()))
    assert both_bounds(edges, kind, width := true_width(edges, kind)) == (width, width)


def test_blocks_on_more_vertices_than_a_machine_word_has_bits():
    assert both_bounds(named((i, (i + step) % 70) for i in range(70) for step in (1, 2)), "ghd", 3) == (3, 3)


@tree_kinds
@pytest.mark.parametrize("rank", [2, 3, 5])
def test_blocks_with_enough_heavy_sets_to_decide_them_in_bulk(kind, rank):
    edges = scattered(1, 30, 130 // rank, rank)
    width = solve(edges, kind).upper
    assert both_bounds(edges, kind, width) == (width, width)


@tree_kinds
@given(edges=hypergraphs, width=st.sampled_from([Fraction(3, 2), 2, 3]))
def test_an_evident_reason_is_a_proof(kind, edges, width):
    instance, limit = instance_of(edges), Limit.below(width)
    whole, covers = instance.whole, instance.whole.covers(kind, free)
    hole, clique = (
        cliques_and_holes.hole(whole.graph, free),
        cliques_and_holes.heavy_clique(whole.graph, fits(covers, limit), free),
    )
    for obstacle in filter(None, (width <= 2 and hole, clique)):
        assert proved(edges, kind, lower=Writer(instance, whole, covers, limit, free).write(obstacle)) >= width
    is_chordal = all(is_clique(whole.graph, c) for _, c in cardinality_order(whole.graph, everything(whole.graph)))
    assert (hole is None) == is_chordal


@tree_kinds
@pytest.mark.parametrize("seed", range(5))
def test_a_contraction_can_be_refuted(kind, seed):
    edges = scattered(seed, 18, 36, 2)
    instance = Instance(Hypergraph.of(edges), twins_fuse=True)
    minors = stages(Contractions(instance.whole, Random(seed), free))
    proof = next(filter(None, (refutation(instance, minor, kind, Limit.at_most(2)) for minor in minors)))
    assert len(proof.minor) < instance.whole.size
    assert proved(edges, kind, lower=proof) > 2


@pytest.mark.parametrize("seed", range(5))
def test_games_on_the_atoms_alone_reach_the_width(seed):
    edges = scattered(seed, 24, 30, 4) | {"pendant": ["v0", "x", "y"]}
    width, instance, found, rounds = (
        solve(edges, "hd").upper,
        Instance(Hypergraph.of(edges), twins_fuse=True),
        [],
        count(),
    )
    bounds = BestBounds("ghd", Limit.at_most(width), Fraction(1), Fraction(99), found.append, carry_on)
    whole = everything(instance.whole.graph)
    pieces = Pieces(instance, bounds, {whole: instance.whole.covers("ghd", free).cover(whole, Limit.at_most(99))})
    assert not bounds.settled
    engine = partial(games.play_on_atom, pieces), lambda: 10_000
    take_turns([engine], lambda: bounds.settled or next(rounds) > 1000, carry_on)
    assert proved(edges, "ghd", upper=found[-1]) <= width


@pytest.mark.parametrize("rounding", ["as is", "useless"])
@given(edges=hypergraphs, seed=st.integers(0, 999))
def test_a_fractional_cover_meets_its_packing(rounding, edges, seed):
    whole = instance_of(edges).whole
    vertices = Random(seed).randint(1, everything(whole.graph))
    with pytest.MonkeyPatch.context() as patch:
        if rounding == "useless":
            patch.setattr(linear_program, "_rounded", lambda values: ({}, 1))
        covers = whole.covers("fhd", free)
        cover = covers.cover(vertices, Limit.at_most(0))
        packing = covers.witnesses([vertices], Limit.below(weight(cover)))[vertices]
    assert weight(cover) == packing.weight(vertices)
    assert all(packing.weight(edge) <= 1 for edge in whole.edges)
    assert all(sum(share for e, share in cover.items() if whole.edges[e] >> v & 1) >= 1 for v in members(vertices))


def test_a_limit_closer_to_the_cost_than_floats_can_tell():
    covers = Instance(Hypergraph.of(named(combinations(range(5), 2))), twins_fuse=True).whole.covers("fhd", free)
    cost, hair = Fraction(5, 2), Fraction(1, 10**30)
    limits = [Limit.at_most(cost - hair), Limit.below(cost), Limit.at_most(cost), Limit.below(cost + hair)]
    assert [fits(covers, limit)(0b11111) for limit in limits] == [False, False, True, True]


def test_engines_take_turns_by_work_and_are_unwound():
    log = []

    def engine(name):
        def run(meter):
            try:
                while True:
                    log.append(name)
                    meter.spend(1)
            finally:
                log.append(name.upper())

        return run

    take_turns([(engine("a"), lambda: 2), (engine("b"), lambda: 1)], lambda: len(log) >= 6, lambda: None)
    assert "".join(log) == "aabaabAB"


def test_an_engine_that_writes_the_final_proof_takes_more_turns():
    log = []

    def engine(name):
        def run(meter):
            with meter.doing(Activity.FINAL_PROOF if name == "a" else Activity.SEARCHING):
                while True:
                    log.append(name)
                    meter.spend(1)

        return run

    take_turns([(engine("a"), lambda: 1), (engine("b"), lambda: 1)], lambda: len(log) >= 12, lambda: None)
    assert "".join(log) == "aaaaaaaaaaba"


@tree_kinds
def test_minors_decide_what_is_given_up_on_the_atom(monkeypatch, kind):
    edges = scattered(1, 24, 60, 2)
    width = solve(edges, kind).upper
    monkeypatch.setattr(schedule, "LONGEST_GROWTH", 0)
    assert solve(edges, kind).lower == width


def test_a_search_that_runs_out_of_memory_keeps_its_bounds(monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(blocks, "decompose", exhaust)
    with pytest.warns(InputNote, match="out of memory"):
        solution = solve(named(combinations(range(6), 2)))
    assert (solution.status, check(solution.certificate).upper) == ("bounds", 3)


def test_an_inner_attempt_cannot_outlast_the_outer():
    meter, log = Meter(lambda: 100, lambda: None), []

    def inner():
        while True:
            meter.spend(1)

    def outer():
        for budget in (3, 50):
            log.append((meter.attempt(inner, budget), meter.spent))
        return "done"

    assert (meter.attempt(outer, 10), log, meter.spent) == (None, [(None, 4)], 11)
    assert meter.attempt(outer, 100) == "done"


def test_luby():
    assert [luby(i) for i in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
