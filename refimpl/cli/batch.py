"""`refimpl batch`."""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, NoReturn

import click

from .. import Batch, batch
from ..batching.comparing import Comparison
from ..batching.store import TABLE
from ..messages.phrases import counted
from ..model.width import KINDS
from .options import Escaping, json_option, reading_options, task_options
from .terminal import guarded, interruptible, progress_bar, remarks, show

EXIT_CODES = {"optimal": 0, "approximate": 0, "yes": 0, "no": 0, "unreadable": 2}
MOST_FAILURES = 20


@click.command("batch", cls=Escaping, short_help="Solve a folder of hypergraphs.")
@click.argument("folder")
@click.option("-o", "--output", metavar="FOLDER", default="batch-results", show_default=True, help="For the results.")
@click.option(
    "--kind", type=click.Choice(KINDS), multiple=True, default=["ghd"], show_default=True, help="May be repeated."
)
@click.option("--match", metavar="PATTERN", multiple=True, help="Take just the files that fit, such as '*.hg'.")
@click.option("--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For each file and kind.")
@click.option("--memory", metavar="SIZE", default="4G", show_default=True, help="For each file and kind.")
@click.option("-j", "--jobs", metavar="N", type=int, help="Processes at once on this machine; by default one a core.")
@click.option("--retry", is_flag=True, help="Run again the rows whose last run failed.")
@click.option("--compare", metavar="TABLE.csv", help="List the widths in this table that our bounds contradict.")
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster, such as tcp://host:8786.")
@task_options
@json_option
@reading_options
@guarded
def batch_command(folder: str, output: str, as_json: bool, **options: Any) -> NoReturn:
    """Solve every hypergraph in a folder, into certificates and one table. The same command resumes a batch.

    Exit codes, the first that applies: 4 a bug in refimpl; 1 the table of --compare is contradicted; 2 a file or the
    call cannot be read; 3 a row is undecided or missing; 0 every row has its answer.
    """
    with interruptible() as stop, progress_bar() as progress:
        result = batch(folder, output=output, progress=progress, stop=stop, **options)
    show([json.dumps(_fields(result, output) | remarks())] if as_json else _lines(result, output))
    codes = [4 if row.failure == "bug" else EXIT_CODES.get(row.status, 3) for row in result.rows]
    codes += [3 if result.pending else 0, 1 if result.comparison and result.comparison.contradictions else 0]
    sys.exit(max(codes, key=[0, 3, 2, 1, 4].index))


def _fields(result: Batch, output: str) -> dict[str, object]:
    return {
        "output": output,
        "counts": Counter(row.status for row in result.rows),
        "reused": result.reused,
        "pending": result.pending,
        "comparison": result.comparison and asdict(result.comparison),
        "rows": [row.as_json() for row in result.rows],
    }


def _lines(result: Batch, output: str) -> Iterator[str]:
    failures = [row for row in result.rows if row.failure]
    yield from (f"{row.file} ({row.kind}): {row.failure}: {row.message}" for row in failures[:MOST_FAILURES])
    if len(failures) > MOST_FAILURES:
        yield f"and {len(failures) - MOST_FAILURES:,} more that failed"
    for kind in KINDS:
        if counts := Counter(row.status for row in result.rows if row.kind == kind):
            yield f"{kind}: " + ", ".join(f"{number:,} {status}" for status, number in counts.most_common())
    reused = f", {result.reused:,} of them from earlier runs" if result.reused else ""
    yield f"{counted(len(result.rows), 'row')} in {os.path.join(output, TABLE)}{reused}"
    if failures and result.reused:
        yield "Rows that failed are reused too, unless a limit is raised; --retry runs those again."
    if noted := sum(bool(row.message) for row in result.rows if row.certificate):
        yield f"See the column message for notes on {counted(noted, 'solved row')}."
    if result.pending:
        yield f"Still to do: {counted(result.pending, 'row')}. The same command resumes the batch."
    if result.comparison:
        yield from _comparison_lines(result.comparison, output)


def _comparison_lines(comparison: Comparison, output: str) -> Iterator[str]:
    for found in comparison.contradictions:
        proof = f"{os.path.join(output, found.certificate or '')} proves {found.certified}"
        yield f"contradiction: {found.file}: line {found.line} says {found.published}, but {proof}"
    left_over = [
        (len(comparison.unmatched), "name", "without exactly one instance"),
        (len(comparison.unlisted), "instance", "that the table does not name"),
        (comparison.left_out, "name", "outside --match"),
    ]
    rest = ", ".join(f"{counted(number, noun)} {cause}" for number, noun, cause in left_over if number)
    yield (
        f"Published widths: {len(comparison.contradictions):,} contradicted, {comparison.confirmed:,} confirmed, "
        f"{comparison.undecided:,} undecided{rest and f'; not compared: {rest}'}"
    )
