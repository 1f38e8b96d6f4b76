"""The join that a query's hypergraph describes has the same rows as the query, in SQLite and in DuckDB."""

import sqlite3
from collections import Counter
from contextlib import closing
from itertools import count, pairwise, product

import duckdb
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from refimpl import InputError, read_hypergraph, read_queries

TABLES = {"r": ("x", "y"), "s": ("y", "z"), "t": ("z", "x"), "u": ("w", "x")}
SCHEMA = "".join(f"CREATE TABLE {name} ({' int, '.join(columns)} int);" for name, columns in TABLES.items())
CONDITIONS = [
    *["{0} = {1}"] * 4,
    "NOT {0} <> {1}",
    "({0} = {1} AND {0} = 1 OR {1} = {0})",
    "({0} = {1} OR {0} IS NULL AND {1} IS NULL)",
    "{0} IS NOT DISTINCT FROM {1}",
    "{0} IN ({1})",
    "{0} = 1",
    "NOT ({0} > 0 OR {0} IS NULL)",
    "{0} IN (SELECT y FROM s)",
    "{0} - 1 IN (SELECT y FROM s)",
    "({0}, {1}) IN (SELECT * FROM r)",
    "{0} = (SELECT max(x) FROM u)",
    "{0} NOT IN (SELECT w FROM u WHERE w > 0)",
    "EXISTS (SELECT 1 FROM t WHERE t.z = 1)",
]
OUTPUTS = [*["{0}"] * 5, "1 - {0}", "coalesce({0}, 1)", "1"]
ENDINGS = [
    "SELECT {0}, {1} {body}",
    "SELECT * {body}",
    "SELECT DISTINCT {0} + {1} {body}",
    "SELECT {0} AS k, sum({1}), count(*) {body} GROUP BY {0} HAVING count(*) > 1",
    "SELECT {0} AS k {body} ORDER BY k NULLS FIRST LIMIT 2",
]
ENGINES = {"sqlite": sqlite3.connect, "duckdb": lambda name: duckdb.connect(name, config={"threads": 1})}


class Writer:
    """Writes a random query."""

    def __init__(self, draw):
        self.draw, self.numbers = draw, count()
        self.views, self.with_queries, self.named = [], [], []

    def pick(self, choices):
        return self.draw(st.sampled_from(list(choices)))

    def filled(self, patterns, columns, **more):
        return self.pick(patterns).format(*(".".join(self.pick(columns)) for _ in range(2)), **more)

    def entry(self, depth):
        """Its text, and its columns as pairs of alias and name."""
        kind = self.pick(["table"] * 3 + ["derived", "view", "with", "again"] * (depth > 0))
        if kind == "table":
            text, names = self.pick(TABLES.items())
        elif kind == "again" and self.named:
            text, names = self.pick(self.named)
        else:
            text, names = self.definition(kind, depth - 1)
        alias = f"d{next(self.numbers)}"
        return f"{text} {alias}", [(alias, name) for name in names]

    def definition(self, kind, depth):
        body, columns = self.from_and_where(depth)
        names = self.pick([["x", "y"], ["y", "z"], ["x", "z", "w"]])
        opening, outputs = (
            self.pick(["SELECT"] * 3 + ["SELECT DISTINCT"]),
            [self.filled(OUTPUTS, columns) for _ in names],
        )
        if kind not in ("view", "with"):
            return f"({opening} {', '.join(map('{} AS {}'.format, outputs, names))} {body})", names
        name = f"q{next(self.numbers)}"
        text = f"{name} ({', '.join(names)}) AS "
        query = f"{opening} {', '.join(outputs)} {body}"
        if kind == "view" and not self.with_queries:
            self.views.append(f"CREATE VIEW {text}{query};")
        else:
            self.with_queries.append(f"{text}({query})")
        self.named.append((name, names))
        return name, names

    def from_and_where(self, depth):
        text, columns = self.entry(depth)
        for _ in range(self.pick([0, 1, 1, 2, 2] if depth else [0, 1, 1])):
            right, more = self.entry(depth)
            joins = [f" CROSS JOIN {right}", f" JOIN {right} ON {self.filled(CONDITIONS, columns + more)}"]
            uses = Counter(name for _, name in columns)
            if shared := sorted(name for _, name in more if uses[name] == 1):
                joins.append(f" JOIN {right} USING ({self.pick(shared)})")
            if shared and all(uses[name] <= 1 for _, name in more):
                joins.append(f" NATURAL JOIN {right}")
            text, columns = text + self.pick(joins), columns + more
        conditions = [self.filled(CONDITIONS, columns) for _ in range(self.pick([0, 0, 1, 2]))]
        return f"FROM {text} WHERE {' AND '.join(conditions) or 'true'}", columns


@st.composite
def scripts(draw):
    writer = Writer(draw)
    body, columns = writer.from_and_where(depth=draw(st.sampled_from([1, 1, 2])))
    opening = f"WITH {', '.join(writer.with_queries)} " * bool(writer.with_queries)
    return SCHEMA + "".join(writer.views), opening + writer.filled(ENDINGS, columns, body=body)


rows = st.lists(st.sampled_from([*product((0, 1), repeat=2)] * 2 + [(0, None), (None, 1)]), min_size=2, max_size=4)


