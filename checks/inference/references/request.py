"""What a kind of quantity is asked, and what it answers."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from sympy import Expr, S, Symbol

from checks.compare.domain import EXACT, Slack
from checks.inference.meaning.definitions import symbols_of
from checks.inference.meaning.view import View
from checks.inference.outline.bindings import Strength
from checks.inference.outline.heads import Head
from checks.latex.errors import Undefined
from checks.latex.meaning import read
from derive.derivation import Step


@dataclass(frozen=True)
class Reference:
    """One thing that a side may equal. `limit` caps what a mismatch with it may lead to.

    With `through`, it is through(side) that must equal the expression. A side that matches only a reference with
    `omitted` text is right on that condition. A `weak` one is met by many formulas, so it excuses no wrong step.
    """

    expression: Expr
    claim: str
    slack: Slack = EXACT
    limit: Strength = Strength.SURE
    through: Callable[[Expr], Expr] | None = None
    omitted: str = ""
    steps: tuple[Step, ...] = ()
    weak: bool = False


@dataclass(frozen=True)
class Request:
    """A request for the quantity that `head` names. The `printed` value tells which letters the author uses."""

    view: View
    head: Head
    printed: Expr = S.Zero
    proportional: bool = False
    options: Mapping[str, str] = field(default_factory=dict)

    def option(self, name: str) -> Expr | None:
        """What a user gave for one of a claim's keys, such as `of`."""
        return read(self.options[name], self.view.notation) if name in self.options else None

    def strangers(self, *known: Expr) -> list[Symbol]:
        """The symbols of the printed side that none of some expressions holds."""
        names = {symbol.name for expression in known for symbol in symbols_of(expression)}
        return [symbol for symbol in symbols_of(self.printed) if symbol.name not in names]

    def argument(self, *known: Expr, default: Symbol | None = None) -> Symbol:
        """The letter that the quantity is a function of: the left side's argument, or else a stranger on the right."""
        own = self.view.study.symbol(self.head.variable) if self.head.variable else None
        present = {symbol.name: symbol for symbol in symbols_of(self.printed)}
        if own is not None and (own.name in present or not present):
            return present.get(own.name, own)
        if default is not None and default.name in present:
            return present[default.name]
        found = next(iter(self.strangers(*known)), own if own is not None else default)
        if found is None:
            raise Undefined("it is not clear what this is a function of")
        return found


Handler = Callable[[Request], Iterator[Reference]]
HANDLERS: dict[str, Handler] = {}


def derives(*kinds: str) -> Callable[[Handler], Handler]:
    """Register the function that gives the references of some kinds."""

    def register(handler: Handler) -> Handler:
        HANDLERS.update(dict.fromkeys(kinds, handler))
        return handler

    return register
