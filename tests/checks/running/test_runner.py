import importlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from checks.running import cache as cache_module
from checks.running.cache import Cache
from checks.running.papers import find_papers
from checks.running.runner import Settings, run_audits
from derive.errors import InputError

HERE = Path(__file__).parent


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Audits papers given as name=words."""
    monkeypatch.syspath_prepend(HERE)
    load = importlib.import_module("toy_audits").load

    def run(settings=(), **papers):
        for name, words in papers.items():
            (tmp_path / f"{name}.md").write_text(words)
        named = find_papers(tmp_path / f"{name}.md" for name in papers)
        return list(run_audits(named, Settings(load=load, **{"workers": 1, **dict(settings)})))

    return run


def judged(folder, name="a"):
    """The (word, process) pairs that were judged since the last call."""
    log = folder / f"{name}.log"
    lines = log.read_text().splitlines() if log.exists() else []
    log.unlink(missing_ok=True)
    return [tuple(line.split()) for line in lines]


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_failure_costs_one_claim_and_is_not_cached(run, tmp_path):
    settings = {"seconds": 0.3, "cache": Cache(tmp_path / "cache")}
    (paper,) = run(settings, a="x crash y hang raise wrong")
    verdicts = [claim.verdict for claim in paper.claims]
    assert verdicts == ["proved", "undecided", "proved", "undecided", "undecided", "refuted"]
    assert "status 1" in paper.claims[1].reason
    assert "time limit of 0.3 s" in paper.claims[3].reason
    assert "ZeroDivisionError" in paper.claims[4].reason
    judged(tmp_path)
    run(settings, a="x y hang wrong")
    assert [word for word, _ in judged(tmp_path)] == ["hang"]


def test_a_bad_paper_costs_no_other(run):
    papers = run(a="malformed", b="fatal", c="x", d="")
    assert [(paper.id, len(paper.claims), bool(paper.error)) for paper in papers] == [
        ("a", 0, True),
        ("b", 0, True),
        ("c", 1, False),
        ("d", 0, False),
    ]


def test_a_rerun_judges_only_what_changed_and_moves_the_rest(run, tmp_path):
    settings = {"cache": Cache(tmp_path / "cache")}
    run(settings, a="x y wrong")
    judged(tmp_path)
    warm = run(settings, a="new x y wrong")
    assert [word for word, _ in judged(tmp_path)] == ["new"]
    assert warm == run(a="new x y wrong")
    assert (warm[0].claims[3].lines, warm[0].claims[3].hint) == ((4, 4), "of 4")


def test_a_damaged_cache_is_rebuilt(run, tmp_path):
    settings = {"cache": Cache(tmp_path / "cache")}
    cold = run(settings, a="x y z")
    first, second, third = (tmp_path / "cache").rglob("*.json")
    first.write_text(first.read_text().replace("proved", "refuted"))
    second.write_bytes(b"\xff\x00{")
    third.write_text("[]")
    assert run(settings, a="x y z") == cold
    judged(tmp_path)
    assert run(settings, a="x y z") == cold
    assert judged(tmp_path) == []


def test_the_cache_is_keyed_on_the_engine_and_may_be_unwritable(tmp_path, monkeypatch):
    cache = Cache(tmp_path)
    cache.put("kind", "content", [1])
    assert cache.get("kind", "content") == [1]
    monkeypatch.setattr(cache_module, "engine_digest", lambda: "another engine")
    assert cache.get("kind", "content") is None
    (tmp_path / "file").touch()
    Cache(tmp_path / "file").put("kind", "content", [1])
    assert Cache(tmp_path / "file").get("kind", "content") is None


def test_an_idle_worker_takes_over_claims_from_a_busy_one(run, tmp_path):
    words = "hang a b c d e f g"
    (paper,) = run({"workers": 2, "seconds": 1.5}, a=words)
    assert [claim.printed for claim in paper.claims] == words.split()
    order = judged(tmp_path)
    assert sorted(word for word, _ in order) == sorted(words.split())
    assert [word for word, _ in order[1:5]] == list("defg")


def test_dask_gives_the_same_findings_as_local_workers(run):
    distributed = pytest.importorskip("distributed")
    papers = {"a": "x wrong crash y z", "b": "malformed", "c": "hang x"}
    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, worker_dashboard_address="127.0.0.1:0") as cluster:
        remote = run({"scheduler": cluster.scheduler_address, "workers": None, "seconds": 0.3}, **papers)
        assert psutil.Process(cluster.workers[0].pid).children() == []
    assert remote == run({"seconds": 0.3}, **papers)


def test_a_malformed_scheduler_address_is_bad_input(run):
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match="no Dask scheduler"):
        run({"scheduler": "nonsense://127.0.0.1:1"}, a="x")


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_no_worker_outlives_its_parent_and_a_rerun_resumes(run, tmp_path, name):
    (tmp_path / "a.md").write_text("x y hang")
    program = (
        "import pathlib, signal, toy_audits; from checks.running import cache, papers, runner\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "settings = runner.Settings(cache.Cache(pathlib.Path('cache').absolute()), 1, load=toy_audits.load)\n"
        "list(runner.run_audits(papers.find_papers(['a.md']), settings))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    parent = subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL)
    wait_until(lambda: (tmp_path / "a.log").exists() and "hang" in (tmp_path / "a.log").read_text())
    worker = psutil.Process(int(judged(tmp_path)[-1][1]))
    parent.send_signal(getattr(signal, name))
    parent.wait(30)
    wait_until(lambda: ended(worker), seconds=5)
    run({"cache": Cache(tmp_path / "cache")}, a="x y z")
    assert [word for word, _ in judged(tmp_path)] == ["z"]


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
