"""Matches the names in a decomposition to those of the hypergraph."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from ....formats.decompositions.claims import Claim
from ....formats.hypergraphs.given import Given
from ....formats.hypergraphs.names import Renaming, portable
from ....formats.hypergraphs.pace import vertex_count
from ....formats.text.source import Source
from ....messages.phrases import listed
from ....model.decomposition import Node
from ....model.derived import union
from ....model.hypergraph import Hypergraph, natural_key
from ....model.kinds import TRAITS, AnyKind
from ..report import Violation

MOST_SUFFIXES = 100
"""Of a subedge of a subedge, and so on."""


def without_prefixes(claim: Claim, given: Given) -> Claim:
    """For a numbered hypergraph, BalancedGo and log-k-decomp call vertex 7 `V7` and edge 2 `E2`.

    That is only believed if it is so of all the names, and none of those in the bags means anything else.
    """
    vertices = (vertex for node in claim.nodes for vertex in node.bag)
    if claim.is_numbered or not all(re.fullmatch("V[0-9]+", vertex) for vertex in vertices):
        return claim
    if not all(re.fullmatch("E[0-9]+(-[0-9]+)*", edge) for node in claim.nodes for edge in node.cover):
        return claim
    held = union(node.bag for node in claim.nodes)
    if not held or not held.isdisjoint(portable(given.hypergraph).vertices.values()):
        return claim
    nodes = tuple(_renamed(node, lambda vertex: vertex[1:], lambda edge: edge[1:]) for node in claim.nodes)
    return replace(claim, nodes=nodes, is_numbered=True)


def mismatches(claim: Claim, given: Given, renaming: Renaming) -> Iterator[Violation]:
    """A mapping of edges cannot tell how many vertices are in none, so its header may declare more."""
    for name, members in claim.edges.items():
        if (real := renaming.hypergraph.edges.get(name, members)) != members:
            stated, meant = (listed(sorted(edge, key=natural_key)) for edge in (members, real))
            yield Violation("other-hypergraph", f"its edge {name} holds {stated}, but that of the hypergraph {meant}")
    if (header := claim.header) is None:
        return
    vertices = vertex_count(given, renaming)
    if given.vertex_count is None and renaming.changes_nothing:
        vertices = max(vertices, header.vertex_count)
    counts = ("vertices", header.vertex_count, vertices), ("edges", header.edge_count, len(given.hypergraph.edges))
    for what, declared, count in counts:
        if declared is not None and declared != count:
            message = f"the header declares {declared} {what}, but the hypergraph has {count}"
            yield Violation("other-hypergraph", message, line=header.line)


def in_own_names(
    source: Source, claim: Claim, given: Given, renaming: Renaming, kind: AnyKind | None
) -> tuple[Claim, Hypergraph]:
    """Also returns the hypergraph for the certificate. A name that matches nothing stays, for the checker to refuse."""
    hypergraph = given.hypergraph
    names = renaming.inverse()
    if claim.header and renaming.changes_nothing:
        given = Given(hypergraph, claim.header.vertex_count)
    elif claim.is_numbered and not renaming.changes_nothing:
        source.note("its numbers are read as 'refimpl convert' gives them to this hypergraph's names")

    def edge(name: str) -> str:
        """The det-k-decomp family calls a subedge of `E` by a name such as `E-4`. The whole edge covers no less."""
        whole = name
        for _ in range(MOST_SUFFIXES):
            if whole in names.edges or whole in hypergraph.edges:
                return names.edges.get(whole, whole)
            whole, _dash, suffix = whole.rpartition("-")
            if not (whole and suffix.isascii() and suffix.isdigit()):
                break
        return name

    nodes, lines = list(claim.nodes), claim.lines
    if not renaming.changes_nothing or not all(name in hypergraph.edges for node in nodes for name in node.cover):
        nodes = [_renamed(node, lambda vertex: names.vertices.get(vertex, vertex), edge) for node in nodes]
        lines = {key if isinstance(key, int) else (key[0], edge(key[1])): line for key, line in lines.items()}
    strangers = union(node.bag for node in nodes).difference(hypergraph.vertices)
    isolated = sorted(filter(given.is_isolated, strangers), key=natural_key)
    if kind and not TRAITS[kind].has_covers:
        hypergraph = given.with_isolated(isolated)
    elif isolated:
        source.note(f"vertices in no edge are left out of the bags: {listed(isolated, 6)}")
        nodes = [replace(node, bag=frozenset(v for v in node.bag if not given.is_isolated(v))) for node in nodes]
    return replace(claim, nodes=tuple(nodes), lines=lines), hypergraph


def _renamed(node: Node, vertex: Callable[[str], str], edge: Callable[[str], str]) -> Node:
    """Two subedges of one edge need no more than that edge. A weight out of range stays, to be refused."""
    cover: dict[str, Fraction] = {}
    for name, share in node.cover.items():
        if (whole := edge(name)) in cover:
            out_of_range = (part for part in (cover[whole], share) if not 0 <= part <= 1)
            share = next(out_of_range, min(cover[whole] + share, Fraction(1)))
        cover[whole] = share
    return Node(node.id, node.parent, frozenset(map(vertex, node.bag)), cover)
