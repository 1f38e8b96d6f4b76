"""JSON that other programs have written."""

import json
import sys
from collections import Counter
from typing import Any

from .source import Source

DEEPEST = 20_000


def parse_json(source: Source) -> Any:
    """A repeated key would drop data in silence, so it is an error. A tree nests as deep as it is high."""

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(pairs)) < len(pairs):
            raise source.error(
                None, f"an object repeats the key {Counter(key for key, _ in pairs).most_common()[0][0]!r}"
            )
        return result

    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, DEEPEST))
    try:
        return json.loads(source.text, object_pairs_hook=members, parse_int=_integer)
    except json.JSONDecodeError as error:
        cut = "; is it cut short?" if error.pos >= len(source.text.rstrip()) or "Unterminated" in error.msg else ""
        raise source.error(error.lineno, f"not JSON at column {error.colno}: {error.msg}{cut}") from None
    except RecursionError:
        raise source.error(None, "its JSON is nested too deeply") from None
    finally:
        sys.setrecursionlimit(limit)


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) < 1000 else float("inf")
