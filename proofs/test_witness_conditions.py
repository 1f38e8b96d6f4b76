"""The checker's one-pass conditions hold exactly when connectedness and the special condition do.

Both speak of one vertex at a time, so one vertex is all that these proofs need: `holds` says which bags have it, and
`uses` which covers have an edge with it.
"""

import json
from itertools import product

import pytest
import z3
from evidence import Claim, Statement, bound, on_all, prove
from trees import Tree

from refimpl import checker

every_size = pytest.mark.parametrize("size", range(3, bound(8, 12)))


def is_top(tree, holds, top, lenient=False):
    """The rules `vertex-top` and `connectedness`. The lenient twin lets the root hold the vertex too."""
    has_parent = [z3.Or([z3.And(tree.is_parent[p, u], holds[p]) for p in range(u)]) for u in tree.nodes]
    return z3.And(holds[top], *(z3.Implies(holds[u], has_parent[u]) for u in tree.nodes[lenient:] if u != top))


@every_size
def test_there_is_a_top_exactly_if_the_nodes_are_connected(size):
    tree = Tree(size)
    holds = tree.subset("holds")

    def statement(lenient):
        witnessed = z3.Or([is_top(tree, holds, top, lenient) for top in tree.nodes])
        return Statement(tree.premises, witnessed == tree.is_subtree(holds))

    prove(statement(False), twin=statement(True))


@every_size
def test_no_top_below_is_the_special_condition(size):
    tree = Tree(size)
    holds, uses, above = tree.subset("holds"), tree.subset("uses"), tree.is_at_or_above
    special = z3.And(
        [z3.Implies(z3.And(uses[u], above(u, w), holds[w]), holds[u]) for u, w in product(tree.nodes, repeat=2)]
    )

    def statement(top, strictly):
        rule = z3.And([z3.Not(z3.And(uses[u], above(u, top))) for u in tree.nodes if u != top or not strictly])
        return Statement([*tree.premises, is_top(tree, holds, top)], rule == special)

    for top in tree.nodes:
        prove(statement(top, True), twin=statement(top, False))


def small_cases():
    for size in range(1, bound(5, 6)):
        bits = list(product([False, True], repeat=size))
        for parents, holds, uses in product(product([None], *map(range, range(1, size))), bits, bits):
            if all(used for held, used in zip(holds, uses, strict=True) if held):
                yield parents, holds, uses


def is_accepted(kind, parents, holds, uses, top):
    nodes = [
        {"id": u, "parent": parents[u], "bag": ["v"] * holds[u], "cover": {"e": str(int(uses[u]))}}
        for u in reversed(range(len(parents)))
    ]
    upper = {"width": "1", "nodes": nodes, "edge_homes": {"e": top}, "vertex_tops": {"v": top}}
    fields = {"format": "refimpl-certificate", "version": 1, "kind": kind, "hypergraph": {"edges": {"e": ["v"]}}}
    return checker.check(json.dumps(fields | {"upper": upper, "lower": None})).valid


@on_all(small_cases, claims=2)
def test_the_real_checker_agrees_with_the_definitions(case):
    parents, holds, uses = case
    nodes, lines = range(len(parents)), []
    for u in nodes:
        lines.append([u, *(lines[parents[u]] if u else [])])
    connected = sum(holds) == 1 + sum(holds[u] and holds[parents[u]] for u in nodes[1:])
    special = all(holds[u] for w in nodes if holds[w] for u in lines[w] if uses[u])
    ghd, hd = (any(is_accepted(kind, *case, top) for top in nodes) for kind in ("ghd", "hd"))
    yield Claim("GHD", ghd == connected, ghd == any(holds))
    yield Claim("HD", hd == (connected and special), hd == connected)
