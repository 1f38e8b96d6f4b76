"""Reads a hypergraph or a decomposition, with the module of its format."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from types import ModuleType

from ..messages.errors import InputError
from ..resources.gc_pause import uncollected
from .detection import DECOMPOSITIONS, OTHER_RESULTS, UNREAD, format_of, stated_format
from .doubtful_names import warn_of_names
from .parsed_input import Given
from .source import File, Source

READERS = {
    "hyperbench": "HyperBench",
    "pace": "PACE",
    "hmetis": "hMETIS",
    "metis": "METIS",
    "edge-list": "an edge list",
    "hif": "HIF",
    "datalog": "Datalog",
    "souffle": "Souffle",
    "prolog": "Prolog",
    "sql": "SQL",
}
"""The formats of hypergraphs, with what messages call them."""

RULE_FORMATS = ("datalog", "souffle", "prolog")


def module_of(format: str) -> ModuleType:
    """It is imported only when a file needs its `parse`, so that a short command starts quickly."""
    return import_module(f".{format.replace('-', '_')}", __package__)


@dataclass(frozen=True)
class Reading:
    """How to read files. `format` is that of a hypergraph, if its content is not to decide."""

    format: str | None = None
    encoding: str | None = None
    strict: bool = False
    schema: File | None = None
    dialect: str | None = None

    def source(self, file: File) -> Source:
        """The text of a file, unpacked and decoded as these options say."""
        return Source.of(file, self.encoding, self.strict)

    @cached_property
    def _schema(self) -> Source | None:
        return None if self.schema is None else self.source(self.schema)

    @uncollected()
    def hypergraph(self, source: Source) -> Given:
        """Parse the text as a hypergraph, and warn of names that may be garbled or that look alike."""
        if self.format not in (None, *READERS):
            raise InputError(f"the format must be one of {', '.join(READERS)}, not {self.format!r}")
        stated = self.format or stated_format(source)
        if stated not in (None, *READERS):
            raise source.error(None, f"a comment names the format {stated!r}, which is none of {', '.join(READERS)}")
        found = stated or _guessed_format(source)
        source = replace(source, read_as=READERS[found], is_stated=bool(stated))
        given = self._parse(source, found)
        if found not in RULE_FORMATS:  # their reader sees to the names itself, since constants matter too
            warn_of_names(source, given.hypergraph.vertices, given.hypergraph.edges)
        return replace(given, format=found)

    def _parse(self, source: Source, format: str) -> Given:
        parse: Callable[..., Given] = module_of("datalog" if format in RULE_FORMATS else format).parse
        if format == "sql":
            return parse(source, self._schema, self.dialect)
        return parse(source, format) if format in RULE_FORMATS else parse(source)

    def for_solving(self, source: Source) -> Given:
        """The hypergraph, with a note on any vertices in no edge, which a search leaves out."""
        note_isolated(source, given := self.hypergraph(source))
        return given


def _guessed_format(source: Source) -> str:
    found = format_of(source)
    if found in UNREAD:
        raise source.error(None, UNREAD[found])
    if found not in READERS:
        what = "a decomposition" if found in DECOMPOSITIONS else OTHER_RESULTS[found]
        raise source.error(None, f"this is {what}, not a hypergraph")
    if found in ("hmetis", "edge-list"):
        found = module_of("bare-lines").likeliest_format(source)
    return found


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
    dialect: str | None = None,
) -> dict[str, frozenset[str]]:
    """The edges of a hypergraph or a query, in whichever format its content shows it to be.

    `source` is a path, `"-"` for standard input, or the content as bytes. Raises `InputError` if it cannot be read, and
    warns with `InputNote` of what is left out or renamed. For SQL, `schema` is a file with the tables and views, and
    `dialect` names the engine, such as `"postgres"`.
    """
    reading = Reading(format, encoding, strict, schema, dialect)
    return dict(reading.for_solving(reading.source(source)).hypergraph.edges)
