"""Whether the prose has left the model behind, so that a mismatch with it is no error.

After a turn of the prose nothing is refuted, until an equation that holds shows the model to be still in hand.
"""

from functools import partial

from checks.inference.judging.examiner import Examiner
from checks.inference.judging.hearing import Outcome, Ruling
from checks.inference.judging.trials import Trial
from checks.inference.meaning.definitions import symbols_of
from checks.inference.outline.cues import cues_in
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import operator_of
from checks.inference.outline.kinds import KINDS
from checks.inference.outline.paper import LIKELIHOODS
from checks.inference.outline.steps import claimed_places, is_operator_form
from checks.inference.outline.turns import LOOK_BACK, Change, Turn

ORDER_STATISTIC = "order statistic"
LONG = 30  # nodes of the syntax tree


def departure(examiner: Examiner, equation: Equation, ruling: Ruling) -> Turn | None:
    """The turn that may explain why a side seems wrong, or why an equation that it rests on does."""
    trial = ruling.trial
    if ruling.outcome is not Outcome.WRONG or trial is None:
        return None
    basis = _basis(trial)
    evident = _is_a_step(trial) or not ruling.follows_from and _is_a_plain_slip(trial)
    for turn, place in () if evident else reversed(equation.words.turns.items()):
        if _bears_on(turn, place, trial, basis) and not _is_lifted(examiner, turn, place, trial):
            return turn
    earlier = (source for source in dict.fromkeys((*ruling.follows_from, *basis)) if source.index < equation.index)
    return next(filter(None, (_of_an_equation(examiner, source) for source in earlier)), None)


def _is_a_step(trial: Trial) -> bool:
    """Whether the side before it spells out what it is, with no expectation over a variable that may have changed."""
    other = trial.other_side
    return other is not None and not (is_operator_form(other) and any(map(operator_of, other.walk())))


def _is_a_plain_slip(trial: Trial) -> bool:
    """One edit that no other quantity would account for: any in a long formula, or of a sign or a name."""
    if len(trial.edits) != 1 or not trial.is_slip or trial.surplus or trial.lacking:
        return False
    if sum(1 for _ in trial.view.node(trial.place).walk()) >= LONG:
        return True
    changed = {trial.edits[0].old.strip(), trial.edits[0].new.strip()}
    is_qualified = any(turn.change.is_brief for turn in trial.view.claim.words.turns)
    return not is_qualified and (changed == {"+", "-"} or changed <= trial.view.paper.parameters.keys())


def _of_an_equation(examiner: Examiner, equation: Equation) -> Turn | None:
    def first() -> Turn | None:
        return next(filter(None, map(partial(departure, examiner, equation), _rulings(examiner, equation))), None)

    return examiner.remember(("departure", equation), first)


def _rulings(examiner: Examiner, equation: Equation) -> list[Ruling]:
    examiner.consultations.read(equation)
    places = claimed_places(examiner.paper, equation) if equation.keys and not equation.is_supplied else ()
    return [examiner.rule(equation, place) for place in places if equation.sides[place].node]


def _basis(trial: Trial) -> list[Equation]:
    """The earlier statements about the model that the reference comes from."""
    view, notes = trial.view, trial.view.world.notes
    sources = dict.fromkeys((*notes.model, *notes.used))
    return [source for source in sources if source.index < view.claim.index and view.paper.kind_of(source)]


def _bears_on(turn: Turn, place: int, trial: Trial, basis: list[Equation]) -> bool:
    """Whether a turn, made just before the equation at `place`, could cause this mismatch."""
    claim, indices = trial.view.claim, [source.index for source in basis]
    laws = (law for source in basis for law in trial.view.paper.laws_for(source)[:1])
    describing = {known.stem for law in laws for known in law.first.words.turns}
    if turn.change is Change.MODIFIER:
        return place == claim.index and turn.stem not in describing and _is_named_by(turn.symbol, trial)
    if not basis or place <= (min(indices) if turn.change is Change.VALUE else max(indices)):
        return False
    match turn.change:
        case Change.VALUE:
            return bool(_taken_away(turn, trial))
        case Change.NUMBER:
            return turn.symbol in trial.stray_numbers
        case Change.SYMBOL:
            return turn.symbol in trial.surplus and not trial.lacking
        case Change.REGULARISED:
            return False  # whether that is the cause can be tested, and `notations` does
    if turn.change is Change.SUBJECT and _is_worked_from_the_sample(trial, basis):
        return False
    introduces_it = turn.change is Change.SUBJECT or cues_in(turn.words) == [ORDER_STATISTIC]
    if introduces_it and ORDER_STATISTIC in trial.reference.claim:
        return False  # authors come to these by way of systems and extremes
    return turn.change is Change.CASE or turn.stem not in describing


def _is_worked_from_the_sample(trial: Trial, basis: list[Equation]) -> bool:
    """A printed likelihood or posterior says what the data are, and only an estimate may still be made another way."""
    paper = trial.view.paper
    printed = any(paper.kind_of(source) in (*LIKELIHOODS, "posterior") for source in basis)
    return printed and paper.kind_of(trial.view.claim) != "mle"


def _is_named_by(cue: str, trial: Trial) -> bool:
    """Whether a cue is among those that the side is known by."""
    kind = KINDS.get(trial.view.paper.kind_of(trial.view.claim))
    losses = ("loss", *KINDS["loss"].cues) if "loss" in trial.reference.claim else ()
    return trial.target.place is None and kind is not None and cue in (kind.name, *kind.cues, *losses)


def _taken_away(turn: Turn, trial: Trial) -> set[str]:
    """The symbols that the side lacks, and that the turn may have given a value."""
    expected, shown = ({s.name for s in symbols_of(side)} for side in (trial.reference.expression, trial.shown[0]))
    lacking = trial.lacking | (expected - shown)
    return {key for key in lacking if turn.symbol in ("", key)}


def _is_lifted(examiner: Examiner, turn: Turn, place: int, trial: Trial) -> bool:
    """Whether an equation since the turn holds under the model as it was before, and has what the turn would take."""
    index = trial.view.claim.index
    missing = _taken_away(turn, trial) if turn.change is Change.VALUE else None
    for later in reversed(examiner.paper.equations[max(place, index - LOOK_BACK) : index]):
        if missing is not None and missing.isdisjoint(examiner.paper.glossary.free_keys(later)):
            examiner.consultations.read(later)
            continue
        matches = (r.trial for r in _rulings(examiner, later) if r.outcome is Outcome.HOLDS and r.trial)
        if any(basis and all(source.index < place for source in basis) for basis in map(_basis, matches)):
            return True
    return False
