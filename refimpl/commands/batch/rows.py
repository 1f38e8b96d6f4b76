"""A row of results, and its line in JSON Lines as docs/batch.md specifies it."""

import json
import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from pathlib import Path
from typing import get_type_hints

from ...messages.errors import InputError
from ...model.kinds import KINDS
from ...model.width import parse_number
from .jobs import FAILURES, Option, digest

FORMAT, VERSION = "refimpl-results", 1


@dataclass(frozen=True, kw_only=True)
class Row:
    """The result for one file and one kind. `lower` and `upper` are certified, or None if the job failed.

    `rerun_failure` is the status with which the last run failed, if the row has kept the bounds of earlier ones.
    """

    file: str
    kind: str
    status: str
    lower: Fraction | None
    upper: Fraction | None
    certified: bool = field(repr=False)
    seconds: float = field(repr=False)
    peak_memory: int = field(repr=False)
    message: str = field(repr=False)
    certificate: str | None = field(repr=False)
    options: Mapping[str, Option] = field(repr=False)
    versions: Mapping[str, str] = field(repr=False)
    sha256: str | None = field(repr=False)
    key: str = field(repr=False)
    checksum: str = field(default="", repr=False)
    rerun_failure: str | None = field(default=None, repr=False)

    @property
    def failure(self) -> str | None:
        """The status with which the last run failed, whether or not the row has bounds from earlier ones."""
        return self.status if self.status in FAILURES else self.rerun_failure

    def as_json(self) -> dict[str, object]:
        """The object for this row's line in the results file, with its format and version, and fractions as strings."""
        plain = {name: str(value) if isinstance(value, Fraction) else value for name, value in vars(self).items()}
        return {"format": FORMAT, "version": VERSION} | plain

    def checksum_with(self, certificate: bytes) -> str:
        """Ties what the row claims to the very bytes that the checker accepted."""
        claim = [self.key, self.file, self.kind, self.status, str(self.lower), str(self.upper), self.certified]
        return digest(json.dumps(claim).encode() + certificate)


TYPES = get_type_hints(Row) | {"options": dict, "versions": dict, "seconds": int | float}


def stored_name(name: str) -> str:
    """A path as a row's `file` has it, with bytes that are not UTF-8 escaped."""
    return os.fsencode(name).decode(errors="backslashreplace")


def read_rows(path: Path) -> Iterator[tuple[bytes, Row | None]]:
    """Each line with its row, or with None if it is damaged."""
    return ((line, row) for _, line, row in numbered_rows(path))


def numbered_rows(path: Path) -> Iterator[tuple[int, bytes, Row | None]]:
    """As `read_rows`, with the number of each line."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    opening = f'{{"format": "{FORMAT}"'.encode()  # the only line may be torn within these words
    if f'"{FORMAT}"'.encode() not in content and not opening.startswith(content.rstrip(b"\0\n")):
        raise InputError(f"{path}: this file holds no results of refimpl batch")
    for number, line in enumerate(content.splitlines(), 1):
        if line.strip():
            yield number, line, _parsed(line, f"{path}, line {number}")


def _parsed(line: bytes, place: str) -> Row | None:
    try:
        found = json.loads(line)
        if found["format"] != FORMAT:
            return None
        if found["version"] == VERSION:
            found.setdefault("rerun_failure", None)
            values = {entry.name: found[entry.name] for entry in fields(Row)}
            values |= {bound: parse_number(found[bound]) for bound in ("lower", "upper") if found[bound] is not None}
            is_sound = all(isinstance(value, TYPES[name]) for name, value in values.items()) and values["kind"] in KINDS
            return Row(**values) if is_sound and math.isfinite(values["seconds"]) else None
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        return None
    raise InputError(f"{place}: results of version {found['version']} need a later release of refimpl")
