"""From a point at which two sides differ to evidence: small values, a second evaluation, a script and a plot."""

import math
from collections.abc import Iterator

import mpmath
import sympy as sp
from sympy import Expr, Rational

from checks.compare.space import Space, space_of
from checks.compare.trials import Outcome, Trial, try_precisely, try_roughly
from checks.findings import Counterexample, Curve, Plot
from checks.latex.printer import to_latex
from numeric.evaluation import EvaluationError, Point, approximate, enclose, mpmath_script

VISIBLE_GAP = 0.01  # a reader sees a difference of 1% in the first digits
READABLE_SIZES = (1e-5, 1e6)
FIRST_DIGITS = 15  # then doubled
PLOT_POINTS = 33
WIDE_RANGE = 100  # values spread further than this go on a logarithmic axis
_COUNTS = tuple(map(sp.Integer, (2, 3, 1, 4, 5)))
_VALUES = tuple(Rational(text) for text in ("1", "2", "1/2", "3", "4", "1/4", "5", "3/2", "3/4", "-1", "-2", "-1/2"))
_ABSCISSAS = ("x", "t", "y", "z", "u", "q", r"\theta")


def simplest(trial: Trial) -> Trial:
    """The same failure at a point whose values are as small and round as can be."""
    space, best = space_of(trial.case), trial
    start = try_roughly(trial.case, trial.point)
    if start.outcome is not trial.outcome:
        return trial
    best = start
    for _ in range(2):  # a second pass finds the values that a condition barred in the first
        for symbol in (*space.scalars, *(base for base, _ in space.reaches)):
            attempts = (try_roughly(trial.case, p) for p in _rounder(space, best.point, symbol) if space.allows(p))
            best = next((attempt for attempt in attempts if _as_clear(attempt, best)), best)
    return best


def _rounder(space: Space, point: Point, symbol: Expr) -> Iterator[Point]:
    current = point[symbol]
    if isinstance(current, tuple):
        for step in (sp.S.One, Rational(1, 2), Rational(1, 10)):
            values = tuple(step * (k + 1) for k in range(len(current)))
            if values == current:
                return
            if step == 1 or not symbol.is_integer:
                yield {**point, symbol: values}
        return
    for value in _COUNTS if symbol in space.whole else (*_VALUES, Rational(round(current * 10), 10)):
        if value == current:
            return
        changed = {**point, symbol: value}
        lengths = {base: space.length(reach, changed) for base, reach in space.reaches}
        fits = all(length is not None and length <= len(point[base]) for base, length in lengths.items())
        if fits and (value > 0 or not symbol.is_nonnegative):
            yield changed | {base: point[base][:length] for base, length in lengths.items()}


def _as_clear(attempt: Trial, best: Trial) -> bool:
    if attempt.outcome is not best.outcome or attempt.outcome is not Outcome.DIFFERENT:
        return attempt.outcome is best.outcome
    return attempt.gap >= min(VISIBLE_GAP, best.gap) and _readable(attempt) >= _readable(best)


def _readable(trial: Trial) -> int:
    return sum(READABLE_SIZES[0] < abs(value) < READABLE_SIZES[1] for value in (trial.printed, trial.reference))


def confirm(trial: Trial) -> Counterexample | None:
    """The counterexample, if a second evaluation bears it out."""
    case, point = trial.case, trial.point
    first, second = (try_precisely(case, point, digits) for digits in (FIRST_DIGITS, 2 * FIRST_DIGITS))
    if second.outcome is Outcome.UNABLE:  # a multiple integral may be out of reach at 30 digits
        first, second = try_roughly(case, point), first
    if first.outcome is not trial.outcome or second.outcome is not trial.outcome:
        return None if trial.outcome is not Outcome.DIFFERENT else _confirm_tiny(second)
    return _evidence(second)


def _confirm_tiny(trial: Trial) -> Counterexample | None:
    """A difference beyond the fifteenth digit needs more digits still."""
    if trial.outcome is not Outcome.DIFFERENT:
        return None
    again = try_precisely(trial.case, trial.point, 4 * FIRST_DIGITS)
    return _evidence(again) if again.outcome is Outcome.DIFFERENT else None


