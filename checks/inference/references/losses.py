"""The loss that an estimator or a risk is under: from its subscript, the words near it, or a printed loss function."""

import re
from collections.abc import Iterator

from sympy import Expr, exp, log

from checks.inference.meaning.definitions import places_to_read, symbols_of
from checks.inference.meaning.study import Study
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import World
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import plain
from checks.inference.references.request import Request
from checks.latex.errors import Unreadable
from derive import losses
from derive.losses import ESTIMATE, TARGET, Loss

# The cue of each loss, and the subscripts that name it, after any letter for the prior or for "Bayes".
TAGS = {
    "linex": r"LINEX|LIN|LL?F?|LX",
    "entropy loss": r"GE?L?F?E?|EL?F?|ENT",
    "precautionary": r"PL?F?|PRE",
    "quadratic": r"QL?F?",
    "weighted": r"WS?E?L?F?",
    "squared": r"SE?L?F?|SQ",
    "absolute": r"AE?L?F?|ABS",
    "squared log": r"SL|SLE?L?F?|SLL",
    "degroot": r"DL?F?|DG",
    "k-loss": r"KL?F?",
    "al-bayyati": r"AB?L?F?|AL",
    "other loss": r"(?!)",
}
# How many printed loss functions back an estimator's may be.
RIVAL_LOSSES = 6


def candidate_losses(request: Request, known: Expr) -> Iterator[tuple[Loss, Strength]]:
    """Yield losses, each with what a mismatch under it may lead to. A loss's constant is no symbol of `known`."""
    view = request.view
    names, strength = _named(request)
    statements = view.paper.before(view.claim, ("loss",), RIVAL_LOSSES)
    stated = [(equation, loss) for equation in statements if (loss := _remembered(view.study, equation))]
    own = [loss for equation, loss in stated if _name_of(equation) in names]
    here = [equation for equation in statements if equation.section == view.claim.section]
    nearest = [loss for equation, loss in stated if here and equation is here[0]]
    if here and (len(here) == 1 or not names or _name_of(here[0]) is None):  # the section's own loss outweighs a name
        own = [*nearest, *own]
    unknown = (
        "other loss" in (*names, *view.claim.words.around[:1])
        or bool(here and not nearest)
        or bool(statements and not names)
    )
    constants = request.strangers(known)[:2]
    if "linex" in names and not own:
        view.world.doubt("the loss is only named, and LINEX has more than one form")
    yield from ((loss, strength) for loss in own)
    if (
        "linex" in names and not own and _has_exponential_of(request.printed, constants)
    ):  # slow to derive, and its estimates all show this
        yield from ((_relative_linex(sign * c), strength) for c in constants for sign in (1, -1))
    for name in names or ("squared",):
        for loss in _standard(name, constants, signed=not own):
            yield loss, Strength.POSSIBLE if own or unknown else strength
    if strength < Strength.SURE or unknown:
        others = [loss for name in TAGS for loss in _standard(name, constants, signed=True)]
        yield from ((loss, Strength.POSSIBLE) for loss in (*(loss for _, loss in stated), *others))


def _named(request: Request) -> tuple[list[str], Strength]:
    """The losses that the left side or the words name, and how firmly."""
    words, name = request.view.claim.words, request.head.name
    if "loss" in request.options:
        return [next(cue for cue in TAGS if cue.startswith(request.options["loss"]))], Strength.SURE
    said, around = ([cue for cue in cues if cue in TAGS] for cues in (words.said, words.around))
    inner = [node.name.subscript for node in request.head.arguments if node.name]
    scripts = [
        re.sub(r"[^A-Z]", "", script.upper().replace(r"\MATHRM", "")) for script in (name.subscript, name.mark, *inner)
    ]
    for prefix in ("", "[ABJGU]{1,2}|EB"):
        tagged = [cue for cue, tag in TAGS.items() if any(re.fullmatch(f"(?:{prefix})(?:{tag})B?", s) for s in scripts)]
        spoken = [cue for cue in tagged if cue in request.view.paper.loss_names]
        if spoken and (set(spoken) & set(said) or not said):
            return spoken, Strength.SURE
        if spoken and len(max(scripts, key=len)) > 2:  # the words name another loss, and may be the ones to trust
            return spoken + said, Strength.LIKELY
    if "other loss" in around and "other loss" not in said:  # then a loss that is named in passing may not be the one
        said = [*said, "other loss"]
    if said or "posterior mean" in words.said:
        return said + ["squared"] * ("posterior mean" in words.said), Strength.SURE
    only = len(request.view.paper.loss_names) <= 1
    return around[:1], Strength.SURE if around and only else Strength.LIKELY


def _name_of(equation: Equation) -> str | None:
    return next((cue for cue in (*equation.words.said, *equation.words.around[:3]) if cue in TAGS), None)


def _standard(name: str, constants: list[Expr], signed: bool) -> list[Loss]:
    """The losses that go by a name. Unless the paper prints its own, the constant may have either sign."""
    constants = [*constants, *(-constant for constant in constants if signed)]
    return {
        "squared": [losses.SQUARED],
        "linex": [*map(losses.linex, constants)],
        "entropy loss": [*map(losses.entropy, constants or [1])],
        "precautionary": [losses.PRECAUTIONARY],
        "quadratic": [losses.QUADRATIC, losses.SQUARED] if signed else [losses.QUADRATIC],
        "weighted": [Loss("weighted", (ESTIMATE - TARGET) ** 2 / TARGET), losses.QUADRATIC],
        "squared log": [Loss("squared logarithmic", (log(ESTIMATE) - log(TARGET)) ** 2)],
        "degroot": [Loss("DeGroot", (1 - TARGET / ESTIMATE) ** 2)],
        "k-loss": [Loss("K", (ESTIMATE - TARGET) ** 2 / (ESTIMATE * TARGET))],
        "al-bayyati": [Loss("Al-Bayyati", TARGET**c * (ESTIMATE - TARGET) ** 2) for c in constants],
    }.get(name, [])


def _has_exponential_of(printed: Expr, constants: list[Expr]) -> bool:
    return any(power.has(*constants) for power in printed.atoms(exp))


def _relative_linex(c: Expr) -> Loss:
    return Loss(
        "relative linex", losses.linex(c).expression.subs({ESTIMATE: ESTIMATE / TARGET, TARGET: 1}, simultaneous=True)
    )


def _remembered(study: Study, equation: Equation) -> Loss | None:
    return study.remember(("loss", equation), lambda: _stated(study, equation))


def _stated(study: Study, equation: Equation) -> Loss | None:
    """The loss that an equation prints, if it is clear which symbol is the estimate and which the truth."""
    try:
        value = View(study, World(), equation, equation, equation, literal=True).read(places_to_read(equation)[0])
    except (Unreadable, IndexError):
        return None
    symbols = {symbol.name: symbol for symbol in symbols_of(value)}
    pairs = [
        (key, base) for key in symbols if (base := plain(key.split("^")[0].split("_")[0])) != key and base in symbols
    ]
    arguments = [key for key in (equation.head.argument_keys if equation.head else ()) if key in symbols]
    if not pairs and len(arguments) == 2:
        pairs = [tuple(sorted(arguments, key=lambda key: key not in ("d", "a", r"\delta", "T")))]  # type: ignore[list-item]
    if len(pairs) != 1:
        return None
    estimate, target = (symbols[key] for key in pairs[0])
    return Loss(f"({equation.title})", value.xreplace({estimate: ESTIMATE, target: TARGET}))
