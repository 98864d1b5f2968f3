"""Python in lines short enough for a page, so that it still runs when it is copied from there."""

import re

_COLUMNS = 100  # of the report's smallest type
_DEEPEST_INDENT = 16
_CONTINUATION = "    "
_WORD = re.compile(r"""(?:'[^']*'|"[^"]*"|\*\*|[^ */])+[ */]*|[ */]+""")  # a line may break after one


def page_lines(script: str) -> list[str]:
    """The lines of `script`, with each long one cut. A cut outside all brackets gets a backslash."""
    return [part for line in script.splitlines() for part in _cut(line)]


def _cut(line: str) -> list[str]:
    parts, depth = [" " * min(len(line) - len(line.lstrip(" ")), _DEEPEST_INDENT)], 0
    for word in _WORD.findall(line.strip()):
        if parts[-1].strip() and len(parts[-1] + word) > _COLUMNS:
            parts[-1] = parts[-1].rstrip() + ("" if depth else " \\")
            parts.append(_CONTINUATION)
        parts[-1] += word
        depth += sum(map(word.count, "([{")) - sum(map(word.count, ")]}"))
    return parts
