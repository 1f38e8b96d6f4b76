"""Past a limit comes a refusal that says how to raise it, and never a verdict."""

import json
import os
import re
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, run

from refimpl import InputError, TooLarge, check, convert, read_hypergraph
from refimpl.resources import limits

HUGE = 10**12
EDGE = "p htd 2 1\n1 1 2\n"
FHD = "s fhtd 1 1 2 1\nb 1 1 2\nw 1 1 1\n"
CEILINGS = [value for value in vars(limits).values() if isinstance(value, limits.Ceiling)]
THIRDS = "r(x), s(x), t(x).", 'graph [ node [ id 1 label "{} {r=1, s=1/997, t=1/991} {x}" ] ]'
LONG_NAME = f"r({'x' * 500}).", "s htd 3 1 1 1\nb 1 1\nb 2 1\nb 3 1\n1 2\n2 3\nw 1 1 1\nw 2 1 1\nw 3 1 1"
CASES = {  # the variable, a value that is too low, one that is enough, the command, and its files
    "a file": ("BYTES", len(EDGE) - 1, len(EDGE), "stats", [EDGE]),
    "long names in many bags": ("BYTES", 1000, 9000, "check", LONG_NAME),
    "a certificate that is made": ("BYTES", 100, 1000, "check", [EDGE, FHD]),
    "work on a decomposition": ("WORK", 1, 10**6, "check", [EDGE, FHD]),
    "work on a certificate": ("WORK", 1, 10**6, "convert --to gml", [(EXAMPLES / "triangle.fhd.json").read_text()]),
    "a conversion": ("BYTES", 200, 400, "convert --to hif", [f"{'r' * 100}(x, y, z)."]),
    "vertices": ("COUNT", 1, 2, "solve", [EDGE]),
    "a primal graph": ("COUNT", 5, 6, "convert --to gr", ["r(a, b, c, d)."]),
    "lonely bags": ("COUNT", 8, 9, "convert --to td", ["1(9).", 'graph [ node [ id 1 label "{1} {9}" ] ]']),
    "a weight": ("DIGITS", 3, 4, "check", [EDGE, FHD.replace("w 1 1 1", "w 1 1 1.000")]),
    "an exponent": ("DIGITS", 6, 7, "solve --width 1e5", [EDGE]),
    "a sum": ("DIGITS", 4, 6, "check", THIRDS),
    "an integer": ("DIGITS", 2, 3, "solve", ['{"incidences": [{"edge": 123, "node": 1}]}']),
    "JSON": ("JSON_DEPTH", 2, 3, "solve", ['{"incidences": [{"edge": "[[\\"[", "node": 1}]}']),
    "GML": ("GML_DEPTH", 2, 3, "check", ["r(x).", 'graph [ node [ id 1 label "{r} {x}" a [ ] ] ]']),
    "SQL in brackets": ("SQL_DEPTH", 149, 150, "solve", [f"SELECT {'(' * 150}a.x{')' * 150} FROM a"]),
    "SQL without brackets": ("SQL_DEPTH", 1, 200, "solve", [f"SELECT {'NOT ' * 400}a.x FROM a"]),
    "SQL that backtracks": ("SQL_STEPS", 10, 10**5, "solve", ["SELECT 1 FROM " + " LEFT JOIN ".join("abcdefghij")]),
}


@pytest.fixture
def files(tmp_path):
    def written(*texts):
        for i, text in enumerate(texts):
            (tmp_path / str(i)).write_text(text)
        return [tmp_path / str(i) for i in range(len(texts))]

    return written


def assert_refused(outcome, variable):
    code, out, error = outcome
    assert (code, out) == (3, "")
    assert re.search(rf"^refused: .*REFIMPL_MAX_{variable}\b", error, re.MULTILINE), error


@pytest.mark.parametrize("case", CASES)
def test_a_limit_refuses_and_can_be_raised(case, files, monkeypatch):
    variable, too_low, enough, command, texts = CASES[case]
    arguments = [*command.split(), *files(*texts)]
    monkeypatch.setenv(f"REFIMPL_MAX_{variable}", str(too_low))
    assert_refused(run(*arguments), variable)
    monkeypatch.setenv(f"REFIMPL_MAX_{variable}", str(enough))
    assert run(*arguments)[0] == 0


@pytest.mark.parametrize("command", ["solve", "stats", "convert --to hif", "check"])
@pytest.mark.parametrize("header", [f"p htd {HUGE} 1", f"p tw 2 {HUGE}", f"{HUGE} 2", f"1 {HUGE**3}"])
def test_a_hypergraph_that_declares_too_much(command, header, files):
    paths = files(f"{header}\n1 2\n", FHD)
    assert_refused(run(*command.split(), *paths[: 1 + (command == "check")]), "COUNT")


@pytest.mark.parametrize("command", ["check", "convert --to td"])
@pytest.mark.parametrize("header", [f"s htd {HUGE} 1 2 1", f"s td 1 2 {HUGE}", f"s fhtd 1 1 2 {HUGE}"])
def test_a_decomposition_that_declares_too_much(command, header, files):
    assert_refused(run(*command.split(), *files(EDGE, f"{header}\nb 1 1 2\n")), "COUNT")


