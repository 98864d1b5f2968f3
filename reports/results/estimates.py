"""Estimates from one sample, side by side."""

from dataclasses import asdict

from checks.findings import Curve, Plot
from numeric.fitting.results import Estimates, MethodResult
from reports.escaping import printable
from reports.formulas.as_text import plain_formula, plain_prose
from reports.results.formats import METHOD_NAMES, columns, figure, paragraphs, remarks, to_json

_SCHEMES = {
    "type-i": "Type-I censored",
    "type-ii": "Type-II censored",
    "doubly-censored": "doubly censored",
    "progressive": "progressively censored",
}


def estimates_json(found: Estimates) -> str:
    """The asked method's result at the top level, and every method's under `methods`."""
    record = {name: value for name, value in vars(found).items() if name not in ("results", "curves")}
    methods = {result.method: asdict(result) for result in found.results}
    parameters = [asdict(parameter) for parameter in found.parameters]
    return to_json(
        {"estimate": found.estimate, **methods[found.method], **record, "parameters": parameters, "methods": methods}
    )


def estimates_text(found: Estimates) -> str:
    name = plain_formula(found.of)
    bayesian = any(result.method != "mle" for result in found.results)
    heading = f"Estimates of {name}" + (f" under {printable(found.loss)} loss" if bayesian else "")
    warnings = [f"{METHOD_NAMES[result.method]}: {text}" for result in found.results for text in result.warnings]
    return paragraphs(
        [f"{heading}, from {_sample(found)}"],
        columns([_row(result, found) for result in found.results]),
        _intervals(found),
        _parameters(found),
        remarks("Warning", warnings, prose=True) + remarks("Note", found.notes),
    )


def estimates_plots(found: Estimates) -> list[Plot]:
    """The posterior density of the quantity, if there is one, and the fitted survival curves over Kaplan-Meier."""
    assert found.curves is not None
    fitted = [Curve(name, *points) for name, points in found.curves.survival]
    curves = (*fitted[:1], Curve("Kaplan-Meier", *found.curves.kaplan_meier), *fitted[1:])
    plots = [Plot("Fitted and observed survival", "$x$", "share that outlives $x$", curves)]
    if found.curves.posterior is not None:
        density = Curve("posterior", *found.curves.posterior)
        plots.insert(0, Plot(f"Posterior of ${found.of}$", f"${found.of}$", "density", (density,)))
    return plots


def _sample(found: Estimates) -> str:
    if found.scheme == "complete":
        return f"{found.size} value{'s' * (found.size > 1)}"
    return f"{found.size} items, {_SCHEMES.get(found.scheme, found.scheme)}, with {found.failures} failures seen"


def _row(result: MethodResult, found: Estimates) -> tuple[str, str, str]:
    exact = next((other.estimate for other in found.results if other.method == "exact"), None)
    if result.estimate is None:
        return METHOD_NAMES[result.method], "none", plain_prose(result.reason or "")
    details = [result.how or ""]
    if result.error is not None:
        details.append(f"numerical error about {result.error:.0e}")
    if result.standard_error is not None:
        details.append(f"standard error {figure(result.standard_error, 4)}")
    if exact and result.method not in ("exact", "mle"):
        details.append(f"{100 * (result.estimate - exact) / abs(exact):+.3g}% from exact")
    return METHOD_NAMES[result.method], figure(result.estimate, 7), ", ".join(filter(None, details))


def _intervals(found: Estimates) -> list[str]:
    intervals = {"equal-tailed": found.equal_tailed, "HPD": found.hpd}
    rows = [
        (f"{100 * found.level:g}% {kind} interval", f"({figure(ends[0])}, {figure(ends[1])})")
        for kind, ends in intervals.items()
        if ends is not None
    ]
    return columns(rows)


def _parameters(found: Estimates) -> list[str]:
    if not found.parameters:
        return []
    rows = [
        (plain_formula(fit.name), figure(fit.estimate, 7), figure(fit.standard_error, 4)) for fit in found.parameters
    ]
    table = columns([("parameter", "MLE", "standard error"), *rows])
    return [*table, f"log-likelihood {figure(found.log_likelihood, 9)}"]
