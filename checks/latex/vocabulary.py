"""The commands and characters that formulas are written in, and the one spelling that each is reduced to."""

import unicodedata


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


def _spellings(**groups: str) -> dict[str, str]:
    return {"\\" + other: "\\" + main for main, others in groups.items() for other in others.split()}


GREEK = _commands(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu xi pi varpi rho"
    " varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi"
    " Omega"
)
LETTERS = GREEK | _commands("ell partial nabla hbar digamma wp aleph")
ACCENTS = _commands("hat bar tilde dot ddot check breve vec underline acute")
ALPHABETS = _commands("mathcal mathbb mathfrak")
MARKS = frozenset({"*", "'", r"\dagger", r"\circ", r"\top", r"\bullet"})

# Written before their argument, with or without brackets and with or without a backslash.
FUNCTIONS = _commands(
    "log ln lg exp sin cos tan cot sec csc sinh cosh tanh coth sech csch arcsin arccos arctan arccot arsinh arcosh"
    " artanh erf erfc erfi erfinv erfcinv erfcx sgn abs min max logit expit probit Ei Li Si Ci lgamma trigamma det"
    " log1p expm1"
)
# Also found inside a run of letters, as in `nln`.
EMBEDDED_FUNCTIONS = ("exp", "log", "ln")
# Names that authors type as bare letters.
WORDS = frozenset({"Var", "var", "Cov", "cov", "Pr", "Prob", "MSE", "Bias", "bias", "Beta", "Gamma", "Corr", "const"})
# Above a name, these are labels; any other word in lower case is an exponent.
LABELS = frozenset(
    {"obs", "new", "old", "opt", "true", "est", "sim", "upper", "lower", "low", "high", "th", "prior", "post"}
)
PROSE = frozenset(
    {"if", "for", "when", "whenever", "otherwise", "elsewhere", "else", "and", "or", "where", "with", "as", "let"}
    | {"then", "since", "hence", "but", "is", "at", "all", "ow"}
)

OPERATORS = {r"\sum": "sum", r"\prod": "prod", r"\int": "int", r"\lim": "lim"}
RELATIONS = {
    **{sign: sign for sign in ("=", "<", ">", "<=", ">=", "!=", ":=")},
    **{"\\" + name: name for name in ("approx", "propto", "in", "to", "sim")},
}
OPENING = {"(": ")", "[": "]", r"\{": r"\}", "{": "}"}
CLOSING = frozenset(OPENING.values())
FENCES = {r"\lvert": (r"\rvert", "abs"), r"\lfloor": (r"\rfloor", "floor"), r"\lceil": (r"\rceil", "ceiling")}

SYNONYMS = {
    **_spellings(
        frac="dfrac tfrac cfrac nicefrac sfrac",
        binom="dbinom tbinom",
        hat="widehat",
        bar="overline",
        tilde="widetilde",
        dots="ldots cdots dotsc dotsb dotsm hdots",
        approx="simeq cong doteq approxeq thickapprox",
        to="rightarrow longrightarrow uparrow downarrow",
        mathcal="mathscr",
        mathbb="mathds mathbbm Bbb",
        stackrel="overset",
        arcsin="asin",
        arccos="acos",
        arctan="atan arctg",
        arsinh="asinh arcsinh",
        arcosh="acosh arccosh",
        artanh="atanh arctanh",
        sgn="sign",
        csc="cosec",
        log="Log",
        ln="Ln",
        erf="Erf",
        erfc="Erfc",
        exp="Exp",
        lgamma="gammaln loggamma",
        Gamma="varGamma",
        Phi="varPhi",
        int="intop dint tint",
        sum="dsum tsum",
        prod="dprod tprod",
    ),
    **dict.fromkeys(_commands("cdot times ast star centerdot"), "*"),
    **dict.fromkeys(_commands("le leq leqslant leqq"), "<="),
    **dict.fromkeys(_commands("ge geq geqslant geqq"), ">="),
    **dict.fromkeys(_commands("ne neq"), "!="),
    **dict.fromkeys(_commands("coloneqq triangleq defeq"), ":="),
    r"\equiv": "=",
    r"\lt": "<",
    r"\gt": ">",
    r"\div": "/",
    r"\slash": "/",
    r"\prime": "'",
    r"\colon": ":",
    r"\lbrace": r"\{",
    r"\rbrace": r"\}",
    r"\lbrack": "[",
    r"\rbrack": "]",
    r"\lparen": "(",
    r"\rparen": ")",
    r"\vert": "|",
    r"\Pr": r"\mathrm{Pr}",
    r"\*": "*",
    r"\cr": "\\\\",
    "...": r"\dots",
    "==": "=",
}

UNICODE = {
    **{
        unicodedata.lookup(
            f"GREEK {'CAPITAL' if name[1].isupper() else 'SMALL'} LETTER {name[1:].upper().replace('MBDA', 'MDA')}"
        ): name
        for name in GREEK
        if not name.startswith(r"\var")
    },
    "µ": r"\mu",
    "ϵ": r"\epsilon",
    "ϑ": r"\vartheta",
    "ϕ": r"\phi",
    "∂": r"\partial",
    "ℓ": r"\ell",
    "∞": r"\infty",
    "∑": r"\sum",
    "∏": r"\prod",
    "∫": r"\int",
    "√": r"\sqrt",
    "…": r"\dots",
    "⋯": r"\dots",
    "∣": r"\mid",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≡": "=",
    "≈": r"\approx",
    "∝": r"\propto",
    "∈": r"\in",
    "→": r"\to",
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys("×·⋅∗", "*"),
    **dict.fromkeys("′’", "'"),
    "ℝ": r"\mathbb{R}",
    "ℕ": r"\mathbb{N}",
    "ℤ": r"\mathbb{Z}",
}

# These change how a formula looks and not what it says.
INVISIBLE = _commands(
    "quad qquad enspace thinspace medspace thickspace space displaystyle textstyle scriptstyle scriptscriptstyle limits"
    " nolimits nonumber notag rm it bf sf tt cal tiny scriptsize footnotesize small normalsize large Large LARGE huge"
    " Huge mathbf boldsymbol bm pmb boldmath mathop mathord mathrel mathbin mathopen mathclose noindent hfill newline"
    " allowbreak ensuremath boxed smash strut mathstrut mathnormal"
) | {r"\,", r"\;", r"\:", r"\!", r"\>", "\\ ", "\\\n", "\\\t", "\\\r", r"\/", "~", "$"}
INVISIBLE_WITH_ARGUMENT = _commands("hspace vspace label tag phantom hphantom vphantom color textcolor")
UPRIGHT = _commands(
    "mathrm text textrm textnormal textit textbf textup mathit mathsf mathtt operatorname mbox hbox"
    " func limfunc"  # Scientific Word's
)
SIZES = _commands("left right middle") | {
    f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")
}
# Environments whose & and \\ separate cells; in any other they only align.
GRIDS = {
    **dict.fromkeys(("cases", "dcases", "rcases"), "cases"),
    **dict.fromkeys(("matrix", "pmatrix", "bmatrix", "Bmatrix", "smallmatrix", "array"), "matrix"),
}
