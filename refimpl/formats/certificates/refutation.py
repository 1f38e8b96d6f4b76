"""The lower half of a certificate, to JSON and back."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from ...model.refutation import (
    BlockRefutation,
    Bundle,
    ChordalRefutation,
    Cycle,
    EscapeStrategy,
    Heavy,
    Refutation,
    Split,
    Step,
    TableRefutation,
    TrivialBound,
    Weights,
)

Json = dict[str, Any]
Listing = Callable[[Iterable[str]], list[str]]


def write_refutation(proof: Refutation, listing: Listing) -> Json:
    """The JSON object of a certificate's lower half. `listing` puts each set of vertices in order."""
    if isinstance(proof, TrivialBound):
        return {"width": str(proof.width), "method": "trivial"}
    if isinstance(proof, EscapeStrategy):
        return {"width": str(proof.width), "method": "escape", "sets": [listing(component) for component in proof.sets]}
    if isinstance(proof, TableRefutation):
        return {"width": str(proof.width), "method": "table", "dilution": proof.dilution, "rows": proof.rows}
    minor: Json = {"dilution": proof.dilution} if proof.dilution else {}  # without one, the proof fits version 1
    minor |= {"minor": proof.minor, "bounds": [_write_bound(bound, listing) for bound in proof.bounds]}
    if isinstance(proof, BlockRefutation):
        return {
            "width": str(proof.width),
            "method": "blocks",
            **minor,
            "root": listing(proof.root),
            "blocks": [listing(block) for block in proof.blocks],
            "bundles": [{"blocks": each.blocks, "bags": each.bags, "joins": each.joins} for each in proof.bundles],
        }
    return {
        "width": str(proof.width),
        "method": "chordal",
        **minor,
        "pairs": proof.pairs,
        "clauses": [
            {"rule": "cycle", "cycle": clause.vertices}
            if isinstance(clause, Cycle)
            else {"rule": "heavy", "set": listing(clause.vertices), "bound": clause.bound}
            for clause in proof.clauses
        ],
        "steps": [{"clause": step.clause, "hints": step.hints} for step in proof.steps],
    }


def _write_bound(bound: Weights | Split, listing: Listing) -> Json:
    if isinstance(bound, Weights):
        return {"rule": "weights", "weights": {name: str(bound.weights[name]) for name in listing(bound.weights)}}
    return {"rule": "split", "set": listing(bound.vertices), "pivot": bound.pivot, "cases": bound.cases}


def read_refutation(lower: Json) -> Refutation:
    """A lower half that the checker has been able to read."""
    width = Fraction(lower["width"])
    if lower["method"] == "trivial":
        return TrivialBound(width)
    if lower["method"] == "escape":
        return EscapeStrategy(width, tuple(map(frozenset, lower["sets"])))
    dilution = tuple(map(tuple, lower.get("dilution", ())))
    if lower["method"] == "table":
        return TableRefutation(width, tuple(map(tuple, lower["rows"])), dilution)
    minor, bounds = tuple(map(tuple, lower["minor"])), tuple(map(_read_bound, lower["bounds"]))
    if lower["method"] == "blocks":
        blocks = tuple(map(frozenset, lower["blocks"]))
        bundles = (Bundle(tuple(b["blocks"]), b["bags"], tuple(map(tuple, b["joins"]))) for b in lower["bundles"])
        return BlockRefutation(width, minor, bounds, frozenset(lower["root"]), blocks, tuple(bundles), dilution)
    clauses = (
        Cycle(tuple(entry["cycle"])) if entry["rule"] == "cycle" else Heavy(frozenset(entry["set"]), entry["bound"])
        for entry in lower["clauses"]
    )
    steps = (Step(tuple(step["clause"]), tuple(step["hints"])) for step in lower["steps"])
    pairs = tuple(map(tuple, lower["pairs"]))
    return ChordalRefutation(width, minor, bounds, pairs, tuple(clauses), tuple(steps), dilution)


def _read_bound(entry: Json) -> Weights | Split:
    if entry["rule"] == "weights":
        return Weights({name: Fraction(weight) for name, weight in entry["weights"].items()})
    return Split(frozenset(entry["set"]), entry["pivot"], entry["cases"])
