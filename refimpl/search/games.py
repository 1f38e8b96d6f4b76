"""The engines that play the game behind hw. Two play on the whole hypergraph, and one on an atom."""

from collections import defaultdict
from fractions import Fraction
from functools import partial
from itertools import count

from ..model.masks import Mask
from ..model.refutation import EscapeStrategy
from .best_bounds import BestBounds
from .marshals import Marshals
from .minor import Minor
from .pieces import Piece, Pieces
from .robber_game import Game, Move, Moves
from .triangulation import CliqueTree
from .turns import Meter, luby

SHORTEST_GAME = 10_000

EAGER_WORK, EAGER_TURNS = 1_000_000, 8
"""A game on the atom is mostly won soon or never. So it takes more turns for its first work at each aim."""


def play_guided(bounds: BestBounds, pieces: Pieces, meter: Meter) -> None:
    """Seek narrower HDs for ever, in games whose moves follow the best GHD, restarting with varied budgets."""
    marshals = Marshals(pieces.whole, meter.spend)

    def play(moves: Moves, won: dict[Mask, Move]) -> None:
        game = Game(pieces.whole, moves, won, meter.spend)
        if game.play() is None:
            bounds.offer(pieces.instance.decomposition(game.nodes()))

    won: defaultdict[int, dict[Mask, Move]] = defaultdict(dict)
    for i in count(1):
        tree = pieces.tree(pieces.joined())
        meter.spend((one_pass := _cost_of_following(tree, pieces.whole)) // 2)
        least, most = int(max(pieces.bounds.upper, bounds.lower)), bounds.goal.floor()
        if i & (i - 1) == 0 or (most > least + 2 and i % 2):
            play(marshals.greedy_moves(marshals.guide(tree)), {})
        k = marshals.random.choice([least, most])
        if least > most:
            meter.spend(SHORTEST_GAME)
            continue
        with meter.attempt(_budget(one_pass, i)):
            play(marshals.guided_moves(marshals.guide(tree), k), won[k])


def play_fully(bounds: BestBounds, pieces: Pieces, meter: Meter) -> None:
    """Play games with all moves for ever, at the width in question or, without one, at the lower bound.

    A win is an HD, and a loss an escape strategy. A game is given up if another engine proves first that it is lost.
    """
    marshals, instance = Marshals(pieces.whole, meter.spend), pieces.instance

    def decide(k: int) -> None:
        with meter.attempt(wanted=lambda: bounds.lower <= k):
            game = Game(pieces.whole, partial(marshals.all_moves, k=k), {}, meter.spend)
            if arena := game.play():
                sets = tuple(frozenset(instance.names(room)) for room in game.escape(arena))
                bounds.offer(EscapeStrategy(Fraction(k + 1), sets))
            else:
                bounds.offer(instance.decomposition(game.nodes()))

    while True:
        decide(int(bounds.lower if bounds.question is None else bounds.goal.floor()))
        meter.spend(SHORTEST_GAME)


def play_on_atom(pieces: Pieces, meter: Meter) -> None:
    """Seek a narrower piece for the widest atom for ever. An HD is a GHD too, and is often the quickest to find."""
    bounds = pieces.bounds

    def aim() -> tuple[Mask, int] | None:
        return None if bounds.settled or pieces.tight == bounds.upper else (pieces.widest.atom, bounds.goal.floor())

    def pursue(atom: Mask, k: int) -> None:
        with meter.attempt(wanted=lambda: aim() == (atom, k)):
            if game := _win(pieces, atom, k, meter):
                pieces.adopt(Piece(atom, {bag: cover for _, bag, cover in game.nodes()}))
        meter.wait_until(lambda: aim() != (atom, k))

    meter.spend(5 * SHORTEST_GAME)  # an easy query is settled by then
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
    i, start = 0, meter.spent
    while True:
        meter.turns = EAGER_TURNS if meter.spent - start < EAGER_WORK else 1
        tree = pieces.tree(pieces.widest)
        one_pass = _cost_of_following(tree, minor)
        budget = _budget(one_pass, i := i + 1)
        with meter.attempt(budget):
            meter.spend(one_pass // 2)
            guided = Game(minor, marshals.guided_moves(marshals.guide(tree), k), full.won, meter.spend)
            if guided.play() is None:
                return guided
        with meter.attempt(budget):
            return None if full.play() else full


def _budget(one_pass: int, i: int) -> int:
    """The work that restart number `i` of a game may take."""
    return (SHORTEST_GAME + 3 * one_pass) * luby(i)


def _cost_of_following(tree: CliqueTree, minor: Minor) -> int:
    """The work of a game that takes one move for each bag."""
    return sum(20 + 2 * bag.bit_count() + minor.size // 8 for bag in tree.bags)
