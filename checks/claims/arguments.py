"""From the options of a claim, which are LaTeX, to the arguments of its quantity."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from checks.auditfile.contents import Formula, Quantity
from checks.quantities import QUANTITIES, Request
from derive.errors import InputError
from derive.losses import LOSSES_WITH_A_CONSTANT, PLAIN_LOSSES, Loss

if TYPE_CHECKING:
    from checks.claims.scope import Scope


def read_loss(stated: tuple[str, Formula | None], scope: Scope) -> Loss:
    """A named loss, whose constant is a formula."""
    name, constant = stated
    if constant is None:
        return PLAIN_LOSSES[name]
    return replace(LOSSES_WITH_A_CONSTANT[name](scope.read(constant)), name=f"{name}:{constant.text}")


def _argument(key: str, value: Any, scope: Scope, shadowed: Iterable[str]) -> Any:
    if key == "loss":
        return read_loss(value, scope)
    return tuple(scope.read(item, shadowed) for item in value) if key == "by" else scope.read(value, shadowed)


def request_for(quantity: Quantity, scope: Scope, shadowed: Iterable[str] = (), digits: str = "") -> Request:
    """`digits` number the unknowns that index the quantity, as in l_{112}."""
    kind, stated = QUANTITIES[quantity.kind], quantity.options
    arguments = {key: _argument(key, stated[key], scope, shadowed) for key in kind.arguments if key in stated}
    if digits and "by" in kind.arguments:
        parameters = scope.bench.parameters
        if not all(0 < int(digit) <= len(parameters) for digit in digits):
            raise InputError(f"the subscript {digits} must count the family's {len(parameters)} unknowns")
        arguments["by"] = tuple(parameters[int(digit) - 1] for digit in digits)
    for key in ("of", "by") if kind.of_unknown else ():
        if key in kind.arguments and key not in arguments:
            if len(scope.bench.parameters) != 1:
                raise InputError(f"the family has several unknowns, so {kind.name!r} needs the key `{key}`")
            arguments[key] = scope.bench.parameters if key == "by" else scope.bench.parameters[0]
    if missing := [key for key, needed in kind.arguments.items() if needed and key not in arguments]:
        raise InputError(f"{kind.name!r} needs the key `{missing[0]}`")
    return Request.to(kind.name, **arguments)
