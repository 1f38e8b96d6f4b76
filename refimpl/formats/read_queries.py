"""`read_queries`: an SQL query with all that its hypergraph leaves unsaid."""

from collections.abc import Collection
from dataclasses import replace

from .options import Reading
from .queries import sql
from .queries.meaning import Query
from .text.source import File


def read_queries(
    source: File,
    *,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
    allow: Collection[str] = (),
) -> list[Query]:
    """The query blocks of an SQL file, each before those within it. The arguments are as in `read_hypergraph`.

    A `Query` has the table of each edge, the columns behind each vertex, its outputs, and its other conditions.

    >>> (query,) = read_queries(b"SELECT r.a FROM orders r JOIN items s ON r.a = s.b WHERE s.price > 9")
    >>> query.tables["s"].name, query.tables["s"].columns["a"]
    ('items', (Column(name='b', sql='"s"."b"'),))
    >>> query.outputs[0].vertex, query.conditions[0].sql
    ('a', '"s"."price" > 9')
    """
    reading = Reading("sql", encoding, strict, schema, dialect, allow)
    text = replace(reading.source(source), read_as="SQL", is_stated=True)
    return sql.parse_queries(text, reading.schema_source, dialect)
