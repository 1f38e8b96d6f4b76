"""The text that a tree was parsed from, which gives names their spelling and remarks their place."""

from dataclasses import dataclass
from typing import NamedTuple

from sqlglot import exp
from sqlglot.errors import SqlglotError

from ....messages.doubts import Doubt
from ....messages.errors import InputError
from ...text.source import Source
from .catalog import Name
from .dialects import Dialect
from .statements import Statement


class Remark(NamedTuple):
    """A warning that waits until its reading of the query has been chosen."""

    sort: Doubt
    source: Source
    line: int
    text: str


@dataclass(frozen=True)
class Text:
    """A query or a view in one dialect. `schema` is that of the view."""

    statement: Statement
    dialect: Dialect
    remarks: list[Remark]
    schema: str | None = None

    def name(self, identifier: exp.Expr) -> str:
        """As the dialect compares names."""
        return self.dialect.spelling(name_of(identifier))

    def line(self, node: exp.Expr) -> int:
        """The line of the file on which the node begins."""
        lines = (part.meta["line"] for part in node.walk() if "line" in part.meta)
        return self.statement.line + int(min(lines, default=1)) - 1

    def warn(self, sort: Doubt, node: exp.Expr, remark: str) -> None:
        """Keeps a remark on this node."""
        self.remarks.append(Remark(sort, self.statement.source, self.line(node), remark))

    def error(self, node: exp.Expr, cause: str) -> InputError:
        """An error at this node, for the caller to raise."""
        return self.statement.source.error(self.line(node), cause)


def name_of(identifier: exp.Expr) -> Name:
    """An identifier of sqlglot's, as the catalog has them."""
    return Name(identifier.name, bool(identifier.args.get("quoted")))


def shown(node: exp.Expr) -> str:
    """For a message."""
    try:
        text = " ".join(node.sql(comments=False).split())
    except (ValueError, SqlglotError):
        text = node.key
    return text if len(text) <= 70 else f"{text[:67]}..."
