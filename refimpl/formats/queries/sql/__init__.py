"""SQL. Each table in FROM is an edge, and columns that the query equates are one vertex. docs/sql.md has the rules.

`tokens` and `statements` cut a script into statements. `definitions` and `columns` take tables and views from those
into the `catalog`, and `queries` finds the queries. `dialects` has sqlglot parse one, `evening` tidies its tree, and
`unfolding` turns that into a `join` for each query block, with `from_clause`, `lookup`, `scope`, `conditions` and
`selects` for the parts. `describing` and `rewriting` give the meaning of a block back as SQL. `reading` runs it all.

`clauses`, `functions` and `commands` are the closed lists of what is known. Whatever is on none draws a warning.

sqlglot only parses. We resolve names and unfold subqueries ourselves, because its optimizer has three faults, each of
which would give a wrong width without a warning. It guesses the table of a USING column when there is no schema. It
binds nested and comma-separated NATURAL JOINs wrongly. And it does not unfold a WITH query that is used twice.

pyproject.toml holds sqlglot to one major version, because the keys of its trees change between major versions.

The tests compare this model with SQLite and DuckDB. On random small queries and tables, the join that the hypergraph
describes must have the same rows as the query.
"""

from importlib.util import find_spec

from ...hypergraphs.given import Given
from ...text.source import Source
from ..meaning import Query
from .writing import write

__all__ = ["parse", "parse_queries", "write"]


def parse(source: Source, schema: Source | None = None, dialect: str | None = None) -> Given:
    """The query blocks of all the queries in a script, side by side."""
    _require_sqlglot(source)
    from .reading import hypergraph_of

    return hypergraph_of(source, schema, dialect)


def parse_queries(source: Source, schema: Source | None, dialect: str | None) -> list[Query]:
    """The same blocks, each with its meaning."""
    _require_sqlglot(source)
    from .reading import queries_of

    return queries_of(source, schema, dialect)


def _require_sqlglot(source: Source) -> None:
    if not find_spec("sqlglot"):
        raise source.error(None, "reading SQL needs sqlglot: in a clone of refimpl, run pip install '.[sql]'")
