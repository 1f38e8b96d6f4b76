"""`batch`: solves a folder of hypergraphs in parallel, into one table that survives being killed."""

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from ...formats.options import Reading
from ...formats.table import HYPERGRAPH_FORMATS
from ...formats.text.source import File, PathLike, load, require_encoding
from ...messages.errors import InputError
from ...messages.notes import notify
from ...model.kinds import DEFAULT_KIND, KINDS, Kind, KindOrWidth, kind_among
from ...resources.borrowing import long_numbers
from ..arguments import Width, one_of, positive, seconds
from ..check.verified_checker import VerifiedChecker
from ..solve.certifying import Stop
from ..solve.task import MAX_SETS, make_task
from .comparing import Comparison, Pairing, compare_widths, match_names, warn_if_idle
from .instances import Listing, find_instances
from .jobs import Job, Outcome, Settings, megabytes
from .published import read_published
from .rows import Row, read_rows, stored_name
from .running import cores, job_for, machines_for, run_jobs
from .store import RESULTS, opened
from .verifying import Verification, Verifier

__all__ = ["Batch", "batch"]

Word = TypeVar("Word", bound=str)


@dataclass(frozen=True, kw_only=True)
class Batch:
    """One row for each file and kind, `reused` of them from earlier runs. `pending` ones have yet to run."""

    rows: tuple[Row, ...] = field(repr=False)
    reused: int = 0
    pending: int = 0
    comparison: Comparison | None = None

    @staticmethod
    def read(path: PathLike) -> "Batch":
        """The rows of a results file or of an output folder, as they are stored. No certificate is looked at.

        >>> os.mkdir("queries")
        >>> _ = Path("queries/triangle.hg").write_text("r(x,y), s(y,z), t(x,z).")
        >>> _ = batch("queries", "fhd", output="results")
        >>> [(row.file, row.status) for row in Batch.read("results").rows]
        [('triangle.hg', 'optimal')]
        """
        file = _path(path) / RESULTS if os.path.isdir(_path(path)) else _path(path)
        rows = [row for _, row in read_rows(file)]
        if None in rows:
            notify(f"{file}: damaged lines are left out: {rows.count(None)}")
        return Batch(rows=tuple(filter(None, rows)))

    @staticmethod
    @long_numbers
    def verify(
        folder: PathLike,
        kind: KindOrWidth | Sequence[KindOrWidth] = (),
        *,
        output: PathLike = "batch-results",
        match: str | Sequence[str] = (),
        verified: bool = False,
        timeout: float | None = 60,
        memory: int | str | None = "4G",
        jobs: int | None = None,
        compare: File | None = None,
        format: str | None = None,
        encoding: str | None = None,
        strict: bool = False,
        schema: File | None = None,
        dialect: str | None = None,
        allow: Collection[str] = (),
        progress: Callable[[int, int], None] | None = None,
        stop: Stop | None = None,
    ) -> Verification:
        """Check each row in `output` afresh, against its instance in `folder` and its certificate. Nothing is written.

        Each instance that fits `match` must have a row of each `kind`, and of each kind that any row has. With
        `verified`, the verified checker must agree. The other arguments are as in `batch`.

        >>> os.mkdir("queries")
        >>> _ = Path("queries/triangle.hg").write_text("r(x,y), s(y,z), t(x,z).")
        >>> _ = batch("queries", "fhd", output="results")
        >>> Batch.verify("queries", output="results").findings
        ()
        """
        kinds, reading = _kinds(kind), _prepared(Reading(format, encoding, strict, schema, dialect, allow))
        verifier = Verifier(_path(folder), _path(output), verified, seconds(timeout), megabytes(memory), reading)
        if verified:
            VerifiedChecker.find()  # if it is missing, that is one error, not one for each row
        listing, pairing = _survey(verifier.folder, _words(match), reading, compare)
        result = verifier.verify(
            listing, kinds, _processes(jobs), progress or (lambda done, total: None), stop or (lambda: False)
        )
        if pairing is None:
            return result
        names = {stored_name(name): name for name in listing.instances}
        comparison = compare_widths(pairing, {(names.get(row.file, row.file), row.kind): row for row in result.rows})
        if result:  # findings have exit codes of their own
            warn_if_idle(pairing.table, comparison)
        return replace(result, comparison=comparison)


