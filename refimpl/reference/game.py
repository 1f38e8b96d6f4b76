"""An HD of width k, or the proof that there is none: the game of a robber and k marshals.

The robber is in a connected set of vertices, his *component*. In a *move*, the marshals occupy up to k edges. These
must hold the whole border of the component, so that he cannot get out, and at least one vertex inside it. He then runs
to a component of what is left. The marshals win once nothing is left.

They can win exactly if there is an HD of width at most k, and their moves are its covers. That rests on a normal
form, like the component normal form of Section 4: any HD can be arranged so that each subtree is for one component,
which makes each cover a move. The normal form and the recursion, called k-decomp, are from Gottlob, Leone and
Scarcello, "Hypertree decompositions and tractable queries" (2002). The game is from their "Robbers, marshals, and
guards" (2003).
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from ..model.derived import Tick, components, union
from ..model.hypergraph import Hypergraph, Vertices
from ..model.refutation import EscapeStrategy
from .trees import Tree, border


def play(hypergraph: Hypergraph, arena: Vertices, k: int, tick: Tick) -> Tree | EscapeStrategy:
    """An HD of width at most k for `arena`, which is a component of the hypergraph, or else the robber's strategy.

    That strategy is the list of the components that the search has found to be lost, with the arena first. Whatever the
    marshals do on one of them, he can run to another. So he is never caught, which proves that hw is at least k + 1.

    Each level of the tree is a level of recursion, so a tree some hundreds of nodes deep raises `RecursionError`.
    """
    outcomes: dict[Vertices, Tree | None] = {}

    def win(component: Vertices) -> Tree | None:
        """The tree for the component, or None if the marshals lose on it. Each component is decided once."""
        if component not in outcomes:
            outcomes[component] = try_each_move(component)
        return outcomes[component]

    def try_each_move(component: Vertices) -> Tree | None:
        for edges, bag in moves(hypergraph, component, k, tick):
            children = win_each(components(hypergraph, component - bag))
            if children is not None:
                return Tree(bag, dict.fromkeys(edges, Fraction(1)), children)
        return None

    def win_each(smaller: Iterator[Vertices]) -> tuple[Tree, ...] | None:
        trees = []
        for component in smaller:
            tree = win(component)
            if tree is None:
                return None
            trees.append(tree)
        return tuple(trees)

    if tree := win(arena):
        return tree
    lost = [component for component, outcome in outcomes.items() if outcome is None and component != arena]
    return EscapeStrategy(width=Fraction(k + 1), sets=(arena, *lost))


def moves(
    hypergraph: Hypergraph, component: Vertices, k: int, tick: Tick
) -> Iterator[tuple[tuple[str, ...], Vertices]]:
    """The edges of each move, with its bag: all that they hold of the component and its border.

    The bags below will have only vertices of the component and its border. So the bag leaves out no vertex of these
    edges that occurs below it, which is the special condition.
    """
    to_guard = border(hypergraph, component)
    in_reach = component | to_guard
    useful = [name for name, edge in hypergraph.edges.items() if edge & in_reach]
    for size in range(1, min(k, len(useful)) + 1):
        for edges in combinations(useful, size):
            tick()
            bag = union(hypergraph.edges[name] for name in edges) & in_reach
            if to_guard <= bag and bag & component:
                yield edges, bag
