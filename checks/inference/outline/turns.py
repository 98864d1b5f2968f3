"""The turns of the prose: words after which the usual names may stand for something other than the model's own.

A series system, a change of scale or a parameter that is fixed all leave `R(t)` looking as it did.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto

from checks.latex.errors import Unreadable
from checks.latex.parser import name_key

# How many equations back one is looked for that shows a turn to have changed nothing.
LOOK_BACK = 16


class Change(Enum):
    """What a turn may do to the formulas after it."""

    CASE = auto()  # anything, within its sentence
    MODIFIER = auto()  # make another quantity of the one that it is attached to, within its sentence
    SUBJECT = auto()  # anything, within its section
    SYMBOL = auto()  # bring in a symbol, within its section
    NUMBER = auto()  # bring in a number, within its section
    MEANING = auto()  # anything, from there on
    VALUE = auto()  # take away a symbol, from there on
    REGULARISED = auto()  # divide the incomplete gamma and beta functions by the complete ones, from there on

    @property
    def lasts(self) -> bool:
        return self in (Change.MEANING, Change.VALUE, Change.REGULARISED)

    @property
    def is_brief(self) -> bool:
        return self in (Change.CASE, Change.MODIFIER)


@dataclass(frozen=True)
class Turn:
    """Some words, and what they are about if that is known: the key of a symbol, a numeral or a cue."""

    change: Change
    words: str
    symbol: str = ""

    @property
    def stem(self) -> str:
        """What two mentions of one subject have in common."""
        return self.words.lower()[:6]


_NUMBER = r"(?:one|two|three|four|unity|(?:a|one)[- ]half)(?![- ](?:of|param|dimension|sided|can|may))"
_FAMILIES = r"exponential|gamma|beta|geometric|binomial|log-?normal|(?:log-?)?logistic|power|extreme[- ]value"
_PHRASES = {
    Change.MEANING: (
        r"from (?:now|here|this point) on|henceforth|hereafter|in the (?:rest|remainder|sequel)|rather than|instead",
        r"descending|decreasing order",
        r"replac\w+ (?=\$|each|the (?:data|obs|param|var))\w*\$?|replaced by their(?! m| est)",
        r"re-?paramet\w+|paramet\w{0,2}ri[sz]\w+|all (?:the )?\w+ (?:below|that follow|in this paper)",
    ),
    Change.VALUE: (
        r"throughout|in what follows|without (?:any )?loss|w\.?l\.?o\.?g|units? of|nothing is lost",
        r"unit (?:scale|mean|rate|shape|variance|median|location)|one[- ]parameter|(?:parameters|both) are equal",
        r"(?:is|are) known(?! as| to| that)|constrain\w+|to be equal|ordinary|null model|nested",
        rf"(?:is|are|be|equals?|equal to|at|to|as) {_NUMBER}|(?:is|be) zero",
    ),
    Change.SUBJECT: (
        # another variable
        r"systems?|components?|standby|spares?|redundan\w+|in (?:series|parallel)|competing|survivors?(?! func)",
        r"(?:one|any|either|both|all|each|last|first) of (?:the |its |these )?(?:two|three|four|\$)",
        r"minim(?:um|a)(?! (?:var|exp|mean|risk|post))|maxim(?:um|a)(?![- ](?:lik|a post|prod))|sample mean|sum of",
        r"(?<!mean )residual|remaining li\w+|excess|equilibrium|epochs?|waiting times?|process",
        r"as (?:long|soon) as|average of|at (?:most|the latest)|never|not (?:appear|recorded|observed)",
        # another population
        r"truncat\w+|(?:size|length|area)[- ]biased|proportional to (?:their|its)|cured?|mixture|frailty|inflat\w+",
        r"a (?:fraction|proportion)|given that|conditional(?:ly)? on|survived|cannot be observed|guarantee|threshold",
        r"two[- ]parameter|three[- ]parameter|generali[sz]ed|exponentiated|inver(?:se|ted)(?= (?-i:[A-Z]))",
        # another scale
        r"shift\w*|rescal\w+|reflect\w+|transform(?:ed|ation)|standardi[sz]ed|logarithmic|log[- ]?(?:scale|time)",
        r"(?:logarithms?|squares?|reciprocals?) of the(?! (?:lik|above|eq))|discret\w+|round(?:ed|ing)|completed",
        r"accelerat\w+|stress levels?|(?:high|low|use|normal)(?:er)? stress",
        r"factor|multipl(?:ied|ying)|divid(?:ed|ing)|doubl\w+|twice|halv\w+",
        r"per ?cent(?:age)?|bits|common logarithms?|base[- ](?:\$|ten|two|\d+)|exceedance|return period",
        r"in (?:seconds|minutes|hours|days|weeks|months|years)|per (?:hour|day|year|million|billion|observation)",
        r"squared(?![- ](?:err|loss|log|dist|rel))|log-(?!lik|post|prior|conc|conv|norm|logis|dens)\w+|deviance",
        # another convention
        r"(?:the|its|their) signs?|conventions?|notation of|interchang\w+ the roles|treats|reciprocal|we again call",
        # other data, or another estimator
        r"work with",
        r"pool\w+|group(?:ed|ing)|frequenc\w+|ranked|correct(?:ion|ed|ing)|penal\w+|remov\w+ (?:the|its) bias",
        # another distribution, or another author's
        rf"(?:{_FAMILIES}|(?-i:[A-Z][a-z]+))(?<!\bthe)(?<!this)(?<!its)(?<!our)(?= (?:distribution|law|model)\b(?! f))",
        r"related work|literature",
    ),
    Change.REGULARISED: (r"regulari[sz]ed|(?:function|gamma|beta) ratio|normali[sz]ed incomplete|standard gamma",),
    Change.CASE: (
        r"smallest|largest|\w*th(?= largest)|with weights?|tail probability|inverse survival|defined as(?= \$)",
        r"(?:when|(?<!as )if|allowing)(?! (?:\$|we |a random|the random))",
        r"after(?! (?:some|a little|a few|routine|straight|algebra|\w+(?:ing|ions?)\b))",
        r"for (?:large|small)|in the tail|behaves|to (?:first|second|leading) order",
        r"negligible|(?:neglecting|ignoring) (?:the )?(?:terms|higher)|extreme (?!val)\w+",
    ),
}
_PATTERNS = {change: re.compile(rf"\b(?:{'|'.join(parts)})(?!\w)", re.IGNORECASE) for change, parts in _PHRASES.items()}
_NUMERALS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_COUNTS = {word: str(number) for number, word in enumerate(_NUMERALS, 2)}
_COUNTS |= {"half": "2", "third of": "3", "quarter": "4", "quarters": "4", "twelve": "12", "twenty": "20"}
_COUNT = re.compile(
    rf"(?<!first )(?<!the )\b(?:{'|'.join(_COUNTS)})\b(?![- ](?:param|moment|equa|case|term|part|sid|dim|loss|prior))",
    re.IGNORECASE,
)
_NAME = r"\\?[A-Za-z]{1,10}(?:_\w|_\{\w{1,8}\})?"
_SETTING = re.compile(rf"((?:{_NAME}\s*=\s*)+)(?:{_NAME}|[-\d./]+|\\[dt]?frac[\d{{}}]+)\s*(?=,|$)")
_NEW_VARIABLE = re.compile(r"[U-Z](?:_\w|_\{\w+\})?\s*=(?!.*\\(?:sum|prod)).*X")
_LIMIT = re.compile(rf"{_NAME}\s*\\(?:to|rightarrow|gg|ll)(?![a-z])")
_PERCENTAGE = re.compile(r"<\s*100$")


def turns_in(words: str) -> Iterator[Turn]:
    """The turns in a piece of prose without its mathematics."""
    for change, pattern in _PATTERNS.items():
        yield from (Turn(change, match.group().rstrip(" $")) for match in pattern.finditer(words))
    yield from (Turn(Change.NUMBER, word, _COUNTS[word.lower()]) for word in _COUNT.findall(words))


def turns_in_formula(formula: str) -> Iterator[Turn]:
    """The turns in a piece of mathematics within the prose: a new symbol, a value, a new variable or a limit."""
    formula = formula.strip("$ ")
    with suppress(Unreadable):
        if re.fullmatch(_NAME, formula):
            yield Turn(Change.SYMBOL, f"${formula}$", name_key(formula))
        for setting in _SETTING.finditer(formula):
            keys = map(name_key, re.findall(_NAME, setting[1]))
            yield from (Turn(Change.VALUE, f"${setting[0]}$", key) for key in keys)
    if _NEW_VARIABLE.match(formula):
        yield Turn(Change.SUBJECT, f"${formula}$")
    if _LIMIT.match(formula) or _PERCENTAGE.search(formula):
        yield Turn(Change.CASE, f"${formula}$")
