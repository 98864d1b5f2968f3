"""Sequential probability ratio tests in a one-parameter exponential family. OC and ASN neglect the overshoot."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy import Add, Dummy, Expr, IndexedBase, S, Sum, Symbol, exp, log

from derive.derivation import Derivation, Step
from derive.distribution import expectation, mgf_of
from derive.errors import InputError
from derive.likelihood import at_observation, log_term, sample
from derive.model import Family
from derive.powers import exponential_of
from derive.sampling import INDEX, SIZE
from derive.signs import sign
from derive.solving import solve
from derive.sums import log_of, separate
from derive.tidy import tidy

ALPHA, BETA = sp.symbols(r"\alpha \beta", positive=True)
H = Symbol("h", real=True, nonzero=True)


@dataclass(frozen=True)
class ExponentialForm:
    """log f = natural * statistic(x) + offset + a term free of the parameter."""

    natural: Expr
    statistic: Expr
    offset: Expr


def exponential_form(family: Family) -> ExponentialForm:
    """Raises InputError unless this is a one-parameter exponential family."""
    if len(family.parameters) != 1:
        names = ", ".join(parameter.name for parameter in family.parameters) or "none"
        raise InputError(f"a sequential test needs one unknown parameter, and this model has: {names}. Use --known.")
    x = family.variable
    terms = separate(log_term(family, "density"), family.parameters, family.known)
    terms.pop(S.One, None)
    parts = {term: _constant_and_statistic(coefficient, family) for term, coefficient in terms.items()}
    statistics = {statistic for _, _, statistic in parts.values() if statistic != 0}
    if len(statistics) != 1 or any(term.has(x) for term in terms) or not family.is_regular:
        raise InputError(f"this is not an exponential family in {family.parameters[0].name}, as a Wald test needs.")
    natural = Add(*(multiple * term for term, (_, multiple, statistic) in parts.items() if statistic != 0))
    return ExponentialForm(natural, statistics.pop(), Add(*(part[0] * term for term, part in parts.items())))


def _constant_and_statistic(coefficient: Expr, family: Family) -> tuple[Expr, Expr, Expr]:
    """(a, b, T) with the coefficient equal to a + b T(x), and T positive if it can be made so."""
    x = family.variable
    if not coefficient.has(x):
        return coefficient, S.Zero, S.Zero
    whole = tidy(coefficient, family.known)
    signed = sign(whole, family.known) or not sp.factor(whole).is_Add
    constant, varying = (S.Zero, sp.factor(whole)) if signed else whole.as_independent(x, as_Add=True)
    multiple, statistic = sp.factor_terms(varying).as_independent(x, as_Add=False)
    side = sign(statistic, family.known) or 1
    return constant, side * multiple, side * statistic


def wald_bounds(alpha: Expr, beta: Expr) -> tuple[Expr, Expr]:
    """Wald's B and A: the null is accepted when the likelihood ratio falls to B, and rejected when it reaches A."""
    return beta / (1 - alpha), (1 - beta) / alpha


def acceptance(bounds: tuple[Expr, Expr], h: Expr) -> Expr:
    """The probability of accepting the null, where h is the root other than zero of E[exp(h z)] = 1."""
    b, a = bounds
    return log(a) / (log(a) - log(b)) if h == 0 else (a**h - 1) / (a**h - b**h)


def final_log_ratio(bounds: tuple[Expr, Expr], accepted: Expr) -> Expr:
    """The mean of the log-likelihood ratio when a test stops that accepts the null with probability `accepted`."""
    return accepted * log(bounds[0]) + (1 - accepted) * log(bounds[1])


class RatioTest(ABC):
    """Sample while lower + n slope < statistic < upper + n slope; if `delta` is negative, the sides change places."""

    family: Family
    alpha: Expr
    beta: Expr
    delta: Expr  # z = delta * (summand - slope)
    slope: Expr
    summand: Expr
    statistic: Expr

    @property
    def bounds(self) -> tuple[Expr, Expr]:
        """Wald's B and A."""
        return wald_bounds(self.alpha, self.beta)

    @property
    def lower(self) -> Expr:
        """The intercept of the line at which the null is accepted."""
        return log(self.bounds[0]) / self.delta

    @property
    def upper(self) -> Expr:
        """The intercept of the line at which the null is rejected."""
        return log(self.bounds[1]) / self.delta

    @property
    def increment(self) -> Expr:
        """z, the log of one observation's likelihood ratio."""
        return self.delta * self.summand - self.delta * self.slope

    @property
    def log_ratio(self) -> Expr:
        """The log of the likelihood ratio after n observations."""
        return self.delta * self.statistic - SIZE * self.delta * self.slope

    @property
    @abstractmethod
    def mean_increment(self) -> Derivation:
        """E[z] at any value of the parameter."""

    @abstractmethod
    def mgf(self, h: Expr = H) -> Derivation:
        """E[exp(h z)] at any value of the parameter."""

    @abstractmethod
    def h(self) -> Derivation | None:
        """The root other than zero of E[exp(h z)] = 1, if that has a closed form."""

    def oc(self, h: Expr = H) -> Expr:
        """The operating characteristic, at the parameter to which h belongs."""
        return acceptance(self.bounds, h)

    def asn(self, h: Expr = H) -> Expr:
        """The average sample number, at the parameter to which h belongs."""
        return final_log_ratio(self.bounds, self.oc(h)) / self.mean_increment.expression


