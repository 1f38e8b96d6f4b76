"""What a solver's output claims, before anything is checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...messages.phrases import decimal
from ...model.decomposition import Node
from ...model.kinds import AnyKind, Kind
from ...model.width import Limit, parse_number


class Arc(NamedTuple):
    """A link between two nodes, by their ids, with the line that states it if that is known."""

    parent: int
    child: int
    line: int | None


class Header(NamedTuple):
    """PACE's. For a tree decomposition `width` is the size of a largest bag, and there is no `edge_count`."""

    line: int
    kind: AnyKind
    width: Fraction
    vertex_count: int
    edge_count: int | None


@dataclass(frozen=True)
class Claim:
    """Nodes without parents, and arcs that may or may not make a tree of them.

    `lines` gives the line of a node by its id, and that of a weight by the id and the edge. If it
    `is_numbered`, it calls vertices and edges by their numbers. `edges` has those whose vertices the file spells out.
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    header: Header | None = None
    lines: Mapping[int | tuple[int, str], int] = field(default_factory=dict)
    is_numbered: bool = False
    has_covers: bool = True
    edges: Mapping[str, frozenset[str]] = field(default_factory=dict)
    spellings: Mapping[Fraction, str] = field(default_factory=dict)
    stated: "StatedWidth | None" = None  # a width that the log around it gives

    def spelled(self, number: Fraction) -> str:
        """The number as the file has it. Another, such as a sum, is a decimal unless the file has fractions."""
        if number in self.spellings:
            return self.spellings[number][:60]
        try:
            return str(number) if self._has_fractions else decimal(number)
        except ValueError:  # a sum can pass Python's limit on digits, though no term does
            return "a number too long to print"

    @cached_property
    def _has_fractions(self) -> bool:
        return not self.spellings or any("/" in text for text in self.spellings.values())


class Denial(NamedTuple):
    """A solver's "no", with the width that it was asked for if its output says that."""

    width: Fraction | None


NOISE_OF_FLOATS = Fraction(1, 10**6)


class StatedWidth(NamedTuple):
    """A width without a decomposition, and its kind if the output says that.

    If it is `rounded`, that is the unit of its last decimal place.
    """

    width: Fraction
    kind: Kind | None
    rounded: Fraction | None = None

    @staticmethod
    def written(text: str, kind: Kind | None = None) -> "StatedWidth":
        """`2.33` may stand for 7/3, but `2.3`, `2.0` and `233/100` are taken at their word."""
        width, decimals = parse_number(text), re.fullmatch(r"[0-9]*\.([0-9]{2,})", text)
        return StatedWidth(width, kind, Fraction(1, 10 ** len(decimals[1])) if decimals else None)

    def window(self, tolerance: Fraction | None) -> "Window":
        """The widths that agree with it. Rounding moves a number by less than a unit, and floats by a little more."""
        slack = max(tolerance or Fraction(0), NOISE_OF_FLOATS if self.rounded else Fraction(0))
        if self.rounded and self.rounded > slack:
            return Window(Limit.at_most(self.width - self.rounded), Limit.below(self.width + self.rounded))
        return Window(Limit.below(self.width - slack), Limit.at_most(self.width + slack))


class Window(NamedTuple):
    """The widths that `top` admits, but for those that are `too_low`."""

    too_low: Limit
    top: Limit

    def holds(self, width: Fraction) -> bool:
        """Whether the width is one of them."""
        return self.top.admits(width) and not self.too_low.admits(width)
