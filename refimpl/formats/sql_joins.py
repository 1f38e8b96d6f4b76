"""From sqlglot's tree of a query to its hypergraph. What has no place in a hypergraph is named."""

from collections import Counter
from collections.abc import Iterable, Iterator

from sqlglot import exp
from sqlglot.errors import SqlglotError

from ..model.hypergraph import Hypergraph
from ..model.partition import Partition
from .names import FreshNames
from .source import Source

Column = tuple[str, str]
"""The alias of a table, and a column's name."""

HARMLESS = {"expressions", "from_", "joins", "where", "distinct", "group", "having", "order", "limit", "offset"}
HARMLESS |= {"windows", "qualify", "hint", "locks", "into", "kind"}
"""The parts of a SELECT that are read, or that only work on the rows of the join."""


def hypergraph_of(source: Source, statements: list[exp.Expr], schema: list[exp.Expr]) -> Hypergraph:
    """The hypergraph of the one query among the statements, with an edge for each table that it joins.

    CREATE TABLE statements in either list supply the columns, unless two of them disagree about a table.
    """
    tables: dict[str, set[str] | None] = {}
    for create in filter(_is_table, [*schema, *statements]):
        name, columns = _name(create.this.this.this), _columns(create)
        tables[name] = columns if tables.get(name, columns) == columns else None
    queries = [statement for statement in statements if not isinstance(statement, exp.Create) or statement.expression]
    if len(queries) != 1:
        line = _line(queries[1]) if queries else None
        raise source.error(line, f"expected one SELECT statement, but there are {len(queries)} besides CREATE")
    return _Join(source, tables).read(queries[0].unnest())


def _is_table(statement: exp.Expr) -> bool:
    return isinstance(statement, exp.Create) and statement.kind == "TABLE" and isinstance(statement.this, exp.Schema)


def _columns(create: exp.Expr) -> set[str] | None:
    """None if it takes some from another table."""
    if create.find(exp.LikeProperty, exp.InheritsProperty):
        return None
    names = (part.this if isinstance(part, exp.ColumnDef) else part for part in create.this.expressions)
    return {_name(name) for name in names if isinstance(name, exp.Identifier)}


def _name(identifier: exp.Expr) -> str:
    return identifier.name if identifier.args.get("quoted") else identifier.name.lower()


def _line(node: exp.Expr) -> int | None:
    return min((part.meta["line"] for part in node.walk() if "line" in part.meta), default=None)


def _shown(node: exp.Expr) -> str:
    try:
        text = node.sql(comments=False)
    except (ValueError, SqlglotError):
        text = node.key
    return text if len(text) <= 70 else f"{text[:67]}..."


def _own_columns(node: exp.Expr) -> Iterator[exp.Column]:
    for part in node.walk(bfs=False, prune=lambda part: part is not node and isinstance(part, exp.Select)):
        if isinstance(part, exp.Column) and not part.is_star:
            yield part


