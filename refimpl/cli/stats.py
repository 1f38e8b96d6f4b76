"""`refimpl stats`."""

import json
import sys
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NoReturn

import click

from .. import Measure, Stats, stats
from ..commands.stats import CHOICES_OF_A_CASE
from ..formats.options import Reading
from ..formats.reading import Document
from ..messages.phrases import listed
from .options import EPILOG, Escaping, countdown, input_path, json_option, reading_options
from .terminal import guarded, interruptible, show

MOST_NAMES = 6


@click.command("stats", cls=Escaping, short_help="Show the paper's measures.", epilog=EPILOG)
@click.argument("hypergraph", required=False)
@click.option("--timeout", metavar="SECONDS", default=10.0, show_default=True, help="For all measures together.")
@json_option
@reading_options
@guarded
def stats_command(hypergraph: str | None, timeout: float, as_json: bool, reading: Reading) -> NoReturn:
    """Show the paper's measures with their witnesses, and which of its tractable cases suits the hypergraph.

    A witness shows why a measure has its value. For the rank, the degree and the intersection widths, it is some edges
    and the vertices that they share. For acyclic, it is the parents in a join tree, or else the core that is left when
    no more ears can be removed. For the VC dimension, it is the shattered vertices and an edge for each subset of them.
    For the cover number it is edges, and for the transversality it is vertices. Their fractional forms have weights on
    both edges and vertices, each of which proves the other optimal. Sizes and integrality gaps have no witness.

    --json prints measures, suits and certified, which is always false. Each measure has a value, a witness and bounds.
    If time ran out, the value is null, and the bounds of a cover number or a transversality say what is known. For ghd
    and fhd, suits has a method and the reason for it.
    """
    time_left = countdown(timeout)
    given = Document.open(input_path(hypergraph), reading).hypergraph_to_solve()
    with interruptible() as stop:
        result = stats(given, timeout=time_left(), stop=stop)
    show([json.dumps(_fields(result))] if as_json else _lines(result))
    sys.exit(0 if result.complete else 3)


def _fields(result: Stats) -> dict[str, object]:
    measures = {
        name: {"value": _plain(measure.value), "bounds": measure.bounds, "witness": _plain(measure.witness)}
        for name, measure in result.measures.items()
    }
    suits = {kind: {"method": method, "reason": reason} for kind, (method, reason) in result.suits.items()}
    return {"measures": measures, "suits": suits, "certified": False}


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    return str(value) if isinstance(value, Fraction) else value


def _lines(result: Stats) -> Iterator[str]:
    for name, measure in result.measures.items():
        yield f"{name.replace('_', ' '):29}{_value_text(measure):6} {_witness_text(measure)}".rstrip()
    yield ""
    for kind in CHOICES_OF_A_CASE:
        method, reason = result.suits.get(kind, (None, "time ran out"))
        yield f"For {kind}: " + (f"--method {method} ({reason})" if method else f"no case is known to suit ({reason})")
    yield "The figures are exact but uncertified; --json has each witness in full."


def _value_text(measure: Measure) -> str:
    if measure.value is None:
        return "undecided" + (", {} to {}".format(*measure.bounds) if measure.bounds else "")
    return ("no", "yes")[measure.value] if isinstance(measure.value, bool) else str(measure.value)


def _witness_text(measure: Measure) -> str:
    parts = []
    for label, members in measure.witness.items():
        names = [f"{key}={entry}" for key, entry in members.items()] if isinstance(members, Mapping) else members
        if names:
            parts.append(f"{label}: {listed(names, MOST_NAMES)}")
    return "; ".join(parts)
