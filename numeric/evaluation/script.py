"""A few lines of mpmath with which a reader can check a counterexample without eqaudit."""

import keyword
import re
from collections.abc import Mapping
from typing import Any

import mpmath
import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pycode import MpmathPrinter

from numeric.evaluation.precise import Point
from numeric.evaluation.program import inputs_of
from numeric.identifiers import identifiers

DIGITS = 40
_LOGARITHMS = "(-200, 50)"  # of any root that a readable counterexample has


class _ScriptPrinter(MpmathPrinter):
    """Prints calculus as mpmath's own quad, nsum, diff and limit. Names come from `names` alone."""

    def __init__(self, names: Mapping[sp.Basic, str]) -> None:
        super().__init__({"fully_qualified_modules": False, "strict": True, "user_functions": _RENAMED})
        self._names = names

    def _print(self, node: Any, **options: Any) -> str:
        if isinstance(node, sp.Symbol | sp.IndexedBase):
            return self._names[node]
        return str(super()._print(node, **options))

    def _print_Rational(self, node: sp.Rational) -> str:
        if node.q == 2:
            return str(node.p / 2)
        return f"{'-' * (node.p < 0)}mpf({abs(node.p)})/{node.q}"

    _print_Half = _print_Rational

    def _print_Mul(self, node: sp.Mul) -> str:
        """x/3, not mpf(1)/3*x: every other factor is an mpmath number already."""
        coefficient, rest = node.as_coeff_Mul()
        if not coefficient.is_Rational or coefficient.is_Integer:
            return str(super()._print_Mul(node))
        return f"{self.parenthesize(coefficient.p * rest, PRECEDENCE['Add'])}/{coefficient.q}"

    def _print_Infinity(self, node: sp.Expr) -> str:
        return "inf"

    def _print_NegativeInfinity(self, node: sp.Expr) -> str:
        return "-inf"

    def _print_Indexed(self, node: sp.Indexed) -> str:
        return self._print(node.base) + "".join(f"[int({self._print(index)}) - 1]" for index in node.indices)

    def _ranged(self, node: Any, template: str) -> str:
        text = self._print(node.function)
        for variable, low, high in node.limits:
            text = template.format(self._print(variable), text, self._print(low), self._print(high))
        return text

    def _print_Integral(self, node: sp.Integral) -> str:
        return self._ranged(node, "quad(lambda {}: {}, [{}, {}])")

    def _print_Sum(self, node: sp.Sum) -> str:
        return self._ranged(node, "nsum(lambda {}: {}, [{}, {}])")

    def _print_Product(self, node: sp.Product) -> str:
        return self._ranged(node, "nprod(lambda {}: {}, [{}, {}])")

    def _print_Derivative(self, node: sp.Derivative) -> str:
        text = self._print(node.expr)
        for variable, count in node.variable_count:
            if not variable.is_Symbol:
                raise NotImplementedError
            text = f"diff(lambda {self._print(variable)}: {text}, {self._print(variable)}, int({self._print(count)}))"
        return text

    def _print_Subs(self, node: sp.Subs) -> str:
        names, values = (", ".join(map(self._print, parts)) for parts in (node.variables, node.point))
        return f"(lambda {names}: {self._print(node.expr)})({values})"

    def _print_Limit(self, node: sp.Limit) -> str:
        body, variable, place, side = node.args
        direction = -1 if str(side) == "-" and place.is_finite is not False else 1
        return f"limit(lambda {self._print(variable)}: {self._print(body)}, {self._print(place)}, {direction})"

    def _print_uppergamma(self, node: sp.uppergamma) -> str:
        return f"gammainc({self._print(node.args[0])}, {self._print(node.args[1])})"

    def _print_betainc_regularized(self, node: sp.Expr) -> str:
        return f"betainc({', '.join(map(self._print, node.args))}, regularized=True)"

    def _inverse(self, function: str, value: sp.Expr, bracket: str) -> str:
        """Bisection is slow, but needs no starting point."""
        residual = f"lambda _: {function} - ({self._print(value)})"
        return f"findroot({residual}, {bracket}, 'bisect', verify=False, maxsteps=150)"

    def _print_InverseDigamma(self, node: sp.Expr) -> str:
        return f"exp({self._inverse('digamma(exp(_))', node.args[0], _LOGARITHMS)})"

    def _print_GammaQuantile(self, node: sp.Expr) -> str:
        cdf = f"gammainc({self._print(node.args[0])}, 0, exp(_), regularized=True)"
        return f"exp({self._inverse(cdf, node.args[1], _LOGARITHMS)})"

    def _print_BetaQuantile(self, node: sp.Expr) -> str:
        cdf = f"betainc({', '.join(map(self._print, node.args[:2]))}, 0, _, regularized=True)"
        return self._inverse(cdf, node.args[2], "(0, 1)")

    def _print_Pow(self, node: sp.Pow, rational: bool = False) -> str:
        if node.exp == sp.S.Half:
            return f"sqrt({self._print(node.base)})"
        return "**".join(self.parenthesize(part, PRECEDENCE["Pow"]) for part in node.args)


_SAME_NAMES = (
    *("besseli", "besselj", "besselk", "bessely", "betainc", "binomial", "erfinv", "expint", "harmonic", "hyper"),
    *("meijerg", "polygamma", "polylog", "zeta", "sech", "csch", "coth", "cot", "sec", "csc", "acot"),
)
_RENAMED = {name: name for name in _SAME_NAMES} | {
    "LambertW": "lambertw",
    "Ei": "ei",
    "RisingFactorial": "rf",
    "FallingFactorial": "ff",
    "Si": "si",
    "Ci": "ci",
}


def mpmath_script(expressions: Mapping[str, sp.Expr], point: Point) -> str | None:
    """A script that prints each named expression at `point`; None if mpmath has no plain way to write one."""
    needed = list(sp.ordered(frozenset().union(*map(inputs_of, expressions.values()))))
    if not all(symbol in point for symbol in needed):
        return None
    bound = sp.ordered(sp.Tuple(*expressions.values()).atoms(sp.Symbol) - set(needed))
    printer = _ScriptPrinter(identifiers([*needed, *bound], reserved=_reserved(expressions)))
    try:
        names = ", ".join(map(printer.doprint, needed))
        prints = [f"print({name!r}, nstr({printer.doprint(value)}, 15))" for name, value in expressions.items()]
    except (NotImplementedError, ValueError):
        return None
    values = [f"{names} = {', '.join(_literal(point[symbol]) for symbol in needed)}"] if needed else []
    return "\n".join([f"from mpmath import *; mp.dps = {DIGITS}", *values, *prints]) + "\n"


def _reserved(expressions: Mapping[str, sp.Expr]) -> set[str]:
    """The names of mpmath that the script calls, and so may not rebind."""
    placeholders = dict.fromkeys(sp.Tuple(*expressions.values()).atoms(sp.Symbol, sp.IndexedBase), "_")
    try:
        text = " ".join(map(_ScriptPrinter(placeholders).doprint, expressions.values()))
    except (NotImplementedError, ValueError):
        return set()
    return {*re.findall(r"[A-Za-z]\w*", text), "mp", "mpf", "nstr", "print"} - set(keyword.kwlist)


def _literal(number: Any) -> str:
    if hasattr(number, "__len__"):
        return f"[{', '.join(map(_literal, number))}]"
    if isinstance(number, float | sp.Float | mpmath.mpf) or number in (sp.oo, -sp.oo):
        return f"mpf('{float(number)!r}')"
    exact = sp.Rational(number)
    return f"mpf({exact.p})" + (f"/{exact.q}" if exact.q > 1 else "")
