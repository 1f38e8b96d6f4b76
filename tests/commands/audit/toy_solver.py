"""A small solver for HDs, with bugs that can be switched on: `toy_solver.py BUG HYPERGRAPH OUTPUT [WIDTH]`.

It reads the HyperBench format and writes GML. For the two files, `-` means the standard streams. Bugs combine with `+`.
"""

import re
import sys
import time
from functools import cache
from itertools import combinations, count
from pathlib import Path

names, source, target, *asked = sys.argv[1:]
bugs = names.split("+")
with open(0 if source == "-" else source) as file:
    edges = {name: frozenset(body.split(",")) for name, body in re.findall(r"(\w+)\((.*?)\)", file.read())}
is_large = len(edges) > 6
if "chatty" in bugs:
    print(f"searching {source} with {len(edges)} edges")
if "slow" in bugs and is_large:
    time.sleep(600)
if "babbles" in bugs and is_large:
    sys.exit(print("<tree/>"))
if "flaky" in bugs and len(edges) > 3:
    with Path("runs").open("a") as runs:
        if runs.write(".") and runs.tell() % 2:
            sys.exit(134)
if "crashes-if-large" in bugs and is_large:
    sys.exit(134)
if "crashes-on-a-loop" in bugs and any(len(edge) == 1 for edge in edges.values()):
    sys.exit(134)
if "drops-nested-edges" in bugs:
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
    if "hangs-if-disconnected" in bugs:
        time.sleep(600)
    if "crashes-if-disconnected" in bugs:
        raise ValueError("not connected")
    if "one-component-only" in bugs:
        everything = next(components(everything))
tree = (
    decompose(everything, int(asked[0])) if asked else next(filter(None, (decompose(everything, k) for k in count(1))))
)
if "one-bag" in bugs:
    tree = list(edges), everything, []
if tree is None:
    sys.exit(1)
lines, pending = ["graph ["], [(None, tree)]
for i, (parent, (cover, bag, children)) in enumerate(pending):
    lines.append(f'node [ id {i} label "{{{", ".join(cover)}}} {{{", ".join(bag)}}}" ]')
    lines += [] if parent is None else [f"edge [ source {parent} target {i} ]"]
    pending += [(i, child) for child in children]
if "width-only" in bugs:
    width = max(len(tree[0]) for _, tree in pending)
    sys.exit(print("Bound: 9", f"Bound: {width - ('too-low' in bugs and is_large)}", "Time: 0.5", sep="\n"))
with open(1 if target == "-" else target, "w") as file:
    lines.append("" if "cut-short" in bugs and is_large else "]")
    print("solving" if target == "-" else "", *lines, sep="\n", file=file)
