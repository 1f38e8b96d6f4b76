"""What `convert` writes reads back as the same, whatever the names are."""

import json
import re
import warnings
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, example, run

from refimpl import InputError, InputNote, check, convert, read_hypergraph, solve

pytestmark = pytest.mark.filterwarnings("ignore::refimpl.InputNote", "error::refimpl.InputWarning")
names = st.sampled_from(
    ["a b", "a_b", "a_b_2", "1", "0", "", ".", "select", "not", "x-1", "X", "x", ":-", "é"]
) | st.text('"\\\n%(),{}=&#;\x1b名-', max_size=3)
awkward = st.dictionaries(names, st.frozensets(names, min_size=1, max_size=3), min_size=1, max_size=5)


@pytest.mark.parametrize("to", ["hyperbench", "pace", "edge", "htd-input", "hmetis", "hif", "datalog", "sql"])
@given(edges=awkward)
def test_the_legend_gives_every_name_back(to, edges):
    if to == "hif":  # it keeps every name as it is
        warnings.filterwarnings("ignore", ".*(look alike|a list of vertices)")
    text = convert(edges, to)
    legend = re.findall(r'(?m)^(?:%|c|--) (vertex|edge) (.*) is (".*")$', text)
    old = {(what, new): json.loads(name) for what, new, name in legend}
    back = {
        old.get(("edge", name), name): {old.get(("vertex", vertex), vertex) for vertex in edge}
        for name, edge in read_hypergraph(text.encode()).items()
    }
    assert back == edges


@pytest.mark.parametrize(
    ("to", "kind"), [("htd", "hd"), ("ghtd", "ghd"), ("fhtd", "fhd"), ("gml", "hd"), ("gml", "fhd")]
)
@given(edges=awkward)
def test_a_decomposition_fits_the_original_and_the_converted_hypergraph(to, kind, edges):
    solution = solve(edges, kind)
    text = convert(solution.certificate, to).encode()
    converted = convert(edges, "hyperbench" if to == "gml" else "pace").encode()
    assert [check(text, hypergraph, kind=kind).upper for hypergraph in (edges, converted)] == [solution.upper] * 2


@given(edges=awkward)
def test_other_solvers_can_read_the_names(edges):
    written = read_hypergraph(convert(edges, "hyperbench").encode())
    vertices = set().union(*written.values())
    assert vertices.isdisjoint(written)
    assert all(re.fullmatch("[A-Za-z0-9_][A-Za-z0-9_:]*", name) for name in [*written, *vertices])


def test_an_edge_gives_way_to_a_vertex_of_its_name():
    assert convert(b"p htd 2 1\n1 1 2", "hyperbench") == '% edge E1 is "1"\nE1(1,2).\n'


@pytest.mark.parametrize("original", ["numbered.hgr", "accents.hif"])
def test_what_the_first_release_converted(original):
    """That release wrote the other files of this name, from the original."""
    original = Path(__file__).parent / "first-release" / original
    converted, old = original.with_suffix(".hg"), original.with_suffix(".gml")
    new = convert(old, "gml", original).encode()
    assert new != old.read_bytes()
    assert {check(tree, hypergraph).upper for tree in (old, new) for hypergraph in (original, converted)} == {2}


def test_the_input_of_htd():
    assert convert({"1": ["1", "2", "3"], "2": ["3"]}, "htd-input") == "p tw 3 2\n1 2 3\n3 3\n"


@pytest.mark.parametrize(
    ("edges", "to"),
    [
        ({"1": {"1", "2"}, "2": {"1", "3"}}, "hmetis"),
        ({"1": {"2", "4"}, "2": {"1", "3"}, "3": {"2", "4"}, "4": {"1", "3"}}, "hmetis"),
        ({"r": {"X", "1"}, "s": {"Y", "1"}}, "hyperbench"),
    ],
)
def test_a_file_that_would_be_in_doubt_names_its_format(edges, to):
    text = convert(edges, to, allow="object")
    assert text.startswith(f"% refimpl --from {to}\n") and read_hypergraph(text.encode(), strict=True) == edges


def test_the_columns_of_a_table_differ_in_more_than_their_capitals():
    text = convert({"r": ["X", "x"]}, "sql")
    assert '-- vertex x_2 is "X"' in text and read_hypergraph(text.encode(), strict=True) == {"r": {"x", "x_2"}}


def test_a_tree_decomposition_has_the_isolated_vertices():
    graph = b"p tw 5 2\n1 2\n2 4\n"
    text = convert(solve(read_hypergraph(graph)).certificate, "td", graph).encode()
    report = check(text, graph, strict=True)
    assert (report.kind, report.upper, check(report.certificate, graph).upper) == ("td", 1, 1)
    assert convert(text, "td", graph).encode() == text and convert(graph, "gr").encode() == graph


def test_a_hypergraph_becomes_its_primal_graph():
    with pytest.warns(InputNote, match="primal graph"):
        assert convert({"1": ["1", "2", "3"]}, "gr") == "p tw 3 3\n1 2\n1 3\n2 3\n"


def test_weights_stay_exact_unless_they_are_rounded_up():
    with pytest.warns(InputNote, match="written as fractions"):
        assert "s fhtd 1 7/3 7 7" in convert(EXAMPLES / "fano.fhd.json", "fhtd")
    rounded = convert(EXAMPLES / "fano.fhd.json", "fhtd", digits=3)
    assert "w 1 1 0.334" in rounded and check(rounded.encode(), example("fano")).upper == Fraction("2.338")


@pytest.mark.parametrize("to", ["hyperbench", "pace", "edge", "hmetis", "hif", "datalog", "sql", "gr"])
def test_the_empty_hypergraph(to):
    assert read_hypergraph(convert({}, to).encode()) == {}


@pytest.mark.parametrize(
    ("source", "to", "message"),
    [
        ({"r": []}, "hmetis", "edge 'r' is empty"),
        ({"r": []}, "htd-input", "edge 'r' is empty"),
        ({"r": ["x"]}, "htd", "the file to convert is a hypergraph"),
        (
            EXAMPLES / "h0.ghd.json",
            "htd",
            "only what passes as hd is converted, but this is invalid: special-condition",
        ),
        ({}, "xml", "must be one of"),
    ],
)
def test_a_refusal(source, to, message):
    with pytest.raises(InputError, match=message):
        convert(source, to)


def test_the_command(tmp_path):
    assert run("convert", EXAMPLES / "h0.hg", "-o", tmp_path / "h0.hgr") == (0, "", "")
    assert run("convert", EXAMPLES / "h0.hd.json", "-o", tmp_path / "h0.htd") == (0, "", "")
    assert run("check", tmp_path / "h0.htd")[:2] == (0, "valid: hw <= 3\n")
    assert run("convert", tmp_path / "h0.hgr", tmp_path / "h0.htd", "--to", "gml")[1].startswith("graph [")
    assert run("convert", "--to", "datalog", stdin="r(x).")[1].endswith("answer() :-\n  r(Vx).\n")
    for arguments in (["h0.hgr", "other.hg"], ["h0.hgr", "-o", "h0.hgr"]):
        code, _, error = run("convert", *(word if word == "-o" else tmp_path / word for word in arguments))
        assert code == 2 and "output" in error
