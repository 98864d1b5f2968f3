"""From a ruling to a finding: the full comparison, and the words that say what was claimed and why."""

from dataclasses import replace
from functools import lru_cache

from sympy import Ne

from checks.compare.judge import judge, not_read
from checks.compare.sites import apply
from checks.findings import Edit, Finding, ShownStep, Verdict
from checks.inference.judging.caution import Obstacle
from checks.inference.judging.departures import departure
from checks.inference.judging.examiner import Examiner
from checks.inference.judging.hearing import Outcome, Ruling
from checks.inference.judging.trials import Trial
from checks.inference.meaning.definitions import distinct_parts
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import called_in, head_of, is_bare, operator_of
from checks.inference.outline.paper import LIKELIHOODS, Paper
from checks.inference.outline.steps import claimed_places, first_user, is_operator_form, span_of
from checks.inference.outline.turns import Turn
from checks.latex.errors import BeyondLimit, Undefined
from checks.latex.printer import to_latex
from derive.derivation import Step

_REBIND = "If it means something else, give it an `is` in the file that `eqaudit init` writes."
# A near miss that is longer than this helps nobody.
LONGEST_HINT = 400
LONGEST_STEP = 80  # distinct parts of its formula
SHORT = 10  # distinct parts
_latex = lru_cache(maxsize=1024)(to_latex)  # a paper's claims share their first steps


def finding_on(examiner: Examiner, equation: Equation, place: int) -> Finding:
    """Judge one side. The finding's formula is the part of the chain that ends with it."""
    side = equation.sides[place]
    if side.fault:
        found = not_read(equation.text, side.fault)
    else:
        try:
            with examiner.consultations.during(equation):
                ruling = _by_its_use(examiner, equation) or examiner.rule(equation, place)
                if turn := departure(examiner, equation, ruling):
                    ruling = Ruling(Outcome.OPEN, ruling.trial, obstacle=_after(turn))
                found = _from_ruling(examiner, ruling, equation, place)
        except BeyondLimit as error:
            found = not_read(equation.text, error)
    return _cut(found, equation.text, span_of(examiner.paper, equation, place))


def _after(turn: Turn) -> Obstacle:
    words = turn.words if "$" in turn.words else f'"{turn.words}"'
    return Obstacle(f"after {words} the text may speak of something else", fatal=True)


def _by_its_use(examiner: Examiner, definition: Equation) -> Ruling | None:
    """The ruling on an abbreviation, if the first result that uses it finds a slip in it."""
    user = first_user(examiner.paper, definition)
    for place in claimed_places(examiner.paper, user) if user else ():
        blamed = examiner.rule(user, place).blamed if user and user.sides[place].node else None
        if blamed and blamed.view.claim is definition:
            return Ruling(Outcome.WRONG, blamed)
    return None


def _from_ruling(examiner: Examiner, ruling: Ruling, equation: Equation, place: int) -> Finding:
    trial = ruling.trial
    if ruling.outcome is Outcome.OPEN or trial is None:
        return _open(examiner, ruling, equation, place)
    wrong = ruling.outcome is Outcome.WRONG
    found = _compared(trial, wrong)
    if not wrong and found.verdict is Verdict.REFUTED:
        reason = "It holds at ordinary values, but not on all of the range that was assumed for its symbols."
        found = Finding(Verdict.UNDECIDED, reason, derived=found.derived, hint="State the ranges with `given`.")
    elif trial.reference.omitted and found.verdict.holds:
        found = replace(found, verdict=Verdict.CONDITIONAL, reason=trial.reference.omitted)
    causes = tuple(cause.title for cause in ruling.follows_from) if found.verdict is Verdict.REFUTED else ()
    return replace(
        found,
        claim=trial.reference.claim,
        binding=_binding(trial),
        follows_from=causes,
        steps=found.steps or _steps(trial),
        conditions=found.conditions if found.verdict is Verdict.CONDITIONAL else _conditions(trial),
        scan_fault=examiner.paper.scanned and found.verdict is Verdict.REFUTED,
    )


def _compared(trial: Trial, wrong: bool) -> Finding:
    """The full comparison. The edits that the ruling rests on are not searched for again."""
    view, reference, text = trial.view, trial.reference, trial.view.claim.text
    node = view.node(trial.place)
    found = judge(
        text,
        node,
        reference.expression,
        view.notation,
        trial.domain,
        reference.slack,
        mend=False,
        through=reference.through,
    )
    if found.verdict is not Verdict.REFUTED or not wrong:
        return found
    if trial.edits:
        return replace(found, edits=trial.edits, correction=apply(text, trial.edits))
    if reference.through or trial.has_operator or not found.derived:
        return found
    whole = (Edit(node.start, node.end, text[node.start : node.end], found.derived),)
    return replace(found, edits=whole, correction=apply(text, whole), replacement=True)


def _binding(trial: Trial) -> str:
    titles = (f"({source.title})" for source in trial.view.world.notes.model if source is not trial.view.claim)
    sources = ", ".join(dict.fromkeys(titles))
    return f"Known by {trial.target.why}" + (f"; derived from {sources}." if sources else ".")


def _conditions(trial: Trial) -> tuple[str, ...]:
    """Where the sides were compared, without the long conditions that only keep a denominator from zero."""
    telling = (c for c in trial.domain.conditions if not isinstance(c, Ne) or len(distinct_parts(c)) <= SHORT)
    return tuple(map(_latex, telling))


