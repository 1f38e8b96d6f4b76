"""Claims A to H, as the paper words them. Its path π runs through one node û for each *station*.

The stations are the positions, and one before the first.
"""

from .decomposition import (
    Node,
    between,
    connectedness,
    holds,
    home,
    homes,
    median,
    paths_among,
    tree_median,
    tree_paths,
)
from .gadget import gadget_lemma, gadget_node, is_clique, majority, slide, u_a, u_b, u_c
from .hypergraph import H, Position, Vertex, a, corner, sizes, up_to
from .kernel import Every, Int, Lemma, Step
from .logic import And, If, Implies, Not, Or, first_of, same, within
from .spine import a1, about_u_p, b1, end_edge, meeting, order_on_the_spine, path_edge, u_at, u_p_holds_e_p

BEFORE, FIRST = Position(1, 0), Position(1, 1)


def is_station(p):
    return Or(same(p, BEFORE), H.is_position(p))


def edge_at(p):
    return first_of((same(p, BEFORE), end_edge(0)), (same(p, H.last), end_edge(1)), otherwise=path_edge(p))


def end_of_pi(prime):
    """û_1, or with a prime û_N."""
    return home(end_edge(prime))


def u_hat(p):
    return If(H.is_inner(p), u_at(p), home(edge_at(p)))


def on_pi(x):
    return between(end_of_pi(0), x, end_of_pi(1))


def entry(prime):
    """û, or with a prime û'."""
    return median(end_of_pi(prime), u_a(prime), end_of_pi(1 - prime))


@Every
def holds_edge_at(u: Node, p: Position, v: Vertex):
    return Implies(H.is_in(v, edge_at(p)), holds(u, v))


@Lemma
def claim_a(prime: Int, letter: Int):
    """No node of one gadget is on the path from u_A to u_C of the other, where every node holds b1 or c1."""
    node, other = gadget_node(prime, letter), 1 - prime
    corners = [corner(other, 1, 1), corner(other, 2, 1)]
    return Step(
        given=[is_clique(prime, letter)],
        then=Not(between(u_a(other), node, u_c(other))),
        by=[
            *(gadget_lemma(gadget, v) for gadget in (prime, other) for v in corners),
            tree_paths(u_a(other), u_c(other), node, u_b(other)),
            connectedness(corners[0], u_a(other), node, u_b(other)),
            connectedness(corners[1], u_b(other), node, u_c(other)),
        ],
        wrong=Not(between(u_a(prime), node, u_c(prime))),
    )


@Lemma
def claim_b(prime: Int, letter: Int, v: Vertex):
    """None of the six nodes holds a vertex of A or A'."""
    return Step(
        given=[is_clique(prime, letter), holds(gadget_node(prime, letter), v)],
        then=Not(Or(H.in_a(0, v), H.in_a(1, v))),
        by=[gadget_lemma(prime, v)],
        wrong=Not(H.in_s(v)),
    )


@Lemma
def beyond_the_gadget(prime: Int, x: Node, far: Node):
    """A node without a1 and b1 that parts another from u_B parts it from u_A, and from the end of π."""
    return Step(
        given=[within(prime, 0, 1), between(u_b(prime), x, far), Not(holds(x, a1(prime))), Not(holds(x, b1(prime)))],
        then=And(between(far, x, u_a(prime)), between(far, x, end_of_pi(prime)), between(end_of_pi(prime), x, far)),
        by=[
            gadget_lemma(prime, b1(prime)),
            homes(end_edge(prime), a1(prime)),
            slide(u_b(prime), x, far, u_a(prime), b1(prime)),
            slide(u_a(prime), x, far, end_of_pi(prime), a1(prime)),
        ],
        wrong=between(u_b(prime), end_of_pi(prime), far),
    )


@Lemma
def u_p_is_on_both_paths(p: Position):
    u = u_at(p)
    return Step(
        given=[H.is_inner(p)],
        then=And(on_pi(u), between(u_a(0), u, u_a(1))),
        by=[
            about_u_p(p),
            beyond_the_gadget(0, u, u_b(1)),
            beyond_the_gadget(1, u, u_a(0)),
            beyond_the_gadget(1, u, end_of_pi(0)),
        ],
        wrong=between(u_a(0), end_of_pi(0), u),
    )


@Lemma
def claim_c(p: Position, q: Position):
    """The node of each station holds its edge, and these nodes lie on π in order."""
    v = holds_edge_at.critic(u_hat(p), p)
    return Step(
        given=[is_station(p), is_station(q), up_to(p, q)],
        then=And(holds_edge_at(u_hat(p), p), on_pi(u_hat(p)), between(end_of_pi(0), u_hat(p), u_hat(q))),
        by=[
            sizes(),
            homes(edge_at(p), v),
            u_p_holds_e_p(p, v),
            u_p_is_on_both_paths(p),
            about_u_p(p),
            order_on_the_spine(p, q),
            beyond_the_gadget(0, u_at(p), u_at(q)),
            *paths_among(end_of_pi(0), end_of_pi(1), u_hat(p), u_hat(q)),
        ],
        wrong=between(end_of_pi(0), u_hat(q), u_hat(p)),
    )


@Lemma
def claim_d():
    """The path from u_A to u'_A meets π."""
    return Step(
        then=And(between(u_a(0), u_hat(FIRST), u_a(1)), on_pi(u_hat(FIRST))),
        by=[sizes(), u_p_is_on_both_paths(FIRST)],
        wrong=between(u_a(0), u_hat(BEFORE), u_a(1)),
    )


