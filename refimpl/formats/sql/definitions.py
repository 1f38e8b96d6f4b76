"""What CREATE, ALTER, DROP, RENAME, USE and SET do to the catalog.

Only names matter here, so this works on tokens. Each dump tool writes options that a full parser would stumble over.
"""

from collections.abc import Sequence
from dataclasses import replace

from .catalog import Catalog, Name, Table
from .queries import without_trailer
from .statements import Statement, defined_object
from .tokens import Token
from .words import Words

CONSTRAINTS = {"CONSTRAINT", "PRIMARY", "FOREIGN", "UNIQUE", "CHECK", "DEFAULT"}
CONSTRAINTS_OF_TWO_WORDS = {"EXCLUDE USING", "EXCLUDE (", "PERIOD FOR", "SUPPLEMENTAL LOG", "PARTITION ("}
INDEXES = {"KEY", "INDEX", "FULLTEXT", "SPATIAL"}
ACTIONS = {"ADD", "DROP", "RENAME", "CHANGE", "MODIFY", "ALTER", "SET", "OWNER", "ENABLE", "DISABLE", "CONVERT"}


def define(catalog: Catalog, statement: Statement) -> None:
    """A statement that changes no table and no view is passed over."""
    verb, (kind, position) = statement.tokens[0].word, defined_object(statement.tokens)
    words = Words(statement.tokens, position)
    if verb == "DROP" and kind in ("TABLE", "VIEW"):
        for item in words.items():
            if table := _existing(catalog, item):
                catalog.remove(table)
    elif kind == "VIEW" and any(token.word == "AS" for token in statement.tokens):
        _create_view(catalog, statement, words)
    elif (verb, kind) == ("CREATE", "TABLE"):
        _create_table(catalog, statement, words)
    elif verb == "ALTER" and kind in ("TABLE", "VIEW"):
        if table := _existing(catalog, words):
            _alter(catalog, table, words)
    elif words.take("RENAME TABLE"):
        for item in words.items():
            if (table := _existing(catalog, item)) and item.take("TO"):
                _rename(catalog, table, *item.table_name())
    elif words.take("USE") or words.take("SET SEARCH_PATH") or words.take("SET SCHEMA"):
        if not words.take("TO"):
            words.take("=")
        catalog.search_path = [item.name().lower for item in words.items()]
    elif verb in ("EXEC", "EXECUTE") and any(token.word == "SP_RENAME" for token in statement.tokens):
        statement.source.warn(statement.line, "sp_rename is not followed; write the new name in CREATE TABLE")


def _existing(catalog: Catalog, words: Words) -> Table | None:
    found = catalog.find(*words.table_name())
    return found[0] if len(found) == 1 else None


def _new(catalog: Catalog, words: Words) -> Table:
    return Table(*words.table_name(), home=next(iter(catalog.search_path), None))


def _enter(catalog: Catalog, statement: Statement, new: Table) -> None:
    """If a table is defined twice and differently, its columns are not known."""
    if old := catalog.namesake(new):
        opening = {token.word for token in statement.tokens[:8]}
        if "EXISTS" in opening:
            return
        catalog.remove(old)
        if not new.query and not opening & {"REPLACE", "TEMP", "TEMPORARY"} and old.columns() != new.columns():
            new.own_columns = None
    catalog.add(new)


def _create_view(catalog: Catalog, statement: Statement, words: Words) -> None:
    view = _new(catalog, words)
    view.own_columns = [item.name() for item in words.bracketed() or ()]
    for index, token in enumerate(words.rest()[:-1], words.position):
        if token.word == "AS" and not token.depth:
            view.query = without_trailer(statement.part(index + 1))
            _enter(catalog, statement, view)
            return


def _create_table(catalog: Catalog, statement: Statement, words: Words) -> None:
    table = _new(catalog, words)
    if words.take("LIKE") or words.take("CLONE"):
        table.own_columns = _columns_of(catalog, words)
    elif words.take("PARTITION OF"):
        table.own_columns, table.parents = [], [_existing(catalog, words) or replace(table)]
    elif (elements := words.bracketed()) and all(token.word != "SELECT" for token in statement.tokens):
        table.own_columns = _declared(catalog, elements, [])
        if words.take("INHERITS"):
            unknown = replace(table, own_columns=None)
            table.parents = [_existing(catalog, item) or unknown for item in words.bracketed() or ()]
        while words.rest() and table.own_columns is not None:
            if words.take("PARTITIONED BY"):  # in Hive, this declares further columns
                table.own_columns += [item.name() for item in words.bracketed() or ()]
            words.position += 1
    _enter(catalog, statement, table)


def _columns_of(catalog: Catalog, words: Words) -> list[Name] | None:
    table = _existing(catalog, words)
    return table.columns() if table and not table.query else None


def _declared(catalog: Catalog, elements: list[Words], earlier: list[Name]) -> list[Name] | None:
    """The columns after these elements of a table have been added to the earlier ones."""
    columns = list(earlier)
    possible = {Words(element.rest()).name().lower for element in elements} | {name.lower for name in earlier}
    for element in elements:
        if element.take("LIKE"):
            if (copied := _columns_of(catalog, element)) is None:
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


def _alter(catalog: Catalog, table: Table, words: Words) -> None:
    is_adding = False  # SQL Server writes ADD only once for a list
    for action in words.items():
        opening = [token.word for token in action.tokens[:2]]
        is_adding = action.take("ADD") or (is_adding and opening[0] not in ACTIONS and opening[1:] != ["="])
        if action.take("RENAME TO") or action.take("RENAME AS"):
            _rename(catalog, table, *action.table_name())
        elif action.take("SET SCHEMA"):
            _rename(catalog, table, table.name, action.name().lower)
        elif table.own_columns is not None and not table.query:
            columns = table.own_columns
            table.own_columns = _added(catalog, action, columns) if is_adding else _changed(action, columns)


def _added(catalog: Catalog, action: Words, columns: list[Name]) -> list[Name] | None:
    while action.take("COLUMN") or action.take("COLUMNS") or action.take("IF NOT EXISTS"):
        pass
    return _declared(catalog, action.bracketed() or [action], columns)


def _changed(action: Words, columns: list[Name]) -> list[Name]:
    verb = action.name().text
    while action.take("COLUMN") or action.take("IF EXISTS"):
        pass
    if verb == "drop":
        dropped = {item.name().lower for item in action.bracketed() or [action]}
        return [name for name in columns if name.lower not in dropped]
    if verb in ("rename", "change"):
        old = action.name()
        if action.take("TO") or verb == "change":
            new = action.name()
            return [new if name.lower == old.lower else name for name in columns]
    return columns


def _rename(catalog: Catalog, table: Table, name: Name, schema: str | None) -> None:
    catalog.remove(table)
    table.name, table.schema = name, schema or table.schema
    catalog.add(table)
