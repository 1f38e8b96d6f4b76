"""`check` on what solvers really print: their own formats, logs, bags alone, a "no" and a bare width."""

import json
import re
import shlex
import shutil
import warnings
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, ROOT, example, run, small, true_width

from refimpl import (
    InputError,
    InputNote,
    InputWarning,
    TooLarge,
    assert_valid,
    audit,
    check,
    convert,
    read_hypergraph,
    solve,
)
from refimpl.commands.audit.interpreting import Interpreter
from refimpl.commands.audit.judging import Judge
from refimpl.commands.audit.solver import Answer, Solver

PRINTED = ROOT / "tests/commands/check/solvers"
H0, H0_NUMBERED = PRINTED / "h0.hg", PRINTED / "h0.hgr"
VERDICTS = [
    ("h0.hg balancedgo.txt --strict", 0, "valid: hw <= 3"),
    ("h0.hg log-k.txt --strict", 0, "valid: hw <= 3"),
    ("h0.hgr balancedgo-pace.json --strict", 0, "valid: hw <= 3"),
    ("h0.hgr log-k-pace.gml --strict", 0, "valid: hw <= 3"),
    ("h0.hg log-k-pace.gml", 0, "valid: hw <= 3"),
    ("h0.hg balancedgo-no.txt", 3, 'undecided: the solver says "no"'),
    ("h0.hg balancedgo-no.json", 3, 'undecided: the solver says "no"'),
    ("h0.hg balancedgo-no.txt --width 2 --kind hd", 0, 'confirmed: the solver\'s "no" is right (certified: hw = 3)'),
    ("h0.hg balancedgo-no.json --width 2", 0, "is taken to be about hw"),
    ("h0.hg balancedgo-no.json --width 2 --kind ghd", 1, "refuted: wrong-no"),
    ("h0.hg balancedgo-no.json --width 3", 1, "refuted: wrong-no"),
    ("h0.hg balancedgo-no.json --width 2 --kind hd --timeout 0", 3, "undecided whether"),
    ("h0.hg balancedgo-no.txt --width 3", 2, "which leaves 3 open"),
    ("h0.hg balancedgo-no.txt --width 2 --strict", 2, "there is no decomposition"),
    ("h0.hgr htd-human.txt --strict", 0, "valid: ghw <= 3"),
    ("h0.htd-input.hgr htd-human.txt --strict", 0, "valid: ghw <= 3"),
    ("h0.htd-input.hgr htd.td --strict", 0, "valid: tw <= 4"),
    ("h0.htd-input.hgr htd.td --kind ghd --strict", 0, "valid: ghw <= 3"),
    ("h0.hg bb4fhd.td --kind fhd --strict", 0, "valid: fhw <= 2"),
    ("h0.hg bb4fhd.td", 0, "--kind ghd or fhd gives it least ones"),
    ("h0.hg bb4fhd.td --kind hd", 2, "cannot be checked as hd"),
    ("h0-with-subedge.hg htdleo.txt", 1, "refuted: wrong-width: hw is not 3: there is a decomposition of width 2"),
    ("h0.hg htdleo.txt --width 2", 1, "the stated width 3 is more than 2"),
    ("h0.hg frasmt.json", 0, "confirmed: the width 2 is right (certified: fhw = 2)"),
    ("h0.hg det-k.txt", 2, "the decomposition is in 'detk-stdout/h0.gml'"),
    ("small.hgr log-lines.htd", 0, "warning: log-lines.htd, line 1: 'Solving...' is taken for a log"),
    ("small.hgr log-lines.htd", 0, "valid: hw <= 2"),
    ("small.hgr decimal-comma.fhtd", 0, "the comma in '1,5' is read as a decimal point"),
    ("small.hgr decimal-comma.fhtd", 0, "valid: fhw <= 3/2"),
    ("small.hgr comments-only.td", 2, "has only comments, so the solver may have given up"),
    ("h0-with-subedge.hg --claim 3 --kind hd", 1, "(certified: hw = 2)"),
    ("h0.hg --claim 3 --kind hd", 0, "confirmed: the width 3 is right"),
    ("h0.hg --claim 3 --kind hd --timeout 0", 3, "undecided whether the width 3 is right"),
    ("h0.hg --claim 3", 2, "--kind"),
    ("h0.hg --claim 3 --kind td", 2, "does not compute treewidth"),
    ("h0.hg log-k.txt --claim 3 --kind hd", 2, "--claim takes one hypergraph"),
    ("log-k.txt --claim 3 --kind hd", 2, "this is a decomposition, not a hypergraph"),
]


