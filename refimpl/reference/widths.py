"""The least width of a hypergraph, and whether its width is within a limit."""

from collections.abc import Callable, Iterator

from ..model.decomposition import Decomposition
from ..model.derived import Tick, carry_on, components
from ..model.hypergraph import Hypergraph, Vertices
from ..model.kinds import TRAITS, Kind
from ..model.refutation import Refutation, TrivialBound
from ..model.width import Limit
from .blocks import grow_blocks
from .covers import Covers
from .game import play
from .leaves import put_back, take_off
from .trees import Tree, joined


def solve(hypergraph: Hypergraph, kind: Kind, tick: Tick = carry_on) -> Iterator[Refutation | Decomposition]:
    """Ever higher lower bounds, each with its proof, and then a decomposition as narrow as the last of them.

    Each round asks whether the lower bound so far can be reached. If not, the refutation proves a higher one. That is
    the next whole number or the cost of some set of vertices, so the rounds come to an end.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> *refutations, decomposition = solve(triangle, "fhd")
    >>> print(refutations[-1].width, decomposition.width)
    3/2 3/2
    """
    found: Refutation | Decomposition = TrivialBound()
    while not isinstance(found, Decomposition):
        yield found
        found = decide(hypergraph, kind, Limit.at_most(found.width), tick)
    yield found


def decide(hypergraph: Hypergraph, kind: Kind, limit: Limit, tick: Tick = carry_on) -> Refutation | Decomposition:
    """A decomposition within the limit, or else a refutation: the proof of a lower bound that is past the limit.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> print(decide(triangle, "hd", Limit.at_most(2)))
    {x, y} covered by r
    `- {x, y, z} covered by r, s
    >>> refutation = decide(triangle, "hd", Limit.at_most(1))
    >>> print(type(refutation).__name__, refutation.width)
    EscapeStrategy 2
    """
    if not limit.admits(0):
        return TrivialBound()
    if TRAITS[kind].special_condition:
        return by_components(hypergraph, lambda component: play(hypergraph, component, limit.floor(), tick))
    # The core is an induced subhypergraph, so a lower bound on it holds for the whole (Section 2.3).
    core, leaves = take_off(hypergraph, tick)
    covers = Covers(core, TRAITS[kind].cost, tick)
    found = by_components(core, lambda component: grow_blocks(core, component, covers, limit, tick))
    return put_back(found, leaves) if isinstance(found, Decomposition) else found


def by_components(
    hypergraph: Hypergraph, search: Callable[[Vertices], Tree | Refutation]
) -> Refutation | Decomposition:
    """Search each component of the hypergraph by itself. A refutation for one of them holds for the whole."""
    trees = []
    for component in components(hypergraph, hypergraph.vertices):
        outcome = search(component)
        if not isinstance(outcome, Tree):
            return outcome
        trees.append(outcome)
    return joined(trees)
