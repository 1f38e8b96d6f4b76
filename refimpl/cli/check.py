"""`refimpl check`, on one file or on many."""

import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

import click

from .. import InputError, InputWarning, Report, TooLarge, check
from ..commands.arguments import exact_tolerance, exact_width, seconds, stated_width
from ..commands.check.finding_files import Collection, Job
from ..commands.check.verified_checker import VerifiedChecker
from ..formats.hypergraphs.given import Summary
from ..formats.junit import Case, Outcome
from ..formats.options import Reading
from ..messages.doubts import under_strict
from ..messages.notes import notify
from ..messages.phrases import counted, listed
from ..model.kinds import ANY_KINDS, AnyKind
from .display import reading_line, report_fields, report_lines
from .options import EPILOG, Escaping, KindChoice, json_option, reading_options, tolerance_option
from .saving import require_different, require_output, save_junit, warn_of_extension
from .terminal import guarded, remarks, show, show_answer, tell, watching

OUTCOMES: dict[int, Outcome] = {0: None, 1: "failure", 2: "error", 3: "skipped"}
WORDS = {0: "passed", 1: "failed", 2: "unreadable", 3: "undecided"}

Fields = dict[str, object]


class Result(NamedTuple):
    """What came of checking one file: its exit code, its text and JSON, and the report or the error behind them."""

    name: str
    code: int
    lines: list[str]
    fields: Fields
    seconds: float
    outcome: Report | InputError


@click.command("check", cls=Escaping, short_help="Check certificates and decompositions.", epilog=EPILOG)
@click.argument("paths", metavar="[HYPERGRAPH] FILE_OR_FOLDER...", nargs=-1)
@click.option("--kind", type=KindChoice(ANY_KINDS), help="Check it as this kind, not as the one that it declares.")
@click.option("--width", metavar="K", help='Also require a width of at most K, or judge a "no" to K.')
@click.option("--claim", metavar="K", help="With only HYPERGRAPH and --kind: judge whether K is its width.")
@tolerance_option
@click.option("--optimal", is_flag=True, help="Also decide whether the decomposition has least width.")
@click.option("--timeout", metavar="SECONDS", default=60.0, show_default=True, help="For each search that is needed.")
@click.option("--verified", is_flag=True, help="Also ask the verified checker, which must agree.")
@click.option("--hypergraphs", metavar="FOLDER", help="Find the hypergraph of each file here, by its name.")
@click.option("--junit", "junit_path", metavar="FILE", help="Also write the results as JUnit XML.")
@click.option("-o", "--output", metavar="CERTIFICATE", help="Write the certificate to this file.")
@json_option
@reading_options
@guarded
def check_command(
    paths: tuple[str, ...],
    kind: AnyKind | None,
    width: str | None,
    claim: str | None,
    tolerance: str | None,
    optimal: bool,
    timeout: float,
    verified: bool,
    hypergraphs: str | None,
    junit_path: str | None,
    output: str | None,
    as_json: bool,
    reading: Reading,
) -> NoReturn:
    """Check certificates, or what other solvers write: decompositions, a "no" or a bare width.

    With HYPERGRAPH, also confirm that they are about it. Without, that of a decomposition is found by its name.

    A folder stands for its .htd, .ghtd, .fhtd, .td, .gml and .json files at any depth, packed or not. A bad file does
    not keep the others from being checked. With several files, each entry of files in the JSON has its file, and either
    the usual fields or an error.

    --optimal exits with 0 if the width is proved least, with 1 if a narrower decomposition is found, and with 3 if time
    runs out. Its JSON has the submitted width and, once that is known, the optimum and the gap between them.

    A claimed width or a "no" exits with 0 if it is confirmed, with 1 if it is refuted, and otherwise with 3.
    Under --strict any "no" is an error, so that it cannot pass where --width is meant to require a decomposition.
    """
    if not paths:
        raise click.UsageError("Name a certificate, or a hypergraph and then its certificate or decomposition.")
    wanted: dict[str, Any] = {"kind": kind, "width": exact_width(width), "tolerance": exact_tolerance(tolerance)}
    wanted |= {"optimal": optimal, "timeout": seconds(timeout), "verified": verified}
    if verified:
        VerifiedChecker.find()  # if it is missing, that is one error, not one for each file
    if claim is not None:
        if len(paths) > 1 or hypergraphs or os.path.isdir(paths[0]) or kind is None:
            raise click.UsageError("--claim takes one hypergraph, and --kind to say which of its widths is meant.")
        stated_width(claim)  # if it is no width, that is the first thing to say
        wanted["claim"] = claim
    collection = Collection(paths, hypergraphs, reading)
    if output is not None and not collection.is_single:
        raise click.UsageError("-o keeps the certificate of one file only.")
    require_different(output, junit_path)
    warn_of_extension(output, "refimpl convert turns it into that format")
    for path in (output, junit_path):
        require_output(path, *paths, *(job.name for job in collection.jobs), reading.schema)
    read: dict[str, Summary] = {}
    with watching(searching=optimal or claim is not None) as (progress, stop):

        def check_one(job: Job) -> tuple[Report, Fields]:
            file, hypergraph = collection.open(job) if claim is None else (collection.load(job), None)
            require_output(output, about := hypergraph.name if hypergraph else None)
            given = collection.parsed(hypergraph) if hypergraph else None
            if about and given and about not in read:
                read[about] = given.summary
            report = check(file, given, progress=progress, stop=stop, **wanted)
            if not about and report._read:
                read[file.name] = report._read
            return report, {
                "hypergraph": about if claim is None else file.name,
                "read": read[about or file.name]._asdict(),
            }

        results = [_result(job, check_one, optimal) for job in collection.jobs]
    if "result" not in reading.allow:
        results += _missing(collection.without_result(), reading.strict)
    if read:
        tell(reading_line(read))
    try:
        if junit_path is not None:
            require_output(junit_path, *collection.found)
            save_junit(junit_path, [Case(r.name, OUTCOMES[r.code], r.lines, r.seconds) for r in results])
        if output is not None and isinstance(report := results[0].outcome, Report) and report.certificate:
            report.save(output)
    finally:
        (_show_one if collection.is_single else _show_many)(results, as_json)
    sys.exit(max((result.code for result in results), key=[0, 3, 1, 2].index))


