"""Reads a table of published widths, as a script or a spreadsheet saved it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fractions import Fraction
from typing import NamedTuple

from ...formats.decompositions.claims import NOISE_OF_FLOATS
from ...formats.options import Reading
from ...formats.text.source import File, Source
from ...messages.phrases import listed
from ...model.kinds import KINDS, TRAITS

NAME_COLUMNS = ("name", "instance", "file")
WIDTH_WORDS = ("hw", "ghw", "fhw", "hd", "wh", "width", "hypertreewidth")
TIME_WORDS = {"s", "ms", "sec", "secs", "seconds", "time", "runtime"}
UNKNOWN = ("", "-", "--", "\u2013", "\u2014", "?", "na", "n/a", "#n/a", "nan", "null", "none", "timeout")
RELATIONS = {"": "=", "<=": "<=", "≤": "<=", ">=": ">=", "≥": ">="}
CELL = re.compile(r"'?(<=|>=|≤|≥|)\s*([0-9]{1,9}(?:/[1-9][0-9]{0,17}|[.,]([0-9]{1,30}))?)")


@dataclass(frozen=True)
class Published:
    """A cell of the table. It says that the width stands in `relation` to `value`, give or take `slack`."""

    name: str
    line: int
    kind: str
    relation: str
    text: str
    value: Fraction
    slack: Fraction


@dataclass(frozen=True)
class Table:
    """The widths in the order of their lines, and every name, even one for which no width is known."""

    source: Source
    widths: list[Published]
    names: list[str]


class Record(NamedTuple):
    """The cells of one row of the table, with the number of the line on which it ends."""

    line: int
    cells: list[str]


def read_published(table: File, reading: Reading) -> Table:
    """What a CSV table states. Cells such as `?` or `n/a` are passed over. The encoding is never the instances'."""
    source = replace(reading, encoding=None).source(table)
    header, *records = _from_header(source)
    titles = [title.lower() for title in header.cells]
    name_column = next(title for title in NAME_COLUMNS if title in titles)
    for title in (name_column, *(TRAITS[kind].width_name for kind in KINDS)):
        if titles.count(title) > 1:
            raise source.error(header.line, f"two columns are called {title}")
    for line, cells in records:
        if any(cells[len(titles) :]):
            raise source.error(line, "more cells than the header has; a comma in a name or number needs quotes")
    rows = {line: dict(zip(titles, cells, strict=False)) for line, cells in records if cells != header.cells}
    _tell_of_other_columns(source, header, records, name_column)
    if not (found := [entry for kind in KINDS for entry in _column(source, rows, name_column, kind)]):
        raise source.error(None, "the table gives no width")
    names = [*(row[name_column] for row in rows.values() if row.get(name_column)), *(entry.name for entry in found)]
    return Table(source, sorted(found, key=lambda entry: entry.line), list(dict.fromkeys(names)))


def _tell_of_other_columns(source: Source, header: Record, records: Sequence[Record], name_column: str) -> None:
    """One that may have been meant as a width draws a warning. The rest, such as times and sizes, get a note."""
    others = []
    for index, title in enumerate(header.cells):
        if title.lower() in (name_column, *(TRAITS[kind].width_name for kind in KINDS)):
            continue
        words = re.findall("[a-z]+", title.lower())
        if TIME_WORDS.isdisjoint(words) and any(get_close_matches(word, WIDTH_WORDS, cutoff=0.65) for word in words):
            source.warn(
                "comparison",
                header.line,
                f"the column {title!r} is not compared; if it is a width, call it hw, ghw or fhw",
            )
        elif title or any(any(cells[index : index + 1]) for _, cells in records):
            others.append(title or f"column {index + 1}")
    if others:
        source.note(f"columns that are not compared: {listed(others)}")


def _from_header(source: Source) -> list[Record]:
    """The separator is the one under which a header appears. Titles may stand above that."""
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(source.text), delimiter=separator, skipinitialspace=True, strict=True)
        records: list[Record] = []
        try:
            for cells in reader:
                titles = {cell.strip().lower() for cell in cells}
                if records or (titles & set(NAME_COLUMNS) and titles & {TRAITS[kind].width_name for kind in KINDS}):
                    records.append(Record(reader.line_num, [cell.strip() for cell in cells]))
        except csv.Error as error:
            if records:
                raise source.error(records[-1].line + 1, f"not CSV: {error}") from None
        if records:
            return records
    raise source.error(None, "expected a header with the column name, and one or more of hw, ghw and fhw")


def _column(source: Source, rows: dict[int, dict[str, str]], name_column: str, kind: str) -> Iterator[Published]:
    title, matches = TRAITS[kind].width_name, {}
    for line, row in rows.items():
        if (cell := row.get(title, "")).lower() in UNKNOWN:
            continue
        if not (match := CELL.fullmatch(cell)):
            raise source.error(line, f"expected {title} as 2, 1.5, 3/2, <=3, >=2 or nothing, but found {cell[:40]!r}")
        matches[line] = match
    longest = max((len(match[3] or "") for match in matches.values()), default=0)
    for line, match in matches.items():
        relation, text, decimals = match.groups("")
        value = Fraction(text.replace(",", "."))
        if not TRAITS[kind].is_fractional and value.denominator != 1:
            raise source.error(line, f"{title} is a whole number, not {text}")
        slack = _slack(len(decimals), longest) if TRAITS[kind].is_fractional and "/" not in text else Fraction(0)
        yield Published(rows[line].get(name_column, ""), line, kind, RELATIONS[relation], text, value, slack)


def _slack(places: int, longest: int) -> Fraction:
    """Half of the last place. Spreadsheets save 1.500 as 1.5. From the sixth place on, any rounding is allowed for."""
    if places >= 6:
        return NOISE_OF_FLOATS
    places = places if places > 1 else min(longest, 3)
    return Fraction(1, 2 * 10**places) if places else Fraction(0)
