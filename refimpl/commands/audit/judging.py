"""Holds a solver's answers about one hypergraph against our certified bounds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from ...formats.decompositions.claims import Denial, StatedWidth
from ...formats.hypergraphs.given import Given
from ...messages.errors import InputError, TooLarge
from ...messages.notes import muted
from ...messages.phrases import decimal
from ...model.hypergraph import Edges, Hypergraph
from ...model.kinds import TRAITS, Kind
from ..check.check import NO_DECOMPOSITION, check
from ..convert import convert
from ..solve.certifying import Ended, Stop
from ..solve.solution import Solution
from ..solve.solve import solve
from .function import Function
from .interpreting import Crash, Interpreter, Tree, Unclear, width_in_log
from .solver import Answer, Solver

Fault = Literal["invalid", "unreadable", "wrong-no", "not-least", "too-narrow", "crash", "hang"]
OUR_TIMEOUT = 30


class Case(NamedTuple):
    """A hypergraph, the file that the solver gets for it, and our bounds in the names that it has there."""

    edges: Edges
    text: str
    truth: Solution


class Verdict(NamedTuple):
    """What is wrong with an answer. `detail` tells faults of one name apart: it is a rule or an exit status."""

    fault: Fault
    message: str
    detail: str = ""


@dataclass(frozen=True)
class Finding:
    """The solver was asked for `width` on the case, if it takes one, and its answer was at fault."""

    verdict: Verdict
    case: Case
    width: Fraction
    answer: Answer

    @property
    def signature(self) -> tuple[Fault, str]:
        """Two findings that agree in this are taken for one bug."""
        return self.verdict.fault, self.verdict.detail


@dataclass
class Judge:
    """Tries one solver on hypergraphs, and counts its `runs` and the decompositions or widths that were `checked`."""

    solver: Solver | Function
    interpreter: Interpreter
    kind: Kind
    tolerance: Fraction | None
    heuristic: bool
    stop: Stop | None
    runs: int = 0
    checked: int = 0

    def tick(self) -> None:
        """Raise `Ended` if the caller has asked to stop."""
        if self.stop and self.stop():
            raise Ended

    def case(self, edges: Edges) -> Case:
        """Converts the hypergraph for the solver, and solves it."""
        with muted():
            text = convert(Given(Hypergraph.of(edges)), self.solver.format)
            truth = solve(text.encode(), self.kind, timeout=OUR_TIMEOUT, stop=self.stop)
        return Case(edges, text, truth)

    def examine(self, case: Case) -> Finding | None:
        """The first fault at any of the widths."""
        return next(filter(None, (self.ask(case, width) for width in self.widths(case.truth))), None)

    def widths(self, truth: Solution) -> Iterator[Fraction]:
        """One that can be reached, and one just below what can. Both are decimals."""
        yield Fraction(math.ceil(truth.upper * 10**4), 10**4)
        is_fractional = TRAITS[self.kind].is_fractional
        below = Fraction(math.ceil(truth.lower * 100) - 2, 100) if is_fractional else truth.lower - 1
        if self.solver.has("width") and below >= 1:
            yield below

    def run(self, case: Case, width: Fraction) -> Answer:
        """One run of the solver."""
        self.tick()
        self.runs += 1
        return self.solver.ask(case.text, decimal(width), self.tick)

    def ask(self, case: Case, width: Fraction) -> Finding | None:
        """One run of the solver, and its fault if it has one."""
        verdict = self.verdict(case, width, answer := self.run(case, width))
        return verdict and Finding(verdict, case, width, answer)

    def verdict(self, case: Case, width: Fraction, answer: Answer) -> Verdict | None:
        """None if there is nothing to hold against the answer."""
        if answer.status is None:
            return Verdict("hang", f"no answer within {self.solver.timeout:g} s")
        asked = width if self.solver.has("width") else None
        with muted():
            meaning = self.interpreter.meaning(answer, asked)
            if isinstance(meaning, Tree):
                verdict, logged = self._of_decomposition(case, asked, meaning), width_in_log(answer)
                if verdict or logged is None or logged.kind != self.kind:
                    return verdict
                meaning = logged
        if isinstance(meaning, Crash):
            return Verdict("crash", meaning.cause, meaning.sort)
        if isinstance(meaning, StatedWidth):
            return self._of_number(case.truth, asked, meaning)
        return self._of_nothing(case.truth, asked, meaning)

    def _of_nothing(self, truth: Solution, asked: Fraction | None, meaning: Denial | Unclear) -> Verdict | None:
        """What is unclear may be a "no", so it passes wherever that would."""
        may_deny = asked is not None and (asked < truth.upper or self.heuristic)
        if isinstance(meaning, Unclear):
            return None if may_deny and not meaning.is_broken else Verdict("unreadable", meaning.cause)
        if asked is None:
            return Verdict("unreadable", "it wrote no decomposition")
        message = f"it found nothing of width {decimal(asked)}, but {TRAITS[self.kind].width_name} <= {truth.upper}"
        return None if may_deny else Verdict("wrong-no", message)

    def _of_number(self, truth: Solution, asked: Fraction | None, number: StatedWidth) -> Verdict | None:
        (too_low, top), name = number.window(self.tolerance), TRAITS[self.kind].width_name
        self.checked += 1
        if not top.admits(truth.lower):
            return Verdict("too-narrow", f"it gives the width {decimal(number.width)}, but {name} >= {truth.lower}")
        if asked is not None:
            return self._of_nothing(truth, asked, Denial(None)) if too_low.admits(asked) else None
        if too_low.admits(truth.upper) and not self.heuristic:
            return Verdict("not-least", f"it gives the width {decimal(number.width)}, but {name} <= {truth.upper}")
        return None

    def _of_decomposition(self, case: Case, asked: Fraction | None, tree: Tree) -> Verdict | None:
        slack, truth = self.tolerance or 0, case.truth
        most = None if asked is None else asked + slack
        try:
            report = check(tree.source, case.text.encode(), kind=self.kind, width=most, tolerance=self.tolerance)
        except TooLarge:
            raise  # our limit, so no fault of the solver
        except InputError as error:
            return Verdict("unreadable", str(error))
        self.checked += 1
        if report.upper is None:
            first = report.violations[0] if report.violations else NO_DECOMPOSITION
            return Verdict("invalid", str(first), first.rule)
        if asked is None and report.upper > truth.upper + slack and not self.heuristic:
            message = f"its decomposition has width {report.upper}, but {TRAITS[self.kind].width_name} <= {truth.upper}"
            return Verdict("not-least", message)
        return None
