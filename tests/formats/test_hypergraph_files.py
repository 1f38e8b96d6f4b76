"""Files as they come, and what is said about bad ones."""

import bz2
import gzip
import json
import lzma
import re
import warnings

import pytest

from refimpl import InputError, InputNote, InputWarning, TooLarge, read_hypergraph

PATH = {"1": {"1", "2"}, "2": {"2", "3"}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        "1(1,2),\n2(2,3).\n",
        "% é(x, y),\n\n 1 (\t1, % first\n 2 , 1) , 2(2,3) .",
        "1(1,2), 2(2,3), 1(2,1).",
        "p htd 3 2\n1 1 2\n2 2 3\n",
        "c a comment (with, brackets)\n\np  htd\t3 2\n2 3 02\nc\n1 1 2 2",
        "c a graph\np tw 3 2\n1 2\n3 2\n",
        "p edge 3 2\ne 1 1 1 2\n\ne 2 3",
        "p htw 3 2\n1 1 2\n2 2 3\n",
        "<defVar: 1, 2, % and\n 3>\n% (more)\n< defRel : 1/2, 2/2 >\n1(1,2), 2(2,3).",
        "// BalancedGo's comment\n1(1,2), /* and, (others) */\n# too\n2(2,3). -- so",
        "% METIS\n3 2\n2\n% more\n1 3\n2\n\n",
        "# SNAP\n1\t2\n2\t1\n2\t3\n3\t2\n",
        "source,target\n1,2\n2,3\n",
        "% hMETIS\n2 3\n1 2\n% more\n2 3\n",
        '{"incidences": [{"edge": 1, "node": 1}, {"edge": 1, "node": 2.0},\n'
        '{"edge": 2, "node": 2}, {"edge": 2, "node": 3}]}',
    ],
)
def test_many_spellings_of_one_hypergraph(text, newline, encoding):
    assert read_hypergraph(text.replace("\n", newline).encode(encoding)) == PATH


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (".", {}),
        ("p htd 0 0", {}),
        ("e().", {"e": set()}),
        ("c (x),\np (y).", {"c": {"x"}, "p": {"y"}}),
        ("c1(x,\n1 \n).", {"c1": {"x", "1"}}),
        ("select (x), with(y), graph(z).", {"select": {"x"}, "with": {"y"}, "graph": {"z"}}),
        ("r(x). % q(x) :- r(x)", {"r": {"x"}}),
        ("p\n(htd).", {"p": {"htd"}}),
        ("t:1(a.b, 007, 7, 名前).", {"t:1": {"a.b", "007", "7", "名前"}}),
    ],
)
def test_unusual_names_and_shapes(text, edges):
    assert read_hypergraph(text.encode()) == edges


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files(module, monkeypatch):
    assert read_hypergraph(module.compress("1(1,2),2(2,3).".encode("utf-16"))) == PATH
    monkeypatch.setenv("REFIMPL_MAX_BYTES", str(2**20))
    with pytest.raises(TooLarge):
        read_hypergraph(module.compress(b" " * 2**21))


@pytest.mark.parametrize(
    ("name", "encoding"), [("é€", "cp1252"), ("город", "cp1251"), ("表ソ", "cp932"), ("城市", "gbk")]
)
def test_legacy_code_pages(name, encoding):
    content = f"% a\nr({name}1, {name}2), s({name}2).".encode(encoding)
    assert read_hypergraph(content, encoding=encoding)["s"] == {f"{name}2"}
    with pytest.warns(InputWarning, match="line 2: not UTF-8, so it is read as Windows-1252"):
        edges = read_hypergraph(content)
    assert len(edges["r"]) == 2 and edges["s"] < edges["r"]


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"1(1,2),\n2(2,3)", "line 2: the final full stop is missing"), (b"p tw 3 2\n1 2\n\n2 3", "line 3: a blank line")],
)
def test_what_is_untidy_is_an_error_only_if_strict(content, message):
    with pytest.warns(InputWarning, match=message):
        assert read_hypergraph(content) == PATH
    with pytest.raises(InputError, match=message):
        read_hypergraph(content, strict=True)


