"""Trees of bags, from which both searches put a decomposition together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..model.decomposition import Decomposition, Node
from ..model.derived import neighbourhood
from ..model.hypergraph import Hypergraph, Vertices

Cover = Mapping[str, Fraction]
"""A weight for each edge that is used. The paper calls it λ if all weights are 1, and otherwise γ."""


@dataclass(frozen=True)
class Tree:
    """A bag with its cover, and the trees that hang from it.

    Each tree that a search builds is *for* a connected set of vertices. Its bags hold only that set and its border,
    they hold each edge that meets the set, and the top one holds the whole border. So it can hang from any bag that
    holds the border too.
    """

    bag: Vertices
    cover: Cover
    children: tuple["Tree", ...]


def border(hypergraph: Hypergraph, vertices: Vertices) -> Vertices:
    """The vertices outside the set that share an edge with a vertex inside it."""
    return neighbourhood(hypergraph, vertices) - vertices


def joined(trees: Sequence[Tree]) -> Decomposition:
    """One decomposition, from a tree for each component. Unless there is just one, they hang from an empty bag."""
    root = trees[0] if len(trees) == 1 else Tree(frozenset(), {}, tuple(trees))
    nodes: list[Node] = []
    waiting: list[tuple[Tree, int | None]] = [(root, None)]  # each with the id of its parent
    while waiting:
        tree, parent = waiting.pop()
        node = Node(len(nodes), parent, tree.bag, tree.cover)
        nodes.append(node)
        waiting += [(child, node.id) for child in reversed(tree.children)]
    return Decomposition(tuple(nodes))
