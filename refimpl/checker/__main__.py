"""Check one file. The exit code is 0 if it is valid, 1 if invalid, 2 if unreadable, and 3 if a limit came first."""

import gc
import sys
from collections.abc import Iterable
from contextlib import suppress
from io import DEFAULT_BUFFER_SIZE, BytesIO

from . import BadLimit, OverLimit, Unreadable, check
from .limits import require_size


def contents(path: str) -> bytes:
    with open(path, "rb") as file, BytesIO() as data:
        while piece := file.read(DEFAULT_BUFFER_SIZE):  # a pipe or a device may never end
            data.write(piece)
            require_size(data.tell())
        return data.getvalue()


def judge(arguments: list[str]) -> tuple[int, Iterable[str]]:
    """The exit code and the lines of the report, which can be too long to hold twice."""
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        return 2, [f"usage: python -m {__package__} CERTIFICATE"]
    try:
        verdict = check(contents(arguments[0]))
    except BadLimit as error:
        return 2, [f"error: {error}"]
    except (OSError, Unreadable) as error:
        return 2, [f"unreadable: {error}"]
    except (OverLimit, MemoryError) as error:
        return 3, [f"undecided: {str(error) or 'out of memory'}"]
    if not verdict.valid:
        return 1, (f"invalid: {violation.rule}: {violation.message}" for violation in verdict.violations)
    width, lower, upper = verdict.kind.replace("d", "w"), verdict.lower, verdict.upper
    if lower is None:
        return 0, [f"valid: nothing is claimed about {width}" if upper is None else f"valid: {width} <= {upper}"]
    if upper is None:
        return 0, [f"valid: {width} >= {lower}"]
    return 0, [f"valid: {width} = {upper}" if lower == upper else f"valid: {lower} <= {width} <= {upper}"]


if __name__ == "__main__":
    gc.disable()  # a certificate has no cycles to collect, and the search for them is slow in a large one
    code, report = judge(sys.argv[1:])
    with suppress(OSError), open(1 if code < 2 else 2, "wb", closefd=False) as stream:  # a closed pipe is no fault
        for line in report:
            stream.write(f"{line}\n".encode(getattr(sys.stdout, "encoding", "ascii"), "backslashreplace"))
    sys.exit(code)