def _steps(trial: Trial) -> tuple[ShownStep, ...]:
    """The derivation: each formula once, and none that would fill a page."""
    steps: dict[object, Step] = {}
    for step in trial.reference.steps:
        if step.formula is None or len(distinct_parts(step.formula)) <= LONGEST_STEP:
            steps.setdefault(step.text if step.formula is None else step.formula, step)
    return tuple(ShownStep(s.text, None if s.formula is None else _latex(s.formula)) for s in steps.values())


def _open(examiner: Examiner, ruling: Ruling, equation: Equation, place: int) -> Finding:
    if definition := _as_definition(examiner, ruling, equation, place):
        return definition
    trial, obstacle = ruling.trial, ruling.obstacle
    if trial is None and any(node.kind == "matrix" for tree in equation.nodes for node in tree.walk()):
        return Finding(Verdict.UNDECIDED, "Not checked: it is an equation between matrices.")
    if trial is None:
        fault = ruling.fault or Undefined(obstacle.reason if obstacle else "it is not clear what this claims")
        found = not_read(equation.text, fault)
        kind = examiner.paper.kind_of(equation)
        return replace(found, claim=kind and f"the {kind}", hint=found.hint or _REBIND)
    reference = trial.reference
    if trial.target.place is not None and is_bare(equation.sides[trial.target.place].node):
        return Finding(Verdict.UNDECIDED, "It is an equation to be solved, and none that was derived.", hint=_REBIND)
    if trial.equal is None:
        reason = f"It could not be evaluated, to compare it with what it seems to be: {reference.claim}."
    else:
        reason = f"It is not {reference.claim}, but {obstacle.reason if obstacle else 'another reading is open'}."
    derived = None if reference.through else to_latex(reference.expression)
    near = f"As {reference.claim}, it would be ${derived}$. " if derived and len(derived) < LONGEST_HINT else ""
    hint = obstacle.hint if obstacle and obstacle.hint else near + _REBIND
    return Finding(
        Verdict.UNDECIDED, reason, derived=derived, claim=reference.claim, binding=_binding(trial), hint=hint
    )


def _as_definition(examiner: Examiner, ruling: Ruling, equation: Equation, place: int) -> Finding | None:
    """The finding on a side that asserts nothing, if this is one."""
    paper, head, trial = examiner.paper, equation.head, ruling.trial
    kind, first = paper.kind_of(equation), place == equation.formulas[0]
    name = f"${equation.entry.key if equation.entry else equation.written(0)}$"
    solved = head is None and len(equation.formulas) == 2 and equation.is_level(1)
    level = kind in ("cdf", "survival", "score", "")
    if (
        solved
        and is_operator_form(equation.sides[0].node)
        or level
        and is_bare(equation.sides[place].node)
        and (head or not first)
    ):
        return Finding(Verdict.DEFINITION, "It names a value, or sets an equation to be solved.", claim="notation")
    if place and not first and (alias := _new_name(paper, equation, place)):
        return Finding(Verdict.DEFINITION, f"It names this value ${alias}$.", claim="notation")
    if head is None and _introduces_function(paper, equation):
        return Finding(Verdict.DEFINITION, f"It defines {name}.", claim=f"the definition of {name}")
    if head is None or not first:
        return None
    missed = trial is not None and trial.strength > Strength.POSSIBLE and trial.equal is False
    given = kind in ("loss", "prior", "hyperprior", "expanded function") or equation in paper.law_of
    of_scheme = kind in LIKELIHOODS and "other scheme" in equation.words.around and any(called_in(equation.nodes[1]))
    generic = kind and not paper.laws_for(equation) or of_scheme
    named = bool(kind and "let" not in equation.words.near and equation.keys or paper.sure_kind_of(equation))
    named = named or missed and "lindley" in equation.words.around  # a part of the expansion, written out
    if given and not missed or generic or not named:
        what = f"the {kind}" if given or generic else name
        return Finding(
            Verdict.DEFINITION,
            f"It defines {what}.",
            claim=f"the definition of {name}",
            binding="Known by its left side.",
        )
    return None


def _new_name(paper: Paper, equation: Equation, place: int) -> str:
    """The key of the name that a side brings in, if it is only a name that has no other definition."""
    node = equation.sides[place].node
    head = head_of(node) if node else None
    known = head is None or head.key in paper.parameters or paper.glossary.definitions(head.name, equation, called=True)
    return "" if known or head is None else head.key


def _introduces_function(paper: Paper, equation: Equation) -> bool:
    """Whether the left side is a loss function at arguments that are not plain names."""
    first = equation.sides[0].node
    is_call = first is not None and first.bare().kind == "call" and not operator_of(first.bare())
    return bool(is_call and set(equation.words.said) & {"loss", *paper.loss_names})


def _cut(found: Finding, text: str, span: tuple[int, int]) -> Finding:
    """The finding with its formula, its edits and its correction cut down to a span of the chain."""
    start = min((span[0], *(edit.start for edit in found.edits)))
    end = max((span[1], *(edit.end for edit in found.edits)))
    edits = tuple(replace(edit, start=edit.start - start, end=edit.end - start) for edit in found.edits)
    printed = text[start:end]
    return replace(found, printed=printed, edits=edits, correction=apply(printed, edits) if edits else None)
