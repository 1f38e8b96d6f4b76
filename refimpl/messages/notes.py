"""Issues notes and warnings about the input, or holds them back where refimpl reads a file for its own ends."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import InputNote

_is_muted = ContextVar("is_muted", default=False)


def notify(remark: str, sort: type[InputNote] = InputNote) -> None:
    """Issue it through `warnings`, unless this thread is `muted`."""
    if not _is_muted.get():
        warnings.warn(remark, sort, stacklevel=2)


@contextmanager
def muted() -> Iterator[None]:
    """Unlike `warnings.catch_warnings`, this changes nothing for other threads."""
    token = _is_muted.set(True)
    try:
        yield
    finally:
        _is_muted.reset(token)
