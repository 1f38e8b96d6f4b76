"""`refimpl convert`."""

import sys
from pathlib import Path
from typing import NoReturn

import click

from .. import convert
from ..formats.options import Reading
from ..formats.reading import Document
from ..formats.table import TARGETS
from .options import Escaping, input_path, reading_options
from .saving import require_output, save_text
from .terminal import guarded, show_file

SUFFIXES = {"hg": "hyperbench", "dtl": "hyperbench", "hgr": "pace", "json": "hif", "dl": "datalog"}
SUFFIXES |= {name: name for name in TARGETS}


@click.command("convert", cls=Escaping, short_help="Write a file in another format.")
@click.argument("files", metavar="[HYPERGRAPH] FILE", nargs=-1)
@click.option("-o", "--output", metavar="FILE", help="Write to this file, not to standard output.")
@click.option(
    "--to", type=click.Choice(list(TARGETS)), help="The format to write, if the output's extension does not say."
)
@click.option("--digits", type=int, metavar="N", help="Round fractional weights up to N decimal places.")
@reading_options
@guarded
def convert_command(
    files: tuple[str, ...], output: str | None, to: str | None, digits: int | None, reading: Reading
) -> NoReturn:
    """Write a hypergraph, a query or a decomposition in another format.

    A decomposition comes after its HYPERGRAPH, or from a certificate. It is checked first.

    The extensions .hg and .dtl choose hyperbench, .hgr chooses pace, .json chooses hif, and .dl chooses datalog. The
    name of any format also works as an extension. The formats hmetis and htd-input cannot hold an empty edge.
    """
    if len(files) > 2:
        raise click.UsageError("Name one file, or a hypergraph and then its decomposition.")
    if not (target := to or SUFFIXES.get(Path(output or "").suffix.lower().removeprefix("."))):
        raise click.UsageError("Name the output with -o and a known extension, or its format with --to.")
    require_output(output, *files, reading.schema)
    hypergraph = Document.open(files[0], reading) if len(files) == 2 else None
    source = Document.open(input_path(files[-1] if files else None), reading)
    text = convert(source, target, hypergraph, digits=digits)
    if output is None:
        show_file(text)
    else:
        save_text(output, text)
    sys.exit(0)
