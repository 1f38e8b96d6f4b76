"""`lem:gadgetH0`, for the two gadgets of the reduction."""

from .decomposition import (
    Node,
    bag_cover,
    between,
    connectedness,
    gamma,
    holds,
    home,
    homes,
    median,
    paths_among,
    tree_median,
    width,
)
from .hypergraph import CROSS, RUNG, WITH_M, Edge, H, Vertex, clique, corner
from .kernel import Int, Lemma, Step
from .logic import And, If, Implies, Not, Or, count, same, within
from .sums import Comparison, Weights, all_edges, holding, load, weight

AB, BC, CD = range(3)  # the cliques, by their first letters


def is_clique(prime, letter):
    return And(within(prime, 0, 1), within(letter, AB, CD))


def holds_clique(u, prime, letter):
    return And(*(holds(u, v) for v in clique(prime, letter)))


def in_m(prime, v):
    return Or(H.in_m(prime, 1, v), H.in_m(prime, 2, v))


def in_clique_or_m(prime, letter, v):
    return Or(in_m(prime, v), *(same(v, w) for w in clique(prime, letter)))


@Lemma
def five_loads(g: Weights, prime: Int, letter: Int, v: Vertex):
    """No edge holds more than two of a clique and a vertex outside M."""
    five = [*clique(prime, letter), v]
    return Step(
        given=[is_clique(prime, letter), Not(in_clique_or_m(prime, letter, v))],
        then=sum(load(g, w) for w in five) <= 2 * weight(g),
        by=[Comparison(g, [holding(w) for w in five], [all_edges(), all_edges()]).fact],
        wrong=sum(load(g, w) for w in five) <= weight(g),
    )


@Lemma
def bag_of_a_clique(u: Node, prime: Int, letter: Int, v: Vertex):
    return Step(
        given=[is_clique(prime, letter), holds_clique(u, prime, letter), holds(u, v)],
        then=in_clique_or_m(prime, letter, v),
        by=[width(u), five_loads(gamma(u), prime, letter, v), *(bag_cover(u, w) for w in [*clique(prime, letter), v])],
        wrong=in_m(prime, v),
    )


@Lemma
def majority(a: Node, b: Node, c: Node, v: Vertex):
    """The median of three nodes holds what two of them hold."""
    return Step(
        given=[count(holds(u, v) for u in (a, b, c)) >= 2],
        then=holds(median(a, b, c), v),
        by=[tree_median(a, b, c), *(connectedness(v, x, median(a, b, c), y) for x, y in [(a, b), (b, c), (a, c)])],
        wrong=holds(a, v),
    )


@Lemma
def slide(a: Node, x: Node, b: Node, other: Node, v: Vertex):
    """One end of a path through `x` can move among the nodes that hold a vertex, if `x` lacks it."""
    return Step(
        given=[between(a, x, b), holds(a, v), holds(other, v), Not(holds(x, v))],
        then=And(between(other, x, b), between(b, x, other)),
        by=[*paths_among(a, x, b, other), connectedness(v, a, x, other)],
        wrong=between(a, other, b),
    )


def _triangle(prime, letter, side):
    """The edges among the two corners with this letter, and one with the next."""
    return [Edge(RUNG, prime, letter), Edge(WITH_M, prime, letter, side), Edge(CROSS, prime, letter, 3 - side)]


def _around_clique(prime, letter):
    triangles = [median(*map(home, _triangle(prime, letter, side))) for side in (1, 2)]
    return [*triangles, home(Edge(RUNG, prime, letter + 1))]


def clique_node(prime, letter):
    return median(*_around_clique(prime, letter))


@Lemma
def cliques_lie_in_bags(prime: Int, letter: Int):
    """`lem:clique` for four vertices."""
    triangles, corners = [_triangle(prime, letter, side) for side in (1, 2)], clique(prime, letter)
    edges = [*triangles[0], *triangles[1], Edge(RUNG, prime, letter + 1)]
    return Step(
        given=[is_clique(prime, letter)],
        then=holds_clique(clique_node(prime, letter), prime, letter),
        by=[
            *(homes(e, v) for e in edges for v in corners),
            *(majority(*map(home, triangle), v) for triangle in triangles for v in corners),
            *(majority(*_around_clique(prime, letter), v) for v in corners),
        ],
        wrong=holds(clique_node(prime, letter), corner(prime, letter + 2, 1)),
    )


def u_a(prime):
    return clique_node(prime, AB)


def u_c(prime):
    return clique_node(prime, CD)


def u_b(prime):
    return median(u_a(prime), clique_node(prime, BC), u_c(prime))


def gadget_node(prime, letter):
    """u_A, u_B or u_C."""
    return If(letter == BC, u_b(prime), clique_node(prime, letter))


@Lemma
def gadget_nodes_hold_their_cliques(prime: Int):
    three = u_a(prime), clique_node(prime, BC), u_c(prime)
    return Step(
        given=[within(prime, 0, 1)],
        then=And(
            holds_clique(u_a(prime), prime, AB),
            holds_clique(u_b(prime), prime, BC),
            holds_clique(u_c(prime), prime, CD),
            between(u_a(prime), u_b(prime), u_c(prime)),
        ),
        by=[
            tree_median(*three),
            *(cliques_lie_in_bags(prime, letter) for letter in (AB, BC, CD)),
            *(majority(*three, v) for v in clique(prime, BC)),
        ],
        wrong=u_b(prime) == clique_node(prime, BC),
    )


@Lemma
def u_b_holds_m(prime: Int, side: Int, v: Vertex):
    """It lacks a and d, so it lies between the homes of two edges that hold `v`."""
    first, last = Edge(WITH_M, prime, AB, side), Edge(WITH_M, prime, CD, side)
    a, d = corner(prime, 0, side), corner(prime, 3, side)
    return Step(
        given=[within(prime, 0, 1), within(side, 1, 2), H.in_m(prime, side, v)],
        then=holds(u_b(prime), v),
        by=[
            gadget_nodes_hold_their_cliques(prime),
            *(bag_of_a_clique(u_b(prime), prime, BC, w) for w in (a, d)),
            *(homes(e, w) for e in (first, last) for w in (a, d, v)),
            slide(u_a(prime), u_b(prime), u_c(prime), home(first), a),
            slide(u_c(prime), u_b(prime), home(first), home(last), d),
            connectedness(v, home(first), u_b(prime), home(last)),
        ],
        wrong=holds(u_a(prime), v),  # which the paper's proof of Claim E takes for granted
    )


@Lemma
def gadget_lemma(prime: Int, v: Vertex):
    first, middle, last = u_a(prime), u_b(prime), u_c(prime)
    return Step(
        given=[within(prime, 0, 1)],
        then=And(
            holds_clique(first, prime, AB),
            Implies(holds(first, v), in_clique_or_m(prime, AB, v)),
            holds(middle, v) == in_clique_or_m(prime, BC, v),
            holds_clique(last, prime, CD),
            Implies(holds(last, v), in_clique_or_m(prime, CD, v)),
            between(first, middle, last),
        ),
        by=[
            gadget_nodes_hold_their_cliques(prime),
            bag_of_a_clique(first, prime, AB, v),
            bag_of_a_clique(middle, prime, BC, v),
            bag_of_a_clique(last, prime, CD, v),
            u_b_holds_m(prime, 1, v),
            u_b_holds_m(prime, 2, v),
        ],
        wrong=holds(first, v) == in_clique_or_m(prime, AB, v),
    )
