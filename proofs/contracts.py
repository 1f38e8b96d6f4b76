"""Contracts on the checker's own functions, for CrossHair. Each returns its claim and a wrong twin."""

from fractions import Fraction
from types import SimpleNamespace
from typing import NamedTuple

from refimpl.checker import bounds, chordal, minor, shapes, upper
from refimpl.checker.certificate import Node
from refimpl.checker.hypergraph import Hypergraph
from refimpl.checker.verdict import Broken
from refimpl.checker.weighting import Weighting
from refimpl.checker.work import Work


class Uncounted(Work):
    def spend(self, units):
        """Work is not counted here."""


FREE = Uncounted(None, None)


class Outcome(NamedTuple):
    claim: bool
    twin: bool


def _triangle():
    return Hypergraph({"r": frozenset("xy"), "s": frozenset("yz"), "t": frozenset("xz")}, FREE)


def _node(**fields):
    return shapes.record(Node)({"id": 0, "parent": None, "bag": [], "cover": {}} | fields, ())


def _pick(index, options):
    """A symbolic index becomes one path for each option, so that CrossHair can run out of paths."""
    for i, option in enumerate(options):
        if index == i:
            return option
    return options[-1]


def tree_rules(first: int, second: int, third: int) -> Outcome:
    """`upper_violations` finds nothing exactly if three nodes form a rooted tree.

    post: _.claim
    post: _.twin
    """
    parents = [_pick(index, [None, 0, 1, 2, 7]) for index in (first, second, third)]
    nodes = [_node(id=u, parent=parent) for u, parent in enumerate(parents)]
    half = SimpleNamespace(width=Fraction(0), nodes=nodes, edge_homes={}, vertex_tops={})
    accepted = not upper.upper_violations("td", Hypergraph({}, FREE), half)
    reached = [u for u in range(3) if parents[u] is None]
    for u in reached:
        reached += [w for w in range(3) if parents[w] == u]
    return Outcome(accepted == (parents.count(None) == 1 and len(reached) == 3), accepted == (parents.count(None) == 1))


def cover_rules(r: int, s: int, t: int, fractional: bool) -> Outcome:
    """`cover_violations` finds nothing exactly if the weights cover the triangle within width 2.

    post: _.claim
    post: _.twin
    """
    x, y, z = (_pick(index, [Fraction(-1), Fraction(1, 2), Fraction(1), Fraction(0)]) for index in (r, s, t))
    node = _node(bag=["x", "y", "z"], cover={"r": str(x), "s": str(y), "t": str(z)})
    kind = "fhd" if fractional else "ghd"
    accepted = not list(upper.cover_violations(kind, _triangle(), node, Fraction(2)))
    covers = min(x + y, y + z, x + z) >= 1 and min(x, y, z) >= 0 and x + y + z <= 2
    return Outcome(accepted == (covers and (fractional or Fraction(1, 2) not in (x, y, z))), accepted == covers)


def weights_rules(x: int, y: int, z: int) -> Outcome:
    """A weighting that `weigh` accepts gives the triangle no more than its ρ*, which is 3/2.

    post: _.claim
    post: _.twin
    """
    shares = [_pick(index, [Fraction(-1), Fraction(1, 2), Fraction(2, 3), Fraction(2)]) for index in (x, y, z)]
    try:
        total, unit = bounds.weigh(0, dict(zip("xyz", shares, strict=True)), "fhd", _triangle())
    except Broken:
        return Outcome(True, True)
    value = Fraction(total(frozenset("xyz")), unit)
    return Outcome(value <= Fraction(3, 2), value < Fraction(3, 2))


def minor_rules(ab: bool, bc: bool, ac: bool, with_b: bool) -> Outcome:
    """`take_minor` accepts a part exactly if it is connected, in every graph on three vertices.

    post: _.claim
    post: _.twin
    """
    pairs = [pair for pair, there in zip(["ab", "bc", "ac"], [ab, bc, ac], strict=True) if there]
    graph = Hypergraph({edge: frozenset(edge) for edge in [*"abc", *pairs]}, FREE)
    try:
        accepted = bool(minor.take_minor(graph, ["abc" if with_b else "ac"]))
    except Broken:
        accepted = False
    return Outcome(accepted == (len(pairs) >= 2 if with_b else ac), accepted == (len(pairs) >= 2))


def step_rules(first: list[int], second: list[int], derived: list[int], hints: list[int], x: bool, y: bool) -> Outcome:
    """A clause that `derive` accepts is true wherever the two before it are.

    pre: all(literal in (-2, -1, 1, 2) for literal in first + second)
    post: _.claim
    post: _.twin
    """
    true = {1 if x else -1, 2 if y else -2}
    step = SimpleNamespace(clause=tuple(derived), hints=tuple(hints))
    try:
        clause = set(chordal.derive(0, step, [first, second], [None] * 5, FREE))
    except Broken:
        return Outcome(True, True)
    return Outcome(bool(clause & true) or not (true & set(first) and true & set(second)), bool(clause & true))


def common_denominator(p: int, q: int, r: int, s: int) -> Outcome:
    """A `Weighting` keeps the value of every weight.

    pre: q > 0 and s > 0
    post: _.claim
    post: _.twin
    """
    weights = {"e": Fraction(p, q), "f": Fraction(r, s)}
    weighting = Weighting(weights, FREE)
    scaled, unit = weighting.scaled, weighting.unit
    return Outcome(all(scaled[name] == weights[name] * unit for name in weights), scaled == weights)


def only_integers(value: int | bool | float | str | None) -> Outcome:
    """The reader `integer` takes no truth value, float or text.

    post: _.claim
    post: _.twin
    """
    try:
        accepted = shapes.integer(value, ()) is not None
    except shapes.Unreadable:
        accepted = False
    return Outcome(
        accepted == (isinstance(value, int) and not isinstance(value, bool)), accepted == isinstance(value, int)
    )
