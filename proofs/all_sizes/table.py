"""The direction "if" of `thm:npcomp`: for a satisfiable formula, the paper's table is a GHD of width 2.

Its tree is a path. The nodes are pairs in the order of the positions: (0, 0) to (0, 2) are u_C, u_B and u_A, then comes
(0, 3), then the positions, and (2n+4, 0) to (2n+4, 2) are u'_A, u'_B and u'_C.
"""

from .hypergraph import (
    END_0,
    LITERAL_0,
    PAIR,
    PATH,
    SLOTS,
    START_0,
    WITH_M,
    Edge,
    H,
    Position,
    Vertex,
    clique,
    corner,
    is_true,
    position,
    sizes,
    up_to,
)
from .kernel import Assumption, Bool, Int, Lemma, Step, symbol
from .logic import And, If, Implies, Not, Or, first_of, same, within

START = Position(0, 3)


class Table:
    """For the hypergraph `h`, and the assignment that gives each variable its `value`."""

    def __init__(self, h, value):
        self.h, self.value = h, value
        self.beyond = h.last.i + 1

    def gadget_node(self, prime, letter):
        return If(prime == 0, Position(0, 2 - letter), Position(self.beyond, letter))

    def is_node(self, u):
        in_gadget = And(Or(u.i == 0, u.i == self.beyond), within(u.j, 0, 2))
        return Or(in_gadget, same(u, START), self.h.is_position(u))

    def holds(self, u, v):
        h = self.h
        in_z = Or(And(h.in_y(0, v), self.value(v.i)), And(h.in_y(1, v), Not(self.value(v.i))))

        def in_gadget_row(prime, letter):
            return Or(h.in_y(prime, v), *(same(v, w) for w in clique(prime, letter)))

        def in_end_row(prime):
            return Or(same(v, corner(prime, 0, 1)), h.in_a(prime, v), h.in_y(prime, v), in_z)

        rest = first_of(
            (same(u, START), in_end_row(0)),
            (same(u, h.last), in_end_row(1)),
            (u.i == 0, in_gadget_row(0, 2 - u.j)),
            (u.i == self.beyond, in_gadget_row(1, u.j)),
            otherwise=Or(h.is_in(v, Edge(PATH, *u)), in_z),
        )
        return Or(h.in_core(v), rest)

    def cover(self, u, side):
        """One of the two edges that have weight 1 at the node."""
        slots = [(is_true(self.h.literal(u.j, slot), self.value), slot) for slot in SLOTS]
        return first_of(
            (same(u, START), Edge(START_0 + side - 1)),
            (same(u, self.h.last), Edge(END_0 + side - 1)),
            (u.i == 0, Edge(WITH_M, 0, 2 - u.j, side)),
            (u.i == self.beyond, Edge(WITH_M, 1, u.j, side)),
            otherwise=Edge(LITERAL_0 + side - 1, *u, first_of(*slots, otherwise=0)),
        )

    def home(self, e):
        has_y = Or(e.kind == LITERAL_0, e.kind == START_0, e.kind == END_0, And(e.kind == PAIR, Not(self.value(e.i))))
        return first_of(
            (e.kind >= WITH_M, self.gadget_node(e.i, If(e.j == 3, 2, e.j))),
            (e.kind == PATH, position(e)),
            (has_y, START),
            otherwise=self.h.last,
        )


TABLE = Table(H, symbol("value", Int, result=Bool))


@Assumption
def model(j: Int):
    """Hypothesis: the assignment makes a literal of every clause true."""
    return Implies(within(j, 1, H.m), Or(*(is_true(H.literal(j, slot), TABLE.value) for slot in SLOTS)))


@Lemma
def every_edge_lies_in_a_bag(e: Edge, v: Vertex):
    home = TABLE.home(e)
    return Step(
        given=[H.is_edge(e)],
        then=And(TABLE.is_node(home), Implies(H.is_in(v, e), TABLE.holds(home, v))),
        by=[sizes()],
        wrong=Implies(H.is_in(v, e), TABLE.holds(START, v)),
    )


@Lemma
def the_bags_of_a_vertex_are_in_a_row(v: Vertex, first: Position, u: Position, last: Position):
    return Step(
        given=[*map(TABLE.is_node, (first, u, last)), TABLE.holds(first, v), TABLE.holds(last, v)],
        then=Implies(And(up_to(first, u), up_to(u, last)), TABLE.holds(u, v)),
        by=[sizes()],
        wrong=Implies(up_to(first, u), TABLE.holds(u, v)),
    )


@Lemma
def two_edges_cover_each_bag(u: Position, v: Vertex):
    edges = [TABLE.cover(u, side) for side in (1, 2)]
    return Step(
        given=[TABLE.is_node(u)],
        then=And(*map(H.is_edge, edges), Implies(TABLE.holds(u, v), Or(*(H.is_in(v, e) for e in edges)))),
        by=[sizes(), model(u.j)],
        wrong=Implies(TABLE.holds(u, v), H.is_in(v, edges[0])),
    )
