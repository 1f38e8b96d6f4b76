"""`batch --verify`: a reader holds a results folder against the instances."""

import json
import os
import shutil
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, run
from test_batch import PATH, fill, stored, workplace  # noqa: F401

import refimpl
from refimpl import Batch, InputError, batch
from refimpl.commands.batch.spreadsheet import write_csv
from refimpl.commands.check.verified_checker import VARIABLE, VerifiedChecker

TRIANGLE = (EXAMPLES / "triangle.hg").read_text()
RESULTS, TABLE = Path("batch-results/results.jsonl"), Path("batch-results/results.csv")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("verify")
    (folder / "in").mkdir()
    (folder / "in/path.hg").write_text(PATH)
    (folder / "in/triangle.hg").write_text(TRIANGLE)
    batch(folder / "in", output=folder / "batch-results")
    return folder


@pytest.fixture
def solved(original):
    shutil.copytree(original, ".", dirs_exist_ok=True)


def verify(*options):
    code, out, err = run("batch", "in", "--verify", *options)
    return code, out + err


def forge(**changes):
    """Change the last row as a careful forger would, with its checksum and the CSV."""
    *rows, last = stored()
    last = replace(last, **changes)
    path = Path("batch-results", last.certificate or "none")
    rows.append(replace(last, checksum=last.checksum_with(path.read_bytes() if path.is_file() else b"")))
    RESULTS.write_text("".join(json.dumps(row.as_json()) + "\n" for row in rows))
    TABLE.write_bytes(write_csv(rows))


def snapshot():
    return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes()) for path in Path().rglob("*")}


def test_a_sound_folder_passes_and_is_not_touched(solved):
    Path("batch-results/.refimpl-batch.lock").unlink()
    before = snapshot()
    assert verify() == (0, "ghd: 2 optimal\n2 of 2 rows verified\n")
    assert snapshot() == before and Batch.verify("in").rows == stored()


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"lower": Fraction(1), "upper": Fraction(1)}, 1, "proves ghw = 2, not ghw = 1"),
        ({"kind": "hd"}, 1, "proves ghw = 2, not hw = 2"),
        ({"status": "no"}, 1, "the status 'no' does not follow"),
        ({"status": "approximate"}, 1, "does not follow"),
        ({"status": "yes", "options": {"width": "1"}, "certified": False}, 1, "does not follow"),
        ({"status": "no", "options": {"width": "2", "method": "bip"}, "certified": False}, 3, "rests on the method"),
        ({"certificate": None}, 1, "no certificate"),
        ({"certificate": None, "status": "timeout", "lower": None, "upper": None, "certified": False}, 3, "timeout"),
        ({"certificate": "certificates/gone.json"}, 2, "gone.json is missing"),
        ({"certificate": "../in/path.hg"}, 2, "outside the output folder"),
        ({"certificate": "results.csv"}, 2, "no certificate"),
        ({"file": "../in/triangle.hg"}, 2, "no such instance"),
        ({"file": "path.hg"}, 1, "a second row"),
        ({"options": {"width": [1]}}, 2, "its options"),
        ({"options": {"schema": "0"}}, 2, "--schema"),
    ],
)
def test_a_forged_row(solved, changes, code, words):
    forge(**changes)
    found, text = verify()
    assert (found, words in text, "1 of 2 rows verified" in text) == (code, True, True), text


def test_a_forged_certificate(solved):
    path = Path("batch-results", stored()[1].certificate)
    path.write_text(path.read_text().replace('"width": "2"', '"width": "3"'))
    forge(lower=Fraction(3), upper=Fraction(3))
    code, text = verify()
    assert code == 1 and "triangle.hg (ghd): failed: the checker refused" in text


def test_the_hypergraph_decides_and_not_the_digest(solved):
    fill({"triangle.hg": f"% a new comment\n{TRIANGLE}"})
    code, text = verify()
    assert code == 0 and "warning: the same hypergraph, but not the same sha256: triangle.hg" in text
    assert verify("--strict")[0] == 1
    fill({"triangle.hg": PATH})
    forge(sha256=stored()[0].sha256)
    code, text = verify()
    assert code == 1 and "other-hypergraph" in text


