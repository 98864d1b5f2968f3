"""Formulas and prose as HTML with MathML Core, which browsers typeset with no script and no network."""

import re
from collections.abc import Sequence
from functools import partial

from markupsafe import Markup, escape

from reports.escaping import map_prose, printable, typographic
from reports.formulas.breaking import fitting_pieces, height, width
from reports.formulas.shapes import (
    GAP,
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
    Span,
    Styled,
    Symbol,
    Words,
    joined_marks,
    role_of,
)
from reports.formulas.symbols import ACCENTS, FONTS, SYMBOLS, in_font

_LINE = 38  # em
_INLINE = 24  # em: a wider formula within a sentence is cut into pieces
_LOOSER = 1.12  # a browser sets a formula so much wider than TeX
_ALWAYS_FITS = 12  # em, even on a telephone
_HEIGHTS = ("", "1.2em", "1.8em", "2.4em", "3em")  # of \big to \Bigg
_SPACING_ACCENTS = {
    "\u0302": "ˆ",
    "\u0303": "˜",
    "\u0307": "˙",
    "\u0308": "¨",
    "\u030c": "ˇ",
    "\u0306": "˘",
}
_RULES = {r"\bar": "overlined barred", r"\overline": "overlined", r"\underline": "underlined"}
_TAKES_LIMITS = frozenset(("∑", "∏", "⋃", "⋂", "∐", "lim", "max", "min", "sup", "inf"))
_SPACED_OPERATOR = re.compile(r'<mo( form="infix"| stretchy="false")?>')
_THIN_SPACE = '<mspace width="0.17em"></mspace>'


def html_display(formula: str, marks: Sequence[Span] = ()) -> Markup:
    """`formula` in display style, as several elements between which the line may break."""
    return _pieces(formula, marks, _LINE, ' displaystyle="true"')


def html_prose(prose: str) -> Markup:
    """Text with mathematics between dollar signs, and code between backquotes."""
    return Markup().join(map_prose(prose, _text, partial(_pieces, marks=(), line=_INLINE, attributes=""), _code))


def _text(text: str) -> str:
    return typographic(printable(text))


def _code(code: str) -> Markup:
    return Markup("<code>{}</code>").format(printable(code))


def _pieces(formula: str, marks: Sequence[Span], line: float, attributes: str) -> Markup:
    elements = (
        f"<math{attributes}{_fitted(piece)}>{_row(piece.items, None, Role.ORDINARY if index else None)}</math>"
        for index, piece in enumerate(fitting_pieces(formula, marks, line))
    )
    return Markup("<wbr>".join(elements))


def _fitted(piece: Row) -> str:
    """The width of `piece`, by which templates/style.css shrinks it to a narrow window."""
    return f' style="--ems: {_LOOSER * width(piece):.0f}"' if width(piece) > _ALWAYS_FITS else ""


def _row(items: Sequence[Shape], font: str | None, previous: Role | None = None) -> str:
    """`items` in a row, spaced as TeX would. `previous` is the role of what stands before them."""
    parts = []
    for item in joined_marks(items):
        role = role_of(item)
        if previous is Role.FUNCTION and role not in (Role.OPEN, Role.RELATION, Role.SPACE):
            parts.append(_THIN_SPACE)
        if role is Role.FUNCTION and previous not in UNARY_AFTER:
            parts.append(_THIN_SPACE)
        if isinstance(item, Mark) and isinstance(item.body, Row) and item != GAP:
            parts.append(f'<mrow class="hit">{_row(item.body.items, font, previous)}</mrow>')
            role = role_of(item.body.items[-1])
        elif isinstance(item, Symbol) and role is Role.BINARY and not item.size:
            spacing = 'form="prefix" lspace="0" rspace="0"' if previous in UNARY_AFTER else 'form="infix"'
            parts.append(f"<mo {spacing}>{escape(item.text)}</mo>")
        else:
            parts.append(_mathml(item, font))
        previous = role
    return f"<mrow>{''.join(parts)}</mrow>"


