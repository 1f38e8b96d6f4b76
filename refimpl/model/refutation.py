"""Proofs that no decomposition is narrower than `width`. docs/certificate.md defines each field."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

Dilution = tuple[tuple[str, str], ...]
"""Vertices to delete in turn, each with the edge that takes in the other edges at it."""


@dataclass(frozen=True)
class Weights:
    """A bound on covers: vertex weights with at most 1 on any edge, so that a set costs at least what it weighs."""

    weights: Mapping[str, Fraction]


@dataclass(frozen=True)
class Split:
    """A bound on integral covers of `vertices`: for each edge at `pivot`, the index of a bound on what it leaves."""

    vertices: frozenset[str]
    pivot: str
    cases: Mapping[str, int]


@dataclass(frozen=True)
class Cycle:
    """The clause that a cycle has a chord if each of its vertices shares a bag with the next."""

    vertices: tuple[str, ...]


@dataclass(frozen=True)
class Heavy:
    """The clause that no bag holds all of `vertices`, since the bound with the index `bound` makes them too costly."""

    vertices: frozenset[str]
    bound: int


@dataclass(frozen=True)
class Step:
    """A clause that follows by unit propagation from the earlier clauses that `hints` indexes."""

    clause: tuple[int, ...]
    hints: tuple[int, ...]


@dataclass(frozen=True)
class ChordalRefutation:
    """A proof that derives a contradiction from clauses about which pairs of a minor's vertices share a bag."""

    width: Fraction
    minor: tuple[tuple[str, ...], ...]
    bounds: tuple[Weights | Split, ...]
    pairs: tuple[tuple[str, str], ...]
    clauses: tuple[Cycle | Heavy, ...]
    steps: tuple[Step, ...]
    dilution: Dilution = ()


@dataclass(frozen=True)
class Bundle:
    """Some blocks, by index, with the bounds that show which of their next bags and joins are too costly."""

    blocks: tuple[int, ...]
    bags: Mapping[str, int]
    joins: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class BlockRefutation:
    """A proof that lists all that can be eliminated from a minor, which falls short of the vertices outside `root`."""

    width: Fraction
    minor: tuple[tuple[str, ...], ...]
    bounds: tuple[Weights | Split, ...]
    root: frozenset[str]
    blocks: tuple[frozenset[str], ...]
    bundles: tuple[Bundle, ...]
    dilution: Dilution = ()


@dataclass(frozen=True)
class TableRefutation:
    """A square of vertices whose rows and columns lie in edges, where no edge leaves its row or its column."""

    width: Fraction
    rows: tuple[tuple[str, ...], ...]
    dilution: Dilution = ()


@dataclass(frozen=True)
class EscapeStrategy:
    """A proof for hw: connected sets among which a robber escapes fewer than `width` edges for ever."""

    width: Fraction
    sets: tuple[frozenset[str], ...]


@dataclass(frozen=True)
class TrivialBound:
    """The bound that needs no proof, since no width is negative."""

    width: Fraction = Fraction(0)


Refutation = ChordalRefutation | BlockRefutation | TableRefutation | EscapeStrategy | TrivialBound
