"""Optical power meters on a serial line.

    with open_meter("COM3", "thorlabs-pm101") as meter:
        reading = meter.measure(1310)

`drivers.meters.simulator.simulate` gives a URL to use in place of the port.
"""

from drivers.meters.catalog import MODELS, Model, load_meter_model, open_meter
from drivers.meters.meter import DEFAULT_SAMPLES, Meter, MeterReading
from drivers.meters.transport import DEFAULT_TIMEOUT_S, serial_ports

__all__ = [
    "DEFAULT_SAMPLES",
    "DEFAULT_TIMEOUT_S",
    "MODELS",
    "Meter",
    "MeterReading",
    "Model",
    "load_meter_model",
    "open_meter",
    "serial_ports",
]
