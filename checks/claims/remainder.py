"""The order of the error of Lindley's approximation, measured against exact posterior means."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri
from sympy import Expr, Rational

from checks.claims.numbers import number_of
from checks.claims.question import Question
from checks.claims.simulations import target_of, true_model
from checks.findings import Curve, Finding, Plot, Verdict
from derive.errors import InputError
from derive.losses import SQUARED
from numeric.fitting.analysis import Analysis
from numeric.fitting.censoring import Censoring, censored
from numeric.fitting.problem import Problem
from numeric.simulation.sampler import Sampler

SLOPE_TOLERANCE = 0.3  # terms of higher order still bend the line at the sizes that can be integrated quickly


def _estimate(analysis: Analysis, method: str) -> float:
    result = analysis.result(method)
    if result.estimate is None:
        raise InputError(f"the method {method} fails: {result.reason}")
    return result.estimate


def _errors(question: Question) -> dict[str, list[float]]:
    """Each sample holds the quantiles of the true law, so that the error changes with n and not with luck."""
    model, truth = true_model(question)
    sampler = Sampler(model.family, truth)
    scores = (ndtri((np.arange(size) + 0.5) / size) for size in question.scope.options["sizes"])
    samples = [censored(sampler.at_scores(each)[None], Censoring()) for each in scores]
    problem = Problem(model, target_of(question), SQUARED, samples[0].sample)
    analyses = [Analysis(problem, sample) for sample in samples]
    pairs = [(analysis, _estimate(analysis, "exact")) for analysis in analyses]
    return {
        method: [float(f"{abs(_estimate(analysis, method) - exact):.4g}") for analysis, exact in pairs]
        for method in ("lindley", "mle")
    }


def _printed_order(question: Question) -> Expr:
    node = question.printed.node
    return question.scope.value(node.children[1] if node.kind == "call" else node)


def judge_remainder(question: Question) -> Finding:
    """A measured slope can bear an order out. It is too rough to refute one."""
    sizes, size = question.scope.options["sizes"], question.scope.setting.notation.size
    if len(set(sizes)) < 2:
        raise InputError("`sizes` must hold at least two sample sizes")
    errors = _errors(question)
    bounds = [number_of(_printed_order(question).subs(size, Rational(n))) for n in sizes]
    measured, claimed = (
        np.polyfit(np.log(sizes), np.log(np.maximum(each, 1e-300)), 1)[0] for each in (errors["lindley"], bounds)
    )
    x = tuple(map(float, sizes))
    curves = (Curve("Lindley", x, tuple(errors["lindley"])), Curve("MLE", x, tuple(errors["mle"])))
    caption = "Lindley's error against $n$: the distance from the exact posterior mean, beside the MLE's."
    plots = (Plot(caption, "$n$", "error", curves, log_x=True, log_y=True),)
    span = f"from $n = {min(sizes)}$ to {max(sizes)}"
    reason = f"Against exact posterior means the error falls as $n^{{{measured:.2f}}}$, {span}."
    if measured <= claimed + SLOPE_TOLERANCE:
        return Finding(Verdict.AGREES, reason, plots=plots)
    return Finding(Verdict.UNDECIDED, reason, hint="Try larger `sizes`.", plots=plots)
