"""Turns another solver's decomposition into a certificate for the checker.

None of this is trusted. It adds witnesses, better words and violations of its own, but only the checker can accept.
"""

from dataclasses import replace
from functools import partial

from .... import checker
from ....formats.certificates.certificate import write_certificate
from ....formats.decompositions.claims import Claim
from ....formats.hypergraphs.given import Given
from ....formats.hypergraphs.names import numbered, portable
from ....formats.text.source import Source
from ....messages.errors import TooLarge
from ....messages.phrases import decimal
from ....model.decomposition import Decomposition, with_short_numbers
from ....model.hypergraph import Hypergraph, Vertices
from ....model.kinds import DEFAULT_KIND, TRAITS, AnyKind
from ....resources.limits import BYTES
from ..report import Report, Violation
from ..verified_checker import judge
from ..wanted import Wanted
from .evidence import RoundingHint, header_violations, with_evidence
from .matching import in_own_names, mismatches, without_prefixes
from .repair import Cover, repaired, sharpened
from .rooting import better_root, orient

OF_THE_TREE = ("connectedness", "special-condition")
OF_THE_ROOT = ("tree-direction", "special-condition")


def validate(source: Source, claim: Claim, given: Given, wanted: Wanted) -> Report:
    """Without a kind, from the caller or the file, it is the strongest that holds of those with covers."""
    kind, most, tolerance, second = _kind(source, claim, wanted.kind), wanted.most, wanted.tolerance, wanted.second
    claim = without_prefixes(claim, given)
    renaming = (numbered if claim.is_numbered else portable)(given.hypergraph)
    if wrong := tuple(mismatches(claim, given, renaming)):
        return Report(kind=kind or DEFAULT_KIND, violations=wrong)
    claim, hypergraph = in_own_names(source, claim, given, renaming, kind)
    _require_room(source, claim)
    is_directed = kind is not None and TRAITS[kind].special_condition and claim.header is not None
    written, faults = orient(claim, is_directed)
    if kind and TRAITS[kind].has_covers and not claim.has_covers:
        written = _covered(source, hypergraph, written, kind, wanted)
    found = with_short_numbers(written, source.name)
    if tolerance and claim.has_covers and (kind is None or TRAITS[kind].has_covers):
        found = with_short_numbers(repaired(hypergraph, written, tolerance), source.name)
        if kind is None or TRAITS[kind].is_fractional:
            try:
                found = sharpened(hypergraph, found, tolerance, partial(_least_cover, source, hypergraph, wanted))
            except TooLarge:
                if most is not None and found.width > most:  # only then could a better cover change the verdict
                    raise

    def judged(as_kind: AnyKind) -> tuple[bytes, checker.Verdict]:
        width = found.width_as(as_kind)
        certificate = write_certificate(hypergraph, as_kind, found, None, width if most is None else min(width, most))
        return certificate, judge(certificate, second)

    whole = all(share.denominator == 1 for node in found.nodes for share in node.cover.values())
    certificate, verdict = judged(final := kind or ("hd" if whole else "fhd"))
    root = None
    if TRAITS[final].special_condition and (rules := {f.rule for f in faults} | {v.rule for v in verdict.violations}):
        root = _root_that_mends(hypergraph, found) if rules.issubset(OF_THE_ROOT) else None
        if kind is None:
            certificate, verdict = judged(final := "ghd")
    # What depends on the shape of the tree means nothing once that has had to be guessed.
    idle = {rule for fault in faults for rule in (OF_THE_TREE if fault.rule == "tree-cycle" else OF_THE_ROOT)}
    hint = RoundingHint()
    of_header = [*header_violations(claim, written, found, tolerance, hint)]
    if claim.stated and claim.stated.kind == final and not claim.stated.window(tolerance).holds(found.width):
        message = f"its log gives the width {decimal(claim.stated.width)}, but its bags have the width {found.width}"
        of_header.append(Violation("header-width", message))
    if telling := [v for v in verdict.violations if v.rule not in idle]:
        faults += with_evidence(telling, claim, hypergraph, found, most, hint)
    if root is not None and faults:
        remark = f"; only the root is wrong: it is an HD with node {root} as its root"
        faults[0] = replace(faults[0], message=faults[0].message + remark)
    elif root is not None:
        source.note(f"with node {root} as its root, it would be an HD")
    if (violations := hint.added_to([*of_header, *faults])) or not verdict.valid:
        violations = violations or tuple(map(Violation.of, verdict.violations))
        return Report(
            kind=final, violations=violations, verified=bool(second) and not verdict.valid, _refused=certificate
        )
    changed = sum(old.cover != new.cover for old, new in zip(written.nodes, found.nodes, strict=True))
    return Report(kind=final, upper=verdict.upper, verified=bool(second), repaired=changed, certificate=certificate)


def _kind(source: Source, claim: Claim, asked: AnyKind | None) -> AnyKind | None:
    if claim.has_covers:
        return asked or (claim.header.kind if claim.header else None)
    if asked and TRAITS[asked].special_condition:
        cause = f"a tree decomposition has no covers, so it cannot be checked as {asked}"
        raise source.error(None, f"{cause}; --kind ghd or fhd gives it least ones")
    if asked is None and claim.stated:
        return claim.stated.kind
    if asked is None and claim.header is None:
        source.note("it has no covers, so it is checked as a tree decomposition; --kind ghd or fhd gives it least ones")
    return asked or "td"


def _covered(
    source: Source, hypergraph: Hypergraph, bags: Decomposition, kind: AnyKind, wanted: Wanted
) -> Decomposition:
    from .adding_covers import with_least_covers  # only now, since it loads the solvers

    source.note("it has no covers, so each bag gets a least one")
    return with_least_covers(hypergraph, bags, TRAITS[kind].is_fractional, partial(_tick, source, wanted))


def _least_cover(source: Source, hypergraph: Hypergraph, wanted: Wanted, bag: Vertices) -> Cover:
    from .adding_covers import least_cover  # only now, since it loads the solvers

    return least_cover(hypergraph, bag, True, partial(_tick, source, wanted))


def _tick(source: Source, wanted: Wanted) -> None:
    if wanted.is_out_of_time():
        raise TooLarge(f"{source.name}: time ran out in the search for least covers; --timeout gives more")


def _require_room(source: Source, claim: Claim) -> None:
    """A file with numbers can put a long name into many bags. To spell them all out might take any amount of memory."""
    if sum(len(name) for node in claim.nodes for names in (node.bag, node.cover) for name in names) > BYTES.value:
        raise BYTES.refusal(f"{source.name}: its certificate would have too many bytes")


def _root_that_mends(hypergraph: Hypergraph, decomposition: Decomposition) -> int | None:
    if (rerooted := better_root(hypergraph, decomposition)) is None:
        return None
    is_valid = checker.check(write_certificate(hypergraph, "hd", rerooted, None)).valid
    return next(rerooted.walk())[1].id if is_valid else None
