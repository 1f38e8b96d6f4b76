"""Loads NumPy and HiGHS, and keeps each to one thread while it works for us, without settling that for the caller."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from ..resources import memory
from ..resources.borrowing import Borrowed

if TYPE_CHECKING:
    from highspy import Highs
    from threadpoolctl import LibController

MARGIN = 8
"""The MiB by which a trial has less room than this process."""

SIDE_OF_A_FIRST_PRODUCT = 256


@cache
def load_numpy() -> None:
    """OpenBLAS ends the process with exit code 1 if it is refused memory. So under a limit, another one tries first."""
    if (room := memory.room()) < memory.PLENTY:
        import subprocess

        code = f"from {__name__} import _try_within; _try_within({room - MARGIN}, {'numpy' in sys.modules})"
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        trial = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, env=environment)
        if trial.returncode:
            raise MemoryError("there is no room for NumPy")
        _take_buffers()


def _try_within(room: int, is_loaded: bool) -> None:
    if is_loaded:
        import numpy  # noqa: F401
    with memory.reserve(max(1, memory.room() - room)):
        _take_buffers()


def _take_buffers() -> None:
    """OpenBLAS allocates them for its first large product, and keeps them."""
    import numpy

    square = numpy.ones((SIDE_OF_A_FIRST_PRODUCT, SIDE_OF_A_FIRST_PRODUCT), numpy.float32)
    with one_blas_thread:
        numpy.matmul(square, square)


@cache
def _blas_libraries() -> "list[LibController]":
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


@Borrowed
@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Our matrices are small, and on a busy machine more threads make their products several times slower."""
    before = [(library, count) for library in _blas_libraries() if (count := library.get_num_threads()) != 1]
    try:
        for library, _ in before:
            library.set_num_threads(1)
        yield
    finally:
        for library, count in before:
            library.set_num_threads(count)


def run_highs(highs: "Highs") -> None:
    """The first run in a thread fixes the number of threads for all later ones, unless it is reset, as it is here.

    If the caller's own runs have fixed another number, HiGHS refuses ours. Then theirs is used, and stays.
    """
    highs.setOptionValue("threads", 1)
    try:
        is_refused = highs.run().name == "kError"
    except BaseException:
        highs.resetGlobalScheduler(True)
        raise
    if is_refused:
        highs.setOptionValue("threads", 0)
        highs.run()
    else:
        highs.resetGlobalScheduler(True)
