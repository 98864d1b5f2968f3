"""Where two formulas are claimed to be equal, and in what sense."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sympy import Expr, Lambda
from sympy.logic.boolalg import Boolean


@dataclass(frozen=True)
class Domain:
    """The points that the paper allows: each symbol's own assumptions (positive, real, integer), and `conditions`.

    A condition on `x[i]` with a free index holds for every element. A condition may name `B(t)` for an abstract B.
    """

    conditions: tuple[Boolean, ...] = ()
    # Concrete stand-ins for each abstract function, by name. Without them, increasing positive functions are tried.
    instances: Mapping[str, tuple[Lambda, ...]] = field(default_factory=dict)
    # Whether some ranges are only our guess. A formula that holds on a whole part of such a domain is `conditional`.
    guessed: bool = False


@dataclass(frozen=True)
class Slack:
    """What a claim leaves open: nothing, a factor (a proportionality) or a term, free of `variables`."""

    kind: Literal["none", "factor", "term"] = "none"
    variables: tuple[Expr, ...] = ()


EXACT = Slack()
ANYWHERE = Domain()
