"""A refutation in a sentence."""

from math import ceil

from ..messages.phrases import counted, listed, quoted
from .refutation import (
    BlockRefutation,
    ChordalRefutation,
    Cycle,
    Dilution,
    EscapeStrategy,
    Heavy,
    Refutation,
    TableRefutation,
    TrivialBound,
)


def explain(proof: Refutation) -> str:
    """Why no decomposition is narrower, in words that can follow a colon. The proof must be a valid one."""
    if isinstance(proof, TrivialBound):
        return "no width is negative"
    if isinstance(proof, EscapeStrategy):
        edges, sets = counted(ceil(proof.width) - 1, "edge"), counted(len(proof.sets), "set")
        return f"a robber escapes every choice of at most {edges}, by keeping to {sets} of vertices"
    opening = _explain_dilution(proof.dilution)
    if isinstance(proof, TableRefutation):
        return opening + _explain_table(proof)
    return opening + (_explain_chordal(proof) if isinstance(proof, ChordalRefutation) else _explain_blocks(proof))


def _explain_dilution(dilution: Dilution) -> str:
    if len(dilution) == 1:
        return f"after deleting {quoted(dilution[0][0])} and merging its edges, "
    return f"after deleting {len(dilution):,} vertices and merging the edges at each, " if dilution else ""


def _explain_table(proof: TableRefutation) -> str:
    size = len(proof.rows)
    table = f"the edges hold the rows and columns of a table of {size} by {size} vertices, and none crosses them"
    return f"{table}, so some bag holds {size} cells of which no two share an edge"


def _explain_blocks(proof: BlockRefutation) -> str:
    merging = any(len(part) > 1 for part in proof.minor)
    opening = f"on {'a minor with ' if merging else ''}{len(proof.minor)} vertices"
    if not proof.blocks:
        return f"{opening}, some vertex must share a bag with all its neighbours, and that costs {proof.width} or more"
    sets = counted(len(proof.blocks), "connected set")
    attempt = f"every way to build a tree from the leaves up, with bags that cost less than {proof.width}, gets stuck"
    return f"{opening}, {attempt}; the certificate lists the {sets} of vertices that such trees can finish"


def _explain_chordal(proof: ChordalRefutation) -> str:
    parts = {part[0]: _part_name([*map(quoted, part)]) for part in proof.minor}
    merging = any(len(part) > 1 for part in proof.minor)
    opening = "with each connected set in braces merged into one vertex, " if merging else ""
    cycles = [clause for clause in proof.clauses if isinstance(clause, Cycle)]
    heavy = [clause for clause in proof.clauses if isinstance(clause, Heavy)]
    if not proof.steps:
        names = [parts[name] for name in parts if name in heavy[-1].vertices]
        if len(names) == 1:
            return "covering any vertex costs 1"
        claim = f"these {len(names)} vertices must share a bag, and covering them costs {proof.width} or more"
        return f"{opening}{claim}: {listed(names)}"
    if len(cycles) == 1 and all(len(clause.vertices) == 2 for clause in heavy):
        claim = f"some bag holds two of its vertices that share no edge, and covering those costs {proof.width} or more"
        return f"{opening}the cycle {listed([parts[name] for name in cycles[0].vertices])} has no chord, so {claim}"
    return (
        f"on {'a minor with ' if merging else ''}{len(parts)} vertices, every way to give chords to "
        f"{counted(len(cycles), 'cycle')} puts into a bag one of {counted(len(heavy), 'set')} of cost {proof.width} or "
        f"more ({counted(len(proof.steps), 'step')})"
    )


def _part_name(names: list[str]) -> str:
    return names[0] if len(names) == 1 else "{" + listed(names, 4) + "}"
