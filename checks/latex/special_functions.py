"""The functions that need no definition, under the names that statisticians give them."""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr

from checks.latex.errors import Unreadable
from checks.latex.limits import MAX_FACTORIAL, check_argument
from derive.special import BetaQuantile, GammaQuantile, InverseDigamma

Builder = Callable[..., Expr]


def _held(function: Builder) -> Builder:
    """SymPy expands these at whole and half-whole orders, into forms that are long and cancel badly."""
    return lambda *arguments: function(*arguments, evaluate=False)


def normal_cdf(z: Expr) -> Expr:
    return (1 + sp.erf(z / sp.sqrt(2))) / 2


def normal_density(z: Expr) -> Expr:
    return sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi)


def normal_quantile(p: Expr) -> Expr:
    return sp.sqrt(2) * sp.erfinv(2 * p - 1)


def _beta(a: Expr, b: Expr) -> Expr:
    return sp.gamma(a) * sp.gamma(b) / sp.gamma(a + b)


def _incomplete_beta(x: Expr, a: Expr, b: Expr) -> Expr:
    return sp.betainc(a, b, 0, x)


def _regularised_beta(x: Expr, a: Expr, b: Expr) -> Expr:
    return sp.betainc_regularized(a, b, 0, x)


def _tricomi(a: Expr, b: Expr, z: Expr) -> Expr:
    """The confluent hypergeometric function of the second kind, for a > 0 (DLMF 13.4.4)."""
    t = sp.Symbol("t_{0}", positive=True)
    return sp.Integral(sp.exp(-z * t) * t ** (a - 1) * (1 + t) ** (b - a - 1), (t, 0, sp.oo)) / sp.gamma(a)


_lower, _upper = _held(sp.lowergamma), _held(sp.uppergamma)

