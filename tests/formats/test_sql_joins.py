"""One SELECT: its tables, its equalities, and what is left out."""

import re
import sys
from fractions import Fraction

import pytest

from refimpl import InputError, InputWarning, read_hypergraph, solve

SCHEMA = "CREATE TABLE r (x int, y int); CREATE TABLE s (y int, z int PRIMARY KEY); CREATE TABLE t (x int, z int);"


def fhw(text, **options):
    return solve(read_hypergraph(text.encode(), **options), "fhd").upper


@pytest.mark.parametrize(
    ("text", "width"),
    [
        ("SELECT * FROM t", 1),
        ("select 1; -- done", 0),
        (
            "CREATE TABLE a(x, y); CREATE TABLE b(y, z); CREATE TABLE c(z, x);"
            "SELECT 1 FROM a NATURAL JOIN b NATURAL JOIN c",
            "3/2",
        ),
        ("SELECT * FROM a, b, c WHERE a.[Id] = b.x AND b.y = c.y AND c.z = a.ID", 1),
        ("SELECT * FROM a, b, c WHERE a.`Id` = b.x AND b.y = c.y AND c.z = a.Id", 1),
        ("SELECT 1 FROM e a, e b, e c WHERE a.dst = b.src AND (b.dst = c.src AND C.DST = a.src)", "3/2"),
        ("SELECT 1 FROM e a, e b, e c WHERE a.k = b.k AND b.k = c.k AND c.k = a.k", 1),
        (
            "-- a square\nSELECT a.s FROM e a JOIN e b ON a.d = b.s JOIN e c ON b.d = c.s "
            "JOIN e d ON c.d = d.s AND d.d = a.s",
            2,
        ),
        ("SELECT r.x, s.z FROM r JOIN s USING (y) JOIN t USING (x, z)", "3/2"),
        ("SELECT 1 FROM r JOIN s USING (k) INNER JOIN t USING (k) CROSS JOIN u", 1),
        ("SELECT 1 FROM (r JOIN s USING (y)) JOIN t ON (r.x, s.z) = (t.x, t.z)", "3/2"),
        (
            "SELECT 1 FROM t, r JOIN s USING (y) WHERE t.x = r.x AND t.z = s.z AND (t.a = 1 OR t.b LIKE 'x') AND n > 2",
            "3/2",
        ),
        ("SELECT 1 FROM `r`, `s`, `t` WHERE `r`.y = s.y AND s.z = t.z AND t.x = r.x GROUP BY 1 LIMIT 3;", "3/2"),
        (SCHEMA + "SELECT * FROM r NATURAL JOIN s NATURAL JOIN t", "3/2"),
    ],
)
def test_sql(text, width):
    assert fhw(text) == Fraction(width)


@pytest.mark.parametrize(
    ("closing", "is_a_join"),
    [
        ("NOT (t.x <> r.x)", True),
        ("NOT (t.x <> r.x OR t.k > 1)", True),
        ("t.x IS NOT DISTINCT FROM r.x", True),
        ("t.x IN (r.x)", True),
        ("(t.x)::numeric = (r.x)::integer", True),
        ("ROW(t.x, 1) = ROW(r.x, 1)", True),
        ("(t.x = r.x OR (t.x IS NULL AND r.x IS NULL))", True),
        ("t.x IS NULL AND r.x IS NULL", False),
        ("((t.x)::text = (r.x)::text)", True),
        ("((t.x = r.x AND t.k = 1) OR (t.k = 2 AND r.x = t.x) OR (t.x, t.k) = (r.x, t.j))", True),
        ("(t.x = r.x OR (t.x = t.k AND t.x = r.x))", True),
        *(
            (f"t.x = {constant} AND r.x = {constant}", False)
            for constant in [
                "1",
                "?",
                "?1",
                "$1",
                ":x",
                ":1",
                "@x",
                "%s",
                "%(x)s",
                "${x}",
                "{{ x }}",
                ":x::int",
                "&x",
                ":'x'",
            ]
        ),
        *((f"t.x = {name} AND r.x < {name}", False) for name in ["SYSDATE", "ROWNUM", "current_user", "now()"]),
    ],
)
def test_what_closes_a_triangle(closing, is_a_join):
    width = fhw(f"SELECT 1 FROM r, s, t WHERE r.y = s.y AND s.z = t.z AND {closing}")
    assert width == (Fraction(3, 2) if is_a_join else 1)


def test_a_name_in_on_is_looked_for_among_the_joined_tables():
    schema = b"CREATE TABLE a (x int); CREATE TABLE b (y int); CREATE TABLE c (x int)"
    edges = read_hypergraph(b"SELECT 1 FROM a JOIN b ON x = y, c", schema=schema)
    assert edges == {"a": {"x"}, "b": {"x"}, "c": {"c.*"}}


def test_many_joins_without_on():
    tables = " JOIN ".join(f"t{n}" for n in range(60))
    assert len(read_hypergraph(f"SELECT 1 FROM {tables} INNER JOIN u JOIN v ON u.x = v.x".encode())) == 62


def test_the_names_in_a_query():
    text = b'SELECT o.Total FROM orders o JOIN "People" ON o.who = "People".id, log WHERE o.id = 3'
    assert read_hypergraph(text) == {"o": {"total", "who", "id"}, "People": {"who"}, "log": {"log.*"}}


