"""What each SymPy function, relation and constant does to values. Adding a function touches this table alone."""

from collections.abc import Callable
from functools import cmp_to_key, partial
from typing import Any

import mpmath
import sympy as sp
from flint import acb, arb, fmpq
from sympy.codegen.cfunctions import expm1, log1p

from derive.special import BetaQuantile, GammaQuantile, InverseDigamma
from numeric.evaluation import special
from numeric.evaluation.errors import NotDefined, Unconverged
from numeric.evaluation.special import call
from numeric.evaluation.values import (
    INFINITY,
    ONE,
    ZERO,
    Infinite,
    Value,
    ball,
    floor,
    integer,
    order,
    power,
    real,
    reciprocal,
    sign,
)

Operation = Callable[..., Any]


def _unary(method: str, low: Any = None, high: Any = None, poles: tuple[int, ...] = ()) -> Operation:
    """FLINT's `method`, with its limits at minus and plus infinity (values, or functions that give them)."""
    on_reals = getattr(arb, method)

    def function(x: Value) -> Value:
        if type(x) is arb and (result := on_reals(x)).is_finite():
            return result
        if type(x) is Infinite:
            limit = high if x.sign > 0 else low
            if limit is None:
                raise NotDefined(f"{method} has no limit at infinity")
            return limit() if callable(limit) else limit
        if x in poles:
            raise NotDefined(f"{method} has a pole at {x}")
        result = call(method, x)
        return fmpq(result.unique_fmpz()) if type(result) is arb and result in (0, 1) else result

    return function


def _of_reciprocal(function: Operation) -> Operation:
    return lambda x: function(reciprocal(x))


def _ordered(method: str, at_infinity: Value = None) -> Operation:
    """A function of (order, argument)."""

    def function(index: Value, x: Value) -> Value:
        return at_infinity if type(x) is Infinite and x.sign > 0 and at_infinity is not None else call(method, x, index)

    return function


def _absolute(x: Value) -> Value:
    return INFINITY if type(x) is Infinite else abs(x)


def _equal(left: Value, right: Value) -> bool:
    if acb in (type(left), type(right)):
        return sign(_absolute(left + -right)) == 0
    return order(left, right) == 0


def _element(sequence: Any, *indices: Value) -> Value:
    for index in indices:
        position = integer(index, "an index")
        if not isinstance(sequence, tuple) or not 1 <= position <= len(sequence):
            raise NotDefined(f"there is no element number {position}")
        sequence = sequence[position - 1]
    return sequence


def _double_factorial(n: Value) -> Value:
    if integer(n, "the argument of a double factorial") % 2 == 0:
        return power(fmpq(2), n / 2) * special.gamma(n / 2 + 1)
    return power(fmpq(2), (n + 1) / 2) * special.gamma(n / 2 + 1) / arb.const_sqrt_pi()


def _dirac(x: Value, *_: Value) -> Value:
    if sign(x) == 0:
        raise NotDefined("a delta function at its spike")
    return ZERO


def _half_pi() -> arb:
    return arb.pi() / 2


_atan = _unary("atan", lambda: -_half_pi(), _half_pi)
_atanh = _unary("atanh", poles=(-1, 1))
_asinh = _unary("asinh", -INFINITY, INFINITY)
_acosh = _unary("acosh", high=INFINITY)
_log = _unary("log", high=INFINITY, poles=(0,))
_BY_SIZE = cmp_to_key(order)

