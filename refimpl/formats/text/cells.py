"""Files whose lines are cells, between commas, semicolons, tabs or spaces, and perhaps in quotes."""

import csv
import re
from collections.abc import Iterator

from .lines import Line
from .source import Source

QUOTED = r'"(?:[^"\n]|"")*+"'
CELLS = re.compile(rf"(?:{QUOTED}|(?!\s#)[^{{])*+")
"""A line up to its comment or its data in braces."""


def rows_of_cells(source: Source) -> Iterator[tuple[Line, str]]:
    """Each line that is no comment and holds something, with any data in braces that follows its cells."""
    for number, whole in enumerate(source.text.split("\n"), 1):
        text = whole.strip()
        if text.startswith(("#", "%")):
            continue
        end = next(CELLS.finditer(text)).end()
        data = text[end:] if text.startswith("{", end) else ""
        try:
            cells = _cells(text[:end].rstrip(",; \t"))
        except csv.Error:
            cause = f"expected cells whose quotes close at their ends, but found {text[:40]!r}"
            raise source.error(number, cause) from None
        if cells or data:
            yield Line(source, number, cells), data


def _cells(text: str) -> list[str]:
    """Tabs and spaces may be repeated to align the columns. Between two commas or semicolons is an empty cell."""
    if re.fullmatch(QUOTED, text):  # a spreadsheet has put the whole line into one cell
        text = text[1:-1].replace('""', '"')
    delimiter = _delimiter(re.sub(QUOTED, '""', text))
    if '"' in text:
        tidy = re.sub(rf"({QUOTED})[ \t]++(?=[,;])|(?<=[,;])[ \t]++({QUOTED})|({QUOTED})", r"\1\2\3", text)
        cells = next(csv.reader([tidy], delimiter=delimiter, skipinitialspace=True, strict=True))
    else:
        cells = text.split() if delimiter == " " else text.split(delimiter)
    return [cell.strip() for cell in cells if cell or delimiter in ",;"]


def _delimiter(text: str) -> str:
    """The one that is least likely to be part of a name or a number."""
    if re.search(r"[^\s,;] *+\t\s*+[^\s,;]", text):
        return "\t"
    return next((mark for mark in ";," if mark in text), " ")
