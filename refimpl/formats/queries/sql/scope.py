"""What the names in one SELECT mean. Without a schema, a table may have a column of any name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from sqlglot import exp

from ....messages.errors import InputError
from .join import CONSTANT, Column, Join, Value
from .text import Text, shown

PSEUDO_COLUMNS = {"sysdate", "systimestamp", "rownum", "current_user", "session_user", "current_role", "current_schema"}
PSEUDO_COLUMNS |= {"localtime", "localtimestamp", "utc_date", "utc_time", "utc_timestamp", "nextval", "currval"}
WITHOUT_LATERAL_ALIASES = {"postgres", "tsql", "oracle", "bigquery", "trino", "presto"}
ALIASES_FIRST = {"clickhouse"}
WIDE_TYPES = [exp.DataType.Type[name] for name in ("TEXT", "VARCHAR", "BPCHAR", "INT", "BIGINT", "DECIMAL", "DOUBLE")]

Qualifiers = tuple[str, ...]
"""The schema and the database that a table is written with, which tell namesakes apart. An alias has none."""


class Unresolved(InputError):
    """In this dialect a name fits no column, or several. One in which it fits exactly one is the likelier."""


class Output(NamedTuple):
    """A column of a table or a result. An expression without an alias has the empty name."""

    name: str
    value: Value


class Heading(NamedTuple):
    """The names of the columns of an edge. If it `is_open`, there are others that we do not know."""

    names: Sequence[str]
    is_open: bool


class Relation(NamedTuple):
    """An entry of FROM, or the result of a SELECT. Its `open_edges` have further columns that we do not know.

    If it is a `table`, that is its edge. A query may then name columns that the schema omits, such as `rowid`.
    """

    outputs: Sequence[Output]
    open_edges: Sequence[str] = ()
    table: str | None = None

    def whole_row(self) -> Value:
        """What depends on all its columns."""
        edges = [*(column.edge for output in self.outputs for column in output.value.columns), *self.open_edges]
        return Value(tuple(Column(edge, "*") for edge in dict.fromkeys(edges)), is_computed=True)

    def heading(self) -> Heading:
        """What is seen of it from outside its block."""
        return Heading([output.name for output in self.outputs], bool(self.open_edges))


@dataclass(eq=False)
class Definition:
    """The query of a WITH clause or a view, with the scope around it and the names that it gives to the columns."""

    name: str
    query: exp.Expr
    around: "Scope"
    columns: Sequence[str]


@dataclass(eq=False)
class Scope:
    """The edges of its FROM go into `join`, with `prefix` before their names. An unfolded SELECT shares the join.

    `star` has the columns that `*` stands for, in which USING and NATURAL JOIN have made one of two.
    """

    text: Text
    join: Join
    outer: "Scope | None" = None
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    prefix: str = ""
    relations: list[Relation] = field(default_factory=list)
    aliases: dict[str, dict[Qualifiers, Relation]] = field(default_factory=dict)
    star: list[Output] = field(default_factory=list)
    select_list: dict[str, exp.Expr] = field(default_factory=dict)  # by alias

    def candidates(self, name: str, relations: Sequence[Relation]) -> tuple[list[Value], bool]:
        """The columns that are known to have this name, and True. If there is none, those that may, and False."""
        possible = [Column(edge, name) for relation in relations for edge in relation.open_edges]
        known = [output.value for relation in relations for output in relation.outputs if output.name == name]
        known += [Value((column,)) for column in possible if column in self.join.mentioned]
        return known or [Value((column,)) for column in possible], bool(known)

    def relation(self, column: exp.Column) -> Relation | None:
        """The entry of this FROM that a qualified column names."""
        found = []
        for qualifiers, relation in self.aliases.get(self.text.name(column.args["table"]), {}).items():
            pairs = zip(qualifiers, (column.db.lower(), column.catalog.lower()), strict=False)
            if all(one == other for one, other in pairs if one and other):
                found.append(relation)
        if len(found) > 1:
            raise self.text.error(column, f"{shown(column)} may belong to two tables; name its schema")
        return found[0] if found else None

    def value(self, node: exp.Expr, operands: Sequence[Relation] = ()) -> Value:
        """A name in the ON of a join is looked for among its `operands` first. A subquery counts as a constant."""
        node = bare(node)
        if isinstance(node, exp.Column):
            return self._column(node, operands)
        if _is_every_column(node):
            return one_of([relation.whole_row() for relation in self.relations])
        parts = one_of([self.value(reference, operands) for reference in references(node)])
        return Value(parts.columns, is_computed=True, unsure=parts.unsure)

    def the_column(self, value: Value, name: str, place: exp.Expr) -> Column:
        """The one column that a value is, as a join needs it."""
        if len(found := self.join.different(value.columns)) != 1:
            owners = " or ".join(repr(column.edge) for column in found[:2])
            doubt = f"may belong to {owners}; name its table, or give --schema" if found else "is in none of the tables"
            raise Unresolved(*self.text.error(place, f"the column {name!r} {doubt}").args)
        return found[0]

    def may_be_outer(self, column: exp.Column) -> bool:
        """Whether we only assume that a name is this block's own, while a query around it may have that column."""
        name = self.text.name(column.this)
        if column.table or self.candidates(name, self.relations)[1] or _is_pseudo(column):
            return False
        found_here = self.candidates(name, self.relations)[0]
        return bool(found_here) and any(scope.candidates(name, scope.relations)[0] for scope in self._outer_scopes())

    def alias_in_doubt(self, column: exp.Column) -> exp.Expr | None:
        """The output that a name may stand for, although we take it for a column. Engines differ on that."""
        name, dialect = self.text.name(column.this), self.text.dialect
        aliased = None if column.table else self.select_list.get(name)
        if aliased is None or (dialect.is_chosen and dialect.name in WITHOUT_LATERAL_ALIASES):
            return None
        if any(self.text.name(inner.this) == name for inner in own_columns(aliased)):
            return None
        found, are_known = self.candidates(name, self.relations)
        return aliased if found and (not are_known or dialect.name in ALIASES_FIRST) else None

    def _outer_scopes(self) -> Iterator["Scope"]:
        scope = self.outer
        while scope:
            yield scope
            scope = scope.outer

    def _column(self, column: exp.Column, operands: Sequence[Relation]) -> Value:
        name = self.text.name(column.this)
        for scope in (self, *self._outer_scopes()):
            if not (found := scope._own(column, name, operands if scope is self else ())):
                continue
            if scope.join is not self.join:
                remark = f"the subquery depends on {shown(column)} of the query around it, which is left out"
                self.text.warn("correlation", column, remark)
                return CONSTANT
            value = one_of(found)
            if len(value.columns) == 1 and not value.is_computed:
                if column.table:
                    self.join.mentioned.add(value.columns[0])
                elif scope.candidates(name, scope.relations)[1]:
                    self.join.named.add(value.columns[0])
            return value
        if _is_pseudo(column) or self._is_string(column):
            return CONSTANT
        if column.table:
            return self._field(column, operands)
        if aliased := self.select_list.get(name):
            return self.without_alias(name).value(aliased)
        return Value(())

    def without_alias(self, name: str) -> "Scope":
        """The scope of the output that has this alias. It may use the other aliases."""
        return replace(self, select_list={other: output for other, output in self.select_list.items() if other != name})

    def _is_string(self, column: exp.Column) -> bool:
        """SQLite takes a name in double quotes for a string, if there is no such column."""
        if self.text.dialect.name != "sqlite" or column.table or self.text.name(column.this) in self.select_list:
            return False
        quoted = '"' + column.name.replace('"', '""') + '"'
        return bool(column.this.args.get("quoted")) and any(
            token.text == quoted for token in self.text.statement.tokens
        )

    def _field(self, column: exp.Column, operands: Sequence[Relation]) -> Value:
        """`r.address.city` or `address.city` is a field of a column, and counts as one more column of its table."""
        first, *others = column.parts
        if others[1:] and self.text.name(first) in self.aliases:
            whole = self._column(exp.Column(this=others.pop(0).copy(), table=first.copy()), operands)
        elif (found := self.candidates(self.text.name(first), self.relations))[1]:
            whole = one_of(found[0])
        else:
            cause = f"{shown(column)} names no table in FROM"
            if any(
                alias.lower() == first.name.lower()
                for scope in (self, *self._outer_scopes())
                for alias in scope.aliases
            ):
                raise Unresolved(*self.text.error(column, cause).args)
            hint = f"; if {first.name!r} is a column with fields, --schema would tell so" if found[0] else ""
            raise self.text.error(column, cause + hint)
        path = "".join(f".{self.text.name(part)}" for part in others)
        fields = {Column(each.edge, each.name + path): each for each in whole.columns}
        for own, column_of_it in fields.items():
            self.join.written[own] = partial(_field_of, column_of_it, others)
        return Value(tuple(fields), whole.is_computed or column.is_star)

    def _own(self, column: exp.Column, name: str, operands: Sequence[Relation]) -> list[Value]:
        if column.table:
            if not (relation := self.relation(column)):
                return []
            if column.db and self.text.name(column.parts[0]) in self.aliases:
                readings = f"is taken for a column of {column.table}, but may be a field of {column.parts[0].name}"
                self.text.warn("resolution", column, f"{shown(column)} {readings}; give one of them another alias")
            if column.is_star:
                return [relation.whole_row()]
            columns = (Column(relation.table, name),) if relation.table else ()
            return self.candidates(name, [relation])[0] or [Value(columns)]
        for relations in (operands, self.relations):
            found, are_known = self.candidates(name, relations)
            if are_known:
                return found
            if found and not _is_pseudo(column):
                return self._whole_rows(name) or found
        return self._whole_rows(name)

    def _whole_rows(self, name: str) -> list[Value]:
        """The name of a table stands for its whole row, unless that table may have a column of the same name."""
        return [relation.whole_row() for relation in self.aliases.get(name, {}).values() if not relation.open_edges]


