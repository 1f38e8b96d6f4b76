"""Follows pages of the manual in the current folder, as a reader would. It needs only the standard library.

    python tests/manual.py

follows the four tutorials. Three dots in an expected output stand for any text.
"""

import codeop
import doctest
import re
import subprocess
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
TUTORIALS = [DOCS / f"{name}.md" for name in ("validating", "ci", "baseline", "joins")]
SNIPPET = re.compile(r"(?ms)(?:Save it as\s`([\w.]+)`:\n\n)?^```(\w*)\n(.*?)^```$")


def snippets(page):
    """Each with the name under which the reader is to save it, if any, and its language."""
    return SNIPPET.findall(page.read_text("utf-8"))


def follow(page):
    """Run its snippets, and return the names that its Python session ends with."""
    session = {}
    for name, language, text in snippets(page):
        if name:
            Path(name).write_text(text)
        elif language == "console":
            type_into_a_shell(text)
        elif language == "pycon":
            require_whole_statements(text)
            examples = doctest.DocTestParser().get_doctest(text, session, page.name, str(page), 0)
            failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples, clear_globs=False)
            assert attempted and not failed, page.name
            session = examples.globs
    return session


def require_whole_statements(text):
    """At Python's prompt a loop or a function ends only with an empty line, which doctest does not need."""
    for statement in re.findall(r"(?m)^>>> .*(?:\n\.\.\.(?: .*)?$)*", text):
        assert codeop.compile_command("\n".join(line[4:] for line in statement.splitlines())), statement


def type_into_a_shell(text):
    for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text):
        result = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert doctest.OutputChecker().check_output(expected, result.stdout, doctest.ELLIPSIS), (command, result.stdout)
        assert expected.strip() != "..." or result.returncode == 0, (command, result.stdout)


if __name__ == "__main__":
    for tutorial in TUTORIALS:
        follow(tutorial)
