"""What is to be generated."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Expr, Symbol

from derive.derivation import Derivation
from derive.model import Model


class Unsupported(Exception):
    """A quantity cannot be made into a function that we can vouch for. The message says why."""


@dataclass(frozen=True)
class Quantity:
    """One function of a module.

    The derivation's expression is a scalar, or a Tuple whose parts are returned under the names in `parts`.
    `statistics` are sums over the data that are passed as arguments, by these names, in place of the data.
    `steps` are named intermediate values, in order, that the expression may use.
    """

    name: str
    summary: str
    derivation: Derivation
    model: Model
    statistics: Mapping[Symbol, Expr] = field(default_factory=dict)
    steps: Mapping[Symbol, Expr] = field(default_factory=dict)
    parts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # where a paper prints it, and how the printed form differs
