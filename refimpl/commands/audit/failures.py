"""Repeats a failure of the solver, and saves all that its author needs to see it too."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ...formats.text.output import write_atomically
from ...formats.text.source import PathLike
from ...messages.errors import InputError, TooLarge
from ...messages.phrases import decimal
from ...model.hypergraph import Hypergraph
from ..solve.certifying import Ended
from .judging import Fault, Finding, Judge
from .solver import INPUT_NAMES

REPEATS = 8
REPEATS_OF_A_HANG = 2


@dataclass(frozen=True, kw_only=True)
class Failure:
    """The solver failed on `case`. `message` and `edges` are about the shrunk hypergraph, saved in `folder`.

    That run was made again `repeats` times, in `recurred` of which it failed in the same way.
    """

    fault: Fault
    case: str
    message: str
    edges: Mapping[str, frozenset[str]] = field(repr=False)
    folder: Path
    command: str
    repeats: int = 0
    recurred: int = 0


def _recurrence(finding: Finding, judge: Judge) -> list[bool]:
    outcomes = []
    with suppress(Ended, TooLarge):
        for _ in range(REPEATS_OF_A_HANG if finding.verdict.fault == "hang" else REPEATS):
            again = judge.ask(finding.case, finding.width)
            outcomes.append(again is not None and again.signature == finding.signature)
    return outcomes


def saved_failure(case: str, original: Finding, small: Finding, judge: Judge, output: PathLike) -> Failure:
    """In a folder of its own, so that an earlier audit's failures stay."""
    (fault, message, _), solver, outcomes = small.verdict, judge.solver, _recurrence(small, judge)
    input_name = INPUT_NAMES[solver.format]
    folder = next(path for i in count(1) if not os.path.lexists(path := Path(output, f"{fault}-{i}")))
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None
    command = solver.repetition(folder, decimal(small.width))
    summary = f"{fault}: {message}\nIt recurred in {sum(outcomes)} of {len(outcomes)} further runs.\n"
    files = {
        input_name: small.case.text.encode(),
        f"original-{input_name}": original.case.text.encode(),
        "certificate.json": small.case.truth.certificate,
        "command.txt": os.fsencode(f"{command}\n"),
        "failure.txt": summary.encode(errors="backslashreplace"),
        "answer.txt": small.answer.written or small.answer.stdout,
        "stdout.txt": small.answer.stdout,
        "stderr.txt": small.answer.stderr,
    }
    for name, content in files.items():
        if content:
            write_atomically(folder / name, content)
    return Failure(
        fault=fault,
        case=case,
        message=message,
        edges=Hypergraph.of(small.case.edges).edges,
        folder=folder,
        command=command,
        repeats=len(outcomes),
        recurred=sum(outcomes),
    )
