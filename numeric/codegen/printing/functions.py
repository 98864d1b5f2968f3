"""A routine as two functions, in mpmath and in NumPy, each with its signature, docstring and checks."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import Basic, Expr
from sympy.core.relational import Relational

from derive.sampling import INDEX
from numeric.codegen.printing import INDENT, WIDTH
from numeric.codegen.printing.blocks import Block
from numeric.codegen.printing.docstrings import describe, docstring
from numeric.codegen.printing.expressions import MpmathPrinter, Names, NumPyPrinter, PlainPrinter, Printer
from numeric.codegen.quantity import Unsupported
from numeric.codegen.rewriting import for_doubles, for_mpmath
from numeric.codegen.rewriting.forms import Counting, Element
from numeric.codegen.rewriting.loops import whole_sample
from numeric.codegen.routine import Routine
from numeric.evaluation import inputs_of

GUARD_BITS = 48  # for a multiple integral, which is too slow to be repeated at a second precision


def names_of(routine: Routine) -> Names:
    """The names of the arguments, which are the same in both forms."""
    names = Names([*(sample.base for sample in routine.samples), *routine.scalars, *routine.sizes, *routine.steps])
    for sample in routine.samples:
        names.alias(whole_sample(sample.base), sample.base)
    return names


def is_checked(routine: Routine) -> bool:
    """Whether each result is held to a relative error. A log-likelihood or a score may pass through zero."""
    parameters = routine.quantity.model.family.parameters
    sums = routine.formulas.atoms(sp.Sum) if routine.samples else ()
    over_parameters = any(symbol in parameters for symbol in routine.scalars) and bool(sums)
    return not routine.quantity.parts and not over_parameters and not routine.quantity.name.startswith("log_")


def functions_of(routine: Routine, verified: str) -> str:
    """The source of both forms. `verified` is the docstring's last paragraph."""
    return "\n\n\n".join("\n".join(form(routine).lines(verified)) for form in (_MpmathForm, _NumPyForm))


