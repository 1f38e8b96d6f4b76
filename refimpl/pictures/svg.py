"""A scene as SVG. The font is monospaced, so the size of any text is known without measuring it."""

from collections.abc import Iterator, Mapping
from math import ceil, isqrt
from typing import NamedTuple

from .layout import Place, arrange
from .scene import Box, Chip, Scene
from .text import LONGEST_SENTENCE, asset, clipped, columns, escaped, rows, spelled, wrapped

COLUMN, LINE, CHIP = 7.25, 17, 20  # for the 12px of picture.css
GAP, PADDING, MARGIN = 4, 8, 20

Numbers = Mapping[str, Mapping[str, int]]
"""For "vertex" and "edge", the number by which a page knows each name."""


class Figure(NamedTuple):
    """A fragment of SVG that is drawn from the origin, with its size in pixels."""

    markup: str
    width: int
    height: int


def write(scene: Scene) -> str:
    """The verdict, the tree and the caption, on a background of their own, which suits a light or a dark page."""
    figure = _tree(scene)
    width = max(figure.width, 560, 10 * len(scene.headline))
    room = min(int(width / COLUMN), 120)
    verdict = "wrong" if scene.faults else "right"
    parts = [f'<text class="headline {verdict}" y="14">{escaped(scene.headline)}</text>']
    y = _write_lines(parts, [line for text in scene.summary for line in wrapped(text, room)], 0, 22, "muted")
    if scene.boxes:
        parts.append(f'<g transform="translate({(width - figure.width) // 2} {y + MARGIN})">{figure.markup}</g>')
        y += MARGIN + figure.height
    for i, text in enumerate(scene.caption):
        y = _write_lines(parts, wrapped(text, room), 0, y + (GAP if i else LINE), "wrong" if scene.faults else "reason")
    return _document(scene, Figure("\n".join(parts), width, y))


def tree_alone(scene: Scene, numbers: Numbers) -> str:
    """An SVG of the tree without verdict or caption, for a page. Its vertices and edges carry their `numbers`."""
    return _document(scene, _tree(scene, numbers))


def _document(scene: Scene, figure: Figure) -> str:
    width, height = figure.width + 2 * MARGIN, figure.height + 2 * MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="refimpl" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{escaped(scene.headline)}">\n'
        f"<style>\n{asset('picture.css')}</style>\n"
        f'<rect class="paper" width="{width}" height="{height}" rx="8"/>\n'
        f'<g transform="translate({MARGIN} {MARGIN})">\n{figure.markup}\n</g>\n</svg>\n'
    )


def _tree(scene: Scene, numbers: Numbers | None = None) -> Figure:
    figures = [_box(box, numbers) for box in scene.boxes]
    places = arrange([box.above for box in scene.boxes], [(figure.width, figure.height) for figure in figures])
    parts = ['<g class="arcs">', *_arcs(scene.boxes, figures, places), "</g>"]
    for box, figure, (x, y, _) in zip(scene.boxes, figures, places, strict=True):
        parts.append(
            f'<g class="node{" faulty" * bool(box.faults)}" transform="translate({x} {y})">{figure.markup}</g>'
        )
    width = max((place.x + figure.width for place, figure in zip(places, figures, strict=True)), default=0)
    height = max((place.y + figure.height for place, figure in zip(places, figures, strict=True)), default=0)
    return Figure("\n".join(parts), width, height)


def _arcs(boxes: list[Box], figures: list[Figure], places: list[Place]) -> Iterator[str]:
    """One that closes a cycle leaves the parent on its left, and goes round to the top of the child."""
    for i, box in enumerate(boxes):
        x, (_, y, rail) = places[i].x + figures[i].width // 2, places[i]
        if (up := box.above) is not None:
            start = f"{places[up].x + figures[up].width // 2} {places[up].y + figures[up].height}"
            yield f'<path class="arc" data-node="{i}" d="M{start}V{rail}H{x}V{y}"/>'
        elif (up := box.loop) is not None:
            side = min(places[up].x, places[i].x) - PADDING
            yield f'<path class="loop" d="M{places[up].x} {places[up].y + LINE}H{side}V{y - PADDING}H{x}V{y}"/>'


def _box(box: Box, numbers: Numbers | None) -> Figure:
    """A large bag makes a box both wider and taller."""
    sections = {"vertex": box.bag or [Chip(None, "empty bag")], "edge": box.cover}
    lengths = {sort: [_chip_width(chip) + GAP for chip in chips] for sort, chips in sections.items()}
    room = max(290 if box.faults else 250, isqrt(50 * sum(map(sum, lengths.values()))))
    parts, y, width = list[str](), 26, ceil(COLUMN * columns(f"{box.title}  {box.cost}"))
    for sort, chips in sections.items():
        for row in rows(lengths[sort], room):
            x = PADDING
            for chip in chips[row]:
                parts.append(_chip(chip, sort, x, y, numbers))
                x += _chip_width(chip) + GAP
            y, width = y + CHIP + GAP, max(width, x - GAP - PADDING)
        y += GAP if chips else 0
    for fault in box.faults:
        lines = wrapped(fault, int(room / COLUMN))
        y = _write_lines(parts, lines, PADDING, y - GAP, "wrong") + 2 * GAP
        width = max(width, *(ceil(COLUMN * columns(line)) for line in lines))
    width += 2 * PADDING
    frame = (
        f'<rect class="box" width="{width}" height="{y}" rx="7"/>'
        f'<text class="muted" x="{PADDING}" y="18">{escaped(box.title)}</text>'
        f'<text class="cost" x="{width - PADDING}" y="18">{escaped(box.cost)}</text>'
    )
    return Figure(frame + "".join(parts), width, y)


def _chip_width(chip: Chip) -> int:
    return ceil(COLUMN * columns(chip.text)) + 14


def _chip(chip: Chip, sort: str, x: int, y: int, numbers: Numbers | None) -> str:
    width = _chip_width(chip)
    text = f'<text x="{x + width // 2}" y="{y + 14}">{escaped(chip.text)}</text>'
    if chip.name is None:
        return f'<g class="chip rest">{text}</g>'
    key = f' data-{sort}="{numbers[sort][chip.name]}"' if numbers else ""
    whole = clipped(spelled(chip.name), LONGEST_SENTENCE)
    title = "" if chip.text.endswith(whole) else f"<title>{escaped(whole)}</title>"
    shape = f'<rect x="{x}" y="{y}" width="{width}" height="{CHIP}" rx="{CHIP // 2 if sort == "vertex" else 3}"/>'
    return f'<g class="chip {sort}{" faulty" * chip.faulty}"{key}>{title}{shape}{text}</g>'


def _write_lines(parts: list[str], lines: list[str], x: int, y: int, style: str) -> int:
    """Returns the height at which they end."""
    for line in lines:
        y += LINE
        parts.append(f'<text class="{style}" x="{x}" y="{y - 3}">{escaped(line)}</text>')
    return y
