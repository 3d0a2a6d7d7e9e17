"""The example's beamline, with some awkward channels. It prints every write to a setpoint."""

import runpy
import sys

from caproto import AlarmSeverity, ChannelAlarm, ChannelDouble, ChannelInteger


class Stiff(ChannelDouble):
    async def verify_value(self, value):
        return round(value)


def logged(name, channel):
    write = channel.write_from_dbr

    async def write_and_print(*arguments, **options):
        await write(*arguments, **options)
        print(name, channel.value, flush=True)

    channel.write_from_dbr = write_and_print
    return channel


example = runpy.run_path(sys.argv[1])
channels = {
    **example["Beamline"](prefix="DEMO:").pvdb,
    "STEPS": ChannelInteger(value=2),
    "STIFF": Stiff(value=2.0),
    "DEAD": ChannelDouble(value=1.0, alarm=ChannelAlarm(severity=AlarmSeverity.INVALID_ALARM)),
}
example["serve"]({name: logged(name, channel) for name, channel in channels.items()})
