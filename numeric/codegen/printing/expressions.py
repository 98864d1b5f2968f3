"""One expression as text, for NumPy, for mpmath, or for a reader. A name is never printed but through `Names`."""

import builtins
import re
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

import sympy as sp
from sympy import Basic, Expr, S
from sympy.codegen.cfunctions import expm1, log1p
from sympy.core.relational import Relational

from derive.special import BetaQuantile, GammaQuantile, InverseDigamma
from numeric.codegen.quantity import Unsupported
from numeric.codegen.rewriting import forms
from numeric.identifiers import identifier, unused

RELATION, LOGIC, SUM, PRODUCT, SIGN, POWER, ATOM = range(7)
Printed = tuple[str, int]  # the text, and how tightly it binds
_SIMPLE = re.compile(r"-?[\w.]+")  # ruff puts no spaces around ** between two of these
_RESERVED = frozenset({"np", "mp", "special", "Array", "Real", "ArrayLike", "Iterable", *dir(builtins)})


class Names:
    """The Python names of one function's symbols."""

    def __init__(self, arguments: Iterable[Basic] = ()) -> None:
        self._names: dict[Basic, str] = {}
        for argument in arguments:
            self[argument]

    def __getitem__(self, symbol: Basic) -> str:
        if symbol not in self._names:
            stem = identifier(symbol.name)
            self._names[symbol] = unused(stem, {*_RESERVED, *self._names.values()})
        return self._names[symbol]

    def alias(self, symbol: Basic, other: Basic) -> None:
        """Let `symbol` have the name of `other`."""
        self._names[symbol] = self[other]


class Printer:
    """Operators and calls. Subclasses say how functions and constants are spelled."""

    functions: ClassVar[Mapping[Any, str]] = {}  # a name, or a template with the arguments' places
    constants: ClassVar[Mapping[Basic, str]] = {}
    sqrt: ClassVar[str] = "sqrt"
    cases_binding: ClassVar[int] = ATOM

    def __init__(self, names: Names) -> None:
        self.names = names

    def __call__(self, node: Basic) -> str:
        return self._print(node)[0]

    def _tight(self, node: Basic, level: int) -> str:
        text, binding = self._print(node)
        return text if binding >= level else f"({text})"

    def _print(self, node: Basic) -> Printed:
        if isinstance(node, sp.Symbol | sp.IndexedBase):
            return self.names[node], ATOM
        if node in self.constants:
            return self.constants[node], SIGN if node is S.NegativeInfinity else ATOM
        if node.is_Integer:
            return str(node), ATOM if node >= 0 else SIGN
        if node.is_Number:
            return self._fraction(sp.Rational(str(node)))
        if node.is_Add:
            return self._sum(node)
        if node.is_Mul or (node.is_Pow and node.exp.is_Number and node.exp < 0):
            return self._product(node)
        if node.is_Pow:
            return self._power(*node.args)
        if isinstance(node, Relational):
            return f"{self._tight(node.lhs, SUM)} {node.rel_op} {self._tight(node.rhs, SUM)}", RELATION
        if isinstance(node, sp.And | sp.Or):
            parts = (self._tight(part, ATOM) for part in sp.ordered(node.args))
            return (" & " if isinstance(node, sp.And) else " | ").join(parts), LOGIC
        if isinstance(node, sp.Tuple):
            return f"({self._list(node)}{',' if len(node) == 1 else ''})", ATOM
        if isinstance(node, sp.Lambda):
            return f"lambda {self._list(node.variables)}: {self(node.expr)}", RELATION
        if isinstance(node, sp.Piecewise):
            return self._cases(node.args), self.cases_binding
        return self._call(node), ATOM

    def _list(self, nodes: Iterable[Basic]) -> str:
        return ", ".join(map(self, nodes))

    def _fraction(self, number: sp.Rational) -> Printed:
        return (f"{number.p} / {number.q}", PRODUCT) if number.q > 1 else self._print(number)

    def _sum(self, node: Expr) -> Printed:
        terms = sorted(node.as_ordered_terms(), key=lambda term: term.as_coeff_Mul()[0].is_negative is True)
        text = self(terms[0])
        for term in terms[1:]:
            negative = term.as_coeff_Mul()[0].is_negative
            text += f" {'-' if negative else '+'} {self._tight(-term if negative else term, PRODUCT)}"
        return text, SUM

    def _product(self, node: Expr) -> Printed:
        coefficient, rest = node.as_coeff_Mul()
        coefficient = sp.Rational(str(coefficient))
        above = [S(abs(coefficient.p))] if abs(coefficient.p) != 1 else []
        below = [S(coefficient.q)] if coefficient.q != 1 else []
        for factor in rest.as_ordered_factors():
            inverted = factor.is_Pow and factor.exp.is_Number and factor.exp < 0
            (below if inverted else above).append(sp.Pow(factor.base, -factor.exp) if inverted else factor)
        levels = [ATOM if coefficient < 0 else POWER, *[POWER] * len(above)]  # -(x**2), as ruff would have it
        text = " * ".join(map(self._tight, above, levels)) or "1"
        if below:
            divisor = " * ".join(self._tight(factor, POWER) for factor in below)
            text += f" / {divisor}" if len(below) == 1 else f" / ({divisor})"
        if coefficient < 0:
            return f"-{text}", PRODUCT if below or len(above) > 1 else SIGN
        return text, PRODUCT

    def _power(self, base: Expr, exponent: Expr) -> Printed:
        if exponent == S.Half:
            return f"{self.sqrt}({self(base)})", ATOM
        left, right = self._tight(base, ATOM), self._tight(exponent, ATOM)
        right = self(exponent) if _SIMPLE.fullmatch(self(exponent)) else right
        return (
            f"{left}**{right}" if _SIMPLE.fullmatch(left) and _SIMPLE.fullmatch(right) else f"{left} ** {right}"
        ), POWER

    def _call(self, node: Basic) -> str:
        if isinstance(node, sp.Min | sp.Max) and len(node.args) > 2:
            first, *others = sp.ordered(node.args)
            return f"{self.functions[node.func]}({self(first)}, {self(node.func(*others))})"
        spelling = self._spelling(node)
        arguments = sp.ordered(node.args) if isinstance(node, sp.Min | sp.Max) else node.args
        if "{" in spelling:
            return spelling.format(*(self._tight(argument, SUM) for argument in arguments))
        return f"{spelling}({self._list(arguments)})"

    def _spelling(self, node: Basic) -> str:
        if node.func not in self.functions:
            raise Unsupported(f"it holds {node.func.__name__}, for which there is no code")
        return self.functions[node.func]

    def _cases(self, cases: tuple[Basic, ...]) -> str:
        return f"cases({', '.join(f'{self(value)} if {self(condition)}' for value, condition in cases)})"


