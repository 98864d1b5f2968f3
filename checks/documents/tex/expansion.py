"""Expands a document's macros, input files and conditionals into one text."""

import posixpath
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from checks.documents.arguments import Argument, Arguments
from checks.documents.folder import Folder
from checks.documents.limits import INPUT_DEPTH, MACRO_CALLS, MACRO_DEPTH, MACRO_TEXT, PART_COUNT, Limit
from checks.documents.tex.comments import without_comments
from checks.documents.tex.macros import BUILT_IN, DEFINERS, KEPT, Macro
from checks.documents.traced import Traced

_COMMAND = re.compile(r"\\(?:(?:begin|end)\{[a-zA-Z*]++\}|[a-zA-Z@]++|.)", re.DOTALL)
_ENDS_IN_COMMAND = re.compile(r"\\[a-zA-Z]+\Z")
_AWAITS_ARGUMENT = re.compile(r"(?:[_^]|\\(?:[dt]?frac|sqrt|(?:wide)?(?:hat|tilde)|bar|overline|bm|mathbf))\s*\Z")
_FILE_NAME = re.compile(r"\s*+(?:\{([^{}]*+)\}|([^\s{}\\]++))")
_STAR = re.compile(r"\*|\[\\[bB]igg?\]")
_TRUTHS = {r"\iftrue": True, r"\iffalse": False, r"\ifmmode": True}
_UNKNOWN_TESTS = frozenset(f"\\if{name}" for name in ("", "x", "num", "dim", "odd", "case", "defined", "pdf", "csname"))
_CALLS_PER_LOOK_UP = 20  # looking for a file costs about as much as this many macro calls
_DOCUMENT_MARKS = re.compile(r"\\(?:begin|end)\s*+\{document\}")  # a subfile has its own
_PART_MARKS = ("\n", "&", "|", "\t", r"\\", r"\item", r"\par", "section")
_LONGEST_DELIMITED = 1000  # characters that are searched for the delimiter of an argument


@dataclass
class _Frame:
    """A file or a macro's text, read up to `position`."""

    source: Traced
    arguments: Arguments
    is_file: bool
    position: int = 0

    def take(self, argument: Argument) -> Traced:
        self.position = argument.after
        return self.source[argument.start : argument.end]

    def skip(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.source.text, self.position)
        self.position = match.end() if match else self.position
        return match


def _append(pieces: list[Traced], piece: Traced) -> None:
    r"""Add text, keeping `\alpha` and `x` from running together."""
    if pieces and piece.text[:1].isalpha() and _ENDS_IN_COMMAND.search(pieces[-1].text[-40:]):
        pieces.append(Traced.written(" ", piece.starts[0], piece.starts[0]))
    if piece:
        pieces.append(piece)


