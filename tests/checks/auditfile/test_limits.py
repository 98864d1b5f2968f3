"""Oversized audit files, and the lines that messages name in long ones."""

import pytest

from checks.auditfile.entries import parse_toml
from checks.auditfile.loading import audit_file
from derive.errors import InputError

BEYOND = {
    "a dotted key": ("a" + ".a" * 30_000 + " = 1", "a.toml:2: beyond the limit on the parts of a dotted key"),
    "a header": ("[a" + " . 'a'" * 30_000 + "]", "parts of a dotted key"),
    "a key in an inline table": ("b = { a" + '."a"' * 30_000 + " = 1 }", "parts of a dotted key"),
    "nested lists": ("a = " + "[" * 10_000 + "]" * 10_000, "nested too deeply"),
    "a number": ("a = " + "9" * 10_000, "more digits than the limit"),
    "a formula": ("[notation]\na = '" + "x+" * 50_000 + "x'", "a.toml:3: .* longer than the limit"),
}


@pytest.mark.parametrize("case", BEYOND)
def test_a_short_message_names_the_limit(case):
    text, message = BEYOND[case]
    with pytest.raises(InputError, match=message) as refusal:
        audit_file(parse_toml(f"schema = 1\n{text}", "a.toml"))
    assert len(str(refusal.value)) < 500


@pytest.mark.parametrize(
    "value",
    [
        "'" + ".25 " * 50 + "'  # " + ".a" * 50,
        "[\n" + "'1 & [2', # it's ]\n" * 1_000 + "]",
        "'''\nB'(x) [\n\nlast = 1\n'''''",
        '"""\n\\""" [\\\n {""""',
        '{ "]" = "\\"[", b = [\n1.5,\n] }',
    ],
    ids=["dots", "a long list", "literal lines", "escaped lines", "an inline table"],
)
def test_the_line_of_a_key_after_any_value(value):
    text = f"first = {value}\n\n# a comment\nlast = 1"
    top = parse_toml(text, "a.toml")
    assert (top["first"].place, top["last"].place) == ("a.toml:1", f"a.toml:{len(text.splitlines())}")
