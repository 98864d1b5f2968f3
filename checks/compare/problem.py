"""Two expressions made ready for numbers: no abstract function, open constant or indefinite integral is left."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import sympy as sp
from sympy import Basic, Expr, Lambda, Symbol
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from checks.compare.domain import Domain, Slack
from checks.latex.limits import check_substitution
from checks.latex.printer import to_latex
from numeric.evaluation import inputs_of

_X = Symbol("x", positive=True)


class Unsettled(Exception):
    """The comparison cannot be made. The message says why."""


@dataclass(frozen=True)
class Case:
    """Two sides that numbers can be put into. `shown` says what each abstract function was taken to be."""

    printed: Expr
    reference: Expr
    conditions: tuple[Boolean, ...]
    shown: tuple[tuple[str, str], ...] = ()
    solved: tuple[tuple[Symbol, Expr], ...] = ()
    functions: tuple[tuple[str, Lambda], ...] = ()

    def adapted(self, expression: Expr) -> Expr:
        """Another expression, with the same symbols solved for and the same stand-ins as the two sides."""
        for symbol, value in self.solved:
            expression = expression.xreplace({symbol: value})
        return _with_functions(expression, dict(self.functions)) if self.functions else expression

    def mapped(self, rule: Mapping[Basic, Basic]) -> "Case":
        conditions = tuple(condition.xreplace(rule) for condition in self.conditions)
        printed, reference = self.printed.xreplace(rule), self.reference.xreplace(rule)
        return replace(self, printed=printed, reference=reference, conditions=conditions)


@dataclass(frozen=True)
class Problem:
    """`exact` is for proofs and `cases` for numbers; `remark` says how the values compared differ from the sides."""

    exact: Case
    cases: tuple[Case, ...]
    remark: str = ""


def pose(printed: Expr, reference: Expr, domain: Domain, slack: Slack) -> Problem:
    """Turn a claim into equalities that can be tried at points."""
    case, remark = Case(sp.S(printed), sp.S(reference), tuple(domain.conditions)), ""
    if variable := _antiderivative_variable(case):
        case = Case(case.printed.diff(variable), case.reference.diff(variable), case.conditions)
        remark = f"The values are those of the derivatives in ${to_latex(variable)}$."
    case = _with_equalities_used(case)
    if slack.kind != "none":
        case, remark = _relative(case, slack)
    return Problem(case, tuple(_concrete(case, domain)), remark)


def _antiderivative_variable(case: Case) -> Symbol | None:
    integrals = case.printed.atoms(sp.Integral) | case.reference.atoms(sp.Integral)
    variables = {limit[0] for integral in integrals for limit in integral.limits if len(limit) == 1}
    if len(variables) > 1:
        raise Unsettled("there are indefinite integrals in several variables")
    return variables.pop() if variables else None


def _with_equalities_used(case: Case) -> Case:
    """A random point never meets an equality, so each one is solved for a symbol, which is then put in."""
    for position, condition in enumerate(case.conditions):
        if not isinstance(condition, sp.Eq):
            continue
        gap = condition.lhs - condition.rhs
        bound = {s for total in gap.atoms(sp.Sum) for limit in total.limits for s in limit.free_symbols}
        symbols = sp.ordered(s for s in inputs_of(gap) if isinstance(s, Symbol) and s not in bound)
        for symbol in sorted(symbols, key=lambda s: (s != condition.lhs, bool(s.is_integer))):
            rest, term = sp.expand_mul(gap).as_independent(symbol, as_Add=True)
            if term != 0 and not (slope := sp.expand_mul(term / symbol)).has(symbol):
                value = -rest / slope
                check_substitution(sp.Tuple(case.printed, case.reference, *case.conditions), {symbol: value})
                others = (*case.conditions[:position], *case.conditions[position + 1 :])
                kept = (*others, value > 0) if symbol.is_positive and value.is_extended_real else others
                shown = (*case.shown, (to_latex(symbol), to_latex(value)))
                case = replace(case, conditions=kept, shown=shown, solved=(*case.solved, (symbol, value)))
                return _with_equalities_used(case.mapped({symbol: value}))
    return case


def twins_of(slack: Slack) -> dict[Expr, Expr]:
    """A second name for each variable of a claim that leaves a constant open."""
    variables = (variable for variable in slack.variables if isinstance(variable, Symbol | sp.IndexedBase))
    return {v: type(v)(rf"\check{{{v.name}}}", **v.assumptions0) for v in variables}


@lru_cache(maxsize=1024)
def generic_symbol(call: AppliedUndef) -> Symbol:
    """An abstract function at a plain argument, such as B(t), may have any value."""
    return Symbol(to_latex(call), positive=True)


def _relative(case: Case, slack: Slack) -> tuple[Case, str]:
    """An open constant cancels between two values of the variables."""
    twins = twins_of(slack)
    other = case.mapped(twins)
    conditions = tuple(dict.fromkeys((*case.conditions, *other.conditions)))
    places = ", ".join(f"${to_latex(twin)}$" for twin in twins.values())
    if slack.kind == "factor":
        sides, how = (case.printed / other.printed, case.reference / other.reference), "divided by"
    else:
        sides, how = (case.printed - other.printed, case.reference - other.reference), "less"
    return Case(
        *sides, conditions, case.shown, case.solved
    ), f"To remove the constant, each side is taken {how} its value at {places}."


def _concrete(case: Case, domain: Domain) -> Iterator[Case]:
    whole = sp.Tuple(case.printed, case.reference)
    calls = whole.atoms(AppliedUndef)
    unknown = {call.name for call in calls} - set(domain.instances)
    _refuse_undefined(case, unknown)
    calls |= sp.Tuple(*case.conditions).atoms(AppliedUndef)
    free = inputs_of(whole) | inputs_of(sp.Tuple(*case.conditions))
    bound = {v for part in whole.atoms(sp.Sum, sp.Product, sp.Integral, sp.Subs) for v in part.variables}
    bound |= {v for part in whole.atoms(sp.Derivative) for v, _ in part.variable_count}
    varying = {c.name for c in calls if not all(a.is_Symbol and a in free and a not in bound for a in c.args)}
    generic = (call for call in calls if call.name not in varying and call.name not in domain.instances)
    case = case.mapped({c: generic_symbol(c) for c in generic})
    names = sorted({c.name for c in calls if c.name in varying or c.name in domain.instances})
    if not names:
        yield case
        return
    choices = {name: domain.instances.get(name) or _stand_ins(number) for number, name in enumerate(names)}
    for turn in range(max(map(len, choices.values()))):
        yield _instantiated(case, {name: options[turn % len(options)] for name, options in choices.items()})


def _refuse_undefined(case: Case, unknown: set[str]) -> None:
    """A function on one side alone, or both f and F, may be tied to the rest by a definition that we lack."""
    sides = [{call.name for call in side.atoms(AppliedUndef)} for side in (case.printed, case.reference)]
    stems = [name.removeprefix(r"\bar{").removesuffix("}").lower() for name in sorted(unknown)]
    for name, stem in zip(sorted(unknown), stems, strict=True):
        if not all(name in side for side in sides) or stems.count(stem) > 1:
            raise Unsettled(f"the function ${name}$ is never defined")


def _stand_ins(number: int) -> tuple[Lambda, ...]:
    """Increasing functions from (0, oo) onto (0, 1), so that they can stand for a cdf too."""
    return Lambda(_X, _X / (number + 1 + _X)), Lambda(_X, 1 - sp.exp(-(_X**2) / (number + 2)))


def _with_functions(part: Basic, functions: Mapping[str, Lambda]) -> Basic:
    def call(applied: AppliedUndef) -> Expr:
        function = functions[applied.name]
        if len(applied.args) in function.nargs:
            return function(*applied.args)
        return function(sp.Add(*(argument / k for k, argument in enumerate(applied.args, 1))))

    part = part.replace(lambda p: isinstance(p, AppliedUndef) and p.name in functions, call)
    return part.replace(lambda p: isinstance(p, sp.Derivative), lambda p: p.doit(deep=False))


def _instantiated(case: Case, functions: Mapping[str, Lambda]) -> Case:
    parts = (case.printed, case.reference, *case.conditions)
    printed, reference, *conditions = (_with_functions(part, functions) for part in parts)
    shown = [(f"{name}({', '.join(map(to_latex, f.variables))})", to_latex(f.expr)) for name, f in functions.items()]
    return Case(printed, reference, tuple(conditions), (*case.shown, *shown), case.solved, tuple(functions.items()))
