"""Options and steps that several commands share."""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import reduce, wraps
from typing import Any, TypeVar

import click

from ..commands.arguments import seconds
from ..commands.solve.task import MAX_SETS, METHODS
from ..formats.options import Reading
from ..formats.table import HYPERGRAPH_FORMATS
from ..messages.doubts import DOUBTS
from ..messages.phrases import printable
from ..model.kinds import TRAITS, kind_among

EPILOG = """Exit codes: 0 valid, width found or yes; 1 invalid or no; 2 the input or the call cannot be read;
3 undecided within the limits; 4 a bug in refimpl."""

Command = TypeVar("Command", bound=Callable[..., Any])

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
tolerance_option = click.option("--tolerance", metavar="T", help="Repair covers that rounding left short by at most T.")


class Escaping(click.Command):
    """Click quotes some words of a bad call as they are. This escapes what would control the terminal."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse as click does, but escape whatever cannot be printed in the message of a usage error."""
        try:
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            if (message := error.format_message()).isprintable():
                raise
            raise click.UsageError(printable(message), ctx) from None


class KindChoice(click.Choice[str]):
    """One of these kinds, which may also be named by its width."""

    def __init__(self, kinds: Sequence[str]) -> None:
        super().__init__([*kinds, *(TRAITS[kind].width_name for kind in kinds)])
        self._kinds = kinds

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        """The kind itself."""
        return kind_among(super().convert(value, param, ctx), self._kinds)


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    return lambda command: reduce(lambda decorated, option: option(decorated), reversed(options), command)


reading_flags = _together(
    click.option(
        "--from", "format", type=click.Choice(HYPERGRAPH_FORMATS), help="The hypergraph's format, if it is in doubt."
    ),
    click.option("--encoding", metavar="NAME", help="The text encoding, such as cp1251, if it is not Unicode."),
    click.option("--schema", metavar="FILE", help="The tables and views of an SQL query, such as a dump."),
    click.option("--dialect", metavar="NAME", help="The engine that the SQL is for, such as postgres or mysql."),
    click.option("--strict", is_flag=True, help="Make every warning about a file an error."),
    click.option(
        "--allow",
        metavar="WARNING",
        type=click.Choice(DOUBTS),
        multiple=True,
        help=f"Accept one sort of warning, even under --strict. May be repeated. One of {', '.join(DOUBTS)}.",
    ),
)
task_options = _together(
    click.option("--width", metavar="K", help="Only decide whether the width is at most K, such as 2, 1.5 or 3/2."),
    click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True, help="How to search."),
    click.option("--epsilon", metavar="E", help="The error that bmip may make for fhd."),
    click.option("--max-width", metavar="K", help="With --epsilon: come within E of fhw, if that is at most K."),
    click.option(
        "-c", type=int, metavar="C", help="For bmip: intersect C edges, rather than as many as suits the input."
    ),
    click.option("--max-sets", metavar="N", default=MAX_SETS, show_default=True, help="For one family of the paper."),
)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the `reading_flags` to a command, which gets them as one argument, `reading`."""

    @wraps(command)
    def run(**options: Any) -> None:
        reading = Reading(**{field.name: options.pop(field.name) for field in fields(Reading)})
        command(reading=reading, **options)

    return reading_flags(run)


def input_path(path: str | None) -> str:
    """The path, or `-` for standard input if none is given. That is a usage error if it would wait on a terminal."""
    if path is None and sys.stdin and sys.stdin.isatty():
        raise click.UsageError("Name a hypergraph file, or pipe one in.")
    return "-" if path is None else path


def countdown(timeout: float) -> Callable[[], float]:
    """Start the clock, and return a function that gives the seconds left, never fewer than 0."""
    deadline = time.monotonic() + seconds(timeout)
    return lambda: max(0, deadline - time.monotonic())
