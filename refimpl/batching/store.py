"""The output folder. Its files change in such an order that a kill at any moment loses no finished row."""

import errno
import json
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from ..formats.output import write_atomically
from ..messages.errors import InputError, InputNote
from ..messages.phrases import counted, listed
from .jobs import FAILURES, Job, Outcome
from .rows import Row, read_rows
from .spreadsheet import write_csv

RESULTS, TABLE, EARLIER, LOCK = "results.jsonl", "results.csv", "earlier.jsonl", ".refimpl-batch.lock"


class Store:
    """`rows` is the present table, by file and kind. All else that was ever recorded is kept in `EARLIER`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows: dict[tuple[str, str], Row] = {}
        self._lines: dict[str, bytes] = {}  # by key, and as they were read, since a later release may add fields

    def resume(self, jobs: Sequence[Job], retry: bool) -> list[Job]:
        """Start the table from the rows that these jobs can reuse, and return the jobs that are left."""
        if os.path.lexists(self.folder / TABLE) and not os.path.lexists(self.folder / RESULTS):
            raise InputError(f"{self.folder / TABLE}: it would be replaced; move it, or choose another output folder")
        earlier, present = self._read(EARLIER), self._read(RESULTS)
        latest = {row.key: (line, row) for line, row in [*earlier, *present] if row}
        left, damaged = [], []
        for job in jobs:
            line, row = latest.get(job.key, (b"", None))
            if not row or (retry and row.status in FAILURES):
                left.append(job)
            elif self._is_intact(row):
                self._hold(job, row, line)
            else:
                left.append(job)
                damaged.append(row.file)
        if damaged:
            _note(f"solving again, since the certificate or the row is missing or damaged: {listed(damaged, 6)}")
        kept = set(self._lines.values())
        if aside := [line for line, _ in present if line not in kept]:
            self._write(EARLIER, list(dict.fromkeys([*(line for line, _ in earlier), *aside])))
            _note(f"moved {counted(len(aside), 'line')} that this batch cannot reuse to {self.folder / EARLIER}")
        self.publish()
        return left

    def add(self, job: Job, outcome: Outcome) -> None:
        """The certificate is on disk before the row that names it."""
        row = _row(job, outcome)
        if row.certificate and outcome.certificate:
            write_atomically(self.folder / row.certificate, outcome.certificate)
        line = json.dumps(row.as_json()).encode()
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
        self._write(RESULTS, [self._lines[row.key] for row in self.table()])
        write_atomically(self.folder / TABLE, write_csv(self.table()))

    def _hold(self, job: Job, row: Row, line: bytes) -> None:
        self.rows[job.name, row.kind], self._lines[row.key] = row, line

    def _is_intact(self, row: Row) -> bool:
        if row.certificate is None:
            return row.checksum == row.checksum_with(b"")
        try:
            path = self.folder / row.certificate
            return path.is_file() and row.checksum == row.checksum_with(path.read_bytes())
        except OSError:
            return False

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
            _note(f"{folder} cannot be locked ({error.strerror}), so start no second batch on it")
        for draft in folder.glob("certificates/.refimpl-*.tmp"):  # left by a kill in the middle of writing
            with suppress(OSError):
                draft.unlink()
        yield Store(folder)


def is_output(path: str) -> bool:
    """Whether some batch wrote this file. Its folder may lie among the instances."""
    name = os.path.basename(path)
    return name in (RESULTS, TABLE, EARLIER) or re.search(r"\.[gf]?hd\.[0-9a-f]{16}\.json$", name) is not None


def _row(job: Job, outcome: Outcome) -> Row:
    kind, stem = job.settings.task.kind, re.sub("[^A-Za-z0-9.-]", "_", job.name)[-120:].lstrip(".-")
    row = Row(
        file=os.fsencode(job.name).decode(errors="backslashreplace"),
        kind=kind,
        status=outcome.status,
        lower=outcome.lower,
        upper=outcome.upper,
        certified=outcome.certified,
        seconds=outcome.seconds,
        peak_memory=outcome.peak_memory,
        message=outcome.message,
        certificate=f"certificates/{stem}.{kind}.{job.key}.json" if outcome.certificate else None,
        options=job.settings.options(),
        versions=outcome.versions,
        sha256=job.sha256,
        key=job.key,
    )
    return replace(row, checksum=row.checksum_with(outcome.certificate or b""))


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


def _note(remark: str) -> None:
    warnings.warn(remark, InputNote, stacklevel=4)