_ELEMENTARY = (sp.exp, sp.log, expm1, log1p, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh, sp.floor, sp.sign)
_INVERSES = (sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh)
_SPECIAL = (sp.gamma, sp.beta, sp.erf, sp.erfinv, sp.zeta)
_ONLY_IN_MPMATH = (
    sp.besseli,
    sp.besselj,
    sp.bessely,
    sp.expint,
    sp.polylog,
    sp.harmonic,
    sp.cot,
    sp.sec,
    sp.csc,
    sp.sech,
    sp.coth,
    sp.acot,
)


class NumPyPrinter(Printer):
    """For arrays of doubles."""

    sqrt = "np.sqrt"
    constants = {sp.pi: "np.pi", sp.E: "np.e", sp.EulerGamma: "np.euler_gamma", sp.oo: "np.inf", -sp.oo: "-np.inf"}
    functions = {
        **{function: f"np.{function.__name__}" for function in _ELEMENTARY},
        **{function: f"np.arc{function.__name__[1:]}" for function in _INVERSES},
        **{function: f"special.{function.__name__}" for function in _SPECIAL},
        sp.Abs: "np.abs",
        sp.ceiling: "np.ceil",
        sp.Min: "np.minimum",
        sp.Max: "np.maximum",
        sp.loggamma: "special.gammaln",
        sp.factorial: "special.gamma({} + 1)",
        sp.binomial: "special.binom",
        sp.RisingFactorial: "special.poch",
        sp.polygamma: "special.polygamma",
        sp.erfcinv: "special.erfcinv",
        sp.Ei: "special.expi",
        InverseDigamma: "_inverse_digamma",
        GammaQuantile: "special.gammaincinv",
        BetaQuantile: "special.betaincinv",
    }

    def _spelling(self, node: Basic) -> str:
        if isinstance(node, forms.Helper):
            return node.helper
        if isinstance(node, sp.polygamma) and node.args[0] == 0:
            return "special.digamma({1})"
        if isinstance(node, sp.LambertW):
            return "special.lambertw({}).real" if len(node.args) == 1 else "special.lambertw({}, {}).real"
        if isinstance(node, _ONLY_IN_MPMATH):
            return f"_elementwise({MpmathPrinter.functions[node.func]}, {', '.join(['{}'] * len(node.args))})"
        return super()._spelling(node)

    def _call(self, node: Basic) -> str:
        if isinstance(node, sp.hyper):  # SciPy's hyp2f1 is 0.6% off at (100, 100, 300, -0.5)
            name = f"mp.hyp{len(node.ap)}f{len(node.bq)}"
            return f"_elementwise({name}, {self._list((*node.ap, *node.bq, node.argument))})"
        return super()._call(node)

    def _cases(self, cases: tuple[Basic, ...]) -> str:
        if not cases:
            return "np.nan"
        (value, condition), *others = cases
        return (
            self(value)
            if condition is sp.true
            else f"np.where({self(condition)}, {self(value)}, {self._cases(tuple(others))})"
        )


