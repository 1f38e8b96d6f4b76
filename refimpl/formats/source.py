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


def load(source: PathLike | bytes) -> tuple[str, bytes]:
    """The name that messages use, and the content, of a file, of standard input (`-`) or of bytes given outright."""
    if isinstance(source, bytes):
        return "the input", source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path, or the content of a file as bytes, not a {type(source).__name__}")
    name = "standard input" if source == "-" else os.fspath(source)
    if source == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        return name, sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
    except (OSError, ValueError) as error:
        if "\n" in name:
            raise InputError("a string is taken as a path; pass the content of a file as bytes") from None
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', error)}") from None


@dataclass(frozen=True)
class Source:
    """Text whose lines end in a line feed, and the name by which messages call it."""

    name: str
    text: str

    @staticmethod
    def of(name: str, content: bytes, has_names: bool = True) -> "Source":
        """Bytes are UTF-8 unless a byte-order mark says otherwise. Without names, odd ones in comments do no harm."""
        encoding = next((encoding for mark, encoding in MARKS.items() if content.startswith(mark)), "utf-8")
        try:
            text = content.decode(encoding, "strict" if has_names else "replace")
        except UnicodeDecodeError as error:
            line = content[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(f"{name}, line {line}: not {encoding.upper()} text; save it as UTF-8") from None
        source = Source(name, re.sub("\r\n?", "\n", text.removeprefix("\ufeff")))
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
