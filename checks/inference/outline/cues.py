"""The phrases of the prose that say what an equation is about."""

import re
from functools import lru_cache

# Tried in this order at each place in the text, so a longer phrase comes before one that it starts with.
PHRASES = {
    "where": r"where|in which|here|with(?= \$)|with$",
    "let": r"let(?:ting)?|denot\w+|writ(?:e|ing)|put(?:ting)?|say|defin(?:e|ing)|abbreviat\w+|for brevity",
    "implies": r"implies",
    "solve": r"solv\w+|solutions?|roots?|equating|setting|satisf\w+|such that",
    # These turn the quantity that they qualify into another one.
    "qualified": r"bias[- ](?:correct|adjust|reduc)\w+|(?:corrected|modified|adjusted|penali[sz]ed|restricted|shrinkage"
    r"|weighted|average|normali[sz]ed|scaled)(?= (?:ml|maximum|estimat|log.lik|lik|score))"
    r"|(?:profiled?|concentrated|partial|pseudo|composite|relative|integrated)(?=[- ](?:log\W{0,2})?lik)"
    r"|(?:divided|multiplied) by(?= \$)"
    r"|conditional(?= (?:surv|reliab|hazard|failure|cdf))|(?:series|parallel|coherent|standby) systems?"
    r"|system reliability|(?<=of the )residual life\w*"
    r"|upper(?= (?:\$|quantile|percent))|for comparison|in contrast|by contrast|empirical(?= (?:dist|cdf|surv|bayes))",
    "named law": r"(?<=of )the(?= (?-i:[A-Z][a-z]+) (?:distribution|law|model))",
    "lindley": r"lindley\W{0,2}s? (?:\(\d+\) )?(?:approxim|expansion|method|procedure|formula|technique)\w*"
    r"|(?:approximation|expansion|method|procedure|formula|technique) (?:of|due to|(?:proposed|given) by) lindley",
    "approximate": r"approximat\w+|asymptotic\w*|tends? to|in the limit|large[- ]sample|limiting"
    r"|first[- ]order(?! stat)|taylor",
    "special": r"special cases?|sub-?models?|in particular|(?<!our )particular cases?"
    r"|(?<=in the )[\w-]+ case(?=,? \$)|reduces? to|standard(?:i[sz]ed)?(?! [de])",
    "constant": r"constants?|proportional\w*|omitt\w+|ignor\w+|dropp\w+|kernel|up to|apart from|free of",
    "discrete": r"discrete(?! random)",
    "regression": r"regressions?|covariates?",
    "progressive": r"progressive\w*",
    "records": r"record values?|(?:upper|lower) records?|records",
    "other scheme": r"hybrid|ranked set|interval[- ]censor\w+"
    r"|left[- ](?:censor|truncat)\w+"
    r"|first[- ]failure|competing risks?|step[- ]stress|accelerated|middle[- ]censor\w+|complete[- ]data|pseudo"
    r"|profile|spacings?",
    "censored": r"censor\w+",
    "squared log": r"squared?[- ]log\w*(?:[- ]error)?",
    "degroot": r"de ?groot",
    "k-loss": r"k[- ]loss",
    "al-bayyati": r"al.bayyati",
    "other loss": r"(?:balanced|logarithmic|log)[- ](?:\w+[- ]){0,2}loss",
    "e-bayes": r"e-bayes\w*|e-posterior|e-mse|expected bayes\w*|hyper-?priors?",
    "linex": r"linex|linear[- ]exponential loss",
    "entropy loss": r"(?:general\w* )?entropy loss|gelf?|(?-i:ELF)|stein\W{0,2}s? loss",
    "precautionary": r"precautionary|plf",
    "weighted": r"weighted (?:\w+[- ]){0,3}loss",
    "quadratic": r"quadratic(?: error)? loss|qlf|(?:scale[- ]invariant|relative|modified) squared?[- ]error",
    "squared": r"(?-i:SELF?)|squared?[- ](?:error )?loss|(?<!mean )(?<!mean-)squared?[- ]error",
    "absolute": r"absolute[- ](?:error )?loss",
    "loss": r"loss(?:es)?",
    "jeffreys": r"jeffre?y\w*",
    "flat prior": r"(?:uniform|flat) priors?",
    "inverted gamma prior": r"inver\w+[- ]gamma",
    "gamma prior": r"gamma(?: priors?|(?= ?\$| ?\())",
    "posterior mean": r"posterior (?:means?|expectations?)",
    "posterior variance": r"posterior variances?|(?<=posterior mean and )variance",
    "posterior mode": r"posterior modes?|(?<=posterior mean and )mode|maximum a posteriori|map estimat\w+",
    "posterior risk": r"(?:posterior|bayes\W?) (?:\w+ )?risks?|posterior expected loss",
    "predictive": r"predictive(?: (?:density|distribution|pdf))?",
    "marginal likelihood": r"marginal likelihood|normali[sz]ing constant|marginal (?:\w+ )of the (?:data|sample)",
    "posterior": r"(?:posteriors?|full conditionals?)(?: (?:densit\w+|distributions?|pdfs?)(?: functions?)?)?",
    "prior": r"(?:priors?(?! to)|quasi-density)(?: (?:densit\w+|distributions?|pdfs?)(?: functions?)?)?",
    "bayes estimator": r"bayes\S{0,3} (?:point )?(?:estimat(?:or|e)|rule)s?",
    "moment estimator": r"method of moments?|moments? estimat\w+",
    "unbiased": r"unbiased|u?mvue",
    "mle": r"maximum[- ]likelihood(?: estimat\w+)?|m\.?l\.?e\.?s?|ml estimat\w+",
    "sequential": r"sequential(?= (?:probability|test|analysis|sampl|compar|proced))|sprts?",
    "operating characteristic": r"operating[- ]characteristic|(?-i:OC)|probability of accepting",
    "sample number": r"(?:average|expected) sample (?:number|size)|(?-i:ASN)",
    "boundary": r"intercepts?|slopes?|(?:acceptance|rejection|decision) (?:straight ?)?lines?",
    "likelihood ratio": r"(?:log[- ]?)?(?:likelihood|probability)[- ]ratio",
    "negative": r"(?:negative|minus)(?= (?:the )?log)",
    "score": r"scores?|(?:likelihood|normal|estimating) equations?|first (?:partial )?derivatives?|gradient",
    "log-likelihood": r"log\W{0,2}likelihood|logarithm of the likelihood",
    "likelihood": r"likelihood|joint (?:density|pdf) of the (?:\w+ )?(?:sample|data|observations)",
    "information": r"fisher\w*|(?:observed|expected) information|information matri\w+|hessian",
    "derivative": r"derivatives?|differentiat\w+",
    "order statistic": r"order statistics?|(?:sample|the) (?:minimum|maximum)(?![- ]likelihood)|smallest|largest",
    "stress-strength": r"stress\W{1,3}strength",
    "cumulative hazard": r"(?:cumulative|integrated) (?:hazard|failure rate)|chr?f",
    "reversed hazard": r"reversed?[- ](?:hazard|failure rate)|rhrf?",
    "hazard": r"hazard|failure[- ]rate|force of mortality|hrf",
    "odds": r"odds",
    "mills ratio": r"mills\W{0,2} ratio",
    "mean residual life": r"mean (?:residual|remaining|excess)|mrlf?|life expectancy",
    "mean inactivity time": r"mean (?:inactivity|past|waiting|reversed residual)",
    "survival": r"survival|survivor|reliability|tail (?:function|probability)|sf",
    "cdf": r"(?:cumulative )?distribution functions?|cumulative (?:distribution|density|function)s?|c\.?d\.?f\.?s?",
    "density": r"densit(?:y|ies)|p\.?[dm]\.?f\.?s?|mass function",
    "quantile": r"quantiles?|percentiles?|invert\w+|inversion|inverse (?:transform|function|cdf)|qf"
    r"|value[- ]at[- ]risk"
    r"|random (?:numbers?|variates?|deviates?)|uniform (?:random )?(?:variate|number|variable)s?",
    "median": r"median",
    "mode": r"mode",
    "mgf": r"moment[- ]generating|m\.?g\.?f\.?",
    "pgf": r"probability[- ]generating|p\.?g\.?f\.?",
    "laplace transform": r"laplace transform",
    "incomplete moment": r"(?:incomplete|partial) (?:\w+ )?moments?",
    "central moment": r"central moments?(?![- ]generating)|moments? about the mean",
    "other moment": r"(?:conditional|weighted|factorial|inverse|negative|l)[- ]moments?|cumulants?",
    "moment": r"moments?",
    "mean deviation": r"mean (?:absolute )?deviations?",
    "harmonic mean": r"harmonic mean",
    "mse": r"mean[- ]squared?[- ]errors?|mses?",
    "bias": r"bias(?:es)?",
    "mean": r"mean|expected[- ](?:value|life\w*)|expectation|mttf|mtbf",
    "variance": r"variances?",
    "standard deviation": r"standard deviation",
    "coefficient of variation": r"coefficients? of variation",
    "index of dispersion": r"index of dispersion|dispersion index",
    "skewness": r"skewness",
    "kurtosis": r"kurtosis",
    "renyi entropy": r"r\S{1,5}nyi(?:\S{0,2} entropy)?",
    "tsallis entropy": r"tsallis(?: entropy)?|q-entropy",
    "entropy": r"(?:shannon\S{0,2} )?entropy",
    "lorenz curve": r"lorenz",
    "bonferroni curve": r"bonferroni",
}
_NAMES = tuple(PHRASES)
_ANY = re.compile(r"\b(?:" + "|".join(f"({phrase})" for phrase in PHRASES.values()) + r")(?!\w)", re.IGNORECASE)
_SENTENCE_END = re.compile(
    r"(?<!\bEq)(?<!\beq)(?<!\bEqs)(?<!\bEqn)(?<!\bal)(?<!\bFig)(?<!\bcf)(?<!\.[a-z])[.!?]\s+(?=[A-Z$])(?!Here|Where)"
)


def cues_in(words: str) -> list[str]:
    """The names of the phrases in a piece of prose, in order."""
    return [cue for cue, _, _ in cues_with_spans(words)]


@lru_cache(maxsize=16)
def cues_with_spans(words: str) -> tuple[tuple[str, int, int], ...]:
    """The same, each with its start and its end."""
    return tuple((_NAMES[(match.lastindex or 1) - 1], *match.span()) for match in _ANY.finditer(words))


def sentences(words: str) -> list[str]:
    """Prose cut at the ends of its sentences. One that starts with "Here" stays with the one that it explains."""
    return _SENTENCE_END.split(words)
