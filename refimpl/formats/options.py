"""The options for reading files, as one value."""

from dataclasses import dataclass
from functools import cached_property

from .text.source import File, Source


@dataclass(frozen=True)
class Reading:
    """The arguments of `read_hypergraph`. `format` is that of a hypergraph, if its content is not to decide."""

    format: str | None = None
    encoding: str | None = None
    strict: bool = False
    schema: File | None = None
    dialect: str | None = None

    @cached_property
    def schema_source(self) -> Source | None:
        """The text of the schema, which is opened once however many queries need it."""
        return None if self.schema is None else Source.of(self.schema, self.encoding, self.strict)
