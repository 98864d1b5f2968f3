"""Single typos planted in true formulas: how many are refuted, and how many are repaired to the original.

The typos are made on the raw text by patterns that share nothing with the repair search. One that keeps the value
(by SymPy's own numerical evaluation, in any reading) or is no formula at all is left out.
"""

import argparse
import random
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import sympy as sp

from benchmarks.measure import show
from checks.compare.formulas import compare_formulas
from checks.findings import Verdict
from checks.latex.errors import Unreadable
from checks.latex.meaning import readings
from checks.latex.parser import parse
from checks.latex.vocabulary import GREEK
from numeric.workers import parallel_map

Typo = tuple[str, str, list[str]]  # its kind, the mistyped formula, and the row of the true formula
_SYMBOL = re.compile(
    r"\\mathrm\{[a-z]+\}|\\operatorname\{[a-z]+\}|\\bar\{x\}|_\{[a-z]=\d\}|_\{?\(?[a-z0-9]\)?\}?|\\[A-Za-z]+|[a-z]"
)
_REWRITES = {
    "sign flipped": ((r"\+", "-"), (r"(?<=[^{(\[^])-", "+")),
    "minus lost": ((r"(?<=[{(\[])-|^-", ""), (r"(?<=[a-z})\]])-(?=[a-z\\(])", " ")),
    "constant changed": ((r"(?<![_\d])1", "2"), (r"(?<![_\d])2", "3"), (r"(?<![_\d])2", "4")),
    "one lost": ((r"[-+]1(?=[})\]])", ""),),
    "factor lost": ((r"(?<=[{(\[+-])2(?=[a-z\\(])|^2(?=[a-z\\])", ""),),
    "exponent lost": ((r"\^2|\^3|(?<=[)\]])\^[a-z]|(?<=[)\]])\^\\[a-z]+", " "),),
    "brace misplaced": ((r"\^\{([a-z\\]+)([-+]1)\}", r"^{\1}\2"),),
    "brackets lost": ((r"(?<![a-z])\(([a-z\\0-9]+[-+][a-z\\0-9]+)\)", r" \1 "),),
}


def typos_of(formula: str) -> Iterator[tuple[str, str]]:
    for kind, rules in _REWRITES.items():
        for pattern, replacement in rules:
            for match in re.finditer(pattern, formula):
                yield kind, formula[: match.start()] + match.expand(replacement) + formula[match.end() :]
    functions = (r"\Gamma", r"\Phi", r"\psi", r"\phi", r"\varphi", r"\zeta", r"\gamma", r"\pi", "e")
    symbols = [m for m in _SYMBOL.finditer(formula) if (len(m[0]) == 1 or m[0] in GREEK) and m[0] not in functions]
    for match in symbols:
        before, after = formula[: match.start()], formula[match.end() :]
        if after[:1] == "_":
            continue
        for other in sorted({m[0] for m in symbols if formula[m.end() :][:1] != "_"} - {match[0]})[:2]:
            yield "symbol swapped", f"{before} {other} {after}"
        if before[-1:] not in "^_" and re.match(r" ?[a-z\\(]", after) and not after.startswith(r"\right"):
            yield "factor lost", f"{before} {after}"


def meanings(formula: str) -> tuple[sp.Expr, ...]:
    try:
        return readings(parse(formula))
    except Unreadable:
        return ()


def keeps_value(typo: str, original: str) -> bool:
    rng = random.Random(0)
    for changed in meanings(typo):
        for true in meanings(original):
            gap = (changed - true).replace(sp.Sum, lambda term, limit: sp.Sum(term, (limit[0], limit[1], 3)).doit())
            atoms = sp.ordered(gap.atoms(sp.Indexed) | gap.atoms(sp.Symbol))
            value = gap.xreplace({atom: sp.Rational(rng.randint(11, 89), 97) for atom in atoms})
            with suppress(ValueError):  # outside a function's domain, so not the original's value
                if value.evalf(30, chop=1e-20) == 0:
                    return True
    return False


def outcome(typo: Typo) -> str:
    _, mistyped, (original, reference, *assume) = typo
    finding = compare_formulas(mistyped, reference, assume)
    if finding.verdict is not Verdict.REFUTED:
        return "left out" if keeps_value(mistyped, original) else finding.verdict
    if finding.replacement or finding.correction is None:
        return "refuted only"
    return "restored" if set(meanings(finding.correction)) & set(meanings(original)) else "mended otherwise"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1100, help="how many typos to plant")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--misses", action="store_true", help="list each typo that was not restored")
    arguments = parser.parse_args()
    rows = tomllib.loads(Path(__file__).with_name("true_formulas.toml").read_text(encoding="utf-8"))["formulas"]
    typos = [(kind, text, row) for row in rows for kind, text in dict.fromkeys(typos_of(row[0])) if meanings(text)]
    chosen = sorted(random.Random(0).sample(range(len(typos)), min(arguments.count, len(typos))))
    planted = [typos[number] for number in chosen]
    counts: Counter[str] = Counter()
    from benchmarks.typos import outcome as importable  # a worker cannot import from __main__

    for (kind, text, row), result in zip(planted, parallel_map(importable, planted, arguments.workers), strict=True):
        counts[result] += 1
        if arguments.misses and result not in ("restored", "left out"):
            print(f"{result:17} {kind:17} {text}   <-   {row[0]}", flush=True)
    total = len(planted) - counts["left out"]
    refuted = counts["restored"] + counts["mended otherwise"] + counts["refuted only"]
    print(f"{total} typos in {len(rows)} formulas: {dict(counts)}")
    show("refuted", f"{refuted / total:.1%}", "at least 99%", refuted >= 0.99 * total)
    show(
        "repaired to the original",
        f"{counts['restored'] / total:.1%}",
        "at least 90%",
        counts["restored"] >= 0.9 * total,
    )


if __name__ == "__main__":
    main()
