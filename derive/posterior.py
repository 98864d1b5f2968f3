"""The exact posterior: its density, expectations, quantiles and Bayes estimators."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy import Expr, IndexedBase, Integral, S, Symbol, Tuple
from sympy.logic.boolalg import Boolean

from derive import distribution
from derive.bayes import Kernel, Ranges, kernel_of
from derive.conditions import between, essential, positive
from derive.derivation import Derivation, DoesNotExist, Step
from derive.integrals import closed_form
from derive.integrals.tails import margin_of_convergence
from derive.integrals.term import Region, Term
from derive.losses import ESTIMATE, SQUARED, Loss, bayes_rule, with_expectations
from derive.masks import depends_on
from derive.model import Family, Model
from derive.powers import powers_of, product_of
from derive.series import poisson_sums
from derive.signs import Assumed, sign
from derive.tidy import tidy


class Posterior:
    """The posterior of a model. Only the table of kernels is used, so every method is quick.

    An integral with no closed form stays in the result. DoesNotExist is raised for an improper posterior and for an
    infinite moment.
    """

    def __init__(self, source: Model | Kernel, data: IndexedBase | None = None) -> None:
        self._kernel = source if isinstance(source, Kernel) else kernel_of(source, data)
        self._show = self._kernel.mask.show
        self._known = self._kernel.assumed
        self._expectations: dict[Expr, Derivation] = {}
        self.ranges = dict(self._kernel.ranges)
        self.kernel = self._show(self._kernel.expression)

    @classmethod
    def of_kernel(cls, kernel: Expr, ranges: Ranges, assumed: Assumed = ()) -> "Posterior":
        """The posterior that is proportional to any expression."""
        return cls(Kernel(kernel.as_independent(*ranges, as_Add=False)[1], ranges, tuple(assumed)))

    def normaliser(self) -> Derivation:
        """The integral of the kernel."""
        return self._mass.mapped(self._show)

    def density(self) -> Derivation:
        """The joint posterior density."""
        return self._density.mapped(self._show)

    def marginal(self, parameter: Symbol) -> Derivation:
        """The posterior density of one parameter."""
        return self._marginal(parameter).mapped(self._show)

    def expectation(self, function: Expr) -> Derivation:
        """E[function | x]. A sum in the function, even an infinite one, is integrated term by term."""
        return self._expectation(S(function)).mapped(self._show)

    def variance(self, function: Expr) -> Derivation:
        """Var[function | x]."""
        moments = (self._expectation(function**2), self._expectation(function))
        return distribution.spread(*moments, self._known).mapped(self._show)

    def quantile(self, function: Expr, probability: Expr) -> Derivation:
        """A posterior quantile; where it has no closed form, an `Eq` that `losses.ESTIMATE` solves."""
        return self._quantile(function, S(probability)).mapped(self._show)

    def credible_interval(self, function: Expr, level: Expr) -> Derivation:
        """The Tuple of the ends of the equal-tailed interval that has probability `level`."""
        low, high = (self.quantile(function, (1 + side * S(level)) / 2) for side in (-1, 1))
        conditions = (*self.normaliser().conditions, *between(S.Zero, S(level), S.One))
        return Derivation(Tuple(low.expression, high.expression), conditions, low.steps)

    def estimator(self, function: Expr, loss: Loss = SQUARED) -> Derivation:
        """The Bayes estimator; where it is not explicit, an `Eq` that `losses.ESTIMATE` solves."""
        rule = bayes_rule(loss)
        if rule.quantile is not None:
            found = self._quantile(function, rule.quantile)
        elif rule.formula is None:
            found = self._through_expectations(rule.equation, function)
            found = Derivation(sp.Eq(found.expression, 0, evaluate=False), found.conditions, found.steps)
        else:
            found = self._through_expectations(rule.formula, function)
        return replace(found, steps=(*rule.steps, *found.steps)).mapped(self._show)

    def risk(self, function: Expr, loss: Loss = SQUARED) -> Derivation:
        """The posterior risk of the Bayes estimator, in terms of `losses.ESTIMATE` if that is not explicit."""
        rule = bayes_rule(loss)
        found = self._through_expectations(rule.least_loss, function)
        step = Step("The posterior expected loss at the Bayes estimate.", rule.least_loss)
        return replace(found, steps=(step,)).mapped(self._show)

    def _through_expectations(self, formula: Expr, function: Expr) -> Derivation:
        used: list[Derivation] = []

        def taking(part: Callable[[Derivation], Expr]) -> Expr:
            def expect(integrand: Expr) -> Expr:
                used.append(self._expectation(integrand))
                return part(used[-1])

            return with_expectations(formula, function, expect)

        value = taking(lambda found: found.expression)
        conditions = essential((condition for found in used for condition in found.conditions), self._known)
        steps = tuple(step for found in used for step in found.steps)
        return Derivation(
            tidy(value, (*self._known, *conditions)), conditions, steps, taking(lambda found: found.unevaluated)
        )

    @cached_property
    def _mass(self) -> Derivation:
        try:
            return self._integral(self._kernel.expression, list(self.ranges))
        except DoesNotExist as error:
            raise DoesNotExist(
                "the posterior is improper: the likelihood times the prior has no finite integral"
            ) from error

    @cached_property
    def _density(self) -> Derivation:
        kernel, mass = self._kernel.expression, self._mass
        steps = (Step("By Bayes' rule, the posterior is proportional to this kernel.", kernel), *mass.steps)
        return replace(self._normalised(Derivation(kernel, definition=kernel)), steps=steps)

    def _normalised(self, integral: Derivation) -> Derivation:
        mass = self._mass
        conditions = essential((*mass.conditions, *integral.conditions), self._known)
        value = tidy(integral.expression / mass.expression, (*self._known, *conditions))
        steps = (*integral.steps, Step("Divide by the integral of the posterior kernel.", mass.expression))
        return Derivation(value, conditions, steps, integral.unevaluated / mass.unevaluated)

    def _marginal(self, parameter: Symbol) -> Derivation:
        others = [other for other in self.ranges if other != parameter]
        if not others:
            return self._density
        return self._normalised(self._integral(self._kernel.expression, others, self._mass.conditions))

    def _expectation(self, function: Expr) -> Derivation:
        if not function.has(*self.ranges):
            return Derivation(function, self._mass.conditions, definition=function)
        if function not in self._expectations:
            proper = self._mass.conditions
            try:
                found = self._weighted(function, (*proper, *self._absolute_convergence(function)))
            except DoesNotExist as error:
                raise DoesNotExist("a posterior expectation that this needs is infinite") from error
            self._expectations[function] = self._normalised(found)
        return self._expectations[function]

    def _weighted(self, function: Expr, proper: tuple[Boolean, ...]) -> Derivation:
        """The integral of the function times the kernel, through finite Poisson sums if only that closes it."""
        found = self._integral(function * self._kernel.expression, list(self.ranges), proper)
        if not found.expression.has(Integral) or (summed := poisson_sums(function)) == function:
            return found
        termwise = self._integral(summed * self._kernel.expression, list(self.ranges), proper)
        return found if termwise.expression.has(Integral) else replace(termwise, definition=found.definition)

    def _absolute_convergence(self, function: Expr) -> tuple[Boolean, ...]:
        """What a function of one real parameter needs of its marginal's tail: iterated integrals can hide that."""
        held = [name for name in self.ranges if function.has(name)]
        if len(held) != 1 or len(self.ranges) == 1 or self.ranges[held[0]] != (-sp.oo, sp.oo):
            return ()
        marginal, known = self._kernel.expression, (*self._known, *self._mass.conditions)
        for other in (name for name in self.ranges if name != held[0]):
            low, high = self.ranges[other]
            if (found := closed_form(marginal, other, low, high, known)) is None:
                return ()
            marginal = found.expression
        margin = margin_of_convergence(Term.of(function * marginal, Region(held[0], -sp.oo, sp.oo, known)))
        if margin is not None and positive(margin, known) is sp.false:
            raise DoesNotExist("the marginal's tails are too heavy")
        return () if margin is None else (positive(margin, known),)

    def _integral(self, integrand: Expr, parameters: Sequence[Symbol], proper: Assumed = ()) -> Derivation:
        """The integral over these parameters, closing as many of them as can be, in any order."""
        definition = self._kept(integrand, parameters)
        left, conditions = list(parameters), tuple(proper)
        steps: tuple[Step, ...] = ()
        while closed := self._next_closed(integrand, left, conditions):
            parameter, found = closed
            left.remove(parameter)
            integrand, conditions, steps = found.expression, (*conditions, *found.conditions), (*steps, *found.steps)
        if left:
            steps = (*steps, Step("No kernel matches, so the integral is kept; its convergence is not checked."))
        constant, varying = integrand.as_independent(*left, as_Add=False) if left else (integrand, S.One)
        return Derivation(constant * self._kept(varying, left), conditions, steps, definition)

    def _next_closed(
        self, integrand: Expr, left: Sequence[Symbol], conditions: tuple[Boolean, ...]
    ) -> tuple[Symbol, Derivation] | None:
        for parameter in left:
            if any(Tuple(*self.ranges[other]).has(parameter) for other in left):
                continue
            others = [other for other in self.ranges if other != parameter]
            inside = [bound for other in others for bound in self._inside(other)]
            known = (*self._known, *conditions, *inside)
            low, high = self.ranges[parameter]
            found = closed_form(integrand, parameter, low, high, known, termwise=True)
            if found and not any(depends_on(condition, other) for condition in found.conditions for other in others):
                return parameter, found
        return None

    def _kept(self, integrand: Expr, parameters: Sequence[Symbol]) -> Expr:
        limits = [(parameter, *self.ranges[parameter]) for parameter in parameters]
        return Integral(product_of(powers_of(integrand, self._known)), *limits) if limits else integrand

    def _inside(self, parameter: Symbol) -> tuple[Boolean, ...]:
        low, high = self.ranges[parameter]
        return between(low, parameter, high)

    def _quantile(self, function: Expr, probability: Expr) -> Derivation:
        held = [parameter for parameter in self.ranges if function.has(parameter)]
        proper = self._mass.conditions
        if not held:
            return Derivation(function, proper)
        direction = sign(function.diff(held[0]), (*self._known, *self._inside(held[0]))) if len(held) == 1 else None
        if direction and not (marginal := self._marginal(held[0]).expression).has(Integral):
            outer = tuple(fact for fact in (*self._known, *proper) if not fact.has(held[0]))
            law = Family(marginal, held[0], (), self.ranges[held[0]], outer)
            found = distribution.quantile(law, probability if direction == 1 else 1 - probability)
            if not isinstance(found.expression, sp.Eq):
                value = tidy(function.subs(held[0], found.expression), outer)
                return Derivation(value, essential((*proper, *found.conditions), self._known), found.steps)
        if function in self.ranges and not any(Tuple(*ends).has(function) for ends in self.ranges.values()):
            limits = [(name, *ends) for name, ends in self.ranges.items() if name != function]
            below = Integral(self._kernel.expression, *limits, (function, self.ranges[function][0], ESTIMATE))
        else:
            inside = sp.Piecewise((self._kernel.expression, function <= ESTIMATE), (0, True))
            below = self._kept(inside, list(self.ranges))
        equation = sp.Eq(below / self._mass.expression, probability, evaluate=False)
        return Derivation(equation, proper, (Step("The quantile d has no closed form: it solves this equation."),))
