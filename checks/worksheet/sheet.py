"""A worksheet, and how it is filled in."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp
from sympy import Basic, Expr, Symbol

from checks.auditfile.entries import suggestion
from checks.closed_forms import Check, domain_of, settled
from checks.compare.domain import Domain
from checks.latex.printer import to_latex
from checks.worksheet import of_family, of_posterior, of_sample, of_tests
from checks.worksheet.request import Request, Row
from derive.conditions import between
from derive.derivation import Derivation, DoesNotExist
from derive.errors import InputError
from derive.likelihood import known_of_sample, sufficient_statistics
from derive.model import Model
from derive.tidy import size
from numeric.workers import Worker

QUANTITIES = {**of_family.ROWS, **of_sample.ROWS, **of_posterior.ROWS, **of_tests.ROWS}
_OF_FAMILY = (
    "density",
    "cdf",
    "survival",
    "hazard",
    "reversed-hazard",
    "quantile",
    "mode",
    "mean",
    "variance",
    "moment",
)
_OF_SAMPLE = ("log-likelihood", "statistics", "score", "mle", "information")
_BY_METHOD = {
    "exact": ("prior", "posterior", "estimator", "risk"),
    "lindley": ("prior", "mle", "lindley-terms", "estimator", "risk"),
    "tierney-kadane": ("prior", "estimator"),
    "mle": ("mle", "estimator"),
}
METHODS = tuple(_BY_METHOD)


@dataclass(frozen=True)
class Entry:
    """One quantity: its derivation, or else in `absent` why it has none. `short` is it with statistics named."""

    name: str
    title: str
    symbol: str = ""
    derivation: Derivation | None = None
    short: Derivation | None = None
    check: Check = Check.NOT_NEEDED
    absent: str = ""

    @property
    def formula(self) -> str:
        """The LaTeX of the result, with its left side."""
        if self.short is None:
            return ""
        value = self.short.expression
        return to_latex(value) if isinstance(value, sp.Eq) or not self.symbol else f"{self.symbol} = {to_latex(value)}"


@dataclass(frozen=True)
class Worksheet:
    """The quantities of a model. `sheet["hazard"]` is the first `Derivation` of that name."""

    model: Model
    entries: tuple[Entry, ...]
    statistics: dict[Symbol, Expr] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Derivation:
        entry = next((entry for entry in self.entries if entry.name == name), None)
        if entry is None:
            raise KeyError(f"{name!r} was not derived; ask for it with show=[{name!r}]")
        if entry.derivation is None:
            raise DoesNotExist(entry.absent)
        return entry.derivation

    def _repr_latex_(self) -> str:
        """Jupyter's hook."""
        shown = ((entry.formula, *map(to_latex, entry.short.conditions)) for entry in self.entries if entry.short)
        lines = (r",\quad ".join(parts) for parts in shown)
        return r"$$\begin{aligned}" + r" \\ ".join(f"&{line}" for line in lines) + r"\end{aligned}$$"


def usual_quantities(request: Request) -> list[str]:
    """What is shown unless something else is asked for."""
    if request.transform is not None or request.statistic is not None:
        return ["transform"] * (request.transform is not None) + ["sampling"] * (request.statistic is not None)
    general = ("log-likelihood", "statistics") if request.of else (*_OF_FAMILY, *_OF_SAMPLE)
    estimating = request.model.prior is not None or request.of is not None
    names = [*general, *(_BY_METHOD[request.method] if estimating else ())]
    return list(dict.fromkeys(name for name in names if request.family.parameters or name in of_family.ROWS))


def fill_in(request: Request, names: Sequence[str], worker: Worker | None = None) -> Worksheet:
    """Derive and check the named quantities. With a worker, SymPy is asked for integrals that no kernel closes."""
    for name in names:
        if name not in QUANTITIES:
            raise InputError(f"--show {name!r}: no quantity has this name. {suggestion(name, QUANTITIES)}")
    model = request.model
    on_data = bool(model.family.parameters) and any(name not in of_family.ROWS for name in names)
    statistics = sufficient_statistics(model.family, model.scheme) if on_data else {}
    if "posterior" in names:
        with suppress(DoesNotExist, InputError):  # its own entry will say why
            statistics = {**request.normaliser, **statistics}
    domain = _domain(model)
    entries = [entry for name in names for entry in _entries(name, request, statistics, domain, worker)]
    used = any(entry.short != entry.derivation for entry in entries)
    defined = [] if "statistics" in names or not used else _entries("statistics", request, statistics, domain, None)
    return Worksheet(model, (*defined, *entries), statistics)


def _domain(model: Model) -> Domain:
    prior = model.prior
    ordered = [bound for _, low, high in prior.ranges for bound in between(low, high, sp.oo)] if prior else []
    known = (*known_of_sample(model.family, model.scheme), *(prior.conditions if prior else ()), *ordered)
    return domain_of(model.family, known)


def _entries(
    name: str, request: Request, statistics: dict[Symbol, Expr], domain: Domain, worker: Worker | None
) -> Iterator[Entry]:
    try:
        if not request.family.parameters and name not in of_family.ROWS:
            raise InputError("the model has no unknown parameter.")
        rows = list(QUANTITIES[name](request))
    except (DoesNotExist, InputError) as error:
        yield Entry(name, name.capitalize(), absent=str(error).rstrip("."))
        return
    for row in rows:
        if entry := _entry(name, row, statistics, domain, worker):
            yield entry


def _entry(name: str, row: Row, statistics: dict[Symbol, Expr], domain: Domain, worker: Worker | None) -> Entry | None:
    try:
        found = row.derive()
    except (DoesNotExist, InputError) as error:
        return Entry(name, row.title, row.symbol, absent=str(error).rstrip("."))
    if found is None:
        return None
    derivation, check = settled(found if isinstance(found, Derivation) else Derivation(found), domain, worker)
    short = derivation.mapped(lambda formula: _abbreviated(formula, statistics)) if row.short else derivation
    return Entry(name, row.title, row.symbol, derivation, short, check)


def _abbreviated(formula: Basic, statistics: dict[Symbol, Expr]) -> Basic:
    if formula.is_Relational:
        return formula.func(*(_abbreviated(side, statistics) for side in formula.args), evaluate=False)
    if isinstance(formula, sp.Tuple):
        return sp.Tuple(*(_abbreviated(item, statistics) for item in formula))
    for name, statistic in sorted(statistics.items(), key=lambda pair: -size(pair[1])):
        if statistic.is_Add:  # its terms may have merged into a longer sum
            formula = formula.subs(statistic, name)
        elif not isinstance(statistic, sp.Indexed):
            formula = formula.xreplace({statistic: name})
    return formula
