"""The bundled audits: every claim passes the screen but the listed ones, and the main findings are right in full."""

from functools import cache

import pytest

from checks.auditfile.entries import read_toml
from checks.auditfile.loading import audit_file
from checks.claims.assembly import claim_of
from checks.claims.attempts import first_attempt
from checks.claims.kinds import KINDS
from checks.targets import resolve_target

WRONG = {
    "abu-salih": [
        *("2.12", "2.16", "after (2.17): integral", "2.18", "2.19", "2.23", "3.6"),
        *("Section 4: case (a)", "Section 4: case (b)"),
    ],
    "curelaru-voda": ["9", "21", "22", "23", "25", "after (27): rule 2", "32", "after (32)", "33", "39", "50", "52"],
    "engelhardt-bain": [
        *("after (1)", "Example 1: MLE of the rate", "Example 1: right side at g = 3", "Example 2: $g_0$"),
        *("Example 2: test statistic", "Example 2: decision", "Example 2: variance of the MLE"),
        *("Example 2: normal interval", "Section 3: Q", "Section 3: Q for large z"),
        *("Section 4: asymptotic conditional cdf", "Section 4: limiting cdf of Y"),
    ],
    "srivastava": [
        *("1.1", "1.2", "2.1", "3.4", "3.5", "after (3.16): likelihood", "after (3.16): sigma", "3.17", "3.18", "3.27"),
        *("3.28", "3.29", "3.32", "after (3.32): entries", "3.33", "3.34", "3.35", "3.39", "3.40", "3.41", "3.53"),
        *("3.55", "3.56"),
    ],
}


@cache
def paper(name):
    file = audit_file(read_toml(resolve_target(name)))
    return file, {f"{each.label}: {each.part}" if each.part else each.label: each for each in file.statements}


def finding(name, label):
    file, statements = paper(name)
    return claim_of(file, statements[label]).judge()


@pytest.mark.parametrize("name", WRONG)
@pytest.mark.slow
def test_the_wrong_formulas_and_no_others_fail(name):
    file, statements = paper(name)
    assert len(statements) == len(file.statements)
    formulas = {
        label: each
        for label, each in statements.items()
        if KINDS[each.kind].prints_formula and each.kind not in ("definition", "lindley error")
    }
    assert [label for label, each in formulas.items() if not first_attempt(file, each).seems_to_hold] == WRONG[name]


def test_2_23_is_mended_in_its_first_denominator():
    found = finding("abu-salih", "2.23")
    assert found.correction == found.printed.replace("S_n + B(d)", "S_n + B(t)", 1)
    assert found.counterexample.printed != found.counterexample.derived


def test_2_16_gets_its_minus_sign_back():
    found = finding("abu-salih", "2.16")
    assert found.correction == found.printed.replace("K_{np-2}^2", "- K_{np-2}^2")


def test_2_22_holds_for_an_increasing_function_inside_a_radius():
    found = finding("abu-salih", "2.22")
    assert found.verdict == "conditional"
    assert "increasing" in found.reason and "converges" in found.reason


def test_a_fault_of_one_scan_is_told_from_a_fault_of_the_paper():
    assert finding("abu-salih", "2.12").scan_fault


@pytest.mark.parametrize(
    ("name", "label", "cause"),
    [("curelaru-voda", "25", "23"), ("srivastava", "3.5", "3.4"), ("srivastava", "3.34", "3.32")],
)
def test_consequences_name_their_causes(name, label, cause):
    assert cause in finding(name, label).follows_from


def test_the_two_uses_of_an_undefined_symbol_need_opposite_definitions():
    first, second = (finding("srivastava", label) for label in ("3.27", "3.28"))
    assert first.verdict == second.verdict == "undecided"
    assert first.hint == second.hint.replace("= ", "= - ", 1)


def test_the_operating_characteristic_falls_from_one_to_zero():
    (curve,) = finding("curelaru-voda", "28").plots[0].curves
    nearest = min(range(len(curve.x)), key=lambda k: abs(curve.x[k] - 1))
    assert list(curve.y) == sorted(curve.y, reverse=True)
    assert curve.y[nearest] == pytest.approx(0.95, abs=0.01)  # one less the size, at the null


def cells(found, status):
    return [(row, cell) for row in found.tables[0].rows for cell in row if cell.status == status]


def test_an_approximation_is_not_a_misprint():
    first, second = (finding("engelhardt-bain", label) for label in ("Table 1", "Table 2"))
    assert first.verdict == "agrees"
    assert ("1.606", "1.658") in [(cell.printed, cell.derived) for _, cell in cells(first, "approximation")]
    assert [(cell.printed, cell.derived) for _, cell in cells(second, "misprint")] == [("1.6104", "1.6404")]


def test_the_impossible_cells_are_those_whose_error_is_below_the_squared_bias():
    found = finding("srivastava", "Table 1")
    rows = found.tables[0].rows
    impossible = [row for row in rows if float(row[3].printed) < (float(row[2].printed) - 0.85) ** 2]
    assert [row for row, _ in cells(found, "impossible")] == impossible
    assert len(impossible) == 12
    assert all(row[5].printed for row in rows)  # the rerun
