"""Checks the arguments of the public functions, which callers without a type checker can get wrong."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from ..messages.errors import InputError
from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Edges, Hypergraph, Vertices, names_in
from ..model.width import parse_number
from .parsed_input import Arc, Claim, Given
from .reading import READERS, Reading
from .source import File

FORMATS = tuple(READERS)

Width = Fraction | int | float | str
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


def vertex_sets(bags: Iterable[Iterable[str]], hypergraph: Hypergraph) -> list[Vertices]:
    """A caller's bags as sets, or an `InputError` if one holds anything but vertices of the hypergraph."""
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


def exact_tolerance(tolerance: Width | None) -> Fraction | None:
    """The tolerance as a fraction, read as a width is. Anything outside 0 to 0.1 is an `InputError`."""
    if (value := exact_width(tolerance, "the tolerance")) and value > Fraction(1, 10):
        raise InputError(f"the tolerance is for rounding, so it must be at most 0.1, not {tolerance}")
    return value


def given_hypergraph(hypergraph: Edges | File | Given, reading: Reading) -> Given:
    """The hypergraph that an argument stands for, be that a mapping of edges, a file or one that is read already."""
    if isinstance(hypergraph, Given):
        return hypergraph
    if isinstance(hypergraph, Mapping | list):
        return Given(Hypergraph.of(hypergraph))
    return reading.hypergraph(reading.source(hypergraph))


def claim_of(decomposition: Decomposition) -> Claim:
    """A caller's own nodes. Their weights may be written in any way that a width may."""
    nodes: dict[int, Node] = {}
    for node in decomposition.nodes:
        if not isinstance(node, Node) or type(node.id) is not int or node.id in nodes:
            raise InputError(f"expected nodes with integer ids, each once, but found {node!r}")
        if not isinstance(node.cover, Mapping) or not all(isinstance(name, str) for name in node.cover):
            raise InputError(f"node {node.id}: expected a cover that maps edge names to weights")
        cover = {
            name: share if isinstance(share, Fraction) else parse_number(str(share))
            for name, share in node.cover.items()
        }
        nodes[node.id] = Node(node.id, None, names_in(node.bag, f"node {node.id}"), cover)
    arcs = tuple(Arc(node.parent, node.id, None) for node in decomposition.nodes if node.parent is not None)
    for parent, child, _ in arcs:
        if type(parent) is not int or parent not in nodes:
            raise InputError(f"node {child} has the parent {parent!r}, which is no node")
    return Claim(tuple(nodes.values()), arcs)


def seconds(timeout: float | None) -> float:
    """A timeout as a number of seconds, infinite for None. Anything but a number of 0 or more is an `InputError`."""
    if timeout is None:
        return math.inf
    if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not timeout >= 0:
        raise InputError(f"the timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return timeout
