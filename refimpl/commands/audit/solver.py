"""Puts one question to someone's solver, and finds its answer."""

import os
import re
import shlex
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...formats.options import Reading
from ...formats.reading import Document
from ...formats.table import Holds
from ...messages.errors import InputError
from ...model.derived import Tick
from ...resources.limits import BYTES
from ..folders import RESULT_SUFFIXES, has_suffix

INPUT_NAMES = {"hyperbench": "hypergraph.hg", "pace": "hypergraph.hgr", "edge": "hypergraph.edge"}
INPUT_NAMES |= {"hmetis": "hypergraph.hmetis", "hif": "hypergraph.hif", "datalog": "hypergraph.dl"}
INPUT_NAMES |= {"htd-input": "hypergraph.hgr"}


@dataclass(frozen=True)
class Answer:
    """`status` is None if the solver had to be ended. `written` is the file with its result, if it left one."""

    status: int | None
    written: bytes
    stdout: bytes
    stderr: bytes


@dataclass(frozen=True)
class Solver:
    """The command that runs someone's solver, the format that it reads, and the seconds that one run may take."""

    command: Sequence[str]
    format: str
    timeout: float

    def has(self, placeholder: str) -> bool:
        """Whether the command holds this placeholder, which is named without its braces."""
        return any("{" + placeholder + "}" in word for word in self.command)

    def repetition(self, folder: Path, width: str) -> str:
        """The line for a shell that repeats a run on the hypergraph in this folder."""
        line = shlex.join(self._filled(folder, width))
        return line if self.has("hypergraph") else f"{line} < {shlex.quote(str(folder / INPUT_NAMES[self.format]))}"

    def _filled(self, folder: Path, width: str) -> list[str]:
        """The command with its placeholders replaced: by the width, and by paths for input and output in the folder."""
        values = {
            "hypergraph": str(folder / INPUT_NAMES[self.format]),
            "width": width,
            "output": str(folder / "output"),
        }
        return [re.sub(r"\{(hypergraph|width|output)\}", lambda name: values[name[1]], word) for word in self.command]

    def ask(self, hypergraph: str, width: str, tick: Tick) -> Answer:
        """Its result is in `{output}`, or else in a file that appears beside the input, if it writes any."""
        with tempfile.TemporaryDirectory(prefix="refimpl-audit-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (given := folder / INPUT_NAMES[self.format]).write_bytes(hypergraph.encode())
            stdin, out, error = Path(os.devnull) if self.has("hypergraph") else given, folder / "out", folder / "error"
            status = self._run(self._filled(folder, width), stdin, out, error, tick)
            beside = (content_of(path) for path in sorted(folder.iterdir()) if has_suffix(path.name, RESULT_SUFFIXES))
            written = content_of(folder / "output")
            written = written if written.strip() else next(filter(_is_result, beside), b"")
            return Answer(status, written, content_of(out), content_of(error))

    def _run(self, command: list[str], stdin: Path, stdout: Path, stderr: Path, tick: Tick) -> int | None:
        """The exit status, negative for a signal, or None if time ran out."""
        from ..processes import ProcessTree  # only now, since it loads psutil

        with stdin.open("rb") as given, stdout.open("wb") as out, stderr.open("wb") as error:
            try:
                tree = ProcessTree(command, given, out, error, os.environ)
            except (OSError, ValueError) as fault:
                raise InputError(f"{command[0]}: cannot be run: {getattr(fault, 'strerror', fault)}") from None
        deadline = time.monotonic() + self.timeout
        with tree:
            while tree.root.poll() is None and time.monotonic() < deadline:
                tick()
                tree.wait(0.02)
            return tree.root.poll()


def _is_result(content: bytes) -> bool:
    """Other files may appear beside the input too, such as statistics."""
    try:
        return Document("", content, Reading()).format_as_result.holds in (Holds.DECOMPOSITION, Holds.CERTIFICATE)
    except InputError:
        return False


def content_of(path: Path) -> bytes:
    """What a solver has written there, if anything, up to one byte past the limit."""
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(min(path.stat().st_size, BYTES.value + 1))  # read allocates all that it is asked for
