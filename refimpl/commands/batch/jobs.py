"""What is to be solved, and what came of it. Both are plain data, so that they can go to another machine."""

import hashlib
import json
import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import NamedTuple, Protocol

from ...formats.hypergraphs.given import Given
from ...formats.options import Reading
from ...formats.text.source import load
from ...messages.errors import InputError
from ..solve.task import Task

FAILURES = ("timeout", "memory", "crashed", "unreadable", "bug")
OPEN = ("bounds", "unknown")
VARIABLE_PREFIX = "REFIMPL_MAX_"
MEGABYTES = {"": 1, "m": 1, "g": 2**10, "t": 2**20}

Option = str | int | float | bool | None


def _limits_in_environment() -> dict[str, str]:
    return {name: value for name, value in sorted(os.environ.items()) if name.startswith(VARIABLE_PREFIX) and value}


@dataclass(frozen=True)
class Settings:
    """All that can change a result, other than the file. `memory` is in MiB, and both limits may be infinite.

    `environment` holds the variables that set the other limits, so that they reach a worker too. For the same
    reason, the schema in `reading` is loaded already.
    """

    task: Task
    timeout: float
    memory: float
    reading: Reading
    environment: Mapping[str, str] = field(default_factory=_limits_in_environment)

    def options(self) -> dict[str, Option]:
        """As a row records them. Those that are not set are left out, so that a new option changes no old key."""
        options = asdict(self.task) | {
            "timeout": float(self.timeout),
            "memory": self.memory,
            "format": self.reading.format,
            "encoding": self.reading.encoding,
            "strict": self.reading.strict or None,
            "allow": " ".join(self.reading.allow) or None,
            "schema": None if self.reading.schema is None else digest(load(self.reading.schema).content),
            "dialect": self.reading.dialect,
            **self.environment,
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
        """The digest of all that is asked, limits included."""
        return key_of(self.name, self.sha256, self.settings.task.kind, self.settings.options())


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
    rerun_failure: str | None = None


Step = Callable[[Given, Task], Outcome]
"""What a job's process does with the hypergraph, in place of solving it. It is pickled."""


class Request(NamedTuple):
    """What a process is asked to do with the content of a file: to solve it, or to take the step."""

    settings: Settings
    content: bytes
    step: Step | None = None


class Bounds(Protocol):
    """An outcome or a row."""

    @property
    def lower(self) -> Fraction | None:
        """None after a failure."""

    @property
    def upper(self) -> Fraction | None:
        """None after a failure."""


def is_as_good(one: Bounds, other: Bounds) -> bool:
    """Whether neither bound of the one is worse than that of the other."""
    if other.lower is None or other.upper is None:
        return True
    return one.lower is not None and one.upper is not None and other.lower <= one.lower and one.upper <= other.upper


def is_proved(status: str, certified: bool) -> bool:
    """Whether this is a certified answer, to which no greater limit can add."""
    return certified and status not in OPEN


def key_of(name: str, sha256: str | None, kind: str, options: Mapping[str, Option]) -> str:
    """The `key` of a row. It ties the row's options and the digest of its file to its checksum."""
    return digest(json.dumps([name, sha256, kind, options], sort_keys=True).encode())[:16]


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
