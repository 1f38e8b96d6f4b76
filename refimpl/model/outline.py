"""A decomposition as lines of text, one for each node."""

import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..messages.phrases import as_text, listed
from .hypergraph import natural_key

if TYPE_CHECKING:
    from .decomposition import Node

DEEPEST = 40
"""Deeper nodes state their depth and are indented no further, or a long path would take quadratic space."""


def outline(walk: Sequence[tuple[int, "Node"]]) -> Iterator[str]:
    """Each node under its parent, with rails that lead to its later siblings."""
    last_child = {node.parent: node.id for _, node in walk}
    rails: list[bool] = []  # for each ancestor below the root, whether it has siblings still to come
    for depth, node in walk:
        if depth:
            rails[depth - 1 :] = [last_child[node.parent] != node.id]
        indent = "".join("|  " if rail else "   " for rail in rails[: min(depth, DEEPEST) - 1]) if depth else ""
        branch = "" if not depth else "+- " if rails[-1] else "`- "
        yield indent + branch + (f"(depth {depth}) " if depth > DEEPEST else "") + node_text(node)


def node_text(node: "Node", most: int = sys.maxsize) -> str:
    """Its bag and its cover, with at most so many names in each."""
    bag = listed(sorted(map(as_text, node.bag), key=natural_key), most)
    shares = [as_text(e) if share == 1 else f"{share} {as_text(e)}" for e, share in node.cover.items() if share]
    return f"{{{bag}}} covered by {listed(shares, most) or 'no edge'}"
