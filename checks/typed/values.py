"""Numbers that a user gives to a model's parameters: the truth of a simulation, or the hypotheses of a test."""

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr, Symbol

from checks.latex.notation import Notation
from checks.typed.fields import fault, formula, items, reading, spelt_out
from checks.typed_model import parameter_named
from derive.errors import InputError
from derive.model import Family


def read_value(option: str, text: str | float, parameter: Symbol, family: Family) -> Expr:
    r"""A number for one parameter, typed as `2`, `1/3` or `\theta=2`."""
    name, _, number = str(text).rpartition("=")
    if name and parameter_named(spelt_out(name), family, option) != parameter:
        raise fault(option, str(text), f"the parameter here is {parameter.name}.")
    try:
        value = sp.Rational(repr(float(number)))
    except (ValueError, TypeError):
        value = formula(option, number, Notation())
    if not (value.is_number and value.is_real):
        raise fault(option, str(text), "the value must be a real number.")
    if (parameter.is_positive and not value.is_positive) or (parameter.is_nonnegative and value.is_negative):
        raise fault(option, str(text), f"{parameter.name} is positive in this model.")
    require_conditions(option, {parameter: value}, family)
    return value


def read_values(option: str, given: str | Sequence[str] | Mapping[str, float], family: Family) -> dict[Symbol, Expr]:
    r"""A number for every parameter, typed as `\alpha=2, \beta=1` in one text or several."""
    texts = [f"{name}={value}" for name, value in given.items()] if isinstance(given, Mapping) else given
    values = {}
    for text in [texts] if isinstance(texts, str) else texts:
        with reading(option, text):
            pieces = items(spelt_out(text))
        for piece in pieces:
            name, equals, _ = piece.partition("=")
            if not equals and len(family.parameters) > 1:
                raise fault(option, piece, "write NAME=VALUE.")
            parameter = parameter_named(name, family, option) if equals else family.parameters[0]
            if parameter in values:
                raise fault(option, piece, f"{parameter.name} is given twice.")
            values[parameter] = read_value(option, piece, parameter, family)
    if missing := [parameter.name for parameter in family.parameters if parameter not in values]:
        raise InputError(f"{option}: no value is given for {', '.join(missing)}. Add {option} '{missing[0]}=VALUE'.")
    require_conditions(option, values, family)
    return {parameter: values[parameter] for parameter in family.parameters}


def require_conditions(option: str, values: Mapping[Symbol, Expr], family: Family) -> None:
    for condition in family.conditions:
        if condition.xreplace(values) is sp.false:
            raise InputError(f"{option}: this breaks the model's condition {condition}.")
