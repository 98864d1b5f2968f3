"""The claim that a formula is one of the model's quantities."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import sympy as sp
from sympy import Basic, Expr

from checks.claims.formulas import judge_values
from checks.claims.implicit import balanced
from checks.claims.plots import curve_of
from checks.claims.question import Question, is_rule
from checks.claims.rules import judge_rule
from checks.claims.scope import Scope
from checks.claims.sides import combined, judge_side, with_replacement
from checks.claims.titles import is_chain, quantity_of, title_and_sides
from checks.closed_forms import Check, settled
from checks.compare.domain import EXACT, Domain, Slack
from checks.findings import Finding, ShownStep, Verdict
from checks.latex.tree import Node
from checks.quantities import QUANTITIES, QuantityKind
from checks.quantities.bayes import IMPROPER
from checks.quantities.estimation import closed_estimates
from checks.quantities.lindley import sigma_written_out
from checks.quantities.roots import Root
from derive.derivation import Derivation, Step

LONGEST_SHOWN = 150  # operations; a longer formula is shown with the derivatives of the log-likelihood by name


@lru_cache(maxsize=256)
def _settled(derivation: Derivation, conditions: tuple[Basic, ...]) -> tuple[Derivation, Check]:
    return settled(derivation, Domain(conditions))


def judge_quantity(question: Question) -> Finding:
    """Every side of the formula but its title must equal the derived quantity."""
    scope, node = question.scope, question.printed.node
    assert scope.statement
    kind, derivation = QUANTITIES[scope.statement.kind], scope.claimed()
    scope.noted(derivation)
    question = replace(question, ties=_ties(question, kind))
    if not question.quick:
        derivation = _checked(question, derivation)
    reference = question.fixed(derivation.expression)
    if is_rule(reference):
        finding = judge_rule(question, node, reference)
    elif kind.by_equation:
        finding = _judge_equation(question, node, reference)
    else:
        finding = _judge_sides(question, kind, reference)
    if question.quick:
        return finding
    if sp.count_ops(derivation.expression) > LONGEST_SHOWN:
        derivation = Scope(scope.file, scope.statement, scope.options, replace(scope.reading, by_name=True)).claimed()
    return explained(question, with_replacement(question, finding, question.fixed(derivation.expression)), derivation)


def _ties(question: Question, kind: QuantityKind) -> dict[sp.Symbol, Expr]:
    """The symbols that the others determine. A side with hats may have been simplified by the likelihood equations."""
    scope = question.scope
    if kind.ties:
        return kind.ties(scope.bench)
    if kind.holds_sigma:
        return sigma_written_out(scope.bench, scope.printed_value())
    last = title_and_sides(question.printed.node, kind.name)[1][-1]
    with_hats = kind.at_estimates and any(part.key.startswith(r"\hat") for part in last.walk())
    return closed_estimates(scope.bench) if with_hats and not _is_equation(question, kind, last) else {}


def _is_equation(question: Question, kind: QuantityKind, side: Node) -> bool:
    """Whether the side is set to zero."""
    node = question.printed.node
    return kind.set_to == 0 and is_chain(node) and node.children[-1].value == "0" and side != node.children[-1]


def _checked(question: Question, derivation: Derivation) -> Derivation:
    """A closed form is used only once quadrature has had its say."""
    if derivation.definition is None or not isinstance(derivation.expression, Expr) or derivation.expression.has(Root):
        return derivation
    if derivation.definition.has(sp.Derivative, sp.Subs):  # no stand-in for an abstract function fits a named support
        return derivation
    found, check = _settled(derivation, question.domain().conditions)
    confirmed = (Step("Quadrature of the defining integral confirms this."),) * (check is Check.QUADRATURE)
    return replace(found, steps=(*found.steps, *confirmed))


def explained(question: Question, finding: Finding, derivation: Derivation) -> Finding:
    """The finding with the derived form, its conditions and its steps, in the paper's names."""
    reference = question.fixed(derivation.expression)
    reference = reference.args[0] if isinstance(reference, sp.FiniteSet) else reference
    numeric = (
        finding.derived is not None and (reference.is_number or question.at_values) and isinstance(reference, Expr)
    )
    needs = (question.fixed(condition) for condition in derivation.conditions)
    steps = (
        ShownStep(step.text, None if step.formula is None else question.shown(step.formula))
        for step in derivation.steps
    )
    return replace(
        finding,
        derived=finding.derived if numeric else question.shown(_equation_of(reference)),
        conditions=(*finding.conditions, *(question.shown(each) for each in needs if each is not sp.true)),
        steps=tuple(dict.fromkeys(steps)),
        plots=(*finding.plots, *curve_of(question, reference)),
    )


def _equation_of(reference: Basic) -> Basic:
    return sp.Eq(reference.residual, 0, evaluate=False) if isinstance(reference, Root) else reference


