"""A printed table, recomputed cell by cell. Rounding, an approximation's error and misprints are told apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from checks.claims.numbers import DEFAULT_ACCURACY, TIE, like, number_of, unit_of
from checks.claims.question import Question
from checks.findings import Cell, Counterexample, Finding, Table, Verdict
from checks.quantities.conditional import NEARLY_INFINITE
from numeric.evaluation import EvaluationError

EMPTY, INFINITY = "-", r"\infty"
ROUNDING_UNITS = 1.5  # a value worked out from rounded ones may be off by one more in its last digit
# An approximation's error changes smoothly from cell to cell; a misprint's is this many times its neighbours'.
STANDS_OUT = 4
MOST_NAMED = 6

Place = tuple[int, int]


@dataclass(frozen=True)
class Recomputed:
    """A printed cell and its true value."""

    printed: str
    value: float

    @property
    def error(self) -> float:
        return abs(float(self.printed) - self.value)

    @property
    def unit(self) -> float:
        return unit_of(self.printed)


def _recomputed(question: Question) -> dict[Place, Recomputed]:
    scope, found = question.scope, {}
    names = [name.node.key for name in scope.options["inputs"]]
    inputs = [scope.read(name, names) for name in scope.options["inputs"]]
    columns = [scope.read(column, names) for column in scope.options["columns"]]
    for i, row in enumerate(scope.options["rows"]):
        values = [sp.Integer(NEARLY_INFINITE) if cell == INFINITY else sp.Rational(cell) for cell in row[: len(inputs)]]
        for j, (column, cell) in enumerate(zip(columns, row[len(inputs) :], strict=True)):
            if cell in (EMPTY, INFINITY):
                continue
            try:
                found[i, j] = Recomputed(
                    cell, number_of(question.fixed(column.subs(list(zip(inputs, values, strict=True)))))
                )
            except EvaluationError:
                continue
    return found


def _status(place: Place, cells: dict[Place, Recomputed], accuracy: float | None) -> str:
    """`accuracy` is that of the paper's approximation, relative to the row's largest value; None if it used none."""
    cell, (i, j) = cells[place], place
    if cell.error <= cell.unit * (0.5 + TIE):
        return "agrees"
    if cell.error <= cell.unit * ROUNDING_UNITS:
        return "rounding"
    around = [cells[near].error for near in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)) if near in cells]
    scale = max(abs(other.value) for (row, _), other in cells.items() if row == i)
    smooth = cell.error <= STANDS_OUT * max([*around, cell.unit])
    return "approximation" if accuracy is not None and smooth and cell.error <= accuracy * scale else "misprint"


def _headings(question: Question) -> list[str]:
    options = question.scope.options
    return [f"${text}$" for text in options.get("headings") or [column.text for column in options["columns"]]]


def _inputs_at(question: Question, row: int) -> dict[str, str]:
    options = question.scope.options
    return {name.text: value for name, value in zip(options["inputs"], options["rows"][row], strict=False)}


def _name(question: Question, place: Place) -> str:
    where = ", ".join(f"${name} = {value}$" for name, value in _inputs_at(question, place[0]).items())
    return f"{_headings(question)[place[1]]} at {where}"


def _shown(question: Question, cells: dict[Place, Recomputed], statuses: dict[Place, str]) -> Table:
    options = question.scope.options
    count = len(options["inputs"])

    def cell(i: int, j: int, text: str) -> Cell:
        if (found := cells.get((i, j))) is None:
            return Cell(f"${text}$" if text == INFINITY else text)
        note = f"off by {float(text) - found.value:+.2g}" if statuses[i, j] in ("approximation", "misprint") else ""
        return Cell(text, like(text, found.value), statuses[i, j], note)

    rows = tuple(tuple(cell(i, j - count, text) for j, text in enumerate(row)) for i, row in enumerate(options["rows"]))
    columns = (*(f"${name.text}$" for name in options["inputs"]), *_headings(question))
    return Table("The printed values beside the exact ones.", columns, rows)


def _summary(question: Question, cells: dict[Place, Recomputed], statuses: dict[Place, str]) -> str:
    counts = Counter(statuses.values())
    parts = [f"Of {len(cells)} cells, {counts['agrees']} are right to their digits"]
    parts += [f"{counts['rounding']} differ only by rounding"] * bool(counts["rounding"])
    if counts["approximation"]:
        worst = max(
            (place for place in cells if statuses[place] == "approximation"), key=lambda place: cells[place].error
        )
        found = cells[worst]
        exact = like(found.printed, found.value)
        parts.append(
            f"{counts['approximation']} carry the error of the approximation ({question.scope.options['method']}), "
            f"at most {found.error:.2g} ({_name(question, worst)}: {found.printed} for {exact})"
        )
    return "; ".join(parts) + "."


def listed(names: Sequence[str]) -> str:
    """The first few of some cells' names."""
    more = f"; and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return "; ".join(names[:MOST_NAMED]) + more


def judge_table(question: Question) -> Finding:
    """A table is refuted by a misprint, and not by rounding or by the approximation that the paper states."""
    options, cells = question.scope.options, _recomputed(question)
    if not cells:
        return Finding(
            Verdict.UNDECIDED, "No cell could be recomputed.", hint="Give every other symbol a value under `at`."
        )
    accuracy = options.get("accuracy", DEFAULT_ACCURACY) if "method" in options else None
    statuses = {place: _status(place, cells, accuracy) for place in cells}
    summary, tables = _summary(question, cells, statuses), (_shown(question, cells, statuses),)
    wrong = {place: cells[place] for place, status in statuses.items() if status == "misprint"}
    if not wrong:
        return Finding(Verdict.AGREES, f"No misprint. {summary}", tables=tables)
    names = [f"{_name(question, place)} is {like(c.printed, c.value)}, not {c.printed}" for place, c in wrong.items()]
    place, first = next(iter(wrong.items()))
    evidence = Counterexample(_inputs_at(question, place[0]), first.printed, f"{first.value:.6g}", "recomputation")
    reason = f"Misprint{'s' * (len(wrong) > 1)}: {listed(names)}. {summary}"
    return Finding(Verdict.REFUTED, reason, counterexample=evidence, tables=tables)
