"""Formulas and prose as one line of Unicode text, for a terminal or the label of a plot."""

import re

from reports.escaping import map_prose, printable
from reports.formulas.reader import read
from reports.formulas.shapes import (
    UNARY_AFTER,
    Fence,
    Fraction,
    Grid,
    Mark,
    Role,
    Root,
    Row,
    Scripts,
    Shape,
    Styled,
    Symbol,
    Words,
    role_of,
)
from reports.formulas.symbols import ACCENTS, in_font

_NAME = re.compile(r"[^\W_][\u0300-\u036f]?|[\d.]+|[∞∗′]+")


def plain_formula(formula: str) -> str:
    """`formula` as a person would type it: `(S_n + μ)/(n p + b - 1)`."""
    return printable(_text(read(formula))).strip()


def plain_prose(prose: str) -> str:
    """Text with mathematics between dollar signs."""
    return printable("".join(map_prose(prose, str, plain_formula, "`{}`".format)))


def _text(shape: Shape) -> str:
    match shape:
        case Symbol(text=text) | Words(text):
            return text.replace("−", "-")
        case Row(items):
            return _row(items)
        case Fraction(top, bottom, rule):
            return f"{_operand(top)}/{_operand(bottom)}" if rule else f"{_text(top)} choose {_text(bottom)}"
        case Root(body, index):
            return f"√{_operand(body)}" if index is None else f"{_operand(body)}^(1/{_operand(index)})"
        case Scripts(base, below, above):
            whole = f"({_text(base)})" if isinstance(_alone(base), Fraction) else _text(base)
            return whole + _script("_", below) + _script("^", above)
        case Styled(command, body):
            text = _text(body)
            return (
                "".join(in_font(c, command) for c in text) if command == r"\mathbb" else text + ACCENTS.get(command, "")
            )
        case Fence(opening, body, closing):
            return opening.text + _text(body) + closing.text
        case Grid(rows):
            return "; ".join(", ".join(map(_text, row)) for row in rows)
        case Mark(body):
            return _text(body)


def _row(items: tuple[Shape, ...]) -> str:
    parts = []
    for before, item, after in zip((None, *items), items, (*items[1:], None), strict=False):
        text, role = _text(item), role_of(item)
        if role is Role.RELATION or (role is Role.BINARY and (before and role_of(before)) not in UNARY_AFTER):
            text = f" {text} "
        elif role is Role.PUNCTUATION:
            text = f"{text} "
        elif isinstance(_alone(item), Fraction) and (_multiplies(before, Role.OPEN) or _multiplies(after, Role.CLOSE)):
            text = f"({text})"
        elif role in (Role.FUNCTION, Role.LARGE) or isinstance(item, Scripts):
            called = after is not None and (role_of(after) is Role.OPEN or isinstance(after, Fence))
            lead = " " if role in (Role.FUNCTION, Role.LARGE) and _multiplies(before, Role.OPEN) else ""
            text = lead + text + (" " if _multiplies(after, Role.CLOSE) and not called else "")
        parts.append(text)
    return "".join(parts)


def _multiplies(neighbour: Shape | None, bracket: Role) -> bool:
    """Whether `neighbour` is a factor, and not an operator or the `bracket` that ends the product on its side."""
    return neighbour is not None and role_of(neighbour) not in (Role.BINARY, Role.RELATION, Role.PUNCTUATION, bracket)


def _alone(shape: Shape) -> Shape:
    return _alone(shape.items[0]) if isinstance(shape, Row) and len(shape.items) == 1 else shape


def _operand(shape: Shape) -> str:
    text = _text(shape).strip()
    return text if _NAME.fullmatch(text) or isinstance(_alone(shape), Fence | Scripts) else f"({text})"


def _script(sign: str, script: Shape | None) -> str:
    if script is None:
        return ""
    text = re.sub(r" ([=+-]) ", r"\1", _text(script).strip())
    if set(text) == {"′"}:
        return text
    bare = _NAME.fullmatch(text) or isinstance(_alone(script), Fence) or (sign == "_" and text.isalnum())
    return sign + (text if bare else f"({text})")
