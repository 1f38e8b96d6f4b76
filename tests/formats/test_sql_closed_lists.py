"""SQL that is on none of the reader's lists draws a warning that names it. Ordinary SQL draws none."""

import re
import warnings
from pathlib import Path

import pytest

from refimpl import InputError, InputWarning, read_hypergraph, solve

CASES = Path(__file__).parent / "sql-cases"
SCHEMA = "CREATE TABLE r (a int, b int); CREATE TABLE s (b int, c int); CREATE TABLE t (c int, a int);\n"
PATH = "SELECT 1 FROM r, s, t WHERE r.b = s.b AND s.c = t.c"
VIEW = f"CREATE VIEW v AS {PATH};"
HOP = "SELECT 1 FROM (SELECT {} FROM r, s WHERE r.b = s.b) d, t WHERE d.a = t.a AND d.c = t.c"
LINKED = "SELECT 1 FROM (SELECT {} AS k) d, r, s, t WHERE r.b = s.b AND s.c = t.c AND r.a = d.k AND t.a = d.k"


def ghw(text, dialect=None):
    return solve(text.encode(), strict=True, dialect=dialect).upper


def case(name):
    schema = CASES / f"{name}.schema.sql"
    return {"hypergraph": CASES / f"{name}.sql", "schema": schema if schema.exists() else None, "strict": True}


@pytest.mark.parametrize(
    ("name", "width"),
    [
        ("sqlite-double-quotes", 1),
        ("row-in-select", 2),
        ("series", 2),
        ("values-cte", 1),
        ("mean", 1),
        ("qualified-type", 1),
    ],
)
def test_a_case_that_is_read(name, width):
    assert solve(**case(name)).upper == width


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("join-word-as-alias", "POSITIONAL is taken for an alias"),
        ("array-join", "ARRAY"),
        ("alias-reused", "start_dock is taken for a column, but may be the alias"),
        ("temporal-join", "FOR SYSTEM_TIME"),
        ("psql-include", "included-triangle.sql"),
        ("struct-field", "--schema would tell"),
        ("any-values", "depends on r.a"),
        ("whole-row", "(t).a = (r).a"),
        ("mysql-comment", "MySQL or its like would run it"),
        ("cast-capitals", "another hypergraph"),
    ],
)
def test_a_case_that_is_in_doubt(name, words):
    with pytest.raises(InputError, match=re.escape(words)):
        solve(**case(name))


