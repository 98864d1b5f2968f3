"""The English that authors write inside mathematics, and what it says of the formula after it."""

import re

_WORD = re.compile(r"(?<![\\a-zA-Z])[a-zA-Z]+(?:[./][a-z]\b)?")
_MARKUP = re.compile(r"\\(?:[a-zA-Z]+|.)|[{}~&]")


def words_of(text: str) -> list[str]:
    """The words of some text, in lower case."""
    return [word.lower() for word in _WORD.findall(text)]


def plain(text: str) -> str:
    """Text without its commands and braces."""
    return " ".join(_MARKUP.sub(" ", text).split())


# After these, a relation restricts the formula beside it.
CONDITIONAL = frozenset(words_of("for if when whenever provided given at as all every any each iff unless"))
# After these, a formula is a remark beside the main line of the argument.
ASIDE = frozenset(
    words_of(
        "where with let letting put putting set setting since because but substituting substitute using taking "
        "writing denoting noting note recall define here"
    )
)
# Words that are never the name of a quantity.
PROSE = CONDITIONAL.union(
    ASIDE,
    words_of(
        "and or then hence thus therefore so also now again similarly finally that which is are be we get have has "
        "the of in on to by from it this gives implies yields becomes follows otherwise elsewhere else respectively "
        "such under versus vs against subject i.e e.g o.w e.w o/w say an not only"
    ),
)
# Functions that are written without a backslash, and so are not part of a sentence.
FUNCTIONS = frozenset(words_of("ln log exp sin cos tan max min lim det var cov erf"))
OTHERWISE = re.compile(r"\b(?:otherwise|elsewhere|else|o\.\s?w|e\.\s?w|o/w)\b", re.IGNORECASE)
