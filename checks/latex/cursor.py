"""A position in a formula's tokens."""

from collections.abc import Iterator
from contextlib import contextmanager

from checks.latex.brackets import pair_brackets
from checks.latex.errors import BeyondLimit, Unreadable
from checks.latex.limits import MAX_NESTING
from checks.latex.tokens import Token
from checks.latex.tree import Node


class Cursor:
    """Walks the tokens once. `text` is the next token's, and "" at the end."""

    def __init__(self, tokens: list[Token], start: int, end: int) -> None:
        self.partners = pair_brackets(tokens)
        self.tokens = [*tokens, *[Token("", end, end)] * 3]
        self.index = 0
        self.end = start  # of the last token taken
        self._hidden: set[int] = set()
        self._depth = 0

    @property
    def text(self) -> str:
        return self.tokens[self.index].text

    @property
    def start(self) -> int:
        return self.tokens[self.index].start

    def ahead(self, steps: int = 1) -> str:
        return self.tokens[min(self.index + steps, len(self.tokens) - 1)].text

    def take(self) -> Token:
        token = self.tokens[self.index]
        if not token.text:
            raise self.unexpected()
        self.index += 1
        self.end = token.end
        while self.index in self._hidden:
            self.index += 1
        return token

    def take_digit(self) -> Token:
        r"""Take one digit of a number, as TeX does in `\frac12` and `x^23`."""
        text, start, end = self.tokens[self.index]
        if len(text) == 1 or not text[0].isdigit():
            return self.take()
        self.tokens[self.index] = Token(text[1:], start + 1, end)
        self.end = start + 1
        return Token(text[0], start, start + 1)

    def accept(self, *texts: str) -> str:
        """Take the next token if it is one of `texts`, and return it, or else ""."""
        return self.take().text if self.text in texts else ""

    def expect(self, text: str, opened: int) -> None:
        if not self.accept(text):
            raise self.unexpected() if self.text else Unreadable(f"this is never closed by '{text}'", opened)

    def hide_braces(self) -> None:
        """Skip the next brace, and its partner when that comes."""
        self._hidden.add(self.partners[self.index])
        self.take()

    def empty(self) -> Node:
        return Node("empty", self.end, self.end)

    def unexpected(self) -> Unreadable:
        text = self.text
        if not text:
            return Unreadable("the formula ends too early", self.start)
        if text.startswith(r"\text{"):
            return Unreadable(f"the words '{text[6:-1]}' are not mathematics", self.start)
        kind = "command " if text[0] == "\\" and text[1:].isalpha() else ""
        return Unreadable(f"the {kind}'{text}' cannot be read here".replace("the '", "'", 1), self.start)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self._depth += 1
        try:
            if self._depth > MAX_NESTING:
                raise BeyondLimit(f"the formula is nested deeper than the limit of {MAX_NESTING}", self.start)
            yield
        finally:
            self._depth -= 1
