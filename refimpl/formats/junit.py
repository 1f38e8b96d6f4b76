"""JUnit XML, which CI services show as a list of tests."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..messages.phrases import printable

Outcome = Literal["failure", "error", "skipped"] | None


class Case(NamedTuple):
    """One entry of the report. `outcome` is None if it has passed; otherwise the first of `lines` is its summary."""

    name: str
    outcome: Outcome
    lines: Sequence[str]
    seconds: float


def write(cases: Sequence[Case]) -> bytes:
    """XML cannot hold control characters, so they are escaped as on a terminal."""
    from xml.etree import ElementTree  # only now, so that a check without it starts quickly

    outcomes = [case.outcome for case in cases]
    counts: dict[str, Outcome] = {"failures": "failure", "errors": "error", "skipped": "skipped"}
    totals = {key: str(outcomes.count(outcome)) for key, outcome in counts.items()}
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", totals, name="refimpl", tests=str(len(cases)))
    for name, outcome, lines, seconds in cases:
        case = ElementTree.SubElement(
            suite, "testcase", classname="refimpl", name=printable(name), time=f"{seconds:.3f}"
        )
        summary = {"message": printable(lines[0])} if outcome else {}
        ElementTree.SubElement(case, outcome or "system-out", summary).text = "\n".join(map(printable, lines))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"
