"""Conjunctive queries in SQL."""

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
        ("SELECT 1 FROM r WHERE EXISTS (SELECT 1 FROM s WHERE s.x = r.x)", "a subquery is left out"),
        ("SELECT 1 FROM r, s WHERE r.x = s.x(+)", "the outer join s.x(+) is modelled as an inner join"),
        ('SELECT r."Id", r.Id FROM r', "taken for two columns"),
        ("SELECT (SELECT max(x) FROM s) FROM r", "a subquery is left out"),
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
        ("SELECT x FROM r UNION SELECT x FROM s", "UNION cannot be modelled"),
        ("WITH c AS (SELECT x FROM r) SELECT 1 FROM c", "WITH cannot be modelled"),
        ("SELECT 1 FROM r,\n(SELECT x FROM s) c", "line 2: a subquery or function in FROM cannot"),
        ("SELECT 1 FROM r, unnest(r.x)", "a subquery or function in FROM cannot"),
        ("CREATE TABLE r (LIKE u); CREATE TABLE s (x int); SELECT 1 FROM r NATURAL JOIN s", "needs the columns of 'r'"),
        ("SELECT 1 FROM r JOIN s ON", "ends in 'ON'; is it cut short?"),
        ("SELECT 1 FROM r, s,", "ends in ','"),
        ("DELETE FROM r", "DELETE cannot be modelled"),
        ("SELECT 1 FROM r NATURAL JOIN s", "NATURAL JOIN needs the columns of 'r'"),
        ("SELECT 1 FROM r, r", "two tables are called 'r'"),
        ("SELECT 1 FROM r, s WHERE r.x = u.x", "u.x names no table"),
        ("SELECT 1 FROM r, s WHERE a = b", "the column 'a' may belong to"),
        ("SELECT 1 FROM r;\nSELECT x FROM s", "line 2: expected one SELECT statement, but there are 2"),
        (SCHEMA, "there are 0"),
        ("SELECT 1 FROM r, s\nWHERE r.x =", "line 2: this SQL cannot be parsed"),
        ("SELECT 1 FROM r WHERE x = 'open", "in a quote or a comment"),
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
