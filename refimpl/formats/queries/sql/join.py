"""One query block while it is read: its edges, their columns, and which of those are equal."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from sqlglot import exp

from ....model.hypergraph import Hypergraph
from ....model.partition import Partition
from ...hypergraphs.given import Origins
from ...hypergraphs.names import FreshNames
from ..blocks import QueryBlock

Sql = Callable[[], exp.Expr]
"""An expression or an entry of FROM, in terms of a join's edges. Few callers want it, so it is written on demand."""


class Column(NamedTuple):
    """A column of an edge."""

    edge: str
    name: str


class Value(NamedTuple):
    """What an expression stands for: the columns that it may be, or those from which it `is_computed`."""

    columns: tuple[Column, ...]
    is_computed: bool = False
    sql: Sql | None = None  # unless it is just a column
    unsure: str = ""  # a function without columns that it is computed from, which may be no constant


CONSTANT = Value((), is_computed=True)


class Join:
    """Only the columns that the query names become vertices.

    Those that it has `mentioned` with their table or in an equality are known to exist, even without a schema. The
    others are merely `named`. The attributes from `tables` on keep what the hypergraph does not say.
    """

    def __init__(self) -> None:
        self.edges: list[str] = []
        self.mentioned: set[Column] = set()
        self.named: set[Column] = set()
        self._same = Partition[Column]()
        self._fresh_edge, self._fresh_column = FreshNames((), "#"), FreshNames((), "#")
        self.tables: dict[str, str] = {}  # the name of each edge's table, view or WITH query
        self.entries: dict[str, Sql] = {}  # each edge as an entry of FROM, unless only an expression uses it
        self.written: dict[Column, Sql | None] = {}  # the columns that are more than a name; None if not in the entry
        self.conditions: list[Sql] = []  # those that the equalities do not exhaust
        self.not_null: set[Column] = set()  # those of an equality that no null meets

    def add_edge(self, wish: str) -> str:
        """Returns the name that it gets."""
        self.edges.append(self._fresh_edge(wish))
        return self.edges[-1]

    def computed_column(self, edge: str, wish: str) -> Column:
        """A further column of an edge, which differs from all that a query can name."""
        return Column(edge, self._fresh_column(f"({wish})"))

    def equate(self, one: Column, other: Column, nulls_match: bool = False) -> None:
        """They become one vertex."""
        if not nulls_match:
            self.not_null |= {one, other}
        self.mentioned |= {one, other}
        self._same.join(one, other)

    def vertex(self, column: Column) -> Column:
        """The same for all columns that are equal so far."""
        return self._same.first(column)

    def different(self, columns: Iterable[Column]) -> list[Column]:
        """Of columns that are equal, only the first."""
        firsts: dict[Column, Column] = {}
        for column in columns:
            firsts.setdefault(self.vertex(column), column)
        return list(firsts.values())

    def equal_in_each(self, branches: list[list[list[Column]]]) -> list[list[Column]]:
        """Each branch gives lists of equal columns. These are the lists that follow from every branch."""
        columns = {column: None for members in branches[0] for column in members}
        signatures: dict[Column, list[Column]] = {column: [] for column in columns}
        for branch in branches:
            same = Partition[Column]()
            for one, *others in branch:
                for other in others:
                    same.join(self.vertex(one), self.vertex(other))
            for column in columns:
                signatures[column].append(same.first(self.vertex(column)))
        classes: dict[tuple[Column, ...], list[Column]] = {}
        for column, signature in signatures.items():
            classes.setdefault(tuple(signature), []).append(column)
        return list(classes.values())

    def vertex_names(self) -> dict[Column, str]:
        """For each column, its vertex. That is called after its first column, with the edge if need be.

        The columns that are merely named choose last, so that they rename no others. `t.*` stands for unnamed ones.
        """
        bare = set(self.edges) - {column.edge for column in self.mentioned | self.named}
        groups = [self.mentioned | {Column(edge, "*") for edge in bare}, self.named - self.mentioned]
        uses, fresh, names = Counter[str](), FreshNames((), "#"), {}
        for columns in groups:
            firsts = sorted({self.vertex(column) for column in columns})
            uses.update(name for _, name in firsts)
            for edge, name in firsts:
                names[Column(edge, name)] = fresh(name if uses[name] == 1 and name != "*" else f"{edge}.{name}")
        return {column: names[self.vertex(column)] for column in sorted(groups[0] | groups[1])}

    def as_block(self, label: str, prefix: str) -> QueryBlock:
        """Its hypergraph, with the table of each edge and the columns of each vertex."""
        edges: dict[str, set[str]] = {edge: set() for edge in self.edges}
        columns: dict[str, list[str]] = {}
        for column, vertex in self.vertex_names().items():
            edges[column.edge].add(vertex)
            columns.setdefault(vertex, []).append(f"{column.edge}.{column.name}")
        return QueryBlock(label, prefix, Hypergraph.of(edges), Origins(self.tables, columns))

    def shape(self) -> frozenset[frozenset[int]]:
        """Which edges share a vertex, and each edge alone. The widths depend on nothing else."""
        numbers = {edge: number for number, edge in enumerate(self.edges)}
        holders: dict[Column, set[int]] = {}
        for column in self.mentioned:
            holders.setdefault(self.vertex(column), set()).add(numbers[column.edge])
        return frozenset(map(frozenset, [*holders.values(), *([number] for number in numbers.values())]))
