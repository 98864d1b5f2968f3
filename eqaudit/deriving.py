"""`eqaudit.derive`: the quantities of a model, with their conditions and steps."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from sympy import Expr, Indexed, Rational

from checks.latex.printer import to_latex
from checks.typed.fields import fault, formula, spelt_out
from checks.typed_model import SUMMARIES, notation_of, read_loss, read_target
from checks.worksheet.request import Request, Target
from checks.worksheet.sheet import METHODS, QUANTITIES, Worksheet, fill_in, usual_quantities
from derive.bayes import prior_of
from derive.errors import InputError
from derive.likelihood import sample
from derive.model import Model
from numeric.workers import Worker


def derive(
    model: Model,
    of: str | None = None,
    loss: str | None = None,
    method: str | None = None,
    *,
    show: str | Sequence[str] = (),
    level: float = 0.95,
    transform: str | None = None,
    statistic: str | None = None,
    sympy: bool = False,
) -> Worksheet:
    r"""Derive a model's quantities. Each argument is the option of `eqaudit derive` that has its name.

    The result displays as mathematics in Jupyter, and holds SymPy expressions:

    >>> import eqaudit
    >>> derive(eqaudit.model("rayleigh"), show="hazard")["hazard"].expression
    2*x/\lambda**2
    """
    names = [name.strip() for text in ([show] if isinstance(show, str) else show) for name in text.split(",")]
    if method is not None and method not in METHODS:
        raise InputError(f"--method {method!r}: choose from {', '.join(METHODS)}.")
    if not 0 < level < 1:
        raise InputError(f"--level {level}: the level must be between 0 and 1.")
    if method != "mle" and (method or (loss and not names and statistic is None)):
        prior_of(model)
    request = Request(
        model,
        None if of is None else _target(of, model),
        read_loss(loss or "squared", notation_of(model)),
        method or ("exact" if model.prior else "mle"),
        Rational(Fraction(str(level))),
        None if transform is None else _of_data("--transform", transform, model),
        None if statistic is None else _of_data("--statistic", statistic, model),
    )
    names = list(QUANTITIES) if names == ["all"] else names or usual_quantities(request)
    if not sympy:
        return fill_in(request, names)
    with Worker() as worker:
        return fill_in(request, names, worker)


def _target(text: str, model: Model) -> Target:
    value, word = read_target(text, model), text.strip().lower()
    if word in SUMMARIES:
        return Target(rf"\mathrm{{{word}}}", value)
    return Target(to_latex(value) if value.is_Symbol else spelt_out(text.strip()), value)


def _of_data(option: str, text: str, model: Model) -> Expr:
    """A formula in the variable x, or for a statistic in the sample x_i."""
    family = model.family
    value = formula(option, text, replace(notation_of(model), data={family.variable.name: sample(family)}))
    if not value.has(family.variable, Indexed) or (option == "--transform" and value.has(Indexed)):
        raise fault(option, text, f"this must be a formula in {family.variable.name}.")
    return value
