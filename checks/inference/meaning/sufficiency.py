"""Expectations over a censored sample, by way of a sufficient statistic that has a gamma law.

A likelihood r^k exp(-r V) c(x) integrates to one at every rate r. So if k is not random, E[exp(-s V)] is
(r / (r + s))^k, and V is gamma with shape k: under Type-II and progressive censoring, and for record values.
"""

import sympy as sp
from sympy import Expr, S, Symbol

from checks.inference.meaning.definitions import symbols_of
from checks.inference.meaning.samples import log_likelihood, unknowns
from checks.inference.meaning.view import View
from checks.latex.errors import Undefined
from derive.derivation import Derivation
from derive.integrals import integrate
from derive.sums import canonical, separate

_NOT_DERIVED = "expectations over this censored sample are not derived"


def censored_expectation(view: View, statistic: Expr) -> Derivation:
    """E[statistic], if it depends on the sample through the sufficient statistic alone."""
    shape, rate, sufficient = _gamma_law(view)
    v = Symbol(r"\xi_{4}", positive=True)
    function = canonical(statistic, view.world.conditions).subs(sufficient, v)
    for total in list(sp.ordered(sufficient.atoms(sp.Sum)))[:1] if function.has(view.sample) else ():
        multiple = sufficient.subs(total, v).diff(v)
        function = function.subs(total, (v - sufficient.subs(total, 0)) / multiple)
        function = function.replace(lambda part: part.is_Add and part.has(view.sample), sp.expand)
    if function.has(view.sample):
        raise Undefined(_NOT_DERIVED)
    density = rate**shape * v ** (shape - 1) * sp.exp(-rate * v) / sp.gamma(shape)
    return integrate(function * density, v, S.Zero, sp.oo)


def _gamma_law(view: View) -> tuple[Expr, Expr, Expr]:
    """The shape, the rate and the statistic."""
    function = canonical(log_likelihood(view), view.world.conditions)
    parameters = unknowns(view, function)
    for parameter in [p for p in parameters if p.name in view.paper.estimated] or parameters:
        terms = separate(function, [parameter])
        terms.pop(S.One, None)
        count = terms.pop(sp.log(parameter), None)
        if count is None or count.has(sp.Indexed) or len(terms) != 1:
            continue
        ((rate, coefficient),) = terms.items()
        base, power = rate.as_base_exp()
        # Any other symbol is a stopping time, and then the number of failures is random.
        timed = any(not (s.is_integer or s.name in view.paper.parameters) for s in symbols_of(coefficient))
        if base == parameter and power.is_number and not timed:
            return count / power, rate, -coefficient
    raise Undefined(_NOT_DERIVED)
