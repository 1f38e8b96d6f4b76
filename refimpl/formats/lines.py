"""Files that are lines of words: PACE's formats, hMETIS and DIMACS."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..model.errors import InputError
from ..model.width import parse_number
from .source import Source


@dataclass(frozen=True)
class Line:
    source: Source
    number: int
    words: list[str]

    def error(self, cause: str) -> InputError:
        return self.source.error(self.number, cause)

    def expected(self, what: str) -> InputError:
        return self.error(f"expected {what}, but found {' '.join(self.words)[:40]!r}")

    def integer(self, word: str, what: str) -> int:
        if not (word.isascii() and word.isdigit() and len(word) <= 18):
            raise self.error(f"expected a whole number for {what}, but found {word[:40]!r}")
        return int(word)

    def identifier(self, word: str, what: str, declared: int) -> int:
        if not 1 <= (value := self.integer(word, f"the {what}")) <= declared:
            raise self.error(f"there is no {what} {value}: the header declares {declared}, numbered from 1")
        return value

    def vertices(self, words: list[str], declared: int) -> frozenset[str]:
        return frozenset(str(self.identifier(word, "vertex", declared)) for word in words)

    def fraction(self, word: str) -> Fraction:
        try:
            return parse_number(word)
        except InputError as error:
            raise self.error(str(error)) from None

    def require_count(self, what: str, declared: int, found: int) -> None:
        """On the header."""
        if found != declared:
            doubt = "; is it cut short?" if found < declared else ""
            raise self.error(f"the header declares {declared} {what}, but the file has {found}{doubt}")


def lines(source: Source, comment: str = "c") -> Iterator[Line]:
    for number, match in enumerate(re.finditer(r"(?m)^.*$", source.text), 1):
        if (words := match[0].split()) and not words[0].startswith(comment):
            yield Line(source, number, words)


def header_and_rows(source: Source, letter: str, expected: str) -> tuple[Line, list[Line]]:
    """The one line that opens with the letter, which must come first, and the others."""
    header, *rows = list(lines(source)) or [Line(source, 1, [""])]
    other = next((row for row in rows if row.words[0] == letter), None)
    if header.words[0] != letter and other:
        raise other.error(f"the header must come first, but line {header.number} is before it")
    if header.words[0] != letter:
        raise header.expected(f"the header {expected}")
    if other:
        raise other.error("a second header")
    return header, rows


def warn_of_blank_lines(source: Source, extension: str) -> None:
    if blank := re.search(r"(?m)^[^\S\n]*\n", source.text):
        source.warn(source.line_at(blank.start()), f"a blank line, which the {extension} format does not allow")
