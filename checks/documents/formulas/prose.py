"""Tells the words inside mathematics from its names."""

import re
from collections.abc import Sequence

from checks.documents.formulas.atoms import Atom, Kind
from checks.documents.formulas.words import FUNCTIONS, PROSE, plain, words_of

_ARROW_WORDS = {r"\because": "since", "∵": "since", r"\forall": "for all", "∀": "for all"}
_PUNCTUATION: dict[str, Kind] = {"": "space", ",": "comma", ";": "comma", ".": "stop", ":": "colon"}
_SPACING = ("space", "thin", "gap", "tab")
_BOUNDARIES = ("space", "gap", "tab", "row", "comma", "stop", "colon", "words", "arrow")
_REMARK = re.compile(r"(?:\\left)?[(\[]\s*\\(?:text|mbox|because)")
_SURELY_A_WORD = 4  # letters; shorter words, such as "at", may be products


def mark_words(atoms: Sequence[Atom]) -> list[Atom]:
    """The atoms, with prose as "words" that hold plain text, and all other letters and text as terms."""
    marked: list[Atom] = []
    before: Atom | None = None  # the last atom that is not spacing
    for index, atom in enumerate(atoms):
        if atom.kind == "arrow":
            atom = atom._replace(kind="words", text=_ARROW_WORDS.get(atom.text, "implies"))
        elif atom.kind == "text":
            after = next((a for a in atoms[index + 1 : index + 9] if a.kind not in _SPACING), None)
            set_apart = not before and [a.kind for a in atoms[index + 1 : index + 2]] == ["gap"]
            atom = _text(atom, before, after, set_apart)
        elif atom.kind == "letters":
            is_word = _is_word(atom, marked[-1] if marked else None, before, atoms[index + 1 : index + 2])
            atom = atom._replace(kind="words" if is_word else "term")
        elif marked and marked[-1].kind in ("gap", "tab", "comma") and _is_remark(atom, before):
            atom = atom._replace(kind="words", text=plain(atom.text))
        marked.append(atom)
        before = before if atom.kind in _SPACING else atom
    return marked


def _is_remark(atom: Atom, before: Atom | None) -> bool:
    r"""Whether a bracket is such as `(\text{by parts})`."""
    if not before or before.kind in ("sign", "relation") or not _REMARK.match(atom.text):
        return False
    return "because" in atom.text or bool(PROSE.intersection(words_of(atom.text)))


def _text(atom: Atom, before: Atom | None, after: Atom | None, set_apart: bool) -> Atom:
    content = plain(atom.text)
    if content in _PUNCTUATION:
        return atom._replace(kind=_PUNCTUATION[content])
    if content in ("=", "+", "-"):
        return atom._replace(kind="relation" if content == "=" else "sign")
    words = words_of(content)
    prose = [word in PROSE for word in words]
    is_script = before and before.text in ("_", "^")
    is_operand = (before and before.kind in ("sign", "relation")) or (after and after.kind == "relation")
    is_called = after and after.start == atom.end and re.match(r"(?:\\left)?[(\[_]", after.text) and content[-1] != ":"
    if "intertext" in atom.text or (words and all(prose) and not is_script):
        is_prose = True
    elif is_script or is_operand or not words:
        is_prose = False
    else:
        punctuated = content[0] in "([," or content[-1] == ":"
        is_prose = any(prose) or set_apart or punctuated or (len(words) > 1 and not is_called)
    return atom._replace(kind="words", text=content) if is_prose else atom._replace(kind="term")


def _is_word(atom: Atom, adjacent: Atom | None, before: Atom | None, following: Sequence[Atom]) -> bool:
    """Whether bare letters are a word, judged by the spacing around them."""
    word = atom.text.lower().rstrip(".")
    if len(word) < 2 or word in FUNCTIONS or (before and before.kind in ("sign", "relation")):
        return False
    in_sentence = bool(before and before.kind == "words" and before.text != "implies")
    opens = not adjacent or adjacent.kind in _BOUNDARIES
    closes = not following or following[0].kind in _BOUNDARIES
    at_tab = bool(following) and following[0].kind == "tab"  # where the left side of an equation stands
    if word in PROSE and atom.text[1:].islower():
        spaced = bool(following and (following[0].kind == "thin" or following[0].start > atom.end))
        if len(word) >= _SURELY_A_WORD or word in ("and", "for", "let", "but", "the"):
            return closes or spaced or opens
        return (opens or in_sentence) and (closes or (spaced and word == "if")) and (in_sentence or not at_tab)
    is_acronym = atom.text.isupper() and len(word) > 2 and not at_tab
    return in_sentence and closes and (is_acronym or (len(word) >= _SURELY_A_WORD and atom.text[1:].islower()))
