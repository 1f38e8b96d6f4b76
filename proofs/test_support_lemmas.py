"""Covers with a small support, and the closure under intersection."""

from fractions import Fraction

from evidence import Claim, Statement, bound, holds, sampled
from hypothesis import strategies as st
from support import example, named, small, tangled, true_width, weighted
from symbolic import Weights, count

from refimpl.covers.named import NamedCovers
from refimpl.model.derived import closure, dual, reduced, simple, union, with_singletons
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.measures import degree, multi_intersection_width, rank
from refimpl.paper.weights import covered, covered_as_intersections, support

simple_hypergraphs = small.map(Hypergraph.of).map(simple).filter(lambda hypergraph: hypergraph.edges)


@sampled(weighted(), (Hypergraph.of(named(["ab", "bc"])), {"e0": Fraction(1, 2), "e1": Fraction(1, 2)}))
def test_what_is_covered_is_a_union_of_few_intersections(case):
    """`lem:boundsupp`. The twin does without the closure."""
    hypergraph, gamma = case
    terms, whole = covered_as_intersections(hypergraph, gamma), covered(hypergraph, gamma)
    few = len(terms) <= 2 ** len(support(gamma)) and terms.issubset(closure(hypergraph).edges.values())
    yield Claim(
        "B(γ)", few and union(terms) == whole, union(e for e in hypergraph.edges.values() if e <= whole) == whole
    )


@sampled(simple_hypergraphs, claims=3, count=bound(40, 1000))
def test_the_closure(hypergraph):
    """`lem:bmipclosure`, and that subedges keep fhw. Pairs that are no subedges do not."""
    closed = closure(hypergraph)
    edges = set(closed.edges.values()) | {frozenset()}
    original = set(hypergraph.edges.values())
    yield Claim("closed", all(e & f in edges for e in edges for f in edges), edges <= original | {frozenset()})
    for c in (1, 2, 3):
        i = multi_intersection_width(hypergraph, c).value
        yield Claim("2^c edges", *(multi_intersection_width(closed, many).value <= i for many in (2**c, c)))
    width, joined = true_width(hypergraph.edges, "fhd"), {**closed.edges, "all": hypergraph.vertices}
    yield Claim("fhw", *(true_width(more, "fhd") == width for more in (with_singletons(closed).edges, joined)))


@sampled(simple_hypergraphs, claims=2, count=bound(30, 500))
def test_furedis_bound(given):
    """`cor:bsupp`, and on the dual `prop:furedi`. Z3 goes through all optimal covers of each hypergraph."""
    for name, hypergraph, d in [("edges", given, degree(given).value), ("vertices", dual(given), rank(given).value)]:
        least = NamedCovers(hypergraph).fractional(hypergraph.vertices).cost
        weights = Weights(hypergraph, least)
        premises = [*weights.premises, weights.covers(hypergraph.vertices)]
        size = count(share > 0 for share in weights.gamma.values())
        yield Claim(name, *(holds(Statement(premises, size <= int(most))) for most in (d * least, least)))


@sampled(st.tuples(tangled, st.sampled_from([1, Fraction(3, 2), 2])), count=bound(30, 500))
def test_bounded_rank(case):
    """`lem:brp`, over all weights."""
    hypergraph, k = Hypergraph.of(case[0]), case[1]
    weights, most = Weights(hypergraph, k), int(k * rank(hypergraph).value)
    size = count(weights.on(vertex) >= 1 for vertex in hypergraph.vertices)
    yield Claim("r·k vertices", *(holds(Statement(weights.premises, size <= n)) for n in (most, most - 1)))


@sampled(simple_hypergraphs, Hypergraph.of(example("long-edge-3")), claims=2)
def test_reducing_and_dualising(hypergraph):
    def least(other):
        return NamedCovers(other).fractional(other.vertices).cost

    def returns(other):
        return simple(dual(simple(dual(other)))) == other

    yield Claim(
        "ρ* stays", least(reduced(hypergraph)) == least(hypergraph), least(dual(hypergraph)) == least(hypergraph)
    )
    yield Claim("the dual of the dual", returns(reduced(hypergraph)), returns(hypergraph))
