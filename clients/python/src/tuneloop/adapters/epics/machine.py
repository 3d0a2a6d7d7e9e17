"""Sets and reads channels. One that does not answer raises, which ends the run."""

from __future__ import annotations

import math
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean
from typing import Any

from ..._extras import needed
from ..._frames import output_names
from ..._types import Json, Setting
from .interrupts import interrupts_held
from .spec_file import Wiring

INVALID_ALARM = 3

#: A channel of single precision keeps seven digits of what it is given.
ROUNDING = 1e-6


class Machine:
    def __init__(self, spec: Json, wiring: Wiring) -> None:
        self._wiring = wiring
        self._knobs = [knob for knob in spec["parameters"] if not knob.get("context")]
        self._observed = [knob["name"] for knob in spec["parameters"] if knob.get("context")]
        self._outputs = output_names(spec)
        self._context = needed("caproto.threading.client", "epics").Context(timeout=wiring.timeout)
        names = [*(knob["name"] for knob in spec["parameters"]), *self._outputs]
        self._channels = {name: self._channel(wiring.channel_of(name)) for name in names}
        self._readback = wiring.readback and self._channel(wiring.readback)

    @interrupts_held()
    def check(self) -> None:
        """Raises, before anything moves, if a channel would not take its knob's values as given."""
        for channel in filter(None, [*self._channels.values(), self._readback]):
            try:
                channel.wait_for_connection()
            except TimeoutError:
                advice = "Check its name, and EPICS_CA_ADDR_LIST."
                raise TimeoutError(f"{channel.name} was not found. {advice}") from None
            native = channel.channel
            if native.native_data_count != 1 or native.native_data_type.name in ("STRING", "ENUM"):
                raise ValueError(f"{channel.name} does not hold one number.")
        for knob in self._knobs:
            _check_setpoint(knob, self._channels[knob["name"]])

    def present(self) -> Setting:
        return {knob["name"]: _read(self._channels[knob["name"]]) for knob in self._knobs}

    def observe(self) -> Setting:
        return {name: _read(self._channels[name]) for name in self._observed}

    def move(self, x: Setting) -> None:
        """Writes all the setpoints at once, and raises unless they then hold what was written."""
        for name, value in self._write(x).items():
            raise ValueError(
                f"{self._channels[name].name} was set to {x[name]}, but holds {value}."
            )

    def measure(self, x: Setting) -> Json:
        applied = self._write(x)
        channels = [self._channels[name] for name in self._outputs]
        channels += [self._readback] if self._readback else []
        samples = []
        for i in range(self._wiring.average):
            time.sleep(self._wiring.interval if i else 0)
            samples.append([_read(channel) for channel in channels])
        means = [fmean(column) for column in zip(*samples)]
        value = {"value": means.pop()} if self._readback else {}
        return {**value, "outputs": dict(zip(self._outputs, means)), "applied": applied}

    @interrupts_held()
    def close(self) -> None:
        self._context.disconnect()

    def _channel(self, name: str) -> Any:
        return self._context.get_pvs(str(name))[0]

    def _write(self, x: Setting) -> Setting:
        """Gives the setpoints that, once settled, hold something else."""
        _write_together([(self._channels[k["name"]], x[k["name"]]) for k in self._knobs])
        time.sleep(self._wiring.settle)
        held = self.present()
        for name in (name for name in held if math.isnan(held[name])):
            raise ValueError(f"{self._channels[name].name} is invalid after a write.")
        return {n: held[n] for n in held if not math.isclose(held[n], x[n], rel_tol=ROUNDING)}


@interrupts_held()
def _write_together(writes: list[tuple[Any, Any]]) -> None:
    def write(channel: Any, value: Any) -> None:
        reply = channel.write([round(value) if _holds_integers(channel) else value], wait=True)
        if not reply.status.success:
            raise ValueError(f"{channel.name} refused a write: {reply.status.description}.")

    with ThreadPoolExecutor(len(writes)) as pool:
        list(pool.map(write, *zip(*writes)))


@interrupts_held()
def _read(channel: Any) -> float:
    """An invalid alarm gives NaN, which makes the reading a failed one."""
    reply = channel.read(data_type="time")
    return math.nan if reply.metadata.severity == INVALID_ALARM else float(reply.data[0])


def _holds_integers(channel: Any) -> bool:
    return channel.channel.native_data_type.name not in ("DOUBLE", "FLOAT")


def _check_setpoint(knob: Json, channel: Any) -> None:
    """An IOC clamps and truncates in silence, and what it then sets may break a hard rule."""
    if "choices" in knob:
        raise ValueError(f"{knob['name']}: a channel takes numbers. List them under `values`.")
    if "WRITE" not in str(channel.access_rights.name):
        raise ValueError(f"{channel.name} cannot be written from here.")
    levels = knob.get("values") or [knob.get("min", -math.inf), knob.get("max", math.inf)]
    grid = knob.get("values") or [knob.get("min", 0), knob.get("step", 0.5)]
    if _holds_integers(channel) and any(float(number) % 1 for number in grid):
        raise ValueError(
            f"{channel.name} holds integers. Give {knob['name']} a whole min and step."
        )
    limits = channel.read(data_type="control").metadata
    low, high = limits.lower_ctrl_limit, limits.upper_ctrl_limit
    slack = ROUNDING * max(abs(low), abs(high))
    if low < high and not all(low - slack <= float(level) <= high + slack for level in levels):
        raise ValueError(
            f"{channel.name} drives from {low:g} to {high:g}. Keep {knob['name']} within that."
        )
