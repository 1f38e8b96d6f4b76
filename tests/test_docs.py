"""The manual's examples run, and print what it says."""

import os
import pkgutil
import random
import re
import shutil
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest
from manual import TUTORIALS, follow, snippets
from support import EXAMPLES, ROOT, SHARED

import refimpl

PAGES = [ROOT / "README.md", ROOT / "certificates/README.md", *sorted(ROOT.glob("docs/*.md"))]


ELSEWHERE = {
    ("README.md", "sh"): "test_the_commands_of_the_readme_are_those_of_ci",
    ("benchmark.md", "sh"): "test_the_commands_that_repeat_the_benchmark",
    ("batch.md", "sh"): "test_the_commands_for_a_cluster_in_the_manual",
    ("ci.md", "yaml"): "test_the_hook_with_pre_commit_itself",
    ("certificate.md", "json"): "test_the_examples_of_the_specification",
    ("concepts.md", "text"): "test_the_pictures_of_the_three_kinds",
    ("formats.md", "text"): "test_the_files_that_show_the_formats",
}
"""The snippets that `follow` passes over, each with a test that runs them."""


def blocks(page, language):
    return "".join(text for _, found, text in snippets(page) if found == language)


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pytest.fixture
def clone(empty_folder):
    for folder in ("certificates", "refimpl", "tests"):
        Path(folder).symlink_to(ROOT / folder)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page not in TUTORIALS and blocks(page, "console") + blocks(page, "pycon")],
    ids=lambda page: page.name,
)
def test_a_page_in_a_clone(page, clone):
    follow(page)


def test_the_tutorials_one_after_another_in_an_empty_folder(empty_folder):
    for page in TUTORIALS:
        follow(page)


@pytest.mark.parametrize(
    "text",
    [
        "select r.a from r join s on r.a = s.b",
        "select r.c, s.c from r, s where r.a = r.b and r.b = s.a and s.c is null",
        "select r.a, t.c from r, s, t where r.a = s.a",
        "select r.c, sum(s.c * (1 - t.c)) as gain from r, s, t, r as u"
        " where r.a = s.b and s.a = t.b and t.a = u.b and u.a = r.b and u.c < 2 group by r.c order by gain desc",
    ],
)
def test_the_join_plan_on_other_queries(text):
    answer, choices = follow(TUTORIALS[-1])["answer"], random.Random(1).choices
    with closing(sqlite3.connect(":memory:")) as db:
        for table in "rst":
            db.execute(f"CREATE TABLE {table} (a, b, c)")
            db.executemany(f"INSERT INTO {table} VALUES (?, ?, ?)", [choices([0, 1, 2, None], k=3) for _ in range(30)])
        assert Counter(answer(db, text.encode())) == Counter(db.execute(text)) != Counter()


def test_no_snippet_is_left_out():
    sorts = {(page.name, language) for page in PAGES for name, language, _ in snippets(page) if not name}
    assert {sort for sort in sorts if sort[1] not in ("console", "pycon")} == ELSEWHERE.keys()
    code = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    assert [test for test in ELSEWHERE.values() if f"def {test}(" not in code] == []


def test_the_files_that_show_the_formats():
    named, numbered, pace, gml = (text.encode() for *_, text in snippets(ROOT / "docs/formats.md"))
    assert refimpl.check(pace, numbered).upper == refimpl.check(gml, named).upper == 1.5


@pytest.mark.parametrize("name", ["h0.ghd", "h0.hd", "triangle.fhd"])
def test_the_pictures_of_the_three_kinds(name):
    """To renew one: refimpl draw certificates/examples/h0.ghd.json -o docs/ghd.svg"""
    hypergraph = blocks(ROOT / "docs/concepts.md", "text").encode() if name.startswith("h0") else None
    picture = refimpl.draw(EXAMPLES / f"{name}.json", hypergraph)
    assert (ROOT / f"docs/{name.partition('.')[2]}.svg").read_text("utf-8") == picture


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
    commands = {line.partition("#")[0].strip() for line in blocks(ROOT / "README.md", "sh").splitlines()}
    scripts = (ROOT / ".ci/run").read_text() + (ROOT / ".ci/install").read_text()
    assert commands and commands <= set(scripts.splitlines())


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


LABEL = r"\b(?:def|alg|thm|theo|lem|lemma|cor|corol|prop):[\w-]+"
COMMENT = "<!--(.*?)-->"


def test_the_map_to_the_paper_leaves_nothing_out():
    """Beside the name of each result, the map has its LaTeX label in a comment."""
    if not (source := SHARED.parent / "paper/paper.tex").exists():
        pytest.skip("the paper is not at ../shared/paper")
    text = re.sub(r"(?<!\\)%.*", "", source.read_text("utf-8"))
    labels = set(re.findall(r"\\label\{((?:def|alg|thm|theo|lem|lemma|cor|corol|prop):[^}]+)\}", text))
    comments = re.findall(COMMENT, (ROOT / "docs/paper.md").read_text("utf-8"))
    assert labels and labels == set(re.findall(LABEL, " ".join(comments)))


@pytest.mark.parametrize("page", ["paper.md", "proofs.md"])
def test_a_reader_sees_no_latex_labels(page):
    assert re.findall(LABEL, re.sub(COMMENT, "", (ROOT / "docs" / page).read_text("utf-8"))) == []


def test_the_proofs_page_names_every_module_and_real_tests():
    page, modules = (ROOT / "docs/proofs.md").read_text("utf-8"), sorted(ROOT.glob("proofs/test_*.py"))
    code = "".join(path.read_text("utf-8") for path in [*modules, *ROOT.glob("tests/paper/*.py")])
    assert [name for name in re.findall(r"`(test_\w+)`", page) if f"def {name}(" not in code] == []
    assert {path.name for path in modules if path.name not in page} == {"test_contracts.py", "test_evidence.py"}


def sources_in(folder):
    return [path for path in folder.rglob("*.*") if path.suffix in (".py", ".lean")]


def test_the_line_counts_of_what_is_trusted():
    """They may be off by a twentieth, so that not every edit needs a new count."""
    page = (ROOT / "docs/soundness.md").read_text("utf-8")
    stated, counted = {}, {}
    for folder, rows in re.findall(r"^\| what \| in `(.*)` \| lines \|\n.*\n((?:\|.*\n)+)", page, re.MULTILINE):
        for names, lines in re.findall(r"\| (`.*`) \| ([\d,]+) \|$", rows, re.MULTILINE):
            places = [ROOT / folder / name for name in re.findall("`(.*?)`", names)]
            files = [file for place in places for file in (sources_in(place) if place.is_dir() else [place])]
            stated[names] = int(lines.replace(",", ""))
            counted[names] = sum(bool(line.strip()) for file in files for line in file.read_bytes().splitlines())
    assert len(stated) == 8 and stated == pytest.approx(counted, rel=0.05, abs=5)