def one_of(values: Sequence[Value]) -> Value:
    """What a name stands for that may mean any of these."""
    columns = dict.fromkeys(column for value in values for column in value.columns)
    sql = values[0].sql if len(values) == 1 else None
    unsure = max((value.unsure for value in values), default="")
    return Value(tuple(columns), any(value.is_computed for value in values), sql, unsure)


def bare(node: exp.Expr) -> exp.Expr:
    """Without brackets, and without the casts that PostgreSQL writes into a view where two types differ."""
    while isinstance(node, exp.Paren) or _is_implicit_cast(node):
        node = node.this
    return node


def _is_implicit_cast(node: exp.Expr) -> bool:
    return isinstance(node, exp.Cast) and not node.to.expressions and node.to.is_type(*WIDE_TYPES)


def own_nodes(node: exp.Expr) -> Iterator[exp.Expr]:
    """The node and those below it, down to each subquery but not into it."""
    return node.walk(bfs=False, prune=lambda part: isinstance(part, exp.Query))


def own_columns(node: exp.Expr) -> Iterator[exp.Column]:
    """The columns among the `own_nodes`."""
    return (part for part in own_nodes(node) if isinstance(part, exp.Column) and not part.is_star)


def references(node: exp.Expr) -> Iterator[exp.Expr]:
    """All the `own_nodes` by which an expression depends on tables: columns, and stars of any sort."""
    return (part for part in own_nodes(node) if isinstance(part, exp.Column) or _is_every_column(part))


def _is_every_column(node: exp.Expr) -> bool:
    """Whether it may be any column of any table, as `*` or DuckDB's `#1`. In `count(*)` it is none."""
    if isinstance(node, exp.Star):
        return not isinstance(node.parent, exp.Column | exp.Count)
    return isinstance(node, exp.Columns | exp.PositionalColumn)


def _field_of(column: Column, path: Sequence[exp.Expr]) -> exp.Expr:
    return exp.Dot.build([exp.column(column.name, column.edge, quoted=True), *(part.copy() for part in path)])


def _is_pseudo(column: exp.Column) -> bool:
    return column.name.lower() in PSEUDO_COLUMNS and not column.this.args.get("quoted")