class _Join:
    def __init__(self, source: Source, schema: dict[str, set[str] | None]) -> None:
        self.source, self.schema = source, schema
        self.tables: dict[str, set[str] | None] = {}  # by alias, the columns, if a schema gives them
        self.mentioned: dict[Column, None] = {}
        self.same = Partition[Column]()
        self.conditions: list[exp.Expr] = []

    def refuse(self, node: exp.Expr, what: str) -> Exception:
        return self.source.error(_line(node), f"{what} cannot be modelled as a hypergraph: {_shown(node)}")

    def read(self, query: exp.Expr) -> Hypergraph:
        if not isinstance(query, exp.Select):
            raise self.refuse(query, query.key.upper())
        for key, part in query.args.items():
            if part and key not in HARMLESS:
                raise self.refuse(part[0] if isinstance(part, list) else part, key.strip("_").upper())
        self.mentioned = {(_name(c.args["table"]), _name(c.this)): None for c in _own_columns(query) if c.table}
        if tables := query.args.get("from_"):
            self.add_joins(self.add_table(tables.this), query.args.get("joins") or [])
        for inner in query.find_all(exp.Select):
            if inner is not query and inner.parent_select is query:
                self.source.warn(_line(inner), f"a subquery is left out of the hypergraph: {_shown(inner)}")
        for column in _own_columns(query):
            if column.table:
                self.resolve(column)
            if column.args.get("join_mark"):
                self.source.warn(_line(column), f"the outer join {_shown(column)}(+) is modelled as an inner join")
        for (alias, name), times in Counter((alias, name.lower()) for alias, name in self.mentioned).items():
            if times > 1:
                self.source.warn(
                    None, f"{alias}.{name} is written in quotes with other capitals, and taken for two columns"
                )
        self.add_conditions([*self.conditions, *([query.args["where"].this] if query.args.get("where") else [])])
        for clause in filter(None, map(query.args.get, ("having", "qualify"))):
            if any(map(self.may_join, clause.find_all(exp.Predicate))):
                self.source.warn(_line(clause), f"this compares tables, but is left out: {_shown(clause)}")
        return self.hypergraph()

    def add_table(self, node: exp.Expr) -> list[str]:
        """Returns the aliases that it brings, which are several for a join in brackets."""
        if (
            isinstance(node, exp.Subquery)
            and not node.alias
            and not isinstance(node.this, exp.Select | exp.SetOperation)
        ):
            return self.add_joins(self.add_table(node.this), node.args.get("joins") or [])
        if not isinstance(node, exp.Table) or not isinstance(node.this, exp.Identifier) or node.args.get("pivots"):
            raise self.refuse(node, "a subquery or function in FROM")
        alias = _name(node.args["alias"].this if node.alias else node.this)
        if alias in self.tables:
            raise self.source.error(_line(node), f"two tables are called {alias!r}; give one an alias")
        self.tables[alias] = None if node.alias_column_names else self.schema.get(_name(node.this))
        return self.add_joins([alias], node.args.get("joins") or [])

    def add_joins(self, left: list[str], joins: list[exp.Join]) -> list[str]:
        every = list(left)
        for join in joins:
            right = self.add_table(join.this)
            if (
                join.side
                or join.kind not in ("", "INNER", "CROSS", "STRAIGHT_JOIN")
                or join.method not in ("", "NATURAL")
            ):
                words = " ".join(filter(None, [join.method, join.side, join.kind]))
                self.source.warn(_line(join), f"the {words} JOIN with {right[0]!r} is modelled as an inner join")
            shared = [_name(name.find(exp.Identifier) or name) for name in join.args.get("using") or []]
            if join.method == "NATURAL":
                shared = sorted(self.columns_of(left, join) & self.columns_of(right, join))
            for name in shared:
                self.same.join(self.owner(name, left, join), self.owner(name, right, join))
            self.conditions += [join.args["on"]] if join.args.get("on") else []
            is_comma = not (join.kind or join.side or join.method or shared or join.args.get("on"))
            left, every = right if is_comma else left + right, every + right
        return every

    def columns_of(self, aliases: list[str], join: exp.Join) -> set[str]:
        if unknown := [alias for alias in aliases if self.tables[alias] is None]:
            raise self.source.error(_line(join), f"NATURAL JOIN needs the columns of {unknown[0]!r}; give --schema")
        return {name for alias in aliases for name in self.tables[alias] or ()}

    def candidates(self, name: str, aliases: Iterable[str]) -> list[Column]:
        """The tables that are known to have the column, or else all that may. Of those that are equated, only one."""
        columns = [(alias, name) for alias in aliases]
        known = [column for column in columns if column in self.mentioned or name in (self.tables[column[0]] or ())]
        possible = known or [column for column in columns if self.tables[column[0]] is None]
        return list({self.same.first(column): column for column in reversed(possible)}.values())

    def owner(self, name: str, aliases: Iterable[str], place: exp.Expr) -> Column:
        if len(found := self.candidates(name, aliases)) != 1:
            doubt = f"may belong to {found[1][0]!r} or {found[0][0]!r}" if found else "is in none of the tables"
            raise self.source.error(_line(place), f"the column {name!r} {doubt}; name its table, or give --schema")
        self.mentioned[found[0]] = None
        return found[0]

    def resolve(self, column: exp.Column) -> Column:
        if not column.table:
            return self.owner(_name(column.this), self.tables, column)
        if (alias := _name(column.args["table"])) not in self.tables:
            raise self.source.error(_line(column), f"{_shown(column)} names no table in FROM")
        return alias, _name(column.this)

    def add_conditions(self, conditions: list[exp.Expr]) -> None:
        """A condition on one table only filters its rows, so it leaves the hypergraph as it is."""
        stack = conditions[::-1]
        while stack:
            condition = stack.pop().unnest()
            sides = [side.unnest() for side in (condition.this, condition.expression) if isinstance(side, exp.Expr)]
            is_equality = isinstance(condition, exp.EQ | exp.NullSafeEQ)
            if isinstance(condition, exp.And):
                stack += sides[::-1]
            elif is_equality and all(isinstance(side, exp.Tuple) for side in sides):
                if len(sides[0].expressions) != len(sides[1].expressions):
                    raise self.refuse(condition, "an equality of rows of different lengths")
                pairs = zip(sides[0].expressions, sides[1].expressions, strict=True)
                stack += [exp.EQ(this=left.copy(), expression=right.copy()) for left, right in pairs]
            elif is_equality and len(columns := [s for s in sides if isinstance(s, exp.Column) and not s.is_star]) == 2:
                self.same.join(*map(self.resolve, columns))
            elif not isinstance(condition, exp.Select) and self.may_join(condition):
                remark = f"this is no equality of columns, so it is left out of the hypergraph: {_shown(condition)}"
                self.source.warn(_line(condition), remark)

    def may_join(self, condition: exp.Expr) -> bool:
        columns = list(dict.fromkeys(_own_columns(condition)))
        options = (
            [self.resolve(column)] if column.table else self.candidates(_name(column.this), self.tables)
            for column in columns
        )
        return len(columns) > 1 and len({alias for found in options for alias, _ in found}) > 1

    def hypergraph(self) -> Hypergraph:
        """A vertex is called after its first column, with the table if need be. `t.*` stands for unnamed ones."""
        for alias in self.tables.keys() - {alias for alias, _ in self.mentioned}:
            self.mentioned[alias, "*"] = None
        firsts = sorted({self.same.first(column) for column in self.mentioned})
        uses, fresh = Counter(name for _, name in firsts), FreshNames((), "#")
        names = {(t, name): fresh(name if uses[name] == 1 and name != "*" else f"{t}.{name}") for t, name in firsts}
        edges: dict[str, set[str]] = {alias: set() for alias in self.tables}
        for column in self.mentioned:
            edges[column[0]].add(names[self.same.first(column)])
        return Hypergraph({alias: frozenset(edge) for alias, edge in edges.items()})