@Lemma
def about_the_entry(prime: Int):
    """It holds a1, so it lacks a'1."""
    three, other = (end_of_pi(prime), u_a(prime), end_of_pi(1 - prime)), 1 - prime
    return Step(
        given=[within(prime, 0, 1)],
        then=And(
            holds(entry(prime), a1(prime)),
            Not(holds(entry(prime), a1(other))),
            on_pi(entry(prime)),
            between(u_a(0), entry(prime), u_a(1)),
        ),
        by=[
            *(gadget_lemma(gadget, a1(gadget)) for gadget in (0, 1)),
            *(homes(end_edge(gadget), a1(gadget)) for gadget in (0, 1)),
            tree_median(*three),
            majority(*three, a1(prime)),
            meeting(entry(prime), a1(0), a1(1)),
            slide(end_of_pi(other), entry(prime), u_a(prime), u_a(other), a1(other)),
            *paths_among(end_of_pi(prime), end_of_pi(other), u_a(prime), entry(prime)),
        ],
        wrong=entry(prime) == end_of_pi(prime),
    )


@Lemma
def median_is_closest(start: Node, outside: Node, end: Node, x: Node):
    """Every way from a node to a path leads through their median."""
    middle = median(start, outside, end)
    return Step(
        given=[Or(between(start, x, end), between(end, x, start))],
        then=between(outside, middle, x),
        by=[tree_median(start, outside, end), *paths_among(start, outside, end, x, middle)],
        wrong=between(outside, start, x),
    )


@Lemma
def entry_comes_first(prime: Int, x: Node):
    """On π, it comes before every node that lacks a1."""
    return Step(
        given=[within(prime, 0, 1), on_pi(x), Not(holds(x, a1(prime)))],
        then=And(between(end_of_pi(prime), entry(prime), x), entry(prime) != x),
        by=[
            about_the_entry(prime),
            homes(end_edge(prime), a1(prime)),
            connectedness(a1(prime), end_of_pi(prime), x, entry(prime)),
            *paths_among(end_of_pi(0), end_of_pi(1), entry(prime), x),
        ],
        wrong=entry(prime) != end_of_pi(prime),
    )


@Lemma
def claim_e(x: Node):
    """û and û' are the nodes of π closest to u_A and u'_A. Both are on the path between those, and û comes first."""
    return Step(
        given=[on_pi(x)],
        then=And(
            *(between(u_a(prime), entry(prime), x) for prime in (0, 1)),
            *(And(on_pi(entry(prime)), between(u_a(0), entry(prime), u_a(1))) for prime in (0, 1)),
            between(end_of_pi(0), entry(0), entry(1)),
            entry(0) != entry(1),
        ),
        by=[
            *(median_is_closest(end_of_pi(prime), u_a(prime), end_of_pi(1 - prime), x) for prime in (0, 1)),
            *(about_the_entry(prime) for prime in (0, 1)),
            entry_comes_first(0, entry(1)),
        ],
        wrong=between(end_of_pi(0), entry(1), entry(0)),
    )


@Lemma
def no_bag_holds_two_of_the_edges(u: Node, p: Position, q: Position):
    v, w = If(same(p, BEFORE), a1(0), a(0, p)), If(same(q, H.last), a1(1), a(1, q))
    return Step(
        given=[is_station(p), is_station(q), holds_edge_at(u, p), holds_edge_at(u, q), up_to(p, q)],
        then=same(p, q),
        by=[sizes(), holds_edge_at.at(u, p, v), holds_edge_at.at(u, q, w), meeting(u, v, w)],
        wrong=H.is_inner(p),
    )


@Lemma
def claim_h(p: Position, q: Position):
    """The node of a station holds exactly one of the edges. It comes before Claim F, which it makes easy."""
    return Step(
        given=[is_station(p), is_station(q)],
        then=holds_edge_at(u_hat(p), q) == same(p, q),
        by=[
            claim_c(p, p),
            no_bag_holds_two_of_the_edges(u_hat(p), p, q),
            no_bag_holds_two_of_the_edges(u_hat(p), q, p),
        ],
        wrong=holds_edge_at(u_hat(p), q) == up_to(p, q),
    )


@Lemma
def claim_f():
    """There are at least three nodes û."""
    pairs = [(BEFORE, FIRST), (FIRST, H.last), (H.last, BEFORE)]
    return Step(
        then=And(*(u_hat(p) != u_hat(q) for p, q in pairs)),
        by=[sizes(), *(claim_h(p, q) for p, q in pairs), *(claim_h(q, q) for _, q in pairs)],
        wrong=u_hat(BEFORE) != entry(0),
    )


@Lemma
def claim_g(p: Position):
    """The inner nodes û are on the path from u_A to u'_A, strictly between û and û'."""
    u = u_hat(p)
    return Step(
        given=[H.is_inner(p)],
        then=And(
            between(u_a(0), u, u_a(1)),
            *(And(between(end_of_pi(prime), entry(prime), u), entry(prime) != u) for prime in (0, 1)),
        ),
        by=[about_u_p(p), u_p_is_on_both_paths(p), entry_comes_first(0, u), entry_comes_first(1, u)],
        wrong=entry(0) == end_of_pi(0),
    )
