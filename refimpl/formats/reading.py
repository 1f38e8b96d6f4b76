"""Reads a hypergraph or a decomposition, with the module of its format."""

from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from types import ModuleType
from unicodedata import normalize

from ..messages.errors import InputError
from ..resources.gc_pause import uncollected
from .detection import DECOMPOSITIONS, format_of
from .parsed_input import Claim, Given
from .source import File, Source

READERS = ("hyperbench", "pace", "hmetis", "hif", "datalog", "sql")
"""The formats of hypergraphs."""


def _module(format: str) -> ModuleType:
    """It is imported only when a file needs its `parse`, so that a short command starts quickly."""
    return import_module(f".{format.replace('-', '_')}", __package__)


@dataclass(frozen=True)
class Reading:
    """How to read files. `format` is that of a hypergraph, if its content is not to decide."""

    format: str | None = None
    encoding: str | None = None
    strict: bool = False
    schema: File | None = None

    def source(self, file: File) -> Source:
        """The text of a file, unpacked and decoded as these options say."""
        return Source.of(file, self.encoding, self.strict)

    @cached_property
    def _schema(self) -> Source | None:
        return None if self.schema is None else self.source(self.schema)

    @uncollected()
    def hypergraph(self, source: Source) -> Given:
        """Parse the text as a hypergraph, and remark on names that may be garbled or that look alike."""
        if self.format not in (None, *READERS):
            raise InputError(f"the format must be one of {', '.join(READERS)}, not {self.format!r}")
        if (found := self.format or format_of(source)) not in READERS:
            raise source.error(
                None, f"this is a {'decomposition' if found in DECOMPOSITIONS else found}, not a hypergraph"
            )
        parse = _module(found).parse
        given: Given = parse(source, self._schema) if found == "sql" else parse(source)
        for names in (given.hypergraph.vertices, given.hypergraph.edges):
            if foreign := [name for name in names if not name.isascii()]:
                source.warn_of_encoding(foreign)
                _note_lookalikes(source, foreign)
        return given


def _note_lookalikes(source: Source, names: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault(normalize("NFC", name), name)) != name:
            source.note(f"{other!a} and {name!a} look alike, but are different names")
            return


def read_claim(source: Source, found: str) -> Claim:
    """Parse the text as a decomposition, in the format `found` that `format_of` has given for it."""
    claim: Claim = _module(found).parse(source)
    return claim


def note_isolated(source: Source, given: Given) -> None:
    """Tell the user which vertices are left out because they lie in no edge, if there are any."""
    if total := given.isolated_count:
        more = f" and {total - 5} more" if total > 5 else ""
        source.note(f"vertices in no edge are left out: {', '.join(given.isolated(5))}{more}")


def read_hypergraph(
    source: File,
    *,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
) -> dict[str, frozenset[str]]:
    """The edges of a hypergraph or a query, in whichever format its content shows it to be.

    `source` is a path, `"-"` for standard input, or the content as bytes. Raises `InputError` if it cannot be read, and
    warns with `InputNote` of what is left out or renamed. `schema` is a file with the tables of an SQL query.
    """
    reading = Reading(format, encoding, strict, schema)
    given = reading.hypergraph(text := reading.source(source))
    note_isolated(text, given)
    return dict(given.hypergraph.edges)