@pytest.mark.parametrize(
    ("dialect", "text", "words"),
    [
        (None, "SELECT 1 FROM r PASTE JOIN s", "PASTE is taken for an alias"),
        (None, "SELECT 1 FROM r GLOBAL ANY LEFT JOIN s USING (b)", "JOIN"),
        ("duckdb", "SELECT 1 FROM r POSITIONAL JOIN s", "POSITIONAL JOIN"),
        ("clickhouse", "SELECT 1 FROM r ARRAY JOIN r.a AS x", "ARRAY"),
        ("snowflake", "SELECT 1 FROM r ASOF JOIN s MATCH_CONDITION (r.a >= s.c)", "MATCH_CONDITION"),
        ("snowflake", "SELECT 1 FROM r, s AT (TIMESTAMP => r.a)", "AT or BEFORE"),
        ("spark", "SELECT 1 FROM r LATERAL VIEW OUTER explode(r.a) e AS x", "OUTER"),
        ("clickhouse", f"{PATH} SETTINGS additional_result_filter = 'r.a = t.a'", "SETTINGS"),
        (None, "SELECT 1 UNION SELECT a FROM r LIMIT (SELECT count(*) FROM s, t)", "LIMIT"),
        ("duckdb", f"{SCHEMA}SELECT 1 FROM r, s WHERE #1 = #4", "no equality"),
        ("duckdb", f"{SCHEMA}SELECT 1 FROM r, s WHERE hash(*COLUMNS(*)) = 0", "no equality"),
        (None, f"{SCHEMA}{PATH} AND r < t", "r < t"),
        (None, f"{SCHEMA}{PATH} AND r = t", "r = t"),
        (None, f"{PATH} AND ROW(r.*) IS DISTINCT FROM ROW(t.*)", "no equality"),
        (None, f"{PATH} AND to_jsonb(r.*) = to_jsonb(t.*)", "no equality"),
        (None, f"{SCHEMA}SELECT 1 FROM r WHERE EXISTS (SELECT 1 FROM s WHERE s = r)", "depends on r"),
        (None, f"{SCHEMA}{PATH} AND rowid < t.a", "rowid is no column that we know of"),
        (None, f"{PATH} AND t.a IN (VALUES (r.a))", "no equality"),
        (None, f"{PATH} AND :more", ":more is a parameter"),
        (None, f"{PATH} GROUP BY r.a, t.a HAVING close(r.a, t.a)", "compares tables"),
        (None, "SELECT r.a = t.a AS same FROM r, t WHERE same", "may be the alias"),
        ("clickhouse", f"{SCHEMA}SELECT r.a AS c FROM r, s WHERE c = s.b", "may be the alias"),
        ("mysql", f"{PATH} AND (@x := r.a) > 0 AND t.a = @x", "assignment"),
        ("sqlite", "SELECT 1 FROM r WHERE r.a IN chosen", "write IN (SELECT"),
        ("duckdb", "SELECT 1 FROM (SELECT * EXCLUDE (s.b) FROM r, s) d", "taken for a plain *"),
        (None, HOP.format("middle(r.a) AS a, s.c"), "MIDDLE(r.a) is taken for a plain function"),
        (None, LINKED.format("some_numbers(3)"), "SOME_NUMBERS(3) is taken for a constant"),
        (None, LINKED.format("random()"), "taken for a constant"),
        (None, "SELECT 1 FROM r JOIN (SELECT some_numbers(3) AS a) d USING (a)", "taken for a constant"),
        (None, "SELECT 1 FROM dblink('db', 'SELECT 1 FROM r, s') AS d (k int)", "the query in this string"),
        (None, "CREATE VIEW v AS SELECT 1 FROM r; SELECT 1 FROM far.db.dbo.v", "four-part name"),
        (None, "SELECT 1 FROM r, s, t WHERE r.s.b = t.a", "may be a field of r"),
        (None, "SELECT 1 FROM one.dbo.r WHERE EXISTS (SELECT 1 FROM two.dbo.r WHERE one.dbo.r.a = 1)", "depends on"),
        (None, f"{PATH} /*T! AND t.a = r.a */", "would run it"),
        *(
            (None, f"{PATH};\n{line}\n", line)
            for line in [".read more.sql", "\\ir more.sql", "\\! psql -f x", "\\if :x"]
        ),
        (None, f"{SCHEMA}BEGIN; ALTER TABLE t DROP a; ROLLBACK; SELECT * FROM r NATURAL JOIN t", "this ROLLBACK"),
        (None, f"{VIEW}SAVEPOINT p; DROP VIEW v; ROLLBACK TO p; SELECT 1 FROM v", "this ROLLBACK"),
        (None, f"CREATE MACRO m() AS TABLE {PATH}; SELECT 1 FROM r", "CREATE MACRO"),
        (None, "CREATE MACRO m() AS TABLE FROM r, s; SELECT 1 FROM m()", "this macro is not followed"),
        (None, f"{VIEW}SELECT 1 FROM query_table('v')", "the view 'v' is not unfolded"),
        (None, f"{VIEW}SELECT 1 FROM IDENTIFIER('main.V')", "is not unfolded"),
        *((dialect, f"{PATH} AND t.a = r.$2", "taken for a further column") for dialect in (None, "snowflake")),
        (None, "SELECT r.a FROM r \\gexec\n", "\\gexec"),
        (None, f"{PATH};\nSTART more.sql\n", "START"),
    ],
)
def test_what_could_change_the_join_is_named(dialect, text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        ghw(text, dialect)


@pytest.mark.parametrize(
    ("dialect", "text", "width"),
    [
        *((None, HOP.format(f"{name}(r.a) AS a, {name}(s.c) AS c"), 1) for name in ["total", "mean", "product"]),
        (None, HOP.format("coalesce(r.a, 0) + 1 AS a, upper(trim(s.c)) AS c, now() AS n, random() AS x"), 2),
        (None, HOP.format("CASE WHEN r.a > 0 THEN date_trunc('day', r.a) END AS a, s.c -> 'k' AS c"), 2),
        (None, "SELECT middle(r.a), some_numbers(3) FROM r, s WHERE r.b = s.b AND odd(r.a)", 1),
        (None, "SELECT 1 FROM (SELECT middle(r.a) AS a, r.b, next_id() AS k FROM r) d, s WHERE d.b = s.b", 1),
        *((None, LINKED.format(call), 2) for call in ["unnest(ARRAY[1, 2])", "jsonb_array_elements('[1]')"]),
        (None, LINKED.format("abs(-1)"), 1),
        (None, f"{SCHEMA}BEGIN; CREATE TABLE u (a int); ROLLBACK; SELECT * FROM r NATURAL JOIN s NATURAL JOIN t", 2),
        (
            "duckdb",
            SCHEMA
            + "SELECT 1 FROM (SELECT * EXCLUDE (s.b) FROM r, s WHERE r.a = s.b) d, t WHERE d.b = t.a AND d.c = t.c",
            2,
        ),
        ("duckdb", SCHEMA + HOP.format("r.a AS x, x AS y, y AS a, s.c"), 2),
        ("postgres", "SELECT 1 FROM (SELECT r.a AS k, k AS j FROM r) d", 1),
        (None, "SELECT r.a + 1 AS k, k + 1, count(*) AS n FROM r, s WHERE k > 3 GROUP BY k HAVING n > 1", 1),
        ("mysql", f"{PATH} /*! AND t.a = r.a */", 2),
        ("postgres", f"{PATH} /*!80000 AND t.a = r.a */", 1),
        (None, "SELECT 1 FROM r paste JOIN s ON paste.b = s.b JOIN t AS semi JOIN u ON u.k = s.c", 1),
        (None, "SELECT 1 FROM r FOR SYSTEM_TIME AS OF '2020-01-01' JOIN s TABLESAMPLE SYSTEM (9) ON r.b = s.b", 1),
        (None, "SELECT 1 FROM one.dbo.r, two.dbo.r WHERE one.dbo.r.a = two.dbo.r.a", 1),
        ("postgres", f"{SCHEMA}{PATH} AND t.a = r.a AND r.b COLLATE pg_catalog.\"default\" > 'x'::public.mood[]", 2),
        (
            None,
            f"{SCHEMA}WITH v (x, y) AS (VALUES (1, 2)) SELECT 1 FROM r, s, v WHERE r.b = s.b AND a = x AND c = y",
            2,
        ),
        ("duckdb", "SELECT 1 FROM r, s WHERE r.b = s.b AND (r.a, s.c) = ANY (SELECT (t.a, t.c) FROM t)", 2),
        (None, f"{PATH};\n\\timing on\n\\set x 1\n.mode csv\n\\d+ r\n", 1),
    ],
)
def test_what_is_known_draws_no_warning(dialect, text, width):
    assert ghw(text, dialect) == width


def test_a_type_with_its_schema_is_no_column():
    assert solve(**case("qualified-type"), dialect="postgres").upper == 1


def test_a_schema_that_includes_another_file_is_in_doubt():
    with pytest.warns(InputWarning, match=r"the command \\i views.sql"):
        read_hypergraph(b"SELECT 1 FROM v", schema=b"\\i views.sql\n")


def test_with_a_schema_a_column_without_its_table_is_a_vertex():
    edges = read_hypergraph(b"SELECT a FROM r, s WHERE r.b = s.b AND c > 0", schema=SCHEMA.encode())
    assert edges == {"r": {"a", "b"}, "s": {"b", "c"}}


@pytest.mark.parametrize("folder", ["sql", "workloads/tpch", "workloads/lsqb"])
def test_the_workloads_have_nothing_that_is_unknown(data, folder):
    """All that they warn of are conditions, outer joins and correlation."""
    paths = [path for path in (data / folder).glob("*.sql") if path.stem not in ("schema", "views")]
    assert len(paths) >= 9
    for path in paths:
        with warnings.catch_warnings(action="error"):
            read_hypergraph(path, schema=data / folder / "schema.sql", allow=["condition", "outer-join", "correlation"])
