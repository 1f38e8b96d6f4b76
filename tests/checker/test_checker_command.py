"""The folder, copied alone, as a command."""

import gc
import json
import os
import runpy
import shutil
import subprocess
import sys
import tracemalloc
from types import SimpleNamespace
from unittest.mock import Mock, PropertyMock

import pytest
from transcript import FORGERIES, ROOT

from refimpl import checker

TRIANGLE = json.loads((FORGERIES / "weight-integral.json").read_bytes()) | {"kind": "fhd"}
TIGHT = json.loads((FORGERIES / "heavy-light.rounded.json").read_bytes())["lower"] | {"width": "3/2"}
TRIVIAL = {"width": "0", "method": "trivial"}


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(ROOT / "refimpl/checker", tmp_path / "checker", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


def run(folder, *arguments, flags=("-S",), stdout=subprocess.PIPE, **variables):
    environment = {**os.environ, "PYTHONPATH": "", **variables}
    command = [sys.executable, *flags, *(arguments if "-c" in flags else ("-m", "checker", *arguments))]
    return subprocess.run(command, cwd=folder, env=environment, stdout=stdout, stderr=subprocess.PIPE, text=True)


def write(folder, certificate):
    (folder / "certificate.json").write_text(json.dumps(certificate))
    return str(folder / "certificate.json")


@pytest.fixture
def main(monkeypatch, capfd):
    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["checker", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            runpy.run_module("refimpl.checker", run_name="__main__")
        assert os.write(1, b"") == os.write(2, b"") == 0, "the streams stay open"
        return stop.value.code, *capfd.readouterr()

    yield call
    gc.enable()


@pytest.mark.parametrize(
    ("halves", "proved"),
    [
        ({"lower": TIGHT}, "fhw = 3/2"),
        ({"lower": TRIVIAL}, "0 <= fhw <= 3/2"),
        ({}, "fhw <= 3/2"),
        ({"lower": TRIVIAL, "upper": None, "kind": "hd"}, "hw >= 0"),
        ({"upper": None, "kind": "ghd"}, "nothing is claimed about ghw"),
    ],
)
def test_it_says_what_was_proved(main, tmp_path, halves, proved):
    assert main(write(tmp_path, TRIANGLE | halves)) == (0, f"valid: {proved}\n", "")


def test_it_lists_violations(main):
    code, out, _ = main(FORGERIES / "bag-cover.json")
    assert (code, out) == (1, "".join(f"invalid: bag-cover: node 0 covers vertex {v!r} only to 9/10\n" for v in "xyz"))


@pytest.mark.parametrize("arguments", [(), ("a", "b"), ("--help",), ("-h",)], ids=str)
def test_a_bad_call(main, arguments):
    assert main(*arguments) == (2, "", "usage: python -m refimpl.checker CERTIFICATE\n")


@pytest.mark.parametrize("name", [".", "absent", "unreadable/float.json"])
def test_an_unreadable_file(main, name):
    code, out, error = main(FORGERIES / name)
    assert (code, out, error.split(": ")[0]) == (2, "", "unreadable")


def test_importing_it_checks_nothing(capfd):
    assert "judge" in runpy.run_module("refimpl.checker")
    assert (*capfd.readouterr(), gc.isenabled()) == ("", "", True)


@pytest.mark.parametrize("path", [FORGERIES / "width.json", "/dev/zero"], ids=["file", "endless"])
def test_too_large(main, monkeypatch, path):
    monkeypatch.setenv("REFIMPL_MAX_BYTES", "99")
    message = "undecided: the certificate has more than 99 bytes; set REFIMPL_MAX_BYTES to allow more\n"
    assert main(path) == (3, "", message)


def test_a_file_of_many_pieces(main, tmp_path):
    assert main(write(tmp_path, TRIANGLE | {"upper": None, "hypergraph": {"edges": {"e" * 200_000: []}}}))[0] == 0


def test_a_malformed_limit(main, monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_WORK", "1e9")
    assert main(FORGERIES / "width.json") == (2, "", "error: REFIMPL_MAX_WORK must be a positive integer, not '1e9'\n")


def test_a_report_that_cannot_be_written_keeps_the_exit_code(main, monkeypatch):
    monkeypatch.setattr(sys, "stdout", Mock(spec=[]))
    monkeypatch.setattr(type(sys.stdout), "encoding", PropertyMock(side_effect=BrokenPipeError), raising=False)
    assert main(FORGERIES / "width.json") == (1, "", "")


def test_out_of_memory(main, monkeypatch):
    monkeypatch.setattr(checker, "check", Mock(side_effect=MemoryError))
    assert main(FORGERIES / "width.json") == (3, "", "undecided: out of memory\n")


@pytest.mark.parametrize(
    ("stdout", "name"),
    [(SimpleNamespace(encoding="utf-8"), "\u00e9"), (SimpleNamespace(encoding="ascii"), "\\xe9"), (None, "\\xe9")],
    ids=["utf-8", "ascii", "none"],
)
def test_the_encoding_of_stdout_is_respected(main, monkeypatch, tmp_path, stdout, name):
    with monkeypatch.context() as context:
        context.setattr(sys, "stdout", stdout)
        _, out, _ = main(write(tmp_path, TRIANGLE | {"hypergraph": {"edges": {"\u00e9": []}}}))
    assert f"edge '{name}'" in out


def test_a_long_report_is_not_held_twice(monkeypatch):
    violations = (checker.Violation("width", "x" * 10**4),) * 1000
    monkeypatch.setattr(checker, "check", lambda data: checker.Verdict("hd", {}, None, None, violations))
    judge = runpy.run_module("refimpl.checker")["judge"]
    tracemalloc.start()
    try:
        _, report = judge([str(FORGERIES / "width.json")])
        size, (_, peak) = sum(map(len, report)), tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert size > 10**7 > 10 * peak


@pytest.mark.parametrize("flag", ["-O", "-OO"])
def test_the_copy_says_the_same_when_optimised(folder, flag):
    script = "import sys\nfrom checker.__main__ import judge\nfor path in sys.argv[1:]:\n"
    script += "    code, lines = judge([path])\n    print(code, ascii(list(lines)))"
    paths = [*FORGERIES.rglob("*.json"), *(ROOT / "certificates/examples").glob("*.json")]
    plain, optimised = (run(folder, *paths, flags=(*flags, "-c", script)).stdout for flags in ([], [flag]))
    codes = {"examples": "0", "forgeries": "1", "unreadable": "2"}
    assert [line[0] for line in optimised.splitlines()] == [codes[path.parent.name] for path in paths]
    assert optimised == plain


@pytest.mark.parametrize("flags", [("-S",), ("-S", "-O"), ("-S", "-OO")])
def test_the_copy_runs_alone(folder, flags):
    paths = [write(folder, TRIANGLE), FORGERIES / "step-unit.json", FORGERIES / "unreadable/float.json"]
    for code, (path, word) in enumerate(zip(paths, ["valid", "invalid", "unreadable"], strict=True)):
        result = run(folder, path, flags=flags)
        assert (result.returncode, (result.stdout + result.stderr).split(":")[0]) == (code, word)


def test_the_copy_prints_strange_names_on_an_ascii_terminal(folder):
    path = write(folder, TRIANGLE | {"hypergraph": {"edges": {"\u00e9\ud800\x1b": []}}})
    result = run(folder, path, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", PYTHONIOENCODING="ascii")
    assert (result.returncode, result.stderr) == (1, "")
    assert "'\\xe9\\ud800\\x1b'" in result.stdout


def test_the_copy_keeps_its_exit_code_on_a_closed_pipe(folder):
    reader, writer = os.pipe()
    os.close(reader)
    result = run(folder, write(folder, TRIANGLE), stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_copy_says_the_same_for_any_hash_seed(folder):
    script = "import checker, sys\nfor path in sys.argv[1:]: print(checker.check(open(path, 'rb').read()).violations)"
    paths = sorted(FORGERIES.glob("*.json"))
    outputs = {run(folder, *paths, flags=("-c", script), PYTHONHASHSEED=seed).stdout for seed in "123"}
    assert [output.count("\n") for output in outputs] == [len(paths)]
