"""Simulation tables in a document: a mean squared error cannot be less than the squared bias."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from checks.documents.document import Tabular
from checks.findings import Cell, Counterexample, Finding, Table, Verdict

Place = tuple[int, int]
_BIAS = re.compile(r"(?:av(?:erage|g)?\.? ?|abs(?:olute)?\.? ?)?bias(?:es)?(?:\(.*\))?", re.IGNORECASE)
_MSE = re.compile(r"(r?)mses?(?:\(.*\))?", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?\d{0,12}\.\d{1,12}(?:[eE][-+]?\d{1,2})?")
# A table that scales its figures, or gives them relative to the truth, is left alone.
_SCALED = re.compile(r"10 ?\^|times ?10|× ?10|%|percent|relative|multiplied|scaled|standardi[sz]ed", re.IGNORECASE)


def judge_simulation_table(table: Tabular) -> Finding | None:
    """The finding on a table that prints biases beside or above mean squared errors; None for any other table."""
    grid = [[_plain(cell.text) for cell in row] for row in table.rows]
    if _SCALED.search(" ".join([table.caption, *(text for row in grid for text in row)])):
        return None
    width = max(map(len, grid), default=0)
    grid = [row + [""] * (width - len(row)) for row in grid]
    turned = [list(column) for column in zip(*grid, strict=True)]
    pairs = list(_pairs(grid)) or [(bias[::-1], mse[::-1], root) for bias, mse, root in _pairs(turned, across=True)]
    if not pairs:
        return None
    wrong = {
        mse: bias for bias, mse, root in pairs if _is_impossible(grid[bias[0]][bias[1]], grid[mse[0]][mse[1]], root)
    }
    cells = tuple(
        tuple(Cell(cell.text, status="impossible" if (i, j) in wrong else "") for j, cell in enumerate(row))
        + (Cell(""),) * (width - len(row))
        for i, row in enumerate(table.rows)
    )
    shown = Table(table.caption, tuple(cell.printed for cell in cells[0]), cells[1:])
    verdict, reason = (
        Verdict.AGREES,
        f"In all {len(pairs)} cells the error is at least the bias. Nothing more is checked.",
    )
    evidence = None
    if wrong:
        (row, column), bias = next(iter(wrong.items()))
        verdict = Verdict.REFUTED
        reason = (
            f"{len(wrong)} of the {len(pairs)} cells are impossible: the mean squared error is below the squared bias."
        )
        least = abs(Decimal(grid[bias[0]][bias[1]])) ** (1 if any(r for _, m, r in pairs if m == (row, column)) else 2)
        at = {r"\text{row}": str(row + 1), r"\text{column}": str(column + 1)}
        evidence = Counterexample(at, grid[row][column], f"{least:.4g}", "the bias, which gives a lower bound")
    return Finding(
        verdict, reason, table.label, lines=table.lines, file=table.file, counterexample=evidence, tables=(shown,),
        claim="a simulation study", binding="Known by its headings.",
    )  # fmt: skip


def _plain(text: str) -> str:
    """A cell without its dollar signs, braces, commands and spaces."""
    return re.sub(r"\\(?:text|math)[a-z]+|[${}]", "", text).replace("−", "-").strip()


def _pairs(grid: Sequence[Sequence[str]], *, across: bool = False) -> Iterator[tuple[Place, Place, bool]]:
    """The places of each bias and its error, under headings in which the two alternate, and if it is a root."""
    columns: list[tuple[int, int, bool]] = []
    for i, row in enumerate(grid):
        marks = [
            (j, bool(_BIAS.fullmatch(text)))
            for j, text in enumerate(row)
            if _BIAS.fullmatch(text) or _MSE.fullmatch(text)
        ]
        if marks:
            twos = list(zip(marks[::2], marks[1::2], strict=False))
            alternate = len(marks) % 2 == 0 and all(a[1] != b[1] and a[1] == marks[0][1] for a, b in twos)
            ordered = [(a[0], b[0]) if a[1] else (b[0], a[0]) for a, b in twos if alternate]
            columns = [
                (bias, mse, row[mse].lower().startswith("r"))
                for bias, mse in ordered
                if not across or abs(bias - mse) < 3
            ]
        for bias, mse, root in columns:
            if _NUMBER.fullmatch(row[bias]) and _NUMBER.fullmatch(row[mse]):
                yield (i, bias), (i, mse), root


def _is_impossible(bias: str, error: str, root: bool) -> bool:
    """Even if both numbers were rounded in their favour."""
    least = max(Decimal(0), abs(Decimal(bias)) - _unit(bias))
    return Decimal(error) + _unit(error) < (least if root else least**2)


def _unit(number: str) -> Decimal:
    return Decimal(1).scaleb(int(Decimal(number).as_tuple().exponent))
