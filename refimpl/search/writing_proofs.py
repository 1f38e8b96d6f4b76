"""Writes an obstacle out as a refutation: in the user's names, with a witness for each heavy set, and no more."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from ..covers.interface import Branching, Covers, Packing, Spend, Witness
from ..model.masks import Mask, mask_of, members, union
from ..model.refutation import BlockRefutation, Bundle, ChordalRefutation, Cycle, Heavy, Split, Step, Weights
from ..model.width import Limit
from .blocks import Growth
from .cliques_and_holes import HeavyClique, Hole
from .minor import Minor
from .numbering import Instance

Obstacle = HeavyClique | Hole | Growth


class Writer:
    """Writes one proof that a minor has no decomposition within a limit."""

    def __init__(self, instance: Instance, minor: Minor, covers: Covers, limit: Limit, spend: Spend) -> None:
        self.instance, self.minor, self.covers, self.limit, self.spend = instance, minor, covers, limit, spend
        self.parts = [instance.names(part) for part in minor.parts]
        self.name = [part[0] for part in self.parts]
        self.index: dict[Witness, int] = {}  # each witness once, and after those that it refers to
        self.asked: dict[Witness, Mask] = {}  # the vertices that each is asked about
        self.fraction = cache(Fraction)  # a proof has a few numbers many times

    def write(self, obstacle: Obstacle) -> ChordalRefutation | BlockRefutation:
        """The refutation for an obstacle: in the method `blocks` for a stalled growth, and otherwise in `chordal`."""
        if isinstance(obstacle, Growth):
            return self._of_growth(obstacle)
        if isinstance(obstacle, HeavyClique):
            return self._chordal([obstacle.vertices], (), [])
        v, a, *path, b = obstacle.cycle
        chords = [(a, b), *((v, p) for p in path)]
        return self._chordal([mask_of(chord) for chord in chords], obstacle.cycle, chords)

    def _chordal(self, heavy: list[Mask], cycle: tuple[int, ...], chords: list[tuple[int, int]]) -> ChordalRefutation:
        width, bound = self._justify(heavy)
        clauses: list[Cycle | Heavy] = [Heavy(self._names(vertices), bound[vertices]) for vertices in heavy]
        if cycle:
            clauses.append(Cycle(tuple(self.name[vertex] for vertex in cycle)))
        return ChordalRefutation(
            width=width,
            minor=tuple(self.parts[vertex] for vertex in members(union(heavy))),
            bounds=self._bounds(),
            pairs=tuple((self.name[u], self.name[v]) for u, v in chords),
            clauses=tuple(clauses),
            steps=(Step((), tuple(range(len(clauses)))),) if cycle else (),
            dilution=self.instance.dilution(self.minor),
        )

    def _of_growth(self, growth: Growth) -> BlockRefutation:
        cases = list(growth.dead_ends())
        heavy = (vertices for _, bags, joins in cases for vertices in (*bags.values(), *joins.values()))
        width, bound = self._justify(list(dict.fromkeys(heavy)))
        return BlockRefutation(
            width=width,
            minor=tuple(self.parts[vertex] for vertex in members(growth.root | growth.goal)),
            bounds=self._bounds(),
            root=self._names(growth.root),
            blocks=tuple(self._names(single.inside) for single in growth.empty.children),
            bundles=tuple(
                Bundle(
                    bundle.blocks,
                    {self.name[vertex]: bound[bag] for vertex, bag in bags.items() if bound[bag]},
                    tuple([(block, bound[border]) for block, border in joins.items() if bound[border]]),
                )
                for bundle, bags, joins in cases
            ),
            dilution=self.instance.dilution(self.minor),
        )

    def _justify(self, heavy: Sequence[Mask]) -> tuple[Fraction, dict[Mask, int]]:
        """The least cost that is proved for any of the sets, and the bound for each. Bound 0 serves the most."""
        witnesses = self.covers.witnesses(heavy, self.limit)
        self.spend(len(heavy))
        served: dict[Witness, list[Mask]] = {}
        for vertices, witness in witnesses.items():
            served.setdefault(witness, []).append(vertices)
        bound: dict[Mask, int] = {}
        for witness in sorted(served, key=lambda witness: -len(served[witness])):
            bound |= dict.fromkeys(served[witness], self._add(witness, union(served[witness])))
        return self.covers.proved(witnesses, self.limit), bound

    def _add(self, witness: Witness, vertices: Mask) -> int:
        self.spend(3)
        if isinstance(witness, Branching) and witness not in self.index:
            for trace, case in witness.cases.items():
                self._add(case, witness.vertices ^ trace)
        self.asked[witness] = self.asked.get(witness, 0) | vertices
        return self.index.setdefault(witness, len(self.index))

    def _bounds(self) -> tuple[Weights | Split, ...]:
        return tuple(map(self._bound, self.index))

    def _bound(self, witness: Witness) -> Weights | Split:
        self.spend(30)
        if isinstance(witness, Packing):
            asked, unit = self.asked[witness], witness.denominator
            shares = witness.shares.items()
            return Weights({self.name[v]: self.fraction(share, unit) for v, share in shares if asked >> v & 1})
        cases = {
            name: self.index[witness.case_of(edge)]
            for name, edge in zip(self.instance.edge_names, self.minor.edges, strict=True)
            if edge >> witness.pivot & 1
        }
        return Split(self._names(witness.vertices), self.name[witness.pivot], cases)

    def _names(self, vertices: Mask) -> frozenset[str]:
        return frozenset(self.name[vertex] for vertex in members(vertices))
