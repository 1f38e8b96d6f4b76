"""The result of `stats` as lines of text, and as the fields of `--json`."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from .. import Measure, Stats
from ..model.phrases import listed

MOST_NAMES = 6


def stats_fields(stats: Stats) -> dict[str, object]:
    measures = {
        name: {"value": _plain(measure.value), "bounds": measure.bounds, "witness": _plain(measure.witness)}
        for name, measure in stats.measures.items()
    }
    suits = {kind: {"method": method, "reason": reason} for kind, (method, reason) in stats.suits.items()}
    return {"measures": measures, "suits": suits, "certified": False}


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    return str(value) if isinstance(value, Fraction) else value


def stats_lines(stats: Stats) -> Iterator[str]:
    for name, measure in stats.measures.items():
        yield f"{name.replace('_', ' '):29}{_value_text(measure):6} {_witness_text(measure)}".rstrip()
    yield ""
    for kind in ("ghd", "fhd"):
        method, reason = stats.suits.get(kind, (None, "time ran out"))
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
