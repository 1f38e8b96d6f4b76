"""The lower half. Each of its rules raises `Broken`, so the first violation ends its check."""

from .blocks import check_blocks
from .certificate import Blocks, Chordal, Escape, Proof, Table
from .chordal import check_chordal
from .dilution import dilute
from .escape import check_escape
from .hypergraph import Hypergraph
from .kinds import KINDS
from .table import check_table
from .verdict import Broken, Violation


def lower_violations(kind: str, graph: Hypergraph, proof: Proof) -> list[Violation]:
    """The first violation of a rule of the proof's method, if there is one."""
    try:
        lower_kind(kind)
        if proof.dilution:
            graph = dilute(graph, proof.dilution)
        if isinstance(proof, Chordal):
            check_chordal(kind, graph, proof)
        elif isinstance(proof, Blocks):
            check_blocks(kind, graph, proof)
        elif isinstance(proof, Table):
            check_table(graph, proof)
        elif isinstance(proof, Escape):
            check_escape(kind, graph, proof)
        else:
            trivial_width(proof)
    except Broken as broken:
        return [Violation(*broken.args)]
    return []


def lower_kind(kind: str) -> None:
    """The kind is not `td`."""
    if not KINDS[kind].lower_half:
        raise Broken("lower-kind", "no method proves a lower bound on treewidth")


def trivial_width(proof: Proof) -> None:
    """`width` is at most 0."""
    if proof.width > 0:
        raise Broken("trivial-width", f"the width {proof.width} is positive and needs a proof")
