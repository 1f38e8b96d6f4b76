"""`audit` accuses a solver only of what its output shows."""

import json
import re
import shutil
from fractions import Fraction

import pytest
from commands.audit.calls import script, toy
from support import EXAMPLES, ROOT, example, run

from refimpl import InputError, audit, solve
from refimpl.commands.audit.interpreting import Interpreter
from refimpl.commands.audit.judging import Case, Judge
from refimpl.commands.audit.solver import Answer, Solver
from refimpl.model.derived import components
from refimpl.model.hypergraph import Hypergraph

pytestmark = pytest.mark.usefixtures("elsewhere")
PRINTED = ROOT / "tests/commands/check/solvers"
BOUND = r"Bound: (\d+)"


def on_own(tmp_path, hypergraph, command, **options):
    (tmp_path / "mine").mkdir(exist_ok=True)
    (tmp_path / "mine/q.hg").write_text(hypergraph)
    return audit(command, "hd", cases=0, folder="mine", **options)


def fault(stdout, file, kind, width=None, *, status=0, pattern=None, format="hyperbench"):
    """What is held against one run that prints this."""
    solver = Solver(["solver", "{width}" if width else ""], format, 1)
    judge = Judge(solver, Interpreter(pattern and re.compile(pattern), (), ()), kind, None, False, None)
    case = Case({}, file.read_text(), solve(example(file.stem), kind))
    verdict = judge.verdict(case, Fraction(width or 0), Answer(status, b"", stdout, b""))
    return verdict and verdict.fault


@pytest.mark.parametrize(
    ("output", "hypergraph", "kind", "width", "expected"),
    [
        ("log-k.txt", "h0.hg", "hd", 3, None),
        ("balancedgo.txt", "h0.hg", "hd", 3, None),
        ("balancedgo-pace.json", "h0.hgr", "hd", 3, None),
        ("balancedgo-no.json", "h0.hg", "hd", 2, None),
        ("balancedgo-no.txt", "h0.hg", "hd", 2, None),
        ("balancedgo-no.txt", "h0.hg", "ghd", 2, "wrong-no"),
        ("bb4fhd.td", "h0.hg", "fhd", None, None),
        ("frasmt.json", "h0.hg", "fhd", None, None),
        ("htdleo.txt", "h0.hg", "hd", None, None),
        ("htdleo.txt", "h0-with-subedge.hg", "hd", None, "not-least"),
        ("comments-only.td", "h0.hg", "hd", 3, "unreadable"),
    ],
)
def test_what_real_solvers_have_printed(output, hypergraph, kind, width, expected):
    assert fault((PRINTED / output).read_bytes(), PRINTED / hypergraph, kind, width) == expected


@pytest.mark.parametrize("status", [0, 1])
@pytest.mark.parametrize(
    ("stdout", "expected"),
    [
        (b"", "wrong-no"),
        (b"searching\nNO\n", "wrong-no"),
        (b"No decomposition of width 3 found.", "wrong-no"),
        (b"Hypertree of width 3 not found in 0 sec.", "wrong-no"),
        (b"No algorithm or procedure selected.", "unreadable"),
        (b"no decomposition found within the time limit", "unreadable"),
        (b"\x00\x01", "unreadable"),
    ],
)
def test_only_what_is_understood_is_a_wrong_no(stdout, status, expected):
    assert fault(stdout, PRINTED / "h0.hg", "hd", 3, status=status) == expected
    assert fault(stdout, PRINTED / "h0.hg", "hd", 2, status=status) is None


def test_a_solvers_own_way_to_say_no_is_learnt_and_nothing_else_is():
    (failure,) = audit(toy("chatty+drops-nested-edges", "{width}"), "hd", cases=4, shrink_time=0).failures
    assert failure.fault == "wrong-no"
    (failure,) = audit(toy("babbles", "{width}"), "hd", cases=4, shrink_time=0).failures
    assert failure.fault == "unreadable" and "'<tree/>'" in failure.message