def described(query):
    """The query, made of nothing but the hypergraph, its tables and its conditions."""
    conditions = [condition.sql for condition in query.conditions]
    for vertex in sorted(set().union(*query.edges.values())):
        holders = [query.tables[name] for name, edge in query.edges.items() if vertex in edge]
        columns = [column.sql for table in holders for column in table.columns.get(vertex, ())]
        equals = "IS NOT DISTINCT FROM" if vertex in query.nulls_match else "="
        conditions += [f"{one} {equals} {other}" for one, other in pairwise(columns)]
    entries = [table.sql for table in query.tables.values() if table.sql]
    return query.over(f"{', '.join(entries)} WHERE {' AND '.join(conditions) or 'true'}")


def require_same_rows(engine, schema, text, query, tables):
    with closing(ENGINES[engine](":memory:")) as database:
        for statement in filter(None, schema.split(";")):
            database.execute(statement)
        for name, content in tables.items():
            database.execute(f"INSERT INTO {name} VALUES {str(list(content))[1:-1].replace('None', 'NULL')}")
        expected, found = (database.execute(each).fetchall() for each in (text, described(query)))
    if " USING " in text or " NATURAL " in text:  # engines differ on where * puts a shared column
        expected, found = ([sorted(row, key=str) for row in each] for each in (expected, found))
    assert Counter(map(tuple, expected)) == Counter(map(tuple, found)), described(query)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=2 * settings().max_examples)
@given(script=scripts(), tables=st.fixed_dictionaries(dict.fromkeys(TABLES, rows)))
def test_the_join_has_the_rows_of_the_query(engine, script, tables):
    schema, text = script
    options = {"schema": schema.encode(), "dialect": engine, "strict": True}
    try:
        queries = read_queries(text.encode(), **options)
    except InputError as error:
        assert "--allow condition" in str(error)
        assume(False)
    assume(len(queries[0].edges) <= 9)
    assert {name: edge for query in queries for name, edge in query.edges.items()} == read_hypergraph(
        text.encode(), **options
    )
    require_same_rows(engine, schema, text, queries[0], tables)


@pytest.mark.parametrize(
    ("engine", "text"),
    [
        ("sqlite", "SELECT count(*) FROM r, s NATURAL JOIN t"),
        ("sqlite", 'SELECT r.x, "text" FROM r JOIN s ON r.y = s.y AND z <> "other"'),
        ("sqlite", "SELECT r.x, j.value FROM r, json_each(json_array(r.y, 7)) j, s WHERE j.value = s.z"),
        (
            "sqlite",
            "WITH RECURSIVE n (k) AS (SELECT 0 UNION SELECT k + 1 FROM n WHERE k < 2) SELECT * FROM n, r WHERE k = x",
        ),
        ("sqlite", "WITH v (k) AS (VALUES (1), (1)) SELECT y FROM r, v WHERE x = k AND EXISTS (SELECT 1 FROM v)"),
        ("sqlite", "SELECT * FROM (SELECT count(*), x FROM u GROUP BY x) d NATURAL JOIN r"),
        ("duckdb", "WITH r AS (SELECT DISTINCT x + 1 AS x FROM r) SELECT t.z FROM r JOIN t USING (x)"),
        ("duckdb", "SELECT d.y FROM (SELECT * EXCLUDE (s.y) FROM r, s WHERE r.x = s.y) d, t WHERE d.y = t.x"),
        ("duckdb", "SELECT r.x AS k, k + 1 AS j, j + 1 FROM r, s WHERE k = s.z"),
        ("duckdb", "SELECT r.x, k FROM r, (SELECT unnest([0, 0, 1]) AS k) d WHERE r.y = k"),
        ("duckdb", "SELECT e.k FROM r, unnest([r.x, r.y]) AS e (k), s WHERE e.k = s.z"),
        ("duckdb", "SELECT p FROM r AS e (p, q), LATERAL (SELECT s.z FROM s WHERE s.y = e.q) d WHERE d.z = 1"),
        ("duckdb", "SELECT r.x, rank() OVER (PARTITION BY z ORDER BY r.x) FROM r JOIN s USING (y)"),
        ("duckdb", "SELECT r.x FROM r, s WHERE (r.x + 1, r.y) IN (SELECT (z, x) FROM t) AND r.y = s.y"),
    ],
)
def test_what_the_random_queries_lack(engine, text):
    query, *_ = read_queries(text.encode(), schema=SCHEMA.encode(), dialect=engine, strict=True)
    require_same_rows(engine, SCHEMA, text, query, dict.fromkeys(TABLES, ((0, 0), (0, 1), (0, 1), (1, 1), (1, None))))


def test_what_a_query_says_of_itself():
    text = b"SELECT o.total, n + 1 AS more FROM shop.orders o JOIN people ON o.who = people.id WHERE age > :least"
    (query,) = read_queries(text, schema=b"CREATE TABLE people (id int, age int, n int)")
    assert {name: table.name for name, table in query.tables.items()} == {"o": "shop.orders", "people": "people"}
    assert [column.name for table in query.tables.values() for column in table.columns["who"]] == ["who", "id"]
    assert query.outputs == (("total", '"o"."total"', "total"), ("more", '("people"."n" + 1)', None))
    assert query.conditions == (('"people"."age" > (:least)', {"people"}),)


def test_a_condition_that_is_left_out_is_given_too():
    (query,) = read_queries(b"SELECT 1 FROM r, s WHERE r.x < s.y", allow=["condition"])
    assert query.conditions == (('"r"."x" < "s"."y"', {"r", "s"}),)
