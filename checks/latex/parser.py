"""Tokens to a syntax tree, by recursive descent. It consumes all of its input or refuses it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from checks.latex.errors import BeyondLimit, Unreadable
from checks.latex.grammar import Grammar
from checks.latex.limits import MAX_LENGTH, MAX_NESTING
from checks.latex.tokens import Token, tokenize
from checks.latex.tree import Node


def parse(text: str, start: int = 0, end: int | None = None, *, words: frozenset[str] = frozenset()) -> Node:
    """Parse `text[start:end]`: an expression or one chain of relations, with any punctuation after it."""
    return _single(parse_list(text, start, end, words=words))


def _single(group: Node) -> Node:
    if len(group.children) > 1:
        raise Unreadable("a formula cannot be a list", group.children[0].end)
    return group.children[0]


def parse_list(text: str, start: int = 0, end: int | None = None, *, words: frozenset[str] = frozenset()) -> Node:
    """Parse formulas separated by commas, semicolons or "and", as the items of a group."""
    return _parse_list(Grammar, text, start, len(text) if end is None else end, words)


def reparser(words: frozenset[str]) -> Callable[[str, int, int], Node]:
    """A quick `parse` for slight variations of one formula. Within brackets, its positions may be another's."""
    known: dict[str, Node] = {}

    def reparse(text: str, start: int, end: int) -> Node:
        return _single(_parse_list(partial(_Remembering, text, known), text, start, end, words))

    return reparse


class _Remembering(Grammar):
    """Parses what stands between two brackets once, wherever it comes again."""

    def __init__(self, source: str, known: dict[str, Node], tokens: list[Token], start: int, end: int) -> None:
        super().__init__(tokens, start, end)
        self._source, self._known = source, known

    def group(self) -> Node:
        if (closing := self.partners.get(self.index)) is None:
            return super().group()
        start, end = self.start, self.tokens[closing].end
        if (node := self._known.get(text := self._source[start:end])) is not None:
            self.index = closing
            self.take()
            return node if node.start == start else replace(node, start=start, end=end)
        node = super().group()
        if (node.start, node.end) == (start, end):
            self._known[text] = node
        return node


def _parse_list(
    grammar: Callable[[list[Token], int, int], Grammar], text: str, start: int, end: int, words: frozenset[str]
) -> Node:
    if end - start > MAX_LENGTH:
        raise BeyondLimit(f"the formula is longer than the limit of {MAX_LENGTH:,} characters", start)
    tokens = [t._replace(text=",") if t.text == r"\text{and}" else t for t in tokenize(text, start, end, words)]
    while tokens and tokens[-1].text in (".", ",", ";"):
        tokens.pop()
    if not tokens:
        raise Unreadable("the formula is empty", start)
    parser = grammar(tokens, start, end)
    try:
        items, separators = parser.items()
    except RecursionError:
        raise BeyondLimit(f"the formula is nested deeper than the limit of {MAX_NESTING}", start) from None
    if parser.text:
        raise parser.unexpected()
    return Node("group", start, end, items, separators, "{")


def name_key(latex: str) -> str:
    r"""The key of a name in a notation table: `S_{n}` for `S_n`, `\mathrm{MSE}` for `MSE`, `F^{-1}` for an inverse."""
    word = latex.strip()
    node = parse(latex, words=frozenset([word] if word.isalpha() else [])).bare()
    if node.kind == "power" and node.children[0].name and node.children[1].bare().shape == parse("-1").shape:
        return node.children[0].key + "^{-1}"
    if not node.name:
        raise Unreadable("this is not a single name", node.start)
    return node.key
