"""`check --verified`, with stand-ins for the verified checker, and the real one where it has been built."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT, run

from refimpl import CertificationError, check, convert
from refimpl.commands.check import verified_checker

PROGRAM = ROOT / "build/verified-checker"
FORGERIES = ROOT / "certificates/forgeries"
TRIANGLE = EXAMPLES / "triangle.fhd.json"
LEAN = ROOT / "proofs/lean"

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins are shell scripts")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Makes a script the verified checker. It keeps the last certificate that it was shown."""

    def install(script):
        (path := tmp_path / "stand-in").write_text(f"#!/bin/sh\ncat > '{tmp_path}/shown'\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv(verified_checker.VARIABLE, str(path))
        return tmp_path / "shown"

    return install


@pytest.fixture
def program(monkeypatch):
    """Runs the real one, and gives its exit code and all its output."""
    if not PROGRAM.exists():
        pytest.skip("the verified checker is not built: make verified")
    monkeypatch.delenv(verified_checker.VARIABLE, raising=False)

    def call(*arguments, stdin=b"", **settings):
        result = subprocess.run([PROGRAM, *arguments], input=stdin, capture_output=True, env=os.environ | settings)
        return result.returncode, (result.stdout + result.stderr).decode("ascii")

    return call


@pytest.mark.parametrize(
    ("file", "script"),
    [
        (TRIANGLE, "echo 'invalid: width: node 0'; exit 1"),
        (TRIANGLE, "echo 'unreadable: why' >&2; exit 2"),
        (TRIANGLE, "echo 'valid: fhw <= 3/2'"),
        (FORGERIES / "width.json", "echo 'valid: fhw <= 1'"),
        (FORGERIES / "width.json", "echo 'unreadable: why' >&2; exit 2"),
        (FORGERIES / "unreadable/float.json", "echo 'valid: fhw <= 1'"),
    ],
)
def test_a_disagreement_is_a_bug(stand_in, file, script):
    stand_in(script)
    code, output, errors = run("check", "--verified", file)
    assert (code, output) == (4, "") and "the checkers disagree" in errors


@pytest.mark.parametrize(
    ("script", "code", "words"),
    [
        ("echo 'undecided: no time' >&2; exit 3", 3, "the verified checker is undecided: no time"),
        ("kill -9 $$", 3, "ended by signal 9"),
        ("exit 0", 2, "gave no verdict"),
        ("echo 'out of memory' >&2; exit 1", 2, "gave no verdict"),
        ("echo 'valid: fhw = 3/2'; exit 127", 2, "gave no verdict"),
    ],
)
def test_no_verdict_is_no_confirmation(stand_in, script, code, words):
    stand_in(script)
    result = run("check", "--verified", TRIANGLE)
    assert result[:2] == (code, "") and words in result[2]


@pytest.mark.parametrize("named", ["", "absent"])
def test_a_missing_program_is_one_error_that_says_what_to_do(tmp_path, monkeypatch, named):
    monkeypatch.setattr(verified_checker, "CLONE", tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv(verified_checker.VARIABLE, named)
    code, output, errors = run("check", "--verified", EXAMPLES)
    assert (code, output) == (2, "") and errors.count("make verified") == 1 and verified_checker.VARIABLE in errors


def test_it_is_asked_only_on_request(stand_in):
    shown = stand_in("exit 1")
    assert json.loads(run("check", "--json", TRIANGLE)[1])["verified"] is False
    assert not shown.exists()


def test_it_is_shown_the_certificate_made_from_a_solver_file(stand_in):
    shown = stand_in("echo 'valid: hw <= 3'")
    report = check(convert(EXAMPLES / "h0.hd.json", "gml").encode(), EXAMPLES / "h0.hg", verified=True)
    assert report.verified and shown.read_bytes() == report.certificate


def test_it_must_confirm_the_proof_of_optimality_too(stand_in):
    stand_in("echo 'valid: hw <= 3'")
    gml = convert(EXAMPLES / "h0.hd.json", "gml").encode()
    with pytest.raises(CertificationError, match="valid: hw = 3"):
        check(gml, EXAMPLES / "h0.hg", optimal=True, verified=True)


def test_both_checkers_in_text_and_json(program):
    assert run("check", "--verified", TRIANGLE)[:2] == (0, "valid: fhw = 3/2 (confirmed by the verified checker)\n")
    assert json.loads(run("check", "--verified", "--json", TRIANGLE)[1])["verified"] is True
    code, output, _ = run("check", "--verified", "--width", "1", TRIANGLE)
    assert code == 1 and output.endswith("\nThe verified checker refuses it too.\n")
    code, output, _ = run("check", "--verified", "--kind", "ghd", "--optimal", EXAMPLES / "h0.hd.json")
    assert code == 1 and "ghw = 2 (confirmed by the verified checker)" in output


def test_a_fault_that_no_checker_sees_is_not_called_verified(program):
    report = check(TRIANGLE, EXAMPLES / "h0.hg", verified=True)
    assert report.violations[0].rule == "other-hypergraph" and not report.verified


def test_each_forgery_breaks_its_own_rule(program):
    answers = {path.name: program(path) for path in FORGERIES.glob("*.json")}
    found = {name: (code, re.findall("^invalid: ([a-z-]+)", text, re.M)) for name, (code, text) in answers.items()}
    assert found and found == {name: (1, [name.partition(".")[0]]) for name in answers}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("{", "[", "line 2, column 11: expected ','"),
        ('"kind"', '"kind": "hd", "kind"', "the key 'kind' is repeated"),
        ('"version": 1', '"version": 1e999999999999', "a float"),
        ('"version": 1', '"version": ' + "9" * 10**6, "more than 4300 digits"),
        ('"3/2"', '"3/' + "9" * 10**6 + '"', "more than 4300 digits"),
        ('"version": 1', '"version": ' + "[" * 10**6, "nested too deeply"),
        ('"kind"', '"\\u001b\\n": 1, "kind"', "the field '\\u{1b}\\u{a}' is unknown"),
    ],
    ids=["syntax", "repeated key", "exponent", "integer", "denominator", "nesting", "control characters"],
)
def test_a_bad_file_gets_a_clear_refusal(program, old, new, words):
    code, text = program("-", stdin=TRIANGLE.read_text().replace(old, new, 1).encode())
    assert code == 2 and text.startswith("unreadable: ") and words in text and text.count("\n") == 1


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (r"\u00e9", "é", True),
        (r"\ud835\udc65", "\U0001d465", True),
        (r"\/\\", r"/\u005C", True),
        (r"\ud800", r"\ud801", False),
        (r"\ud800", r"\ufffd", False),
        (r"\ud800", r"\\u{d800}", False),
        (r"\udc65\ud835", "\U0001d465", False),
    ],
)
def test_names_are_equal_when_their_code_points_are(program, one, other, same):
    text = TRIANGLE.read_text().replace('"x"', f'"{one}"').replace(one, other, 1)
    assert check(text.encode(), verified=True).valid == same


