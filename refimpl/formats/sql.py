"""SQL join queries. Each table in FROM is an edge, and columns that the query equates are one vertex."""

import logging
import re

from ..model.given import Given
from .names import mapped
from .source import Source

DIALECTS = (None, "postgres", "mysql", "tsql")


def parse(source: Source, schema: Source | None = None) -> Given:
    """CREATE TABLE statements, here or in `schema`, tell which table has a column that the query does not qualify."""
    try:
        import sqlglot
    except ImportError:
        raise source.error(None, "reading SQL needs sqlglot, from the extra 'sql': pip install sqlglot") from None
    from .sql_joins import hypergraph_of

    def statements(text: Source) -> list[sqlglot.exp.Expr]:
        errors = []
        for dialect in ["oracle"] if re.search(r"\(\s*\+\s*\)", text.text) else DIALECTS:
            try:
                tokens, parsed = sqlglot.tokenize(text.text, dialect), sqlglot.parse(text.text, dialect)
            except sqlglot.errors.SqlglotError as error:
                errors.append(error)
                continue
            last = next((token for token in reversed(tokens) if token.text != ";"), None)
            if last and last.token_type.name in ("ON", "USING", "COMMA", "DOT", "ALIAS", "WHERE"):
                raise text.error(last.line, f"this SQL ends in {last.text!r}; is it cut short?")
            found = [tree for tree in parsed if tree and not isinstance(tree, sqlglot.exp.Semicolon)]
            for tree in found if dialect in ("mysql", "tsql") else []:  # their quotes do not make case matter
                for identifier in tree.find_all(sqlglot.exp.Identifier):
                    identifier.set("quoted", False)
            return found
        details = getattr(errors[0], "errors", None) or [{}]
        near = f"near {details[0]['highlight'][:40]!r}" if "highlight" in details[0] else "in a quote or a comment"
        raise text.error(details[0].get("line"), f"this SQL cannot be parsed {near}; is it cut short?")

    log = logging.getLogger("sqlglot")
    disabled, log.disabled = log.disabled, True  # what it cannot parse is reported here, with its place
    try:
        return Given(hypergraph_of(source, statements(source), statements(schema) if schema else []))
    except RecursionError:
        raise source.error(None, "this SQL is nested too deeply") from None
    finally:
        log.disabled = disabled


def write(given: Given) -> list[str]:
    def printable(name: str) -> str:
        return re.sub('["\\\\]', "_", "".join(c if c.isprintable() else "_" for c in name)) or "_"

    names = mapped(given.hypergraph, printable, printable)
    columns = {v: [f'"{edge}"."{v}"' for edge in holders] for v, holders in names.hypergraph.incidence.items()}
    equalities = [f"{first} = {other}" for first, *others in columns.values() for other in others]
    return [
        *names.legend("--"),
        "SELECT " + (",\n       ".join(first for first, *_ in columns.values()) or "1"),
        *(["FROM " + ",\n     ".join(f'"{name}"' for name in names.hypergraph.edges)] if names.edges else []),
        *(["WHERE " + "\n  AND ".join(equalities)] if equalities else []),
        ";",
    ]
