"""What is readable, and what the checker says about the rest."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from refimpl.checker import Unreadable, check

ROOT = Path(__file__).parents[2]
FORGERIES = ROOT / "certificates/forgeries"
SCHEMA = Draft202012Validator(json.loads((ROOT / "docs/certificate.schema.json").read_bytes()))
TEXT = (FORGERIES / "width.json").read_text(encoding="utf-8")
REPLACEMENTS = [None, True, -1, 2, 0.5, "x", "-03/02", "1/00", [], ["x", "y"], [1], {}]
MESSAGES = {
    "boolean": "version: expected an integer",
    "decimal-number": "upper.width: expected a number",
    "float": "upper.nodes[0].id: expected an integer",
    "integer-for-name": "upper.nodes[0].bag[1]: expected a string",
    "later-version": "version: 2 needs a newer release",
    "missing-field": "top level: the field 'lower' is missing",
    "nan": "upper.nodes[0].id: expected an integer",
    "newline-in-number": "upper.width: expected a number",
    "non-ascii-digit": "upper.width: expected a number",
    "not-an-object": "top level: expected an object",
    "not-utf-8": "not UTF-8",
    "other-format": "format: expected 'refimpl-certificate'",
    "repeated-key": "upper.nodes[0].cover: the key 'r' is repeated",
    "string-for-set": "upper.nodes[0].bag: expected an array",
    "trailing-comma": ", column ",
    "unknown-field": "top level: the field 'trusted' is unknown",
    "unknown-kind": "kind: expected 'td' or 'hd' or 'ghd' or 'fhd'",
    "unknown-method": "lower.method: expected 'trivial' or 'chordal' or 'blocks' or 'escape'",
    "unquoted-number": "upper.width: expected a string",
    "version-zero": "version: expected 1",
    "zero-denominator": "upper.width: expected a number",
}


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
def test_an_unreadable_file_gives_cause_and_place(path):
    assert MESSAGES[path.stem] in refusal(path.read_bytes())


@pytest.mark.parametrize("name", ["width", "trivial-width", "split-pivot", "step-unit", "escape-caught"])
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
    assert "newer release" in refusal('{"format": "refimpl-certificate", "version": 2, "new": 1.5}')


def test_a_syntax_error_has_line_and_column():
    assert refusal('{\n  "format" 1}').startswith("line 2, column 12: ")


def test_deep_nesting():
    assert "nested too deeply" in refusal("[" * 200_000)


def test_too_many_digits():
    assert refusal(TEXT.replace('"id": 0', '"id": ' + "9" * 5000)).startswith("upper.nodes[0].id: more digits")
    assert refusal(TEXT.replace('"width": "1"', f'"width": "1/{"9" * 5000}"')).startswith("upper.width: more digits")


def test_a_path_quotes_names():
    assert refusal(TEXT.replace('"r": "1"', '"\\u001b": 1')).startswith("upper.nodes[0].cover['\\x1b']: ")
