"""Takes a certificate over to the user's hypergraph, where that is its own under other names.

Nothing here is trusted. The checker judges the certificate that results, which must have exactly the user's edges.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...formats.certificates.certificate import read_decomposition, write_certificate
from ...formats.certificates.refutation import read_refutation
from ...formats.hypergraphs.names import numbered
from ...model.decomposition import Decomposition, Node
from ...model.hypergraph import Hypergraph
from ...model.kinds import ANY_KINDS, kind_among
from ...model.placement import Placement
from ...model.renaming import renamed


class Match(NamedTuple):
    """The user's name for each name of a certificate, and the user's vertices that it lacks."""

    vertices: Mapping[str, str]
    edges: Mapping[str, str]
    lacking: tuple[str, ...]

    def in_words(self) -> str:
        """What differs, with an example."""
        parts = []
        for what, names in (("vertex", self.vertices), ("edge", self.edges)):
            if changed := [(old, new) for old, new in names.items() if old != new]:
                parts.append(f"its {what} {changed[0][0]!r} is {changed[0][1]!r}")
        if self.lacking:
            parts.append(f"it lacks the column {self.lacking[0]!r}, which joins nothing")
        return f"the certificate is about this hypergraph under other names: for one, {', and '.join(parts)}"


def match(found: Hypergraph, expected: Hypergraph, may_lack: bool) -> Match | None:
    """How the one hypergraph is the other, if its edges have the same names, or else the same order.

    With `may_lack`, it may lack vertices that lie in just one edge, unless it would leave that edge empty.
    """
    if len(found.edges) == len(expected.edges):
        for edges in _pairings(found, expected):
            if matched := _with_vertices(found, expected, edges, may_lack):
                return matched
    return None


def _pairings(found: Hypergraph, expected: Hypergraph) -> Iterator[dict[str, str]]:
    if found.edges.keys() == expected.edges.keys():
        yield {name: name for name in found.edges}
    own_numbers = numbered(found).edges  # a conversion has kept the order, in the file or in the numbers
    by_number = {number: name for name, number in numbered(expected).edges.items()}
    yield {name: by_number[number] for name, number in own_numbers.items()}


def _with_vertices(found: Hypergraph, expected: Hypergraph, edges: Mapping[str, str], may_lack: bool) -> Match | None:
    """Once the edges are paired, a vertex is known by the edges that hold it. Of twins, namesakes are paired first."""
    ours = {frozenset(map(edges.__getitem__, found.incidence[twins[0]])): twins for twins in found.twins}
    theirs = {frozenset(expected.incidence[twins[0]]): twins for twins in expected.twins}
    if not ours.keys() <= theirs.keys():
        return None
    vertices: dict[str, str] = {}
    lacking: list[str] = []
    for holders, wanted in theirs.items():
        same = set(wanted).intersection(ours.get(holders, ()))
        old = [vertex for vertex in ours.get(holders, ()) if vertex not in same]
        new = [vertex for vertex in wanted if vertex not in same]
        if len(old) > len(new) or (len(old) < len(new) and not (may_lack and len(holders) == 1)):
            return None
        vertices |= {vertex: vertex for vertex in same} | dict(zip(old, new, strict=False))
        lacking += new[len(old) :]
    if any(not edge and expected.edges[edges[name]] for name, edge in found.edges.items()):
        return None
    return Match(dict(sorted(vertices.items())), edges, tuple(lacking))


def taken_over(certificate: bytes, matched: Match, expected: Hypergraph) -> bytes:
    """The same claims about the user's hypergraph. The certificate must be a valid one."""
    fields = json.loads(certificate)
    upper = lower = claimed = None
    if fields["upper"]:
        tree = read_decomposition(fields["upper"]).renamed(matched.vertices, matched.edges)
        upper, claimed = _with_lacking(tree, matched, expected), Fraction(fields["upper"]["width"])
    if fields["lower"]:
        lower = renamed(read_refutation(fields["lower"]), matched.vertices, matched.edges)
    return write_certificate(expected, kind_among(fields["kind"], ANY_KINDS), upper, lower, claimed)


def _with_lacking(tree: Decomposition, matched: Match, expected: Hypergraph) -> Decomposition:
    """The lacking vertices of an edge go into the highest bag that holds the rest of it, or into a new one below that.

    That keeps the special condition, by which any node further up that used the edge would hold it too.
    """
    nodes, placement, lacking = {node.id: node for node in tree.nodes}, Placement(tree.walk()), set(matched.lacking)
    fresh_id = max(nodes)
    for name, edge in expected.edges.items():
        if edge & lacking:
            home = nodes[placement.nodes[placement.home(edge - lacking)].id]
            if home.cover.get(name) == 1:
                nodes[home.id] = replace(home, bag=home.bag | edge)
            else:
                fresh_id += 1
                nodes[fresh_id] = Node(fresh_id, home.id, edge, {name: Fraction(1)})
    return Decomposition(tuple(nodes.values()))
