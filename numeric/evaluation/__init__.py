"""SymPy expressions to numbers that have the digits asked for, or to an error that says why not.

An expression is compiled once into a straight-line program (`program`) over exact rationals and FLINT's balls
(`values`, `functions`), so cancellation is always seen. Integrals, series and limits (`operators`) add their
estimated errors to the radius, and `precise` raises the precision until the result is narrow enough.
"""

from numeric.evaluation.errors import Divergent, EvaluationError, NotDefined, Unconverged
from numeric.evaluation.precise import Point, approximate, enclose, evaluate, evaluate_roughly, holds
from numeric.evaluation.program import inputs_of
from numeric.evaluation.script import mpmath_script

__all__ = [
    "Divergent",
    "EvaluationError",
    "NotDefined",
    "Point",
    "Unconverged",
    "approximate",
    "enclose",
    "evaluate",
    "evaluate_roughly",
    "holds",
    "inputs_of",
    "mpmath_script",
]
