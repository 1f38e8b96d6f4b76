"""`lem:covering`, and what else a cover of the core can and cannot hold."""

from .complementary_edges import both_sides_weigh_1, mark, other_edges_weigh_nothing, partner, partners, side
from .decomposition import Node, bag_cover, core_is_covered, gamma, holds, holds_core, is_core_cover
from .hypergraph import LITERAL_0, LITERAL_1, SLOTS, Edge, H, Position, Vertex, a, corner, position, sizes, up_to, z
from .kernel import Int, Lemma, Step
from .logic import And, Implies, Not, Or, same, within
from .sums import Comparison, Weights, covers, holding, is_positive, only, share, sum_of_one


def _making_up(g, e, v):
    return Comparison(g, [holding(v), only(e)], [holding(z(side(e)))])


def substitute(g, e, v):
    return _making_up(g, e, v).edge


@Lemma
def exchange(g: Weights, e: Edge, v: Vertex):
    """If an edge of positive weight lacks a covered vertex, then one of the other side makes up for it."""
    f = substitute(g, e, v)
    return Step(
        given=[is_core_cover(g), is_positive(g, e), covers(g, v), Not(H.is_in(v, e))],
        then=And(is_positive(g, f), H.is_in(v, f), side(e) + side(f) == 3),
        by=[
            both_sides_weigh_1(g),
            sum_of_one(g, e),
            _making_up(g, e, v).fact,
            other_edges_weigh_nothing(g, e),
            other_edges_weigh_nothing(g, f),
        ],
        wrong=same(mark(e), mark(f)),
    )


def _side_1(g):
    return Comparison(g, [holding(z(1))], [])


def used_edge(g):
    return _side_1(g).edge


@Lemma
def an_edge_is_used(g: Weights):
    return Step(
        given=[is_core_cover(g)],
        then=And(is_positive(g, used_edge(g)), side(used_edge(g)) == 1),
        by=[_side_1(g).fact],
        wrong=share(g, used_edge(g)) == 1,
    )


def leads_to(prime, v):
    """Whether `v` is b1, a1 or in A; or with a prime b'1, a'1 or in A'. These tie the long path to a gadget."""
    return Or(same(v, corner(prime, 1, 1)), same(v, corner(prime, 0, 1)), H.in_a(prime, v))


def can_meet(v, w):
    """Whether they are a_p and a'_q, with q no later than p."""
    return And(H.in_a(0, v), H.in_a(1, w), up_to(position(w), position(v)))


@Lemma
def each_side_holds_its_vertex(g: Weights, v: Vertex, w: Vertex, e: Edge):
    """No edge of side 2 holds `v`, so all used edges of side 1 do. None of those holds `w`, so all of side 2 do."""
    return Step(
        given=[is_core_cover(g), leads_to(0, v), leads_to(1, w), covers(g, v), covers(g, w), is_positive(g, e)],
        then=Or(And(side(e) == 1, H.is_in(v, e)), And(side(e) == 2, H.is_in(w, e))),
        by=[
            other_edges_weigh_nothing(g, e),
            exchange(g, e, v),
            exchange(g, e, w),
            exchange(g, substitute(g, e, w), v),
        ],
        wrong=H.is_in(v, e),
    )


@Lemma
def exclusion(g: Weights, v: Vertex, w: Vertex):
    """This is each contradiction that Claims D to H draw from `lem:compl_edge`."""
    e = used_edge(g)
    return Step(
        given=[is_core_cover(g), leads_to(0, v), leads_to(1, w), covers(g, v), covers(g, w)],
        then=can_meet(v, w),
        by=[
            sizes(),
            an_edge_is_used(g),
            partners(g, e),
            each_side_holds_its_vertex(g, v, w, e),
            each_side_holds_its_vertex(g, v, w, partner(g, e)),
        ],
        wrong=same(position(v), position(w)),
    )


def is_path_cover(g, p):
    """Whether a cover of the core also covers a_p and a'_p. The paper asks for all of e_p, which is more."""
    return And(is_core_cover(g), H.is_inner(p), covers(g, a(0, p)), covers(g, a(1, p)))


def is_literal_edge(e, p):
    return And(within(e.kind, LITERAL_0, LITERAL_1), same(position(e), p))


@Lemma
def only_literal_edges(g: Weights, p: Position, e: Edge):
    return Step(
        given=[is_path_cover(g, p), is_positive(g, e)],
        then=is_literal_edge(e, p),
        by=[
            sizes(),
            partners(g, e),
            each_side_holds_its_vertex(g, a(0, p), a(1, p), e),
            each_side_holds_its_vertex(g, a(0, p), a(1, p), partner(g, e)),
        ],
        wrong=e.k == 1,
    )


def literal_edges(wanted_side, p):
    return [Edge(LITERAL_0 + wanted_side - 1, *p, slot) for slot in SLOTS]


@Lemma
def literal_edges_weigh_1(g: Weights, p: Position, wanted_side: Int):
    edges = literal_edges(wanted_side, p)
    whole, three = [holding(z(wanted_side))], [only(e) for e in edges]
    more, less = Comparison(g, whole, three), Comparison(g, three, whole)
    return Step(
        given=[is_path_cover(g, p), within(wanted_side, 1, 2)],
        then=sum(share(g, e) for e in edges) == 1,
        by=[
            both_sides_weigh_1(g),
            more.fact,
            less.fact,
            only_literal_edges(g, p, more.edge),
            *(sum_of_one(g, e) for e in edges),
        ],
        wrong=share(g, edges[0]) == 1,
    )


@Lemma
def covering_lemma(u: Node, p: Position, e: Edge):
    g = gamma(u)
    return Step(
        given=[holds_core(u), H.is_inner(p), holds(u, a(0, p)), holds(u, a(1, p))],
        then=And(
            Implies(is_positive(g, e), is_literal_edge(e, p)),
            sum(share(g, f) for f in literal_edges(1, p)) == 1,
            sum(share(g, f) for f in literal_edges(2, p)) == 1,
        ),
        by=[
            core_is_covered(u),
            bag_cover(u, a(0, p)),
            bag_cover(u, a(1, p)),
            only_literal_edges(g, p, e),
            literal_edges_weigh_1(g, p, 1),
            literal_edges_weigh_1(g, p, 2),
        ],
        wrong=Implies(is_positive(g, e), share(g, e) == 1),
    )
