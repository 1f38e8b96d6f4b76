"""`check` on other solvers' decompositions: verdicts, evidence and repairs."""

import csv
import re
import warnings
from dataclasses import replace
from fractions import Fraction

import pytest
from decompositions import broken_rules, random_ghds
from hypothesis import given
from hypothesis import strategies as st
from support import example

from refimpl import Decomposition, InputError, InputNote, Node, check, convert, read_hypergraph, solve
from refimpl.commands.check.foreign.rooting import better_root
from refimpl.model.placement import MOST_TRIED, Placement
from refimpl.paper.normal_forms import bag_maximal

SQUARE = b"p htd 4 4\n1 1 2\n2 2 3\n3 3 4\n4 4 1"
NARROW = b"s htd 2 2 4 4\nb 1 1 2 3\nb 2 1 3 4\n1 2\nw 1 1 1\nw 1 2 1\nw 1 3 0\nw 2 3 1\nw 2 4 1\n"
PATH = b"p tw 3 2\n1 2\n2 3\n"


def gml(*labels, arcs=None):
    nodes = (f'node [\nid {i}\nlabel "{label}"\nvgj [ shape "Rectangle" ] ]' for i, label in enumerate(labels, 1))
    edges = (f"edge [ source {u} target {w} ]" for u, w in arcs or [(i, i + 1) for i in range(1, len(labels))])
    return "\n".join(["graph [ directed 0", *nodes, *edges, "]"]).encode()


def said(source, hypergraph, **options):
    report = check(source, hypergraph, **options)
    assert (bool(report), report.upper, report.certificate) == (False, None, None)
    return list(map(str, report.violations))


def test_a_pace_decomposition_gets_a_certificate():
    report = check(NARROW, SQUARE)
    assert (report.kind, report.lower, report.upper, check(report.certificate, SQUARE).upper) == ("hd", None, 2, 2)


@pytest.mark.parametrize(
    ("old", "new", "violations"),
    [
        (b"htd 2 2", b"htd 2 1", ["header-width: line 1: the header gives the width 1, but the widest node, 1, has 2"]),
        (b"htd 2 2", b"htd 2 3", ["header-width: line 1: the header gives the width 3, but the widest node, 1, has 2"]),
        (b"2 4 4", b"2 5 4", ["other-hypergraph: line 1: the header declares 5 vertices, but the hypergraph has 4"]),
        (b"w 2 4 1", b"", ["bag-cover: line 3: node 2 covers vertex '1' only to 0"]),
        (b"b 2 1 3 4", b"b 2 3 4", ["edge-home: line 2: edge '4' lies in no bag; node 1 comes close, and lacks '4'"]),
        (b"\n1 2\n", b"\n", ["tree-root: the tree falls into 2 parts: no path joins any two of the nodes 1, 2"]),
        (
            b"\n1 2\n",
            b"\n1 2\n2 1\n",
            ["tree-cycle: line 5: the edge from node 2 to node 1 closes a cycle in the tree"],
        ),
        (
            b"w 1 2 1\nw 1 3 0",
            b"w 1 3 1",
            [
                "special-condition: line 6: node 1 uses edge '3' but lacks its vertex '4', which is in node 2 below; "
                "only the root is wrong: it is an HD with node 2 as its root"
            ],
        ),
    ],
)
def test_a_wrong_pace_decomposition(old, new, violations):
    assert said(NARROW.replace(old, new), SQUARE) == violations


def test_every_violation_is_reported_with_its_evidence():
    text = gml("{r} {x, y}", "{r} {r=0.9} {x}", "{s, u} {y, z, w}")
    assert said(text, example("triangle")) == [
        "unknown-vertex: line 12: node 3 holds 'w', which is no vertex",
        "unknown-edge: line 12: node 3 uses 'u', which is no edge",
        "edge-home: line 4: edge 't' lies in no bag; node 1 comes close, and lacks 'z'",
        "connectedness: line 12: vertex 'y' is in nodes 1 and 3, but not in node 2 between them",
        "bag-cover: line 8: node 2 covers vertex 'x' only to 0.9",
    ]


def test_an_edge_is_not_called_homeless_because_its_vertices_are_in_too_many_bags_to_try():
    apart = ["{r} {x}", "{r} {y}"] * (MOST_TRIED + 1)
    report = check(gml(*apart, "{r} {x, y}"), b"r(x, y).")
    assert {fault.rule for fault in report.violations} == {"connectedness"}


