import pytest

import eqaudit
from checks.running.papers import find_papers
from derive.errors import InputError


def found(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return {paper.target.removeprefix(f"{folder}/"): paper for paper in find_papers([folder])}


def test_parts_of_papers_reports_and_other_files_are_not_papers(tmp_path):
    files = {
        "main.tex": "\\documentclass{article}\n\\input{parts/one}\n% \\input{draft}\n\\includegraphics{figure}",
        "parts/one.tex": "$x$",
        "draft.tex": "$y$",
        "figure.pdf": "%PDF-",
        "main.pdf": "%PDF-",
        "unconverted.pdf": "%PDF-",
        "edited.md": "$z$",
        "edited.toml": 'schema = 1\ndocument = "edited.md"',
        "pyproject.toml": "[project]",
        "out/main.tex": "% Written by eqaudit.",
        ".git/notes.md": "",
        "data.csv": "1",
    }
    papers = found(tmp_path, files)
    assert set(papers) == {"main.tex", "draft.tex", "edited.toml", "unconverted.pdf"}
    assert papers["edited.toml"].source == str(tmp_path / "edited.md")


def test_papers_with_one_name_get_distinct_ids(tmp_path):
    papers = found(tmp_path, dict.fromkeys(["a/main.tex", "b/main.tex", "b/main.md", "other.tex"], ""))
    assert {name: paper.distinct_id for name, paper in papers.items()} == {
        "a/main.tex": "a/main",
        "b/main.tex": "b/main.tex",
        "b/main.md": "b/main.md",
        "other.tex": None,
    }


def test_a_paper_that_is_named_twice_is_audited_once(tmp_path):
    (tmp_path / "a.md").touch()
    assert len(find_papers([tmp_path / "a.md", tmp_path, tmp_path / "." / "a.md"])) == 1


def test_a_folder_without_papers_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="holds no audit file and no document"):
        find_papers([tmp_path])


def test_broken_references_do_not_cost_a_folder_its_papers(tmp_path):
    files = {"a.tex": r"\input{b}", "b.tex": r"\input{a}", "c.tex": "", "d.toml": r'document = "a\u0000"'}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert [paper.target for paper in find_papers([tmp_path])] == [str(tmp_path / name) for name in files]


def test_a_folder_cannot_have_a_file_elsewhere_read(tmp_path):
    (folder := tmp_path / "archive").mkdir()
    for name in ("secret.md", "other.md", "archive/own.md"):
        (tmp_path / name).write_text("$$1 + 1 = 2$$")
    (folder / "link.md").symlink_to(tmp_path / "secret.md")
    (folder / "points.toml").write_text('schema = 1\ndocument = "../other.md"')
    found = {paper.id: (len(paper.claims), "outside" in (paper.error or "")) for paper in eqaudit.audit(folder)}
    assert found == {"link": (0, True), "own": (1, False), "points": (0, True)}
    assert find_papers([folder / "link.md"])[0].refusal is None


def test_a_pdf_is_a_paper_unless_it_belongs_to_one(tmp_path):
    files = {"main.tex": r"Some words. \includegraphics{figures/a}", "one/paper.md": ""}
    pdfs = ["s", "main", "figures/a", "figures/unused", "one/plots/b", "two/submitted"]
    for name, text in (files | {f"{name}.pdf": "%PDF" for name in pdfs}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    lone = [paper.target for paper in find_papers([tmp_path]) if paper.target.endswith(".pdf")]
    assert lone == [str(tmp_path / "s.pdf"), str(tmp_path / "two" / "submitted.pdf")]
