"""`refimpl draw`."""

import sys
from pathlib import Path
from typing import Any, NoReturn

import click

from .. import InputError, check, draw
from ..model.width import ANY_KINDS, AnyKind
from ..tools.draw import WRITERS
from ..validating.finding_files import Collection
from ..validating.report import violation_lines
from .options import EPILOG, Escaping, reading_options, tolerance_option
from .saving import require_output
from .terminal import guarded, show_file, tell

SUFFIXES = {".svg": "svg", ".html": "html", ".htm": "html", ".dot": "dot", ".gv": "dot"}
USAGE = "Name one certificate, or a hypergraph and then its certificate or decomposition."


@click.command("draw", cls=Escaping, short_help="Draw a decomposition.", epilog=EPILOG)
@click.argument("files", metavar="[HYPERGRAPH] FILE", nargs=-1)
@click.option("-o", "--output", metavar="FILE", help="Write to this file, not to standard output.")
@click.option("--to", type=click.Choice(list(WRITERS)), help="The format: by default that of -o, or else svg.")
@click.option("--kind", type=click.Choice(ANY_KINDS), help="Check it as this kind, not as the one that it declares.")
@click.option("--width", metavar="K", help="Also require a width of at most K, and mark the nodes that exceed it.")
@tolerance_option
@reading_options
@guarded
def draw_command(
    files: tuple[str, ...],
    output: str | None,
    to: str | None,
    kind: AnyKind | None,
    width: str | None,
    tolerance: str | None,
    **reading: Any,
) -> NoReturn:
    """Draw a decomposition as SVG, as an interactive HTML page, or as DOT.

    FILE is a certificate or another solver's decomposition, and is checked first. If it is invalid, it is drawn with
    its violations, and the exit code is 1.
    """
    if len(files) > 2 or (not files and sys.stdin and sys.stdin.isatty()):
        raise click.UsageError(USAGE)
    require_output(output, *files, reading["schema"])
    if not (target := to or ("svg" if output is None else SUFFIXES.get(Path(output).suffix.lower()))):
        raise click.UsageError("End the output's name in .svg, .html or .dot, or give its format with --to.")
    if not (collection := Collection(files or ["-"], None, **reading)).is_single:
        raise click.UsageError(USAGE)
    file, hypergraph = collection.open(collection.jobs[0])
    require_output(output, hypergraph.name if hypergraph else None)
    report = check(file, hypergraph, kind=kind, width=width, tolerance=tolerance, **reading)
    if report.claim is not None:
        raise InputError(f"{file.name}: this is a solver's answer without a decomposition, so there is nothing to draw")
    picture = draw(report, to=target)
    if output is None:
        show_file(picture)
    else:
        picture.save(output)
    for line in violation_lines(report):
        tell(line)
    sys.exit(0 if report.valid else 1)
