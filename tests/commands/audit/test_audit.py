"""`audit` catches the bugs that are planted in a small solver, and passes it without them."""

import json
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from commands.audit.calls import PYTHON, toy
from support import EXAMPLES, run

from refimpl import InputError, InputNote, audit, check, read_hypergraph, solve
from refimpl.commands.audit.cases import generated
from refimpl.commands.audit.solver import Solver

pytestmark = pytest.mark.usefixtures("elsewhere")


def test_the_generators_reach_the_hard_corners():
    cases = {name.split()[0]: edges for name, edges in generated(7, 0)}
    assert [solve(cases["hw-above-ghw"], kind).upper for kind in ("hd", "ghd")] == [3, 2]
    assert solve(cases["subedge-that-matters"], "hd").upper == 2
    assert solve(cases["fractional"], "fhd").upper.denominator > 1
    assert list(generated(7, 0)) == list(generated(7, 0)) != list(generated(7, 1))


@pytest.mark.parametrize(
    "command",
    [
        toy("none"),
        toy("none", "{width}"),
        toy("none", files="--"),
        toy("none", files=["{hypergraph}", "{hypergraph}.gml"]),
    ],
)
def test_a_sound_solver_passes(command, tmp_path):
    result = audit(command, "hd", cases=7)
    assert (result.cases, result.failed, result.finished, list(tmp_path.iterdir())) == (7, 0, True, [])


@pytest.mark.parametrize(
    ("command", "fault", "message", "most_edges"),
    [
        (toy("drops-nested-edges", "{width}"), "wrong-no", "it found nothing of width 2, but hw <= 2", 9),
        (toy("drops-nested-edges"), "not-least", "its decomposition has width 3, but hw <= 2", 9),
        (toy("one-component-only"), "invalid", "edge-home: edge", 2),
        (toy("one-bag", "{width}"), "invalid", "width: line 3: the weights of node 0 sum to 2", 2),
        (toy("crashes-if-disconnected", "{width}"), "crash", "exit status 1: ValueError: not connected", 2),
        (toy("cut-short"), "unreadable", "its output, line ", 7),
    ],
)
def test_a_planted_bug_is_caught_shrunk_and_saved(command, fault, message, most_edges):
    (failure,) = audit(command, "hd", cases=5, shrink_time=600).failures
    assert (failure.fault, failure.message[: len(message)]) == (fault, message)
    assert len(failure.edges) <= most_edges and read_hypergraph(failure.folder / "hypergraph.hg") == failure.edges
    assert (failure.recurred, failure.repeats) == (8, 8)
    report = check(failure.folder / "certificate.json", failure.edges)
    assert report.lower == report.upper and (failure.folder / "command.txt").read_text() == failure.command + "\n"


def test_the_saved_command_repeats_the_failure_and_earlier_ones_stay():
    first, second = (audit(toy("one-component-only"), "hd", cases=5, output="it's here").failures[0] for _ in "12")
    assert (first.folder.name, second.folder.name) == ("invalid-1", "invalid-2")
    subprocess.run(shlex.split(first.command), check=True)
    assert not check(first.folder / "output", first.edges)


def test_a_heuristic_may_be_wider_but_an_hd_solver_is_no_ghd_solver():
    assert not audit(toy("one-bag"), "hd", cases=4, heuristic=True).failures
    assert audit(toy("none"), "ghd", cases=3, shrink_time=0).failures[0].fault == "not-least"


@pytest.mark.parametrize(
    ("options", "seconds", "status"),
    [("env={}", 600, None), ("env={}, start_new_session=True", 600, None), ("start_new_session=True", 0, 0)],
)
def test_no_child_outlives_a_run(options, seconds, status):
    script = f"""
import subprocess, sys, time
print(subprocess.Popen([{shutil.which("sleep")!r}, "600"], {options}).pid, flush=True)
time.sleep({seconds})
"""
    answer = Solver([*PYTHON, "-c", script], "hyperbench", 3).ask("r(x).", "1", lambda: None)
    assert answer.status == status
    with suppress(psutil.NoSuchProcess):
        child = psutil.Process(int(answer.stdout))
        psutil.wait_procs([child], timeout=2)
        assert child.status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize("to", ["gml", "htd", "certificate"])
