"""The runtime helpers and the imports that a piece of generated code needs."""

import ast
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

RUNTIME = ("arguments", "rounding", "sums", "kernel", "special", "quadrature", "special_mp")
_UNTYPED = "  # type: ignore[import-untyped, unused-ignore]"
# In the order and the groups of isort: a plain import, or a module and the names that may come from it.
_STANDARD = (
    *((name, ()) for name in ("functools", "inspect", "itertools", "math")),
    ("collections.abc", ("Callable", "Iterable", "Sequence")),
    ("typing", ("Any", "NamedTuple", "ParamSpec")),
)
_THIRD_PARTY = (
    ("mpmath as mp", ()),
    ("numpy as np", ()),
    ("numpy.typing", ("ArrayLike", "NDArray")),
    ("scipy", ("special",)),
)


@dataclass(frozen=True)
class _Definition:
    source: str
    is_constant: bool


@cache
def _definitions() -> dict[str, _Definition]:
    found = {}
    for module in RUNTIME:
        text = (files("numeric.codegen.runtime") / f"{module}.py").read_text(encoding="utf-8")
        lines = text.split("\n")
        for node in ast.parse(text).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                start = min(part.lineno for part in (node, *node.decorator_list))
                found[node.name] = _Definition("\n".join(lines[start - 1 : node.end_lineno]), is_constant=False)
            elif isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name):
                found[target.id] = _Definition("\n".join(lines[node.lineno - 1 : node.end_lineno]), is_constant=True)
    return found


@cache
def _names_in(source: str) -> frozenset[str]:
    """The global names that the source reads."""
    nodes = list(ast.walk(ast.parse(source)))
    local = {node.arg for node in nodes if isinstance(node, ast.arg)}
    return frozenset(node.id for node in nodes if isinstance(node, ast.Name)) - local


def reserved_names() -> set[str]:
    """The names that a generated function may not take."""
    imported = (names or (module.split()[-1],) for module, names in (*_STANDARD, *_THIRD_PARTY))
    return {*_definitions(), *(name for names in imported for name in names)}


@dataclass(frozen=True)
class Support:
    """What goes around the generated functions. Decorators and types must come before them; the rest may follow."""

    imports: str
    before: str
    after: str


def support_for(functions: list[str]) -> Support:
    """The helpers that the functions call, directly or not, in the order of their files."""
    definitions = _definitions()
    used = _closure(frozenset().union(*map(_names_in, functions)))
    decorators = {name for source in functions for name in re.findall(r"^@(\w+)", source, flags=re.MULTILINE)}
    decorators |= _closure(frozenset(decorators))
    needed = {name: definition for name, definition in definitions.items() if name in used}
    constants = "\n".join(definition.source for definition in needed.values() if definition.is_constant)
    early = [
        definition.source for name, definition in needed.items() if name in decorators and not definition.is_constant
    ]
    late = [one.source for name, one in needed.items() if name not in decorators and not one.is_constant]
    imports = "\n\n".join(filter(None, ("\n".join(_imports(group, used)) for group in (_STANDARD, _THIRD_PARTY))))
    return Support(imports, "\n\n\n".join([constants, *early]), "\n\n\n".join(late))


def _closure(names: frozenset[str]) -> frozenset[str]:
    more = names.union(*(_names_in(_definitions()[name].source) for name in names if name in _definitions()))
    return names if more == names else _closure(more)


def _imports(group: tuple[tuple[str, tuple[str, ...]], ...], used: frozenset[str]) -> list[str]:
    lines = []
    for module, names in group:
        remark = _UNTYPED if module.split()[0] in ("mpmath", "scipy") else ""
        if not names and module.split()[-1] in used:
            lines.append(f"import {module}{remark}")
        elif wanted := [name for name in names if name in used]:
            lines.append(f"from {module} import {', '.join(wanted)}{remark}")
    return lines
