"""The parts of a lower bound's proof, as sets of vertices that a reader can pick. Only this knows the methods."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ..messages.phrases import counted, listed
from ..model.hypergraph import natural_key
from ..model.kinds import TRAITS
from ..model.refutation import (
    BlockRefutation,
    ChordalRefutation,
    Cycle,
    EscapeStrategy,
    Heavy,
    Refutation,
    TableRefutation,
    TrivialBound,
    Weights,
)
from .text import number, short

MOST_NAMES = 12

Parts = Mapping[str, Sequence[str]]


class Exhibit(NamedTuple):
    """Each group is one vertex in the eyes of the proof, and may be several in the hypergraph."""

    label: str
    groups: Sequence[Sequence[str]]


class Topic(NamedTuple):
    """One part of a proof: a heading, its argument in words, and the sets of vertices that it is about."""

    title: str
    text: str
    exhibits: list[Exhibit]


def topics(proof: Refutation, kind: str) -> Iterator[Topic]:
    """For a proof that the checker has accepted."""
    if isinstance(proof, TrivialBound):
        return
    if isinstance(proof, EscapeStrategy):
        text = (
            f"A narrower decomposition would tell how to corner a robber with {counted(ceil(proof.width) - 1, 'edge')} "
            "at a time. But whichever edges keep the robber inside one of these sets and cut into it, another of the "
            "sets is left to run to."
        )
        sets = [sorted(each, key=natural_key) for each in proof.sets]
        yield Topic("Where the robber hides", text, [Exhibit(_set(each), [[v] for v in each]) for each in sets])
        return
    if proof.dilution:
        text = (
            "Deleting a vertex and replacing the edges that held it by their union never raises ghw or fhw, and hw is "
            "at least ghw. The rest of the proof speaks of the edges that remain after these steps."
        )
        steps = [Exhibit(f"{short(vertex)} (into {short(edge)})", [[vertex]]) for vertex, edge in proof.dilution]
        yield Topic("Vertices that the dilution deletes", text, steps)
    if isinstance(proof, TableRefutation):
        yield from _table(proof)
        return
    text = (
        "Deleting a vertex, or merging a connected set into one vertex, never raises ghw or fhw, and hw is at least "
        "ghw. So the proof keeps only these. A merged set goes by its first name."
    )
    yield Topic("Vertices of the minor", text, [Exhibit(_set(part), [part]) for part in proof.minor])
    if isinstance(proof, ChordalRefutation):
        yield from _clauses(proof, {part[0]: part for part in proof.minor}, kind)
    else:
        yield from _blocks(proof, {part[0]: part for part in proof.minor})


def _table(proof: TableRefutation) -> Iterator[Topic]:
    def exhibits(lines: Iterable[Sequence[str]]) -> list[Exhibit]:
        return [Exhibit(_names(line), [[cell] for cell in line]) for line in lines]

    text = "Each row lies in an edge. No edge holds two cells that differ in both row and column."
    yield Topic("Rows of the table", text, exhibits(proof.rows))
    text = (
        "Each column lies in an edge too. So some bag holds one cell of every row, all in different columns, and "
        f"covering those costs {len(proof.rows)}."
    )
    yield Topic("Columns of the table", text, exhibits(zip(*proof.rows, strict=True)))


def _blocks(proof: BlockRefutation, parts: Parts) -> Iterator[Topic]:
    def exhibit(vertices: Iterable[str]) -> Exhibit:
        names = sorted(vertices, key=natural_key)
        return Exhibit(_set(names), [parts[name] for name in names])

    text = "These vertices are adjacent in pairs, so some bag holds them all. Take that bag as the root."
    yield Topic("The clique at the root", text, [exhibit(proof.root)])
    text = (
        "From the leaves up, a decomposition leaves ever larger connected sets behind, until only the root remains. "
        f"With bags that cost less than {number(proof.width)}, it gets no further than these sets."
    )
    yield Topic("Sets that can be eliminated", text, [*map(exhibit, proof.blocks)])


def _clauses(proof: ChordalRefutation, parts: Parts, kind: str) -> Iterator[Topic]:
    cycles = [clause.vertices for clause in proof.clauses if isinstance(clause, Cycle)]
    text = "If each vertex of such a cycle shares a bag with the next, then so do two that are not next to each other."
    yield Topic("Cycles that need a chord", text, [Exhibit(_names(c), [parts[v] for v in c]) for c in cycles])
    text = (
        f"Vertices that share bags in pairs all lie in one bag, and each of these sets costs {number(proof.width)} or "
        "more to cover. The numbers weigh the vertices so that no edge carries more than 1. Hence no cover costs less "
        f"than their sum{'' if TRAITS[kind].is_fractional else ', rounded up'}."
    )
    heavy = [_heavy(clause, proof, parts) for clause in proof.clauses if isinstance(clause, Heavy)]
    yield Topic("Sets that cost too much", text, heavy)


def _heavy(clause: Heavy, proof: ChordalRefutation, parts: Parts) -> Exhibit:
    names, bound = sorted(clause.vertices, key=natural_key), proof.bounds[clause.bound]
    if isinstance(bound, Weights):
        weights = [bound.weights.get(name, Fraction(0)) for name in names]
        terms = [*map(number, weights[:MOST_NAMES])] + ["…"] * (len(names) > MOST_NAMES)
        why = f"{' + '.join(terms)} = {number(sum(weights))}" if len(terms) > 1 else number(sum(weights))
    else:
        why = f"whichever edge covers {short(bound.pivot)}"
    return Exhibit(f"{_names(names)} ({why})", [parts[name] for name in names])


def _set(vertices: Sequence[str]) -> str:
    return _names(vertices) if len(vertices) == 1 else "{" + _names(vertices) + "}"


def _names(vertices: Iterable[str]) -> str:
    return listed([*map(short, vertices)], MOST_NAMES)
