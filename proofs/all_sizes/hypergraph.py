"""The hypergraph of the reduction. Vertices and edges are tuples of integers.

It runs on Z3's terms for the proofs, and on Python's integers for `test_ties.py`, which holds it against `reduction`.
A `prime` is 1 where the paper writes a prime, and otherwise 0. A `letter` is 0 to 3, for a to d.
"""

from typing import NamedTuple

from .kernel import Assumption, Int, Lemma, Step, symbol
from .logic import And, Implies, Not, Or, same, within

S, A, Y, Z, CORNER = range(5)
PATH, PAIR, LITERAL_0, LITERAL_1, START_0, START_1, END_0, END_1, WITH_M, CROSS, RUNG = range(11)
SLOTS = (1, 2, 3)


class Position(NamedTuple):
    """Round `i` through the clauses, at clause `j`."""

    i: int
    j: int


def up_to(p, q):
    """The order of the positions."""
    return Or(p.i < q.i, And(p.i == q.i, p.j <= q.j))


class Vertex(NamedTuple):
    kind: int
    i: int
    j: int
    k: int


def s(p, slot):
    return Vertex(S, *p, slot)


def a(prime, p):
    return Vertex(A, *p, prime)


def y(prime, variable):
    return Vertex(Y, variable, 0, prime)


def z(side):
    return Vertex(Z, 0, 0, side)


def corner(prime, letter, side):
    """One of a1, a2 to d1, d2 in a gadget."""
    return Vertex(CORNER, prime, letter, side)


def clique(prime, letter):
    """The four corners with this letter and the next."""
    return [corner(prime, letter + step, side) for step in (0, 1) for side in (1, 2)]


class Edge(NamedTuple):
    """
    | kind                 | i, j, k             | in the paper                             |
    | PATH                 | a position, 0       | e_p                                      |
    | PAIR                 | a variable, 0, 0    | {y, y'}                                  |
    | LITERAL_0, LITERAL_1 | a position, a slot  | e_p^(k,0) and e_p^(k,1)                  |
    | START_0 to END_1     | 0, 0, 0             | e^0_(0,0), e^1_(0,0), e^0_max, e^1_max   |
    | WITH_M               | prime, letter, side | {a1, b1} with M1, and the like           |
    | CROSS                | prime, letter, side | {a1, b2}, and the like                   |
    | RUNG                 | prime, letter, 0    | {a1, a2}, and the like                   |
    """

    kind: int
    i: int = 0
    j: int = 0
    k: int = 0


def position(item):
    """That of a vertex in S, A or A', or of an edge along the long path."""
    return Position(item.i, item.j)


def own_position(prime):
    """The position whose part of S a gadget has in M2."""
    return Position(prime, 1 - prime)


