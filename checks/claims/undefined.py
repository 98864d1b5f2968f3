"""A symbol that the paper never defines leaves a claim undecided, with the definition that would make it true."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from checks.auditfile.contents import formulas_in
from checks.claims.question import Question
from checks.claims.titles import arguments_of, names_in, title_of
from checks.findings import Finding, Verdict
from checks.quantities.roots import by_name
from derive.solving import solve
from derive.sums import expand_logs
from derive.tidy import size, tidy


def _names(formula: Expr) -> dict[str, Symbol]:
    return {symbol.name: symbol for symbol in formula.free_symbols if isinstance(symbol, Symbol)}


def undefined_in(question: Question, printed: Expr, reference: Expr) -> list[Symbol]:
    """The symbols that the formula prints on one side only, and that nothing in the file introduces."""
    scope = question.scope
    assert scope.statement
    stated = {key: value for key, value in scope.options.items() if key not in ("notation", "other_scan")}
    known = {*scope.glossary.declared, *scope.setting.notation.values, *names_in(formulas_in(stated))}
    known |= {argument.key for argument in arguments_of(title_of(scope.statement))}
    left, right = _names(printed), _names(by_name(reference))
    lone = (left.keys() ^ right.keys()) & names_in([question.printed]) - known
    return [{**left, **right}[name] for name in sorted(lone)]


def judge_undefined(
    question: Question, printed: Expr, references: Sequence[Expr], symbols: Sequence[Symbol]
) -> Finding:
    """The finding on a formula that does not hold as it stands, and has these undefined symbols."""
    names = ", ".join(f"${symbol.name}$" for symbol in symbols)
    reason = f"{names} {'is' if len(symbols) == 1 else 'are'} never defined."
    value = sp.Dummy(real=True)
    gaps = ((printed - each).xreplace({symbols[0]: value}) for each in references if len(symbols) == 1)
    found = [tidy(expand_logs(root.expression)) for gap in gaps if (root := solve(gap, value))]
    if not found:
        return Finding(Verdict.UNDECIDED, reason, hint="Add the definition under [notation], or a range under `given`.")
    definition = f"${symbols[0].name} = {question.shown(min(found, key=size))}$"
    hint = f"If the paper means {definition}, add that under [notation]."
    return Finding(Verdict.UNDECIDED, f"{reason} The equation is true if {definition}.", hint=hint)
