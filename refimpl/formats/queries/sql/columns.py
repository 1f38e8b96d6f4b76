"""The columns that CREATE TABLE declares, and what ALTER TABLE does to them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from .catalog import Catalog, Name
from .tokens import Token
from .words import Words

CONSTRAINTS = {"CONSTRAINT", "PRIMARY", "FOREIGN", "UNIQUE", "CHECK", "DEFAULT"}
CONSTRAINTS_OF_TWO_WORDS = {"EXCLUDE USING", "EXCLUDE (", "PERIOD FOR", "SUPPLEMENTAL LOG", "PARTITION ("}
INDEXES = {"KEY", "INDEX", "FULLTEXT", "SPATIAL"}
ACTIONS = {"ADD", "DROP", "RENAME", "CHANGE", "MODIFY", "ALTER", "SET", "OWNER", "ENABLE", "DISABLE", "CONVERT"}
ACTIONS |= {"CONSTRAINT"}


def columns_of(catalog: Catalog, words: Words) -> list[Name] | None:
    """Those of the table whose name comes next, if they are known."""
    table = catalog.only(words.table_name())
    return table.columns() if table and not table.query else None


def declared(catalog: Catalog, elements: list[Words], earlier: list[Name]) -> list[Name] | None:
    """The columns after these elements of a table have been added to the earlier ones."""
    columns = list(earlier)
    possible = {Words(element.rest()).name().lower for element in elements} | {name.lower for name in earlier}
    for element in elements:
        if element.rest() and element.rest()[0].kind == "mark":
            return None
        if element.take("LIKE"):
            if (copied := columns_of(catalog, element)) is None:
                return None
            columns += copied
        elif not _is_constraint(element.rest(), possible):
            columns.append(element.name())
    return columns


def _is_constraint(element: Sequence[Token], columns: set[str]) -> bool:
    """`KEY k (x)` is an index in MySQL, and `key varchar(9)` a column elsewhere. Only the first lists a column."""
    words = [token.word for token in element]
    if not words or words[0] in CONSTRAINTS or " ".join(words[:2]) in CONSTRAINTS_OF_TWO_WORDS:
        return True
    if words[0] not in INDEXES or "(" not in words:
        return False
    bracket = words.index("(")
    if {"REFERENCES", "CHECK", "AS", "DEFAULT"} & set(words[:bracket]):
        return False
    inside = [token for item in Words(element, bracket).bracketed() or () for token in item.rest()]
    return any(Words([token]).name().lower in columns for token in inside if token.kind != "string")


def actions(words: Words) -> Iterator[tuple[str, Words]]:
    """Each action of an ALTER TABLE, after its verb. SQL Server writes a verb once for a list, and Oracle no commas."""
    verb = ""
    for item in words.items():
        starts = [
            index
            for index, (before, token) in enumerate(pairwise(item.tokens), 1)
            if token.word == "ADD" and not token.depth and item.tokens[0].word == "ADD" and before.word != "COLUMN"
        ]
        for start, stop in pairwise([0, *starts, len(item.tokens)]):
            action = Words(item.tokens[start:stop])
            opening = [token.word for token in action.tokens[:2]]
            if action.take("SET UNUSED"):
                verb = "DROP"
            elif verb not in ("ADD", "DROP") or opening[0] in ACTIONS or opening[1:] == ["="]:
                verb = action.name().text.upper()
            yield verb, action


def altered(catalog: Catalog, verb: str, action: Words, columns: list[Name]) -> list[Name] | None:
    """The columns after one action."""
    while any(map(action.take, ("COLUMN", "COLUMNS", "IF NOT EXISTS", "IF EXISTS"))):
        pass
    if verb == "ADD":
        return declared(catalog, action.bracketed() or [action], columns)
    if verb == "DROP":
        dropped = {item.name().lower for item in action.bracketed() or [action]}
        return [name for name in columns if name.lower not in dropped]
    if verb in ("RENAME", "CHANGE"):
        old = action.name()
        if action.take("TO") or verb == "CHANGE":
            new = action.name()
            return [new if name.lower == old.lower else name for name in columns]
    return columns
