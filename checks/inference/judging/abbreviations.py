"""A slip in the definition of an abbreviation, which shows only in the first result that uses it."""

from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.compare.proof import REFUSALS
from checks.inference.judging.trials import Trial
from checks.inference.meaning.definitions import renamed, standing_for, symbols_of
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import World
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.steps import first_user
from checks.latex.errors import Unreadable

# A result seldom brings in more new abbreviations than this, and each costs a search.
MOST_SUSPECTS = 3
_OPEN = sp.Function(r"\xi_{5}", positive=True)


def mended_definition(trial: Trial) -> Trial | None:
    """The trial of a definition in which a small edit makes this mismatch a match, if there is one."""
    view = trial.view
    if trial.strength < Strength.SURE or trial.target.place is not None or trial.reference.through:
        return None
    fresh = [d for d in view.used_beyond_the_model() if first_user(view.paper, d) is view.claim]
    trials = (_through_the_user(trial, definition) for definition in fresh[:MOST_SUSPECTS])
    return next((found for found in trials if found and found.equal is False and found.is_slip), None)


def _through_the_user(trial: Trial, definition: Equation) -> Trial | None:
    """The definition, judged by the value that it gives to the side that uses it."""
    user, place = trial.view, definition.formulas[-1]
    own = View.of(user.study, World(), definition)
    try:
        shown = own.readings(place)
        symbols = symbols_of(shown[0])
        side = standing_for(user, definition, _OPEN(*symbols)).readings(trial.place)[0]
    except (Unreadable, *REFUSALS):
        return None
    if not side.has(_OPEN) or side.has(sp.Derivative, sp.Subs):
        return None

    def through(value: Expr) -> Expr:
        return side.replace(_OPEN, lambda *at: renamed(value, {s.name: a for s, a in zip(symbols, at, strict=True)}))

    own.world.assume(trial.domain.conditions)
    own.world.derive_from(tuple(user.world.notes.model))
    claim = f"the ${definition.written(0)}$ that makes ({user.claim.title}) {trial.reference.claim}"
    reference = replace(trial.reference, claim=claim, through=through, steps=())
    return Trial(own, place, replace(trial.target, why=f"its use in ({user.claim.title})"), reference, shown)