@pytest.mark.parametrize(
    ("text", "message", "edges"),
    [
        ("2 3 11\n7 1 2\n7 2 3\n1\n1\n1", "the weights are left out", PATH),
        ("3 2 011\n5 2 7\n5 1 7 3 7\n5 2 7", "the weights are left out", PATH),
        ("1 2 0.5\n2 3 1e3", "what follows the two ends of an edge is left out", PATH),
        ("1 2 {'weight': 3}\n2 3 {}", "what follows the two ends of an edge is left out", PATH),
    ],
)
def test_notes_are_no_errors_even_if_strict(text, message, edges):
    with pytest.warns(InputNote, match=message):
        assert read_hypergraph(text.encode(), strict=True) == edges


def test_utf_16_without_a_mark_in_another_script():
    assert read_hypergraph("связь(один,два).".encode("utf-16-be")) == {"связь": {"один", "два"}}


def test_a_stated_format_or_encoding():
    assert read_hypergraph(b"a:-b(x).", format="hyperbench") == {"a:-b": {"x"}}
    for options, message in [({"format": "xml"}, "must be one of"), ({"encoding": "rot13"}, "no text encoding called")]:
        with pytest.raises(InputError, match=message):
            read_hypergraph(b"a(x).", **options)


def test_edges_that_share_a_name_stay_apart():
    with pytest.warns(InputNote, match="the later ones are called r#3, r#4"):
        edges = read_hypergraph(b"r(a), r(b), r#2(c), r(d).")
    assert edges == {"r": {"a"}, "r#3": {"b"}, "r#2": {"c"}, "r#4": {"d"}}


