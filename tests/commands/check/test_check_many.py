"""`refimpl check` on many files, for CI."""

import gzip
import json
import shutil
from xml.etree import ElementTree

import pytest
from support import EXAMPLES, ROOT, example, run

from refimpl import convert
from refimpl.formats.hypergraphs import hyperbench


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "deep").mkdir()
    shutil.copy(EXAMPLES / "h0.hg", "deep")
    shutil.copy(EXAMPLES / "triangle.fhd.json", ".")
    (tmp_path / "deep/h0.hg.gml.gz").write_bytes(gzip.compress(convert(EXAMPLES / "h0.hd.json", "gml").encode()))
    (tmp_path / "settings.json").write_text('{"threads": 2}')
    (tmp_path / "h0.json").write_text(convert(example("h0"), "hif"))
    return tmp_path


def test_a_folder(results):
    lines = ["./triangle.fhd.json: valid: fhw = 3/2", "./deep/h0.hg.gml.gz: valid: hw <= 3", "2 files: 2 passed"]
    note = "note: JSON of no known sort is passed over: ./settings.json\n"
    read = "read 2 files, each as HyperBench or a certificate: 13 vertices, 11 edges in all\n"
    assert run("check", ".") == (0, "\n".join([*lines, ""]), note + read)


def test_links_are_followed_once_and_an_empty_root_is_not_passed_over(results):
    (results / "deep/loop").symlink_to(results)
    (results / "deep/h0.json").write_text('{"Root": null}')
    assert run("check", "deep")[1].endswith("3 files: 2 passed, 1 unreadable\n")


def test_names_go_with_the_named_hypergraph_and_numbers_with_the_numbered(results):
    (results / "deep/h0.hgr").write_text(convert(example("h0"), "pace"))
    for to in ("gml", "htd"):
        (results / f"deep/h0.{to}").write_text(convert(EXAMPLES / "h0.hd.json", to))
    files = json.loads(run("check", "deep/h0.gml", "deep/h0.htd", "--json")[1])["files"]
    assert [(file["valid"], file["hypergraph"]) for file in files] == [(True, "deep/h0.hg"), (True, "deep/h0.hgr")]


def test_a_bad_file_costs_one_row(results):
    shutil.copy(ROOT / "certificates/forgeries/bag-cover.json", "<a\x1b&>.json")
    assert run("check", ".")[0] == 1
    (results / "cut.json").write_bytes((EXAMPLES / "h0.hd.json").read_bytes()[:12])
    (results / "alone.htd").write_text("s htd 0 0 0 0")
    code, out, _ = run("check", ".", "--json", "--junit", "report.xml")
    result, suite = json.loads(out), ElementTree.parse("report.xml").find("testsuite")
    assert (code, result["valid"], result["counts"]) == (
        2,
        False,
        {"passed": 2, "failed": 1, "unreadable": 2, "undecided": 0},
    )
    assert "none of that name" in result["files"][1]["error"]
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["5", "1", "2"]
    assert (suite[0].get("name"), suite[0][0].tag) == ("./<a\\x1b&>.json", "failure")
    assert suite[0][0].get("message").startswith("invalid: bag-cover")


@pytest.mark.parametrize("hypergraph", ["deep/h0.hg", "h0.json", "-"])
def test_a_hypergraph_comes_first(results, hypergraph):
    files = "deep/h0.hg.gml.gz", EXAMPLES / "h0.ghd.json", "triangle.fhd.json"
    code, out, _ = run("check", hypergraph, *files, stdin=(EXAMPLES / "h0.hg").read_text())
    assert (code, out.splitlines()[-1]) == (1, "3 files: 2 passed, 1 failed")
    assert "triangle.fhd.json: invalid: other-hypergraph" in out


def test_two_certificates_and_a_folder_of_hypergraphs(results):
    assert run("check", "triangle.fhd.json", EXAMPLES / "h0.hd.json")[0] == 0
    assert run("check", ".", "--hypergraphs", EXAMPLES)[0] == 0
    assert run("check", ".", "--hypergraphs", "deep")[0] == 2


@pytest.mark.parametrize(("ending", "code"), [("", 0), ("x", 2)], ids=["sound", "broken"])
@pytest.mark.parametrize("first", [[], ["deep/h0.hg"]], ids=["by name", "named first"])
def test_a_shared_hypergraph_is_parsed_once(results, monkeypatch, first, ending, code):
    parsed, parse = [], hyperbench.parse
    monkeypatch.setattr(hyperbench, "parse", lambda source: parsed.append(source.name) or parse(source))
    (results / "deep/h0.hg").write_text((EXAMPLES / "h0.hg").read_text() + ending)
    shutil.copy("deep/h0.hg.gml.gz", "deep/h0.gml.gz")
    exit_code, out, _ = run("check", *first, "deep")
    assert (exit_code, parsed) == (code, ["deep/h0.hg"]) and "2 files: 2 " in out


def test_undecided_is_skipped_in_junit(results):
    assert run("check", "deep", "--optimal", "--timeout", "0", "--junit", "report.xml")[0] == 3
    assert ElementTree.parse("report.xml").find("testsuite").get("skipped") == "1"


def test_violations_are_capped_and_counted(tmp_path):
    (tmp_path / "h.hg").write_text(",".join(f"e{i}(v{i})" for i in range(600)) + ".")
    assert run("check", tmp_path / "h.hg", "-", stdin="graph [ ]")[1].endswith(
        "and 1,150 more: 1,200 violations in all\n"
    )
    result = json.loads(run("check", tmp_path / "h.hg", "-", "--json", stdin="graph [ ]")[1])
    assert (result["violation_count"], len(result["violations"])) == (1200, 1000)


def test_warnings_and_strict(tmp_path):
    (tmp_path / "g.gr").write_text("p tw 1 0\n")
    (tmp_path / "g.td").write_text("s td 1 1 1\n\nb 1 1\n")
    code, out, error = run("check", tmp_path / "g.td", "-o", tmp_path / "c.json")
    assert (code, out) == (0, "valid: tw <= 0\n") and error.startswith("warning: ")
    (warning,) = json.loads(run("check", tmp_path / "g.td", "--json")[1])["warnings"]
    assert error.startswith(f"warning: {warning}\n")
    read = f"read {tmp_path / 'g.gr'} as PACE: 0 vertices, 0 edges\n"
    assert run("check", tmp_path / "g.gr", tmp_path / "c.json") == (0, "valid: tw <= 0\n", read)
    assert (
        run("check", tmp_path / "g.td", "--strict")[0]
        == run("check", tmp_path / "g.td", "-o", tmp_path / "g.gr")[0]
        == 2
    )


@pytest.mark.parametrize("content", ["", "Segmentation fault", '{"threads": 2}'])
def test_a_damaged_first_result_is_not_taken_for_the_hypergraph(results, content):
    (results / "a.json").write_text(content)
    code, out, _ = run("check", "a.json", "triangle.fhd.json")
    assert code == 2 and out.endswith("2 files: 1 passed, 1 unreadable\n")


@pytest.mark.parametrize("options", [["--junit", "deep/h0.hg"], ["--junit", "same", "-o", "same"]])
def test_a_report_replaces_no_input_and_no_other_output(results, options):
    assert run("check", "deep/h0.hg.gml.gz", *options)[0] == 2
    assert (results / "deep/h0.hg").read_bytes() == (EXAMPLES / "h0.hg").read_bytes()
    assert not (results / "same").exists()
