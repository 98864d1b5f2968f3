"""Products in logarithms, expm1 and log1p, and a check on every sum that may still cancel."""

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Add, Expr, Mul, S
from sympy.codegen.cfunctions import expm1, log1p
from sympy.logic.boolalg import Boolean

from derive.signs import sign
from numeric.codegen.rewriting import forms
from numeric.codegen.rewriting.forms import CheckedSum, Closure, ExpOfSum, GammaIntegral, Total
from numeric.codegen.rewriting.ratios import excess

Powers = dict[Expr, Expr]
_AS_GAMMAS = (sp.beta, sp.binomial, sp.factorial, sp.RisingFactorial)


@dataclass(frozen=True)
class Stabiliser:
    """Rewrites from the root down. If `checked`, lost digits give NaN, which the mpmath form then replaces."""

    known: tuple[Boolean, ...]
    checked: bool

    def __call__(self, node: Expr) -> Expr:
        if not node.args or node.is_number:
            return node
        if isinstance(node, Total | forms.Expectation | forms.LogExpectation | forms.Variance | forms.LogIntegral):
            return node.func(*map(replace(self, checked=False), node.args))  # their terms may pass through zero
        if isinstance(node, Closure):
            return Closure(node.signature, self(node.expr))
        if node.is_Add:
            return self._sum(node)
        if isinstance(node, sp.log):
            return self._add(self._logs(node.args[0]))
        if node.is_Mul or (isinstance(node, Expr) and self._is_vast(node)):
            return self._product(node)
        return self._within(node)

    def _within(self, node: Expr) -> Expr:
        inner = replace(self, checked=False) if isinstance(node, sp.exp) else self  # there only absolute errors count
        return node.func(*map(inner, node.args))

    def _sum(self, total: Expr) -> Expr:
        if len(total.args) == 2:
            for first, second in (total.args, total.args[::-1]):
                share = -second / first
                if not self._has_vast(first) and self._has_vast(share) and self._is_pure(share):
                    return -self(first) * expm1(self._add(self._logs(share)))
        terms = [self(term) for term in total.as_ordered_terms()]
        return CheckedSum(*terms) if self.checked and self._may_cancel(total) else Add(*terms)

    def _is_pure(self, product: Expr) -> bool:
        """Whether the product is one of powers and exponentials alone, whose logarithm is known without rounding."""
        return all(self._is_vast(f) and (f.is_Pow or isinstance(f, sp.exp)) for f in self._factors(product)) or (
            product.has(forms.LogBesselRatio, forms.LogGammaMoment) and sign(product, self.known) == 1
        )

    def _may_cancel(self, total: Expr) -> bool:
        """Differences of arguments are exact enough, and so is a count minus a constant."""
        terms = [term for term in total.args if not term.is_Number]
        signs = {sign(term, self.known) for term in total.args}
        if signs in ({1}, {-1}) or all(term.as_coeff_Mul()[1].is_Symbol for term in terms):
            return False
        return not total.is_polynomial() or {sign(term, self.known) for term in terms} not in ({1}, {-1})

    def _add(self, terms: list[Expr]) -> Expr:
        return CheckedSum(*terms) if self.checked and len(terms) > 1 else Add(*terms)

    def _is_vast(self, factor: Expr) -> bool:
        """Whether the factor is positive and can leave the range of doubles."""
        base, exponent = factor.as_base_exp()
        if base is S.Exp1 or isinstance(base, GammaIntegral | sp.besselk | forms.Erfc):
            return not factor.is_number
        if isinstance(base, (sp.gamma, *_AS_GAMMAS)):
            gammas = base.rewrite(sp.gamma).atoms(sp.gamma) if not base.is_number else set()
            return (
                bool(gammas)
                and not base.rewrite(sp.gamma).has(sp.Piecewise)
                and all(sign(g.args[0], self.known) != -1 for g in gammas)
            )
        return not exponent.is_number and (not exponent.is_integer or sign(base, self.known) == 1)

    def _has_vast(self, product: Expr) -> bool:
        return any(map(self._is_vast, self._factors(product)))

    def _factors(self, product: Expr) -> list[Expr]:
        return list(product.as_ordered_factors()) if product.is_Mul else [product]

    def _product(self, product: Expr) -> Expr:
        vast = [factor for factor in self._factors(product) if self._is_vast(factor)]
        rest = Mul(*(self._plain(factor) for factor in self._factors(product) if factor not in vast))
        if not vast:
            return rest
        if (direct := self._directly(vast)) is not None:
            return rest * direct
        terms, outside = self._vast_logs(vast)
        exponential = ExpOfSum(*terms) if self.checked and len(terms) > 1 else sp.exp(Add(*terms), evaluate=False)
        return rest * self(outside) * exponential

    def _plain(self, factor: Expr) -> Expr:
        return self._within(factor) if factor.is_Pow else self(factor)

    def _directly(self, vast: list[Expr]) -> Expr | None:
        """The product by SciPy's own function, where it leaves the range of doubles only if its value does."""
        integral = next((factor for factor in vast if isinstance(factor, GammaIntegral)), None)
        if integral is not None and set(vast) == {integral, 1 / sp.gamma(integral.args[0])}:
            shape, low, high = map(self, integral.args)
            return forms.LowerTail(shape, high) if low == 0 else forms.UpperTail(shape, low) if high is sp.oo else None
        base = vast[0].as_base_exp()[0]
        if len(vast) > 1 or isinstance(base, (GammaIntegral, sp.besselk, *_AS_GAMMAS)):
            return None
        inexact = vast[0].is_Pow and not isinstance(base, sp.gamma) and (base.atoms(Add) or self._has_vast(base))
        return None if inexact else self._within(vast[0])

    def _logs(self, value: Expr) -> list[Expr]:
        """Terms that add up to the logarithm of a positive value."""
        vast = [factor for factor in self._factors(value) if self._is_vast(factor)]
        if not vast:
            return [self._log(value)]
        terms, outside = self._vast_logs(vast)
        rest = outside * Mul(*(factor for factor in self._factors(value) if factor not in vast))
        return terms if rest == 1 else [*terms, self._log(rest)]

    def _log(self, value: Expr) -> Expr:
        if isinstance(value, forms.Erfc):
            return sp.log(2) + forms.LogNormalCdf(-sp.sqrt(2) * self(value.args[0]))
        constant, rest = value.as_coeff_Add()
        if value.is_Add and constant == 1:
            if self._has_vast(-rest) and self._is_pure(-rest):
                return forms.Log1mExp(self._add(self._logs(-rest)))
            return log1p(self(rest))
        if value.is_Mul and value.atoms(Add):
            sides = [(side, gap) for side in (1, -1) if (gap := excess(value**side)) is not None]
            for side, gap in sorted(sides, key=lambda pair: sign(pair[1], self.known) != 1):
                return side * log1p(self(gap))
        computed = self.checked and value.has(forms.Helper)
        return forms.CheckedLog(self(value)) if computed else sp.log(self(value))

    def _vast_logs(self, vast: list[Expr]) -> tuple[list[Expr], Expr]:
        """Terms that add up to the logarithm of the product, but for a tame factor that is returned with them."""
        powers: Powers = {}
        for factor in vast:
            self._spread(factor, S.One, powers)
        exponent, loose = powers.pop(S.Exp1, S.Zero), replace(self, checked=False)
        terms = [loose(term) for term in exponent.as_ordered_terms() if term != 0]
        for base in [base for base in powers if isinstance(base, GammaIntegral | sp.besselk)]:
            logarithm = forms.LogBesselK if isinstance(base, sp.besselk) else forms.LogGammaIntegral
            terms.append(loose(powers.pop(base)) * logarithm(*map(self, base.args)))
        terms += [powers.pop(base) * self._log(base) for base in list(powers) if isinstance(base, forms.Erfc)]
        gammas = {base.args[0]: powers.pop(base) for base in list(powers) if isinstance(base, sp.gamma)}
        groups, outside = _grouped(powers)
        terms += [loose(power) * self._add(self._logs(base)) for base, power in groups.items()]
        return [*terms, *loose._gamma_logs(gammas)], outside

    def _spread(self, factor: Expr, power: Expr, powers: Powers) -> None:
        base, exponent = factor.as_base_exp()
        if isinstance(base, _AS_GAMMAS) and self._is_vast(base):
            base = base.rewrite(sp.gamma)
        parts = self._factors(base)
        if (base.is_Mul or base.is_Pow) and all(self._is_vast(part) or sign(part, self.known) == 1 for part in parts):
            for part in parts:
                self._spread(part, power * exponent, powers)
        else:
            powers[base] = powers.get(base, S.Zero) + power * exponent

    def _gamma_logs(self, gammas: Powers) -> list[Expr]:
        """Two gamma functions whose arguments share a symbol are one ratio: their logarithms would cancel."""
        terms = []
        for top in sp.ordered(gammas):
            for bottom in sorted(sp.ordered(gammas), key=lambda other: sp.count_ops(sp.expand(top - other))):
                step = sp.expand(top - bottom)
                opposed = gammas[top].is_positive and gammas[top] == -gammas[bottom]
                if opposed and len(step.free_symbols) < len((top * bottom).free_symbols):
                    terms.append(self(gammas[top]) * forms.LogRising(self(bottom), self(step)))
                    gammas[top] = gammas[bottom] = S.Zero
        return terms + [self(power) * forms.LogGamma(self(x)) for x, power in gammas.items() if power != 0]


def _grouped(powers: Powers) -> tuple[Powers, Expr]:
    """Bases gathered by the terms of their exponents: S^n / (S + B)^(n + m) is (S / (S + B))^n (S + B)^-m."""
    by_term: dict[Expr, Powers] = {}
    for base, exponent in powers.items():
        for term, coefficient in sp.expand_mul(exponent).as_coefficients_dict().items():
            if coefficient != 0:
                by_term.setdefault(S(term), {})[base] = coefficient
    groups: Powers = {}
    outside = S.One
    for term in sorted(sp.ordered(by_term), key=lambda term: term == 1):
        lead = next(iter(by_term[term].values()))
        ratio = Mul(*(base ** (coefficient / lead) for base, coefficient in by_term[term].items()))
        if term == 1 and ratio not in groups:
            outside = Mul(*(base**coefficient for base, coefficient in by_term[term].items()))
        else:
            groups[ratio] = groups.get(ratio, S.Zero) + lead * term
    return groups, outside