FUNCTIONS: dict[Any, Operation] = {
    sp.exp: _unary("exp", ZERO, INFINITY),
    sp.exp_polar: _unary("exp", ZERO, INFINITY),
    sp.log: lambda x, base=None: _log(x) if base is None else _log(x) * reciprocal(_log(base)),
    expm1: _unary("expm1", -ONE, INFINITY),
    log1p: _unary("log1p", high=INFINITY, poles=(-1,)),
    sp.sin: _unary("sin"),
    sp.cos: _unary("cos"),
    sp.tan: _unary("tan"),
    sp.cot: _unary("cot", poles=(0,)),
    sp.sec: _unary("sec"),
    sp.csc: _unary("csc", poles=(0,)),
    sp.sinc: _unary("sinc", ZERO, ZERO),
    sp.sinh: _unary("sinh", -INFINITY, INFINITY),
    sp.cosh: _unary("cosh", INFINITY, INFINITY),
    sp.tanh: _unary("tanh", -ONE, ONE),
    sp.coth: _unary("coth", -ONE, ONE, poles=(0,)),
    sp.sech: _unary("sech", ZERO, ZERO),
    sp.csch: _unary("csch", ZERO, ZERO, poles=(0,)),
    sp.asin: _unary("asin"),
    sp.acos: _unary("acos"),
    sp.atan: _atan,
    sp.acot: lambda x: _half_pi() if x == 0 else _atan(reciprocal(x)),
    sp.asec: _of_reciprocal(_unary("acos")),
    sp.acsc: _of_reciprocal(_unary("asin")),
    sp.atan2: lambda y, x: arb.atan2(real(ball(y)), real(ball(x))),
    sp.asinh: _asinh,
    sp.acosh: _acosh,
    sp.atanh: _atanh,
    sp.acoth: _of_reciprocal(_atanh),
    sp.asech: _of_reciprocal(_acosh),
    sp.acsch: _of_reciprocal(_asinh),
    sp.Abs: _absolute,
    sp.sign: lambda x: fmpq(sign(x)),
    sp.re: lambda x: x.real if type(x) is acb else x,
    sp.im: lambda x: x.imag if type(x) is acb else ZERO,
    sp.arg: lambda x: acb(ball(x)).arg(),
    sp.conjugate: lambda x: x.conjugate() if type(x) is acb else x,
    sp.floor: floor,
    sp.ceiling: lambda x: -floor(-x),
    sp.frac: lambda x: x + -floor(x),
    sp.Mod: lambda x, modulus: x - modulus * floor(x * reciprocal(modulus)),
    sp.Min: lambda *values: min(values, key=_BY_SIZE),
    sp.Max: lambda *values: max(values, key=_BY_SIZE),
    sp.Heaviside: lambda x, at_zero: (at_zero, ONE, ZERO)[sign(x)],
    sp.DiracDelta: _dirac,
    sp.KroneckerDelta: lambda i, j, *_: ONE if _equal(i, j) else ZERO,
    sp.gamma: special.gamma,
    sp.loggamma: special.log_gamma,
    sp.factorial: lambda n: special.gamma(n + ONE),
    sp.factorial2: _double_factorial,
    sp.binomial: special.binomial,
    sp.RisingFactorial: special.rising,
    sp.FallingFactorial: lambda x, k: special.rising(x - k + 1, k),
    sp.beta: lambda a, b=None: special.beta(a, a if b is None else b),
    sp.lowergamma: special.lower_gamma,
    sp.uppergamma: special.upper_gamma,
    sp.betainc: special.incomplete_beta,
    sp.betainc_regularized: lambda a, b, low, high: special.incomplete_beta(a, b, low, high) / special.beta(a, b),
    sp.polygamma: special.polygamma,
    sp.digamma: special.digamma,
    sp.trigamma: partial(special.polygamma, ONE),
    sp.zeta: special.zeta,
    sp.dirichlet_eta: lambda s: call("dirichlet_eta", s),
    sp.lerchphi: lambda z, s, a: call("lerch_phi", z, s, a),
    sp.harmonic: special.harmonic,
    sp.polylog: _ordered("polylog"),
    sp.bernoulli: lambda n, x=ONE: ball(x).bernoulli_poly(integer(n, "the index of a Bernoulli number")),
    sp.besseli: _ordered("bessel_i", INFINITY),
    sp.besselj: _ordered("bessel_j", ZERO),
    sp.besselk: special.bessel_k,
    sp.bessely: _ordered("bessel_y", ZERO),
    sp.airyai: _unary("airy_ai", ZERO, ZERO),
    sp.airybi: _unary("airy_bi", ZERO, INFINITY),
    sp.hermite: _ordered("hermite_h"),
    sp.legendre: _ordered("legendre_p"),
    sp.chebyshevt: _ordered("chebyshev_t"),
    sp.chebyshevu: _ordered("chebyshev_u"),
    sp.laguerre: _ordered("laguerre_l"),
    sp.assoc_laguerre: lambda n, alpha, x: call("laguerre_l", x, n, alpha),
    sp.elliptic_k: lambda m: call("elliptic_k", m),
    sp.hyper: special.hypergeometric,
    sp.meijerg: partial(special.by_mpmath, mpmath.meijerg),
    sp.appellf1: partial(special.by_mpmath, mpmath.appellf1),
    sp.erf: _unary("erf", -ONE, ONE),
    sp.erfc: _unary("erfc", fmpq(2), ZERO),
    sp.erfi: _unary("erfi", -INFINITY, INFINITY),
    sp.erfinv: lambda x: _inverse_error(arb.erfinv, x, -ONE, ONE),
    sp.erfcinv: lambda x: _inverse_error(arb.erfcinv, x, fmpq(2), ZERO),
    sp.expint: _ordered("expint", ZERO),
    sp.Ei: _unary("ei", ZERO, INFINITY, poles=(0,)),
    sp.li: _unary("li", high=INFINITY, poles=(1,)),
    sp.Si: _unary("si", lambda: -_half_pi(), _half_pi),
    sp.Ci: _unary("ci", high=ZERO, poles=(0,)),
    sp.Shi: _unary("shi", -INFINITY, INFINITY),
    sp.Chi: _unary("chi", high=INFINITY, poles=(0,)),
    sp.LambertW: special.lambert_w,
    GammaQuantile: special.gamma_quantile,
    BetaQuantile: special.beta_quantile,
    InverseDigamma: special.inverse_digamma,
    sp.Indexed: _element,
    sp.UnevaluatedExpr: lambda x: x,
    sp.Eq: _equal,
    sp.Ne: lambda left, right: not _equal(left, right),
    sp.Lt: lambda left, right: order(left, right) < 0,
    sp.Le: lambda left, right: order(left, right) <= 0,
    sp.Gt: lambda left, right: order(left, right) > 0,
    sp.Ge: lambda left, right: order(left, right) >= 0,
    sp.Not: lambda truth: not truth,
    sp.Implies: lambda premise, conclusion: conclusion or not premise,
    sp.Xor: lambda *truths: sum(truths) % 2 == 1,
    sp.ITE: lambda truth, first, second: first if truth else second,
}

