"""The method `chordal`: take the minor, evaluate the bounds, build the clauses, replay the steps."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from .bounds import Bound, require_vertices, take_bounds, take_minor
from .limits import KEEP, Spend
from .model import Broken, Chordal, Cycle, Hypergraph, Step, Vertex, shown

Clause = Sequence[int]  # may repeat a literal


def check_chordal(kind: str, graph: Hypergraph, proof: Chordal, spend: Spend) -> None:
    minor = take_minor(graph, proof.minor, spend)
    bounds = take_bounds(kind, minor, proof, spend)
    clauses = stated_clauses(minor, proof, bounds, spend)
    false_in: list[int | None] = [None] * (2 * len(proof.pairs) + 1)
    for i, step in enumerate(proof.steps):
        clauses.append(derive(i, step, clauses, false_in, spend))
    if not clauses or clauses[-1]:
        raise Broken("no-contradiction", f"the last clause is {sorted(clauses[-1])}" if clauses else "no clause exists")


class Literals:
    """The literals of the listed pairs."""

    def __init__(self, minor: Hypergraph, pairs: Sequence[tuple[Vertex, Vertex]], spend: Spend) -> None:
        self.holders, self.spend = minor.holders, spend
        self.variables: dict[tuple[Vertex, Vertex], int] = {}
        self.denials: dict[Vertex, dict[Vertex, int]] = {v: {} for v in minor.vertices}  # those so far; 0 if adjacent
        for i, (u, v) in enumerate(pairs):
            require_vertices(minor, (u, v), f"pair {i}")
            if u == v or (u, v) in self.variables:
                cause = "a vertex" if u == v else "a pair"
                raise Broken("pair-distinct", f"pair {i}, {u!r} and {v!r}, repeats {cause}")
            self.variables[u, v] = self.variables[v, u] = i + 1

    def variable(self, i: int, u: Vertex, v: Vertex) -> int:
        if (u, v) not in self.variables:
            raise Broken("pair-unlisted", f"clause {i} needs the pair {u, v}, which is not listed")
        return self.variables[u, v]

    def deny(self, i: int, u: Vertex, others: Sequence[Vertex]) -> list[int]:
        literals, known = [], self.denials[u]
        for v in others:
            if v not in known:
                self.spend(KEEP + min(len(self.holders[u]), len(self.holders[v])))
                known[v] = -self.variable(i, u, v) if self.holders[u].isdisjoint(self.holders[v]) else 0
            if known[v]:
                literals.append(known[v])
        return literals


def stated_clauses(minor: Hypergraph, proof: Chordal, bounds: Sequence[Bound], spend: Spend) -> list[Clause]:
    literals = Literals(minor, proof.pairs, spend)
    clauses: list[Clause] = []
    for i, entry in enumerate(proof.clauses):
        clause: list[int] = []
        require_vertices(minor, entry.cycle if isinstance(entry, Cycle) else entry.set, f"clause {i}")
        if isinstance(entry, Cycle):
            if len(entry.cycle) < 4:
                raise Broken("cycle-short", f"clause {i} has the cycle {list(entry.cycle)}, shorter than four")
            if len(set(entry.cycle)) < len(entry.cycle):
                raise Broken("cycle-repeat", f"clause {i} repeats vertex {Counter(entry.cycle).most_common()[0][0]!r}")
            v, a, *between, b = entry.cycle
            for p, q in pairwise((*entry.cycle, v)):
                clause += literals.deny(i, p, [q])
            clause += [literals.variable(i, a, b), *(literals.variable(i, v, p) for p in between)]
        else:
            if not 0 <= entry.bound < len(bounds):
                raise Broken("heavy-bound", f"clause {i} refers to bound {entry.bound}, which does not exist")
            bound = bounds[entry.bound]
            if (total := bound.total(entry.set)) < bound.heavy:
                value = shown(total, bound.unit)
                raise Broken("heavy-light", f"clause {i} has a set of value {value}, less than {proof.width}")
            members = sorted(entry.set)
            spend(4 * len(members) ** 2)
            while members:
                clause += literals.deny(i, members.pop(), members)
        clauses.append(clause)
    return clauses


def derive(i: int, step: Step, clauses: Sequence[Clause], false_in: list[int | None], spend: Spend) -> Clause:
    """`false_in[literal]` is the last step that called the literal false. Negative literals count from its end."""
    variables = len(false_in) // 2
    for literal in step.clause:
        if not 0 < abs(literal) <= variables:
            raise Broken("step-literal", f"step {i} holds {literal}, which is not a literal over {variables} pairs")
        false_in[literal] = i
    if not step.hints:
        raise Broken("step-conflict", f"step {i} has no hint")
    for hint in (min(step.hints), max(step.hints)):
        if not 0 <= hint < len(clauses):
            raise Broken("step-order", f"step {i} has the hint {hint}, but follows {len(clauses)} clauses")
    spend(2 * sum([len(clauses[hint]) for hint in step.hints]))
    for hint in step.hints[:-1]:
        left = [literal for literal in clauses[hint] if false_in[literal] != i]
        if not left or left.count(left[0]) < len(left):
            raise Broken("step-unit", f"in step {i}, the hint {hint} leaves {sorted(left)} instead of one literal")
        false_in[-left[0]] = i
    if left := [literal for literal in clauses[step.hints[-1]] if false_in[literal] != i]:
        raise Broken("step-conflict", f"in step {i}, the last hint, {step.hints[-1]}, leaves {sorted(left)}")
    return step.clause
