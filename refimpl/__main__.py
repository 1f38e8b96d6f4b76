"""Starts the command line. Python's own exit code for an exception is 1, which must only ever come from a verdict."""

import os
import sys


def run() -> None:
    """Nothing is imported before this, so that an early Ctrl-C or a lack of memory is met here too."""
    try:
        from .cli import main

        main(prog_name="refimpl")
    except KeyboardInterrupt:
        _leave(3, b"undecided: interrupted\n")
    except Exception as error:
        if _is_lack_of_memory(error):
            _leave(3, b"undecided: out of memory\n")
        sys.excepthook(type(error), error, error.__traceback__)
        _leave(4, b"bug: refimpl could not start. Please check its installation, or report this.\n")


def _is_lack_of_memory(error: Exception) -> bool:
    try:
        from .resources.memory import is_lack_of_memory

        return is_lack_of_memory(error)
    except (MemoryError, ImportError, OSError, SystemError):
        return True  # there is not even room to ask


def _leave(code: int, message: bytes) -> None:
    try:
        os.write(2, message)
    finally:
        sys.exit(code)


if __name__ == "__main__":
    run()
