"""The method `chordal`: clauses about the pairs that share a bag, from which steps derive false."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from .bounds import Bound, take_bounds
from .certificate import Chordal, Heavy, Step
from .hypergraph import Hypergraph, Vertex
from .minor import proof_vertex, take_minor
from .verdict import Broken
from .weighting import shown
from .work import Work

Pair = tuple[Vertex, Vertex]
Variables = dict[Pair, int]  # has each of `pairs` in both orders
Clause = Sequence[int]  # may repeat a literal

# For each literal, the last step that called it false. So in step `i` a literal is false exactly if
# `false_in[literal] == i`. The negative literals count from the end of the list.
FalseIn = list[int | None]


def check_chordal(kind: str, graph: Hypergraph, proof: Chordal) -> None:
    """Take the minor and the bounds, build the clauses, and replay the steps.

    >>> from refimpl.checker.shapes import Fields
    >>> graph = Hypergraph({e: frozenset(e) for e in ("xy", "yz", "xz")}, Work(None, lambda: None))
    >>> proof = {"width": "3/2", "minor": [["x"], ["y"], ["z"]], "pairs": [], "steps": [],
    ...     "bounds": [{"rule": "weights", "weights": dict.fromkeys("xyz", "1/2")}],
    ...     "clauses": [{"rule": "heavy", "set": ["x", "y", "z"], "bound": 0}]}
    >>> check_chordal("fhd", graph, Chordal(Fields(proof, ())))  # no `Broken`, so fhw >= 3/2
    """
    minor = take_minor(graph, proof.minor)
    bounds = take_bounds(kind, minor, proof)
    variables: Variables = {}
    for i, (u, v) in enumerate(proof.pairs):
        proof_vertex(f"pair {i}", (u, v), minor)
        pair_distinct(i, u, v, variables)
        variables[u, v] = variables[v, u] = i + 1
    clauses = []
    for i, entry in enumerate(proof.clauses):
        if isinstance(entry, Heavy):
            proof_vertex(f"clause {i}", entry.set, minor)
            heavy_bound(i, entry.bound, bounds)
            heavy_light(i, entry, bounds[entry.bound], proof.width, minor)
            clauses.append(deny(i, minor.work.pairs(entry.set), minor, variables))
        else:
            proof_vertex(f"clause {i}", entry, minor)
            cycle_short(i, entry)
            cycle_repeat(i, entry)
            clauses.append(cycle_clause(i, entry, minor, variables))
    false_in: FalseIn = [None] * (2 * len(proof.pairs) + 1)
    for i, step in enumerate(proof.steps):
        clauses.append(derive(i, step, clauses, false_in, minor.work))
    no_contradiction(clauses)


def cycle_clause(i: int, cycle: Sequence[str], minor: Hypergraph, variables: Variables) -> Clause:
    """Deny the sides of the cycle. Offer `a, b`, and `v` with each vertex between those two."""
    v, a, *between, b = cycle
    denied = deny(i, pairwise([*cycle, v]), minor, variables)
    chords = [(a, b)] + [(v, p) for p in between]
    return [*denied, *[pair_unlisted(i, pair, variables) for pair in chords]]


def deny(i: int, pairs: Iterable[Pair], minor: Hypergraph, variables: Variables) -> Clause:
    """The negative literals of those pairs whose vertices are not adjacent."""
    return [-pair_unlisted(i, (u, v), variables) for u, v in pairs if not minor.adjacent(u, v)]


def pair_distinct(i: int, u: Vertex, v: Vertex, earlier: Variables) -> None:
    """Each pair has two different vertices, and no pair is listed twice."""
    if u == v or (u, v) in earlier:
        repeated = "a vertex" if u == v else "a pair"
        raise Broken("pair-distinct", f"pair {i}, {u!r} and {v!r}, repeats {repeated}")


def pair_unlisted(i: int, pair: Pair, variables: Variables) -> int:
    """Every pair whose literal is added to a clause is in `pairs`. Gives the pair's variable."""
    if pair not in variables:
        raise Broken("pair-unlisted", f"clause {i} needs the pair {pair}, which is not listed")
    return variables[pair]


