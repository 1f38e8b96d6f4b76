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
from .refute import OnAtom, OnMinors, final_aim, modest_aim

TURN = 15_000
MOST_VERTICES = 20_000
"""The masks of a hypergraph take memory that is quadratic in its size."""


def search(hypergraph: Hypergraph, board: Board) -> None:
    instance = Instance(hypergraph)
    covers = first_covers(instance, Meter(lambda: TURN, board.tick))
    patchwork = Patchwork(instance, _for_ghd(board) if board.kind == "hd" else board, covers)

    def exact_turn() -> int:
        """Blocks are most likely to decide an atom with few vertices."""
        size = patchwork.widest.atom.bit_count()
        return 4 * TURN if size <= 100 else 2 * TURN if size <= 400 else TURN // 4

    engines: list[tuple[Engine, Turn]] = [
        (lambda meter: Narrower(patchwork, meter).run(), lambda: TURN),
        (lambda meter: OnMinors(patchwork, final_aim, meter).run(), lambda: TURN // 2),
        (lambda meter: OnAtom(patchwork, final_aim, meter).run(), exact_turn),
        (lambda meter: OnMinors(patchwork, modest_aim, meter).run(), lambda: TURN // 2),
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
