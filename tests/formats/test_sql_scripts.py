"""Scripts and dumps: where statements end, what they define, and which dialect they are in."""

import re
import warnings

import pytest

from refimpl import InputError, InputWarning, read_hypergraph, solve

TRIANGLE = "SELECT 1 FROM r, s, t WHERE r.y = s.y AND s.z = t.z AND t.x = r.x"
NATURAL = "SELECT * FROM a NATURAL JOIN b NATURAL JOIN c"
A_AND_B = "CREATE TABLE a (x int, y int);\nCREATE TABLE b (y int, z int);\n"
C = "CREATE TABLE c (z int, x int);\n"


def ghw(text, schema=None, **options):
    edges = read_hypergraph(text.encode(), format="sql", schema=schema and schema.encode(), **options)
    return solve(edges, "ghd").upper


@pytest.mark.parametrize(
    "noise",
    [
        "\\connect shop\n\\set ON_ERROR_STOP on\n",
        ".mode csv\nPRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n",
        "PROMPT it's running\nREM don't\n",
        "# it's a comment; in MySQL\n",
        "/*!40101 SET NAMES utf8 */;\nLOCK TABLES `a` WRITE;\nINSERT INTO `a` VALUES (1,'it\\'s; so'),(2,'\\'');\n",
        "INSERT INTO a VALUES ('C:\\', 'CREATE TABLE c (w int);');\n",
        "COMMENT ON TABLE a IS E'it\\'s; fine';\n",
        "COPY a (x, y) FROM stdin;\n1\tit's\n2\t/*\n\\.\n",
        "CREATE FUNCTION f() RETURNS int AS $body$ DROP TABLE a; $$ ' $body$ LANGUAGE sql;\n",
        "CREATE TRIGGER g AFTER INSERT ON a BEGIN UPDATE a SET x = CASE y WHEN 1 THEN 2 END; DROP TABLE a; END;\n",
        "DELIMITER $$\nCREATE DEFINER=`u`@`h` PROCEDURE p() BEGIN IF 1 THEN DROP TABLE a; END IF; END$$\nDELIMITER ;\n",
        "CREATE PROCEDURE p AS\nSET NOCOUNT ON;\nDROP TABLE a;\nGO\n",
        "CREATE OR REPLACE PROCEDURE p IS n NUMBER; BEGIN n := 1; END;\n/\n",
        "IF OBJECT_ID('c') IS NOT NULL DROP TABLE c\nSET ANSI_NULLS ON\n",
        "GRANT CREATE TABLE, DROP TABLE TO someone;\nCREATE INDEX i ON a (x);\n",
        "ALTER TABLE ONLY a ADD CONSTRAINT k PRIMARY KEY (x), ADD KEY z (y), ADD INDEX (x), ENGINE=InnoDB;\n",
        "CREATE PUBLICATION p FOR TABLE a;\nCREATE STREAM m ON TABLE b;\nCREATE TABLE #a (w int);\n",
        "CREATE SYNONYM unused FOR a;\nEXEC sp_rename 'old', 'new';\n",
        "-- migrate:down\nDROP TABLE a;\n-- migrate:up\n",
        "// a note\n",
        "COMMENT ON TABLE a IS q'[it's; fine]';\n",
        "CREATE VIEW broken AS SELECT FROM WHERE;\n",
    ],
)
def test_the_rest_of_a_dump_is_passed_over(noise):
    assert ghw(NATURAL, A_AND_B + noise + C) == 2


