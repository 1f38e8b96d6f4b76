"""Measures how the steps of the paper's methods grow with the size of the hypergraph, while its parameters stay.

    python tests/scripts/growth.py [WORD...]

It prints a table with a row for each method, family of hypergraphs and width, or only the rows that hold all the words.
docs/methods.md sums up what the table shows. Each family has a member for every size n:

- A *combed cycle* is a cycle of four edges, in which two opposite edges have n more vertices. Each of those vertices
  also lies in a pendant edge of its own.
- A *ring* is a cycle of 4n edges, each with two vertices.
- The *combed clique* and the *ringed clique* are those two with a clique of five vertices added.

So the edges grow longer with n in the combed families, and more numerous in all four.

A step is one look at the clock, which a method takes for each set that it forms or weighs, so the figures do not depend
on the machine's speed. The proof of a "no" is not counted. A dash means that the method gave up at the default of
--max-sets. The exponent is log2 of the ratio of the last two counts, so it estimates the degree of the polynomial.
"""

import math
import sys
from itertools import combinations

from paper_support import Steps, combed_cycle

from refimpl.commands.solve.paper_methods import Method
from refimpl.commands.solve.task import MAX_SETS, make_task
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.budget import Budget, Outgrown

SIZES = (4, 8, 16, 32, 64)


def combed_clique(n):
    """The combed cycle with its diagonals and a fifth corner. That is a 5-clique, so ghw is 3 and fhw is 5/2."""
    return combed_cycle(n) | {u + v: [u, v] for u, v in ("ac", "bd", "ae", "be", "ce", "de")}


def ring(n):
    """A cycle of 4n edges. Its widths are 2."""
    return {f"e{j}": [f"v{j}", f"v{(j + 1) % (4 * n)}"] for j in range(4 * n)}


def ringed_clique(n):
    """That cycle, with a 5-clique at one of its vertices."""
    corners = [f"v{2 * n}", *"abcd"]
    return ring(n) | {u + v: [u, v] for u, v in combinations(corners, 2)}


ROWS = [
    *(
        ("ghd", method, family, k, None)
        for method in ("bip", "bip-coarse", "bmip", "degree")
        for family, k in [(combed_cycle, "1"), (combed_clique, "2")]
    ),
    ("fhd", "rank", ring, "1", None),
    ("fhd", "rank", ring, "3/2", None),
    ("fhd", "rank", ringed_clique, "2", None),
    ("fhd", "bip", combed_cycle, "1", None),
    ("fhd", "bip", combed_cycle, "4/3", None),
    ("fhd", "bip", combed_cycle, "3/2", None),
    ("fhd", "bip", combed_clique, "2", None),
    ("fhd", "bip", ring, "3/2", None),
    ("fhd", "degree", combed_cycle, "1", None),
    ("fhd", "degree", ring, "3/2", None),
    ("fhd", "bmip", combed_cycle, "1", "1/2"),
    ("fhd", "bmip", combed_cycle, "1", "1/10"),
    ("fhd", "bmip", ring, "1", "1/2"),
    ("fhd", "vc", combed_cycle, "1", None),
    ("fhd", "vc", combed_clique, "2", None),
]


def measure(task, family):
    """The parameters, and the steps at each size until the method gives up."""
    counts, parameters = [], set()
    for n in SIZES:
        method = Method(Hypergraph.of(family(n)), task, Budget(MAX_SETS, steps := Steps()))
        parameters.add(", ".join(f"{letter} = {value}" for letter, value in method.case.parameters.items()))
        try:
            list(method.findings())
        except Outgrown:
            break
        counts.append(steps.count)
    (fixed,) = parameters
    return fixed, counts


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def main(words):
    print_row("method", "family", "parameters", *(f"n = {n}" for n in SIZES), "exponent")
    print("|---|---|---|" + "--:|" * (len(SIZES) + 1))
    for kind, method, family, k, epsilon in ROWS:
        if set(words) <= {kind, method, family.__name__}:
            parameters, counts = measure(make_task(kind, method, k, epsilon, None, None, MAX_SETS), family)
            parameters += f", k = {k}" + (f", ε = {epsilon}" if epsilon else "")
            cells = [f"{count:,}" for count in counts] + ["-"] * (len(SIZES) - len(counts))
            exponent = f"{math.log2(counts[-1] / counts[-2]):.1f}" if len(counts) > 1 else "-"
            print_row(f"{kind} `{method}`", family.__name__.replace("_", " "), parameters, *cells, exponent)


if __name__ == "__main__":
    main(sys.argv[1:])
