"""The lower half of a certificate, to JSON and back."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..model.refutation import (
    ChordalRefutation,
    Cycle,
    EscapeStrategy,
    Heavy,
    Refutation,
    Split,
    Step,
    TrivialBound,
    Weights,
)

Json = dict[str, Any]
Listing = Callable[[Iterable[str]], list[str]]


def write_refutation(proof: Refutation, listing: Listing) -> Json:
    if isinstance(proof, EscapeStrategy):
        return {"width": str(proof.width), "method": "escape", "sets": [listing(room) for room in proof.sets]}
    if not isinstance(proof, ChordalRefutation):
        return {"width": str(proof.width), "method": "trivial"}
    return {
        "width": str(proof.width),
        "method": "chordal",
        "minor": proof.minor,
        "bounds": [
            {"rule": "weights", "weights": numbers(bound.weights, listing(bound.weights))}
            if isinstance(bound, Weights)
            else {"rule": "split", "set": listing(bound.vertices), "pivot": bound.pivot, "cases": bound.cases}
            for bound in proof.bounds
        ],
        "pairs": proof.pairs,
        "clauses": [
            {"rule": "cycle", "cycle": clause.vertices}
            if isinstance(clause, Cycle)
            else {"rule": "heavy", "set": listing(clause.vertices), "bound": clause.bound}
            for clause in proof.clauses
        ],
        "steps": [{"clause": step.clause, "hints": step.hints} for step in proof.steps],
    }


def numbers(weights: Mapping[str, Fraction], order: Iterable[str]) -> dict[str, str]:
    return {name: str(weights[name]) for name in order}


def read_refutation(lower: Json) -> Refutation:
    """A lower half that the checker has been able to read."""
    width = Fraction(lower["width"])
    if lower["method"] == "trivial":
        return TrivialBound(width)
    if lower["method"] == "escape":
        return EscapeStrategy(width, tuple(map(frozenset, lower["sets"])))
    minor, bounds = tuple(map(tuple, lower["minor"])), tuple(map(_read_bound, lower["bounds"]))
    clauses = (
        Cycle(tuple(entry["cycle"])) if entry["rule"] == "cycle" else Heavy(frozenset(entry["set"]), entry["bound"])
        for entry in lower["clauses"]
    )
    steps = (Step(tuple(step["clause"]), tuple(step["hints"])) for step in lower["steps"])
    return ChordalRefutation(width, minor, bounds, tuple(map(tuple, lower["pairs"])), tuple(clauses), tuple(steps))


def _read_bound(entry: Json) -> Weights | Split:
    if entry["rule"] == "weights":
        return Weights({name: Fraction(weight) for name, weight in entry["weights"].items()})
    return Split(frozenset(entry["set"]), entry["pivot"], entry["cases"])
