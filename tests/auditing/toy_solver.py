"""A small solver for HDs, with bugs that can be switched on: `toy_solver.py BUG HYPERGRAPH OUTPUT [WIDTH]`.

It reads the HyperBench format and writes GML. For the two files, `-` means the standard streams.
"""

import re
import sys
from functools import cache
from itertools import combinations, count

bug, source, target, *asked = sys.argv[1:]
with open(0 if source == "-" else source) as file:
    edges = {name: frozenset(body.split(",")) for name, body in re.findall(r"(\w+)\((.*?)\)", file.read())}
if bug == "drops-nested-edges":
    edges = {name: edge for name, edge in edges.items() if not any(edge < other for other in edges.values())}


def around(vertices):
    return frozenset().union(*(edge for edge in edges.values() if edge & vertices))


def components(vertices):
    while vertices:
        part = frozenset([min(vertices)])
        while part != (part := around(part) & vertices):
            pass
        yield part
        vertices -= part


@cache
def decompose(room, k):
    border = around(room) - room
    for cover in (cover for size in range(1, k + 1) for cover in combinations(edges, size)):
        taken = frozenset().union(*map(edges.get, cover))
        if border <= taken and taken & room and all(children := [decompose(c, k) for c in components(room - taken)]):
            return cover, border | taken & room, children
    return None


everything = frozenset().union(*edges.values())
if len(list(components(everything))) > 1:
    if bug == "crashes-if-disconnected":
        raise ValueError("not connected")
    if bug == "one-component-only":
        everything = next(components(everything))
tree = (
    decompose(everything, int(asked[0])) if asked else next(filter(None, (decompose(everything, k) for k in count(1))))
)
if bug == "one-bag":
    tree = list(edges), everything, []
if tree is None:
    sys.exit(1)
lines, pending = ["graph ["], [(None, tree)]
for i, (parent, (cover, bag, children)) in enumerate(pending):
    lines.append(f'node [ id {i} label "{{{", ".join(cover)}}} {{{", ".join(bag)}}}" ]')
    lines += [] if parent is None else [f"edge [ source {parent} target {i} ]"]
    pending += [(i, child) for child in children]
with open(1 if target == "-" else target, "w") as file:
    print("solving" if target == "-" else "", *lines, "" if bug == "cut-short" else "]", sep="\n", file=file)
