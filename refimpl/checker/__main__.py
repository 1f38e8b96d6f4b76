"""Check one file. The exit code is 0 if it is valid, 1 if it is invalid, and 2 if it is unreadable."""

import sys
from contextlib import suppress
from pathlib import Path

from . import Unreadable, check


def judge(arguments: list[str]) -> tuple[int, str]:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        return 2, f"usage: python -m {__package__} CERTIFICATE"
    try:
        verdict = check(Path(arguments[0]).read_bytes())
    except (OSError, Unreadable, MemoryError) as error:
        return 2, f"unreadable: {str(error) or 'out of memory'}"
    if not verdict.valid:
        return 1, "\n".join(f"invalid: {violation.rule}: {violation.message}" for violation in verdict.violations)
    width, lower, upper = verdict.kind.replace("d", "w"), verdict.lower, verdict.upper
    if lower is None:
        return 0, f"valid: nothing is claimed about {width}" if upper is None else f"valid: {width} <= {upper}"
    if upper is None:
        return 0, f"valid: {width} >= {lower}"
    return 0, f"valid: {width} = {upper}" if lower == upper else f"valid: {lower} <= {width} <= {upper}"


if __name__ == "__main__":
    code, report = judge(sys.argv[1:])
    with suppress(OSError), open(2 if code == 2 else 1, "wb", closefd=False) as stream:  # a closed pipe is no fault
        stream.write(f"{report}\n".encode(getattr(sys.stdout, "encoding", "ascii"), "backslashreplace"))
    sys.exit(code)
