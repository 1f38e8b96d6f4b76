"""Takes each rule out of the verified checker in turn, and sees whether its proof then fails.

    python tests/scripts/waivers.py [RULE...]

A waived rule stays in its place and always passes, so a proof fails only if it needs what the rule said. The exit code
is 1 unless the proof fails for exactly those rules that are not in `FOR_TIDINESS`. It needs `lake` on PATH.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).parents[2] / "proofs/lean"
USE = re.compile(r'\brequire(That)? "([a-z-]+)"')
WAIVERS = """
namespace Refimpl
abbrev waive {α : Type} (rule : String) (cases : List α) (place : α → String) (_holds : α → Bool) : Check Unit :=
  require rule cases place fun _ => true
abbrev waiveThat (rule place : String) (_holds : Bool) : Check Unit := requireThat rule place true
end Refimpl
"""  # noqa: RUF001
FOR_TIDINESS = {
    "node-id": "an id that is used twice stands for one of its nodes",
    "vertex-top": "connectedness alone leads each vertex of a bag to its top",
    "minor-vertex": "a name that is no vertex lies in no edge",
    "minor-disjoint": "parts that overlap still give a minor that is no wider",
    "proof-vertex": "an unknown name is read as the first part",
    "weights-negative": "a negative weight is read as 0",
    "pair-distinct": "a pair goes by one of its variables",
    "cycle-short": "a triangle has its chord already",
    "cycle-repeat": "the argument holds for any closed walk",
    "heavy-bound": "without a bound, no set is heavy",
    "step-literal": "an integer that is no literal is never true",
    "bundle-index": "a missing block is empty, and without a bound no set is heavy",
    "table-square": "a missing cell is read as the empty name, and a spare one is left out",
    "table-distinct": "a name in two places has to meet the other rules in both",
    "escape-arena": "names outside the arena are read as others within it",
}
"""The rules that keep a certificate well formed, each with the reason why soundness does without it."""


def build(project):
    """None if the theorem builds, and otherwise the first file with an error."""
    run = subprocess.run(["lake", "build", "Refimpl.Theorem"], cwd=project, capture_output=True, text=True)
    return re.search(r"error: (\S+\.lean)", run.stdout + run.stderr)[1] if run.returncode else None


def waived(source, rule):
    return USE.sub(lambda use: use[0].replace("require", "waive") if use[2] == rule else use[0], source)


def main():
    surprises = 0
    with tempfile.TemporaryDirectory() as folder:
        project = Path(shutil.copytree(PROJECT, Path(folder, "lean")))
        with (project / "Refimpl/Checker/Rules.lean").open("a", encoding="utf-8") as file:
            file.write(WAIVERS)
        paths = [*sorted(project.glob("Refimpl/Checker/*.lean")), project / "Refimpl/Checker.lean"]
        sources = {path: path.read_text("utf-8") for path in paths}
        rules = list(dict.fromkeys(use[2] for source in sources.values() for use in USE.finditer(source)))
        if unknown := set(sys.argv[1:]) - set(rules):
            sys.exit(f"no such rule can be waived: {', '.join(sorted(unknown))}")
        if failed := build(project):
            sys.exit(f"the proof fails with every rule in place, in {failed}")
        for rule in sys.argv[1:] or rules:
            for path, source in sources.items():
                path.write_text(waived(source, rule), "utf-8")
            failed = build(project)
            expected = failed is None if rule in FOR_TIDINESS else "Soundness" in (failed or "")
            surprises += not expected
            outcome = f"the proof fails in {failed}" if failed else f"the proof stands: {FOR_TIDINESS.get(rule)}"
            print(f"{'' if expected else 'UNEXPECTED '}{rule}: {outcome}", flush=True)
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
