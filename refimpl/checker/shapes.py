"""The shapes of JSON values. A reader gives the meaning of a value, or raises `Unreadable`."""

import json
import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from sys import intern
from typing import Any, TypeVar

T = TypeVar("T")
Place = tuple[str | int, ...]  # the keys and indices that lead to a value
Reader = Callable[[Any, Place], T]
JSON_TYPES = {dict: "an object", list: "an array", str: "a string", int: "an integer"}
TOO_LONG = "more digits than Python's limit, which PYTHONINTMAXSTRDIGITS sets"
NUMBER = re.compile("-?[0-9]+(/0*[1-9][0-9]*)?")
_fraction = lru_cache(4096)(Fraction)  # a certificate repeats a few numbers many times


class Unreadable(ValueError):
    """The data is not JSON in the shapes of a certificate. The message says where, and why."""


def read_text(data: bytes | str, read: Reader[T]) -> T:
    """Read the JSON value in a text. It must be UTF-8, and a byte-order mark is ignored."""
    try:
        text = (data if isinstance(data, str) else data.decode()).removeprefix("\ufeff")
        try:
            value = json.loads(text, object_pairs_hook=_object)
        except ValueError:  # again, more slowly, to find the place of an integer that is too long
            value = json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start}: not UTF-8") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise Unreadable(f"{place}: not JSON ({error.msg})") from None
    except RecursionError:
        raise fault((), "arrays or objects are nested too deeply") from None
    return read(value, ())


# The JSON parser does not tell these two hooks where it is. So they raise nothing, but leave an
# `Unreadable` in place of the bad value. `expect` meets it later, and raises it with its place.
def _object(pairs: list[tuple[str, object]]) -> dict[str, object] | Unreadable:
    members = dict(pairs)
    if len(members) < len(pairs):
        repeated, _ = Counter(key for key, _ in pairs).most_common()[0]
        return Unreadable(f"the key {repeated!r} is repeated")
    return members


def _integer(text: str) -> int | Unreadable:
    try:
        return int(text)
    except ValueError:
        return Unreadable(TOO_LONG)


def fault(place: Place, cause: object) -> Unreadable:
    """The error for a value, with the path to it."""
    steps = [f".{key}" if re.fullmatch("[a-z_]+", str(key)) else f"[{key!r}]" for key in place]
    path = "".join(steps).removeprefix(".")
    return Unreadable(f"{path or 'top level'}: {cause}")


def expect(wanted: type[T], value: object, place: Place) -> T:
    """The value, if it has exactly this type. For `isinstance`, true would be an integer."""
    if type(value) is wanted:
        return value
    raise fault(place, value if isinstance(value, Unreadable) else f"expected {JSON_TYPES[wanted]}")


integer: Reader[int] = partial(expect, int)


def name(value: object, place: Place) -> str:
    """Any string. Names are interned, so that long ones compare as fast as short ones."""
    return intern(expect(str, value, place))


def number(value: Any, place: Place) -> Fraction:
    """A string such as "2" or "3/2", read exactly."""
    if not NUMBER.fullmatch(expect(str, value, place)):
        raise fault(place, f"expected a number such as '2' or '3/2', not {value[:40]!r}")
    try:
        return _fraction(value)
    except ValueError:
        raise fault(place, TOO_LONG) from None


def name_set(value: object, place: Place) -> frozenset[str]:
    """An array of names, in which order and repeats mean nothing."""
    items = expect(list, value, place)
    if set(map(type, items)) == {str}:  # the same as below, without a call for each name
        return frozenset(map(intern, items))
    return frozenset(array(name)(items, place))


def array(read_item: Reader[T], of_two: bool = False) -> Reader[tuple[T, ...]]:
    """The reader of an array."""

    def read(value: object, place: Place) -> tuple[T, ...]:
        items = expect(list, value, place)
        if of_two and len(items) != 2:
            raise fault(place, "expected an array of two")
        return tuple([read_item(item, (*place, i)) for i, item in enumerate(items)])

    return read


def mapping(read_item: Reader[T]) -> Reader[dict[str, T]]:
    """The reader of an object whose keys are names."""

    def read(value: object, place: Place) -> dict[str, T]:
        members = expect(dict, value, place)
        return {intern(key): read_item(item, (*place, key)) for key, item in members.items()}

    return read


def optional(read: Reader[T]) -> Reader[T | None]:
    """The reader that also takes null."""
    return lambda value, place: None if value is None else read(value, place)


class Fields:
    def __init__(self, value: object, place: Place) -> None:
        self.left, self.place = expect(dict, value, place), place  # the fields not taken yet

    def take(self, key: str, read: Reader[T]) -> T:
        """Read a field, which must be there."""
        if key not in self.left:
            raise fault(self.place, f"the field {key!r} is missing")
        return read(self.left.pop(key), (*self.place, key))

    def take_word(self, key: str, words: tuple[str, ...]) -> str:
        """Read a field that must be one of these strings."""
        word = self.take(key, name)
        if word not in words:
            raise fault((*self.place, key), "expected " + " or ".join(map(repr, words)))
        return word


def record(build: Callable[[Fields], T]) -> Reader[T]:
    """The reader of an object that has exactly the fields that `build` takes."""

    def read(value: object, place: Place) -> T:
        fields = Fields(value, place)
        result = build(fields)
        if fields.left:
            raise fault(place, f"the field {min(fields.left)!r} is unknown")
        return result

    return read
