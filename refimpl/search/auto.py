"""`--method auto`: all the engines, in rotation. docs/search.md describes how they work together.

Given time, they decide every width up to 250. For hw, nested edges matter, so the hypergraph is not cut into atoms: the
engines for ghw supply only lower bounds, and a guide for the games.

No engine seeks `chordal` proofs of many steps, such as a SAT solver gives. Blocks give smaller proofs sooner.
"""

from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph
from ..model.refutation import Refutation
from .best_bounds import BestBounds
from .dilution import SPARSE
from .games import play_fully, play_guided, play_on_atom
from .lower_bounds import OnAtom, OnChosenMinors, OnMinors, final_aim, modest_aim
from .numbering import Instance
from .pieces import Pieces
from .tables import seek_tables
from .turns import Engine, Meter, Turn, take_turns
from .upper_bounds import Narrower, first_covers

TURN = 15_000
MOST_VERTICES = 20_000
"""The masks of a hypergraph take memory that is quadratic in its size."""


def search(hypergraph: Hypergraph, bounds: BestBounds) -> None:
    """Improve `bounds` until they are settled, or until their `tick` or `report` raises."""
    instance = Instance(hypergraph)
    covers = first_covers(instance, Meter(lambda: TURN, bounds.tick))
    pieces = Pieces(instance, _for_ghd(bounds) if bounds.kind == "hd" else bounds, covers)

    def is_sparse() -> bool:
        return pieces.sparseness(pieces.widest.atom) >= SPARSE

    def exact_turn() -> int:
        """Blocks are most likely to decide an atom with few vertices, unless its minors do so first."""
        size = pieces.widest.atom.bit_count()
        if size > 400 or is_sparse():
            return TURN // 4
        return 4 * TURN if size <= 100 else 2 * TURN

    def minor_turn() -> int:
        return 4 * TURN if is_sparse() else TURN // 2

    engines: list[tuple[Engine, Turn]] = [
        (lambda meter: Narrower(pieces, meter).run(), lambda: TURN if bounds.kind == "fhd" else TURN // 2),
        (lambda meter: OnChosenMinors(pieces, final_aim, meter).run(), minor_turn),
        (lambda meter: OnAtom(pieces, final_aim, meter).run(), exact_turn),
        (lambda meter: OnMinors(pieces, modest_aim, meter).run(), lambda: TURN // 2),
        (lambda meter: seek_tables(pieces, meter), lambda: TURN // 4),
        (lambda meter: play_on_atom(pieces, meter), lambda: TURN // 3),
    ]
    if bounds.kind == "hd":
        engines.insert(1, (lambda meter: play_guided(bounds, pieces, meter), lambda: TURN))
        engines.append((lambda meter: play_fully(bounds, pieces, meter), lambda: TURN // 5))
    take_turns(engines, lambda: bounds.settled, bounds.tick)


def _for_ghd(bounds: BestBounds) -> BestBounds:
    """Bounds on ghw. The lower one holds for hw too, while the decompositions only guide the search for HDs."""

    def report(found: Decomposition | Refutation) -> None:
        if not isinstance(found, Decomposition):
            bounds.offer(found)

    return BestBounds("ghd", bounds.question, bounds.lower, bounds.upper, report, bounds.tick)