def _mathml(shape: Shape, font: str | None) -> str:
    match shape:
        case Symbol():
            return _symbol(shape, font)
        case Words(text, verbatim):
            spaced = escape(printable(text).replace(" ", "\N{NO-BREAK SPACE}"))
            return f'<mtext class="verbatim">{spaced}</mtext>' if verbatim else f"<mtext>{spaced}</mtext>"
        case Row(items):
            return _row(items, font)
        case Fraction(top, bottom, rule):
            thickness = "" if rule else ' linethickness="0"'
            return f"<mfrac{thickness}>{_mathml(top, font)}{_mathml(bottom, font)}</mfrac>"
        case Root(body, index):
            if index is None:
                return f"<msqrt>{_mathml(body, font)}</msqrt>"
            return f"<mroot>{_mathml(body, font)}{_mathml(index, font)}</mroot>"
        case Scripts():
            return _scripts(shape, font)
        case Styled(command, body):
            return _mathml(body, command) if command in FONTS else _accent(command, _mathml(body, font))
        case Fence(opening, body, closing):
            tall = height(body) > 1
            return f"<mrow>{_end(opening, 'prefix', tall)}{_mathml(body, font)}{_end(closing, 'postfix', tall)}</mrow>"
        case Grid(rows, centred):
            cells = ("".join(f"<mtd>{_mathml(cell, font)}</mtd>" for cell in row) for row in rows)
            lines = "".join(f"<mtr>{row}</mtr>" for row in cells)
            return f'<mtable class="{"centred" if centred else "flush"}">{lines}</mtable>'
        case Mark(body):
            return (
                '<mtext class="hit gap">∧</mtext>'
                if shape == GAP
                else f'<mrow class="hit">{_mathml(body, font)}</mrow>'
            )


def _symbol(symbol: Symbol, font: str | None) -> str:
    text = escape(symbol.text)
    if symbol.size:
        size = f'stretchy="true" symmetric="true" minsize="{_HEIGHTS[symbol.size]}"'
        return f'<mrow><mo {size} lspace="0" rspace="0">{text}</mo></mrow>'
    match symbol.role:
        case Role.LETTER if font is None:
            return f"<mi>{text}</mi>"
        case Role.LETTER | Role.DIGIT if font is not None:
            return f'<mi mathvariant="normal">{in_font(symbol.text, font)}</mi>'
        case Role.DIGIT:
            return f"<mn>{text}</mn>"
        case Role.SPACE:
            return f"<mtext>{text}</mtext>"
        case Role.ORDINARY | Role.FUNCTION:
            return f'<mi mathvariant="normal">{text}</mi>'
        case Role.OPEN | Role.CLOSE:
            return f'<mo stretchy="false" lspace="0" rspace="0">{text}</mo>'
    return f'<mo stretchy="false">{text}</mo>' if symbol.role is Role.RELATION else f"<mo>{text}</mo>"


def _end(end: Symbol, form: str, grows: bool) -> str:
    """A delimiter. A browser pads one that may grow, even if it need not."""
    attributes = f'form="{form}" stretchy="{str(grows).lower()}" lspace="0" rspace="0"'
    return f"<mo {attributes}>{escape(end.text)}</mo>" if end.text else ""


def _scripts(shape: Scripts, font: str | None) -> str:
    base = _mathml(shape.base, font)
    above = shape.above.items if isinstance(shape.above, Row) else (shape.above,)
    if set(above) == {SYMBOLS[r"\prime"]} and not shape.stacked:
        primed = f'<mrow>{base}<mo lspace="0" rspace="0">{"′" * len(above)}</mo></mrow>'  # the glyph is already raised
        return primed if shape.below is None else f"<msub>{primed}{_mathml(shape.below, font)}</msub>"
    limits = isinstance(shape.base, Symbol) and shape.base.text in _TAKES_LIMITS
    tags = ("munder", "mover", "munderover") if shape.stacked or limits else ("msub", "msup", "msubsup")
    tag = tags[0 if shape.above is None else 1 if shape.below is None else 2]
    scripts = "".join(_mathml(script, font) for script in (shape.below, shape.above) if script is not None)
    tight = _SPACED_OPERATOR.sub(r'<mo\1 lspace="0" rspace="0">', scripts)  # as TeX sets them
    return f"<{tag}>{base}{tight}</{tag}>"


def _accent(command: str, body: str) -> str:
    if command in _RULES:
        return f'<mrow class="{_RULES[command]}">{body}</mrow>'
    accent = _SPACING_ACCENTS.get(ACCENTS[command], ACCENTS[command])
    return f'<mover accent="true">{body}<mo class="accent" stretchy="false">{accent}</mo></mover>'
