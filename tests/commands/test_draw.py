"""`draw`: what the three formats show, for good, bad and odd input."""

import html
import json
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, ROOT, example, run

from refimpl import Decomposition, InputError, Node, check, convert, draw, solve
from refimpl.pictures.text import number

FORMATS = ["svg", "html", "dot"]
FORGERIES = ROOT / "certificates/forgeries"
TRIANGLE = EXAMPLES / "triangle.fhd.json"
ODD = {
    '<b>"x"&': '<b>"x"&',
    "</script><!--": "</script><!--",
    "&amp;$data": "&amp;$data",
    "a\\N\\": "a\\N\\",
    "顧客番号": "顧客番号",
    "\0\n\x1b\u202e": "\\x00\\n\\x1b\\u202e",
    "\ud800\uffff": "\\ud800\\uffff",
    "": '""',
    "a, b": '"a, b"',
}


def classed(root, name):
    return [element for element in root.iter() if name in element.get("class", "").split()]


def texts(root):
    return [element.text for element in root.iter() if element.tag.endswith("}text")]


def parsed(picture):
    return ElementTree.fromstring(re.search("<svg.*</svg>", picture, re.DOTALL)[0])


def boxes(picture):
    return [texts(node) for node in classed(parsed(picture), "node")]


def words(picture):
    return " ".join(texts(parsed(picture)))


def page_data(page):
    return json.loads(re.search('<script id="data"[^>]*>(.*?)</script>', page)[1])


def changed(path, **fields):
    return json.dumps(json.loads(path.read_bytes()) | fields).encode()


def path_of(length):
    edges = {f"e{i}": [f"v{i}", f"v{i + 1}"] for i in range(length)}
    nodes = (Node(i, i - 1 if i else None, frozenset(edges[f"e{i}"]), {f"e{i}": 1}) for i in range(length))
    return check(Decomposition(tuple(nodes)), edges)


@pytest.fixture(scope="module")
def odd():
    return solve({name: list(pair) for name, pair in zip(ODD, combinations(ODD, 2), strict=False)}, "ghd")


def test_a_picture_shows_bags_weights_and_both_bounds():
    picture = draw(TRIANGLE)
    assert boxes(picture) == [["node 0", "weight 3/2", "x", "y", "z", "1/2 · r", "1/2 · s", "1/2 · t"]]
    assert "fhw = 3/2 (optimal, certified)" in words(picture)
    assert f"Not below 3/2: {solve(example('triangle'), 'fhd').reason}" in words(picture)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_the_page_holds_the_certificates_tree(path):
    page, nodes = draw(path, to="html"), json.loads(path.read_bytes())["upper"]["nodes"]
    data, drawn = page_data(page), classed(parsed(page), "node")
    ids = [int(texts(node)[0].split()[1]) for node in drawn]
    bags = [{data["vertices"][v] for v in node["bag"]} for node in data["nodes"]]
    parents = [None if node["above"] is None else ids[node["above"]] for node in data["nodes"]]
    assert dict(zip(ids, zip(parents, bags, strict=True), strict=True)) == {
        node["id"]: (node["parent"], set(node["bag"])) for node in nodes
    }
    for node, bag in zip(drawn, bags, strict=True):
        chips = classed(node, "vertex")
        assert {texts(chip)[0]: data["vertices"][int(chip.get("data-vertex"))] for chip in chips} == {v: v for v in bag}


@pytest.mark.parametrize(
    ("name", "field"), [("h0.hd", "sets"), ("grid-4.ghd", "minor"), ("fano.fhd", "minor")], ids=lambda value: value
)
def test_the_sets_of_a_proof_can_be_picked(name, field):
    page, proof = draw(path := EXAMPLES / f"{name}.json", to="html"), json.loads(path.read_bytes())["lower"]
    names = page_data(page)["vertices"]
    offered = [
        {names[v] for group in json.loads(found) for v in group} for found in re.findall('data-set="(.*?)"', page)
    ]
    parts = {part[0]: part for part in proof.get("minor", [])}
    clauses = [[v for n in c.get("set") or c["cycle"] for v in parts[n]] for c in proof.get("clauses", [])]
    assert sorted(map(sorted, offered)) == sorted(map(sorted, proof[field] + clauses))


@pytest.mark.parametrize("path", sorted(FORGERIES.glob("*.json")), ids=lambda path: path.stem)
def test_a_forgery_is_drawn_with_its_violations_and_no_bound(path):
    report, upper = check(path), json.loads(path.read_bytes())["upper"]
    picture, page, dot = (draw(report, to=to) for to in FORMATS)
    assert len(boxes(picture)) == len(page_data(page)["nodes"]) == len(upper["nodes"] if upper else [])
    for text in (words(picture), html.unescape(page), dot):
        assert "Invalid, not certified" in text and not re.search(r"certified\)|Not below", text)
    for violation in report.violations:
        assert str(violation) in words(picture) and str(violation) in html.unescape(page) and violation.rule in dot
        if violation.node is not None:
            assert any(box[0] == f"node {violation.node}" and str(violation) in " ".join(box) for box in boxes(picture))


