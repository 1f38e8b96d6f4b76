"""All the mathematics that the proofs take for granted. `test_principles.py` checks each on small cases.

A parameter called `some` stands for something that the principle says to exist.

docs/proofs.md calls the assumptions by the names below. The bounds in brackets are those of `make proofs`.

- *sums*: If some sets of edges outweigh others, then an edge of positive weight is in more of the former. A sum splits
  into classes, and a sum over one edge is the weight of that edge. These are checked for all real weights on 4 [6]
  edges, except for the last. For width 2 + ℓ it is also assumed that the weight on the fresh vertices can be counted
  edge by edge, which is checked on five extensions.
- *trees*: Six first-order facts about paths hold, and the paths between three nodes meet. These are checked on all
  trees of 3 to 5 [7] nodes.
- *pigeonhole*: Of N + 1 pigeons in N holes, two share a hole. This is checked for N up to 3 [5].
- *induction*: What fails for a natural number has a first failure. This is checked for numbers up to 6.
- *recurrences*: A sum, a power and the sum over tuples obey their recurrences, which `tuple_sum.py` states. These are
  checked on sampled lists.
- *cliques*: A clique lies in some bag (`lem:clique`), as `extension.py` states it. That formula itself is not run on
  small cases, but `test_basic_lemmas.py` samples the lemma. Cliques of four vertices need no assumption.

Besides these, each result assumes its own hypotheses, such as the definition of an FHD.
"""

from .logic import And, Implies, Not, Or, are_distinct, count, within


def paths(between, a, b, x, y):
    """In a tree, `between(a, x, b)` says that `x` is on the path from `a` to `b`."""
    return And(
        between(a, a, b),
        Implies(between(a, x, a), x == a),
        Implies(between(a, x, b), between(b, x, a)),
        Implies(between(a, x, b), Or(between(a, x, y), between(y, x, b))),
        Implies(And(between(a, x, b), between(a, y, x)), between(y, x, b)),
        Implies(And(between(a, x, b), between(a, y, b)), Or(between(a, x, y), between(a, y, x))),
    )


def median(between, a, b, c, some):
    """The three paths between three nodes of a tree meet."""
    return And(between(a, some, b), between(b, some, c), between(a, some, c))


def comparison(total, is_positive, left, right, some):
    """If the sets on the left weigh more than those on the right, an edge of positive weight is in more of them."""
    is_in_more = count(edges.has(some) for edges in left) > count(edges.has(some) for edges in right)
    return Implies(sum(map(total, left)) > sum(map(total, right)), And(is_positive(some), is_in_more))


def grouping(whole, part, classes, some):
    """A sum that is split into classes is no less than a few of its parts, unless a part is negative."""
    return Implies(And(are_distinct(classes), whole < sum(map(part, classes))), part(some) < 0)


def pigeonhole(hole, holes, some, some_later):
    """With one pigeon more than there are holes, a pigeon is in no hole, or shares it with a later one."""
    shares = And(some < some_later, some_later <= holes + 1, hole(some) == hole(some_later))
    return Implies(holes >= 0, And(within(some, 1, holes + 1), Or(Not(within(hole(some), 1, holes)), shares)))


def induction(holds, k, some):
    """What fails for a natural number `k` fails at 0, or fails somewhere up to `k` right after it held."""
    return Implies(
        And(k >= 0, Not(holds(k))), And(within(some, 0, k), Not(holds(some)), Or(some == 0, holds(some - 1)))
    )


def disjoint_sums(whole, part, keys):
    """Sums over disjoint sets of edges are not negative, and together no more than the sum over all those edges."""
    parts = [part(key) for key in keys]
    return And(whole >= 0, *(x >= 0 for x in parts), Implies(are_distinct(keys), sum(parts) <= whole))


def fresh_loads(r, q, on_ring, on_joins):
    """If `r` fresh vertices are covered: a join holds one of them, and an edge of the ring or a chord at most `q`."""
    return q * on_ring + on_joins >= r
