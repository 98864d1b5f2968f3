"""Notations that authors use in more than one way. A side that is right in the other way is not refuted."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.inference.judging.trials import Trial
from checks.inference.meaning.definitions import atoms_of
from checks.inference.outline.turns import Change

Rewrite = Callable[[Expr], Expr]
_BRACKETED_POWER = re.compile(r"(\\?[A-Za-z]+)\^\{\(([a-z])\)\}")
_INCOMPLETE = (sp.lowergamma, sp.uppergamma, sp.betainc)


def other_notation(trial: Trial) -> str | None:
    """In words, a notation in which the side would hold, if there is one."""
    for words, rewrite in _rewrites(trial):
        if (side := rewrite(trial.shown[0])) != trial.shown[0] and replace(trial, shown=(side,)).equal:
            return words
    return None


def _rewrites(trial: Trial) -> Iterator[tuple[str, Rewrite]]:
    side, claim = trial.shown[0], trial.view.claim
    if atoms_of(side, *_INCOMPLETE):
        yield "the arguments of the incomplete gamma function in the other order", _swapped
        if any(turn.change is Change.REGULARISED for turn in claim.words.turns):
            yield "a regularised incomplete function", _regularised
            yield "a regularised incomplete function", lambda value: _regularised(_swapped(value))
    if r"\psi_" in claim.text:
        yield r"$\psi_1$ for the digamma function", _one_order_lower
    for base, order in _BRACKETED_POWER.findall(claim.text):
        yield f"${base}^{{({order})}}$ for a rising factorial", _rising(base, order)
    for element in sp.ordered(atoms_of(side, sp.Indexed)) if "censored" in trial.reference.claim else ():
        if element.base != trial.view.sample:
            yield "an indicator that marks the censored observations", _complementing(element)


def _swapped(value: Expr) -> Expr:
    return value.replace(lambda part: isinstance(part, _INCOMPLETE[:2]), lambda part: part.func(*part.args[::-1]))


def _regularised(value: Expr) -> Expr:
    def ratio(part: Expr) -> Expr:
        return part / (sp.beta(*part.args[:2]) if isinstance(part, sp.betainc) else sp.gamma(part.args[0]))

    return value.replace(lambda part: isinstance(part, _INCOMPLETE), ratio)


def _one_order_lower(value: Expr) -> Expr:
    return value.replace(sp.polygamma, lambda order, z: sp.polygamma(sp.Max(order - 1, 0), z))


def _rising(base: str, order: str) -> Rewrite:
    def is_meant(part: Expr) -> bool:
        return bool(part.is_Pow and str(part.base) == base and str(abs(part.exp)) == order)

    return lambda value: value.replace(is_meant, lambda p: sp.rf(p.base, abs(p.exp)) ** (p.exp / abs(p.exp)))


def _complementing(element: sp.Indexed) -> Rewrite:
    return lambda value: value.xreplace({element: 1 - element})
