"""What unfolds into the query around it, and what is a query block of its own."""

import json
from fractions import Fraction

import pytest

from refimpl import InputWarning, TooLarge, read_hypergraph, solve
from refimpl.cli import main

HOP = "SELECT r.x, s.z FROM r, s WHERE r.y = s.y"
CLOSED = "SELECT 1 FROM {} h, t WHERE h.x = t.x AND h.z = t.z"
TRIANGLE = "SELECT r.x FROM r, s, t WHERE r.y = s.y AND s.z = t.z AND t.x = r.x"


def read(text, **options):
    return read_hypergraph(text.encode(), **options)


def fhw(text, **options):
    return solve(read(text, **options), "fhd").upper


@pytest.mark.parametrize(
    "text",
    [
        CLOSED.format(f"({HOP})"),
        CLOSED.format(f"(({HOP} ORDER BY 1))"),
        CLOSED.format(f"(SELECT * FROM ({HOP}) d)"),
        CLOSED.format("(SELECT r.x + 1 AS x, lower(s.z) AS z FROM r JOIN s USING (y))"),
        CLOSED.format("(SELECT r.*, s.z FROM r, s WHERE r.y = s.y)"),
        CLOSED.format(f"(SELECT * EXCEPT (k) FROM ({HOP}) d)"),
        f"WITH hop AS ({HOP}) " + CLOSED.format("hop"),
        f"WITH one AS ({HOP}), two (p, q) AS (SELECT * FROM one) SELECT 1 FROM two, t WHERE p = t.x AND q = t.z",
        f"WITH RECURSIVE hop AS ({HOP}) " + CLOSED.format("hop"),
        f"WITH r AS ({HOP}) " + CLOSED.format("r"),
        f"CREATE VIEW hop AS {HOP} WITH CHECK OPTION; " + CLOSED.format("hop"),
        f"CREATE VIEW hop AS SELECT 1; CREATE OR REPLACE VIEW hop AS {HOP}; " + CLOSED.format("public.hop"),
        f"CREATE VIEW hop AS {HOP}; WITH r AS (SELECT 1 AS k) " + CLOSED.format("hop"),
        "SELECT 1 FROM t, LATERAL (SELECT 1 FROM r, s WHERE r.y = s.y AND r.x = t.x AND s.z = t.z) d",
    ],
)
def test_what_unfolds_closes_a_triangle(text):
    assert (len(read(text)), fhw(text)) == (3, Fraction(3, 2))


@pytest.mark.parametrize(
    "body",
    [
        HOP + " GROUP BY 1, 2",
        HOP + " LIMIT 5",
        HOP + " AND ROWNUM < 5",
        HOP.replace("s.z", "jsonb_agg(s.z) AS z"),
        HOP.replace("SELECT", "SELECT DISTINCT"),
        HOP.replace("s.z", "max(s.z) AS z"),
        HOP.replace("s.z", "s.z, rank() OVER () AS n"),
        f"{HOP} UNION ALL SELECT 1, 2",
        f"({HOP}) EXCEPT (SELECT 1, 2)",
    ],
)
def test_what_cannot_unfold_is_an_edge_and_a_block(body):
    edges = read(CLOSED.format(f"({body})"))
    inner = [edge for name, edge in edges.items() if name not in ("h", "t")]
    assert edges["t"] == {"x", "z"} <= edges["h"]
    assert len(inner) == 2 and inner[0] & inner[1] and not (inner[0] | inner[1]) & edges["h"]


