"""From the tree of a query to its query blocks.

A derived table, a WITH query or a view *unfolds* if it only joins, filters and projects: its tables become tables of
the query that uses it. Any other is an edge there, and its body is a block of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sqlglot import exp

from ....resources.limits import SQL_STEPS
from .catalog import Catalog, Table
from .clauses import name_hidden_query, name_unknown_clauses
from .conditions import Conditions
from .dialects import STEPS_A_TOKEN, Dialect
from .from_clause import FromClause
from .join import Column, Join, Value
from .lookup import raise_doubt, table_named
from .rewriting import entry_of
from .scope import Definition, Heading, Output, Relation, Scope, own_nodes, references
from .selects import (
    FROM_PARTS,
    is_select_alias,
    name_doubts_of_unfolding,
    name_what_is_left_out,
    result_of,
    unfolding_select,
)
from .statements import Statement
from .text import Remark, Text, shown

RECURSIVE_BY_ITSELF = {"tsql", "oracle", "snowflake"}
UNKNOWN = Heading((), is_open=True)


class Block(NamedTuple):
    """A query block. The name of the outermost one is empty."""

    name: str
    line: int
    select: exp.Select
    scope: Scope
    result: Relation


class Unfolding:
    """One statement in one dialect. It `misreads_quotes` if that takes something in double quotes for a string."""

    def __init__(self, statement: Statement, dialect: Dialect, catalog: Catalog) -> None:
        self.dialect, self.catalog = dialect, catalog
        self.blocks: list[Block] = []
        self.remarks: list[Remark] = []
        self.misreads_quotes = False
        self._steps_left = SQL_STEPS.value
        self._headings: dict[int, Heading] = {}  # of the queries that are blocks, by their id
        self._views: dict[Table, Definition] = {}
        self._in_progress: set[int] = set()
        tree, around = self._parsed(statement)
        if isinstance(tree, exp.Insert) and isinstance(tree.expression, exp.Query):
            around, tree = self._with_definitions(tree, around), tree.expression
        self._add_blocks(tree, around, "")

    def _parsed(self, statement: Statement, schema: str | None = None) -> tuple[exp.Expr, Scope]:
        self._steps_left += STEPS_A_TOKEN * len(statement.tokens)
        self.misreads_quotes |= self.dialect.takes_names_for_strings(statement)
        tree, text = self.dialect.parse(statement), Text(statement, self.dialect, self.remarks, schema)
        if not isinstance(tree, exp.Select):
            name_unknown_clauses(tree, text)
        return tree, Scope(text, Join())

    def _spend(self, steps: int, scope: Scope) -> None:
        """A query that is used twice by one that is used twice, and so on, unfolds to exponentially many tables."""
        self._steps_left -= steps
        if self._steps_left < 0:
            statement = scope.text.statement
            raise SQL_STEPS.refusal(f"{statement.source.place(statement.line)}: this SQL unfolds to too many columns")

    def _with_definitions(self, query: exp.Expr, around: Scope) -> Scope:
        """Each sees those before it. One that may be recursive sees itself too, and with RECURSIVE all do."""
        if not (clause := query.args.get("with_")):
            return around
        self._spend(len(clause.expressions) * (len(around.definitions) + len(clause.expressions)) // 100, around)
        definitions = dict(around.definitions)
        sees_all = clause.args.get("recursive") or self.dialect.name == "sqlite"
        for cte in clause.expressions:
            name, visible = around.text.name(cte.args["alias"].this), definitions if sees_all else dict(definitions)
            inside = replace(around, definitions=visible)
            definitions[name] = Definition(name, cte.this, inside, _column_aliases(cte, around))
            if isinstance(cte.this, exp.SetOperation) and self.dialect.name in RECURSIVE_BY_ITSELF:
                visible[name] = definitions[name]
            if not isinstance(cte.this, exp.Query):
                self._add_blocks(cte.this, inside, name)  # it runs even if nothing uses it
        return replace(around, definitions=definitions)

    def _add_blocks(self, query: exp.Expr, around: Scope, name: str) -> Heading:
        """Each branch of a set operation is a block. The first one names the columns, also for a recursive use."""
        if id(query) not in self._headings:
            self._in_progress.add(id(query))
            branches = list(self._branches(query, around))
            for number, (branch, scope) in enumerate(branches, 1):
                own_name = f"{name}.branch{number}".lstrip(".") if len(branches) > 1 else name
                self._headings.setdefault(id(query), self._add_block(branch, scope, own_name))
            self._in_progress.remove(id(query))
        return self._headings[id(query)]

    def _branches(self, query: exp.Expr, around: Scope) -> Iterator[tuple[exp.Expr, Scope]]:
        stack = [(query, around)]
        while stack:
            node, scope = stack.pop()
            if isinstance(node, exp.SetOperation | exp.Subquery):
                scope = self._with_definitions(node, scope)
                stack += [(part, scope) for part in (node.expression, node.this) if part]
            else:
                yield node, scope

    def _add_block(self, select: exp.Expr, around: Scope, name: str) -> Heading:
        if not isinstance(select, exp.Select):
            if isinstance(select, exp.Values):
                self._add_values(select, Scope(around.text, Join(), around, around.definitions))
            else:
                around.text.warn("statement", select, f"this is no SELECT, so it is left out: {shown(select)}")
            return UNKNOWN
        place = len(self.blocks)  # before the blocks within it
        scope, result = self._add_select(select, around, Join(), "")
        self.blocks.insert(place, Block(name, around.text.line(select), select, scope, result))
        return UNKNOWN if select.args.get("pivots") else result.heading()

    def _add_values(self, values: exp.Values, scope: Scope) -> None:
        """It has no tables, but may have subqueries, or depend on the query around it."""
        scope.value(values)
        for query in (node for node in own_nodes(values) if isinstance(node, exp.Query)):
            self._add_blocks(query, scope, "subquery")

    def _add_select(self, select: exp.Select, around: Scope, join: Join, prefix: str) -> tuple[Scope, Relation]:
        """Adds its tables and their equalities to the join. Gives the meaning of its names, and its result."""
        text, parts = around.text, {key: part for key, part in select.args.items() if part}
        name_unknown_clauses(select, text)
        scope = Scope(text, join, around, self._with_definitions(select, around).definitions, prefix)
        scope.select_list = {text.name(e.args["alias"]): e.this for e in select.expressions if isinstance(e, exp.Alias)}
        from_clause = FromClause(scope, select, partial(self._entry, scope))
        subqueries: dict[int, Relation] = {}

        def edge_of(query: exp.Expr) -> Relation:
            if id(query) not in subqueries:
                heading = self._add_blocks(query, scope, "subquery")
                subqueries[id(query)] = self._edge(scope, "subquery", heading, mention=True)
            return subqueries[id(query)]

        conditions = [(on, scope.relations[span]) for on, span in from_clause.conditions]
        conditions += [(parts[key].this, []) for key in ("prewhere", "where") if key in parts]
        for condition, operands in conditions:
            Conditions(scope, edge_of, operands).add(condition)
        clauses = [part for part in select.iter_expressions() if part.arg_key not in (*FROM_PARTS, "with_")]
        nodes = [node for part in (*(on for on, _ in from_clause.conditions), *clauses) for node in own_nodes(part)]
        for node in nodes:
            if isinstance(node, exp.Query):
                edge_of(node)
            elif isinstance(node, exp.Column) and not node.is_star and not is_select_alias(node, scope):
                scope.value(node)
        name_what_is_left_out(select, nodes, Conditions(scope, edge_of))
        result = result_of(select, scope)
        self._spend(len(nodes) + len(result.outputs) + len(result.open_edges), scope)
        return scope, result

    def _entry(self, scope: Scope, node: exp.Expr, alias: str) -> Relation:
        """As `_relation`. If that is an edge, the join keeps what it stands for."""
        relation = self._relation(scope, node, alias)
        if relation.table:
            is_named = isinstance(node, exp.Table) and isinstance(node.this, exp.Identifier)
            is_defined = is_named and not node.text("db") and scope.text.name(node.this) in scope.definitions
            scope.join.entries[relation.table] = partial(entry_of, node, relation, is_defined, scope)
            if is_named:
                scope.join.tables[relation.table] = ".".join(filter(None, map(node.text, ("catalog", "db", "this"))))
        return relation

    def _relation(self, scope: Scope, node: exp.Expr, alias: str) -> Relation:
        """What an entry of FROM is to the query around it."""
        columns = _column_aliases(node, scope)
        around = Scope(scope.text, scope.join, scope.outer, scope.definitions)
        if pivots := node.args.get("pivots"):
            scope.text.warn(
                "construct", pivots[0], f"the table {alias!r} is pivoted, so it is one edge with unknown columns"
            )
            if isinstance(node, exp.Subquery):
                self._add_blocks(node.this, around, alias)
            return self._edge(scope, alias, UNKNOWN)
        if (
            isinstance(node, exp.Lateral)
            and isinstance(node.this, exp.Subquery)
            and isinstance(node.this.this, exp.Values)
        ):
            return self._function(scope, node.this.this, alias, columns)
        is_lateral = isinstance(node, exp.Lateral) or (isinstance(node, exp.Subquery) and self.dialect.name == "duckdb")
        if is_lateral and isinstance(node.this, exp.Query):
            return self._use(scope, alias, Definition(alias, node.this, scope, columns))
        if isinstance(node, exp.Subquery):
            return self._use(scope, alias, Definition(alias, node.this, around, columns))
        if not (isinstance(node, exp.Table) and isinstance(node.this, exp.Identifier)):
            return self._function(scope, node, alias, columns)
        if not node.db and (definition := scope.definitions.get(scope.text.name(node.this))):
            return self._use(scope, alias, definition, columns)
        table = table_named(node, self.catalog, scope)
        if table and table.query:
            return self._use(scope, alias, self._view(table, table.query), columns)
        names = table.columns() if table else None
        heading = UNKNOWN if names is None else Heading([self.dialect.spelling(name) for name in names], False)
        return self._edge(scope, alias, _renamed(heading, columns))

    def _view(self, view: Table, query: Statement) -> Definition:
        if view not in self._views:
            columns = [self.dialect.spelling(name) for name in view.own_columns or ()]
            self._views[view] = Definition(view.name.text, *self._parsed(query, view.schema or view.home), columns)
        return self._views[view]

    def _use(self, scope: Scope, alias: str, definition: Definition, columns: Sequence[str] = ()) -> Relation:
        query, names = definition.query, [*columns, *definition.columns[len(columns) :]]
        if id(query) in self._in_progress:
            return self._edge(scope, alias, _renamed(self._headings.get(id(query), UNKNOWN), names), mention=True)
        if not (select := unfolding_select(query)):
            heading = self._add_blocks(query, definition.around, definition.name)
            if isinstance(query, exp.Values) and len(names) == len(query.expressions[0].expressions):
                heading = Heading(names, is_open=False)
            return self._edge(scope, alias, _renamed(heading, names), mention=True)
        self._in_progress.add(id(query))
        edges_before = len(scope.join.edges)
        inside, (outputs, open_edges, _) = self._add_select(
            select, definition.around, scope.join, f"{scope.prefix}{alias}."
        )
        name_doubts_of_unfolding(select, inside, len(scope.join.edges) - edges_before)
        self._in_progress.remove(id(query))
        if names and open_edges:
            raise definition.around.text.error(
                select, f"naming the columns of {alias!r} needs those of *; give --schema"
            )
        renamed = [Output(name, output.value) for name, output in zip(names, outputs, strict=False)]
        return Relation([*renamed, *outputs[len(renamed) :]], open_edges)

    def _edge(self, scope: Scope, alias: str, heading: Heading, mention: bool = False) -> Relation:
        """With `mention`, all its columns are vertices, even those that the query does not name."""
        self._spend(len(heading.names) // 10 + 1, scope)
        edge, outputs, seen = scope.join.add_edge(scope.prefix + alias), [], {""}
        for number, name in enumerate(heading.names, 1):
            column = scope.join.computed_column(edge, name or str(number)) if name in seen else Column(edge, name)
            outputs.append(Output(name, Value((column,))))
            seen.add(name)
        if mention:
            scope.join.mentioned |= {output.value.columns[0] for output in outputs}
        return Relation(outputs, [edge] if heading.is_open else [], edge)

    def _function(self, scope: Scope, node: exp.Expr, alias: str, columns: Sequence[str]) -> Relation:
        """A function in FROM, or VALUES, is an edge on its results and on the columns that it is given."""
        relation = self._edge(scope, alias, Heading(columns or [alias], is_open=not columns))
        edge = scope.join.edges[-1]
        if call := node.find(exp.Anonymous):
            raise_doubt(call.name, self.catalog, scope)
        if node.find(exp.DynamicIdentifier):
            scope.text.warn("resolution", node, "IDENTIFIER(...) is taken for a function; write the table's name")
        for part in node.iter_expressions():
            if part.arg_key in FROM_PARTS:
                continue
            name_hidden_query(part, self.catalog, scope.text)
            for column in references(part):
                value = scope.value(column)
                is_one_column = value.columns and not value.is_computed
                given = [scope.the_column(value, column.name, column)] if is_one_column else value.columns
                for argument in given:
                    parameter = scope.join.computed_column(edge, argument.name)
                    scope.join.written[parameter] = None
                    scope.join.equate(argument, parameter, nulls_match=True)
            for query in (inner for inner in own_nodes(part) if isinstance(inner, exp.Query)):
                self._add_blocks(query, scope, "subquery")
        return relation


def _column_aliases(node: exp.Expr, scope: Scope) -> list[str]:
    alias = node.args.get("alias")
    columns = alias.columns if isinstance(alias, exp.TableAlias) else []
    return [scope.text.name(column.find(exp.Identifier) or column) for column in columns]


def _renamed(heading: Heading, names: Sequence[str]) -> Heading:
    """The names replace the first ones. If the heading is open, we do not know which those are."""
    if names and heading.is_open:
        return Heading(names, is_open=True)
    return Heading([*names, *heading.names[len(names) :]], heading.is_open)
