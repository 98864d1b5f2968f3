"""The shape of TOML text, found in one pass: where its statements are, and how deep its keys go."""

import re
from collections.abc import Iterator

MAX_KEY_PARTS = 10  # tomllib takes the square of this in time and memory; no key of the schema needs more than seven

# A string that is never closed runs to the end of its line or of the text, so that nothing is scanned twice.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\[^\n])*+"?'''
    r"""|'''(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MAX_KEY_PARTS}}}")


def _masked(text: str) -> str:
    """The text with the same lines, without comments, and with a word in brackets for a string of several lines."""

    def mask(found: re.Match[str]) -> str:
        breaks = "\n" * found[0].count("\n")
        return "" if found[0].startswith("#") else f"[s{breaks}]" if breaks else "s"

    return _STRING_OR_COMMENT.sub(mask, text)


def line_of_deep_key(text: str) -> int | None:
    """The line of the first dotted key that has too many parts."""
    masked = _masked(text)
    found = _DEEP_KEY.search(masked)
    return masked.count("\n", 0, found.start()) + 1 if found else None


def statements(text: str) -> Iterator[tuple[int, str]]:
    """Each header or assignment of valid TOML, with the number of its first line."""
    lines = text.split("\n")
    start = depth = 0
    for end, line in enumerate(_masked(text).split("\n"), start=1):
        depth += line.count("[") + line.count("{") - line.count("]") - line.count("}")
        if depth == 0:
            if line.strip():
                yield start + 1, "\n".join(lines[start:end]) + "\n"
            start = end
