"""Writes a contradiction out as a refutation: in the user's names, with a witness for each heavy set, and no more."""

from fractions import Fraction

from ..covers.base import Branching, Covers, Packing, Spend, Witness
from ..model.masks import Mask, mask_of, members
from ..model.refutation import ChordalRefutation, Cycle, Heavy, Split, Weights
from ..model.width import Limit
from .chordal import Contradiction
from .instance import Instance
from .minor import Minor


def write_proof(
    instance: Instance, minor: Minor, covers: Covers, limit: Limit, contradiction: Contradiction, spend: Spend
) -> ChordalRefutation:
    parts = [instance.names(part) for part in minor.parts]
    names = [part[0] for part in parts]
    bounds = _Bounds(minor, spend)
    clauses: list[Cycle | Heavy] = []
    values, used = [], 0
    for reason in contradiction.reasons:
        spend(10)
        if isinstance(reason, tuple):
            clauses.append(Cycle(tuple(names[vertex] for vertex in reason)))
            used |= mask_of(reason)
        else:
            value, witness = covers.witness(reason, limit)
            values.append(value)
            clauses.append(Heavy(frozenset(names[vertex] for vertex in members(reason)), bounds.add(witness, reason)))
            used |= reason
    used |= mask_of(vertex for pair in contradiction.pairs for vertex in pair)
    return ChordalRefutation(
        width=min(values),
        minor=tuple(parts[vertex] for vertex in members(used)),
        bounds=bounds.written(names, instance.edge_names),
        pairs=tuple((names[u], names[v]) for u, v in contradiction.pairs),
        clauses=tuple(clauses),
        steps=tuple(contradiction.steps),
    )


class _Bounds:
    """The witnesses, each once and after those that it refers to, with the vertices that each is asked about."""

    def __init__(self, minor: Minor, spend: Spend) -> None:
        self.minor, self.spend = minor, spend
        self.index: dict[Witness, int] = {}
        self.asked: dict[Witness, Mask] = {}

    def add(self, witness: Witness, vertices: Mask) -> int:
        self.spend(2)
        if isinstance(witness, Branching) and witness not in self.index:
            for e, case in witness.cases.items():
                self.add(case, witness.vertices & ~self.minor.edges[e])
        self.asked[witness] = self.asked.get(witness, 0) | vertices
        return self.index.setdefault(witness, len(self.index))

    def written(self, names: list[str], edge_names: list[str]) -> tuple[Weights | Split, ...]:
        result: list[Weights | Split] = []
        for witness in self.index:
            self.spend(15)
            if isinstance(witness, Packing):
                shares = [(Fraction(share, witness.denominator), level) for share, level in witness.levels]
                weights = {names[v]: share for share, level in shares for v in members(level & self.asked[witness])}
                result.append(Weights(weights))
            else:
                cases = {edge_names[e]: self.index[case] for e, case in witness.cases.items()}
                result.append(
                    Split(frozenset(names[v] for v in members(witness.vertices)), names[witness.pivot], cases)
                )
        return tuple(result)
