"""A batch that is run again under other limits keeps what it has proved."""

import json
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import EXAMPLES, ROOT, hard, run
from test_batch import PATH, fill, sheet, stored, workplace  # noqa: F401

import refimpl
from refimpl import InputNote, batch
from refimpl.commands.batch import isolation

SCRIPTED = """
import json, os, sys
from dataclasses import asdict, replace
from fractions import Fraction
from refimpl import solve as real
from refimpl.commands.batch import child
from refimpl.formats.certificates.certificate import dump

def solved(given, task, run):
    edges, options = given.hypergraph.edges, asdict(task)
    with open(LOG, "a") as log:
        print(len(edges), file=log)
    if len(edges) == 2:
        return real(edges, **options)
    if PLAY == "crashed":
        os.kill(os.getpid(), 9)
    if PLAY in ("memory", "bug"):
        raise MemoryError if PLAY == "memory" else KeyError
    weak = real(edges, **options | {"timeout": 0})
    fields = json.loads(weak.certificate)
    best = json.loads(real(edges, options["kind"]).certificate)
    fields |= {half: best[half] for half in PLAY.split()}
    bounds = {half: Fraction(fields[half]["width"]) for half in ("lower", "upper")}
    return replace(weak, certificate=dump(fields), **bounds)

child.solved = solved
child.main()
"""
GRID = {f"{d}{i}{j}": [f"v{i}{j}", f"v{i + d}{j + 1 - d}"] for i in range(3) for j in range(3) for d in (0, 1)}
WEAK, WIDTH = refimpl.solve(GRID, timeout=0), refimpl.solve(GRID).upper


def scripted(play):
    """The search on the grid finds just the halves that `play` names, or fails in that way."""
    return [sys.executable, "-c", f"PLAY, LOG = {play!r}, {str(Path('log').absolute())!r}\n{SCRIPTED}"]


@pytest.fixture
def play(monkeypatch):
    fill({"grid.hg": refimpl.convert(GRID, "hyperbench")})
    return lambda what: monkeypatch.setattr(isolation, "COMMAND", scripted(what))


def searches():
    """The sizes of the hypergraphs that were searched since the last call."""
    Path("log").touch()
    sizes = sorted(map(int, Path("log").read_text().split()))
    Path("log").unlink()
    return sizes


def proved(row):
    report = refimpl.check(Path("batch-results", row.certificate), Path("in", row.file))
    assert (report.lower, report.upper) == (row.lower, row.upper)
    return row.status, row.lower, row.upper


def test_a_proved_row_is_reused_under_any_limits(monkeypatch):
    fill({"q.hg": PATH})
    rows = batch("in").rows
    monkeypatch.setenv("REFIMPL_MAX_WORK", "12345678")
    for limits in ({"timeout": 1}, {"timeout": None}, {"memory": "9G"}, {"max_sets": 5}, {"strict": True}):
        assert batch("in", **limits) == refimpl.Batch(rows=rows, reused=1)


def test_only_open_rows_run_and_only_under_a_greater_limit(play):
    fill({"q.hg": PATH})
    play("")
    for limits, expected in [
        ({"timeout": 20}, [2, len(GRID)]),
        ({"timeout": 10}, []),
        ({"timeout": 30, "memory": "1G"}, [len(GRID)]),
        ({"timeout": 20}, []),
        ({"timeout": 20, "max_sets": 10**9}, []),
        ({"timeout": 20, "memory": None}, [len(GRID)]),
    ]:
        assert (batch("in", **limits).reused, searches()) == (2 - len(expected), expected)


@pytest.mark.parametrize(("width", "status"), [(None, "optimal"), (WIDTH, "yes")])
def test_the_best_halves_are_joined(play, width, status):
    play("lower")
    assert proved(*batch("in", timeout=10, width=width).rows)[1:] == (WIDTH, WEAK.upper) and WEAK.upper > WIDTH
    play("upper")
    (row,) = batch("in", timeout=20, width=width).rows
    assert proved(row) == (status, WIDTH, WIDTH) and row.certified and stored() == (row,)


@pytest.mark.parametrize("second", ["", "crashed", "memory", "bug"])
def test_a_worse_run_loses_nothing(play, second):
    play("upper")
    first = proved(*batch("in", timeout=10).rows)
    play(second)
    code, out, _ = run("batch", "in", "--timeout", 20)
    assert proved(*stored()) == first == ("bounds", WEAK.lower, WIDTH) and searches() == [len(GRID)] * 2
    assert (code, stored()[0].rerun_failure) == (4 if second == "bug" else 3, second or None) and second in out
    play("lower")
    assert batch("in", timeout=20).reused == 1
    assert proved(*batch("in", timeout=20, retry=True).rows) == (("optimal", WIDTH, WIDTH) if second else first)


def test_a_row_stays_in_the_table_while_it_is_run_again(play):
    play("upper")
    rows, seen = batch("in", timeout=10).rows, []
    result = batch("in", timeout=20, stop=lambda: True)
    assert (result.rows, result.pending, result.reused, stored(), len(sheet())) == (rows, 1, 0, rows, 1)
    batch("in", timeout=20, progress=lambda done, total: seen.append((done, len(stored()))))
    assert seen == [(0, 1), (1, 1)] and stored("earlier.jsonl") == rows


