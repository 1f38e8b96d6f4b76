"""Hypergraphs with named vertices and edges."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ..resources.gc_pause import uncollected

Edges = Mapping[str, Iterable[str]]
Vertices = frozenset[str]
DIGITS = re.compile("[0-9]+")


def natural_key(name: str) -> tuple[str, str]:
    """A total order on names in which v2 comes before v10."""
    stem = name.rstrip("0123456789")
    if stem != name and (not stem or stem.isalpha()):  # as below, but sooner
        return stem + name[len(stem) :].zfill(20), name
    return DIGITS.sub(lambda digits: digits[0].zfill(20), name), name


def is_number(name: str) -> bool:
    """Whether the name is a positive integer of at most 18 digits, with no sign and no leading zero."""
    return name.isascii() and name.isdigit() and name[0] != "0" and len(name) <= 18


@dataclass(frozen=True)
class Hypergraph:
    """Named edges, in the user's order. The vertices are the names that occur in them.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})  # a string serves as a set of one-letter names
    >>> path.vertices, path.incidence["y"]
    (('x', 'y', 'z'), ('r', 's'))
    """

    edges: Mapping[str, Vertices]

    @staticmethod
    @uncollected()
    def of(edges: Edges) -> "Hypergraph":
        """The hypergraph with these edges, each given as any collection of names."""
        return Hypergraph({name: frozenset(members) for name, members in edges.items()})

    @cached_property
    def vertices(self) -> tuple[str, ...]:
        """The vertices in natural order, so that nothing depends on how sets happen to iterate."""
        return tuple(sorted(set().union(*self.edges.values()), key=natural_key))

    @cached_property
    def incidence(self) -> Mapping[str, tuple[str, ...]]:
        """For each vertex, the edges that hold it."""
        holders: dict[str, list[str]] = {vertex: [] for vertex in self.vertices}
        for name, edge in self.edges.items():
            for vertex in edge:
                holders[vertex].append(name)
        return {vertex: tuple(names) for vertex, names in holders.items()}

    @cached_property
    def twins(self) -> tuple[tuple[str, ...], ...]:
        """The classes of vertices that lie in the same edges."""
        classes: dict[tuple[str, ...], list[str]] = {}
        for vertex, holders in self.incidence.items():
            classes.setdefault(holders, []).append(vertex)
        return tuple(map(tuple, classes.values()))
