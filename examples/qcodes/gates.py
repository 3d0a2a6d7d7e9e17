"""Tunes two gates of QCoDeS's dummy instruments, and keeps every reading in a QCoDeS dataset too.

pip install qcodes
python gates.py [DATABASE]
"""

import json
import sys

import numpy as np
from qcodes.dataset import Measurement, initialise_or_create_database_at, load_or_create_experiment
from qcodes.instrument_drivers.mock_instruments import DummyInstrument
from qcodes.parameters import Parameter

import tuneloop

dac = DummyInstrument("dac", gates=["left", "right"])
gates = {"left": dac.left, "right": dac.right}
noise = np.random.default_rng(1)


def simulated_current() -> float:
    """A conductance peak, at 0.3 V and -0.2 V. Read your own meter in its place."""
    detuning = np.hypot(dac.left() - 0.3, dac.right() + 0.2)
    return float(1 / (1 + (detuning / 0.4) ** 2) + noise.normal(0, 0.005))


current = Parameter("current", unit="nA", get_cmd=simulated_current)

initialise_or_create_database_at(sys.argv[1] if len(sys.argv) > 1 else "qcodes.db")
measurement = Measurement(load_or_create_experiment("tuning", sample_name="dummy"))
for gate in gates.values():
    measurement.register_parameter(gate)
measurement.register_parameter(current, setpoints=list(gates.values()))


def move(volts: dict[str, float]) -> None:
    for name, gate in gates.items():
        gate(volts[name])


def measure(volts: dict[str, float]) -> float:
    move(volts)
    reading = float(current())
    dataset.add_result(*((gate, gate()) for gate in gates.values()), (current, reading))
    return reading


knobs = {
    name: {"min": -1, "max": 1, "start": gate(), "max_move": 0.25, "unit": gate.unit}
    for name, gate in gates.items()
}
with measurement.run() as dataset:
    result = tuneloop.optimize(
        measure,
        knobs,
        budget=40,
        name="QCoDeS example",
        goal="maximize",
        constraints=["abs(left - right) <= 0.8"],
        move=move,
        retreat=True,
    )
print(result.verdict.message)
print(json.dumps({name: gate() for name, gate in gates.items()}))
