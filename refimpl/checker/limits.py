"""The limits on the size of a file and on the work of checking it, as the environment sets them."""

import os
import re


class OverLimit(Exception):
    """The check was given up at a limit. The certificate may be valid or not."""


class BadLimit(ValueError):
    """An environment variable that sets a limit is malformed."""


def setting(variable: str, default: int) -> int:
    """The positive integer in an environment variable, or `default` if that is empty or not set."""
    text = os.environ.get(variable)
    if not text:
        return default
    if not re.fullmatch("[1-9][0-9]{0,99}", text):
        raise BadLimit(f"{variable} must be a positive integer, not {text!r}")
    return int(text)


def require_size(size: int) -> None:
    """Refuse a file that has too many bytes."""
    limit = setting("REFIMPL_MAX_BYTES", 2**28)
    if size > limit:
        cause = f"the certificate has more than {limit} bytes"
        raise OverLimit(f"{cause}; set REFIMPL_MAX_BYTES to allow more")


def allowance(size: int) -> int:
    """The units of work that a file of this many bytes may take."""
    return setting("REFIMPL_MAX_WORK", 10**9 + 100 * size)
