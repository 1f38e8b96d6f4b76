"""A scene in the language of Graphviz."""

from collections.abc import Iterable

from .scene import Box, Scene
from .text import columns, rows, wrapped

RED = 'color="#b3201b"'


def write(scene: Scene) -> str:
    """A digraph with a box for each node and the verdict as its title. Whatever is faulty is red."""
    sentences = [scene.headline, *scene.summary, *scene.caption]
    lines = [
        f'graph [fontname="monospace", labelloc=t, labeljust=l, ordering=out{f", font{RED}" * bool(scene.faults)}];',
        f"label={_label(line for text in sentences for line in wrapped(text, 80))};",
        'node [fontname="monospace", shape=box, style=rounded, margin="0.15,0.1"];',
        "edge [arrowhead=none];",
    ]
    for i, box in enumerate(scene.boxes):
        lines.append(f"n{i} [label={_label(_contents(box))}{f', {RED}, penwidth=2' * bool(box.faults)}];")
        if box.above is not None:
            lines.append(f"n{box.above} -> n{i};")
        if box.loop is not None:
            lines.append(f"n{box.loop} -> n{i} [{RED}, style=dashed, arrowhead=normal, constraint=false];")
    return "digraph decomposition {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _contents(box: Box) -> list[str]:
    lines = [f"{box.title}, {box.cost}"]
    bag, cover = ([chip.text + ", " for chip in chips] for chips in (box.bag, box.cover))
    for opening, words, closing in [("{", bag or [""], "}"), ("covered by ", cover, "")]:
        if words:
            words[-1] = words[-1].removesuffix(", ") + closing
            words[0] = opening + words[0]
            lines += ("".join(words[row]).rstrip() for row in rows(map(columns, words), 44))
    return lines + [line for fault in box.faults for line in wrapped(f"! {fault}", 44)]


def _label(lines: Iterable[str]) -> str:
    """Graphviz reads entities and backslashes in a label. Old releases limit a string's length, so each line is one."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return " + ".join(f'"{line.translate(escapes)}\\l"' for line in lines)
