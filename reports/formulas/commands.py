"""How authors spell things: the tokens of a formula, and the commands that are synonyms or print nothing."""

import re

from reports.formulas.shapes import Words
from reports.formulas.symbols import SYMBOLS

TOKEN = re.compile(
    r"\\(?:begin|end)\s*\{[A-Za-z*]{1,20}\}|\\operatorname\*|\\[A-Za-z]+|\\.|(?<![A-Za-z])(?:ln|log|exp)(?![A-Za-z])|\S",
    re.DOTALL,
)
SIZED = re.compile(r"\\(big|Big|bigg|Bigg)[lrm]?")
SIZES = {"big": 1, "Big": 2, "bigg": 3, "Bigg": 4}
SYNONYMS = {
    **dict.fromkeys((r"\dfrac", r"\tfrac", r"\cfrac", r"\nicefrac", r"\sfrac"), r"\frac"),
    **dict.fromkeys((r"\dbinom", r"\tbinom"), r"\binom"),
    **dict.fromkeys((r"\mbox", r"\hbox", r"\textrm", r"\textit", r"\textbf", r"\textnormal", r"\textup"), r"\text"),
    **dict.fromkeys((r"\bm", r"\pmb"), r"\boldsymbol"),
    **dict.fromkeys((r"\mathds", r"\mathbbm", r"\Bbb"), r"\mathbb"),
    **dict.fromkeys(("\\\n", "\\\t", r"\enspace", r"\>"), "\\ "),
    **{name: f"\\{name}" for name in ("ln", "log", "exp")},
    r"\mathscr": r"\mathcal",
    r"\operatorname*": r"\operatorname",
    r"\stackrel": r"\overset",
    r"\underbrace": r"\underline",
    r"\overbrace": r"\overline",
    r"\overrightarrow": r"\vec",
    r"\coloneqq": "=",
    r"\lt": "<",
    r"\gt": ">",
    r"\cr": "\\\\",
}
SWITCHES = {r"\rm": r"\mathrm", r"\bf": r"\mathbf", r"\it": r"\mathit", r"\cal": r"\mathcal", r"\sf": r"\mathsf"}
SILENT = re.compile(
    r"&|\\([!/-]|(display|text|script)style|(no)?limits|nonumber|notag|middle|allowbreak|hline|math(op|bin|rel|ord)"
    r"|boxed|ensuremath|lefteqn|smash|tiny|small|(script|footnote)size|hfill|end\{.*)"
)
SILENT_WITH_ARGUMENT = re.compile(r"\\(label|tag|[hv]space|[hv]?phantom|(text)?color)")
GRIDS = {"matrix": "..", "smallmatrix": "..", "array": "..", "pmatrix": "()", "bmatrix": "[]", "vmatrix": "||"}
CASES = ("cases", "dcases")
_TEXT_STYLE = re.compile(r"\\(text(rm|it|bf|sf|tt|up|normal)?|emph|rm|it|bf|tiny|(script|footnote)size|small)\b ?")


def words(source: str) -> Words:
    """The argument of \\text, without its styles, and with the commands for single characters resolved."""

    def character(token: re.Match[str]) -> str:
        return SYMBOLS[token[0]].text if token[0] in SYMBOLS else token[0]

    plain = re.sub(r"(?<!\\)[{}$]", "", _TEXT_STYLE.sub("", source))
    return Words(re.sub(r"\\[A-Za-z]+|\\.|~", character, plain))
