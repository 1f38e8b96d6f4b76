"""A scene as SVG.

A browser opens an SVG file at its top left, and a notebook shrinks one to the width of its cell. So a still picture
grows only downwards, and a tall one repeats its first violation at the top.
"""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from .plan import CHIP, COLUMN, GAP, LINE, PADDING, Frame, Plan, Planner, chip_width, chips, fault_lines
from .scene import Box, Chip, Scene
from .text import LONGEST_SENTENCE, asset, clipped, escaped, spelled, wrapped

MARGIN = 20
WIDEST_STILL = 920  # of the tree, without the margins
SEEN_AT_ONCE = 420  # the height of a tree that an ordinary window shows without scrolling

Numbers = Mapping[str, Mapping[str, int]]
"""For "vertex" and "edge", the number by which a page knows each name."""


class Figure(NamedTuple):
    """A fragment of SVG that is drawn from the origin, with its size in pixels."""

    markup: str
    width: int
    height: int


def write(scene: Scene) -> str:
    """The verdict, the tree and the caption, on a background of their own, which suits a light or a dark page."""
    plan = Planner(scene.boxes).within(WIDEST_STILL)
    tree, width = _tree(scene, plan), max(plan.width, 560, 10 * len(scene.headline))
    room = min(int(width / COLUMN), 120)
    verdict = "wrong" if scene.faults else "right"
    parts = [f'<text class="headline {verdict}" y="14">{escaped(scene.headline)}</text>']
    y = _write_lines(parts, [line for text in scene.summary for line in wrapped(text, room)], 22, "muted")
    if scene.faults and plan.height > SEEN_AT_ONCE:
        y = _write_lines(parts, wrapped(f"First violation: {scene.faults[0]}", room), y + GAP, "wrong")
        if (box := scene.boxes[scene.start]).faults:
            y += LINE
            parts.append(f'<a href="#violation"><text class="link" y="{y - 3}">Go to {escaped(box.title)}</text></a>')
            tree += _target(plan, scene.start)
    if scene.boxes:
        parts.append(f'<g transform="translate({(width - plan.width) // 2} {y + MARGIN})">{tree}</g>')
        y += MARGIN + plan.height
    for i, text in enumerate(scene.caption):
        y = _write_lines(parts, wrapped(text, room), y + (GAP if i else LINE), "wrong" if scene.faults else "reason")
    return _document(scene, Figure("\n".join(parts), width, y))


def tree_alone(scene: Scene, plan: Plan, numbers: Numbers) -> str:
    """An SVG of the tree without verdict or caption, for a page. Its vertices and edges carry their `numbers`."""
    return _document(scene, Figure(_tree(scene, plan, numbers), plan.width, plan.height))


def _document(scene: Scene, figure: Figure) -> str:
    width, height = figure.width + 2 * MARGIN, figure.height + 2 * MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="refimpl" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{escaped(scene.headline)}">\n'
        f"<style>\n{asset('picture.css')}</style>\n"
        f'<rect class="paper" width="{width}" height="{height}" rx="8"/>\n'
        f'<g transform="translate({MARGIN} {MARGIN})">\n{figure.markup}\n</g>\n</svg>\n'
    )


def _tree(scene: Scene, plan: Plan, numbers: Numbers | None = None) -> str:
    parts = ['<g class="arcs">']
    for i, (box, arc) in enumerate(zip(scene.boxes, plan.arcs, strict=True)):
        if arc:
            parts.append(f'<path class="{"arc" if box.loop is None else "loop"}" data-node="{i}" d="{arc}"/>')
    parts.append("</g>")
    for box, frame, place in zip(scene.boxes, plan.frames, plan.places, strict=True):
        opening = f'<g class="node{" faulty" * bool(box.faults)}" transform="translate({place.x} {place.y})">'
        parts.append(f"{opening}{''.join(_box(box, frame, numbers))}</g>")
    return "\n".join(parts)


def _target(plan: Plan, box: int) -> str:
    """An invisible mark for the link to scroll to. It lies above the box, so that the line to the box shows too."""
    (x, y, _, _), width = plan.places[box], plan.frames[box].width
    return f'<rect id="violation" x="{x}" y="{y - 2 * MARGIN}" width="{width}" height="1" fill="none"/>'


def _box(box: Box, frame: Frame, numbers: Numbers | None) -> Iterator[str]:
    yield f'<rect class="box" width="{frame.width}" height="{frame.height}" rx="7"/>'
    yield f'<text class="muted" x="{PADDING}" y="18">{escaped(box.title)}</text>'
    yield f'<text class="cost" x="{frame.width - PADDING}" y="18">{escaped(box.cost)}</text>'
    bag, cover = chips(box)
    remaining = iter([("vertex", chip) for chip in bag] + [("edge", chip) for chip in cover])
    for y, count in frame.rows:
        x = PADDING
        for sort, chip in islice(remaining, count):
            yield _chip(chip, sort, x, y, numbers)
            x += chip_width(chip) + GAP
    for y, line in fault_lines(box):
        yield f'<text class="wrong" x="{PADDING}" y="{y - 3}">{escaped(line)}</text>'


def _chip(chip: Chip, sort: str, x: int, y: int, numbers: Numbers | None) -> str:
    width, moved = chip_width(chip), f'transform="translate({x} {y})"'
    text = f'<text x="{width // 2}" y="14">{escaped(chip.text)}</text>'
    if chip.name is None:
        return f'<g class="chip rest" {moved}>{text}</g>'
    key = f' data-{sort}="{numbers[sort][chip.name]}"' if numbers else ""
    whole = clipped(spelled(chip.name), LONGEST_SENTENCE)
    title = "" if chip.text.endswith(whole) else f"<title>{escaped(whole)}</title>"
    shape = f'<rect width="{width}" height="{CHIP}" rx="{CHIP // 2 if sort == "vertex" else 3}"/>'
    return f'<g class="chip {sort}{" faulty" * chip.faulty}" {moved}{key}>{title}{shape}{text}</g>'


def _write_lines(parts: list[str], lines: list[str], y: int, style: str) -> int:
    """Returns the height at which they end."""
    for line in lines:
        y += LINE
        parts.append(f'<text class="{style}" y="{y - 3}">{escaped(line)}</text>')
    return y
