"""The search for a closed form: match a kernel, or else expand, differentiate in a parameter, or substitute."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from sympy import Add, Dummy, Expr, Integral, log

from derive.conditions import decide, positive
from derive.derivation import Step
from derive.integrals.kernels import KERNELS, ClosedForm
from derive.integrals.substitutions import Change, elementary_changes, inner_functions, raised_powers
from derive.integrals.tails import diverges_at_an_end
from derive.integrals.term import Region, Term
from derive.limits import limit_at
from derive.signs import sign
from derive.tidy import size

# The total size of the integrands that one search may look at. Failure must be quick, and the same on any machine.
BUDGET = 700
DEEPEST_SUBSTITUTION = 5
HIGHEST_EXPANDED_POWER = 6
HIGHEST_LOG_POWER = 4
_UNUSABLE = (sp.meijerg, sp.Derivative, sp.Subs, sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)


def diverges(form: ClosedForm, region: Region) -> bool:
    """Whether a condition that convergence needs is shown to fail."""
    return any(decide(positive(needed, region.assumed), region.assumed) is False for needed in form.converges)


class Search:
    """One search, with its budget."""

    def __init__(self) -> None:
        self._left = BUDGET

    def integral(self, integrand: Expr, region: Region, history: tuple[str, ...] = ()) -> ClosedForm | None:
        """A closed form, which may be one that `diverges`; `history` lists the kinds of substitution made so far."""
        if integrand == 0:
            return ClosedForm(sp.S.Zero)
        if self._left <= 0:
            return None
        self._left -= size(integrand)
        if integrand.is_Add and (found := self._term_by_term(integrand.args, region, history)):
            return found
        term = Term.of(integrand, region)
        if diverges_at_an_end(term):
            return ClosedForm(sp.oo, converges=(sp.S.Zero,))
        for found in self._attempts(term, history, expand=not integrand.is_Add):
            if found and all(decide(needed, region.assumed) is not False for needed in found.provided):
                return found.times(term.constant)
            if found and diverges(found, region):
                return found
        return None

    def _attempts(self, term: Term, history: tuple[str, ...], expand: bool) -> Iterator[ClosedForm | None]:
        for name, kernel in KERNELS.items():
            if found := kernel(term):
                shown = sp.Eq(_unevaluated(term.kernel, term.region), found.value, evaluate=False)
                yield replace(found, steps=(Step(f"This is {name}.", shown),))
        deeper = len(history) < DEEPEST_SUBSTITUTION
        if deeper:
            yield from (self._changed(change, history) for change in inner_functions(term))
        if not history:  # a change of variable keeps the shape that this looks for
            yield _by_antiderivative(term)
        yield self._split_at_kink(term, history)
        if expand:
            yield self._expanded(term, history)
        yield self._with_logs_as_derivatives(term, history)
        if deeper:
            previous = history[-1] if history else ""
            yield from (self._changed(change, history) for change in elementary_changes(term, previous))
        if (term.region.low, term.region.high) == (-sp.oo, sp.oo):
            yield self._in_two_parts(term, sp.S.Zero, history)

    def _changed(self, change: Change, history: tuple[str, ...]) -> ClosedForm | None:
        found = self.integral(change.integrand, change.region, (*history, change.kind))
        step = Step("Substitute.", sp.Eq(change.region.u, change.inner, evaluate=False))
        return found and replace(found, provided=found.provided + change.provided, steps=(step, *found.steps))

    def _expanded(self, term: Term, history: tuple[str, ...]) -> ClosedForm | None:
        for base, power in term.others.items():
            if base.is_Add and power.is_Integer and 0 < power <= HIGHEST_EXPANDED_POWER:
                rest = term.without(base).kernel
                parts = Add.make_args(sp.expand_multinomial(base**power, deep=False))
                return self._term_by_term(tuple(part * rest for part in parts), term.region, history)
        return None

    def _term_by_term(self, parts: tuple[Expr, ...], region: Region, history: tuple[str, ...]) -> ClosedForm | None:
        forms = []
        for part in parts:
            if (found := self.integral(part, region, history)) is None:
                return None
            forms.append(found)
        one_sign = {sign(part, region.known) for part in parts} in ({1}, {-1})
        if not one_sign and any(diverges(form, region) for form in forms):
            return None  # the infinities may cancel
        return _added(forms, "Integrate term by term.")

    def _split_at_kink(self, term: Term, history: tuple[str, ...]) -> ClosedForm | None:
        region, u = term.region, term.region.u
        kinks = (kink.args[0] for kink in sp.ordered(term.kernel.atoms(sp.Abs)))
        roots = [sp.expand(u - kink / kink.diff(u)) for kink in kinks if kink.has(u) and not kink.diff(u).has(u)]
        for root in roots:
            if _precedes(region.low, root, region) and _precedes(root, region.high, region):
                return self._in_two_parts(term, root, history)
        return None

    def _in_two_parts(self, term: Term, middle: Expr, history: tuple[str, ...]) -> ClosedForm | None:
        left = self.integral(term.kernel, replace(term.region, high=middle), history)
        right = left and self.integral(term.kernel, replace(term.region, low=middle), history)
        return _added([left, right], "Split the range.") if left and right else None

    def _with_logs_as_derivatives(self, term: Term, history: tuple[str, ...]) -> ClosedForm | None:
        """log(b)^m is the m-th derivative of b^e at e = 0."""
        for base, power in term.others.items():
            logarithm = -base if base.could_extract_minus_sign() else base
            if isinstance(logarithm, log) and power.is_Integer and 0 < power <= HIGHEST_LOG_POWER:
                e = Dummy("e", real=True)
                found = self.integral(term.without(base).kernel * logarithm.args[0] ** e, term.region, history)
                return found and _derivative_at_zero(found.times((base / logarithm) ** power), e, power, term.region)
        return None


def _derivative_at_zero(form: ClosedForm, e: Dummy, order: Expr, region: Region) -> ClosedForm | None:
    if any(call.args[0].has(e) or call.args[1].has(e) for call in form.value.atoms(sp.betainc, sp.betainc_regularized)):
        return None
    value = form.value.diff(e, order)
    if value.has(*_UNUSABLE) or (value := value.subs(e, 0)).has(*_UNUSABLE):
        return None
    # The logarithm may vanish where the kernel is singular, so the kernel's conditions are only sufficient.
    needed = (*(positive(part.subs(e, 0), region.assumed) for part in form.converges), *form.provided)
    step = Step("Write the logarithm as the derivative of a power in its exponent, at zero.")
    return ClosedForm(value, (), tuple(condition.subs(e, 0) for condition in needed), (step, *form.steps))


def _by_antiderivative(term: Term) -> ClosedForm | None:
    region = term.region
    if (antiderivative := raised_powers(term)) is None:
        return None
    low, high = (limit_at(antiderivative, region.u, end, region.known) for end in (region.low, region.high))
    if low is None or high is None or (high - low).has(*_UNUSABLE):
        return None
    return ClosedForm(high - low, steps=(Step("The integrand is the derivative of a product.", antiderivative),))


def _added(forms: list[ClosedForm], text: str) -> ClosedForm:
    return ClosedForm(
        Add(*(form.value for form in forms)),
        tuple(needed for form in forms for needed in form.converges),
        tuple(needed for form in forms for needed in form.provided),
        (Step(text), *(step for form in forms for step in form.steps)),
    )


def _precedes(first: Expr, second: Expr, region: Region) -> bool:
    return bool(first == -sp.oo or second == sp.oo or sign(second - first, region.assumed) == 1)


def _unevaluated(integrand: Expr, region: Region) -> Integral:
    return Integral(integrand, (region.u, region.low, region.high))
