"""A printed simulation study. A mean squared error cannot be less than the squared bias; the study is also rerun."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr, Symbol

from checks.auditfile.contents import Options
from checks.claims.arguments import read_loss
from checks.claims.numbers import is_number, number_of, unit_of
from checks.claims.question import Question
from checks.claims.tables import EMPTY, listed
from checks.findings import Cell, Counterexample, Finding, Table, Verdict
from derive.derivation import DoesNotExist
from derive.errors import InputError
from derive.losses import SQUARED
from derive.model import Model
from numeric import simulation

SEED = 0


@dataclass(frozen=True)
class Row:
    """One estimator at one sample size, as printed. `centre` is its mean, or with `truth` zero its bias."""

    estimator: Options
    size: int
    centre: str
    mse: str
    truth: float

    @property
    def squared_bias(self) -> float:
        return (float(self.centre) - self.truth) ** 2

    @property
    def is_impossible(self) -> bool:
        """Even if both numbers were rounded in their favour."""
        least = max(0.0, abs(float(self.centre) - self.truth) - unit_of(self.centre))
        return float(self.mse) + unit_of(self.mse) < least**2


def target_of(question: Question) -> Expr:
    """What the study estimates."""
    scope = question.scope
    if "of" not in scope.options and len(scope.bench.parameters) != 1:
        raise InputError("the family has several unknowns, so this needs the key `of`")
    return scope.read(scope.options["of"]) if "of" in scope.options else scope.bench.parameters[0]


def true_model(question: Question) -> tuple[Model, dict[Symbol, Expr]]:
    """The model with the values of `at` for its constants, and the true values of its unknowns."""
    model = question.scope.bench.model
    truth = {parameter: question.fixed(parameter) for parameter in model.family.parameters}
    held = (model.family.density, *([model.prior.density] if model.prior else []))
    symbols = set().union(*(part.free_symbols for part in held)) - {model.family.variable}
    if missing := sorted(each.name for each in symbols if not question.fixed(each).is_number):
        raise InputError(f"a simulation needs a value under `at` for {', '.join(f'${name}$' for name in missing)}")
    return model, truth


def _rows(question: Question) -> Iterator[Row]:
    options = question.scope.options
    for estimator in options["estimators"]:
        truth = 0.0
        if "bias" not in estimator:
            value = question.fixed(target_of(question))
            if not is_number(value):
                raise InputError("the true values of the parameters are needed under `at`")
            truth = number_of(value)
        columns = zip(options["sizes"], estimator.get("bias") or estimator["mean"], estimator["mse"], strict=True)
        yield from (Row(estimator, *cells, truth) for cells in columns if EMPTY not in cells)


def _rerun(question: Question) -> dict[tuple[str, int], simulation.Cell]:
    """The results by estimator's name and size, for the estimators that state their method."""
    scope = question.scope
    stated = [each for each in scope.options["estimators"] if "method" in each]
    if "replications" not in scope.options or not stated:
        return {}
    losses = {each["name"]: read_loss(each["loss"], scope) if "loss" in each else SQUARED for each in stated}
    model, truth = true_model(question)
    study = simulation.Study(
        model,
        tuple(truth.items()),
        (simulation.Estimand("", target_of(question)),),
        scope.options["sizes"],
        scope.options["replications"],
        SEED,
        methods=tuple(dict.fromkeys(each["method"] for each in stated)),
        losses=tuple(dict.fromkeys(losses[each["name"]] for each in stated if each["method"] != "mle")) or (SQUARED,),
    )
    cells = simulation.run_study(study).cells
    return {
        (each["name"], cell.n): cell
        for each in stated
        for cell in cells
        if cell.method == each["method"] and cell.loss in (None, losses[each["name"]].name)
    }


def _figure(value: float | None) -> str:
    return "" if value is None else f"{value:.4g}"


def _shown(row: Row, again: simulation.Cell | None) -> tuple[Cell, ...]:
    note = "less than the squared bias" if row.is_impossible else ""
    mse = Cell(row.mse, status="impossible" if row.is_impossible else "", note=note)
    printed = (
        Cell(f"${row.estimator['name']}$"),
        Cell(str(row.size)),
        Cell(row.centre),
        mse,
        Cell(_figure(row.squared_bias)),
    )
    if again is None:
        return printed
    centre = again.bias if "bias" in row.estimator else again.mean
    return (*printed, *map(Cell, (_figure(centre), _figure(again.mse), _figure(again.mse_se), str(again.failed))))


def _table(question: Question, rows: list[Row]) -> Table:
    options, trouble = question.scope.options, ""
    try:
        rerun = _rerun(question)
    except (InputError, DoesNotExist) as error:  # the printed cells can be judged without it
        rerun, trouble = {}, f"It could not be rerun: {str(error).rstrip('.')}."
    centre = "bias" if "bias" in rows[0].estimator else "mean"
    columns = ["estimator", "$n$", centre, "MSE", "squared bias"]
    columns += [f"rerun {centre}", "rerun MSE", "its s.e.", "failed"] * bool(rerun)
    cells = [_shown(row, rerun.get((row.estimator["name"], row.size))) for row in rows]
    padded = tuple((*row, *[Cell("")] * (len(columns) - len(row))) for row in cells)
    table = Table("The printed study.", tuple(columns), padded, trouble)
    if not rerun:
        return table
    values = ", ".join(f"${name.text} = {value.text}$" for name, value in options["at"].items())
    note = f"Rerun with {values} and {options['replications']} replications. Fits that failed are counted and left out."
    return replace(table, caption="The printed study beside a rerun.", note=note)


def judge_simulation(question: Question) -> Finding:
    """Only the impossible is refuted: a rerun has other random numbers, and perhaps another optimiser."""
    rows = list(_rows(question))
    if not rows:
        return Finding(Verdict.UNDECIDED, "The table has no cell with both a mean and a mean squared error.")
    tables, wrong = (_table(question, rows),), [row for row in rows if row.is_impossible]
    if not wrong:
        reason = (
            f"In all {len(rows)} cells the mean squared error is at least the squared bias. Nothing more is checked."
        )
        return Finding(Verdict.AGREES, reason, tables=tables)
    sizes: dict[str, list[str]] = {}
    for row in wrong:
        sizes.setdefault(row.estimator["name"], []).append(str(row.size))
    names = listed([f"${name}$ at $n = {', '.join(found)}$" for name, found in sizes.items()])
    worst = max(wrong, key=lambda row: row.squared_bias - float(row.mse))
    at = {"n": str(worst.size), worst.estimator["name"]: worst.centre}
    evidence = Counterexample(at, worst.mse, _figure(worst.squared_bias), "the squared bias, which is a lower bound")
    reason = f"{len(wrong)} of the {len(rows)} cells are impossible, with an MSE below the squared bias: {names}."
    return Finding(Verdict.REFUTED, reason, counterexample=evidence, tables=tables)
