"""What Windows does differently, simulated: `python.exe` is a launcher, and no shell expands wildcards."""

import os
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import psutil
import pytest
from test_batch import FAULTY, PATH, fill, has_ended, stored, until, workplace  # noqa: F401

import refimpl
from refimpl import batch, cli
from refimpl.commands.batch import isolation

LAUNCHER = "import subprocess, sys; sys.exit(subprocess.call([sys.executable, *sys.argv[1:]]))"
UNTIED = f"""
import os, pathlib
from refimpl.commands.batch import child
child._end_with = lambda parent: pathlib.Path("pid").write_text(str(os.getpid()))
{FAULTY}"""


def test_memory_is_measured_behind_a_launcher_and_the_whole_tree_is_killed(monkeypatch):
    fill({"hog.hg": "hog(x)."})
    monkeypatch.setattr(isolation, "COMMAND", [sys.executable, "-c", LAUNCHER, "-c", UNTIED])
    (row,) = batch("in", memory=100, timeout=10).rows
    pid = int(Path("pid").read_text())
    assert row.status == "memory" and row.peak_memory > 100
    assert until(lambda: not psutil.pid_exists(pid) or has_ended(psutil.Process(pid)))


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(cli, "IS_WINDOWS", True)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["refimpl", *arguments])
        with pytest.raises(SystemExit) as end:
            cli.main()
        return end.value.code

    return call


def test_a_pattern_is_not_expanded(on_windows):
    fill({"q.hg": PATH})
    Path("near.hg").write_text(PATH)
    assert on_windows("batch", "in", "--match", "*.hg") == 0
    assert [row.file for row in stored()] == ["q.hg"]


def test_files_are_still_expanded(on_windows, monkeypatch, capsys):
    fill({f"{name}.json": refimpl.solve({"r": ["x"]}).certificate for name in ("a", "sub/b")})
    monkeypatch.setenv("PLACE", "in")
    assert on_windows("check", "$PLACE/**/*.json") == 0
    assert "2 files: 2 passed" in capsys.readouterr().out
