"""Holds published widths against certified bounds."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from ..messages.errors import InputError, InputNote
from ..messages.phrases import listed
from ..model.width import KINDS, WIDTH_NAMES
from ..validating.finding_files import has_suffix
from .instances import SUFFIXES, unpacked_name
from .published import Published
from .rows import Row

NARROWEST_FIRST = ("fhd", "ghd", "hd")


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
    """Each published width of an instance is contradicted, confirmed, or left undecided by our bounds."""

    contradictions: tuple[Contradiction, ...]
    confirmed: int
    undecided: int


def match_names(table: Sequence[Published], names: Sequence[str]) -> list[tuple[str, Published]]:
    """Each entry with the file that it is about. It may leave out the folders and extensions, if one file fits."""
    files: dict[str, set[str]] = defaultdict(set)
    for name in names:
        plain = PurePosixPath(unpacked_name(name))
        for path in (PurePosixPath(name), plain, plain.with_suffix("") if has_suffix(name, SUFFIXES) else plain):
            files[str(path)].add(name)
            files[path.name].add(name)
    files |= {name: {name} for name in names}
    fitting = {
        entry.name: files.get(entry.name) or files.get(entry.name.replace("\\", "/").removeprefix("./"), set())
        for entry in table
    }
    _note_unmatched("no file has", [name for name, found in fitting.items() if not found])
    _note_unmatched("several files have", [name for name, found in fitting.items() if len(found) > 1])
    if not (matched := [(min(fitting[entry.name]), entry) for entry in table if len(fitting[entry.name]) == 1]):
        raise InputError(f"no name in the table is that of one instance, such as {names[0]}")
    return matched


def compare_widths(matched: Iterable[tuple[str, Published]], rows: Mapping[tuple[str, str], Row]) -> Comparison:
    """Judge each published width by the rows of its file, which are keyed by file and kind.

    Rows of the other kinds count too, since fhw <= ghw <= hw.
    """
    contradictions, confirmed, undecided = [], 0, 0
    for name, entry in matched:
        verdict = _judge(entry, [rows[name, kind] for kind in KINDS if (name, kind) in rows])
        if isinstance(verdict, Contradiction):
            contradictions.append(verdict)
        else:
            confirmed, undecided = confirmed + verdict, undecided + (not verdict)
    return Comparison(tuple(contradictions), confirmed, undecided)


def _note_unmatched(cause: str, names: Sequence[str]) -> None:
    if names:
        warnings.warn(f"not compared, since {cause} that name: {listed(names, 6)}", InputNote, stacklevel=4)


def _judge(entry: Published, rows: Sequence[Row]) -> Contradiction | bool:
    """Since fhw <= ghw <= hw, a lower bound holds for the wider kinds too, and an upper bound for the narrower."""
    least, most = entry.value - entry.slack, entry.value + entry.slack
    lower_is_open, upper_is_open = entry.relation != "<=", entry.relation != ">="
    for row in sorted(rows, key=lambda row: row.kind != entry.kind):
        gap = NARROWEST_FIRST.index(row.kind) - NARROWEST_FIRST.index(entry.kind)
        if row.lower is not None and gap <= 0:
            if entry.relation != ">=" and row.lower > most:
                return _contradiction(entry, row, f">= {row.lower}")
            lower_is_open &= row.lower < least
        if row.upper is not None and gap >= 0:
            if entry.relation != "<=" and row.upper < least:
                return _contradiction(entry, row, f"<= {row.upper}")
            upper_is_open &= row.upper > most
    return not (lower_is_open or upper_is_open)


def _contradiction(entry: Published, row: Row, bound: str) -> Contradiction:
    published = f"{WIDTH_NAMES[entry.kind]} {entry.relation} {entry.text}"
    certified = f"{WIDTH_NAMES[row.kind]} {f'= {row.upper}' if row.lower == row.upper else bound}"
    return Contradiction(row.file, entry.line, published, certified, row.certificate)
