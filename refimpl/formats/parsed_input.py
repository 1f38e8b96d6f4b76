"""Hypergraphs and decompositions as files give them, before anything is checked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, islice
from typing import NamedTuple

from ..model.decomposition import Node
from ..model.hypergraph import Hypergraph, is_number
from ..model.width import AnyKind


@dataclass(frozen=True)
class Given:
    """If its format numbers the vertices, `vertex_count` includes those in no edge, which may be very many."""

    hypergraph: Hypergraph
    vertex_count: int | None = None

    @property
    def isolated_count(self) -> int:
        """How many of the declared vertices lie in no edge."""
        return 0 if self.vertex_count is None else self.vertex_count - len(self.hypergraph.vertices)

    def isolated(self, most: int) -> Iterator[str]:
        """The names of the declared vertices that lie in no edge, from the lowest up, and at most `most` of them."""
        names = (name for name in map(str, count(1)) if name not in self.hypergraph.incidence)
        return islice(names, min(most, self.isolated_count))

    def is_isolated(self, name: str) -> bool:
        """Whether this is the number of a declared vertex that lies in no edge."""
        return is_number(name) and int(name) <= (self.vertex_count or 0) and name not in self.hypergraph.incidence

    def with_isolated(self, held: Sequence[str]) -> Hypergraph:
        """A tree decomposition must hold the isolated vertices too, so each gets an edge of its own.

        If it lacks some, a few of those are enough to show it.
        """
        names = sorted({*held, *self.isolated(len(held) + 10)}, key=int)
        return Hypergraph({**self.hypergraph.edges, **{f"vertex {name}": frozenset({name}) for name in names}})


class Arc(NamedTuple):
    """A link between two nodes, by their ids, with the line that states it if that is known."""

    parent: int
    child: int
    line: int | None


class Header(NamedTuple):
    """PACE's. For a tree decomposition `width` is the size of a largest bag, and there is no `edge_count`."""

    line: int
    kind: AnyKind
    width: Fraction
    vertex_count: int
    edge_count: int | None


@dataclass(frozen=True)
class Claim:
    """Nodes without parents, and arcs that may or may not make a tree of them.

    `lines` gives the line of a node by its id, and that of a weight by the id and the edge.
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    header: Header | None = None
    lines: Mapping[int | tuple[int, str], int] = field(default_factory=dict)
