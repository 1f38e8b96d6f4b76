"""The one place where bytes become text, and where a message gets its file name and line."""

import codecs
import os
import re
import sys
import warnings
from dataclasses import dataclass
from pathlib import Path

from ..model.errors import InputError, InputNote

PathLike = str | os.PathLike[str]
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input if the path is `-`."""
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{display_name(path)}: cannot be read: {error.strerror}") from None


def display_name(path: PathLike) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@dataclass(frozen=True)
class Source:
    """Text whose lines end in a line feed, and the name by which messages call it."""

    name: str
    text: str

    @staticmethod
    def of(name: str, content: str | bytes) -> "Source":
        """Bytes are UTF-8 unless a byte-order mark says otherwise."""
        if isinstance(content, bytes):
            encoding = next((encoding for mark, encoding in MARKS.items() if content.startswith(mark)), "utf-8")
            try:
                content = content.decode(encoding)
            except UnicodeDecodeError as error:
                line = content[: error.start].decode(encoding, "replace").count("\n") + 1
                raise InputError(f"{name}, line {line}: not {encoding.upper()} text; save it as UTF-8") from None
        source = Source(name, re.sub("\r\n?", "\n", content.removeprefix("\ufeff")))
        if "\0" in source.text:
            raise source.error(source.line_at(source.text.index("\0")), "a zero byte; save the file as UTF-8 text")
        return source

    @property
    def is_json(self) -> bool:
        return re.match(r'\s*\{\s*("|\}|$)', self.text) is not None

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}")

    def note(self, remark: str) -> None:
        warnings.warn(f"{self.name}: {remark}", InputNote, stacklevel=2)
