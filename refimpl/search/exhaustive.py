"""`--method exhaustive`: the least width by trying everything, with no proof. It is the oracle for the other solvers.

Both recursions ask for the narrowest tree on a connected set, given that its neighbours are in the root's bag. They
try every root, and share nothing with the other solvers but the rational simplex method. The one for ghw and fhw
is the recursion over elimination orders from Moll, Tazari and Thurley,
"Computing hypergraph width measures exactly" (2012).
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, count
from typing import assert_never

from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Hypergraph, Vertices
from ..model.kinds import TRAITS, Cost, Kind
from ..reference.simplex import cover_and_packing

Cover = dict[str, Fraction]


@dataclass(frozen=True)
class Tree:
    """A node of a decomposition with all that hangs from it. `width` is that of this whole subtree."""

    width: Fraction
    bag: Vertices
    cover: Cover
    children: tuple["Tree", ...]

    @staticmethod
    def of(bag: Vertices, cover: Cover, children: Iterable["Tree"]) -> "Tree":
        """The tree with this bag and cover at its root, as wide as that cover or its widest child."""
        below = tuple(children)
        return Tree(max([sum(cover.values(), Fraction(0)), *(child.width for child in below)]), bag, cover, below)


def narrowest(hypergraph: Hypergraph, kind: Kind, tick: Callable[[], None] = lambda: None) -> Decomposition:
    """A decomposition of least width."""
    edges = hypergraph.edges

    def held(names: Iterable[str]) -> Vertices:
        return frozenset[str]().union(*(edges[name] for name in names))

    def around(vertices: Vertices) -> Vertices:
        return held(name for name in edges if edges[name] & vertices)

    def components(vertices: Vertices) -> Iterator[Vertices]:
        while vertices:
            found = frozenset({min(vertices)})
            while found != (larger := around(found) & vertices):
                found = larger
            yield found
            vertices -= found

    def choices(size: int) -> Iterator[tuple[Cover, Vertices]]:
        for names in combinations(edges, size):
            tick()
            yield dict.fromkeys(names, Fraction(1)), held(names)

    @cache
    def cheapest_cover(bag: Vertices) -> Cover:
        match cost := TRAITS[kind].cost:
            case Cost.INTEGRAL:
                return next(cover for size in count() for cover, taken in choices(size) if bag <= taken)
            case Cost.FRACTIONAL:
                parts = {name: edge & bag for name, edge in edges.items() if edge & bag}
                return cover_and_packing(Hypergraph(parts), tick)[0]
            case Cost.SIZE:
                raise ValueError("the size of a bag is not the cost of a cover")
            case _:
                assert_never(cost)

    @cache
    def by_elimination(component: Vertices) -> Tree:
        """The root's bag takes one vertex of the component. Any tree decomposition can be refined to that form."""
        tick()
        bags = [around(component) - component | {vertex} for vertex in sorted(component)]
        trees = (Tree.of(bag, cheapest_cover(bag), map(by_elimination, components(component - bag))) for bag in bags)
        return min(trees, key=lambda tree: tree.width)

    @cache
    def by_edges(component: Vertices, k: int) -> Tree | None:
        """The root's bag takes all that at most `k` edges hold of the component. Any HD has a normal form like that."""
        border = around(component) - component
        for size in range(1, k + 1):
            for cover, taken in choices(size):
                if border <= taken and taken & component:
                    children = [by_edges(smaller, k) for smaller in components(component - taken)]
                    if all(children):
                        return Tree.of(border | taken & component, cover, filter(None, children))
        return None

    def best(component: Vertices) -> Tree:
        return (
            next(filter(None, (by_edges(component, k) for k in count(1))))
            if TRAITS[kind].special_condition
            else by_elimination(component)
        )

    return _flattened(Tree.of(frozenset(), {}, map(best, components(frozenset(hypergraph.vertices)))))


def _flattened(root: Tree) -> Decomposition:
    """The root is empty, and only joins the components. It is left out if there is just one."""
    nodes: list[Node] = []
    stack: list[tuple[Tree, int | None]] = [(root.children[0] if len(root.children) == 1 else root, None)]
    while stack:
        tree, parent = stack.pop()
        stack += [(child, len(nodes)) for child in reversed(tree.children)]
        nodes.append(Node(len(nodes), parent, tree.bag, tree.cover))
    return Decomposition(tuple(nodes))
