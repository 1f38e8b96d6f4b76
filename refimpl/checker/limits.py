"""The limits on the size of a file and on the work of checking it. All work that can outgrow the file is counted.

A unit of work is about one look-up in a set, or one byte of memory that stays in use. Integers from the file are never
keys of a hash table, since a file could choose them to collide: their text is, whose hash Python randomises.
"""

import os
import re
from collections.abc import Callable

Spend = Callable[[int], None]  # never called inside a generator, which would turn a StopIteration into RuntimeError
STEP = 16  # the units for a few lines of Python
KEEP = 64  # the units for an entry that stays in a set or a dictionary


class OverLimit(Exception):
    """The check was given up at a limit. The certificate may be valid or not."""


class BadLimit(ValueError):
    """An environment variable that sets a limit is malformed."""


def setting(variable: str, default: int) -> int:
    if not (text := os.environ.get(variable)):
        return default
    if not re.fullmatch("[1-9][0-9]{0,99}", text):
        raise BadLimit(f"{variable} must be a positive integer, not {text!r}")
    return int(text)


def require_size(size: int) -> None:
    if size > (limit := setting("REFIMPL_MAX_BYTES", 2**28)):
        raise OverLimit(f"the certificate has more than {limit} bytes; set REFIMPL_MAX_BYTES to allow more")


def allowance(size: int) -> int:
    return setting("REFIMPL_MAX_WORK", 10**9 + 100 * size)


def meter(limit: int | None, tick: Callable[[], object]) -> Spend:
    """A function that counts the units it is given, and a step besides."""
    spent = 0

    def spend(units: int) -> None:
        nonlocal spent
        tick()
        spent += units + STEP
        if limit is not None and spent > limit:
            raise OverLimit(f"the check needs more than {limit} units of work; set REFIMPL_MAX_WORK to allow more")

    return spend


def length(number: int) -> int:
    """The units for an addition of integers this long. A product or a fraction of two costs the square."""
    return 1 + number.bit_length() // 256
