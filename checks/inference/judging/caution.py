"""The reasons not to call a mismatch an error. A false accusation costs more than a miss."""

from contextlib import suppress
from dataclasses import dataclass, replace

from sympy import Expr, Indexed, IndexedBase, Product, Rational, Sum, Tuple

from checks.inference.judging.trials import Trial
from checks.inference.meaning.definitions import atoms_of, renamed, symbols_of
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import World
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import (
    INDEX_LETTERS,
    head_of,
    is_bare,
    is_derivative,
    is_special_function,
    operator_of,
    plain,
)
from checks.inference.outline.kinds import ROLES
from checks.inference.outline.sample import USUAL_SIZE
from checks.inference.outline.steps import has_open_limits, has_stray_differential, is_operator_form
from checks.latex.errors import Unreadable

SMALL = 4  # beside larger numbers, as in a fourth moment, one of two digits may well be a slip


@dataclass(frozen=True)
class Obstacle:
    """Why a mismatch may be no error. A small edit that mends the side outweighs one that is not `fatal`."""

    reason: str
    fatal: bool = False
    hint: str | None = None


def obstacle_to(trial: Trial) -> Obstacle | None:
    """The gravest reason not to refute a side on this trial, or None if there is none."""
    found = [*_of_the_statement(trial), *_of_the_symbols(trial), *_of_the_binding(trial)]
    return next((obstacle for obstacle in found if obstacle.fatal), next(iter(found), None))


def _of_the_statement(trial: Trial) -> list[Obstacle]:
    equation = trial.view.claim
    first, last = sorted((trial.target.place or 0, trial.place))
    said, expanded = equation.words.said, bool({"lindley", "sequential"} & set(equation.words.around))
    places = {trial.place} if trial.target.place is None else {trial.place, trial.target.place}
    of_moments = (
        bool(trial.lacking)
        or not expanded
        and (
            any(operator_of(node) for node in equation.nodes[0].walk())
            or trial.view.paper.kind_of(equation) in ("variance", "mse", "bias", "mean")
        )
    )
    by_words = trial.target.place in (None, 0) and not any(map(is_derivative, equation.nodes[0].walk()))
    checks = [
        (equation.statement.doubt, Obstacle(equation.statement.doubt.rstrip("."), fatal=True)),
        (
            not expanded and any(side.relation == "approx" for side in equation.sides[first + 1 : last + 1]),
            Obstacle("it is an approximation", fatal=True),
        ),
        (
            any(has_open_limits(equation.sides[place].node) for place in places),
            Obstacle("an integral is printed without its limits", fatal=True),
        ),
        ("approximate" in said, Obstacle("the text speaks of an approximation or a limit", fatal=of_moments)),
        (by_words and "qualified" in said, Obstacle("the words qualify it, so it may be another quantity", fatal=True)),
        (by_words and _after_a_variant(trial), Obstacle("it may be about the distribution just before it", fatal=True)),
        (by_words and _only_names(trial), Obstacle("it only names another function", fatal=True)),
        (by_words and _is_of_a_power(trial), Obstacle("it may take a power as the parameter", fatal=True)),
        (by_words and "named law" in said, Obstacle("it may be about another distribution")),
        ("special" in said and _may_be_special(trial), Obstacle("it may be a special case", fatal=bool(trial.lacking))),
    ]
    return [obstacle for applies, obstacle in checks if applies]


def _is_of_a_power(trial: Trial) -> bool:
    r"""Whether a derivative or an information is named as a function of \sigma^2, and taken by \sigma."""
    head = trial.view.claim.head
    powers = head is not None and any(argument.bare().kind == "power" for argument in head.arguments)
    return powers and " by $" in trial.reference.claim


def _may_be_special(trial: Trial) -> bool:
    """A side that has every symbol of the paper's only model is no special case of it."""
    laws = trial.view.paper.laws_for(trial.view.claim)
    return bool(trial.lacking) or len(laws) != 1 or laws[0].is_open


def _only_names(trial: Trial) -> bool:
    """Whether the side is a lone call, as in x = Q(u)."""
    head = head_of(trial.view.node(trial.place))
    return trial.target.place is None and head is not None and bool(head.arguments) and not is_special_function(head)


def _after_a_variant(trial: Trial) -> bool:
    """Whether the text has just printed a density that is no model, such as the length-biased f*(x)."""
    paper, equation = trial.view.paper, trial.view.claim
    return any(
        earlier not in paper.law_of
        and equation.sentence - earlier.sentence <= 1
        and earlier.head is not None
        and bool(earlier.head.name.mark or earlier.head.name.base != plain(earlier.head.name.base))
        for earlier in paper.before(equation, ROLES[:2], 1)
    )


