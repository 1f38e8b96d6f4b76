"""The words that head the columns of a table."""

import re

EDGE = re.compile(r"(?i)((hyper)?edge|relation|table|atom|constraint)s?([ _]?(id|name))?")
VERTEX = re.compile(r"(?i)(vertex|vertices|(node|attribute|column|variable)s?)([ _]?(id|name))?")

END = re.compile(r"(?i:source|target|from|to|src|dst|(?:node|id)_?[12])")
"""Of an edge in a graph."""


def is_heading(word: re.Pattern[str], heading: object) -> bool:
    """Whether a caller's value is text, and such a word."""
    return isinstance(heading, str) and word.fullmatch(heading) is not None
