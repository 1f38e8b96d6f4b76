"""Claim I, which is the direction "only if" of `thm:npcomp`: the decomposition holds a model of the formula."""

from . import principles
from .complementary_edges import partner, partners
from .covering import an_edge_is_used, exchange, is_path_cover, only_literal_edges, substitute, used_edge
from .decomposition import (
    Node,
    bag_cover,
    connectedness,
    core_is_covered,
    gamma,
    holds,
    holds_core,
    home,
    homes,
    tree_paths,
)
from .gadget import gadget_lemma, u_b
from .hypergraph import PAIR, SLOTS, Edge, H, Position, Vertex, a, is_true, literals, sizes, up_to, y
from .kernel import Assumption, Every, Int, Lemma, Step, symbol
from .logic import And, If, Implies, Not, Or, within
from .spine import about_u_p, order_on_the_spine, u_at
from .sums import Weights, covers


def negation(literal):
    """The vertex that stands for the negation of a literal."""
    return If(literal > 0, y(1, literal), y(0, -literal))


@Lemma
def used_literal(g: Weights, p: Position):
    """One of the two edges of a used literal lacks the negation, and no edge of the other side can make up for it."""
    e = used_edge(g)
    v, both = negation(H.literal(p.j, e.k)), [e, partner(g, e)]
    return Step(
        given=[is_path_cover(g, p)],
        then=And(within(e.k, 1, 3), Not(covers(g, v))),
        by=[
            an_edge_is_used(g),
            partners(g, e),
            *(exchange(g, f, v) for f in both),
            *(only_literal_edges(g, p, f) for f in both),
            *(only_literal_edges(g, p, substitute(g, f, v)) for f in both),
        ],
        wrong=Not(covers(g, negation(H.literal(p.j, 1)))),
    )


@Lemma
def bag_lacks_a_negation(u: Node, p: Position):
    negations = [negation(H.literal(p.j, slot)) for slot in SLOTS]
    return Step(
        given=[holds_core(u), H.is_inner(p), holds(u, a(0, p)), holds(u, a(1, p))],
        then=Or(*(Not(holds(u, v)) for v in negations)),
        by=[core_is_covered(u), used_literal(gamma(u), p), *(bag_cover(u, v) for v in [a(0, p), a(1, p), *negations])],
        wrong=Not(holds(u, negations[0])),
    )


@Lemma
def y_or_y_primed(p: Position, variable: Int):
    """One leads from u_B to the home of their edge, and the other from there to u'_B."""
    pair, both = Edge(PAIR, variable), [y(0, variable), y(1, variable)]
    return Step(
        given=[H.is_inner(p), within(variable, 1, H.n)],
        then=Or(*(holds(u_at(p), v) for v in both)),
        by=[
            about_u_p(p),
            *(gadget_lemma(prime, both[prime]) for prime in (0, 1)),
            *(homes(pair, v) for v in both),
            tree_paths(u_b(0), u_b(1), u_at(p), home(pair)),
            connectedness(both[0], u_b(0), u_at(p), home(pair)),
            connectedness(both[1], home(pair), u_at(p), u_b(1)),
        ],
        wrong=holds(u_at(p), both[0]),
    )


@Lemma
def y_shrinks_and_y_primed_grows(p: Position, q: Position, v: Vertex):
    early, late = holds(u_at(p), v), holds(u_at(q), v)
    return Step(
        given=[H.is_inner(p), H.is_inner(q), up_to(p, q)],
        then=And(Implies(And(H.in_y(0, v), late), early), Implies(And(H.in_y(1, v), early), late)),
        by=[
            order_on_the_spine(p, q),
            *(gadget_lemma(prime, v) for prime in (0, 1)),
            connectedness(v, u_b(0), u_at(p), u_at(q)),
            connectedness(v, u_b(1), u_at(q), u_at(p)),
        ],
        wrong=Implies(H.in_y(0, v), early == late),
    )


def start(i):
    return Position(i, 1)


@Every
def is_steady(i: Int, v: Vertex):
    """The paper's X_i is X_(i+1)."""
    return Implies(Or(H.in_y(0, v), H.in_y(1, v)), holds(u_at(start(i)), v) == holds(u_at(start(i + 1)), v))


def change_in(i):
    """The number, from 1 to 2n, of a vertex that comes or goes in a round. It is 0 if none does."""
    v = is_steady.critic(i)
    return If(is_steady(i), 0, If(H.in_y(0, v), v.i, H.n + v.i))


STEADY, LATER = symbol("steady round", result=Int)(), symbol("later round", result=Int)()


@Assumption
def pigeonhole():
    return principles.pigeonhole(change_in, 2 * H.n, STEADY, LATER)


@Lemma
def a_round_is_steady():
    """No vertex comes or goes twice."""
    starts, v = [start(STEADY), start(STEADY + 1), start(LATER), start(LATER + 1)], is_steady.critic(STEADY)
    return Step(
        then=And(within(STEADY, 1, 2 * H.n + 1), is_steady(STEADY)),
        by=[sizes(), pigeonhole(), *(y_shrinks_and_y_primed_grows(*starts[i : i + 2], v) for i in range(3))],
        wrong=is_steady(1),
    )


def sigma(variable):
    return holds(u_at(start(STEADY)), y(0, variable))


@Lemma
def steady_round_holds_the_truth(j: Int, literal: Int):
    """If a literal is false, then the node for any clause of that round holds its negation."""
    first, p, after, v = start(STEADY), Position(STEADY, j), start(STEADY + 1), negation(literal)
    return Step(
        given=[within(j, 1, H.m), within(literal, -H.n, H.n), literal != 0, Not(is_true(literal, sigma))],
        then=holds(u_at(p), v),
        by=[
            a_round_is_steady(),
            is_steady.at(STEADY, v),
            y_or_y_primed(first, literal),
            y_shrinks_and_y_primed_grows(first, p, v),
            y_shrinks_and_y_primed_grows(p, after, v),
        ],
        wrong=holds(u_at(Position(1, j)), v),
    )


@Lemma
def claim_i(j: Int):
    """`sigma` makes a literal of every clause true."""
    p, clause = Position(STEADY, j), [H.literal(j, slot) for slot in SLOTS]
    return Step(
        given=[within(j, 1, H.m)],
        then=Or(*(is_true(literal, sigma) for literal in clause)),
        by=[
            a_round_is_steady(),
            about_u_p(p),
            bag_lacks_a_negation(u_at(p), p),
            *(literals(j, slot) for slot in SLOTS),
            *(steady_round_holds_the_truth(j, literal) for literal in clause),
        ],
        wrong=is_true(clause[0], sigma),
    )
