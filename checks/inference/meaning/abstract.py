"""Functions that a paper leaves open, such as a baseline cdf G with its density g, and stand-ins to test them with."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from sympy import Expr, Lambda, Rational, Symbol
from sympy.core.function import AppliedUndef

from checks.inference.meaning.view import View
from checks.latex.tree import Name

Function = Callable[..., Expr]
_CDFS = ("G", "F")
_X = Symbol(r"\xi_{0}", positive=True)
# Unlike each other, and with no relation between cdf and density that a wrong formula could hide behind.
_CDF_STAND_INS = (
    Lambda(_X, 1 - sp.exp(-(_X ** Rational(7, 5)) / 2)),
    Lambda(_X, (_X**2 + _X**3 / 3) / (2 + _X**2 + _X**3 / 3)),
)


def abstract_function(view: View, name: Name, meaning: Callable[[Name], Function | None]) -> Function | None:
    """A baseline's cdf, survival function or density, given the `meaning` of other names; None for any other name."""
    if name.primes or name.mark:
        return None
    if name.base in _CDFS:
        return lambda first, *_: sp.Function(name.key, positive=True)(first)
    is_survival = name.base.startswith(r"\bar{")
    letter = name.base[5:-1] if is_survival else name.base.upper()
    related = is_survival or letter in _CDFS and view.paper.calls(letter, rf"\bar{{{letter}}}")
    if related and (found := meaning(replace(name, base=letter))):
        cdf: Function = found
        if is_survival:
            return lambda *arguments: 1 - cdf(*arguments)
        return lambda first, *_: cdf(_X).diff(_X).subs(_X, first)
    return sp.Function(name.key, positive=True) if view.paper.is_open(name) else None


def stand_ins(*expressions: Expr) -> dict[str, tuple[Lambda, ...]]:
    """Concrete cdfs for the baselines in some expressions. Two baselines never get the same one at once."""
    names = sorted({call.func.__name__ for e in expressions for call in e.atoms(AppliedUndef)})
    cdfs = [name for name in names if name[0] in _CDFS]
    return {name: _CDF_STAND_INS[:: -1 if place % 2 else 1] for place, name in enumerate(cdfs)}
