import io
import math
import os
import re
import sys

import pytest
from support import KNOB, SPEC, Bowl, column

from tuneloop import plots

pandas = pytest.importorskip("pandas")

AWKWARD = {"value": (0, 1), "=$x_{$": (0, 1), "additive": ["None", "NA", "=1+1"]}


def test_a_frame_is_flat_and_imports_as_it_stands(client):
    first, second = (client.create(AWKWARD, outputs=["note"], seed=1) for _ in range(2))
    assert first.to_frame().empty
    points = first.ask(4).points
    first.tell(points[0], 0.1 + 0.2, outputs={"note": 1e-18}, stderr=0.5, note='5" pipe, ünused')
    first.tell(points[1], failed=True)
    first.tell(points[2], 1234, outputs={"note": None})
    first.tell(points[3], 7, outputs={"note": 2})
    first.retract(points[3].id)

    frame = first.to_frame()
    assert frame["additive"].tolist() == [point.x["additive"] for point in points]
    assert frame["x.value"].tolist() == [point.x["value"] for point in points]
    assert frame["value"].tolist() == pytest.approx([0.3, math.nan, 1234, 7], nan_ok=True)

    second.import_readings(frame)
    assert column(second, "state") == ["imported", "failed", "imported", "retracted"]
    kept = frame.columns[6:]
    pandas.testing.assert_frame_equal(second.to_frame()[kept], frame[kept])


def test_a_frame_of_ones_own_is_imported_by_its_columns(client):
    session = client.create(KNOB, **SPEC)
    frame = pandas.DataFrame({"a": [1.234, 2], "power": [5.678, 6], "who": "me"}).set_index("a")
    assert session.import_readings(frame, value="power")["skipped"] == ["who"]
    assert (column(session, "vector"), column(session, "value")) == ([[1.234], [2]], [5.678, 6])


def test_a_kernel_shows_a_bar_the_session_and_one_plot(server):
    from jupyter_client.manager import KernelManager

    cell = f"""
import tuneloop, tuneloop.plots
session = tuneloop.Client({server.url!r}).create({KNOB}, name="<b>mine", **{SPEC})
display(session.run(lambda x: x["a"]), session)
tuneloop.plots.progress(session)
"""
    kernel, messages = KernelManager(ip="127.0.0.1"), []
    kernel.start_kernel(env={k: v for k, v in os.environ.items() if k != "MPLBACKEND"})
    channels = kernel.client()
    try:
        channels.start_channels()
        channels.wait_for_ready(60)
        channels.execute_interactive(cell, output_hook=messages.append, timeout=120)
    finally:
        channels.stop_channels()
        kernel.shutdown_kernel(now=True)

    shown = [message["content"]["data"] for message in messages if "data" in message["content"]]
    *_, bar, result, session = (each["text/html"] for each in shown if "text/html" in each)
    assert re.match(r'<progress value="1.000"></progress> 6/6 readings.*Live page', bar)
    assert f'href="{server.url}/#/sessions/' in result
    assert "&lt;b&gt;mine</a>: 6 readings, done" in session
    assert sum("image/png" in each for each in shown) == 1


def drawn(figure, label):
    figure.savefig(io.BytesIO())
    return next(line for line in figure.axes[0].lines if line.get_label() == label)


def test_the_plots_draw_the_servers_numbers(client):
    session = client.create({"a": (0, 10), **AWKWARD}, budget=24, seed=1)
    session.run(Bowl())
    assert list(drawn(plots.progress(session), "reading").get_ydata()) == column(session, "value")

    figure = plots.slices(session)
    figure.savefig(io.BytesIO())
    at, expected = figure.axes[0].lines[0].get_data()
    assert at[expected.argmin()] == pytest.approx(3, abs=1)
    assert [tick.get_text() for tick in figure.axes[3].get_xticklabels()] == AWKWARD["additive"]

    measured, _ = plots.cross_validation(session).axes[0].lines[0].get_data()
    assert set(measured) <= set(column(session, "value"))


def test_the_front_is_drawn_with_the_estimate(client):
    objectives = [{"name": "gain", "goal": "maximize", "unit": "dB"}, {"name": "heat", "target": 0}]
    session = client.create({"a": (0, 1)}, objectives=objectives, budget=10, seed=1)
    result = session.run(lambda x: {"outputs": {"gain": x["a"], "heat": x["a"] ** 2}})
    figure = plots.front(session)
    assert figure.axes[0].get_xlabel() == "gain (dB)"
    assert drawn(figure, "estimate").get_ydata()[0] == result.outputs["heat"].value

    copy = client.create({"a": (0, 1)}, objectives=objectives)
    copy.import_readings(session.to_frame())
    assert column(copy, "outputs") == column(session, "outputs")


def test_a_missing_library_is_named_with_its_extra(client, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match=r"needs pandas.*\[notebook\]"):
        client.create(KNOB, **SPEC).to_frame()
