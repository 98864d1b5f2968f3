"""Bayes' rule: the likelihood times the prior, without any factor that is free of the parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp
from sympy import Add, Expr, IndexedBase, Mul, Symbol, exp
from sympy.logic.boolalg import Boolean

from derive.conditions import between, range_of
from derive.errors import InputError
from derive.likelihood import reduced_log_likelihood, support_bounds
from derive.masks import Mask
from derive.model import Model, Prior
from derive.powers import powers_of, product_of
from derive.sums import log_of, separate

Ranges = Mapping[Symbol, tuple[Expr, Expr]]


@dataclass(frozen=True)
class Kernel:
    """An unnormalised posterior over `ranges`. The symbols of `mask` stand for statistics in it."""

    expression: Expr
    ranges: Ranges
    assumed: tuple[Boolean, ...] = ()
    mask: Mask = field(default_factory=Mask)


def prior_of(model: Model) -> Prior:
    """The model's prior, which a Bayesian quantity cannot do without."""
    if model.prior is None:
        raise InputError("this needs a prior: give one with --prior NAME or --prior LATEX.")
    return model.prior


def parameter_ranges(model: Model, data: IndexedBase | None = None) -> dict[Symbol, tuple[Expr, Expr]]:
    """The interval of each parameter that the family, the prior and the data allow. It may hold later parameters."""
    family, prior = model.family, model.prior or Prior(sp.S.One)
    stated = [bound for parameter, low, high in prior.ranges for bound in between(low, parameter, high)]
    known = (*family.conditions, *prior.conditions, *stated, *support_bounds(family, model.scheme, data))
    parameters = family.parameters
    return {name: range_of(name, known, free_of=parameters[:place]) for place, name in enumerate(parameters)}


def log_prior(model: Model) -> Expr:
    """The terms of the log-prior that hold a parameter."""
    prior, parameters = prior_of(model), model.family.parameters
    terms = Add.make_args(log_of(prior.density, (*model.family.conditions, *prior.conditions)))
    return Add(*(term for term in terms if term.has(*parameters)))


def kernel_of(model: Model, data: IndexedBase | None = None) -> Kernel:
    """The posterior kernel, with one symbol for each sufficient statistic."""
    family, prior = model.family, prior_of(model)
    ranges = parameter_ranges(model, data)
    ordered = (sp.Lt(low, high, evaluate=False) for _, low, high in prior.ranges if (high - low).is_finite)
    reduced = reduced_log_likelihood(family, model.scheme, data)
    known, terms = (*reduced.known, *prior.conditions, *ordered), dict(reduced.terms)
    for term, coefficient in separate(log_prior(model), family.parameters, known).items():
        terms[term] = terms.get(term, 0) + (coefficient if term != 1 else 0)
    powers = Mul(*(term.args[0] ** power for term, power in terms.items() if isinstance(term, sp.log)))
    rest = Add(*(coefficient * term for term, coefficient in terms.items() if not isinstance(term, sp.log)))
    return Kernel(product_of(powers_of(powers, known)) * exp(rest), ranges, known, reduced.mask)
