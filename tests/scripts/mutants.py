"""Mutation tests of the checker and of the paper's code.

    python tests/scripts/mutants.py [FILE...]

A FILE is a path below `refimpl/` or its end, such as `paper`, `paper/fhd.py` or `upper.py`. Without one, all are taken.

The mutations are those of mutmut, and one more for the text of f-strings. mutmut's own runner passes over decorated
functions and the top level of a module, and starts Python for every mutant. This one works on a copy, and forks each
trial from a process that has loaded everything that the mutant cannot change.

It fails unless the survivors are exactly those in the `equivalent.txt` beside the tests of each folder.
"""

import compileall
import gc
import importlib
import os
import resource
import shutil
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from py_compile import PycInvalidationMode

import libcst
import pytest
from hypothesis import Phase, settings
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

ROOT = Path(__file__).resolve().parents[2]
OPERATORS = [*mutation_operators, (libcst.FormattedStringText, lambda node: [node.with_changes(value="XX")])]
PYTEST = ["-x", "--assert=plain", "--tb=no", "--capture=no", "--noconftest", "-p", "no:cacheprovider"]
COPIED = ["refimpl", "tests", "certificates", "docs"]


def nodes(node):
    if not isinstance(node, libcst.Annotation):
        yield node
        for child in node.children:
            yield from nodes(child)


def mutants(source):
    """Each mutant of a module, with the lines in which it differs."""
    wrapper = MetadataWrapper(libcst.parse_module(source))
    spans, lines = wrapper.resolve(WhitespaceInclusivePositionProvider), source.splitlines(keepends=True)
    for node in nodes(wrapper.module):
        for mutated in (new for kind, operator in OPERATORS if isinstance(node, kind) for new in operator(node)):
            start, end = spans[node].start, spans[node].end
            before, after = lines[start.line - 1][: start.column], lines[end.line - 1][end.column :]
            changed = before + wrapper.module.code_for_node(mutated) + after
            yield "".join([*lines[: start.line - 1], changed, *lines[end.line :]]), changed


def passes(trial, seconds):
    """Whether a trial succeeds in a process of its own, within this much processor time and 2 GiB."""
    if (child := os.fork()) == 0:
        try:
            for stream in range(3):
                os.dup2(os.open(os.devnull, os.O_RDWR), stream)
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
            resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
            os._exit(0 if trial() else 1)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


def tests_pass(*arguments):
    return pytest.main([*PYTEST, *arguments]) == 0


def forget(*packages):
    """The next import of these reads their files again."""
    for name in [name for name in sys.modules if name.startswith(packages)]:
        parent, _, child = name.rpartition(".")
        if parent in sys.modules:
            vars(sys.modules[parent]).pop(child, None)
        del sys.modules[name]


def checker_trials():
    """The transcript kills most mutants at once. Only the rest meet pytest."""
    transcript = importlib.import_module("transcript")
    expected = list(zip(transcript.cases(), transcript.stored_entries(), strict=True))
    forget("refimpl", "transcript")

    def transcript_holds():
        transcript.checker = importlib.import_module("refimpl.checker")
        return all(transcript.entry(*case) == stored for case, stored in expected)

    files = ["tests/checker/test_checker_interface.py", "tests/checker/test_checker_command.py"]
    return lambda _: passes(transcript_holds, 2) and passes(partial(tests_pass, "-k", "not copy", *files), 10)


def paper_trials():
    """Each module meets only the tests that are named after it. Those have their quickest cases first."""
    for name in (
        "support",
        "refimpl.covers.named",
        "refimpl.formats.certificates.certificate",
        "refimpl.checker",
        "highspy",
    ):
        importlib.import_module(name)
    settings.register_profile("mutants", settings(), phases=[Phase.explicit, Phase.generate])
    settings.load_profile("mutants")
    forget("refimpl.paper")
    return lambda path: passes(partial(tests_pass, f"tests/paper/test_paper_{path.name}"), 6)


TRIALS = {"checker": checker_trials, "paper": paper_trials}


def enter_copy(folder):
    for part in COPIED:
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", folder)
    os.chdir(folder)
    os.environ |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "OPENBLAS_NUM_THREADS": "1", "THOROUGH": ""}
    sys.path[:1] = [str(folder), str(folder / "tests"), str(folder / "tests/checker")]
    sys.dont_write_bytecode = True
    compileall.compile_dir(folder, quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH)


def mutate(path, survives):
    """Prints what is amiss, and returns how many mutants met which fate."""
    lines = Path("tests", path.parent.name, "equivalent.txt").read_text(encoding="utf-8").splitlines()
    excused = [line for line in lines if line.startswith(f"{path.name}: ")]
    source, fates = path.read_text(encoding="utf-8"), Counter(killed=0, listed=0, survived=0)
    every = list(mutants(source))
    gc.collect()
    gc.freeze()  # or each trial would spend its time collecting what it has inherited
    if every and not survives(path):
        sys.exit(f"the tests of {path} fail without a mutant")
    for mutant, changed in every:
        path.write_text(mutant, encoding="utf-8")
        if not survives(path):
            fates["killed"] += 1
        elif (entry := f"{path.name}: {' '.join(changed.split('  # ')[0].split())}") in excused:
            excused.remove(entry)
            fates["listed"] += 1
        else:
            print("survived:", entry, flush=True)
            fates["survived"] += 1
    path.write_text(source, encoding="utf-8")
    for entry in excused:
        print("stale:", entry)
    fates["stale"] = len(excused)
    return fates


def report(title, fates):
    print(f"{title}:", ", ".join(f"{number} {fate}" for fate, number in fates.items()), flush=True)


def names_of(path):
    return {path.parent.name, path.name, f"{path.parent.name}/{path.name}"}


def main(names):
    paths = [path for folder in TRIALS for path in sorted(Path("refimpl", folder).glob("*.py"))]
    if unknown := set(names).difference(*map(names_of, paths)):
        return f"no such file: {', '.join(sorted(unknown))}"
    chosen, total = [path for path in paths if not names or names_of(path) & set(names)], Counter()
    for folder in dict.fromkeys(path.parent.name for path in chosen):
        survives = TRIALS[folder]()
        for path in (path for path in chosen if path.parent.name == folder):
            report(f"{folder}/{path.name}", fates := mutate(path, survives))
            total.update(fates)
    report("in all", total)
    return 1 if total["survived"] or total["stale"] else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        enter_copy(Path(scratch))
        sys.exit(main(sys.argv[1:]))