@pytest.mark.parametrize(
    ("definition", "width"),
    [
        ('CREATE TABLE IF NOT EXISTS "shop"."c" ("z" numeric(9, 2), "x" text) WITH (fillfactor = 70)', 2),
        ("CREATE TABLE [dbo].[C] ([Z] INT IDENTITY(1,1), [X] NVARCHAR(MAX)) ON [PRIMARY]", 2),
        ("CREATE TABLE 'c' ('z', 'x') WITHOUT ROWID", 2),
        ("CREATE TABLE c (z int, w STRUCT<v int, x int>)", 1),
        ("CREATE TABLE c (z int) PARTITIONED BY (x int)", 2),
        ("CREATE TABLE p (x int); CREATE TABLE c (z int) INHERITS (p)", 2),
        ("CREATE TABLE p (w int); CREATE TABLE c (z int) INHERITS (p); ALTER TABLE p ADD x int", 2),
        ("CREATE TABLE p (x int); CREATE TABLE c (z int, LIKE p INCLUDING ALL)", 2),
        ("CREATE TABLE p (z int, x int); CREATE TABLE c LIKE p", 2),
        ("CREATE TABLE p (z int, x int); CREATE TABLE c PARTITION OF p DEFAULT", 2),
        ("CREATE TABLE p (z int, x int); ALTER TABLE p RENAME TO c", 2),
        ("CREATE TABLE p (z int, x int); RENAME TABLE p TO c", 2),
        ("CREATE TABLE c (z int); ALTER TABLE c ADD w int, x int", 2),
        ("CREATE TABLE c (z int); ALTER TABLE c ADD (w int, x int)", 2),
        ("CREATE TABLE c (z int); ALTER TABLE IF EXISTS c ADD COLUMN IF NOT EXISTS x int", 2),
        ("CREATE TABLE c (z int, w int); ALTER TABLE c RENAME COLUMN w TO x", 2),
        ("CREATE TABLE c (z int, w int); ALTER TABLE c CHANGE w x int", 2),
        ("CREATE TABLE p (z int, x int); ALTER TABLE p RENAME c", 2),
        ("CREATE TABLE c CLUSTER BY (z) (z int, # it's z\n x int)", 2),
        ("CREATE TABLE `my-project.d.c` (z int, x int)", 2),
        ("CREATE TABLE my-project.d.c (z int, x int)", 2),
        ("CREATE TABLE c (z int); ALTER TABLE c ADD w int ADD x int", 2),
        ("CREATE TABLE c (z int); DO $$ BEGIN ALTER TABLE c ADD COLUMN x int; END $$", 2),
        ("EXEC sp_executesql N'CREATE VIEW c AS SELECT p.z, p.x FROM p WHERE p.k = ''a'''", 2),
        (C + "ALTER TABLE c DROP COLUMN x", 1),
        (C + "ALTER TABLE c DROP COLUMN w, x", 1),
        (C + "ALTER TABLE c SET UNUSED (x)", 1),
        (C + "ALTER TABLE c DROP w, DROP CONSTRAINT x, DROP INDEX x, ALTER COLUMN x DROP DEFAULT", 2),
        (C + "ALTER TABLE c RENAME INDEX x TO w", 2),
        (C + "DROP TABLE c; CREATE TABLE c (z int)", 1),
        (C + "CREATE TABLE IF NOT EXISTS c (z int)", 2),
        (C + "CREATE TABLE other.c (z int)", 2),
        ("/*!50001 CREATE ALGORITHM=MERGE */\n/*!50001 VIEW `c` AS select `p`.`z` AS `z`,`p`.`x` from `p` */;", 2),
    ],
)
def test_the_columns_of_a_table(definition, width):
    assert ghw(NATURAL, A_AND_B + definition) == width


def test_an_ancestor_that_is_reached_in_many_ways_is_visited_once():
    """There are 2^60 ways."""
    chain = "".join(f"CREATE TABLE p{i + 1} () INHERITS (p{i}, p{i});" for i in range(60))
    assert ghw(NATURAL, f"{A_AND_B}CREATE TABLE p0 (x int); {chain} CREATE TABLE c (z int) INHERITS (p60)") == 2


def test_oracle_quotes_every_name_in_capitals():
    schema = 'CREATE TABLE "SHOP"."C" ("Z" NUMBER(*,0), "X" VARCHAR2(9 BYTE)) SEGMENT CREATION DEFERRED PCTFREE 10'
    assert ghw("SELECT 1 FROM r, c WHERE r.a = x AND r.b = z", schema + "; CREATE TABLE r (a int, b int)") == 1
    assert ghw(NATURAL, A_AND_B + schema, dialect="oracle") == 2


@pytest.mark.parametrize("column", ["key text", "key varchar(9)", "key int REFERENCES b (y)", "index int"])
def test_a_column_may_be_called_key(column):
    schema = f"CREATE TABLE a (y int, {column}); CREATE TABLE b (z int, {column})".encode()
    assert read_hypergraph(b"SELECT 1 FROM a NATURAL JOIN b", schema=schema)["a"] == {column.split()[0]}


def test_tables_of_one_name_in_two_schemas():
    schema = A_AND_B + "CREATE TABLE old.c (z int); USE new; CREATE TABLE c (z int, x int)"
    assert ghw("USE old; " + NATURAL, schema) == 1
    for setting in [
        "SET LOCAL search_path TO new, old",
        "USE SCHEMA new",
        "SELECT set_config('search_path', 'new', 0)",
    ]:
        assert ghw(f"{setting}; {NATURAL}", schema) == 2
    assert ghw(NATURAL.replace("JOIN c", "JOIN new.c"), schema) == 2
    with pytest.warns(InputWarning, match="several tables called 'c'; name its schema"):
        ghw("SELECT 1 FROM c", schema)


