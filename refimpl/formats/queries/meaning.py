"""What an SQL query means, in terms of its hypergraph. All the SQL here calls each table by the name of its edge."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Column(NamedTuple):
    """A column of a table. One that a subquery computes has a `name` in brackets, and its expression as `sql`."""

    name: str
    sql: str


class Table(NamedTuple):
    """An edge. `sql` is its entry of FROM, and `name` that of its table, view or WITH query, if it has one.

    `columns` gives the columns behind each vertex, which are several if the query equates two of this table. A subquery
    that only an expression uses, as after EXISTS, is an edge that is joined with nothing. Its `sql` is None.
    """

    name: str | None
    sql: str | None
    columns: Mapping[str, tuple[Column, ...]]


class Output(NamedTuple):
    """A column of the result. Its `name` may be empty. If it is a column that is a vertex, `vertex` is that."""

    name: str
    sql: str
    vertex: str | None


class Condition(NamedTuple):
    """A condition that the hypergraph does not express, with the edges that it is known to depend on."""

    sql: str
    edges: frozenset[str]


@dataclass(frozen=True)
class Query:
    """One query block. `edges` is its hypergraph, in the names that `read_hypergraph` gives.

    Its join has one row for each choice of rows from the `tables` in which all columns of a vertex are equal, and all
    `conditions` hold. Two nulls are equal only at the vertices of `nulls_match`. If the query was read without a
    warning, `over` makes the query's own rows of that join. The SQL is in the `dialect` in which the query was read.
    """

    label: str
    edges: Mapping[str, frozenset[str]]
    tables: Mapping[str, Table]
    outputs: tuple[Output, ...]
    conditions: tuple[Condition, ...]
    nulls_match: frozenset[str]
    dialect: str
    _around: tuple[str, str] = field(repr=False)

    def over(self, join: str) -> str:
        """The query with its outputs, grouping and order, where `join` takes the place of all from FROM to GROUP BY.

        `join` is a list of tables, perhaps with a WHERE after it.
        """
        return self._around[0] + join + self._around[1]
