"""A refutation under other names."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from .refutation import (
    BlockRefutation,
    Cycle,
    EscapeStrategy,
    Heavy,
    Refutation,
    Split,
    TableRefutation,
    TrivialBound,
    Weights,
)


def renamed(proof: Refutation, vertices: Mapping[str, str], edges: Mapping[str, str]) -> Refutation:
    """The same proof. The mappings must hold every vertex and edge that it names."""

    def row(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(vertices[name] for name in names)

    def bound(old: Weights | Split) -> Weights | Split:
        if isinstance(old, Weights):
            return Weights({vertices[name]: weight for name, weight in old.weights.items()})
        cases = {edges[name]: case for name, case in old.cases.items()}
        return Split(frozenset(row(old.vertices)), vertices[old.pivot], cases)

    def clause(old: Cycle | Heavy) -> Cycle | Heavy:
        return Cycle(row(old.vertices)) if isinstance(old, Cycle) else Heavy(frozenset(row(old.vertices)), old.bound)

    if isinstance(proof, TrivialBound):
        return proof
    if isinstance(proof, EscapeStrategy):
        return replace(proof, sets=tuple(frozenset(row(names)) for names in proof.sets))
    dilution = tuple((vertices[vertex], edges[name]) for vertex, name in proof.dilution)
    if isinstance(proof, TableRefutation):
        return replace(proof, dilution=dilution, rows=tuple(map(row, proof.rows)))
    proof = replace(
        proof, dilution=dilution, minor=tuple(map(row, proof.minor)), bounds=tuple(map(bound, proof.bounds))
    )
    if isinstance(proof, BlockRefutation):
        return replace(
            proof,
            root=frozenset(row(proof.root)),
            blocks=tuple(frozenset(row(block)) for block in proof.blocks),
            bundles=tuple(
                replace(bundle, bags={vertices[name]: index for name, index in bundle.bags.items()})
                for bundle in proof.bundles
            ),
        )
    pairs = tuple((vertices[one], vertices[other]) for one, other in proof.pairs)
    return replace(proof, pairs=pairs, clauses=tuple(map(clause, proof.clauses)))
