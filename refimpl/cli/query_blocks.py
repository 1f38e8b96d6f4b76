"""Which join of a file with several is the widest, and which are cyclic."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from .. import solve
from ..commands.solve.task import Task
from ..formats.hypergraphs.given import Given
from ..messages.phrases import counted
from ..model.hypergraph import Hypergraph
from ..model.kinds import Kind, bounds_in_words

MOST_SHOWN = 20


class BlockWidth(NamedTuple):
    """Certified bounds on the width of one query block."""

    label: str
    edges: tuple[str, ...]
    lower: Fraction
    upper: Fraction

    def fields(self) -> dict[str, object]:
        """Its object in `solve --json`."""
        return {"name": self.label, "lower": str(self.lower), "upper": str(self.upper), "edges": self.edges}


def block_widths(
    given: Given, task: Task, time_left: Callable[[], float], stop: Callable[[], bool] | None
) -> list[BlockWidth]:
    """Solves each block by itself, the smallest first so that a hard one starves no other. They return in order."""
    widths = {}
    method = "reference" if task.method == "reference" else "auto"  # the reference solver must do without the search
    for label, names in sorted(given.query_blocks.items(), key=lambda block: len(block[1])):
        edges = Given(Hypergraph({name: given.hypergraph.edges[name] for name in names}))
        found = solve(
            edges, task.kind, width=task.max_width or task.width, method=method, timeout=time_left(), stop=stop
        )
        widths[label] = BlockWidth(label, names, found.lower, found.upper)
    return [widths[label] for label in given.query_blocks]


def block_lines(widths: list[BlockWidth], kind: Kind) -> Iterator[str]:
    """The blocks that are cyclic or may be, with the widest first."""
    if not widths:
        return
    ranked = sorted(widths, key=lambda block: (block.upper, block.lower), reverse=True)
    widest, total = ranked[0], counted(len(widths), "query block")
    if widest.upper <= 1:
        yield f"All {total} are acyclic."
        return
    is_sure = all(other.upper <= widest.lower for other in ranked[1:])
    yield f"The widest of {total} {'is' if is_sure else 'may be'} {widest.label}."
    wide = [block for block in ranked if block.upper > 1]
    yield from (f"  {bounds_in_words(kind, block.lower, block.upper)}: {block.label}" for block in wide[:MOST_SHOWN])
    if len(wide) > MOST_SHOWN:
        yield f"  and {len(wide) - MOST_SHOWN:,} more, which --json lists"
    if acyclic := len(widths) - len(wide):
        yield f"  acyclic: the other {counted(acyclic, 'block')}"
