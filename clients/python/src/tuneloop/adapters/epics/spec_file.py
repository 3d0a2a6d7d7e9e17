"""A session's spec, with a section `epics` that says how to set and read the machine."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from ..._encoding import api_fields
from ..._extras import needed
from ..._frames import output_names
from ..._types import Json


@dataclass(frozen=True)
class Wiring:
    #: The channel of the reading. With objectives, it is the first's.
    readback: str | None = None
    #: The channels of knobs, objectives and outputs that are not named after theirs.
    channels: dict[str, str] = field(default_factory=dict)
    #: Seconds from the end of a move to the first sample.
    settle: float = 0
    #: Samples in one reading, and the seconds between them.
    average: int = 1
    interval: float = 0.1
    #: Seconds in which a channel has to connect, answer, or finish a move.
    timeout: float = 10

    def channel_of(self, name: str) -> str:
        return self.channels.get(name, name)


def read_spec(path: Path) -> tuple[Json, Wiring]:
    yaml = needed("ruamel.yaml", "epics")
    try:
        # It reads YAML 1.2 as `tuneloop run` does, and refuses a key that comes twice.
        given = yaml.YAML(typ="safe", pure=True).load(path)
    except yaml.YAMLError as fault:
        raise ValueError(" ".join(str(fault).split())) from None
    if not isinstance(given, dict) or "parameters" not in given:
        raise ValueError(f'{path} holds no spec. Begin with "parameters:" and a list of them.')
    wiring = _wiring_in(given.pop("epics", None) or {})
    try:
        spec = api_fields({"name": path.stem, "outputs": [], **given})
        names = [*(knob["name"] for knob in spec["parameters"]), *output_names(spec)]
    except (KeyError, TypeError):
        raise ValueError("Give parameters and objectives as lists, each with a name.") from None
    if (wiring.readback is None) != ("objectives" in spec):
        raise ValueError("Give either epics.readback, the channel of the reading, or objectives.")
    for name in wiring.channels.keys() - names:
        raise ValueError(f"epics.channels: {name!r} is none of {names}.")
    return spec, wiring


def _wiring_in(section: Any) -> Wiring:
    known = [each.name for each in fields(Wiring)]
    if not isinstance(section, dict) or not section.keys() <= set(known):
        raise ValueError(f"epics: its fields are {', '.join(known)}, but it has {section!r}.")
    wiring = Wiring(**section)
    for name in ("settle", "interval", "timeout"):
        seconds = getattr(wiring, name)
        if type(seconds) not in (int, float) or not 0 <= seconds < math.inf:
            raise ValueError(f"epics.{name}: give a number of seconds, not {seconds!r}.")
    if type(wiring.average) is not int or wiring.average < 1:
        raise ValueError(f"epics.average: give a number of samples, not {wiring.average!r}.")
    if not isinstance(wiring.channels, dict):
        raise ValueError("epics.channels: give each name its channel, as in `feed: PUMP:1:SP`.")
    return wiring
