"""The rows of the sequential tests, and of the conditional test of a gamma rate."""

from collections.abc import Iterator
from functools import partial

from sympy import Expr, Symbol

from checks.latex.printer import to_latex
from checks.worksheet.request import Request, Row, Rows
from derive import conditional
from derive.errors import InputError
from derive.likelihood import log_term
from derive.names import subscripted
from derive.sampling import SIZE
from derive.sequential import Girshick, RatioTest, Wald, exponential_form
from derive.sums import separate


def _hypotheses(request: Request) -> tuple[Symbol, Symbol, Symbol, Symbol]:
    """The parameter's two values, and the two error rates."""
    exponential_form(request.family)
    parameter = request.family.parameters[0]
    rates = (request.spare(name, f"{name}^{{*}}", positive=True) for name in (r"\alpha", r"\beta"))
    return subscripted(parameter, "0"), subscripted(parameter, "1"), next(rates), next(rates)


def _given(value: Expr) -> Expr:
    return value


def _common(test: RatioTest) -> Iterator[Row]:
    yield Row("Log of the likelihood ratio", r"\ln r_n", partial(_given, test.log_ratio), short=False)
    yield Row("Test statistic", "T_n", partial(_given, test.statistic), short=False)
    yield Row("The null is accepted when the statistic crosses", "a_n", lambda: test.lower + SIZE * test.slope)
    yield Row("The null is rejected when the statistic crosses", "b_n", lambda: test.upper + SIZE * test.slope)
    yield Row("Wald's $h$ is the root other than zero at which this is 1", "E(e^{h z})", test.mgf)
    yield Row("That root", "h", test.h)
    yield Row("Operating characteristic", "L", test.oc)
    yield Row("Mean increment", "E(z)", lambda: test.mean_increment)
    yield Row("Average sample number", "E(n)", test.asn)


def _wald(request: Request) -> Iterator[Row]:
    test = Wald(request.family, *_hypotheses(request))
    yield from _common(test)
    yield Row("The parameter to which $h$ belongs", to_latex(test.parameter), test.parameter_at)


def _girshick(request: Request) -> Iterator[Row]:
    yield from _common(Girshick(request.family, *_hypotheses(request)))


def _conditional(request: Request) -> Iterator[Row]:
    family = request.family
    terms = separate(log_term(family, "density"), [family.variable], family.known)
    if len(family.parameters) != 2 or set(terms) != conditional.gamma_terms(family.variable):
        raise InputError("the conditional test is for the gamma family, with both of its parameters unknown.")
    g, level = request.spare("g", positive=True), request.spare(r"\gamma", "q", positive=True)
    point = f"u_{{{level.name}}}"
    yield Row(r"Limit of $E(W \mid g)$ for large $n$", "m_g", partial(conditional.asymptotic_mean, g))
    yield Row(r"Limit of $n g^2 \mathrm{Var}(W \mid g)$", "c_g", partial(conditional.asymptotic_variance, g))
    yield Row("Percentage point for large $n$", point, partial(conditional.point_for_large_n, g, level))
    yield Row("Mean for large $g$", r"E(W \mid g)", partial(conditional.mean_for_large_g, SIZE, g))
    yield Row("Percentage point for large $g$", point, partial(conditional.point_for_large_g, SIZE, level))


ROWS: dict[str, Rows] = {"wald": _wald, "girshick": _girshick, "conditional": _conditional}
