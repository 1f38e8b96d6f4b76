"""Which files a call of `refimpl check` means, and the hypergraph of each."""

import json
import os
import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..formats.detection import DECOMPOSITIONS, UNREAD, format_of
from ..formats.parsed_input import Given
from ..formats.reading import READERS, Reading
from ..formats.source import File, Loaded, load
from ..messages.errors import InputError, InputNote
from ..messages.phrases import listed

PACKED = ("", ".gz", ".bz2", ".xz")
DECOMPOSITION_SUFFIXES = (".htd", ".ghtd", ".fhtd", ".td", ".gml")
RESULT_SUFFIXES = (*DECOMPOSITION_SUFFIXES, ".json")
NUMBERED = (".hgr", ".gr", ".edge", ".hmetis", ".graph", ".metis")
NAMED = (".hg", ".dtl", ".hif", ".sql", ".dl", ".edges", ".edgelist", ".txt", ".json")
MOST_KEPT = 16
"""So many hypergraphs are kept for the files to come."""


class Job(NamedTuple):
    """A file to check. It is loaded already if its content had to be seen, since a pipe can be read only once."""

    name: str
    file: File


class Collection:
    """If the first of several files holds a hypergraph, the others are about it. A folder stands for its results."""

    def __init__(self, paths: Sequence[str], folder: str | None, **reading: Any) -> None:
        if paths.count("-") > 1:
            raise InputError("only one of the files can come from standard input")
        if folder is not None and not os.path.isdir(folder):
            raise InputError(f"{folder}: --hypergraphs needs a folder")
        self._folder, self._reading, self._hypergraph = folder, Reading(**reading), None
        self.found: set[str] = set()  # the hypergraphs that have been found by name
        self._loaded, self._parsed = lru_cache(MOST_KEPT)(self._hypergraph_in), lru_cache(MOST_KEPT)(self._parse)
        self.jobs = [Job(name, name) for path in paths for name in self._results_in(path)]
        if len(paths) > 1 and not os.path.isdir(paths[0]) and not has_suffix(paths[0], DECOMPOSITION_SUFFIXES):
            first = load(paths[0])
            if folder is None and self._is_shared_hypergraph(first):
                self._hypergraph, self.jobs = first, self.jobs[1:]
            else:
                self.jobs[0] = Job(paths[0], first)
        self.is_single = len(paths) == 1 + bool(self._hypergraph) and not os.path.isdir(paths[-1])

    def open(self, job: Job) -> tuple[Loaded, Loaded | None]:
        """The file and its hypergraph. By name, `q.hg.gml` and `q.htd` may belong to `q.hg`."""
        loaded = load(job.file)
        if self._hypergraph or ((found := self._format(loaded)) not in DECOMPOSITIONS and self._folder is None):
            return loaded, self._hypergraph
        suffixes = ("", *NUMBERED, *NAMED) if found == "pace-decomposition" else ("", *NAMED, *NUMBERED)
        stem = Path(self._folder or Path(job.name).parent, Path(job.name).name)
        while stem.suffix:
            stem = stem.with_suffix("")
            for name in (f"{stem}{suffix}{packing}" for suffix in suffixes for packing in PACKED):
                if os.path.isfile(name) and not has_suffix(name, DECOMPOSITION_SUFFIXES) and (it := self._loaded(name)):
                    self.found.add(name)
                    return loaded, it
        place = f"in {self._folder}" if self._folder else "beside it; name one first, or give --hypergraphs FOLDER"
        raise InputError(f"{loaded.name}: it needs its hypergraph, and none of that name is {place}")

    def parsed(self, hypergraph: Loaded) -> Given:
        """A hypergraph that files share is parsed once, even if that fails."""
        if isinstance(outcome := self._parsed(hypergraph), InputError):
            raise outcome
        return outcome

    def _parse(self, hypergraph: Loaded) -> Given | InputError:
        try:
            return self._reading.hypergraph(self._reading.source(hypergraph))
        except InputError as error:
            return error

    def _hypergraph_in(self, name: str) -> Loaded | None:
        return loaded if self._is_hypergraph(loaded := load(name)) else None

    def _results_in(self, path: str) -> list[str]:
        if not os.path.isdir(path):
            return [path]
        formats = {name: self._format(name) for name in files_in(path) if has_suffix(name, RESULT_SUFFIXES)}
        if others := [name for name, found in formats.items() if found == "json"]:
            warnings.warn(f"JSON of no known sort is passed over: {listed(others)}", InputNote, stacklevel=2)
        if not (results := [name for name, found in formats.items() if found not in ("hif", "json")]):
            raise InputError(f"{path}: this folder has no certificate or decomposition ({', '.join(RESULT_SUFFIXES)})")
        return results

    def _is_hypergraph(self, file: File) -> bool:
        return self._format(file) in (*READERS, *UNREAD, "json", None)

    def _is_shared_hypergraph(self, file: Loaded) -> bool:
        """Only HIF is a hypergraph in JSON. Anything else of that name is what a solver has left."""
        return self._format(file) == "hif" if has_suffix(file.name, [".json"]) else self._is_hypergraph(file)

    def _format(self, file: File) -> str | None:
        """Damaged JSON of no known sort may be a result, which must not be missed."""
        try:
            source = self._reading.source(file)
        except InputError:
            return None
        try:
            if (found := format_of(source)) == "hif" and '"incidences"' not in source.text:
                json.loads(source.text)
                return "json"
        except (ValueError, RecursionError):
            return "certificate"
        return found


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
