"""The outline of a whole paper, and what is in sight from each of its equations."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from checks.inference.outline.bindings import Binding, Strength, bind
from checks.inference.outline.equations import Equation
from checks.inference.outline.glossary import Glossary, dummies_in
from checks.inference.outline.heads import (
    DIFFERENTIALS,
    Head,
    called_in,
    is_bare,
    is_derivative,
    listed_in,
    names_in,
    plain,
)
from checks.inference.outline.kinds import KINDS, Stage
from checks.inference.outline.laws import Law, place_in_law
from checks.inference.outline.roles import hyperprior, in_an_expansion
from checks.latex.conditions import read_conditions
from checks.latex.errors import Unreadable
from checks.latex.notation import Notation
from checks.latex.survey import bare_names
from checks.latex.survey import head_of as called_name
from checks.latex.tree import Name

# How many distributions an equation is tried against.
RIVAL_LAWS = 4
# How many equations or distributions away anything is looked for, so that the cost stays linear in the length.
REACH = 24
NAMED_PRIORS = KINDS["prior"].cues
LIKELIHOODS = ("likelihood", "log-likelihood")


class Paper:
    """Equations with their bindings, definitions and distributions. Nothing here is evaluated."""

    def __init__(
        self,
        equations: Sequence[Equation],
        stated: Mapping[Equation, tuple[Binding, ...]] | None = None,
        definitions: Sequence[Equation] = (),
        *,
        scanned: bool = False,
    ) -> None:
        """`stated` bindings and `definitions` are a user's, and take the place of what would be inferred."""
        self.equations = tuple(equations)
        self.scanned = scanned
        self.glossary = Glossary(equations)
        self.bindings: dict[Equation, tuple[Binding, ...]] = defaultdict(tuple)
        self.laws: list[Law] = []
        self.law_of: dict[Equation, Law] = {}
        self.parameters: dict[str, None] = {}
        self._by_kind: dict[str, list[Equation]] = defaultdict(list)
        self._by_sentence: dict[int, list[Equation]] = defaultdict(list)
        self._laws_for: dict[Equation, tuple[Law, ...]] = {}
        for definition in definitions:
            self.glossary.override(definition)
        for equation in equations:
            self._by_sentence[equation.sentence].append(equation)
        for equation in equations:
            self._take(equation, (stated or {}).get(equation))

    def _take(self, equation: Equation, stated: tuple[Binding, ...] | None) -> None:
        variables = {law.variable for law in self.laws[-RIVAL_LAWS:]}
        bindings = bind(equation, self.parameters.keys() - variables, variables) if stated is None else stated
        if r"\partial" in equation.keys:  # as in l_{jk} = \partial^{j+k} l / ..., which only explains the subscripts
            bindings = tuple(binding for binding in bindings if binding.kind not in LIKELIHOODS)
        if stated is None and (role := self._role(equation, bindings)):
            bindings = (role,)
        self.bindings[equation] = bindings
        special = equation.display is None and any(self.assignments(equation, key) for key in self.parameters)
        approximate = equation.is_equality and equation.sides[1].relation == "approx"
        if self.kind_of(equation) == "operating characteristic":  # always approximate; at one point, it defines nothing
            approximate, special = False, equation.head is not None and equation.head.variable not in self.parameters
        if special or approximate and equation.head and equation.head.arguments:
            self.glossary.withdraw(equation)
            return
        if equation.head and equation.head.arguments and not self._is_over_parameters(equation):
            symbols = self.glossary.free_keys(equation)
            if law := place_in_law(equation, bindings, symbols, self.laws):
                self.law_of.update(dict.fromkeys(law.roles, law))
                own = [key for key in law.parameters if not (key[0].isupper() or key.startswith(r"\bar"))]
                self.parameters.update(dict.fromkeys(own))
                self.glossary.reserve([*own, law.variable], equation.index)
                self._by_kind[law.roles[equation]].append(equation)
                return
        if bindings and bindings[0].strength >= Strength.LIKELY:
            self._by_kind[bindings[0].kind].append(equation)
        if self.kind_of(equation) in LIKELIHOODS:
            self._take_numbered_parameters(equation)
        if len(equation.sides) == 2 and equation.sides[1].relation == "sim":
            is_prior = bool(equation.nodes) and equation.nodes[0].bare().key in self.parameters
            self._by_kind["prior declaration" if is_prior else "declaration"].append(equation)
        elif equation.head and listed_in(equation.nodes[-1]):
            self._by_kind["vector"].append(equation)

    def _take_numbered_parameters(self, likelihood: Equation) -> None:
        r"""A likelihood in both \theta_1 and \theta_2 is of two samples, and each has its own parameter."""
        keys = self.glossary.free_keys(likelihood)
        for pair in ([Name(key, digit).key for digit in "12"] for key in list(self.parameters)):
            if all(key in keys for key in pair):
                self.parameters.update(dict.fromkeys(pair))
                self.glossary.reserve(pair, likelihood.index)

    def _role(self, equation: Equation, bindings: tuple[Binding, ...]) -> Binding | None:
        functions, priors = (self._by_kind.get(kind, [])[-RIVAL_LAWS:] for kind in ("expanded function", "prior"))
        if "sequential" in equation.words.around and equation.head and equation.head.key in self.parameters:
            hypothesis = is_bare(equation.nodes[-1])
            return (
                None if hypothesis else Binding("wald root", Strength.LIKELY, "its left side and the words before it")
            )
        return in_an_expansion(equation, bindings, functions, self.parameters) or hyperprior(
            equation, priors, self.parameters
        )

    def _is_over_parameters(self, equation: Equation) -> bool:
        """Whether an equation integrates a likelihood or a prior, so that it is no distribution of an observation."""
        called = {name.key for tree in equation.nodes[1:] for name in called_in(tree)}
        integrated = {key for tree in equation.nodes for key in dummies_in(tree)}
        return "L" in called or r"\pi" in called and bool(integrated) or not integrated.isdisjoint(self.parameters)

    def kind_of(self, equation: Equation) -> str:
        """The kind of quantity that an equation is taken to state, or ""."""
        if law := self.law_of.get(equation):
            return law.roles[equation]
        bindings = self.bindings[equation]
        return bindings[0].kind if bindings and bindings[0].strength >= Strength.LIKELY else ""

    def sure_kind_of(self, equation: Equation) -> str:
        """That kind, if the binding is sure, or ""."""
        kind = self.kind_of(equation)
        return kind if any(b.kind == kind and b.strength == Strength.SURE for b in self.bindings[equation]) else ""

    def before(self, equation: Equation, kinds: Sequence[str], count: int) -> tuple[Equation, ...]:
        """The latest equations of some kinds before this one, nearest first. A new model has its own likelihood."""
        found: list[Equation] = []
        for kind in kinds:
            entries = self._by_kind.get(kind, [])
            place = bisect_left(entries, equation.index, key=lambda entry: entry.index)
            found += entries[max(0, place - count) : place]
        found = [entry for entry in found if not self._is_of_an_earlier_model(entry, equation)]
        return tuple(sorted(found, key=lambda entry: -entry.index)[:count])

    def _is_of_an_earlier_model(self, source: Equation, equation: Equation) -> bool:
        if self.kind_of(source) not in (*LIKELIHOODS, "posterior") or not self.laws:
            return False
        theirs, ours = self.laws_for(source)[0], self.laws_for(equation)[0]
        return theirs.first.index < source.index < ours.first.index and theirs.first.section != ours.first.section

    def after(self, equation: Equation, kinds: Sequence[str]) -> Equation | None:
        """The first equation of some kinds after this one."""
        lists = (self._by_kind.get(kind, []) for kind in kinds)
        later = (
            e
            for entries in lists
            for e in entries[bisect_left(entries, equation.index + 1, key=lambda e: e.index) :][:1]
        )
        return min(later, key=lambda entry: entry.index, default=None)

    def laws_for(self, equation: Equation) -> tuple[Law, ...]:
        """The distributions that an equation may be about: its own, then by symbols, citation and nearness."""
        if equation not in self._laws_for:
            self._laws_for[equation] = self._rank_laws(equation)
        return self._laws_for[equation]

    def _rank_laws(self, equation: Equation) -> tuple[Law, ...]:
        place = bisect_left(self.laws, equation.index + 1, key=lambda law: law.first.index)
        keys = {plain(key) for key in self.glossary.free_keys(equation)}

        def misfit(law: Law) -> tuple[bool, int, bool, int]:
            numbers = {label.number for member in law.roles for _, label in member.statement.labels}
            aside = "qualified" in law.first.words.said or "^" in law.subscript  # the latter is the law of a power
            return (
                law is not self.law_of.get(equation),
                aside - 2 * len(keys & law.parameters.keys()),
                numbers.isdisjoint(equation.words.cited),
                len(law.parameters) if "sequential" in equation.words.around else 0,  # such a test is of one parameter
            )

        return tuple(sorted(self.laws[max(0, place - REACH) : place][::-1] or self.laws[:1], key=misfit)[:RIVAL_LAWS])

    def sentence_of(self, equation: Equation) -> tuple[Equation, ...]:
        """The other equations of the same sentence, within reach."""
        return self._within_reach(equation, equation.sentence)

    def _within_reach(self, equation: Equation, sentence: int) -> tuple[Equation, ...]:
        entries = self._by_sentence.get(sentence, [])
        place = bisect_left(entries, equation.index, key=lambda entry: entry.index)
        return tuple(other for other in entries[max(0, place - REACH) : place + REACH] if other is not equation)

    def nearby(self, equation: Equation) -> tuple[Equation, ...]:
        """The other equations of the same sentence, and those of the one before."""
        before = (e for e in self._within_reach(equation, equation.sentence - 1) if e.section == equation.section)
        return (*self.sentence_of(equation), *before)

    def assignments(self, equation: Equation, key: str) -> list[Equation]:
        """The equations in the prose nearby that set a symbol to a number or to another symbol."""
        nearby = self.nearby(equation) if equation.display else self.sentence_of(equation)
        inline = (other for other in nearby if other.display is None and other.is_equality)
        return [
            other
            for other in inline
            if len(other.nodes) == len(other.sides) and is_bare(other.nodes[-1])
            if key in (node.bare().key for node in other.nodes[:-1]) and not other.statement.conditions
        ]

    def vector_before(self, equation: Equation) -> tuple[str, ...]:
        r"""The parameters in the order of the latest list such as `\theta = (\alpha, \beta)`."""
        vectors = (listed_in(e.nodes[-1]) for e in self.before(equation, ("vector",), 2))
        return next((vector for vector in vectors if self.parameters.keys() >= set(vector)), ())

    def parameter_under(self, name: Name) -> str:
        r"""The key of the parameter that a name such as `\hat{\theta}_{B}` or `\theta^{*}` decorates, or ""."""
        base = plain(name.base)
        keys = (Name(base, name.subscript).key, Name(base, name.subscript.split(",")[0][:1]).key, base)
        return next((key for key in keys if key in self.parameters), "")

    def parameters_named(self, head: Head) -> tuple[str, ...]:
        """The parameters that lead a head's arguments."""
        names = (argument.name for argument in head.arguments[: head.leading] if argument.name)
        return tuple(key for name in names if (key := self.parameter_under(name)))

    def relatives(self, name: Name) -> tuple[Name, ...]:
        """The other names that may give this one its meaning: G for g and for G with a bar, R for an estimate of R."""
        base = plain(name.base).removeprefix(r"\bar{").removesuffix("}")
        return (
            Name(base, name.subscript),
            Name(rf"\hat{{{base}}}", name.subscript),
            Name(base.upper(), name.subscript),
            Name(plain(name.base)),
        )

    def conditions_of(self, equation: Equation) -> tuple[str, ...]:
        """The conditions printed with an equation or elsewhere in its sentence, as LaTeX."""
        nearby = [other for other in self.sentence_of(equation) if other.display in (None, equation.display)]
        beside = [other.text for other in nearby if other.is_condition]
        shared = [text for other in nearby if other.clause or other.is_condition for text in other.statement.conditions]
        return tuple(dict.fromkeys([*equation.statement.conditions, *beside, *shared]))

    def stage_at(self, equation: Equation) -> Stage:
        """How much of the model the paper has given before an equation."""
        if self.before(equation, ("prior", "prior declaration", "posterior"), 1):
            return Stage.BAYES
        has_law = self.laws and self.laws[0].first.index < equation.index
        return Stage.SAMPLE if has_law or self.before(equation, LIKELIHOODS, 1) else Stage.NONE

    def calls(self, *keys: str) -> bool:
        """Whether any of these names is printed with arguments anywhere."""
        return not self.called.isdisjoint(keys)

    @cached_property
    def called(self) -> frozenset[str]:
        """The names that are printed with arguments."""
        return frozenset(name.key for e in self.equations for tree in e.nodes for name in called_in(tree))

    def is_open(self, name: Name) -> bool:
        """Whether a name is a function of the variable that some distribution is built on, as B is in exp(-B(x))."""
        return name.key in self.open_functions

    @cached_property
    def open_functions(self) -> frozenset[str]:
        """The capital letters that a distribution's formulas apply to its variable, and never print alone."""
        keys: set[str] = set()
        for law in self.laws:
            for tree in (member.nodes[-1] for member in law.roles):
                calls = (
                    node for node in tree.walk() if node.kind == "call" and node.children[1].bare().key == law.variable
                )
                keys |= {called_name(call).key for call in calls} - bare_names(tree)
        return frozenset(key for key in keys if len(key) == 1 and key.isupper())

    @cached_property
    def counts(self) -> frozenset[str]:
        """The symbols that are whole numbers: the usual indices, the ends of sums over the sample, the N of N - r."""
        keys = set("nijr")
        for equation in (e for kind in LIKELIHOODS for e in self._by_kind.get(kind, [])):
            trees = [tree for each in self.glossary.written_out(equation) for tree in each.nodes]
            sums = (node for tree in trees for node in tree.walk() if node.value in ("sum", "prod"))
            ends = {name.key for node in sums for name in names_in(node.children[1])}
            gaps = (node.children for tree in trees for node in tree.walk() if node.ops == ("", "-"))
            keys.update(ends, (total.key for total, part in gaps if part.key in ends and len(total.key) == 1))
        return frozenset(keys - self.parameters.keys())

    @cached_property
    def signed(self) -> frozenset[str]:
        """The symbols of the distributions that are said to take negative values."""
        texts = (text for law in self.laws for member in law.roles for text in self.conditions_of(member))
        keys: set[str] = set()
        for text in texts:
            with suppress(Unreadable):
                keys.update(
                    k
                    for k, symbol in read_conditions([text], Notation())[0].values.items()
                    if not symbol.is_nonnegative
                )
        abstract = {law.variable for law in self.laws if law.is_open}
        return frozenset(keys - abstract)

    @cached_property
    def posterior_arguments(self) -> frozenset[str]:
        """The names that posteriors are functions of. Authors label the parameter by its prior."""
        return frozenset(e.head.variable for e in self._by_kind.get("posterior", []) if e.head)

    @cached_property
    def hypothesised(self) -> frozenset[str]:
        r"""The values of the parameters that a sequential test speaks of, such as \theta_0. A scan has o for 0."""
        trees = (tree for e in self.equations if "sequential" in e.words.around for tree in e.nodes)
        names = (node.name for tree in trees for node in tree.walk() if node.name and node.name.base in self.parameters)
        return frozenset(Name(name.base, name.subscript.replace("o", "0")).key for name in names if name.subscript)

    @cached_property
    def constants(self) -> frozenset[str]:
        """The constants of the priors."""
        priors = (*self._by_kind.get("prior", []), *self._by_kind.get("prior declaration", []))
        names = (node.key for equation in priors for node in names_in(equation.nodes[-1]))
        return frozenset(names) - self.parameters.keys()

    @cached_property
    def loss_names(self) -> frozenset[str]:
        """The cues of the losses that the paper speaks of."""
        return frozenset(cue for e in self.equations for cue in e.words.around if cue in KINDS["loss"].cues)

    @cached_property
    def counts_derivatives(self) -> bool:
        """Whether subscripts say how often each parameter is differentiated by, as L_{30} shows."""
        heads = (equation.head for equation in self._by_kind.get("log-likelihood derivative", []))
        return any(head and head.name.subscript in ("20", "02", "30", "03") for head in heads)

    @cached_property
    def estimated(self) -> frozenset[str]:
        """The unknown parameters: the paper differentiates by them, or gives them a prior or a hat."""
        keys: set[str] = set()
        for equation in self.equations:
            for fraction in (node for tree in equation.nodes for node in tree.walk() if is_derivative(node)):
                keys.update(name.key for name in names_in(fraction.children[1]) if name.key not in DIFFERENTIALS)
            if equation.head and self.kind_of(equation) in ("prior", "posterior"):
                keys.update(equation.head.argument_keys[: equation.head.leading])
            elif equation.head and plain(equation.head.name.base) != equation.head.name.base:
                keys.add(plain(equation.head.name.base))
        return frozenset(keys & self.parameters.keys())
