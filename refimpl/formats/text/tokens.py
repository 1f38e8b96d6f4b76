"""Reads a text token by token, for the formats that have a grammar."""

import re

from ...messages.errors import InputError
from .source import Source

END = ""
ENDS_IN_A_STOP = re.compile(r"[^\s%]++(?<=\.)")


class Tokens:
    """The pattern's group `skip` matches comments. White space needs no pattern."""

    def __init__(self, source: Source, pattern: re.Pattern[str], start: int = 0) -> None:
        self.source = source
        self._matches = (match for match in pattern.finditer(source.text, start) if not match["skip"])
        self.token, self._offset = END, 0
        self._line, self._counted = 1, 0  # the line at an offset that has been passed
        self.take()

    @property
    def line(self) -> int:
        """The number of the line where the current token starts. At the end of the text, that of the last token."""
        self._line += self.source.text.count("\n", self._counted, self._offset)
        self._counted = self._offset
        return self._line

    def take(self) -> str:
        """Return the current token and move to the next, which is `END` after the last."""
        token, match = self.token, next(self._matches, None)
        self.token, self._offset = (match[0], match.start()) if match else (END, self._offset)
        return token

    def accept(self, token: str) -> bool:
        """Move past the current token if it is this one, and say whether it was."""
        if found := self.token == token:
            self.take()
        return found

    def expect(self, token: str, wanted: str) -> None:
        """Move past the current token, which must be this one. `wanted` describes it for the error."""
        if not self.accept(token):
            raise self.expected(wanted)

    def expected(self, wanted: str) -> InputError:
        """An error that says what was `wanted` here and what was found, for the caller to raise."""
        if self.token != END:
            found = f"found {self.token[:40]!r}"
        elif ENDS_IN_A_STOP.match(self.source.text, self._offset):
            found = "found the final full stop"
        else:
            found = "the file ends; is it cut short?"
        return self.source.error(self.line, f"expected {wanted}, but {found}")
