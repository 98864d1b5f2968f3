"""The ruling on one side of an equation, from quick numerical looks. The full comparison confirms it afterwards."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from checks.inference.judging.abbreviations import mended_definition
from checks.inference.judging.caution import Obstacle, obstacle_to
from checks.inference.judging.notations import other_notation
from checks.inference.judging.targets import Target, targets_of
from checks.inference.judging.trials import Trial, trials
from checks.inference.meaning.study import Study
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.steps import is_operator_form
from checks.latex.errors import Undefined, Unreadable

# A search for a small edit that fails costs a second or more, so only the closest mismatches get one.
SEARCHES = 3
# What the looks for one side may cost, in closed forms evaluated. It is counted in work and not in time, so that the
# verdict is the same on every machine.
WORK = 96


class Outcome(Enum):
    """What became of a side."""

    HOLDS = auto()
    WRONG = auto()
    OPEN = auto()


@dataclass(frozen=True)
class Ruling:
    """The outcome and the trial that it rests on. An open one has the nearest miss, or why there was no trial."""

    outcome: Outcome
    trial: Trial | None = None
    follows_from: tuple[Equation, ...] = ()
    obstacle: Obstacle | None = None
    fault: Unreadable | None = None
    blamed: Trial | None = None  # of a definition that it uses, if the slip is there


@dataclass
class Hearing:
    """The trials of one side so far."""

    study: Study
    equation: Equation
    place: int
    misses: list[Trial] = field(default_factory=list)
    unsettled: list[Trial] = field(default_factory=list)
    loose: Trial | None = None  # a match that leaves something out
    tainted: tuple[Trial, tuple[Equation, ...]] | None = None  # a match by way of refuted equations
    faults: list[Unreadable] = field(default_factory=list)
    looks: dict[bool, dict[object, int]] = field(default_factory=lambda: {True: {}, False: {}})  # their costs
    cut_short: bool = False

    def rule(self) -> Ruling:
        """The ruling, unless the side is right in another notation."""
        ruling = self._in_the_usual_notation()
        if ruling.outcome is Outcome.WRONG and ruling.trial and (words := other_notation(ruling.trial)):
            return Ruling(Outcome.OPEN, ruling.trial, obstacle=Obstacle(f"it would be with {words}"))
        return ruling

    def _in_the_usual_notation(self) -> Ruling:
        """Look for a match with what the side most likely means, then for an error, then for any other meaning."""
        targets = targets_of(self.study.paper, self.equation, self.place)
        if self._is_explicit(targets):
            targets = [target for target in targets if target.place is not None or target.is_guess]
        likely = [target for target in targets if target.strength > Strength.POSSIBLE or target.place is not None]
        if match := self._match(likely):
            wrong = self._wrong_step(likely) if match.reference.weak else None
            return Ruling(Outcome.WRONG, wrong) if wrong else Ruling(Outcome.HOLDS, match)
        if ruling := self._loose_or_tainted():
            return ruling
        candidates = self._closest()
        if wrong := self._mended(trial for trial in candidates if trial.target.strength == Strength.SURE):
            return Ruling(Outcome.WRONG, wrong)
        nearest = candidates[0] if candidates else next(iter(self.unsettled or self.misses), None)
        fault = next((f for f in self.faults if isinstance(f, Undefined)), next(iter(self.faults), None))
        if match := self._match(target for target in targets if target not in likely) or self.loose:
            return self._otherwise_meant(match, nearest)
        wrong = self._mended(candidates)
        if not wrong and candidates and (blamed := mended_definition(candidates[0])):
            slip = Obstacle(f"it is once ${blamed.view.claim.written(0)}$ of ({blamed.view.claim.title}) is corrected")
            return Ruling(Outcome.OPEN, candidates[0], obstacle=slip, blamed=blamed)
        wrong = wrong or next((trial for trial in candidates if obstacle_to(trial) is None), None)
        if wrong and not self._rival_unsettled(wrong):
            return Ruling(Outcome.WRONG, wrong)
        nearest = nearest or next(iter(self.unsettled), None)
        return Ruling(Outcome.OPEN, nearest, obstacle=obstacle_to(nearest) if nearest else None, fault=fault)

    def _wrong_step(self, targets: list[Target]) -> Trial | None:
        """A slip between this side and an earlier one, if it equals none of them."""
        if self._match(target for target in targets if target.place is not None) or self.loose or self.tainted:
            return None
        return self._mended(t for t in self._closest() if t.target.place is not None and obstacle_to(t) is None)

    def _is_explicit(self, targets: list[Target]) -> bool:
        """Whether an earlier side, such as -E[l''], says what this one is, so that no convention can excuse it."""
        first = targets[0] if targets else None
        if first is None or first.place is None or not is_operator_form(self.equation.sides[first.place].node):
            return False
        return self.equation.head is not None and self.study.standing(self.equation, first.place).confirmed

    def _match(self, targets: Iterable[Target]) -> Trial | None:
        for target in targets:
            for trial in trials(self.study, self.equation, self.place, target):
                if isinstance(trial, Unreadable):
                    self.faults.append(trial)
                elif self._is_wasted(trial):
                    continue
                elif trial.equal is None:
                    self.unsettled.append(trial)
                elif not trial.equal:
                    self.misses.append(trial)
                elif causes := self._causes(trial):
                    self.tainted = self.tainted or (trial, causes)
                elif trial.reference.omitted:
                    self.loose = self.loose or trial
                    break
                else:
                    return trial
        return None

    def _is_wasted(self, trial: Trial) -> bool:
        """Whether a trial is not worth a look: a mere guess that has other symbols, or one look too many."""
        unlike = len(trial.surplus) + len(trial.lacking)
        guess = trial.strength == Strength.POSSIBLE and trial.target.place is None
        if guess and (unlike > 1 or trial.shown[0].is_number):
            return True
        promising = not unlike and not guess
        self.looks[promising].setdefault((trial.shown, trial.reference.expression, trial.reference.slack), trial.cost)
        spent = list(self.looks[promising].values())
        if sum(spent[:-1]) < (WORK if promising else WORK // 2):
            return False
        self.cut_short = self.cut_short or promising
        return True

    def _causes(self, trial: Trial) -> tuple[Equation, ...]:
        """The refuted equations, or the refuted step of this one, that a match goes through."""
        return (*trial.view.world.notes.suspects, *(self.equation,) * self._against_a_wrong_step(trial))

    def _against_a_wrong_step(self, trial: Trial) -> bool:
        other = trial.target.place
        return other is not None and other < self.place and self.study.standing(self.equation, other).refuted

    def _loose_or_tainted(self) -> Ruling | None:
        if self.loose:
            exact = (t for t in self.misses if t.view is self.loose.view and not t.reference.omitted)
            altered = next((trial for trial in exact if _is_altered(trial)), None)
            return Ruling(Outcome.WRONG, altered) if altered else Ruling(Outcome.HOLDS, self.loose)
        if self.tainted:
            right = next(iter(self._closest()), None)
            if right is None:
                return Ruling(Outcome.OPEN, obstacle=Obstacle("it follows from an equation that is wrong"))
            return Ruling(Outcome.WRONG, right, self.tainted[1])
        return None

    def _closest(self) -> list[Trial]:
        """The distinct mismatches that may be errors, those with the most symbols in common first."""
        distinct: dict[object, Trial] = {}
        for trial in self.misses:
            obstacle = obstacle_to(trial)
            if not (obstacle and obstacle.fatal or self._against_a_wrong_step(trial)):
                distinct.setdefault((trial.shown, trial.reference.expression, trial.reference.slack), trial)
        return sorted(distinct.values(), key=lambda trial: len(trial.surplus) + len(trial.lacking))[:SEARCHES]

    def _mended(self, candidates: Iterable[Trial]) -> Trial | None:
        """The first mismatch that a small edit mends. In a step, the edit may be to either side."""
        mended = (trial if trial.is_slip else self._other_side_mended(trial) for trial in candidates)
        return next(filter(None, mended), None)

    def _other_side_mended(self, trial: Trial) -> Trial | None:
        other = trial.target.place
        if other is None or is_operator_form(self.equation.sides[other].node):
            return None
        if other < self.place and self.study.standing(self.equation, other).confirmed:
            return None
        return trial.reversed if trial.reversed and trial.reversed.is_slip else None

    def _rival_unsettled(self, wrong: Trial) -> bool:
        """Whether, with no edit to show for it, some other likely meaning could not be evaluated."""
        rivals = (trial.strength > Strength.POSSIBLE and not trial.surplus for trial in self.unsettled)
        return not wrong.edits and (self.cut_short or any(rivals))

    def _otherwise_meant(self, match: Trial, nearest: Trial | None) -> Ruling:
        """A side that equals some other quantity than the one that it is surely called is not settled."""
        misnamed = nearest is not None and nearest.equal is False and obstacle_to(nearest) is None
        if misnamed and match.target.is_guess and self.equation.head:
            return Ruling(Outcome.OPEN, nearest, obstacle=Obstacle(f"it equals {match.reference.claim}"))
        return Ruling(Outcome.HOLDS, match)


def _is_altered(trial: Trial) -> bool:
    """Whether a constant was changed, and not just left out."""
    obstacle = obstacle_to(trial)
    if obstacle and obstacle.fatal or "constant" in trial.view.claim.words.said:
        return False
    if trial.view.paper.kind_of(trial.view.claim) == "posterior":
        return bool(trial.edits)
    return len(trial.edits) == 1 and trial.edits[0].old not in trial.edits[0].new