class Expander:
    """One run over a document. Without `inputs`, commands that name a file are left alone."""

    def __init__(self, folder: Folder, *, inputs: bool = True) -> None:
        self.folder = folder
        self.macros = dict(BUILT_IN)
        self._truths = dict(_TRUTHS)
        self._branches: list[bool | None] = []  # for each open conditional, its truth where that is known
        self._frames: list[_Frame] = []
        self._output: list[Traced] = []
        self._calls = self._written = 0
        self._packages: set[str] = set()
        self._actions: dict[str, Callable[[Traced], None]] = {
            **dict.fromkeys(DEFINERS, self._define),
            **dict.fromkeys([*_TRUTHS, *_UNKNOWN_TESTS], self._if),
            r"\newif": self._new_if,
            r"\else": self._else,
            r"\fi": self._fi,
        }
        if inputs:
            self._actions |= dict.fromkeys((r"\input", r"\include", r"\subfile"), self._input)
            self._actions |= dict.fromkeys((r"\import", r"\subimport"), self._import)
            self._actions |= {r"\usepackage": self._package, r"\endinput": self._end_input}

    def expand(self, source: Traced) -> Traced:
        """The text as LaTeX would see it."""
        self._push(source, is_file=True)
        while self._frames:
            frame = self._frames[-1]
            commands = _COMMAND.finditer(frame.source.text, frame.position)
            match = next((m for m in commands if m[0] in self.macros or m[0] in self._actions), None)
            _append(self._output, frame.source[frame.position : match.start() if match else None])
            if not match:
                self._frames.pop()
                continue
            frame.position = match.end()
            command = frame.source[match.start() : match.end()]
            self._spend(1, command)
            self._actions.get(match[0], self._call)(command)
        expanded = Traced.join(self._output)
        PART_COUNT.check(sum(map(expanded.text.count, _PART_MARKS)), self.folder.document)
        return expanded

    def _push(self, source: Traced, *, is_file: bool) -> None:
        self._frames.append(_Frame(source, Arguments(source.text), is_file))

    def _check(self, limit: Limit, amount: int, command: Traced) -> None:
        if amount > limit.most:
            raise limit.refusal(f"{self.folder.where(command.starts[0])}: {command.text[:60]}")

    def _spend(self, calls: int, command: Traced) -> None:
        self._calls += calls
        self._check(MACRO_CALLS, self._calls, command)

    def _define(self, command: Traced) -> None:
        frame = self._frames[-1]
        macros, frame.position = DEFINERS[command.text](frame.arguments, frame.position, self.macros)
        for name, macro in macros.items():
            if macro.computes:
                self.macros.pop(name, None)
            elif not KEPT.fullmatch(name):
                self.macros[name] = macro

    def _call(self, command: Traced) -> None:
        macro = self.macros[command.text]
        self._spend(len(macro.defaults), command)
        self._check(MACRO_DEPTH, len(self._frames), command)
        frame = self._frames[-1]
        if macro.final or not frame.source.text.startswith("".join(macro.delimiters[:1]), frame.position):
            _append(self._output, command.instead(macro.body) if macro.final else command)
            return
        arguments, end = self._arguments(macro, command)
        pieces: list[Traced] = []
        braced = self._output and _AWAITS_ARGUMENT.search(self._output[-1].text[-20:])
        for part in ["{", *macro.parts, "}"] if braced else macro.parts:
            piece = arguments[part] if isinstance(part, int) else Traced.written(part, command.starts[0], end)
            self._written += len(piece) + 1
            self._check(MACRO_TEXT, self._written, command)
            _append(pieces, piece)
        self._push(Traced.join(pieces), is_file=False)

    def _arguments(self, macro: Macro, command: Traced) -> tuple[Sequence[Traced], int]:
        """Read a call's arguments, and find the address at which the call ends."""
        if not macro.defaults and not macro.delimiters:
            return (), command.ends[-1]
        # A macro at the very end of another's text takes its arguments from what follows that one.
        frame = next((f for f in reversed(self._frames) if f.is_file or f.position < len(f.source)), self._frames[-1])
        if macro.starred:
            frame.skip(_STAR)
        frame.position += len("".join(macro.delimiters[:1]))
        arguments = []
        for index, default in enumerate(macro.defaults):
            found = _next_argument(frame, default is not None, macro.delimiters[index + 1] if macro.delimiters else "")
            arguments.append(frame.take(found) if found else command.instead(default or ""))
        return arguments, max(command.ends[-1], frame.source.ends[min(frame.position, len(frame.source)) - 1])

    def _new_if(self, _: Traced) -> None:
        match = self._frames[-1].skip(re.compile(r"\s*+\\if([a-zA-Z]++)"))
        if not match:
            return
        test = f"\\if{match[1]}"
        self._truths[test] = False
        self._actions[test] = self._if
        for setter in (f"\\{match[1]}true", f"\\{match[1]}false"):
            self._actions[setter] = lambda command: self._truths.update({test: command.text.endswith("true")})

    def _if(self, command: Traced) -> None:
        """Follow a conditional whose truth is known. Both branches of any other are read."""
        frame = self._frames[-1]
        never = command.text == r"\if" and re.match(r" ?0[\s1]", frame.source.text[frame.position : frame.position + 3])
        truth = False if never else self._truths.get(command.text)
        if truth is not False or self._skip_branch() == r"\else":
            self._branches.append(truth)

    def _else(self, _: Traced) -> None:
        if self._branches and self._branches[-1]:
            self._branches.pop()
            self._skip_branch()

    def _fi(self, _: Traced) -> None:
        del self._branches[-1:]

    def _skip_branch(self) -> str:
        r"""Pass the \else or \fi that ends this branch, and return it."""
        frame, depth = self._frames[-1], 0
        for match in _COMMAND.finditer(frame.source.text, frame.position):
            if depth == 0 and match[0] in (r"\else", r"\fi"):
                frame.position = match.end()
                return match[0]
            depth += (match[0] in self._truths or match[0] in _UNKNOWN_TESTS) - (match[0] == r"\fi")
        frame.position = len(frame.source)
        return ""

    def _file_name(self) -> str:
        """Read the name of a file, which may use macros that stand for plain text."""
        match = self._frames[-1].skip(_FILE_NAME)
        name = (match[1] or match[2] or "")[:1000] if match else ""
        name = _COMMAND.sub(lambda m: self.macros[m[0]].body[:200] if m[0] in self.macros else m[0], name)
        return name.strip().strip('"')

    def _import(self, command: Traced) -> None:
        self._input(command, self._file_name())

    def _input(self, command: Traced, directory: str = "") -> None:
        name = posixpath.join(directory, self._file_name())
        beside = posixpath.join(posixpath.dirname(self.folder.sources.place(command.starts[0]).file or ""), name)
        found = self.folder.find([f"{name}.tex", name, f"{beside}.tex", beside])
        self._spend(_CALLS_PER_LOOK_UP, command)
        if found is None:
            self.folder.note_missing(command.starts[0], name)
            return
        self._check(INPUT_DEPTH, sum(frame.is_file for frame in self._frames), command)
        self._push(without_comments(self.folder.load(found)).sub(_DOCUMENT_MARKS, ""), is_file=True)

    def _package(self, command: Traced) -> None:
        """Read the packages that the paper brings with it, for their macros."""
        frame = self._frames[-1]
        frame.position = frame.arguments.after_options(frame.position)
        for name in map(str.strip, self._file_name().split(",")):
            self._spend(_CALLS_PER_LOOK_UP, command)
            if name not in self._packages and (found := self.folder.find([f"{name}.sty"])):
                self._packages.add(name)
                self._harvest(without_comments(self.folder.load(found)))

    def _harvest(self, package: Traced) -> None:
        """Take the definitions of a package. The rest of it is a program, which is not run."""
        self._push(package, is_file=True)
        frame = self._frames[-1]
        while match := _COMMAND.search(package.text, frame.position):
            frame.position = match.end()
            if match[0] in DEFINERS:
                command = package[match.start() : match.end()]
                self._spend(1, command)
                self._define(command)
        self._frames.pop()

    def _end_input(self, _: Traced) -> None:
        self._frames[-1].position = len(self._frames[-1].source)


def _next_argument(frame: _Frame, optional: bool, delimiter: str) -> Argument | None:
    if delimiter:
        end = frame.source.text.find(delimiter, frame.position, frame.position + _LONGEST_DELIMITED)
        return Argument(frame.position, end, end + len(delimiter)) if end >= 0 else None
    return (frame.arguments.optional if optional else frame.arguments.required)(frame.position)
