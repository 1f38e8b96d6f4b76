"""Hypergraphs and decompositions as files give them, before anything is checked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

from ..messages.phrases import decimal
from ..model.decomposition import Node
from ..model.hypergraph import Hypergraph, is_number
from ..model.width import AnyKind, Kind
from .naming import Naming


class Summary(NamedTuple):
    """What a file was taken for, so that a user can see a misreading."""

    format: str | None
    vertices: int
    edges: int


@dataclass(frozen=True)
class Given:
    """If its format numbers the vertices, `vertex_count` includes those in no edge, which may be very many.

    If the file holds several joins, `query_blocks` gives the names of the edges of each, by its label.
    If it comes from a Python object, `naming` leads back to the values in that.
    """

    hypergraph: Hypergraph
    vertex_count: int | None = None
    format: str | None = None
    query_blocks: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    naming: Naming = field(default_factory=Naming)

    @property
    def summary(self) -> Summary:
        """Vertices in no edge are not counted."""
        edges = self.hypergraph.edges.values()
        return Summary(self.format, len(frozenset[str]().union(*edges)), len(edges))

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

    `lines` gives the line of a node by its id, and that of a weight by the id and the edge. If it
    `is_numbered`, it calls vertices and edges by their numbers. `edges` has those whose vertices the file spells out.
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    header: Header | None = None
    lines: Mapping[int | tuple[int, str], int] = field(default_factory=dict)
    is_numbered: bool = False
    has_covers: bool = True
    edges: Mapping[str, frozenset[str]] = field(default_factory=dict)
    spellings: Mapping[Fraction, str] = field(default_factory=dict)

    def spelled(self, number: Fraction) -> str:
        """The number as the file has it. Another, such as a sum, is a decimal unless the file has fractions."""
        if number in self.spellings:
            return self.spellings[number][:60]
        try:
            return str(number) if self._has_fractions else decimal(number)
        except ValueError:  # a sum can pass Python's limit on digits, though no term does
            return "a number too long to print"

    @cached_property
    def _has_fractions(self) -> bool:
        return not self.spellings or any("/" in text for text in self.spellings.values())


class Denial(NamedTuple):
    """A solver's "no", with the width that it was asked for if its output says that."""

    width: Fraction | None


class StatedWidth(NamedTuple):
    """A width without a decomposition, and its kind if the output says that."""

    width: Fraction
    kind: Kind | None
