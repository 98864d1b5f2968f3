"""`--prior`: a joint density as LaTeX, or named priors that are independent."""

import re
from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from checks.auditfile.entries import suggestion
from checks.latex.conditions import read_conditions
from checks.latex.meaning import read
from checks.latex.notation import Notation
from checks.latex.parser import name_key
from checks.typed import catalog
from checks.typed.fields import check_values, fault, formula, items, reading, spelt_out, symbols_in
from derive.conditions import range_of
from derive.derivation import DoesNotExist
from derive.information import jeffreys_prior
from derive.model import Family, Prior
from derive.names import subscripted
from derive.signs import sign

JEFFREYS = "jeffreys"
_NAMED = re.compile(r"(?P<name>[A-Za-z][A-Za-z' _-]{2,}?)\s*(?::(?P<values>.*)|\((?P<bracketed>.*)\))?", re.DOTALL)


def prior_names() -> list[str]:
    """Every name that --prior takes."""
    return [*catalog.entries("priors"), JEFFREYS]


def read_prior(text: str, family: Family, notation: Notation) -> Prior:
    r"""Read `gamma`, `gamma:2,3`, `jeffreys`, `\mu ~ uniform; \sigma ~ gamma:2,3`, or LaTeX."""
    text = text.strip()
    if re.fullmatch(r"jeffrey'?s?'?", text, re.IGNORECASE):
        try:
            return jeffreys_prior(family)
        except DoesNotExist as error:
            raise fault("--prior", text, f"{error}.") from error
    assigned = [re.split(r"~|\\sim\b", part, maxsplit=1) for part in text.split(";")]
    if all(len(pair) == 2 and _spelling(pair[1]) for pair in assigned):
        with reading("--prior", text):
            return _independent(text, {name_key(spelt_out(name)): prior for name, prior in assigned}, family, notation)
    if _spelling(text):
        return _independent(text, dict.fromkeys((p.name for p in family.parameters), text), family, notation)
    if re.fullmatch(r"[A-Za-z][A-Za-z _-]{3,}(:.*)?", text) and f"\\{text}" not in notation.values:
        raise fault("--prior", text, f"no prior has this name. {suggestion(text.split(':')[0], prior_names())}")
    return _typed(text, family, notation)


def _typed(text: str, family: Family, notation: Notation) -> Prior:
    with reading("--prior", text):
        body, *trailing = items(spelt_out(text))
        _, conditions = read_conditions([", ".join(trailing)] if trailing else [], notation)
    density = formula("--prior", body, notation)
    held = symbols_in(density)
    if family.variable in held:
        raise fault("--prior", text, f"a prior cannot depend on the variable {family.variable.name}.")
    if held and family.parameters and not density.has(*family.parameters):
        names = ", ".join(parameter.name for parameter in family.parameters)
        raise fault("--prior", text, f"this holds none of the parameters, {names}. For a flat prior, write 1.")
    if sign(density, family.conditions) in (0, -1):
        raise fault("--prior", text, "a prior must be positive.")
    bounded = [parameter for parameter in family.parameters if any(c.has(parameter) for c in conditions)]
    ranges = tuple((p, *range_of(p, (*family.conditions, *conditions), family.parameters)) for p in bounded)
    if any(len(condition.free_symbols.intersection(family.parameters)) > 1 for condition in conditions):
        raise fault("--prior", text, "a condition that ties two parameters belongs in --assume.")
    return Prior(density, ranges, tuple(c for c in conditions if not c.has(*family.parameters)))


def _spelling(text: str) -> tuple[str, str] | None:
    """The catalog's name and the typed constants, if this is a named prior."""
    match = _NAMED.fullmatch(text.strip())
    name = catalog.find("priors", match["name"]) if match else None
    return (name, match["values"] or match["bracketed"] or "") if match and name else None


def _independent(text: str, chosen: dict[str, str], family: Family, notation: Notation) -> Prior:
    names = [parameter.name for parameter in family.parameters]
    if sorted(chosen) != sorted(names):
        raise fault("--prior", text, f"give one prior for each of the parameters {', '.join(names)}.")
    priors = [_named(chosen[parameter.name], parameter, family, notation) for parameter in family.parameters]
    density = sp.Mul(*(prior.density for prior in priors))
    return Prior(density, tuple(ends for prior in priors for ends in prior.ranges), name=text)


def _named(text: str, parameter: Symbol, family: Family, notation: Notation) -> Prior:
    name, typed = _spelling(text) or ("", "")
    entry = catalog.entries("priors")[name]
    own, _ = read_conditions(entry.get("assume", ()), Notation())
    variable, *constants = (read(letter, own) for letter in ("u", *entry["constants"]))
    if variable.is_positive and range_of(parameter, family.conditions)[0].is_extended_negative:
        advice = f"Give each parameter its own, as in '{parameter.name} ~ uniform; ...'."
        raise fault("--prior", text, f"this prior is for positive values, but {parameter.name} is real. {advice}")
    values = _given(text, typed, constants, notation) if typed else _symbolic(constants, parameter, family)
    actual = {variable: parameter, **dict(zip(constants, values, strict=True))}
    ends = [read(end, own).xreplace(actual) for end in entry.get("between", ()) if typed]
    if ends and sign(ends[1] - ends[0]) in (0, -1):
        raise fault("--prior", text, "the lower end must come first, and be less than the upper.")
    density = read(entry["density"], own)
    check_values("--prior", text, density, actual)
    return Prior(density.xreplace(actual), ((parameter, *ends),) if ends else ())


def _given(text: str, typed: str, constants: Sequence[Symbol], notation: Notation) -> list[Expr]:
    with reading("--prior", text):
        values = [formula("--prior", item, notation) for item in items(typed)]
    if len(values) != len(constants):
        raise fault("--prior", text, f"this prior takes values for {' and '.join(map(str, constants))}.")
    for constant, value in zip(constants, values, strict=True):
        if constant.is_positive and value.is_positive is False:
            raise fault("--prior", text, f"its constant {constant} must be positive.")
    return values


def _symbolic(constants: Sequence[Symbol], parameter: Symbol, family: Family) -> list[Expr]:
    """The prior's own symbols, numbered by parameter if there are several or if the family uses their names."""
    taken = {symbol.name for symbol in symbols_in(family.density, *family.support)}
    if len(family.parameters) == 1 and not taken & {constant.name for constant in constants}:
        return list(constants)
    return [subscripted(constant, str(family.parameters.index(parameter) + 1)) for constant in constants]
