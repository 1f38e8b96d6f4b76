"""Options and steps that several commands share."""

import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

import click

from .. import read_hypergraph
from ..arguments import FORMATS, seconds
from ..model.phrases import printable

EPILOG = """Exit codes: 0 valid, width found or yes; 1 invalid or no; 2 the input or the call cannot be read;
3 undecided within the limits; 4 a bug in refimpl."""

Command = TypeVar("Command", bound=Callable[..., Any])

certificate_option = click.option("-o", "--output", metavar="CERTIFICATE", help="Write the certificate to this file.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
tolerance_option = click.option("--tolerance", metavar="T", help="Repair covers that rounding left short by at most T.")


class Escaping(click.Command):
    """Click quotes some words of a bad call as they are. This escapes what would control the terminal."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            if (message := error.format_message()).isprintable():
                raise
            raise click.UsageError(printable(message), ctx) from None


def reading_options(command: Command) -> Command:
    """The keyword arguments of `read_hypergraph`."""
    options = [
        click.option(
            "--from", "format", type=click.Choice(FORMATS), help="The hypergraph's format, if it is in doubt."
        ),
        click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1251, if it is not Unicode."),
        click.option("--schema", metavar="FILE", help="CREATE TABLE statements for an SQL query."),
        click.option("--strict", is_flag=True, help="Make every warning about a file an error."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def input_path(path: str | None) -> str:
    if path is None and sys.stdin and sys.stdin.isatty():
        raise click.UsageError("Name a hypergraph file, or pipe one in.")
    return "-" if path is None else path


def read(path: str | None, reading: dict[str, Any]) -> dict[str, frozenset[str]]:
    return read_hypergraph(input_path(path), **reading)


def countdown(timeout: float) -> Callable[[], float]:
    deadline = time.monotonic() + seconds(timeout)
    return lambda: max(0, deadline - time.monotonic())
