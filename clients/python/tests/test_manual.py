"""The manual's Python runs as it is printed."""

import re

import pytest
from support import ROOT


@pytest.fixture
def run(server, monkeypatch):
    monkeypatch.setenv("TUNELOOP_URL", server.url)

    def run_blocks(page, which=slice(None)):
        text, names = (ROOT / page).read_text(encoding="utf-8"), {}
        for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL)[which]:
            exec(block, names)
        return names

    return run_blocks


def test_the_packages_readme(run):
    assert run("clients/python/README.md")["best"].x["feed"] == pytest.approx(5.2, abs=0.2)


def test_the_python_page(run):
    pytest.importorskip("pandas")
    names = run("docs/python.md")
    assert names["result"].moved
    assert len(names["frame"]) == 16
    assert names["setting"].x["solvent"] in ("DMF", "THF", "water")


def test_the_bluesky_and_blop_sections(run):
    pytest.importorskip("blop")
    assert run("docs/adapters.md", slice(1, None))["session"].read()["used"] == 8


@pytest.mark.torch
def test_the_xopt_section(run):
    estimate = run("docs/adapters.md", slice(1))["generator"].session.read()["estimate"]
    assert estimate["vector"] == pytest.approx([2.5, 8.5], abs=1)
