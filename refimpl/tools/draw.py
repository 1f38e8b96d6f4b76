"""`draw`: a picture of a result, or of whatever `check` takes."""

import html
from pathlib import Path
from typing import Any

from ..formats.arguments import one_of
from ..formats.output import write_atomically
from ..formats.source import File, PathLike
from ..messages.errors import InputError
from ..model.decomposition import Decomposition
from ..model.hypergraph import Edges
from ..pictures import dot, page, svg
from ..solving.solution import Solution
from ..validating.check import check
from ..validating.report import Report

WRITERS = {"svg": svg.write, "html": page.write, "dot": dot.write}
MOST_IN_A_NOTEBOOK = 1_000_000


class _Picture(str):
    """The text of a picture. A notebook shows the picture in its place, unless that is huge."""

    _format: str

    def save(self, path: PathLike) -> None:
        """Write it as UTF-8, whole or not at all."""
        if isinstance(path, str | Path) and (other := Path(path).suffix[1:].lower()) in WRITERS.keys() - {self._format}:
            raise InputError(f"{path}: this picture is {self._format.upper()}; draw it with to={other!r}")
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


def draw(
    source: Solution | Report | File | Decomposition,
    hypergraph: Edges | File | None = None,
    *,
    to: str = "svg",
    **options: Any,
) -> _Picture:
    """The text of a picture in the format `to`: "svg", "html" or "dot". It is a `str` that also has `save(path)`.

    Anything but a `Solution` or a `Report` goes to `check` first, with `hypergraph` and the other options. What is
    invalid is drawn too, with its violations and without bounds.
    """
    write = WRITERS[one_of("format to draw", to, list(WRITERS))]
    if not isinstance(source, Solution | Report):
        source = check(source, hypergraph, **options)
    elif hypergraph is not None or options:
        raise InputError(f"a {type(source).__name__} has been checked already, so it takes only a format, as to='html'")
    picture = _Picture(write(source._scene()))
    picture._format = to
    return picture
