"""What stands on the screen of a terminal, and the other conveniences of the commands."""

import fcntl
import os
import pty
import shutil
import struct
import subprocess
import sys
import termios
from contextlib import suppress

import pytest
from support import EXAMPLES, named, run

from refimpl import batch, check, convert, solve


def on_a_terminal(*arguments):
    """All that the command writes to one of 100 columns and 30 rows."""
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 30, 100, 0, 0))
    environment = {key: value for key, value in os.environ.items() if key not in ("COLUMNS", "LINES")}
    command = [sys.executable, "-m", "refimpl", *arguments]
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment | {"TERM": "xterm"}):
        os.close(terminal)
        output = b""
        with suppress(OSError):  # which is how a terminal ends
            while chunk := os.read(screen, 4096):
                output += chunk
    os.close(screen)
    return output.decode()


@pytest.mark.parametrize(("edges", "size", "times"), [(3, 1, 1), (35, 1, 2), (12, 14, 2)])
def test_the_answer_is_on_the_screen_at_the_end(tmp_path, edges, size, times):
    """The last tree has few lines, but each takes several rows."""
    path = named([f"a_long_name_{v}" for v in range(i * size, (i + 1) * size + 1)] for i in range(edges))
    (file := tmp_path / "path.hg").write_text(convert(path, "hyperbench"))
    answer, output = "ghw = 1 (optimal, certified)", on_a_terminal("solve", file)
    rows = [
        line[i : i + 100] for line in output[output.rindex(answer) :].splitlines() for i in range(0, len(line) + 1, 100)
    ]
    assert output.count(answer) == times and len(rows) < 29
    assert run("solve", file)[1].count(answer) == 1


def test_a_batch_shows_a_running_tally_that_counts_reused_rows(tmp_path):
    (folder := tmp_path / "in").mkdir()
    shutil.copy(EXAMPLES / "h0.hg", folder)
    (folder / "broken.hg").write_text("r(x")
    batch(folder, output=tmp_path / "out")
    shutil.copy(EXAMPLES / "triangle.hg", folder)
    while_running = on_a_terminal("batch", folder, "-o", tmp_path / "out").partition("broken.hg (ghd)")[0]
    assert "1 unreadable, 1 optimal" in while_running and "2 optimal, 1 unreadable" in while_running


@pytest.mark.parametrize(("width", "kind"), [("hw", "hd"), ("ghw", "ghd"), ("fhw", "fhd")])
def test_a_kind_may_be_named_by_its_width(tmp_path, width, kind):
    hypergraph, certificate = EXAMPLES / "triangle.hg", EXAMPLES / "triangle.hd.json"
    for call in [("solve", hypergraph), ("check", certificate), ("draw", certificate), ("draw", hypergraph)]:
        assert run(*call, "--kind", width) == (result := run(*call, "--kind", kind)) and result[0] == 0
    assert solve(hypergraph, width).kind == check(certificate, kind=width).kind == kind
    rows = batch(EXAMPLES, [width, kind], match="triangle.hg", output=tmp_path).rows
    assert [row.kind for row in rows] == [kind]


@pytest.mark.parametrize(
    ("options", "code", "headline"),
    [((), 0, "ghw = 2 (optimal"), (("--kind", "hd"), 0, "hw = 3 (optimal"), (("--timeout", 0), 3, "Not below 1:")],
)
def test_draw_solves_a_hypergraph_first(options, code, headline):
    result = run("draw", *options, stdin=(EXAMPLES / "h0.hg").read_text())
    assert result[0] == code and headline in result[1]


def test_draw_never_solves_what_is_meant_as_a_result(tmp_path):
    (tmp_path / "h0.htd").write_text("r(x,y).")
    (tmp_path / "cut.json").write_text('{"a": 1')
    for call in [[tmp_path / "h0.htd"], [tmp_path / "cut.json"], [EXAMPLES / "h0.hg", "--tolerance", 0.01]]:
        assert run("draw", *call)[:2] == (2, "")
