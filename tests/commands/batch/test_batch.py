"""`batch` on one machine: its table, its limits, and how it resumes."""

import csv
import gzip
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import psutil
import pytest
from support import EXAMPLES, ROOT, hard, run

import refimpl
from refimpl import Batch, InputError, InputNote, batch
from refimpl.commands.batch import isolation

PATH = "r(x,y), s(y,z)."
FAULTY = """
import os, time
from refimpl.commands.batch import child

def solved(given, *others, real=child.solved):
    edges = given.hypergraph.edges
    if "crash" in edges:
        os.kill(os.getpid(), 9)
    if "hang" in edges:
        time.sleep(600)
    if "hog" in edges:
        ballast = b"x" * 150_000_000
        time.sleep(600)
    if "fault" in edges:
        raise KeyError("oops")
    os.write(1, b"chatter of a library")
    return real(given, *others)

child.solved = solved
child.main()
"""


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fill(files):
    for name, content in files.items():
        (path := Path("in", name)).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def stored(name="results.jsonl"):
    return Batch.read(Path("batch-results", name)).rows


def sheet():
    with open("batch-results/results.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def until(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_each_file_and_kind_gets_a_row_and_a_certificate():
    triangle = (EXAMPLES / "triangle.hg").read_bytes()
    fill({"q.hg": triangle, "sub/q.hg.gz": gzip.compress(b"r(x)."), "q.txt": PATH})
    fill({"README": "Some queries (three).", "list.txt": "q.hg\n", "published.csv": "name,hw\n", ".hidden.hg": PATH})
    code, out, err = run("batch", "in", "--kind", "fhd", "--kind", "hd", "-j", 2)
    assert (code, out.splitlines()) == (0, ["hd: 3 optimal", "fhd: 3 optimal", "6 rows in batch-results/results.csv"])
    assert err.endswith(": README, list.txt, published.csv\n")
    assert [(row.file, row.upper) for row in stored() if row.kind == "fhd"] == [
        ("q.hg", Fraction(3, 2)),
        ("q.txt", 1),
        ("sub/q.hg.gz", 1),
    ]
    for row in stored():
        report = refimpl.check(f"batch-results/{row.certificate}", f"in/{row.file}")
        assert (report.kind, report.lower, report.upper) == (row.kind, row.lower, row.upper)
    first = sheet()[0]
    assert (first["upper"], first["upper_decimal"], sheet()[1]["upper"]) == ("'3/2", "1.500000", "2")
    assert "timeout=60.0" in first["options"] and "refimpl=" in first["versions"]


def test_names_stay_text_in_a_spreadsheet():
    cells = {"=1+1.hg": "'=1+1.hg", "@a.hg": "'@a.hg", "-1": "'-1", "1e5": "'1e5", "3/2": "'3/2", "é.hg": "é.hg"}
    cells |= {'a,"b"\n.hg': 'a,"b"\\n.hg', "a;=b.hg": "a;'=b.hg", "x" * 250 + ".hg": "x" * 250 + ".hg"}
    if sys.platform == "linux":
        cells[os.fsdecode(b"caf\xe9.hg")] = "caf\\xe9.hg"
    fill(dict.fromkeys(cells, PATH))
    assert run("batch", "in")[0] == 0
    assert sorted(row["file"] for row in sheet()) == sorted(cells.values())
    assert {"=1+1.hg", 'a,"b"\n.hg', "3/2"} < {row.file for row in stored()}
    assert len(list(Path("batch-results/certificates").iterdir())) == batch("in").reused == len(cells)


def test_a_crash_a_hog_or_a_bad_file_costs_one_row(monkeypatch):
    fill({f"{name}.hg": f"{name}(x)." for name in ("crash", "fault", "good", "hog")} | {"bad.hg": "r(x,y),\ns(y"})
    Path("in/link.hg").symlink_to("nowhere")
    with monkeypatch.context() as patch:
        patch.setattr(isolation, "COMMAND", [sys.executable, "-c", FAULTY])
        code, out, _ = run("batch", "in", "--memory", "100M")
    statuses = ["unreadable", "crashed", "bug", "optimal", "memory", "unreadable"]
    assert [row.status for row in stored()] == statuses
    assert code == 4 and "bad.hg (ghd): unreadable: line 2" in out and "signal 9" in out and "oops" in out
    assert {(row.lower, row.certified, row.certificate) for row in stored() if row.file != "good.hg"} == {
        (None, False, None)
    }
    assert batch("in", memory=100).reused == 6
    code, out, _ = run("batch", "in", "--memory", "100M", "--retry", "--json")
    assert (code, json.loads(out)["counts"], json.loads(out)["reused"]) == (2, {"optimal": 4, "unreadable": 2}, 1)


def test_a_limit_means_undecided(monkeypatch):
    fill({"hang.hg": "hang(x).", "h0.hg": (EXAMPLES / "h0.hg").read_bytes()})
    assert run("batch", "in", "--match", "h0*", "--width", 2, "--timeout", 0)[0] == 3
    assert [(row.status, row.certified) for row in stored()] == [("unknown", False)]
    monkeypatch.setattr(isolation, "COMMAND", [sys.executable, "-c", FAULTY])
    monkeypatch.setattr(isolation, "GRACE", 0.5)
    assert run("batch", "in", "--match", "hang*", "--width", 2, "--timeout", 0)[0] == 3
    assert [(row.status, row.upper) for row in stored()] == [("timeout", None)]


def test_the_options_of_solve_and_of_reading_reach_each_job():
    fill({"q.sql": "SELECT * FROM r NATURAL JOIN s", "schema.sql": "CREATE TABLE r (a int); CREATE TABLE s (a int);"})
    (row,) = batch("in", width="1/2", method="bip", schema="in/schema.sql").rows
    assert (row.file, row.status, row.options["width"], row.options["method"]) == ("q.sql", "no", "1/2", "bip")
    fill({"schema.sql": "CREATE TABLE r (a int); CREATE TABLE s (b int);"})
    with pytest.warns(InputNote, match="moved 1 line"):
        assert batch("in", width="1/2", method="bip", schema="in/schema.sql").reused == 0


def test_results_for_other_options_or_content_are_kept_but_not_reused():
    fill({"q.hg": PATH})
    (first,) = batch("in").rows
    with pytest.warns(InputNote, match="moved 1 line .*earlier.jsonl"):
        (second,) = batch("in", width=3).rows
    fill({"q.hg": "r(x)."})
    with pytest.warns(InputNote, match="moved 1 line"):
        assert batch("in", width=3).reused == 0
    assert stored("earlier.jsonl") == (first, second) and len(stored()) == 1
    assert len(list(Path("batch-results/certificates").iterdir())) == 2
    fill({"q.hg": PATH})
    with pytest.warns(InputNote, match="moved 1 line"):
        assert batch("in", jobs=3) == Batch(rows=(first,), reused=1)


def test_what_is_damaged_is_solved_again():
    fill({f"{name}.hg": f"{name}(x)." for name in "abcde"})
    a, b, c, *_ = rows = batch("in").rows
    draft = Path("batch-results", a.certificate).rename("batch-results/certificates/.refimpl-0.tmp")
    shutil.copy(Path("batch-results", c.certificate), Path("batch-results", b.certificate))
    lines = Path("batch-results/results.jsonl").read_text().splitlines(keepends=True)
    lines[3:] = lines[3].replace('"lower": "1"', '"lower": "2"'), lines[4][:90]
    Path("batch-results/results.jsonl").write_text("".join(lines))
    code, out, err = run("batch", "in")
    assert code == 0 and "1 of them from earlier runs" in out and "damaged: a.hg, b.hg, d.hg" in err
    assert [row.checksum for row in stored()] == [row.checksum for row in rows]
    assert refimpl.check(Path("batch-results", b.certificate), "in/b.hg").valid and not draft.exists()


@pytest.mark.parametrize("output", ["in/out", "in", "."])
def test_the_output_is_never_taken_for_input(output):
    fill({"q.hg": PATH})
    rows = batch("in", output=output).rows
    assert batch("in", output=output, match="*") == Batch(rows=rows, reused=1)


@pytest.mark.parametrize("ending", ["SIGKILL", "SIGINT"])
def test_a_batch_that_is_ended_leaves_no_process_and_resumes(ending):
    fill({"a.hg": PATH, "b.hg": refimpl.convert(hard(), "hyperbench"), "c.hg": PATH})
    command = [sys.executable, "-m", "refimpl", "batch", "in", "-j", "1", "--timeout", "inf"]
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as parent:
        try:
            (first,) = until(lambda: os.path.exists("batch-results/results.jsonl") and stored())
            (child,) = until(parent.children)
            until(lambda: child.num_threads() > 1)
            code, _, err = run("batch", "in")
            assert code == 2 and "another batch" in err
            os.killpg(parent.pid, getattr(signal, ending))
            out, _ = parent.communicate()
        finally:
            if parent.poll() is None:
                parent.kill()
    assert ending == "SIGKILL" or (parent.returncode == 3 and "Still to do: 2 rows" in out)
    until(lambda: has_ended(child))
    assert stored() == (first,)
    fill({"b.hg": PATH})
    result = batch("in", timeout=None)
    assert (result.reused, result.rows[0], [row.file for row in stored()]) == (1, first, ["a.hg", "b.hg", "c.hg"])


def test_progress_and_stop():
    fill({"a.hg": PATH, "b.hg": PATH})
    seen = []
    result = batch("in", jobs=1, progress=lambda *counts: seen.append(counts), stop=lambda: len(seen) > 1)
    assert (seen, result.pending, len(sheet())) == ([(0, 2), (1, 2)], 1, 1)


def test_a_terminal_shows_a_bar():
    fill({"a.hg": PATH})
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "refimpl", "batch", "in"]
    subprocess.run(command, stderr=theirs, env=os.environ | {"TERM": "xterm", "COLUMNS": "100"}, check=True)
    assert b"0/1" in os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("results.csv", "mine", "it would be replaced"),
        ("results.jsonl", '{"mine": 1}\n', "holds no results"),
        ("results.jsonl", '{"format": "refimpl-results", "version": 2}\n', "line 1: results of version 2"),
    ],
    ids=["csv", "jsonl", "later"],
)
def test_files_of_others_are_left_alone(name, content, message):
    fill({"q.hg": PATH, name: content})
    with pytest.raises(InputError, match=message):
        batch("in", output="in")
    assert Path("in", name).read_text() == content


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere", "does not exist"),
        ("in/q.hg", "use refimpl solve"),
        ("in --match *.sql", "no file in this folder matches"),
        ("in --memory lots", "such as 500M"),
        ("in --memory 0", "such as 500M"),
        ("in -j 0", "--jobs must be"),
        ("in --timeout -1", "the timeout must be"),
        ("in --kind hd --method bip", "does not find the kind hd"),
        ("in --encoding klingon", "no text encoding"),
        ("in --compare nowhere.csv", "nowhere.csv: cannot be read"),
        ("in -o in/q.hg", "cannot be written"),
    ],
)
def test_a_bad_call_changes_nothing(arguments, message):
    fill({"q.hg": PATH})
    code, out, err = run("batch", *arguments.split())
    assert (code, out, os.listdir()) == (2, "", ["in"]) and message in err


