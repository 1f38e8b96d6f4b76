"""`refimpl draw`."""

import sys
from pathlib import Path
from typing import NoReturn

import click

from .. import InputError, Report, Solution, check, draw, solve
from ..commands.check.finding_files import Collection
from ..commands.check.report import violation_lines
from ..commands.draw import SUFFIXES, WRITERS, holds_hypergraph
from ..commands.solve.task import MAX_SETS, make_task
from ..formats.options import Reading
from ..model.kinds import ANY_KINDS, DEFAULT_KIND, AnyKind
from .display import solution_lines
from .options import EPILOG, Escaping, KindChoice, reading_options, tolerance_option
from .saving import require_output
from .solve import EXIT_CODES
from .terminal import guarded, show_file, tell, watching

USAGE = "Name one hypergraph or certificate, or a hypergraph and then its certificate or decomposition."


@click.command("draw", cls=Escaping, short_help="Draw a decomposition.", epilog=EPILOG)
@click.argument("files", metavar="[HYPERGRAPH] FILE", nargs=-1)
@click.option("-o", "--output", metavar="FILE", help="Write to this file, not to standard output.")
@click.option("--to", type=click.Choice(list(WRITERS)), help="The format: by default that of -o, or else svg.")
@click.option("--kind", type=KindChoice(ANY_KINDS), help="Check it as this kind, or solve for this kind.")
@click.option("--width", metavar="K", help="Also require a width of at most K, and mark the nodes that exceed it.")
@click.option("--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For any search that is needed.")
@tolerance_option
@reading_options
@guarded
def draw_command(
    files: tuple[str, ...],
    output: str | None,
    to: str | None,
    kind: AnyKind | None,
    width: str | None,
    timeout: float,
    tolerance: str | None,
    reading: Reading,
) -> NoReturn:
    """Draw a decomposition as SVG, as an interactive HTML page, or as DOT.

    FILE is a certificate or another solver's decomposition, and is checked first. If it is invalid, it is drawn with
    its violations, and the exit code is 1. If FILE is a hypergraph, it is solved first, as by solve.
    """
    if len(files) > 2 or (not files and sys.stdin and sys.stdin.isatty()):
        raise click.UsageError(USAGE)
    require_output(output, *files, reading.schema)
    if not (target := to or ("svg" if output is None else SUFFIXES.get(Path(output).suffix[1:].lower()))):
        raise click.UsageError("End the output's name in .svg, .html or .dot, or give its format with --to.")
    if not (collection := Collection(files or ["-"], None, reading)).is_single:
        raise click.UsageError(USAGE)
    file, hypergraph = collection.open(collection.jobs[0])
    require_output(output, hypergraph.name if hypergraph else None)
    if hypergraph is None and holds_hypergraph(file):
        if tolerance is not None:
            raise click.UsageError("--tolerance is for a decomposition, but this is a hypergraph.")
        task = make_task(kind or DEFAULT_KIND, "auto", width, None, None, None, MAX_SETS)
        with watching() as (progress, stop):
            solution = solve(file, task.kind, width=width, timeout=timeout, progress=progress, stop=stop)
        _write(solution, target, output)
        tell(next(solution_lines(solution, task)))
        sys.exit(EXIT_CODES[solution.status])
    report = check(file, hypergraph, kind=kind, width=width, tolerance=tolerance, timeout=timeout)
    if report.claim is not None:
        raise InputError(f"{file.name}: this is a solver's answer without a decomposition, so there is nothing to draw")
    _write(report, target, output)
    for line in violation_lines(report):
        tell(line)
    sys.exit(0 if report.valid else 1)


def _write(result: Solution | Report, target: str, output: str | None) -> None:
    picture = draw(result, to=target)
    if output is None:
        show_file(picture)
    else:
        picture.save(output)
