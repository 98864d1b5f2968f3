"""Docstrings. Whatever a paper or a user wrote stays inside the quotes."""

import textwrap
from collections.abc import Iterator, Sequence

from numeric.codegen.printing import INDENT, WIDTH
from numeric.codegen.printing.expressions import PlainPrinter
from numeric.codegen.routine import Routine

LONGEST_FORMULA = 900  # beyond this a formula is better read in the code below it


def docstring(paragraphs: Sequence[str], depth: int) -> list[str]:
    """The lines of a docstring. A paragraph keeps its own line breaks and the indentation of each line."""
    margin, lines = INDENT * depth, []
    for paragraph in paragraphs:
        for line in paragraph.split("\n"):
            inset = margin + " " * (len(line) - len(line.lstrip(" ")))
            hanging = inset + INDENT if inset != margin else margin
            lines += textwrap.wrap(
                _harmless(line), WIDTH - 4, initial_indent=inset, subsequent_indent=hanging, break_on_hyphens=False
            )
        lines.append("")
    opening = margin + ('r"""' if any("\\" in line for line in lines) else '"""') + lines[0].lstrip()
    if len(lines) == 2 and len(opening) + 3 <= WIDTH and not opening.endswith("\\"):
        return [f'{opening}"""']
    return [opening, *lines[1:-1], f'{margin}"""']


def one_line(text: str) -> str:
    """Text that may hold line breaks, as part of one paragraph."""
    return " ".join(text.split())


def _harmless(line: str) -> str:
    visible = "".join(character if character.isprintable() else " " for character in line.strip())
    return visible.replace('"', "'")


def describe(routine: Routine, plain: PlainPrinter) -> Iterator[str]:
    """The paragraphs that say what a function computes, from what, and when."""
    quantity = routine.quantity
    yield one_line(quantity.summary)
    names = [*map(plain, routine.steps), *(quantity.parts or [""])]
    formulas = [
        f"{name} = {plain(value)}" if name else plain(value)
        for name, value in zip(names, routine.formulas, strict=True)
    ]
    shown = [formula for formula in formulas if len(formula) <= LONGEST_FORMULA]
    if sum(map(len, shown)) > 2 * LONGEST_FORMULA:
        shown = shown[-1:]
    if shown:
        yield "\n".join(INDENT + formula for formula in shown)
    if legend := list(_legend(routine, plain)):
        yield "where\n" + "\n".join(INDENT + line for line in legend)
    yield f"Raises ValueError unless: {'; '.join(_conditions(routine, plain))}."
    yield from map(one_line, quantity.notes)


def _legend(routine: Routine, plain: PlainPrinter) -> Iterator[str]:
    for sample in routine.samples:
        if sample.base not in routine.meanings:
            start = "" if sample.first == 1 else f", from number {plain(sample.first)} of the ordered sample on"
            yield f"{plain(sample.base)} holds {plain(sample.length)} values{start}"
    for argument in (*(sample.base for sample in routine.samples), *routine.scalars):
        if argument in routine.meanings:
            is_statistic = argument in routine.quantity.statistics
            meaning = plain(routine.meanings[argument]) if is_statistic else one_line(argument.name)
            yield f"{plain(argument)} = {meaning}"


def _conditions(routine: Routine, plain: PlainPrinter) -> Iterator[str]:
    arguments = [*(sample.base for sample in routine.samples), *routine.scalars]
    facts = {
        "> 0": [argument for argument in arguments if argument.is_positive],
        ">= 0": [argument for argument in arguments if argument.is_nonnegative and not argument.is_positive],
        "< 0": [argument for argument in arguments if argument.is_negative],
        "whole": [argument for argument in arguments if argument.is_integer],
    }
    yield from map(plain, routine.conditions)
    yield from (f"{', '.join(map(plain, chosen))} {fact}" for fact, chosen in facts.items() if chosen)
    yield "all are finite"
