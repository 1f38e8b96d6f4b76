"""From a statement to sqlglot's tree, within limits: its parser recurses, and can backtrack for exponential time.

The dialect can change the hypergraph of a query, in these ways among others:

- `"X"` and `x` are one column in SQLite and Oracle, but two in PostgreSQL.
- In `a, b NATURAL JOIN c`, SQLite joins `c` with both `a` and `b`. The others join it with `b` alone.
- `#` opens a comment in MySQL, but is an operator in PostgreSQL.
- `"text"` is a string in MySQL. That reading is taken only if no other works, and then with a warning.
"""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count, pairwise, takewhile
from typing import Any

import sqlglot
from sqlglot import exp, parser
from sqlglot.dialects import DIALECT_MODULE_NAMES

from ....messages.errors import InputError
from ....resources.borrowing import Borrowed
from ....resources.limits import SQL_DEPTH, SQL_STEPS
from ...text.source import Source
from .catalog import Name
from .evening import evened, placeholder
from .statements import NEVER_LAST, Statement

COMPARED = ("postgres", "sqlite", "mysql", "tsql", "oracle")
"""Without `--dialect`, a query is read in each of these."""

FALLBACKS = ("duckdb", "snowflake", "bigquery", "spark", "trino", "clickhouse", "redshift", "teradata")
"""If none of those can parse it, the first of these that can is taken."""

OTHER_NAMES = {"postgresql": "postgres", "mariadb": "mysql", "mssql": "tsql", "sqlserver": "tsql"}
WITH_BRACKETS = {"sqlite", "tsql"}
KEEP_CAPITALS = {"postgres", "materialize", "risingwave", "clickhouse"}
FOLD_TO_CAPITALS = {"oracle", "snowflake", "exasol"}
JOIN_WORDS = {"CROSS", "NATURAL", "INNER", "LEFT", "RIGHT", "FULL", "OUTER", "SEMI", "ANTI"}
JOIN_WORDS |= {"ASOF", "ARRAY", "POSITIONAL", "PASTE"}
FRAMES_A_LEVEL = 40
STEPS_A_TOKEN = 10


class Unparsed(Exception):
    """A dialect cannot parse a statement. `line` tells how far it came."""

    def __init__(self, line: int, error: InputError) -> None:
        super().__init__(line, error)
        self.line, self.error = line, error


@dataclass(frozen=True)
class Dialect:
    """One of sqlglot's. It `is_chosen` if the user has named it."""

    name: str
    is_chosen: bool = False

    def spelling(self, name: Name) -> str:
        """Two names mean the same if these are equal. One without quotes is always in small letters."""
        if name.is_quoted and self.name in KEEP_CAPITALS:
            return name.text
        if name.is_quoted and self.name in FOLD_TO_CAPITALS:
            if name.text.islower() and self.is_chosen:  # too rare there to be a plausible reading otherwise
                return name.text.upper()
            return name.lower if name.text.isupper() else name.text
        return name.lower

    def as_stored(self, spelling: str) -> str:
        """The other way: the text in quotes that means this name."""
        return (
            spelling.swapcase()
            if self.name in FOLD_TO_CAPITALS and spelling in (spelling.lower(), spelling.upper())
            else spelling
        )

    def takes_names_for_strings(self, statement: Statement) -> bool:
        """Whether the statement has double quotes, which this dialect reads unlike the standard."""
        has_quotes = any(token.text.startswith('"') for token in statement.tokens)
        return has_quotes and '"' in sqlglot.Dialect.get_or_raise(self.name).tokenizer_class.QUOTES

    def parse(self, statement: Statement) -> exp.Expr:
        """Raises `Unparsed` also if sqlglot takes the text only as an opaque command."""
        _require_whole(statement)
        source, line, text = statement.source, statement.line, _for_sqlglot(statement).text()
        tried = f"this SQL cannot be parsed as {self.name}" if self.is_chosen else "this SQL cannot be parsed"
        if not self.is_chosen and self._is_ruled_out(statement):
            raise Unparsed(0, source.error(line, tried))
        dialect = sqlglot.Dialect.get_or_raise(self.name)
        try:
            trees = _parser(statement, dialect).parse(dialect.tokenize(text), text)
        except (Unparsed, RecursionError, MemoryError):
            raise
        except Exception as error:  # on odd text, sqlglot also fails with errors that are not its own
            if isinstance(error.__cause__, RecursionError):
                raise error.__cause__ from None
            details = (getattr(error, "errors", None) or [{}])[0]
            line += (details.get("line") or 1) - 1
            where = f" near {details['highlight'][:40]!r}" if details.get("highlight") else ""
            raise Unparsed(line, source.error(line, tried + where)) from None
        if len(trees) != 1 or not trees[0] or trees[0].find(exp.Command):
            raise Unparsed(line, source.error(line, tried))
        return evened(trees[0], statement)

    def _is_ruled_out(self, statement: Statement) -> bool:
        """sqlglot parses more than the engines do. But only Oracle has `(+)`, and `[a]` is a name or else an array."""
        if "(+)" in "".join(token.word or " " for token in statement.tokens):
            return self.name != "oracle"
        has_names = any(token.text.startswith("[") and token.kind == "name" for token in statement.tokens)
        has_subscripts = any(
            token.word == "[" and not token.gap and before.kind == "word"
            for before, token in pairwise(statement.tokens)
        )
        if self.name in WITH_BRACKETS:
            return has_subscripts and not has_names
        return has_names and self.name in COMPARED


