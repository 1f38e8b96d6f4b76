"""Files as they come, and what is said about bad ones."""

import os
import re

import pytest

from refimpl import InputError, InputNote, read_hypergraph
from refimpl.formats.output import write_atomically

PATH = {"1": {"1", "2"}, "2": {"2", "3"}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        "1(1,2),\n2(2,3).\n",
        "% é(x, y),\n\n 1 (\t1, % first\n 2 , 1) , 2(2,3)",
        "1(1,2), 2(2,3), 1(2,1).",
        "p htd 3 2\n1 1 2\n2 2 3\n",
        "c a comment (with, brackets)\n\np  htd\t3 2\n2 3 02\nc\n1 1 2 2",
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
        ("p\n(htd).", {"p": {"htd"}}),
        ("t:1(a.b, 007, 7, 名前).", {"t:1": {"a.b", "007", "7", "名前"}}),
    ],
)
def test_unusual_names_and_shapes(text, edges):
    assert read_hypergraph(text.encode()) == edges


def test_edges_that_share_a_name_stay_apart():
    with pytest.warns(InputNote, match="the later ones are called r#3, r#4"):
        edges = read_hypergraph(b"r(a), r(b), r#2(c), r(d).")
    assert edges == {"r": {"a"}, "r#3": {"b"}, "r#2": {"c"}, "r#4": {"d"}}


def test_isolated_vertices_are_left_out_with_a_note():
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
        (b"a(x),\nb(\xe9).", "line 2: not UTF-8 text"),
        ("a(x).".encode("utf-16-le"), "line 1: a zero byte"),
        (b'{"format": 1}', "this is JSON"),
        (b"c\np tw 2 1\n1 2", "line 2: expected the header 'p htd VERTICES EDGES'"),
        (b"2 3\n1 2\n2 3", "line 1: expected the header"),
        (b"p htd 2 2\n1 1 2", "line 1: the header declares 2 edges, but the file has 1"),
        (b"p htd 2 2\n1 1\n1 2", "line 3: edge 1 is listed a second time"),
        (b"p htd 2 1\n1 1 3", "line 2: there is no vertex 3"),
        (b"p htd 2 1\n0 1 2", "line 2: there is no edge 0"),
        (b"p htd 2 1\n1 1 x", "line 2: expected a whole number for the vertex, but found 'x'"),
    ],
)
def test_an_error_gives_cause_and_place(content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_hypergraph(content)


def test_all_of_hyperbench_parses(hyperbench):
    paths = sorted((hyperbench / "hypergraphs").iterdir())
    assert len(paths) == 1478
    for path in paths:
        assert len(read_hypergraph(path)) == re.sub("%.*", "", path.read_text()).count("(")


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (target := tmp_path / "out").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_write_follows_a_link_and_keeps_permissions(tmp_path):
    (target := tmp_path / "out").touch(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"new")
    assert (os.read(reader, 9), pipe.is_fifo()) == (b"new", True)
    os.close(reader)
