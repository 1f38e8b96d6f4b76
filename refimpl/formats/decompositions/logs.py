"""Finds a decomposition among the other lines that a solver prints."""

import re
from dataclasses import replace
from typing import NamedTuple

from ...messages.phrases import counted
from ..text.source import Source


class Shape(NamedTuple):
    """Patterns for the start of a line: of a decomposition's first, of any of its own, and of a comment."""

    opening: str
    row: str
    comment: str = "(?!)"
    is_bracketed: bool = False  # whether it ends with the bracket that closes its first

    def start_in(self, text: str) -> re.Match[str] | None:
        """The first line that opens such a decomposition."""
        return re.search(rf"(?m)^[ \t]*+(?:{self.opening})", text)


PACE = Shape(
    opening=r"s[ \t]+(?:td|[gf]?htd)[ \t]+[0-9]",
    row=r"s[ \t]+\w*td\b|[bw](?:[ \t]+[-0-9]|[ \t]*$)|[0-9][-0-9 \t]*+$",
    comment="c",
)
GML = Shape(
    opening=r'graph\s*+\[\s*+(?:\]|(?:node|edge)\s*+\[|\w++[ \t]++["0-9])',
    row=r"(?:graph|node|edge)[ \t]*\[|\][ \t]*$",
    comment=r'#|\w+[ \t]+(?:"[^"\n]*"|[0-9.]+)[ \t]*$',
    is_bracketed=True,
)
BALANCEDGO = Shape(opening=r'\{\s*+"Root"\s*:', row=r'\{\s*+"Root"\s*:|[\]}][\]}, \t]*+$', is_bracketed=True)
BALANCEDGO_TEXT = Shape(opening=r"Bag: \{", row=r"Bag: \{", comment="")
HTD_HUMAN = Shape(opening=r"NODE [0-9]+: \[", row="NODE |COVERING EDGES|HYPEREDGE ")

BRACKET_OR_STRING = re.compile(r'([\[{])|([\]}])|"(?:[^"\\]++|\\.)*+"?|#.*')


def without_logs(source: Source, shape: Shape) -> Source:
    """The decomposition alone, on the lines where it was. A line that could be part of it is never left out."""
    text = source.text
    if not (opening := shape.start_in(text)):
        return source
    start, end = opening.span()
    if shape.is_bracketed:
        end = end_of_brackets(text, start)
    rows = re.compile(rf"(?m)^[ \t]*+(?:{shape.row}).*")
    if early := rows.search(text, 0, start):
        start = early.start()
    end = max((row.end() for row in rows.finditer(text, end)), default=end)
    if not shape.is_bracketed:
        end = len(text) if (line_end := text.find("\n", end)) < 0 else line_end
    return keeping(source, start, end, shape.comment)


def keeping(source: Source, start: int, end: int, comment: str = "(?!)") -> Source:
    """Leaves out what lies before and after these offsets, with a warning unless it is all comments."""
    log, text = re.compile(rf"(?m)^[^\S\n]*+(?!{comment})(\S.*)"), source.text
    before, after = list(log.finditer(text[:start])), list(log.finditer(text[end:]))
    if not before and not after:
        return source
    first, offset = (before[0], 0) if before else (after[0], end)
    remark = f"{first[1][:60]!r} is taken for a log and passed over"
    if others := len(before) + len(after) - 1:
        remark += f", like {counted(others, 'other line')} around the decomposition"
    source.warn("log", source.line_at(offset + first.start(1)), remark)
    filler = "c\n" if comment == "c" else "\n"  # PACE forbids blank lines
    return replace(source, text=filler * text.count("\n", 0, start) + text[start:end])


def end_of_brackets(text: str, start: int) -> int:
    """The offset after the bracket that closes the first one from `start` on, or the end of the text if none does."""
    depth = 0
    for match in BRACKET_OR_STRING.finditer(text, start):
        depth += bool(match[1]) - bool(match[2])
        if match[2] and depth == 0:
            return match.end()
    return len(text)
