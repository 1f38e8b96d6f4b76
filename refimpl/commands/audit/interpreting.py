"""Tells what a solver means by the output of one run. What it means is not yet held against the truth."""

import re
import signal
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...formats.decompositions import bare_answers
from ...formats.decompositions.claims import Denial, StatedWidth
from ...formats.decompositions.logs import end_of_brackets
from ...formats.options import Reading
from ...formats.reading import Document
from ...formats.solver_output import read_output
from ...formats.table import Holds
from ...formats.text.source import Loaded
from ...messages.errors import InputError, TooLarge
from ...model.width import parse_number
from ...resources.limits import BYTES
from .solver import Answer

WHAT_WAS_READ = re.compile(rb"\Aread .+ as .+: [\d,]+ vert(ex|ices), [\d,]+ edges?\r?\n")
"""The line that refimpl itself writes to standard error in every run."""

CERTIFICATE = re.compile(r'(?m)^[ \t]*+\{\s*+"format"\s*:\s*"refimpl')
WHAT_VARIES = re.compile(rb"refimpl-audit-\w+|[0-9][0-9.,e+-]*")
NOISE_OF_FLOATS = Fraction(1, 10**6)


class Number(NamedTuple):
    """A width without a decomposition. Rounding may have moved it by `slack`."""

    width: Fraction
    slack: Fraction


class Unclear(NamedTuple):
    """Output that is neither a result nor a "no". If it `is_broken`, it was meant to be a result."""

    cause: str
    is_broken: bool = False


class Crash(NamedTuple):
    """An exit status that stands for no answer, with the solver's last words."""

    cause: str


Meaning = Loaded | Number | Denial | Unclear | Crash


@dataclass
class Interpreter:
    """`pattern` finds a width in the output. `own_no` is the gist of a run that was seen to mean "no"."""

    pattern: re.Pattern[str] | None
    yes_statuses: Collection[int]
    no_statuses: Collection[int]
    own_no: tuple[int | None, bytes] | None = None

    def meaning(self, answer: Answer, decides: bool) -> Meaning:
        """For a run that has ended. A decomposition comes back unread. Only a solver that `decides` can say "no"."""
        if answer.status in self.no_statuses:
            return Denial(None)
        # Status 1 is a common "no", and a common crash. A crash has something to say.
        stderr = WHAT_WAS_READ.sub(b"", answer.stderr)
        may_deny = answer.status == 1 and decides and not stderr
        if answer.status not in (0, *self.yes_statuses) and not may_deny:
            return Crash(_last_words(answer.status or 0, stderr))
        if len(answer.written or answer.stdout) > BYTES.value:
            raise BYTES.refusal("its output has too many bytes")
        if not (answer.written + answer.stdout + stderr).strip() or gist(answer) == self.own_no:
            return Denial(None)
        found = self._number(answer) or _result(answer)
        return Denial(None) if may_deny and isinstance(found, Loaded) and 1 not in self.yes_statuses else found

    def _number(self, answer: Answer) -> Number | Unclear | None:
        """The last match counts, since a solver may print each improvement."""
        if self.pattern is None:
            return None
        for content in (answer.written, answer.stdout, answer.stderr):
            if matches := list(self.pattern.finditer(content.decode(errors="replace"))):
                text = (matches[-1][min(1, self.pattern.groups)] or "").strip().replace(",", ".")
                try:
                    return Number(parse_number(text), _rounding_of(text))
                except InputError:
                    return Unclear(f"--answer finds {text[:40]!r}, which is no number", is_broken=True)
        return None


def gist(answer: Answer) -> tuple[int | None, bytes]:
    """The status and all the output, but for what differs between runs: the numbers and the temporary folder."""
    return answer.status, WHAT_VARIES.sub(b"0", b"\0".join([answer.written, answer.stdout, answer.stderr]))


def _rounding_of(number: str) -> Fraction:
    """`2.33` may stand for 7/3, but `2.3` and `2.0` are taken at their word."""
    places = len(match[1]) if (match := re.fullmatch(r"[0-9]*\.([0-9]+)", number)) else 0
    return max(Fraction(1, 10**places), NOISE_OF_FLOATS) if places >= 2 else Fraction(0)


def _result(answer: Answer) -> Meaning:
    output, is_broken = Document("its output", answer.written or answer.stdout, Reading()), bool(answer.written)
    try:
        source = output.source
        if certificate := CERTIFICATE.search(source.text):
            text = source.text[certificate.start() : end_of_brackets(source.text, certificate.start())]
            return Loaded(output.name, text.encode("utf-8", "surrogatepass"))
        holds = output.format_as_result.holds
        is_broken = is_broken or holds is Holds.DECOMPOSITION
        if holds is Holds.CERTIFICATE:
            return output
        if not is_broken and not bare_answers.parse(source):
            return _without_result(answer)
        said = read_output(output)
    except TooLarge:
        raise  # our limit, so no fault of the solver
    except InputError as error:
        return Unclear(str(error), is_broken)
    if isinstance(said, StatedWidth):
        return Number(said.width, Fraction(0) if said.width.denominator == 1 else NOISE_OF_FLOATS)
    return said if isinstance(said, Denial) else output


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
