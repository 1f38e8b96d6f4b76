"""From text to sqlglot's trees, within limits: its parser recurses, and can backtrack for exponential time."""

import logging
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

from sqlglot import Dialect, exp, parser
from sqlglot.errors import TokenError
from sqlglot.tokenizer_core import Token

from ..messages.errors import InputError
from ..resources.limits import SQL_DEPTH, SQL_STEPS
from .source import Source

DIALECTS = (None, "postgres", "mysql", "tsql")
FRAMES_A_LEVEL = 40
STEPS_A_TOKEN = 10
NESTING = {"L_PAREN": 1, "L_BRACKET": 1, "L_BRACE": 1, "R_PAREN": -1, "R_BRACKET": -1, "R_BRACE": -1}
OPEN_ENDS = ("ON", "USING", "COMMA", "DOT", "ALIAS", "WHERE")


@contextmanager
def sqlglot_at_work(source: Source) -> Iterator[None]:
    """It gets room to recurse, and logs nothing: what it cannot parse is reported here, with its place."""
    log, frames = logging.getLogger("sqlglot"), sys.getrecursionlimit()
    sys.setrecursionlimit(min(frames + FRAMES_A_LEVEL * SQL_DEPTH.value, 2**31 - 1))
    disabled, log.disabled = log.disabled, True
    try:
        yield
    except RecursionError:
        raise SQL_DEPTH.refusal(f"{source.name}: this SQL is nested too deeply") from None
    finally:
        log.disabled = disabled
        sys.setrecursionlimit(frames)


def statements(source: Source) -> list[exp.Expr]:
    """In the first dialect that can read them."""
    errors = []
    for dialect in ["oracle"] if re.search(r"\(\s*\+\s*\)", source.text) else DIALECTS:
        try:
            return _in_dialect(source, dialect)
        except (InputError, RecursionError, MemoryError):
            raise
        except Exception as error:  # on odd text, sqlglot also fails with errors that are not its own
            if isinstance(error.__cause__, RecursionError):
                raise error.__cause__ from None
            errors.append(error)
    details = (getattr(errors[0], "errors", None) or [{}])[0]
    where = " in a quote or a comment" if isinstance(errors[0], TokenError) else ""
    where = f" near {details['highlight'][:40]!r}" if details.get("highlight") is not None else where
    raise source.error(details.get("line"), f"this SQL cannot be parsed{where}; is it cut short?")


def _in_dialect(source: Source, name: str | None) -> list[exp.Expr]:
    dialect = Dialect.get_or_raise(name)
    _require_depth(source, tokens := dialect.tokenize(source.text))
    trees = _parser(source, dialect, len(tokens)).parse(tokens, source.text)
    last = next((token for token in reversed(tokens) if token.text != ";"), None)
    if last and last.token_type.name in OPEN_ENDS:
        raise source.error(last.line, f"this SQL ends in {last.text!r}; is it cut short?")
    found = [tree for tree in trees if tree and not isinstance(tree, exp.Semicolon)]
    for tree in found if name in ("mysql", "tsql") else []:  # their quotes do not make case matter
        for identifier in tree.find_all(exp.Identifier):
            identifier.set("quoted", False)
    return found


def _require_depth(source: Source, tokens: list[Token]) -> None:
    depth, most = 0, SQL_DEPTH.value
    for token in tokens:
        if (depth := depth + NESTING.get(token.token_type.name, 0)) > most:
            raise SQL_DEPTH.refusal(f"{source.place(token.line)}: this SQL is nested too deeply")


def _parser(source: Source, dialect: Dialect, size: int) -> parser.Parser:
    """One that counts its moves from token to token. A compiled sqlglot allows no subclass, and only counts nodes."""
    steps, most = count(1), STEPS_A_TOKEN * size + SQL_STEPS.value
    if not parser.__file__.endswith(".py"):
        return dialect.parser(max_nodes=most)
    base: Any = dialect.parser_class

    def advance(self: parser.Parser, times: int = 1) -> None:
        if next(steps) > most:
            raise SQL_STEPS.refusal(f"{source.name}: parsing this SQL takes too many steps")
        base._advance(self, times)

    counting: type[parser.Parser] = type("Counting", (base,), {"_advance": advance})
    return counting(dialect=dialect)
