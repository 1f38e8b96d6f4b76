"""The command line: arguments in, text and an exit code out. Each command has a module."""

from importlib import import_module

import click

from .options import EPILOG

COMMANDS = ["solve", "check", "batch", "draw", "audit", "convert", "stats", "reduce"]


class Commands(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """The names of the commands, in the order in which the help shows them."""
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """The command of this name, imported from its module, or None if there is no such command."""
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f".{cmd_name}", __name__), f"{cmd_name}_command")
        return command


@click.group(cls=Commands, epilog=EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="refimpl")
def main() -> None:
    """Hypertree decompositions (HD, GHD, FHD), with a certificate for every answer."""