@pytest.mark.parametrize(
    ("name", "mark"),
    [("tree-cycle", "closes a cycle"), ("tree-parent", "is no node"), ("node-id", "another node has this id")],
)
def test_a_broken_tree_is_marked_where_it_breaks(name, mark):
    root = parsed(draw(FORGERIES / f"{name}.json"))
    assert any(mark in " ".join(texts(node)) for node in classed(root, "faulty"))
    assert len(classed(root, "loop")) == (name == "tree-cycle")


@given(st.lists(st.tuples(st.integers(0, 6), st.none() | st.integers(0, 7)), max_size=9))
def test_every_node_is_drawn_once_whatever_the_parents(links):
    nodes = [{"id": i, "parent": parent, "bag": [f"v{n}"], "cover": {}} for n, (i, parent) in enumerate(links)]
    upper = {"width": "1", "nodes": nodes, "edge_homes": {}, "vertex_tops": {}}
    assert sorted(box[2] for box in boxes(draw(changed(TRIANGLE, upper=upper)))) == [node["bag"][0] for node in nodes]


@pytest.mark.parametrize(
    ("fields", "headline", "nodes"),
    [
        ({"upper": None}, "fhw ≥ 3/2 (certified)", 0),
        ({"lower": None}, "fhw ≤ 3/2 (certified)", 1),
        ({"lower": {"width": "0", "method": "trivial"}}, "0 ≤ fhw ≤ 3/2 (certified)", 1),
        ({"upper": None, "lower": None}, "Nothing is claimed about fhw", 0),
    ],
    ids=["lower", "upper", "gap", "neither"],
)
@pytest.mark.filterwarnings("ignore:.*proves nothing")
def test_only_what_is_proved_is_stated(fields, headline, nodes):
    certificate = changed(TRIANGLE, **fields)
    assert all(headline in html.unescape(draw(certificate, to=to)) for to in FORMATS)
    assert len(boxes(draw(certificate))) == nodes


def test_a_tree_decomposition_has_no_covers():
    assert boxes(draw(TRIANGLE, kind="td")) == [["node 0", "size 3", "x", "y", "z"]]


def test_reports_say_what_became_of_the_decomposition():
    narrower = words(draw(EXAMPLES / "h0.hd.json", kind="ghd", optimal=True))
    assert "not optimal" in narrower and "weight 3" not in narrower
    rounded = Decomposition((Node(1, None, frozenset("xyz"), dict.fromkeys("rst", "0.499")),))
    assert "after repairing 1 cover" in words(draw(rounded, example("triangle"), tolerance="0.01"))
    unmatched = words(draw(convert(TRIANGLE, "fhtd").encode(), {"1": ["1", "2", "3"]}))
    assert "no decomposition to draw" in unmatched and "other-hypergraph" in unmatched


def test_odd_names_stay_text(odd):
    page = draw(odd, to="html")
    for picture in (draw(odd), page):
        assert picture.isascii()
        assert {texts(chip)[0] for chip in classed(parsed(picture), "vertex")} == set(ODD.values())
    assert set(page_data(page)["vertices"]) == set(ODD.values())
    assert page.count("</script") == 3 and "<b>" not in page and "<!--" not in page


def test_graphviz_shows_odd_names_as_they_are(odd):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    result = subprocess.run(["dot", "-Tsvg"], input=draw(odd, to="dot").encode(), capture_output=True, check=True)
    root = ElementTree.fromstring(result.stdout)
    shown = " ".join(text for node in classed(root, "node") for text in texts(node))
    assert [name for name in ODD.values() if name not in shown] == []
    assert len(classed(root, "edge")) == len(odd.decomposition.nodes) - 1


def test_wide_characters_get_room_and_long_names_a_tooltip():
    long = "a" * 100 + "z"
    chips = classed(parsed(draw(solve({"e": ["abcd", "顧客番号", long]}))), "vertex")
    (title, _, cut), (narrow, _), (wide, _) = chips
    assert title.text == long and len(cut.text) == 36 and cut.text.endswith("z")
    assert int(wide.get("width")) - int(narrow.get("width")) >= 4 * 7


def test_a_huge_bag_is_cut_short_but_keeps_what_is_wrong():
    names = [f"v{i}" for i in range(1000)]
    report = check(Decomposition((Node(1, None, frozenset(names), {"e": 1}),)), {"e": names[:-1], "f": names[-1:]})
    assert {"v999", "and 881 more"} <= set(boxes(draw(report))[0])
    assert len(page_data(draw(report, to="html"))["nodes"][0]["bag"]) == 1000


def test_long_numbers_are_cut_short():
    fields = json.loads(TRIANGLE.read_bytes())
    fields["upper"]["nodes"][0]["cover"] = {name: str(Fraction(1, 10**100 + i)) for i, name in enumerate("rst")}
    assert re.fullmatch(r"weight \d{18}…\d{17}", boxes(draw(json.dumps(fields).encode()))[0][1])
    assert number(10 ** sys.get_int_max_str_digits()) == "too long to print"


