"""BalancedGo's JSON: a `Root` with a `Bag`, a `Cover` and `Children`, which are alike."""

from fractions import Fraction
from typing import Any

from ...model.decomposition import Node
from ..text.json_text import parse_json
from ..text.source import Source
from .claims import Arc, Claim


def parse(source: Source) -> Claim:
    """The nodes have no ids, so they are numbered from 1 as they open in the file."""
    top = parse_json(source)
    nodes: list[Node] = []
    arcs = []
    stack: list[tuple[int | None, Any]] = [(None, top.get("Root") if isinstance(top, dict) else None)]
    while stack:
        (parent, entry), u = stack.pop(), len(nodes) + 1
        if not isinstance(entry, dict) or not entry.keys() >= {"Bag", "Cover"}:
            raise source.error(None, f"node {u} is no object with a 'Bag' and a 'Cover'")
        bag, cover, children = (_array(source, u, entry, key) for key in ("Bag", "Cover", "Children"))
        nodes.append(Node(u, None, frozenset(bag), dict.fromkeys(cover, Fraction(1))))
        arcs += [Arc(parent, u, None)] if parent else []
        stack += [(u, child) for child in reversed(children)]
    return Claim(tuple(nodes), tuple(arcs))


def _array(source: Source, u: int, entry: dict[str, Any], key: str) -> list[Any]:
    """Go writes null for an empty one."""
    values, (wanted, words) = entry.get(key), (dict, "objects") if key == "Children" else (str, "strings")
    if values is not None and not (isinstance(values, list) and all(isinstance(value, wanted) for value in values)):
        raise source.error(None, f"in node {u}, {key!r} is no array of {words}")
    return values or []