class Wald(RatioTest):
    """Wald's test of parameter = `null` against parameter = `alternative`."""

    def __init__(self, family: Family, null: Expr, alternative: Expr, alpha: Expr = ALPHA, beta: Expr = BETA) -> None:
        self.family, self.alpha, self.beta = family, S(alpha), S(beta)
        self.form = exponential_form(family)
        self.parameter = family.parameters[0]

        def change(part: Expr) -> Expr:
            return part.subs(self.parameter, alternative) - part.subs(self.parameter, null)

        self.delta = change(self.form.natural)
        self.slope = -tidy(change(self.form.offset), family.conditions) / self.delta
        self.summand = self.form.statistic
        self.statistic = Sum(at_observation(self.summand, family, sample(family)[INDEX]), (INDEX, 1, SIZE))

    @cached_property
    def mean_increment(self) -> Derivation:
        mean = expectation(self.family, self.summand)
        shift = self.delta * self.slope
        definition = self.delta * mean.unevaluated - shift
        return Derivation(self.delta * mean.expression - shift, mean.conditions, mean.steps, definition)

    def mgf(self, h: Expr = H) -> Derivation:
        found = mgf_of(self.family, self.summand, h * self.delta)
        factor = exponential_of(-h * (self.delta * self.slope))
        return Derivation(factor * found.expression, found.conditions, found.steps, factor * found.unevaluated)

    def parameter_at(self, h: Expr = H) -> Derivation | None:
        """The parameter at which h solves E[exp(h z)] = 1, if that has a closed form."""
        s, q = Dummy("s", real=True, nonzero=True), Dummy("q", real=True)
        found = mgf_of(self.family, self.summand, s)
        known = (*self.family.conditions, *found.conditions)
        gaps = (found.expression - exp(s * q), log_of(found.expression, known) - s * q)
        root = next(filter(None, (solve(gap, self.parameter, known) for gap in gaps)), None)
        if root is None:
            return None
        value = root.expression.xreplace({s: h * self.delta, q: self.slope})
        return Derivation(value.replace(exp, exponential_of), steps=(self._fundamental_identity(h),))

    def h(self) -> Derivation | None:
        s, q = Dummy("s", real=True, nonzero=True), Dummy("q", real=True)
        found = mgf_of(self.family, self.summand, s)
        gap = sp.expand(log_of(found.expression, found.conditions) / s) - q
        if not gap.is_polynomial(s) or (root := solve(gap, s)) is None:
            return None
        return Derivation(
            tidy(root.expression.xreplace({q: self.slope}) / self.delta), (), (self._fundamental_identity(H),)
        )

    def _fundamental_identity(self, h: Expr) -> Step:
        return Step("Solve Wald's identity.", sp.Eq(self.mgf(h).expression, 1, evaluate=False))


class Girshick(RatioTest):
    """Girshick's comparison of two populations of one family, sampled in pairs (x, y).

    The null gives x the parameter `first` and y the parameter `second`; the alternative exchanges them. `other` is
    the true parameter of y, and the family's own is that of x.
    """

    def __init__(
        self,
        family: Family,
        first: Expr,
        second: Expr,
        alpha: Expr = ALPHA,
        beta: Expr = BETA,
        other: Symbol | None = None,
        variable: str = "y",
    ) -> None:
        self.family, self.alpha, self.beta = family, S(alpha), S(beta)
        self.form = exponential_form(family)
        self.parameter = family.parameters[0]
        self.other = other or Symbol(
            r"\omega" if self.parameter.name != r"\omega" else r"\nu", **self.parameter.assumptions0
        )
        self.delta = self._natural(second) - self._natural(first)
        self.slope = S.Zero
        x, y, own = sample(family), Symbol(variable, **family.variable.assumptions0), self.form.statistic
        self.summand = own - own.subs(family.variable, y)
        pair = (at_observation(own, family, data[INDEX]) for data in (x, IndexedBase(y)))
        self.statistic = Sum(next(pair) - next(pair), (INDEX, 1, SIZE))

    def _natural(self, value: Expr) -> Expr:
        return self.form.natural.subs(self.parameter, value)

    def _of_y(self, derivation: Derivation) -> Derivation:
        return derivation.at({self.parameter: self.other})

    @cached_property
    def mean_increment(self) -> Derivation:
        of_x = expectation(self.family, self.form.statistic)
        of_y = self._of_y(of_x)
        value, definition = of_x.expression - of_y.expression, of_x.unevaluated - of_y.unevaluated
        return Derivation(self.delta * value, of_x.conditions + of_y.conditions, of_x.steps, self.delta * definition)

    def mgf(self, h: Expr = H) -> Derivation:
        """E[exp(h z)], a product since x and y are independent."""
        s = Dummy("s", real=True)
        found = mgf_of(self.family, self.form.statistic, s)
        of_x, of_y = found.at({s: h * self.delta}), self._of_y(found).at({s: -h * self.delta})
        value, definition = of_x.expression * of_y.expression, of_x.unevaluated * of_y.unevaluated
        return Derivation(value, of_x.conditions + of_y.conditions, of_x.steps, definition)

    def h(self) -> Derivation:
        step = Step("Tilting by $e^{hz}$ must exchange the two natural parameters, which keeps the total mass at one.")
        return Derivation((self._natural(self.other) - self.form.natural) / self.delta, steps=(step,))
