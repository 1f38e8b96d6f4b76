"""The tables and views that are defined so far, by their names."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .statements import Statement

DEFAULT_SCHEMAS = ("public", "dbo", "main")


class Name(NamedTuple):
    """An identifier. Whether its capitals matter depends on the dialect, if it `is_quoted`."""

    text: str
    is_quoted: bool = False

    @property
    def lower(self) -> str:
        """What it is where capitals do not matter."""
        return self.text.lower()


class TableName(NamedTuple):
    """With the qualifiers that are written, in small letters."""

    name: Name
    schema: str | None = None
    database: str | None = None

    @staticmethod
    def of(parts: Sequence[Name]) -> "TableName":
        """BigQuery puts a whole name with its dots into one pair of backticks."""
        if len(parts) == 1 and not parts[0].is_quoted:
            parts = [Name(piece) for piece in parts[0].text.split(".")]
        return TableName(parts[-1], *(part.lower or None for part in parts[-2:-4:-1]))


class Doubt(NamedTuple):
    """A statement that may have changed what a name means, in a way that is not followed."""

    statement: Statement
    remark: str


@dataclass(eq=False)
class Table:
    """A table, or a view if it has a `query`. `own_columns` is None if they are not known.

    `schema` and `database` are those that its name was written with, and `home` the schema that was current.
    """

    name: Name
    schema: str | None
    database: str | None
    home: str | None
    own_columns: list[Name] | None = None
    parents: list["Table"] = field(default_factory=list)
    query: Statement | None = None

    def columns(self) -> list[Name] | None:
        """Those that it inherits come first."""
        parts = [table.own_columns for table in self._lineage({})]
        if None in parts:
            return None
        return list(dict.fromkeys(name for part in parts for name in part or ()))

    def _lineage(self, found: dict["Table", None]) -> dict["Table", None]:
        """Adds its ancestors and then itself. One that is reached in several ways is visited once."""
        if self not in found:
            for parent in self.parents:
                parent._lineage(found)
            found[self] = None
        return found


class Catalog:
    """`search_path` has the schemas that USE or SET has made current. Each of the `doubts` waits under a name.

    `uncommitted` has the names whose definitions a ROLLBACK could undo.
    """

    def __init__(self) -> None:
        self._tables: dict[str, list[Table]] = {}
        self.search_path: Sequence[str] = ()
        self.doubts: dict[str, Doubt] = {}
        self.uncommitted: set[str] = set()

    def add(self, table: Table) -> None:
        """Namesakes stay."""
        self._tables.setdefault(table.name.lower, []).append(table)
        self.uncommitted.add(table.name.lower)

    def remove(self, table: Table) -> None:
        """It must be there."""
        self._tables[table.name.lower].remove(table)
        self.uncommitted.add(table.name.lower)

    def views(self) -> list[Table]:
        """In no particular order."""
        return [table for tables in self._tables.values() for table in tables if table.query]

    def namesake(self, new: Table) -> Table | None:
        """The table that a new one would take the place of."""
        for old in self._tables.get(new.name.lower, ()):
            are_spelt_apart = old.name.is_quoted and new.name.is_quoted and old.name != new.name
            is_same_place = (old.schema or old.home, old.database) == (new.schema or new.home, new.database)
            if is_same_place and not are_spelt_apart:
                return old
        return None

    def only(self, written: TableName) -> Table | None:
        """The table that a name means, unless there are several or none."""
        found = self.find(written)
        return found[0] if len(found) == 1 else None

    def find(self, written: TableName, near: str | None = None) -> list[Table]:
        """The tables that a name may mean. A view's query looks first in the schema `near`, which is its own."""
        name, schema, database = written
        tables = [
            table for table in self._tables.get(name.lower, []) if not database or table.database in (None, database)
        ]
        if schema:
            found = [table for table in tables if (table.schema or table.home) == schema]
            found = found or [table for table in tables if not table.schema]
        else:
            schemas = [*([near] if near else []), *self.search_path, None, *DEFAULT_SCHEMAS]
            in_each = ([table for table in tables if (table.schema or table.home) == each] for each in schemas)
            found = next(filter(None, in_each), tables)
        spelling = name.text if name.is_quoted else name.lower
        return [table for table in found if table.name.text == spelling] or found
