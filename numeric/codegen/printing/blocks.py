"""Expressions as statements: each shared subexpression computed once, and no line too long."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

import sympy as sp
from sympy import Basic, Dummy, Expr, Symbol, Tuple
from sympy.codegen.cfunctions import log1p

from numeric.codegen.printing import INDENT, WIDTH
from numeric.codegen.printing.expressions import MpmathPrinter, Printer
from numeric.codegen.quantity import Unsupported
from numeric.codegen.rewriting.forms import CheckedSum, Closure, ExpOfSum, Helper, IndexSum, LogIntegral, Total

LARGEST_MULTIPLIED = 8  # exponent
LONGEST_LAMBDA = 60  # a longer function reads better with a name
_LABELS = {
    sp.Add: "term",
    sp.Mul: "factor",
    sp.Pow: "power",
    sp.exp: "exponential",
    sp.log: "logarithm",
    log1p: "logarithm",
}


class Block:
    """The body of one function. `value` gives the text of a result, after adding the statements that it needs."""

    def __init__(
        self,
        printer: Printer,
        results: Sequence[Basic],
        depth: int,
        steps: Mapping[Symbol, Expr] | None = None,
        hot: bool = False,
    ) -> None:
        self.lines: list[str] = []
        steps = steps or {}
        self._print, self._depth = printer, depth
        self._definitions: dict[Symbol, Basic] = {}
        self._variables: dict[Basic, Symbol] = {}
        lifted = [self._lifted(formula) for formula in (*steps.values(), *results)]
        shared = self._shared(lifted, hot)
        self._definitions |= dict(zip(steps, shared, strict=False))
        self.results = shared[len(steps) :]

    def value(self, node: Basic, around: int) -> str:
        """The text of `node`, short enough to share a line with `around` other characters."""
        room = WIDTH - len(INDENT) * self._depth - around
        node = self._with_inline_calls(node)
        self._require(node)
        for function in sp.ordered(_outermost(node, Closure)):
            if len(self._print(function)) > LONGEST_LAMBDA or _repeats(function.expr):
                node = node.xreplace({function: self._named(function, _role(function, node))})
        while len(self._print(node)) > room and node.args:
            node = self._shortened(node)
        return self._print(node)

    def add(self, line: str) -> None:
        """Append one statement."""
        self.lines.append(INDENT * self._depth + line)

    def _lifted(self, formula: Basic, bound: frozenset[Basic] = frozenset()) -> Basic:
        """Calls that take functions become symbols, so that no subexpression is shared across a function's border."""
        if isinstance(formula, Closure):
            return Closure(formula.signature, self._lifted(formula.expr, bound | set(formula.variables)))
        if not formula.has(Closure):
            return formula
        call = formula.func(*(self._lifted(argument, bound) for argument in formula.args))
        if not any(isinstance(argument, Closure) for argument in call.args) or call.free_symbols & bound:
            return call
        return self._define(call)

    def _shared(self, formulas: list[Basic], hot: bool) -> list[Basic]:
        """In a `hot` loop over data every repeated product is worth a name; elsewhere only those that read better."""
        found, reduced = sp.cse(formulas, symbols=(Dummy("shared") for _ in count()))
        renamed: dict[Symbol, Basic] = {}
        for symbol, value in found:
            value = value.xreplace(renamed)
            side = -1 if _is_divisor(value) and not hot else 1  # a reader expects a division
            if _is_worth_a_name(named := value**side if side < 0 else value, hot):
                value = self._define(self._with_products(named) if hot else named)
                value = 1 / value if side < 0 else value
            renamed[symbol] = value
        reduced = [formula.xreplace(renamed) for formula in reduced]
        return list(map(self._with_products, reduced)) if hot else reduced

    def _define(self, value: Basic, label: str = "") -> Symbol:
        """The variable that holds a value."""
        if value.is_Symbol:
            return value
        if value not in self._variables:
            self._variables[value] = Dummy(label or _label(value))
            self._definitions[self._variables[value]] = value
        return self._variables[value]

    def _with_products(self, node: Basic) -> Basic:
        """Whole powers by multiplication: NumPy's general power costs as much as twenty products."""
        if not node.args or isinstance(node, Closure):
            return node
        node = node.func(*map(self._with_products, node.args))
        if not (node.is_Pow and node.exp.is_Integer and 2 < abs(node.exp) <= LARGEST_MULTIPLIED):
            return node
        base = self._define(node.base)
        power = self._define(base**2)
        for degree in range(3, abs(node.exp) + 1):
            power = self._define(power * base, "cube" if degree == 3 else "power")
        return power ** sp.sign(node.exp)

    def _with_inline_calls(self, node: Basic) -> Basic:
        """A sole result needs no variable."""
        return self._definitions.pop(node) if self.results == [node] and node in self._definitions else node

    def _require(self, node: Basic) -> None:
        """Add the statements that define the symbols of `node`."""
        for symbol in dict.fromkeys(sp.preorder_traversal(node, keys=sp.default_sort_key)):
            if isinstance(symbol, Symbol) and symbol in self._definitions:
                if isinstance(self._definitions[symbol], Total):
                    self._add_totals(symbol)
                else:
                    self._assign(symbol, self._definitions.pop(symbol))

    def _assign(self, symbol: Symbol, node: Basic) -> Symbol:
        self._require(node)
        text = self.value(node, around=len(symbol.name) + len("_999 = "))
        self.add(f"{self._print.names[symbol]} = {text}")
        return symbol

    def _add_totals(self, symbol: Symbol) -> None:
        """All the sums over the same observations in one pass, which lets them share subexpressions."""
        call = self._definitions.pop(symbol)
        self._require(call)
        group = {symbol: call}
        for other, total in list(self._definitions.items()):
            if (
                isinstance(total, Total)
                and total.args[1:] == call.args[1:]
                and not total.free_symbols & {symbol, *self._definitions}
            ):
                group[other] = self._definitions.pop(other)
        if len(group) == 1:
            self._assign(symbol, call)
            return
        summands = Tuple(*(total.args[0].expr for total in group.values()))
        terms = self._named(Closure(call.args[0].variables, summands), "summands")
        helper = "_totals_mp" if isinstance(self._print, MpmathPrinter) else "_totals"
        text = f"{helper}({', '.join(map(self._print, (terms, *call.args[1:])))})"
        targets = [self._print.names[name] for name in group]
        if len(INDENT) * self._depth + len(f"{', '.join(targets)} = {text}") <= WIDTH:
            self.add(f"{', '.join(targets)} = {text}")
        else:
            self.add_list("(", targets, f") = {text}")

    def add_list(self, opening: str, items: Sequence[str], closing: str) -> None:
        """Append a statement with one item on each line."""
        self.add(opening)
        for item in items:
            self.add(f"{INDENT}{item},")
        self.add(closing)

    def _named(self, function: Closure, role: str) -> Symbol:
        """Define a local function."""
        many, on_arrays = isinstance(function.expr, Tuple), not isinstance(self._print, MpmathPrinter)
        name, kind = Dummy(role), "Array" if on_arrays else "Real"
        body = Block(self._print, function.expr if many else [function.expr], self._depth + 1, hot=many and on_arrays)
        parameters = ", ".join(f"{self._print(variable)}: {kind}" for variable in function.variables)
        values = [body.value(result, around=len("return ")) for result in body.results]
        if len(INDENT) * (self._depth + 1) + len(f"return {', '.join(values)}") <= WIDTH:
            body.add(f"return {', '.join(values)}")
        else:
            body.add_list("return (", values, ")")
        if not self.lines or self.lines[-1]:
            self.lines.append("")
        self.add(f"def {self._print(name)}({parameters}) -> {f'tuple[{kind}, ...]' if many else kind}:")
        self.lines += [*body.lines, ""]
        return name

    def _shortened(self, node: Basic) -> Basic:
        """The node with its longest part, or half of its many parts, moved to a variable."""
        parts = sorted(sp.ordered(_movable_parts(node)), key=lambda part: -len(self._print(part)))
        longest = len(self._print(parts[0])) if parts else 0
        is_list = node.is_Add or node.is_Mul or isinstance(node, CheckedSum | ExpOfSum)
        if is_list and len(node.args) > 2 and 3 * longest < len(self._print(node)):
            ordered = (
                node.as_ordered_terms() if node.is_Add else node.as_ordered_factors() if node.is_Mul else node.args
            )
            half = (CheckedSum if isinstance(node, ExpOfSum) else node.func)(*ordered[: (len(ordered) + 1) // 2])
            return node.func(self._assign(Dummy(_label(half)), half), *ordered[(len(ordered) + 1) // 2 :])
        if not parts:
            raise Unsupported("its names are too long for a line of code")
        if isinstance(parts[0], Closure):
            return _replaced(node, parts[0], self._named(parts[0], _role(parts[0], node)))
        return _replaced(node, parts[0], self._assign(Dummy(_label(parts[0])), parts[0]))


def _movable_parts(node: Basic) -> Iterator[Basic]:
    """The largest proper parts that can stand in a variable without their sign or their division."""
    for part in node.args:
        if not isinstance(part, Expr) or _is_negation(part) or _is_divisor(part):
            yield from _movable_parts(part)
        elif part.args:
            yield part


def _replaced(node: Basic, part: Basic, name: Symbol) -> Basic:
    """Inside a function the same text may mean another value, so functions are left alone."""
    return node.xreplace({**{function: function for function in _outermost(node, Closure)}, part: name})


def _role(function: Closure, within: Basic) -> str:
    call = next(node for node in sp.preorder_traversal(within) if function in node.args)
    if isinstance(call, Total | IndexSum):
        return "summand"
    return "log weight" if isinstance(call, LogIntegral) or function == call.args[1] else "integrand"


def _outermost(node: Basic, kind: type) -> Iterator[Basic]:
    if isinstance(node, kind):
        yield node
    else:
        for argument in node.args:
            yield from _outermost(argument, kind)


def _is_divisor(node: Basic) -> bool:
    return bool(node.is_Pow and node.exp.is_Number and node.exp < 0)


def _is_negation(node: Basic) -> bool:
    return bool(node.is_Mul and len(node.args) == 2 and node.args[0] == -1)


def _repeats(body: Basic) -> bool:
    calls = [node for node in sp.preorder_traversal(body) if node.is_Function]
    return len(calls) > len(set(calls)) or body.has(Closure)


def _is_worth_a_name(value: Basic, hot: bool) -> bool:
    if not isinstance(value, Expr) or (value.is_number and not hot):
        return False
    if _is_negation(value) and value.args[1].is_Symbol:
        return False
    if value.is_Pow and value.exp.is_Integer and value.base.is_Symbol and not hot:
        return False
    return hot or value.is_Function or (value.is_Pow and not value.exp.is_Integer) or sp.count_ops(value) > 1


def _label(value: Basic) -> str:
    if isinstance(value, sp.log) and value.args[0].is_Symbol:
        return f"log {value.args[0].name}"
    if value.is_Pow and value.exp in (2, -1, sp.S.Half):
        word = {2: "square", -1: "inverse"}.get(value.exp, "root")
        return f"{word} {value.base.name}" if type(value.base) is Symbol else word
    if isinstance(value, Helper):
        return value.label
    return _LABELS.get(value.func, f"{value.func.__name__.lower()} value")
