"""The command line: arguments in, text and an exit code out. Each command has a module."""

import os
import sys
from collections.abc import Iterator, Sequence
from glob import glob
from importlib import import_module
from itertools import pairwise
from typing import Any

import click

from .options import EPILOG
from .terminal import before_the_command

COMMANDS = ["solve", "check", "batch", "draw", "audit", "convert", "stats", "reduce"]
IS_WINDOWS = os.name == "nt"


class Commands(click.Group):
    """Imports only the command that is run."""

    def main(self, args: Sequence[str] | None = None, *others: Any, **options: Any) -> Any:
        """Run the command line. On Windows click would expand every wildcard in it, even that of `--match`."""
        if args is None and IS_WINDOWS:
            args = list(_expanded(sys.argv[1:]))
        return super().main(args, *others, **options)

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        """Parse the options before the command, or show the help."""
        with before_the_command():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        """Import the command, parse its options, and run it. Once it runs, it deals with its own errors."""
        with before_the_command():
            return super().invoke(ctx)

    def list_commands(self, ctx: click.Context) -> list[str]:
        """The names of the commands, in the order in which the help shows them."""
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """The command of this name, imported from its module, or None if there is no such command."""
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f".{cmd_name}", __name__), f"{cmd_name}_command")
        return command


def _expanded(words: Sequence[str]) -> Iterator[str]:
    """With `~`, variables and wildcards filled in as by a Unix shell, but for the pattern after `--match`."""
    for before, word in pairwise(["", *words]):
        if before == "--match":
            yield word
        else:
            path = os.path.expandvars(os.path.expanduser(word))
            yield from glob(path, recursive=True) or [path]


@click.group(cls=Commands, epilog=EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="refimpl")
@click.pass_context
def main(context: click.Context) -> None:
    """Hypertree decompositions (HD, GHD, FHD), with a certificate for every answer."""
    if "numpy" not in sys.modules and context.invoked_subcommand != "audit":  # whose solver would inherit this
        # OpenBLAS starts its threads as it loads. We use only one, and each further one would reserve memory.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
