"""What may stand for an edge, and what for a name."""

import reprlib
from collections.abc import Iterable, Iterator
from numbers import Number
from typing import Any

from ...messages.errors import InputError
from ...model.decomposition import Name
from ...model.hypergraph import Hypergraph

FROM_TABLE = "refimpl.from_table(table, edge=..., vertex=...)"

GROUPS = (tuple, frozenset, range)
"""The collections that are hashable, and so can pass for one name."""


class SureEdges(dict[Name, frozenset[Name]]):
    """A mapping that refimpl has made itself, so that it has no second reading.

    It also has the members of a `Hypergraph`, so that the functions of the paper take it as it is.
    """

    _hypergraph = Hypergraph({})

    def __getattr__(self, member: str) -> Any:
        if member not in ("edges", "vertices", "incidence", "twins"):
            raise AttributeError(member)
        if self._hypergraph.edges != self:  # it is a dict, which its owner may change
            self._hypergraph = Hypergraph.of(self)
        return getattr(self._hypergraph, member)


def classes_of(thing: object) -> set[str]:
    """Its class and those above that, each with its library, as in `pandas.DataFrame`."""
    return {f"{each.__module__.partition('.')[0]}.{each.__name__}" for each in type(thing).__mro__}


def is_collection(thing: Any) -> bool:
    """Text, files, sparse matrices and arrays of no dimension claim to be iterable too."""
    if isinstance(thing, str | bytes | bytearray | memoryview) or not isinstance(thing, Iterable):
        return False
    if hasattr(type(thing), "read") or hasattr(type(thing), "tocoo"):
        return False
    return getattr(thing, "ndim", None) != 0


def names_in(members: Any, owner: str, name: Name) -> list[Name]:
    """A caller's collection of vertices. `owner` and `name` say whose it is, such as edge 3."""
    if not is_collection(members):
        raise InputError(f"{owner} {name!r}: expected a collection of vertex names, not {reprlib.repr(members)}")
    vertices = list(members)
    try:
        hash(tuple(vertices))
    except TypeError as error:
        raise InputError(f"{owner} {name!r}: a vertex must be hashable, but there is an {error}") from None
    return vertices


def require_names(names: Iterable[Any], place: str) -> None:
    """Refuse a value that would join what its owner keeps apart, or the other way round."""
    for name in names:
        if type(name) not in (str, int) and (fault := _fault_of(name)):
            raise InputError(f"{place}: {fault}")


def is_missing(value: Any) -> bool:
    """Whether it is one of the marks for a cell without a value."""
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    can_be_nan = isinstance(value, Number) or type(value).__name__ == "datetime64"
    return can_be_nan and bool(value != value)


def _fault_of(name: Any) -> str | None:
    try:
        hash(name)
    except TypeError as error:
        return f"a name must be hashable, but there is an {error}"
    if is_missing(name):
        shown = "NaN" if isinstance(name, Number) else repr(name)
        return f"{shown} cannot be a name, since it marks a missing value; leave it out"
    is_tensor = hasattr(name, "tolist") and "numpy.generic" not in classes_of(name)
    if is_tensor or isinstance(name, Iterator):
        return f"a {type(name).__name__} cannot be a name, since it does not equal another with the same content"
    parts = [part for part in name if part is not None] if isinstance(name, tuple | frozenset) else []
    return next(filter(None, map(_fault_of, parts)), None)