def test_stored_results_still_open_and_resume():
    shutil.copytree(ROOT / "tests/commands/batch/stored-batch", "stored")
    rows = Batch.read("stored/results").rows
    assert [(row.file, row.status, row.upper) for row in rows] == [
        ("broken.hg", "unreadable", None),
        ("triangle.hg", "optimal", Fraction(3, 2)),
    ]
    assert batch("stored/instances", "fhd", output="stored/results") == Batch(rows=rows, reused=2)


def test_a_damaged_or_packed_file_of_doubtful_name_gets_its_row():
    fill({"cut.txt": "% a query\nr(x,y),\ns(y,", "notes.txt": "See the paper (section 2), then run it."})
    Path("in/packed.txt.gz").write_bytes(gzip.compress(PATH.encode()))
    with pytest.warns(InputNote, match="passed over.*notes.txt"):
        assert {row.file: row.status for row in batch("in").rows} == {
            "cut.txt": "unreadable",
            "packed.txt.gz": "optimal",
        }
    assert "--retry runs those again" in run("batch", "in")[1]


def test_a_search_near_the_memory_limit_keeps_its_bounds(monkeypatch):
    fill({"hard.hg": refimpl.convert(hard(), "hyperbench")})
    script = "from refimpl.commands.batch import child; child.SHARE_OF_MEMORY = 0; child.main()"
    monkeypatch.setattr(isolation, "COMMAND", [sys.executable, "-c", script])
    (row,) = batch("in", timeout=None).rows
    assert (row.status, row.lower) == ("bounds", 1) and "near the limit of 4096 MiB" in row.message
