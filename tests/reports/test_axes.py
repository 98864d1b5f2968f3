import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.findings import Curve, Finding, Plot, Verdict
from reports.axes import log_ticks, shown_plots

GRID = tuple((10 + 7 * step) / 80 for step in range(33))


def compared(printed, derived, **options):
    curves = (Curve("printed", GRID, tuple(map(printed, GRID))), Curve("derived", GRID, tuple(map(derived, GRID))))
    return shown_plots(Finding(Verdict.REFUTED, "", plots=(Plot("", "x", "y", curves, **options),)))


def test_curves_that_stand_apart_are_shown_whole():
    (plot,) = compared(math.sin, math.cos)
    assert [curve.x for curve in plot.curves] == [GRID, GRID]


@pytest.mark.parametrize("log_y", [False, True])
def test_curves_that_coincide_to_the_eye_are_not_shown(log_y):
    assert compared(lambda x: 1.02 / x**4, lambda x: 1 / x**4, log_y=log_y) == []


def test_an_end_that_soars_is_cut_off():
    (plot,) = compared(lambda x: 4 / x**3, lambda x: -4 / x**3)
    printed = plot.curves[0]
    assert max(printed.y) < 200 and printed.x[-1] == GRID[-1] and 1.0 in printed.x


def test_no_line_is_drawn_across_a_pole():
    (plot,) = compared(lambda x: 1 / (x - 1.3), lambda x: x - 1.5)
    gaps = [[x for x, y in zip(curve.x, curve.y, strict=True) if math.isnan(y)] for curve in plot.curves]
    assert gaps == [[pytest.approx(1.3, abs=0.05)], []]


@given(st.floats(-100, 100), st.floats(0.48, 40))
def test_a_logarithmic_axis_has_a_few_ticks_within_its_range(power, decades):
    low, high = 10**power, 10 ** (power + decades)
    slack = 10 ** (decades / 20)
    ticks = log_ticks(Plot("", "", "", (Curve("", (0.0, 1.0), (low, high)),)), "y")
    assert 2 <= len(ticks) <= 6 and all(low / slack < tick < high * slack for tick, _ in ticks)


def test_a_few_sample_sizes_are_their_own_ticks():
    plot = Plot("", "", "", (Curve("", (400.0, 1600.0, 6400.0), (1.0, 2.0, 3.0)),))
    assert [label for _, label in log_ticks(plot, "x")] == ["400", "1600", "6400"]