@pytest.mark.parametrize("header", [f"p cnf {HUGE} 1", f"p cnf 1 {HUGE}"])
def test_a_formula_that_declares_too_much(header):
    assert_refused(run("reduce", "-", stdin=f"{header}\n1 0\n"), "COUNT")


@pytest.mark.parametrize("path", ["/dev/zero", "-"])
def test_input_without_an_end_is_refused_in_little_memory(path):
    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))

    with open("/dev/zero") as endless:
        command = [sys.executable, "-m", "refimpl", "check", path]
        result = subprocess.run(command, stdin=endless, capture_output=True, text=True, preexec_fn=confine)
    assert_refused((result.returncode, result.stdout, result.stderr), "BYTES")


def test_a_pipe_in_a_folder_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe.json")
    (tmp_path / "c.json").write_bytes((EXAMPLES / "h0.hd.json").read_bytes())
    assert run("check", tmp_path)[1].endswith("1 file: 1 passed\n")


def test_among_many_files_a_refusal_is_undecided(files):
    code, out, _ = run("check", *files(EDGE, FHD, f"s td {HUGE} 1 1"), "--json")
    assert (code, [file["valid"] for file in json.loads(out)["files"]]) == (3, [True, None])


@pytest.mark.parametrize("value", ["0", "-1", "1e9", "2**30", " ", "010", "٣"], ids=ascii)
def test_a_malformed_limit_is_an_error(value, monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_BYTES", value)
    code, out, error = run("check", EXAMPLES / "h0.hd.json")
    assert (code, out) == (2, "") and "REFIMPL_MAX_BYTES must be a positive whole number" in error


def test_a_malformed_limit_of_the_checker_is_an_error(monkeypatch):
    monkeypatch.setenv("REFIMPL_MAX_WORK", "much")
    code, out, error = run("check", EXAMPLES / "h0.hd.json")
    assert (code, out) == (2, "") and error.startswith("error: REFIMPL_MAX_WORK must be")


def test_digits_can_be_raised_past_the_limit_of_python(files):
    paths = files(THIRDS[0], THIRDS[1].replace("1/997", f"1/{'7' * 5000}"))
    environment = os.environ | {"REFIMPL_MAX_DIGITS": "6000"}
    result = subprocess.run([sys.executable, "-m", "refimpl", "check", *paths], env=environment, capture_output=True)
    assert result.stdout.startswith(b"valid: fhw <= 7") and len(result.stdout) > 10_000


def test_short_weights_with_a_long_sum_in_a_certificate():
    edges = {f"e{i}": ["x"] for i in range(400)}
    fields = json.loads(check(b'graph [ node [ id 1 label "{e0} {x}" ] ]', edges, kind="fhd").certificate)
    fields["upper"]["nodes"][0]["cover"] |= {f"e{i}": f"1/{10**17 + i}" for i in range(1, 400)}
    fields["upper"]["width"] = "2"
    with pytest.raises(TooLarge, match="the sum of the weights of node 1"):
        convert(json.dumps(fields).encode(), "fhtd")


def test_a_tree_in_json_may_be_higher_than_python_can_recurse():
    node = '{"Bag": ["x"], "Cover": ["r"], "Children": ['
    assert check(f'{{"Root": {node * 2000}{"]}" * 2000}}}'.encode(), b"r(x).").upper == 1


@pytest.mark.parametrize("name", ["idna", "punycode", "unicode_escape", "undefined", "zlib", "a\0"], ids=ascii)
def test_a_codec_that_is_not_for_files(name):
    with pytest.raises(InputError, match="there is no text encoding called"):
        read_hypergraph(b"r(\xff).", encoding=name)


def test_the_manual_gives_each_default():
    rows = Path(ROOT, "docs/limits.md").read_text("utf-8").splitlines()
    assert CEILINGS and [c for c in CEILINGS if not any(f"| {c.default:,} | `{c.variable}` |" in r for r in rows)] == []


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not keep this limit")
def test_lack_of_memory_is_never_an_answer_or_a_bug():
    call = f"{sys.executable} -m refimpl solve {EXAMPLES / 'fano.hg'} --kind fhd --width 5/2"
    codes = []
    for megabytes in (24, 60, 100, 120, 140, 2000):
        result = subprocess.run(f"ulimit -v {megabytes}000; {call}", shell=True, capture_output=True, text=True)
        assert result.returncode == 0 or "out of memory" in result.stderr
        codes.append(result.returncode)
    assert set(codes) == {0, 3} and codes[-1] == 0


@pytest.mark.parametrize(("variable", "value"), [("REFIMPL_MAX_BYTES", "300"), ("REFIMPL_MAX_WORK", "1")])
def test_our_own_result_is_no_input(variable, value, monkeypatch):
    expected = run("solve", EXAMPLES / "fano.hg", "--to", "ghtd")
    monkeypatch.setenv(variable, value)
    assert run("solve", EXAMPLES / "fano.hg", "--to", "ghtd") == expected and expected[0] == 0