CONSTANTS: dict[Any, Callable[[], Any]] = {
    sp.pi: arb.pi,
    sp.E: arb.const_e,
    sp.EulerGamma: arb.const_euler,
    sp.Catalan: arb.const_catalan,
    sp.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sp.I: lambda: acb(0, 1),
    sp.oo: lambda: INFINITY,
    -sp.oo: lambda: -INFINITY,
    sp.true: lambda: True,
    sp.false: lambda: False,
}


def _inverse_error(inverse: Callable[[arb], arb], x: Value, *ends: Value) -> Value:
    """The inverse of erf or erfc, which take the values `ends` at minus and plus infinity."""
    sides = [order(x, end) for end in ends]
    if sides[0] == sides[1]:
        raise NotDefined("a probability outside [0, 1]")
    return Infinite(2 * sides.index(0) - 1) if 0 in sides else inverse(real(ball(x)))


def operation_of(node: sp.Basic) -> Operation:
    """What `node` does to the values of its arguments."""
    if isinstance(node, sp.Tuple):
        return lambda *values: values
    if node.func in FUNCTIONS:
        return FUNCTIONS[node.func]
    if node in CONSTANTS:
        return CONSTANTS[node]

    def refuse(*_: Value) -> Value:
        if node in (sp.nan, sp.zoo):
            raise NotDefined("division by zero, or an indeterminate form")
        raise Unconverged(f"{node.func.__name__} cannot be evaluated")

    return refuse
