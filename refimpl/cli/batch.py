"""`refimpl batch`."""

import json
import sys
from collections import Counter
from typing import Any, NoReturn

import click
from click.core import ParameterSource

from .. import Batch, batch
from ..commands.batch.rows import Row
from ..model.kinds import DEFAULT_KIND, KINDS
from .batch_display import batch_fields, batch_lines, tally, verification_fields, verification_lines
from .options import Escaping, KindChoice, json_option, reading_flags, task_options
from .terminal import guarded, interruptible, progress_bar, remarks, show

EXIT_CODES = {"optimal": 0, "approximate": 0, "yes": 0, "no": 0, "unreadable": 2}
VERDICT_CODES = {"failed": 1, "unreadable": 2, "undecided": 3, "bug": 4}
FOR_SOLVING_ONLY = ("retry", "scheduler", "width", "method", "epsilon", "max_width", "c", "max_sets")


@click.command("batch", cls=Escaping, short_help="Solve a folder of hypergraphs.")
@click.argument("folder")
@click.option("-o", "--output", metavar="FOLDER", default="batch-results", show_default=True, help="For the results.")
@click.option(
    "--kind", type=KindChoice(KINDS), multiple=True, default=[DEFAULT_KIND], show_default=True, help="May be repeated."
)
@click.option("--match", metavar="PATTERN", multiple=True, help="Take just the files that fit, such as '*.hg'.")
@click.option("--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For each file and kind.")
@click.option("--memory", metavar="SIZE", default="4G", show_default=True, help="For each file and kind.")
@click.option("-j", "--jobs", metavar="N", type=int, help="Processes at once on this machine; by default one a core.")
@click.option("--retry", is_flag=True, help="Run again the rows whose last run failed.")
@click.option("--compare", metavar="TABLE.csv", help="List the widths in this table that our bounds contradict.")
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster, such as tcp://host:8786.")
@click.option("--verify", is_flag=True, help="Solve and write nothing, but check each row against its instance.")
@click.option("--verified", is_flag=True, help="With --verify: also ask the verified checker, which must agree.")
@task_options
@json_option
@reading_flags
@guarded
def batch_command(folder: str, output: str, as_json: bool, verify: bool, verified: bool, **options: Any) -> NoReturn:
    """Solve every hypergraph in a folder, into certificates and one table. The same command resumes a batch.

    Exit codes, the first that applies: 4 a bug in refimpl; 1 the table of --compare is contradicted; 2 a file or the
    call cannot be read; 3 a row is undecided or missing; 0 every row has its answer. With --verify, they are
    those of check.

    Without --match, an instance is a file that is not hidden and ends in .hg, .dtl, .hgr, .gr, .edge, .hmetis, .graph,
    .metis, .edges, .edgelist, .hif, .sql or .dl, packed or not. A file with .txt, .json or no extension counts if it
    looks like a hypergraph, is packed, or is larger than 1 MiB. --match may be repeated, and fits either the name or
    the path below FOLDER. SIZE is written like 500M or 4G, or is inf.

    --json prints output, counts by status, reused, pending, comparison, rows, warnings and notes. With --verify it
    prints output, valid, verified, the counts passed and total, findings, comparison, warnings and notes. Each finding
    has a subject, a verdict and a message. The comparison has the counts confirmed and undecided, and the
    contradictions, each with file, line, published, certified and certificate. What was not compared is in unmatched
    for names of the table, in unlisted for instances, and in the count left_out for names outside --match.
    """
    if verified and not verify:
        raise click.UsageError("--verified goes with --verify.")
    sys.exit(
        _verify(folder, output, as_json, verified, options) if verify else _solve(folder, output, as_json, options)
    )


def _solve(folder: str, output: str, as_json: bool, options: dict[str, Any]) -> int:
    statuses: Counter[str] = Counter()

    def count(row: Row) -> None:
        statuses[row.status] += 1

    with interruptible() as stop, progress_bar(lambda: tally(statuses)) as progress:
        result = batch(folder, output=output, progress=progress, on_row=count, stop=stop, **options)
    show([json.dumps(batch_fields(result, output) | remarks())] if as_json else batch_lines(result, output))
    codes = [4 if row.failure == "bug" else EXIT_CODES.get(row.status, 3) for row in result.rows]
    codes += [3 if result.pending else 0, 1 if result.comparison and result.comparison.contradictions else 0]
    return max(codes, key=[0, 3, 2, 1, 4].index)


def _verify(folder: str, output: str, as_json: bool, verified: bool, options: dict[str, Any]) -> int:
    """Only the options that were typed are passed on, since no kind is asked for by default."""
    context = click.get_current_context()
    given = {
        name: value for name, value in options.items() if context.get_parameter_source(name) != ParameterSource.DEFAULT
    }
    for parameter in context.command.params:
        if parameter.name in given and parameter.name in FOR_SOLVING_ONLY:
            raise click.UsageError(f"{parameter.opts[-1]} does not go with --verify, which takes the rows as they are.")
    with interruptible() as stop, progress_bar() as progress:
        result = Batch.verify(folder, output=output, verified=verified, progress=progress, stop=stop, **given)
    fields = verification_fields(result, output, verified) | remarks()
    show([json.dumps(fields)] if as_json else verification_lines(result, output, verified))
    codes = [VERDICT_CODES[finding.verdict] for finding in result.findings]
    codes.append(1 if result.comparison and result.comparison.contradictions else 0)
    return max(codes, key=[0, 3, 1, 2, 4].index)
