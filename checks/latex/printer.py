"""SymPy expressions as the LaTeX that a statistician would write, and that `checks.latex.meaning` reads back."""

import re
from typing import Any

import sympy as sp
from sympy import Basic, Expr
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from checks.latex.errors import Unreadable
from checks.latex.parser import parse

# Brackets with nothing tall inside need not stretch.
_FLAT_BRACKETS = re.compile(r"\\left\(((?:(?!\\(?:left|right|frac|sum|prod|int|binom|begin)).)*)\\right\)")


def to_latex(expression: Basic) -> str:
    """Print an expression, a condition or a matrix."""
    text = str(_Printer({"ln_notation": True, "inv_trig_style": "full", "mat_delim": "("}).doprint(expression))
    while (plainer := _FLAT_BRACKETS.sub(r"(\1)", text)) != text:
        text = plainer
    return text


def _is_name(text: str) -> bool:
    try:
        return parse(text).kind in ("name", "call")
    except Unreadable:
        return False


class _Whole(Expr):
    """A factor that is printed as it is, in its usual place."""

    is_commutative = True

    def sort_key(self, order: Any = None) -> Any:
        return self.args[0].sort_key(order)


class _Printer(LatexPrinter):
    def _print(self, expr: Any, **options: Any) -> Any:
        """Euler's constant prints itself, as a gamma that could be a parameter."""
        return r"\gamma_{E}" if expr is sp.EulerGamma else super()._print(expr, **options)

    def _name(self, name: str) -> str:
        """Our symbols are named by their LaTeX; any other name is spelled as SymPy would."""
        return name if _is_name(name) else str(self._deal_with_super_sub(name))

    def _call(self, head: str, *arguments: Basic, exp: str | None = None) -> str:
        text = rf"{head}\left({', '.join(map(self._print, arguments))}\right)"
        return text if exp is None else rf"\left[{text}\right]^{{{exp}}}"

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        return self._name(expr.name)

    _print_Dummy = _print_Symbol

    def _print_Indexed(self, expr: sp.Indexed) -> str:
        return f"{self._name(expr.base.name)}_{{{', '.join(map(self._print, expr.indices))}}}"

    def _print_Function(self, expr: Expr, exp: str | None = None) -> str:
        if isinstance(expr, AppliedUndef):
            return self._call(self._name(expr.name), *expr.args, exp=exp)
        return str(super()._print_Function(expr, exp))

    def _print_Mul(self, expr: Expr) -> str:
        """SymPy would run `simplify` on each symbolic exponent, to see if the power belongs below the line."""
        symbolic = [not factor.as_base_exp()[1].is_Number for factor in sp.Mul.make_args(expr)]
        if expr.is_Mul and any(symbolic):
            factors = (_Whole(factor) if hidden else factor for factor, hidden in zip(expr.args, symbolic, strict=True))
            expr = sp.Mul._from_args(tuple(factors))
        return str(super()._print_Mul(expr))

    def _print__Whole(self, expr: _Whole) -> str:
        return str(self._print(expr.args[0]))

    def _print_Pow(self, expr: sp.Pow) -> str:
        base, exponent = expr.args
        if isinstance(base, (sp.Sum, sp.Product, sp.Integral, sp.Derivative, sp.Limit, sp.Subs)) and exponent != -1:
            return rf"\left({self._print(base)}\right)^{{{self._print(exponent)}}}"
        if isinstance(base, (sp.factorial, sp.binomial, sp.exp)) and not (exponent.is_Rational and exponent < 0):
            return rf"\left({self._print(base)}\right)^{{{self._print(exponent)}}}"
        if exponent.is_Add and all(term.as_coeff_Mul(rational=True)[0].q > 1 for term in exponent.args):
            return str(super()._print_Pow(sp.Pow(base, sp.together(exponent), evaluate=False)))
        return str(super()._print_Pow(expr))

    def _print_log(self, expr: sp.log, exp: str | None = None) -> str:
        return self._call(r"\ln" if exp is None else rf"\ln^{{{exp}}}", expr.args[0])

    def _print_ExpBase(self, expr: sp.exp, exp: str | None = None) -> str:
        """A tall exponent is easier to read on the line."""
        argument = self._print(expr.args[0])
        if exp is None and not any(tall in argument for tall in (r"\frac", r"\sum", r"\int")):
            return f"e^{{{argument}}}"
        return self._call(r"\exp", expr.args[0], exp=exp)

    def _print_polygamma(self, expr: sp.polygamma, exp: str | None = None) -> str:
        order, argument = expr.args
        head = {0: r"\psi", 1: r"\psi'", 2: r"\psi''"}.get(order) or rf"\psi^{{({self._print(order)})}}"
        return self._call(head, argument, exp=exp)

    def _print_loggamma(self, expr: sp.loggamma, exp: str | None = None) -> str:
        return self._call(r"\ln\Gamma", expr.args[0], exp=exp)

    def _print_beta(self, expr: sp.beta, exp: str | None = None) -> str:
        return self._call(r"\mathrm{B}", expr.args[0], expr.args[-1], exp=exp)

    def _print_betainc(self, expr: Expr, exp: str | None = None, operator: str = r"\mathrm{B}") -> str:
        a, b, low, high = expr.args
        if low != 0:
            difference = (
                rf"\left[{self._print(expr.func(a, b, 0, high))} - {self._print(expr.func(a, b, 0, low))}\right]"
            )
            return difference if exp is None else f"{difference}^{{{exp}}}"
        text = rf"{operator}\left({self._print(high)}; {self._print(a)}, {self._print(b)}\right)"
        return text if exp is None else rf"\left[{text}\right]^{{{exp}}}"

    def _print_hyper(self, expr: sp.hyper, exp: str | None = None) -> str:
        top, bottom = (", ".join(map(self._print, part)) for part in (expr.ap, expr.bq))
        text = rf"{{}}_{{{len(expr.ap)}}}F_{{{len(expr.bq)}}}\left({top}; {bottom}; {self._print(expr.argument)}\right)"
        return text if exp is None else rf"\left[{text}\right]^{{{exp}}}"

    def _print_erfinv(self, expr: Expr, exp: str | None = None) -> str:
        return self._call(r"\operatorname{erf}^{-1}", *expr.args, exp=exp)

    def _print_InverseDigamma(self, expr: Expr, exp: str | None = None) -> str:
        return self._call(r"\psi^{-1}", *expr.args, exp=exp)

    def _print_GammaQuantile(self, expr: Expr, exp: str | None = None) -> str:
        return self._call("P^{-1}", *expr.args, exp=exp)

    def _print_BetaQuantile(self, expr: Expr, exp: str | None = None) -> str:
        return self._call(f"I^{{-1}}_{{{self._print(expr.args[2])}}}", *expr.args[:2], exp=exp)

    def _print_RisingFactorial(self, expr: Expr, exp: str | None = None) -> str:
        text = rf"\left({self._print(expr.args[0])}\right)_{{{self._print(expr.args[1])}}}"
        return text if exp is None else rf"\left[{text}\right]^{{{exp}}}"

    def _print_Derivative(self, expr: sp.Derivative) -> str:
        inner = expr.expr
        if isinstance(inner, AppliedUndef) and inner.args == expr.variables[:1] and len(expr.variables) <= 2:
            return self._call(self._name(inner.name) + "'" * len(expr.variables), *inner.args)
        below = " ".join(
            rf"\partial {self._print(v)}" + (f"^{{{count}}}" if count != 1 else "") for v, count in expr.variable_count
        )
        order = f"^{{{expr.derivative_count}}}" if expr.derivative_count != 1 else ""
        return rf"\frac{{\partial{order}}}{{{below}}} \left[{self._print(inner)}\right]"

    def _print_Subs(self, expr: sp.Subs) -> str:
        inner = expr.expr
        if (
            isinstance(inner, sp.Derivative)
            and isinstance(inner.expr, AppliedUndef)
            and inner.expr.args == expr.variables
        ):
            return self._call(self._name(inner.expr.name) + "'" * len(inner.variables), *expr.point)
        places = ", ".join(
            f"{self._print(v)} = {self._print(p)}" for v, p in zip(expr.variables, expr.point, strict=True)
        )
        return rf"\left[{self._print(inner)}\right]_{{{places}}}"

    def _print_Sum(self, expr: Expr) -> str:
        sign = r"\sum" if isinstance(expr, sp.Sum) else r"\prod"
        signs = " ".join(
            rf"{sign}_{{{self._print(i)}={self._print(a)}}}^{{{self._print(b)}}}" for i, a, b in expr.limits[::-1]
        )
        body = self._print(expr.function)
        loose = expr.function.is_Add or body.startswith("-") or (sign == r"\prod" and expr.function.is_Mul)
        return rf"{signs} \left({body}\right)" if loose else f"{signs} {body}"

    _print_Product = _print_Sum

    def _print_Integral(self, expr: sp.Integral) -> str:
        signs = "".join(
            rf"\int_{{{self._print(limit[1])}}}^{{{self._print(limit[2])}}} " if len(limit) == 3 else r"\int "
            for limit in expr.limits[::-1]
        )
        body = self._print(expr.function)
        body = rf"\left({body}\right)" if expr.function.is_Add or body.startswith("-") else body
        return signs + body + "".join(rf"\, d{self._print(limit[0])}" for limit in expr.limits)

    def _print_Tuple(self, expr: sp.Tuple) -> str:
        return str(self._print(expr[0]) if len(expr) == 1 else super()._print_Tuple(expr))

    def _print_ConditionalMean(self, expr: Expr, exp: str | None = None) -> str:
        text = r"E\left(W_{{{}}} \mid {}\right)".format(*map(self._print, expr.args))
        return text if exp is None else rf"\left[{text}\right]^{{{exp}}}"

    def _print_ConditionalPoint(self, expr: Expr, exp: str | None = None) -> str:
        return self._call("u", *expr.args, exp=exp)

    def _print_And(self, expr: Any) -> str:
        return r",\ ".join(sorted(map(self._print, expr.args)))
