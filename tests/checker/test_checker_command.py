"""The folder, copied alone, as a command."""

import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FORGERIES = ROOT / "certificates/forgeries"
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
        return stop.value.code, *capfd.readouterr()

    return call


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


@pytest.mark.parametrize("arguments", [(), ("a", "b"), ("--help",), (FORGERIES,), (FORGERIES / "absent",)])
def test_a_bad_call(main, arguments):
    code, out, error = main(*arguments)
    assert (code, out) == (2, "")
    assert error.startswith(("usage: ", "unreadable: "))


@pytest.mark.parametrize("flags", [("-S",), ("-S", "-O")])
def test_the_copy_runs_alone(folder, flags):
    paths = [write(folder, TRIANGLE), FORGERIES / "step-unit.json", FORGERIES / "unreadable/float.json"]
    for code, (path, word) in enumerate(zip(paths, ["valid", "invalid", "unreadable"], strict=True)):
        result = run(folder, path, flags=flags)
        assert (result.returncode, (result.stdout + result.stderr).split(":")[0]) == (code, word)


def test_strange_names_on_an_ascii_terminal(folder):
    path = write(folder, TRIANGLE | {"hypergraph": {"edges": {"\u00e9\ud800\x1b": []}}})
    result = run(folder, path, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", PYTHONIOENCODING="ascii")
    assert (result.returncode, result.stderr) == (1, "")
    assert "'\\xe9\\ud800\\x1b'" in result.stdout


def test_the_encoding_of_stdout_is_respected(folder):
    path = write(folder, TRIANGLE | {"hypergraph": {"edges": {"\u00e9": []}}})
    assert "'\\xe9'" in run(folder, path, PYTHONIOENCODING="ascii").stdout


def test_a_closed_pipe_keeps_the_exit_code(folder):
    reader, writer = os.pipe()
    os.close(reader)
    result = run(folder, write(folder, TRIANGLE), stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, "")


def test_messages_do_not_depend_on_the_hash_seed(folder):
    script = "import checker, sys\nfor path in sys.argv[1:]: print(checker.check(open(path, 'rb').read()).violations)"
    paths = sorted(FORGERIES.glob("*.json"))
    outputs = {run(folder, *paths, flags=("-c", script), PYTHONHASHSEED=seed).stdout for seed in "123"}
    assert [output.count("\n") for output in outputs] == [len(paths)]
