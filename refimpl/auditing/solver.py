"""Puts one question to someone's solver, and finds its answer."""

import os
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..collecting import RESULT_SUFFIXES, has_suffix
from ..model.derived import Tick
from . import process

INPUT_NAMES = {"hyperbench": "hypergraph.hg", "pace": "hypergraph.hgr", "edge": "hypergraph.edge"}
INPUT_NAMES |= {"hmetis": "hypergraph.hmetis", "hif": "hypergraph.hif", "datalog": "hypergraph.dl"}
MOST_OUTPUT = 2**26
OPENING = re.compile(rb'(?m)^\s*(s (g|f)?h?td |graph\s*\[|\{\s*"(Root|format)")')
DENIAL = re.compile(rb"(?i)\s*(s )?(no|none|null|false|unsat\w*)?\.?\s*")


@dataclass(frozen=True)
class Answer:
    """`status` is None if the solver had to be ended, and `decomposition` if it wrote none."""

    status: int | None
    decomposition: bytes | None
    stdout: bytes
    stderr: bytes


@dataclass(frozen=True)
class Solver:
    command: Sequence[str]
    format: str
    timeout: float

    def has(self, placeholder: str) -> bool:
        return any("{" + placeholder + "}" in word for word in self.command)

    def filled(self, folder: Path, width: str) -> list[str]:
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
            beside = (path for path in sorted(folder.iterdir()) if has_suffix(path.name, RESULT_SUFFIXES))
            written = (content for content in map(_read, [folder / "output", *beside]) if not DENIAL.fullmatch(content))
            stdout = _read(out)
            opening = OPENING.search(stdout)
            return Answer(status, next(written, opening and stdout[opening.start() :]), stdout, _read(error))


def _read(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(MOST_OUTPUT)
