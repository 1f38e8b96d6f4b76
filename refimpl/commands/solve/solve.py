"""`solve`: from a hypergraph to certified bounds on its width."""

import time
from collections.abc import Collection, Iterable

from ...formats.hypergraphs.given import Given
from ...formats.options import Reading
from ...formats.text.source import File
from ...model.decomposition import Decomposition, Name
from ...model.kinds import DEFAULT_KIND, KindOrWidth
from ...resources.borrowing import long_numbers
from ..arguments import AnyHypergraph, Width, hypergraph_to_solve, seconds, vertex_sets
from .certifying import Progress, Run, Stop, certify
from .solution import Solution, conclude, in_callers_terms, keeping_bounds
from .task import MAX_SETS, PRACTICAL_METHODS, Task, make_task


@long_numbers
def solve(
    hypergraph: AnyHypergraph,
    kind: KindOrWidth = DEFAULT_KIND,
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
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
    allow: Collection[str] = (),
) -> Solution:
    """Find a decomposition of least width or, given `width`, decide whether there is one of at most that width.

    `hypergraph` is a mapping from names to edges, an iterable of edges, a file, a networkx graph, an XGI or HyperNetX
    hypergraph, or a pandas DataFrame of incidences. The search ends early, with the best bounds so far, after `timeout`
    seconds or once `stop()` is true. `progress(lower, upper)` is called whenever a bound improves; those figures are
    not yet certified. `epsilon`, `max_width`, `c` and `max_sets` are for the paper's methods, and the other arguments
    are as in `read_hypergraph`. After Ctrl-C, the `KeyboardInterrupt` has the result so far as its `solution`.

    >>> solve([(1, 2), (2, 3), (1, 3)], "fhd").upper
    Fraction(3, 2)
    """
    deadline = time.monotonic() + seconds(timeout)
    task = make_task(kind, method, width, epsilon, max_width, c, max_sets)
    given = hypergraph_to_solve(hypergraph, Reading(format, encoding, strict, schema, dialect, allow))
    return solved(given, task, Run(given.hypergraph, task.kind, deadline, progress, stop))


def solved(given: Given, task: Task, run: Run) -> Solution:
    """All of `solve` that comes after its arguments have been read."""
    with keeping_bounds(lambda: in_callers_terms(conclude(run, task.question), given)):
        if task.method in PRACTICAL_METHODS:
            if task.method != "reference":  # which is to do all of the work itself
                run.seek_join_tree()
            run.search(task.method, task.question)
            solution = conclude(run, task.question)
        else:
            from .running_paper_methods import solve_by_paper  # only now, so that the other methods start quickly

            solution = solve_by_paper(run, task)
    return in_callers_terms(solution, given)


def candidate_decomposition(hypergraph: AnyHypergraph, bags: Iterable[Iterable[Name]]) -> Decomposition | None:
    """A tree decomposition in component normal form whose bags are all among `bags`, found in polynomial time.

    It has optimal fractional covers, and the checker has accepted it as an FHD. None, if there is none, is uncertified.

    >>> path = {"r": ["x", "y"], "s": ["y", "z"]}
    >>> print(candidate_decomposition(path, [["x", "y"], ["y", "z"]]).width)
    1
    >>> print(candidate_decomposition(path, [["x", "y"], ["x", "z"]]))
    None
    """
    from ...covers.named import NamedCovers  # only now, so that `solve` starts quickly
    from ...paper import candidates, families

    given = hypergraph_to_solve(hypergraph, Reading())
    graph = given.hypergraph
    if (tree := candidates.candidate_decomposition(graph, families.Listed(vertex_sets(bags, given)))) is None:
        return None
    covers = NamedCovers(graph)
    found = tree.with_covers(lambda node: covers.fractional(node.bag).cover)
    certify(graph, "fhd", found, None)
    return given.naming.restored(found, graph)
