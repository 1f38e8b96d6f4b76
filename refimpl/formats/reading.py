"""A file is opened once, its format is decided once, and the reader of that format takes it to the model."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from ..messages.errors import InputError
from ..resources.borrowing import long_numbers
from ..resources.gc_pause import uncollected
from .decompositions import bb4fhd
from .hypergraphs.given import Given, note_isolated
from .objects.members import SureEdges
from .options import Reading
from .table import FORMATS, HYPERGRAPH_FORMATS, Format, Holds, detect
from .text.doubtful_names import warn_of_names
from .text.source import File, Loaded, Source, load
from .text.stated_format import stated_format


@dataclass(frozen=True)
class Document(Loaded):
    """A file that has been opened, with the options to read it by. It keeps its text and its format once it has them.

    It can be passed wherever a file can, so no later step has to open or recognise the file again.
    """

    reading: Reading

    @staticmethod
    def open(file: File, reading: Reading) -> "Document":
        """A document stays as it is, with its own options."""
        if isinstance(file, Document):
            return file
        loaded = load(file)
        return Document(loaded.name, loaded.content, reading)

    @cached_property
    def source(self) -> Source:
        """Its text."""
        return self.reading.source(self)

    @cached_property
    def format(self) -> Format:
        """The format that its content shows."""
        return detect(self.source)

    @cached_property
    def format_as_result(self) -> Format:
        """The same, where it is meant as a result. BB4fhd's has no header, so its log can pass for something else."""
        may_be_a_log = self.format.holds in (Holds.HYPERGRAPH, Holds.OTHER_JSON, Holds.UNREAD)
        if may_be_a_log and self.format.name != "hmetis" and bb4fhd.is_in(self.source):
            return FORMATS["bb4fhd"]
        return self.format

    @uncollected()
    def hypergraph(self) -> Given:
        """Read it as a hypergraph, and warn of names that may be garbled or that look alike."""
        stated = self._stated_format()
        format = stated or self._settled_format()
        source = replace(self.source, read_as=format.title, is_stated=stated is not None)
        if format.holds is Holds.UNREAD:
            refusal = f"this is {format.title}, which is not read"
            raise self.source.error(None, f"{refusal}; {format.advice}" if format.advice else refusal)
        if format.holds is not Holds.HYPERGRAPH or format.read is None:
            what = "a decomposition" if format.holds is Holds.DECOMPOSITION else format.title
            raise self.source.error(None, f"this is {what}, not a hypergraph")
        given: Given = format.read(source, self.reading)
        if not format.checks_names:
            warn_of_names(source, given.hypergraph.vertices, given.hypergraph.edges)
        return replace(given, format=format.name)

    def hypergraph_to_solve(self) -> Given:
        """The hypergraph, with a note on any vertices in no edge, which a search leaves out."""
        given = self.hypergraph()
        note_isolated(self.source, given.isolated(given.isolated_count), given.isolated_count)
        return given

    def _stated_format(self) -> Format | None:
        """The format of a hypergraph that the options name, or else a comment in the file."""
        source, choices = self.source, ", ".join(HYPERGRAPH_FORMATS)
        if self.reading.format not in (None, *HYPERGRAPH_FORMATS):
            raise InputError(f"the format must be one of {choices}, not {self.reading.format!r}")
        name = self.reading.format or stated_format(source)
        if name not in (None, *HYPERGRAPH_FORMATS):
            raise source.error(None, f"a comment names the format {name!r}, which is none of {choices}")
        return FORMATS[name] if name else None

    def _settled_format(self) -> Format:
        return FORMATS[self.format.settle(self.source)] if self.format.settle else self.format


@long_numbers
def read_hypergraph(
    source: File,
    *,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
    allow: Collection[str] = (),
) -> dict[str, frozenset[str]]:
    """The edges of a hypergraph or a query, in whichever format its content shows it to be.

    `source` is a path, `"-"` for standard input, or the content as bytes. Raises `InputError` if it cannot be read, and
    warns with `InputNote` of what is left out or renamed. For SQL, `schema` is a file with the tables and views, and
    `dialect` names the engine, such as `"postgres"`. With `strict`, an `InputWarning` is an error. `allow` names the
    sorts of warning to accept in silence, such as `["outer-join"]`.

    >>> edges = read_hypergraph(b"answer(X) :- r(X, Y), s(Y, 3).")
    >>> {name: sorted(edge) for name, edge in edges.items()}
    {'r': ['X', 'Y'], 's': ['Y']}
    """
    reading = Reading(format, encoding, strict, schema, dialect, allow)
    return SureEdges(Document.open(source, reading).hypergraph_to_solve().hypergraph.edges)
