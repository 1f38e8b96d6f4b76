"""The command line: arguments in, text and an exit code out."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import asdict
from typing import NoReturn

import click

from .. import InputError, check, read_hypergraph, solve, stats
from ..arguments import MAX_SETS, METHODS, make_task, require_output, seconds
from ..model.width import KINDS, Kind
from .display import report_fields, report_lines, solution_fields, solution_lines
from .measures import stats_fields, stats_lines
from .reduce import reduce_command
from .terminal import guarded, show, watching

EXIT_CODES = {"optimal": 0, "approximate": 0, "yes": 0, "no": 1, "bounds": 3, "unknown": 3}
EPILOG = """Exit codes: 0 valid, width found or yes; 1 invalid or no; 2 the input or the call cannot be read;
3 undecided within the limits; 4 a bug in refimpl."""


_output = click.option("-o", "--output", metavar="CERTIFICATE", help="Write the certificate to this file.")
_json = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")


@click.group(epilog=EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="refimpl")
def main() -> None:
    """Hypertree decompositions (HD, GHD, FHD), with a certificate for every answer."""


main.add_command(reduce_command)


@main.command("solve", epilog=EPILOG)
@click.argument("hypergraph", required=False)
@click.option("--kind", type=click.Choice(KINDS), default="ghd", show_default=True, help="The kind of decomposition.")
@click.option("--width", metavar="K", help="Only decide whether the width is at most K, such as 2, 1.5 or 3/2.")
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True, help="How to search.")
@click.option("--epsilon", metavar="E", help="The error that bmip may make for fhd.")
@click.option("--max-width", metavar="K", help="With --epsilon: come within E of fhw, if that is at most K.")
@click.option("-c", type=int, metavar="C", help="For bmip: intersect C edges, rather than as many as suits the input.")
@click.option("--max-sets", metavar="N", default=MAX_SETS, show_default=True, help="For one family of the paper.")
@click.option(
    "--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For search, certificate and check."
)
@_output
@_json
@guarded
def solve_command(
    hypergraph: str | None,
    kind: Kind,
    width: str | None,
    method: str,
    epsilon: str | None,
    max_width: str | None,
    c: int | None,
    max_sets: int,
    timeout: float,
    output: str | None,
    as_json: bool,
) -> NoReturn:
    """Find a decomposition of least width, and prove that none is narrower.

    HYPERGRAPH is a HyperBench or PACE file. Without it, or with -, standard input is read. At the timeout or on Ctrl-C,
    the best bounds so far are checked, shown and saved.
    """
    time_left, task = _countdown(timeout), make_task(kind, method, width, epsilon, max_width, c, max_sets)
    require_output(output, hypergraph)
    edges = _read(hypergraph)
    with watching() as (progress, stop):
        solution = solve(edges, **asdict(task), timeout=time_left(), progress=progress, stop=stop)
    try:
        if output is not None:
            solution.save(output)
    finally:
        show([json.dumps(solution_fields(solution))] if as_json else solution_lines(solution, task))
    sys.exit(EXIT_CODES[solution.status])


@main.command("check", epilog=EPILOG)
@click.argument("files", metavar="[HYPERGRAPH] CERTIFICATE_OR_DECOMPOSITION", nargs=-1)
@click.option("--kind", type=click.Choice(KINDS), help="Check it as this kind, not as the one that it declares.")
@click.option("--width", metavar="K", help="Also require a width of at most K, such as 2, 1.5 or 3/2.")
@click.option("--optimal", is_flag=True, help="Also decide whether the decomposition has least width.")
@click.option("--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For the search of --optimal.")
@_output
@_json
@guarded
def check_command(
    files: tuple[str, ...],
    kind: Kind | None,
    width: str | None,
    optimal: bool,
    timeout: float,
    output: str | None,
    as_json: bool,
) -> NoReturn:
    """Check a certificate, or a decomposition in PACE format.

    With HYPERGRAPH, also confirm that it is about that hypergraph. A decomposition needs it.
    """
    if len(files) not in (1, 2):
        raise click.UsageError("Name a certificate, or a hypergraph and then its certificate or decomposition.")
    if files == ("-", "-"):
        raise InputError("only one of the two files can come from standard input")
    time_left = _countdown(timeout)
    require_output(output, *files)
    edges = read_hypergraph(files[0]) if len(files) == 2 else None
    with watching(searching=optimal) as (progress, stop):
        report = check(
            files[-1], edges, kind=kind, width=width, optimal=optimal, timeout=time_left(), progress=progress, stop=stop
        )
    try:
        if output is not None and report.valid:
            report.save(output)
    finally:
        show([json.dumps(report_fields(report))] if as_json else report_lines(report, optimal))
    sys.exit(1 if not report.valid or report.optimal is False else 3 if optimal and report.optimal is None else 0)


@main.command("stats", epilog=EPILOG)
@click.argument("hypergraph", required=False)
@click.option("--timeout", metavar="SECONDS", default=10.0, show_default=True, help="For all measures together.")
@_json
@guarded
def stats_command(hypergraph: str | None, timeout: float, as_json: bool) -> NoReturn:
    """Show the paper's measures with their witnesses, and which of its tractable cases suits the hypergraph."""
    time_left = _countdown(timeout)
    edges = _read(hypergraph)
    with watching() as (_, stop):
        result = stats(edges, timeout=time_left(), stop=stop)
    show([json.dumps(stats_fields(result))] if as_json else stats_lines(result))
    sys.exit(0 if result.complete else 3)


def _read(path: str | None) -> dict[str, frozenset[str]]:
    if path is None and sys.stdin and sys.stdin.isatty():
        raise click.UsageError("Name a hypergraph file, or pipe one in.")
    return read_hypergraph("-" if path is None else path)


def _countdown(timeout: float) -> Callable[[], float]:
    deadline = time.monotonic() + seconds(timeout)
    return lambda: max(0, deadline - time.monotonic())
