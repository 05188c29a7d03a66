"""The demo's page in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium or Chrome on PATH to open the report in")

# The policy blocks every request but for embedded data, and the script hears of each one that it blocks.
PROBE = """
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<script>
const seen = {requests: [], errors: []};
addEventListener("securitypolicyviolation", event => seen.requests.push(event.effectiveDirective));
addEventListener("error", event => seen.errors.push(event.message || event.target.tagName), true);
addEventListener("load", () => document.fonts.ready.then(() => setTimeout(() => {
  const charts = [...document.querySelectorAll(".chart svg")].filter(svg => svg.getBoundingClientRect().width);
  parent.postMessage({
    ...seen,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    fonts: [...document.fonts].map(font => font.status),
    charts: charts.length,
    smallestText: Math.min(...charts.map(svg => 8.5 * svg.getBoundingClientRect().width / svg.viewBox.baseVal.width)),
  }, "*");
}, 100)));
</script>"""
FRAMES = """<pre id="seen"></pre><script>
const seen = {};
addEventListener("message", event => {
  seen[[...document.querySelectorAll("iframe")].find(frame => frame.contentWindow === event.source).id] = event.data;
  document.getElementById("seen").textContent = JSON.stringify(seen);
});
</script>
<iframe id="wide" src="page.html" width="1280"></iframe>
<iframe id="phone" src="page.html" width="360"></iframe>
<iframe id="faulty" src="faulty.html" width="360"></iframe>"""
FAULTY = '<img src="absent.png"><script>absent()</script><div style="width: 900px">wide</div>'


@pytest.fixture(scope="module")
def seen(demo_page, tmp_path_factory):
    folder = tmp_path_factory.mktemp("browser")
    page = demo_page.read_text(encoding="utf-8").replace("<title>", PROBE + "<title>", 1)
    for name, content in {
        "page": page,
        "faulty": "<!doctype html>" + PROBE + FAULTY,
        "frames": FRAMES,
    }.items():
        (folder / f"{name}.html").write_text(content, encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += [
        "--disable-background-networking",
        "--disable-component-update",
        f"--user-data-dir={folder / 'profile'}",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    line = [BROWSER, *flags, "--virtual-time-budget=20000", "--dump-dom", (folder / "frames.html").as_uri()]
    dom = subprocess.run(line, capture_output=True, text=True, timeout=180, check=True).stdout
    return json.loads(html.unescape(re.search(r'<pre id="seen">(.*?)</pre>', dom)[1]))


@pytest.mark.parametrize("screen", ["wide", "phone"])
def test_the_page_loads_with_no_error_and_no_request(seen, screen):
    assert seen[screen]["errors"] == []
    assert seen[screen]["requests"] == []
    assert seen[screen]["fonts"] == ["loaded", "loaded"]


@pytest.mark.parametrize("screen", ["wide", "phone"])
def test_it_fits_the_screen_with_every_chart_legible(seen, screen, demo_page):
    assert seen[screen]["overflow"] == 0
    assert seen[screen]["charts"] == demo_page.read_text(encoding="utf-8").count('role="img"')
    assert seen[screen]["smallestText"] >= 10


def test_the_probe_sees_a_faulty_page(seen):
    assert seen["faulty"]["requests"] == ["img-src"]
    assert len(seen["faulty"]["errors"]) == 2
    assert seen["faulty"]["overflow"] > 500
