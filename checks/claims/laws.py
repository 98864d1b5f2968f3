"""The claim that a function of the parameter has a named posterior law, as in S/theta ~ Gamma(n, 1)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from sympy import Expr, exp, gamma

from checks.claims.derived import explained
from checks.claims.formulas import judge_values, screen
from checks.claims.question import Question
from checks.findings import Finding, Verdict
from checks.latex.survey import head_of


def _gamma(x: Expr, shape: Expr, rate: Expr) -> Expr:
    return rate**shape * x ** (shape - 1) * exp(-rate * x) / gamma(shape)


def _normal(x: Expr, mean: Expr, variance: Expr) -> Expr:
    return exp(-((x - mean) ** 2) / (2 * variance)) / sp.sqrt(2 * sp.pi * variance)


# By the start of its name and its number of constants: a law's density under each convention that authors follow.
LAWS: dict[tuple[tuple[str, ...], int], Callable[..., tuple[Expr, ...]]] = {
    (("chi",), 1): lambda x, degrees: (_gamma(x, degrees / 2, sp.S.Half),),
    (("e",), 1): lambda x, b: (_gamma(x, 1, b), _gamma(x, 1, 1 / b)),
    (("g",), 2): lambda x, a, b: (_gamma(x, a, b), _gamma(x, a, 1 / b)),
    (("i",), 2): lambda x, a, b: (_gamma(1 / x, a, b) / x**2, _gamma(1 / x, a, 1 / b) / x**2),
    (("b",), 2): lambda x, a, b: (x ** (a - 1) * (1 - x) ** (b - 1) / sp.beta(a, b),),
    (("n",), 2): lambda x, mean, spread: (_normal(x, mean, spread), _normal(x, mean, spread**2)),
}
USAGE = r"Write it as in \theta \sim \mathrm{Gamma}(a, b). The laws are \chi^2, Exp, Gamma, IG, Beta and N."


def judge_posterior_law(question: Question) -> Finding:
    """The posterior density of the left side must be that of the law on the right."""
    scope, whole = question.scope, question.printed.node
    node = whole.children[-1] if whole.ops == ("|",) else whole  # the data may follow a bar
    if node.ops != ("sim",) or node.children[1].kind != "call":
        return Finding(Verdict.UNDECIDED, "This is not a statement of a law.", hint=USAGE)
    function, law = whole.children[0], node.children[1]
    name = head_of(law).key.replace(r"\mathrm{", "").replace(r"\mathcal{", "").strip("\\}").lower()
    constants = [scope.value(each) for each in law.children[1].children]
    densities = next(
        (f for (starts, count), f in LAWS.items() if name.startswith(starts) and count == len(constants)), None
    )
    if densities is None:
        return Finding(Verdict.UNDECIDED, "This law is not known.", hint=USAGE)
    derivation = scope.bench.derived("posterior of a transform", of=scope.value(function))
    value = sp.Symbol("v", **scope.bench.family.variable.assumptions0)
    reference = question.fixed(scope.noted(derivation := scope.at_point(derivation, value)))
    forms = [question.fixed(form) for form in densities(value, *constants)]
    meant = next((form for form in forms if screen(question, [form], [reference])), forms[0])
    finding = judge_values(question, meant, reference)
    return finding if question.quick else explained(question, replace(finding, derived=None), derivation)
