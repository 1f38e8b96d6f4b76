"""Checks the arguments of the public functions, which callers without a type checker can get wrong."""

import math
import os
from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Real
from typing import Any, TypeGuard, TypeVar

from ..formats.decompositions.claims import StatedWidth
from ..formats.hypergraphs.given import Given
from ..formats.objects.members import names_in
from ..formats.options import Reading
from ..formats.reading import Document
from ..formats.text.source import File, Loaded
from ..messages.errors import InputError
from ..model.decomposition import Name
from ..model.hypergraph import Vertices
from ..model.width import exact

Width = Fraction | int | float | str
AnyHypergraph = File | Iterable[Any] | Given
"""A file, or any of the objects that `formats.objects` knows. All of those are iterable."""

Choice = TypeVar("Choice", bound=str)


def one_of(what: str, value: Choice, choices: Sequence[str]) -> Choice:
    """The value, or an `InputError` that lists the choices. `what` is the message's word for the argument."""
    if value not in choices:
        raise InputError(f"the {what} must be one of {', '.join(choices)}, not {value!r}")
    return value


def positive(what: str, number: int) -> int:
    """The number, or an `InputError` unless it is an integer of at least 1. A bool is refused too."""
    if isinstance(number, bool) or not isinstance(number, int) or number < 1:
        raise InputError(f"{what} must be a whole number, 1 or more, not {number!r}")
    return number


def vertex_sets(bags: Iterable[Iterable[Name]], given: Given) -> list[Vertices]:
    """A caller's bags as sets of text, or an `InputError` if one holds anything but vertices of the hypergraph."""
    if not isinstance(bags, Iterable):
        raise InputError(f"expected a collection of bags, not {bags!r}")
    texts = {given.naming.vertices.value(text): text for text in given.hypergraph.vertices}
    result = []
    for i, bag in enumerate(bags):
        vertices = names_in(bag, "bag", i)
        if unknown := [repr(vertex) for vertex in vertices if vertex not in texts]:
            raise InputError(f"bag {i}: {min(unknown)} is no vertex of the hypergraph")
        result.append(frozenset(texts[vertex] for vertex in vertices))
    return result


def exact_width(width: Width | None, what: str = "a width") -> Fraction | None:
    """A float stands for the decimal that it prints as, so 1.1 is 11/10."""
    if width is None:
        return None
    if (value := exact(width)) < 0:
        raise InputError(f"{what} cannot be negative, but is {width}")
    return value


def stated_width(claim: Width) -> StatedWidth:
    """A claimed width, which may have been rounded if it is written as a decimal."""
    exact_width(claim, "a claimed width")  # which refuses what is none
    return StatedWidth(claim, None) if isinstance(claim, Fraction) else StatedWidth.written(str(claim).strip())


def exact_tolerance(tolerance: Width | None) -> Fraction | None:
    """The tolerance as a fraction, read as a width is. Anything outside 0 to 0.1 is an `InputError`."""
    if (value := exact_width(tolerance, "the tolerance")) and value > Fraction(1, 10):
        raise InputError(f"the tolerance is for rounding, so it must be at most 0.1, not {tolerance}")
    return value


def is_file(argument: object) -> TypeGuard[File]:
    """Whether it is a path, or the content of a file."""
    return isinstance(argument, str | os.PathLike | bytes | Loaded)


def given_hypergraph(hypergraph: object, reading: Reading) -> Given:
    """The hypergraph that an argument stands for, be that a Python object, a file or one that is read already."""
    if isinstance(hypergraph, Given):
        return hypergraph
    if is_file(hypergraph):
        return Document.open(hypergraph, reading).hypergraph()
    from ..formats.objects.forms import parse  # only now, since a command that reads a file does without it

    return parse(hypergraph, reading.without_text("the hypergraph"))


def hypergraph_to_solve(hypergraph: object, reading: Reading) -> Given:
    """As `given_hypergraph`, with a note on a file's vertices that lie in no edge, which a search leaves out."""
    if is_file(hypergraph):
        return Document.open(hypergraph, reading).hypergraph_to_solve()
    return given_hypergraph(hypergraph, reading)


def seconds(timeout: float | None) -> float:
    """A timeout as a number of seconds, infinite for None. Anything but a number of 0 or more is an `InputError`."""
    if timeout is None:
        return math.inf
    if isinstance(timeout, bool) or not isinstance(timeout, Real) or not float(timeout) >= 0:
        raise InputError(f"the timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return timeout if isinstance(timeout, int) else float(timeout)
