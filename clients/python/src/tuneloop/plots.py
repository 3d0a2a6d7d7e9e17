"""A session's main plots, through matplotlib. Each gives its figure, to show or to save."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

from ._extras import needed
from ._session import Session
from ._types import Json

__all__ = ["cross_validation", "front", "progress", "slices"]

READINGS, MODEL, TROUBLE = "0.55", "C0", "C3"
COLUMNS = 3
MOST_SLICES = 12


def progress(session: Session) -> Any:
    """The readings in order, and the reading expected at the estimate, with two standard errors."""
    spec, overview = session.read(), session._get("overview")
    figure, (axes,) = _panels(1, width=7, height=3.8)
    rows = [row for row in overview["measurements"] if row["state"] != "retracted"]
    read = [row for row in rows if row["value"] is not None]
    axes.plot(_column(read, "seq"), _column(read, "value"), ".", color=READINGS, label="reading")
    if failed := [row["seq"] for row in rows if row["value"] is None]:
        along_foot = {"transform": axes.get_xaxis_transform(), "color": TROUBLE}
        axes.plot(failed, [0.02] * len(failed), "x", label="failed", **along_foot)
    steps = [{**step["estimate"], "at": step["seq"]} for step in overview["estimates"]]
    if known := [step for step in steps if "value" in step]:
        _band(axes, known)
        axes.plot(_column(known, "at"), _column(known, "value"), color=MODEL, label="estimate")
    axes.set(xlabel="reading number", ylabel=_reading_label(spec))
    axes.set_title(_plain(spec["verdict"]["message"]), fontsize="medium", wrap=True)
    axes.legend()
    return figure


def slices(session: Session, knobs: Sequence[str] | None = None) -> Any:
    """The response along each knob through the estimate, dotted where the model is guessing.

    The knobs are those named, or the twelve that change the reading most.
    """
    spec, analysis = session.read(), session.analysis()
    lines = {each["parameter"]: each["points"] for each in analysis["slices"]}
    if unknown := [name for name in knobs or () if name not in lines]:
        raise ValueError(f"There is no slice along {unknown[0]!r}. Name some of {list(lines)}.")
    strongest = sorted(lines, key=lambda name: -_span(lines[name]))[:MOST_SLICES]
    names = knobs or [name for name in lines if name in strongest]
    tolerances = {each["parameter"]: each for each in analysis["tolerances"]}
    figure, panels = _panels(len(names), sharey=True)
    for axes, name in zip(panels, names):
        knob = next(each for each in spec["parameters"] if each["name"] == name)
        draw = _ranking if "choices" in knob else _curve
        draw(axes, lines[name], spec["estimate"]["x"][name])
        if name in tolerances and "choices" not in knob:
            axes.axvspan(tolerances[name]["low"], tolerances[name]["high"], color="0.92", zorder=0)
        if knob["scale"] == "log":
            axes.set_xscale("log")
        axes.set_xlabel(_label(knob))
    figure.supylabel(_reading_label(spec), fontsize="medium")
    return figure


def cross_validation(session: Session) -> Any:
    """Each reading against what the model predicts without it, with two standard errors."""
    rows, label = session.analysis()["crossValidation"], _reading_label(session.read())
    figure, (axes,) = _panels(1, width=4.5, height=4.2)
    measured = _column(rows, "measured")
    axes.errorbar(measured, _column(rows, "predicted"), _errors(rows), fmt=".", elinewidth=0.6)
    if rows:
        axes.axline((measured[0], measured[0]), slope=1, color=READINGS, linewidth=0.8)
    axes.set(xlabel=f"measured {label}", ylabel=f"predicted {label}")
    return figure


def front(session: Session) -> Any:
    """The trade-off front for each pair of objectives, and the estimate's compromise."""
    settings, spec = session.front(), session.read()
    pairs = list(itertools.combinations(spec["objectives"], 2))
    figure, panels = _panels(len(pairs), width=4.5, height=3.8)
    for axes, pair in zip(panels, pairs):
        across, up = ([s.outputs[each["name"]]._asdict() for s in settings] for each in pair)
        spots = _column(across, "value"), _column(up, "value")
        axes.errorbar(*spots, _errors(up), _errors(across), "o", elinewidth=0.6, label="front")
        expected = spec["estimate"].get("outputs", {})
        if all(each["name"] in expected for each in pair):
            chosen = [expected[each["name"]]["value"] for each in pair]
            axes.plot(*chosen, "*", color="C1", markersize=15, zorder=3, label="estimate")
        axes.set(xlabel=_label(pair[0]), ylabel=_label(pair[1]))
    panels[0].legend()
    return figure


def _curve(axes: Any, points: list[Json], chosen: float) -> None:
    def shown(is_shown: Any) -> list[float]:
        return [point["value"] if is_shown(point) else math.nan for point in points]

    at = _column(points, "at")
    _band(axes, points)
    axes.plot(at, _column(points, "value"), ":", color=MODEL)
    axes.plot(at, shown(lambda point: not point["guess"]), color=MODEL)
    axes.plot(at, shown(lambda point: not point["feasible"]), "x", color=TROUBLE, markersize=4)
    axes.axvline(chosen, color="C1")


def _ranking(axes: Any, points: list[Json], chosen: str) -> None:
    for i, point in enumerate(points):
        colour = "C1" if point["at"] == chosen else MODEL if point["feasible"] else TROUBLE
        fill = "none" if point["guess"] else "full"
        axes.errorbar(i, point["value"], 2 * point["stderr"], fmt="o", color=colour, fillstyle=fill)
    names = [_plain(point["at"]) for point in points]
    axes.set_xticks(range(len(points)), names, rotation=30, horizontalalignment="right")


def _band(axes: Any, points: list[Json]) -> None:
    spreads = list(zip(_column(points, "value"), _errors(points)))
    low, high = [v - error for v, error in spreads], [v + error for v, error in spreads]
    axes.fill_between(_column(points, "at"), low, high, color=MODEL, alpha=0.2, linewidth=0)


def _panels(count: int, width: float = 3.2, height: float = 2.7, **sharing: bool) -> Any:
    pyplot = needed("matplotlib.pyplot", "notebook")
    columns, rows = max(1, min(count, COLUMNS)), max(1, math.ceil(count / COLUMNS))
    size = (width * columns, height * rows)
    figure, grid = pyplot.subplots(
        rows, columns, figsize=size, squeeze=False, layout="constrained", **sharing
    )
    for spare in grid.flat[count:]:
        spare.remove()
    # A notebook would show it twice: as the cell's value, and as an open figure.
    if "inline" in pyplot.get_backend():
        pyplot.close(figure)
    return figure, list(grid.flat[:count])


def _column(rows: list[Json], name: str) -> list[Any]:
    return [row[name] for row in rows]


def _errors(rows: list[Json]) -> list[float]:
    return [2 * row.get("stderr", math.nan) for row in rows]


def _span(points: list[Json]) -> float:
    values = _column(points, "value")
    return float(max(values) - min(values)) if values else 0


def _reading_label(spec: Json) -> str:
    return _label(spec["objectives"][0]) if "objectives" in spec else "reading"


def _label(named: Json) -> str:
    return _plain(named["name"] + (f" ({named['unit']})" if named.get("unit") else ""))


def _plain(text: str) -> str:
    """Between dollar signs, matplotlib would read a name as mathematics."""
    return text.replace("$", r"\$")