def printed(name):
    return (PRINTED / name).read_bytes()


@pytest.mark.parametrize(("arguments", "code", "words"), VERDICTS, ids=[row[0] for row in VERDICTS])
def test_each_file_gets_its_verdict(arguments, code, words, monkeypatch):
    monkeypatch.chdir(PRINTED)
    exit_code, out, error = run("check", *shlex.split(arguments))
    assert exit_code == code and words in out + error


@pytest.mark.parametrize("name", ["balancedgo-pace.json", "log-k-pace.gml", "htd-human.txt", "htd.td", "bb4fhd.td"])
@pytest.mark.parametrize("log", ["Start solving [1]", '{"level": "info"}', "12 ms", "r(x, y)"])
@pytest.mark.filterwarnings("ignore:.*no covers")
def test_logs_around_any_decomposition(name, log):
    hypergraph = H0 if name == "bb4fhd.td" else H0_NUMBERED
    for text, line in [(b"%b\n%b", 1), (b"%.0b%b\n", None)]:
        content = text % (log.encode(), printed(name)) + f"\n{log}\n".encode()
        with pytest.warns(InputWarning, match=f"line {line or '[0-9]+'}: {re.escape(repr(log))} is taken for a log"):
            assert check(content, hypergraph).certificate == check(printed(name), hypergraph).certificate
        with pytest.raises(InputError, match="an error under --strict"):
            check(content, hypergraph, strict=True)


def test_lines_keep_their_numbers_among_logs():
    with pytest.warns(InputWarning):
        report = check(printed("log-lines.htd").replace(b"w 2 4 1\n", b""), PRINTED / "small.hgr")
    assert {violation.line for violation in report.violations} == {4}


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "htd.td",
            b"1 3\n",
            b"thinking\n1 3\n",
            "line 9: expected 'b BAG VERTEX...' or 'PARENT CHILD', but found 'thinking'",
        ),
        ("htd.td", b"b 2 4 6", b"b 2 4 x", "(the line is 'b 2 4 x 7 9 10')"),
        ("htd.td", b"3 6\n", b"3 6\ndone\ns td 1 1 1\n", "a second header"),
        (
            "log-k.txt",
            b"Cover: {e2, e3, e5}",
            b"Cover: e2",
            "line 9: expected 'Cover: {NAME, ...}', but found 'Cover: e2'",
        ),
        ("log-k.txt", b"\n]\n", b"\n", "but found 'Time: 0.14628 ms'"),
        ("log-k.txt", b"Width:", b"Bag: {v1}\nWidth:", "a file can hold only one"),
        ("htd-human.txt", b"NODE 6", b"NODE 5", "node 5 is listed a second time"),
        ("htd-human.txt", b"[ 5, 6, 9 ]", b"[ 5, 6", "but found 'HYPEREDGE 5: [ 5, 6'"),
        ("bb4fhd.td", b"4 5\n", b"4 6\n", "two numbers from 0 to 5, but found '4 6'"),
        ("log-k-pace.gml", b"{E6, E7, E8}", b"{E6} {E6=0,5}", "decimal comma"),
        ("frasmt.json", b'"solved": 1', b'"solved": 0', "has not solved"),
        ("htdleo.txt", b"Result: 3", b"c hello\nSegmentation fault", "line 2: 'Segmentation fault Valid"),
    ],
)
def test_what_cannot_be_read_is_quoted(name, old, new, message):
    assert old in printed(name)
    with pytest.raises(InputError, match=re.escape(message)):
        check(printed(name).replace(old, new), H0_NUMBERED)


def test_a_wrong_tree_is_invalid_whatever_the_solver_says_of_it():
    report = check(printed("log-k.txt").replace(b"{e6, e7, e8}", b"{e6, e7}"), H0)
    assert [(violation.rule, violation.line) for violation in report.violations] == [("bag-cover", 11)]