def test_halves_that_a_release_left_in_two_rows_are_joined(play):
    for half, timeout in (("lower", 10), ("upper", 20)):
        play(half)
        batch("in", timeout=timeout, output=half)
    Path("lower/results.jsonl").rename("lower/earlier.jsonl")
    for half in ("lower", "upper"):
        shutil.copytree(half, "batch-results", dirs_exist_ok=True)
    play("crashed")
    assert proved(*batch("in", timeout=20).rows) == ("optimal", WIDTH, WIDTH)


def test_a_half_that_the_checker_refuses_is_not_taken(play, monkeypatch):
    play("lower")
    first = proved(*batch("in", timeout=10).rows)
    lying = scripted("upper")
    lying[2] = lying[2].replace("    bounds = ", "    fields['upper']['nodes'].pop()\n    bounds = ")
    monkeypatch.setattr(isolation, "COMMAND", lying)
    (row,) = batch("in", timeout=20).rows
    assert proved(row) == first and row.rerun_failure == "bug"


def test_more_sets_reopen_a_row_of_a_method_of_the_paper():
    fill({"h0.hg": (EXAMPLES / "h0.hg").read_bytes()})
    assert batch("in", method="bip", max_sets=1).rows[0].status == "bounds"
    assert proved(*batch("in", method="bip").rows) == ("optimal", 2, 2)
    assert batch("in", method="bip", max_sets=1).reused == 1


def test_a_row_that_the_environment_refused_runs_when_that_changes(monkeypatch):
    fill({"q.hgr": "p htd 3 2\n1 1 2\n2 2 3\n"})
    monkeypatch.setenv("REFIMPL_MAX_COUNT", "2")
    assert (batch("in").rows[0].status, batch("in").reused) == ("memory", 1)
    monkeypatch.setenv("REFIMPL_MAX_COUNT", "3")
    assert batch("in").rows[0].status == "optimal"


def test_strict_does_not_reuse_a_row_whose_file_drew_a_warning():
    fill({"q.hg": "r(caf\xe9).".encode("cp1252")})
    rows = batch("in").rows
    with pytest.warns(InputNote, match="moved 1 line"):
        assert batch("in", strict=True).rows[0].status == "unreadable"
    with pytest.warns(InputNote, match="moved 1 line"):
        assert batch("in").rows == rows


def test_limits_that_were_edited_are_not_believed(play):
    play("")
    batch("in", timeout=10)
    line = json.loads(Path("batch-results/results.jsonl").read_text())
    line["options"]["timeout"] = "long"
    Path("batch-results/results.jsonl").write_text(json.dumps(line))
    with pytest.warns(InputNote) as notes:
        assert batch("in", timeout=10).reused == 0
    assert "damaged: grid.hg" in str(notes[0].message)


def test_the_proved_rows_of_a_release_are_reused_under_other_limits():
    shutil.copytree(ROOT / "tests/commands/batch/stored-batch", "stored")
    _, triangle = refimpl.Batch.read("stored/results").rows
    result = batch("stored/instances", "fhd", output="stored/results", timeout=600)
    assert (result.reused, result.rows[1]) == (1, triangle)


STUCK = """
import os, time
from refimpl.commands.batch import child

def solved(given, task, run, real=child.solved):
    def progress(lower, upper):
        if lower > 1:
            open(LOG, "w").write(f"{lower} {upper}")
            if PLAY == "killed":
                os.kill(os.getpid(), 9)
            ballast = b"x" * 400_000_000 * (PLAY == "memory")
            time.sleep(600)

    run.progress = progress
    return real(given, task, run)

child.solved = solved
child.main()
"""


@pytest.mark.parametrize(("how", "words"), [("killed", "signal 9"), ("memory", "300 MiB"), ("timeout", "killed after")])
def test_a_killed_job_keeps_its_bounds(how, words, monkeypatch):
    fill({"hard.hg": refimpl.convert(hard(), "hyperbench")})
    log = Path("log").absolute()
    monkeypatch.setattr(isolation, "COMMAND", [sys.executable, "-c", f"PLAY, LOG = {how!r}, {str(log)!r}\n{STUCK}"])
    if how == "timeout":  # the clock jumps once the job is stuck
        clock = SimpleNamespace(monotonic=lambda: 1000 * log.exists())
        monkeypatch.setattr(isolation, "time", clock)
    (row,) = batch("in", memory=300).rows
    assert proved(row)[0] == "bounds" and 1 < row.lower < row.upper and words in row.message
    assert how == "timeout" or log.read_text() == f"{row.lower} {row.upper}"
    assert row.rerun_failure == how.replace("killed", "crashed")
    if how == "killed":
        assert [batch("in", memory=300, retry=retry).reused for retry in (False, True)] == [1, 0]


def test_checks_share_a_process_and_a_crash_costs_one_row(monkeypatch):
    fill({f"{name}.hg": f"{name}(x,y)." for name in ("a", "b", "crash", "d", "e")})
    batch("in")
    script = """
import os
from refimpl.commands.batch import child, confirming
print(file=open("starts", "a"), flush=True)
def check(certificate, given, real=confirming.check, **options):
    return os._exit(1) if "crash" in given.hypergraph.edges else real(certificate, given, **options)
confirming.check = check
child.main()"""
    monkeypatch.setattr(isolation, "COMMAND", [sys.executable, "-c", script])
    result = refimpl.Batch.verify("in", jobs=1)
    assert [(each.subject, each.verdict) for each in result.findings] == [("crash.hg (ghd)", "undecided")]
    assert len(result.rows) == 4 and Path("starts").read_text().count("\n") == 3