@pytest.mark.parametrize(
    ("edit", "code", "words"),
    [
        (lambda text: text.replace("optimal,2,2", "optimal,2,1"), 1, "line 3: failed: upper is '1', but '2' in"),
        (lambda text: text.rsplit("triangle.hg,", 1)[0], 1, "lacks the row of triangle.hg (ghd)"),
        (lambda text: text + text.splitlines()[1], 1, "line 4: failed: no row"),
        (lambda text: text.replace("lower,upper", "upper,lower"), 1, "header"),
        (lambda text: text + '"', 2, "not CSV"),
        (lambda text: text, 0, "2 of 2"),
    ],
    ids=["cell", "missing", "extra", "header", "quote", "line-ends"],
)
def test_the_csv_must_agree(solved, edit, code, words):
    TABLE.write_text(edit(TABLE.read_text()))
    found, text = verify()
    assert found == code and words in text, text


def test_what_is_missing_is_reported(solved):
    fill({"new.hg": PATH})
    code, text = verify()
    assert code == 3 and "new.hg (ghd): undecided: this instance has no row" in text
    assert (verify("--match", "[pt]*")[0], verify("--match", "[pt]*", "--kind", "hd")[0]) == (0, 3)
    Path("in/path.hg").unlink()
    RESULTS.write_text(RESULTS.read_text() + "\n{torn")
    code, text = verify("--json")
    subjects = [(each["subject"], each["verdict"]) for each in json.loads(text)["findings"]]
    assert code == 2 and {("path.hg (ghd)", "unreadable"), (f"{RESULTS}, line 4", "unreadable")} < set(subjects)


def test_verifying_nothing_never_passes(solved):
    assert Batch.verify("in", stop=lambda: True).rows == ()
    RESULTS.write_text("")
    TABLE.unlink()
    assert verify()[0] == 3
    assert verify("-o", "nowhere")[0] == 2 and not Path("nowhere").exists()


def test_a_limit_means_undecided(solved, monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_WORK", "1")
    code, text = verify()
    assert code == 3 and "REFIMPL_MAX_WORK" in text


def test_each_row_is_read_and_judged_by_its_own_options():
    fill({os.fsdecode(b"\xe9.hg"): "r(\u0436,y), s(y,z), t(z,\u0436).".encode("cp1251")})
    (row,) = batch("in", "fhd", method="bmip", epsilon="1/2", max_width=2, encoding="cp1251").rows
    assert (row.status, row.certified, verify()) == (
        "approximate",
        True,
        (0, "fhd: 1 approximate\n1 of 1 row verified\n"),
    )
    (weak := Path("batch-results/weak.json")).write_bytes(refimpl.solve(_edges(row), "fhd", timeout=0).certificate)
    report = refimpl.check(weak)
    forge(certificate=weak.name, lower=report.lower, upper=report.upper, options=row.options | {"epsilon": "1/100"})
    code, text = verify()
    assert code == 1 and "'approximate' does not follow" in text


def _edges(row):
    return json.loads(Path("batch-results", row.certificate).read_text())["hypergraph"]["edges"]


def test_only_verified_rows_are_compared(solved):
    Path("table.csv").write_text("name,ghw\npath,1\ntriangle,1")
    assert verify("--compare", "table.csv")[0] == 1
    forge(lower=Fraction(1), upper=Fraction(1))
    assert "0 contradicted, 1 confirmed, 1 undecided" in verify("--compare", "table.csv")[1]


def test_the_folder_of_a_release():
    folder = ROOT / "tests/commands/batch/stored-batch"
    result = Batch.verify(folder / "instances", output=folder / "results")
    assert [row.file for row in result.rows] == ["triangle.hg"]
    assert [(each.subject, each.verdict) for each in result.findings] == [("broken.hg (fhd)", "undecided")]


@pytest.mark.parametrize("options", ["--verified", "--verify --retry", "--verify --width 2", "--verify --scheduler x"])
def test_options_that_do_not_go_together(solved, options):
    code, _, err = run("batch", "in", *options.split())
    assert code == 2 and "--verify" in err


def test_the_verified_checker_must_agree(solved, monkeypatch):
    monkeypatch.setenv(VARIABLE, "stand-in")
    assert verify("--verified")[0] == 2
    Path("stand-in").write_text("#!/bin/sh\ncat > /dev/null\necho 'valid: ghw = 1'\n")
    Path("stand-in").chmod(0o755)
    code, text = verify("--verified")
    assert code == 4 and "triangle.hg (ghd): bug: the checkers disagree" in text and "1 of 2 rows verified" in text


def test_the_real_verified_checker(solved):
    try:
        VerifiedChecker.find()
    except InputError:
        pytest.skip("the verified checker is not built: make verified")
    assert verify("--verified") == (0, "ghd: 2 optimal\n2 of 2 rows verified, by both checkers\n")
