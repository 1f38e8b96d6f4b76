"""The engines that play the game behind hw. Two play on the whole hypergraph, and one on an atom."""

from collections import defaultdict
from fractions import Fraction
from functools import partial
from itertools import count

from ..model.masks import Mask
from ..model.refutation import EscapeStrategy
from . import schedule
from .best_bounds import BestBounds
from .marshals import Marshals
from .minor import Minor
from .pieces import Piece, Pieces
from .robber_game import Game, Move, Moves
from .triangulation import CliqueTree
from .turns import Meter


def play_guided(bounds: BestBounds, pieces: Pieces, meter: Meter) -> None:
    """Seek narrower HDs for ever, in games whose moves follow the best GHD, restarting with varied budgets."""
    marshals = Marshals(pieces.whole, meter.spend)

    def play(moves: Moves, won: dict[Mask, Move]) -> None:
        game = Game(pieces.whole, moves, won, meter.spend)
        if game.is_won():
            bounds.offer(pieces.instance.decomposition(game.nodes()))

    def follow(tree: CliqueTree, k: int) -> None:
        play(marshals.guided_moves(marshals.guide(tree), k), won[k])

    won: defaultdict[int, dict[Mask, Move]] = defaultdict(dict)
    for restart in count(1):
        tree = pieces.tree(pieces.joined())
        one_pass = _cost_of_following(tree, pieces.whole)
        meter.spend(one_pass // 2)
        least, most = int(max(pieces.bounds.upper, bounds.lower)), bounds.goal.floor()
        if schedule.is_greedy_game_due(restart, least, most):
            play(marshals.greedy_moves(marshals.guide(tree)), {})
        k = marshals.random.choice([least, most])
        if least <= most:
            meter.attempt(partial(follow, tree, k), schedule.budget_of_game(one_pass, restart))
        else:
            meter.spend(schedule.SHORTEST_GAME)


def play_fully(bounds: BestBounds, pieces: Pieces, meter: Meter) -> None:
    """Play games with all moves for ever, at the width in question or, without one, at the lower bound.

    A win is an HD, and a loss an escape strategy. A game is given up if another engine proves first that it is lost.
    """
    marshals, instance = Marshals(pieces.whole, meter.spend), pieces.instance

    def decide(k: int) -> None:
        game = Game(pieces.whole, partial(marshals.all_moves, k=k), {}, meter.spend)
        if arena := game.play():
            sets = tuple(frozenset(instance.names(component)) for component in game.escape(arena))
            bounds.offer(EscapeStrategy(Fraction(k + 1), sets))
        else:
            bounds.offer(instance.decomposition(game.nodes()))

    def pursue(k: int) -> None:
        meter.attempt(lambda: decide(k), wanted=lambda: bounds.lower <= k)

    while True:
        pursue(int(bounds.lower if bounds.question is None else bounds.goal.floor()))
        meter.spend(schedule.SHORTEST_GAME)


def play_on_atom(pieces: Pieces, meter: Meter) -> None:
    """Seek a narrower piece for the widest atom for ever. An HD is a GHD too, and is often the quickest to find."""
    bounds = pieces.bounds

    def aim() -> tuple[Mask, int] | None:
        return None if bounds.settled or pieces.tight == bounds.upper else (pieces.widest.atom, bounds.goal.floor())

    def improve(atom: Mask, k: int) -> None:
        if game := _win(pieces, atom, k, meter):
            pieces.adopt(Piece(atom, {bag: cover for _, bag, cover in game.nodes()}))

    def pursue(atom: Mask, k: int) -> None:
        meter.attempt(lambda: improve(atom, k), wanted=lambda: aim() == (atom, k))
        meter.wait_until(lambda: aim() != (atom, k))

    meter.spend(schedule.DELAY_OF_GAMES_ON_THE_ATOM)
    while True:
        if current := aim():
            pursue(*current)
        meter.wait_until(lambda: aim() is not None)


def _win(pieces: Pieces, atom: Mask, k: int, meter: Meter) -> Game | None:
    """A game on the atom that `k` marshals have won, or None if they cannot. Guided and full games alternate."""
    meter.spend(10 * (pieces.whole.size + len(pieces.whole.edges)))
    minor = Minor(pieces.whole.parts, tuple(edge & atom for edge in pieces.whole.edges))
    marshals = Marshals(minor, meter.spend)
    full = Game(minor, partial(marshals.all_moves, k=k), {}, meter.spend)

    def win_by_following(tree: CliqueTree, one_pass: int) -> Game | None:
        meter.spend(one_pass // 2)
        guided = Game(minor, marshals.guided_moves(marshals.guide(tree), k), full.won, meter.spend)
        return guided if guided.is_won() else None

    restart, start = 0, meter.spent
    while True:
        restart += 1
        meter.activity = schedule.activity_of_games(meter.spent - start)
        tree = pieces.tree(pieces.widest)
        one_pass = _cost_of_following(tree, minor)
        budget = schedule.budget_of_game(one_pass, restart)
        if guided := meter.attempt(partial(win_by_following, tree, one_pass), budget):
            return guided
        is_won = meter.attempt(full.is_won, budget)
        if is_won is not None:
            return full if is_won else None


def _cost_of_following(tree: CliqueTree, minor: Minor) -> int:
    """The work of a game that takes one move for each bag."""
    return sum(20 + 2 * bag.bit_count() + minor.size // 8 for bag in tree.bags)
