"""The groups of LaTeX and the arguments of its commands, found in linear time."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_NESTING = re.compile(r"\\(?:begin|end)\b|\\.|[{}&]", re.DOTALL)
_TOKEN = re.compile(r"\s{0,200}+(\\[a-zA-Z]+|\\.|[^}])", re.DOTALL)
# A braced group with at most two more levels inside it.
GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
OPTION = rf"\[(?:[^\[\]{{}}]|{GROUP})*+\]"
_OPTION = re.compile(rf"\s{{0,200}}+({OPTION})")


def outer_parts(text: str, separator: str) -> Iterator[tuple[int, int]]:
    """Yield the stretches between those row breaks, or those `&`, that are inside no group or environment."""
    depth = start = 0
    for match in _NESTING.finditer(text):
        depth += (match[0] in ("{", r"\begin")) - (match[0] in ("}", r"\end"))
        if match[0] == separator and depth <= 0:
            yield start, match.start()
            start = match.end()
    yield start, len(text)


class Argument(NamedTuple):
    """An argument's content is at `text[start:end]`, and the text goes on at `after`."""

    start: int
    end: int
    after: int


class Arguments:
    """Reads arguments anywhere in one text."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def _closers(self) -> dict[int, int]:
        closers, opened = {}, []
        for match in _BRACE.finditer(self.text):
            if match[0] == "{":
                opened.append(match.start())
            elif match[0] == "}" and opened:
                closers[opened.pop()] = match.start()
        return closers

    def required(self, position: int) -> Argument | None:
        """The braced group or single token that comes next; None if there is none, or it never closes."""
        token = _TOKEN.match(self.text, position)
        if not token:
            return None
        if token[1] != "{":
            return Argument(*token.span(1), token.end())
        closer = self._closers.get(token.start(1))
        return None if closer is None else Argument(token.end(), closer, closer + 1)

    def optional(self, position: int) -> Argument | None:
        """The argument in square brackets that comes next, if one does."""
        option = _OPTION.match(self.text, position)
        return Argument(option.start(1) + 1, option.end() - 1, option.end()) if option else None

    def after_options(self, position: int) -> int:
        """The position after any arguments in square brackets."""
        while option := self.optional(position):
            position = option.after
        return position

    def content(self, argument: Argument | None) -> str:
        """The text of an argument, or "" for a missing one."""
        return self.text[argument.start : argument.end].strip() if argument else ""
