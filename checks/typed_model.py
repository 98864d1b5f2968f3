"""A model from what a user types: the options that every command with a MODEL shares."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from checks.auditfile.entries import suggestion
from checks.latex.conditions import read_conditions
from checks.latex.limits import MAX_ARGUMENT
from checks.latex.notation import Notation
from checks.latex.parser import name_key
from checks.typed import catalog
from checks.typed.fields import (
    check_values,
    fault,
    formula,
    interval,
    items,
    reading,
    spelt_out,
    symbols_in,
    with_symbols,
)
from checks.typed.known import Known, read_known
from checks.typed.priors import read_prior
from checks.typed.sanity import defect
from derive import distribution
from derive.conditions import range_of
from derive.derivation import Derivation, DoesNotExist
from derive.errors import InputError
from derive.limits import limit_at
from derive.losses import ESTIMATE, LOSSES_WITH_A_CONSTANT, TARGET, Loss, parse_loss
from derive.model import Family, Model, Prior
from derive.signs import sign

VARIABLE = "x"
TIME = "t"  # of R(t): it may be declared known although the model does not hold it
FUNCTIONS: dict[str, Callable[[Family, Expr], Derivation]] = {
    "R": distribution.survival,
    "S": distribution.survival,
    r"\bar{F}": distribution.survival,
    "F": distribution.cdf,
    "f": distribution.density,
    "h": distribution.hazard,
    "H": distribution.cumulative_hazard,
    "Q": distribution.quantile,
}
# Below and above the support. A posterior covers both sides of t if an end of the support is a parameter.
OUTSIDE_THE_SUPPORT: dict[Callable[[Family, Expr], Derivation], tuple[int, int | None]] = {
    distribution.survival: (1, 0),
    distribution.cdf: (0, 1),
    distribution.density: (0, 0),
    distribution.hazard: (0, None),
    distribution.cumulative_hazard: (0, None),
}
SUMMARIES = {"mean": distribution.mean, "median": distribution.median, "variance": distribution.variance}


def typed_model(
    *,
    family: str | None = None,
    density: str | None = None,
    cdf: str | None = None,
    support: str | None = None,
    known: Sequence[str] = (),
    assume: Sequence[str] = (),
    prior: str | None = None,
    decreasing: bool = False,
) -> Model:
    """The model with a named family, a density or a cdf. Raises InputError, naming the option at fault."""
    forms = {"--family": family, "--density": density, "--cdf": cdf}
    given = [(option, text) for option, text in forms.items() if text is not None]
    if len(given) != 1:
        raise InputError("give exactly one of --family NAME, --density LATEX, --cdf LATEX and --model AUDIT_FILE.")
    ((option, text),) = given
    name, constants = "", []
    if family is not None:
        name = _catalogued(family)
        entry = catalog.entries("families")[name]
        text, support, constants = entry["density"], support or entry.get("support"), entry.get("known", [])
        assume = [*entry.get("assume", ()), *assume]
    found, notation = _read_family(option, text, support, assume)
    found = replace(found, name=name, decreasing=decreasing)
    found = replace(found, parameters=tuple(symbol for symbol in found.parameters if symbol.name not in constants))
    model = refined(Model(found), known=known, prior=prior, notation=notation)
    if (family is None or support is not None) and (cause := defect(model.family)):
        ends = ", ".join(str(end).replace("oo", "inf") for end in model.family.support)
        raise fault(option, given[0][1], f"on ({ends}) the density {cause}. Check it, --support and --assume.")
    return model


def _catalogued(name: str) -> str:
    if (found := catalog.find("families", name)) is None:
        raise fault("--family", name, f"no family has this name. {suggestion(name, catalog.entries('families'))}")
    return found


def _assumptions(texts: Sequence[str], notation: Notation) -> tuple[Notation, tuple[Boolean, ...]]:
    texts = [spelt_out(text) for text in texts]
    for text in texts:  # one by one first, so that an error names its own condition
        with reading("--assume", text):
            read_conditions([text], notation)
    with reading("--assume", "; ".join(texts)):
        return read_conditions(texts, notation)


def _read_family(option: str, text: str, support: str | None, assume: Sequence[str]) -> tuple[Family, Notation]:
    """The family, and the table of the names that its conditions declare. Conditions may follow the formula."""
    with reading(option, text):
        body, *trailing = items(spelt_out(text))
    assume = [*assume, *([", ".join(trailing)] if trailing else [])]
    notation, conditions = _assumptions(assume, Notation())
    x = notation.values.get(VARIABLE, Symbol(VARIABLE, positive=True))
    ends = range_of(x, conditions) if support is None else interval("--support", support, notation)
    on_others = tuple(condition for condition in conditions if not condition.has(x))
    x = Symbol(VARIABLE, **{"positive" if ends[0].is_extended_nonnegative else "real": True})
    notation = with_symbols(notation, [x, *symbols_in(*ends)])
    value = formula(option, body, notation)
    if not (value.has(x) or (option != "--cdf" and (ends[1] - ends[0]).is_finite)):
        raise fault(option, text, f"the formula does not hold the variable, which is {VARIABLE}.")
    parameters = tuple(symbol for symbol in symbols_in(value, *ends) if symbol != x)
    family = Family(value, x, parameters, ends, on_others)
    if option == "--cdf":
        family = replace(family, density=distribution.density_of(value, x, family.known), cdf=value)
    return family, notation


def refined(
    model: Model,
    known: Sequence[str] = (),
    assume: Sequence[str] = (),
    prior: str | None = None,
    notation: Notation | None = None,
) -> Model:
    """The model with more known or assumed, or with another prior."""
    declared = with_symbols(notation or Notation(), _symbols(model))
    declared, conditions = _assumptions(assume, declared)
    facts = read_known(known, declared)
    family = _with_known(replace(model.family, conditions=(*model.family.conditions, *conditions)), facts)
    chosen = model.prior if prior is None else read_prior(prior, family, declared)
    held = sp.Tuple(model.family.density, *_symbols(replace(model, prior=chosen)))
    names = {part.name for part in held.atoms(Symbol, AppliedUndef)} - {family.variable.name}
    for name in sorted(facts.typed.keys() - names - {TIME}):
        raise fault("--known", facts.typed[name], f"the model has no {name}. It has {', '.join(sorted(names))}.")
    constants = (*model.constants, *facts.values.items())
    return replace(model, family=family, prior=chosen and _prior_with_known(chosen, facts), constants=constants)


def _with_known(family: Family, known: Known) -> Family:
    low, high = map(known.put_into, family.support)
    function = distribution.abstract_function(family)
    changed = replace(
        family,
        density=known.put_into(family.density),
        cdf=None if family.cdf is None else known.put_into(family.cdf),
        support=(low, high),
        conditions=_conditions_with_known(family.conditions, known),
    )
    if function is not None and function.name in known.functions:
        changed = _with_concrete_function(changed, known.put_into(function))
    before = set(symbols_in(family.density, *family.support))
    brought = [symbol for symbol in symbols_in(changed.density) if symbol not in before]
    unknown = (symbol for symbol in (*family.parameters, *brought) if symbol.name not in known.typed)
    return replace(changed, parameters=tuple(unknown))


def _with_concrete_function(family: Family, function: Expr) -> Family:
    """The family once B(x) is known: its slope has a sign, and a support that was left as (c, d) may follow from it."""
    x, half_line = family.variable, (sp.S.Zero, sp.oo)
    if all(end.is_Symbol for end in family.support) and {limit_at(function, x, end) for end in half_line} == {
        *family.image
    }:
        family = replace(family, support=half_line)
    signs = {part: sign(part.args[0], family.known) for part in family.density.atoms(sp.Abs)}
    return replace(
        family, density=family.density.xreplace({part: side * part.args[0] for part, side in signs.items() if side})
    )


def with_support(model: Model, support: str) -> Model:
    """The model on another support."""
    ends = interval("--support", support, with_symbols(Notation(), _symbols(model)))
    if model.family.variable.is_positive and ends[0].is_extended_negative:
        raise fault("--support", support, f"{model.family.variable.name} is positive in this model.")
    return replace(model, family=replace(model.family, support=ends))


def _prior_with_known(prior: Prior, known: Known) -> Prior:
    ranges = tuple((name, known.put_into(low), known.put_into(high)) for name, low, high in prior.ranges)
    conditions = _conditions_with_known(prior.conditions, known)
    return Prior(
        known.put_into(prior.density), tuple(r for r in ranges if r[0].name not in known.typed), conditions, prior.name
    )


def _conditions_with_known(conditions: tuple[Boolean, ...], known: Known) -> tuple[Boolean, ...]:
    for condition in conditions:
        if known.put_into(condition) is sp.false:
            typed = ", ".join(
                known.typed[symbol.name] for symbol in symbols_in(condition) if symbol.name in known.values
            )
            raise fault("--known", typed, f"this breaks the condition {condition}.")
    return tuple(settled for settled in map(known.put_into, conditions) if settled is not sp.true)


def _symbols(model: Model) -> list[Symbol]:
    family, prior = model.family, model.prior or Prior(sp.S.One)
    ends = [end for ends in prior.ranges for end in ends]
    return symbols_in(family.variable, family.density, *family.support, *family.conditions, prior.density, *ends)


def notation_of(model: Model) -> Notation:
    """The model's symbols and known values, with R(t), F(t), f(t), h(t), H(t) and the quantile function Q(p)."""
    notation = with_symbols(Notation(), _symbols(model))
    taken = {call.name for call in model.family.density.atoms(AppliedUndef)} | set(notation.values)
    functions = {
        name: partial(_value_of, derived, model.family) for name, derived in FUNCTIONS.items() if name not in taken
    }
    return replace(notation, values={**notation.values, **dict(model.constants)}, functions=functions)


