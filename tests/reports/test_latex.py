import random
import re
import subprocess

import pytest

from checks.findings import Cell, Counterexample, Edit, Finding, PaperFindings, ShownStep, Table, Verdict
from reports.formulas.symbols import ACCENTS, FONTS, SYMBOLS
from reports.latex import latex_erratum, latex_report

pytestmark = pytest.mark.usefixtures("tex")


def typeset(latex, folder):
    """The pages as text. Shell escape is on, so that anything that could run would."""
    (folder / "secret.tex").write_text("LEAKED")
    (folder / "report.tex").write_text(latex, encoding="ascii")
    command = ["pdflatex", "-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "report"]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert log.returncode == 0, log.stdout[-600:]
    assert not [excess for excess in re.findall(r"Overfull \\hbox \(([\d.]+)pt", log.stdout) if float(excess) > 2]
    text = subprocess.run(["pdftotext", "-layout", "report.pdf", "-"], cwd=folder, capture_output=True, text=True)
    return text.stdout.split("\f")


def test_the_first_page_answers_the_question(sample, tmp_path):
    first = " ".join(typeset(latex_report(sample), tmp_path)[0].split())
    assert "Of 9 claims, 3 hold, 3 are refuted, 2 could not be checked and 1 is a definition." in first
    assert re.search(
        r"Errors \(3\): for n ?\+ ?b ?\+ ?1 read .* Consequences \(2\), risk: follows from \(3\) .* Not checked \(6\)",
        first,
    )


def test_the_erratum_leaves_out_what_may_be_the_scans_fault(sample, tmp_path):
    text = typeset(latex_erratum(sample), tmp_path)[0]
    assert re.findall(r"In (.*?), for", text) == ["(3)", "(2) (risk)"]
    assert "Table 1" not in text


@pytest.mark.parametrize("write", [latex_report, latex_erratum])
def test_hostile_text_is_printed_and_not_run(hostile, tmp_path, write):
    text = "".join(typeset(write(hostile), tmp_path))
    assert r"\write18{touch" in text and "LEAKED" not in text
    assert not (tmp_path / "run").exists()


def test_every_allowed_symbol_mangled_formula_and_wide_table_compiles_within_the_margins(tmp_path):
    terms = " + ".join(rf"\alpha_{{{index}}} x^{index}" for index in range(30))
    formulas = [
        " ".join(SYMBOLS),
        " ".join(rf"{command}{{\hat A_1 + \theta}}^2" for command in (*ACCENTS, *FONTS)),
        rf"e^{{{terms}}} \sqrt{{{terms}}} \left( \frac{{{terms}}}{{2}} \right)^2 x_{{{terms}}} \text{{{'word ' * 60}}}",
        r"f'(x) = \begin{cases} \sum\limits_{\substack{i \\ j}} \binom{n}{i} & x \\[2pt] [a] \end{cases}"
        r"\Big| \sqrt[3]{]}",
    ]
    draw = random.Random(0)
    for _ in range(60):
        cuts = sorted(draw.sample(range(len(formulas[3])), 4))
        formulas.append(formulas[3][cuts[0] : cuts[1]] + formulas[3][cuts[2] : cuts[3]])
    claims = [Finding(Verdict.UNDECIDED, f"see ${terms}$ and {'x' * 200}")]
    for formula in formulas:
        start, end = sorted(draw.choices(range(len(formula) + 1), k=2))
        edit, mended = Edit(start, end, formula[start:end], "{y"), f"{formula[:start]}{{y{formula[end:]}"
        claims.append(Finding(Verdict.REFUTED, "", printed=formula, correction=mended, edits=(edit,)))
    row = (Cell("1"), *[Cell("-0.123456", "-0.123457", "misprint")] * 24, Cell(f"${terms}$"))
    claims.append(Finding(Verdict.AGREES, "", tables=(Table("wide", ("$n$",) * 26, (row,) * 3),)))
    text = "".join(typeset(latex_report(PaperFindings("stress", claims=tuple(claims))), tmp_path))
    assert text.count("0.123457") == 24 * 3


def test_a_script_that_is_copied_from_the_page_runs(tmp_path):
    names = [f"value_{index}" for index in range(14)]
    huge = f"mpf({3 * 10**60})/{10**60}"
    script = "\n".join(
        (
            "from mpmath import *",
            f"{', '.join(names)}, last = {', '.join(f'mpf({index})' for index in range(14))}, {huge}",
            f"found.append(('the sum', ({' + '.join(f'{name}**2' for name in names)})/last))",
        )
    )
    finding = Finding(Verdict.REFUTED, "", counterexample=Counterexample({}, "1", "2", script=script))
    text = "".join(typeset(latex_report(PaperFindings("a", claims=(finding,))), tmp_path))
    copied = re.search(r"from mpmath.*last\)\)", text, re.DOTALL)[0]
    found = []
    exec("\n".join(line.strip() for line in copied.splitlines() if line.strip()), {"found": found})
    assert found == [("the sum", 13 * 14 * 27 / 6 / 3)]


def test_a_page_that_begins_within_an_entry_names_it_and_no_formula_is_parted(tmp_path):
    terms = " + ".join(f"a_{{{index}}} x" for index in range(30))
    steps = tuple(ShownStep(f"Begin {index}", rf"{terms} + \text{{end {index}}}") for index in range(40))
    claims = (Finding(Verdict.PROVED, "", "7.1", steps=steps), Finding(Verdict.PROVED, "", "7.2"))
    _, first, *later = filter(str.strip, typeset(latex_report(PaperFindings("a", claims=claims)), tmp_path))
    assert "continued" not in first and later[0].split()[:2] == ["(7.1),", "continued"]
    assert all(re.findall(r"Begin (\d+)", page) == re.findall(r"end (\d+)", page) for page in (first, *later))


def test_the_erratum_gives_what_a_reader_needs_to_use_a_replacement(tmp_path):
    derived = r"I\left(\frac{t}{1 + t}; a, b\right)"
    edits = (Edit(4, 5, "t", derived),)
    options = {"printed": "R = t", "derived": derived, "conditions": ("a > 1",)}
    replaced = Finding(Verdict.REFUTED, "", "1", correction=f"R = {derived}", edits=edits, replacement=True, **options)
    unmended = Finding(Verdict.REFUTED, "2 entries differ. The values shown are one.", "2", **options)
    latex = latex_erratum(PaperFindings("a", claims=(replaced, unmended)))
    text = " ".join(typeset(latex, tmp_path)[0].split())
    assert text.count("provided that a > 1 where I(x; a, b) is the regularised incomplete beta function.") == 2
    assert "values shown" not in text and r"\hit{t}" in latex


def test_no_page_ends_with_a_heading(tmp_path):
    def claim(index, verdict):
        printed = " + ".join([r"\frac{a + b}{c}"] * (index * 7 % 45 + 1))
        return Finding(verdict, "", str(index), printed=printed, correction=printed, claim="the mean")

    claims = tuple(claim(index, verdict) for verdict in Verdict for index in range(9))
    pages = [page.strip() for page in typeset(latex_report(PaperFindings("a", claims=claims)), tmp_path)[1:-1]]
    endings = [page.rpartition("\n")[0].strip().rpartition("\n")[2] for page in pages]
    assert not [line for line in endings if re.match(r"\s*(\(\d\)|Claim|Right|Not checked|Definitions)", line)]
