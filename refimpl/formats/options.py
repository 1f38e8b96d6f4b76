"""The options for reading files, as one value."""

from collections.abc import Collection, Set
from dataclasses import dataclass
from functools import cached_property

from ..messages.doubts import DOUBTS, Doubt
from ..messages.errors import InputError
from .text.source import File, Source


@dataclass(frozen=True)
class Reading:
    """The arguments of `read_hypergraph`. `format` is that of a hypergraph, if its content is not to decide."""

    format: str | None = None
    encoding: str | None = None
    strict: bool = False
    schema: File | None = None
    dialect: str | None = None
    allow: Collection[str] = ()

    def __post_init__(self) -> None:
        """`allow` may be one name or several, and becomes a sorted tuple."""
        names = list(self.allow) if isinstance(self.allow, list | tuple | Set) else [self.allow]
        for name in names:
            if name not in DOUBTS:
                raise InputError(f"a warning to allow must be one of {', '.join(DOUBTS)}, not {name!r}")
        object.__setattr__(self, "allow", tuple(sorted(set(names))))

    def source(self, file: File) -> Source:
        """The text of a file, which warns as these options say."""
        return Source.of(file, self.encoding, self.strict, self.allow)

    def without_text(self, name: str) -> Source:
        """The same for something that is no file, such as a Python object."""
        return Source(name, "", self.strict, allow=self.allow)

    def refuses(self, sort: Doubt) -> bool:
        """Whether a warning of this sort is an error."""
        return self.strict and sort not in self.allow

    @cached_property
    def schema_source(self) -> Source | None:
        """The text of the schema, which is opened once however many queries need it."""
        return None if self.schema is None else self.source(self.schema)
