"""Ties names to verdicts: the study of a paper that can rule on its equations."""

from collections.abc import Callable

from sympy import Expr

from checks.inference.judging.hearing import Hearing, Outcome, Ruling
from checks.inference.meaning.calls import functions_in, resolve_call
from checks.inference.meaning.names import resolve_name
from checks.inference.meaning.operators import resolve_operator
from checks.inference.meaning.study import Standing, Study
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import Head, is_special_function
from checks.inference.outline.steps import claimed_places
from checks.inference.references.catalog import references
from checks.inference.references.expansions import formal_term
from checks.inference.references.request import HANDLERS, Request
from checks.latex.errors import Undefined
from checks.latex.notation import Reader
from checks.latex.tree import Node
from derive.derivation import DoesNotExist


class Examiner(Study):
    """Each side is ruled on once, when it is first asked about."""

    def rule(self, equation: Equation, place: int) -> Ruling:
        """The ruling on one side."""
        with self.consultations.during(equation):
            return self.remember(("ruling", equation, place), Hearing(self, equation, place).rule)

    def standing(self, equation: Equation, place: int) -> Standing:
        with self.consultations.during(equation):
            self.consultations.read(equation)
            return self._standing(equation, place)

    def _standing(self, equation: Equation, place: int) -> Standing:
        defines = not self.paper.kind_of(equation) and place == equation.formulas[0]
        defines = defines and not (equation.head and is_special_function(equation.head))
        if defines or place not in claimed_places(self.paper, equation) or equation.sides[place].node is None:
            return Standing()
        ruling = self.rule(equation, place)
        trial = ruling.trial
        if ruling.outcome is Outcome.OPEN or trial is None or trial.place != place:
            if trial is None or trial.place != place or trial.equal is not False:
                return Standing()
            unsure = trial.reference.through or ruling.obstacle and ruling.obstacle.fatal
            return Standing(reference=None if unsure else trial.reference.expression, disputed=True)
        reference = None if trial.reference.through else trial.reference.expression
        wrong = ruling.outcome is Outcome.WRONG
        if not wrong and not trial.reference.slack.variables:
            reference = None  # it would only repeat what is printed
        if wrong and trial.edits:
            reference = trial.mended
        conditions = trial.view.world.conditions
        is_prior = wrong and self.paper.kind_of(equation) == "prior"
        unnormalised = is_prior and bool(trial.reference.through) and len(trial.edits) != 1
        return Standing(wrong, not wrong, reference, conditions, trial.reference.claim, unnormalised=unnormalised)

    def derived(self, view: View, head: Head, kind: str) -> Expr:
        def first() -> Expr:
            if kind not in HANDLERS:
                raise Undefined(f"${head.key}$ is not derived", name=head.key)
            found = next((r for r in references(kind, Request(view, head)) if r.through is None), None)
            if found is None:
                raise Undefined(f"${head.key}$ has no closed form", name=head.key)
            return found.expression

        try:
            return view.world.remember(("derived", head.name, head.argument_keys, kind), first)
        except DoesNotExist as error:
            raise Undefined(str(error)) from error

    def resolve(self, view: View, node: Node, reader: Reader) -> Expr | None:
        if (term := formal_term(view, node, reader)) is not None:
            return term
        if node.name:
            return resolve_name(view, node, reader)
        if node.kind not in ("call", "power"):
            return None
        try:
            value = resolve_operator(view, node, reader)
        except DoesNotExist as error:
            raise Undefined(str(error), node.start) from error
        return resolve_call(view, node, reader) if value is None and node.kind == "call" else value

    def functions(self, view: View, trees: tuple[Node, ...]) -> dict[str, Callable[..., Expr]]:
        return functions_in(view, trees)