class MpmathPrinter(Printer):
    """For single numbers of any precision."""

    sqrt = "mp.sqrt"
    cases_binding = RELATION
    constants = {sp.pi: "mp.pi", sp.E: "mp.e", sp.EulerGamma: "mp.euler", sp.oo: "mp.inf", -sp.oo: "-mp.inf"}
    functions = {
        **{f: f"mp.{f.__name__}" for f in (*_ELEMENTARY, *_INVERSES, *_SPECIAL, *_ONLY_IN_MPMATH)},
        **{f: f"mp.{f.__name__}" for f in (sp.loggamma, sp.factorial, sp.binomial, sp.polygamma, sp.hyper)},
        sp.Abs: "abs",
        sp.ceiling: "mp.ceil",
        sp.Min: "min",
        sp.Max: "max",
        sp.RisingFactorial: "mp.rf",
        sp.erfcinv: "mp.erfinv(1 - ({}))",
        sp.Ei: "mp.ei",
        sp.LambertW: "mp.lambertw",
        sp.besselk: "_besselk_mp",
        GammaQuantile: "_gamma_quantile_mp",
        BetaQuantile: "_beta_quantile_mp",
        forms.Erfc: "mp.erfc",
        InverseDigamma: "_inverse_digamma_mp",
        forms.Element: "_element",
        forms.Counting: "_counting",
    }

    def _fraction(self, number: sp.Rational) -> Printed:
        if number.q in (2, 4):
            return str(number.p / number.q), ATOM if number > 0 else SIGN
        return (f"mp.mpf({number.p}) / {number.q}", PRODUCT) if number.q > 1 else self._print(number)

    def _spelling(self, node: Basic) -> str:
        is_helper = isinstance(node, forms.Helper) and node.func not in self.functions
        return f"{node.helper}_mp" if is_helper else super()._spelling(node)

    def _cases(self, cases: tuple[Basic, ...]) -> str:
        if not cases:
            return "mp.nan"
        (value, condition), *others = cases
        return (
            self(value)
            if condition is sp.true
            else f"{self._tight(value, SUM)} if {self(condition)} else {self._cases(tuple(others))}"
        )


class PlainPrinter(Printer):
    """For docstrings and messages: the formula as derived, with the arguments' names."""

    constants = {sp.pi: "pi", sp.E: "e", sp.oo: "inf", -sp.oo: "-inf", sp.EulerGamma: "euler_gamma", sp.true: "True"}

    def _call(self, node: Basic) -> str:
        if isinstance(node, sp.Indexed):
            return f"{self(node.base)}[{self._list(node.indices)}]"
        if isinstance(node, sp.Sum | sp.Product | sp.Integral):
            ranges = (f"{self(variable)} = {'..'.join(map(self, ends))}" for variable, *ends in node.limits)
            return f"{node.func.__name__.lower()}({self(node.function)}, {', '.join(ranges)})"
        if isinstance(node, sp.Min | sp.Max):
            return f"{node.func.__name__.lower()}({self._list(sp.ordered(node.args))})"
        return super()._call(node)

    def _spelling(self, node: Basic) -> str:
        return identifier(node.func.__name__)