def _evidence(trial: Trial) -> Counterexample | None:
    case, point = trial.case, trial.point
    method = _separation(trial)
    if method is None:
        return None
    digits = 6 if trial.printed is None else max(6, 3 - math.floor(math.log10(trial.gap or 1)))
    absent = "diverges" if trial.outcome is Outcome.PRINTED_DIVERGES else "undefined"
    return Counterexample(
        at={**{to_latex(name): _shown(value) for name, value in point.items()}, **dict(case.shown)},
        printed=absent if trial.printed is None else _decimal(trial.printed, digits),
        derived=_decimal(trial.reference, digits),
        confirmed_by=method,
        script=None
        if trial.printed is None
        else mpmath_script({"printed": case.printed, "derived": case.reference}, point),
    )


def _separation(trial: Trial) -> str | None:
    """How the two values were told apart; None if their error bounds overlap."""
    sides = (trial.case.printed, trial.case.reference)
    if trial.printed is None or mpmath.isinf(trial.printed) or mpmath.isinf(trial.reference):
        return "doubled precision"
    left, right = (enclose(side, trial.point) for side in sides)
    if left is not None and right is not None:
        return None if left.overlaps(right) else "ball arithmetic"
    try:
        first, second = (approximate(side, trial.point, FIRST_DIGITS) for side in sides)
    except EvaluationError:
        return None
    return None if first.overlaps(second) else "doubled precision"


def _shown(value: Rational | tuple[Rational, ...]) -> str:
    return ", ".join(map(_shown, value)) if isinstance(value, tuple) else f"{float(value):.12g}"


def _decimal(value: mpmath.mpf | mpmath.mpc | complex, digits: int) -> str:
    if value.imag:
        return f"{_decimal(value.real, digits)}{'+' if value.imag > 0 else '-'}{_decimal(abs(value.imag), digits)}i"
    with mpmath.workdps(digits + 5):
        return str(mpmath.nstr(mpmath.mpf(value.real), digits)).removesuffix(".0")


def plot(trial: Trial) -> tuple[Plot, ...]:
    """Both sides against one variable through the counterexample; nothing where that would be slow or say little."""
    space = space_of(trial.case)
    continuous = [symbol for symbol in space.scalars if symbol not in space.whole]
    sides = sp.Tuple(trial.case.printed, trial.case.reference)
    if not continuous or trial.outcome is not Outcome.DIFFERENT or sides.count(sp.Integral) > 2:
        return ()
    used = [symbol for symbol in continuous if trial.case.reference.has(symbol)] or continuous
    symbol = min(
        used, key=lambda s: (_ABSCISSAS.index(s.name) if s.name in _ABSCISSAS else len(_ABSCISSAS), "(t)" not in s.name)
    )
    centre = trial.point[symbol]
    grid = [centre * Rational(10 + 7 * k, 80) for k in range(PLOT_POINTS)]
    points = ({**trial.point, symbol: value} for value in sorted(set(grid)))
    trials = [try_roughly(trial.case, point) for point in points if space.allows(point)]
    kept = [
        t
        for t in trials
        if t.outcome in (Outcome.EQUAL, Outcome.DIFFERENT) and math.isfinite(abs(t.printed) + abs(t.reference))
    ]
    if len(kept) < PLOT_POINTS // 4:
        return ()
    x = tuple(float(t.point[symbol]) for t in kept)
    printed, derived = (tuple(float(f"{getattr(t, side).real:.6g}") for t in kept) for side in ("printed", "reference"))
    name = f"${to_latex(symbol)}$"
    caption = f"Printed and derived values against {name}, with the rest as in the counterexample."
    lowest, highest = min(*printed, *derived), max(*printed, *derived)
    if max(abs(p - d) for p, d in zip(printed, derived, strict=True)) < 3 * VISIBLE_GAP * (highest - lowest):
        return ()  # the curves would lie on each other
    curves = (Curve("printed", x, printed), Curve("derived", x, derived))
    return (Plot(caption, name, "value", curves, log_y=0 < WIDE_RANGE * lowest < highest),)
