"""The step from width 2 to width 2 + ℓ.

The general solver decides the extended hypergraphs of two formulas, x and x ∧ ¬x. It does so for ℓ = 1 and 3/2, and in
`make proofs` also for 2, 4/3, 7/3, 5/2 and 17/2.
"""

from fractions import Fraction

import pytest
from decompositions import broken_rules
from evidence import Claim, bound, on_all
from support import named

from refimpl import check, reduce, solve
from refimpl.covers.named import NamedCovers
from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.extension import Extension

SATISFIABLE, UNSATISFIABLE = [(1, 1, 1)], [(1, 1, 1), (-1, -1, -1)]


def test_it_is_no_general_identity():
    cycle = Hypergraph.of(named((f"c{i}", f"c{(i + 1) % 5}") for i in range(5)))
    widths = [solve(hypergraph.edges, "fhd").upper for hypergraph in (cycle, Extension(Fraction(1)).of(cycle))]
    assert widths == [2, Fraction(5, 2)]


@on_all(lambda: map(Fraction, bound(["1", "3/2"], ["1", "2", "4/3", "3/2", "7/3", "5/2", "17/2"])))
def test_the_equivalence_by_the_general_solver(ell):
    for kind in ("ghd", "fhd") if ell.denominator == 1 else ("fhd",):
        yes, no = (reduce(clauses, extend=ell).edges for clauses in (SATISFIABLE, UNSATISFIABLE))
        upper = check(solve(yes, kind, width=2 + ell, timeout=None).certificate, yes).upper
        lower = check(solve(no, kind, width=2 + ell, timeout=None).certificate, no).lower
        yield Claim("width 2 + ℓ tells them apart", upper <= 2 + ell < lower, upper < 2 + ell)


@pytest.mark.parametrize("chords", [False, True])
def test_the_printed_rational_construction_fails(chords):
    """Without chords, every bag can take all old vertices and only three fresh ones, whatever the formula is."""
    old, extension = Hypergraph(reduce(UNSATISFIABLE).edges), Extension(Fraction(17, 2))
    hypergraph, fresh = extension.of(old, chords), extension.fresh
    bags = [frozenset([*old.vertices, fresh[0], *fresh[i : i + 2]]) for i in range(1, len(fresh) - 1)]
    covers = NamedCovers(hypergraph)
    path = Decomposition(
        tuple(Node(u, u - 1 if u else None, b, covers.fractional(b).cover) for u, b in enumerate(bags))
    )
    assert path.width <= 2 + extension.ell
    assert broken_rules(hypergraph, "fhd", path) == ({"edge-home"} if chords else set())
