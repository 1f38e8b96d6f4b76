"""`audit`: runs someone's solver on many hypergraphs, and keeps a small case of each way in which it fails."""

import os
import shlex
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ..formats.arguments import Width, exact_tolerance, one_of, seconds
from ..formats.output import write_atomically
from ..formats.reading import read_hypergraph
from ..formats.source import PathLike
from ..messages.errors import InputError, InputNote, TooLarge
from ..model.hypergraph import Edges, Hypergraph
from ..model.width import KINDS, Kind
from ..solving.certifying import Ended, Stop
from ..validating.finding_files import files_in
from .cases import generated
from .judging import Fault, Finding, Judge
from .shrinking import shrink
from .solver import INPUT_NAMES, Solver

MOST_FAILURES = 10


@dataclass(frozen=True, kw_only=True)
class Failure:
    """The solver failed on `case`. `message` and `edges` are about the shrunk hypergraph, saved in `folder`."""

    fault: Fault
    case: str
    message: str
    edges: Mapping[str, frozenset[str]] = field(repr=False)
    folder: Path
    command: str


@dataclass(frozen=True, kw_only=True)
class Audit:
    """Of `cases` hypergraphs, the solver `failed` on some. `failures` has the first of each sort. Its
    `runs` gave `checked` decompositions.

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


def audit(
    command: Sequence[str],
    kind: Kind = "ghd",
    *,
    format: str = "hyperbench",
    cases: int = 70,
    seed: int = 0,
    folder: PathLike | None = None,
    output: PathLike = "audit-failures",
    timeout: float = 10,
    shrink_time: float = 60,
    tolerance: Width | None = None,
    heuristic: bool = False,
    yes_statuses: Collection[int] = (),
    no_statuses: Collection[int] = (),
    progress: Callable[[str], None] | None = None,
    stop: Stop | None = None,
) -> Audit:
    """Run the command on generated hypergraphs, and on those in `folder`.

    In its words, `{hypergraph}`, `{width}` and `{output}` are filled in. With `{width}` the solver decides that width;
    without, it is to find the least. A `heuristic` may miss decompositions. The statuses are its exit codes.
    """
    if isinstance(command, str) or not command or not all(isinstance(word, str) for word in command):
        raise InputError("expected the solver's command as a list of words")
    if not isinstance(cases, int) or cases < 0 or not (cases or folder):
        raise InputError(f"--cases must be 1 or more, or 0 with a folder, not {cases!r}")
    solver = Solver(command, one_of("solver's format", format, list(INPUT_NAMES)), seconds(timeout))
    judge = Judge(
        solver, one_of("kind", kind, KINDS), exact_tolerance(tolerance), heuristic, yes_statuses, no_statuses, stop
    )
    paths, patience = [] if folder is None else _paths(folder, output), seconds(shrink_time)
    failures: dict[tuple[Fault, str], Failure] = {}
    done = failed = undecided = 0
    finished, tell = False, progress or (lambda _: None)
    with suppress(Ended):
        for name, edges in _hypergraphs(paths, cases, seed):
            if failed == MOST_FAILURES:
                break
            tell(f"{name}: {done} done, {failed} failed")
            try:
                truth, finding = judge.examine(edges)
            except TooLarge as error:
                warnings.warn(f"the audit ends undecided at {name}: {error}", InputNote, stacklevel=2)
                break
            done, failed, undecided = done + 1, failed + bool(finding), undecided + (truth.status != "optimal")
            if finding and finding.signature not in failures:
                tell(f"{name}: shrinking")
                failures[finding.signature] = _saved(name, finding, shrink(finding, judge, patience), solver, output)
        else:
            finished = True
    found = tuple(failures.values())
    return Audit(
        cases=done,
        runs=judge.runs,
        checked=judge.checked,
        failed=failed,
        undecided=undecided,
        finished=finished,
        failures=found,
    )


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
            warnings.warn(f"passed over: {error}", InputNote, stacklevel=2)
    if paths and not read:
        raise InputError("no file in the folder is a hypergraph")


def _saved(case: str, original: Finding, small: Finding, solver: Solver, output: PathLike) -> Failure:
    """In a folder of its own, so that an earlier audit's failures stay."""
    fault, input_name = small.signature[0], INPUT_NAMES[solver.format]
    folder = next(path for i in count(1) if not os.path.lexists(path := Path(output, f"{fault}-{i}")))
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None
    command = shlex.join(solver.filled(folder, small.width))
    command += "" if solver.has("hypergraph") else f" < {shlex.quote(str(folder / input_name))}"
    files = {
        input_name: small.text.encode(),
        f"original-{input_name}": original.text.encode(),
        "certificate.json": small.truth.certificate,
        "command.txt": os.fsencode(f"{command}\n"),
        "failure.txt": f"{fault}: {small.message}\n".encode(errors="backslashreplace"),
        "answer.txt": small.answer.decomposition,
        "stdout.txt": small.answer.stdout,
        "stderr.txt": small.answer.stderr,
    }
    for name, content in files.items():
        if content:
            write_atomically(folder / name, content)
    edges = Hypergraph.of(small.edges).edges
    return Failure(fault=fault, case=case, message=small.message, edges=edges, folder=folder, command=command)
