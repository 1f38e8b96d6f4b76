"""`--method auto`: all the engines, in rotation. docs/search.md describes how they work together."""

from functools import partial

from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph
from ..model.refutation import Refutation
from .board import Board
from .instance import Instance
from .marshals import Marshals
from .meter import Engine, Meter, take_turns
from .narrow import Narrower, first_covers
from .patchwork import Patchwork
from .refute import Refuter, final_aim, modest_aim

MOST_VERTICES = 20_000
"""The masks of a hypergraph take memory that is quadratic in its size."""


def search(hypergraph: Hypergraph, board: Board) -> None:
    instance = Instance(hypergraph)
    covers = first_covers(instance, Meter(20_000, board.tick))
    patchwork = Patchwork(instance, _for_ghd(board) if board.kind == "hd" else board, covers)
    final, modest = Refuter(patchwork, final_aim), Refuter(patchwork, modest_aim)
    engines: list[tuple[Engine, int]] = [
        (lambda meter: Narrower(patchwork, meter).run(), 15_000),
        (final.prove, 20_000),
        (final.hunt, 20_000),
        (modest.prove, 3_000),
        (modest.hunt, 3_000),
    ]
    if board.kind == "hd":
        marshals = partial(Marshals, board, patchwork)
        engines.insert(1, (lambda meter: marshals(meter).play_guided(), 15_000))
        engines.append((lambda meter: marshals(meter).play_fully(), 3_000))
    take_turns(engines, lambda: board.settled, board.tick)


def _for_ghd(board: Board) -> Board:
    """A board for ghw, whose lower bounds also hold for hw. Its decompositions only guide the search for HDs."""

    def report(found: Decomposition | Refutation) -> None:
        if not isinstance(found, Decomposition):
            board.offer(found)

    return Board("ghd", board.question, board.lower, board.upper, report, board.tick)
