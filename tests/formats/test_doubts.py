"""No reader guesses in silence: a file with two readings draws a warning, which says how to settle it."""

import csv
import json
import re
import warnings
from pathlib import Path

import pytest
from support import run

from refimpl import InputError, InputWarning, read_hypergraph, solve

pytestmark = pytest.mark.filterwarnings("ignore::refimpl.InputNote", "error::refimpl.InputWarning")
CASES = Path(__file__).parent / "cases"
ROWS = list(csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines()))


def width(text, **options):
    return solve(read_hypergraph(text.encode(), **options)).upper


def hif(*edges):
    incidences = [{"edge": i, "node": node} for i, edge in enumerate(edges) for node in edge]
    return json.dumps({"incidences": incidences}, ensure_ascii=False, indent=1)


def warning_about(text, **options):
    with pytest.raises(InputError, match="an error under --strict"):
        read_hypergraph(text.encode(), strict=True, **options)
    with warnings.catch_warnings(record=True, action="always") as caught:
        read_hypergraph(text.encode(), **options)
    return "\n".join(str(each.message) for each in caught if each.category is InputWarning)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_a_case(row):
    """`ghw` is what the author means. A `doubt` may draw a warning in its place, and `names X` a refusal."""
    call = ["solve", CASES / row["file"], "--json", *(["--schema", CASES / row["schema"]] if row["schema"] else [])]
    code, output, error = run(*call, "--strict")
    if code == 0 or row["outcome"] == "read":
        assert (code, json.loads(output)["upper"]) == (0, row["ghw"])
    elif row["outcome"] == "doubt":
        assert code == 2 and re.search("--from|--dialect|spell them", error)
        assert json.loads(run(*call)[1])["warnings"]
    else:
        assert code == 2 and f"this is {row['outcome'].removeprefix('names ')}" in error


@pytest.mark.parametrize(
    ("text", "widths"),
    [
        ("t(N) :- l(x, N), e(x, y), e(y, z), e(z, x).", {"souffle": 2, "prolog": 1}),
        ("q(X) :- e(X, Y), f(Y, Z), g(X, red), h(Z, red).", {"souffle": 2, "prolog": 1}),
        ("Q(x) :- R(x, y), City(x, Paris), City(y, Paris).", {"souffle": 2, "prolog": 1}),
        ("q(?x) :- e(?x, ?y), g(?x, Red), h(?y, Red).", {"souffle": 2, "prolog": 2}),
        ("q(X) :- e(X, Y), g(X, New-York), h(Y, New-York).", {"prolog": 2}),
        ("e(a, b). q(x) :- e(x, y), g(x, a), h(y, a).", {"souffle": 2}),
        ("q(x) :- e(x, y), x = y % 2, e(y, z), e(z, x)\n.", {"souffle": 2}),
        ("e(X, Y), g(X, 1), h(Y, 1).", {"hyperbench": 2, "datalog": 1}),
        ('e(x, y), g(x, "red"), h(y, "red").', {"hyperbench": 2, "datalog": 1}),
        ("e(x, y), g(x, *), h(y, *).", {"hyperbench": 2}),
        ("e(x, y), g(x, z), !h(y, z).", {"hyperbench": 2}),
        ("q(x) :- e(x, y), g(x, true), h(y, true).", {"souffle": 2}),
        ("q(x) :- e(x, y), g(x, €5), h(y, €5).", {"souffle": 2}),
        ("1 2\n2 3\n3 1.0\n", {"edge-list": 1}),
        ("e(X, Y), g(X, _), h(Y, _).", {"hyperbench": 2, "datalog": 1}),
        ("e(X, Y), g(X, red), h(Y, red).", {"hyperbench": 2, "prolog": 1}),
        ("e(?x, ?y), g(?x, red), h(?y, red).", {"hyperbench": 2, "prolog": 1}),
        *((f"r(x, y),\n{mark}t(x, z),\ns(y, z).", {"hyperbench": 2}) for mark in ("//", "#", "--")),
        ("r(x, y), /*t(x, z), u*/s(y, z).", {"hyperbench": 2}),
        ("r(x, y/*,z*/), s(y, z), t(x, z).", {"hyperbench": 1}),
        ("r(x, y), s(y, z),\n//t(x, z).", {"hyperbench": 2}),
        *((f"r(x{mark}y), s(y{mark}z), t(x{mark}z).", {"hyperbench": 1}) for mark in ";|\uff0c\u3001\u060c"),
        ("q :- r(x\uff0cy), s(y\uff0cz), t(x\uff0cz).", {"datalog": 1}),
        (hif("xy", "yz", ["x, z"]), {"hif": 1}),
        (hif([1, 2], [2, 3], [3, "1"]), {"hif": 1}),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", {"metis": 2, "hmetis": 1}),
        ("4 5\n2 3 4\n1 3\n1 2 4\n1 3\n", {"metis": 2, "hmetis": 2}),
        ("2 3\n1 2\n1 3\n", {"edge-list": 2, "hmetis": 1}),
        ("2 3 1\n1 2 1\n1 3 1\n", {"edge-list": 2, "hmetis": 1}),
        ("4 3\n1 2\n2 3\n1 4\n", {"edge-list": 2}),
        ("1 3\n1 2\n2 3\n", {"edge-list": 2}),
    ],
)
def test_naming_the_format_settles_a_doubt(text, widths):
    remark = warning_about(text)
    assert any(f"--from {format}" in remark for format in widths)
    assert {format: width(text, format=format, strict=True) for format in widths} == widths


