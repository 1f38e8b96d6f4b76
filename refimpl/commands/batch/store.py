"""The output folder. Its files change in such an order that a kill at any moment loses no finished row."""

import errno
import json
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from ...formats.text.output import write_atomically
from ...messages.errors import InputError
from ...messages.notes import notify
from ...messages.phrases import counted, listed
from .jobs import Job, Outcome, digest, key_of
from .resuming import asks_the_same, plan
from .rows import Row, read_rows, stored_name
from .spreadsheet import write_csv

RESULTS, TABLE, EARLIER, LOCK = "results.jsonl", "results.csv", "earlier.jsonl", ".refimpl-batch.lock"


class Store:
    """`rows` is the present table, by file and kind. All else that was ever recorded is kept in `EARLIER`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows: dict[tuple[str, str], Row] = {}
        self._lines: dict[tuple[str, str], bytes] = {}  # as they were read, since a later release may add fields
        self._earlier: dict[str, tuple[Row, ...]] = {}  # by the key of the job that is to better them

    def resume(self, jobs: Sequence[Job], retry: bool) -> list[Job]:
        """Start the table from the rows that these jobs can reuse, and return the jobs that are left."""
        if os.path.lexists(self.folder / TABLE) and not os.path.lexists(self.folder / RESULTS):
            raise InputError(f"{self.folder / TABLE}: it would be replaced; move it, or choose another output folder")
        earlier, present = self._read(EARLIER), self._read(RESULTS)
        recorded: dict[tuple[str, str | None, str], dict[bytes, Row]] = defaultdict(dict)
        for line, row in reversed([*earlier, *present]):
            if row:
                recorded[row.file, row.sha256, row.kind][line] = row
        left, damaged, used, settled = [], [], set[bytes](), set[bytes]()
        for job in jobs:
            found = recorded[stored_name(job.name), job.sha256, job.settings.task.kind]
            fitting = {line: row for line, row in found.items() if asks_the_same(job, row)}
            intact = {line: row for line, row in fitting.items() if self._is_intact(job, row)}
            used.update(intact)
            shown, runs, self._earlier[job.key] = plan(job, list(intact.values()), retry)
            if shown:
                self._hold(job, shown, next(line for line, row in intact.items() if row is shown))
            if not runs:
                settled.add(self._lines[job.name, job.settings.task.kind])
                continue
            left.append(job)
            if fitting and next(iter(fitting)) not in intact:
                damaged.append(stored_name(job.name))
        if damaged:
            notify(f"solving again, since the certificate or the row is missing or damaged: {listed(damaged, 6)}")
        if aside := [line for line, _ in present if line not in settled]:
            self._write(EARLIER, list(dict.fromkeys([*(line for line, _ in earlier), *aside])))
        if unused := sum(line not in used for line in aside):
            notify(f"moved {counted(unused, 'line')} that this batch cannot reuse to {self.folder / EARLIER}")
        self.publish()
        return left

    def earlier(self, job: Job) -> list[Outcome]:
        """The outcomes of earlier runs whose bounds this job must not fall behind."""
        return [
            Outcome(row.status, row.message, row.lower, row.upper, row.certified, certificate)
            for row in self._earlier.get(job.key, ())
            if (certificate := self._certificate(row))
        ]

    def add(self, job: Job, outcome: Outcome) -> None:
        """The certificate is on disk before the row that names it. A row that it replaces is in `EARLIER` already."""
        row = _row(job, outcome)
        if row.certificate and outcome.certificate:
            write_atomically(self.folder / row.certificate, outcome.certificate)
        line, place = json.dumps(row.as_json()).encode(), (job.name, row.kind)
        if place in self._lines:
            self._write(RESULTS, list((self._lines | {place: line}).values()))
        else:
            with _writing(self.folder / RESULTS), (self.folder / RESULTS).open("ab") as file:
                file.write(line + b"\n")
                file.flush()
                os.fsync(file.fileno())
        self._hold(job, row, line)

    def table(self) -> tuple[Row, ...]:
        """The present rows, sorted by file and then by kind."""
        return tuple(row for _, row in sorted(self.rows.items()))

    def publish(self) -> None:
        """Rewrite the results file and the CSV table from the present rows, each whole or not at all."""
        self._write(RESULTS, [line for _, line in sorted(self._lines.items())])
        write_atomically(self.folder / TABLE, write_csv(self.table()))

    def _hold(self, job: Job, row: Row, line: bytes) -> None:
        self.rows[job.name, row.kind], self._lines[job.name, row.kind] = row, line

    def _is_intact(self, job: Job, row: Row) -> bool:
        return row.key == key_of(job.name, row.sha256, row.kind, row.options) and self._certificate(row) is not None

    def _certificate(self, row: Row) -> bytes | None:
        """Its content, which is empty if the row has none. None if it does not fit the row's checksum."""
        try:
            if row.certificate is not None and not (self.folder / row.certificate).is_file():
                return None
            content = b"" if row.certificate is None else (self.folder / row.certificate).read_bytes()
        except OSError:
            return None
        return content if row.checksum == row.checksum_with(content) else None

    def _read(self, name: str) -> list[tuple[bytes, Row | None]]:
        return list(read_rows(self.folder / name)) if os.path.lexists(self.folder / name) else []

    def _write(self, name: str, lines: Sequence[bytes]) -> None:
        write_atomically(self.folder / name, b"".join(line + b"\n" for line in lines))


@contextmanager
def opened(folder: Path) -> Iterator[Store]:
    """The lock is the operating system's, so it goes with the process, however that ends."""
    with ExitStack() as stack:
        with _writing(folder):
            (folder / "certificates").mkdir(parents=True, exist_ok=True)
            lock = stack.enter_context((folder / LOCK).open("ab"))
        try:
            _lock(lock.fileno())
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                raise InputError(f"{folder}: another batch is writing to this folder") from None
            notify(f"{folder} cannot be locked ({error.strerror}), so start no second batch on it")
        for draft in folder.glob("certificates/.refimpl-*.tmp"):  # left by a kill in the middle of writing
            with suppress(OSError):
                draft.unlink()
        yield Store(folder)


def is_output(path: str) -> bool:
    """Whether some batch wrote this file. Its folder may lie among the instances."""
    name = os.path.basename(path)
    return name in (RESULTS, TABLE, EARLIER) or re.search(r"\.[gf]?hd\.[0-9a-f]{16}\.json$", name) is not None


def _row(job: Job, outcome: Outcome) -> Row:
    """A certificate is named by its content, so that a later run never writes over another."""
    kind, stem = job.settings.task.kind, re.sub("[^A-Za-z0-9.-]", "_", job.name)[-120:].lstrip(".-")
    content = outcome.certificate or b""
    row = Row(
        file=stored_name(job.name),
        kind=kind,
        status=outcome.status,
        lower=outcome.lower,
        upper=outcome.upper,
        certified=outcome.certified,
        seconds=outcome.seconds,
        peak_memory=outcome.peak_memory,
        message=outcome.message,
        certificate=f"certificates/{stem}.{kind}.{digest(content)[:16]}.json" if content else None,
        options=job.settings.options(),
        versions=outcome.versions,
        sha256=job.sha256,
        key=job.key,
        rerun_failure=outcome.rerun_failure,
    )
    return replace(row, checksum=row.checksum_with(content))


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