def _value_of(derived: Callable[[Family, Expr], Derivation], family: Family, at: Expr) -> Expr:
    low, high = (sp.S.Zero, sp.S.One) if derived is distribution.quantile else family.support
    if sign(at - low) == -1 or sign(high - at) == -1:
        raise InputError(f"--of: {at} is outside the interval from {low} to {high}.")
    if derived is not distribution.quantile:
        check_values("--of", str(at), family.density, {family.variable: at})
    inside = _explicit(derived(family, at))
    if derived not in OUTSIDE_THE_SUPPORT:
        return inside
    cases = zip(OUTSIDE_THE_SUPPORT[derived], (low, high), (at <= low, at >= high), strict=True)
    moving = [(value, beyond) for value, end, beyond in cases if end.has(*family.parameters) and value is not None]
    return sp.Piecewise(*moving, (inside, True))


def _explicit(derivation: Derivation) -> Expr:
    if isinstance(derivation.expression, sp.Eq):
        raise InputError("--of: this family's quantiles have no closed form in the parameters.")
    return derivation.expression


def read_target(text: str, model: Model) -> Expr:
    r"""`--of`: a function of the parameters, such as `\theta`, `1/\lambda^2`, `R(2)` or `mean`."""
    family = model.family
    try:
        summary = SUMMARIES.get(text.strip().lower())
        target = _explicit(summary(family)) if summary else formula("--of", text, notation_of(model))
    except DoesNotExist as error:
        raise fault("--of", text, f"{error}.") from error
    if not target.has(*family.parameters):
        names = ", ".join(parameter.name for parameter in family.parameters) or "none"
        raise fault("--of", text, f"this holds no parameter of the model. Its parameters are: {names}.")
    return target


