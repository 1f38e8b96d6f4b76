"""Finds tables: squares of vertices whose rows and columns lie in edges, where no edge leaves its row or column.

The lower bound is that of a bramble, as in Seymour and Thomas, "Graph searching and a min-max theorem for tree-width"
(1993). docs/soundness.md has the argument.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random

from ..covers.interface import Spend, maximal_edges
from ..model.kinds import TRAITS
from ..model.masks import Mask, image, mask_of, members
from ..model.refutation import TableRefutation
from .dilution import Dilutions
from .minor import Minor
from .pieces import Pieces
from .turns import Meter

Table = list[list[int]]


def seek_tables(pieces: Pieces, meter: Meter) -> None:
    """The engine that looks for tables in the atom of the widest piece and in its dilutions, once for each atom."""
    instance, bounds = pieces.instance, pieces.bounds

    def wanted() -> int:
        """A table of two rows is only a cycle without a chord."""
        return max(3, int(bounds.lower) + 1)

    def offer_tables(minor: Minor) -> None:
        for table in tables(minor, wanted, meter.spend):
            rows = tuple(tuple(instance.names(minor.parts[cell])[0] for cell in row) for row in table)
            bounds.offer(TableRefutation(Fraction(len(rows)), rows, instance.dilution(minor)))

    def search(atom: Mask) -> None:
        induced = pieces.whole.induced(atom)
        offer_tables(induced)
        if TRAITS[bounds.kind].dilution_holds:
            dilutions = Dilutions(induced, Random(0), meter.spend, for_tables=True)
            for count in range(len(dilutions.steps), 0, -1):
                offer_tables(dilutions.minor(dilutions.steps[:count]))

    def pursue(atom: Mask) -> None:
        meter.attempt(lambda: search(atom), wanted=lambda: pieces.widest.atom == atom)
        meter.wait_until(lambda: pieces.widest.atom != atom)

    while True:
        pursue(pieces.widest.atom)


def tables(minor: Minor, wanted: Callable[[], int], spend: Spend) -> Iterator[Table]:
    """Tables with at least `wanted()` rows, each grown greedily from two edges that meet. Large edges go first."""
    spend(20 + len(minor.edges))
    if sum(edge.bit_count() >= wanted() for edge in set(minor.edges)) < 2 * wanted():
        return
    spend(10 * minor.size)
    index, holders = maximal_edges(minor.size, minor.edges)
    edges = list(index)
    number = {edge: e for e, edge in enumerate(edges)}
    holding = [mask_of(map(number.__getitem__, each)) for each in holders]
    meeting = [image(holding, edge) ^ 1 << e for e, edge in enumerate(edges)]
    for column, edge in enumerate(edges):
        if edge.bit_count() < wanted():
            return
        for row in members(meeting[column] & (1 << column) - 1)[:2]:
            if len(table := _grow(minor, edges, meeting, (row, column), spend)) >= wanted():
                yield table


@dataclass
class _Side:
    """The rows of a table, or its columns: the edge and the cells of each, and the edges that might be added."""

    candidates: Mask
    edges: list[Mask] = field(default_factory=list)
    cells: list[list[int]] = field(default_factory=list)
    near: list[Mask] = field(default_factory=list)
    """For each line, its cells and the vertices adjacent to them."""


def _grow(minor: Minor, edges: list[Mask], meeting: list[Mask], seed: tuple[int, int], spend: Spend) -> Table:
    """Add a row and a column in turn. The next is the edge that meets the most candidates of the other side."""
    row, column = seed
    side, other = rows, _ = _Side(meeting[column], [edges[row]], [[]], [0]), _Side(meeting[row])
    options = [column]
    while options:
        spend(10 + len(options) + 3 * len(side.edges))
        other.candidates &= ~(1 << (e := options.pop()))
        if cells := _crossings(minor, edges[e], side):
            _add(minor, edges[e], cells, other, side)
            side.candidates &= meeting[e] & ~(1 << row)
            side, other = other, side
            options = sorted(members(other.candidates), key=lambda e: (meeting[e] & side.candidates).bit_count())
    size = min(len(side.edges), len(other.edges))
    return [cells[:size] for cells in rows.cells[:size]]


def _crossings(minor: Minor, edge: Mask, side: _Side) -> list[int] | None:
    """A cell of the edge on each line of the other side, adjacent to no cell of another such line."""
    once = twice = taken = 0
    for near in side.near:
        once, twice = once | near, twice | once & near
    cells = []
    for line, near, old in zip(side.edges, side.near, side.cells, strict=True):
        if not (options := edge & line & ~(twice | once & ~near | taken | mask_of(old))):
            return None
        cells.append(min(members(options), key=lambda vertex: minor.graph[vertex].bit_count()))
        taken |= 1 << cells[-1]
    return cells


def _add(minor: Minor, edge: Mask, cells: list[int], side: _Side, other: _Side) -> None:
    side.edges.append(edge)
    side.cells.append(cells)
    side.near.append(image(minor.graph, mask_of(cells)) | mask_of(cells))
    for i, cell in enumerate(cells):
        other.cells[i].append(cell)
        other.near[i] |= minor.graph[cell] | 1 << cell
