"""Pairing delimiters before parsing: which bars enclose and which separate, and which braces a reader cannot see."""

from checks.latex.errors import BeyondLimit
from checks.latex.limits import MAX_NESTING
from checks.latex.tokens import Token
from checks.latex.vocabulary import CLOSING, FUNCTIONS, LETTERS, OPENING, OPERATORS, RELATIONS

_BARS = ("|", r"\lvert", r"\rvert")


def ends_operand(text: str) -> bool:
    """Whether a token can be the last of a factor."""
    return (
        text in CLOSING
        or text in LETTERS
        or text in ("!", "'", r"\rvert", r"\rfloor", r"\rceil", r"\infty")
        or text.startswith((r"\mathrm{", r"\end{"))
        or (text[-1].isalnum() and text[0] != "\\")
    )


def pair_brackets(tokens: list[Token]) -> dict[int, int]:
    """Map the index of each opening bracket to its closing one, and give each bar its role, in place."""
    partners: dict[int, int] = {}
    levels: list[tuple[int, list[int]]] = [(-1, [])]
    for index, token in enumerate(tokens):
        if token.text in OPENING:
            levels.append((index, []))
            if len(levels) > MAX_NESTING:
                raise BeyondLimit(f"brackets are nested deeper than the limit of {MAX_NESTING}", token.start)
        elif token.text in CLOSING and len(levels) > 1:
            opening, bars = levels.pop()
            partners[opening] = index
            _assign_bars(tokens, bars)
        elif token.text in _BARS:
            levels[-1][1].append(index)
    for _, bars in levels:
        _assign_bars(tokens, bars)
    return partners


def _assign_bars(tokens: list[Token], bars: list[int]) -> None:
    """Of an odd number of bars at one level, the first that follows an operand outside any pair is a separator."""
    spare, depth = len(bars) % 2 == 1, 0
    for index in bars:
        token = tokens[index]
        before = tokens[index - 1].text if index else "("
        follows = ends_operand(before) or (before == "*" and tokens[index - 2].text == "^")
        if spare and follows and not depth:
            role, spare = r"\mid", False
        elif token.text == r"\rvert" or (token.text == "|" and depth and follows):
            role, depth = r"\rvert", max(depth - 1, 0)
        else:
            role, depth = r"\lvert", depth + 1
        tokens[index] = token._replace(text=role)


def hides_terms(tokens: list[Token], partners: dict[int, int], opening: int) -> bool:
    """Whether the brace at `opening` holds several terms that the printed page does not show as one."""
    closing = partners.get(opening)
    if closing is None or (closing + 1 < len(tokens) and tokens[closing + 1].text in ("^", "_")):
        return False
    index, found = opening + 1, False
    while index < closing:
        text = tokens[index].text
        if text in (r"\over", r"\choose") or text in FUNCTIONS and index + 1 == closing or text in OPERATORS:
            return False
        found |= (text in ("+", "-") and index > opening + 1 and tokens[index - 1].text != "^") or text in RELATIONS
        index = partners.get(index, index) + 1
    return found
