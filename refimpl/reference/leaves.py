"""Takes off the acyclic parts that dangle from a hypergraph, and puts them back into a decomposition of the rest.

A vertex is a *leaf* if it has neighbours, and one edge holds it with all of them. Deleting it changes neither ghw nor
fhw. For that never raises a width, and `put_back` restores the leaf in a bag that one edge covers. The rest still has a
vertex, so its width is at least 1 anyway. This is the reduction of Graham, and of Yu and Özsoyoğlu (1979). Without it,
a star would have exponentially many bundles.

It is not for hw. A cover higher up may use an edge that holds the leaf, while its bag lacks the leaf. That would break
the special condition.
"""

from dataclasses import dataclass
from fractions import Fraction

from ..model.decomposition import Decomposition, Node
from ..model.derived import Tick, neighbourhood
from ..model.hypergraph import Hypergraph, Vertices


@dataclass(frozen=True)
class Leaf:
    """A vertex that was deleted, the neighbours that it had then, and an edge that holds it and them."""

    vertex: str
    neighbours: Vertices
    edge: str


def take_off(hypergraph: Hypergraph, tick: Tick) -> tuple[Hypergraph, list[Leaf]]:
    """What is left once there is no leaf, and the leaves in the order in which they were deleted."""
    leaves = []
    while leaf := first_leaf(hypergraph, tick):
        leaves.append(leaf)
        hypergraph = Hypergraph({name: edge - {leaf.vertex} for name, edge in hypergraph.edges.items()})
    return hypergraph, leaves


def first_leaf(hypergraph: Hypergraph, tick: Tick) -> Leaf | None:
    """A leaf, or None if there is none."""
    for vertex in hypergraph.vertices:
        tick()
        neighbours = neighbourhood(hypergraph, [vertex]) - {vertex}
        for name in hypergraph.incidence[vertex]:
            if neighbours and neighbours <= hypergraph.edges[name]:
                return Leaf(vertex, neighbours, name)
    return None


def put_back(decomposition: Decomposition, leaves: list[Leaf]) -> Decomposition:
    """A decomposition of the whole, from one of what `take_off` has left. A node's id must be its position.

    The neighbours of a leaf lie in one edge, and so in some bag. The leaf joins that bag if it holds nothing else, and
    otherwise gets a bag of its own below it.
    """
    nodes = list(decomposition.nodes)
    for leaf in reversed(leaves):
        home = next(node for node in nodes if leaf.neighbours <= node.bag)
        bag, cover = leaf.neighbours | {leaf.vertex}, {leaf.edge: Fraction(1)}
        if home.bag == leaf.neighbours:
            nodes[home.id] = Node(home.id, home.parent, bag, cover)
        else:
            nodes.append(Node(len(nodes), home.id, bag, cover))
    return Decomposition(tuple(nodes))
