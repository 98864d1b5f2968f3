r"""The quantities that papers print, and how their left sides look.

A left side is matched by its signature: `log ` if it is under a logarithm, its key, `^2` or `^k` for a power, and then
`(x)` for a variable argument, `(p)` for a parameter, `(p|x)` for a parameter given something, or `(d,p)` for an
estimate and its parameter. A parameter with a label, such as `\theta_{PLF}`, has `p` in the parameter's place.
"""

from dataclasses import dataclass
from enum import IntEnum


class Stage(IntEnum):
    """How much of the model a quantity needs."""

    NONE = 0
    LAW = 1
    SAMPLE = 2
    BAYES = 3


@dataclass(frozen=True)
class Kind:
    """A quantity. Its left side has the shape `form`; a `usual` name suggests it, and a `firm` one all but settles it.

    `cues` are the phrases that speak of it, besides its own name.
    """

    name: str
    form: str
    usual: str = ""
    firm: str = ""
    stage: Stage = Stage.LAW
    cues: tuple[str, ...] = ()
    within: str = ""  # a cue without which the kind is not considered


SUB = r"(?:_\{.*\})?"
OF_X = r"(?!log )[^^]*(?:\^\{.*\})?\(x\)"
VALUE = r"(?!log ).*(?<!\(x\))(?<!\|x\))"
OF_ANY = r"(?!log ).*\([xp]\)"
ANY = ".*"
NEVER = "(?!)"  # for a kind that only the equations before it can tell
_ARGUMENTS = r"(?:\(.*\))?"
_P = r"(?:\(p\))?"
_PRIME = r"\^\{\\prime\}"
_ELL = r"(?:\\ell|l|\\mathcal\{[Ll]\}|L)"
_HATTED = r"(?:\\(?:hat|tilde|check|breve)\{.*\}.*|.*\^\{[*]+\}.*)"
_LOSS = r"_\{\w*(?:SELF|LINEX|GELF|[LPQ]LF)\}"
_LOSSES = (
    "linex",
    "entropy loss",
    "precautionary",
    "quadratic",
    "squared",
    "weighted",
    "absolute",
    "other loss",
    "squared log",
    "degroot",
    "k-loss",
    "al-bayyati",
)
_ORDERED = r"_\{(?:.*:.*|.*\(.*\).*)\}"


def _word(*words: str) -> str:
    return rf"(?i:\\mathrm\{{(?:{'|'.join(words)})\}}){SUB}(?:\([xp]\))?"


def _x(*names: str) -> str:
    return rf"(?:{'|'.join(names)}){SUB}\(x\)"


# The functions that each determine a distribution.
ROLES = ("density", "cdf", "survival", "hazard", "cumulative hazard")