def test_views_of_one_name_in_two_databases():
    schema = f"CREATE VIEW one.s.v AS {TRIANGLE}; CREATE VIEW two.s.v AS SELECT 1 FROM u"
    assert (ghw("SELECT 1 FROM `one.s.v`", schema), ghw("SELECT 1 FROM two.s.v", schema)) == (2, 1)


def test_a_table_that_is_defined_twice_has_unknown_columns():
    with pytest.raises(InputError, match="needs the columns of 'c'"):
        ghw(NATURAL, A_AND_B + C + "CREATE TABLE c (z int)")


@pytest.mark.parametrize(
    "script",
    [
        "EXPLAIN (ANALYZE, FORMAT JSON) {}",
        "EXPLAIN QUERY PLAN {}",
        "USE shop\nSET NOCOUNT ON\nSELECT 1 FROM u\n{}\nGO",
        "BEGIN; PREPARE p (int) AS {}; COMMIT",
        "DECLARE c CURSOR WITH HOLD FOR {}",
        "INSERT INTO u (x) {} ON CONFLICT DO NOTHING",
        "WITH w AS ({}) INSERT INTO u SELECT * FROM w RETURNING x",
        "CREATE TABLE u AS ({}) WITH NO DATA",
        "SET @n = ({})",
        "COPY ({}) TO STDOUT",
        "BEGIN TRAN\nDROP TABLE IF EXISTS #u\n{}\nSET STATISTICS IO OFF\nCOMMIT",
        "GRANT INSERT, SELECT ON r TO someone\n{}\nFOR\nUPDATE",
        "SELECT 1 FROM u \\gset\n{}\\G",
        "SELECT pg_catalog.set_config('search_path', '', false); CREATE VIEW v AS {}",
    ],
)
def test_a_query_is_found_in_a_script(script):
    assert ghw(script.format(TRIANGLE)) == 2


@pytest.mark.parametrize(
    ("statement", "opening"),
    [
        ("UPDATE r SET x = 1 FROM s WHERE r.y = s.y", "UPDATE"),
        ("EXPLAIN DELETE FROM r WHERE x IN (SELECT x FROM s)", "EXPLAIN"),
        ("SELEC 1 FROM r", "SELEC"),
        ("PREPARE p FROM 'SELECT 1 FROM r'", "PREPARE"),
        ("INSERT INTO r VALUES (1), ((SELECT max(x) FROM s))", "INSERT"),
        ("CREATE FUNCTION f() RETURNS int AS $$ SELECT 1 FROM r $$", "CREATE FUNCTION"),
    ],
)
def test_a_statement_that_is_left_out_is_named(statement, opening):
    with pytest.warns(InputWarning, match=f"line 2: the statement '{opening} .*is left out"):
        assert ghw(f"{TRIANGLE};\n{statement};") == 2


@pytest.mark.parametrize(
    ("schema", "remark"),
    [
        ("CREATE TRIGGER g BEGIN DELETE FROM a; " + C, "a BEGIN without an END"),
        ("EXEC sp_rename 'r.x', 'w'", "sp_rename is not followed, so 'r' may be misread"),
        ("CREATE SYNONYM r FOR other.v", "this synonym is not followed"),
        ("CREATE TABLE r (x int); ALTER TABLE r SWAP WITH u", "SWAP is not followed"),
        ("CREATE TABLE r (x int); RENAME COLUMN r.x TO w", "RENAME is not followed"),
        ('CREATE RULE "_RETURN" AS ON SELECT TO r DO INSTEAD SELECT 1', "this rule is not followed"),
        ("CREATE TABLE u (x int); CREATE VIEW r AS SELECT u.x, u.y FROM u; ALTER TABLE u RENAME TO w", "under a view"),
        ("CREATE TABLE u (x int); CREATE VIEW r AS SELECT * FROM u; ALTER TABLE u ADD y int", "changes 'u' under"),
        ("INSERT INTO a VALUES ('\\'); " + C + "-- ');", "a backslash before a quote"),
    ],
)
def test_a_schema_that_may_be_misread(schema, remark):
    with pytest.warns(InputWarning, match=remark):
        ghw(TRIANGLE, schema)


