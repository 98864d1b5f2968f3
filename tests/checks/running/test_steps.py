import pytest
import sympy as sp

import eqaudit
from benchmarks.generated import generated_paper
from checks.running import steps
from checks.running.cache import Cache
from checks.running.steps import StepStore
from derive.derivation import DoesNotExist

t = sp.Symbol("t", positive=True)


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setattr(steps, "WORTH_KEEPING", 0)
    return StepStore(Cache(tmp_path))


def test_a_step_is_taken_once_for_the_same_inputs(store):
    assert store("square", t, lambda: t**2) == store("square", t, lambda: None) == t**2
    assert store("square", 2 * t, lambda: None) is None
    assert store("cube", t, lambda: t**3) == t**3


def test_a_quantity_that_does_not_exist_is_remembered(store):
    def diverge():
        raise DoesNotExist("it diverges")

    for work in (diverge, lambda: t):
        with pytest.raises(DoesNotExist, match="it diverges"):
            store("integral", t, work)


@pytest.mark.parametrize(("inputs", "result"), [(print, t), (t, print), (t, sp.Dummy())], ids=["in", "out", "dummy"])
def test_what_is_not_data_is_worked_out_again(store, inputs, result):
    assert store("step", inputs, lambda: result) is result
    assert store("step", inputs, lambda: "again") == "again"


def test_a_rerun_after_each_edit_finds_what_a_cold_run_does(tmp_path, monkeypatch):
    monkeypatch.setenv("EQAUDIT_CACHE", str(tmp_path / "cache"))
    paper, text = tmp_path / "paper.tex", generated_paper(13)
    paper.write_text(text)
    eqaudit.audit(paper, workers=1)
    for old, new in [(r"\theta^{n+a-1}", r"\theta^{n+a}"), (r"f(x)=\theta", r"f(x)=2\theta")]:
        paper.write_text(text := text.replace(old, new))
        (warm,), (cold,) = (eqaudit.audit(paper, workers=1, cache=cache) for cache in (True, False))
        assert warm == cold
    assert {claim.label for claim in warm.claims if claim.verdict == "refuted"} >= {"2", "11"}
