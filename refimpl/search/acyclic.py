"""The first bounds, in linear time: width 1 for an acyclic hypergraph, and something for any other."""

from fractions import Fraction

from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Hypergraph
from ..model.refutation import ChordalRefutation, Heavy, Refutation, TrivialBound, Weights
from ..resources.gc_pause import uncollected

ONE = Fraction(1)


def first_refutation(hypergraph: Hypergraph) -> Refutation:
    """The proof that the width is at least 1, which is what one vertex costs. Without vertices, the bound is 0."""
    if not hypergraph.vertices:
        return TrivialBound()
    vertex = hypergraph.vertices[0]
    return ChordalRefutation(ONE, ((vertex,),), (Weights({vertex: ONE}),), (), (Heavy(frozenset({vertex}), 0),), ())


@uncollected()
def first_decomposition(hypergraph: Hypergraph) -> Decomposition:
    """A join tree if there is one, and otherwise a single bag. Both are decompositions of every kind."""
    order = cardinality_order(hypergraph)
    nodes: list[Node] = []
    top: dict[str, int] = {}
    for name in order:
        edge = hypergraph.edges[name]
        known = {vertex for vertex in edge if vertex in top}
        parent = max((top[vertex] for vertex in known), default=0)
        if known and not known <= nodes[parent].bag:
            break
        if len(known) < len(edge):
            top.update(dict.fromkeys(edge - known, len(nodes)))
            nodes.append(Node(len(nodes), parent if nodes else None, edge, {name: ONE}))
    else:
        if nodes:
            return Decomposition(tuple(nodes))
    return single_bag(hypergraph)


def single_bag(hypergraph: Hypergraph) -> Decomposition:
    """The decomposition with all vertices in one bag, covered by the first edge at each vertex."""
    cover = {holders[0]: ONE for holders in hypergraph.incidence.values()}
    return Decomposition((Node(0, None, frozenset(hypergraph.vertices), cover),))


def cardinality_order(hypergraph: Hypergraph) -> list[str]:
    """Always an edge with the most vertices seen so far. That finds a join tree, if there is one.

    See Tarjan and Yannakakis, "Simple linear-time algorithms to test chordality of graphs, test acyclicity of
    hypergraphs, and selectively reduce acyclic hypergraphs" (1984).
    """
    seen: set[str] = set()
    counts = dict.fromkeys(hypergraph.edges, 0)  # of the edges not yet taken
    position = {name: i for i, name in enumerate(hypergraph.edges)}
    levels = [sorted(counts, key=lambda name: (len(hypergraph.edges[name]), -position[name]))]
    order = []
    while levels:
        if not levels[-1]:
            levels.pop()
        elif counts.get(name := levels[-1].pop()) == len(levels) - 1:
            del counts[name]
            order.append(name)
            fresh = hypergraph.edges[name] - seen
            seen |= fresh
            touched = [other for vertex in fresh for other in hypergraph.incidence[vertex] if other in counts]
            for other in sorted(touched, key=position.__getitem__, reverse=True):
                counts[other] += 1
                if counts[other] == len(levels):
                    levels.append([])
                levels[counts[other]].append(other)
    return order
