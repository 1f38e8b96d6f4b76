"""`--method exhaustive`: the plainest exact algorithm for each width. It is the oracle for all other engines.

Both recursions ask for the narrowest tree on a connected set, given that its neighbours are in the root's bag. They
try every root, and share nothing with the practical engines but the rational simplex method.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, count

from ..covers.simplex import solve_exactly
from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Hypergraph, Vertices
from ..model.width import Kind

MOST_VERTICES = 24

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
            component = frozenset({min(vertices)})
            while component != (larger := around(component) & vertices):
                component = larger
            yield component
            vertices -= component

    def choices(size: int) -> Iterator[tuple[Cover, Vertices]]:
        for names in combinations(edges, size):
            tick()
            yield dict.fromkeys(names, Fraction(1)), held(names)

    @cache
    def cheapest_cover(bag: Vertices) -> Cover:
        if kind == "ghd":
            return next(cover for size in count() for cover, taken in choices(size) if bag <= taken)
        column = {vertex: j for j, vertex in enumerate(sorted(bag))}
        rows = [[column[vertex] for vertex in edge & bag] for edge in edges.values()]
        weights, _ = solve_exactly(len(bag), rows, lambda _: tick())
        return {name: weight for name, weight in zip(edges, weights, strict=True) if weight}

    @cache
    def by_elimination(room: Vertices) -> Tree:
        """The root's bag takes one vertex of the room. Any tree decomposition can be refined to that form."""
        tick()
        bags = [around(room) - room | {vertex} for vertex in sorted(room)]
        trees = (Tree.of(bag, cheapest_cover(bag), map(by_elimination, components(room - bag))) for bag in bags)
        return min(trees, key=lambda tree: tree.width)

    @cache
    def by_edges(room: Vertices, k: int) -> Tree | None:
        """The root's bag takes all that at most `k` edges hold of the room. Any HD has a normal form like that."""
        border = around(room) - room
        for size in range(1, k + 1):
            for cover, taken in choices(size):
                if border <= taken and taken & room:
                    children = [by_edges(smaller, k) for smaller in components(room - taken)]
                    if all(children):
                        return Tree.of(border | taken & room, cover, filter(None, children))
        return None

    def best(room: Vertices) -> Tree:
        return next(filter(None, (by_edges(room, k) for k in count(1)))) if kind == "hd" else by_elimination(room)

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
