"""Puts a certificate before the checker and, on request, before the verified checker too. They must agree."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from ... import checker
from ...messages.errors import CertificationError, InputError, TooLarge
from ...model.kinds import bounds_in_words

VARIABLE = "REFIMPL_VERIFIED_CHECKER"
PROGRAM = "verified-checker"
CLONE = Path(__file__).parents[3]
FIRST_WORDS = {0: "valid:", 1: "invalid:", 2: "unreadable:", 3: "undecided:"}
"""How the verified checker's answer starts, for each of its exit codes."""


@dataclass(frozen=True)
class VerifiedChecker:
    """The program that `make verified` builds."""

    path: str

    @staticmethod
    def find() -> "VerifiedChecker":
        """The one that the environment names, or else the one in this clone, or else the one on PATH."""
        from shutil import which  # only now, so that a check without it starts quickly

        if named := os.environ.get(VARIABLE):
            places, missing = [os.path.abspath(named)], f"{VARIABLE} names {named}, which is no executable file"
        else:
            places, missing = [str(CLONE / "build" / PROGRAM), PROGRAM], "the verified checker was not found"
        for place in places:
            if found := which(place):
                return VerifiedChecker(found)
        raise InputError(
            f"{missing}. Run `make verified` in a clone of refimpl, and set {VARIABLE} to the path of"
            f" build/{PROGRAM} there"
        )

    def answer(self, certificate: bytes) -> str:
        """The first line of its verdict. Raises `TooLarge` if it stops short of one."""
        import subprocess

        environment = os.environ | {"PYTHONINTMAXSTRDIGITS": str(sys.get_int_max_str_digits())}
        try:
            run = subprocess.run([self.path, "-"], input=certificate, capture_output=True, env=environment)
        except OSError as error:
            raise InputError(f"{self.path} cannot be run: {error.strerror}") from None
        line = (run.stdout or run.stderr).decode("ascii", "replace").partition("\n")[0].strip()
        if run.returncode < 0:
            raise TooLarge(f"the verified checker was ended by signal {-run.returncode}, perhaps for lack of memory")
        if run.returncode not in FIRST_WORDS or not line.startswith(FIRST_WORDS[run.returncode]):
            raise InputError(f"{self.path} gave no verdict, but the exit code {run.returncode} and {line[:200]!r}")
        if run.returncode == 3:
            raise TooLarge(f"the verified checker is {line}")
        return line

    def confirm(self, certificate: bytes, expected: str) -> None:
        """Raises `CertificationError` unless its verdict is the one that the Python checker gave.

        Valid ones must state the same bounds. Others may give different causes.
        """
        found = self.answer(certificate)
        same_outcome = found.partition(":")[0] == expected.partition(":")[0]
        if not same_outcome or (found.startswith("valid:") and found != expected):
            raise CertificationError(
                f"the checkers disagree: the one in Python says {expected!r}, and {self.path} says {found!r}"
            )


def judge(certificate: bytes, second: VerifiedChecker | None, limited: bool = True) -> checker.Verdict:
    """The checker's verdict, which `second` must share if it is given. Raises what `checker.check` raises."""
    try:
        verdict = checker.check(certificate, limited=limited)
    except checker.Unreadable as error:
        if second:
            second.confirm(certificate, f"unreadable: {error}")
        raise
    if second and verdict.valid:
        second.confirm(certificate, f"valid: {bounds_in_words(verdict.kind, verdict.lower, verdict.upper)}")
    elif second:
        second.confirm(certificate, f"invalid: {verdict.violations[0].rule}")
    return verdict
