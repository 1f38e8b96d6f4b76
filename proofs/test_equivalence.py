"""`thm:npcomp`, by independent means: Z3 decides the formula, and the general solver the hypergraph.

Formulas that differ only by renaming variables, negating them or reordering form a class, and one formula is taken from
each. `SIZES` gives the numbers of variables and clauses at which every class is taken. At `LARGER_SIZES`, only the
unsatisfiable ones are. In all, 10 of the formulas are unsatisfiable in `make test`, and 66 in `make proofs`.

Both ghw and fhw are decided, with a certificate for either answer. After a "yes", a model is also read from the
solver's own decomposition.
"""

from itertools import combinations, combinations_with_replacement, permutations, product

import pytest
import z3
from evidence import Claim, bound, is_satisfiable, on_all
from support import ROOT

from refimpl import check, read_hypergraph, reduce, solve

SIZES = bound([(1, 1), (1, 2), (2, 1), (2, 2), (3, 1)], [(n, m) for n, m in product((1, 2, 3), repeat=2) if n + m < 6])
LARGER_SIZES = bound([(1, 3), (2, 3)], [(2, 4), (3, 3)])


def padded(clauses):
    return [(*clause, *clause, *clause)[:3] for clause in clauses]


def classes(n, m):
    """One formula on all n variables from each class, up to renaming and negating variables, and order."""
    literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
    clauses = [clause for size in (1, 2, 3) for clause in combinations(literals, size)]
    symmetries = [
        {flip * x: flip * sign * y for x, (sign, y) in enumerate(zip(signs, order, strict=True), 1) for flip in (1, -1)}
        for order, signs in product(permutations(range(1, n + 1)), product((1, -1), repeat=n))
    ]
    return sorted(
        {
            max(
                tuple(sorted(tuple(sorted(map(symmetry.get, clause))) for clause in formula)) for symmetry in symmetries
            )
            for formula in combinations_with_replacement(clauses, m)
            if len({abs(literal) for clause in formula for literal in clause}) == n
        }
    )


def z3_formula(clauses, values=None):
    variable = {abs(x): z3.Bool(f"x{abs(x)}") for clause in clauses for x in clause}
    fixed = [variable[x] == value for x, value in (values or {}).items() if x in variable]
    return [*(z3.Or([variable[abs(x)] == (x > 0) for x in clause]) for clause in clauses), *fixed]


def equivalence(clauses):
    """The twin of a "yes" reads the model the wrong way round. That of a "no" drops the edges between Y and Y'."""
    satisfiable, reduction = is_satisfiable(*z3_formula(clauses)), reduce(padded(clauses))
    solutions = [solve(reduction.edges, kind, width=2, timeout=None) for kind in ("ghd", "fhd")]
    reports = [check(solution.certificate, reduction.edges) for solution in solutions]
    if not satisfiable:
        loose = {name: edge for name, edge in reduction.edges.items() if not name.startswith("e_y")}
        yield Claim("no", all(report.lower > 2 for report in reports), solve(loose, width=2, timeout=None).lower > 2)
        return
    for solution, report in zip(solutions, reports, strict=True):
        assert report.upper == 2
        model = reduction.assignment(solution.certificate)
        assert reduction.assignment(reduction.decompose(model).certificate) == model
        opposite = {x: not value for x, value in model.items()}
        yield Claim("yes", *(is_satisfiable(*z3_formula(clauses, values)) for values in (model, opposite)))


def small_formulas():
    """Few small formulas are unsatisfiable, so those are taken from larger sizes too."""
    larger = [formula for size in LARGER_SIZES for formula in classes(*size)]
    unsatisfiable = [formula for formula in larger if not is_satisfiable(*z3_formula(formula))]
    return [formula for size in SIZES for formula in classes(*size)] + unsatisfiable


test_all_small_formulas = on_all(small_formulas, claims=2)(equivalence)


def test_the_classes_of_formulas():
    assert classes(1, 1) == [((-1, 1),), ((1,),)]
    assert [len(classes(1, 2)), len(classes(2, 1)), len(classes(3, 1))] == [4, 2, 1]


@pytest.mark.parametrize(
    ("name", "kind", "satisfiable"), [("satisfiable", "ghd", True), ("unsatisfiable", "fhd", False)]
)
def test_the_stored_cases(name, kind, satisfiable):
    stem = ROOT / "certificates/reduction" / name
    edges = reduce(stem.with_suffix(".cnf")).edges
    report = check(stem.with_suffix(f".{kind}.json"), edges)
    assert read_hypergraph(stem.with_suffix(".hg")) == edges
    assert report.upper == 2 if satisfiable else report.lower > 2
