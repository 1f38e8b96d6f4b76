"""`audit`: runs someone's solver on many hypergraphs, and keeps a small case of each way in which it fails."""

import os
import re
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from ...formats.reading import read_hypergraph
from ...formats.text.source import PathLike
from ...messages.errors import InputError, TooLarge
from ...messages.notes import notify
from ...model.hypergraph import Edges, Hypergraph
from ...model.kinds import DEFAULT_KIND, KINDS, KindOrWidth, kind_among
from ...resources.borrowing import long_numbers
from ..arguments import Width, exact_tolerance, one_of, seconds
from ..folders import files_in
from ..solve.certifying import Ended, Stop
from .cases import DEFAULT_CASES, MIDDLING, generated
from .failures import Failure, saved_failure
from .function import Function
from .interpreting import Interpreter
from .judging import Fault, Finding, Judge
from .shrinking import shrink
from .solver import INPUT_NAMES, Solver
from .trial import try_out

MOST_FAILURES = 10
MOST_SLOW = 10
"""A solver that has run out of time so often gets no further middling cases."""

TINY_EDGES, TINY_VERTICES = 5, 10


@dataclass(frozen=True, kw_only=True)
class Audit:
    """Of `cases` hypergraphs, the solver `failed` on some. `failures` has the first of each sort. Its
    `runs` gave `checked` decompositions or widths. On the `slow` ones it passed the time limit, which is no fault.

    On the `undecided` ones our own bounds did not meet, so an answer between them passed. It is not `finished` if it
    was stopped, reached a limit, or gave up after too many failures.
    """

    cases: int
    runs: int
    checked: int
    failed: int
    undecided: int
    finished: bool
    failures: tuple[Failure, ...]
    slow: int = 0


@long_numbers
def audit(
    command: Sequence[str] | Callable[..., object],
    kind: KindOrWidth = DEFAULT_KIND,
    *,
    format: str = "hyperbench",
    cases: int = DEFAULT_CASES,
    seed: int = 0,
    folder: PathLike | None = None,
    output: PathLike = "audit-failures",
    timeout: float = 10,
    shrink_time: float = 60,
    tolerance: Width | None = None,
    heuristic: bool = False,
    answer: str | None = None,
    fail_slow: bool = False,
    yes_statuses: Collection[int] = (),
    no_statuses: Collection[int] = (),
    progress: Callable[[str], None] | None = None,
    stop: Stop | None = None,
) -> Audit:
    """Run the command on generated hypergraphs, and on those in `folder`.

    In its words, `{hypergraph}`, `{width}` and `{output}` are filled in. With `{width}` the solver decides that width;
    without, it is to find the least. A `heuristic` may miss decompositions. The statuses are its exit codes.
    `answer` is a regular expression that finds the width in its output. With `fail_slow`, any timeout is a fault.

    The solver may also be a function of the hypergraph, as a dict, and perhaps of the `width`. It returns a tree
    that `check` takes, its output as text or a `Path`, a bare width, or None for "no".

    Raises `InputError`, with the solver's output in its notes, if the call does not work on a trivial case.

    >>> result = audit(lambda edges: 2, "ghd", cases=1)
    >>> result.failures[0].message
    'it gives the width 2, but ghw <= 1'
    """
    if not isinstance(cases, int) or cases < 0 or not (cases or folder):
        raise InputError(f"--cases must be 1 or more, or 0 with a folder, not {cases!r}")
    solver = _solver(command, one_of("solver's format", format, list(INPUT_NAMES)), seconds(timeout))
    interpreter = Interpreter(_compiled(answer), yes_statuses, no_statuses)
    judge = Judge(solver, interpreter, kind_among(kind, KINDS), exact_tolerance(tolerance), heuristic, stop)
    paths = [] if folder is None else _paths(folder, output)
    tally = _Tally(judge, output, seconds(shrink_time), fail_slow, progress or (lambda _: None))
    finished, name = False, "a trivial case"
    try:
        try_out(judge)
        for name, edges in _hypergraphs(paths, cases, seed):
            if tally.failed == MOST_FAILURES:
                break
            if not name.startswith(f"{MIDDLING} case") or tally.slow < MOST_SLOW:
                tally.examine(name, edges)
        else:
            finished = True
    except Ended:
        pass
    except TooLarge as error:
        notify(f"the audit ends undecided at {name}: {error}")
    return Audit(
        cases=tally.cases,
        runs=judge.runs,
        checked=judge.checked,
        failed=tally.failed,
        slow=tally.slow,
        undecided=tally.undecided,
        finished=finished,
        failures=tuple(tally.failures.values()),
    )


