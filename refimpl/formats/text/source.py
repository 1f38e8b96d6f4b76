"""The one place where bytes become text, and where a message gets its file name and line."""

import codecs
import io
import os
import re
import sys
from collections.abc import Collection
from contextlib import nullcontext
from dataclasses import dataclass, field
from fractions import Fraction
from typing import IO

from ...messages.doubts import Doubt, under_strict
from ...messages.errors import InputError, InputWarning, TooLarge
from ...messages.notes import notify
from ...model.width import parse_number
from ...resources.limits import BYTES

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
"""With its five gaps filled, so that different bytes stay different."""

DOUBTFUL_SPACE = "\u2423"
"""Stands for the byte A0, which is a space in Windows-1252, and a letter or part of one in other code pages."""

PACKINGS = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "xz": rb"\xfd7zXZ\0"}
CHUNK = 2**20


@dataclass(frozen=True)
class Loaded:
    """The content of a file, and the name by which messages call it."""

    name: str
    content: bytes = field(repr=False)


PathLike = str | os.PathLike[str]
File = PathLike | bytes | Loaded


def load(source: File) -> Loaded:
    """A file, standard input (`-`) or bytes given outright, unpacked if they are compressed."""
    if isinstance(source, Loaded):
        return source
    if isinstance(source, bytes):
        return _unpacked("the input", _read(io.BytesIO(source), "the input"))
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path, or the content of a file as bytes, not a {type(source).__name__}")
    name = "standard input" if source == "-" else os.fspath(source)
    if source == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as stream:
            content = _read(stream, name)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        if os.path.isdir(name):
            raise InputError(f"{name}: cannot be read: it is a folder; refimpl batch solves those") from None
        if "\n" in name:
            raise InputError("a string is taken as a path; pass the content of a file as bytes") from None
        is_content = re.search(r"(?i)^\s*(select|with|create)\s|\(.*\)\.?$", name) is not None
        hint = "; a string is taken as a path, and the content of a file as bytes" if is_content else ""
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', error)}{hint}") from None
    return _unpacked(name, content)


def _read(stream: IO[bytes] | io.BufferedIOBase, name: str, verb: str = "has") -> bytes:
    """Bit by bit, since a pipe, a device or a packed file does not tell its size, and may have no end."""
    content, most = io.BytesIO(), BYTES.value
    while content.write(stream.read(CHUNK) or b"") == CHUNK and content.tell() <= most:
        pass
    if content.tell() > most:
        raise BYTES.refusal(f"{name}: it {verb} too many bytes")
    return content.getvalue()


def _unpacked(name: str, content: bytes) -> Loaded:
    if not (method := next((method for method, mark in PACKINGS.items() if re.match(mark, content)), None)):
        return Loaded(name, content)
    import bz2  # only now, since most files do without these
    import gzip
    import lzma
    import zlib

    packed = io.BytesIO(content)
    try:
        with gzip.open(packed) if method == "gzip" else (bz2 if method == "bzip2" else lzma).open(packed) as stream:
            return Loaded(name, _read(stream, name, "unpacks to"))
    except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
        fault = "is cut short" if isinstance(error, EOFError) else f"is damaged: {error}"
        raise InputError(f"{name}: its {method} data {fault}") from None


