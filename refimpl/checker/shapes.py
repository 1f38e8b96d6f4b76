"""From JSON text to a `Certificate`. The annotations of the model's classes are the shapes."""

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, lru_cache, partial
from sys import intern
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin

from .model import Certificate, Trivial

Place = tuple[str | int, ...]  # the keys and indices that lead to a value
Reader = Callable[[Any, Place], Any]  # gives the meaning of the JSON value at a place
JSON_TYPES = {dict: "an object", list: "an array", str: "a string", int: "an integer"}
TOO_LONG = "more digits than Python's limit, which PYTHONINTMAXSTRDIGITS sets"
NUMBER = re.compile("(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


class Unreadable(ValueError):
    """The data lacks the shapes. The parser leaves one in place of a bad value, so that `expect` can say where."""


def fault(place: Place, cause: object) -> Unreadable:
    path = "".join(f".{key}" if re.fullmatch("[a-z_]+", str(key)) else f"[{key!r}]" for key in place)
    return Unreadable(f"{path.removeprefix('.') or 'top level'}: {cause}")


def expect(wanted: type, value: Any, place: Place) -> Any:
    if type(value) is not wanted:  # not isinstance, for which true is an integer
        raise fault(place, value if isinstance(value, Unreadable) else f"expected {JSON_TYPES[wanted]}")
    return value


def take(members: dict[str, Any], key: str, read_value: Reader, place: Place) -> Any:
    if key not in members:
        raise fault(place, f"the field {key!r} is missing")
    return read_value(members.pop(key), (*place, key))


@cache
def reader(shape: Any) -> Reader:
    """The recursion follows the shape, whose depth is fixed, and never the value."""
    form, parts = get_origin(shape), get_args(shape)
    if shape is int:
        return partial(expect, int)
    if shape is str:  # names are interned, so that long ones compare as fast as short ones
        return lambda value, place: intern(expect(str, value, place))
    if shape is Fraction:
        return read_number
    if form is Literal:
        return partial(read_word, parts)
    if form is Mapping:
        return partial(read_mapping, reader(parts[1]))
    if form is tuple or form is frozenset:
        return partial(read_array, form, parts, reader(parts[0]))
    if form is not UnionType:
        return partial(read_record, shape, {key: reader(part) for key, part in shape.__annotations__.items()})
    options = {part.__name__.lower(): reader(part) for part in parts if part is not NoneType}
    tag = "method" if Trivial in parts else "rule"  # the field that names the class
    read_other = partial(read_tagged, tag, options) if len(options) > 1 else reader(parts[0])
    return lambda value, place: None if value is None and NoneType in parts else read_other(value, place)


def read_number(value: Any, place: Place) -> Fraction:
    if isinstance(number := parse_number(expect(str, value, place)), Unreadable):
        raise fault(place, number)
    return number


def read_word(words: tuple[str, ...], value: Any, place: Place) -> Any:
    if expect(str, value, place) not in words:
        raise fault(place, "expected " + " or ".join(map(repr, words)))
    return value


def read_mapping(read_item: Reader, value: Any, place: Place) -> Any:
    return {intern(key): read_item(item, (*place, key)) for key, item in expect(dict, value, place).items()}


def read_array(form: type, parts: tuple[Any, ...], read_item: Reader, value: Any, place: Place) -> Any:
    if len(expect(list, value, place)) != 2 and parts in ((str, str), (int, int)):
        raise fault(place, "expected an array of two")
    if set(map(type, value)) == {parts[0]}:  # all names or all integers: as below, without a call for each
        return form(map(intern, value) if parts[0] is str else value)
    return form([read_item(item, (*place, i)) for i, item in enumerate(value)])


def read_record(shape: type, fields: Mapping[str, Reader], value: Any, place: Place) -> Any:
    members = expect(dict, value, place)
    record = shape(*[take(members, key, read_field, place) for key, read_field in fields.items()])
    if members:
        raise fault(place, f"the field {min(members)!r} is unknown")
    return record


def read_tagged(tag: str, options: Mapping[str, Reader], value: Any, place: Place) -> Any:
    return options[take(expect(dict, value, place), tag, partial(read_word, tuple(options)), place)](value, place)


@lru_cache
def parse_number(text: str) -> Fraction | Unreadable:
    if not (match := NUMBER.fullmatch(text)):
        return Unreadable(f"expected a number such as '2' or '3/2', not {text[:40]!r}")
    try:
        return Fraction(int(match[1]), int(match[2] or 1))
    except ValueError:
        return Unreadable(TOO_LONG)


def parse_integer(text: str) -> int | Unreadable:
    try:
        return int(text)
    except ValueError:
        return Unreadable(TOO_LONG)


def parse_object(members: list[tuple[str, object]]) -> dict[str, object] | Unreadable:
    if len(result := dict(members)) < len(members):
        return Unreadable(f"the key {Counter(key for key, _ in members).most_common()[0][0]!r} is repeated")
    return result


def read(data: bytes | str) -> Certificate:
    try:
        text = (data if isinstance(data, str) else data.decode()).removeprefix("\ufeff")
        try:
            members = json.loads(text, object_pairs_hook=parse_object)
        except ValueError:  # again, more slowly, to find the place of an integer that is too long
            members = json.loads(text, object_pairs_hook=parse_object, parse_int=parse_integer)
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start}: not UTF-8") from None
    except json.JSONDecodeError as error:
        raise Unreadable(f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})") from None
    except RecursionError:
        raise fault((), "arrays or objects are nested too deeply") from None
    take(expect(dict, members, ()), "format", reader(Literal["refimpl-certificate"]), ())
    if (version := take(members, "version", reader(int), ())) > 1:
        raise fault(("version",), f"{version} needs a newer release of refimpl")
    if version < 1:
        raise fault(("version",), "expected 1")
    certificate: Certificate = reader(Certificate)(members, ())
    return certificate
