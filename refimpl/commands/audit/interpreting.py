"""Tells what a solver means by the output of one run. What it means is not yet held against the truth."""

import re
import signal
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from numbers import Number
from typing import Any, NamedTuple

from ...formats.decompositions import bare_answers
from ...formats.decompositions.claims import Denial, StatedWidth
from ...formats.decompositions.logs import end_of_brackets
from ...formats.options import Reading
from ...formats.reading import Document
from ...formats.solver_output import read_output
from ...formats.table import Holds
from ...formats.text.source import Loaded, Source
from ...messages.errors import InputError, TooLarge
from ...resources.limits import BYTES
from ..solve.solution import Solution
from .function import Returned
from .solver import Answer

WHAT_WAS_READ = re.compile(rb"\Aread .+ as .+: [\d,]+ vert(ex|ices), [\d,]+ edges?\r?\n")
"""The line that refimpl itself writes to standard error in every run."""

CERTIFICATE = re.compile(r'(?m)^[ \t]*+\{\s*+"format"\s*:\s*"refimpl')
WHAT_VARIES = re.compile(rb"refimpl-audit-\w+|[0-9][0-9.,e+-]*")


class Tree(NamedTuple):
    """What may be a decomposition, as yet unread: a file, or what a function has returned."""

    source: Any


class Unclear(NamedTuple):
    """Output that is neither a result nor a "no". If it `is_broken`, it was meant to be a result."""

    cause: str
    is_broken: bool = False


class Crash(NamedTuple):
    """An exit status that stands for no answer, with the solver's last words, or an exception."""

    cause: str
    sort: str


Meaning = Tree | StatedWidth | Denial | Unclear | Crash


@dataclass
class Interpreter:
    """`pattern` finds a width in the output. `own_no` is the gist of a run that was seen to mean "no"."""

    pattern: re.Pattern[str] | None
    yes_statuses: Collection[int]
    no_statuses: Collection[int]
    own_no: tuple[int | None, bytes] | None = None

    def meaning(self, answer: Answer, asked: Fraction | None) -> Meaning:
        """For a run that has ended. Only a solver that was `asked` for a width can say "no" by its status 1."""
        if isinstance(answer, Returned):
            return _of_value(answer.value, asked)
        if answer.status in self.no_statuses:
            return Denial(None)
        # Status 1 is a common "no", and a common crash. A crash has something to say.
        stderr = WHAT_WAS_READ.sub(b"", answer.stderr)
        may_deny = answer.status == 1 and asked is not None and not stderr
        if answer.status not in (0, *self.yes_statuses) and not may_deny:
            return Crash(_last_words(answer.status or 0, stderr), str(answer.status))
        if len(answer.written or answer.stdout) > BYTES.value:
            raise BYTES.refusal("its output has too many bytes")
        if not (answer.written + answer.stdout + stderr).strip() or gist(answer) == self.own_no:
            return Denial(None)
        found = self._number(answer) or _result(answer)
        return Denial(None) if may_deny and isinstance(found, Tree) and 1 not in self.yes_statuses else found

    def _number(self, answer: Answer) -> StatedWidth | Unclear | None:
        """The last match counts, since a solver may print each improvement."""
        if self.pattern is None:
            return None
        for content in (answer.written, answer.stdout, answer.stderr):
            if matches := list(self.pattern.finditer(content.decode(errors="replace"))):
                text = (matches[-1][min(1, self.pattern.groups)] or "").strip().replace(",", ".")
                return _stated(text, "--answer finds")
        return None


def gist(answer: Answer) -> tuple[int | None, bytes]:
    """The status and all the output, but for what differs between runs: the numbers and the temporary folder."""
    return answer.status, WHAT_VARIES.sub(b"0", b"\0".join([answer.written, answer.stdout, answer.stderr]))


def _of_value(value: object, asked: Fraction | None) -> Meaning:
    """What a function means by what it has returned or raised."""
    if isinstance(value, BaseException):
        return Crash(f"{type(value).__name__}: {str(value)[:200]}", type(value).__name__)
    if isinstance(value, Solution) and value.status == "unknown":
        return Unclear("it left the width undecided")
    if value is None or value is False or (isinstance(value, Solution) and value.status == "no"):
        return Denial(None)
    if value is True:
        return Unclear("it returned True, but was asked for no width") if asked is None else StatedWidth(asked, None)
    if isinstance(value, Number):
        return _stated(str(value), "it returned")
    return Tree(value)


def _stated(text: str, how: str) -> StatedWidth | Unclear:
    try:
        return StatedWidth.written(text)
    except InputError:
        return Unclear(f"{how} {text[:40]!r}, which is no number", is_broken=True)


def width_in_log(answer: Answer) -> StatedWidth | None:
    """A width that the solver has printed, in a form that is known, beside the file of its decomposition."""
    with suppress(InputError):
        return bare_answers.of_bb4fhd(Source.of(answer.stdout)) if answer.written else None
    return None


def _result(answer: Answer) -> Meaning:
    output, is_broken = Document("its output", answer.written or answer.stdout, Reading()), bool(answer.written)
    try:
        source = output.source
        if certificate := CERTIFICATE.search(source.text):
            text = source.text[certificate.start() : end_of_brackets(source.text, certificate.start())]
            return Tree(Loaded(output.name, text.encode("utf-8", "surrogatepass")))
        holds = output.format_as_result.holds
        is_broken = is_broken or holds is Holds.DECOMPOSITION
        if holds is Holds.CERTIFICATE:
            return Tree(output)
        if not is_broken and not bare_answers.parse(source):
            return _without_result(answer)
        said = read_output(output)
    except TooLarge:
        raise  # our limit, so no fault of the solver
    except InputError as error:
        return Unclear(str(error), is_broken)
    return said if isinstance(said, Denial | StatedWidth) else Tree(output)


def _without_result(answer: Answer) -> Denial | Unclear:
    if bare_answers.SAYS_NO.search(answer.stderr.decode(errors="replace")):
        return Denial(None)
    printed = (answer.stdout.strip() or answer.stderr.strip()).decode(errors="replace")
    first_line = printed.partition("\n")[0].strip()[:60]
    return Unclear(f'it wrote no decomposition and no "no" that refimpl understands, but {first_line!r}')


def _last_words(status: int, stderr: bytes) -> str:
    how = f"exit status {status}"
    with suppress(ValueError):
        how = f"killed by {signal.Signals(-status).name}"
    return ": ".join([how, *(line[:200] for line in stderr.decode(errors="replace").strip().splitlines()[-1:])])
