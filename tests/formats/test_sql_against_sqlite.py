"""The join that a query's hypergraph describes has as many rows as SQLite gives for the query."""

import sqlite3
from collections import Counter
from contextlib import closing
from itertools import count, product

from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from refimpl import InputError, read_hypergraph
from refimpl.formats.queries.sql.catalog import Catalog
from refimpl.formats.queries.sql.definitions import define
from refimpl.formats.queries.sql.dialects import Dialect
from refimpl.formats.queries.sql.join import Column
from refimpl.formats.queries.sql.statements import statements
from refimpl.formats.queries.sql.unfolding import Unfolding
from refimpl.formats.text.source import Source

TABLES = {"r": ("x", "y"), "s": ("y", "z"), "t": ("z", "x"), "u": ("w", "x")}
SCHEMA = "".join(f"CREATE TABLE {name} ({', '.join(columns)});" for name, columns in TABLES.items())
EQUALITIES = [
    "{0} = {1}",
    "NOT {0} <> {1}",
    "({0}, 1) = ({1}, 1)",
    "({0} = {1} AND 1 = 2 OR {1} = {0})",
    "{0} IN ({1})",
]


class Writer:
    """Writes a random query. An alias such as `r_3` tells the table, and `distinct_r_3` that no row repeats."""

    def __init__(self, draw):
        self.draw, self.numbers = draw, count()
        self.views, self.with_queries, self.named = [], [], []

    def pick(self, choices):
        return self.draw(st.sampled_from(list(choices)))

    def entry(self, depth):
        """Its text, and its columns as pairs of alias and name."""
        kind = self.pick(["table"] * 3 + ["distinct"] + ["derived", "view", "with", "again"] * (depth > 0))
        if kind in ("table", "distinct"):
            name = self.pick(TABLES)
            text, names = (name if kind == "table" else f"(SELECT DISTINCT * FROM {name})"), TABLES[name]
            alias = f"{kind}_{name}_{next(self.numbers)}"
            return f"{text} {alias}", [(alias, name) for name in names]
        if kind == "again" and self.named:
            text, names = self.pick(self.named)
        else:
            text, names = self.definition(kind, depth - 1)
        alias = f"d{next(self.numbers)}"
        return f"{text} {alias}", [(alias, name) for name in names]

    def definition(self, kind, depth):
        body, columns = self.from_and_where(depth)
        names = self.pick([["x", "y"], ["y", "z"], ["x", "z", "w"]])
        outputs = [".".join(self.pick(columns)) for _ in names]
        if kind not in ("view", "with"):
            return f"(SELECT {', '.join(map('{} AS {}'.format, outputs, names))} {body})", names
        name = f"q{next(self.numbers)}"
        text = f"{name} ({', '.join(names)}) AS "
        query = f"SELECT {', '.join(outputs)} {body}"
        if kind == "view" and not self.with_queries:
            self.views.append(f"CREATE VIEW {text}{query};")
        else:
            self.with_queries.append(f"{text}({query})")
        self.named.append((name, names))
        return name, names

    def equality(self, columns):
        return self.pick(EQUALITIES).format(*(".".join(self.pick(columns)) for _ in range(2)))

    def from_and_where(self, depth):
        text, columns = self.entry(depth)
        for _ in range(self.pick([0, 1, 1, 2, 2] if depth else [0, 1, 1])):
            right, more = self.entry(depth)
            joins = [f", {right}", f" JOIN {right}", f" NATURAL JOIN {right}"]
            joins.append(f" JOIN {right} ON {self.equality(columns + more)}")
            shared = {name for _, name in columns} & {name for _, name in more}
            joins += [f" JOIN {right} USING ({name})" for name in sorted(shared)]
            text, columns = text + self.pick(joins), columns + more
        conditions = [self.equality(columns) for _ in range(self.pick([0, 0, 1, 2]))]
        if self.pick([False, False, False, True]):
            conditions.append(f"({'.'.join(self.pick(columns))}, {'.'.join(self.pick(columns))}) IN (SELECT * FROM r)")
        return f"FROM {text} WHERE {' AND '.join(conditions) or 1}", columns


@st.composite
def scripts(draw):
    writer = Writer(draw)
    body, _ = writer.from_and_where(depth=draw(st.sampled_from([1, 1, 2])))
    opening = f"WITH {', '.join(writer.with_queries)} " * bool(writer.with_queries)
    return SCHEMA + "".join(writer.views), f"{opening}SELECT count(*) {body}"


rows = st.lists(st.sampled_from(list(product((0, 1), repeat=2))), min_size=2, max_size=4)


def outer_join(schema, query):
    catalog = Catalog()
    for statement in statements(Source("schema", schema), "sqlite"):
        define(catalog, statement)
    (statement,) = statements(Source("query", query), "sqlite")
    return Unfolding(statement, Dialect("sqlite", is_chosen=True), catalog).blocks[0].join


def size_of(join, edges, tables):
    """The natural join over the vertices. `edges` must share a vertex exactly where the columns do."""
    results, holders = Counter({(): 1}), {}
    for edge in join.edges:
        own = edge.rpartition(".")[2]
        kind, table = ("distinct", "r") if own.startswith("subquery") else own.split("_")[:2]
        vertices = [join.vertex(Column(edge, name)) for name in TABLES[table]]
        for vertex in vertices:
            holders.setdefault(vertex, set()).add(edge)
        extended = Counter()
        for (result, times), row in product(
            results.items(), set(tables[table]) if kind == "distinct" else tables[table]
        ):
            values = dict(result)
            if all(values.setdefault(vertex, value) == value for vertex, value in zip(vertices, row, strict=True)):
                extended[tuple(values.items())] += times
        results = extended
    in_hypergraph = ({edge for edge in join.edges if vertex in edges[edge]} for vertex in set().union(*edges.values()))
    assert shared(in_hypergraph) == shared(holders.values())
    return results.total()


def shared(holders):
    return Counter(frozenset(edges) for edges in holders if len(edges) > 1)


@settings(max_examples=2 * settings().max_examples)
@given(script=scripts(), tables=st.fixed_dictionaries(dict.fromkeys(TABLES, rows)))
@example(
    script=(SCHEMA, "SELECT count(*) FROM r table_r_0, s table_s_1 NATURAL JOIN t table_t_2"),
    tables=dict.fromkeys(TABLES, ((0, 0), (0, 1))),
)
def test_the_join_has_as_many_rows_as_the_query(script, tables):
    schema, query = script
    try:
        edges = read_hypergraph(query.encode(), schema=schema.encode(), dialect="sqlite", strict=True)
    except InputError as error:
        assert "may belong to" in str(error)  # USING on two columns of one name, of which SQLite takes the first
        assume(False)
    join = outer_join(schema, query)
    assume(len(join.edges) <= 9)
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(schema)
        for name, content in tables.items():
            database.executemany(f"INSERT INTO {name} VALUES (?, ?)", content)
        assert database.execute(query).fetchone() == (size_of(join, edges, tables),)
