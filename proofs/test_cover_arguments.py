"""Every argument about covers in the "only if" direction of `thm:npcomp`, over all real weights.

With `singles`, any one vertex can also be bought for 1/2. docs/proofs.md shows why the same arguments then carry the
proof over to width 2 + ℓ.
"""

from fractions import Fraction
from itertools import pairwise, product

import pytest
import z3
from evidence import Statement, prove
from symbolic import SIZES, reduction_weights

from refimpl.paper.reduction import PRIMES, SLOTS, clique, name

every_size = pytest.mark.parametrize(("n", "m"), SIZES)
both_prices = pytest.mark.parametrize("singles", [False, True])


def prove_for_width_2(statements, n, m, singles, wrong=Fraction(3)):
    """The twin of each statement allows more weight."""
    right, twins = (list(statements(reduction_weights(n, m, width, singles))) for width in (2, wrong))
    assert right
    for statement, twin in zip(right, twins, strict=True):
        prove(statement, twin)


def none_of(weights, vertices):
    return z3.And([weights.on(vertex) < 1 for vertex in sorted(vertices)])


def only_its_own_edges(weights, p):
    sides = [[name(side, *p, k) for k in SLOTS] for side in ("e0", "e1")]
    idle = [share == 0 for edge, share in weights.gamma.items() if edge not in sides[0] + sides[1]]
    return z3.And(*(weights.total(side) == 1 for side in sides), *idle)


@every_size
@both_prices
def test_the_covering_lemma(n, m, singles):
    def statements(weights):
        layout = weights.layout
        for p in layout.positions[:-1]:
            yield Statement(weights.covering(layout.core | layout.path_edge(p)), only_its_own_edges(weights, p))

    prove_for_width_2(statements, n, m, singles, Fraction(201, 100))


@every_size
@both_prices
def test_a_bag_with_a_clique_of_a_gadget_holds_nothing_else_but_m(n, m, singles):
    def statements(weights):
        for prime, (x, y) in product(PRIMES, pairwise("abcd")):
            allowed = clique(x + y, prime) | weights.layout.core | weights.layout.y(prime)
            yield Statement(weights.covering(clique(x + y, prime)), none_of(weights, weights.vertices - allowed))

    prove_for_width_2(statements, n, m, singles)


@every_size
@both_prices
def test_the_sets_that_claims_d_to_h_cannot_cover(n, m, singles):
    def statements(weights):
        layout = weights.layout
        a, a_primed = layout.a_from(layout.positions[0]), layout.a_primed_to(layout.positions[-1])
        yield Statement(weights.covering(layout.core | {"a1"}), none_of(weights, a_primed | {"ap1"}))
        yield Statement(weights.covering(layout.core | {"ap1"}), none_of(weights, a | {"a1"}))
        for p in layout.positions[:-1]:
            others = [z3.Not(weights.covers(layout.path_edge(q))) for q in layout.positions[:-1] if q != p]
            yield Statement(weights.covering(layout.core | layout.path_edge(p)), z3.And(others))

    prove_for_width_2(statements, n, m, singles)


@every_size
@both_prices
def test_a_bag_on_the_long_path_satisfies_its_clause(n, m, singles):
    """Claim I, from the covering lemma. The bag holds y for a true variable, and y' for a false one."""
    true = {x: z3.Bool(f"x{x}") for x in range(1, n + 1)}
    weights = reduction_weights(n, m, 2, singles)
    layout = weights.layout
    held = [z3.If(true[x], weights.on(f"y{x}"), weights.on(f"yp{x}")) >= 1 for x in true]

    def satisfied(j, sign):
        return z3.Or([sign * weights.literal[j, k] == z3.If(true[x], x, -x) for k in SLOTS for x in true])

    for i, j in layout.positions[:-1]:
        premises = [
            *weights.covering(layout.core | layout.path_edge((i, j))),
            only_its_own_edges(weights, (i, j)),
            *held,
        ]
        prove(Statement(premises, satisfied(j, 1)), twin=Statement(premises, satisfied(j, -1)))
