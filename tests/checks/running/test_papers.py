import pytest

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