def test_a_decomposition_among_logs_and_other_files(to):
    script = """
import subprocess, sys
open(sys.argv[1] + ".stats.json", "w").write("{}")
print("go [1]", flush=True)
subprocess.run([sys.executable, "-m", "refimpl", "solve", "--kind=hd", *sys.argv[1:]])
print("Done [ok]")
"""
    result = audit([*PYTHON, "-c", script, "{hypergraph}", f"--to={to}"], "hd", cases=1, timeout=120)
    assert (result.checked, result.failures) == (1, ())


def test_an_audit_that_checks_nothing_does_not_pass(tmp_path):
    (tmp_path / "mine").mkdir()
    shutil.copy(EXAMPLES / "h0.hg", "mine")
    code, out, _ = run("audit", "--heuristic", "--cases=0", "--folder=mine", "--", *toy("babbles", "{width}"))
    assert (code, out) == (3, "Undecided: no decomposition of the solver was checked.\n")


@pytest.mark.parametrize(
    ("script", "limit"),
    [
        ("print('log ' * 10**5)", "REFIMPL_MAX_BYTES"),
        ("print('graph [' + ' a [' * 2000 + ']' * 2001)", "REFIMPL_MAX_GML_DEPTH"),
    ],
)
def test_a_limit_of_ours_is_no_fault_of_the_solver(script, limit, monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_BYTES", "100000")
    with pytest.warns(InputNote, match=f"undecided.*{limit}"):
        result = audit([*PYTHON, "-c", script, "{width}"], cases=1)
    assert (result.finished, result.failures) == (False, ())


def test_a_solvers_own_exit_codes():
    command = [*PYTHON, "-c", "import subprocess, sys; sys.exit(10 + 10 * subprocess.call(sys.argv[1:]))"]
    command += toy("none", "{width}")
    assert audit(command, "hd", cases=2, shrink_time=0, yes_statuses=[10]).failures[0].fault == "crash"
    assert not audit(command, "hd", cases=2, yes_statuses=[10], no_statuses=[20]).failures


def test_no_shell_reads_the_command(tmp_path):
    with pytest.raises(InputError, match="not audited"):
        audit([*PYTHON, "-c", "", "; touch marker", "$(touch marker)"], cases=1)
    assert not (tmp_path / "marker").exists()


@pytest.mark.parametrize(("kind", "format"), [("fhd", "pace"), ("ghd", "hif")])
def test_refimpl_passes_its_own_audit(kind, format):
    command = [
        sys.executable,
        "-m",
        "refimpl",
        "solve",
        "{hypergraph}",
        "--kind",
        kind,
        "--width={width}",
        "-o",
        "{output}",
    ]
    result = audit(command, kind, format=format, cases=2, timeout=120)
    assert (result.runs, result.failures) == (3, ())


def test_a_folder_of_the_users(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/notes.md").write_text("# notes")
    with pytest.warns(InputNote, match="passed over"), pytest.raises(InputError, match="no file in the folder"):
        audit(toy("none"), cases=0, folder="mine")
    (tmp_path / "mine/q.hg").write_bytes((EXAMPLES / "h0-with-subedge.hg").read_bytes())
    code, out, _ = run(
        "audit", "--kind=hd", "--cases=0", "--folder=mine", "--shrink-time=0", "--json", *toy("drops-nested-edges")
    )
    assert (code, json.loads(out)["failures"][0]["case"]) == (1, "mine/q.hg")


def test_the_command():
    assert run("audit", "--kind", "hd", "--cases", "2", "--", *toy("none"))[:2] == (
        0,
        "The solver passed on 2 hypergraphs, in 2 runs.\n",
    )
    code, out, _ = run("audit", "--kind", "hd", "--shrink-time", "0", "--", *toy("cut-short"))
    assert code == 1 and "failed on 10 of" in out and out.endswith("runs; the audit ended early.\n")
    code, _, error = run("audit", "--", "./no-such-solver")
    assert code == 2 and "cannot be run" in error


def test_a_stopped_audit_is_not_finished():
    assert not audit(toy("none"), stop=lambda: True).finished