@long_numbers
def batch(
    folder: PathLike,
    kind: KindOrWidth | Sequence[KindOrWidth] = DEFAULT_KIND,
    *,
    output: PathLike = "batch-results",
    match: str | Sequence[str] = (),
    timeout: float | None = 60,
    memory: int | str | None = "4G",
    jobs: int | None = None,
    retry: bool = False,
    compare: File | None = None,
    scheduler: str | None = None,
    width: Width | None = None,
    method: str = "auto",
    epsilon: Width | None = None,
    max_width: Width | None = None,
    c: int | None = None,
    max_sets: int = MAX_SETS,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
    allow: Collection[str] = (),
    progress: Callable[[int, int], None] | None = None,
    on_row: Callable[[Row], None] | None = None,
    stop: Stop | None = None,
) -> Batch:
    """Solve each hypergraph in `folder` for each kind, and keep the certificates and the table in `output`.

    Of the rows that are there for the same content and options, a proved one is reused. An open one runs again if a
    limit is greater, or with `retry` if it failed, and its bounds can only get better. `timeout` and `memory` (MiB, or
    such as "4G") hold for each row, and `jobs` processes run at once, unless `scheduler` gives the address of a Dask
    cluster. `compare` is a table of published widths. `progress(done, total)` counts rows, and `on_row(row)` gets
    each that is reused or finished. Once `stop()` is true the unfinished ones are dropped. The rest is as in `solve`
    and `read_hypergraph`.

    >>> os.mkdir("queries")
    >>> _ = Path("queries/triangle.hg").write_text("r(x,y), s(y,z), t(x,z).")
    >>> [(row.file, row.kind, str(row.upper)) for row in batch("queries", ["ghd", "fhd"]).rows]
    [('triangle.hg', 'fhd', '3/2'), ('triangle.hg', 'ghd', '2')]
    """
    folder, output, processes = _path(folder), _path(output), _processes(jobs)
    if not (tasks := [make_task(each, method, width, epsilon, max_width, c, max_sets) for each in _kinds(kind)]):
        raise InputError("name at least one kind")
    reading = _prepared(Reading(format, encoding, strict, schema, dialect, allow))
    wanted = [Settings(task, seconds(timeout), megabytes(memory), reading) for task in tasks]
    listing, pairing = _survey(folder, _words(match), reading, compare)
    with machines_for(scheduler, processes) as machines, opened(output) as store:
        everything = [job_for(folder, name, settings) for name in listing.instances for settings in wanted]
        left, tell = store.resume(everything, retry), progress or (lambda done, total: None)
        done = reused = len(everything) - len(left)

        def pass_on(job: Job) -> None:
            if on_row:
                on_row(store.rows[job.name, job.settings.task.kind])

        def record(job: Job, outcome: Outcome) -> None:
            nonlocal done
            store.add(job, outcome)
            pass_on(job)
            tell(done := done + 1, len(everything))

        to_run = {job.key for job in left}
        for job in everything:
            if job.key not in to_run:
                pass_on(job)
        tell(done, len(everything))
        try:
            run_jobs(folder, left, machines, store.earlier, record, stop or (lambda: False))
        finally:
            store.publish()
    result = Batch(rows=store.table(), reused=reused, pending=len(everything) - done)
    if pairing is None:
        return result
    comparison = compare_widths(pairing, store.rows)
    if not result.pending and all(row.failure != "bug" for row in result.rows):  # those have exit codes of their own
        warn_if_idle(pairing.table, comparison)
    return replace(result, comparison=comparison)


def _prepared(reading: Reading) -> Reading:
    """The same options with the schema loaded. A bad one is refused now, rather than in every row."""
    require_encoding(reading.encoding or "utf-8")
    if reading.format:
        one_of("format", reading.format, HYPERGRAPH_FORMATS)
    return reading if reading.schema is None else replace(reading, schema=load(reading.schema))


def _survey(
    folder: Path, patterns: Sequence[str], reading: Reading, table: File | None
) -> tuple[Listing, Pairing | None]:
    listing = find_instances(folder, patterns, reading)
    if table is None:
        return listing, None
    left_out = listing.skipped if patterns else []
    return listing, match_names(read_published(table, reading), listing.instances, left_out)


def _processes(jobs: int | None) -> int:
    return cores() if jobs is None else positive("--jobs", jobs)


def _path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or path in ("", "-"):
        raise InputError(f"expected a path, not {path!r}")
    return Path(path)


def _kinds(given: KindOrWidth | Sequence[KindOrWidth]) -> list[Kind]:
    return list(dict.fromkeys(kind_among(each, KINDS) for each in _words(given)))


def _words(given: Word | Sequence[Word]) -> list[Word]:
    words: object = [given] if isinstance(given, str) else given
    if not isinstance(words, Sequence) or not all(isinstance(word, str) for word in words):
        raise InputError(f"expected a string or a list of strings, not {given!r}")
    return list(dict.fromkeys(words))
