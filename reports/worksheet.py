"""A worksheet of derivations as text, LaTeX and JSON."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from checks.closed_forms import Check
from checks.latex.printer import to_latex
from checks.worksheet.sheet import Entry, Worksheet
from derive.derivation import Derivation
from reports.formulas.as_latex import latex_math, latex_prose
from reports.formulas.as_text import plain_formula, plain_prose

SCHEMA = 1


def as_text(sheet: Worksheet, steps: bool = False) -> str:
    """Each quantity under its title, with its conditions and, if asked, its steps."""
    blocks = []
    for title, entries in groupby(sheet.entries, key=lambda entry: entry.title):
        lines = (line for entry in entries for line in _text_lines(entry, steps))
        blocks.append("\n".join((plain_prose(title), *(f"    {line}" for line in lines))))
    return "\n\n".join(blocks)


def _text_lines(entry: Entry, steps: bool) -> Iterator[str]:
    if entry.short is None:
        yield f"none: {plain_prose(entry.absent)}"
        return
    yield plain_formula(entry.formula)
    if entry.short.conditions:
        yield "if " + ", ".join(plain_formula(to_latex(condition)) for condition in entry.short.conditions)
    if entry.check is not Check.NOT_NEEDED:
        yield f"({entry.check})"
    for number, step in enumerate(_steps(entry.short) if steps else (), 1):
        yield f"  {number}. {step['text']}" + (f"  {plain_formula(step['formula'])}" if step["formula"] else "")


def as_latex(sheet: Worksheet, steps: bool = False) -> str:
    """A fragment to paste into a paper. It needs only amsmath and amssymb."""
    lines = []
    for title, entries in groupby(sheet.entries, key=lambda entry: entry.title):
        lines.append(rf"\paragraph{{{latex_prose(title)}.}}")
        lines.extend(line for entry in entries for line in _latex_lines(entry, steps))
    return "\n".join(lines)


def _latex_lines(entry: Entry, steps: bool) -> Iterator[str]:
    if entry.short is None:
        yield latex_prose(f"None: {entry.absent}.")
        return
    for step in _steps(entry.short) if steps else ():
        yield latex_prose(step["text"]) + (rf" \[ {latex_math(step['formula'])} \]" if step["formula"] else "")
    parts = (entry.formula, *map(to_latex, entry.short.conditions))
    yield r"\begin{equation} " + r", \quad ".join(map(latex_math, parts)) + r" \end{equation}"


def as_json(sheet: Worksheet) -> dict[str, Any]:
    """Every formula is LaTeX. `latex` stands alone; `short` uses the names in `statistics`."""
    family, prior = sheet.model.family, sheet.model.prior
    quantities = [_json_entry(entry) for entry in sheet.entries]
    return {
        "schema": SCHEMA,
        "model": {
            "family": family.name or None,
            "density": to_latex(family.density),
            "support": [to_latex(end) for end in family.support],
            "parameters": [to_latex(parameter) for parameter in family.parameters],
            "prior": to_latex(prior.density) if prior else None,
            "scheme": sheet.model.scheme.name,
        },
        "statistics": {name.name: to_latex(statistic) for name, statistic in sheet.statistics.items()},
        "estimator": next((entry["latex"] for entry in quantities if entry["name"] == "estimator"), None),
        "quantities": quantities,
    }


def _json_entry(entry: Entry) -> dict[str, Any]:
    full = entry.derivation
    return {
        "name": entry.name,
        "title": entry.title,
        "symbol": entry.symbol or None,
        "latex": to_latex(full.expression) if full else None,
        "short": to_latex(entry.short.expression) if entry.short else None,
        "conditions": [to_latex(condition) for condition in full.conditions] if full else [],
        "steps": _steps(entry.short) if entry.short else [],
        "check": str(entry.check) if full else None,
        "absent": entry.absent or None,
    }


def _steps(derivation: Derivation) -> list[dict[str, Any]]:
    return [
        {"text": step.text, "formula": None if step.formula is None else to_latex(step.formula)}
        for step in dict.fromkeys(derivation.steps)
    ]
