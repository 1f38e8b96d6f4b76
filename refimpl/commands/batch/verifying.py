"""Holds an output folder against the instances. It solves nothing, writes nothing and believes no stored digest."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, cast

from ...formats.options import Reading
from ...messages.doubts import under_strict
from ...messages.errors import InputError, InputWarning
from ...messages.notes import notify
from ...messages.phrases import listed
from ...model.kinds import DEFAULT_KIND, Kind
from ..solve.certifying import Stop
from ..solve.task import MAX_SETS, make_task
from .comparing import Comparison
from .confirming import judged
from .instances import Listing, content_of
from .isolation import run_together
from .jobs import FAILURES, Outcome, Request, Settings, digest
from .rows import Row, numbered_rows, stored_name
from .running import in_parallel
from .spreadsheet import differences
from .store import RESULTS, TABLE

LIMITED = ("timeout", "memory", "crashed")
OTHER_DIGEST = "the same hypergraph, but not the same sha256"
ROWS_IN_A_PROCESS = 30
"""To start a process takes as long as to check about so many small certificates."""


@dataclass(frozen=True)
class Finding:
    """What keeps a row, an instance or a line from passing: it is `failed`, `unreadable`, `undecided` or a `bug`."""

    subject: str
    verdict: str
    message: str


@dataclass(frozen=True, kw_only=True)
class Verification:
    """`rows` are those that have passed, of `total`. The folder as a whole has passed if there are no `findings`."""

    rows: tuple[Row, ...] = field(repr=False)
    total: int
    findings: tuple[Finding, ...]
    comparison: Comparison | None = None

    def __bool__(self) -> bool:
        return not self.findings


@dataclass(frozen=True)
class Verifier:
    """The folders, and the limits for each row. A way of reading that is set here overrides that of the rows."""

    folder: Path
    output: Path
    verified: bool
    timeout: float
    memory: float
    reading: Reading

    def verify(
        self, listing: Listing, kinds: Sequence[str], processes: int, progress: Callable[[int, int], None], stop: Stop
    ) -> Verification:
        """Check each row. Each instance must have one for these kinds, and for any kind that a row has."""
        lines = list(numbered_rows(self.output / RESULTS))
        rows = [row for _, _, row in lines if row]
        findings, unique = [], dict[tuple[str, str], Row]()
        for number, _, row in lines:
            place = f"{self.output / RESULTS}, line {number}"
            if row is None:
                findings.append(Finding(place, "unreadable", "this is no whole row"))
            elif unique.setdefault((row.file, row.kind), row) is not row:
                findings.append(Finding(place, "failed", f"a second row for {row.file} ({row.kind})"))
        findings += self._table_findings(rows)
        verdicts = self._verdicts(list(unique.values()), listing, processes, progress, stop)
        passed = [row for row, verdict in verdicts if verdict.status == "passed"]
        findings += (
            Finding(f"{row.file} ({row.kind})", verdict.status, verdict.message)
            for row, verdict in verdicts
            if verdict.status != "passed"
        )
        findings += (
            Finding(f"{name} ({kind})", "undecided", "this instance has no row")
            for name in map(stored_name, listing.instances)
            for kind in sorted({*kinds, *(row.kind for row in rows)}) or [DEFAULT_KIND]
            if (name, kind) not in unique
        )
        return Verification(rows=tuple(passed), total=len(lines), findings=tuple(findings))

    def _table_findings(self, rows: Sequence[Row]) -> Iterator[Finding]:
        if not os.path.isfile(path := self.output / TABLE):
            notify(f"there is no {path} to hold against the rows")
            return
        try:
            for line, difference in differences(content_of(path), rows):
                yield Finding(f"{path}, line {line}" if line else str(path), "failed", difference)
        except InputError as error:
            yield Finding(str(path), "unreadable", str(error))

    def _verdicts(
        self, rows: Sequence[Row], listing: Listing, processes: int, progress: Callable[[int, int], None], stop: Stop
    ) -> list[tuple[Row, Outcome]]:
        names = {stored_name(name): name for name in (*listing.skipped, *listing.instances)}
        verdicts: dict[int, Outcome] = {}
        changed: set[str] = set()

        def work(indices: range, abandoned: Stop) -> list[tuple[int, Outcome, bool]]:
            results, requests = [], {}
            for index in indices:
                if isinstance(request := self._request(rows[index], names), Request):
                    requests[index] = request
                else:
                    results.append((index, request, False))
            for (index, request), verdict in zip(
                requests.items(), run_together(list(requests.values()), abandoned), strict=True
            ):
                if verdict.status in LIMITED:
                    verdict = replace(verdict, status="undecided", message=f"its check did not end: {verdict.message}")
                results.append((index, verdict, rows[index].sha256 != digest(request.content)))
            return results

        def finish(results: list[tuple[int, Outcome, bool]]) -> None:
            for result in results:
                record(*result)

        def record(index: int, verdict: Outcome, has_other_digest: bool) -> None:
            if verdict.status == "passed" and verdict.message:
                notify(f"{rows[index].file}: {verdict.message}")
            if verdict.status == "passed" and has_other_digest and "digest" not in self.reading.allow:
                if self.reading.strict:
                    verdict = Outcome("failed", f"{OTHER_DIGEST} {under_strict('digest')}")
                else:
                    changed.add(rows[index].file)
            verdicts[index] = verdict
            progress(len(verdicts), len(rows))

        progress(0, len(rows))
        size = max(1, min(ROWS_IN_A_PROCESS, math.ceil(len(rows) / processes)))
        groups = [range(len(rows))[start : start + size] for start in range(0, len(rows), size)]
        in_parallel(groups, work, finish, lambda: processes, stop)
        if changed:
            notify(f"{OTHER_DIGEST}: {listed(sorted(changed), 6)}", InputWarning)
        return [(row, verdicts.get(index, Outcome("undecided", "interrupted"))) for index, row in enumerate(rows)]

    def _request(self, row: Row, names: Mapping[str, str]) -> Request | Outcome:
        """The check of the row, or its verdict if there is nothing to check. `names` leads from a row to its file."""
        try:
            if row.file not in names:
                raise InputError(f"there is no such instance in {self.folder}")
            content = content_of(self.folder / names[row.file])
            if row.certificate is None:
                return _without_certificate(row)
            if os.path.isabs(row.certificate) or ".." in Path(row.certificate).parts:
                raise InputError(f"its certificate {row.certificate} lies outside the output folder")
            if not os.path.isfile(path := self.output / row.certificate):
                raise InputError(f"its certificate {path} is missing")
            claimed = Outcome(row.status, "", row.lower, row.upper, row.certified)
            return Request(self._settings(row), content, partial(judged, claimed, path, self.verified))
        except InputError as error:
            return Outcome("unreadable", str(error))

    def _settings(self, row: Row) -> Settings:
        """The row says what was asked and how its file was read. Its limits do not matter here."""
        options: dict[str, Any] = {"method": "auto"} | dict(row.options)
        if "schema" in options and self.reading.schema is None:
            raise InputError("its query was read with a schema; name that with --schema")
        try:
            if odd := [
                name for name in ("format", "encoding", "dialect") if not isinstance(options.get(name, ""), str)
            ]:
                raise InputError(f"{odd[0]} must be a string")
            width, epsilon, max_width, c = map(options.get, ("width", "epsilon", "max_width", "c"))
            task = make_task(cast(Kind, row.kind), options["method"], width, epsilon, max_width, c, MAX_SETS)
        except InputError as error:
            raise InputError(f"its options cannot be used: {error}") from None
        reading = replace(
            self.reading,
            format=self.reading.format or options.get("format"),
            encoding=self.reading.encoding or options.get("encoding"),
            dialect=self.reading.dialect or options.get("dialect"),
        )
        return Settings(task, self.timeout, self.memory, reading)


def _without_certificate(row: Row) -> Outcome:
    if row.status in FAILURES and (row.lower, row.upper, row.certified) == (None, None, False):
        return Outcome("undecided", f"the row has the status {row.status}, and no certificate")
    return Outcome("failed", "the row claims a result, but has no certificate")
