"""SQL join queries. Each table in FROM is an edge, and columns that the query equates are one vertex."""

import re
from importlib.util import find_spec

from .names import mapped
from .parsed_input import Given
from .source import Source


def parse(source: Source, schema: Source | None = None) -> Given:
    """CREATE TABLE statements, here or in `schema`, tell which table has a column that the query does not qualify."""
    if not find_spec("sqlglot"):
        raise source.error(None, "reading SQL needs sqlglot: in a clone of refimpl, run pip install '.[sql]'")
    from .sql_joins import hypergraph_of
    from .sql_statements import sqlglot_at_work, statements

    with sqlglot_at_work(source):
        return Given(hypergraph_of(source, statements(source), statements(schema) if schema else []))


def write(given: Given) -> list[str]:
    """The text of a SELECT with a table for each edge, which equates the columns that stand for one vertex."""

    def printable(name: str) -> str:
        return re.sub('["\\\\]', "_", "".join(c if c.isprintable() else "_" for c in name)) or "_"

    names = mapped(given.hypergraph, printable, printable)
    if any(len({v.lower() for v in edge}) < len(edge) for edge in names.hypergraph.edges.values()):
        # Many engines take columns that differ only in their capitals for one, even in quotes.
        names = mapped(given.hypergraph, lambda name: printable(name).lower(), printable)
    columns = {v: [f'"{edge}"."{v}"' for edge in holders] for v, holders in names.hypergraph.incidence.items()}
    equalities = [f"{first} = {other}" for first, *others in columns.values() for other in others]
    return [
        *names.legend("--"),
        "SELECT " + (",\n       ".join(first for first, *_ in columns.values()) or "1"),
        *(["FROM " + ",\n     ".join(f'"{name}"' for name in names.hypergraph.edges)] if names.edges else []),
        *(["WHERE " + "\n  AND ".join(equalities)] if equalities else []),
        ";",
    ]
