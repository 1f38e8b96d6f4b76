"""Candidate tree decompositions in component normal form, in polynomial time.

The theorem is in Section 4, and its algorithm in Appendix A.

A *block* (B, C) is a bag B with one of its components. A candidate X is a *basis* of the block if

1. X holds the neighbours of C, so that every edge that meets C lies in X or meets a block below;
2. X lies inside B and C together; and
3. every block (X, Y) with Y inside C has a basis.

The printed algorithm lacks condition 2, and then accepts families that have no decomposition.

It marks blocks from the leaves up until nothing changes. Here they are decided on demand from the root down, each once,
so that a family is only listed where it is needed. For that, a basis must meet C. Nothing is lost: if one does not, its
own basis for C serves as well.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.decomposition import Decomposition, Node
from ..model.derived import components, neighbourhood
from ..model.hypergraph import Hypergraph, Vertices
from .families import Family


class Block(NamedTuple):
    """A bag, the `head`, with one component of the vertices outside it.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> [Block(frozenset("y"), component) for component in components(path, "xz")]
    [Block(head=frozenset({'y'}), component=frozenset({'x'})), Block(head=frozenset({'y'}), component=frozenset({'z'}))]
    """

    head: Vertices
    component: Vertices


def candidate_decomposition(
    hypergraph: Hypergraph, family: Family, root: Vertices = frozenset()
) -> Decomposition | None:
    """A tree decomposition with bags from the family, and with `root` inside its first bag. The covers are empty.

    >>> from refimpl.paper.families import Listed
    >>> square = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz", "u": "zw"})
    >>> tree = candidate_decomposition(square, Listed(map(frozenset, ["wxy", "xyz", "wyz"])))
    >>> [sorted(node.bag) for node in tree.nodes]
    [['w', 'x', 'y'], ['w', 'y', 'z']]
    """
    bases: dict[Block, Vertices | None] = {}

    def border(component: Vertices) -> Vertices:
        return neighbourhood(hypergraph, component) - component

    def blocks_below(block: Block, bag: Vertices) -> Iterator[Block]:
        """With trimming, all blocks of one component are alike, whatever else their heads hold."""
        for component in components(hypergraph, block.component - bag):
            yield Block(border(component) if family.trimmed else bag, component)

    def find_basis(block: Block, needed: Vertices) -> Iterator[Block]:
        """Enters the block in `bases`. Yields each smaller block that must be decided first."""
        for bag in family.between(needed, block.head | block.component):
            if bag & block.component or not block.component:
                for smaller in blocks_below(block, bag):
                    if smaller not in bases:
                        yield smaller
                    if bases[smaller] is None:
                        break
                else:
                    bases[block] = bag
                    return
        bases[block] = None

    whole = Block(Vertices(), frozenset(hypergraph.vertices))
    stack = [find_basis(whole, root)]
    while stack:
        if (block := next(stack[-1], None)) is None:
            stack.pop()
        else:
            stack.append(find_basis(block, border(block.component)))

    nodes: list[Node] = []
    pending: list[tuple[int | None, Block]] = [(None, whole)]
    for parent, block in pending:
        if (bag := bases[block]) is None:
            return None
        pending += [(len(nodes), smaller) for smaller in blocks_below(block, bag)]
        nodes.append(Node(len(nodes), parent, bag, {}))
    return Decomposition(tuple(nodes))


def largest_edge(hypergraph: Hypergraph) -> Vertices:
    """A `root` for GHDs and FHDs, which can be rooted at any node before they are put into normal form."""
    return max(hypergraph.edges.values(), key=len, default=Vertices())
