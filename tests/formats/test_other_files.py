"""A file from another tool is read as its author means it, draws a warning, or is refused under its own name."""

import re
from pathlib import Path

import pytest
from support import EXAMPLES

from refimpl import InputError, InputNote, InputWarning, check, convert, read_hypergraph, solve
from refimpl.formats.table import detect
from refimpl.formats.text.source import Source

FILES = Path(__file__).parent / "recognition"
TRIANGLE = "SELECT 1 FROM r, s, t WHERE r.b = s.b AND s.c = t.c AND t.a = r.a;"


def edges_of(text, **options):
    return sorted(map(sorted, read_hypergraph(text.encode(), **options).values()))


@pytest.mark.filterwarnings("ignore::refimpl.InputNote")
@pytest.mark.parametrize(
    "name", ["from-first.sql", "copy-first.sql", "dot-command-first.sql", "vertex-weights.clq", "quoted-names.csv"]
)
def test_a_triangle(name):
    assert solve(FILES / name, "fhd", strict=True).upper == 1.5


@pytest.mark.parametrize(
    ("file", "title"),
    [
        (FILES / "triangle.cypher", "Cypher"),
        (b"// people\nmatch p = (a:Person)<-[:KNOWS]-(b) return p", "Cypher"),
        (b"MATCH (a), (b) WHERE a.x = b.x RETURN a", "Cypher"),
        (b"WITH 1 AS n MATCH (a {id: n})--(b) RETURN b", "Cypher"),
        (b"CREATE (a)-[:R]->(b)", "Cypher"),
        (FILES / "graph.gml", "a GML graph"),
        (FILES / "dbt-model.sql", "a template"),
        (b"select * from {{ source('a', 'b') }}", "a template"),
        (b"select * from r {% if full %} join s using (x) {% endif %}", "a template"),
        (b"var 1..3: x;\nvar 1..3: y;\nconstraint int_ne(x, y);\nsolve satisfy;", "FlatZinc"),
        (b"array[1..3] of var 1..3: q;\nconstraint forall(i in 1..2)(q[i] < q[i+1]);", "MiniZinc"),
        (b"graph {\na -- b\n}", "DOT"),
        (b'/* made by hand */ strict digraph "g" { a -> b }', "DOT"),
        (b"*Vertices 2\n*Edges\n1 2\n", "a Pajek network"),
        (b"1 a\n2 b\n#\n1 2\n", "TGF"),
    ],
)
def test_what_is_not_read_is_named(file, title):
    with pytest.raises(InputError, match=f"this is {title}.*, which is not read; "):
        read_hypergraph(file)


def test_a_graph_is_no_decomposition():
    with pytest.raises(InputError, match="this is a GML graph, and no decomposition"):
        check(FILES / "graph.gml", EXAMPLES / "triangle.hg")


@pytest.mark.parametrize(
    ("text", "format"),
    [
        *((f"{first}\n{TRIANGLE}", "sql") for first in ("ATTACH 'a.db';", "load json;", ".mode csv", ".output a.txt")),
        ("FROM src, dst WHERE src.a = dst.a", "sql"),
        ("SELECT * FROM r WHERE a = {{ day }} AND b = '{{ var(1) }}' -- {% if x %}", "sql"),
        ("CREATE TABLE r (a int) --(why)\n;", "sql"),
        ("from to\n1 2\n", "edge-list"),
        ("load store\nstore copy\n", "edge-list"),
        ("from(x, y), copy(y).", "hyperbench"),
        ("load (x) :- r(x).", "datalog"),
        (".input r\nq(x) :- r(x).", "souffle"),
        (".output q\nq(x) :- r(x).", "souffle"),
        (".decl r(x: number)\nq(x) :- r(x).", "souffle"),
        ("match(x, y), return (y).", "hyperbench"),
        ("match(X) <- r(X).", "datalog"),
        ("graph({a}, b).", "hyperbench"),
        ('graph [ node [ id 1 label "{r} {x}" ] edge [ source 1 target 1 ] ]', "gml"),
    ],
)
def test_near_misses(text, format):
    assert detect(Source.of(text.encode())).name == format


@pytest.mark.parametrize("text", ["FIND (a)-->(b)-->(c)", "FIND (a) -- (b) -- (c).", "path(a)//b(c)", "r(x)#s(y)."])
def test_another_language_does_not_pass_for_an_edge_and_a_comment(text):
    with pytest.raises(InputError, match=re.escape("line 1: expected ',' or '.' after an edge")):
        read_hypergraph(text.encode())


@pytest.mark.parametrize("word", ["edge", "edges", "col"])
def test_dimacs_graphs(word):
    with pytest.warns(InputNote, match="the weights of the vertices are left out"):
        assert edges_of(f"p {word} 3 2\nn 1 2.5\ne 1 2\ne 2 3\n", strict=True) == [["1", "2"], ["2", "3"]]


def test_a_third_number_in_dimacs():
    with pytest.raises(InputError, match=r"line 3: the third number .* may be a weight.* --from pace"):
        read_hypergraph(FILES / "weighted-dimacs.col", strict=True)
    assert read_hypergraph(FILES / "weighted-dimacs.col", format="pace", strict=True)["2"] == {"1", "2", "3"}
    assert edges_of(convert([(1, 2, 3), (3, 4)], "edge"), strict=True) == [["1", "2", "3"], ["3", "4"]]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('"a, b",c\nc,d\n', "a, b"),
        ('"a ""b""" , "c"\n"c", "d"\n', 'a "b"'),
        ('"#a {b}";c\nc;d\n', "#a {b}"),
        ('"a b" c\nc d\n', "a b"),
        ('"a b"\tc\nc\t\td\n', "a b"),
        ("source,target\nGate 1,c\nc,d\n", "Gate 1"),
        (",source,target\n0,a,c\n1,c,d\n", "a"),
        ('"a,c"\n"c,d"\n', "a"),
        ("a c\n#a d\nc d # why\n", "a"),
    ],
)
def test_the_cells_of_an_edge_list(text, name):
    assert edges_of(text, format="edge-list", strict=True) == [[name, "c"], ["c", "d"]]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("FIND (a)--(b)\n.", r"line 1: '--\(b\)' is read as a comment"),
        ("u,v\n1,2\n2,3\n", "line 1: .* may be a heading"),
        ("a,b\nb,NULL\n", "line 2: 'NULL' .* may mark a missing value"),
        ("Bonn,Ulm\nUlm,BONN\n", "line 2: Bonn and BONN are read as different names"),
        ("a,b\n#REF!,b\nb,c\n", "line 2: this line is read as a comment"),
        ("a b,5\nb c,7\n", "line 1: a space is read as parting two columns"),
    ],
)
def test_a_line_with_two_readings(text, doubt):
    with pytest.raises(InputWarning, match=doubt):
        read_hypergraph(text.encode())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target,weight\na,b,1\nb,,2\n", "line 3: expected the two ends of an edge"),
        ('source,target\n"a,b\n', "line 2: expected cells whose quotes close"),
        ("p edge 2 1\nn 3 1\ne 1 2", "line 2: there is no vertex 3"),
        ("p edge 2 1\nx 1 1\ne 1 2", "line 2: expected 'e VERTEX...' or 'n VERTEX WEIGHT'"),
    ],
)
def test_a_wrong_line(text, message):
    with pytest.raises(InputError, match=message):
        read_hypergraph(text.encode())
