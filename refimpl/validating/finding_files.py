"""Which files a call of `refimpl check` means, and the hypergraph of each."""

import json
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..formats.detection import DECOMPOSITIONS, OTHER_RESULTS, UNREAD, format_of
from ..formats.names import numbered
from ..formats.parsed_input import Given
from ..formats.reading import READERS, Reading
from ..formats.source import File, Loaded, load
from ..messages.errors import InputError, InputNote, InputWarning
from ..messages.phrases import listed

PACKED = ("", ".gz", ".bz2", ".xz")
DECOMPOSITION_SUFFIXES = (".htd", ".ghtd", ".fhtd", ".td", ".gml")
RESULT_SUFFIXES = (*DECOMPOSITION_SUFFIXES, ".json")
NUMBERED = (".hgr", ".gr", ".edge", ".hmetis", ".graph", ".metis")
NAMED = (".hg", ".dtl", ".hif", ".sql", ".dl", ".edges", ".edgelist", ".txt", ".json")
VAGUE = (".txt", ".json")
"""These also name files that are no hypergraphs."""

MOST_KEPT = 16
"""So many hypergraphs are kept for the files to come."""


class Job(NamedTuple):
    """A file to check. It is loaded already if its content had to be seen, since a pipe can be read only once.

    `subfolder` is where it lies within the folder that was named.
    """

    name: str
    file: File
    subfolder: str = ""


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
        self.jobs = [job for path in paths for job in self._results_in(path)]
        self._has_folder = any(map(os.path.isdir, paths))
        if len(paths) > 1 and not os.path.isdir(paths[0]) and not has_suffix(paths[0], DECOMPOSITION_SUFFIXES):
            first = load(paths[0])
            if folder is None and self._is_shared_hypergraph(first):
                self._hypergraph, self.jobs = first, self.jobs[1:]
            else:
                self.jobs[0] = Job(paths[0], first)
        self.is_single = len(paths) == 1 + bool(self._hypergraph) and not os.path.isdir(paths[-1])

    def load(self, job: Job) -> Loaded:
        """The file alone."""
        return load(job.file)

    def open(self, job: Job) -> tuple[Loaded, Loaded | None]:
        """The file and its hypergraph. By name, `q.hg.gml` and `q.htd` may belong to `q.hg`."""
        loaded = load(job.file)
        if self._hypergraph:
            return loaded, self._hypergraph
        if (found := self._format(loaded)) not in (*DECOMPOSITIONS, "bare-answer") and self._folder is None:
            return loaded, None
        is_numbered = found in ("pace-decomposition", "htd-human")
        folders = [Path(self._folder, job.subfolder), Path(self._folder)] if self._folder else [Path(job.name).parent]
        for folder in dict.fromkeys(folders):
            for name in _namesakes(folder / Path(job.name).name, is_numbered):
                if os.path.isfile(name) and not has_suffix(name, DECOMPOSITION_SUFFIXES) and (it := self._loaded(name)):
                    self.found.add(name)
                    return loaded, it
        place = f"in {self._folder}" if self._folder else "beside it; name one first, or give --hypergraphs FOLDER"
        raise InputError(f"{loaded.name}: it needs its hypergraph, and none of that name is {place}")

    def without_result(self) -> list[str]:
        """Once all jobs are opened: the files in the folder of hypergraphs that a folder of results has nothing for."""
        if self._folder is None or not self._has_folder:
            return []
        others = [*self.found, *(job.name for job in self.jobs), self._reading.schema]
        known = {os.path.realpath(name) for name in others if isinstance(name, str)}
        used = {_stem(name): name for name in sorted(self.found)}
        return [
            name
            for name in files_in(self._folder)
            if os.path.realpath(name) not in known
            and self._is_instance(name)
            and not (_stem(name) in used and self._is_conversion(name, used[_stem(name)]))
        ]

    def _is_instance(self, name: str) -> bool:
        """One that is damaged counts too, if its name shows what it is meant to be."""
        if has_suffix(name, DECOMPOSITION_SUFFIXES) or self._format(name) not in (*READERS, None):
            return False
        if has_suffix(name, (*NAMED, *NUMBERED)) and not has_suffix(name, VAGUE):
            return True
        return (given := self._quietly_parsed(name)) is not None and bool(given.hypergraph.edges)

    def _is_conversion(self, name: str, other: str) -> bool:
        """Whether both hold one hypergraph, as `q.hg` and `q.hgr` may."""
        first, second = self._quietly_parsed(name), self._quietly_parsed(other)
        if first is None or second is None:
            return False
        return numbered(first.hypergraph).hypergraph.edges == numbered(second.hypergraph).hypergraph.edges

    def _quietly_parsed(self, name: str) -> Given | None:
        reading = replace(self._reading, strict=False)
        with warnings.catch_warnings(action="ignore", category=InputNote), suppress(InputError):
            return reading.hypergraph(reading.source(name))
        return None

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

    def _results_in(self, path: str) -> list[Job]:
        if not os.path.isdir(path):
            return [Job(path, path)]
        formats = {name: self._format(name) for name in files_in(path) if has_suffix(name, RESULT_SUFFIXES)}
        if others := [name for name, found in formats.items() if found == "json"]:
            warnings.warn(f"JSON of no known sort is passed over: {listed(others)}", InputNote, stacklevel=2)
        passed_over = ["hif", "json"]
        if (summaries := [name for name in formats if formats[name] == "summary"]) and not self._reading.strict:
            remark = f"{OTHER_RESULTS['summary']} is no proof, and is passed over: {listed(summaries)}"
            warnings.warn(f"{remark}; solve -o writes the certificate", InputWarning, stacklevel=2)
            passed_over.append("summary")
        if not (results := [name for name, found in formats.items() if found not in passed_over]):
            raise InputError(f"{path}: this folder has no certificate or decomposition ({', '.join(RESULT_SUFFIXES)})")
        return [Job(name, name, os.path.relpath(os.path.dirname(name), path)) for name in results]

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


def _namesakes(result: Path, is_numbered: bool) -> Iterator[str]:
    """The names that the hypergraph of this result may have, the likeliest first."""
    suffixes = ("", *NUMBERED, *NAMED) if is_numbered else ("", *NAMED, *NUMBERED)
    while result.suffix:
        result = result.with_suffix("")
        yield from (f"{result}{suffix}{packing}" for suffix in suffixes for packing in PACKED)


def _stem(name: str) -> Path:
    path = Path(name)
    return (path.with_suffix("") if path.suffix.lower() in PACKED else path).with_suffix("")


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
