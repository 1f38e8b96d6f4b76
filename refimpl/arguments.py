"""Checks the arguments of the public functions, which callers without a type checker can get wrong."""

import math
import os
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from .formats.output import require_writable
from .model.errors import InputError
from .model.hypergraph import Hypergraph, Vertices, names_in
from .model.task import Task
from .model.width import KINDS, Kind, parse_number

PRACTICAL_METHODS = ("auto", "exhaustive")
METHODS: dict[str, tuple[Kind, ...]] = dict.fromkeys(PRACTICAL_METHODS, KINDS) | {
    "bip": ("ghd", "fhd"),
    "bip-coarse": ("ghd",),
    "bmip": ("ghd", "fhd"),
    "degree": ("ghd", "fhd"),
    "rank": ("fhd",),
    "vc": ("fhd",),
}
MAX_SETS = 1_000_000
MAX_SIZE = 5_000_000

Width = Fraction | int | float | str
Choice = TypeVar("Choice", bound=str)


def one_of(what: str, value: Choice, choices: Sequence[str]) -> Choice:
    if value not in choices:
        raise InputError(f"the {what} must be one of {', '.join(choices)}, not {value!r}")
    return value


def make_task(
    kind: Kind,
    method: str,
    width: Width | None,
    epsilon: Width | None,
    max_width: Width | None,
    c: int | None,
    max_sets: int,
) -> Task:
    if one_of("kind", kind, KINDS) not in (kinds := METHODS[one_of("method", method, list(METHODS))]):
        raise InputError(f"the method {method} does not find the kind {kind}; ask for --kind {' or '.join(kinds)}")
    error, most = exact_width(epsilon, "epsilon"), exact_width(max_width)
    if (method, kind) != ("bmip", "fhd"):
        if error is not None or most is not None:
            raise InputError("--epsilon and --max-width go with --kind fhd --method bmip only")
    elif error is None or (width is None) == (most is None):
        raise InputError("for fhd the method bmip approximates: give --epsilon, and either --width or --max-width")
    if error == 0:
        raise InputError("epsilon must be greater than 0")
    if most is not None and most < 1:
        raise InputError(f"--max-width must be at least 1, not {max_width}")
    if c is not None and method != "bmip":
        raise InputError("-c goes with --method bmip only")
    c = None if c is None else positive("-c", c)
    return Task(kind, method, exact_width(width), error, most, c, positive("--max-sets", max_sets))


def positive(what: str, number: int) -> int:
    if isinstance(number, bool) or not isinstance(number, int) or number < 1:
        raise InputError(f"{what} must be a whole number, 1 or more, not {number!r}")
    return number


def vertex_sets(bags: Iterable[Iterable[str]], hypergraph: Hypergraph) -> list[Vertices]:
    if not isinstance(bags, Iterable):
        raise InputError(f"expected a collection of bags, not {bags!r}")
    result = [names_in(bag, f"bag {i}") for i, bag in enumerate(bags)]
    for i, bag in enumerate(result):
        if unknown := bag.difference(hypergraph.incidence):
            raise InputError(f"bag {i}: {min(unknown)!r} is no vertex of the hypergraph")
    return result


def exact_width(width: Width | None, what: str = "a width") -> Fraction | None:
    """A float stands for the decimal that it prints as, so 1.1 is 11/10."""
    if width is None:
        return None
    if (value := width if isinstance(width, Fraction) else parse_number(str(width).strip())) < 0:
        raise InputError(f"{what} cannot be negative, but is {width}")
    return value


def seconds(timeout: float | None) -> float:
    if timeout is None:
        return math.inf
    if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not timeout >= 0:
        raise InputError(f"the timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return timeout


def require_output(output: str | None, *inputs: str | None) -> None:
    """Refuse now, rather than after a long search, an output that cannot be written or would replace an input."""
    if output is None:
        return
    if output == "-":
        raise InputError("the output needs a file name: standard output is for the result")
    require_writable(output)
    if os.path.isfile(output) and any(
        path and os.path.isfile(path) and os.path.samefile(path, output) for path in inputs
    ):
        raise InputError(f"{output}: the output would replace an input; choose another name")