# Written before their argument; the keys are those of `vocabulary.FUNCTIONS`.
PREFIX: dict[str, Builder] = {
    **{name: getattr(sp, name) for name in ("log", "exp", "sin", "cos", "tan", "cot", "sec", "csc")},
    **{name: getattr(sp, name) for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch", "Ei", "Si", "Ci")},
    **{name: getattr(sp, name) for name in ("erf", "erfc", "erfi", "erfinv", "erfcinv", "gamma", "trigamma")},
    **{f"arc{name}": getattr(sp, f"a{name}") for name in ("sin", "cos", "tan", "cot")},
    **{f"ar{name}": getattr(sp, f"a{name}") for name in ("sinh", "cosh", "tanh")},
    "lg": lambda z: sp.log(z, 10),
    "erfcx": lambda z: sp.exp(z**2) * sp.erfc(z),
    "sgn": sp.sign,
    "abs": sp.Abs,
    "logit": lambda p: sp.log(p / (1 - p)),
    "expit": lambda z: 1 / (1 + sp.exp(-z)),
    "probit": normal_quantile,
    "lgamma": sp.loggamma,
    "log1p": lambda z: sp.log(1 + z),
    "expm1": lambda z: sp.exp(z) - 1,
}
INVERSES: dict[str, Builder] = {
    **{name: getattr(sp, f"a{name}") for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")},
    "erf": sp.erfinv,
    "erfc": sp.erfcinv,
    "logit": PREFIX["expit"],
    r"\Phi": normal_quantile,
    r"\psi": InverseDigamma,
    r"\Psi": InverseDigamma,
    "P": GammaQuantile,
}

_GAMMA: dict[int, Builder] = {1: sp.gamma, 2: _upper, 3: lambda a, low, high: _lower(a, high) - _lower(a, low)}
_DIGAMMA: dict[int, Builder] = {1: lambda z: sp.polygamma(0, z), 2: sp.polygamma}
_BETA: dict[int, Builder] = {2: _beta, 3: _incomplete_beta}

# By name, then by number of arguments.
PLAIN: dict[str, dict[int, Builder]] = {
    **dict.fromkeys((r"\Gamma", r"\mathrm{Gamma}"), _GAMMA),
    **dict.fromkeys((r"\psi", r"\Psi", r"\digamma", r"\mathrm{digamma}"), _DIGAMMA),
    **dict.fromkeys(("B", r"\beta", r"\mathcal{B}", r"\mathrm{Beta}", r"\mathrm{beta}"), _BETA),
    **dict.fromkeys((r"\phi", r"\varphi"), {1: normal_density}),
    **dict.fromkeys(("W", r"\mathrm{LambertW}"), {1: sp.LambertW}),
    r"\gamma": {2: _lower},
    r"\Phi": {1: normal_cdf},
    r"\bar{\Phi}": {1: lambda z: normal_cdf(-z)},
    **dict.fromkeys(
        ("N", r"\mathcal{N}"), {3: lambda x, mean, v: normal_density((x - mean) / sp.sqrt(v)) / sp.sqrt(v)}
    ),
    "U": {3: _tricomi},
    r"\zeta": {1: sp.zeta, 2: sp.zeta},
    "P": {2: lambda a, x: _lower(a, x) / sp.gamma(a)},
    "Q": {2: lambda a, x: _upper(a, x) / sp.gamma(a)},
    "C": {2: sp.binomial},
    "I": {3: _regularised_beta},
    "M": {3: lambda a, b, z: sp.hyper([a], [b], z)},
    "F": {4: lambda a, b, c, z: sp.hyper([a, b], [c], z)},
    r"\mathrm{polygamma}": {2: sp.polygamma},
}
# The subscript is the first argument.
SUBSCRIPTED: dict[str, dict[int, Builder]] = {
    "K": {2: sp.besselk},
    "I": {2: sp.besseli, 3: _regularised_beta},
    "J": {2: sp.besselj},
    "Y": {2: sp.bessely},
    "B": {3: _incomplete_beta},
    "E": {2: _held(sp.expint)},
    "W": {2: lambda branch, z: sp.LambertW(z, branch)},
    **dict.fromkeys((r"\psi", r"\Psi"), {2: sp.polygamma}),
}
SUBSCRIPTED_INVERSES: dict[str, dict[int, Builder]] = {"I": {3: lambda p, a, b: BetaQuantile(a, b, p)}}
# Names that papers use as often for a function of their own, such as a posterior P(a | x) or a quantile Q(p, a).
COMMON_NAMES = frozenset({"P", "Q", "C", "M", "U", "N", "F", "W"})
INDICATORS = frozenset({"I", r"\mathbb{1}", r"\mathbb{I}", r"\chi", r"\mathcal{I}"})

_GROW_WITH_ARGUMENT = frozenset({"exp", "lgamma", "trigamma", "gamma"})


def apply_prefix(name: str, argument: Expr, position: int) -> Expr:
    """Apply a function that is written before its argument."""
    if name not in PREFIX:
        raise Unreadable(f"'{name}' is not a function of one number", position)
    if name == "exp" and argument.has(sp.log):
        check_argument(argument, position)
    elif name in _GROW_WITH_ARGUMENT - {"exp"}:
        check_argument(argument, position, MAX_FACTORIAL)
    return PREFIX[name](argument)


def apply_special(builder: Builder, arguments: Sequence[Expr], position: int) -> Expr:
    """Apply a special function, which SymPy would expand exactly at a whole number, however large."""
    for argument in arguments:
        if argument.is_number and argument.is_finite:
            check_argument(argument, position, MAX_FACTORIAL)
    return builder(*arguments)


def hypergeometric(arguments: Sequence[Expr], separators: Sequence[str], position: int) -> Expr:
    """pFq from its argument list: two semicolons divide it, and without them it is 1F1, 2F1 or 3F2."""
    cuts = [index + 1 for index, separator in enumerate(separators) if separator != ","]
    upper = cuts[0] if len(cuts) == 2 else len(arguments) // 2
    if len(arguments) < 2:
        raise Unreadable("a hypergeometric function needs its parameters", position)
    top, bottom = ([a for a in part if a is not None] for part in (arguments[:upper], arguments[upper:-1]))
    return sp.hyper(top, bottom, arguments[-1])
