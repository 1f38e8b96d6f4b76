"""Classes of things that have been declared equal."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Thing = TypeVar("Thing", bound=Hashable)


class Partition(Generic[Thing]):
    """A union-find structure, in which each thing is alone in its class until it is joined to another."""

    def __init__(self) -> None:
        self._parent: dict[Thing, Thing] = {}

    def first(self, thing: Thing) -> Thing:
        """The same member for all of a class."""
        while (parent := self._parent.get(thing, thing)) != thing:
            self._parent[thing] = thing = self._parent.get(parent, parent)
        return thing

    def join(self, one: Thing, other: Thing) -> bool:
        """Returns whether they were apart."""
        one, other = self.first(one), self.first(other)
        self._parent[other] = one
        return one != other
