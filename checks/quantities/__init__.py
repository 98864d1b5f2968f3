"""The quantities that a model determines, by the names that `is = ...` gives them.

To add one, write a function under `@quantity` in the module of its subject. The loader, the JSON Schema and the
judge all learn of it from there.
"""

from checks.quantities import bayes, conditional, distribution, estimation, general, lindley, sequential
from checks.quantities.registry import QUANTITIES, QuantityKind, Request
from checks.quantities.workbench import Workbench

SUBJECTS = (distribution, estimation, bayes, lindley, sequential, conditional, general)
__all__ = ["QUANTITIES", "SUBJECTS", "QuantityKind", "Request", "Workbench"]
