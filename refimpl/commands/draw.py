"""`draw`: a picture of a result, of a hypergraph once it is solved, or of whatever `check` takes."""

import html
import os
from dataclasses import fields
from inspect import signature
from pathlib import Path
from typing import Any

from ..formats.options import Reading
from ..formats.reading import Document
from ..formats.table import Holds
from ..formats.text.output import write_atomically
from ..formats.text.source import PathLike
from ..messages.errors import InputError
from ..model.decomposition import Decomposition
from ..pictures import dot, page, svg
from ..resources.borrowing import long_numbers
from .arguments import AnyHypergraph, is_file, one_of
from .check.check import check
from .check.report import Report
from .check.results import is_result
from .folders import DECOMPOSITION_SUFFIXES, has_suffix
from .solve.solution import Solution
from .solve.solve import solve

WRITERS = {"svg": svg.write, "html": page.write, "dot": dot.write}
SUFFIXES = {"svg": "svg", "html": "html", "htm": "html", "dot": "dot", "gv": "dot"}
NOT_WRITTEN = {"png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "pdf", "eps", "ps", "svgz"}
MOST_IN_A_NOTEBOOK = 1_000_000


class _Picture(str):
    """The text of a picture. A notebook shows the picture in its place, unless that is huge."""

    _format: str

    def save(self, path: PathLike) -> None:
        """Write it as UTF-8, whole or not at all."""
        suffix = Path(path).suffix[1:].lower() if isinstance(path, str | os.PathLike) else ""
        if (other := SUFFIXES.get(suffix, self._format)) != self._format:
            raise InputError(f"{path}: this picture is {self._format.upper()}; draw it with to={other!r}")
        if suffix in NOT_WRITTEN:
            raise InputError(
                f"{path}: refimpl writes no {suffix.upper()}; save it as .{self._format}, and convert that"
            )
        write_atomically(path, self.encode())

    def _repr_svg_(self) -> str | None:
        return str(self) if self._format == "svg" and len(self) <= MOST_IN_A_NOTEBOOK else None

    def _repr_html_(self) -> str | None:
        if self._format != "html" or len(self) > MOST_IN_A_NOTEBOOK:
            return None
        style = "width: 100%; height: 600px; border: 1px solid #8888"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self)}"></iframe>'

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(f"<{self._format.upper()} of {len(self):,} characters; save(path) writes it>")


@long_numbers
def draw(
    source: Solution | Report | Decomposition | AnyHypergraph,
    hypergraph: AnyHypergraph | None = None,
    *,
    to: str = "svg",
    **options: Any,
) -> _Picture:
    """The text of a picture in the format `to`: "svg", "html" or "dot". It is a `str` that also has `save(path)`.

    A hypergraph goes to `solve` first, with the other options. A certificate or a decomposition goes to `check`, with
    `hypergraph` too. What is invalid is drawn as well, with its violations and without bounds.

    >>> picture = draw([(1, 2), (2, 3), (1, 3)], kind="fhd")
    >>> picture.startswith("<svg"), "fhw = 3/2" in picture
    (True, True)
    """
    write = WRITERS[one_of("format to draw", to, list(WRITERS))]
    if not isinstance(source, Solution | Report):
        source = _judged(source, hypergraph, options)
    elif hypergraph is not None or options:
        raise InputError(f"a {type(source).__name__} has been checked already, so it takes only a format, as to='html'")
    picture = _Picture(write(source._scene()))
    picture._format = to
    return picture


def _judged(source: Any, hypergraph: AnyHypergraph | None, options: dict[str, Any]) -> Solution | Report:
    if is_file(source):
        reading = Reading(**{field.name: options[field.name] for field in fields(Reading) if field.name in options})
        source = Document.open(source, reading)
    is_hypergraph = holds_hypergraph(source) if isinstance(source, Document) else not is_result(source)
    if hypergraph is not None or "claim" in options or not is_hypergraph:
        return check(source, hypergraph, **options)
    if unknown := sorted(options.keys() - signature(solve).parameters.keys()):
        raise InputError(f"a hypergraph is solved before it is drawn, and solve takes no {unknown[0]}")
    return solve(source, **options)


def holds_hypergraph(document: Document) -> bool:
    """Whether the file is to be solved. One that is named as a decomposition never is, however damaged it may be."""
    if has_suffix(document.name, DECOMPOSITION_SUFFIXES):
        return False
    return document.format_as_result.holds in (Holds.HYPERGRAPH, Holds.UNREAD)
