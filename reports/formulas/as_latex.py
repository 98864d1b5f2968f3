"""Formulas and prose as LaTeX that compiles and only typesets. It needs amsmath, amssymb and graphicx."""

from collections.abc import Sequence

from reports.escaping import latex_text, map_prose, typographic
from reports.formulas.breaking import fitting_pieces, height, width
from reports.formulas.reader import read
from reports.formulas.shapes import (
    EMPTY,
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

LINE = 38  # em: the width of a report's formula column
_INLINE = 24  # em: a wider formula within a sentence is cut into pieces
_SIZES = ("", r"\big", r"\Big", r"\bigg", r"\Bigg")
_CLASSES = {
    Role.BINARY: r"\mathbin",
    Role.RELATION: r"\mathrel",
    Role.LARGE: r"\mathop",
    Role.OPEN: r"\mathopen",
    Role.CLOSE: r"\mathclose",
}


def latex_math(formula: str) -> str:
    """`formula` for use in math mode, on one line."""
    return _latex(read(formula))


def latex_display(formula: str, marks: Sequence[Span] = ()) -> str:
    """`formula` as a paragraph that breaks across lines. It uses the macros of templates/preamble.tex."""
    return "%\n".join(_piece(piece, index) for index, piece in enumerate(fitting_pieces(formula, marks, LINE)))


def _piece(piece: Row, index: int) -> str:
    new_side = index and piece.items and role_of(piece.items[0]) is Role.RELATION
    return (r"\newside" if new_side else "") + rf"\piece{{{_continuing(piece, index)}}}"


def latex_prose(prose: str) -> str:
    """Text with mathematics between dollar signs, and code between backquotes."""
    return "".join(map_prose(prose, _text, _inline, _code))


def latex_cell(prose: str) -> str:
    """`prose` for a narrow column, in which a formula is shrunk to fit. It uses a macro of templates/preamble.tex."""
    return "".join(map_prose(prose, _text, lambda math: rf"\leavevmode\fitted{{\linewidth}}{{{_inline(math)}}}", _code))


def latex_code(code: str) -> str:
    """Code, whose quotes and hyphens stay what they are when it is copied from the PDF."""
    return latex_text(code).replace("--", "-{}-").replace("'", r"\textquotesingle{}")


def _text(text: str) -> str:
    return latex_text(typographic(text))


def _code(code: str) -> str:
    return rf"\texttt{{{latex_code(code)}}}"


def _inline(formula: str) -> str:
    row = read(formula)
    if width(row) <= _INLINE and height(row) <= _INLINE:
        return f"${_latex(row) or '{}'}$"
    parts = fitting_pieces(formula, (), _INLINE)
    return r"\allowbreak".join(_shrunk(f"${_continuing(part, index)}$", part) for index, part in enumerate(parts))


def _shrunk(latex: str, piece: Row) -> str:
    return rf"\resizebox{{{LINE - 4}em}}{{!}}{{{latex}}}" if width(piece) > LINE else latex


def _continuing(piece: Row, index: int) -> str:
    """A piece, spaced as it would be within the whole formula."""
    trailing = piece.items and role_of(piece.items[-1]) is Role.PUNCTUATION
    return (_latex(Row((EMPTY, *piece.items)) if index else piece) or "{}") + ("{}" if trailing else "")


def _latex(shape: Shape) -> str:
    match shape:
        case Symbol(tex, size=0):
            return f"{tex} " if tex[-1].isalpha() and len(tex) > 1 else tex
        case Symbol(tex, _, role, size):
            return f"{_CLASSES.get(role, '')}{{{_SIZES[size]}{tex}}}"
        case Words(text, verbatim):
            return rf"\text{{\ttfamily{{}}{latex_text(text)}}}" if verbatim else rf"\text{{{latex_text(text)}}}"
        case Row(items):
            return _row(tuple(joined_marks(items)))
        case Fraction(top, bottom, rule):
            return (r"\frac" if rule else r"\genfrac{}{}{0pt}{}") + _grouped(top) + _grouped(bottom)
        case Root(body, index):
            return r"\sqrt" + ("" if index is None else f"[{_grouped(index)}]") + _grouped(body)
        case Scripts():
            return _scripts(shape)
        case Styled(command, body):
            return f"{{{command}{_grouped(body)}}}"
        case Fence(opening, body, closing):
            return rf"\left{_latex(opening)}{_latex(body)}\right{_latex(closing)}"
        case Grid(rows, centred):
            columns = ("c" if centred else "l") * max(map(len, rows), default=1)
            lines = (r"\\[4pt]" if height(shape) > len(rows) else r"\\").join(
                "&".join(map(_grouped, row)) for row in rows
            )
            return rf"{{\begin{{array}}{{@{{}}{columns}@{{}}}}{lines}\end{{array}}}}"
        case Mark():
            return _mark(shape, after_operand=False)


def _row(items: tuple[Shape, ...]) -> str:
    parts = []
    for before, item in zip((None, *items), items, strict=False):
        if isinstance(item, Mark):
            parts.append(_mark(item, after_operand=(before and role_of(before)) not in UNARY_AFTER))
        else:
            parts.append(_grouped(item) if isinstance(item, Row) else _latex(item))
    return "".join(parts)


def _grouped(shape: Shape) -> str:
    return f"{{{_latex(shape)}}}"


def _scripts(shape: Scripts) -> str:
    base = shape.base
    if shape.stacked:
        command, script = (r"\overset", shape.above) if shape.below is None else (r"\underset", shape.below)
        return f"{_CLASSES.get(role_of(base), '')}{{{command}{_grouped(script or Row())}{_grouped(base)}}}"
    latex = (
        _latex(base) if isinstance(base, Symbol | Fence | Mark) and role_of(base) is not Role.SPACE else _grouped(base)
    )
    scripts = (("_", shape.below), ("^", shape.above))
    return latex + "".join(sign + _grouped(script) for sign, script in scripts if script is not None)


def _mark(mark: Mark, after_operand: bool) -> str:
    if mark == GAP:
        return r"\gap "
    items = mark.body.items if isinstance(mark.body, Row) else (mark.body,)
    if len(items) == 1:
        return rf"{_CLASSES.get(role_of(mark), '')}{{\hit{_grouped(mark.body)}}}"
    spaced = after_operand and bool(items) and role_of(items[0]) in (Role.BINARY, Role.RELATION)
    return rf"{{\hit{{{'{}' if spaced else ''}{_latex(mark.body)}{{}}}}}}"
