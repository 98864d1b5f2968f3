r"""Terms or factors that dots stand for: `x_1 + \dots + x_n`, `n(n-1)\cdots(n-k+1)`."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import Expr, Symbol

from checks.latex.errors import Undefined

DOTS = Symbol(r"\dots", positive=True)
_INDEX = Symbol("j_{0}", integer=True, nonnegative=True)


def filled_in(values: Sequence[Expr], operator: type[Expr], position: int) -> list[Expr]:
    """The values, with the run around each `DOTS` made one Sum or Product that fits its printed members."""
    values = list(values)
    while DOTS in values:
        place = values.index(DOTS)
        before, after = values[:place], values[place + 1 :]
        run = next(_runs(before, after[0]), None) if before and after and after[0] != DOTS else None
        if run is None:
            raise Undefined("it is unclear which terms the dots stand for", position)
        count, term, first, last = run
        values = [*before[:-count], operator(term, (_INDEX, first, last)), *after[1:]]
    return values


def _runs(before: list[Expr], end: Expr) -> Iterator[tuple[int, Expr, Expr, Expr]]:
    """How many of the printed values belong to the run, its general term, and its first and last index."""
    yield from _substituted(before[-3:], end)
    yield from _substituted(before[-2:], end)
    linear = all(end.diff(symbol).is_number for symbol in end.atoms(Symbol)) and not end.has(sp.Indexed)
    if len(before) > 1 and linear and (step := before[-1] - before[-2]).is_Integer and step != 0:
        yield 2, before[-2] + step * _INDEX, sp.S.Zero, (end - before[-2]) / step
    yield from _substituted(before[-1:], end)


def _substituted(printed: list[Expr], end: Expr) -> Iterator[tuple[int, Expr, Expr, Expr]]:
    """The runs whose members are the last one, with its count n set to 1, 2, ... or 0, 1, ..."""
    for symbol in sp.ordered(s for s in end.atoms(Symbol) if s.name in ("n", "m", "k", "r", "N") or s.is_integer):
        for first in (1, 0):
            if all(end.xreplace({symbol: sp.Integer(k)}) == value for k, value in enumerate(printed, first)):
                yield len(printed), end.xreplace({symbol: _INDEX}), sp.Integer(first), symbol
