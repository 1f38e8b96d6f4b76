"""`stats`: the paper's measures of a hypergraph, each with its witness. These do not pass the checker."""

import math
import time
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from ..covers.named import NamedCovers
from ..formats.hypergraphs.naming import Naming
from ..formats.options import Reading
from ..formats.text.source import File
from ..model import derived, measures
from ..model.decomposition import Name
from ..model.hypergraph import Hypergraph, natural_key
from ..paper.cases import LARGEST_C, Case, Cases
from ..resources.borrowing import long_numbers
from .arguments import AnyHypergraph, hypergraph_to_solve, seconds
from .solve.certifying import Ended, Stop
from .solve.task import takes_epsilon

CHOICES_OF_A_CASE = {"ghd": Cases.for_ghd, "fhd": Cases.for_fhd}
"""The kinds for which the paper has tractable cases, each with the way to choose among those."""

Witness = Mapping[str, tuple[Name, ...] | Mapping[Name, Name] | Mapping[Name, Fraction]]


@dataclass(frozen=True)
class Measure:
    """`value` is None if time ran out. A cover number then has `bounds`, and the witness of the upper one."""

    value: bool | int | Fraction | None
    witness: Witness = field(default_factory=dict)
    bounds: tuple[int, int] | None = None


@dataclass(frozen=True)
class Stats:
    """`suits` gives, for `ghd` and `fhd`, the paper's method that suits the hypergraph and why, as far as is known."""

    measures: Mapping[str, Measure]
    suits: Mapping[str, tuple[str | None, str]]

    @property
    def complete(self) -> bool:
        """Whether every measure, and the choice of a method for both kinds, was settled in time."""
        return len(self.suits) == len(CHOICES_OF_A_CASE) and all(
            measure.value is not None for measure in self.measures.values()
        )


@long_numbers
def stats(
    hypergraph: AnyHypergraph,
    *,
    timeout: float | None = 10,
    stop: Stop | None = None,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
    allow: Collection[str] = (),
) -> Stats:
    """Some measures are NP-hard. All share `timeout` seconds, so that no one of them can starve the others.

    `hypergraph` is whatever `solve` takes, and the last six arguments are as in `read_hypergraph`.

    >>> found = stats([(1, 2), (2, 3), (1, 3)]).measures
    >>> found["acyclic"].value, found["degree"].value, found["fractional_cover_number"].value
    (False, 2, Fraction(3, 2))
    """
    clock = _Clock(time.monotonic() + seconds(timeout), stop)
    read = hypergraph_to_solve(hypergraph, Reading(format, encoding, strict, schema, dialect, allow))
    given = read.hypergraph
    graph, small, tick = derived.simple(given), derived.reduced(given), clock.tick
    covers, transversals = _Covering(graph, "edges", tick), _Covering(derived.dual(graph), "vertices", tick)
    found = {
        "vertices": Measure(len(given.vertices)),
        "edges": Measure(len(given.edges)),
        "components": Measure(_count(derived.components(graph, graph.vertices))),
        "reduced_vertices": Measure(len(small.vertices)),
        "reduced_edges": Measure(len(small.edges)),
        "rank": _witnessed(measures.rank(graph)),
        "degree": _witnessed(measures.degree(graph)),
    }
    slower: dict[str, Callable[[], Measure]] = {
        "acyclic": lambda: _acyclic(measures.remove_ears(graph, tick)),
        "intersection_width": lambda: _witnessed(measures.intersection_width(graph, tick)),
        **{f"multi_intersection_width_{c}": _shared_by(graph, c, tick) for c in range(3, LARGEST_C + 1)},
        "primal_edges": lambda: Measure(_count(derived.primal_edges(graph), tick)),
        "closure_edges": lambda: Measure(_count(derived.intersections(graph, len(graph.edges), tick))),
        "vc_dimension": lambda: _witnessed(measures.vc_dimension(graph, tick)),
        "fractional_cover_number": covers.fractional,
        "fractional_transversality": transversals.fractional,
        "cover_number": covers.integral,
        "transversality": transversals.integral,
    }
    suits, cases = {}, Cases(given, tick)
    with clock.share(4):
        for kind, choose in CHOICES_OF_A_CASE.items():
            suits[kind] = _suited(choose(cases), kind)
    for done, (name, measure) in enumerate(slower.items()):
        found[name] = Measure(None)
        with clock.share(min(len(slower) - done, 4)):
            found[name] = measure()
    found["cover_integrality_gap"] = _gap(found["cover_number"], found["fractional_cover_number"])
    found["transversal_integrality_gap"] = _gap(found["transversality"], found["fractional_transversality"])
    return Stats({name: _restored(measure, read.naming) for name, measure in found.items()}, suits)


