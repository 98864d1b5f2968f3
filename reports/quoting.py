"""An error in a few words: "for $B(d)$ read $B(t)$"."""

import re
from collections import Counter

from checks.findings import Edit, Finding
from reports.formulas.breaking import width
from reports.formulas.reader import read
from reports.wording import counted, first_sentence, sound_edits

_LONGEST = 80  # characters of LaTeX: a longer change is not quoted
_LONGEST_CONTEXT = 36  # characters of LaTeX round a change
_MOST_EDITS = 2
_WIDEST_SIDE = 10  # em: a side of an equation that is quoted whole
_ONE_SYMBOL = re.compile(r"\\[A-Za-z]+|\w")
_RELATION = re.compile(r"[=<>&]|\\(?:doteq|approx|propto|sim|[lg]eq?)(?![A-Za-z])")
_LANDMARKS = {"the fraction": re.compile(r"\s*\\[dt]?frac"), "the bracket": re.compile(r"\s*(\\left|[(\[]|\\\{)")}
_OWNER = re.compile(r"(\\?[A-Za-z]+|\d+)(_\w|_\{\w+\})?[_^]?$")  # the name before a bracket or a script
_NEXT_NAME = re.compile(r"\s*((?:[A-Za-z]+|\d+|\\(?:ln|log|exp|sum|prod|Gamma))(?:[_^](?:\w|\{[^{}]*\}))*)")
_BRACKET = re.compile(r"\s*(\\left|\\right)?\\?[][(){}]\s*")
_CLOSING = {"(": ")", "{": "}", "[": "]"}


def gist(finding: Finding) -> str:
    """What is wrong with a refuted claim, as prose."""
    edits = sound_edits(finding)
    if finding.replacement:
        named = finding.claim.startswith("the ") and len(finding.claim) <= _LONGEST
        return (f"differs from {finding.claim}; " if named else "") + "replace it by the derived form"
    if len(edits) == 2 and all(_BRACKET.fullmatch(edit.old + edit.new) for edit in edits):
        return "a bracket is misplaced or missing"
    changes = [_change(finding.printed, edit, edits) for edit in edits]
    if 0 < len(changes) <= _MOST_EDITS and all(words for words, _ in changes):
        places = Counter(words for words, _ in dict.fromkeys(changes))
        return "; ".join(words if count == 1 else f"{words}, in two places" for words, count in places.items())
    if finding.correction:
        return f"needs {counted(len(edits) or 1, 'change', 'changes')}, shown below"
    return first_sentence(finding.reason).removesuffix(".")


def _change(printed: str, edit: Edit, edits: list[Edit]) -> tuple[str, int]:
    """One edit in words, with enough round it to find it by, and where that starts. No words if it cannot be quoted."""
    if edit.new.strip() == f"^{{{edit.old.strip()}}}" and _stands_alone(edit.old) and "frac" in edit.old:
        return f"the factor ${edit.old.strip()}$ should be an exponent", edit.start  # quoted, the two look alike
    start, end = _surroundings(printed, edit)
    following = _NEXT_NAME.match(printed, edit.end)
    quoted = printed[start:end].strip()
    if _ONE_SYMBOL.fullmatch(quoted) or not (quoted or following):
        start, end = _short_side(printed, edit) or (start, end)
    old, new = printed[start:end], printed[start:end]
    for inner in reversed([other for other in edits if start <= other.start and other.end <= end]):
        new = new[: inner.start - start] + inner.new + new[inner.end - start :]
    old, new = old.strip(), new.strip()
    if not (_stands_alone(old) and _stands_alone(new)):
        return "", start
    if old and new:
        return f"for ${old}$ read ${new}$", start
    landmarks = (name for name, pattern in _LANDMARKS.items() if pattern.match(printed, edit.end))
    landmark = f"${following[1]}$" if following else next(landmarks, "")
    place = f" before {landmark}" if landmark else ""
    return (f"insert ${new}${place}" if new else f"delete ${old}${place}"), start


def _short_side(printed: str, edit: Edit) -> tuple[int, int] | None:
    """The span of the side of the equation that holds `edit`, if it is short."""
    start = max((relation.end() for relation in _RELATION.finditer(printed, 0, edit.start)), default=0)
    following = _RELATION.search(printed, edit.end)
    end = following.start() if following else len(printed)
    return (
        (start, end) if _stands_alone(printed[start:end]) and width(read(printed[start:end])) <= _WIDEST_SIDE else None
    )


def _surroundings(printed: str, edit: Edit) -> tuple[int, int]:
    """The span of the innermost bracket round `edit`, with the name before it; or else of the edit alone."""
    for opening in range(edit.start - 1, max(edit.start - _LONGEST_CONTEXT, -1), -1):
        closing = _matching(printed, opening)
        if closing < edit.end:
            continue
        if closing - opening > _LONGEST_CONTEXT + edit.end - edit.start:
            break
        before = printed[:opening].removesuffix(r"\left")
        owner = _OWNER.search(before[-_LONGEST_CONTEXT:])
        if owner and (printed[opening] != "{" or before.endswith(("^", "_"))):
            return len(before) - len(owner[0]), closing + 1
        inside = printed[opening + 1 : closing].removesuffix("\\").removesuffix(r"\right")
        return opening + 1, max(opening + 1 + len(inside), edit.end)
    return edit.start, edit.end


def _matching(text: str, opening: int) -> int:
    """Where the bracket at `opening` closes; -1 if it is none, or never does."""
    if text[opening] in _CLOSING:
        depth = 0
        for position in range(opening, len(text)):
            depth += (text[position] == text[opening]) - (text[position] == _CLOSING[text[opening]])
            if depth == 0:
                return position
    return -1


def _stands_alone(source: str) -> bool:
    """Whether a piece of a formula is short, and can be typeset by itself."""
    balanced = source.count("{") == source.count("}") and not source.startswith("}") and not source.endswith("\\")
    return balanced and len(source) <= _LONGEST and "$" not in source and source not in ("^", "_", "{}")