def _of_the_symbols(trial: Trial) -> list[Obstacle]:
    paper, equation = trial.view.paper, trial.view.claim
    laws = paper.laws_for(equation)[:1]
    known = {USUAL_SIZE, trial.view.size.name, *(key for law in laws for key in (*law.parameters, law.variable))}
    known.update((*paper.hypothesised, r"\alpha", r"\beta") if "sequential" in equation.words.around else ())
    known.update(key for source in trial.view.world.notes.model for key in paper.glossary.free_keys(source))
    obstacles = []
    if has_stray_differential(equation.sides[trial.place].node) and "d" not in known:
        obstacles.append(Obstacle("it has a differential outside any integral", fatal=True))
    if strangers := sorted(trial.surplus - known):
        hint = f"If ${strangers[0]}$ stands for something, add it under [notation]; `eqaudit init` writes the file."
        obstacles.append(Obstacle(f"${strangers[0]}$ is not defined, or has no part in it", fatal=True, hint=hint))
    if setting := _excusing_setting(trial):
        obstacles.append(Obstacle(f"it is for ${setting.text}$, which the paper sets before", fatal=True))
    if number := _deliberate_number(trial):
        obstacles.append(Obstacle(f"${number}$ may be a value of the example in hand, or a change of unit", fatal=True))
    if _is_misindexed(trial):
        obstacles.append(Obstacle("a subscript may be an index or a label", fatal=True))
    if len(_single_observations(trial.shown[0])) > len(_single_observations(trial.reference.expression)) > 0:
        obstacles.append(Obstacle("it may be for another sampling scheme", fatal=True))
    if trial.lacking and trial.shown[0].is_number and is_bare(equation.sides[trial.place].node):
        obstacles.append(Obstacle("it may be a condition on the parameters", fatal=True))
    data_cancel = trial.has_operator and f"{trial.view.sample.name}_{{i}}" in trial.lacking
    if trial.surplus or trial.lacking and not data_cancel:
        cancelled = trial.shown[0] == 0 and not is_bare(equation.sides[trial.place].node)
        many = len(trial.surplus) > 1 or len(trial.lacking) > 1 and not cancelled
        obstacles.append(Obstacle("the two have different symbols", fatal=many))
    return obstacles


def _excusing_setting(trial: Trial) -> Equation | None:
    """An earlier equation such as k = 2 under which the sides are equal. No example fixes a model's own symbols."""
    view, paper = trial.view, trial.view.paper
    keys = (trial.surplus | trial.lacking) - {*paper.parameters, *paper.constants, *paper.counts}
    settings = [(name, e) for name in sorted(keys) for e in paper.glossary.settings(name, view.claim)]
    for key, setting in settings:
        with suppress(Unreadable):
            value = {key: View.of(view.study, World(), setting).read(setting.formulas[-1])}
            reference = replace(trial.reference, expression=renamed(trial.reference.expression, value))
            if replace(trial, reference=reference, shown=tuple(renamed(side, value) for side in trial.shown)).equal:
                return setting
    return None


def _deliberate_number(trial: Trial) -> str:
    """A number such as 60 or 1.3, where the derived formula has only small ones. No pen slips into that."""
    if trial.target.place is not None and not is_operator_form(trial.other_side):
        return ""
    rationals = atoms_of(trial.reference.expression, Rational)
    if trial.shown[0].is_number or any(max(abs(number.p), number.q) > SMALL for number in rationals):
        return ""
    return min((numeral for numeral in trial.stray_numbers if len(numeral) > 1), default="")


def _is_misindexed(trial: Trial) -> bool:
    """Whether a name such as R_i was read as one symbol here and as an element of a sequence there."""
    both = Tuple(trial.shown[0], trial.reference.expression)
    elements = {f"{base.name}_{{{index}}}" for base in atoms_of(both, IndexedBase) for index in INDEX_LETTERS}
    return any(symbol.name in elements for symbol in symbols_of(both))


def _single_observations(expression: Expr) -> set[Expr]:
    """The observations that stand outside any sum, such as the last failure."""
    running = {index for total in atoms_of(expression, Sum, Product) for index in total.variables}
    return {element for element in atoms_of(expression, Indexed) if not element.has(*running)}


def _untried_definition(trial: Trial) -> Equation | None:
    """An abbreviation whose reading nothing vouches for."""
    view, paper = trial.view, trial.view.paper

    def is_vouched_for(definition: Equation) -> bool:
        users = paper.glossary.users(definition, before=view.claim)
        return any(view.standing(user, place).confirmed for user in (definition, *users) for place in user.formulas)

    abbreviations = (e for e in view.used_beyond_the_model() if not (paper.kind_of(e) or e.is_supplied))
    return next((definition for definition in abbreviations if not is_vouched_for(definition)), None)


def _of_the_binding(trial: Trial) -> list[Obstacle]:
    obstacles = [Obstacle(reason, fatal) for reason, fatal in trial.view.world.notes.doubts.items()]
    if trial.strength < Strength.SURE:
        obstacles.append(Obstacle("it is not sure that this is what it means", trial.strength == Strength.POSSIBLE))
    if (untried := _untried_definition(trial)) is not None:
        reason = (
            f"the fault may be in ${untried.written(0)}$ of ({untried.title}), which no equation that holds has used"
        )
        obstacles.append(Obstacle(reason))
    if trial.view.world.notes.suspects:
        obstacles.append(Obstacle("it rests on an equation that is wrong", fatal=True))
    return obstacles
