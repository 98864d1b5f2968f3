"""`--known`: values for symbols, formulas for abstract functions, and constants that stay symbolic."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeVar

import sympy as sp
from sympy import Basic, Expr, Lambda, Symbol
from sympy.core.function import AppliedUndef

from checks.latex.meaning import read
from checks.latex.notation import Notation
from checks.latex.parser import parse
from checks.latex.survey import head_of
from checks.typed.fields import check_values, fault, formula, items, reading, spelt_out

Formula = TypeVar("Formula", bound=Basic)


@dataclass
class Known:
    """What was declared known, by name. `typed` keeps each declaration for messages."""

    values: dict[str, Expr] = field(default_factory=dict)
    functions: dict[str, Lambda] = field(default_factory=dict)
    typed: dict[str, str] = field(default_factory=dict)

    def put_into(self, expression: Formula) -> Formula:
        """The expression with the known functions and values in it."""
        calls = {call.func for call in expression.atoms(AppliedUndef) if call.name in self.functions}
        for function in calls:
            expression = expression.replace(function, self.functions[function.name])
        if calls:
            expression = expression.replace(lambda part: isinstance(part, sp.Derivative), lambda part: part.doit())
        symbols = (symbol for symbol in expression.atoms(Symbol) if symbol.name in self.values)
        values = {symbol: self._value_of(symbol) for symbol in symbols}
        check_values("--known", ", ".join(sorted(self.typed[symbol.name] for symbol in values)), expression, values)
        return expression.xreplace(values)

    def _value_of(self, symbol: Symbol) -> Expr:
        value = self.values[symbol.name]
        if symbol.is_positive and value.is_positive is False:
            advice = rf"If it may be zero or negative, add --assume '{symbol.name} \in \mathbb{{R}}'."
            raise fault("--known", self.typed[symbol.name], f"{symbol.name} is positive in this model. {advice}")
        if symbol.is_integer and value.is_integer is False:
            raise fault("--known", self.typed[symbol.name], f"{symbol.name} is a whole number in this model.")
        return value


def read_known(texts: Iterable[str], notation: Notation) -> Known:
    """Read declarations such as `p=2`, `a=1, b=2`, `B(x)=x^2`, or `p` alone."""
    known = Known()
    for text in map(spelt_out, texts):
        with reading("--known", text):
            for item in items(text):
                _declare(known, item, notation)
    return known


def _declare(known: Known, text: str, notation: Notation) -> None:
    node = parse(text)
    left = node.children[0] if node.kind == "relation" and node.ops == ("=",) else node
    name = head_of(left).key if left.kind == "call" and left is not node else left.key
    if not name:
        raise fault("--known", text, "write NAME=VALUE, or NAME alone for a constant that stays symbolic.")
    if name in known.typed:
        raise fault("--known", text, f"{name} is already given by '{known.typed[name]}'.")
    known.typed[name] = text
    if left is node:
        return
    value = formula("--known", text, notation)
    if left.kind != "call":
        if value.is_real is False:
            raise fault("--known", text, "the value is not a real number.")
        known.values[name] = value
        return
    argument = read(text[left.children[1].start : left.children[1].end], notation)
    if not argument.is_Symbol:
        raise fault("--known", text, "define a function of one letter, as in B(x)=x^2.")
    known.functions[name] = Lambda(argument, value)