def test_a_file_can_name_its_own_format():
    assert width("# refimpl --from edge-list\n2 3\n1 2\n1 3\n") == 2
    assert width("% refimpl --from edge-list\n2 3\n1 2\n1 3\n", format="hmetis") == 1


def test_an_edge_that_is_commented_out_is_left_out():
    with pytest.warns(InputWarning, match="line 2: '//t' may be a name or open a comment, and is read as a comment"):
        assert list(read_hypergraph(b"r(x, y),\n//t(x, z),\ns(y, z).")) == ["r", "s"]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *(("x", f"x{unseen}") for unseen in "\u200b\u200d\u2060\ufeff\u00ad\u202a\ufe0f\u3164\x7f"),
        ("x", "\u200bx"),
        ("é", "e\u0301"),
        ("x1", "x\uff11"),
        ("fi", "\ufb01"),
        ("x", "\u0445"),
        ("x'", "x\u2019"),
    ],
)
@pytest.mark.parametrize("format", ["hyperbench", "datalog", "edge-list", "hif"])
def test_names_that_look_alike(one, other, format):
    texts = {
        "hyperbench": f"r({one}, y),\ns(y, {other}).",
        "datalog": f"q :- r({one}, y),\ns(y, {other}).",
        "edge-list": f"{one} y\ny {other}",
        "hif": hif([one, "y"], ["y", other]),
    }
    if (format, other) == ("datalog", "x\x7f"):
        with pytest.raises(InputError, match="line 2"):
            read_hypergraph(texts[format].encode())
    else:
        assert re.search(r"line \d+: .* look alike", warning_about(texts[format], format=format))


@pytest.mark.parametrize("other", [" a b", "a b\n", "a  b", "a\u00a0b", "ab", '"a b"'])
def test_names_that_differ_by_spacing(other):
    assert "look alike" in warning_about(hif(["a b", "y"], ["y", other]))
    edges = json.dumps({"incidences": [{"edge": "a b", "node": "x"}, {"edge": other, "node": "y"}]})
    assert "look alike" in warning_about(edges)


@pytest.mark.parametrize("text", ["r(a),\ns(x\u200by).", "q(X) :- r(X, Y),\ns(\u200bZ, Y)."])
def test_an_invisible_character(text):
    assert re.search("line 2: the name .* holds an invisible character", warning_about(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p tw 3 2\n1 2\n3", "line 3: this edge may have lost an end"),
        ("3 4\n2\n1 3\n2\n", "line 1: the header counts each edge twice"),
    ],
)
def test_a_slip(text, message):
    assert message in warning_about(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("r(x, y), s(y, z), t(z, x, 1).", 2),
        ("r(a--b, http://c), s(http://c, d#e), t(d#e, a--b).", 2),
        ("r(x, y). % r(a;b) // #", 1),
        ("r(\u0645\u06cc\u200c\u0631\u0648\u0645, y).", 1),
        (hif(["Smith, Ann", "a b"], ["a b", "a_b"]), 1),
        ("3 3\n2 3\n1 3\n1 2\n", 2),
        ("4 4\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", 2),
        ("4 3\n2\n1 3\n2 4\n3\n", 1),
        ("0 1\n1 2\n2 0\n", 2),
        ("1 2\n2 3\n3 1\n", 2),
        ("c p\np s\ns c\n", 2),
        ("Target;Source;\n1;2;\n;;\n2;3;\n3;1;\n", 2),
        ("ann,bob\nbob,eve\neve,ann\n", 2),
    ],
)
def test_what_has_one_reading_is_quiet(text, expected):
    assert width(text, strict=True) == expected
