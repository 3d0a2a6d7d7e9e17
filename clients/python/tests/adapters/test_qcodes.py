import importlib.util
import json
import sqlite3
import subprocess
import sys

import pytest
from support import ROOT, column, longest_move


@pytest.mark.skipif(not importlib.util.find_spec("qcodes"), reason="It needs QCoDeS.")
def test_the_example_tunes_dummy_instruments(server, client, tmp_path, monkeypatch):
    monkeypatch.setenv("TUNELOOP_URL", server.url)
    monkeypatch.setenv("QCODES_USER_PATH", str(tmp_path))
    script = [sys.executable, ROOT / "examples" / "qcodes" / "gates.py", tmp_path / "lab.db"]
    gates = json.loads(subprocess.check_output(script, text=True).splitlines()[-1])
    assert gates == pytest.approx({"left": 0.3, "right": -0.2}, abs=0.1)

    rows = sqlite3.connect(tmp_path / "lab.db").execute(
        'SELECT dac_left, current FROM "results-1-1"'
    )
    left, currents = zip(*rows)
    assert list(currents) == pytest.approx(column(client.named("QCoDeS example"), "value"))
    assert longest_move([0, *left]) <= 0.25