def dialect_called(name: str) -> str:
    """sqlglot's name for the dialect that a user has named."""
    known = OTHER_NAMES.get(str(name).lower(), str(name).lower())
    if known not in DIALECT_MODULE_NAMES:
        choices = ", ".join([*COMPARED, *FALLBACKS])
        raise InputError(f"the dialect must be one of sqlglot's, such as {choices}; not {name!r}")
    return known


@contextmanager
def sqlglot_at_work(source: Source) -> Iterator[None]:
    """It gets room to recurse, and logs nothing: what it cannot parse is reported here, with its place."""
    try:
        with _deep_and_quiet:
            yield
    except RecursionError:
        raise SQL_DEPTH.refusal(f"{source.name}: this SQL is nested too deeply") from None


@Borrowed
@contextmanager
def _deep_and_quiet() -> Iterator[None]:
    log, frames = logging.getLogger("sqlglot"), sys.getrecursionlimit()
    sys.setrecursionlimit(min(frames + FRAMES_A_LEVEL * SQL_DEPTH.value, 2**31 - 1))
    disabled, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = disabled
        sys.setrecursionlimit(frames)


def _require_whole(statement: Statement) -> None:
    """sqlglot would take some statements that stop short, such as one that ends in ON."""
    source, last = statement.source, statement.tokens[-1]
    deepest = max(statement.tokens, key=lambda token: token.depth)
    if deepest.depth > SQL_DEPTH.value:
        raise SQL_DEPTH.refusal(f"{source.place(deepest.line)}: this SQL is nested too deeply")
    hint = "; is it cut short?" if statement.is_open else ""
    if last.word in NEVER_LAST and [token.word for token in statement.tokens[-2:-1]] != ["."]:
        raise source.error(last.line, f"this SQL ends in {last.text!r}{hint}")
    if last.depth:
        opening = next((token for token in reversed(statement.tokens) if not token.depth), last)
        raise source.error(opening.line, f"this SQL ends before a bracket that opens here is closed{hint}")


def _for_sqlglot(statement: Statement) -> Statement:
    """Parameters take a form that every dialect reads. A JOIN that no ON or USING closes becomes a CROSS JOIN.

    Otherwise sqlglot's search for that ON takes twice as long with each of them.
    """
    tokens = list(statement.tokens)
    for index, token in enumerate(tokens):
        if token.kind == "parameter":
            tokens[index] = token._replace(text=placeholder(index))
    waiting: dict[int, list[int]] = {}  # by depth, the places of the JOINs that may still get a condition
    for index, token in enumerate(tokens):
        nearest_first = (earlier.word for earlier in reversed(tokens[max(0, index - 3) : index]))
        join_words = set(takewhile(JOIN_WORDS.__contains__, nearest_first))
        if token.word == "JOIN" and not join_words & {"CROSS", "NATURAL"}:
            waiting.setdefault(token.depth, []).append(index)
        elif token.word in ("ON", "USING") and waiting.get(token.depth):
            waiting[token.depth].pop()
    for index in (index for places in waiting.values() for index in places if index):
        if tokens[index - 1].word == "INNER":
            tokens[index - 1] = tokens[index - 1]._replace(text="CROSS")
        elif tokens[index - 1].word not in JOIN_WORDS:
            tokens[index] = tokens[index]._replace(text="CROSS JOIN")
    return replace(statement, tokens=tuple(tokens))


def _parser(statement: Statement, dialect: sqlglot.Dialect) -> parser.Parser:
    """One that counts its moves from token to token. A compiled sqlglot allows no subclass, and only counts nodes."""
    steps, most = count(1), STEPS_A_TOKEN * len(statement.tokens) + SQL_STEPS.value
    if not parser.__file__.endswith(".py"):
        return dialect.parser(max_nodes=most)
    base: Any = dialect.parser_class

    def advance(self: parser.Parser, times: int = 1) -> None:
        if next(steps) > most:
            place = statement.source.place(statement.line)
            raise Unparsed(sys.maxsize, SQL_STEPS.refusal(f"{place}: parsing this SQL takes too many steps"))
        base._advance(self, times)

    counting: type[parser.Parser] = type("Counting", (base,), {"_advance": advance})
    return counting(dialect=dialect)
