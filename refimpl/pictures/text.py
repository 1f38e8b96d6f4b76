"""Names and numbers as a picture shows them. Widths are in the columns of a monospaced font."""

import html
import re
import unicodedata
from collections.abc import Iterable, Iterator
from fractions import Fraction
from importlib.resources import files

from ..messages.phrases import printable, quoted

LONGEST_NAME = 36
LONGEST_SENTENCE = 600


def asset(name: str) -> str:
    """The text of a style sheet, script or template that is shipped in this package."""
    return files(__package__).joinpath(name).read_text("utf-8")


def escaped(text: str) -> str:
    """For XML and HTML. It is ASCII, so that no encoding can spoil it."""
    return html.escape(printable(text)).encode("ascii", "xmlcharrefreplace").decode()


def spelled(name: str) -> str:
    """A name in full, quoted if it could be misread, and with escapes for what cannot be printed."""
    return printable(quoted(name))


def short(name: str) -> str:
    """A name as `spelled` gives it, cut in the middle if it has more than `LONGEST_NAME` characters."""
    return clipped(spelled(name), LONGEST_NAME)


def number(value: Fraction | int) -> str:
    """A sum can pass Python's limit on digits although none of its terms does."""
    try:
        return clipped(str(value), LONGEST_NAME)
    except ValueError:
        return "too long to print"


def clipped(text: str, most: int) -> str:
    """Cut in the middle, since names that are alike tend to differ at an end."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def columns(text: str) -> int:
    """How wide the text is, where a wide East Asian character counts twice and a combining mark not at all."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else not unicodedata.combining(c) for c in text)


def rows(widths: Iterable[int], room: int) -> Iterator[slice]:
    """Breaks a sequence into rows that fit the room, or hold one item only."""
    start = stop = used = 0
    for width in widths:
        if used + width > room and stop > start:
            yield slice(start, stop)
            start, used = stop, 0
        stop, used = stop + 1, used + width
    if stop > start:
        yield slice(start, stop)


def wrapped(sentence: str, room: int) -> list[str]:
    """The sentence in lines of at most `room` columns, broken at spaces if possible. A very long one is clipped."""
    words = re.findall(r"[^ ]+ *", clipped(printable(sentence), LONGEST_SENTENCE))
    pieces = [word[row] for word in words for row in rows(map(columns, word), room)]
    return ["".join(pieces[row]).rstrip() for row in rows(map(columns, pieces), room)]
