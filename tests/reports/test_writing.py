from dataclasses import replace

import pytest

from checks.findings import PaperFindings
from eqaudit import InputError, load_findings, render
from reports.plots import save_plots


def names(paths):
    return sorted(path.name for path in paths)


def test_without_tex_the_rest_is_written_and_the_message_says_what_to_install(sample, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.warns(UserWarning, match="Install TeX Live"):
        assert names(render(sample, tmp_path, "pdf")) == ["sample.html", "sample.tex"]


@pytest.mark.usefixtures("tex")
def test_a_second_run_replaces_its_own_files_with_the_same_bytes(tmp_path):
    first = {path: path.read_bytes() for path in render(PaperFindings("a"), tmp_path)}
    assert names(first) == ["a.html", "a.json", "a.pdf", "a.tex"]
    assert {path: path.read_bytes() for path in render(load_findings(tmp_path / "a.json"), tmp_path)} == first


def test_a_users_files_are_never_replaced(tmp_path):
    for name in ("a.tex", "index.html"):
        (tmp_path / name).write_text("mine")
    written = render([PaperFindings("a"), PaperFindings("b", error="unreadable")], tmp_path, "tex")
    assert names(written) == ["a.report.tex", "index-2.html"]
    assert (tmp_path / "a.tex").read_text() == (tmp_path / "index.html").read_text() == "mine"


def test_ids_neither_leave_the_folder_nor_collide(tmp_path):
    papers = [PaperFindings(name) for name in ("../../a", "A", "a", "index", "", "汉" * 300)]
    written = render(papers, tmp_path / "out", "html")
    assert len({path.name.lower() for path in written}) == 7
    assert set(written) == {path for path in tmp_path.rglob("*") if path.is_file()} == set((tmp_path / "out").iterdir())


def test_an_unknown_format_is_bad_input(sample, tmp_path):
    with pytest.raises(InputError, match="'docx' is not a format"):
        render(sample, tmp_path, "tex,docx")


def test_a_plot_is_drawn_whatever_its_labels(hostile, tmp_path):
    save_plots([replace(plot, caption=r"$\bad{$ $") for plot in hostile.claims[0].plots], tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
