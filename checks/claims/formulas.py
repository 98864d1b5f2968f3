"""One printed side against a derived formula."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from sympy import Expr, Indexed

from checks.claims.implicit import judge_at_root
from checks.claims.numbers import has_decimals, is_number, judge_number
from checks.claims.question import Question
from checks.claims.undefined import judge_undefined, undefined_in
from checks.compare.equality import compare
from checks.compare.judge import judge
from checks.compare.screen import probably_equal
from checks.findings import Finding, Verdict
from checks.latex.meaning import readings
from checks.latex.tree import Node
from checks.quantities.roots import Root, by_name

_SCREENED = {True: Verdict.AGREES, False: Verdict.REFUTED, None: Verdict.UNDECIDED}


def screen(question: Question, meanings: Sequence[Expr], references: Sequence[Expr]) -> bool | None:
    """Whether some reading seems equal to some reference."""
    outcomes = set()
    for printed, reference in ((question.tied(m), question.tied(r)) for r in references for m in meanings):
        outcomes.add(probably_equal(printed, reference, question.domain(printed, reference), question.slack))
        if True in outcomes:
            return True
    return None if None in outcomes else False


def judge_values(question: Question, printed: Expr, reference: Expr, roots: Collection[Root] = ()) -> Finding:
    """Two formulas that have been read already, so that nothing can be mended. The unknowns of `roots` solve them."""
    if roots := {*roots, *reference.atoms(Root)}:
        return _at_roots(question, question.tied(printed), reference, roots)
    if question.quick:
        return Finding(_SCREENED[screen(question, [printed], [reference])], "")
    sides = question.tied(printed), question.tied(reference)
    return compare(*sides, question.domain(*sides), question.slack)


def _at_roots(question: Question, printed: Expr, reference: Expr, roots: set[Root]) -> Finding:
    root, *others = sorted(roots, key=str)
    finding = judge_at_root(question, printed, by_name(reference), root)
    free = question.scope.setting.model and set(question.scope.bench.parameters) & root.residual.free_symbols
    if finding.verdict is Verdict.REFUTED and (others or (free and free - {root.unknown} and question.at_estimates)):
        reason = "It does not follow from one likelihood equation alone, and the system has no closed solution."
        return Finding(Verdict.UNDECIDED, reason, hint='Enter each equation as is = "score".')
    return finding


def judge_formula(question: Question, node: Node, references: Sequence[Expr]) -> Finding:
    """Judge the side `node`, which may equal any one of the references."""
    meanings = readings(node, question.scope.notation(node, question.fixed))
    rounded = has_decimals(node) or "approx" in question.printed.node.ops or question.at_values
    if rounded and all(map(is_number, (*meanings, *references))):
        return judge_number(question, node, meanings, references)
    named = [by_name(reference) for reference in references]
    lone = undefined_in(question, meanings[0], named[0])
    if (lone or named != list(references) or question.quick) and not (equal := screen(question, meanings, named)):
        if lone:
            return judge_undefined(question, meanings[0], named, lone)
        if named != list(references):
            return judge_values(question, meanings[0], references[0])
    if question.quick:
        return Finding(_SCREENED[equal], "")
    return _by_names(question, node, meanings, named) or _written_out(question, node, meanings[0], named)


def _by_names(question: Question, node: Node, meanings: Sequence[Expr], references: Sequence[Expr]) -> Finding | None:
    """Where the data enter only through sums that the paper names, each name is a plain symbol.

    Counterexamples are then short. Sums may be tied to each other, so a refutation must hold for the data too.
    """

    def short(formula: Expr) -> Expr:
        return question.abbreviated(question.fixed(formula), constant_only=True)

    named = [short(reference) for reference in references]
    if question.ties or named == list(references) or any(each.has(Indexed) for each in named):
        return None
    notation = question.scope.notation(node, short)
    printed = readings(node, notation)[0]
    if printed.has(Indexed):
        return None
    domain = question.domain(printed, named[0])
    domain = replace(domain, conditions=tuple(map(short, domain.conditions)))
    finding = judge(question.printed.text, node, named, notation, domain, question.slack, mend=question.mend)
    return None if finding.verdict is Verdict.REFUTED and screen(question, meanings, references) else finding


def _written_out(question: Question, node: Node, printed: Expr, references: Sequence[Expr]) -> Finding:
    notation = question.scope.notation(node, question.fixed)
    through = question.tied if question.ties and printed.has(*question.ties) else None
    tied = [question.tied(reference) for reference in references]
    domain = question.domain(printed, tied[0])
    return judge(
        question.printed.text, node, tied, notation, domain, question.slack, mend=question.mend, through=through
    )
