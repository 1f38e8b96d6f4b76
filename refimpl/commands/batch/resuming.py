"""What the rows of earlier runs are worth to a job: whether it must run, and which bounds it starts from."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..solve.task import PRACTICAL_METHODS
from .jobs import VARIABLE_PREFIX, Job, Option, is_as_good, is_proved
from .rows import Row

LIMITS = ("timeout", "memory", "max_sets")


class Plan(NamedTuple):
    """`row` stands in the table, for good unless the job `runs`. Then the bounds of `earlier` must not be lost."""

    row: Row | None
    runs: bool
    earlier: tuple[Row, ...] = ()


def asks_the_same(job: Job, row: Row) -> bool:
    """Whether a row for the job's file, content and kind differs from it in nothing but limits.

    `--strict` changes nothing for a file that was read without a remark.
    """
    options = job.settings.options()
    if _question(options) != _question(row.options):
        return False
    allowed_now, allowed_then = (set(str(each.get("allow", "")).split()) for each in (options, row.options))
    if not allowed_then <= allowed_now or (allowed_then < allowed_now and row.status == "unreadable"):
        return False  # a warning may have been silenced that now counts, or the other way round
    if options.get("strict") == row.options.get("strict"):
        return True
    return row.status != "unreadable" if row.options.get("strict") else not row.message


def plan(job: Job, rows: Sequence[Row], retry: bool) -> Plan:
    """`rows` are the intact ones that ask the same as the job, the latest first."""
    if proved := next((row for row in rows if is_proved(row.status, row.certified)), None):
        return Plan(proved, runs=False)
    best = _best([row for row in rows if row.certificate])
    if (shown := next(iter(best or rows), None)) is None:
        return Plan(None, runs=True)
    is_tried = any(_had_as_much(job, row) for row in rows if not (retry and row.failure))
    return Plan(shown, not is_tried or len(best) > 1 or bool(retry and shown.failure), best)


def _question(options: Mapping[str, Option]) -> dict[str, Option]:
    ignored = (*LIMITS, *_environment(options), "strict", "allow")
    return {name: value for name, value in options.items() if name not in ignored}


def _environment(options: Mapping[str, Option]) -> dict[str, Option]:
    return {name: value for name, value in options.items() if name.startswith(VARIABLE_PREFIX)}


def _best(rows: Sequence[Row]) -> tuple[Row, ...]:
    """One row that is best in both bounds or, failing that, all of them, to be joined."""
    for row in rows:
        if all(is_as_good(row, other) for other in rows):
            return (row,)
    return tuple(rows)


def _had_as_much(job: Job, row: Row) -> bool:
    """Whether no limit is greater now. Those of the environment end no search, so they only matter to a failure."""
    now, then = job.settings.options(), row.options
    if row.failure and _environment(now) != _environment(then):
        return False
    limits = ("timeout", "memory") if job.settings.task.method in PRACTICAL_METHODS else LIMITS
    return all(_limit(then, name) >= _limit(now, name) for name in limits)


def _limit(options: Mapping[str, Option], name: str) -> float:
    return value if isinstance(value := options.get(name), int | float) else math.inf