@dataclass(frozen=True)
class Source:
    """Text whose lines end in a line feed. If it is `strict`, what is only untidy is an error too."""

    name: str
    text: str
    strict: bool = False
    legacy_line: int | None = None  # the first line that is not UTF-8, if the encoding had to be assumed
    read_as: str | None = None  # what messages call the format that is being tried
    is_stated: bool = False  # whether the user has named that format
    quotes_lines: bool = False  # whether an error shows its line, for output that the user may never have looked at
    allow: Collection[str] = ()  # the sorts of warning that the user has accepted
    _numbers: dict[str, Fraction] = field(default_factory=dict, init=False, compare=False, repr=False)

    @staticmethod
    def of(file: File, encoding: str | None = None, strict: bool = False, allow: Collection[str] = ()) -> "Source":
        """A byte-order mark decides, then `encoding`. Else it is UTF-8 or, failing that, Windows-1252."""
        loaded = load(file)
        name, content = loaded.name, loaded.content
        marked = next((encoding for mark, encoding in MARKS.items() if content.startswith(mark)), None)
        stated, legacy_line = marked or encoding or _unmarked_utf16(content), None
        if encoding and not marked:
            require_encoding(encoding)
        try:
            text = content.decode(stated or "utf-8")
        except UnicodeError as error:
            before = content[: getattr(error, "start", 0)].decode(stated or "utf-8", "replace")
            legacy_line = _with_line_feeds(before).count("\n") + 1
            if stated:
                cut = ", or cut short" if re.search("truncated|end of data|incomplete", str(error)) else ""
                raise InputError(f"{name}, line {legacy_line}: not {stated.upper()} text{cut}") from None
            text = codecs.charmap_decode(content, "strict", WINDOWS_1252)[0].replace("\xa0", DOUBTFUL_SPACE)
        source = Source(name, _with_line_feeds(text.removeprefix("\ufeff")), strict, legacy_line, allow=allow)
        if "\0" in source.text:
            raise source.error(source.line_at(source.text.index("\0")), "a zero byte, so this is no text file")
        return source

    def line_at(self, offset: int) -> int:
        """The number of the line, counted from 1, that holds the character at this offset."""
        return self.text.count("\n", 0, offset) + 1

    def line_of(self, name: str) -> int | None:
        """The first line that holds this name outside a longer word, if the text spells it that way."""
        match = re.search(rf"(?<!\w){re.escape(name[:200])}(?!\w)", self.text)
        return self.line_at(match.start()) if match else None

    def number(self, text: str, line: int) -> Fraction:
        """A file has the same few weights over and over, so each is parsed once."""
        if text not in self._numbers:
            has_comma = re.fullmatch("-?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?", text) is not None
            if has_comma and not any("," in earlier for earlier in reversed(self._numbers)):
                self.warn("untidy", line, f"the comma in {text[:40]!r} is read as a decimal point, here and below")
            try:
                self._numbers[text] = parse_number(text.replace(",", ".") if has_comma else text)
            except TooLarge as error:
                raise TooLarge(f"{self.place(line)}: {error}") from None
            except InputError as error:
                raise self.error(line, str(error)) from None
        return self._numbers[text]

    def spellings(self) -> dict[Fraction, str]:
        """How each number that has been read was first written."""
        return {value: text for text, value in reversed(self._numbers.items())}

    def place(self, line: int | None) -> str:
        """The file's name for a message, with the line if one is given."""
        return f"{self.name}, line {line}" if line else self.name

    def error(self, line: int | None, cause: str) -> InputError:
        """An error at that line or about the whole file, for the caller to raise. It mentions what was guessed."""
        doubt = f" (line {self.legacy_line} is not UTF-8; --encoding names another)" if self.legacy_line else ""
        return InputError(f"{self.place(line)}: {cause}{self._quote(line, cause)}{doubt}{self._tried(cause)}")

    def _quote(self, line: int | None, cause: str) -> str:
        if not (line and self.quotes_lines):
            return ""
        words = " ".join("".join(self.text.split("\n", line)[line - 1 : line]).split()[:60])
        if not words or repr(words[:40]) in cause:
            return ""
        return f" (the line is {words[:60]!r}{' and more' if len(words) > 60 else ''})"

    def _tried(self, cause: str) -> str:
        """Names the format, unless the cause does."""
        return f" (read as {self.read_as})" if self.read_as and f" {self.read_as}" not in cause else ""

    def note(self, remark: str) -> None:
        """Issue an `InputNote` about this file. Unlike `warn`, this is no error even if the source is `strict`."""
        notify(f"{self.name}: {remark}")

    def warn(self, sort: Doubt, line: int | None, remark: str) -> None:
        """For what the format does not allow, or leaves in doubt, but can be read. A sort that is allowed is silent."""
        if sort in self.allow:
            return
        if self.strict:
            raise InputError(f"{self.place(line)}: {remark}{self._tried(remark)} {under_strict(sort)}")
        notify(f"{self.place(line)}: {remark}", InputWarning)

    def doubt(self, sort: Doubt, line: int | None, remark: str) -> None:
        """As `warn`, for a doubt that the user settles by naming the format."""
        if not self.is_stated:
            self.warn(sort, line, remark)

    def warn_of_encoding(self, names: list[str]) -> None:
        """For the names that are not ASCII. A wrong guess can garble one, but keeps different ones apart."""
        if not self.legacy_line:
            return
        if doubtful := next((name for name in names if name != name.strip(DOUBTFUL_SPACE)), None):
            line = self.line_at(self.text.find(doubtful))
            raise self.error(line, f"the byte A0 in {doubtful!r} may be a space or a letter")
        self.warn("encoding", self.legacy_line, "not UTF-8, so it is read as Windows-1252; --encoding names another")


def require_encoding(name: str) -> None:
    """Some of Python's codecs are for bytes, host names or string literals, and not for files."""
    try:
        is_for_files = codecs.lookup(name).name not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
        b" ".decode(name, "replace")
    except (LookupError, TypeError, ValueError):
        is_for_files = False
    if not is_for_files:
        raise InputError(f"there is no text encoding called {name!r}")


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(content: bytes) -> str | None:
    """Every format has some ASCII, whose other byte is zero."""
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    return "utf-16-le" if odd > 1 + 2 * even else "utf-16-be" if even > 1 + 2 * odd else None
