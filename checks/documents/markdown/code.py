"""Takes code and comments out of Markdown, and brings included files in."""

import posixpath
import re

from checks.documents.delimiters import Finder
from checks.documents.folder import Folder
from checks.documents.limits import CODE_COUNT, INPUT_COUNT, INPUT_DEPTH
from checks.documents.traced import Traced

_START = re.compile(
    r"^[ \t>]*+(?P<fence>`{3,}+|~{3,}+)(?P<info>[^`\n]*+)$"
    r"|(?P<comment><!--)|<(?P<element>script|style|pre)\b"
    r"|\{\{<\s*+include\s++(?P<include>[^\s>]++)\s*+>\}\}"
    r"|(?P<mathematics>\$`[^`\n]++`\$)|(?P<span>(?<!`)(?P<ticks>`{1,2}+)[^`\n]++(?P=ticks))",
    re.MULTILINE,
)
_CHILD = re.compile(r"""\bchild\s*=\s*["']([^"']+)""")
_MATHEMATICS_FENCES = ("math", "{math}")
_RAW_FENCES = ("{=latex}", "{=tex}")


def without_code(source: Traced, folder: Folder, depth: int = 0) -> Traced:
    """The text of a Markdown file and of those that it includes, without code blocks and comments."""
    text, finder = source.text, Finder(source.text)
    pieces, position = [], 0
    while match := _START.search(text, position):
        folder.count(CODE_COUNT)
        pieces.append(source[position : match.start()])
        closer = _closer(match, finder)
        position = closer.end() if closer else len(text) if match["fence"] else match.end()
        whole = source[match.start() : position]
        child = _CHILD.search(match["info"] or "")
        if name := match["include"] or (child and child[1]):
            folder.count(INPUT_COUNT)
            pieces.append(_included(name, whole, folder, depth))
        elif match["fence"]:
            pieces += _fenced(match["info"].strip(), whole, source[match.end() : closer.start() if closer else None])
        elif match["mathematics"]:
            pieces.append(whole.sub(re.compile("`"), ""))
        elif match["span"]:
            pieces.append(whole.sub(re.compile(r"[$\\]"), ""))
    return Traced.join([*pieces, source[position:]])


def _closer(match: re.Match[str], finder: Finder) -> re.Match[str] | None:
    if match["fence"]:
        fence = rf"(?m)^[ \t>]*+{match['fence'][0]}{{{min(len(match['fence']), 20)},}}+[ \t]*+$"
        return finder.next(fence, match.end())
    if match["comment"] or match["element"]:
        return finder.next("-->" if match["comment"] else f"</{match['element']}>", match.end())
    return None


def _fenced(info: str, whole: Traced, content: Traced) -> list[Traced]:
    """What stays of a fenced block: nothing, unless it holds mathematics."""
    if info in _MATHEMATICS_FENCES:
        return [whole[:1].instead("$$"), content, whole[-1:].instead("$$")]
    return [content] if info in _RAW_FENCES else [whole.instead("\n")]


def _included(name: str, command: Traced, folder: Folder, depth: int) -> Traced:
    address = command.starts[0]
    found = folder.find([posixpath.join(posixpath.dirname(folder.sources.place(address).file or ""), name), name])
    if found is None:
        folder.note_missing(address, name)
        return Traced()
    INPUT_DEPTH.check(depth + 1, folder.where(address))
    return without_code(folder.load(found), folder, depth + 1)
