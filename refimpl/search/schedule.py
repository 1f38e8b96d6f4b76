"""When each engine runs and for how long: every turn, budget and threshold of the search, with its reason.

Amounts of work are in nominal microseconds, as `turns.Meter` counts them. The figures were tuned on HyperBench, so
measure any change with `make benchmark`. None of them can make an answer wrong.
"""

import math
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

# Which hypergraphs get which search

LARGE = 1000
"""With more vertices than this, the engines are slow to start, and bounds that take linear time come first."""

MOST_VERTICES = 20_000
"""The engines take no more, since the masks of a hypergraph take memory that is quadratic in its size."""

MOST_FOR_EXHAUSTIVE = 24
"""The exhaustive search takes no more vertices, since it may go through all their subsets."""

MOST_FOR_FILL = 199
"""The first decomposition of up to so many vertices is by least fill. Least degree is worse, but much quicker."""

LINEAR_GROWTH = 4
"""In linear time, the bags may hold this many times as much as the edges. The vertices left then go into the root."""

LINEAR_TRIES = 8
"""In linear time, so many of the edges or cliques at a vertex are tried. To try them all would be quadratic."""

SPARSE = 0.4
"""From this sparseness on, an atom has very many blocks, and small minors that keep its width."""

VERY_SPARSE = 0.8
"""From this one on, merging edges loses less of the width than merging vertices."""

# The length of each engine's turn

TURN = 15_000
"""Long enough that switching costs little, and short enough that a new bound soon reaches the other engines."""

TURN_OF_MODEST_MINORS = TURN // 2
"""They never settle a width, but keep the lower bound useful if time runs out."""

TURN_OF_TABLES = TURN // 4
"""Few hypergraphs have a large table, and one that is there is found soon."""

TURN_OF_GAMES_ON_THE_ATOM = TURN // 3
"""Their later games seldom win. The early ones get more turns, as `Activity.EARLY_GAMES`."""

TURN_OF_GUIDED_GAMES = TURN
"""For hw they are the main source of upper bounds."""

TURN_OF_FULL_GAMES = TURN // 5
"""They are needed only where hw exceeds ghw, which is rare."""

SMALL_ATOM, LARGE_ATOM = 100, 400
"""Blocks often decide an atom of up to the first number of vertices, and hardly ever one of more than the second."""

TURNS_FOR_A_PASSING_PROOF = 50
"""For the proof of a "no" along the way of one of the paper's methods, so that it cannot hold up that method."""


def turn_of_narrowing(is_fractional: bool) -> int:
    """A fractional width falls by many small steps, where a whole one falls by a few."""
    return TURN if is_fractional else TURN // 2


def turn_of_chosen_minors(sparseness: float) -> int:
    """They decide most sparse atoms, and few others."""
    return 4 * TURN if sparseness >= SPARSE else TURN // 2


def turn_of_blocks(size: int, sparseness: float) -> int:
    """Blocks are most likely to decide an atom with few vertices, unless its minors do so first."""
    if size > LARGE_ATOM or sparseness >= SPARSE:
        return TURN // 4
    return 4 * TURN if size <= SMALL_ATOM else 2 * TURN


# How many turns an engine takes in each round


class Activity(Enum):
    """What an engine is doing, as far as that bears on its share of the time."""

    SEARCHING = auto()
    IMPROVING = auto()
    EARLY_GAMES = auto()
    FINAL_PROOF = auto()


TURNS_IN_A_ROUND = {
    Activity.SEARCHING: 1,
    Activity.IMPROVING: 4,  # each fall of the upper bound makes the other engines start again
    Activity.EARLY_GAMES: 8,  # a game on the atom is mostly won soon or never
    Activity.FINAL_PROOF: 10,  # writing it is sure to end the search
}

MOMENTUM = 1.5
"""The upper bound counts as falling until the work is this many times what it was at the last fall."""

EARLY_WORK = 1_000_000
"""The games on an atom count as early for this much work at each width."""


def activity_of_narrowing(spent: int, spent_at_last_fall: int) -> Activity:
    """Whether the upper bound is still falling."""
    return Activity.IMPROVING if spent < MOMENTUM * spent_at_last_fall else Activity.SEARCHING


def activity_of_games(spent_on_this_width: int) -> Activity:
    """Whether a win is still likely."""
    return Activity.EARLY_GAMES if spent_on_this_width < EARLY_WORK else Activity.SEARCHING


def luby(i: int) -> int:
    """Term `i` of 1, 1, 2, 1, 1, 2, 4, …: budgets for restarts that give equal time to each scale.

    It is from Luby, Sinclair and Zuckerman, "Optimal speedup of Las Vegas algorithms" (1993).
    """
    while i & (i + 1):
        i -= (1 << i.bit_length() - 1) - 1
    return (i + 1) // 2


# Rebuilding regions, for upper bounds

SHORTEST_REBUILD = 20_000
"""The least work for an exact attempt on one region. Less would go mostly into setting it up."""

EXACT_PER_GREEDY = 3
"""Exact attempts get this many times the work of greedy ones, which soon stop finding anything."""

CHANCE_OF_A_SMALL_STEP = 0.5
"""How often an exact attempt aims just below the width so far, where the question is about a lower one."""

