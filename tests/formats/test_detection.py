"""The format of a file is told from its content."""

import pytest
from support import EXAMPLES, run

from refimpl import InputError, read_hypergraph
from refimpl.formats.table import detect
from refimpl.formats.text.source import Source

KEYWORDS = "select with create insert update delete merge explain set use drop alter begin start prepare declare"
KEYWORDS += " pragma delimiter values"


def detected(text):
    return detect(Source.of(text.encode())).name


@pytest.mark.parametrize("keyword", KEYWORDS.split())
@pytest.mark.parametrize("comment", ["", "-- it's (a)\n", "# a\n", "/*!40101 SET x = 1 */;\n", "/* a\nb */ "])
def test_sql_opens_with_a_keyword(comment, keyword):
    assert detected(f"{comment}{keyword} x;") == detected(f"{comment}{keyword.upper()}\nx") == "sql"


@pytest.mark.parametrize(
    "text",
    [
        "BEGIN;",
        "SELECT*FROM r",
        "SELECT(1);",
        "(SELECT 1) UNION (SELECT 2)",
        "SELECT (a.x), f(b.y) FROM a, b WHERE a.z LIKE '%(x).' AND (a.x)<-1",
        "EXPLAIN (ANALYZE, COSTS OFF) SELECT 1",
        "VALUES (1, 2), (3, 4)",
        "DELIMITER $$",
        "SET @x = 1",
        "\\c db\nSELECT 1",
        "\\copy (SELECT 1) TO 'a'",
        "create table r\n(\nb int\n)",
        "create table r (\ns int\n)",
        "SELECT a\nFROM a",
        "SELECT * FROM r WHERE d = {d '2020-01-01'} AND x = $name",
    ],
)
def test_unusual_sql(text):
    assert detected(text) == "sql"


@pytest.mark.parametrize("keyword", [*KEYWORDS.split(), "ask", "prefix", "base", "\\alpha"])
@pytest.mark.parametrize(
    ("rest", "format"),
    [
        ("(x, y).", "hyperbench"),
        (" (x, from),\nselect (y) . % taken from there;", "hyperbench"),
        ("(x), from(y)", "hyperbench"),
        ("-1(x).", "hyperbench"),
        (":1(x).", "hyperbench"),
        (" % a comment\n(?x, {y}), r(?z).", "hyperbench"),
        ("(X) :- select(X), from(X).", "datalog"),
        ("(1).\nq :- r(X).", "datalog"),
        ("(1).\n.output q", "souffle"),
    ],
)
def test_a_keyword_may_be_a_name(keyword, rest, format):
    assert detected(keyword + rest) == format


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("start :- r(X).", "datalog"),
        ("created by a program\np htd 1 1\n1 1", "pace"),
        ("# q(x) :- r(x)\nr(x).", "hyperbench"),
        ("/* .decl r(x: T) */ q(X) :- r(X, '.input r').", "datalog"),
        ("some notes\nabout this", "hyperbench"),
    ],
)
def test_near_misses(text, format):
    assert detected(text) == format


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("# a comment\nPREFIX : <http://example.org/>\nSELECT * { ?a :p ?b }", "SPARQL"),
        ("BASE <http://example.org/> ASK { ?a <p> ?b }", "SPARQL"),
        ("select distinct * from <http://example.org/g> where { ?a a ?b }", "SPARQL"),
        ("SELECT (COUNT(*) AS ?n) WHERE { ?a ?p ?b . }", "SPARQL"),
        ("ASK{?a ?p ?b}", "SPARQL"),
        ("CONSTRUCT { ?a ?p ?b } WHERE { ?b ?p ?a }", "SPARQL"),
        ('<?xml version="1.0"?>\n<!-- a -->\n<instance type="CSP" format="XCSP3"/>', "XCSP3"),
        ('<instance>\n<presentation format="XCSP 2.1"/>', "XCSP"),
        ("<graphml>", "GraphML"),
        ("<gexf>", "XML"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2", "a Matrix Market file"),
    ],
)
def test_what_is_not_read_is_named(text, name):
    with pytest.raises(InputError, match=f"this is {name}, which is not read"):
        read_hypergraph(text.encode())


def test_check_names_it_too(tmp_path):
    (query := tmp_path / "query.rq").write_text("ASK { ?a ?p ?b }")
    code, _, error = run("check", query, EXAMPLES / "h0.hd.json")
    assert code == 2 and "this is SPARQL" in error