def test_a_schema_tells_whose_a_column_is():
    text = "SELECT * FROM r JOIN s USING (y) JOIN t USING (x, z)"
    assert fhw(text, schema=SCHEMA.encode()) == Fraction(3, 2)
    with pytest.raises(InputError, match="the column 'x' may belong to 'r' or 's'; name its table, or give --schema"):
        fhw(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "SELECT 1 FROM r, s\nWHERE r.x < s.x",
            "line 2: this is no equality of columns, so it is left out of the hypergraph: r.x < s.x",
        ),
        ("SELECT 1 FROM r, s WHERE r.x = s.x OR r.y = s.y", "r.x = s.x OR r.y = s.y"),
        ("SELECT 1 FROM r, s WHERE r.x = s.x + 1", "r.x = s.x + 1"),
        ("SELECT 1 FROM r, s WHERE NOT r.x = s.x", "NOT r.x = s.x"),
        ("SELECT 1 FROM r, s WHERE a < b", "a < b"),
        ("SELECT 1 FROM r, s GROUP BY r.x, s.x HAVING r.x = s.x", "HAVING"),
        ("SELECT 1 FROM r LEFT JOIN s ON r.x = s.x", "the LEFT JOIN with 's' is modelled as an inner join"),
        ("SELECT 1 FROM r WHERE EXISTS (SELECT 1 FROM s WHERE s.x = r.x)", "the subquery depends on r.x"),
        ("SELECT (SELECT max(y) FROM s WHERE s.x < r.x) FROM r", "the subquery depends on r.x"),
        ("SELECT 1 FROM r WHERE EXISTS (SELECT 1 FROM s WHERE s.x = y)", "y is taken for a column of the subquery"),
        ("SELECT 1 FROM r, s WHERE r.x + s.x IN (SELECT t.x FROM t)", "r.x + s.x IN"),
        ("SELECT 1 FROM r, s WHERE (r.x = s.x AND r.k = 1) OR (r.x = s.x AND s.k = 2)", "no equality of columns"),
        ("SELECT 1 FROM (SELECT r.x + s.x AS z FROM r, s) d JOIN t ON d.z = t.z", "d.z = t.z"),
        ("SELECT 1 FROM (SELECT r.x + s.x AS z FROM r, s) d JOIN t USING (z)", "'z' is computed from several"),
        ("SELECT 1 FROM r OUTER APPLY (SELECT s.y FROM s WHERE s.x = r.x) d", "the OUTER APPLY with 'd'"),
        ("SELECT 1 FROM r, s WHERE r.x::date = s.x", "no equality of columns"),
        ("SELECT 1 FROM r, s WHERE r.x.STIntersects(s.x) = 1", "no equality of columns"),
        ("SELECT 1 FROM r, s WHERE r.x = s.x OR r.x IS NULL", "no equality of columns"),
        ("SELECT 1 FROM r, s WHERE r.x = s.x OR (r.x IS NOT NULL AND s.x IS NOT NULL)", "no equality of columns"),
        ("SELECT 1 FROM r CROSS JOIN r.items e", "r.items is taken for a table, but may be a column"),
        ("SELECT * REPLACE (1 AS x) FROM r", "taken for a plain *"),
        ("SELECT 1 FROM r CONNECT BY PRIOR r.x = r.y", "CONNECT BY is left out"),
        ("SELECT * FROM r PIVOT (sum(x) FOR y IN (1, 2)) p", "is pivoted"),
        ("WITH gone AS (DELETE FROM r RETURNING x) SELECT 1 FROM gone", "this is no SELECT"),
        ("SELECT 1 FROM r, s WHERE r.x = s.x(+)", "the outer join s.x(+) is modelled as an inner join"),
    ],
)
def test_what_is_left_out_is_named(text, message):
    with pytest.warns(InputWarning, match=re.escape(message)):
        assert fhw(text) == 1
    with pytest.raises(InputError, match=re.escape(message)):
        fhw(text, strict=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SELECT 1 FROM (SELECT * FROM r) d (a, b)", "naming the columns of 'd' needs those of *"),
        ("SELECT 1 FROM (SELECT * FROM r, s) d, t\nWHERE d.x = t.x", "line 2: the column 'x' may belong to 'd.r' or"),
        ("SELECT 1 FROM (SELECT r.x FROM r) d, t WHERE d.y = t.y", "the column 'y' is in none of the tables"),
        ("SELECT 1 FROM r, s WHERE (r.x, r.y) = (s.x, s.y, s.z)", "rows have different lengths"),
        ("SELECT 1 FROM r WHERE r.x IN (SELECT x, y FROM s)", "rows have different lengths"),
        ("SELECT 1 FROM old.r, new.r, s WHERE r.x = s.x", "r.x may belong to two tables"),
        ("CREATE TABLE r (LIKE u); CREATE TABLE s (x int); SELECT 1 FROM r NATURAL JOIN s", "needs the columns of 'r'"),
        ("SELECT 1 FROM r NATURAL JOIN s", "NATURAL JOIN needs the columns of 'r'"),
        ("SELECT 1 FROM r, r", "two tables are called 'r'"),
        ("SELECT 1 FROM r, s WHERE r.x = u.x", "u.x names no table"),
        ("SELECT 1 FROM r, s WHERE a = b", "the column 'a' may belong to"),
        (SCHEMA, "this SQL has no SELECT"),
    ],
)
def test_what_cannot_be_modelled_is_refused(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        fhw(text)


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sqlglot", None)
    with pytest.raises(InputError, match=r"pip install '\.\[sql\]'"):
        fhw("SELECT 1")


def test_the_join_order_benchmark_is_acyclic(data):
    queries = sorted(set((data / "sql").glob("*.sql")) - {data / "sql/schema.sql"})
    assert len(queries) == 16
    for path in queries:
        edges = read_hypergraph(path)
        assert edges == read_hypergraph(path, schema=data / "sql/schema.sql")
        assert (len(edges), solve(edges, "hd").upper) == (path.read_text().split("FROM")[1].count(" AS "), 1)
