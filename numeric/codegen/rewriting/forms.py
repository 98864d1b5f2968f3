"""The nodes that rewriting brings in. Each stands for the runtime helper that it names, which defines it."""

from typing import ClassVar

from sympy import Basic, Expr, Function, Lambda, Symbol, Tuple


class Closure(Lambda):
    """A Lambda that keeps its variables' names, and stays itself when it is the identity."""

    def __new__(cls, variables: tuple[Symbol, ...], body: Basic) -> "Closure":
        return Expr.__new__(cls, Tuple(*variables), body)

    def _hashable_content(self) -> tuple[Basic, ...]:
        return self.args


class Helper(Function):
    """A call to `helper`, or to `helper`_mp in the mpmath form. `label` names a variable that holds the result."""

    helper: ClassVar[str]
    label: ClassVar[str]
    is_commutative = True


def _helper(name: str, label: str, **assumptions: bool) -> type[Helper]:
    members = {"helper": name, "label": label, "is_real": True} | {f"is_{fact}": True for fact in assumptions}
    return type(name.title().replace("_", ""), (Helper,), members)


CheckedSum = _helper("_add", "difference")
CheckedLog = _helper("_log", "logarithm")
ExpOfSum = _helper("_exp_of_sum", "product", positive=True)
Exponent = _helper("_exponent", "exponent")
Log1mExp = _helper("_log1mexp", "log_complement")
LogGamma = _helper("special.gammaln", "log_gamma")  # SymPy would write log(gamma(n)) for an integer
LogRising = _helper("_log_rising", "log_gamma_ratio")

GammaIntegral = _helper("_gamma_integral", "gamma_integral", positive=True)
LogGammaIntegral = _helper("_log_gamma_integral", "log_gamma_integral")
GammaMoment = _helper("_gamma_moment", "gamma_ratio", positive=True)
LogGammaMoment = _helper("_log_gamma_moment", "log_gamma_ratio")
GammaVariance = _helper("_gamma_variance", "spread", positive=True)
LowerTail = _helper("special.gammainc", "lower_tail", positive=True)
UpperTail = _helper("special.gammaincc", "upper_tail", positive=True)
BetaProbability = _helper("_beta_probability", "probability", positive=True)
Erfc = _helper("special.erfc", "tail", positive=True)  # SymPy would write erfc(-x) as 2 - erfc(x)
LogNormalCdf = _helper("special.log_ndtr", "log_probability")

LogBesselK = _helper("_log_besselk", "log_bessel")
BesselRatio = _helper("_besselk_ratio", "bessel_ratio", positive=True)
LogBesselRatio = _helper("_log_besselk_ratio", "log_bessel_ratio")
BesselVariance = _helper("_besselk_variance", "spread", positive=True)

Total = _helper("_total", "total")
IndexSum = _helper("_sum", "series")
Element = _helper("_element", "observation")
Counting = _helper("_counting", "places")
Expectation = _helper("_expectation", "expectation")
LogExpectation = _helper("_log_expectation", "log_expectation")
Variance = _helper("_variance", "variance", positive=True)
LogIntegral = _helper("_log_integral", "log_integral")
