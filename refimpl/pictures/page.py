"""A scene as one HTML page that needs no other file. Its script knows vertices, edges and nodes by their numbers."""

import json
from collections.abc import Iterator, Mapping
from string import Template

from ..model.hypergraph import natural_key
from . import svg
from .plan import GAP, PADDING, Plan, Planner
from .proof import topics
from .scene import Scene
from .text import LONGEST_SENTENCE, asset, clipped, escaped, spelled

MOST_EXHIBITS = 100
MOST_VIOLATIONS = 1000
WIDTHS = (310, 430, 600, 830, 1150, 1590)  # close enough for the scales of view.js to bridge the steps
USUAL_WIDTH = 830  # what a reader gets where scripts do not run


def write(scene: Scene) -> str:
    """Names that only the decomposition knows get numbers too."""
    vertices = set[str]().union(*scene.edges.values(), *(node.bag for node in scene.nodes))
    edges = dict.fromkeys([*scene.edges, *(name for node in scene.nodes for name in node.cover)])
    vertex = {name: i for i, name in enumerate(sorted(vertices, key=natural_key))}
    edge = {name: i for i, name in enumerate(edges)}
    data = {
        "vertices": [*map(spelled, vertex)],
        "edges": [{"name": spelled(e), "vertices": sorted({vertex[v] for v in scene.edges.get(e, ())})} for e in edge],
        "columns": [(vertex[v], spelled(column)) for v in vertex for column in scene.origins.columns.get(v, ())],
        "tables": {edge[name]: spelled(table) for name, table in scene.origins.tables.items() if name in edge},
        "known": len(scene.edges),  # the edges after these are not in the hypergraph
        "nodes": [
            {
                "title": f"{box.title}, {box.cost}",
                "above": box.above,
                "bag": sorted(vertex[name] for name in box.node.bag),
                "cover": [(edge[name], share) for name, share in scene.cover_of(box.node).items()],
            }
            for box in scene.boxes
        ],
    }
    plans = _plans(scene)
    drawn = max(least for least in plans if least <= USUAL_WIDTH)
    view = {
        "layouts": [{"least": least, "drawn": least == drawn, **_layout(plan)} for least, plan in plans.items()],
        "start": scene.start,
        "margin": svg.MARGIN,
        "padding": PADDING,
        "gap": GAP,
    }
    return Template(asset("page.html")).substitute(
        style=asset("page.css"),
        headline=escaped(scene.headline),
        verdict="wrong" if scene.faults else "right",
        summary=escaped(" ".join(scene.summary)),
        tree=svg.tree_alone(scene, plans[drawn], {"vertex": vertex, "edge": edge}),
        findings="\n".join(_violations(scene, vertex) if scene.faults else _lower_bound(scene, vertex)),
        data=_embedded(data),
        view=_embedded(view),
        script=asset("view.js") + "\n" + asset("page.js"),
    )


def _plans(scene: Scene) -> dict[int, Plan]:
    """The script's choice of layouts, each under the least width that it is for. Small bags need only one."""
    planner, widths = Planner(scene.boxes), dict[tuple[int, ...], int]()
    for width in WIDTHS:
        widths.setdefault(planner.rooms(width), width)
    return {width: planner.spread(rooms) for rooms, width in widths.items()}


def _layout(plan: Plan) -> dict[str, object]:
    corners = [(place.x, place.y) for place in plan.places]
    return {"width": plan.width, "height": plan.height, "corners": corners, "frames": plan.frames, "arcs": plan.arcs}


def _embedded(value: object) -> str:
    """JSON that cannot end the script element around it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _lower_bound(scene: Scene, vertex: Mapping[str, int]) -> Iterator[str]:
    yield "<h2>Lower bound</h2>"
    if scene.proof is None:
        yield "<p>None is proved.</p>"
        return
    yield from (f"<p>{escaped(sentence)}</p>" for sentence in scene.caption)
    for title, text, exhibits in topics(scene.proof, scene.kind):
        if exhibits:
            yield f"<details{' open' * (len(exhibits) <= 12)}><summary>{title} ({len(exhibits):,})</summary>"
            yield f'<p class="muted">{escaped(text)}</p>'
            for label, groups in exhibits[:MOST_EXHIBITS]:
                numbers = [[vertex[name] for name in group] for group in groups]
                yield f'<button data-set="{numbers}">{escaped(label)}</button>'
            yield _rest(len(exhibits) - MOST_EXHIBITS, "in the certificate") + "</details>"


def _violations(scene: Scene, vertex: Mapping[str, int]) -> Iterator[str]:
    yield "<h2>Violations</h2><p>No bound is proved.</p><ul>"
    for fault in scene.faults[:MOST_VIOLATIONS]:
        keys = f' data-node="{scene.places[fault.node]}"' if fault.node in scene.places else ""
        if fault.vertex is not None and fault.vertex in vertex:
            keys += f' data-vertex="{vertex[fault.vertex]}"'
        text = escaped(clipped(str(fault), LONGEST_SENTENCE))
        yield f"<li><button{keys}>{text}</button></li>" if keys else f"<li>{text}</li>"
    yield "</ul>" + _rest(len(scene.faults) - MOST_VIOLATIONS, "that are not listed")


def _rest(count: int, where: str) -> str:
    return f'<p class="muted">and {count:,} more {where}</p>' if count > 0 else ""
