"""Holds a solver's answers about one hypergraph against our certified bounds."""

import math
import re
import signal
import warnings
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ..formats.reading import read_hypergraph
from ..formats.source import Loaded
from ..messages.errors import InputError, InputNote, TooLarge
from ..messages.phrases import decimal
from ..model.hypergraph import Edges
from ..model.width import WIDTH_NAMES, Kind
from ..resources.limits import BYTES
from ..solving.certifying import Ended, Stop
from ..solving.solution import Solution
from ..solving.solve import solve
from ..tools.convert import convert
from ..validating.check import check
from .solver import Answer, Solver

Fault = Literal["invalid", "unreadable", "wrong-no", "not-least", "crash", "hang"]
OUR_TIMEOUT = 30
WHAT_WAS_READ = re.compile(rb"\Aread .+ as .+: [\d,]+ vert(ex|ices), [\d,]+ edges?\r?\n")
"""The line that refimpl itself writes to standard error in every run."""


@dataclass(frozen=True)
class Finding:
    """Two with the same `signature` are taken for one bug."""

    signature: tuple[Fault, str]
    message: str
    edges: Edges
    text: str
    width: str
    answer: Answer
    truth: Solution


@dataclass
class Judge:
    """Tries one solver on hypergraphs, and counts its `runs` and the decompositions that were `checked`."""

    solver: Solver
    kind: Kind
    tolerance: Fraction | None
    heuristic: bool
    yes_statuses: Collection[int]
    no_statuses: Collection[int]
    stop: Stop | None
    runs: int = 0
    checked: int = 0

    def tick(self) -> None:
        """Raise `Ended` if the caller has asked to stop."""
        if self.stop and self.stop():
            raise Ended

    def examine(self, edges: Edges) -> tuple[Solution, Finding | None]:
        """Our certificate is about the file that the solver gets, in the names that it has there."""
        with warnings.catch_warnings(action="ignore", category=InputNote):
            text = convert(edges, self.solver.format)
            truth = solve(read_hypergraph(text.encode()), self.kind, timeout=OUR_TIMEOUT, stop=self.stop)
            for width in self._widths(truth):
                self.tick()
                answer, self.runs = self.solver.ask(text, decimal(width), self.tick), self.runs + 1
                if verdict := self._verdict(text, width, answer, truth):
                    return truth, Finding(verdict[:2], verdict[2], edges, text, decimal(width), answer, truth)
        return truth, None

    def _widths(self, truth: Solution) -> Iterator[Fraction]:
        """One that can be reached, and one just below what can. Both are decimals."""
        yield Fraction(math.ceil(truth.upper * 10**4), 10**4)
        below = Fraction(math.ceil(truth.lower * 100) - 2, 100) if self.kind == "fhd" else truth.lower - 1
        if self.solver.has("width") and below >= 1:
            yield below

    def _verdict(self, text: str, width: Fraction, answer: Answer, truth: Solution) -> tuple[Fault, str, str] | None:
        name, asked = WIDTH_NAMES[self.kind], width if self.solver.has("width") else None
        if answer.status is None:
            return "hang", "", f"no answer within {self.solver.timeout:g} s"
        # Status 1 is a common "no", and a common crash. A crash has something to say.
        is_quiet = not WHAT_WAS_READ.sub(b"", answer.stderr)
        denies = answer.status in self.no_statuses or (answer.status == 1 and is_quiet and asked is not None)
        if answer.status not in (0, *self.yes_statuses) and not denies:
            return "crash", str(answer.status), _last_words(answer.status, answer.stderr)
        if answer.cut and not denies:
            raise BYTES.refusal("its output has too many bytes")
        if answer.decomposition is None or denies:
            if asked is None:
                return "unreadable", "", "it wrote no decomposition"
            if asked >= truth.upper and not self.heuristic:
                return "wrong-no", "", f"it found nothing of width {decimal(asked)}, but {name} <= {truth.upper}"
            return None
        most = None if asked is None else asked + (self.tolerance or 0)
        try:
            output = Loaded("its output", answer.decomposition)
            report = check(output, text.encode(), kind=self.kind, width=most, tolerance=self.tolerance)
        except TooLarge:
            raise  # our limit, so no fault of the solver
        except InputError as error:
            return "unreadable", "", str(error)
        self.checked += 1
        if report.upper is None:
            return "invalid", report.violations[0].rule, str(report.violations[0])
        if asked is None and report.upper > truth.upper + (self.tolerance or 0) and not self.heuristic:
            return "not-least", "", f"its decomposition has width {report.upper}, but {name} <= {truth.upper}"
        return None


def _last_words(status: int, stderr: bytes) -> str:
    how = f"exit status {status}"
    with suppress(ValueError):
        how = f"killed by {signal.Signals(-status).name}"
    return ": ".join([how, *(line[:200] for line in stderr.decode(errors="replace").strip().splitlines()[-1:])])
