"""Puts one question to a solver that is a Python function, in this process."""

import inspect
import os
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from ...formats.reading import read_hypergraph
from ...model.derived import Tick
from .solver import INPUT_NAMES, Answer, content_of


@dataclass(frozen=True)
class Returned(Answer):
    """The `value` that a function has returned or raised. The streams have it as text, for the folder of a failure."""

    value: Any


@dataclass(frozen=True)
class Function:
    """It gets the hypergraph as a dict and, if it has a parameter for that, the width to decide.

    It cannot be killed. So a run that takes longer than `timeout` counts as a timeout only once it has ended.
    """

    function: Callable[..., object]
    format: str
    timeout: float

    @cached_property
    def _width(self) -> inspect.Parameter | None:
        """The first parameter after the hypergraph that is called `width`, or that needs a value."""
        try:
            later = list(inspect.signature(self.function).parameters.values())[1:]
        except ValueError:  # compiled code need not tell
            return None
        named = [each for each in later if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
        return next((each for each in named if each.name == "width" or each.default is each.empty), None)

    def has(self, placeholder: str) -> bool:
        """Whether it takes what this placeholder stands for in a command."""
        return placeholder == "hypergraph" or (placeholder == "width" and self._width is not None)

    def repetition(self, folder: Path, width: str) -> str:
        """The call that repeats a run on the hypergraph in this folder."""
        arguments = [f"refimpl.read_hypergraph({str(folder / INPUT_NAMES[self.format])!r})"]
        positional, named = self._arguments(width)
        arguments += [*map(repr, positional), *(f"{name}={value!r}" for name, value in named.items())]
        return f"{getattr(self.function, '__name__', 'solver')}({', '.join(arguments)})"

    def ask(self, hypergraph: str, width: str, tick: Tick) -> Answer:
        """Text that it returns is taken as a program's output, and a `Path` as the file that it has written."""
        edges, (positional, named) = read_hypergraph(hypergraph.encode()), self._arguments(width)
        start = time.monotonic()
        try:
            value = self.function(edges, *positional, **named)
        except (Exception, SystemExit) as error:
            return Returned(1, b"", b"", traceback.format_exc().encode(errors="backslashreplace"), error)
        status = 0 if time.monotonic() - start <= self.timeout else None
        if isinstance(value, os.PathLike):
            return Answer(status, content_of(Path(value)), b"", b"")
        if type(value).__name__ in ("bool", "bool_"):  # that of NumPy too
            value = bool(value)
        if isinstance(value, bytes):
            return Answer(status, b"", value, b"")
        text = str(value).encode(errors="backslashreplace")
        return Answer(status, b"", text, b"") if isinstance(value, str) else Returned(status, b"", text, b"", value)

    def _arguments(self, width: str) -> tuple[list[object], dict[str, object]]:
        """A whole width is an `int`, and any other a `Fraction`."""
        value = int(width) if width.isdigit() else Fraction(width)
        if self._width is None:
            return [], {}
        return ([value], {}) if self._width.kind == self._width.POSITIONAL_ONLY else ([], {self._width.name: value})
