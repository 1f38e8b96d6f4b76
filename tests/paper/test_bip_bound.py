"""The derivation in the docstring of `bip_bound`, on every set of vertices of small hypergraphs, and its use."""

import math
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from support import THOROUGH, long_edge, named, subsets, true_width

from refimpl.covers.named import NamedCovers
from refimpl.model.derived import with_singletons
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.measures import intersection_width
from refimpl.model.width import Limit
from refimpl.paper import fhd
from refimpl.paper.families import Unions

WIDTHS = [Fraction(k) for k in ("1/2", 1, "5/4", "4/3", "7/5", "3/2", "8/5", "5/3", "7/4", 2)]
LIMITS = [limit(k) for k in WIDTHS for limit in (Limit.at_most, Limit.below)]


def with_small_intersections(seed):
    """Long edges first, since the bound is about those. Any two edges share at most 0, 1 or 2 vertices."""
    random, edges = Random(seed), []
    i = (1, 1, 2, 1, 2, 0)[seed % 6]
    for size in sorted((random.choice([2, 2, 2, 3, 3, 4, 5]) for _ in range(random.randint(6, 16))), reverse=True):
        edge = set(random.sample(range(7), size))
        if all(len(edge & other) <= i for other in edges):
            edges.append(edge)
    return named(edges)


CASES = {f"long edge {n}": long_edge(n) for n in (2, 3, 4, 5)}
CASES |= {f"all but one of {n}": named(combinations(range(n), n - 1)) for n in (4, 5)}
CASES |= {f"seed {seed}": with_small_intersections(seed) for seed in range(600 if THOROUGH else 24)}
every_case = pytest.mark.parametrize("edges", CASES.values(), ids=CASES)


@every_case
def test_a_set_within_the_limit_lies_in_a_q_set_within_it(edges):
    hypergraph = Hypergraph.of(edges)
    covers, i = NamedCovers(hypergraph), intersection_width(hypergraph).value
    for limit in LIMITS:
        if (q := fhd.bip_bound(limit, i)) < math.inf:
            fits = covers.fits(limit)
            q_sets = list(Unions(list(with_singletons(hypergraph).edges.values()), q, fits))
            for vertices in filter(fits, map(frozenset, subsets(hypergraph.vertices))):
                assert any(vertices <= q_set for q_set in q_sets), (limit, vertices)


@every_case
def test_a_set_is_small_unless_an_edge_can_be_bought_whole(edges):
    """The step that the bound rests on. Where no edge can be bought, the set itself must have at most q vertices."""
    hypergraph = Hypergraph.of(edges)
    covers, i = NamedCovers(hypergraph), intersection_width(hypergraph).value
    costs = {frozenset(chosen): covers.fractional(chosen).cost for chosen in subsets(hypergraph.vertices)}
    for k in WIDTHS:
        for vertices in (vertices for vertices, cost in costs.items() if cost <= k):
            can_buy = any(costs[vertices - edge] <= k - 1 for edge in hypergraph.edges.values())
            assert can_buy or len(vertices) <= fhd.bip_bound(Limit.at_most(k), i), (k, vertices)


@pytest.mark.parametrize("n", [2, 3, 10, 50])
def test_the_bound_must_grow_as_the_width_nears_2(n):
    """No edge of the long-edge family can be bought at its own width, and its n + 1 vertices share a bag."""
    assert n + 1 <= fhd.bip_bound(Limit.at_most(2 - Fraction(1, n)), 1) < 2 * n


@every_case
def test_the_method_agrees_with_the_oracle_at_every_limit(edges):
    hypergraph, width = Hypergraph.of(edges), true_width(edges, "fhd")
    for limit in [*LIMITS, Limit.at_most(width), Limit.below(width)]:
        found = fhd.bip(hypergraph, limit)
        assert limit.admits(found.width) if found else not limit.admits(width), limit
