"""A decomposition as lines of text, one for each node."""

from collections.abc import Iterator, Sequence

from .node import Node

DEEPEST = 40
"""Deeper nodes state their depth and are indented no further, or a long path would take quadratic space."""


def outline(walk: Sequence[tuple[int, Node]]) -> Iterator[str]:
    """Each node under its parent, with rails that lead to its later siblings."""
    last_child = {node.parent: node.id for _, node in walk}
    rails: list[bool] = []  # for each ancestor below the root, whether it has siblings still to come
    for depth, node in walk:
        if depth:
            rails[depth - 1 :] = [last_child[node.parent] != node.id]
        indent = "".join("|  " if rail else "   " for rail in rails[: min(depth, DEEPEST) - 1]) if depth else ""
        branch = "" if not depth else "+- " if rails[-1] else "`- "
        yield indent + branch + (f"(depth {depth}) " if depth > DEEPEST else "") + node.text()