def test_the_edges_that_htd_spells_out_must_be_the_hypergraphs():
    (violation,) = check(printed("htd-human.txt").replace(b"[ 5, 6, 9 ]", b"[ 5, 6 ]"), H0_NUMBERED).violations
    assert str(violation) == "other-hypergraph: its edge 5 holds 5, 6, but that of the hypergraph 5, 6, 9"


def test_htd_without_covers():
    text = b"".join(line for line in printed("htd-human.txt").splitlines(True) if b"NODE" in line)
    with pytest.warns(UserWarning, match="no covers"):
        assert [check(text, H0_NUMBERED, kind=kind).upper for kind in (None, "ghd")] == [4, 3]


def test_a_hypergraphs_own_names_come_before_numbers():
    text = b'{"Root": {"Bag": ["V2", "V3"], "Cover": ["E1"]}}'
    assert check(text, {"E1": ["V2", "V3"]}).valid
    assert not check(text.replace(b"V3", b"V1"), {"E1": ["V2", "V3"]}).valid


@pytest.mark.parametrize("text", ["r(a,\nno\n).", "SELECT 1 FROM\ngraph [g], t WHERE g.x = t.x", "r(a,\n1\n, b)."])
def test_a_hypergraph_is_not_taken_for_a_solvers_output(text):
    assert read_hypergraph(text.encode())


@given(small, st.sampled_from(["ghd", "fhd"]))
def test_the_bags_of_an_optimal_decomposition_get_its_width_back(edges, kind):
    bags = convert(solve(edges, kind).certificate, "td").encode()
    with warnings.catch_warnings(action="ignore"):
        assert check(bags, edges, kind=kind).upper == true_width(edges, kind)


@pytest.mark.filterwarnings("ignore:.*no covers")
def test_covers_hide_no_fault_and_a_limit_is_no_verdict():
    assert (
        check(printed("bb4fhd.td").replace(b"v1 v2", b"v1 v0"), H0, kind="fhd").violations[0].rule == "unknown-vertex"
    )
    with pytest.raises(TooLarge, match="--timeout"):
        check(printed("bb4fhd.td"), H0, kind="ghd", timeout=0)


@given(small, st.sampled_from(KINDS), st.sampled_from([-1, Fraction(-1, 6), 0, 0, Fraction(1, 6), 1]))
def test_a_claim_is_confirmed_exactly_if_it_is_true(edges, kind, error):
    claim = abs((width := true_width(edges, kind)) + error)
    report = check(edges, claim=claim, kind=kind)
    assert report.confirmed == report.valid == (claim == width)
    proof = check(report.certificate, edges)
    assert report.confirmed == (proof.lower <= claim <= proof.upper)
    assert check(b"no", edges, kind=kind, width=claim).confirmed == (width > claim)


@pytest.mark.parametrize(
    ("claim", "tolerance", "agrees"),
    [
        *((claim, None, True) for claim in [2.333, "2.33", "2.34", "2.333333", "2.3333324", "2.3333333333333335"]),
        *((claim, None, False) for claim in ["2.3", "2.32", "2.335", "2.3333323", "233/100", Fraction("2.333")]),
        ("2.3", "0.034", True),
        ("2.3", "0.033", False),
    ],
)
def test_check_and_audit_have_one_rule_for_a_rounded_width(claim, tolerance, agrees, tmp_path):
    assert check(example("fano"), claim=claim, kind="fhd", tolerance=tolerance).confirmed is agrees
    (tmp_path / "in").mkdir()
    (tmp_path / "in/fano.hg").write_bytes((EXAMPLES / "fano.hg").read_bytes())
    options = {"cases": 0, "folder": tmp_path / "in", "output": tmp_path / "out", "shrink_time": 0, "answer": "(.+)"}
    result = audit(lambda edges: str(claim) if len(edges) == 7 else "3/2", "fhd", tolerance=tolerance, **options)
    assert (result.checked > 0, not result.failures) == (True, agrees)


def test_no_rounding_moves_a_width_by_a_whole_unit():
    assert [check(H0, claim=claim, kind="ghd").confirmed for claim in ("1.99", "2.00", "2.01")] == [False, True, False]


