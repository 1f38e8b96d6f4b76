"""Places a forest of boxes: each is centred above its children, and subtrees are as close as their outlines allow."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

GAP_ACROSS, GAP_DOWN = 16, 32
FARTHEST = 200  # sideways, from a box to the nearest of its children


class Place(NamedTuple):
    """The left and top of a box, the height at which its parent's line runs across, and the x of its own lines."""

    x: int
    y: int
    rail: int
    port: int


@dataclass
class Outline:
    """The left and right end of each level of some subtrees, deepest first. `shift` is to be added to them all."""

    levels: list[tuple[int, int]]
    shift: int = 0


def children_of(above: Sequence[int | None]) -> dict[int | None, list[int]]:
    """The roots are listed under None, and leaves have no entry."""
    children: dict[int | None, list[int]] = {}
    for box, parent in enumerate(above):
        children.setdefault(parent, []).append(box)
    return children


def arrange(above: Sequence[int | None], sizes: Sequence[tuple[int, int]]) -> list[Place]:
    """`above` gives for each box an earlier one, or None. It takes linear time, and no recursion.

    Where the middle is far from every child, a box moves above the nearest one, so that it is not seen all alone.
    """
    children = children_of(above)
    centres = [0] * len(above)  # at first, relative to that of the parent
    outlines: dict[int, Outline] = {}

    def side_by_side(boxes: list[int]) -> Outline:
        if not boxes:
            return Outline([])
        outline = outlines.pop(boxes[0])
        for box in boxes[1:]:
            centres[box], outline = _joined(outline, outlines.pop(box))
        middle = centres[boxes[-1]] // 2
        nearest = min(boxes, key=lambda box: abs(centres[box] - middle))
        if abs(centres[nearest] - middle) - sizes[nearest][0] // 2 > FARTHEST:
            middle = centres[nearest]
        for box in boxes:
            centres[box] -= middle
        return Outline(outline.levels, outline.shift - middle)

    for box in reversed(range(len(above))):
        outline = outlines[box] = side_by_side(children.get(box, []))
        left = -(sizes[box][0] // 2) - outline.shift
        outline.levels.append((left, left + sizes[box][0]))
    whole = side_by_side(children.get(None, []))
    leftmost = min((left + whole.shift for left, _ in whole.levels), default=0)
    depths, heights = [0] * len(above), [0] * len(whole.levels)
    for box, parent in enumerate(above):
        centres[box] += -leftmost if parent is None else centres[parent]
        depths[box] = 0 if parent is None else depths[parent] + 1
        heights[depths[box]] = max(heights[depths[box]], sizes[box][1])
    tops = [0, *accumulate(height + GAP_DOWN for height in heights)]
    return [
        Place(centre - width // 2, tops[depth], tops[depth] - GAP_DOWN // 2, centre)
        for centre, depth, (width, _) in zip(centres, depths, sizes, strict=True)
    ]


def _joined(left: Outline, right: Outline) -> tuple[int, Outline]:
    """How far `right` must move to clear `left`, and the outline of both. The deeper one is reused."""
    shared = list(zip(reversed(left.levels), reversed(right.levels), strict=False))
    move = max(end - start for (_, end), (start, _) in shared) + left.shift - right.shift + GAP_ACROSS
    right.shift += move
    both = max(left, right, key=lambda outline: len(outline.levels))
    for level, ((start, _), (_, end)) in enumerate(shared, 1):
        both.levels[-level] = start + left.shift - both.shift, end + right.shift - both.shift
    return move, both