class _Form(ABC):
    """What the two forms share."""

    suffix: str
    convert: str
    constant: str  # how a result that is a plain number gets its type
    annotations: tuple[str, str, str]  # of a sample, a scalar and a result
    printer: type[Printer]

    def __init__(self, routine: Routine) -> None:
        self.routine, self.names = routine, names_of(routine)
        self.print = self.printer(self.names)
        self.samples = [self.names[sample.base] for sample in routine.samples]
        self.scalars = [self.names[scalar] for scalar in routine.scalars]

    @abstractmethod
    def decorators(self) -> list[str]:
        """The lines above the signature."""

    @abstractmethod
    def paragraphs(self, verified: str) -> list[str]:
        """Those of the docstring."""

    @abstractmethod
    def rewritten(self, formula: Expr, checked: bool = True) -> Expr:
        """The formula as this form computes it."""

    def lines(self, verified: str) -> list[str]:
        of_sample, of_scalar, of_result = self.annotations
        parameters = [
            *(f"{name}: {of_sample}" for name in self.samples),
            *(f"{name}: {of_scalar}" for name in self.scalars),
        ]
        returns = f"dict[str, {of_result}]" if self.routine.quantity.parts else of_result
        return [
            *self.decorators(),
            *_listed(f"def {self.routine.quantity.name}{self.suffix}(", parameters, f") -> {returns}:", depth=0),
            *docstring(self.paragraphs(verified), depth=1),
            *self._conversions(),
            *self._checks(),
            *self.body(),
        ]

    def _conversions(self) -> Iterator[str]:
        for name in self.samples:
            sample = f'_sample{self.suffix}({name}, "{name}")'
            is_sorted = self.routine.is_ordered and len(self.samples) == 1
            yield f"{INDENT}{name} = {f'np.sort({sample})' if is_sorted else sample}"
        for group in _in_groups(self.scalars, room=(WIDTH - 20) // 2):
            targets = ", ".join(group) if len(group) > 1 else f"({group[0]},)"
            yield f"{INDENT}{targets} = {self.convert}({', '.join(group)})"
        for size, base in self.routine.sizes.items():
            yield f"{INDENT}({self.names[size]},) = {self.convert}(len({self.names[base]}))"

    def _checks(self) -> Iterator[str]:
        routine, plain = self.routine, PlainPrinter(self.names)
        arguments = [*(sample.base for sample in routine.samples), *routine.scalars]
        kinds = {
            "_require_positive": [argument for argument in arguments if argument.is_positive],
            "_require_finite": [argument for argument in arguments if not argument.is_positive],
            "_require_whole": [argument for argument in arguments if argument.is_integer],
        }
        for check, chosen in kinds.items():
            if chosen:
                yield from _listed(
                    f"{check}(", [f"{self.names[one]}={self.names[one]}" for one in chosen], ")", depth=1
                )
        tests = [(f"{self.names[a]} {sign} 0",) * 2 for a in arguments for sign in _weak_signs(a)]
        for sample in routine.samples:
            if routine.sizes.get(sample.length) != sample.base:
                name = self.names[sample.base]
                tests.append((f"len({name}) == {self.print(sample.length)}", f"len({name}) == {plain(sample.length)}"))
        if routine.is_ordered and len(self.samples) > 1:
            tests.append((f"np.diff({self.samples[0]}) >= 0", f"{self.samples[0]} is in increasing order"))
        for test, text in tests:
            yield from _listed("_require(", [test, f'"{text}"'], ")", depth=1)
        for condition in routine.conditions:
            yield from self._condition(condition, plain(condition))

    def _condition(self, condition: Basic, text: str) -> list[str]:
        """A condition on x[i] for every i is one on the whole array."""
        each = {sample.base[INDEX]: whole_sample(sample.base) for sample in self.routine.samples}
        test_of = condition.xreplace(each) if INDEX in inputs_of(condition) else condition
        block = Block(self.print, [self._whole_samples(_as_code(test_of, self))], depth=1)
        test = block.value(block.results[0], around=len(INDENT) + 1)
        quoted = f'"{text if len(text) < WIDTH - 12 else text[: WIDTH - 16] + "..."}"'
        return [*block.lines, *_listed("_require(", [test, quoted], ")", depth=1)]

    def _whole_samples(self, formula: Basic) -> Basic:
        """A sum over all of a sample takes the sample itself."""
        wholes = {whole_sample(sample.base): sample.length for sample in self.routine.samples}
        return formula.xreplace({Element(whole, Counting(1, length)): whole for whole, length in wholes.items()})

    def block(self, depth: int) -> Block:
        steps = {symbol: self._whole_samples(self.rewritten(value)) for symbol, value in self.routine.steps.items()}
        results = [self._whole_samples(self.rewritten(result)) for result in self.routine.results]
        block = Block(self.print, results, depth, steps)
        if parts := self.routine.quantity.parts:
            values = [
                block.value(result, around=len(part) + 9) for part, result in zip(parts, block.results, strict=True)
            ]
            values = [self.constant.format(v) if r.is_number else v for v, r in zip(values, results, strict=True)]
            block.add_list("return {", [f'"{part}": {value}' for part, value in zip(parts, values, strict=True)], "}")
        else:
            block.add(f"return {block.value(block.results[0], around=len('return '))}")
        return block

    def body(self) -> list[str]:
        return self.block(depth=1).lines


def _as_code(condition: Basic, form: _Form) -> Basic:
    if isinstance(condition, sp.Contains) and condition.args[1] in (sp.S.Integers, sp.S.Naturals, sp.S.Naturals0):
        return sp.Eq(sp.floor(condition.args[0], evaluate=False), condition.args[0], evaluate=False)
    if isinstance(condition, sp.And | sp.Or):
        return condition.func(*(_as_code(part, form) for part in condition.args))
    if not isinstance(condition, Relational):
        raise Unsupported("one of its conditions is of a kind that cannot be tested")
    return condition.func(*(form.rewritten(side, checked=False) for side in condition.args), evaluate=False)


class _MpmathForm(_Form):
    constant = "{}"
    suffix, convert, annotations, printer = "_mp", "_reals", ("Iterable[Real]", "Real", "Real"), MpmathPrinter

    def decorators(self) -> list[str]:
        by_dimensions = ("@_to_working_precision", "@_integrated_to_working_precision", f"@mp.extraprec({GUARD_BITS})")
        return [by_dimensions[self.routine.dimensions]]

    def paragraphs(self, verified: str) -> list[str]:
        return [f"`{self.routine.quantity.name}` for single numbers, to mpmath's working precision."]

    def rewritten(self, formula: Expr, checked: bool = True) -> Expr:
        return for_mpmath(formula, self.routine.conditions)


class _NumPyForm(_Form):
    constant = "np.array({}, dtype=float)"
    suffix, convert, annotations, printer = "", "_arrays", ("ArrayLike", "ArrayLike", "Array"), NumPyPrinter

    def decorators(self) -> list[str]:
        if self.routine.quantity.parts:
            return []
        return _listed(
            "@_backed_by(", [f"{self.routine.quantity.name}_mp", *(f'"{name}"' for name in self.samples)], ")", 0
        )

    def paragraphs(self, verified: str) -> list[str]:
        return [*describe(self.routine, PlainPrinter(names_of(self.routine))), verified]

    def rewritten(self, formula: Expr, checked: bool = True) -> Expr:
        return for_doubles(formula, self.routine.conditions, checked and is_checked(self.routine))

    def body(self) -> list[str]:
        if not self.routine.dimensions or not self.scalars:
            return super().body()
        name = self.names[sp.Dummy("at")]
        return [
            "",
            *_listed(f"def {name}(", [f"{scalar}: Array" for scalar in self.scalars], ") -> Array:", depth=1),
            *self.block(depth=2).lines,
            "",
            *_listed("return _for_each(", [name, *self.scalars], ")", depth=1),
        ]


def _weak_signs(argument: Basic) -> list[str]:
    if argument.is_nonnegative and not argument.is_positive:
        return [">="]
    return ["<"] if argument.is_negative else ["<="] if argument.is_nonpositive else []


def _in_groups(names: Sequence[str], room: int) -> Iterator[list[str]]:
    group: list[str] = []
    for name in names:
        if group and len(", ".join([*group, name])) > room:
            yield group
            group = []
        group.append(name)
    if group:
        yield group


def _listed(opening: str, items: Sequence[str], closing: str, depth: int) -> list[str]:
    """A call or a signature on one line if it fits, else with one item on each."""
    margin = INDENT * depth
    line = f"{margin}{opening}{', '.join(items)}{closing}"
    return (
        [line]
        if len(line) <= WIDTH
        else [margin + opening, *(f"{margin}{INDENT}{item}," for item in items), margin + closing]
    )
