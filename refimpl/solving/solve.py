"""`solve`: from a hypergraph to certified bounds on its width."""

import time
from collections.abc import Iterable

from ..formats.arguments import Width, seconds, vertex_sets
from ..model.decomposition import Decomposition
from ..model.hypergraph import Edges, Hypergraph
from ..model.width import Kind
from .certifying import Progress, Run, Stop, certify
from .solution import Solution, conclude
from .task import MAX_SETS, PRACTICAL_METHODS, make_task


def solve(
    hypergraph: Edges,
    kind: Kind = "ghd",
    *,
    width: Width | None = None,
    method: str = "auto",
    epsilon: Width | None = None,
    max_width: Width | None = None,
    c: int | None = None,
    max_sets: int = MAX_SETS,
    timeout: float | None = 60,
    progress: Progress | None = None,
    stop: Stop | None = None,
) -> Solution:
    """Find a decomposition of least width or, given `width`, decide whether there is one of at most that width.

    `hypergraph` maps the name of each edge to the names of its vertices. The search ends early, with the best bounds so
    far, after `timeout` seconds or once `stop()` is true. `progress(lower, upper)` is called whenever a bound improves;
    those figures are not yet certified. `epsilon`, `max_width`, `c` and `max_sets` are for the paper's methods.
    """
    deadline = time.monotonic() + seconds(timeout)
    task = make_task(kind, method, width, epsilon, max_width, c, max_sets)
    run = Run(Hypergraph.of(hypergraph), kind, deadline, progress, stop)
    if method in PRACTICAL_METHODS:
        run.search(method, task.question)
        return conclude(run, task.question)
    from .running_paper_methods import solve_by_paper  # only now, so that the other methods start quickly

    return solve_by_paper(run, task)


def candidate_decomposition(hypergraph: Edges, bags: Iterable[Iterable[str]]) -> Decomposition | None:
    """A tree decomposition in component normal form whose bags are all among `bags`, found in polynomial time.

    It has optimal fractional covers, and the checker has accepted it as an FHD. None, if there is none, is uncertified.
    """
    from ..covers.named import NamedCovers  # only now, so that `solve` starts quickly
    from ..paper import candidates, families

    graph = Hypergraph.of(hypergraph)
    if (tree := candidates.candidate_decomposition(graph, families.Listed(vertex_sets(bags, graph)))) is None:
        return None
    covers = NamedCovers(graph)
    found = tree.with_covers(lambda node: covers.fractional(node.bag).cover)
    certify(graph, "fhd", found, None)
    return found
