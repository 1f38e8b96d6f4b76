"""The manual's examples run, and print what it says. Three dots stand for any text."""

import doctest
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, SHARED

import refimpl

PAGES = [ROOT / "README.md", ROOT / "certificates/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.DOTALL | re.MULTILINE))


def pages_with(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)], ids=lambda p: p.name)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    for folder in ("certificates", "refimpl", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pages_with("console")
def test_commands(page, clone):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", blocks(page, "console"), re.MULTILINE):
        result = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert doctest.OutputChecker().check_output(expected, result.stdout, doctest.ELLIPSIS), (command, result.stdout)


@pages_with("pycon")
def test_python(page, clone):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted and not failed


def test_the_files_that_show_the_formats():
    named, *others, pace, gml = re.findall(rb"```text\n(.*?)```", (ROOT / "docs/formats.md").read_bytes(), re.DOTALL)
    assert {refimpl.solve(refimpl.read_hypergraph(text), "fhd").upper for text in (named, *others)} == {1.5}
    assert refimpl.check(pace, others[0]).upper == refimpl.check(gml, named).upper == 1.5


def test_the_commands_that_repeat_the_benchmark(clone):
    """On a collection of two, and without setting up an environment."""
    Path("bench/hypergraphs").mkdir(parents=True)
    for name in ("job-1.dtl", "other.hg"):
        shutil.copy(ROOT / "certificates/examples/triangle.hg", f"bench/hypergraphs/{name}")
    Path("bench/sample.txt").write_text("job-1.dtl")
    Path("bench/published.csv").write_text("name,hw,ghw,fhw,ghw_seconds\njob-1.dtl,2,2,1.500,0.2\n")
    Path("docs").mkdir()
    here = f" -f {ROOT / 'Makefile'} -o .venv/installed-dev BIN={Path(sys.executable).parent} HYPERBENCH=bench"
    commands = re.findall("^(make .*?) *(?:#.*)?$", blocks(ROOT / "docs/benchmark.md", "sh"), re.MULTILINE)
    outputs = [subprocess.run(line + here, shell=True, check=True, capture_output=True).stdout for line in commands]
    assert b"certified optimal, within the timeout: 1" in outputs[0]
    assert "refimpl, certified: 1" in Path("docs/solved.svg").read_text("utf-8")


def test_the_commands_of_the_readme_are_those_of_ci():
    targets = re.findall(r"^make \w+", blocks(ROOT / "README.md", "sh"), re.MULTILINE)
    assert targets and set(targets) <= set((ROOT / ".ci/run").read_text().splitlines())


def anchors(page):
    headings = re.findall("^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    def leads(page, path, anchor):
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors(target))

    links = [
        (page, *link) for page in PAGES for link in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    ]
    assert links and [link for link in links if not leads(*link)] == []


def test_every_public_name_is_described():
    assert [name for name in refimpl.__all__ if f"`{name}" not in (ROOT / "docs/python.md").read_text("utf-8")] == []


def test_the_map_to_the_paper_names_code_that_exists():
    names = re.findall(r"`(\w+(?:\.\w+)+)`", (ROOT / "docs/paper.md").read_text("utf-8"))
    assert names and all(callable(pkgutil.resolve_name(f"refimpl.{name}")) for name in names)


def test_the_map_to_the_paper_leaves_nothing_out():
    if not (source := SHARED.parent / "paper/paper.tex").exists():
        pytest.skip("the paper is not at ../shared/paper")
    text = re.sub(r"(?<!\\)%.*", "", source.read_text("utf-8"))
    labels = set(re.findall(r"\\label\{((?:def|alg|thm|theo|lem|lemma|cor|corol|prop):[^}]+)\}", text))
    mapped = (ROOT / "docs/paper.md").read_text("utf-8")
    assert {label for label in labels if f"`{label}`" not in mapped} == set()


def test_the_proofs_page_names_every_module_and_real_tests():
    page, modules = (ROOT / "docs/proofs.md").read_text("utf-8"), sorted(ROOT.glob("proofs/test_*.py"))
    code = "".join(path.read_text("utf-8") for path in [*modules, *ROOT.glob("tests/paper/*.py")])
    assert [name for name in re.findall(r"`(test_\w+)`", page) if f"def {name}(" not in code] == []
    assert {path.name for path in modules if path.name not in page} == {"test_contracts.py", "test_evidence.py"}


def test_the_line_counts_of_what_is_trusted():
    """They may be off by a twentieth, so that not every edit needs a new count."""
    page = (ROOT / "docs/soundness.md").read_text("utf-8")
    stated, counted = {}, {}
    for folder, rows in re.findall(r"^\| what \| in `(.*)` \| lines \|\n.*\n((?:\|.*\n)+)", page, re.MULTILINE):
        for names, lines in re.findall(r"\| (`.*`) \| ([\d,]+) \|$", rows, re.MULTILINE):
            places = [ROOT / folder / name for name in re.findall("`(.*?)`", names)]
            files = [file for place in places for file in (place.glob("*.*") if place.is_dir() else [place])]
            stated[names] = int(lines.replace(",", ""))
            counted[names] = sum(bool(line.strip()) for file in files for line in file.read_bytes().splitlines())
    assert len(stated) == 9 and stated == pytest.approx(counted, rel=0.05, abs=5)
