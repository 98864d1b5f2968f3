"""A simulation study as a terminal table, CSV, a booktabs table and plots."""

import csv
import io
import math
import re
from collections.abc import Iterator
from dataclasses import asdict, astuple, fields
from itertools import groupby

from checks.findings import Curve, Plot
from numeric.simulation.design import Cell, StudyResult
from reports.escaping import csv_cell, latex_text, printable
from reports.formulas.as_latex import latex_prose
from reports.formulas.as_text import plain_prose
from reports.results.formats import ABSENT, METHOD_NAMES, columns, figure, paragraphs, to_json

_HEADINGS = ("n", "estimator", "mean", "bias", "(s.e.)", "MSE", "(s.e.)", "failed")
_FAILURES = "A fit fails when its estimate does not exist. Failed fits are counted, and are left out of the figures."


def study_json(study: StudyResult) -> str:
    return to_json(asdict(study))


def study_text(study: StudyResult) -> str:
    tables = [
        [
            plain_prose(_title(cells)),
            *columns([_HEADINGS, *(_row(cell, study) for cell in cells)], right=(0, *range(2, 8))),
        ]
        for cells in _by_estimand(study)
    ]
    return paragraphs([plain_prose(_caption(study))], *tables, [_FAILURES] * any(cell.failed for cell in study.cells))


def study_csv(study: StudyResult) -> str:
    """A row for each cell, with every digit."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(field.name for field in fields(Cell))
    writer.writerows(
        [csv_cell(item) if isinstance(item, str) else item for item in astuple(cell)] for cell in study.cells
    )
    return text.getvalue()


def study_latex(study: StudyResult) -> str:
    """A table for each estimand, for a document that loads booktabs."""
    lines = [r"% Needs \usepackage{booktabs}."]
    for cells in _by_estimand(study):
        caption = latex_prose(f"{_title(cells)}. {_caption(study)}")
        lines += [r"\begin{table}", r"\centering", rf"\caption{{{caption}}}", r"\begin{tabular}{rlrrrrrr}", r"\toprule"]
        lines.append(" & ".join(("$n$", *_HEADINGS[1:])) + r" \\")
        for _, same_size in groupby(cells, lambda cell: cell.n):
            lines.append(r"\midrule")
            for cell in same_size:
                size, estimator, *figures = _row(cell, study)
                lines.append(" & ".join((size, latex_text(estimator), *map(_typeset, figures))) + r" \\")
        lines += [r"\bottomrule", r"\end{tabular}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def study_plots(study: StudyResult) -> list[Plot]:
    """Bias and MSE against the sample size, for each estimand."""
    plots = []
    for cells in _by_estimand(study):
        for measure, label in (("bias", "bias"), ("mse", "MSE")):
            names = dict.fromkeys(_estimator(cell, study) for cell in cells)
            curves = (
                _curve(name, [cell for cell in cells if _estimator(cell, study) == name], measure) for name in names
            )
            plots.append(Plot(f"{label} for {_title(cells)}", "$n$", label, tuple(curves), log_y=measure == "mse"))
    return plots


def _curve(name: str, cells: list[Cell], measure: str) -> Curve:
    points = sorted((cell.n, getattr(cell, measure)) for cell in cells)
    return Curve(name, tuple(n for n, _ in points), tuple(math.nan if value is None else value for _, value in points))


def _by_estimand(study: StudyResult) -> Iterator[list[Cell]]:
    return (list(cells) for _, cells in groupby(study.cells, lambda cell: cell.of))


def _title(cells: list[Cell]) -> str:
    return f"${cells[0].of}$ = {figure(cells[0].true_value)}"


def _caption(study: StudyResult) -> str:
    truth = ", ".join(f"${name}$ = {value:g}" for name, value in study.truth.items())
    censoring = f", each stopped after {100 * study.observed:g}% have failed" if study.observed < 1 else ""
    losses = _losses(study)
    loss = f" The loss is {losses[0]}." if len(losses) == 1 else ""
    return f"{study.replications} replications at {truth}, with seed {study.seed}{censoring}.{loss}"


def _losses(study: StudyResult) -> list[str]:
    return list(dict.fromkeys(cell.loss for cell in study.cells if cell.loss))


def _estimator(cell: Cell, study: StudyResult) -> str:
    return METHOD_NAMES[cell.method] + (f", {printable(cell.loss)}" if cell.loss and len(_losses(study)) > 1 else "")


def _row(cell: Cell, study: StudyResult) -> tuple[str, ...]:
    bias, mse = (
        (figure(value, 4), f"({figure(error, 2)})")
        for value, error in ((cell.bias, cell.bias_se), (cell.mse, cell.mse_se))
    )
    return str(cell.n), _estimator(cell, study), figure(cell.mean, 5), *bias, *mse, str(cell.failed)


def _typeset(number: str) -> str:
    if number.strip("()") == ABSENT:
        return "--"
    return "$" + re.sub(r"e([-+]\d+)", lambda power: rf" \times 10^{{{int(power[1])}}}", number) + "$"