class _Tally:
    """Counts the cases by their outcomes, and keeps the first failure of each sort."""

    def __init__(
        self, judge: Judge, output: PathLike, shrink_time: float, fail_slow: bool, tell: Callable[[str], None]
    ) -> None:
        self._judge, self._output, self._fail_slow, self._tell = judge, output, fail_slow, tell
        self._shrink_time = self._time_for_slow_cases = shrink_time
        self.cases = self.failed = self.slow = self.undecided = 0
        self.failures: dict[tuple[Fault, str], Failure] = {}

    def examine(self, name: str, edges: Edges) -> None:
        """Runs the solver on one hypergraph, and deals with any fault."""
        self._tell(f"{name}: {self.cases} done, {self.failed} failed")
        finding = small = self._judge.examine(case := self._judge.case(edges))
        self.cases += 1
        self.undecided += case.truth.status != "optimal"
        if finding and finding.verdict.fault == "hang" and not self._fail_slow:
            small = self._tiny_hang(name, finding)
            self.slow += small is None
        if finding is None or small is None:
            return
        self.failed += 1
        if finding.signature not in self.failures:
            self._tell(f"{name}: shrinking")
            small = shrink(finding, self._judge, self._shrink_time) if small is finding else small
            self.failures[finding.signature] = saved_failure(name, finding, small, self._judge, self._output)

    def _tiny_hang(self, name: str, finding: Finding) -> Finding | None:
        """A slow case is a fault only if it is tiny, or shrinks to a tiny one. All share one allowance of time."""
        if not _is_tiny(finding.case.edges) and finding.signature not in self.failures:
            self._tell(f"{name}: slow, so trying smaller cases")
            start = time.monotonic()
            finding = shrink(finding, self._judge, self._time_for_slow_cases)
            self._time_for_slow_cases -= time.monotonic() - start
        return finding if _is_tiny(finding.case.edges) else None


def _solver(command: Sequence[str] | Callable[..., object], format: str, timeout: float) -> Solver | Function:
    if callable(command):
        return Function(command, format, timeout)
    is_list = isinstance(command, Sequence) and not isinstance(command, str)
    if not is_list or not command or not all(isinstance(word, str) for word in command):
        raise InputError("expected the solver's command as a list of words, or a function")
    return Solver(command, format, timeout)


def _is_tiny(edges: Edges) -> bool:
    return len(edges) <= TINY_EDGES and len(Hypergraph.of(edges).vertices) <= TINY_VERTICES


def _compiled(pattern: str | None) -> re.Pattern[str] | None:
    try:
        return None if pattern is None else re.compile(pattern, re.MULTILINE)
    except (re.error, TypeError, OverflowError, RecursionError) as error:
        raise InputError(f"--answer needs a regular expression, but {pattern!r} is none: {error}") from None


def _paths(folder: PathLike, output: PathLike) -> list[str]:
    own = os.path.realpath(output) + os.sep
    if not (paths := [path for path in files_in(os.fspath(folder)) if not os.path.realpath(path).startswith(own)]):
        raise InputError(f"{os.fspath(folder)}: this folder has no files")
    return paths


def _hypergraphs(paths: list[str], cases: int, seed: int) -> Iterator[tuple[str, Edges]]:
    yield from generated(cases, seed)
    read = 0
    for path in paths:
        try:
            yield path, read_hypergraph(path)
            read += 1
        except InputError as error:
            notify(f"passed over: {error}")
    if paths and not read:
        raise InputError("no file in the folder is a hypergraph")
