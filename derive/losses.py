"""Loss functions, and the Bayes rule of each, found by minimising the posterior expected loss."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy import Abs, Add, Dummy, Expr, Function, S, Symbol, exp, log

from derive.derivation import Step
from derive.errors import InputError
from derive.reuse import reusable
from derive.signs import sign
from derive.solving import solve
from derive.sums import expand_logs, separate
from derive.tidy import tidy

ESTIMATE = Symbol("d", positive=True)
TARGET = Symbol("u", positive=True)
EXPECTED = Function("E", real=True)
Expect = Callable[[Expr], Expr | float]

_NUMBER = re.compile(r"[-+]?(\d{1,20}\.?\d{0,20}|\.\d{1,20})([eE][-+]?\d{1,2})?|[-+]?\d{1,20}/0*[1-9]\d{0,19}")
_LETTER = re.compile(r"(?![du]$)[A-Za-z]")


@dataclass(frozen=True)
class Loss:
    """What it costs to give `ESTIMATE` when the truth is `TARGET`."""

    name: str
    expression: Expr


SQUARED = Loss("squared", (ESTIMATE - TARGET) ** 2)
QUADRATIC = Loss("quadratic", ((ESTIMATE - TARGET) / TARGET) ** 2)
PRECAUTIONARY = Loss("precautionary", (ESTIMATE - TARGET) ** 2 / ESTIMATE)
ABSOLUTE = Loss("absolute", Abs(ESTIMATE - TARGET))


def linex(c: Expr) -> Loss:
    """Varian's linear-exponential loss; a positive c penalises overestimation."""
    error = c * (ESTIMATE - TARGET)
    return Loss(f"linex:{c}", exp(error) - error - 1)


def entropy(p: Expr) -> Loss:
    """Calabria and Pulcini's general entropy loss."""
    ratio = ESTIMATE / TARGET
    return Loss(f"entropy:{p}", ratio**p - p * log(ratio) - 1)


PLAIN_LOSSES = {loss.name: loss for loss in (SQUARED, PRECAUTIONARY, QUADRATIC, ABSOLUTE)}
LOSSES_WITH_A_CONSTANT = {"linex": linex, "entropy": entropy}


def parse_loss(text: str) -> Loss:
    """The loss that is spelt `squared`, `linex:0.5`, `entropy:-1` and so on. A letter leaves the constant symbolic."""
    name, _, constant = (part.strip() for part in text.partition(":"))
    name = name.lower()
    if name in PLAIN_LOSSES and not constant:
        return PLAIN_LOSSES[name]
    if name not in LOSSES_WITH_A_CONSTANT:
        choices = ", ".join([*PLAIN_LOSSES, *(f"{name}:NUMBER" for name in LOSSES_WITH_A_CONSTANT)])
        raise InputError(f"--loss {text!r}: unknown loss. Choose from {choices}.")
    if _LETTER.fullmatch(constant):
        value = Symbol(constant, real=True, nonzero=True)
    elif not _NUMBER.fullmatch(constant) or (value := sp.Rational(Fraction(constant))) == 0:
        raise InputError(f"--loss {text!r}: {name} needs a number other than zero, as in {name}:0.5.")
    return Loss(f"{name}:{constant}", LOSSES_WITH_A_CONSTANT[name](value).expression)


@dataclass(frozen=True)
class BayesRule:
    """The estimate with the least posterior expected loss, and that loss, in terms of `EXPECTED(g(TARGET))`.

    `formula` is None if the estimate is the posterior quantile at `quantile`, or is only the root of `equation`.
    """

    loss: Loss
    formula: Expr | None
    least_loss: Expr
    equation: Expr
    quantile: Expr | None = None

    @property
    def steps(self) -> tuple[Step, ...]:
        slope = Step(
            "At the estimate, the posterior expected loss has zero slope.", sp.Eq(self.equation, 0, evaluate=False)
        )
        solved = () if self.formula is None else (Step("Solve.", sp.Eq(ESTIMATE, self.formula, evaluate=False)),)
        return Step("The loss of the estimate $d$ when the truth is $u$.", self.loss.expression), slope, *solved

    def functions(self, target: Expr, with_risk: bool = False) -> tuple[Expr, ...]:
        """The functions of the parameters whose posterior expectations the estimate of `target` needs."""
        formulas = sp.Tuple(self.formula or S.Zero, self.least_loss if with_risk else S.Zero)
        return tuple(_of(call.args[0], target) for call in sp.ordered(formulas.atoms(EXPECTED)))

    def estimator(self, target: Expr, expect: Expect) -> Expr:
        """The Bayes estimate of `target`, given a way to take posterior expectations."""
        if self.formula is None:
            raise InputError(f"under the loss {self.loss.name}, posterior moments do not determine the estimate.")
        return with_expectations(self.formula, target, expect)

    def risk(self, target: Expr, expect: Expect) -> Expr:
        """The posterior risk of that estimate. It still holds `ESTIMATE` if `formula` is None."""
        return with_expectations(self.least_loss, target, expect)


def with_expectations(formula: Expr, target: Expr, expect: Expect) -> Expr:
    """The formula with each EXPECTED(g(TARGET)) replaced by expect(g(target))."""
    calls = sp.ordered(formula.atoms(EXPECTED))
    return formula.xreplace({call: S(expect(_of(call.args[0], target))) for call in calls})


def _of(function: Expr, target: Expr) -> Expr:
    return function.xreplace({TARGET: S(target)})


@lru_cache(maxsize=64)
@reusable
def bayes_rule(loss: Loss) -> BayesRule:
    """Minimise the posterior expected loss over the estimate."""
    if (level := _quantile_level(loss.expression)) is not None:
        below = EXPECTED(sp.Heaviside(ESTIMATE - TARGET))
        return BayesRule(loss, None, EXPECTED(loss.expression), below - level, level)
    terms = separate(expand_logs(loss.expression), [TARGET])
    if any(term.has(ESTIMATE) for term in terms):
        return BayesRule(loss, None, EXPECTED(loss.expression), EXPECTED(loss.expression.diff(ESTIMATE)))
    means = {term: Dummy(**{"positive" if sign(term) == 1 else "real": True}) for term in terms if term != 1}
    named = {mean: EXPECTED(term) for term, mean in means.items()}
    expected_loss = Add(*(coefficient * means.get(term, 1) for term, coefficient in terms.items()))
    slope = tidy(expected_loss.diff(ESTIMATE))
    if (root := solve(slope, ESTIMATE, rises=True)) is None:
        return BayesRule(loss, None, expected_loss.xreplace(named), slope.xreplace(named))
    least = tidy(expand_logs(expected_loss.subs(ESTIMATE, root.expression)))
    return BayesRule(loss, *(part.xreplace(named) for part in (expand_logs(root.expression), least, slope)))


def _quantile_level(loss: Expr) -> Expr | None:
    """If a unit of error costs a constant on either side of the truth, the level of the quantile that is best."""
    error = Dummy(positive=True)
    over, under = (sp.expand(loss.subs(ESTIMATE, TARGET + side * error) / error) for side in (1, -1))
    if (over + under).has(error, TARGET) or over.has(error, TARGET) or over + under == 0:
        return None
    return under / (over + under)
