"""Places a forest that is too wide to be spread out. It runs down the page, indented like a list of folders."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from .layout import GAP_ACROSS, Place, children_of
from .text import rows

INDENT, GAP_DOWN, PORT = 28, 22, 14
FREE_INDENTS = 5


def indents(above: Sequence[int | None]) -> list[int]:
    """The left of each box. An only child stays straight below its parent, and far to the right so does the largest.

    Each further indent then halves the subtree, so that even a very deep tree stays narrow.
    """
    counts, children, lefts = [1] * len(above), children_of(above), [0] * len(above)
    for box in reversed(range(len(above))):
        counts[box] += sum(counts[child] for child in children.get(box, []))
    for box in range(len(above)):
        below = children.get(box, [])
        for child in below:
            lefts[child] = lefts[box] + INDENT
        if len(below) == 1 or (below and lefts[box] >= FREE_INDENTS * INDENT):
            lefts[max(below, key=counts.__getitem__)] = lefts[box]
    return lefts


def fold(above: Sequence[int | None], sizes: Sequence[tuple[int, int]], width: int) -> list[Place]:
    """`above` is as for `arrange`. Leaves that are next to each other share a row, as far as `width` allows."""
    children, lefts = children_of(above), indents(above)

    def rows_below(parent: int | None) -> Iterator[list[int]]:
        """A child that is not indented comes last, because the parent's line ends at it."""
        ordered = sorted(children.get(parent, []), key=lambda box: -lefts[box])
        for (is_leaf, left), group in groupby(ordered, key=lambda box: (box not in children, lefts[box])):
            boxes = list(group)
            if is_leaf:
                lengths = (sizes[box][0] + GAP_ACROSS for box in boxes)
                yield from (boxes[row] for row in rows(lengths, width - left + GAP_ACROSS))
            else:
                yield from ([box] for box in boxes)

    places: dict[int, Place] = {}
    pending, y = [*rows_below(None)][::-1], 0
    while pending:
        row = pending.pop()
        x = lefts[row[0]]
        for box in row:
            places[box] = Place(x, y, y - GAP_DOWN // 2, x + PORT)
            x += sizes[box][0] + GAP_ACROSS
        y += max(sizes[box][1] for box in row) + GAP_DOWN
        pending += [*rows_below(row[0])][::-1]
    return [places[box] for box in range(len(above))]
