"""What an equation may be about, judging by its left side and the words near it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum

from checks.inference.outline.equations import Equation, Words
from checks.inference.outline.heads import Head, plain
from checks.inference.outline.kinds import KINDS, ROLES, Kind
from checks.latex.vocabulary import GREEK


class Strength(IntEnum):
    """What a mismatch may lead to."""

    POSSIBLE = 1  # nothing: only a match counts
    LIKELY = 2  # a refutation, if a small edit mends it
    SURE = 3  # a refutation


@dataclass(frozen=True)
class Binding:
    """A kind of quantity that an equation may state, and why. `options` are a user's, from an audit file."""

    kind: str
    strength: Strength
    why: str
    options: Mapping[str, str] = field(default_factory=dict)


BY_VALUE = "its value"
BY_USER = "the audit file"
_DISPLACED = ("likelihood", "log-likelihood", "prior")


def bind(equation: Equation, parameters: Collection[str], variables: Collection[str]) -> tuple[Binding, ...]:
    """The kinds that fit an equation's left side, the best supported first."""
    head = equation.head
    if head is None:
        return ()
    signature = signature_of(head, equation.words, parameters, variables)
    kinds = [k for k in KINDS.values() if k.within in ("", *equation.words.around) and re.fullmatch(k.form, signature)]
    if "sequential" in equation.words.around:  # there L is the operating characteristic, and pi the power
        kinds = [k for k in kinds if k.name not in _DISPLACED or _mentions(k, equation.words.said)]
    scored = [(*_evidence(kind, signature, equation), kind) for kind in kinds]
    scored.sort(key=lambda entry: -entry[0])
    bindings = [binding for _, binding, _ in scored if binding.why != BY_VALUE or _stands_alone(equation)]
    if not bindings or bindings[0].strength < Strength.SURE:
        return tuple(bindings)
    if bindings[0].kind == "loss":
        return (bindings[0],)
    spoken_of = any(_mentions(kind, equation.words.said) for _, b, kind in scored if b.strength == Strength.SURE)
    return tuple(b if b.strength == Strength.SURE or not spoken_of else replace(b, strength=Strength.POSSIBLE)
                 for b in bindings)  # fmt: skip


def signature_of(head: Head, words: Words, parameters: Collection[str], variables: Collection[str]) -> str:
    """The left side in the form that the table of kinds matches."""
    name = head.name
    key = (
        replace(name, base="p").key
        if name.subscript and name.base in parameters and head.key not in parameters
        else name.key
    )
    power = "" if head.power is None else "^2" if head.power.bare().value == "2" else "^k"
    form = ""
    if head.arguments:
        first = head.arguments[0].name or next((n.name for n in head.arguments[0].walk() if n.name), None)
        keys = {plain(first.base), first.key} if first else set()
        greek = bool(keys & GREEK) and keys.isdisjoint(variables) and set(words.said[:1]).isdisjoint(ROLES)
        known = not keys.isdisjoint(parameters) and not (keys & set(variables) and set(words.said) & set(ROLES))
        form = "(x)" if not (known or greek) else "(p|x)" if head.conditional else "(p)"
    bases = [plain(argument.name.base) for argument in head.arguments if argument.name]
    if len(bases) == 2 and bases[0] == bases[1] and any(plain(k) != k or "*" in k for k in head.argument_keys):
        form = "(d,p)"
    return ("log " if head.logged else "") + key + power + form


def _evidence(kind: Kind, signature: str, equation: Equation) -> tuple[int, Binding]:
    words = equation.words
    firm = bool(kind.firm and re.fullmatch(kind.firm, signature))
    usual = firm or bool(kind.usual and re.fullmatch(kind.usual, signature))
    said, around = _mentions(kind, words.said), _mentions(kind, words.around)
    nearest = (
        kind.name in [cue for cue in words.near if cue != "named law"][:2]
        and "let" not in words.near
        and not (equation.clause and (equation.display is None or equation.statement.aside))
    )
    if not (equation.keys or equation.display):  # a value for an example
        firm = usual = nearest = False
    nearest = nearest and bool(equation.keys) and not re.search(r"_\{\d+\}$", signature)
    # An abbreviation may have any name, and the section's subject says little of it. Not so a method's own terms.
    may_abbreviate = not (firm or said or "(" in signature or {"lindley", "sequential"} & set(kind.cues[:2]))
    around = around and not (may_abbreviate and equation.clause)
    usual = usual and not (may_abbreviate and words.near[:1] == ("let",))
    if firm or (usual and said):
        strength = Strength.SURE
    elif (usual and around) or nearest:
        strength = Strength.LIKELY
    else:
        strength = Strength.POSSIBLE
    reasons = ["its left side"] * usual + ["the words before it"] * (said or (usual and around))
    score = 10 * strength + 2 * firm + 2 * usual + 2 * said + around + _mentions(kind, words.said[:1])
    return score, Binding(kind.name, strength, " and ".join(reasons) or BY_VALUE)


def _mentions(kind: Kind, cues: tuple[str, ...]) -> bool:
    return kind.name in cues or any(cue in cues for cue in kind.cues)


def _stands_alone(equation: Equation) -> bool:
    """Whether an equation is shown as a result, so that it is worth trying every quantity on it."""
    return equation.display is not None and not equation.clause and "let" not in equation.words.near
