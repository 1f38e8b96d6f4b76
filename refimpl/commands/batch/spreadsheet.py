"""The results as CSV in which a spreadsheet finds no formula, and takes no name or width for a date."""

import csv
import io
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import zip_longest

from ...messages.errors import InputError
from ...messages.phrases import printable
from ..folders import NAMED, NUMBERED, has_suffix
from .rows import FORMAT, VERSION, Row

COLUMNS: dict[str, Callable[[Row], object]] = {
    "file": lambda row: _text(row.file, is_plain=has_suffix(row.file, (*NUMBERED, *NAMED))),
    "kind": lambda row: row.kind,
    "status": lambda row: _text(row.status),
    "lower": lambda row: _exact(row.lower),
    "upper": lambda row: _exact(row.upper),
    "lower_decimal": lambda row: _rounded(row.lower, math.floor),
    "upper_decimal": lambda row: _rounded(row.upper, math.ceil),
    "certified": lambda row: str(row.certified).lower(),
    "seconds": lambda row: f"{row.seconds:.3f}",
    "peak_memory": lambda row: row.peak_memory,
    "message": lambda row: _text(row.message),
    "certificate": lambda row: _text(row.certificate or ""),
    "options": lambda row: _text(" ".join(f"{name}={value}" for name, value in row.options.items())),
    "versions": lambda row: _text(" ".join(f"{name}={value}" for name, value in row.versions.items())),
    "sha256": lambda row: _text(row.sha256 or ""),
    "format": lambda _: FORMAT,
    "version": lambda _: VERSION,
}


def write_csv(rows: Iterable[Row]) -> bytes:
    """Excel needs a byte-order mark to see UTF-8. Some scripts trip over one, so plain ASCII goes without."""
    stream = io.StringIO()
    csv.writer(stream).writerows([COLUMNS, *map(_cells, rows)])
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def differences(content: bytes, rows: Iterable[Row]) -> Iterator[tuple[int | None, str]]:
    """Where a CSV file is not that of these rows, each with its line. The order and the line ends do not matter."""
    expected: dict[tuple[str, ...], list[list[str]]] = defaultdict(list)
    for cells in map(_cells, rows):
        expected[tuple(cells[:2])].append(cells)
    reader = csv.reader(io.StringIO(content.decode("utf-8-sig", "replace"), newline=""), strict=True)
    try:
        if next(reader, None) != list(COLUMNS):
            yield 1, "this is not the header that refimpl batch writes"
            return
        for cells in filter(None, reader):
            if not (fitting := expected[tuple(cells[:2])]):
                yield reader.line_num, "no row of the results file stands for this line"
            elif cells != (wanted := fitting.pop(0)):
                columns = zip_longest(COLUMNS, cells, wanted)
                title, found, right = next(column for column in columns if column[1] != column[2])
                yield reader.line_num, f"{title or 'an extra cell'} is {found!r}, but {right!r} in the results file"
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not CSV: {error}") from None
    yield from ((None, f"it lacks the row of {file} ({kind})") for (file, kind), left in expected.items() if left)


def _cells(row: Row) -> list[str]:
    return [str(cell(row)) for cell in COLUMNS.values()]


def _text(text: str, is_plain: bool = True) -> str:
    """An apostrophe keeps a cell text. Some locales begin a new cell at a semicolon, even in quotes."""
    text = re.sub(r';(?=[ "]*[-=+@])', ";'", printable(text))
    return text if not text or (is_plain and text[0].isalnum()) else f"'{text}"


def _exact(width: Fraction | None) -> str:
    return "" if width is None else _text(str(width), is_plain=width.denominator == 1)


def _rounded(width: Fraction | None, outwards: Callable[[Fraction], int]) -> str:
    return "" if width is None else "{}.{:06}".format(*divmod(outwards(width * 10**6), 10**6))