def read_loss(text: str, notation: Notation | None = None) -> Loss:
    """`--loss`: a name such as `linex:2`, or LaTeX in the estimate d and the truth u."""
    name = text.partition(":")[0].strip()
    if name.isalpha() or name.lower() in LOSSES_WITH_A_CONSTANT or not name:
        loss = parse_loss(text)
        if any(power.exp.is_Number and abs(power.exp) > MAX_ARGUMENT for power in loss.expression.atoms(sp.Pow)):
            raise fault("--loss", text, f"a constant in an exponent is above the limit of {MAX_ARGUMENT:,}.")
        return loss
    value = formula("--loss", text, with_symbols(notation or Notation(), (ESTIMATE, TARGET)))
    if not (value.has(ESTIMATE) and value.has(TARGET)):
        raise fault("--loss", text, "a typed loss is a formula in the estimate d and the truth u, such as (d-u)^2/u.")
    return Loss(text.strip(), value)


def parameter_named(text: str, family: Family, option: str) -> Symbol:
    """The parameter that an option names."""
    with reading(option, text):
        key = name_key(spelt_out(text))
    names = {parameter.name: parameter for parameter in family.parameters}
    if key not in names:
        raise fault(option, text, f"this is not a parameter. The parameters are: {', '.join(names)}.")
    return names[key]
