"""The method `chordal`: take the minor, evaluate the bounds, build the clauses, replay the steps."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from .bounds import Bound, require_vertices, take_bounds, take_minor
from .model import Broken, Chordal, Cycle, Hypergraph, Step, Tick, Vertex, shown

Clause = frozenset[int]


def check_chordal(kind: str, graph: Hypergraph, proof: Chordal, tick: Tick) -> None:
    minor = take_minor(graph, proof.minor, tick)
    bounds = take_bounds(kind, minor, proof.bounds, tick)
    clauses = stated_clauses(minor, proof, bounds, tick)
    for i, step in enumerate(proof.steps):
        tick()
        clauses.append(derive(i, step, clauses, len(proof.pairs)))
    if not clauses or clauses[-1]:
        raise Broken("no-contradiction", f"the last clause is {sorted(clauses[-1])}" if clauses else "no clause exists")


class Literals:
    """The literals of the listed pairs."""

    def __init__(self, minor: Hypergraph) -> None:
        self.holders = minor.holders
        self.positive: dict[tuple[Vertex, Vertex], int] = {}
        self.negative: dict[Vertex, dict[Vertex, int]] = {v: {} for v in minor.vertices}  # adjacent pairs have none

    def add(self, i: int, u: Vertex, v: Vertex) -> None:
        if u == v or (u, v) in self.positive:
            raise Broken("pair-distinct", f"pair {i}, {u!r} and {v!r}, repeats {'a vertex' if u == v else 'a pair'}")
        self.positive[u, v] = self.positive[v, u] = i + 1
        if self.holders[u].isdisjoint(self.holders[v]):
            self.negative[u][v] = self.negative[v][u] = -(i + 1)

    def deny(self, i: int, u: Vertex, others: Iterable[Vertex]) -> list[int]:
        literals, negative = [], self.negative[u]
        for v in others:
            if v in negative:
                literals.append(negative[v])
            elif self.holders[u].isdisjoint(self.holders[v]):
                raise Broken("pair-unlisted", f"clause {i} denies the pair {u, v}, which is not listed")
        return literals

    def offer(self, i: int, u: Vertex, v: Vertex) -> int:
        if (u, v) not in self.positive:
            raise Broken("pair-unlisted", f"clause {i} offers the pair {u, v}, which is not listed")
        return self.positive[u, v]


def stated_clauses(minor: Hypergraph, proof: Chordal, bounds: Sequence[Bound], tick: Tick) -> list[Clause]:
    literals, clauses = Literals(minor), []
    for i, pair in enumerate(proof.pairs):
        tick()
        require_vertices(minor, pair, "pair", i)
        literals.add(i, *pair)
    for i, entry in enumerate(proof.clauses):
        tick()
        clause: list[int] = []
        require_vertices(minor, entry.cycle if isinstance(entry, Cycle) else entry.set, "clause", i)
        if isinstance(entry, Cycle):
            if len(entry.cycle) < 4:
                raise Broken("cycle-short", f"clause {i} has the cycle {list(entry.cycle)}, shorter than four")
            if len(set(entry.cycle)) < len(entry.cycle):
                raise Broken("cycle-repeat", f"clause {i} repeats vertex {Counter(entry.cycle).most_common()[0][0]!r}")
            v, a, *between, b = entry.cycle
            for p, q in pairwise((*entry.cycle, v)):
                clause += literals.deny(i, p, [q])
            clause += [literals.offer(i, a, b), *(literals.offer(i, v, p) for p in between)]
        else:
            if not 0 <= entry.bound < len(bounds):
                raise Broken("heavy-bound", f"clause {i} refers to bound {entry.bound}, which does not exist")
            if (value := bounds[entry.bound](entry.set)) < proof.width:
                raise Broken("heavy-light", f"clause {i} has a set of value {shown(value)}, less than {proof.width}")
            members = sorted(entry.set)
            while members:
                tick()
                clause += literals.deny(i, members.pop(), members)
        clauses.append(frozenset(clause))
    return clauses


def derive(i: int, step: Step, clauses: Sequence[Clause], variables: int) -> Clause:
    if 0 in step.clause or max(map(abs, step.clause), default=0) > variables:
        wrong = 0 if 0 in step.clause else max(step.clause, key=abs)
        raise Broken("step-literal", f"step {i} holds {wrong}, which is not a literal over {variables} pairs")
    if not step.hints:
        raise Broken("step-conflict", f"step {i} has no hint")
    for hint in (min(step.hints), max(step.hints)):
        if not 0 <= hint < len(clauses):
            raise Broken("step-order", f"step {i} has the hint {hint}, but follows {len(clauses)} clauses")
    false = set(step.clause)
    for hint in step.hints[:-1]:
        if len(left := clauses[hint] - false) != 1:
            raise Broken("step-unit", f"in step {i}, the hint {hint} leaves {sorted(left)} instead of one literal")
        (literal,) = left
        false.add(-literal)
    if left := clauses[step.hints[-1]] - false:
        raise Broken("step-conflict", f"in step {i}, the last hint, {step.hints[-1]}, leaves {sorted(left)}")
    return frozenset(step.clause)