def test_a_rounded_claim_is_not_called_right():
    output = run("check", EXAMPLES / "fano.hg", "--kind", "fhd", "--claim", "2.333", "--tolerance", "1e-3")[1]
    assert output.startswith("confirmed: the width 2.333 agrees with 7/3 within the tolerance")
    assert "--tolerance 1e-2" in check(example("fano"), claim="2.330", kind="fhd").violations[0].message


FORGOTTEN = b"""e0(v4,v7), e1(v2,v4), e2(v0,v2), e4(v0,v1,v8,v12), e6(v5,v7,v9),
e8(v3,v9,v13), e9(v2,v8,v13), e11(v3,v4), e12(v1,v13), e13(v5,v12)."""
"""Its fhw is 5/2, but BB4fhd prints 2."""


@pytest.mark.parametrize(("printed", "is_right"), [("2.000000", False), ("2.500000", True)])
def test_the_width_that_bb4fhd_prints_is_a_claim(printed, is_right, tmp_path):
    log = f"prefix_o: \n0 BICCP: n = 11, m = 10\nfhw = {printed}\ntotal_time = 1.000000 ms\n"
    assert check(log.encode(), FORGOTTEN).confirmed is is_right
    tree = solve(FORGOTTEN, "fhd").decomposition
    arcs = [f"{tree.nodes.index(node)} {tree.nodes.index(c)}" for node in tree.nodes for c in tree.children(node)]
    bags = "\n".join([str(len(tree.nodes)), *(" ".join(node.bag) for node in tree.nodes), *arcs, ""])
    with pytest.warns(InputNote):
        assert check((log + bags).encode(), FORGOTTEN).valid is is_right
    judge = Judge(Solver(["bb4fhd"], "hyperbench", 1), Interpreter(None, (), ()), "fhd", None, False, None)
    verdict = judge.verdict(judge.case(read_hypergraph(FORGOTTEN)), 3, Answer(0, bags.encode(), log.encode(), b""))
    assert (verdict and verdict.fault) == (None if is_right else "too-narrow")


@pytest.mark.filterwarnings("ignore:.*it has no covers")
@pytest.mark.parametrize(("bags", "is_valid"), [("1\nx y z\n", True), ("1\nx y\n", False), ("2\nx y\nx z\n", False)])
def test_bags_after_that_claim_are_never_passed_over(bags, is_valid):
    report = check(f"fhw = 1.500000\n{bags}".encode(), b"r(x,y), s(y,z), t(x,z).", strict=True)
    assert (report.valid, report.claim) == (is_valid, None)


def test_a_width_in_that_log_that_is_not_read_draws_a_warning():
    with pytest.raises(InputError, match="'fhw = 1' is taken for a log and passed over"):
        check(b"fhw = 1\n2\nx y z\nx\n0 1\n", b"r(x,y), s(y,z), t(x,z).", strict=True)


def test_that_claim_is_not_about_ghw():
    with pytest.raises(InputError, match="it states fhw, but is judged as a claim about ghw"):
        check(b"fhw = 2.500000", FORGOTTEN, kind="ghd", strict=True)


def test_a_refutation_comes_with_its_certificate(tmp_path):
    code, out, _ = run("check", H0, "--claim", "3", "--kind", "ghd", "--json", "-o", tmp_path / "why.json")
    fields = json.loads(out)
    assert (code, fields["claim"], fields["confirmed"], fields["valid"]) == (1, "3", False, False)
    assert check(tmp_path / "why.json", H0).upper == 2


def test_a_right_no_is_no_decomposition():
    no, options = PRINTED / "balancedgo-no.json", {"kind": "hd", "width": 2}
    report = check(no, H0, **options)
    assert (report.claim, report.confirmed, report.valid, report.violations) == ("no", True, False, ())
    with pytest.raises(AssertionError, match='says "no"'):
        assert_valid(no, H0, **options)
    assert run("convert", H0, no, "--to", "gml")[0] == run("draw", H0, no)[0] == 2


@pytest.mark.parametrize("name", ["log-k.txt", "htdleo.txt", "frasmt.json"])
def test_its_hypergraph_is_found_by_name(name, tmp_path):
    shutil.copy(H0, tmp_path)
    assert run("check", shutil.copy(PRINTED / name, tmp_path / "h0.out"))[0] == 0
