"""Checks the arguments of the public functions, which callers without a type checker can get wrong."""

import math
import os
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from .formats.output import require_writable
from .model.errors import InputError
from .model.width import parse_number

METHODS = ("auto", "exhaustive")

Width = Fraction | int | float | str
Choice = TypeVar("Choice", bound=str)


def one_of(what: str, value: Choice, choices: Sequence[str]) -> Choice:
    if value not in choices:
        raise InputError(f"the {what} must be one of {', '.join(choices)}, not {value!r}")
    return value


def exact_width(width: Width | None) -> Fraction | None:
    """A float stands for the decimal that it prints as, so 1.1 is 11/10."""
    if width is None:
        return None
    if (value := width if isinstance(width, Fraction) else parse_number(str(width).strip())) < 0:
        raise InputError(f"a width cannot be negative, but is {width}")
    return value


def seconds(timeout: float | None) -> float:
    if timeout is None:
        return math.inf
    if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not timeout >= 0:
        raise InputError(f"the timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return timeout


def require_output(output: str | None, *inputs: str | None) -> None:
    """Refuse now, rather than after a long search, an output that cannot be written or would replace an input."""
    if output is None:
        return
    if output == "-":
        raise InputError("the certificate needs a file name: standard output is for the result")
    require_writable(output)
    if os.path.isfile(output) and any(
        path and os.path.isfile(path) and os.path.samefile(path, output) for path in inputs
    ):
        raise InputError(f"{output}: the certificate would replace the input; choose another name")