@pytest.mark.parametrize(
    ("query", "schema", "widths"),
    [
        (NATURAL, A_AND_B + 'CREATE TABLE c (z int, "X" int)', {"postgres": 1, "sqlite": 2, "oracle": 2}),
        ("SELECT 1 FROM a, b NATURAL JOIN c WHERE a.y = b.y", A_AND_B + C, {"postgresql": 1, "sqlite": 2}),
        (TRIANGLE.replace(" AND t.x", " # 1 AND t.x") + "\nAND 1 = 1", None, {"mysql": 1}),
        (TRIANGLE.replace(" AND t.x", " AND r.k = 2 # 1 AND t.x"), None, {"mysql": 1, "postgres": 2}),
        (TRIANGLE + ' AND t.name = "Bob" AND r.name = "Al"', None, {"MySQL": 2}),
    ],
)
def test_dialects_that_differ_draw_a_warning(query, schema, widths):
    with pytest.warns(InputWarning, match=r"line 1: this is read as .*--dialect settles it"):
        ghw(query, schema)
    assert {dialect: ghw(query, schema, dialect=dialect) for dialect in widths} == widths


@pytest.mark.parametrize(
    "query",
    [
        TRIANGLE.replace("SELECT 1", "SELECT TOP 5 [r].[my name]"),
        TRIANGLE.replace("SELECT 1", "SELECT r.a[1], ARRAY[r.x], r.j ->> 'k', r.j ? 'k'"),
        TRIANGLE.replace("SELECT 1", "SELECT * EXCLUDE (x)"),
        TRIANGLE.replace("t.x = r.x", '"t"."x" = "r"."x"') + " FETCH FIRST 5 ROWS ONLY",
        TRIANGLE + " LIMIT 5, 10",
        TRIANGLE + " AND ((r.k # 1) = 0) AND r.address.city = 'a' ORDER BY r.from",
    ],
)
def test_dialects_that_agree_draw_none(query):
    assert ghw(query) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SELECT 1 FROM r JOIN s ON", "line 1: this SQL ends in 'ON'; is it cut short?"),
        ("SELECT 1 FROM r\\nJOIN s USING (y)", "line 1: this SQL cannot be parsed near '\\\\'"),
        ("SELECT 1 FROM r, s,;\nSELECT 1", "line 1: this SQL ends in ','"),
        (
            "SELECT 1 FROM r\nWHERE x IN (1",
            "line 2: this SQL ends before a bracket that opens here is closed; is it cut short?",
        ),
        ("SELECT 1 FROM r\nWHERE x = 'open\n", "line 2: this SQL ends in a quote that opens here; is it cut short?"),
        ("SELECT 1;\n\nSELECT 1\nFROM r WHERE WHERE x\nAND y", "line 4: this SQL cannot be parsed near 'WHERE'"),
    ],
)
def test_a_refusal_has_the_true_line_and_cause(text, message):
    with pytest.raises(InputError, match=re.escape(message) + "$"):
        ghw(text)


def test_a_chosen_dialect_is_the_only_one():
    with pytest.raises(InputError, match="cannot be parsed as postgres"):
        ghw("SELECT TOP 5 x FROM r", dialect="postgres")
    with pytest.raises(InputError, match=r"the dialect must be one of .* not 'cobol'"):
        ghw(TRIANGLE, dialect="cobol")


@pytest.mark.parametrize(("folder", "queries"), [("tpch", 22), ("ldbc-snb", 21), ("lsqb", 10), ("softhw", 6)])
def test_every_query_of_a_workload_is_read(data, folder, queries):
    schema = data / "workloads" / folder / "schema.sql"
    paths = sorted(set(schema.parent.glob("*.sql")) - {schema})
    assert len(paths) == queries
    for path in paths:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            if path.name == "q_tpcds.sql":  # it qualifies no column, and comes without a schema
                with pytest.raises(InputError, match="give --schema"):
                    read_hypergraph(path)
            else:
                assert read_hypergraph(path, schema=schema if schema.exists() else None)
        assert not any("--dialect" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("engine", ["mysql", "oracle", "postgres", "sql-server", "sqlite"])
def test_each_sakila_dump_serves_as_a_schema(data, engine):
    schema = data / f"workloads/sakila/{engine}-sakila-schema.sql"
    edges = read_hypergraph(b"SELECT 1 FROM rental NATURAL JOIN inventory, customer_list", schema=schema)
    assert edges["rental"] == edges["inventory"] == {"inventory_id", "last_update"}
    assert len(edges) == 6
