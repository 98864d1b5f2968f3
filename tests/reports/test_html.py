import html
import json
import os
import re
import shutil
import subprocess

import pytest

from checks.findings import Finding, PaperFindings, Verdict
from reports.html import IndexRow, html_index, html_report
from reports.wording import tally

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
)
# The reports allow no script, so this page looks at them through frames.
PROBE = """<iframe src="sample.html" width="420" height="800"></iframe><iframe src="hostile.html"></iframe>
<iframe src="index.html"></iframe><iframe id="wide" src="wide.html" width="375"></iframe>
<pre></pre><script>onload = () => {
  const [page, ...hostile] = [...document.querySelectorAll("[src]:not(#wide)")].map(frame => frame.contentDocument);
  const shown = () => [...page.querySelectorAll("article")].filter(a => a.offsetHeight).map(a => a.dataset.verdict);
  const [top, bottom] = [...page.querySelector("article mfrac").children].map(part => part.getBoundingClientRect());
  const seen = {all: shown().length, stacked: top.bottom <= bottom.top};
  seen.fits = page.documentElement.scrollWidth <= 420;
  seen.marked = [...page.querySelectorAll("article .hit")].map(mark => mark.textContent);
  page.querySelector("label.refuted").click();
  seen.filtered = shown();
  page.activeElement.blur();
  page.querySelector("header .undecided a").click();
  seen.linked = shown();
  const wide = document.querySelector("#wide").contentDocument;
  seen.shrunk = [...wide.querySelectorAll("article, .formula")].every(box => box.scrollWidth <= box.clientWidth);
  const [letter, accent] = wide.querySelector("mover").children;
  seen.clear = parseFloat(getComputedStyle(accent).paddingBottom) > 0 && letter.textContent == "x";
  seen.injected = hostile.map(other => other.querySelectorAll("script, [onerror]").length);
  seen.quoted = hostile.map(other => other.body.textContent.includes("<script>document.title"));
  document.querySelector("pre").textContent = JSON.stringify(seen);
}</script>"""


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
def test_chromium_typesets_filters_and_runs_nothing(sample, hostile, tmp_path):
    rows = [
        IndexRow(hostile.id, hostile.title, tally([]), error, {"html": '"><script>'}) for error in (None, hostile.id)
    ]
    pages = {"sample": html_report(sample), "hostile": html_report(hostile), "index": html_index(rows), "probe": PROBE}
    fraction = rf"\frac{{{' + '.join('abcdefghijklm')}}}{{2}}"
    wide = Finding(Verdict.PROVED, f"at $\\tilde x = ({', '.join(['152'] * 20)})$", printed=fraction)
    pages["wide"] = html_report(PaperFindings("wide", claims=(wide,)))
    for name, page in pages.items():
        (tmp_path / f"{name}.html").write_text(page, encoding="utf-8", errors="replace")
    profile, probe = f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "probe.html").as_uri()
    dom = subprocess.run([CHROMIUM, *FLAGS, profile, "--dump-dom", probe], capture_output=True, text=True, timeout=120)
    assert json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom.stdout)[1])) == {
        "all": 9,
        "stacked": True,
        "fits": True,
        "marked": ["+", "−"],
        "filtered": ["refuted"] * 3,
        "linked": ["refuted"] * 3 + ["undecided"],
        "shrunk": True,
        "clear": True,
        "injected": [0, 0],
        "quoted": [True, True],
    }


def test_the_page_refers_to_nothing_outside_itself_and_is_reproducible(sample):
    page = html_report(sample)
    assert {address[:5] for address in re.findall(r'(?:src|href)="([^"]*)', page)} == {"#clai", "data:"}
    assert page == html_report(sample)
