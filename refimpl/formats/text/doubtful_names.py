"""Names that may not be what their author saw: invisible characters, lookalikes, and lists taken for one name."""

import re
from collections.abc import Collection, Iterable
from unicodedata import category, normalize

from .source import Source

SEPARATORS = ";|\uff0c\uff1b\uff5c\u3001\uff64\ufe50\ufe51\ufe54\u060c\u061b\u037e\u201a\uff08\uff09"
"""The semicolon, the bar, and the commas, semicolons and brackets of other keyboards."""

PLAIN = re.compile(r"(?![\"'])[!-~]*")
IN_QUOTES = re.compile(r"\A([\"'])(.*)\1\Z")
BLANKS = re.compile(
    r"[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180d\u2800\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]"
)
"""What shows nothing, although Unicode files it under letters, marks or symbols."""

SPELLING = re.compile(r"(?<=[^\x00-\x7f])(?:[\u200c\u200d](?=[^\x00-\x7f])|[\ufe0e\ufe0f])")
"""Joiners and selectors where Persian, the Indic scripts and emoji need them."""

SAME_SHAPE = str.maketrans(
    "\u0430\u0435\u043e\u0440\u0441\u0443\u0445\u0456\u0458\u0455"  # Cyrillic
    "\u0410\u0412\u0415\u041a\u041c\u041d\u041e\u0420\u0421\u0422\u0425"
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7\u03bf"  # Greek
    "\u2010\u2013\u2212\u2019\u2032\u02bc",  # dashes and primes
    "aeopcyxijsABEKMHOPCTXABEZHIKMNOPTYXo---'''",
)


def warn_of_names(source: Source, *kinds: Collection[str]) -> None:
    """Warn of the first name of each kind that is in doubt. Names of different kinds may look alike."""
    if source.legacy_line and (foreign := [name for names in kinds for name in names if not name.isascii()]):
        source.warn_of_encoding(foreign)
        return
    for names in kinds:
        odd = [name for name in names if not PLAIN.fullmatch(name)]
        if twins := _twins(odd, names):
            remark = f"{twins[0][:40]!a} and {twins[1][:40]!a} look alike, but are read as different names"
            source.warn(
                "names", source.line_of(twins[1]), f"{remark}; spell them the same, or make them differ visibly"
            )
        elif hidden := _with_invisible(source, odd):
            remark = f"the name {hidden[:40]!a} holds an invisible character, which is read as a part of it"
            source.warn("names", source.line_of(hidden), f"{remark}; delete that character")


def doubt_separators(source: Source, names: Iterable[str], remedy: str) -> None:
    """For the formats whose names have no quotes. `remedy` says how to keep such a name whole."""
    separator = re.compile(f"[{SEPARATORS}]")
    for name in names:
        if found := separator.search(name):
            remark = f"{name[:40]!r} is read as one name, but {found[0]!r} may separate several"
            source.doubt("names", source.line_of(name), f"{remark}; put ',' between names, or {remedy}")
            return


def _twins(odd: list[str], names: Collection[str]) -> tuple[str, str] | None:
    """Two names that differ only by spacing, quotes, invisible characters, Unicode form or letters of one shape."""
    seen = {name: name for name in set(names).difference(odd)} if odd else {}
    for name in odd:
        visible = "".join(c for c in name if not (c.isspace() or _is_invisible(c)))
        look = normalize("NFKD", IN_QUOTES.sub(r"\2", visible)).translate(SAME_SHAPE)
        if look and (other := seen.setdefault(look, name)) != name:
            return other, name
    return None


def _with_invisible(source: Source, odd: list[str]) -> str | None:
    """A character that the file spells as an escape is plain to see there."""
    unseen = set(filter(_is_invisible, set("".join(odd))))
    if unseen:
        unseen &= set(source.text)
    return next((name for name in odd if not unseen.isdisjoint(SPELLING.sub("", name))), None)


def _is_invisible(character: str) -> bool:
    return (category(character) in ("Cc", "Cf") and not character.isspace()) or bool(BLANKS.match(character))
