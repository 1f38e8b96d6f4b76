"""JSON that other programs have written."""

import json
import re
from collections import Counter
from typing import Any

from ...resources.limits import JSON_DEPTH, require_digits
from .source import Source

Path = tuple[str | int, ...]
"""The keys and indices that lead from the top to a value."""

CLOSERS = {"[": "]", "{": "}"}
STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]')
TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|[\[\]{},:]|[^\s\[\]{},:]+')
NO_SPACE = re.compile(r"[^ \t\n\r]|\Z")


def parse_json(source: Source) -> Any:
    """A repeated key would drop data in silence, so it is an error. A tree nests as deep as it is high."""

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(pairs)) < len(pairs):
            repeated = Counter(key for key, _ in pairs).most_common()[0][0]
            raise source.error(None, f"an object repeats the key {repeated[:40]!r}")
        return result

    def integer(digits: str) -> int:
        require_digits(len(digits.lstrip("-")), f"{source.name}: the integer {digits[:20]}...")
        return int(digits)

    _require_depth(source)
    decoder = json.JSONDecoder(object_pairs_hook=members, parse_int=integer)
    try:
        try:
            return decoder.decode(source.text)
        except RecursionError:
            return decode_deep(decoder, source.text)
    except json.JSONDecodeError as error:
        cut = "; is it cut short?" if error.pos >= len(source.text.rstrip()) or "Unterminated" in error.msg else ""
        raise source.error(error.lineno, f"not JSON at column {error.colno}: {error.msg}{cut}") from None


def line_of_member(source: Source, path: Path) -> int | None:
    """Where a value starts, in a text that has been parsed already."""
    here: list[str | int] = []
    previous = ":"
    for match in TOKEN.finditer(source.text):
        token, is_in_array = match[0], bool(here) and isinstance(here[-1], int)
        if token in ("]", "}"):
            here.pop()
        elif token == "," and is_in_array:
            here[-1] = int(here[-1]) + 1
        elif previous == ":" or is_in_array:
            if len(here) == len(path) and tuple(here) == path:
                return source.line_at(match.start())
            if token in CLOSERS:
                here.append(0 if token == "[" else "")
        elif token.startswith('"'):
            here[-1] = json.loads(token)
        previous = token
    return None


def _require_depth(source: Source) -> None:
    depth, most = 0, JSON_DEPTH.value
    if sum(map(source.text.count, CLOSERS)) <= most:
        return
    for match in STRING_OR_BRACKET.finditer(source.text):
        if (depth := depth + (match[0] in "[{") - (match[0] in "]}")) > most:
            raise JSON_DEPTH.refusal(f"{source.place(source.line_at(match.start()))}: its JSON is nested too deeply")


def decode_deep(decoder: json.JSONDecoder, text: str) -> Any:
    """As `decoder.decode`, without recursion. While an object is open, its items are keys and values in turn."""

    def after_space(offset: int) -> int:
        return next(NO_SPACE.finditer(text, offset)).start()

    top: list[Any] = []
    stack, at = [("", top)], after_space(0)
    while not top:
        closer, items = stack[-1]
        follows_key = closer == "}" and len(items) % 2 == 1
        if closer and not follows_key and text.startswith(closer, at):
            stack.pop()
            pairs = zip(items[::2], items[1::2], strict=True)
            stack[-1][1].append(items if closer == "]" else decoder.object_pairs_hook(list(pairs)))
            at = after_space(at + 1)
            continue
        if items:
            if not text.startswith(separator := ":" if follows_key else ",", at):
                raise json.JSONDecodeError(f"Expecting {separator!r} delimiter", text, at)
            at = after_space(at + 1)
        if closer == "}" and not follows_key and not text.startswith('"', at):
            raise json.JSONDecodeError("Expecting property name enclosed in double quotes", text, at)
        if (opener := text[at : at + 1]) in CLOSERS:
            stack.append((CLOSERS[opener], []))
            at += 1
        else:
            value, at = decoder.raw_decode(text, at)
            items.append(value)
        at = after_space(at)
    if at < len(text):
        raise json.JSONDecodeError("Extra data", text, at)
    return top[0]
