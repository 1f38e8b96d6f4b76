"""Settings of the whole process that refimpl needs for a while. The caller gets each back as it was."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ContextDecorator, ExitStack, contextmanager

from .limits import DIGITS


class Borrowed(ContextDecorator):
    """A change that holds while any thread is inside. The first to enter makes it, and the last to leave undoes it."""

    def __init__(self, change: Callable[[], AbstractContextManager[object]]) -> None:
        self._change, self._undo = change, ExitStack()
        self._lock, self._users = threading.RLock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._undo.enter_context(self._change())
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._undo.close()


@Borrowed
@contextmanager
def long_numbers() -> Iterator[None]:
    """Python limits the digits that it reads and prints. That must leave room for sums of our longest numbers."""
    before, needed = sys.get_int_max_str_digits(), min(4 * DIGITS.value, 2**31 - 1)
    if not 0 < before < needed:
        yield
        return
    sys.set_int_max_str_digits(needed)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)
