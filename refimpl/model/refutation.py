"""Proofs that no decomposition is narrower than `width`. docs/certificate.md defines each field."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Weights:
    weights: Mapping[str, Fraction]


@dataclass(frozen=True)
class Split:
    vertices: frozenset[str]
    pivot: str
    cases: Mapping[str, int]


@dataclass(frozen=True)
class Cycle:
    vertices: tuple[str, ...]


@dataclass(frozen=True)
class Heavy:
    vertices: frozenset[str]
    bound: int


@dataclass(frozen=True)
class Step:
    clause: tuple[int, ...]
    hints: tuple[int, ...]


@dataclass(frozen=True)
class ChordalRefutation:
    width: Fraction
    minor: tuple[tuple[str, ...], ...]
    bounds: tuple[Weights | Split, ...]
    pairs: tuple[tuple[str, str], ...]
    clauses: tuple[Cycle | Heavy, ...]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Bundle:
    blocks: tuple[int, ...]
    bags: Mapping[str, int]
    joins: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class BlockRefutation:
    width: Fraction
    minor: tuple[tuple[str, ...], ...]
    bounds: tuple[Weights | Split, ...]
    root: frozenset[str]
    blocks: tuple[frozenset[str], ...]
    bundles: tuple[Bundle, ...]


@dataclass(frozen=True)
class EscapeStrategy:
    width: Fraction
    sets: tuple[frozenset[str], ...]


@dataclass(frozen=True)
class TrivialBound:
    width: Fraction = Fraction(0)


Refutation = ChordalRefutation | BlockRefutation | EscapeStrategy | TrivialBound
