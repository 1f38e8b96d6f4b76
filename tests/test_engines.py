"""Each engine alone against the oracle, since in `auto` one can hide the faults of another."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import hypergraphs, named, scattered, true_width

from refimpl import check
from refimpl.covers import program
from refimpl.covers.base import weight
from refimpl.formats.certificate import write_certificate
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.masks import everything, graph_of, members
from refimpl.model.width import Limit
from refimpl.search import blocks, chordal
from refimpl.search.acyclic import first_decomposition
from refimpl.search.instance import Instance
from refimpl.search.meter import Meter, luby, take_turns
from refimpl.search.obstruction import contractions, loosen, shrink, slim
from refimpl.search.proof import write_proof
from refimpl.search.triangulation import CliqueTree

tree_kinds = pytest.mark.parametrize("kind", ["ghd", "fhd"])


def free(work):
    pass


def instance_of(edges):
    assume(any(edges.values()))
    return Instance(Hypergraph.of(edges))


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


@tree_kinds
@given(edges=hypergraphs)
def test_blocks(kind, edges):
    instance, width = instance_of(edges), true_width(edges, kind)
    graph, covers = instance.whole.graph, instance.whole.covers(kind, free)
    bags = blocks.decompose(graph, covers, Limit.at_most(width), free)
    assert proved(edges, kind, upper=decomposition(instance, bags, covers, Limit.at_most(width))) == width
    assert blocks.decompose(graph, covers, Limit.below(width), free) is None


def test_blocks_on_more_vertices_than_a_machine_word_has_bits():
    edges = named((i, (i + step) % 70) for i in range(70) for step in (1, 2))
    instance = Instance(Hypergraph.of(edges))
    covers, limit = instance.whole.covers("ghd", free), Limit.at_most(3)
    bags = blocks.decompose(instance.whole.graph, covers, limit, free)
    assert proved(edges, "ghd", upper=decomposition(instance, bags, covers, limit)) == 3
    assert blocks.decompose(instance.whole.graph, covers, Limit.at_most(2), free) is None


@tree_kinds
@given(edges=hypergraphs)
def test_the_chordal_search(kind, edges):
    instance, width = instance_of(edges), true_width(edges, kind)
    graph, covers = instance.whole.graph, instance.whole.covers(kind, free)
    bags = chordal.settle(graph, covers.fits(Limit.at_most(width)), free)
    assert proved(edges, kind, upper=decomposition(instance, bags, covers, Limit.at_most(width))) == width
    contradiction = chordal.settle(graph, covers.fits(Limit.below(width)), free)
    proof = write_proof(instance, instance.whole, covers, Limit.below(width), contradiction, free)
    assert proved(edges, kind, lower=proof) == width


@tree_kinds
@pytest.mark.parametrize("seed", range(5))
def test_an_obstruction_stays_one_and_can_be_refuted(kind, seed):
    edges, random = scattered(seed, 18, 36, 2), Random(seed)
    instance, limit = Instance(Hypergraph.of(edges)), Limit.at_most(2)

    def is_obstruction(minor):
        return blocks.decompose(minor.graph, minor.covers(kind, free), limit, free) is None

    minor = next(filter(is_obstruction, contractions(instance.whole, random, free)))
    minor = loosen(instance.whole, everything(instance.whole.graph), minor, random)
    *_, minor = minor, *shrink(minor, is_obstruction, random, free)
    minor = slim(instance.whole, minor, free)
    covers = minor.covers(kind, free)
    contradiction = chordal.settle(minor.graph, covers.fits(limit), free)
    assert minor.size < instance.whole.size
    assert proved(edges, kind, lower=write_proof(instance, minor, covers, limit, contradiction, free)) > 2


@pytest.mark.parametrize("rounding", ["as is", "useless"])
@given(edges=hypergraphs, seed=st.integers(0, 999))
def test_a_fractional_cover_meets_its_packing(rounding, edges, seed):
    whole = instance_of(edges).whole
    vertices = Random(seed).randint(1, everything(whole.graph))
    with pytest.MonkeyPatch.context() as patch:
        if rounding == "useless":
            patch.setattr(program, "_rounded", lambda values: ({}, 1))
        covers = whole.covers("fhd", free)
        cover = covers.cover(vertices, Limit.at_most(0))
        value, packing = covers.witness(vertices, Limit.below(weight(cover)))
    assert value == weight(cover) == packing.weight(vertices)
    assert all(packing.weight(edge) <= 1 for edge in whole.edges)
    assert all(sum(share for e, share in cover.items() if whole.edges[e] >> v & 1) >= 1 for v in members(vertices))


def test_a_limit_closer_to_the_cost_than_floats_can_tell():
    covers = Instance(Hypergraph.of(named(combinations(range(5), 2)))).whole.covers("fhd", free)
    cost, hair = Fraction(5, 2), Fraction(1, 10**30)
    limits = [Limit.at_most(cost - hair), Limit.below(cost), Limit.at_most(cost), Limit.below(cost + hair)]
    assert [covers.fits(limit)(0b11111) for limit in limits] == [False, False, True, True]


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


def test_an_inner_attempt_cannot_outlast_the_outer():
    meter, log = Meter(lambda: 100, lambda: None), []
    with meter.attempt(10):
        for budget in (3, 50):
            with meter.attempt(budget):
                while True:
                    meter.spend(1)
            log.append(meter.spent)
    assert (log, meter.spent) == ([4], 11)


def test_luby():
    assert [luby(i) for i in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
