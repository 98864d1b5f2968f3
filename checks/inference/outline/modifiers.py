"""Words that turn a quantity into another one: the *relative* variance, the *complementary* cdf.

There is no end to them, so it is the harmless words that are listed.
"""

import re
from collections.abc import Iterator

from checks.inference.outline.cues import cues_with_spans
from checks.inference.outline.turns import Change, Turn

_GRAMMAR = """a an the its their his her our this that these those whose which each both any all some such same and or
    of for with under in on to from by as at about via into is are be was were has have having been then hence thus
    therefore so also now finally similarly next again here where while whereas respectively i ii iii th st nd rd"""
_HARMLESS = """corresponding associated resulting following above required desired respective new proposed usual
    classical ordinary well known familiar standard general exact explicit analytic closed form theoretical true
    population raw crude non noncentral first second third fourth four two rth kth sth ith nth probability
    cumulative lifetime life time baseline parent joint full observed expected common order complete sample
    natural conjugate informative independent proper improper vague asymmetric approximate differential instantaneous
    model distribution"""
_VERBS = """gives give yields yield obtain obtains get find finds derive derives consider use take takes taken called
    define defines denote denotes implies follows provides has using taking giving maximising maximizing"""
_NEUTRAL = frozenset(f"{_GRAMMAR} {_HARMLESS} {_VERBS}".split())
_BEFORE = re.compile(r"([A-Za-z]+)(?:['’]s)?[- ](?:(?:coefficients?|measures?) of )?$")
_AFTER = re.compile(r" (?:rate )?(?:average|power|square|difference)\b")
_OF_ANOTHER = re.compile(r"(?:standard error|odds|transform|ratio|logarithm|square|inverse) of (?:the|its) $")
_MODIFYING_CUES = ("quantile", "negative", "mode", "median", "mean")
_REACH = 60  # characters


def modifiers_in(words: str) -> Iterator[Turn]:
    """Each phrase of the prose that has an unfamiliar word attached to it."""
    ends: set[int] = set()
    for cue, start, end in cues_with_spans(words):
        offset = max(0, start - _REACH)
        word = _BEFORE.search(words, offset, start)
        unfamiliar = (
            word and cue != "prior" and not (word[1].lower() in _NEUTRAL or word[1].isupper() or word.end(1) in ends)
        )
        if before := word if unfamiliar else _OF_ANOTHER.search(words, offset, start):
            yield Turn(Change.MODIFIER, words[before.start() : end], cue)
        elif after := _AFTER.match(words, end):
            yield Turn(Change.MODIFIER, words[start : after.end()], cue)
        if cue not in _MODIFYING_CUES:
            ends.add(end)
