"""Aligns a fibre through PyVISA. Start `tuneloop serve` and `python instrument.py` first.

pip install pyvisa pyvisa-py
python tune.py [RESOURCE]
"""

import json
import sys
from typing import cast

import pyvisa
from pyvisa.resources import MessageBasedResource

import tuneloop

resource = sys.argv[1] if len(sys.argv) > 1 else "TCPIP::127.0.0.1::5025::SOCKET"
rig = cast(MessageBasedResource, pyvisa.ResourceManager("@py").open_resource(resource))
rig.read_termination = rig.write_termination = "\n"
print(rig.query("*IDN?"))


def measure(volts: dict[str, float]) -> str:
    rig.write(f"SOUR1:VOLT {volts['horizontal']}")
    rig.write(f"SOUR2:VOLT {volts['vertical']}")
    # The text goes to the server as it is, so an overload (9.9E+37) counts as a failed reading.
    return rig.query("MEAS:POW?")


piezo = {"min": 0, "max": 75, "start": 20, "step": 0.01, "unit": "V"}
best = tuneloop.optimize(
    measure,
    {"horizontal": piezo, "vertical": piezo},
    budget=60,
    name="PyVISA example",
    goal="maximize",
    constraints=["abs(horizontal - vertical) <= 30"],
)
print(json.dumps(best.x))
