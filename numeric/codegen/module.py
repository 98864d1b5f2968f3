"""The text of a module and of its test file."""

import keyword
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from numeric.codegen.printing import INDENT, WIDTH
from numeric.codegen.printing.docstrings import docstring, one_line
from numeric.codegen.printing.helpers import reserved_names, support_for
from numeric.codegen.quantity import Quantity, Unsupported
from numeric.codegen.verification import Case, Verified, verified
from numeric.identifiers import identifier, unused

LONGEST_NAME = 70  # so that a decorator and a signature fit their lines
_IMPORTABLE = frozenset({*sys.stdlib_module_names, *keyword.kwlist, "numpy", "scipy", "mpmath", "pytest", "conftest"})

_USAGE = (
    "Each quantity has two functions. `name` takes NumPy arrays and broadcasts them; it works in logarithms and "
    "ratios, and takes any element that still loses its digits from `name_mp`. That one takes single numbers and "
    "returns as many correct digits as `mpmath.mp.dps` asks for. The module needs NumPy, SciPy and mpmath."
)
_TESTS = """

def by_name(result: Any) -> dict[str, Any]:
    return result if isinstance(result, dict) else {"": result}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.function)
def test_numpy_form(case: Case) -> None:
    results = by_name(getattr(formulas, case.function)(**case.arguments))
    for part, value in by_name(case.value).items():
        expected = float(value)
        assert abs(results[part] - expected) <= case.tolerance * (abs(expected) or 1)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.function)
def test_mpmath_form(case: Case) -> None:
    with mp.workdps(case.digits):
        results = by_name(getattr(formulas, f"{case.function}_mp")(**case.arguments))
    with mp.workdps(case.digits + 10):
        for part, value in by_name(case.value).items():
            expected = mp.mpf(value)
            assert abs(results[part] - expected) <= 10.0 ** (1 - case.digits) * (abs(expected) or 1)
"""
_TEST_HEAD = '''"""The values of {name}.py at the points where it was verified. They do not come from that module."""

import importlib.util
from collections import namedtuple
from pathlib import Path
from typing import Any

import mpmath as mp  # type: ignore[import-untyped, unused-ignore]
import pytest

spec = importlib.util.spec_from_file_location("formulas", Path(__file__).with_name("{name}.py"))
assert spec is not None and spec.loader is not None
formulas = importlib.util.module_from_spec(spec)
spec.loader.exec_module(formulas)

Case = namedtuple("Case", "function arguments value tolerance digits")
'''


@dataclass(frozen=True)
class Module:
    """A generated module. `left_out` gives the reason for each quantity that is not in it."""

    name: str
    source: str
    tests: str
    functions: tuple[str, ...]
    left_out: dict[str, str]


def module_name(text: str) -> str:
    """A name that can be imported and hides no other module."""
    name = identifier(text).lower()[:40].rstrip("_")
    return f"formulas_{name}" if name in _IMPORTABLE or name.startswith("test_") else name


def build_module(name: str, about: Sequence[str], quantities: Iterable[Quantity], left_out: dict[str, str]) -> Module:
    """Verify each quantity and assemble those that pass. `about` opens the docstring; `left_out` is added to."""
    functions: list[Verified] = []
    taken = reserved_names()
    for quantity in quantities:
        own = unused(identifier(quantity.name)[:LONGEST_NAME].rstrip("_"), taken)
        taken |= {own, f"{own}_mp"}
        try:
            functions.append(verified(replace(quantity, name=own)))
        except Unsupported as reason:
            left_out[own] = str(reason)
    names = tuple(function.name for function in functions)
    return Module(name, _source(about, functions, left_out), _tests(name, functions), names, left_out)


def _source(about: Sequence[str], functions: list[Verified], left_out: dict[str, str]) -> str:
    paragraphs = [*map(one_line, about), _USAGE]
    if left_out:
        paragraphs.append(
            "Left out:\n" + "\n".join(f"{INDENT}{name}: {one_line(why)}" for name, why in left_out.items())
        )
    sources = [function.source for function in functions]
    support = support_for(sources)
    head = "\n\n".join(["\n".join(docstring(paragraphs, depth=0)), support.imports, support.before])
    return "\n\n\n".join([head, *sources, support.after]) + "\n"


def _tests(name: str, functions: list[Verified]) -> str:
    head = _TEST_HEAD.format(name=name)
    cases = [line for function in functions for case in function.cases for line in _case_lines(function, case)]
    return "\n".join([head + "CASES = [", *cases, "]\n"]) + _TESTS


def _case_lines(function: Verified, case: Case) -> list[str]:
    value = case.values.get("", case.values)
    fields = (function.name, case.arguments, value, case.tolerance, case.digits)
    return _laid_out("Case(", [("", field) for field in fields], "),", depth=1)


def _laid_out(opening: str, items: list[tuple[str, object]], closing: str, depth: int) -> list[str]:
    """A literal on one line if it fits, else with one item on each."""
    margin = INDENT * depth
    line = margin + opening + ", ".join(key + _literal(value) for key, value in items) + closing
    if len(line) <= WIDTH:
        return [line]
    lines = [margin + opening]
    for key, value in items:
        if isinstance(value, dict):
            lines += _laid_out(key + "{", [(f'"{name}": ', part) for name, part in value.items()], "},", depth + 1)
        elif isinstance(value, list):
            lines += _laid_out(key + "[", [("", part) for part in value], "],", depth + 1)
        else:
            lines.append(f"{margin}{INDENT}{key}{_literal(value)},")
    return [*lines, margin + closing]


def _literal(value: object) -> str:
    """Names and decimals hold no quotes. A float's exponent has no plus sign in ruff's format."""
    return repr(value).replace("'", '"').replace("e+", "e")
