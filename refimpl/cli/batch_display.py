"""What `refimpl batch` prints, as text and as JSON."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from .. import Batch
from ..commands.batch.comparing import Comparison
from ..commands.batch.rows import Row
from ..commands.batch.store import TABLE
from ..commands.batch.verifying import Verification
from ..messages.phrases import counted
from ..model.kinds import KINDS

MOST_FAILURES = 20


def batch_fields(result: Batch, output: str) -> dict[str, object]:
    """The JSON of a batch."""
    return {
        "output": output,
        "counts": Counter(row.status for row in result.rows),
        "reused": result.reused,
        "pending": result.pending,
        "comparison": result.comparison and asdict(result.comparison),
        "rows": [row.as_json() for row in result.rows],
    }


def batch_lines(result: Batch, output: str) -> Iterator[str]:
    """The first failures, the totals, and what to do next."""
    failures = [row for row in result.rows if row.failure]
    yield from (f"{row.file} ({row.kind}): {row.failure}: {row.message}" for row in failures[:MOST_FAILURES])
    if len(failures) > MOST_FAILURES:
        yield f"and {len(failures) - MOST_FAILURES:,} more that failed"
    yield from _status_lines(result.rows)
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


def verification_fields(result: Verification, output: str, verified: bool) -> dict[str, object]:
    """The JSON of `--verify`."""
    return {
        "output": output,
        "valid": bool(result),
        "verified": verified,
        "passed": len(result.rows),
        "total": result.total,
        "findings": [asdict(finding) for finding in result.findings],
        "comparison": result.comparison and asdict(result.comparison),
    }


def verification_lines(result: Verification, output: str, verified: bool) -> Iterator[str]:
    """The first findings of each verdict, the statuses of the rows that have passed, and the totals."""
    counts = Counter(finding.verdict for finding in result.findings)
    for verdict, number in counts.items():
        findings = [finding for finding in result.findings if finding.verdict == verdict]
        yield from (f"{finding.subject}: {verdict}: {finding.message}" for finding in findings[:MOST_FAILURES])
        if number > MOST_FAILURES:
            yield f"and {number - MOST_FAILURES:,} more; --json lists them all"
    yield from _status_lines(result.rows)
    by = ", by both checkers" if verified else ""
    rest = ", ".join(f"{number:,} {verdict}" for verdict, number in counts.items())
    yield f"{len(result.rows):,} of {counted(result.total, 'row')} verified{by}{rest and f'; findings: {rest}'}"
    if result.comparison is not None:
        yield from _comparison_lines(result.comparison, output)


def tally(statuses: Counter[str]) -> str:
    """Such as `12 optimal, 3 bounds`, with the commonest status first."""
    return ", ".join(f"{number:,} {status}" for status, number in statuses.most_common())


def _status_lines(rows: Sequence[Row]) -> Iterator[str]:
    for kind in KINDS:
        if counts := Counter(row.status for row in rows if row.kind == kind):
            yield f"{kind}: {tally(counts)}"


def _comparison_lines(comparison: Comparison, output: str) -> Iterator[str]:
    for found in comparison.contradictions:
        proof = f"{os.path.join(output, found.certificate or '')} proves {found.certified}"
        yield f"contradiction: {found.file}: line {found.line} of the table says {found.published}, but {proof}"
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
