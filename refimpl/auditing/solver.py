"""Puts one question to someone's solver, and finds its answer."""

import os
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..model.derived import Tick
from ..resources.limits import BYTES
from ..validating.finding_files import RESULT_SUFFIXES, has_suffix
from . import process

INPUT_NAMES = {"hyperbench": "hypergraph.hg", "pace": "hypergraph.hgr", "edge": "hypergraph.edge"}
INPUT_NAMES |= {"hmetis": "hypergraph.hmetis", "hif": "hypergraph.hif", "datalog": "hypergraph.dl"}
INPUT_NAMES |= {"htd-input": "hypergraph.hgr"}
OPENING = re.compile(rb'(?m)^\s*(s (g|f)?h?td |graph\s*\[|\{\s*"(Root|format)")')
DENIAL = re.compile(rb"(?i)\s*(s )?(no|none|null|false|unsat\w*)?\.?\s*")


@dataclass(frozen=True)
class Answer:
    """`status` is None if the solver had to be ended, and `decomposition` if it wrote none. It is `cut` if the
    output in which that was sought passes the limit on bytes.
    """

    status: int | None
    decomposition: bytes | None
    stdout: bytes
    stderr: bytes
    cut: bool


@dataclass(frozen=True)
class Solver:
    """The command that runs someone's solver, the format that it reads, and the seconds that one run may take."""

    command: Sequence[str]
    format: str
    timeout: float

    def has(self, placeholder: str) -> bool:
        """Whether the command holds this placeholder, which is named without its braces."""
        return any("{" + placeholder + "}" in word for word in self.command)

    def filled(self, folder: Path, width: str) -> list[str]:
        """The command with its placeholders replaced: by the width, and by paths for input and output in the folder."""
        values = {
            "hypergraph": str(folder / INPUT_NAMES[self.format]),
            "width": width,
            "output": str(folder / "output"),
        }
        return [re.sub(r"\{(hypergraph|width|output)\}", lambda name: values[name[1]], word) for word in self.command]

    def ask(self, hypergraph: str, width: str, tick: Tick) -> Answer:
        """The decomposition is in `{output}`, else in a file that appears beside the input, else on standard output."""
        with tempfile.TemporaryDirectory(prefix="refimpl-audit-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (given := folder / INPUT_NAMES[self.format]).write_bytes(hypergraph.encode())
            stdin, out, error = Path(os.devnull) if self.has("hypergraph") else given, folder / "out", folder / "error"
            status = process.run(self.filled(folder, width), stdin, out, error, self.timeout, tick)
            beside = (_read(path) for path in sorted(folder.iterdir()) if has_suffix(path.name, RESULT_SUFFIXES))
            files = [_read(folder / "output"), *filter(OPENING.search, beside)]
            written, stdout = next((content for content in files if not DENIAL.fullmatch(content)), None), _read(out)
            cut = len(written or stdout) > BYTES.value
            return Answer(status, written or _among_logs(stdout), stdout, _read(error), cut)


def _among_logs(stdout: bytes) -> bytes | None:
    """From the line that opens a decomposition to the last that could close it."""
    if not (opening := OPENING.search(stdout)):
        return None
    text = stdout[opening.start() :]
    closing = (
        rb"\]" if opening[1].startswith(b"g") else rb"\}" if opening[1].startswith(b"{") else rb"^[sbw0-9][ 0-9].*"
    )
    return text[: max((end.end() for end in re.finditer(rb"(?m)" + closing + rb"\s*$", text)), default=len(text))]


def _read(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(min(path.stat().st_size, BYTES.value + 1))  # read allocates all that it is asked for
