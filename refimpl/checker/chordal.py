"""The method `chordal`: take the minor, evaluate the bounds, build the clauses, replay the steps."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise, repeat

from .model import Broken, Chordal, Cycle, Hypergraph, Split, Step, Tick, Vertex, VertexSet, Weights, numerators, shown

Bound = Callable[[VertexSet], Fraction | int]
Clause = frozenset[int]


def check_chordal(kind: str, graph: Hypergraph, proof: Chordal, tick: Tick) -> None:
    minor = take_minor(graph, proof.minor, tick)
    bounds: list[Bound] = []
    for i, form in enumerate(proof.bounds):
        tick()
        bounds.append(split(kind, minor, i, form, bounds) if isinstance(form, Split) else weigh(kind, minor, i, form))
    clauses = stated_clauses(minor, proof, bounds, tick)
    for i, step in enumerate(proof.steps):
        tick()
        clauses.append(derive(i, step, clauses, len(proof.pairs)))
    if not clauses or clauses[-1]:
        raise Broken("no-contradiction", f"the last clause is {sorted(clauses[-1])}" if clauses else "no clause exists")


def take_minor(graph: Hypergraph, parts: Sequence[Sequence[Vertex]], tick: Tick) -> Hypergraph:
    merged: dict[Vertex, Vertex] = {}
    for i, part in enumerate(parts):
        tick()
        for vertex in part:
            if vertex not in graph.vertices:
                raise Broken("minor-vertex", f"part {i} holds {vertex!r}, which is not a vertex")
            if vertex in merged:
                raise Broken("minor-disjoint", f"part {i} lists vertex {vertex!r} a second time")
            merged[vertex] = part[0]
        if (count := len(list(graph.components(frozenset(part))))) != 1:
            raise Broken("minor-connected", f"part {i} has {count} components")
    return Hypergraph({e: frozenset(merged[v] for v in members if v in merged) for e, members in graph.edges.items()})


def require_vertices(minor: Hypergraph, names: Iterable[Vertex], entry: str, i: int) -> None:
    if unknown := frozenset(names) - minor.vertices:
        raise Broken("proof-vertex", f"{entry} {i} names {min(unknown)!r}, which is not a vertex of the minor")


def weigh(kind: str, minor: Hypergraph, i: int, entry: Weights) -> Bound:
    require_vertices(minor, entry.weights, "bound", i)
    weights, unit = numerators(entry.weights)
    load: dict[str, Fraction | int] = {}
    for vertex, weight in weights.items():
        if weight < 0:
            raise Broken("weights-negative", f"bound {i} gives vertex {vertex!r} the weight {entry.weights[vertex]}")
        for edge in minor.holders[vertex]:
            load[edge] = load.get(edge, 0) + weight
    if max(load.values(), default=0) > unit:
        edge = max(sorted(load), key=load.__getitem__)
        raise Broken("weights-overload", f"bound {i} loads edge {edge!r} with {shown(load[edge], unit)}")
    if kind == "fhd":
        return lambda vertices: Fraction(sum(map(weights.get, vertices, repeat(0))), unit)
    return lambda vertices: -(-sum(map(weights.get, vertices, repeat(0))) // unit)  # rounded up


def split(kind: str, minor: Hypergraph, i: int, entry: Split, earlier: Sequence[Bound]) -> Bound:
    require_vertices(minor, entry.set | {entry.pivot}, "bound", i)
    if kind == "fhd":
        raise Broken("split-kind", f"bound {i} is a split, which says nothing about fractional covers")
    if entry.pivot not in entry.set:
        raise Broken("split-pivot", f"the set of bound {i} lacks its pivot {entry.pivot!r}")
    if odd := entry.cases.keys() ^ minor.holders[entry.pivot]:
        cause = "a case for {!r}, which is no edge" if min(odd) in entry.cases else "no case for {!r}, an edge"
        raise Broken("split-cases", f"bound {i} has {cause.format(min(odd))} that holds the pivot {entry.pivot!r}")
    for edge, case in entry.cases.items():
        if not 0 <= case < len(earlier):
            raise Broken("split-order", f"bound {i} refers edge {edge!r} to {case}, which is not an earlier bound")
    value = 1 + min(earlier[case](entry.set - minor.edges[edge]) for edge, case in entry.cases.items())
    return lambda vertices: value if entry.set <= vertices else 0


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
