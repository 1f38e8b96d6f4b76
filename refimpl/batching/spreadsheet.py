"""The results as CSV in which a spreadsheet finds no formula, and takes no name or width for a date."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable
from fractions import Fraction

from ..messages.phrases import printable
from ..validating.finding_files import NAMED, NUMBERED, has_suffix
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
    csv.writer(stream).writerows([COLUMNS, *([cell(row) for cell in COLUMNS.values()] for row in rows)])
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _text(text: str, is_plain: bool = True) -> str:
    """An apostrophe keeps a cell text. Some locales begin a new cell at a semicolon, even in quotes."""
    text = re.sub(r';(?=[ "]*[-=+@])', ";'", printable(text))
    return text if not text or (is_plain and text[0].isalnum()) else f"'{text}"


def _exact(width: Fraction | None) -> str:
    return "" if width is None else _text(str(width), is_plain=width.denominator == 1)


def _rounded(width: Fraction | None, outwards: Callable[[Fraction], int]) -> str:
    return "" if width is None else "{}.{:06}".format(*divmod(outwards(width * 10**6), 10**6))