def test_isolated_vertices_are_left_out_with_a_note(monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_COUNT", str(10**12))
    with pytest.warns(InputNote, match="left out: 4, 5, 6, 7, 8 and 999999999992 more"):
        assert read_hypergraph(b"p htd 1000000000000 2\n1 1 2\n2 2 3") == PATH


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"% nothing\n", "line 1: there is no hypergraph here"),
        (b"a(x),\nb(x,", "line 2: expected a vertex of edge 'b', but the file ends; is it cut short?"),
        (b"a(x),\n", "line 1: expected the name of an edge, but the file ends"),
        (b"a(x)\nb(y).", "line 2: expected ',' or '.' after an edge, but found 'b'"),
        (b"a(x).\nb(y).", "line 2: expected nothing after the full stop, but found 'b'"),
        (b"a(x y).", "line 1: expected ',' or ')' in edge 'a', but found 'y'"),
        (b"a(x,,y).", "expected a vertex of edge 'a', but found ','"),
        (b"a(x),\nb(x\xa0).", "may be a space or a letter (line 2 is not UTF-8; --encoding names another)"),
        ("a(x),\nb(y).".encode("utf-16")[:-1], "line 2: not UTF-16 text, or cut short"),
        (b"a(x\0).", "line 1: a zero byte"),
        (gzip.compress(b"a(x).", mtime=0)[:-9], "its gzip data is cut short"),
        (lzma.compress(b"a(x).")[:30] + bytes(40), "its xz data is damaged"),
        (b'{"format": "refimpl-certificate"}', "this is a certificate, not a hypergraph"),
        (b"s td 0 0 0", "this is a decomposition, not a hypergraph"),
        (b'{"incidences": [], "incidences": []}', "repeats the key 'incidences'"),
        (b'{"incidences": [{"edge": true, "node": 1}]}', "in incidences[0], the field 'edge' must be a string or"),
        (b"c\np cnf 2 1\n1 2", "line 2: expected the header 'p htd VERTICES EDGES'"),
        (b"1 2\np tw 2 1", "line 2: the header must come first"),
        (b"p tw 3 1\n1", "line 2: expected the two ends of an edge"),
        (b"p edge 3 1\n1 2 3", "line 2: expected 'e VERTEX...' or"),
        (b"2 3\n1 2", "line 1: the header declares 2 edges, as hMETIS, but the file has 1; is it cut short?"),
        (b"1 2 10\n1 2\n5\n5 5", "line 4: expected the weight of a vertex"),
        (b"p htd 2 2\n1 1 2", "line 1: the header declares 2 edges, but the file has 1"),
        (b"p htd 2 2\n1 1\n1 2", "line 3: edge 1 is listed a second time"),
        (b"p htd 2 1\n1 1 3", "line 2: there is no vertex 3"),
        (b"<defVar: x, y\nr(x, y).", "line 2: expected '>' at the end of a declaration"),
        (b"// a comment\n\nr(x y).", "line 3: expected ',' or ')' in edge 'r', but found 'y' (read as HyperBench)"),
        (b"r(#1, #2),\ns(#2, #3),\nt(x y).", "line 3: expected ',' or ')' in edge 't'"),
        (b"4 3\n2\n1 3\n2 4\n2", "line 4: vertex 3 lists 4 as a neighbour, but 4 does not list 3 (read as METIS)"),
        (b"3 3 100\n1 2\n1 1\n1", "line 1: the header declares 3 edges, but the file has 1 (read as METIS)"),
        (b"2 1 001\n2\n1 5", "line 2: expected the weights that the header declares"),
        (b"1 2 3\n3 4 5\n5 6 1", "the third column may be weights or vertices; --from edge-list"),
        (b"% refimpl --from xml\nr(x).", "a comment names the format 'xml'"),
        (b'{"incidences": [\n{"edge": 1, "node": [1,\n2]}],\n"edges": []}', "line 2: in incidences[0]"),
        (b'{"edges": [{"edge": 1}],\n"incidences": [{"edge": 1, "node": 1},\n\n5]}', "line 4: incidences[1] is no"),
        (b"a(x),\rb(x\xa0).", "(line 2 is not UTF-8"),
        (b"p htd 2 1\n0 1 2", "line 2: there is no edge 0"),
        (b"p htd 2 1\n1 1 x", "line 2: expected a whole number for the vertex, but found 'x'"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_an_error_gives_cause_and_place(content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_hypergraph(content)


@pytest.mark.parametrize("ending", ['[{"edge": 1,', '[{"edge": "a', "["])
@pytest.mark.parametrize("depth", [0, 5000])
def test_json_that_is_cut_short(ending, depth):
    """The column and the wording are Python's, and vary with it. Deep nesting only moves the column."""
    with pytest.raises(json.JSONDecodeError) as expected:
        json.loads(ending)
    column = expected.value.colno + depth
    with pytest.raises(InputError, match=rf"line 2: not JSON at column {column}: .+; is it cut short\?"):
        read_hypergraph(('{"incidences":\n' + "[" * depth + ending).encode())


@pytest.mark.parametrize(
    "content",
    [
        b"r(x), s(y.",
        b"p htd 3 3\n1 1 2\n3 2 3",
        b"5 6\n1 2 9\n2 3",
        b"q(X) :- r(X, Y.",
        b"q(X) :- r(X, Y), s(Y, Z.\np(X) :- r(X, X).",
        b"q(X) :- r(X), .",
        b"q(X) :- r(X), X < .",
        b"\xef\xbb\xbfr(\xff), s(x).",
    ],
)
def test_a_file_that_goes_on_is_not_called_cut_short(content):
    with pytest.raises(InputError) as refusal:
        read_hypergraph(content)
    assert "cut short" not in str(refusal.value)


def test_an_edge_list_may_have_huge_numbers():
    assert len(read_hypergraph(b"90000000001 90000000002\n90000000002 90000000003\n")) == 2


def test_htd_has_edges_of_any_size():
    assert read_hypergraph(b"p tw 3 2\n1 2 3\n\n3\n") == {"1": {"1", "2", "3"}, "2": {"3"}}


def test_a_blank_line_in_metis_is_a_vertex():
    with pytest.warns(InputNote, match="vertices in no edge are left out: 2, 4"):
        assert read_hypergraph(b"4 1\n3\n\n1\n\n", strict=True) == {"1": {"1", "3"}}


def test_the_valid_files_of_other_validators_draw_no_warning(data):
    """After `p edge`, a third vertex could be a weight, so those files need their format named."""
    folders = ("valid", "should_be_valid", "tw-solver-bugs", "HIF-compliant")
    paths = [path for path in (data / "validator-suites").rglob("*.*") if path.parent.name in folders]
    hypergraphs = [path for path in paths if not path.suffix.endswith("td")]
    assert len(hypergraphs) > 80
    with warnings.catch_warnings(action="ignore", category=InputNote):
        for path in hypergraphs:
            read_hypergraph(path, strict=True, format="pace" if path.suffix == ".edge" else None)


def test_all_of_hyperbench_parses_without_a_word(hyperbench):
    paths = sorted((hyperbench / "hypergraphs").iterdir())
    assert len(paths) == 1478
    for path in paths:
        assert len(read_hypergraph(path)) == re.sub("%.*", "", path.read_text()).count("(")