def _restored(measure: Measure, naming: Naming) -> Measure:
    """With the witness in the caller's own values. Each part of it names edges, but for the one called `vertices`."""
    witness: dict[str, tuple[Name, ...] | Mapping[Name, Name]] = {}
    for label, members in measure.witness.items():
        own = (naming.vertices if label == "vertices" else naming.edges).value
        if isinstance(members, Mapping):
            entries = members.items()
            witness[label] = {own(key): own(entry) if isinstance(entry, str) else entry for key, entry in entries}
        else:
            witness[label] = tuple(map(own, members))
    return replace(measure, witness=witness)


@dataclass
class _Clock:
    deadline: float
    stop: Stop | None
    share_ends: float = math.inf

    def share(self, parts: int) -> suppress:
        """For a block that may take one of so many parts of the time that is left."""
        self.share_ends = (now := time.monotonic()) + (self.deadline - now) / parts
        return suppress(Ended)

    def tick(self) -> None:
        if time.monotonic() >= self.share_ends or (self.stop and self.stop()):
            raise Ended


@dataclass
class _Covering:
    """ρ* and ρ, or on the dual τ* and τ. `members` says what a cover consists of in the user's hypergraph."""

    hypergraph: Hypergraph
    members: str
    tick: derived.Tick
    lower: int = 1

    @cached_property
    def covers(self) -> NamedCovers:
        return NamedCovers(self.hypergraph, self.tick)

    def fractional(self) -> Measure:
        optimum = self.covers.fractional(self.hypergraph.vertices)
        self.lower = math.ceil(optimum.cost)
        others = "vertices" if self.members == "edges" else "edges"
        return Measure(optimum.cost, {self.members: optimum.cover, others: optimum.packing})

    def integral(self) -> Measure:
        search = self.covers.ever_smaller(self.hypergraph.vertices)
        best = tuple(next(search))
        try:
            for cover in search:
                best = tuple(cover)
        except Ended:
            if len(best) > self.lower:
                return Measure(None, {self.members: best}, (self.lower, len(best)))
        return Measure(len(best), {self.members: best})


def _count(things: Iterable[object], tick: derived.Tick = derived.carry_on) -> int:
    total = 0
    for _ in things:
        tick()
        total += 1
    return total


def _witnessed(found: measures.Witnessed) -> Measure:
    witness = {"vertices": tuple(sorted(found.vertices, key=natural_key)), "edges": found.edges}
    return Measure(found.value, witness if found.value else {})


def _shared_by(hypergraph: Hypergraph, c: int, tick: derived.Tick) -> Callable[[], Measure]:
    return lambda: _witnessed(measures.multi_intersection_width(hypergraph, c, tick))


def _acyclic(removal: measures.EarRemoval) -> Measure:
    return Measure(removal.acyclic, {"parents": removal.parents} if removal.acyclic else {"core": removal.core})


def _gap(integral: Measure, fractional: Measure) -> Measure:
    if integral.value is None or fractional.value is None:
        return Measure(None)
    return Measure(Fraction(integral.value) / fractional.value if fractional.value else Fraction(1))


def _suited(case: Case | None, kind: str) -> tuple[str | None, str]:
    if case is None:
        return None, "neither the intersections nor the degree are small"
    approximate = case.method == "vc" or takes_epsilon(case.method, kind)
    return case.method, case.words + ("; an approximation" if approximate else "")
