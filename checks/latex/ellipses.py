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
    if len(before) > 1 and (step := before[-1] - before[-2]).is_Integer and step != 0:
        yield 2, before[-2] + step * _INDEX, sp.S.Zero, (end - before[-2]) / step
    for count in (3, 2, 1)[max(3 - len(before), 0) :]:
        for symbol in sp.ordered(s for s in end.atoms(Symbol) if s.name in ("n", "m", "k", "r", "N") or s.is_integer):
            for first in (1, 0):
                members = (end.xreplace({symbol: sp.Integer(first + k)}) for k in range(count))
                if all(member == value for member, value in zip(members, before[-count:], strict=True)):
                    yield count, end.xreplace({symbol: _INDEX}), sp.Integer(first), symbol
