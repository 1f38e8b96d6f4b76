"""What a solver's output claims, before anything is checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...messages.phrases import decimal
from ...model.decomposition import Node
from ...model.kinds import AnyKind, Kind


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


class StatedWidth(NamedTuple):
    """A width without a decomposition, and its kind if the output says that."""

    width: Fraction
    kind: Kind | None