KINDS = {
    kind.name: kind
    for kind in (
        Kind("density", OF_X, _x("[fghpq]", r"\\pi"), _x("f")),
        Kind("cdf", OF_X, _x("[FGH]", r"\\Pi"), _x("F")),
        Kind("survival", OF_X, _x("[RS]", r"\\bar\{[FGH]\}"), _x("S", r"\\bar\{F\}")),
        Kind("hazard", OF_X, _x("[hrzZ]", r"\\[lL]ambda", r"\\tau", r"\\mathrm\{hrf\}")),
        Kind("cumulative hazard", OF_X, _x("H", r"\\Lambda")),
        Kind("reversed hazard", OF_X, _x("[rh]", r"\\tau", r"\\(?:tilde|bar)\{[hr]\}", r"\\v?a?r?phi", r"\\lambda")),
        Kind("odds", OF_X, _x("O")),
        Kind("mills ratio", OF_X, _x("[Mm]")),
        Kind("order statistic", OF_X, _x("[fFgGS]"), rf"[fFgGS]{_ORDERED}\(x\)"),
        Kind("quantile", ANY, rf"{_x('[Qqx]')}|[FG]{SUB}\^k\(x\)|(?:[xXtTyYqQ]|\\xi){SUB}|{_word('VaR')}", _x("Q")),
        Kind(
            "median", ANY, r"(?:[Mm]|[xtQ](?=_)|\\tilde\{[x]\})" + SUB, _word("median", "med") + r"|[xtQ]_\{0?\.50?\}"
        ),
        Kind("mode", VALUE, r"(?:[Mm]|[xt](?=_)|[xt]\^\{\*\})" + SUB, _word("mode")),
        Kind("mean", VALUE, r"\\mu(?:_\{[1XT]\})?|m_\{1\}", _word("mean", "mttf", "mtbf", "mtsf")),
        Kind("moment", ANY, rf"(?:\\mu|m|M)_\{{.\}}(?:{_PRIME})?{_P}", rf"\\mu_\{{.\}}{_PRIME}{_P}"),
        Kind("central moment", VALUE, r"\\mu_\{.\}"),
        Kind("variance", ANY, rf"\\sigma{SUB}\^2|V|\\mu_\{{2\}}", _word("var", "variance")),
        Kind("standard deviation", VALUE, r"\\sigma" + SUB, _word("sd")),
        Kind("coefficient of variation", ANY, r"\\gamma|\\nu", _word("cv")),
        Kind("index of dispersion", VALUE, r"\\gamma|D|" + _word("id", "di")),
        Kind("skewness", ANY, r"(?:\\gamma|\\beta)_\{1\}|S" + SUB, _word("skewness", "skew", "cs", "sk")),
        Kind("kurtosis", ANY, r"(?:\\gamma|\\beta)_\{2\}|K" + SUB, _word("kurtosis", "kurt", "ck", "ku")),
        Kind("harmonic mean", VALUE, "H" + SUB, _word("hm")),
        Kind("mgf", OF_X, _x("M", r"\\psi", r"\\phi"), r"M_\{[A-Z]\}\(x\)"),
        Kind("pgf", OF_X, _x("[GP]", r"\\Pi", r"\\[pP]si", r"\\[pP]hi")),
        Kind("laplace transform", OF_X, _x("L", r"\\mathcal\{L\}", r"\\phi")),
        Kind("incomplete moment", OF_X, r".*_\{.\}(?:\^\{.*\})?\(x\)"),
        Kind("mean residual life", OF_X, _x("[me]", r"\\mu"), _word("mrl")),
        Kind("mean inactivity time", OF_X, _x("[mM]", r"\\mu", r"\\bar\{.*\}"), _word("mit")),
        Kind("mean deviation", ANY, r"\\delta" + SUB + _ARGUMENTS),
        Kind("lorenz curve", OF_X, _x("L")),
        Kind("bonferroni curve", OF_X, _x("B")),
        Kind("entropy", ANY, rf"(?:[Hh]|\\eta){SUB}{_ARGUMENTS}"),
        Kind("renyi entropy", ANY, rf"[HIRT]{SUB}{_ARGUMENTS}"),
        Kind("tsallis entropy", ANY, rf"[HIST]{SUB}{_ARGUMENTS}"),
        Kind("stress-strength", VALUE, r"R|\\delta"),
        Kind("likelihood", r"(?!log ).*", rf"(?:{_ELL}){SUB}{_ARGUMENTS}", r"L\((?:x|p|p\|x)\)", Stage.SAMPLE),
        Kind(
            "log-likelihood",
            ANY,
            rf"(?:log )?{_ELL}{SUB}(?:\^\{{\*\}})?{_ARGUMENTS}",
            rf"(?:log {_ELL}(?:_\{{[nc]\}})?|\\ell(?:_\{{n\}})?){_ARGUMENTS}",
            Stage.SAMPLE,
        ),
        Kind(
            "score",
            r"(?!log ).*(?:_\{.*|\(p.*\))",
            rf"[USsu]{SUB}{_ARGUMENTS}",
            r"U_\{\\.*",
            Stage.SAMPLE,
        ),
        Kind(
            "log-likelihood derivative",
            r"(?!log ).*(?:_\{|\\prime|\\d?dot).*",
            rf"(?:\\hat\{{)?[LlUH]\}}?_\{{.*\}}{_ARGUMENTS}",
            rf"(?:\\hat\{{)?{_ELL}\}}?_\{{(?:\d\d+|\\.*)\}}{_ARGUMENTS}|(?:\\ell|l){SUB}\^\{{(?:\\prime)+\}}.*",
            Stage.SAMPLE,
            ("derivative", "score", "information", "lindley"),
        ),
        Kind(
            "fisher information",
            r"(?!log ).*",
            rf"(?:[IJHKi]|\\mathcal\{{[IJ]\}}|\\kappa){SUB}{_ARGUMENTS}",
            r"(?:[IJ]|\\mathcal\{[IJ]\})(?:_\{(?:\d,?\d|\\.*\\.*)\}.*|(?:_\{[n1]\})?\(p\))",
            Stage.SAMPLE,
            ("information", "jeffreys"),
        ),
        Kind("mle", ANY, _HATTED, r".*[_^]\{(?i:(?:\\mathrm\{)?\(?MLE?\)?\}?)\}.*", Stage.SAMPLE),
        Kind("moment estimator", ANY, _HATTED, r".*_\{(?i:(?:\\mathrm\{)?(?:MM|MME|MOM)\}?)\}.*", Stage.SAMPLE),
        Kind("mse", ANY, "", _word("mse"), Stage.SAMPLE),
        Kind("bias", ANY, "[bB]" + _P, _word("bias"), Stage.SAMPLE),
        Kind(
            "likelihood ratio",
            ANY,
            r"(?:log )?(?:[rRzZ]|\\Lambda|\\lambda(?=_))" + SUB,
            stage=Stage.SAMPLE,
            cues=("sequential",),
        ),
        Kind("wald bound", VALUE, "(?:log )?[ABab]", stage=Stage.LAW, cues=("sequential",), within="sequential"),
        Kind("boundary", VALUE, r"[a-z](?:_\{.\})?", cues=("sequential",), within="sequential"),
        Kind("wald root", ANY, r"[hb](?:\(p\))?", cues=("sequential",), within="sequential"),
        Kind(
            "operating characteristic",
            OF_ANY + "|" + _word("oc"),
            r"P(?:_\{a\})?\(p\)",
            r"L\([xp]\)|" + _word("oc"),
            within="sequential",
        ),
        Kind("sample number", _word("asn"), firm=_word("asn"), within="sequential"),
        Kind(
            "prior",
            r"(?!log ).*\(p(?:\|x)?\)",
            rf"(?:[gpPhfG]|\\[pP]i){SUB}\(p\)",
            rf"\\pi{SUB}\(p\)",
            Stage.BAYES,
            ("jeffreys", "gamma prior", "flat prior", "inverted gamma prior"),
        ),
        Kind("hyperprior", NEVER, stage=Stage.BAYES),
        Kind("expanded function", NEVER, stage=Stage.BAYES),
        Kind("derivative of the expanded function", NEVER, stage=Stage.BAYES),
        Kind(
            "predictive",
            r"(?!log ).*\(x\)",
            _x("[fFghpSR]", r"\\pi", r".\^\{\*\}"),
            stage=Stage.BAYES,
            within="predictive",
        ),
        Kind("log prior", ANY, rf"(?:\\rho|log (?:\\pi|[gG]){SUB}){_P}", stage=Stage.BAYES, cues=("prior", "lindley")),
        Kind(
            "log prior derivative",
            r".*_\{.*",
            r"(?:\\hat\{)?\\rho\}?_\{.*",
            stage=Stage.BAYES,
            cues=("prior", "lindley", "derivative"),
        ),
        Kind(
            "inverse information",
            r".*_\{.*",
            r"(?:\\hat\{)?\\(?:sigma|tau)\}?_\{(?:\d\d|\\.*)\}",
            stage=Stage.SAMPLE,
            cues=("lindley",),
        ),
        Kind(
            "posterior",
            r"(?!log ).*\(p(?:\|x)?\)",
            r"(?![LlIUJRV]|\\ell).*\(p\|x\)|.*\^\{\*\}\(p\)",
            r"(?:\\[pP]i|[pP])[^(]*\(p\|x\)",
            Stage.BAYES,
        ),
        Kind(
            "marginal likelihood", ANY, rf"[mgfp]{SUB}\(x\)|[KCk]{SUB}(?:\^k)?", stage=Stage.BAYES, cues=("posterior",)
        ),
        Kind(
            "bayes estimator",
            ANY,
            rf"{_HATTED}|p_\{{.*[A-Za-z].*|(?:\\delta|d){SUB}{_ARGUMENTS}",
            rf"(?:\\(?:hat|tilde)\{{.*\}}|p){_LOSS}.*",
            Stage.BAYES,
            cues=(
                "posterior mean",
                *_LOSSES,
                "loss",
                "e-bayes",
                "lindley",
            ),
        ),
        Kind("posterior mode", ANY, _HATTED, r".*_\{(?:\\mathrm\{)?MAP.*", Stage.BAYES),
        Kind("posterior variance", ANY, rf"(?:V|\\sigma){SUB}(?:\^2)?", stage=Stage.BAYES),
        Kind(
            "posterior risk",
            ANY,
            rf"(?:[RrP]|\\rho|\\mathrm\{{E?P?R\}}){SUB}{_ARGUMENTS}",
            rf"[Rr]{_LOSS}",
            Stage.BAYES,
        ),
        Kind(
            "loss",
            r"(?!log ).*\(.*\)",
            rf"(?:[LlW]|\\ell|\\mathcal\{{L\}}){SUB}\(.*\)",
            rf"(?:[LlW]|\\ell){SUB}\(d,p\)",
            Stage.NONE,
            cues=_LOSSES,
        ),
    )
}
