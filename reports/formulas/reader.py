"""Any text to shapes. It refuses nothing: what it does not know becomes verbatim words.

The reader in `checks.latex` has the opposite duty, to refuse whatever it cannot give a meaning.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from reports.formulas import commands
from reports.formulas.shapes import (
    EMPTY,
    GAP,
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
)
from reports.formulas.symbols import ACCENTS, FONTS, NO_DELIMITER, SYMBOLS, delimiter

LONGEST = 12_000  # characters: several pages of mathematics. Beyond it, or DEEPEST, the source is shown instead.
DEEPEST = 24  # TeX allows 255 groups, and a level of ours may open eight
_SOURCE_SHOWN = 80  # characters
_WIDEST_GRID = 30  # columns

_END = r"\end"


class _TooDeep(Exception):
    """The formula nests beyond DEEPEST."""


def read(formula: str, marks: Sequence[Span] = ()) -> Row:
    """The shapes of `formula`, with whatever lies in the character spans `marks` marked."""
    if len(formula) <= LONGEST:
        try:
            return _Reader(formula, marks).row(())
        except _TooDeep:
            pass
    return source_of(formula)


def source_of(formula: str) -> Row:
    """The start of a formula that is too large to typeset, as verbatim text."""
    source = (Words(character, verbatim=True) for character in formula[:_SOURCE_SHOWN])
    return Row((Words("Too large to typeset; the JSON report has it. It begins: "), *source))


class _Reader:
    def __init__(self, formula: str, marks: Sequence[Span]) -> None:
        self._formula = formula
        self._tokens = list(commands.TOKEN.finditer(formula))
        self._at = 0
        self._depth = 0
        self._marks = [(start, end) for start, end in marks if formula[start:end].strip("{}^_& \n")]
        self._gaps = sorted(start for start, end in marks if (start, end) not in self._marks)

    def row(self, stops: Collection[str]) -> Row:
        """Shapes up to, and without, the first of the tokens `stops`."""
        items: list[Shape] = []
        while True:
            if self._gaps and self._gaps[0] <= self._position():
                self._gaps = [gap for gap in self._gaps if gap > self._position()]
                items.append(GAP)
            token = self._peek()
            if not token or token in stops or (token.startswith(_END + "{") and _END in stops):
                return Row(tuple(item for item in items if item != EMPTY))
            if token in (r"\over", r"\choose", r"\atop"):
                self._take()
                return Row((_fraction(token, Row(tuple(items)), self._nested_row(stops)),))
            if token in commands.SWITCHES:
                self._take()
                items.append(Styled(commands.SWITCHES[token], self._nested_row(stops)))
            else:
                items.append(self._marked(stops, scripts=True))

    def _nested_row(self, stops: Collection[str]) -> Row:
        self._descend()
        row = self.row(stops)
        self._depth -= 1
        return row

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > DEEPEST:
            raise _TooDeep

    def _marked(self, stops: Collection[str], scripts: bool) -> Shape:
        """The next shape, under one mark if a span holds all of it, and otherwise with its parts marked."""
        at, start = self._at, self._position()
        end = max((end for first, end in self._marks if first <= start < end), default=None)
        if end is not None:
            marks, gaps, self._marks, self._gaps = self._marks, self._gaps, [], []
            shape = self._scripted(stops) if scripts else self._shape(stops)
            self._marks, self._gaps = marks, gaps
            if self._tokens[self._at - 1].start() < end:
                return shape if shape == EMPTY else Mark(shape)
            self._at = at
        return self._scripted(stops) if scripts else self._shape(stops)

    def _scripted(self, stops: Collection[str]) -> Shape:
        shape = EMPTY if self._peek() in ("^", "_", "'") else self._marked(stops, scripts=False)
        depth = self._depth
        while (token := self._peek()) in ("^", "_", "'", r"\limits", r"\nolimits"):
            if token == "'":
                shape = self._attach(shape, "^", self._marked(stops, scripts=False), join=True)
            elif self._take() in "^_":
                primed = self._tokens[self._at - 2].group() == "'"
                shape = self._attach(shape, token, self._argument(stops), join=primed)
        self._depth = depth
        return shape

    def _attach(self, base: Shape, token: str, script: Shape, join: bool) -> Scripts:
        if isinstance(base, Scripts) and not base.stacked:
            if token == "_" and base.below is None:
                return replace(base, below=script)
            if token == "^" and base.above is None:
                return replace(base, above=script)
            if token == "^" and join and base.above is not None:
                before = base.above.items if isinstance(base.above, Row) else (base.above,)
                return replace(base, above=Row((*before, script)))
            self._descend()
        return Scripts(base, below=script) if token == "_" else Scripts(base, above=script)

    def _argument(self, stops: Collection[str]) -> Shape:
        if self._peek() in ("", "}", "^", "_", *stops):
            return EMPTY
        if self._peek() == "{":
            return self._marked(stops, scripts=False)
        self._descend()
        shape = self._marked(stops, scripts=False)
        self._depth -= 1
        return shape

    def _shape(self, stops: Collection[str]) -> Shape:
        token = self._take()
        if token == "{":
            return self._group("}")
        if token in SYMBOLS or token == "'":
            return SYMBOLS.get(token, SYMBOLS[r"\prime"])
        if token in ACCENTS or token in FONTS:
            return Styled(token, self._argument(stops))
        if token in (r"\frac", r"\binom"):
            return _fraction(token, self._argument(stops), self._argument(stops))
        if token == r"\sqrt":
            index = self._group("]") if self._accept("[") else None
            return Root(self._argument(stops), index)
        if token in (r"\overset", r"\underset"):
            script, base = self._argument(stops), self._argument(stops)
            below, above = (None, script) if token == r"\overset" else (script, None)
            return Scripts(base, below, above, stacked=True)
        if token == r"\left":
            return self._fence(stops)
        if token.startswith(r"\begin{"):
            return self._environment(token.removeprefix(r"\begin{").rstrip("*}"))
        if token == r"\substack" and self._accept("{"):
            return self._grid("}", centred=True)
        return self._lesser_command(token)

    def _lesser_command(self, token: str) -> Shape:
        if token == r"\text":
            return commands.words(self._raw_argument())
        if token == r"\operatorname":
            name = self._raw_argument()
            plain = re.fullmatch(r"[A-Za-z0-9]{1,40}", name)
            return Symbol(rf"\operatorname{{{name}}}", name, Role.FUNCTION) if plain else commands.words(name)
        if sized := commands.SIZED.fullmatch(token):
            symbol = self._delimiter()
            return EMPTY if symbol is NO_DELIMITER else replace(symbol, size=commands.SIZES[sized[1]])
        if token == r"\not" and self._peek() in ("=", r"\in"):
            return SYMBOLS[r"\neq" if self._take() == "=" else r"\notin"]
        if token == "\\\\":
            return self._line_end()
        if commands.SILENT_WITH_ARGUMENT.fullmatch(token):
            self._accept("*")
            self._raw_argument()
        elif token == r"\right":
            symbol = self._delimiter()
            return EMPTY if symbol is NO_DELIMITER else symbol
        elif not commands.SILENT.fullmatch(token):
            return Words(token, verbatim=token.isascii() or len(token) > 1)
        return EMPTY

    def _group(self, closing: str) -> Row:
        row = self._nested_row((closing,))
        self._accept(closing)
        return row

    def _fence(self, stops: Collection[str]) -> Shape:
        opening, opening_marked = self._delimiter(), self._last_is_marked()
        body = self._nested_row({r"\right", *stops})
        closing, closing_marked = NO_DELIMITER, False
        if self._accept(r"\right"):
            closing, closing_marked = self._delimiter(), self._last_is_marked()
        if not (opening_marked or closing_marked):
            return Fence(opening, body, closing)
        ends = [
            EMPTY if end is NO_DELIMITER else Mark(replace(end, size=2)) if marked else replace(end, size=2)
            for end, marked in ((opening, opening_marked), (closing, closing_marked))
        ]
        return Row((ends[0], *body.items, ends[1]))

    def _delimiter(self) -> Symbol:
        symbol = delimiter(self._peek())
        if symbol is not None:
            self._take()
        return symbol or NO_DELIMITER

    def _environment(self, name: str) -> Shape:
        """A matrix or cases. Any other environment only aligns, and the report breaks lines in its own way."""
        if name in ("array", "alignedat", "alignat"):
            self._raw_argument()
        if name in commands.CASES:
            return Fence(SYMBOLS[r"\{"], Row((self._grid(_END, centred=False),)), NO_DELIMITER)
        if name not in commands.GRIDS:
            return EMPTY
        grid = self._grid(_END, centred=name != "array")
        opening, closing = (delimiter(end) or NO_DELIMITER for end in commands.GRIDS[name])
        return grid if opening is NO_DELIMITER else Fence(opening, Row((grid,)), closing)

    def _grid(self, closing: str, centred: bool) -> Grid:
        rows: list[list[Row]] = [[]]
        while True:
            rows[-1].append(self._nested_row((closing, "&", "\\\\")))
            token = self._take() if self._peek() else ""
            if token == "\\\\" or (token == "&" and len(rows[-1]) == _WIDEST_GRID):
                self._line_end()
                rows.append([])
            elif token != "&":
                return Grid(tuple(tuple(row) for row in rows if row != [EMPTY]), centred)

    def _line_end(self) -> Shape:
        """What stands for `\\\\`: a space, unless the next line carries on with an operator."""
        if spacing := re.compile(r"\[-?[\d.]+ ?[a-z]{2}\]").match(self._formula, self._position()):
            while self._position() < spacing.end():
                self._take()
        while self._accept("&"):
            pass
        following = SYMBOLS.get(self._peek())
        return EMPTY if following and following.role in (Role.BINARY, Role.RELATION) else SYMBOLS[r"\quad"]

    def _raw_argument(self) -> str:
        """The source of the next argument, unread."""
        if not self._accept("{"):
            return self._take() if self._peek() else ""
        start, depth = self._tokens[self._at - 1].end(), 1
        while self._peek():
            depth += {"{": 1, "}": -1}.get(self._take(), 0)
            if depth == 0:
                return self._formula[start : self._tokens[self._at - 1].start()]
        return self._formula[start:]

    def _last_is_marked(self) -> bool:
        return any(start <= self._tokens[self._at - 1].start() < end for start, end in self._marks)

    def _position(self) -> int:
        return self._tokens[self._at].start() if self._at < len(self._tokens) else len(self._formula)

    def _peek(self) -> str:
        token = self._tokens[self._at].group() if self._at < len(self._tokens) else ""
        return commands.SYNONYMS.get(token, token.replace(" ", "") if token.endswith("}") else token)

    def _take(self) -> str:
        token = self._peek()
        self._at += 1
        return token

    def _accept(self, token: str) -> bool:
        return self._peek() == token and bool(self._take())


def _fraction(command: str, top: Shape, bottom: Shape) -> Shape:
    if command in (r"\binom", r"\choose"):
        return Fence(SYMBOLS["("], Row((Fraction(top, bottom, rule=False),)), SYMBOLS[")"])
    return Fraction(top, bottom, rule=command != r"\atop")
