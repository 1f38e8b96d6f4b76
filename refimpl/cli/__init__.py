"""The command line: arguments in, text and an exit code out. Each command has a module."""

import click

from .audit import audit_command
from .check import check_command
from .convert import convert_command
from .options import EPILOG
from .reduce import reduce_command
from .solve import solve_command
from .stats import stats_command

COMMANDS = [solve_command, check_command, audit_command, convert_command, stats_command, reduce_command]


@click.group(commands=COMMANDS, epilog=EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="refimpl")
def main() -> None:
    """Hypertree decompositions (HD, GHD, FHD), with a certificate for every answer."""
