"""Readings to and from pandas, under the same column names as in the server's CSV files."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._extras import needed
from ._types import Json

LEADING = ("point", "iteration", "role", "rig", "state", "at")
RESERVED = {*LEADING, "value", "stderr", "note", "failed"}


def output_names(spec: Json) -> list[str]:
    """All that a reading's `outputs` holds: the objectives, then the others."""
    return [objective["name"] for objective in spec.get("objectives", [])] + list(spec["outputs"])


def frame_of(spec: Json, measurements: Iterable[Json]) -> Any:
    pandas = needed("pandas", "notebook")
    rows = list(measurements)
    knobs, outputs = [knob["name"] for knob in spec["parameters"]], output_names(spec)
    taken = {*knobs, *outputs}

    def numbers(values: Iterable[float | None]) -> Any:
        return pandas.Series(list(values), dtype=float)

    columns: Json = {name: [row[name] for row in rows] for name in LEADING}
    columns["at"] = pandas.to_datetime(columns["at"], utc=True)
    for knob in spec["parameters"]:
        values = [row["x"][knob["name"]] for row in rows]
        columns[_title(knob["name"], "x.", taken)] = (
            values if "choices" in knob else numbers(values)
        )
    if "objectives" not in spec:
        columns["value"] = numbers(row["value"] for row in rows)
    for name in outputs:
        columns[_title(name, "outputs.", taken)] = numbers(row["outputs"][name] for row in rows)
    columns["stderr"] = numbers(row.get("stderr") for row in rows)
    columns["note"] = [row.get("note") for row in rows]
    return pandas.DataFrame(columns)


def csv_of(frame: Any) -> str:
    # An index that has a name holds data, such as a knob.
    return str(frame.to_csv(index=any(name is not None for name in frame.index.names)))


def _title(name: str, prefix: str, taken: set[str]) -> str:
    title = name
    while title in RESERVED or (title != name and title in taken):
        title = prefix + title
    return title
