"""`--method auto`: all the engines, in rotation. docs/search.md describes how they work together."""

from functools import partial

from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph
from ..model.refutation import Refutation
from .board import Board
from .instance import Instance
from .marshals import Marshals
from .meter import Engine, Meter, Turn, take_turns
from .narrow import Narrower, first_covers
from .patchwork import Patchwork
from .refute import Refuter, final_aim, modest_aim

TURN = 15_000
MOST_VERTICES = 20_000
"""The masks of a hypergraph take memory that is quadratic in its size."""


def search(hypergraph: Hypergraph, board: Board) -> None:
    instance = Instance(hypergraph)
    covers = first_covers(instance, Meter(lambda: TURN, board.tick))
    patchwork = Patchwork(instance, _for_ghd(board) if board.kind == "hd" else board, covers)
    final, modest = Refuter(patchwork, final_aim), Refuter(patchwork, modest_aim)
    engines: list[tuple[Engine, Turn]] = [
        (lambda meter: Narrower(patchwork, meter).run(), lambda: TURN),
        (final.prove, lambda: 2 * TURN if final.is_promising else TURN // 4),
        (final.hunt, lambda: TURN * 8 // (6 + min(final.failures, 8) ** 2)),
        (modest.prove, lambda: TURN // 6 if final.is_promising or not modest.is_promising else TURN),
        (modest.hunt, lambda: TURN // 6 if final.is_promising else TURN // 2),
    ]
    if board.kind == "hd":
        marshals = partial(Marshals, board, patchwork)
        engines.insert(1, (lambda meter: marshals(meter).play_guided(), lambda: TURN))
        engines.append((lambda meter: marshals(meter).play_fully(), lambda: TURN // 5))
    take_turns(engines, lambda: board.settled, board.tick)


def _for_ghd(board: Board) -> Board:
    """A board for ghw, whose lower bounds also hold for hw. Its decompositions only guide the search for HDs."""

    def report(found: Decomposition | Refutation) -> None:
        if not isinstance(found, Decomposition):
            board.offer(found)

    return Board("ghd", board.question, board.lower, board.upper, report, board.tick)
