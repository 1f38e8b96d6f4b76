"""The files in a folder, and what their names say about them."""

import os
from collections.abc import Iterator, Sequence

from ..messages.errors import InputError

PACKED = ("", ".gz", ".bz2", ".xz")
DECOMPOSITION_SUFFIXES = (".htd", ".ghtd", ".fhtd", ".td", ".gml")
RESULT_SUFFIXES = (*DECOMPOSITION_SUFFIXES, ".json")
NUMBERED = (".hgr", ".gr", ".edge", ".hmetis", ".graph", ".metis")
NAMED = (".hg", ".dtl", ".hif", ".sql", ".dl", ".edges", ".edgelist", ".txt", ".json")
VAGUE = (".txt", ".json")
"""These also name files that are no hypergraphs."""


def has_suffix(name: str, suffixes: Sequence[str]) -> bool:
    """Whether the name ends in one of the suffixes, in any capitals, and perhaps then in `.gz`, `.bz2` or `.xz`."""
    return name.lower().endswith(tuple(suffix + packing for suffix in suffixes for packing in PACKED))


def files_in(folder: str) -> Iterator[str]:
    """At any depth and in order, but for hidden ones, and pipes and devices, which might never answer."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}")

    seen = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (os.path.join(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from (path for path in paths if os.path.isfile(path) or not os.path.exists(path))
