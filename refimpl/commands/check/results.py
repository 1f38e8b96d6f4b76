"""What may be checked: a file, a `Solution`, a `Decomposition` or, beside its hypergraph, a tree of networkx."""

from dataclasses import replace

from ...formats.decompositions.claims import Claim
from ...formats.hypergraphs.given import Given
from ...formats.options import Reading
from ...formats.text.source import File, Loaded
from ...messages.errors import InputError
from ...model.decomposition import Decomposition
from ...model.kinds import AnyKind
from ..arguments import given_hypergraph, is_file
from .own_trees import claim_of, is_tree_of_bags


class OwnCertificate(Loaded):
    """That of a `Solution`. It is no input, so the limits on input do not apply to it."""


def is_result(source: object) -> bool:
    """Whether it is one of the first three. A file may yet turn out to hold something else."""
    if is_file(source) or isinstance(source, Decomposition):
        return True
    from ..solve.solution import Solution  # only now, so that checking a file loads no search

    return isinstance(source, Solution)


def unpacked(
    source: object, given: Given | None, reading: Reading, kind: AnyKind | None
) -> tuple[File | Claim, Given | None]:
    """A result as a file or as nodes, and its hypergraph. Without a `given` one, that is the one which it knows."""
    if is_file(source):
        return source, given
    if isinstance(source, Decomposition):
        if given is None and source.edges is None:
            raise InputError("this is a decomposition, not a certificate; give its hypergraph too")
        return claim_of(source, given or given_hypergraph(source.edges, replace(reading, allow=["object"])), kind)
    if given and is_tree_of_bags(source):
        return claim_of(source, given, kind)
    from ..solve.solution import Solution

    if not isinstance(source, Solution):
        raise InputError("expected a path, bytes, a Solution, a Decomposition or a tree first, and then the hypergraph")
    # Values that print alike are told apart by their order, so the same hypergraph keeps the texts that it had.
    if given is None or (
        given.format is None and given.naming.own_edges(given.hypergraph) == source.decomposition.edges
    ):
        given = source._given
    return OwnCertificate("the solution", source.certificate), given
