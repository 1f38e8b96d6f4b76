"""`refimpl solve`."""

import json
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, NoReturn

import click
from click.core import ParameterSource

from .. import solve
from ..commands.solve.task import make_task
from ..formats.options import Reading
from ..formats.reading import Document
from ..messages.notes import notify
from ..model.kinds import DEFAULT_KIND, KIND_OF_PACE_WORD, KINDS, Kind, can_be_solved, implies
from .display import reading_line, solution_fields, solution_lines, tree_fields
from .options import (
    EPILOG,
    Escaping,
    KindChoice,
    countdown,
    input_path,
    json_option,
    reading_options,
    task_options,
)
from .query_blocks import block_lines, block_widths
from .saving import require_output, save_text, warn_of_extension
from .terminal import guarded, remarks, show, show_answer, show_file, tell, watching

if TYPE_CHECKING:
    from .. import Solution

EXIT_CODES = {"optimal": 0, "approximate": 0, "yes": 0, "no": 1, "bounds": 3, "unknown": 3}
TARGETS = ("certificate", *KIND_OF_PACE_WORD, "gml")


@click.command("solve", cls=Escaping, short_help="Find a width, and prove it.", epilog=EPILOG)
@click.argument("hypergraph", required=False)
@click.option(
    "--kind", type=KindChoice(KINDS), default=DEFAULT_KIND, show_default=True, help="The kind of decomposition."
)
@task_options
@click.option(
    "--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For search, certificate and check."
)
@click.option("-o", "--output", metavar="FILE", help="Write the certificate to this file, or else what --to asks for.")
@click.option("--to", type=click.Choice(TARGETS), help="Write this format, to the file of -o or to standard output.")
@click.option("--tree", is_flag=True, help="Print the whole tree however large it is, or add it to the JSON.")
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
    to: str | None,
    tree: bool,
    as_json: bool,
    reading: Reading,
) -> NoReturn:
    """Find a decomposition of least width, and prove that none is narrower.

    HYPERGRAPH is a hypergraph or a query. Without it, or with -, standard input is read. At the timeout or on Ctrl-C,
    the best bounds so far are checked, shown and saved.

    With --to but without -o, the decomposition goes to standard output and the answer to standard error. After a "no"
    or an undecided --width, no decomposition is written.

    --json prints status, kind, lower, upper, certified, reason, parameters and guarantee, with the bounds as strings so
    that they stay exact. Its field read has the format and the numbers of vertices and edges. Each of its query_blocks
    has a name, lower, upper and edges.
    """
    if to and as_json and output is None:
        raise click.UsageError("--to and --json cannot share standard output; name a file with -o.")
    kind = _kind_for(to, kind)
    time_left, task = countdown(timeout), make_task(kind, method, width, epsilon, max_width, c, max_sets)
    require_output(output, hypergraph, reading.schema)
    if to is None:
        warn_of_extension(output, "--to FORMAT writes the decomposition in that format")
    document = Document.open(input_path(hypergraph), reading)
    given = document.hypergraph_to_solve()
    tell(reading_line({document.name: (summary := given.summary)}))
    with watching() as (progress, stop):
        solution = solve(given, **asdict(task), timeout=time_left(), progress=progress, stop=stop)
        blocks = block_widths(given, task, time_left, stop)
    try:
        if to is not None or output is not None:
            _write(solution, to or "certificate", output)
    finally:
        if as_json:
            about = {"read": summary._asdict(), "query_blocks": [block.fields() for block in blocks]}
            extra = tree_fields(solution.decomposition) if tree else {}
            show([json.dumps(solution_fields(solution) | about | remarks() | extra)])
        elif to and output is None:
            tell(next(solution_lines(solution, task)))
        else:
            show_answer(solution_lines(solution, task, block_lines(blocks, kind), tree))
    sys.exit(EXIT_CODES[solution.status])


def _kind_for(to: str | None, kind: Kind) -> Kind:
    """A format that declares a kind chooses it, unless --kind does. Every HD is a GHD, and every GHD an FHD."""
    declared = KIND_OF_PACE_WORD.get(to or "")
    if declared is None or not can_be_solved(declared):
        return kind
    if click.get_current_context().get_parameter_source("kind") == ParameterSource.DEFAULT:
        return declared
    if not implies(kind, declared):
        raise click.UsageError(f"--to {to} needs a decomposition of the kind {declared}, not {kind}.")
    return kind


def _write(solution: "Solution", to: str, output: str | None) -> None:
    if to == "certificate":
        text = solution.certificate.decode()
    elif solution.status in ("no", "unknown"):
        notify("no decomposition of that width was found, so none is written")
        return
    else:
        from .. import convert  # only now, so that solving alone starts quickly

        text = convert(solution, to)
    if output is None:
        show_file(text)
    else:
        save_text(output, text)
