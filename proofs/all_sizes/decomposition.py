"""The hypothesis of the direction "only if": an FHD of width at most 2. A GHD is one too."""

from itertools import product

import z3

from . import principles
from .hypergraph import Edge, H, Vertex, z
from .kernel import Assumption, Bool, Every, Lemma, Step, symbol
from .logic import And, Implies
from .sums import Weights, covers, covers_s, weight

Node = z3.DeclareSort("Node")
between = symbol("between", Node, Node, Node, result=Bool)  # the second is on the path from the first to the third
median = symbol("median", Node, Node, Node, result=Node)
holds = symbol("holds", Node, Vertex, result=Bool)  # the bag of the node holds the vertex
home = symbol("home", Edge, result=Node)
gamma = symbol("gamma", Node, result=Weights)


@Assumption
def tree_paths(a: Node, b: Node, x: Node, y: Node):
    return principles.paths(between, a, b, x, y)


def paths_among(*nodes):
    """All that `tree_paths` says about these nodes."""
    return [tree_paths(*four) for four in product(nodes, repeat=4)]


@Assumption
def tree_median(a: Node, b: Node, c: Node):
    return principles.median(between, a, b, c, median(a, b, c))


@Assumption
def homes(e: Edge, v: Vertex):
    """Hypothesis: every edge lies in a bag."""
    return Implies(And(H.is_edge(e), H.is_in(v, e)), holds(home(e), v))


@Assumption
def connectedness(v: Vertex, a: Node, x: Node, b: Node):
    """Hypothesis: the nodes that hold a vertex are connected."""
    return Implies(And(holds(a, v), holds(b, v), between(a, x, b)), holds(x, v))


@Assumption
def bag_cover(u: Node, v: Vertex):
    """Hypothesis: the weights of a node cover its bag."""
    return Implies(holds(u, v), covers(gamma(u), v))


@Assumption
def width(u: Node):
    """Hypothesis: they sum to at most 2."""
    return weight(gamma(u)) <= 2


@Every
def holds_core(u: Node, v: Vertex):
    """The bag holds S, z1 and z2."""
    return Implies(H.in_core(v), holds(u, v))


def is_core_cover(g):
    """Whether the weights cover S, z1 and z2, and sum to at most 2."""
    return And(covers_s(g), covers(g, z(1)), covers(g, z(2)), weight(g) <= 2)


@Lemma
def core_is_covered(u: Node):
    vertices = [covers_s.critic(gamma(u)), z(1), z(2)]
    return Step(
        given=[holds_core(u)],
        then=is_core_cover(gamma(u)),
        by=[width(u), *(holds_core.at(u, v) for v in vertices), *(bag_cover(u, v) for v in vertices)],
        wrong=weight(gamma(u)) < 2,
    )