def _result(job: Job, check_one: Callable[[Job], tuple[Report, Fields]], optimal: bool) -> Result:
    name, start = job.name, time.monotonic()
    try:
        report, about = check_one(job)
    except InputError as error:
        return _failed(name, error)
    return Result(
        name,
        _exit_code(report, optimal),
        list(report_lines(report, optimal)),
        report_fields(report) | about,
        time.monotonic() - start,
        report,
    )


def _exit_code(report: Report, optimal: bool) -> int:
    if report.violations or report.optimal is False:
        return 1
    if report.claim is not None:
        return 0 if report.confirmed else 3
    return 3 if optimal and report.optimal is None else 0


def _missing(hypergraphs: list[str], strict: bool) -> list[Result]:
    """Hypergraphs without a result get a warning, or under --strict a row each."""
    if strict:
        errors = {name: InputError(f"{name}: it has no result {under_strict('result')}") for name in hypergraphs}
        return [_failed(name, error) for name, error in errors.items()]
    if hypergraphs:
        notify(f"there is no result for {listed(hypergraphs)}", InputWarning)
    return []


def _failed(name: str, error: InputError) -> Result:
    valid, code, word = (None, 3, "refused") if isinstance(error, TooLarge) else (False, 2, "error")
    return Result(name, code, [f"{word}: {error}"], {"valid": valid, "error": str(error)}, 0, error)


def _show_one(results: list[Result], as_json: bool) -> None:
    if isinstance(results[0].outcome, InputError):
        raise results[0].outcome
    if as_json:
        show([json.dumps(results[0].fields | remarks())])
    else:
        show_answer(results[0].lines)


def _show_many(results: list[Result], as_json: bool) -> None:
    counts = {word: sum(result.code == code for result in results) for code, word in WORDS.items()}
    if as_json:
        files = [{"file": result.name} | result.fields for result in results]
        fields: Fields = {"valid": all(file["valid"] for file in files), "counts": counts, "files": files}
        show([json.dumps(fields | remarks())])
        return
    for name, _, lines, _, _, outcome in results:
        if isinstance(outcome, InputError):
            show(lines if name in lines[0] else [f"{name}: {lines[0]}"])
        else:
            show(f"{name}: {line}" for line in (lines if outcome.violations and outcome.claim is None else lines[:1]))
    show([f"{counted(len(results), 'file')}: " + ", ".join(f"{n:,} {word}" for word, n in counts.items() if n)])
