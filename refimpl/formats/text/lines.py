"""Files that are lines of words, such as PACE's formats, hMETIS and DIMACS."""

import re
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ...messages.errors import InputError
from ...resources.limits import COUNT
from .source import Source


class Line(NamedTuple):
    """The words of one line, with its file and its number there, so that an error can name the place."""

    source: Source
    number: int
    words: list[str]

    def error(self, cause: str) -> InputError:
        """An error at this line, for the caller to raise."""
        return self.source.error(self.number, cause)

    def expected(self, what: str) -> InputError:
        """An error that says `what` should stand here, and quotes the start of the line."""
        return self.error(f"expected {what}, but found {' '.join(self.words)[:40]!r}")

    def declared(self, word: str, what: str) -> int:
        """A count in a header."""
        if not (word.isascii() and word.isdigit()):
            raise self.error(f"expected a whole number of {what}, but found {word[:40]!r}")
        if len(digits := word.lstrip("0") or "0") > 18 or int(digits) > COUNT.value:
            raise COUNT.refusal(f"{self.source.place(self.number)}: the header declares {word[:40]} {what}")
        return int(digits)

    def identifier(self, word: str, what: str, declared: int) -> int:
        """The number of a vertex, edge or bag, which must be from 1 to the count that the header has `declared`."""
        if not (word.isascii() and word.isdigit() and len(word) <= 18):
            raise self.error(f"expected a whole number for the {what}, but found {word[:40]!r}")
        if not 1 <= (value := int(word)) <= declared:
            raise self.error(f"there is no {what} {value}: the header declares {declared}, numbered from 1")
        return value

    def name(self, word: str, what: str, declared: int) -> str:
        """Equal names are one object, which saves memory and comparisons."""
        return sys.intern(str(self.identifier(word, what, declared)))

    def vertices(self, words: list[str], declared: int) -> frozenset[str]:
        """The set of the vertices that the words give by number, each from 1 to `declared`."""
        return frozenset([self.name(word, "vertex", declared) for word in words])

    def fraction(self, word: str) -> Fraction:
        """The exact value of a word such as `2`, `1.5` or `3/2`, or an error at this line."""
        return self.source.number(word, self.number)

    def require_count(self, what: str, declared: int, found: int, goes_on: bool = False) -> None:
        """On the header. If the file `goes_on` past the place of what is missing, it is not cut short."""
        if found != declared:
            doubt = "; is it cut short?" if found < declared and not goes_on else ""
            raise self.error(f"the header declares {declared} {what}, but the file has {found}{doubt}")


def lines(source: Source, comment: str | tuple[str, ...] = "c") -> Iterator[Line]:
    """Each line that is not blank and does not open with `comment`, split at white space."""
    number, counted = 1, 0
    for match in re.finditer(r"\S.*", source.text):
        number, counted = number + source.text.count("\n", counted, start := match.start()), start
        if not (text := match[0]).startswith(comment):
            yield Line(source, number, text.split())


def first_of(source: Source, rows: Iterator[Line]) -> Line:
    """Take the next of the rows. If there is none, a line of one empty word stands in, which no header matches."""
    return next(rows, Line(source, 1, [""]))


def header_and_rows(source: Source, letter: str, expected: str) -> tuple[Line, Iterator[Line]]:
    """The one line that opens with the letter, which must come first, and the others."""
    header = first_of(source, rows := lines(source))
    starts = (match.start() for match in re.finditer(rf"(?m)^[^\S\n]*+{letter}(?!\S)", source.text))
    first, second = next(starts, None), next(starts, None)
    if first is None:
        raise header.expected(f"the header {expected}")
    if header.words[0] != letter:
        raise source.error(source.line_at(first), f"the header must come first, but line {header.number} is before it")
    if second is not None:
        raise source.error(source.line_at(second), "a second header")
    return header, rows


def warn_of_blank_lines(source: Source, extension: str) -> None:
    """Warn of the first blank line, if there is one, as something that the format of this extension forbids."""
    if blank := re.search(r"(?m)^[^\S\n]*\n", source.text):
        source.warn(
            "untidy", source.line_at(blank.start()), f"a blank line, which the {extension} format does not allow"
        )