@pytest.mark.parametrize(
    "text",
    [
        f"SELECT 1 FROM u WHERE u.x IN ({TRIANGLE})",
        f"SELECT 1 FROM u WHERE u.x NOT IN ({TRIANGLE}) OR u.k = 1",
        f"SELECT ({TRIANGLE})",
        f"SELECT u.k FROM u GROUP BY 1 HAVING count(*) > ALL ({TRIANGLE})",
        f"SELECT 1 FROM u JOIN v ON EXISTS ({TRIANGLE})",
        f"SELECT 1 FROM unnest(ARRAY({TRIANGLE})) n",
        f"SELECT 1 UNION SELECT 2 INTERSECT {TRIANGLE}",
        f"WITH RECURSIVE c (x) AS ({TRIANGLE} UNION SELECT c.x FROM c) SELECT * FROM c",
        "WITH RECURSIVE c (x, y) AS (SELECT 1, 2 UNION SELECT x, z FROM c JOIN s USING (y) JOIN t USING (x) "
        "WHERE s.z = t.z) SELECT * FROM c",
        "SELECT 1 FROM r, s WHERE r.y = s.y AND (r.x, s.z) IN (SELECT x, z FROM t)",
        "SELECT 1 FROM r, s WHERE r.y = s.y AND (r.x, s.z) = ANY (SELECT * FROM t)",
        "SELECT 1 FROM r, s, (VALUES (1, 2)) v (x, z) WHERE r.y = s.y AND v.x = r.x AND v.z = s.z",
        "SELECT 1 FROM r CROSS APPLY (VALUES (r.x)) v (z) JOIN s ON r.y = s.y AND v.z = s.z",
        "SELECT 1 FROM r JOIN s ON r.y = s.y LATERAL VIEW explode(r.x) e AS z WHERE e.z = s.z",
        "SELECT 1 FROM r, s, unnest(r.x) u (z) WHERE r.y = s.y AND u.z = s.z",
    ],
)
def test_a_triangle_is_found_wherever_it_is(text):
    assert fhw(text) == Fraction(3, 2)


def test_each_use_of_a_query_unfolds_to_tables_of_its_own():
    edges = read(f"WITH hop AS ({HOP}) SELECT 1 FROM hop a, hop b WHERE a.z = b.x AND b.z = a.x")
    assert list(edges) == ["a.r", "a.s", "b.r", "b.s"]
    assert solve(edges, "fhd").upper == 2


def test_a_block_that_is_used_twice_is_there_once():
    edges = read(f"WITH hop AS ({HOP} LIMIT 1) SELECT 1 FROM hop a, hop b")
    assert list(edges) == ["a", "b", "hop.r", "hop.s"]


def test_views_that_use_each_other_end():
    assert list(read("CREATE VIEW a AS SELECT * FROM b; CREATE VIEW b AS SELECT * FROM a; SELECT * FROM a")) == [
        "a.b.a"
    ]


@pytest.mark.parametrize("step", ["SELECT 1 FROM {0} a, {0} b", "SELECT DISTINCT * FROM {0} a, {0} b"])
def test_unfolding_that_doubles_at_each_step_is_refused(step, monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_SQL_STEPS", "1000")
    steps = ", ".join(f"q{n + 1} AS ({step.format(f'q{n}')})" for n in range(60))
    with pytest.raises(TooLarge, match=r"line 1: this SQL unfolds to too many columns.*REFIMPL_MAX_SQL_STEPS"):
        read(f"WITH q0 AS (SELECT 1 AS x), {steps} SELECT 1 FROM q60")


def test_a_remark_on_a_view_has_its_place_in_the_schema(tmp_path):
    (schema := tmp_path / "schema.sql").write_text("\nCREATE VIEW v AS\nSELECT 1 FROM r, s\nWHERE r.x < s.x;")
    with pytest.warns(InputWarning, match="schema.sql, line 4: this is no equality") as caught:
        read("SELECT 1 FROM v; SELECT 1 FROM v a, v b", schema=schema)
    assert len(caught) == 1


def test_the_output_names_the_widest_block(tmp_path, capsys):
    (file := tmp_path / "load.sql").write_text(f"{HOP};\nSELECT 1 FROM u,\n({TRIANGLE} LIMIT 1) found;\n")
    with pytest.raises(SystemExit, match="0"):
        main(["solve", str(file)])
    assert "The widest of 3 query blocks is query2.found (line 3)." in capsys.readouterr().out
    with pytest.raises(SystemExit, match="0"):
        main(["solve", str(file), "--json"])
    widths = {block["name"]: block["upper"] for block in json.loads(capsys.readouterr().out)["query_blocks"]}
    assert widths == {"query1 (line 1)": "1", "query2 (line 2)": "1", "query2.found (line 3)": "2"}
