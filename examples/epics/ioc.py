"""A simulated beamline for spec.yaml: two quadrupoles, the charge that gets through, and the loss.

It serves this machine only. For the client, set EPICS_CA_ADDR_LIST=127.0.0.1 and
EPICS_CA_AUTO_ADDR_LIST=NO.
"""

import math
import os
import random
from typing import Any

from caproto.server import PVGroup, pvproperty, run

DRIVE = {"lower_ctrl_limit": -5.0, "upper_ctrl_limit": 5.0}


class Beamline(PVGroup):  # type: ignore[misc]
    first = pvproperty(name="QUAD:1", value=0.0, **DRIVE)
    second = pvproperty(name="QUAD:2", value=0.0, **DRIVE)

    def transmission(self) -> float:
        return math.exp(-((self.first.value - 1.5) ** 2 + (self.second.value + 1) ** 2) / 12)

    async def read_charge(self, _channel: Any) -> float:
        return 100 * self.transmission() + random.gauss(0, 0.3)

    async def read_loss(self, _channel: Any) -> float:
        return 50 * (1 - self.transmission())

    charge = pvproperty(get=read_charge, name="CHARGE", value=0.0, read_only=True)
    loss = pvproperty(get=read_loss, name="LOSS", value=0.0, read_only=True)


def serve(channels: dict[str, Any]) -> None:
    async def announce(_library: Any) -> None:
        print("Serving", *channels, flush=True)

    os.environ.update(EPICS_CAS_AUTO_BEACON_ADDR_LIST="NO", EPICS_CAS_BEACON_ADDR_LIST="127.0.0.1")
    run(channels, interfaces=["127.0.0.1"], startup_hook=announce)


if __name__ == "__main__":
    serve(Beamline(prefix="DEMO:").pvdb)