def _judge_equation(question: Question, node: Node, value: Expr) -> Finding:
    """An equation must hold when its unknown has the derived value."""
    sides = node.children[-2:] if is_chain(node) else (node,)
    left, right = (*(question.fixed(question.scope.value(side)) for side in sides), sp.S.Zero)[:2]
    left, right = balanced(question.tied(left), question.tied(right))
    return judge_values(question, left, right, value.atoms(Root))


def _judge_sides(question: Question, kind: QuantityKind, reference: Basic) -> Finding:
    node = question.printed.node
    title, sides = title_and_sides(node, kind.name)
    first = node.children.index(sides[0]) if is_chain(node) else 0
    findings, names = [], []
    for place, side in enumerate(sides, start=first):
        if side is not sides[-1] and _is_another_title(question, side):
            continue
        slack = _stated_slack(question, kind, proportional="propto" in node.ops[:place])
        findings.append(_judge_one(replace(question, slack=slack), kind, side, reference))
        names.append(f"side {place + 1}")
    return combined(question, findings, names)


def _is_another_title(question: Question, side: Node) -> bool:
    glossary = question.scope.glossary
    return bool(side.name) and side.key not in glossary.declared and not glossary.value(side)


def _variables(question: Question, kind: QuantityKind) -> tuple[Expr, ...]:
    """What a constant is free of."""
    scope = question.scope
    assert scope.statement
    stated = quantity_of(scope.statement, scope.file).options
    if kind.pointwise:
        return (scope.read(stated["point"]) if "point" in stated else scope.bench.family.variable,)
    if "point" in stated:
        return (scope.read(stated["point"]),)
    if kind.normalised and "of" in stated:
        return (scope.read(stated["of"]),)
    return scope.bench.parameters if scope.setting.model else ()


def _stated_slack(question: Question, kind: QuantityKind, proportional: bool) -> Slack:
    """Authors write a log-likelihood as proportional to another when they drop a term."""
    up_to = question.scope.options.get("up_to")
    if not (up_to or proportional):
        return EXACT
    additive = kind.droppable == "term" or (up_to == "constant" and kind.droppable != "factor" and not kind.pointwise)
    return Slack("term" if additive else "factor", _variables(question, kind))


def _judge_one(question: Question, kind: QuantityKind, side: Node, reference: Basic) -> Finding:
    """A side that fails as it stands may still be right but for a constant, or as an equation."""
    reference = _without_constant(reference, question.slack)
    quick = replace(question, quick=True)
    is_equation = _is_equation(question, kind, side)
    lenient = (kind.droppable and question.slack == EXACT) or is_equation
    if lenient and isinstance(reference, Expr) and judge_side(quick, side, reference).verdict is Verdict.REFUTED:
        found = _as_equation(question, side) if is_equation else _but_for_a_constant(question, kind, side, reference)
        if found and found.verdict.holds:
            return found
    return judge_side(question, side, reference)


def _without_constant(reference: Basic, slack: Slack) -> Basic:
    """What is left open need not be evaluated, and a normalising integral may take long."""
    if slack.kind != "factor" or not isinstance(reference, Expr) or not reference.has(sp.Integral):
        return reference
    return sp.Mul(*(part for part in sp.Mul.make_args(reference) if part.free_symbols & set(slack.variables)))


def _as_equation(question: Question, side: Node) -> Finding | None:
    """A score that is set to zero may have been multiplied through, or have had other estimates put in."""
    scope = question.scope
    assert scope.statement
    by = quantity_of(scope.statement, scope.file).options.get("by")
    if len(by or ()) > 1 or side != title_and_sides(question.printed.node, scope.statement.kind)[1][-1]:
        return None
    equation = QUANTITIES["likelihood equation"]
    assert equation.ties
    value = scope.bench.value(equation.name, by=(scope.read(by[0]),) if by else scope.bench.parameters)
    return _judge_equation(replace(question, ties=equation.ties(scope.bench)), side, question.fixed(value))


def _but_for_a_constant(question: Question, kind: QuantityKind, side: Node, reference: Expr) -> Finding | None:
    assert kind.droppable
    variables = _variables(question, kind)
    has_constant = question.scope.value(side).as_independent(*variables, as_Add=False)[0] != 1
    if kind.normalised and has_constant and IMPROPER not in question.scope.claimed().steps:
        return None
    loose = replace(question, slack=Slack(kind.droppable, variables), mend=False)
    reference = _without_constant(reference, loose.slack)
    if not judge_side(replace(loose, quick=True), side, reference).verdict.holds:
        return None
    names = ", ".join(f"${variable.name}$" for variable in variables)
    reason = f"Right up to a {kind.droppable} that is free of {names}."
    finding = judge_side(loose, side, reference)
    return Finding(Verdict.CONDITIONAL, reason) if finding.verdict.holds else finding
