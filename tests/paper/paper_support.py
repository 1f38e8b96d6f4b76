"""What the tests of the paper's code share. `test_paper_X.py` tests `refimpl/paper/X.py`, the quickest cases first."""

import sys
import traceback
from dataclasses import FrozenInstanceError, fields
from itertools import combinations

from hypothesis import settings
from support import example, named

from refimpl.model.hypergraph import Hypergraph

H0 = Hypergraph.of(example("h0"))
TRIANGLE = Hypergraph.of(example("triangle"))
fewer_cases = settings(max_examples=settings().max_examples // 4)


def graph(edges):
    return Hypergraph.of(named(edges))


def clique(n):
    return graph(combinations(range(n), 2))


LOLLIPOP = graph([(0, 1), (1, 2), (2, 3), *combinations(range(3, 8), 2)])


def sets(*words):
    """Each letter is a vertex."""
    return list(map(frozenset, words))


def combed_cycle(n):
    """A 4-cycle in which two opposite edges have `n` more vertices, each with a pendant edge. Its widths are 2."""
    teeth = {side: [f"{side}{j}" for j in range(n)] for side in "xy"}
    cycle = {"ab": ["a", "b", *teeth["x"]], "bc": ["b", "c"], "cd": ["c", "d", *teeth["y"]], "da": ["d", "a"]}
    return cycle | {f"to_{tooth}": [tooth, f"{tooth}'"] for tooth in teeth["x"] + teeth["y"]}


def wide_overlap(size):
    """Two edges share `size` vertices, of which no two are twins."""
    core = [f"x{i}" for i in range(size)]
    return {"left": [*core, "l"], "right": [*core, "r"]} | {f"to_{x}": [x, f"{x}'"] for x in core}


class Steps:
    """A `tick` that counts its calls."""

    def __init__(self):
        self.count = 0

    def __call__(self):
        self.count += 1


class Stages(set):
    """A `tick` that collects the names of the functions that are running. A timeout can end only those."""

    def __call__(self):
        self.update(frame.f_code.co_name for frame, _ in traceback.walk_stack(sys._getframe()))


def is_frozen(value):
    try:
        setattr(value, fields(value)[0].name, None)
    except FrozenInstanceError:
        return True
    return False
