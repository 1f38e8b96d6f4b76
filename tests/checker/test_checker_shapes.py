"""What is readable, and what the checker says about the rest."""

import json
import re

import pytest
from jsonschema import Draft202012Validator
from transcript import FORGERIES, ROOT

from refimpl.checker import Unreadable, check

SCHEMA = Draft202012Validator(json.loads((ROOT / "docs/certificate.schema.json").read_bytes()))
TEXT = (FORGERIES / "width.json").read_text(encoding="utf-8")
REPLACEMENTS = [None, True, -1, 2, 0.5, "x", "-03/02", "1/00", [], ["x", "y"], [1], {}]


def refusal(data):
    with pytest.raises(Unreadable) as caught:
        check(data)
    return str(caught.value)


def mutants(value):
    """Every value that differs from this one in a single place."""
    yield from REPLACEMENTS
    if isinstance(value, dict):
        yield {**value, "extra": "1"}
        for key, item in value.items():
            yield {other: value[other] for other in value if other != key}
            yield from ({**value, key: mutant} for mutant in mutants(item))
    elif isinstance(value, list) and value:
        yield value[1:]
        yield value + value[:1]
        for i in {0, len(value) - 1}:
            yield from ([*value[:i], mutant, *value[i + 1 :]] for mutant in mutants(value[i]))


@pytest.mark.parametrize("path", sorted(FORGERIES.glob("unreadable/*.json")), ids=lambda path: path.stem)
def test_an_unreadable_file_gives_place_and_cause(path):
    assert re.fullmatch(".+: .+", refusal(path.read_bytes()))


@pytest.mark.parametrize(
    "name", ["width", "trivial-width", "split-pivot", "step-unit", "bundle-index.block-of-join", "escape-caught"]
)
def test_the_schema_and_the_checker_agree(name):
    for mutant in mutants(json.loads((FORGERIES / f"{name}.json").read_bytes())):
        if SCHEMA.is_valid(mutant):
            check(json.dumps(mutant))
        else:
            refusal(json.dumps(mutant))


def test_a_byte_order_mark_is_ignored():
    assert check("\ufeff" + TEXT) == check(TEXT.encode("utf-8-sig")) == check(TEXT)


def test_utf_16_is_not_guessed():
    assert "not UTF-8" in refusal(TEXT.encode("utf-16"))


def test_a_later_version_may_have_other_fields():
    assert "newer release" in refusal('{"format": "refimpl-certificate", "version": 3, "new": 1.5}')
