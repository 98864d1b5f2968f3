"""eqaudit re-derives the mathematics of a statistics paper and judges its printed equations.

Names are imported on first use, so that `eqaudit --help` does not wait for SymPy.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "audit": "eqaudit.auditing",
    "compare": "eqaudit.comparing",
    "derive": "eqaudit.deriving",
    "estimate": "eqaudit.estimating",
    "gamma_scale_test": "eqaudit.hypotheses",
    "generate": "eqaudit.generating",
    "init": "eqaudit.initialising",
    "load_findings": "eqaudit.rendering",
    "model": "eqaudit.modelling",
    "render": "eqaudit.rendering",
    "sequential_test": "eqaudit.hypotheses",
    "simulate": "eqaudit.simulating",
    "Finding": "checks.findings",
    "InputError": "derive.errors",
    "PaperFindings": "checks.findings",
    "Verdict": "checks.findings",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'eqaudit' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
