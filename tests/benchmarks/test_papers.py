"""The papers of the benchmarks stay usable."""

from benchmarks.generated import generated_paper
from benchmarks.planted import PAPERS, plant
from checks.documents.reading import read_document
from checks.latex.parser import parse


def displayed(path):
    return [statement for display in read_document(path).displays for statement in display.statements]


def test_each_typo_changes_one_statement_on_its_line_and_all_parse(tmp_path):
    for name, typos in plant(PAPERS, tmp_path / "planted").items():
        both = zip(displayed(PAPERS / name), displayed(tmp_path / "planted" / name), strict=True)
        pairs = [(right, wrong) for right, wrong in both if r"\pm" not in right.text]  # intervals are not read
        changed = [wrong for right, wrong in pairs if parse(right.text).shape != parse(wrong.text).shape]
        for typo in typos:
            assert sum(s.file == typo.file and s.lines[0] <= typo.line <= s.lines[1] for s in changed) == 1, typo


def test_a_generated_paper_has_the_equations_asked_for(tmp_path):
    (tmp_path / "p.tex").write_text(generated_paper(60, seed=3))
    statements = displayed(tmp_path / "p.tex")
    assert [statement.label for statement in statements] == [str(number) for number in range(1, 61)]
    assert all(parse(statement.text).kind == "relation" for statement in statements)
