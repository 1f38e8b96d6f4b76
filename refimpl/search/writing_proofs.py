"""Writes an obstacle out as a refutation: in the user's names, with a witness for each heavy set, and no more."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..covers.interface import Branching, Covers, Packing, Spend, Witness
from ..model.masks import Mask, mask_of, members, union
from ..model.refutation import BlockRefutation, Bundle, ChordalRefutation, Cycle, Heavy, Split, Step, Weights
from ..model.width import Limit
from .blocks import Growth
from .cliques_and_holes import HeavyClique, Hole
from .minor import Minor
from .numbering import Instance

Obstacle = HeavyClique | Hole | Growth

AT_A_TIME = 100
"""How many sets are held against the packings so far in one product of matrices."""


class Writer:
    """Writes one proof that a minor has no decomposition within a limit."""

    def __init__(self, instance: Instance, minor: Minor, covers: Covers, limit: Limit, spend: Spend) -> None:
        self.instance, self.minor, self.covers, self.limit, self.spend = instance, minor, covers, limit, spend
        self.parts = [instance.names(part) for part in minor.parts]
        self.name = [part[0] for part in self.parts]
        self.index: dict[Witness, int] = {}  # each witness once, and after those that it refers to
        self.asked: dict[Witness, Mask] = {}  # the vertices that each is asked about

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
                    {self.name[pivot]: bound[bag] for pivot, bag in bags.items() if bound[bag]},
                    tuple([(block, bound[border]) for block, border in joins.items() if bound[border]]),
                )
                for bundle, bags, joins in cases
            ),
        )

    def _justify(self, heavy: Sequence[Mask]) -> tuple[Fraction, dict[Mask, int]]:
        """The least cost that is proved for any of the sets, and the bound for each. Bound 0 serves the most."""
        served: dict[Witness, list[Mask]] = {}
        for vertices, witness in zip(heavy, self._witnesses(heavy), strict=True):
            served.setdefault(witness, []).append(vertices)
        bound: dict[Mask, int] = {}
        for witness in sorted(served, key=lambda witness: -len(served[witness])):
            bound |= dict.fromkeys(served[witness], self._add(witness, union(served[witness])))
        return min(self.covers.proved(witness, sets, self.limit) for witness, sets in served.items()), bound

    def _witnesses(self, heavy: Sequence[Mask]) -> Iterator[Witness]:
        """A packing that has served before is preferred, since a certificate states each only once."""
        if len(heavy) <= AT_A_TIME:
            yield from (self.covers.witness(vertices, self.limit) for vertices in heavy)
            return
        from ..covers.known_packings import Pool  # only now, since it loads NumPy

        used = Pool(self.minor.size, self.spend)
        for start in range(0, len(heavy), AT_A_TIME):
            sets = heavy[start : start + AT_A_TIME]
            for vertices, packing in zip(sets, used.past(sets, self.limit), strict=True):
                yield (witness := packing or self.covers.witness(vertices, self.limit))
                if not packing and isinstance(witness, Packing):
                    used.add(witness)

    def _add(self, witness: Witness, vertices: Mask) -> int:
        self.spend(3)
        if isinstance(witness, Branching) and witness not in self.index:
            for e, case in witness.cases.items():
                self._add(case, witness.vertices & ~self.minor.edges[e])
        self.asked[witness] = self.asked.get(witness, 0) | vertices
        return self.index.setdefault(witness, len(self.index))

    def _bounds(self) -> tuple[Weights | Split, ...]:
        return tuple(map(self._bound, self.index))

    def _bound(self, witness: Witness) -> Weights | Split:
        self.spend(30)
        if isinstance(witness, Packing):
            shares = [(Fraction(share, witness.denominator), level) for share, level in witness.levels]
            return Weights({self.name[v]: w for w, level in shares for v in members(level & self.asked[witness])})
        cases = {self.instance.edge_names[e]: self.index[case] for e, case in witness.cases.items()}
        return Split(self._names(witness.vertices), self.name[witness.pivot], cases)

    def _names(self, vertices: Mask) -> frozenset[str]:
        return frozenset(self.name[vertex] for vertex in members(vertices))