def test_an_edge_whose_vertices_are_in_many_connected_bags_is_homeless():
    apart = ["{r} {x}"] * (MOST_TRIED + 1) + ["{r} {y}"] * (MOST_TRIED + 1)
    assert [fault.rule for fault in check(gml(*apart), b"r(x, y).", kind="ghd").violations] == ["edge-home"]


@given(bags=st.lists(st.frozensets(st.sampled_from("wxyz")), min_size=1), edge=st.frozensets(st.sampled_from("vwxyz")))
def test_among_few_bags_the_home_of_an_edge_holds_most_of_it(bags, edge):
    nodes = tuple(Node(i, (i - 1) // 2 if i else None, bag, {}) for i, bag in enumerate(bags[:MOST_TRIED]))
    placement = Placement(Decomposition(nodes).walk())
    assert len(edge & placement.nodes[placement.home(edge)].bag) == max(len(edge & node.bag) for node in nodes)


def test_only_an_hd_needs_its_edges_to_point_down():
    text = NARROW.replace(b"htd 2", b"htd 3") + b"b 3 1\nw 3 1 1\n3 2\n"
    assert check(text.replace(b"htd", b"ghtd"), SQUARE).upper == check(text, SQUARE, kind="ghd").upper == 2
    (violation,) = said(text, SQUARE)
    assert (
        violation.startswith("tree-direction: line 12: node 2 has the parents 1 and 3") and "only the root" in violation
    )


def rerooted(decomposition, root):
    parents, above = {node.id: node.parent for node in decomposition.nodes}, None
    while root is not None:
        parents[root], root, above = above, parents[root], root
    return Decomposition(tuple(replace(node, parent=parents[node.id]) for node in decomposition.nodes))


@given(random_ghds())
def test_a_better_root_is_found_exactly_if_there_is_one(case):
    hypergraph, ghd = case[0], bag_maximal(*case)
    good = [tree for node in ghd.nodes if not broken_rules(hypergraph, "hd", tree := rerooted(ghd, node.id))]
    assert better_root(hypergraph, ghd) in (good or [None])


def test_a_file_that_declares_nothing_gets_the_strongest_kind():
    for name, kind in [("h0", "hd"), ("h0", "ghd"), ("fano", "fhd")]:
        with warnings.catch_warnings(action="ignore"):
            text = convert(solve(example(name), kind).certificate, "gml").encode()
        assert check(text, example(name)).kind == kind
    with pytest.warns(InputNote, match="with node 2 as its root, it would be an HD"):
        assert check(gml("{1, 3} {1, 2, 3}", "{3, 4} {1, 3, 4}"), SQUARE).kind == "ghd"


def test_subedges_count_as_their_edge():
    edges = {"r": ["x", "y", "z"], "r-1": ["x"]}
    assert check(gml("{r-4, r-7-2}    {x, y, z}"), edges).upper == 1
    assert said(gml("{r-1} {x, y, z}"), edges)[0].startswith("bag-cover")


@pytest.mark.parametrize(
    ("label", "rule"),
    [("{r} {r=1, r-1=-0.5, r-2=0.5, s=1} {x, y, z}", "weight-range"), ("{u} {r=1, s=1} {x, y, z}", "unknown-edge")],
)
def test_nothing_in_a_label_is_lost(label, rule):
    assert said(gml(label), example("triangle"), tolerance="1e-5")[0].startswith(rule)


def test_a_certificate_without_the_isolated_vertices_bounds_no_treewidth():
    assert "lacks edge 'vertex 1'" in said(solve({}).certificate, b"p tw 3 0", kind="td")[0]


def test_balancedgo_at_any_depth():
    size = 1500
    edges = {f"e{i}": [str(i), str(i + 1)] for i in range(size)}
    nodes = "".join(f'{{"Bag":["{i}","{i + 1}"],"Cover":["e{i}"],"Children":[' for i in range(size))
    text = '{"Root":' + (nodes + "]}" * size).replace("[]", "null") + "}"
    assert check(text.encode(), edges).upper == 1


def test_a_tree_decomposition_must_hold_isolated_vertices(monkeypatch):
    text = b"s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n"
    assert (check(text, PATH).kind, check(text, PATH).upper) == ("td", 1)
    many = b"1" + b"0" * 12
    monkeypatch.setenv("REFIMPL_MAX_COUNT", many.decode())
    assert "vertex-top: vertex '4' is in no bag" in said(
        text.replace(b"2 2 3\nb 1", b"2 2 " + many + b"\nb 1"), PATH.replace(b"tw 3", b"tw " + many)
    )
    with pytest.raises(InputError, match="has no covers"):
        check(text, PATH, kind="hd")


def test_other_kinds_leave_isolated_vertices_out():
    with pytest.warns(InputNote, match="left out of the bags: 5"):
        assert (
            check(NARROW.replace(b"2 4 4", b"2 5 4").replace(b"b 1 1", b"b 1 5 1"), read_hypergraph(SQUARE)).upper == 2
        )


def fano(weight, width):
    return "\n".join(
        [f"s fhtd 1 {width} 7 7", "b 1 1 2 3 4 5 6 7", *(f"w 1 {e} {weight}" for e in range(1, 8))]
    ).encode()


FANO = convert(example("fano"), "pace").encode()


def test_decimal_weights_are_exact():
    assert check(fano("1/3", "7/3"), FANO).upper == Fraction(7, 3)
    assert check(fano("3.4e-1", "2.38"), FANO).upper == Fraction("2.38")


def test_weights_are_shown_as_the_file_has_them_and_the_hint_is_given_once():
    first, *others = said(fano("0.333333", "2.333331"), FANO)
    assert first.endswith(
        "only to 0.999999; that is just short, as rounding would leave it, and --tolerance 1e-5 allows for that"
    )
    assert len(others) == 6 and all(line.endswith("only to 0.999999") for line in others)
    assert said(fano("1/4", "7/4"), FANO)[0].endswith("only to 3/4")
    assert said(fano("0.50", "3.5"), FANO, kind="ghd")[0].endswith("the fraction 0.50")
    assert said(fano("0.5", "3.5"), FANO, width="3.25")[0].endswith("sum to 3.5, more than the width 3.25")
    assert "gives the width 7/2, but the widest node, 1, has 7/3" in said(fano("1/3", "7/2"), FANO)[0]


def test_the_one_hint_names_a_tolerance_that_mends_all():
    text = gml("{} {r=0.4999999, s=0.5, t=0.499} {x, y, z}")
    (hinted,) = [line for line in said(text, example("triangle")) if "--tolerance" in line]
    assert check(text, example("triangle"), tolerance=re.search(r"--tolerance (\S+)", hinted)[1]).valid


def test_only_a_node_with_half_of_the_edge_comes_close():
    edges = {"long": list("abcde"), "r": ["a", "x"]}
    assert "edge-home: edge 'long' lies in no bag" in said(gml("{long, r} {a, x}", "{long} {b, c}"), edges)
    assert "node 2 comes close, and lacks 'a'" in said(gml("{r} {a, x}", "{long} {b, c, d, e}"), edges)[0]


@pytest.mark.parametrize(
    ("weight", "width", "tolerance", "repaired"),
    [
        ("0.333333", "2.333333", "1e-5", 1),
        ("0.333334", "2.333338", "1e-5", 1),
        ("1/3", "7/3", "1e-5", 0),
        ("0.33", "2.33", "0.01", 1),
    ],
)
def test_a_tolerance_repairs(weight, width, tolerance, repaired):
    report = check(fano(weight, width), FANO, tolerance=tolerance, optimal=True)
    assert (report.upper, report.repaired, report.optimal) == (Fraction(7, 3), repaired, True)
    assert check(report.certificate, FANO).upper == Fraction(7, 3)


def test_a_tolerance_reaches_no_further():
    assert said(fano("0.3333", "2.3331"), FANO, tolerance="1e-5")[0].startswith("bag-cover")
    assert said(fano("0.333333", "2.333331"), FANO, tolerance="1e-5", width="2.333333")[0].startswith("width")


def test_a_cover_with_no_simple_fractions_is_scaled():
    text = gml("{} {r=0.123456789, s=0.876543, t=0.876543} {x, y, z}")
    report = check(text, example("triangle"), tolerance="3e-7")
    assert report.repaired == 1 and 0 < report.upper - Fraction("1.876542789") < Fraction("1e-6")


def test_a_decomposition_from_python():
    nodes = [Node(7, None, ["x", "y", "z"], {"r": 0.5, "s": "1/2", "t": Fraction(1, 2)})]
    assert check(Decomposition(nodes), example("triangle")).upper == Fraction(3, 2)
    for node, message in [
        (nodes[0], "each once"),
        (Node(8, 9, [], {}), "is no node"),
        (Node(8, 7, "xy", {}), "node 8"),
    ]:
        with pytest.raises(InputError, match=message):
            check(Decomposition([*nodes, node]), example("triangle"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (NARROW + b"w 1 1 0", "line 10: bag 1 weighs edge 1 a second time"),
        (NARROW + b"b 2 1", "line 10: bag 2 is listed a second time"),
        (NARROW + b"w 1 4 x", "line 10: expected a number"),
        (NARROW + b"w 1", "line 10: expected 'b BAG"),
        (NARROW[:22], "declares 2 bags, but the file has 1"),
        (b"s tw 1 1 4", "expected the header"),
        (gml("{1} {1}")[:-3], "line 5: expected a key or ']', but the file ends; is it cut short?"),
        (gml("{1}"), "line 4: expected the label"),
        (gml("{1} {1=x} {1}"), "line 4: expected a number"),
        (gml("{1} {1=1, 1=0} {1}"), "each edge once"),
        (gml("{1} {1}", arcs=[(1, 2)]), "line 6: an edge of the tree ends at 2"),
        (gml("{1} {1}", "{1} {1}").replace(b"id 2", b"id 1"), "line 6: a second node has the id 1"),
        (gml("{1} {1}") * 2, "a second graph"),
        (b'{"Root": {"Bag": [1], "Cover": []}}', "in node 1, 'Bag' is no array of strings"),
        (b'{"Root": {"Bag": [], "Cover": [], "Children": [{}]}}', "node 2 is no object with"),
        (b'{"Root": {"Bag": [', "is it cut short"),
    ],
    ids=range(16),
)
def test_what_cannot_be_read(content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(content, SQUARE)


@pytest.mark.filterwarnings("ignore:.*would be an HD")
def test_the_outputs_of_real_solvers(data):
    with (data / "solver-outputs/expected.csv").open(newline="") as table:
        rows = list(csv.DictReader(table))
    assert len(rows) == 95
    for row in rows:
        files = data / "solver-outputs" / row["output"], data / "hyperbench/hypergraphs" / row["hypergraph"]
        report = check(*files, kind=row["kind"])
        assert report.valid == check(*files).valid == (row["verdict"] in ("valid", "valid-once-subedges-are-resolved"))
        if row["verdict"] == "valid-within-1e-5":
            assert sum("--tolerance" in violation.message for violation in report.violations) == 1
            report = check(*files, tolerance="1e-5")
        if row["width"]:
            assert abs(report.upper - Fraction(row["width"])) < Fraction("1e-5")
        else:
            assert "edge-home" in {violation.rule for violation in report.violations}


def verdict(path, strict):
    graph = next((other for other in map(path.with_suffix, (".edge", ".gr")) if other.exists()), path)
    format = "pace" if graph.suffix == ".edge" else None  # or else a third vertex could be a weight
    try:
        return (
            read_hypergraph(path, strict=strict) is not None
            if graph == path
            else check(path, graph, strict=strict, format=format).valid
        )
    except InputError:
        return False


@pytest.mark.filterwarnings("ignore::refimpl.InputNote")
def test_the_suites_of_other_validators(data):
    suites = data / "validator-suites"
    graphs = (path for path in suites.rglob("*.gr") if not path.with_suffix(".td").exists())
    paths = [*(path for path in suites.rglob("*.*td")), *graphs, *suites.glob("hif/*/*.json")]
    accepted = ("valid", "should_be_valid", "tw-solver-bugs", "HIF-compliant")
    differing = {
        str(path.relative_to(suites)): (lenient, strict)
        for path in paths
        for lenient, strict in [(verdict(path, False), verdict(path, True))]
        if {lenient, strict} != {path.parent.name in accepted}
    }
    untidy, allowed, wrong = (True, False), (True, True), (False, False)
    assert len(paths) == 234
    assert differing == {
        **{f"htd_validate/{kind}/controversial/empty-line-in-td.{kind}": allowed for kind in ("htd", "ghtd", "fhtd")},
        "htd_validate/fhtd/valid/C5_3_valid10.fhtd": wrong,  # a weight of 1.5
        "htd_validate/td/controversial/empty-line-in-td.td": untidy,
        "htd_validate/td/invalid_spec_strict/td-bag-edges-mixed.td": untidy,
        "td-validate/invalid/empty-line-in-gr.gr": untidy,
        "td-validate/invalid/empty-line-in-td.td": untidy,
        "td-validate/invalid/td-bag-edges-mixed.td": untidy,
        "td-validate/tw-solver-bugs/dimacs_anna.td": untidy,  # a vertex twice in a bag
    }
