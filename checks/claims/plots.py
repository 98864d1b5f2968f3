"""The curve of a derived quantity, where a claim asks for one."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp
from sympy import Basic

from checks.auditfile.contents import Formula
from checks.claims.numbers import is_number, number_of
from checks.claims.question import Question
from checks.findings import Curve, Plot
from checks.quantities import QUANTITIES
from numeric.evaluation import EvaluationError

POINTS = 60  # even, so that a range about zero misses it: Wald's formulas are 0/0 there


def curve_of(question: Question, reference: Basic) -> tuple[Plot, ...]:
    """The derived quantity against `x`, as `over` runs through `range`."""
    scope = question.scope
    if (stated := scope.options.get("plot")) is None or scope.statement is None:
        return ()
    over, across = scope.read(stated["over"]), stated.get("x", stated["over"])
    abscissa = scope.read(across) if isinstance(across, Formula) else scope.derive(across).expression
    values = {scope.read(name): scope.read(value) for name, value in stated.get("at", {}).items()}
    pair = sp.Tuple(abscissa, question.tied(reference) if over not in question.ties else reference).xreplace(values)
    if not all(is_number(side.xreplace({over: sp.pi})) for side in pair):
        raise stated["over"].entry.fail("the plot needs a value under its `at` for every other symbol")
    points, (low, high) = [], stated["range"]
    for value in (low + (high - low) * k / (POINTS - 1) for k in range(POINTS)):
        with suppress(EvaluationError):
            points.append([float(f"{number_of(side):.6g}") for side in pair.xreplace({over: sp.Rational(value)})])
    if not points:
        return ()
    x, y = zip(*sorted(points), strict=True)
    x_label = across.text if isinstance(across, Formula) else scope.bench.parameters[0].name
    name = QUANTITIES[scope.statement.kind].name if scope.statement.kind in QUANTITIES else "value"
    held = ", ".join(f"${key.text} = {value.text}$" for key, value in stated.get("at", {}).items())
    return (Plot(f"The derived {name}{' for ' + held if held else ''}.", f"${x_label}$", name, (Curve(name, x, y),)),)
