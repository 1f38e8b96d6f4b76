"""Holds published widths against certified bounds."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from ...messages.errors import InputError
from ...messages.phrases import counted, listed
from ...model.kinds import KINDS, TRAITS, implies
from ..folders import has_suffix
from .instances import SUFFIXES, unpacked_name
from .published import Published, Table
from .rows import Row


@dataclass(frozen=True)
class Contradiction:
    """What `line` of the table says of `file`, and the bound in `certificate` that rules it out."""

    file: str
    line: int
    published: str
    certified: str
    certificate: str | None


@dataclass(frozen=True)
class Comparison:
    """Each published width of an instance is contradicted, confirmed, or left undecided by our bounds.

    Not compared are the table's names that fit no instance or several (`unmatched`), the instances that it does not
    name (`unlisted`), and the `left_out` names whose files `match` has kept out of the batch.
    """

    contradictions: tuple[Contradiction, ...]
    confirmed: int
    undecided: int
    unmatched: tuple[str, ...] = ()
    unlisted: tuple[str, ...] = ()
    left_out: int = 0


@dataclass(frozen=True)
class Pairing:
    """`files` has the instance for each name in the table that fits exactly one. The rest is as in `Comparison`."""

    table: Table
    files: Mapping[str, str]
    unmatched: tuple[str, ...]
    unlisted: tuple[str, ...]
    left_out: int


def match_names(table: Table, instances: Sequence[str], skipped: Sequence[str]) -> Pairing:
    """Pair the table with the instances, and warn of what is left over. It may also name the `skipped` files."""
    fitting = _fitting(table.names, instances)
    files = {name: min(found) for name, found in fitting.items() if len(found) == 1}
    if not any(entry.name in files for entry in table.widths):
        raise InputError(f"no name in the table with a width is that of one instance, such as {instances[0]}")
    absent = _fitting([name for name, found in fitting.items() if not found], skipped)
    unknown = [name for name, found in absent.items() if not found]
    ambiguous = [name for name, found in fitting.items() if len(found) > 1]
    unlisted = sorted(set(instances).difference(files.values()))
    for names, noun, cause in (
        (unknown, "name", "no instance has"),
        (ambiguous, "name", "several instances have"),
        (unlisted, "instance", "the table does not name"),
    ):
        if names:
            shown = listed([name or '""' for name in names], 6)
            table.source.warn("comparison", None, f"not compared: {counted(len(names), noun)} that {cause}: {shown}")
    return Pairing(table, files, (*unknown, *ambiguous), tuple(unlisted), len(absent) - len(unknown))


def compare_widths(pairing: Pairing, rows: Mapping[tuple[str, str], Row]) -> Comparison:
    """Judge each published width by the rows of its file, which are keyed by file and kind.

    Rows of the other kinds count too, since fhw <= ghw <= hw.
    """
    contradictions, confirmed, undecided = [], 0, 0
    for entry in pairing.table.widths:
        if (name := pairing.files.get(entry.name)) is None:
            continue
        verdict = _judge(entry, [rows[name, kind] for kind in KINDS if (name, kind) in rows])
        if isinstance(verdict, Contradiction):
            contradictions.append(verdict)
        else:
            confirmed, undecided = confirmed + verdict, undecided + (not verdict)
    return Comparison(
        tuple(contradictions), confirmed, undecided, pairing.unmatched, pairing.unlisted, pairing.left_out
    )


def warn_if_idle(table: Table, comparison: Comparison) -> None:
    """No contradiction is no news, if our bounds have decided nothing."""
    if not comparison.confirmed and not comparison.contradictions:
        hint = "solve the kinds that it lists, or raise the limits"
        table.source.warn("comparison", None, f"our bounds neither confirm nor contradict any of its widths; {hint}")


def _fitting(names: Sequence[str], files: Sequence[str]) -> dict[str, set[str]]:
    """The files that each name fits. It may leave out their folders and extensions."""
    called: dict[str, set[str]] = defaultdict(set)
    for file in files:
        plain = PurePosixPath(unpacked_name(file))
        for path in (PurePosixPath(file), plain, plain.with_suffix("") if has_suffix(file, SUFFIXES) else plain):
            called[str(path)].add(file)
            called[path.name].add(file)
    called |= {file: {file} for file in files}
    return {name: called.get(name) or called.get(name.replace("\\", "/").removeprefix("./"), set()) for name in names}


def _judge(entry: Published, rows: Sequence[Row]) -> Contradiction | bool:
    """Since fhw <= ghw <= hw, a lower bound holds for the wider kinds too, and an upper bound for the narrower."""
    least, most = entry.value - entry.slack, entry.value + entry.slack
    lower_is_open, upper_is_open = entry.relation != "<=", entry.relation != ">="
    for row in sorted(rows, key=lambda row: row.kind != entry.kind):
        if row.lower is not None and implies(entry.kind, row.kind):
            if entry.relation != ">=" and row.lower > most:
                return _contradiction(entry, row, f">= {row.lower}")
            lower_is_open &= row.lower < least
        if row.upper is not None and implies(row.kind, entry.kind):
            if entry.relation != "<=" and row.upper < least:
                return _contradiction(entry, row, f"<= {row.upper}")
            upper_is_open &= row.upper > most
    return not (lower_is_open or upper_is_open)


def _contradiction(entry: Published, row: Row, bound: str) -> Contradiction:
    published = f"{TRAITS[entry.kind].width_name} {entry.relation} {entry.text}"
    certified = f"{TRAITS[row.kind].width_name} {f'= {row.upper}' if row.lower == row.upper else bound}"
    return Contradiction(row.file, entry.line, published, certified, row.certificate)
