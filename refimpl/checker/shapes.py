"""From JSON text to a `Certificate`. The annotations of the model's classes are the shapes."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache, partial
from types import NoneType, UnionType
from typing import Any, Literal, cast, get_args, get_origin

from .model import Certificate, Trivial

Place = tuple[str | int, ...]  # the keys and indices that lead to a value
JSON_TYPES = {dict: "an object", list: "an array", str: "a string", int: "an integer", Fraction: "a number in a string"}


class Unreadable(ValueError):
    """The data lacks the shapes. The parser leaves one in place of a bad value, so that `expect` can say where."""


def fault(place: Place, cause: object) -> Unreadable:
    path = "".join(f".{key}" if re.fullmatch("[a-z_]+", str(key)) else f"[{key!r}]" for key in place)
    return Unreadable(f"{path.removeprefix('.') or 'top level'}: {cause}")


def expect(wanted: type, value: Any, place: Place) -> Any:
    if type(value) is not wanted:  # not isinstance, for which true is an integer
        raise fault(place, value if isinstance(value, Unreadable) else f"expected {JSON_TYPES[wanted]}")
    return value


def take(shape: Any, members: dict[str, Any], key: str, place: Place) -> Any:
    if key not in members:
        raise fault(place, f"the field {key!r} is missing")
    return convert(shape, members.pop(key), (*place, key))


@cache
def dissect(shape: Any) -> tuple[Any, tuple[Any, ...]]:
    return get_origin(shape), get_args(shape)


def convert(shape: Any, value: Any, place: Place) -> Any:
    """The meaning of a JSON value. The recursion follows the shape, whose depth is fixed, and never the value."""
    if shape is int or shape is str:
        return expect(shape, value, place)
    if shape is Fraction:
        return expect(Fraction, parse_number(Fraction, expect(str, value, place)), place)
    form, parts = dissect(shape)
    if form is Mapping:
        return {key: convert(parts[1], item, (*place, key)) for key, item in expect(dict, value, place).items()}
    if form is tuple or form is frozenset:
        if len(expect(list, value, place)) != 2 and parts in ((str, str), (int, int)):
            raise fault(place, "expected an array of two")
        if parts[0] in (int, str) and set(map(type, value)) <= {parts[0]}:  # as below, without a call for each item
            return form(value)
        return form(convert(parts[0], item, (*place, i)) for i, item in enumerate(value))
    if form is Literal:
        if expect(str, value, place) not in parts:
            raise fault(place, "expected " + " or ".join(map(repr, parts)))
        return value
    if form is UnionType:
        forms = {part.__name__.lower(): part for part in parts if part is not NoneType}
        if NoneType in parts and (value is None or len(forms) == 1):
            return None if value is None else convert(parts[0], value, place)
        tag = "method" if Trivial in parts else "rule"  # the field that names the class
        shape = forms[take(Literal[*forms], expect(dict, value, place), tag, place)]
    members = expect(dict, value, place)
    fields = {key: take(part, members, key, place) for key, part in shape.__annotations__.items()}
    if members:
        raise fault(place, f"the field {min(members)!r} is unknown")
    return shape(**fields)


@lru_cache(maxsize=4096)
def parse_number(make: type, text: str) -> Any:
    if not re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", text):
        return Unreadable(f"expected a number such as '2' or '3/2', not {text[:40]!r}")
    try:
        return make(text)
    except ValueError:
        return Unreadable("more digits than Python's limit, which PYTHONINTMAXSTRDIGITS sets")


def parse_object(members: list[tuple[str, object]]) -> dict[str, object] | Unreadable:
    if len(result := dict(members)) < len(members):
        return Unreadable(f"the key {Counter(key for key, _ in members).most_common(1)[0][0]!r} is repeated")
    return result


def read(data: bytes | str) -> Certificate:
    try:
        text = (data if isinstance(data, str) else data.decode()).removeprefix("\ufeff")
        try:
            members = json.loads(text, object_pairs_hook=parse_object)
        except ValueError:  # again, more slowly, to find the place of an integer that is too long
            members = json.loads(text, object_pairs_hook=parse_object, parse_int=partial(parse_number, int))
    except UnicodeDecodeError as error:
        raise Unreadable(f"byte {error.start}: not UTF-8") from None
    except json.JSONDecodeError as error:
        raise Unreadable(f"line {error.lineno}, column {error.colno}: not JSON ({error.msg})") from None
    except RecursionError:
        raise fault((), "arrays or objects are nested too deeply") from None
    take(Literal["refimpl-certificate"], expect(dict, members, ()), "format", ())
    if (version := take(int, members, "version", ())) != 1:
        raise fault(("version",), f"{version} needs a newer release of refimpl" if version > 1 else "expected 1")
    return cast(Certificate, convert(Certificate, members, ()))
