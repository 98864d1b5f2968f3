"""Running generated source against the reference values. A function that fails here is not written."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import mpmath
import numpy as np

from numeric.codegen.printing.functions import functions_of, is_checked, names_of
from numeric.codegen.printing.helpers import support_for
from numeric.codegen.quantity import Quantity, Unsupported
from numeric.codegen.references import Reference, references_of
from numeric.codegen.routine import Routine, routine_of

TOLERANCE = 1e-12
LOOSE_TOLERANCE = 1e-9  # for variances and risks, integrals, and sums over data that may pass through zero
SPARE_DIGITS = 2  # the mpmath form is asked for this many digits fewer than the reference has
MAX_DIMENSIONS = 2  # a triple integral takes an hour in mpmath


@dataclass(frozen=True)
class Case:
    """Arguments by name, and the value of each result there as a decimal."""

    arguments: dict[str, Any]
    values: dict[str, str]
    tolerance: float  # of the NumPy form
    digits: int  # that the mpmath form is asked for


@dataclass(frozen=True)
class Verified:
    """The source of a quantity's two functions, with the cases that they passed."""

    name: str
    source: str
    cases: tuple[Case, ...]


def verified(quantity: Quantity) -> Verified:
    """Raises Unsupported if the functions cannot be written, cannot be checked, or fail the check."""
    routine = routine_of(quantity)
    if routine.dimensions > MAX_DIMENSIONS:
        raise Unsupported(f"an integral in {routine.dimensions} dimensions cannot be verified in reasonable time")
    references = references_of(routine)
    if not references:
        raise Unsupported("its definition could not be evaluated at any point, so it cannot be verified")
    cases = tuple(_case(routine, reference) for reference in references)
    function = Verified(quantity.name, functions_of(routine, _account(references, cases)), cases)
    check(function)
    return function


def _account(references: list[Reference], cases: tuple[Case, ...]) -> str:
    """What was checked, for the docstring."""
    counts = Counter(
        (reference.from_definition, case.tolerance) for reference, case in zip(references, cases, strict=True)
    )
    parts = (
        f"{'its definition' if from_definition else 'its formula in ball arithmetic'} at "
        f"{f'{count} points' if count > 1 else 'one point'}, to a relative error of {tolerance:.0e}"
        for (from_definition, tolerance), count in counts.items()
    )
    return f"Verified against {', and '.join(parts)}."


def _tolerance(routine: Routine) -> float:
    is_spread = any(word in routine.quantity.name.split("_") for word in ("variance", "risk"))
    return TOLERANCE if is_checked(routine) and not routine.dimensions and not is_spread else LOOSE_TOLERANCE


def _case(routine: Routine, reference: Reference) -> Case:
    names, point = names_of(routine), reference.point
    arguments: dict[str, Any] = {names[s.base]: [float(value) for value in point[s.base]] for s in routine.samples}
    arguments |= {names[symbol]: (int if symbol.is_integer else float)(point[symbol]) for symbol in routine.scalars}
    decimals = (mpmath.nstr(value, reference.digits) for value in reference.values)
    values = dict(zip(routine.quantity.parts or ("",), decimals, strict=True))
    digits = reference.digits - SPARE_DIGITS
    return Case(arguments, values, max(_tolerance(routine), float(f"1e-{digits}")), digits)


def check(function: Verified) -> None:
    """Run the source, as it will be written, on every case."""
    support = support_for([function.source])
    namespace: dict[str, Any] = {}
    exec("\n".join([support.imports, support.before, function.source, support.after]), namespace)
    for case in function.cases:
        for name, tolerance in (
            (function.name, case.tolerance),
            (f"{function.name}_mp", 10.0 ** (1 - case.digits)),
        ):
            try:
                with mpmath.workdps(case.digits), np.errstate(all="ignore"):
                    error = _error(namespace[name](**case.arguments), case)
            except (ArithmeticError, ValueError, TypeError, mpmath.libmp.NoConvergence) as failure:
                raise Unsupported(f"{name} failed its check at {_shown(case)}: {failure}") from failure
            if not error <= tolerance:
                raise Unsupported(f"{name} failed its check at {_shown(case)}, with a relative error of {error:.0e}")


def _error(result: Any, case: Case) -> float:
    results = result if isinstance(result, dict) else {"": result}
    with mpmath.extradps(10):
        pairs = [
            (mpmath.mpmathify(np.asarray(results[part]).item()), mpmath.mpf(text)) for part, text in case.values.items()
        ]
        return float(sum(abs(value - wanted) / (abs(wanted) or 1) for value, wanted in pairs))


def _shown(case: Case) -> str:
    return ", ".join(f"{name} = {value}" for name, value in case.arguments.items())
