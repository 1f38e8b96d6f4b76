"""The closed list of a client's commands, such as psql's `\timing`, that have no bearing on any query."""

import re

from ...text.source import Source
from .tokens import Token

OF_PSQL = r"""
    a c C cd connect conninfo copy d\w* echo encoding errverbose f getenv H l\w* o out p password print prompt pset q
    qecho quit restrict set setenv s[fv]? t T timing unrestrict unset warn watch x z
"""
OF_SQLITE_AND_DUCKDB = """
    backup bail binary cd changes columns databases dump echo eqp exit explain headers? help highlight import indexes
    indices limit load log maxrows maxwidth mode nullvalue once open output param parameter print progress prompt quit
    rows save scanstats schema separator show stats tables timeout timer trace width
"""
OF_BTEQ = "logon logoff set export label"

HARMLESS = re.compile(
    rf"\\(?:{'|'.join(OF_PSQL.split())})\b|\\\.\s*$"
    rf"|\.(?i:{'|'.join(f'{OF_SQLITE_AND_DUCKDB} {OF_BTEQ}'.split())})\b"
    r"|(?i:DELIMITER|\\?COPY|REM|REMARK|PROMPT)\b|//|#"
)


def name_unknown_command(command: Token, source: Source) -> None:
    """Any other may read a further file, run text as SQL, or choose which statements count."""
    if not HARMLESS.match(command.text.strip()):
        written = " ".join(command.text.split())[:80]
        remark = f"the command {written} is left out, with any SQL that it runs; put that SQL in its place"
        source.warn("statement", command.line, remark)
