"""`refimpl solve`."""

import json
import sys
from dataclasses import asdict
from typing import Any, NoReturn

import click

from .. import solve
from ..formats.arguments import named_hypergraph
from ..model.width import KINDS, Kind
from ..solving.task import make_task
from .display import reading_line, solution_fields, solution_lines
from .options import (
    EPILOG,
    Escaping,
    certificate_option,
    countdown,
    input_path,
    json_option,
    reading_options,
    task_options,
)
from .query_blocks import block_lines, block_widths
from .saving import require_output
from .terminal import guarded, remarks, show, tell, watching

EXIT_CODES = {"optimal": 0, "approximate": 0, "yes": 0, "no": 1, "bounds": 3, "unknown": 3}


@click.command("solve", cls=Escaping, short_help="Find a width, and prove it.", epilog=EPILOG)
@click.argument("hypergraph", required=False)
@click.option("--kind", type=click.Choice(KINDS), default="ghd", show_default=True, help="The kind of decomposition.")
@task_options
@click.option(
    "--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For search, certificate and check."
)
@certificate_option
@json_option
@reading_options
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
    **reading: Any,
) -> NoReturn:
    """Find a decomposition of least width, and prove that none is narrower.

    HYPERGRAPH is a hypergraph or a query. Without it, or with -, standard input is read. At the timeout or on Ctrl-C,
    the best bounds so far are checked, shown and saved.
    """
    time_left, task = countdown(timeout), make_task(kind, method, width, epsilon, max_width, c, max_sets)
    require_output(output, hypergraph, reading["schema"])
    name, given = named_hypergraph(input_path(hypergraph), **reading)
    tell(reading_line({name: (summary := given.summary)}))
    with watching() as (progress, stop):
        solution = solve(given.hypergraph.edges, **asdict(task), timeout=time_left(), progress=progress, stop=stop)
        blocks = block_widths(given, task, time_left, stop)
    try:
        if output is not None:
            solution.save(output)
    finally:
        if as_json:
            about = {"read": summary._asdict(), "query_blocks": [block.fields() for block in blocks]}
            show([json.dumps(solution_fields(solution) | about | remarks())])
        else:
            show(solution_lines(solution, task, block_lines(blocks, kind)))
    sys.exit(EXIT_CODES[solution.status])