FIRST_REACH, LEAST_REACH = 8.0, 2.0
"""How many vertices beyond one bag the shortest exact attempt takes in. It adapts, but one vertex changes nothing."""

REACH_AFTER_A_FAILURE, REACH_AFTER_A_TIMEOUT = 1.15, 0.8
"""The reach grows while regions are too small to improve, and shrinks while they take too long."""

REACH_PER_BUDGET = 0.2
"""The reach grows with this power of the budget, since the work grows steeply with the size of a region."""

WIDEST_GREEDY_DRAW = 1.5
"""A greedy region is a share of the atom: the square of a draw up to this. So a third of them are the whole atom."""


def budget_of_rebuild(attempt: int) -> int:
    """The work for each region in this exact attempt, counted from 1."""
    return SHORTEST_REBUILD * luby(attempt)


def reach_of_rebuild(reach: float, budget: int) -> float:
    """How many vertices beyond one bag an exact attempt with this budget takes in."""
    return reach * math.pow(budget / SHORTEST_REBUILD, REACH_PER_BUDGET)


# Blocks and minors, for lower bounds

LONGEST_GROWTH = 100_000_000
"""A growth on the atom keeps all that it finds. After this much work that can be 2 GB, so it is given up."""

SEARCH_FOR_A_CLIQUE = 20_000
"""The work that goes into seeking a heavy clique, once blocks have given a longer reason."""

SHORTEST_HUNT, SHORTEST_CHOSEN_HUNT = 100_000, 20_000_000
"""The least work before a series of minors starts again. Chosen minors are costly to find, and so are kept longer."""

MOST_WAITING, BLOCKS_PER_WAITING = 60, 4
"""Bundles wait so that their bags are covered in bulk. At first few wait, so that large blocks come soon."""

LOWER_BOUND_PER_STRIDE = 8
"""The modest aim goes one step further for each so much of the lower bound, since a high one is far from the width."""

CHEAP_DECISION = 100
"""The work for each vertex of the atom up to which a minor is decided so quickly that choosing would not pay."""

UNDONE_PER_EXTRA_STEP, VERTICES_PER_EXTRA_STEP = 12, 200
"""Minors in a fixed order grow faster as they get larger, and in a large atom, where each is slow to build."""


class Choosing(NamedTuple):
    """How much care goes into choosing the next minor."""

    least_per_vertex: int  # of the work for that choice
    costly: tuple[int, ...]  # for each of these that the last decision has passed, one more step is undone


CHOOSING_DILUTIONS = Choosing(400, (50_000, 300_000))
CHOOSING_SPLITS = Choosing(1500, (300_000, 1_000_000))
"""Splitting a vertex multiplies the blocks, so that choice is worth more care."""


def budget_of_hunt(shortest: int, attempt: int) -> int:
    """The work for this series of minors, counted from 1. Long series get most, since the last minor is the hardest."""
    return shortest * luby(attempt) ** 2


def most_waiting(blocks: int) -> int:
    """How many bundles may wait for their bags to be tried, once so many blocks have been taken up."""
    return min(blocks // BLOCKS_PER_WAITING, MOST_WAITING)


def modest_width(lower: Fraction, is_fractional: bool) -> Fraction:
    """The next lower bound that is worth proving for its own sake: a whole number, or for fractional covers a half."""
    step = Fraction(1, 2) if is_fractional else Fraction(1)
    return step * (math.floor(lower / step) + 1 + lower // LOWER_BOUND_PER_STRIDE)


def steps_in_order(undone: int, size: int) -> int:
    """How many steps the next minor in a fixed order undoes, after so many, in an atom of this size."""
    return 1 + undone // UNDONE_PER_EXTRA_STEP + size // VERTICES_PER_EXTRA_STEP


def budget_of_choice(choosing: Choosing, last_decision: int, size: int) -> int:
    """Half the work of the last decision, since a good choice can save a whole one. A large atom needs more."""
    return max(last_decision // 2, choosing.least_per_vertex * size)


def steps_by_choice(choosing: Choosing, last_decision: int) -> int:
    """How many of the best steps to undo. Costly decisions must be few."""
    return 1 + sum(last_decision > amount for amount in choosing.costly)


# Games

SHORTEST_GAME = 10_000
"""The least work for a game. An engine that has no game to play waits for as long."""

DELAY_OF_GAMES_ON_THE_ATOM = 5 * SHORTEST_GAME
"""An easy query is settled by then."""

PASSES_PER_GAME = 3
"""The shortest game may also follow its guide this many times over, so that it can take back some moves."""

MOVES_PER_AIM = 6
"""A guided game tries so many ways to take one bag or vertex. A restart with another guide pays better than more."""

WIDE_GAP = 2
"""While the best HD is wider than the best GHD by more than one and this, a greedy game often narrows the gap."""


def budget_of_game(one_pass: int, restart: int) -> int:
    """The work for this restart of a game, counted from 1. `one_pass` is that of following its guide once."""
    return (SHORTEST_GAME + PASSES_PER_GAME * one_pass) * luby(restart)


def is_greedy_game_due(restart: int, least: int, most: int) -> bool:
    """At each power of two, and at every other restart while the widths that are left lie far apart."""
    is_power_of_two = restart.bit_count() == 1
    return is_power_of_two or (most > least + WIDE_GAP and restart % 2 == 1)
