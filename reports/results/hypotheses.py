"""The results of the gamma-scale test and of the sequential tests."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from checks.findings import Curve, Plot
from numeric.conditional_gamma.inference import RateTest
from reports.formulas.as_text import plain_prose
from reports.results.formats import columns, figure, paragraphs, remarks, to_json

if TYPE_CHECKING:  # it imports SymPy, which the gamma test does without
    from numeric.sequential import SequentialResult

_RELATIONS = {"greater": ">", "less": "<", "two-sided": "≠"}


def result_json(result: "RateTest | SequentialResult") -> str:
    return to_json(asdict(result))


def rate_test_text(test: RateTest) -> str:
    low, high = test.interval
    scales = (1 / high if high else 0, 1 / low if low else None)
    rows = [
        ("values", str(test.n)),
        ("mean", figure(test.mean)),
        ("geometric mean", figure(test.geometric_mean)),
        ("p-value", figure(test.p_value, 4) if test.p_value else "below 1e-300"),
        (f"{100 * test.level:g}% interval for the rate", _interval(low or 0, high)),
        ("and for the scale", _interval(*scales)),
    ]
    heading = f"Exact test of a gamma rate, with the shape unknown: rate = {test.rate:g}"
    against = f"against rate {_RELATIONS[test.alternative]} {test.rate:g}"
    return paragraphs([f"{heading} {against}"], columns(rows), remarks("Note", test.notes))


def _interval(low: float, high: float | None) -> str:
    return f"({figure(low)}, {'inf' if high is None else figure(high)})"


def sequential_text(result: "SequentialResult") -> str:
    unit = "observation" if result.test == "wald" else "pair"
    used = f"{result.n} of {result.available} {unit}{'s' * (result.available > 1)}"
    decisions = {
        "accept": f"Accept the null, after {used}.",
        "reject": f"Reject the null for the alternative, after {used}.",
        "continue": f"No decision after {used}: take another.",
    }
    expected = [figure(size, 3) for size in result.expected_n]
    rows = [
        ("log likelihood ratio", figure(result.log_ratio)),
        ("accept at or below", figure(result.bounds[0])),
        ("reject at or above", figure(result.bounds[1])),
        ("error probabilities", f"alpha = {result.alpha:g}, beta = {result.beta:g}"),
        ("average sample number", f"about {expected[0]} under the null, {expected[1]} under the alternative"),
    ]
    return paragraphs(
        [plain_prose(_hypotheses(result)), decisions[result.decision]], columns(rows), remarks("Note", result.notes)
    )


def sequential_plot(result: "SequentialResult") -> Plot:
    """The log likelihood ratio on its way between the two bounds."""
    lower, upper = (
        Curve(name, (0, result.n), (bound, bound))
        for name, bound in zip(("accept", "reject"), result.bounds, strict=True)
    )
    path = Curve("data", tuple(range(result.n + 1)), (0.0, *result.path))
    return Plot(_hypotheses(result), "$n$", "log likelihood ratio", (upper, path, lower))


def _hypotheses(result: "SequentialResult") -> str:
    name, null, alternative = f"${result.parameter}$", f"{result.null:g}", f"{result.alternative:g}"
    if result.test == "wald":
        return f"Wald's sequential test of {name} = {null} against {name} = {alternative}"
    return f"Girshick's test that the samples have {name} = {null} and {alternative}, against {alternative} and {null}"
