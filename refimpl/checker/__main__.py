"""Check one file. Exit with 0 if it is valid, 1 if invalid, 2 if unreadable, 3 if undecided."""

import gc
import sys
from collections.abc import Iterable
from contextlib import suppress
from io import DEFAULT_BUFFER_SIZE, BytesIO

from . import BadLimit, OverLimit, Unreadable, check
from .kinds import KINDS
from .limits import require_size


def contents(path: str) -> bytes:
    """The bytes of a file. It is read in pieces, since a pipe or a device may never end."""
    with open(path, "rb") as file, BytesIO() as data:
        while data.write(file.read(DEFAULT_BUFFER_SIZE)) != 0:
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
        return 1, (f"invalid: {found.rule}: {found.message}" for found in verdict.violations)
    width, lower, upper = KINDS[verdict.kind].width_name, verdict.lower, verdict.upper
    if lower is None:
        proved = f"nothing is claimed about {width}" if upper is None else f"{width} <= {upper}"
    elif upper is None:
        proved = f"{width} >= {lower}"
    else:
        proved = f"{width} = {upper}" if lower == upper else f"{lower} <= {width} <= {upper}"
    return 0, [f"valid: {proved}"]


if __name__ == "__main__":
    gc.disable()  # a certificate has no cycles to collect, and the search for them is slow
    code, report = judge(sys.argv[1:])
    # A closed pipe is no fault: the exit code still gives the verdict.
    with suppress(OSError), open(1 if code < 2 else 2, "wb", closefd=False) as stream:
        encoding = getattr(sys.stdout, "encoding", "ascii")
        for line in report:
            stream.write(f"{line}\n".encode(encoding, "backslashreplace"))
    sys.exit(code)
