"""The Hypergraph Interchange Format, the JSON of XGI and HyperNetX. What its schema forbids is refused."""

import json
import re
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import Any

from ...messages.phrases import listed
from ...model.hypergraph import Hypergraph
from ..text.doubtful_names import SEPARATORS
from ..text.json_text import Path, line_of_member, parse_json
from ..text.source import Source
from .given import Given, note_isolated
from .names import FreshNames, mapped
from .naming import Names

Rule = tuple[str, Callable[[Any], bool]]
NAME: Rule = "a string or an integer", lambda v: type(v) in (str, int) or (type(v) is float and v.is_integer())
OBJECT: Rule = "an object", lambda value: isinstance(value, dict)
ARRAY: Rule = "an array", lambda value: isinstance(value, list)
EXTRAS: dict[str, Rule] = {"weight": ("a number", lambda value: type(value) in (int, float)), "attrs": OBJECT}
DIRECTION: Rule = "head or tail", lambda value: value in ("head", "tail")
NETWORK: Rule = "undirected, directed or asc", lambda value: value in ("undirected", "directed", "asc")
TOP = {"incidences": ARRAY, "nodes": ARRAY, "edges": ARRAY, "metadata": OBJECT, "network-type": NETWORK}
ENTRIES = {
    "incidences": ({"edge": NAME, "node": NAME, "direction": DIRECTION} | EXTRAS, ["edge", "node"]),
    "nodes": ({"node": NAME} | EXTRAS, ["node"]),
    "edges": ({"edge": NAME} | EXTRAS, ["edge"]),
}


def parse(source: Source) -> Given:
    """The hypergraph of the file's incidences, without weights, directions or vertices that lie in no edge."""
    top = parse_json(source)
    _require(source, (), top, TOP, ["incidences"])
    for key, (rules, required) in ENTRIES.items():
        for i, entry in enumerate(top.get(key, [])):
            _require(source, (key, i), entry, rules, required)
    edge_names = _names(source, (entry["edge"] for entry in top.get("edges", []) + top["incidences"]))
    node_names = _names(source, (entry["node"] for entry in top.get("nodes", []) + top["incidences"]))
    edges: dict[str, set[str]] = {name: set() for name in edge_names.values()}
    for entry in top["incidences"]:
        edges[edge_names[entry["edge"]]].add(node_names[entry["node"]])
    hypergraph = Hypergraph({name: frozenset(edge) for name, edge in edges.items()})
    _doubt_lists(source, hypergraph)
    isolated = [name for name in node_names.values() if name not in hypergraph.incidence]
    note_isolated(source, isolated, len(isolated))
    if top.get("network-type") == "asc" and any(len(edge) > 2 for edge in edges.values()):
        source.note("the faces that the complex does not list are left out, which can raise hw but no other width")
    if top.get("network-type") == "directed":
        source.note("directions are left out: each edge is its head and its tail together")
    return Given(hypergraph)


def _require(source: Source, path: Path, value: Any, rules: dict[str, Rule], required: list[str]) -> None:
    if fault := _fault(f"{path[0]}[{path[1]}]" if path else "the top level", value, rules, required):
        raise source.error(line_of_member(source, path), fault)


def _fault(place: str, value: Any, rules: dict[str, Rule], required: list[str]) -> str | None:
    if not isinstance(value, dict):
        return f"{place} is no object, as HIF requires"
    for key in required:
        if key not in value:
            return f"{place} lacks the field {key!r}, which HIF requires"
    for key, member in value.items():
        if key not in rules:
            return f"{place} has a field {key[:40]!r}, which HIF does not know"
        if not rules[key][1](member):
            return f"in {place}, the field {key!r} must be {rules[key][0]}"
    return None


def _names(source: Source, identifiers: Iterable[str | float]) -> dict[str | float, str]:
    """HIF tells the number 1 from the string "1"."""
    different = dict.fromkeys(identifiers)
    fresh = FreshNames((key for key in different if isinstance(key, str)), "#")
    names = {key: key if isinstance(key, str) else fresh(str(int(key))) for key in different}
    if renamed := [name for key, name in names.items() if not isinstance(key, str) and "#" in name]:
        kept = f"they are kept apart, and the numbers are called {listed(renamed, 6)}"
        source.doubt(
            "names", None, f"a number and a string look alike; {kept}; write them the same way, or give --from hif"
        )
    return names


def _doubt_lists(source: Source, hypergraph: Hypergraph) -> None:
    """A string may hold any character, so a name is taken for a list only if it is made of other names."""
    for name in hypergraph.vertices:
        parts = re.split(f"[,{SEPARATORS}]", name)
        if len(parts) > 1 and all(part and part.strip() in hypergraph.incidence for part in parts):
            remedy = "give each an incidence of its own, or keep it as one with --from hif"
            source.doubt("names", source.line_of(name), f"the vertex {name[:40]!r} may be a list of vertices; {remedy}")
            return


def write(given: Given) -> list[str]:
    """The lines of an undirected HIF document, in which every name stays as it is, a caller's integer too."""

    def own(names: Names, text: str) -> str | int:
        return int(value) if isinstance(value := names.value(text), Integral) and not isinstance(value, bool) else text

    def array(key: str, entries: Iterable[dict[str, str | int]]) -> str:
        return f'  "{key}": [' + ",".join(f"\n    {json.dumps(entry)}" for entry in entries) + "\n  ]"

    rows = [
        (own(given.naming.edges, name), [own(given.naming.vertices, vertex) for vertex in edge])
        for name, edge in mapped(given.hypergraph, str, str).rows()
    ]
    edges = array("edges", ({"edge": name} for name, _ in rows))
    incidences = array("incidences", ({"edge": name, "node": vertex} for name, edge in rows for vertex in edge))
    return ["{", '  "network-type": "undirected",', edges + ",", incidences, "}"]
