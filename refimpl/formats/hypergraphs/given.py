"""A hypergraph as a file or a caller gives it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, islice
from typing import NamedTuple

from ...model.hypergraph import Hypergraph, is_number, natural_key
from ..text.source import Source
from .naming import Naming

MOST_NAMED = 6


class Summary(NamedTuple):
    """What a file was taken for, so that a user can see a misreading."""

    format: str | None
    vertices: int
    edges: int


@dataclass(frozen=True)
class Origins:
    """What an SQL query calls things: the table of each edge that has one, and the columns of each vertex."""

    tables: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Given:
    """If its format numbers the vertices, `vertex_count` includes those in no edge, which may be very many.

    If the file holds several joins, `query_blocks` gives the names of the edges of each, by its label.
    If it comes from a Python object, `naming` leads back to the values in that. `left_out` has those of its vertices
    that lie in no edge, which a bag may hold but need not.
    """

    hypergraph: Hypergraph
    vertex_count: int | None = None
    format: str | None = None
    query_blocks: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    naming: Naming = field(default_factory=Naming)
    origins: Origins = field(default_factory=Origins)
    left_out: frozenset[str] = frozenset()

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
        """Whether this is a declared vertex that lies in no edge."""
        is_declared = name in self.left_out or (is_number(name) and int(name) <= (self.vertex_count or 0))
        return is_declared and name not in self.hypergraph.incidence

    def with_isolated(self, held: Sequence[str]) -> Hypergraph:
        """A tree decomposition must hold the isolated vertices too, so each gets an edge of its own.

        If it lacks some, a few of those are enough to show it.
        """
        names = sorted({*held, *self.isolated(len(held) + 10)}, key=natural_key)
        return Hypergraph({**self.hypergraph.edges, **{f"vertex {name}": frozenset({name}) for name in names}})


def note_isolated(source: Source, names: Iterable[str], total: int) -> None:
    """Tell the user that `total` vertices are left out because they lie in no edge. The first few are named."""
    if total:
        shown = list(islice(names, total if total <= MOST_NAMED else MOST_NAMED - 1))
        more = f" and {total - len(shown)} more" if total > len(shown) else ""
        source.note(f"vertices in no edge are left out: {', '.join(shown)}{more}")