def cycle_short(i: int, cycle: Sequence[Vertex]) -> None:
    """A cycle has at least four entries."""
    if len(cycle) < 4:
        raise Broken("cycle-short", f"clause {i} has the cycle {list(cycle)}, shorter than four")


def cycle_repeat(i: int, cycle: Sequence[Vertex]) -> None:
    """No vertex occurs twice in a cycle."""
    if len(set(cycle)) < len(cycle):
        vertex, _ = Counter(cycle).most_common()[0]
        raise Broken("cycle-repeat", f"clause {i} repeats vertex {vertex!r}")


def heavy_bound(i: int, index: int, bounds: Sequence[Bound]) -> None:
    """`bound` is an index into `bounds`."""
    if not 0 <= index < len(bounds):
        raise Broken("heavy-bound", f"clause {i} refers to bound {index}, which does not exist")


def heavy_light(i: int, entry: Heavy, bound: Bound, width: Fraction, minor: Hypergraph) -> None:
    """That bound gives `set` a value of at least `width`."""
    if bound.value(entry.set) < bound.width:
        value = shown(bound.value(entry.set), bound.unit, minor.work)
        raise Broken("heavy-light", f"clause {i} has a set of value {value}, less than {width}")


def derive(i: int, step: Step, clauses: Sequence[Clause], false_in: FalseIn, work: Work) -> Clause:
    """The clause of a step, once calling its literals false has led to a conflict."""
    step_literal(i, step, len(false_in) // 2)
    step_order(i, step, len(clauses))
    for literal in step.clause:
        false_in[literal] = i
    work.spend(2 * sum([len(clauses[hint]) for hint in step.hints]))
    step_unit(i, step, clauses, false_in)
    step_conflict(i, step, clauses, false_in)
    return step.clause


def step_literal(i: int, step: Step, pairs: int) -> None:
    """Every integer in `clause` is not 0, and no larger in magnitude than the number of pairs."""
    for literal in step.clause:
        if not 0 < abs(literal) <= pairs:
            message = f"step {i} holds {literal}, which is not a literal over {pairs} pairs"
            raise Broken("step-literal", message)


def step_order(i: int, step: Step, count: int) -> None:
    """Every hint is the index of a clause so far."""
    for hint in step.hints:
        if not 0 <= hint < count:
            raise Broken("step-order", f"step {i} has the hint {hint}, but follows {count} clauses")


def step_unit(i: int, step: Step, clauses: Sequence[Clause], false_in: FalseIn) -> None:
    """Every hint but the last leaves exactly one literal. Its negative is then called false."""
    for hint in step.hints[:-1]:
        left = [literal for literal in clauses[hint] if false_in[literal] != i]
        if not left or left.count(left[0]) < len(left):  # a repeat is the same literal
            message = f"in step {i}, the hint {hint} leaves {sorted(left)} instead of one literal"
            raise Broken("step-unit", message)
        false_in[-left[0]] = i


def step_conflict(i: int, step: Step, clauses: Sequence[Clause], false_in: FalseIn) -> None:
    """There is a last hint, and it is a conflict: it leaves no literal."""
    if not step.hints:
        raise Broken("step-conflict", f"step {i} has no hint")
    left = [literal for literal in clauses[step.hints[-1]] if false_in[literal] != i]
    if left:
        message = f"in step {i}, the last hint, {step.hints[-1]}, leaves {sorted(left)}"
        raise Broken("step-conflict", message)


def no_contradiction(clauses: Sequence[Clause]) -> None:
    """There is a last clause, and it is empty."""
    if not clauses or clauses[-1]:
        message = f"the last clause is {sorted(clauses[-1])}" if clauses else "no clause exists"
        raise Broken("no-contradiction", message)
