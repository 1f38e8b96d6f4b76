"""What is to be solved, and what came of it. Both are plain data, so that they can go to another machine."""

import hashlib
import json
import math
import re
from dataclasses import asdict, dataclass, field
from fractions import Fraction

from ..formats.source import Loaded
from ..messages.errors import InputError
from ..solving.task import Task

FAILURES = ("timeout", "memory", "crashed", "unreadable", "bug")
MEGABYTES = {"": 1, "m": 1, "g": 2**10, "t": 2**20}

Option = str | int | float | bool | None


@dataclass(frozen=True)
class Settings:
    """All that can change a result, other than the file. `memory` is in MiB, and both limits may be infinite."""

    task: Task
    timeout: float
    memory: float
    format: str | None
    encoding: str | None
    strict: bool
    schema: Loaded | None

    def options(self) -> dict[str, Option]:
        """As a row records them. Those that are not set are left out, so that a new option changes no old key."""
        options = asdict(self.task) | {
            "timeout": float(self.timeout),
            "memory": self.memory,
            "format": self.format,
            "encoding": self.encoding,
            "strict": self.strict or None,
            "schema": self.schema and digest(self.schema.content),
        }
        return {
            name: str(value) if isinstance(value, Fraction) else value
            for name, value in options.items()
            if name != "kind" and value not in (None, math.inf)
        }


@dataclass(frozen=True)
class Job:
    """One file and one kind. `name` is its path below the folder, and `sha256` is None if it cannot be opened."""

    name: str
    sha256: str | None
    settings: Settings

    @property
    def key(self) -> str:
        """A result is reused only under the same key."""
        identity = [self.name, self.sha256, self.settings.task.kind, self.settings.options()]
        return digest(json.dumps(identity, sort_keys=True).encode())[:16]


@dataclass(frozen=True)
class Outcome:
    """An answer of `solve` with its certificate, or a failure with neither bounds nor certificate."""

    status: str
    message: str = ""
    lower: Fraction | None = None
    upper: Fraction | None = None
    certified: bool = False
    certificate: bytes | None = None
    seconds: float = 0
    peak_memory: int = 0
    versions: dict[str, str] = field(default_factory=dict)


def digest(content: bytes) -> str:
    """The SHA-256 of the content, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def megabytes(memory: int | str | None) -> float:
    """A memory limit such as `500M` or `4G` in MiB, which is also the unit of a bare number. None is infinite."""
    if memory in (None, "inf", math.inf):
        return math.inf
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,9})?) ?(?:([mgt])(?:i?b)?)?", str(memory).strip().lower())
    if not match or (amount := round(Fraction(match[1]) * MEGABYTES[match[2] or ""])) < 1:
        raise InputError(f"the memory limit must be a size such as 500M or 4G, or inf, not {memory!r}")
    return amount
