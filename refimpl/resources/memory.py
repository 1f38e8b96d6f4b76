"""Tells a lack of memory from a bug. Not every library raises `MemoryError` when the system refuses it memory."""

import errno
import mmap
import sys

MEGABYTE = 2**20
PLENTY = 16_384
"""With so many MiB to spare, no library fails to load."""

SCARCE = 64
"""With fewer MiB to spare, a library or a thread may fail to start."""


def room() -> int:
    """How many more MiB the limits of this process let it reserve, up to `PLENTY`."""
    if sys.platform == "win32":
        return PLENTY
    import resource

    if all(
        resource.getrlimit(each)[0] == resource.RLIM_INFINITY for each in (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    ):
        return PLENTY
    granted, refused = 0, PLENTY + 1
    while refused - granted > 1:
        try:
            reserve(amount := (granted + refused) // 2).close()
            granted = amount
        except (OSError, MemoryError):
            refused = amount
    return granted


def reserve(megabytes: int) -> mmap.mmap:
    """Memory that counts against those limits, although none of it is used."""
    return mmap.mmap(-1, megabytes * MEGABYTE, access=mmap.ACCESS_COPY)


def is_lack_of_memory(error: BaseException) -> bool:
    """Whether the error says so, or is of a sort that it causes and has come where there is hardly any room."""
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return True
    return isinstance(error, ImportError | RuntimeError | SystemError) and room() < SCARCE