def test_a_deep_path_is_drawn_whole_but_floods_no_notebook():
    report = path_of(10_000)
    picture = draw(report)
    assert picture.count('class="node"') == 10_000 and picture._repr_svg_() is None
    assert len(boxes(shown := report._repr_svg_())) == 30 and "Only the top 30 nodes" in words(shown)


def test_notebooks_show_pictures():
    solution = solve(example("triangle"), "fhd")
    assert solution._repr_svg_() == check(solution.certificate)._repr_svg_() == draw(solution)._repr_svg_()
    page = draw(solution, to="html")
    assert html.unescape(re.search('srcdoc="(.*?)"', page._repr_html_(), re.DOTALL)[1]) == page
    assert page._repr_svg_() is draw(solution)._repr_html_() is None


def test_a_notebook_gets_only_the_first_violations():
    report, printed = check(TRIANGLE, {f"e{i}": ["x"] for i in range(500)}), []
    report._repr_pretty_(SimpleNamespace(text=printed.append), False)
    assert printed[0].endswith("503 violations in all") and words(report._repr_svg_()).endswith("and 483 more")


def test_the_page_refers_to_no_other_file():
    page = draw(TRIANGLE, to="html")
    assert "default-src 'none'" in page and not re.search(r"\b(src|href)=|url\(|@import", page)


def test_wrong_arguments():
    with pytest.raises(InputError, match="svg, html, dot, not 'png'"):
        draw(TRIANGLE, to="png")
    with pytest.raises(InputError, match="checked already"):
        draw(check(TRIANGLE), "html")


def test_the_picture_in_the_manual_is_current():
    """To renew it: refimpl draw certificates/examples/petersen.ghd.json -o docs/petersen.svg"""
    assert (ROOT / "docs/petersen.svg").read_text() == draw(EXAMPLES / "petersen.ghd.json")


def test_bytes_do_not_depend_on_hashing_and_check_loads_no_pictures():
    code = (
        "import sys, refimpl; report = refimpl.check(sys.argv[1]); assert 'refimpl.pictures' not in sys.modules;"
        "print([ascii(refimpl.draw(report, to=to)) for to in sys.argv[2:]])"
    )
    command = [sys.executable, "-c", code, EXAMPLES / "h0.hd.json", *FORMATS]
    assert len({subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"}) == 1


@pytest.mark.parametrize(("name", "to"), [("a.svg", "svg"), ("a.HTML", "html"), ("a.dot", "dot"), ("a.gv", "dot")])
def test_the_command_takes_the_format_from_the_name_or_the_option(name, to, tmp_path):
    expected = draw(TRIANGLE, to=to)
    assert run("draw", TRIANGLE, "-o", tmp_path / name) == (0, "", "")
    assert (tmp_path / name).read_text("utf-8") == expected
    assert run("draw", "--to", to, stdin=TRIANGLE.read_bytes()) == (0, expected, "")


def test_the_command_draws_another_solvers_file(tmp_path):
    (tmp_path / "q.hgr").write_text("p htd 3 2\n1 1 2\n2 2 3\n")
    (tmp_path / "q.htd").write_text("s htd 1 2 3 2\nb 1 1 2 3\nw 1 1 1\nw 1 2 1\n")
    code, picture, _ = run("draw", tmp_path / "q.hgr", tmp_path / "q.htd")
    assert code == 0 and "hw ≤ 2 (certified)" in words(picture)
    code, picture, errors = run("draw", tmp_path / "q.htd", "--width", "1")
    assert code == 1 and errors.startswith("invalid: width") and "more than the width 1" in " ".join(*boxes(picture))
    assert run("draw", tmp_path / "q.htd", "--to", "svg", "-o", tmp_path / "q.hgr")[0] == 2
    assert (tmp_path / "q.hgr").read_text().startswith("p htd")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("c.json -o c.json --to svg", "would replace an input"),
        ("c.json -o c.png", "--to"),
        ("c.json -o none/c.svg", "folder does not exist"),
        ("c.json c.json -o old.svg", "Name one hypergraph or certificate"),
        (". -o old.svg", "Name one hypergraph or certificate"),
        ("none.json -o old.svg", "none.json"),
        ("h.hg --kind td -o old.svg", "the kind must be one of"),
        ("c.json --width wide -o old.svg", "expected a number"),
    ],
)
def test_a_bad_call_changes_no_file(arguments, message, tmp_path, monkeypatch):
    files = {"c.json": TRIANGLE.read_bytes(), "h.hg": b"r(x,y).", "old.svg": b"old"}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.chdir(tmp_path)
    code, output, errors = run("draw", *arguments.split())
    assert (code, output) == (2, "") and message in errors
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize("name", ["x.png", "x.PDF", "x.gv", "x.htm"])
def test_a_picture_is_not_saved_under_the_name_of_another_format(name, tmp_path):
    with pytest.raises(InputError, match=r"writes no|this picture is SVG"):
        draw([(1, 2)]).save(tmp_path / name)
    assert not any(tmp_path.iterdir())
