"""`--method auto`: all the engines, in rotation. docs/search.md describes how they work together.

`schedule` says how long each runs, and the table of kinds which of them are sound.

Given time, they decide every width up to 250. For hw, nested edges matter, so the hypergraph is not cut into atoms: the
engines for ghw supply only lower bounds, and a guide for the games.

No engine seeks `chordal` proofs of many steps, such as a SAT solver gives. Blocks give smaller proofs sooner.
"""

from functools import partial

from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph
from ..model.kinds import TRAITS
from ..model.refutation import Refutation
from . import schedule
from .best_bounds import BestBounds
from .games import play_fully, play_guided, play_on_atom
from .lower_bounds import OnAtom, OnChosenMinors, OnMinors, final_aim, modest_aim
from .numbering import Instance
from .pieces import Pieces
from .tables import seek_tables
from .turns import Engine, Meter, Turn, take_turns
from .upper_bounds import Narrower, first_covers


def search(hypergraph: Hypergraph, bounds: BestBounds) -> None:
    """Improve `bounds` until they are settled, or until their `tick` or `report` raises."""
    traits = TRAITS[bounds.kind]
    instance = Instance(hypergraph, traits.twins_fuse)
    covers = first_covers(instance, Meter(lambda: schedule.TURN, bounds.tick))
    pieces = Pieces(instance, _without_special_condition(bounds), covers)

    def narrowing_turn() -> int:
        return schedule.turn_of_narrowing(traits.is_fractional)

    def minor_turn() -> int:
        return schedule.turn_of_chosen_minors(pieces.sparseness(pieces.widest.atom))

    def block_turn() -> int:
        return schedule.turn_of_blocks(pieces.widest.atom.bit_count(), pieces.sparseness(pieces.widest.atom))

    engines: list[tuple[Engine, Turn]] = [(lambda meter: Narrower(pieces, meter).run(), narrowing_turn)]
    if traits.special_condition:
        engines.append((partial(play_guided, bounds, pieces), lambda: schedule.TURN_OF_GUIDED_GAMES))
    engines += [
        (lambda meter: OnChosenMinors(pieces, final_aim, meter).run(), minor_turn),
        (lambda meter: OnAtom(pieces, final_aim, meter).run(), block_turn),
        (lambda meter: OnMinors(pieces, modest_aim, meter).run(), lambda: schedule.TURN_OF_MODEST_MINORS),
    ]
    if traits.table_holds:
        engines.append((partial(seek_tables, pieces), lambda: schedule.TURN_OF_TABLES))
    if traits.has_covers:
        engines.append((partial(play_on_atom, pieces), lambda: schedule.TURN_OF_GAMES_ON_THE_ATOM))
    if traits.special_condition:
        engines.append((partial(play_fully, bounds, pieces), lambda: schedule.TURN_OF_FULL_GAMES))
    take_turns(engines, lambda: bounds.settled, bounds.tick)


def _without_special_condition(bounds: BestBounds) -> BestBounds:
    """For hw, bounds on ghw. The lower one holds for hw too, while the decompositions only guide the search for HDs."""
    traits = TRAITS[bounds.kind]
    if not traits.special_condition or traits.weaker is None:
        return bounds

    def report(found: Decomposition | Refutation) -> None:
        if not isinstance(found, Decomposition):
            bounds.offer(found)

    return BestBounds(traits.weaker, bounds.question, bounds.lower, bounds.upper, report, bounds.tick)
