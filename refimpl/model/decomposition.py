"""Decompositions: rooted trees of bags, each with a cover."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import lcm, log10

from ..resources.limits import require_digits


@dataclass(frozen=True, slots=True)
class Node:
    """A bag of vertices, and weights on edges that cover it. The root's parent is None."""

    id: int
    parent: int | None
    bag: frozenset[str]
    cover: Mapping[str, Fraction]

    @property
    def weight(self) -> Fraction:
        """The sum of the weights in its cover."""
        shares = self.cover.values()
        if all(share.denominator == 1 for share in shares):  # integers add far faster
            return Fraction(sum(share.numerator for share in shares))
        return sum(shares, Fraction(0))


@dataclass(frozen=True)
class Decomposition:
    """The nodes of a decomposition. Whether they form a valid one is for the checker to say."""

    nodes: tuple[Node, ...]

    @cached_property
    def width(self) -> Fraction:
        """The greatest weight of a node, or 0 if there are no nodes."""
        return max((node.weight for node in self.nodes), default=Fraction(0))

    def width_as(self, kind: str) -> Fraction:
        """The width by the measure of that kind, which for `td` is the size of a largest bag less one."""
        return Fraction(max((len(node.bag) for node in self.nodes), default=0) - 1) if kind == "td" else self.width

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

    def renamed(self, vertices: Mapping[str, str], edges: Mapping[str, str]) -> "Decomposition":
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
        children: dict[int | None, list[Node]] = {}
        for node in self.nodes:
            children.setdefault(node.parent, []).append(node)
        stack = [(0, node) for node in reversed(children.pop(None, []))]
        while stack:
            depth, node = stack.pop()
            yield depth, node
            stack += [(depth + 1, child) for child in reversed(children.pop(node.id, []))]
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
