"""`refimpl audit`."""

import json
import sys
from collections.abc import Iterator
from typing import Any, NoReturn

import click

from .. import Audit, audit
from ..commands.audit.cases import DEFAULT_CASES
from ..commands.audit.solver import INPUT_NAMES
from ..messages.phrases import counted
from ..model.kinds import DEFAULT_KIND, KINDS
from .options import Escaping, KindChoice, json_option, tolerance_option
from .terminal import guarded, interruptible, show, status_line


@click.command(
    "audit",
    cls=Escaping,
    short_help="Look for another solver's bugs.",
    context_settings={"allow_interspersed_args": False},
)
@click.argument("command", metavar="-- SOLVER ARGS...", nargs=-1, required=True)
@click.option("--kind", type=KindChoice(KINDS), default=DEFAULT_KIND, show_default=True, help="What the solver finds.")
@click.option(
    "--format", type=click.Choice(INPUT_NAMES), default="hyperbench", show_default=True, help="What it reads."
)
@click.option(
    "--cases", metavar="N", default=DEFAULT_CASES, show_default=True, help="How many hypergraphs to generate."
)
@click.option("--seed", metavar="N", default=0, show_default=True, help="Another seed gives other hypergraphs.")
@click.option("--folder", metavar="FOLDER", help="Also run it on the hypergraphs in this folder.")
@click.option("--timeout", metavar="SECONDS", default=10.0, show_default=True, help="For each run of the solver.")
@click.option("--shrink-time", metavar="SECONDS", default=60.0, show_default=True, help="For shrinking each failure.")
@tolerance_option
@click.option("--heuristic", is_flag=True, help="The solver may miss decompositions, or find wider ones.")
@click.option("--answer", metavar="REGEX", help="Take a bare width from its output: the first group of the last match.")
@click.option("--fail-slow", is_flag=True, help="Any run that passes --timeout is a failure, not only a tiny one.")
@click.option("--yes-status", "yes_statuses", metavar="N", type=int, multiple=True, help="Its exit code for success.")
@click.option("--no-status", "no_statuses", metavar="N", type=int, multiple=True, help='Its exit code for "no".')
@click.option("-o", "--output", metavar="FOLDER", default="audit-failures", show_default=True, help="For the failures.")
@json_option
@guarded
def audit_command(command: tuple[str, ...], as_json: bool, **options: Any) -> NoReturn:
    """Run a solver on hypergraphs of known width, and keep a small case of each way in which it fails.

    In ARGS, {hypergraph} is the input file, {width} the width to decide, and {output} the file for the decomposition.
    Without them the solver reads standard input, finds the least width, and writes to standard output.

    For each hypergraph in --folder, refimpl searches for up to 30 s. If its bounds do not meet, any answer between them
    passes. --tolerance also allows a width that is T too large. A bare width is judged as by check --claim.

    --json prints the counts cases, runs, checked, failed, slow and undecided, whether the audit has finished, and the
    failures. Each failure has its fault, case, message, edges, folder and command, and says in how many repeats it
    recurred.

    Exit codes: 0 it passed; 1 it failed; 2 the call does not work; 3 interrupted, past a limit, or nothing checked.
    """
    with interruptible() as stop, status_line() as progress:
        result = audit(command, progress=progress, stop=stop, **options)
    show([json.dumps(_fields(result))] if as_json else _lines(result))
    sys.exit(1 if result.failures else 0 if result.finished and result.checked else 3)


def _fields(result: Audit) -> dict[str, object]:
    failures = [
        vars(failure) | {"folder": str(failure.folder), "edges": {e: sorted(vs) for e, vs in failure.edges.items()}}
        for failure in result.failures
    ]
    return vars(result) | {"failures": failures}


def _lines(result: Audit) -> Iterator[str]:
    for failure in result.failures:
        yield f"{failure.fault}: {failure.message}"
        yield f"  from {failure.case}, shrunk to {counted(len(failure.edges), 'edge')} and saved in {failure.folder}"
        yield f"  it recurred in {failure.recurred} of {counted(failure.repeats, 'further run')}"
        yield f"  repeat: {failure.command}"
    if result.slow:
        yield f"It ran out of time on {counted(result.slow, 'hypergraph')}, which is no fault without --fail-slow."
    if not result.failed and not result.checked:
        yield "Undecided: no decomposition of the solver was checked."
        return
    passed = f"passed on {result.cases - result.slow} of" if result.slow else "passed on"
    outcome = f"failed on {result.failed} of" if result.failed else passed
    ending = "" if result.finished else "; the audit ended early"
    yield f"The solver {outcome} {counted(result.cases, 'hypergraph')}, in {counted(result.runs, 'run')}{ending}."
    if result.undecided:
        yield f"On {result.undecided} of them our own bounds did not meet, so an answer between those passed."