class Reduction:
    """For `n` variables and `m` clauses. `literal(j, slot)` is a variable, or its negative for its negation."""

    def __init__(self, n, m, literal):
        self.n, self.m, self.literal = n, m, literal
        self.last = Position(2 * n + 3, m)

    def is_position(self, p):
        return And(within(p.i, 1, self.last.i), within(p.j, 1, self.m))

    def is_inner(self, p):
        """Whether it is a position, but not the last."""
        return And(self.is_position(p), Not(same(p, self.last)))

    def in_s(self, v):
        p = position(v)
        is_extra = Or(same(p, (0, 0)), same(p, (0, 1)), same(p, (1, 0)))
        return And(v.kind == S, Or(self.is_position(p), is_extra), within(v.k, 1, 3))

    def in_a(self, prime, v):
        return And(v.kind == A, self.is_position(position(v)), v.k == prime)

    def in_y(self, prime, v):
        return And(same(v, y(prime, v.i)), within(v.i, 1, self.n))

    def in_core(self, v):
        """The core is S with z1 and z2."""
        return Or(self.in_s(v), same(v, z(1)), same(v, z(2)))

    def in_m(self, prime, side, v):
        is_own = same(position(v), own_position(prime))
        in_m1 = And(self.in_s(v), Not(is_own))
        in_m2 = Or(And(self.in_s(v), is_own), self.in_y(prime, v))
        return Or(same(v, z(side)), And(side == 1, in_m1), And(side == 2, in_m2))

    def is_vertex(self, v):
        is_corner = And(v.kind == CORNER, within(v.i, 0, 1), within(v.j, 0, 3), within(v.k, 1, 2))
        return Or(self.in_core(v), is_corner, *(Or(self.in_a(prime, v), self.in_y(prime, v)) for prime in (0, 1)))

    def is_edge(self, e):
        in_gadget = within(e.i, 0, 1)
        return Or(
            And(e.kind == PATH, self.is_inner(position(e)), e.k == 0),
            And(same(e, Edge(PAIR, e.i)), within(e.i, 1, self.n)),
            And(within(e.kind, LITERAL_0, LITERAL_1), self.is_inner(position(e)), within(e.k, 1, 3)),
            And(same(e, Edge(e.kind)), within(e.kind, START_0, END_1)),
            And(within(e.kind, WITH_M, CROSS), in_gadget, within(e.j, 0, 2), within(e.k, 1, 2)),
            And(e.kind == RUNG, in_gadget, within(e.j, 0, 3), e.k == 0),
        )

    def is_in(self, v, e):
        """Whether the edge `e` holds `v`."""
        in_s, z1, z2 = self.in_s(v), same(v, z(1)), same(v, z(2))
        in_a, in_a_primed = self.in_a(0, v), self.in_a(1, v)
        in_y, in_y_primed = self.in_y(0, v), self.in_y(1, v)
        a_from_here = And(in_a, up_to(position(e), position(v)))
        a_primed_to_here = And(in_a_primed, up_to(position(v), position(e)))
        is_slot, literal = same(v, s(position(e), e.k)), self.literal(e.j, e.k)
        at_start, at_end = same(position(v), (0, 0)), same(position(v), self.last)

        def is_corner(step, side):
            return same(v, corner(e.i, e.j + step, side))

        members = {
            PATH: [a_from_here, a_primed_to_here],
            PAIR: [same(v, y(0, e.i)), same(v, y(1, e.i))],
            LITERAL_0: [a_from_here, And(in_s, Not(is_slot)), And(in_y, literal != -v.i), z1],
            LITERAL_1: [a_primed_to_here, is_slot, And(in_y_primed, literal != v.i), z2],
            START_0: [same(v, corner(0, 0, 1)), in_a, And(in_s, Not(at_start)), in_y, z1],
            START_1: [And(in_s, at_start), in_y_primed, z2],
            END_0: [And(in_s, Not(at_end)), in_y, z1],
            END_1: [same(v, corner(1, 0, 1)), in_a_primed, And(in_s, at_end), in_y_primed, z2],
            WITH_M: [is_corner(0, e.k), is_corner(1, e.k), self.in_m(e.i, e.k, v)],
            CROSS: [is_corner(0, e.k), is_corner(1, 3 - e.k)],
            RUNG: [is_corner(0, 1), is_corner(0, 2)],
        }
        return Or(*(And(e.kind == kind, Or(*parts)) for kind, parts in members.items()))


def is_true(literal, value):
    """Under the assignment that gives each variable its `value`."""
    return Or(And(literal > 0, value(literal)), And(literal < 0, Not(value(-literal))))


H = Reduction(symbol("n", result=Int)(), symbol("m", result=Int)(), symbol("literal", Int, Int, result=Int))


@Assumption
def sizes():
    """Hypothesis: the formula has a variable and a clause."""
    return And(H.n >= 1, H.m >= 1)


@Assumption
def literals(j: Int, slot: Int):
    """Hypothesis: each slot of a clause has a variable of the formula, or its negation."""
    is_literal = And(within(H.literal(j, slot), -H.n, H.n), H.literal(j, slot) != 0)
    return Implies(And(within(j, 1, H.m), within(slot, 1, 3)), is_literal)


@Lemma
def edges_hold_only_vertices(e: Edge, v: Vertex):
    """So `test_ties.py` need look at no other tuple."""
    return Step(given=[H.is_edge(e), H.is_in(v, e)], then=H.is_vertex(v), wrong=H.in_core(v))