def test_a_bad_call(program, tmp_path):
    assert [program(*arguments)[0] for arguments in ([], ["--help"], [tmp_path], [tmp_path / "absent"])] == [2] * 4
    assert program(TRIANGLE, REFIMPL_MAX_SECONDS="soon")[1].startswith("error: REFIMPL_MAX_SECONDS")


def test_a_limit_gives_no_verdict(program):
    code, text = program("/dev/zero", REFIMPL_MAX_BYTES="100000")
    assert code == 3 and "REFIMPL_MAX_BYTES" in text
    with subprocess.Popen([PROGRAM, "-"], stdin=subprocess.PIPE, env=os.environ | {"REFIMPL_MAX_SECONDS": "1"}) as it:
        assert it.wait() == 3  # its input never ends


def test_the_limit_on_digits_is_that_of_python(program):
    text = TRIANGLE.read_text().replace('"3/2"', f'"3{"0" * 5000}/2{"0" * 5000}"').encode()
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(6000)
    try:
        assert check(text, verified=True).verified
    finally:
        sys.set_int_max_str_digits(limit)


def test_without_lean_or_conda_the_build_says_how_to_get_one(tmp_path):
    clone = shutil.copytree(LEAN, tmp_path / "proofs/lean", ignore=shutil.ignore_patterns(".lake"))
    for tool in ("bash", "cat", "dirname"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    result = subprocess.run([clone / "with-lean", "lake"], env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert result.returncode == 2 and "elan" in result.stderr and "micromamba" in result.stderr


def test_the_definitions_are_short_and_stand_alone():
    text = (LEAN / "Refimpl/Definitions.lean").read_text("utf-8")
    assert len(text.splitlines()) <= 150 and not re.search("^import|certificate", text, re.M | re.I)


def test_the_files_that_nobody_need_read_cannot_change_what_the_others_say():
    """Lean lets an imported file add notation, run code in the build, or switch checks off."""
    paths = [path for part in ("Checker", "Soundness") for path in LEAN.glob(f"Refimpl/{part}/*.lean")]
    paths += [LEAN / "Refimpl/Checker.lean", LEAN / "Refimpl/Soundness.lean"]
    words = "macro|syntax|notation|infix|prefix|postfix|export"
    words += "|elab|run_cmd|run_meta|run_elab|run_tac|#eval|initialize|set_option|attribute"
    lines = {
        line for path in paths for line in path.read_text("utf-8").splitlines() if re.search(rf"(?<!\w)({words})", line)
    }
    assert lines == {
        'macro "unpack" h:ident : tactic =>',
        "attribute [local instance] Semiring.natCast Ring.intCast",
    }
