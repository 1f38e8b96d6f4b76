"""Decompositions: rooted trees of bags, each with a cover."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import lcm, log10
from typing import Any, assert_never

from ..messages.errors import InputError
from ..messages.phrases import as_text
from ..resources.limits import require_digits
from .hypergraph import natural_key
from .kinds import ANY_KINDS, TRAITS, Cost, kind_among
from .node import Name, Node
from .outline import outline
from .placement import Placement

__all__ = ["Decomposition", "Name", "Node", "with_short_numbers"]


class _Homes(dict[Name, Node]):
    """A graph's edge is called by the tuple of its ends, and is found with those the other way round too."""

    def __init__(self, homes: Mapping[Name, Node], edges: Mapping[Name, frozenset[Name]]) -> None:
        super().__init__(homes)
        self._edges = edges

    def __missing__(self, name: Name) -> Node:
        if isinstance(name, tuple) and len(name) in (2, 3):  # the third is the key of an edge in a multigraph
            turned = (name[1], name[0], *name[2:])
            if self._edges.get(turned) == frozenset(name[:2]):
                return self[turned]
        raise KeyError(name)

    def __contains__(self, name: object) -> bool:
        return self.get(name) is not None

    def get(self, name: Name, default: Any = None) -> Any:
        """As for any mapping."""
        try:
            return self[name]
        except KeyError:
            return default


@dataclass(frozen=True)
class Decomposition:
    """The nodes of a decomposition. Whether they form a valid one is for the checker to say.

    `edges` is the hypergraph that it decomposes. Every decomposition that `solve` or `check` returns has it.

    >>> from refimpl import solve
    >>> tree = solve({"r": [1, 2], "s": [2, 3]}).decomposition
    >>> sorted(tree.homes["s"].bag)
    [2, 3]
    """

    nodes: tuple[Node, ...]
    edges: Mapping[Name, frozenset[Name]] | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return "\n".join(outline(list(self.walk())))

    @property
    def root(self) -> Node:
        """The node that has no parent."""
        if len(roots := self._children.get(None, ())) != 1:
            raise InputError(f"a tree has one node without a parent, but this decomposition has {len(roots)}")
        return roots[0]

    def children(self, node: Node | int) -> tuple[Node, ...]:
        """The nodes directly below this one, which may also be given by its id."""
        return self._children.get(node.id if isinstance(node, Node) else node, ())

    @cached_property
    def _children(self) -> Mapping[int | None, tuple[Node, ...]]:
        children: dict[int | None, list[Node]] = {}
        for node in self.nodes:
            children.setdefault(node.parent, []).append(node)
        return {parent: tuple(nodes) for parent, nodes in children.items()}

    @cached_property
    def homes(self) -> Mapping[Name, Node]:
        """For each edge, a node whose bag holds all of it. One that also has it in its cover is preferred."""
        if self.edges is None:
            raise InputError("homes needs the hypergraph: use check(decomposition, hypergraph).decomposition")
        placement = Placement(self.walk())
        homes = {name: placement.nodes[placement.home(frozenset(edge))] for name, edge in self.edges.items()}
        for node in reversed(placement.nodes):
            homes |= {name: node for name, share in node.cover.items() if share and self.edges[name] <= node.bag}
        for name, node in homes.items():
            if not self.edges[name] <= node.bag:
                raise InputError(f"edge {name!r} has no home, so this is no valid decomposition; check says why")
        return _Homes(homes, self.edges)

    def elimination_order(self) -> list[Name]:
        """The vertices from the leaves up. When one is eliminated, it and its remaining neighbours lie in one bag."""
        order: dict[Name, None] = {}
        for _, node in self.walk():
            fresh = (vertex for vertex in node.bag if vertex not in order)
            order |= dict.fromkeys(sorted(fresh, key=lambda vertex: natural_key(as_text(vertex)), reverse=True))
        return list(reversed(order))

    def to_networkx(self) -> Any:
        """A `networkx.DiGraph` on these nodes, with an arc from each to its children, and `bag` and `cover` on each."""
        try:
            import networkx
        except ImportError:
            raise ImportError("to_networkx needs networkx: pip install networkx") from None
        tree: networkx.DiGraph[Node] = networkx.DiGraph()
        tree.add_nodes_from((node, {"bag": node.bag, "cover": node.cover}) for node in self.nodes)
        tree.add_edges_from((node, child) for node in self.nodes for child in self.children(node))
        return tree

    @cached_property
    def width(self) -> Fraction:
        """The greatest weight of a node, or 0 if there are no nodes."""
        return max((node.weight for node in self.nodes), default=Fraction(0))

    def width_as(self, kind: str) -> Fraction:
        """The width by the measure of that kind, which for `td` is the size of a largest bag less one."""
        match cost := TRAITS[kind_among(kind, ANY_KINDS)].cost:
            case Cost.SIZE:
                return Fraction(max((len(node.bag) for node in self.nodes), default=0) - 1)
            case Cost.INTEGRAL | Cost.FRACTIONAL:
                return self.width
            case _:
                assert_never(cost)

    @cached_property
    def below(self) -> Mapping[int, frozenset[str]]:
        """For each node's id, the vertices in its subtree."""
        below = {node.id: node.bag for node in self.nodes}
        for _, node in reversed(list(self.walk())):
            if node.parent is not None:
                below[node.parent] |= below[node.id]
        return below

    def with_covers(self, cover: Callable[[Node], Mapping[str, Fraction]]) -> "Decomposition":
        """The same tree and bags, with the cover that the function gives for each node."""
        return Decomposition(tuple(replace(node, cover=cover(node)) for node in self.nodes))

    def renamed(self, vertices: Mapping[Name, Name], edges: Mapping[Name, Name]) -> "Decomposition":
        """The same decomposition under new names. The mappings must hold every vertex and edge that it uses."""
        return Decomposition(
            tuple(
                replace(
                    node,
                    bag=frozenset(vertices[vertex] for vertex in node.bag),
                    cover={edges[name]: share for name, share in node.cover.items()},
                )
                for node in self.nodes
            )
        )

    def walk(self) -> Iterator[tuple[int, Node]]:
        """Each node with its depth, directly before its descendants. Nodes that no root leads to come last."""
        children = dict(self._children)
        stack = [(0, node) for node in reversed(children.pop(None, ()))]
        while stack:
            depth, node = stack.pop()
            yield depth, node
            stack += [(depth + 1, child) for child in reversed(children.pop(node.id, ()))]
        yield from ((0, node) for strays in children.values() for node in strays)


def with_short_numbers(decomposition: Decomposition, place: str) -> Decomposition:
    """The same, or `TooLarge`. Short weights can have a long sum, which takes quadratic time to find."""
    longest = 1
    for node in decomposition.nodes:
        unit = 1
        for share in node.cover.values():
            unit = lcm(unit, share.denominator)
            if (number := max(unit, abs(share.numerator))) > longest:
                require_digits(int(log10(longest := number)), f"{place}: the sum of the weights of node {node.id}")
    return decomposition
