"""Which files a call of `refimpl check` means, and the hypergraph of each."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ...formats.hypergraphs.given import Given
from ...formats.hypergraphs.names import numbered
from ...formats.options import Reading
from ...formats.reading import Document
from ...formats.table import FORMATS, Holds
from ...formats.text.source import File
from ...messages.errors import InputError, InputWarning
from ...messages.notes import muted, notify
from ...messages.phrases import listed
from ..folders import DECOMPOSITION_SUFFIXES, NAMED, NUMBERED, PACKED, RESULT_SUFFIXES, VAGUE, files_in, has_suffix

MAY_BE_A_HYPERGRAPH = (Holds.HYPERGRAPH, Holds.UNREAD, Holds.OTHER_JSON, None)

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

    def __init__(self, paths: Sequence[str], folder: str | None, reading: Reading) -> None:
        if paths.count("-") > 1:
            raise InputError("only one of the files can come from standard input")
        if folder is not None and not os.path.isdir(folder):
            raise InputError(f"{folder}: --hypergraphs needs a folder")
        self._folder, self._reading = folder, reading
        self._hypergraph: Document | None = None
        self.found: set[str] = set()  # the hypergraphs that have been found by name
        self._loaded, self._parsed = lru_cache(MOST_KEPT)(self._hypergraph_in), lru_cache(MOST_KEPT)(self._parse)
        self.jobs = [job for path in paths for job in self._results_in(path)]
        self._has_folder = any(map(os.path.isdir, paths))
        if len(paths) > 1 and not os.path.isdir(paths[0]) and not has_suffix(paths[0], DECOMPOSITION_SUFFIXES):
            first = Document.open(paths[0], reading)
            if folder is None and _is_shared_hypergraph(first):
                self._hypergraph, self.jobs = first, self.jobs[1:]
            else:
                self.jobs[0] = Job(paths[0], first)
        self.is_single = len(paths) == 1 + bool(self._hypergraph) and not os.path.isdir(paths[-1])

    def load(self, job: Job) -> Document:
        """The file alone."""
        return Document.open(job.file, self._reading)

    def open(self, job: Job) -> tuple[Document, Document | None]:
        """The file and its hypergraph. By name, `q.hg.gml` and `q.htd` may belong to `q.hg`."""
        loaded = self.load(job)
        if self._hypergraph:
            return loaded, self._hypergraph
        if _holds(loaded) not in (Holds.DECOMPOSITION, Holds.BARE_ANSWER) and self._folder is None:
            return loaded, None
        is_numbered = _holds(loaded) is Holds.DECOMPOSITION and loaded.format.is_numbered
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
        if has_suffix(name, DECOMPOSITION_SUFFIXES):
            return False
        document = self._glanced_at(name)
        if _holds(document) not in (Holds.HYPERGRAPH, None):
            return False
        if has_suffix(name, (*NAMED, *NUMBERED)) and not has_suffix(name, VAGUE):
            return True
        return (given := _quietly_parsed(document)) is not None and bool(given.hypergraph.edges)

    def _is_conversion(self, name: str, other: str) -> bool:
        """Whether both hold one hypergraph, as `q.hg` and `q.hgr` may."""
        first, second = _quietly_parsed(self._glanced_at(name)), _quietly_parsed(self._glanced_at(other))
        if first is None or second is None:
            return False
        return numbered(first.hypergraph).hypergraph.edges == numbered(second.hypergraph).hypergraph.edges

    def _glanced_at(self, name: str) -> Document | None:
        """A file of a folder, or None if it cannot be opened. It is not kept, since a folder may hold very many."""
        with suppress(InputError):
            return Document.open(name, replace(self._reading, strict=False))
        return None

    def parsed(self, hypergraph: Document) -> Given:
        """A hypergraph that files share is parsed once, even if that fails."""
        if isinstance(outcome := self._parsed(hypergraph), InputError):
            raise outcome
        return outcome

    def _parse(self, hypergraph: Document) -> Given | InputError:
        try:
            return hypergraph.hypergraph()
        except InputError as error:
            return error

    def _hypergraph_in(self, name: str) -> Document | None:
        document = Document.open(name, self._reading)
        return document if _holds(document) in MAY_BE_A_HYPERGRAPH else None

    def _results_in(self, path: str) -> list[Job]:
        if not os.path.isdir(path):
            return [Job(path, path)]
        formats = {}
        for name in files_in(path):
            if has_suffix(name, RESULT_SUFFIXES) and not _is_hif(document := self._glanced_at(name)):
                formats[name] = _holds(document)
        if others := [name for name, found in formats.items() if found is Holds.OTHER_JSON]:
            notify(f"JSON of no known sort is passed over: {listed(others)}")
        passed_over = [Holds.OTHER_JSON]
        summaries = [name for name in formats if formats[name] is Holds.SUMMARY]
        if summaries and not self._reading.refuses("result"):
            remark = f"{FORMATS['summary'].title} is no proof, and is passed over: {listed(summaries)}"
            if "result" not in self._reading.allow:
                notify(f"{remark}; solve -o writes the certificate", InputWarning)
            passed_over.append(Holds.SUMMARY)
        if not (results := [name for name, found in formats.items() if found not in passed_over]):
            raise InputError(f"{path}: this folder has no certificate or decomposition ({', '.join(RESULT_SUFFIXES)})")
        return [Job(name, name, os.path.relpath(os.path.dirname(name), path)) for name in results]


def _holds(document: Document | None) -> Holds | None:
    """None if it is no text. Damaged JSON of no known sort may be a certificate, which must not be missed."""
    if document is None:
        return None
    try:
        if document.format.holds is Holds.OTHER_JSON:
            json.loads(document.source.text)
    except InputError:
        return None
    except (ValueError, RecursionError):
        return Holds.CERTIFICATE
    return document.format.holds


def _is_hif(document: Document | None) -> bool:
    return document is not None and _holds(document) is Holds.HYPERGRAPH and document.format.name == "hif"


def _is_shared_hypergraph(document: Document) -> bool:
    """Only HIF is a hypergraph in JSON. Anything else of that name is what a solver has left."""
    return _is_hif(document) if has_suffix(document.name, [".json"]) else _holds(document) in MAY_BE_A_HYPERGRAPH


def _quietly_parsed(document: Document | None) -> Given | None:
    with muted(), suppress(InputError):
        return document.hypergraph() if document else None
    return None


def _namesakes(result: Path, is_numbered: bool) -> Iterator[str]:
    """The names that the hypergraph of this result may have, the likeliest first."""
    suffixes = ("", *NUMBERED, *NAMED) if is_numbered else ("", *NAMED, *NUMBERED)
    while result.suffix:
        result = result.with_suffix("")
        yield from (f"{result}{suffix}{packing}" for suffix in suffixes for packing in PACKED)


def _stem(name: str) -> Path:
    path = Path(name)
    return (path.with_suffix("") if path.suffix.lower() in PACKED else path).with_suffix("")
