"""The comment by which a file names its own format, such as `% refimpl --from hmetis`."""

import re

from .source import Source

STATED = re.compile(r"(?m)^(?:%|#|//|c ) *refimpl --from +([\w-]+) *$")


def stated_format(source: Source) -> str | None:
    """The format that such a comment names, if there is one."""
    match = STATED.search(source.text) if "refimpl --from" in source.text else None
    return match[1] if match else None


def stating(format: str, mark: str = "%") -> str:
    """The comment that names this format, after the `mark` that opens a comment there."""
    return f"{mark} refimpl --from {format}"
