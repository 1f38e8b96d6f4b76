"""Each recipe of docs/ci.md passes on a sound project, and fails once what it guards is broken."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, run

from refimpl import convert, solve

PAGE = (ROOT / "docs/ci.md").read_text("utf-8")
JOIN, RESULT = Path("instances/join.hg"), Path("results/join.json")
TRIANGLE = {"r": ["x", "y"], "s": ["y", "z"], "t": ["x", "z"]}
SQUARE = {"r": ["x", "y"], "s": ["y", "z"], "t": ["z", "w"], "u": ["w", "x"]}


@pytest.fixture(autouse=True)
def project(elsewhere, tmp_path, monkeypatch):
    for folder in ("instances", "results"):
        Path(folder).mkdir()
    JOIN.write_text(convert(TRIANGLE, "hyperbench"))
    solve(TRIANGLE, "fhd").save(RESULT)
    shutil.copy(EXAMPLES / "h0.hg", "instances")
    Path("results/h0.htd").write_text(convert(EXAMPLES / "h0.hd.json", "htd"))
    Path("instances/README.md").write_text("# Our queries\n")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / ".cache"))


def without_proof():
    RESULT.write_text(re.sub(r'(?s)"upper".*', '"upper": null, "lower": null}', RESULT.read_text()))


def wider():
    JOIN.write_text(convert(SQUARE, "hyperbench"))
    solve(SQUARE, "fhd").save(RESULT)


def nested_instance():
    Path("instances/more").mkdir()
    shutil.copy(JOIN, "instances/more")


OF_ONE_QUERY = {
    "the instance changes": lambda: JOIN.write_text(convert(SQUARE, "hyperbench")),
    "the instance is deleted": JOIN.unlink,
    "the result is deleted": RESULT.unlink,
    "the result is forged": lambda: RESULT.write_text(RESULT.read_text().replace('"1/2"', '"1/3"')),
    "the result is empty": lambda: RESULT.write_text(""),
    "the result is a summary": lambda: RESULT.write_text(run("solve", JOIN, "--json")[1]),
    "the result is other JSON": lambda: RESULT.write_text('{"width": 1}'),
    "the result is a no": lambda: RESULT.write_text('{"Root": {"Bag": null, "Cover": null}}'),
    "the result proves nothing": without_proof,
}
OF_A_FOLDER = OF_ONE_QUERY | {
    "an instance is added": lambda: shutil.copy(JOIN, "instances/new.hg"),
    "a damaged instance is added": lambda: Path("instances/new.hg").write_text("r(x,"),
    "an instance without an extension is added": lambda: shutil.copy(JOIN, "instances/new"),
    "a namesake is added": lambda: Path("instances/join.hgr").write_text(convert(SQUARE, "pace")),
    "a namesake is added further down": nested_instance,
}


def breakages(table):
    return pytest.mark.parametrize("breakage", table.values(), ids=table)


@breakages(OF_ONE_QUERY | {"the query gets wider": wider})
def test_the_check_of_one_query(breakage):
    command = re.search(r"\$ refimpl (check instances/join.hg .*)", PAGE)[1].split()
    assert run(*command)[0] == 0
    breakage()
    assert run(*command)[0] in (1, 2)


@breakages(OF_A_FOLDER)
def test_the_step_for_ci(breakage):
    command = re.search(r"run: refimpl (.*)", PAGE)[1].split()
    assert run(*command)[0] == 0
    breakage()
    assert run(*command)[0] in (1, 2)
    assert re.search("<(failure|error) ", Path("report.xml").read_text())


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@breakages(
    {name: OF_A_FOLDER[name] for name in ("the instance changes", "the result is deleted", "an instance is added")}
)
def test_the_hook_with_pre_commit_itself(breakage, monkeypatch):
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    Path(".pre-commit-config.yaml").write_text(re.search(r"(?s)```yaml\n(repos:.*?)```", PAGE)[1])
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    subprocess.run([*git, "init", "--quiet"], check=True)

    def hook():
        subprocess.run([*git, "add", "instances", "results", ".pre-commit-config.yaml"], check=True)
        return subprocess.run(["pre-commit", "run"], capture_output=True, text=True)

    assert "Passed" in hook().stdout
    subprocess.run([*git, "commit", "--quiet", "--no-verify", "--message", "Sound"], check=True)
    breakage()
    assert (outcome := hook()).returncode == 1 and "Failed" in outcome.stdout


def test_the_copy_of_the_checker():
    shutil.copytree(ROOT / "refimpl/checker", "checker")
    command = [sys.executable, *re.search(r"\$ python (-S .*)", PAGE)[1].split()]
    assert subprocess.run(command).returncode == 0
    OF_ONE_QUERY["the result is forged"]()
    assert subprocess.run(command).returncode == 1


@pytest.mark.parametrize(
    ("breakage", "warning"),
    [
        ("the result is deleted", "warning: there is no result for instances/join.hg"),
        ("the result is a summary", "warning: what refimpl solve --json prints is no proof"),
        ("the result proves nothing", "so it proves nothing"),
    ],
)
def test_without_strict_it_is_a_warning(breakage, warning):
    OF_A_FOLDER[breakage]()
    code, _, error = run("check", "results", "--hypergraphs", "instances")
    assert code == 0 and warning in error


def test_what_needs_no_result_of_its_own():
    Path("instances/join.hgr").write_text(convert(TRIANGLE, "pace"))
    Path("instances/notes.txt").write_text("These come from the warehouse.")
    Path("instances/schema.sql").write_text("CREATE TABLE r (x int);")
    assert run("check", "results", "--hypergraphs", "instances", "--strict", "--schema", "instances/schema.sql")[0] == 0
    assert run("check", RESULT, "--hypergraphs", "instances", "--strict")[0] == 0


def test_subfolders_mirror_each_other():
    for folder in ("instances/more", "results/more"):
        Path(folder).mkdir()
    Path("instances/more/join.hg").write_text(convert(SQUARE, "hyperbench"))
    solve(SQUARE).save("results/more/join.json")
    assert run("check", "results", "--hypergraphs", "instances", "--strict")[1].endswith("3 files: 3 passed\n")