@pytest.mark.parametrize(
    ("bugs", "faults"), [("", []), ("+drops-nested-edges", ["not-least"]), ("+too-low", ["too-narrow"])]
)
def test_a_bare_width(bugs, faults):
    result = audit(toy("width-only" + bugs), "hd", cases=4, answer=BOUND, shrink_time=0)
    assert [failure.fault for failure in result.failures] == faults and result.checked >= 4


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("7/3", None),
        ("2.33", None),
        ("2,334", None),
        ("2.3333333333333335", None),
        ("2.3", "too-narrow"),
        ("2.35", "not-least"),
    ],
)
def test_a_bare_width_may_be_rounded(number, expected):
    assert fault(f"fhw={number}".encode(), EXAMPLES / "fano.hg", "fhd", pattern=r"fhw=(\S+)") == expected


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (script("print('No algorithm selected.')", "{width}"), ["\n  No algorithm selected.\n", "choose an algorithm"]),
        (script("", "{width}"), ["It printed nothing.", "put {hypergraph} in the call"]),
        (script("import sys; sys.exit('usage: -k K')"), ["In standard error:\n  usage: -k K", "--yes-status"]),
        (script("import os; os.kill(os.getpid(), 9)"), ["killed by SIGKILL"]),
        (script("print('graph [ node [ id 1 label \"{e} {0, 1, 2}\" ] ]')"), ["must use the names"]),
        (toy("width-only"), ["Bound: 2", "--answer REGEX"]),
        (["--answer=Time: (.*)", *toy("width-only")], ["the width 0.5", "first group of --answer"]),
        (["--answer=(", *toy("width-only")], ["--answer needs a regular expression"]),
        (["--timeout=0.1", *script("import time; time.sleep(600)")], ["raise --timeout"]),
    ],
)
def test_a_call_that_does_not_work_is_no_failure(arguments, words, tmp_path):
    code, out, error = run("audit", "--kind=hd", *arguments)
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert [word for word in words if word not in error] == []


def test_the_error_holds_what_was_printed():
    with pytest.raises(InputError, match="not audited") as caught:
        audit(script("print('hello')"))
    assert caught.value.__notes__ == ["In standard output:", "  hello"]


def test_slow_is_counted_apart_unless_the_user_asks(tmp_path):
    (tmp_path / "mine").mkdir()
    for name in ("h0.hg", "triangle.hg"):
        shutil.copy(EXAMPLES / name, "mine")
    call = "audit", "--kind=hd", "--cases=0", "--folder=mine", "--timeout=3", "--shrink-time=0"
    code, out, _ = run(*call, *toy("slow"))
    assert code == 0 and "ran out of time on 1 hypergraph," in out and "passed on 1 of 2 hypergraphs" in out
    code, out, _ = run(*call, "--fail-slow", "--json", *toy("slow"))
    assert (code, json.loads(out)["slow"], json.loads(out)["failures"][0]["fault"]) == (1, 0, "hang")


def test_a_slow_case_that_shrinks_to_a_tiny_one_is_a_hang(tmp_path):
    hypergraph = "a(1,2), b(3,4), c(4,5), d(5,6), e(6,7), f(7,8)."
    result = on_own(tmp_path, hypergraph, toy("hangs-if-disconnected"), timeout=2, shrink_time=600)
    assert (result.slow, result.failures[0].fault, len(result.failures[0].edges)) == (0, "hang", 2)


def test_a_failure_says_how_often_it_recurs(tmp_path):
    (failure,) = on_own(tmp_path, (EXAMPLES / "h0.hg").read_text(), toy("flaky"), shrink_time=0).failures
    assert (failure.recurred, failure.repeats) == (4, 8)
    assert "recurred in 4 of 8" in (failure.folder / "failure.txt").read_text()


@pytest.mark.parametrize(
    ("bug", "parts", "loops"),
    [("crashes-if-large", 1, 0), ("crashes-if-disconnected", 2, 0), ("crashes-on-a-loop", 1, 1)],
)
def test_a_shrunk_case_is_as_ordinary_as_the_failure_allows(bug, parts, loops, tmp_path):
    hypergraph = "a(1,2,3), b(3), c(4,5), d(5,6), e(7), f(8,9), g(9,10)."
    (failure,) = on_own(tmp_path, hypergraph, toy(bug), shrink_time=600).failures
    small = Hypergraph.of(failure.edges)
    assert len(list(components(small, small.vertices))) == parts
    assert sum(len(edge) == 1 for edge in small.edges.values()) == loops
