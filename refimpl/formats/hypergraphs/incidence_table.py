"""A pandas DataFrame of incidences: a row for each pair of an edge and a vertex, or a matrix of zeros and ones."""

import re
from typing import Any

from ...messages.phrases import listed
from ...model.decomposition import Name
from ..text.source import Source
from .given import note_isolated

EDGE = re.compile(r"(?i)((hyper)?edge|relation|table|atom|constraint)s?([ _]?(id|name))?")
VERTEX = re.compile(r"(?i)(vertex|vertices|(node|attribute|column|variable)s?)([ _]?(id|name))?")


def edges_of_table(table: Any, source: Source) -> dict[Name, list[Name]]:
    """The headings say what stands for edges and what for vertices. Where they do not, it warns of its reading."""
    headings = list(table.columns)
    of_edges, of_vertices = _places(EDGE, headings), _places(VERTEX, headings)
    if len(of_edges) == len(of_vertices) == 1:
        return _pairs(table, of_edges[0], of_vertices[0], source)
    if len(headings) == 2 and len(of_edges + of_vertices) == 1:
        place = of_edges[0] if of_edges else 1 - of_vertices[0]
        return _pairs(table, place, 1 - place, source)
    if table.isin([0, 1]).all(axis=None):
        return _matrix(table, source)
    if len(headings) != 2:
        found = listed([repr(heading) for heading in headings], 6)
        raise source.error(None, f"expected one column called 'edge' and one called 'vertex', but found {found}")
    remedy = "call them 'edge' and 'vertex' or, if each row is an edge, pass table.itertuples(index=False)"
    source.warn(
        "object", None, f"the column {headings[0]!r} is read as edges, and {headings[1]!r} as their vertices; {remedy}"
    )
    return _pairs(table, 0, 1, source)


def _places(word: re.Pattern[str], headings: list[Name]) -> list[int]:
    return [i for i, heading in enumerate(headings) if isinstance(heading, str) and word.fullmatch(heading)]


def _pairs(table: Any, of_edges: int, of_vertices: int, source: Source) -> dict[Name, list[Name]]:
    columns = table.iloc[:, of_edges], table.iloc[:, of_vertices]
    for column in columns:
        if missing := column.index[column.isna()].tolist():
            raise source.error(None, f"row {missing[0]!r} has no value in the column {column.name!r}")
    edges: dict[Name, list[Name]] = {}
    for row, edge, vertex in zip(table.index, *(column.tolist() for column in columns), strict=True):
        try:
            hash((edge, vertex))
        except TypeError as error:
            raise source.error(None, f"row {row!r} must hold one edge and one vertex, but has an {error}") from None
        edges.setdefault(edge, []).append(vertex)
    return edges


def _matrix(table: Any, source: Source) -> dict[Name, list[Name]]:
    """`pandas.crosstab` names both axes. Without such names, it is as XGI and HyperNetX have it."""
    if _places(EDGE, [table.index.name]) or _places(VERTEX, [table.columns.name]):
        table = table.T
    elif not (_places(VERTEX, [table.index.name]) or _places(EDGE, [table.columns.name])):
        remedy = "table.rename_axis(index='vertex', columns='edge') confirms that"
        source.warn("object", None, f"the rows of the matrix are read as vertices, and its columns as edges; {remedy}")
    if not table.columns.is_unique:
        raise source.error(None, f"two edges have the name {table.columns[table.columns.duplicated()].tolist()[0]!r}")
    isolated = table.index[~(table == 1).any(axis=1)].tolist()
    note_isolated(source, map(str, isolated), len(isolated))
    return {edge: column.index[column == 1].tolist() for edge, column in table.items()}
