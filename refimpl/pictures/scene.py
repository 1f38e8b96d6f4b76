"""What a picture shows, in any format: the verdict, and the nodes as a forest, whatever is wrong with them."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

from ..formats.certificates.certificate import read_decomposition
from ..formats.certificates.refutation import read_refutation
from ..formats.hypergraphs.given import Origins
from ..messages.phrases import counted
from ..model.decomposition import Node
from ..model.explaining import explain
from ..model.hypergraph import natural_key
from ..model.kinds import TRAITS
from ..model.refutation import Refutation
from .text import number, short

MOST_ON_A_NODE = 3
MOST_LISTED = 20


class Fault(Protocol):
    """A `Violation`."""

    @property
    def node(self) -> int | None:
        """The id of the node at which the rule is broken, if it is about one."""

    @property
    def vertex(self) -> str | None:
        """The vertex to mark as faulty, if the violation names one."""

    @property
    def edge(self) -> str | None:
        """The edge to mark as faulty, if the violation names one."""


class Chip(NamedTuple):
    """A vertex in a bag or an edge in a cover. Without a name, it stands for those that are left out."""

    name: str | None
    text: str
    faulty: bool = False


@dataclass(frozen=True)
class Box:
    """A node. `above` is the place of the box from which it hangs, and `loop` that of a parent that closes a cycle."""

    node: Node
    above: int | None
    loop: int | None
    title: str
    cost: str
    bag: list[Chip]
    cover: list[Chip]
    faults: list[str]


@dataclass(frozen=True)
class Scene:
    """`upper` and `proof` are None unless the checker has accepted them."""

    kind: str
    edges: Mapping[str, Sequence[str]]
    nodes: Sequence[Node]
    upper: Fraction | None
    proof: Refutation | None
    faults: Sequence[Fault] = ()
    remarks: Sequence[str] = ()
    most_nodes: int | None = None
    most_names: int = 120
    origins: Origins = field(default_factory=Origins)

    @staticmethod
    def of(kind: str, certificate: bytes | None, faults: Sequence[Fault] = (), remarks: Sequence[str] = ()) -> "Scene":
        """`certificate` is what the checker has judged. If there are `faults`, its bounds are dropped."""
        if certificate is None:
            return Scene(kind, {}, (), None, None, faults, remarks)
        fields = json.loads(certificate)
        upper, lower = fields["upper"], fields["lower"]
        nodes = read_decomposition(upper).nodes if upper else ()
        width = Fraction(upper["width"]) if upper and not faults else None
        proof = read_refutation(lower) if lower and not faults else None
        return Scene(kind, fields["hypergraph"]["edges"], nodes, width, proof, faults, remarks)

    def abridged(self) -> "Scene":
        """Small enough for a notebook."""
        return replace(self, most_nodes=30, most_names=24)

    @property
    def headline(self) -> str:
        """The verdict in one line: the certified bounds, or the number of violations."""
        name, lower, upper = TRAITS[self.kind].width_name, self.proof.width if self.proof else None, self.upper
        if self.faults:
            return f"Invalid, not certified: {counted(len(self.faults), 'violation')}"
        if lower is None:
            return f"Nothing is claimed about {name}" if upper is None else f"{name} ≤ {number(upper)} (certified)"
        if upper is None:
            return f"{name} ≥ {number(lower)} (certified)"
        if lower == upper:
            return f"{name} = {number(upper)} (optimal, certified)"
        return f"{number(lower)} ≤ {name} ≤ {number(upper)} (certified)"

    @property
    def summary(self) -> list[str]:
        """The sentences under the headline: the kind and size of the tree, the remarks, and whether it is cut short."""
        total, shown = len(self.nodes), len(self.boxes)
        if not total:
            return ["There is no decomposition to draw.", *self.remarks]
        what = f"{'claimed ' * bool(self.faults)}{TRAITS[self.kind].title}: {counted(total, 'node')}".capitalize()
        lines = [what + (", each a bag above its cover." if TRAITS[self.kind].has_covers else "."), *self.remarks]
        return lines + [f"Only the top {shown} nodes are shown; refimpl.draw shows them all."] * (shown < total)

    @property
    def caption(self) -> list[str]:
        """For a still picture: the lower bound in a sentence, or the violations that no box shows."""
        if self.proof:
            return [f"Not below {number(self.proof.width)}: {explain(self.proof)}."]
        return _first([fault for fault in self.faults if fault.node not in self.places], MOST_LISTED)

    @cached_property
    def boxes(self) -> list[Box]:
        """Each comes after the one above it."""
        uses, faults = Counter(node.id for node in self.nodes), dict[int | None, list[Fault]]()
        for fault in self.faults:
            faults.setdefault(fault.node, []).append(fault)
        order = list(_forest(self.nodes))[: self.most_nodes]
        places = {node.id: place for place, (node, _) in reversed(list(enumerate(order)))}
        boxes = []
        for node, above in order:
            own, loop, marks = faults.get(node.id, []), None, ["another node has this id"] * (uses[node.id] > 1)
            if above is None and node.parent is not None:
                loop = places.get(node.parent)
                marks.append(
                    f"its parent {number(node.parent)} {'closes a cycle' if uses[node.parent] else 'is no node'}"
                )
            cost = f"weight {number(node.weight)}" if TRAITS[self.kind].has_covers else f"size {len(node.bag):,}"
            bag, cover = self._contents(node, own)
            marks += _first(own, MOST_ON_A_NODE)
            boxes.append(Box(node, above, loop, f"node {number(node.id)}", cost, bag, cover, marks))
        return boxes

    @cached_property
    def places(self) -> dict[int | None, int]:
        """For the id of each node that is drawn, the place of its first box."""
        return {box.node.id: place for place, box in reversed(list(enumerate(self.boxes)))}

    @cached_property
    def start(self) -> int:
        """The place of the box to look at first: that of the first violation that has one, or else the root."""
        return next((self.places[fault.node] for fault in self.faults if fault.node in self.places), 0)

    def cover_of(self, node: Node) -> dict[str, str]:
        """For each edge that the node uses, its weight as a prefix to its name. Only an FHD spells out a 1."""
        traits = TRAITS[self.kind]
        shares = node.cover if traits.has_covers else {}
        return {
            e: "" if w == 1 and not traits.is_fractional else f"{number(w)} \N{MIDDLE DOT} "
            for e, w in shares.items()
            if w
        }

    def _contents(self, node: Node, faults: Sequence[Fault]) -> tuple[list[Chip], list[Chip]]:
        vertices, edges = {fault.vertex for fault in faults}, {fault.edge for fault in faults}
        bag = [Chip(name, short(name), name in vertices) for name in sorted(node.bag, key=natural_key)]
        cover = [Chip(name, share + short(name), name in edges) for name, share in self.cover_of(node).items()]
        return _few(bag, self.most_names), _few(cover, self.most_names)


def _forest(nodes: Sequence[Node]) -> Iterator[tuple[Node, int | None]]:
    """Each node once, level by level, with the place of the one above it. A cycle is cut at one of its nodes."""
    first = {node.id: i for i, node in reversed(list(enumerate(nodes)))}
    parents = [None if node.parent is None else first.get(node.parent) for node in nodes]
    reached: dict[int, int] = {}  # for each node, the one from which we first climbed to it
    for start in range(len(nodes)):
        i: int | None = start
        while i is not None and i not in reached:
            reached[i], i = start, parents[i]
        if i is not None and reached[i] == start:
            parents[i] = None
    children: dict[int | None, list[int]] = {}
    for child, parent in enumerate(parents):
        children.setdefault(parent, []).append(child)
    queue: list[tuple[int, int | None]] = [(root, None) for root in children.get(None, [])]
    for place, (index, above) in enumerate(queue):  # the list grows while it is read
        yield nodes[index], above
        queue += [(child, place) for child in children.get(index, [])]


def _few(chips: list[Chip], most: int) -> list[Chip]:
    """Those that a violation names are the last to be left out."""
    if len(chips) <= most:
        return chips
    kept = sorted(chips, key=lambda chip: not chip.faulty)[: most - 1]
    return [*kept, Chip(None, f"and {len(chips) - len(kept):,} more")]


def _first(faults: Sequence[Fault], most: int) -> list[str]:
    return [*map(str, faults[:most])] + [f"and {len(faults) - most:,} more"] * (len(faults) > most)
