"""One query block while it is read: its edges, their columns, and which of those are equal."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ....model.hypergraph import Hypergraph
from ....model.partition import Partition
from ...hypergraphs.names import FreshNames


class Column(NamedTuple):
    """A column of an edge."""

    edge: str
    name: str


class Value(NamedTuple):
    """What an expression stands for: the columns that it may be, or those from which it `is_computed`."""

    columns: tuple[Column, ...]
    is_computed: bool = False


CONSTANT = Value((), is_computed=True)


class Join:
    """Only the columns that the query mentions become vertices."""

    def __init__(self) -> None:
        self.edges: list[str] = []
        self.mentioned: set[Column] = set()
        self._same = Partition[Column]()
        self._fresh_edge, self._fresh_column = FreshNames((), "#"), FreshNames((), "#")

    def add_edge(self, wish: str) -> str:
        """Returns the name that it gets."""
        self.edges.append(self._fresh_edge(wish))
        return self.edges[-1]

    def computed_column(self, edge: str, wish: str) -> Column:
        """A further column of an edge, which differs from all that a query can name."""
        return Column(edge, self._fresh_column(f"({wish})"))

    def equate(self, one: Column, other: Column) -> None:
        """They become one vertex."""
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

    def hypergraph(self) -> Hypergraph:
        """A vertex is called after its first column, with the edge if need be. `t.*` stands for unnamed ones."""
        columns = self.mentioned | {Column(edge, "*") for edge in set(self.edges) - {c.edge for c in self.mentioned}}
        firsts = sorted({self.vertex(column) for column in columns})
        uses, fresh = Counter(name for _, name in firsts), FreshNames((), "#")
        names = {
            Column(edge, name): fresh(name if uses[name] == 1 and name != "*" else f"{edge}.{name}")
            for edge, name in firsts
        }
        edges: dict[str, set[str]] = {edge: set() for edge in self.edges}
        for column in columns:
            edges[column.edge].add(names[self.vertex(column)])
        return Hypergraph({name: frozenset(edge) for name, edge in edges.items()})

    def shape(self) -> frozenset[frozenset[int]]:
        """Which edges share a vertex, and each edge alone. The widths depend on nothing else."""
        numbers = {edge: number for number, edge in enumerate(self.edges)}
        holders: dict[Column, set[int]] = {}
        for column in self.mentioned:
            holders.setdefault(self.vertex(column), set()).add(numbers[column.edge])
        return frozenset(map(frozenset, [*holders.values(), *([number] for number in numbers.values())]))
