"""Output files of the commands. Each is written whole or not at all, and never over an input."""

import os
from collections.abc import Sequence

from ..formats import junit
from ..formats.junit import Case
from ..formats.text.output import require_writable, write_atomically
from ..messages.errors import InputError, InputWarning
from ..messages.notes import notify
from ..model.kinds import KIND_OF_PACE_WORD

STANDARD_INPUT = 0
OTHER_EXTENSIONS = (*KIND_OF_PACE_WORD, "gml", "svg", "html", "dot")


def require_output(output: str | None, *inputs: object) -> None:
    """Refuse now, rather than after a long search, an output that cannot be written or would replace an input."""
    if output is None:
        return
    if output == "-":
        raise InputError("the output needs a file name: standard output is for the result")
    require_writable(output)
    files: list[str | int] = [STANDARD_INPUT, *(path for path in inputs if isinstance(path, str))]
    if os.path.isfile(output) and any(_is_same(file, output) for file in files):
        raise InputError(f"{output}: the output would replace an input; choose another name")


def warn_of_extension(certificate: str | None, advice: str) -> None:
    """Warn if the name for a certificate looks like that of a decomposition or a picture."""
    extension = os.path.splitext(certificate or "")[1].lower().removeprefix(".")
    if extension in OTHER_EXTENSIONS:
        advice = "refimpl draw makes a picture of it" if extension in ("svg", "html", "dot") else advice
        remark = f"{certificate}: -o writes a certificate in JSON, not a .{extension} file; {advice}"
        notify(remark, InputWarning)


def require_different(output: str | None, other: str | None) -> None:
    """Raise `InputError` if two outputs would go to one file, even by way of a symbolic link."""
    if output and other and os.path.realpath(output) == os.path.realpath(other):
        raise InputError(f"{output}: the two outputs need different files")


def _is_same(file: str | int, path: str) -> bool:
    try:
        return os.path.samestat(os.stat(file), os.stat(path))
    except (OSError, ValueError):
        return False


def save_text(path: str, text: str) -> None:
    """Write the text to a file as UTF-8, whole or not at all."""
    write_atomically(path, text.encode())


def save_junit(path: str, cases: Sequence[Case]) -> None:
    """Write the cases to a file as a JUnit XML report, whole or not at all."""
    write_atomically(path, junit.write(cases))
