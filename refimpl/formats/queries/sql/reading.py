"""Reads a script: the definitions in order, and each query in the dialect that suits it."""

from collections.abc import Sequence

from ....messages.errors import InputError, TooLarge
from ....model.hypergraph import Hypergraph
from ...hypergraphs.given import Given
from ...text.source import Source
from ..blocks import QueryBlock, names_in_the_whole, side_by_side
from ..meaning import Query
from .catalog import Catalog
from .definitions import define
from .describing import described
from .dialects import COMPARED, FALLBACKS, Dialect, Unparsed, dialect_called, sqlglot_at_work
from .queries import query_in
from .scope import Unresolved
from .statements import Statement, statements
from .text import Remark
from .unfolding import Block, Unfolding


def hypergraph_of(source: Source, schema: Source | None, dialect: str | None) -> Given:
    """The query blocks of a script, side by side."""
    blocks = [plain for _, plain in _blocks(source, schema, dialect)]
    return side_by_side(blocks) if blocks else Given(Hypergraph({}))


def queries_of(source: Source, schema: Source | None, dialect: str | None) -> list[Query]:
    """The same blocks, each with its meaning."""
    blocks = _blocks(source, schema, dialect)
    renamings = names_in_the_whole([plain for _, plain in blocks])
    with sqlglot_at_work(source):
        return [described(block, plain.label, names) for (block, plain), names in zip(blocks, renamings, strict=True)]


def _blocks(source: Source, schema: Source | None, dialect: str | None) -> list[tuple[Block, QueryBlock]]:
    """If no query has a table, as in a dump, the script's own views are taken for its queries."""
    dialect = None if dialect is None else dialect_called(dialect)
    catalog, queries = Catalog(), list[Unfolding]()
    with sqlglot_at_work(source):
        for statement in statements(schema, dialect) if schema else ():
            define(catalog, statement)
        catalog.search_path = ()
        for statement in statements(source, dialect):
            if query := query_in(statement):
                queries.append(_reading(query, catalog, dialect))
            define(catalog, statement)
        named = {f"query{number}": query for number, query in enumerate(queries, 1)}
        if not any(block.scope.join.edges for query in queries for block in query.blocks):
            named = _views(source, catalog, dialect) or named
    if not any(query.blocks for query in named.values()):
        raise source.error(None, "this SQL has no SELECT, in a query or in a view")
    remarks = {(r.source.name, r.line, r.text): r for query in named.values() for r in query.remarks}
    for remark in remarks.values():
        remark.source.warn(remark.sort, remark.line, remark.text)
    return [
        (block, _query_block(source, name if len(named) > 1 else "", block))
        for name, query in named.items()
        for block in query.blocks
        if block.scope.join.edges
    ]


def _views(source: Source, catalog: Catalog, dialect: str | None) -> dict[str, Unfolding]:
    own = [(view, view.query) for view in catalog.views() if view.query and view.query.source is source]
    readings = {}
    for view, query in sorted(own, key=lambda pair: pair[1].line):
        catalog.search_path = list(filter(None, [view.schema or view.home]))
        is_taken = view.name.text in readings
        readings[f"{view.name.text}@{query.line}" if is_taken else view.name.text] = _reading(query, catalog, dialect)
    return readings


def _query_block(source: Source, query_name: str, block: Block) -> QueryBlock:
    name, home = ".".join(filter(None, [query_name, block.name])), block.scope.text.statement.source
    place = f"line {block.line}" if home is source else home.place(block.line)
    return block.scope.join.as_block(f"{name or 'the outer query'} ({place})", f"{name}." if name else "")


def _reading(query: Statement, catalog: Catalog, dialect: str | None) -> Unfolding:
    if dialect:
        try:
            return Unfolding(query, Dialect(dialect, is_chosen=True), catalog)
        except Unparsed as failure:
            raise failure.error from None
    readings, errors, failures = list[Unfolding](), dict[Dialect, InputError](), list[Unparsed]()
    for name in (*COMPARED, *FALLBACKS):
        if name in FALLBACKS and (errors or any(not reading.misreads_quotes for reading in readings)):
            break
        try:
            readings.append(Unfolding(query, Dialect(name), catalog))
        except Unparsed as failure:
            failures.append(failure)
        except TooLarge:
            raise
        except InputError as error:
            errors[Dialect(name)] = error
    if not readings:
        raise next(iter(errors.values())) if errors else max(failures, key=lambda each: each.line).error
    chosen = _likeliest(query, readings)
    for other, fault in errors.items():
        if not isinstance(fault, Unresolved) and not other.takes_names_for_strings(query):
            remark = f"this is read as {chosen.dialect.name}, but may have another hypergraph as {other.name}"
            chosen.remarks.append(
                Remark(
                    "dialect",
                    query.source,
                    query.line,
                    f"{remark}, in which it could not be read; --dialect settles it",
                )
            )
            break
    return chosen


def _likeliest(query: Statement, readings: Sequence[Unfolding]) -> Unfolding:
    """The first with the fewest remarks. Double quotes are taken for strings only if nothing else works."""
    standard = [reading for reading in readings if not reading.misreads_quotes]
    chosen = min(
        standard or readings, key=lambda reading: len({(remark.line, remark.text) for remark in reading.remarks})
    )
    remark = ""
    if not standard:
        remark = f"this is read as {chosen.dialect.name}, where double quotes make a string and not a name"
    elif other := next((reading for reading in standard if _shapes(reading) != _shapes(chosen)), None):
        remark = f"this is read as {chosen.dialect.name}, but as {other.dialect.name} it has another hypergraph"
    if remark:
        chosen.remarks.insert(0, Remark("dialect", query.source, query.line, f"{remark}; --dialect settles it"))
    return chosen


def _shapes(reading: Unfolding) -> list[frozenset[frozenset[int]]]:
    return [block.scope.join.shape() for block in reading.blocks if block.scope.join.edges]
