"""Output files of the commands. Each is written whole or not at all, and never over an input."""

import os
from collections.abc import Sequence

from .formats import junit
from .formats.junit import Case, Outcome
from .formats.output import require_writable, write_atomically
from .model.errors import InputError

__all__ = ["Case", "Outcome", "require_output", "save_junit", "save_text"]


def require_output(output: str | None, *inputs: str | None) -> None:
    """Refuse now, rather than after a long search, an output that cannot be written or would replace an input."""
    if output is None:
        return
    if output == "-":
        raise InputError("the output needs a file name: standard output is for the result")
    require_writable(output)
    if os.path.isfile(output) and any(
        path and os.path.isfile(path) and os.path.samefile(path, output) for path in inputs
    ):
        raise InputError(f"{output}: the output would replace an input; choose another name")


def save_text(path: str, text: str) -> None:
    write_atomically(path, text.encode())


def save_junit(path: str, cases: Sequence[Case]) -> None:
    write_atomically(path, junit.write(cases))
