"""What names and functions mean by the conventions of the field, where a paper does not say or says it later."""

import re

import sympy as sp
from sympy import Expr

from checks.inference.meaning import sequential
from checks.inference.meaning.definitions import value_of
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from checks.inference.outline.glossary import PLACEHOLDERS
from checks.inference.outline.heads import (
    Head,
    indices_of,
    plain,
)
from checks.inference.outline.kinds import Stage
from checks.inference.outline.paper import LIKELIHOODS
from checks.latex.errors import Undefined
from checks.latex.tree import Name

# Functions that a paper may use without printing them, once it has a distribution.
CONVENTIONAL_FUNCTIONS = {
    r"f(_\{[A-Z]\})?": "density",
    r"F(_\{[A-Z]\})?": "cdf",
    r"(S|R|\\bar\{F\})(_\{[A-Z]\})?": "survival",
    "h": "hazard",
    "Q": "quantile",
}
# Names that a paper may use without printing them, or before it does.
CONVENTIONAL_NAMES = {
    r"\\mu_\{.\}\^\{\\prime\}": "moment",
    r"\\mu": "mean",
    r"\\ell|l": "log-likelihood",
    r"L|\\mathcal\{L\}": "likelihood",
    r"(\\hat\{)?(\\ell|l|L)\}?_\{(\d\d+|[23]|\\.*)\}": "log-likelihood derivative",
    r"(\\hat\{)?\\rho\}?_\{.*": "log prior derivative",
    r"(\\hat\{)?\\(sigma|tau)\}?_\{(\d\d|\\.*)\}": "inverse information",
}
OF_THE_SAMPLE = (*LIKELIHOODS, "posterior", "marginal likelihood")


def as_meant(view: View, definition: Equation) -> Expr:
    """A definition's value. Authors write L for the likelihood and for its logarithm; a later result may be wrong."""
    kind, head = view.paper.kind_of(definition), definition.head
    assert head
    later = kind and definition.index > view.claim.index and not view.literal and not head.wrapped
    is_derived = later and view.pick("later results", (True, False))
    if is_derived and (derived := derived_or_none(view, head, kind)) is not None:
        return derived
    value = value_of(view, definition)
    if kind in LIKELIHOODS and view.pick("logarithm of L", (False, True)):
        return sp.exp(value) if kind == "log-likelihood" and not head.logged else sp.log(value)
    return value


def derived_or_none(view: View, head: Head, kind: str) -> Expr | None:
    """The quantity that a head names, if the model gives it."""
    try:
        return view.study.derived(view, head, kind)
    except Undefined:
        return None


def conventional_kind(view: View, name: Name, table: dict[str, str]) -> str:
    """The kind of quantity that a name stands for here by convention, or ""."""
    kind = kind_by_name(name, table)
    if not kind or view.literal or name.key in view.paper.parameters or name.key in view.paper.constants:
        return ""
    if kind in LIKELIHOODS and sequential.is_sequential(view):
        return ""
    if kind == "mean" and not {"mean", "moment", "variance", "mean deviation"} & set(view.equation.words.around):
        return ""
    return kind if view.paper.stage_at(view.claim) >= Stage.LAW else ""


def kind_by_name(name: Name, table: dict[str, str]) -> str:
    """The kind that a table gives a name, or ""."""
    return next((kind for pattern, kind in table.items() if re.fullmatch(pattern, name.key)), "")


def is_argument(view: View, key: str) -> bool:
    """Whether a name is one of the things that the left side is a function of."""
    head = view.equation.head
    if head is None or plain(key) != key and view.paper.kind_of(view.equation) != "loss":
        return False
    placeholders = PLACEHOLDERS.intersection(indices_of(head.name))
    return key in placeholders or (key in head.argument_keys and view.paper.kind_of(view.equation) not in OF_THE_SAMPLE)
