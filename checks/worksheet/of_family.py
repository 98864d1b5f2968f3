"""The rows that need no data: the functions of a distribution, its moments, and the laws that follow from it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from checks.latex.printer import to_latex
from checks.worksheet.request import Request, Row, Rows
from derive import distribution, transforms
from derive.conditions import between
from derive.derivation import Derivation
from derive.errors import InputError
from derive.model import Family
from derive.sampling import SIZE


def _single(title: str, symbol: str, derive: Callable[[Family], Derivation]) -> Rows:
    def rows(request: Request) -> Iterator[Row]:
        yield Row(
            title, symbol.replace("(x)", f"({to_latex(request.family.variable)})"), partial(derive, request.family)
        )

    return rows


def _density(family: Family) -> Derivation:
    low, high = family.support
    stated = between(low, family.variable, high)
    positive = (family.variable.func(family.variable.name, real=True) > 0,) if low == 0 else ()
    return Derivation(family.density, (*positive, *stated, *family.conditions))


def _quantile(request: Request) -> Iterator[Row]:
    q = request.spare("q", "p", "u", positive=True)
    yield Row("Quantile function", f"Q({q.name})", partial(distribution.quantile, request.family, q))


def _moment(request: Request) -> Iterator[Row]:
    r = request.spare("r", "s", "j", positive=True)
    yield Row("Moments", f"E(X^{{{r.name}}})", partial(distribution.moment, request.family, r))


def _mgf(request: Request) -> Iterator[Row]:
    s = request.spare("s", "t", "z", real=True)
    yield Row("Moment generating function", f"M({s.name})", partial(distribution.mgf, request.family, s))


def _law(title: str, subscript: str, law: Family) -> Iterator[Row]:
    variable = to_latex(law.variable)
    yield Row(f"Density of {title}", f"f_{{{subscript}}}({variable})", partial(_density, law))
    yield Row(f"Distribution function of {title}", f"F_{{{subscript}}}({variable})", partial(distribution.cdf, law))


def _minimum(request: Request) -> Iterator[Row]:
    yield from _law("the minimum", "(1)", transforms.minimum(request.family, SIZE))


def _order_statistic(request: Request) -> Iterator[Row]:
    rank = request.spare("k", "j", "r", integer=True, positive=True)
    law = transforms.order_statistic(request.family, rank, SIZE)
    yield from _law("an order statistic", f"({rank.name})", replace(law, conditions=(*law.conditions, rank <= SIZE)))


def _transform(request: Request) -> Iterator[Row]:
    if request.transform is None:
        raise InputError("give the function of x with --transform LATEX.")
    law = transforms.transformed(request.family, request.transform, request.spare("y", "z", "w"))
    yield from _law(f"$Y = {to_latex(request.transform)}$", "Y", law)


ROWS: dict[str, Rows] = {
    "density": _single("Density", "f(x)", _density),
    "cdf": _single("Distribution function", "F(x)", distribution.cdf),
    "survival": _single("Survival function", "R(x)", distribution.survival),
    "hazard": _single("Hazard rate", "h(x)", distribution.hazard),
    "reversed-hazard": _single("Reversed hazard rate", "r(x)", distribution.reversed_hazard),
    "cumulative-hazard": _single("Cumulative hazard", "H(x)", distribution.cumulative_hazard),
    "quantile": _quantile,
    "median": _single("Median", r"\mathrm{median}", distribution.median),
    "mode": _single("Mode", r"\mathrm{mode}", distribution.mode),
    "mean": _single("Mean", "E(X)", distribution.mean),
    "variance": _single("Variance", r"\mathrm{Var}(X)", distribution.variance),
    "moment": _moment,
    "mgf": _mgf,
    "entropy": _single("Entropy", "H(X)", distribution.entropy),
    "minimum": _minimum,
    "order-statistic": _order_statistic,
    "transform": _transform,
}
