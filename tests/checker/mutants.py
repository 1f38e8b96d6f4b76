"""Mutation tests of the checker: `make mutants`, or `python tests/checker/mutants.py upper.py` for some of its files.

The mutations are those of mutmut, and one more for the text of f-strings. mutmut's own runner passes over decorated
functions and the top level of a module, and starts pytest for every mutant. This one first compares the transcript,
which kills most mutants at once, and only then runs the tests in `TESTS`. It works on a copy.

It fails unless the survivors are exactly those in `equivalent.txt`.
"""

import compileall
import importlib
import os
import resource
import shutil
import sys
import tempfile
from pathlib import Path
from py_compile import PycInvalidationMode

import libcst
import pytest
import transcript
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

ROOT = Path(__file__).resolve().parents[2]
EXPECTED = list(zip(transcript.cases(), transcript.stored_entries(), strict=True))
TESTS = ["tests/checker/test_checker_interface.py", "tests/checker/test_checker_command.py"]  # less those of a copy
OPERATORS = [*mutation_operators, (libcst.FormattedStringText, lambda node: [node.with_changes(value="XX")])]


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


def transcript_holds():
    transcript.checker = importlib.import_module("refimpl.checker")
    return all(transcript.entry(*case) == stored for case, stored in EXPECTED)


def tests_pass():
    return pytest.main(["-x", "--assert=plain", "--tb=no", "-k", "not copy", *TESTS]) == 0


def passes(trial, seconds):
    """Whether a trial succeeds in a process of its own, within this much processor time and 1 GiB."""
    if (child := os.fork()) == 0:
        try:
            for stream in range(3):
                os.dup2(os.open(os.devnull, os.O_RDWR), stream)
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
            resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
            os._exit(0 if trial() else 1)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


def survives():
    return passes(transcript_holds, 2) and passes(tests_pass, 10)


def enter_copy(folder):
    for part in ("refimpl/checker", "tests/checker", "certificates/forgeries", "docs"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "refimpl/__init__.py").touch()
    os.chdir(folder)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    sys.path[:1] = [str(folder), str(folder / "tests/checker")]
    sys.dont_write_bytecode = True
    compileall.compile_dir(folder, quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
    for name in [name for name in sys.modules if name.startswith(("refimpl", "transcript"))]:
        del sys.modules[name]


def main(names):
    paths = [path for path in sorted(Path("refimpl/checker").glob("*.py")) if path.name in names or not names]
    if not paths or not survives():
        return "no such file, or the tests fail without a mutant"
    lines = Path("tests/checker/equivalent.txt").read_text(encoding="utf-8").splitlines()
    excused = [line for line in lines if line and not line.startswith("#")]
    excused = [line for line in excused if not names or line.split(":")[0] in names]
    killed = equivalent = unexcused = 0
    for path in paths:
        source = path.read_text(encoding="utf-8")
        for mutant, changed in mutants(source):
            path.write_text(mutant, encoding="utf-8")
            if not survives():
                killed += 1
            elif (entry := f"{path.name}: {' '.join(changed.split('  # ')[0].split())}") in excused:
                excused.remove(entry)
                equivalent += 1
            else:
                print("survived:", entry, flush=True)
                unexcused += 1
        path.write_text(source, encoding="utf-8")
    for entry in excused:
        print("stale:", entry)
    print(f"{killed} killed, {equivalent} equivalent, {unexcused} survived, {len(excused)} stale")
    return 1 if unexcused or excused else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        enter_copy(Path(scratch))
        sys.exit(main(sys.argv[1:]))
