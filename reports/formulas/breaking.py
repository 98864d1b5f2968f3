"""Cutting a formula into pieces that each fit a line. TeX or the browser then fills the lines with them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest

from reports.formulas.reader import read, source_of
from reports.formulas.shapes import (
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
    role_of,
)
from reports.formulas.symbols import NO_DELIMITER, SYMBOLS

# Widths are estimates in em, for Computer Modern. The report measures each piece, and shrinks one that is too wide.
_WIDTHS = {Role.BINARY: 1.2, Role.RELATION: 1.35, Role.OPEN: 0.4, Role.CLOSE: 0.4, Role.LARGE: 1.5, Role.SPACE: 0.4}
_LETTER = 0.55
_NAME = 4
_SCRIPT_SCALE = 0.65
_SHRINK_ALLOWED = 1.2  # a fraction up to this many lines wide reads better shrunk than written with a slash
_SHRINK_ALLOWED_GRID = 1.8  # and a matrix up to this many, than written as a list
_WIDEST = 200  # em, and
_TALLEST = 40  # lines: a larger piece could not be read on a page, so the source is shown instead
_DEEPEST_CUT = 8  # brackets
_LONGEST_FACTOR = 12  # shapes
_SHORT_BRACKET = 9  # em: a bracket with no more in it is never cut
_PRODUCTS = ("×", "⋅")  # a cut here is as bad as one within a bracket
_NEEDS_MORE = (Role.BINARY, Role.RELATION, Role.FUNCTION, Role.LARGE, Role.OPEN)


def fitting_pieces(formula: str, marks: Sequence[Span], line: float) -> list[Row]:
    """`formula` in pieces of about `line` em at most, cut before the operators that are least deep in brackets."""
    pieces = _pieces(read(formula, marks), line)
    if any(width(piece) > _WIDEST or height(piece) > _TALLEST for piece in pieces):
        return _pieces(source_of(formula), line)
    return pieces


def _pieces(row: Row, line: float) -> list[Row]:
    if width(row) <= line / 2:
        return [row]
    return [Row(tuple(piece)) for piece in _cut(list(_opened(row.items, line)), 0, line)]


def width(shape: Shape | None) -> float:
    """Roughly how wide `shape` is set, in em."""
    match shape:
        case Symbol(text=text, role=role):
            return _WIDTHS.get(role, _LETTER * len(text))
        case Words(text):
            return _LETTER * len(text)
        case Row(items):
            return sum(map(width, items))
        case Fraction(top, bottom):
            return max(width(top), width(bottom)) + 0.3
        case Scripts(base, below, above):
            script = _SCRIPT_SCALE * max(width(below), width(above))
            return max(width(base), script) if role_of(base) is Role.LARGE else width(base) + script
        case Root(body, index):
            return width(body) + width(index) + 1
        case Fence(body=body):
            return width(body) + 1.2
        case Styled(body=body) | Mark(body):
            return width(body)
        case Grid(rows):
            return sum(max(map(width, column)) + 1 for column in zip_longest(*rows))
    return 0


def height(shape: Shape | None) -> float:
    """Roughly how many lines tall `shape` is set."""
    match shape:
        case Symbol(role=Role.LARGE):
            return 2
        case Row(items):
            return max(map(height, items), default=1)
        case Fraction(top, bottom):
            return height(top) + height(bottom)
        case Scripts(base, below, above):
            return height(base) + _SCRIPT_SCALE * max(height(below) + height(above) - 2, 0)
        case Root(body) | Fence(body=body) | Styled(body=body) | Mark(body):
            return height(body)
        case Grid(rows):
            return sum(max(map(height, row)) for row in rows)
    return 1


def _opened(items: Iterable[Shape], line: float) -> Iterator[Shape]:
    """`items`, with each that is wider than a line replaced by its parts."""
    for item in items:
        parts = _parts(item, line) if width(item) > line else None
        yield from (item,) if parts is None else _opened(parts, line)


def _parts(shape: Shape, line: float) -> Sequence[Shape] | None:
    """The same mathematics as a sequence of smaller shapes, if it can be written so."""
    match shape:
        case Row(items):
            return items
        case Words(text) if len(text) > 1:
            middle = text.rfind(" ", 0, len(text) // 2) + 1 or len(text) // 2
            return replace(shape, text=text[:middle]), replace(shape, text=text[middle:])
        case Fence(body=Row((Grid() as grid,))) if _parts(grid, line) is None:
            return None  # a matrix that is shrunk keeps brackets of its own height
        case Fence(opening, body, closing):
            size = 3 if height(body) >= 2 else 1
            ends = ((opening, Role.OPEN), (closing, Role.CLOSE))
            left, right = ([] if end is NO_DELIMITER else [replace(end, size=size, role=role)] for end, role in ends)
            return *left, *body.items, *right
        case Fraction(top, bottom, rule=True) if width(shape) > _SHRINK_ALLOWED * line:
            return _operand(top), Symbol("/", "/", Role.BINARY, size=2), _operand(bottom)
        case Grid(rows) if width(shape) > _SHRINK_ALLOWED_GRID * line:
            cells = [part for row in rows for cell in row for part in (cell, SYMBOLS[";" if cell is row[-1] else ","])]
            return Words("row by row: "), *cells[:-1]
        case Root(body, None):
            return (Scripts(_bracketed(body), above=Row(tuple(SYMBOLS[character] for character in "1/2"))),)
        case Scripts(Symbol(text="e"), None, above) if above is not None:
            return SYMBOLS[r"\exp"], _bracketed(above)
        case Scripts(base) if parts := _parts(base, line):
            if isinstance(base, Fraction):
                return (replace(shape, base=_bracketed(base)),)
            return *parts[:-1], replace(shape, base=parts[-1])
        case Mark(body) if parts := _parts(body, line):
            return [Mark(part) for part in parts]
        case Styled(r"\mathrm" | r"\mathbf" | r"\mathit" as font, body) if parts := _parts(body, line):
            return [Styled(font, part) if role_of(part) is Role.LETTER else part for part in parts]
    return None


def _operand(shape: Shape) -> Shape:
    single = isinstance(shape, Row) and len(shape.items) == 1 and isinstance(shape.items[0], Symbol)
    return shape if single else _bracketed(shape)


def _bracketed(shape: Shape) -> Fence:
    return Fence(SYMBOLS["["], Row((shape,)), SYMBOLS["]"])


def _cut(items: list[Shape], depth: int, line: float) -> Iterator[list[Shape]]:
    """Cut `items` at each operator within `depth` brackets, then cut deeper what is still too wide."""
    runs: list[list[Shape]] = [[]]
    level = deepest = 0
    held = _in_short_brackets(items)
    for index, item in enumerate(items):
        cost = level + _is_product(item)
        free = cost <= depth and index not in held
        if runs[-1] and free and _may_break(runs[-1][-1], item) and not _is_left_side(runs[-1], item):
            runs.append([])
        runs[-1].append(item)
        level = max(level + {Role.OPEN: 1, Role.CLOSE: -1}.get(role_of(item), 0), 0)
        deepest = max(deepest, level, cost)
    for run in runs:
        if sum(map(width, run)) <= line:
            yield run
        elif depth < min(deepest, _DEEPEST_CUT):
            yield from _cut(run, depth + 1, line)
        else:
            yield from _cut_between_factors(run, line)


def _is_product(shape: Shape) -> bool:
    return _is_product(shape.body) if isinstance(shape, Mark) else isinstance(shape, Symbol) and shape.text in _PRODUCTS


def _in_short_brackets(items: list[Shape]) -> set[int]:
    """The indices of the items that follow the opening of a short bracket, up to its closing."""
    held: set[int] = set()
    openings: list[int] = []
    reach = list(accumulate(map(width, items)))
    for index, item in enumerate(items):
        if role_of(item) is Role.OPEN:
            openings.append(index)
        elif role_of(item) is Role.CLOSE and openings:
            opening = openings.pop()
            if reach[index - 1] - reach[opening] <= _SHORT_BRACKET:
                held.update(range(opening + 1, index + 1))
    return held


def _is_left_side(run: list[Shape], following: Shape) -> bool:
    """Whether `run` is a mere name before its relation, which should not end a line."""
    named = role_of(following) is Role.RELATION and role_of(run[0]) not in (Role.BINARY, Role.RELATION)
    return named and sum(map(width, run)) < _NAME


def _may_break(before: Shape, after: Shape) -> bool:
    operators = (Role.BINARY, Role.RELATION)
    if role_of(after) in operators:
        return role_of(before) not in (*operators, Role.OPEN, Role.PUNCTUATION, Role.FUNCTION, Role.LARGE)
    return role_of(before) is Role.PUNCTUATION or before in (SYMBOLS[r"\quad"], SYMBOLS[r"\qquad"])


def _cut_between_factors(items: list[Shape], line: float) -> Iterator[list[Shape]]:
    """Fill lines with factors: an operator stays with what follows it, and a closing bracket with what precedes."""
    factors: list[list[Shape]] = []
    held = _in_short_brackets(items)
    for index, item in enumerate(items):
        joins = factors and (role_of(factors[-1][-1]) in _NEEDS_MORE or role_of(item) is Role.CLOSE)
        if index in held or (joins and len(factors[-1]) < _LONGEST_FACTOR):
            factors[-1].append(item)
        else:
            factors.append([item])
    piece: list[Shape] = []
    for factor in factors:
        if piece and sum(map(width, piece + factor)) > line:
            yield piece
            piece = []
        piece += factor
    yield piece
