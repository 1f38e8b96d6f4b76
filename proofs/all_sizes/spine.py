"""The *spine* is the path from u_B to u'_B. It has a node for each edge e_p, in order.

The paper argues on the path from u_A to u'_A, and takes u_A to hold the core. Only u_B is known to.
"""

from .covering import can_meet, exclusion, leads_to
from .decomposition import (
    Node,
    bag_cover,
    between,
    connectedness,
    core_is_covered,
    gamma,
    holds,
    holds_core,
    home,
    homes,
    median,
    paths_among,
    tree_median,
    tree_paths,
)
from .gadget import gadget_lemma, u_a, u_b
from .hypergraph import END_1, PATH, START_0, Edge, H, Position, Vertex, a, corner, position, up_to
from .kernel import Int, Lemma, Step
from .logic import And, If, Not, Or, same, within


def on_spine(x):
    return between(u_b(0), x, u_b(1))


def projection(x):
    """The node of the spine that is nearest to `x`."""
    return median(u_b(0), x, u_b(1))


def a1(prime):
    return corner(prime, 0, 1)


def b1(prime):
    return corner(prime, 1, 1)


def end_edge(prime):
    """e^0_(0,0) holds a1 and A, and e^1_max holds a'1 and A'."""
    return Edge(If(prime == 0, START_0, END_1))


@Lemma
def spine_holds_the_core(x: Node):
    v = holds_core.critic(x)
    return Step(
        given=[on_spine(x)],
        then=holds_core(x),
        by=[gadget_lemma(0, v), gadget_lemma(1, v), connectedness(v, u_b(0), x, u_b(1))],
        wrong=holds(x, b1(0)),
    )


@Lemma
def exclusion_in_a_bag(x: Node, v: Vertex, w: Vertex):
    return Step(
        given=[holds_core(x), leads_to(0, v), leads_to(1, w), holds(x, v), holds(x, w)],
        then=can_meet(v, w),
        by=[core_is_covered(x), bag_cover(x, v), bag_cover(x, w), exclusion(gamma(x), v, w)],
        wrong=same(position(v), position(w)),
    )


@Lemma
def trail(prime: Int, far: Node, v: Vertex, x: Node):
    """From u_B, b1 leads to u_A, then a1 to the home of the end edge, and then `v` to any node that holds it."""
    end = home(end_edge(prime))
    return Step(
        given=[within(prime, 0, 1), leads_to(prime, v), holds(far, v), between(u_b(prime), x, far)],
        then=Or(holds(x, b1(prime)), holds(x, a1(prime)), holds(x, v)),
        by=[
            gadget_lemma(prime, b1(prime)),
            *(homes(end_edge(prime), w) for w in (a1(prime), v)),
            tree_paths(u_b(prime), far, x, u_a(prime)),
            tree_paths(u_a(prime), far, x, end),
            connectedness(b1(prime), u_b(prime), x, u_a(prime)),
            connectedness(a1(prime), u_a(prime), x, end),
            connectedness(v, end, x, far),
            connectedness(v, u_b(prime), x, far),
        ],
        wrong=Or(holds(x, a1(prime)), holds(x, v)),
    )


@Lemma
def meeting(x: Node, v: Vertex, w: Vertex):
    """The exclusion holds in every bag, since the trails from both gadgets pass through its projection."""
    there = projection(x)
    return Step(
        given=[leads_to(0, v), leads_to(1, w), holds(x, v), holds(x, w)],
        then=And(can_meet(v, w), holds(there, v), holds(there, w)),
        by=[
            tree_median(u_b(0), x, u_b(1)),
            tree_paths(x, u_b(1), there, there),
            spine_holds_the_core(there),
            trail(0, x, v, there),
            trail(1, x, w, there),
            *(exclusion_in_a_bag(there, left, right) for left in (b1(0), a1(0), v) for right in (b1(1), a1(1), w)),
        ],
        wrong=on_spine(x),
    )


def path_edge(p):
    return Edge(PATH, *p)


def u_at(p):
    """The paper's u_p."""
    return projection(home(path_edge(p)))


@Lemma
def u_p_holds_e_p(p: Position, v: Vertex):
    e, ends = path_edge(p), [a(0, p), a(1, p)]
    return Step(
        given=[H.is_inner(p), H.is_in(v, e)],
        then=holds(u_at(p), v),
        by=[*(homes(e, w) for w in [v, *ends]), meeting(home(e), v, ends[1]), meeting(home(e), ends[0], v)],
        wrong=holds(u_at(p), a1(0)),
    )


@Lemma
def about_u_p(p: Position):
    u, ends = u_at(p), [a(0, p), a(1, p)]
    corners = [letter(prime) for letter in (a1, b1) for prime in (0, 1)]
    return Step(
        given=[H.is_inner(p)],
        then=And(on_spine(u), holds_core(u), *(holds(u, v) for v in ends), *(Not(holds(u, v)) for v in corners)),
        by=[
            tree_median(u_b(0), home(path_edge(p)), u_b(1)),
            spine_holds_the_core(u),
            *(u_p_holds_e_p(p, v) for v in ends),
            *(meeting(u, v, ends[1]) for v in corners),
            *(meeting(u, ends[0], v) for v in corners),
        ],
        wrong=u == home(path_edge(p)),
    )


@Lemma
def order_on_the_spine(p: Position, q: Position):
    """Otherwise u_q would be on the trail to a_p, and it holds a'_q."""
    first, second = u_at(p), u_at(q)
    return Step(
        given=[H.is_inner(p), H.is_inner(q), up_to(p, q)],
        then=And(between(u_b(0), first, second), between(u_b(1), second, first)),
        by=[
            about_u_p(p),
            about_u_p(q),
            trail(0, first, a(0, p), second),
            meeting(second, a(0, p), a(1, q)),
            *paths_among(u_b(0), u_b(1), first, second),
        ],
        wrong=between(u_b(0), second, first),
    )
