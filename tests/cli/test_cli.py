"""The command line, as a process where that matters."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner
from support import EXAMPLES, KINDS, ROOT, hard, run, scattered

from refimpl import check
from refimpl.cli import main
from refimpl.search import auto

COMMAND = [sys.executable, "-m", "refimpl"]
H0, TRIANGLE = EXAMPLES / "h0.hg", EXAMPLES / "triangle.hg"
APPROXIMATE = ["--kind", "fhd", "--method", "bmip", "--epsilon", "0.1"]


def saved(folder, edges):
    (folder / "input.hg").write_text(",".join(f"{name}({','.join(edge)})" for name, edge in edges.items()) + ".")
    return folder / "input.hg"


@pytest.mark.parametrize(
    ("options", "code", "status", "opening"),
    [
        ([], 0, "optimal", "ghw = 2 (optimal, certified)"),
        (["--kind", "hd", "--width", "3"], 0, "yes", "yes: hw <= 3"),
        (["--kind", "hd", "--width", "2.5"], 1, "no", "no: hw > 5/2"),
        (["--kind", "fhd", "--width", "3/2", "--method", "exhaustive"], 1, "no", "no: fhw > 3/2"),
        (["--method", "bip"], 0, "optimal", "ghw = 2 (optimal, certified)\nMethod bip, with i = 1"),
        (["--method", "bmip", "-c", "3", "--width", "1"], 1, "no", "no: ghw > 1 (certified"),
        ([*APPROXIMATE, "--width", "1.9"], 0, "approximate", "approximate: width 2 (certified"),
        ([*APPROXIMATE, "--max-width", "3"], 0, "approximate", "approximate: width 2 (certified"),
        ([*APPROXIMATE, "--max-width", "1.5"], 1, "no", "no: fhw > 3/2 (certified"),
        (["--timeout", "0"], 3, "bounds", "1 <= ghw <= "),
        (["--timeout", "0", "--width", "1"], 3, "unknown", "undecided whether ghw <= 1"),
    ],
)
def test_solve_and_check_keep_the_contract(tmp_path, options, code, status, opening):
    exit_code, out, error = run("solve", H0, *options, "--json", "-o", tmp_path / "c.json")
    solved, checked = json.loads(out), json.loads(run("check", H0, tmp_path / "c.json", "--json")[1])
    assert (exit_code, solved["status"], solved["certified"]) == (code, status, status != "unknown")
    assert error == f"read {H0} as HyperBench: 10 vertices, 8 edges\n"
    assert solved["read"] == checked["read"] == {"format": "hyperbench", "vertices": 10, "edges": 8}
    assert (checked["valid"], checked["violations"]) == (True, [])
    assert all(solved[key] == checked[key] for key in ("kind", "lower", "upper"))
    assert run("solve", H0, *options)[1].startswith(opening)


def test_a_no_without_its_proof_is_marked(monkeypatch):
    monkeypatch.setattr(auto, "search", lambda *_: None)
    code, out, _ = run("solve", H0, "--method", "bip", "--width", "1")
    assert code == 1 and out.startswith("no: ghw > 1 (uncertified: ")
    assert run("solve", H0, "--method", "bip")[1].startswith("ghw = 2 (optimal, uncertified: ")


def test_an_outgrown_family_names_its_parameter():
    code, _, error = run("solve", H0, "--method", "bip", "--width", "2", "--max-sets", "10")
    assert code == 3 and "To blame is the width k = 2, with the intersection width i = 1" in error


def test_stats():
    code, out, _ = run("stats", TRIANGLE, "--json")
    result = json.loads(out)
    assert (code, result["certified"], result["suits"]["fhd"]["method"]) == (0, False, "rank")
    assert result["measures"]["fractional_cover_number"]["witness"]["edges"] == {"r": "1/2", "s": "1/2", "t": "1/2"}
    code, out, _ = run("stats", "--timeout", "0", stdin=TRIANGLE.read_text())
    assert code == 3 and "undecided" in out


def test_the_tree_shows_who_is_whose_child():
    assert run("solve", stdin="r(a,b,c), s(a,d), t(d,e), u(b,f), v(f,g).")[1].splitlines()[3:] == [
        "{a, b, c} covered by r",
        "+- {a, d} covered by s",
        "|  `- {d, e} covered by t",
        "`- {b, f} covered by u",
        "   `- {f, g} covered by v",
    ]


def test_a_large_tree_is_summarised():
    out = run("solve", "-", stdin=",".join(f"e{i}({i},{i + 1})" for i in range(100)) + ".")[1]
    assert "The tree has 100 nodes, depth 99 and up to 2 vertices in a bag." in out


def test_notes_go_to_standard_error():
    code, out, error = run("solve", "--json", stdin="p htd 3 1\n1 1 2")
    assert (code, json.loads(out)["upper"]) == (0, "1")
    note = "standard input: vertices in no edge are left out: 3"
    assert error == f"note: {note}\nread standard input as PACE: 2 vertices, 1 edge\n"
    assert (json.loads(out)["notes"], json.loads(out)["warnings"]) == ([note], [])


def test_names_cannot_control_the_terminal():
    assert "{\\x1b[2J} covered by [b]" in run("solve", stdin="[b](\x1b[2J).")[1]


@pytest.mark.parametrize(
    "call",
    [
        *(f"{command} @.hif{option}" for command in ("solve", "stats") for option in ("", " --json", " @")),
        *(f"convert @.hif --to {to}" for to in ("hyperbench", "pace", "hif", "datalog", "sql")),
        *(f"check @.hif @.gml{option}" for option in ("", " --json", " @.gml @", " @ --json", " --encoding @")),
        *("batch @ @", "batch . --match @.cnf", "draw --to @", "draw @.hif @.gml -o @.svg"),
        *("solve @", "solve @.hif -o @/c.json", "solve --@", "solve --kind @", "solve --width @", "solve @.cnf"),
        *("convert @.hif @.gml --to gml", "stats @.hg", "reduce @.cnf", "reduce a @", "audit --cases 1 -- @", "@"),
        *(f"audit --cases 1 --shrink-time 0 -o @{option} -- sh @.sh" for option in ("", " --json")),
    ],
)
def test_no_command_lets_a_name_control_the_terminal(tmp_path, monkeypatch, call):
    name = "\x1b]0;x\x07\x7f\x9b\u202e\x08"
    monkeypatch.chdir(tmp_path)
    contents = {
        "hif": json.dumps({"incidences": [{"edge": name, "node": name + "\r\n"}], "nodes": [{"node": name}]}),
        "gml": f'graph [ node [ id 1 label "{{{name}}} {{{name}}}" ] ]',
        "hg": f"{name}(x), {name}(y)",
        "cnf": f"p cnf 1 1\n{name} 0",
        "sh": f"echo '{name}' >&2; exit 9",
    }
    for suffix, content in contents.items():
        (tmp_path / f"{name}.{suffix}").write_text(content, "utf-8")
    result = CliRunner().invoke(main, call.replace("@", name).split(" "), catch_exceptions=False, color=True)
    shown = result.output_bytes.decode()
    assert shown.replace("\n", "").isprintable() and re.search(r"\\x1b|\\u001b", shown), shown


def test_a_refusal_names_the_condition_the_node_and_the_vertex():
    code, out, _ = run("check", ROOT / "certificates/forgeries/bag-cover.json")
    assert (code, out.splitlines()[0]) == (1, "invalid: bag-cover: node 0 covers vertex 'x' only to 9/10")


@pytest.mark.parametrize(
    ("options", "code", "opening"),
    [
        (["--optimal"], 0, "valid and optimal: hw = 3"),
        (["--optimal", "--kind", "ghd"], 1, "valid, but not optimal: its width is 3 and ghw = 2, so the gap is 1"),
        (["--optimal", "--kind", "ghd", "--timeout", "0"], 3, "valid, but undecided whether optimal: 1 <= ghw <= 3"),
        (["--width", "2"], 1, "invalid: width: "),
    ],
)
def test_check_options(options, code, opening):
    exit_code, out, _ = run("check", H0, EXAMPLES / "h0.hd.json", *options)
    assert (exit_code, out[: len(opening)]) == (code, opening)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.hg"], "absent.hg: cannot be read"),
        (["solve", EXAMPLES], "cannot be read"),
        (["solve", H0, "--width", "two"], "expected a number"),
        (["solve", H0, "--timeout", "-1"], "the timeout must be"),
        (["solve", H0, "--kind", "tw"], "'tw' is not one of"),
        (["solve", H0, "-o", "absent/c.json"], "its folder does not exist"),
        (["solve", H0, "-o", EXAMPLES], "it is a folder"),
        (["solve", H0, "-o", "-"], "needs a file name"),
        (["check"], "Name a certificate"),
        (["check", "-", "-"], "only one of the"),
        (["check", H0], "this is no certificate"),
        (["solve", EXAMPLES / "h0.hd.json"], "this is a certificate, not a hypergraph"),
        (["check", EXAMPLES, "-o", "c.json"], "one file only"),
        (["check", ROOT / "refimpl"], "this folder has no certificate"),
        (["check", EXAMPLES, "--hypergraphs", H0], "needs a folder"),
        (["check", EXAMPLES, "--tolerance", "0.5"], "at most 0.1"),
    ],
)
def test_a_bad_call(arguments, message):
    code, out, error = run(*arguments)
    assert (code, out) == (2, "")
    assert message in error


def test_the_input_is_never_overwritten(tmp_path):
    path = saved(tmp_path, {"r": "x"})
    assert (run("solve", path, "-o", path)[0], path.read_text()) == (2, "r(x).")


def test_a_crash_is_a_bug_and_no_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(auto, "search", lambda *_: 1 / 0)
    code, out, error = run("solve", TRIANGLE, "-o", tmp_path / "c.json")
    assert (code, out, list(tmp_path.iterdir())) == (4, "", [])
    assert "a fault in refimpl" in error


@pytest.mark.parametrize(
    ("size", "options"),
    [
        *((20, ["--kind", kind]) for kind in KINDS),
        *((11, ["--method", method]) for method in ("bip", "degree")),
        *((11, ["--kind", "fhd", "--method", method]) for method in ("bip", "rank", "vc")),
    ],
)
def test_the_bytes_do_not_depend_on_the_hash_seed(tmp_path, size, options):
    outputs, path = set(), saved(tmp_path, scattered(2, size, 2 * size, 3))
    for seed in "123":
        command = [*COMMAND, "solve", path, *options, "-o", tmp_path / "c.json"]
        result = subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True, check=True)
        outputs.add((result.stdout, (tmp_path / "c.json").read_bytes()))
    assert len(outputs) == 1


def test_a_terminal_shows_progress_and_ctrl_c_saves_the_best(tmp_path):
    screen, terminal = pty.openpty()
    command = [*COMMAND, "solve", saved(tmp_path, hard()), "--json", "-o", tmp_path / "c.json"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        while b"(uncertified so far)" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, result["status"]) == (3, "bounds")
    assert str(check(tmp_path / "c.json", hard()).upper) == result["upper"]


def test_a_closed_pipe_keeps_the_exit_code():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*COMMAND, "solve", TRIANGLE, "--width", "2"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr.decode()) == (0, f"read {TRIANGLE} as HyperBench: 3 vertices, 3 edges\n")


def test_check_loads_no_solver():
    command = [sys.executable, "-X", "importtime", "-m", "refimpl", "check", H0, EXAMPLES / "h0.hd.json"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    loaded = {line.split("|")[-1].strip() for line in lines}
    assert "refimpl.checker" in loaded
    assert loaded.isdisjoint({"greenlet", "highspy", "numpy", "rich"})
    assert loaded.isdisjoint(
        {"gzip", "logging", "xml", "refimpl.commands.check.foreign", "refimpl.search", "refimpl.paper"}
    )


def test_a_file_on_standard_input_is_not_overwritten(tmp_path):
    (path := tmp_path / "in.hg").write_text("r(x).")
    with path.open() as file:
        result = subprocess.run([sys.executable, "-m", "refimpl", "solve", "-o", path], stdin=file, capture_output=True)
    assert (result.returncode, path.read_text()) == (2, "r(x).")
