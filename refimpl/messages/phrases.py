"""Counts, lists and numbers, as messages put them."""

import re
from collections.abc import Sequence
from fractions import Fraction


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as `1 edge` or `1,200 edges`. The plural is always made with an s."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 12) -> str:
    """The names with commas between them. Past `most`, the list ends early in words such as `and 5 more`."""
    return (
        ", ".join(names) if len(names) <= most else f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    )


def decimal(number: Fraction) -> str:
    """Exactly: with a decimal point if that takes at most 30 places, and otherwise as a fraction."""
    places = next((places for places in range(1, 31) if 10**places % number.denominator == 0), None)
    if number.denominator == 1 or places is None:
        return str(number)
    digits = str(int(abs(number) * 10**places)).zfill(places + 1)
    return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def as_text(name: object) -> str:
    """A caller's value as a name. It is the same in every run: sets are sorted, and addresses are left out."""
    if isinstance(name, str):
        return name
    if not isinstance(name, tuple | frozenset):
        return re.sub(" at 0x[0-9a-fA-F]+", "", str(name))
    parts = [repr(str(part)) if isinstance(part, str) else as_text(part) for part in name]
    return "{" + ", ".join(sorted(parts)) + "}" if isinstance(name, frozenset) else f"({', '.join(parts)})"


def quoted(name: str) -> str:
    """In quotes if it could otherwise be missed, or be taken for several."""
    return f'"{name}"' if not name or " " in name or "," in name else name


def printable(text: str) -> str:
    """The text with a backslash escape for each character that cannot be printed, line breaks included."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
