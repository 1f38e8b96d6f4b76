"""One node of a decomposition."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..messages.phrases import as_text, listed
from .hypergraph import natural_key
from .width import NUMBER, exact

Name = Any
"""Of a vertex or an edge. Inside refimpl it is text, and for a caller it may be any hashable value."""


class NoCover(dict[Name, Fraction]):
    """The cover of a node that was given none. An empty one may instead have been lost by a faulty solver."""


@dataclass(frozen=True, slots=True)
class Node:
    """A bag of vertices, and weights on edges that cover it. The root's parent is None."""

    id: int
    parent: int | None
    bag: frozenset[Name]
    cover: Mapping[Name, Fraction] = field(default_factory=NoCover)

    def __hash__(self) -> int:
        return hash((self.id, self.parent))

    def __str__(self) -> str:
        return self.text()

    def text(self, most: int = sys.maxsize) -> str:
        """Its bag and its cover, with at most so many names in each. Edges are called that if they pass for weights."""
        bag = listed(sorted(map(as_text, self.bag), key=natural_key), most)
        used = [name for name, share in self.cover.items() if share]
        cover = [(as_text(name), self.cover[name]) for name in used[:most]]
        if any(NUMBER.fullmatch(name) for name, _ in cover):
            shares = [f"edge {name}" if share == 1 else f"{share} of edge {name}" for name, share in cover]
        else:
            shares = [name if share == 1 else f"{share} {name}" for name, share in cover]
        return f"{{{bag}}} covered by {listed([*shares, *used[most:]], most) or 'no edge'}"

    @property
    def weight(self) -> Fraction:
        """The sum of the weights in its cover. A float stands for the decimal that it prints as."""
        shares = [share if isinstance(share, Fraction) else exact(share) for share in self.cover.values()]
        if all(share.denominator == 1 for share in shares):  # integers add far faster
            return Fraction(sum(share.numerator for share in shares))
        return sum(shares, Fraction(0))
