"""The paper's algorithms as methods of `solve`. They decide one width; here they also find the least."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction

from ...model.decomposition import Decomposition
from ...model.derived import union
from ...model.hypergraph import Hypergraph
from ...model.kinds import TRAITS
from ...model.width import Limit
from ...paper import approximation, fhd, ghd, vc
from ...paper.budget import Budget, Outgrown, TooManyBags
from ...paper.cases import LARGEST_C, Case, Cases
from .task import Task

Finding = Decomposition | Limit
"""A limit means that the method has found no decomposition within it, and that there is none."""


@dataclass(frozen=True)
class Guarantee:
    """What an approximation promises. `allows` gives a width that keeps the promise, from any lower bound on fhw."""

    words: str
    allows: Callable[[Fraction], Fraction]


class Method:
    """One task on one hypergraph. Its parameters are computed at once, and its search as `findings` is read."""

    def __init__(self, hypergraph: Hypergraph, task: Task, budget: Budget) -> None:
        cases = Cases(hypergraph, budget.tick)
        self.task, self.budget, self.reduced = task, budget, cases.hypergraph
        self.twins = {twins[0]: frozenset(twins) for twins in hypergraph.twins}
        self.case: Case = cases.bmip_with(task.c) if task.c else getattr(cases, task.method.removesuffix("-coarse"))
        self.is_small = all(cases.is_small(value) for letter, value in self.case.parameters.items() if letter != "c")

    @property
    def guarantee(self) -> Guarantee | None:
        """What the method promises about the width that it finds, or None if it is exact."""
        k, epsilon = self.task.width, self.task.epsilon
        if self.task.method == "vc":
            d = self.case.parameters["vc"]
            if k is not None:
                most = vc.guarantee(k, d)
                return Guarantee(f"the width is at most {most}, which is promised if fhw <= {k}", lambda _: most)
            words = f"the width is at most {3 << d + 2} * fhw * ceil(log2(11 * fhw)) + 1"
            return Guarantee(words, lambda lower: vc.guarantee(lower, d))
        if epsilon is None:
            return None
        if k is None:
            return Guarantee(f"the width is within {epsilon} of fhw", lambda lower: lower + epsilon)
        most = k * (1 + epsilon)
        return Guarantee(f"the width is at most {k} * (1 + {epsilon}) = {most}", lambda _: most)

    def findings(self) -> Iterator[Finding]:
        """Raises `Outgrown`, with a message for the user, if a family is too large."""
        for found in self._on_reduced():
            if isinstance(found, Decomposition):
                nodes = (replace(node, bag=union(self.twins[v] for v in node.bag)) for node in found.nodes)
                yield Decomposition(tuple(nodes))
            else:
                yield found

    def _on_reduced(self) -> Iterator[Finding]:
        k, most, epsilon = self.task.width, self.task.max_width, self.task.epsilon
        if self.task.method == "vc":
            yield self._through_hd(k)
        elif most is not None and epsilon is not None:
            for result in approximation.approximation_scheme(self._find_fhd, most, epsilon):
                yield result.found or Limit.at_most(result.k)
        elif k is not None:
            limit = Limit.at_most(k)
            yield (self._find_fhd(k, epsilon) if epsilon else self._decide(limit)) or limit
        else:
            yield from self._least_width()

    def _least_width(self) -> Iterator[Finding]:
        """Up through the integers to the first decomposition. For fhw, then down until there is no narrower one."""
        k = 0
        while (found := self._decide(Limit.at_most(k))) is None:
            yield Limit.at_most(k)
            k += 1
        yield found
        while found and found.width > 1 and TRAITS[self.task.kind].is_fractional:
            limit = Limit.below(found.width)
            yield (found := self._decide(limit)) or limit

    def _decide(self, limit: Limit) -> Decomposition | None:
        hypergraph, method, budget = self.reduced, self.task.method, self.budget
        if TRAITS[self.task.kind].is_fractional:
            with self._blaming(limit):
                return {"rank": fhd.rank, "degree": fhd.degree, "bip": fhd.bip}[method](hypergraph, limit, budget)
        k = min(limit.floor(), len(hypergraph.edges))
        with self._blaming(Limit.at_most(k)):
            if method == "bmip":
                return ghd.bmip(hypergraph, k, self.case.parameters["c"], budget)
            return {"bip": ghd.bip, "bip-coarse": ghd.bip_coarse, "degree": ghd.degree}[method](hypergraph, k, budget)

    def _find_fhd(self, k: Fraction, epsilon: Fraction) -> Decomposition | None:
        with self._blaming(Limit.at_most(k)):
            return approximation.find_fhd(self.reduced, k, epsilon, self.case.parameters["c"], self.budget)

    def _through_hd(self, k: Fraction | None) -> Finding:
        k = Fraction(len(self.reduced.edges)) if k is None else k
        for width in range(math.floor(vc.guarantee(k, self.case.parameters["vc"])) + 1):
            with self._blaming(Limit.at_most(width)):
                if found := vc.through_hd(self.reduced, width, self.budget):
                    return found
        return Limit.at_most(k)

    @contextmanager
    def _blaming(self, limit: Limit) -> Iterator[None]:
        try:
            yield
        except Outgrown as error:
            raise Outgrown(
                f"the method {self.task.method} gave up: listing its {error} takes more than {self.budget.most:,} "
                f"sets (--max-sets). To blame is {self._culprit(error, limit)}"
            ) from None

    def _culprit(self, error: Outgrown, limit: Limit) -> str:
        """What is to blame for a family that is too large to list, in words for the user.

        The first of these that applies is blamed:

        1. The bound on q, if q had risen past the width k. Here q is the number of subedges in a candidate bag.
        2. The method's parameter, if it is not small in the sense of `paper/cases.py`. The degree is blamed only if the
           subedges themselves could not be listed.
        3. A `c` above 4 that the caller has asked for.
        4. The width, if a candidate bag is a union of more than one set.
        5. The size of the hypergraph.

        So the message never blames a small parameter by itself, nor a width that played no part.
        """
        task, k = self.task, limit.value
        width = f"a width below {k}" if limit.strict else f"the width k = {k}"
        if error.q > 1 and error.q > k:
            bound = error.bound if error.bound < 10**6 else "out of reach"
            causes = f"epsilon = {task.epsilon}, {width}" if task.epsilon else width
            return f"the bound on q, which is {bound} for {causes} and the {self.case.words}; q had risen to {error.q}"
        # A large degree need not give many subedges. If they could be listed, the bags are many for another reason.
        if not self.is_small and not (task.method == "degree" and isinstance(error, TooManyBags)):
            return f"the {self.case.words}, with {width}"
        if task.c and task.c > LARGEST_C:
            return f"c = {task.c}, with {width}"
        raises_q = TRAITS[task.kind].is_fractional and task.method not in ("rank", "vc")
        is_a_union = error.q > 1 if raises_q else k > 1
        if is_a_union:
            return f"{width} of the HD" if task.method == "vc" else f"{width}, with the {self.case.words}"
        return f"the size of the hypergraph: {len(self.reduced.vertices):,} vertices, {len(self.reduced.edges):,} edges"
