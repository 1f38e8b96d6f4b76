"""Decompositions: rooted trees of bags, each with a cover."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property


@dataclass(frozen=True)
class Node:
    """A bag of vertices, and weights on edges that cover it. The root's parent is None."""

    id: int
    parent: int | None
    bag: frozenset[str]
    cover: Mapping[str, Fraction]

    @property
    def weight(self) -> Fraction:
        return sum(self.cover.values(), Fraction(0))


@dataclass(frozen=True)
class Decomposition:
    """The nodes of a decomposition. Whether they form a valid one is for the checker to say."""

    nodes: tuple[Node, ...]

    @cached_property
    def width(self) -> Fraction:
        return max((node.weight for node in self.nodes), default=Fraction(0))
