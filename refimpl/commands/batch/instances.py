"""Which files of a folder are instances, and their content."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from ...formats.options import Reading
from ...formats.reading import Document
from ...formats.text.source import Loaded
from ...messages.errors import InputError
from ...messages.notes import muted, notify
from ...messages.phrases import listed
from ..folders import NAMED, NUMBERED, PACKED, VAGUE, files_in, has_suffix
from .store import is_output

SUFFIXES = (*NUMBERED, *NAMED)
MOST_SAMPLED = 2**20
AN_EDGE = r"\A(?:\s|%.*+)*+[\w:]++ *\([^()]*+\)\s*,"


class Listing(NamedTuple):
    """Paths below a folder: its instances, and the other files that no batch has written."""

    instances: list[str]
    skipped: list[str]


def find_instances(folder: Path, patterns: Sequence[str], reading: Reading) -> Listing:
    """Without `patterns`, the extension decides what is an instance, and where it is in doubt the content."""
    if not os.path.isdir(folder):
        hint = "for one file, use refimpl solve" if os.path.exists(folder) else "it does not exist"
        raise InputError(f"{folder}: not a folder; {hint}")
    schema = os.path.realpath(reading.schema.name) if isinstance(reading.schema, Loaded) else None
    names = [
        Path(path).relative_to(folder).as_posix()
        for path in files_in(str(folder))
        if not is_output(path) and os.path.realpath(path) != schema
    ]
    if patterns:
        found = [name for name in names if any(_matches(name, pattern) for pattern in patterns)]
    else:
        found = [name for name in names if _is_instance(folder / name, reading)]
    if (skipped := sorted(set(names).difference(found))) and not patterns:
        remark = f"passed over, as no hypergraphs (--match overrides that): {listed(skipped, 6)}"
        notify(remark)
    if not found:
        wanted = f"is a hypergraph ({', '.join(SUFFIXES)})"
        if patterns:
            wanted = f"matches {' or '.join(patterns)}, by its name or its path below the folder"
        raise InputError(f"{folder}: no file in this folder {wanted}")
    return Listing(found, skipped)


def content_of(path: Path) -> bytes:
    """As it is stored. Unpacking is left to the process that has the limits."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def unpacked_name(name: str) -> str:
    """The name without a final `.gz`, `.bz2` or `.xz`, in any capitals."""
    return re.sub(f"(?i)({'|'.join(map(re.escape, PACKED))})$", "", name)


def _matches(name: str, pattern: str) -> bool:
    return fnmatchcase(name, pattern) or fnmatchcase(Path(name).name, pattern)


def _is_instance(path: Path, reading: Reading) -> bool:
    if not has_suffix(path.name, VAGUE) and Path(unpacked_name(path.name)).suffix:
        return has_suffix(path.name, SUFFIXES)
    if not os.path.isfile(path):
        return False
    if unpacked_name(path.name) != path.name or path.stat().st_size > MOST_SAMPLED:
        return True  # reading it is left to the process that has the limits
    try:
        with muted():
            return _looks_like_hypergraph(path, replace(reading, strict=False))
    except Exception as error:  # all but a plain refusal will come again in that process, and get its row
        return type(error) is not InputError


def _looks_like_hypergraph(path: Path, reading: Reading) -> bool:
    """One that begins with an edge counts even if it is damaged further on."""
    document = Document.open(path, reading)
    return bool(re.search(AN_EDGE, document.source.text) or document.hypergraph().hypergraph.edges)
