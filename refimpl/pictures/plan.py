"""Where everything in a tree goes, for a given width. The font is monospaced, so no text needs to be measured."""

from collections.abc import Iterator, Sequence
from math import ceil, isqrt
from typing import NamedTuple

from .folding import fold, indents
from .layout import GAP_ACROSS, Place, arrange
from .scene import Box, Chip
from .text import columns, rows, wrapped

COLUMN, LINE, CHIP = 7.25, 17, 20  # for the 12px of picture.css
GAP, PADDING, TITLE = 4, 8, 26
LEAST_ROOM, FAULT_COLUMNS = 250, 40


class Contents(NamedTuple):
    """What a box must hold: the width and height of its title and violations, and the lengths of its chips."""

    width: int
    height: int
    bag: list[int]
    cover: list[int]


class Frame(NamedTuple):
    """The size of a box, and for each row of chips its top and their number."""

    width: int
    height: int
    rows: list[tuple[int, int]]


class Plan(NamedTuple):
    """The size of a tree, and for each box its place, its frame and the SVG path from its parent, which may be ""."""

    width: int
    height: int
    places: list[Place]
    frames: list[Frame]
    arcs: list[str]


def chips(box: Box) -> tuple[list[Chip], list[Chip]]:
    """Those of the bag, where there is always one, and those of the cover."""
    return box.bag or [Chip(None, "empty bag")], box.cover


def chip_width(chip: Chip) -> int:
    """In pixels, without the gap to the next."""
    return ceil(COLUMN * columns(chip.text)) + 14


def fault_lines(box: Box) -> list[tuple[int, str]]:
    """The lines of a box's violations, each with its bottom. They come before the bag, which may fill a window."""
    lines, y = [], TITLE - GAP
    for fault in box.faults:
        for line in wrapped(fault, FAULT_COLUMNS):
            y += LINE
            lines.append((y, line))
        y += GAP
    return lines


class Planner:
    """Measures the boxes once, and lays them out for any number of widths."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        self.boxes = boxes
        self.above = [box.above for box in boxes]
        self.contents = [*map(_contents, boxes)]

    def rooms(self, width: int) -> tuple[int, ...]:
        """For each box, how long its rows may get in a tree that is spread out.

        A large bag makes a box both wider and taller. If the tree has few leaves, its boxes widen until it fills
        `width`. No row is longer than `width` allows, so that a box can be read without scrolling sideways.
        """
        leaves = len(self.boxes) - len(set(self.above) - {None})
        share = (width + GAP_ACROSS) // max(leaves, 1) - GAP_ACROSS - 2 * PADDING
        rooms = []
        for contents in self.contents:
            bag, cover = sum(contents.bag), sum(contents.cover)
            wanted = max(LEAST_ROOM, contents.width, isqrt(50 * (bag + cover)), share)
            rooms.append(min(wanted, width - 2 * PADDING, max(bag, cover)))
        return tuple(rooms)

    def spread(self, rooms: Sequence[int]) -> Plan:
        """Each level of the tree is one row, however wide that gets."""
        frames = [*map(_frame, self.contents, rooms)]
        return self._plan(frames, arrange(self.above, [(frame.width, frame.height) for frame in frames]))

    def within(self, width: int) -> Plan:
        """Spread out if that fits the width, and otherwise folded."""
        plan = self.spread(self.rooms(width))
        if plan.width <= width:
            return plan
        lefts = indents(self.above)
        frames = [_frame(c, width - left - 2 * PADDING) for c, left in zip(self.contents, lefts, strict=True)]
        return self._plan(frames, fold(self.above, [(frame.width, frame.height) for frame in frames], width))

    def _plan(self, frames: list[Frame], places: list[Place]) -> Plan:
        width = max((place.x + frame.width for place, frame in zip(places, frames, strict=True)), default=0)
        height = max((place.y + frame.height for place, frame in zip(places, frames, strict=True)), default=0)
        return Plan(width, height, places, frames, [*_arcs(self.boxes, frames, places)])


def _contents(box: Box) -> Contents:
    lines = fault_lines(box)
    longest = max(map(columns, [f"{box.title}  {box.cost}", *(line for _, line in lines)]))
    bag, cover = ([chip_width(chip) + GAP for chip in section] for section in chips(box))
    return Contents(ceil(COLUMN * longest), lines[-1][0] + 2 * GAP if lines else TITLE, bag, cover)


def _frame(contents: Contents, room: int) -> Frame:
    width, y, found = contents.width, contents.height, []
    for lengths in (contents.bag, contents.cover):
        for row in rows(lengths, room):
            found.append((y, len(lengths[row])))
            y, width = y + CHIP + GAP, max(width, sum(lengths[row]) - GAP)
        y += GAP if lengths else 0
    return Frame(width + 2 * PADDING, y, found)


def _arcs(boxes: Sequence[Box], frames: list[Frame], places: list[Place]) -> Iterator[str]:
    """One that closes a cycle leaves the parent on its left, and goes round to the top of the child."""
    for box, (x, y, rail, port) in zip(boxes, places, strict=True):
        if (up := box.above) is not None:
            yield f"M{places[up].port} {places[up].y + frames[up].height}V{rail}H{port}V{y}"
        elif (up := box.loop) is not None:
            yield f"M{places[up].x} {places[up].y + LINE}H{min(places[up].x, x) - PADDING}V{y - PADDING}H{port}V{y}"
        else:
            yield ""
