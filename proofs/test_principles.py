"""What the proofs for all sizes take for granted, on small cases. Each check runs the very formula that they assume."""

import math
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from types import SimpleNamespace

import pytest
import z3
from all_sizes import principles
from all_sizes.logic import And, If, Or
from all_sizes.tuple_sum import recurrences
from evidence import Claim, Statement, bound, on_all, prove, sampled
from hypothesis import strategies as st
from support import named
from symbolic import Weights
from trees import Tree

from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.extension import Extension

EDGES = range(bound(4, 6))
SHARES = z3.RealVector("share", len(EDGES))
NOT_NEGATIVE = [share >= 0 for share in SHARES]


def total(has):
    return sum(If(has(e), SHARES[e], 0) for e in EDGES)


@pytest.mark.parametrize("size", range(3, bound(6, 8)))
def test_the_facts_about_trees(size):
    """On all trees of the size. The twin takes the way through the root for the path."""
    tree = Tree(size)

    def statement(between):
        paths = [principles.paths(between, *four) for four in product(tree.nodes, repeat=4)]
        threes = product(tree.nodes, repeat=3)
        medians = [Or(*(principles.median(between, *three, some) for some in tree.nodes)) for three in threes]
        return Statement(tree.premises, And(*paths, *medians))

    prove(
        statement(cache(lambda a, x, b: tree.is_between(x, a, b))),
        twin=statement(cache(lambda a, x, b: Or(tree.is_at_or_above(x, a), tree.is_at_or_above(x, b)))),
    )


@pytest.mark.parametrize("sizes", [(1, 0), (1, 1), (2, 1), (2, 2), (3, 1), (1, 3), *bound([], [(4, 2), (5, 2)])])
def test_the_comparison_of_sums(sizes):
    """For any sets of a few edges, and any weights. The twin allows negative ones."""
    left, right = (
        [SimpleNamespace(has=z3.BoolVector(f"{side}{i}", len(EDGES)).__getitem__) for i in range(size)]
        for side, size in zip(["left", "right"], sizes, strict=True)
    )

    def is_reason(some):
        return principles.comparison(lambda edges: total(edges.has), lambda e: SHARES[e] > 0, left, right, some)

    conclusion = Or(*map(is_reason, EDGES))
    prove(Statement(NOT_NEGATIVE, conclusion), twin=Statement([], conclusion if right else is_reason(0)))


KEYS = z3.IntVector("key", len(EDGES))


def part(key):
    return total(lambda e: KEYS[e] == key[0])


def test_the_grouping_of_a_sum():
    """For numbers of any sign, in any classes."""
    classes = [(z3.Int("c"),), (z3.Int("d"),)]

    def statement(whole):
        return Statement([], Or(*(principles.grouping(whole, part, classes, (some,)) for some in KEYS)))

    prove(statement(sum(SHARES)), twin=statement(sum(SHARES[1:])))


def test_disjoint_sums():
    conclusion = principles.disjoint_sums(sum(SHARES), part, [(key,) for key in z3.IntVector("chosen", 5)])
    prove(Statement(NOT_NEGATIVE, conclusion), twin=Statement(NOT_NEGATIVE[1:], conclusion))


@on_all(lambda: [holes for count in range(bound(4, 6)) for holes in product(range(count + 2), repeat=count + 1)])
def test_the_pigeonhole_principle(holes):
    """The twin has no pigeon to spare."""
    count, pairs = len(holes) - 1, list(product(range(1, len(holes) + 1), repeat=2))
    yield Claim(
        "a pigeon strays or shares",
        *(
            any(principles.pigeonhole(lambda i: holes[i - 1], room, *pair) for pair in pairs)
            for room in (count, count + 1)
        ),
    )


@on_all(lambda: [truths for size in range(1, 8) for truths in product([False, True], repeat=size)])
def test_induction(truths):
    """The twin forgets the base."""
    found = [principles.induction(truths.__getitem__, len(truths) - 1, some) for some in range(len(truths))]
    yield Claim("a first failure", any(found), any(found[1:]))


@sampled(st.tuples(st.lists(st.fractions(0, 2, max_denominator=9), min_size=1, max_size=6), st.integers(1, 4)))
def test_the_recurrences_describe_the_tuple_sum(case):
    """The twin lets an index repeat."""
    xs, c = case

    def satisfies(choose):
        def tuples(n, length):
            return sum(map(math.prod, choose(xs[:n], length)))

        return recurrences(lambda n: xs[n - 1], lambda n: sum(xs[:n]), tuples, pow, len(xs), c, xs[0] + 1)

    yield Claim("they hold", satisfies(permutations), satisfies(lambda items, length: product(items, repeat=length)))


@pytest.mark.parametrize("ell", ["1", "2", "3/2", "7/3", "17/2"])
def test_the_new_edges_of_an_extension(ell):
    """A join has one fresh and one old vertex, the others have no old one, and `fresh_loads` holds for all weights."""
    ell = Fraction(ell)
    old, extension = Hypergraph.of(named(["ab", "bc"])), Extension(ell)
    extended = extension.of(old)
    joins = [name for name, edge in extended.edges.items() if edge & {*old.vertices} and edge & {*extension.fresh}]
    ring = [name for name, edge in extended.edges.items() if edge <= {*extension.fresh}]
    assert {extended.edges[name] for name in joins} == set(map(frozenset, product(old.vertices, extension.fresh)))
    assert sorted([*old.edges, *joins, *ring]) == sorted(extended.edges)
    assert all(any({u, v} <= extended.edges[name] for name in ring) for u, v in permutations(extension.fresh, 2))
    assert extension.q >= 2 and ell * extension.q == extension.r == len(extension.fresh)
    weights = Weights(extended, 2 + ell)

    def statement(q):
        loads = principles.fresh_loads(extension.r, q, weights.total(ring), weights.total(joins))
        return Statement([*weights.premises, weights.covers(extension.fresh)], loads)

    prove(statement(extension.q), twin=statement(extension.q - 1))
