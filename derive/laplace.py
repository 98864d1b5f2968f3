"""Tierney and Kadane's approximation to the posterior mean of a positive function. Its error is O(1/n^2)."""

import sympy as sp
from sympy import Eq, Expr, Function, ImmutableMatrix, IndexedBase, Symbol

from derive.bayes import log_prior, prior_of
from derive.conditions import essential
from derive.derivation import Derivation, Step
from derive.information import require_regular
from derive.likelihood import closed_roots, reduced_log_likelihood
from derive.losses import SQUARED, Loss, bayes_rule
from derive.model import Model
from derive.powers import exponential_of
from derive.sums import differentiate, log_of
from derive.tidy import tidy


class TierneyKadane:
    """Laplace's method for both integrals of a posterior mean, each about the peak of its own integrand."""

    def __init__(self, model: Model, data: IndexedBase | None = None) -> None:
        require_regular(model.family, "Tierney and Kadane's approximation")
        reduced = reduced_log_likelihood(model.family, model.scheme, data)
        self._parameters = model.family.parameters
        self._known = (*reduced.known, *prior_of(model).conditions)
        self._show = reduced.mask.show
        self._log_kernel = reduced.expression + log_prior(model)
        self._marks: dict[Expr, str] = {sp.S.One: r"\circ"}

    def expectation(self, function: Expr) -> Derivation:
        """The approximate E[function | x]: explicit if both peaks are, and otherwise in terms of them."""
        top, bottom = self._laplace(function), self._laplace(sp.S.One)
        conditions = essential((*top.conditions, *bottom.conditions), self._known)
        value = tidy(top.expression / bottom.expression, (*self._known, *conditions))
        steps = (Step("L is the log of the posterior kernel.", self._log_kernel), *bottom.steps, *top.steps)
        return Derivation(value, conditions, steps).mapped(self._show)

    def estimator(self, function: Expr, loss: Loss = SQUARED) -> Derivation:
        """The approximate Bayes estimator."""
        rule = bayes_rule(loss)
        means = {part: self.expectation(part) for part in rule.functions(function)}
        value = rule.estimator(function, lambda part: means[part].expression)
        conditions = essential(condition for mean in means.values() for condition in mean.conditions)
        steps = dict.fromkeys(step for mean in means.values() for step in mean.steps)
        return Derivation(tidy(value, (*self._known, *conditions)), conditions, (*rule.steps, *steps))

    def _laplace(self, function: Expr) -> Derivation:
        """The integral of the function times the kernel, but for a power of 2 pi that cancels."""
        objective = self._log_kernel + log_of(function, self._known)
        scores = {parameter: differentiate(objective, parameter) for parameter in self._parameters}
        peak, conditions = closed_roots(scores, self._known)
        curvature = -ImmutableMatrix([[differentiate(score, other) for other in scores] for score in scores.values()])
        if len(peak) < len(scores):
            return self._by_name(function, scores, curvature)
        known = (*self._known, *conditions)
        determinant = tidy(
            curvature.xreplace(peak).applyfunc(lambda entry: tidy(entry, known)).det(method="laplace"), known
        )
        height = exponential_of(objective).xreplace(peak)
        steps = tuple(Step("The integrand has its peak here.", Eq(*pair, evaluate=False)) for pair in peak.items())
        return Derivation(tidy(height / sp.sqrt(determinant), known), conditions, steps)

    def _by_name(self, function: Expr, scores: dict[Symbol, Expr], curvature: ImmutableMatrix) -> Derivation:
        mark = self._marks.setdefault(function, "*" * len(self._marks))
        peak = {name: Symbol(f"{name.name}^{{{mark}}}", **name.assumptions0) for name in scores}
        determinant = Symbol(f"D^{{{mark}}}", positive=True)
        equations = (Eq(score.xreplace(peak), 0, evaluate=False) for score in scores.values())
        steps = (
            *(Step("The peak of the integrand solves this equation.", equation) for equation in equations),
            Step("D with the same mark is the determinant of this matrix.", curvature.xreplace(peak)),
        )
        height = function.xreplace(peak) * sp.exp(Function("L", real=True)(*peak.values()))
        return Derivation(height / sp.sqrt(determinant), steps=steps)
