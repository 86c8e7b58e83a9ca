"""Builds synthetic .sor files, for the OTDR tests and for any test that needs a trace.

build_sor([SorEvent(4.0, 0.1), SorEvent(10.0, 20, end=True)], wavelength_nm=1550)
"""

import struct
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class SorEvent:
    """`distance_km` counts from the launch cable's end; the slope is that of the fiber before."""

    distance_km: float
    loss_db: float = 0.0
    reflectance_db: float = 0.0
    slope_db_km: float = 0.35
    end: bool = False
    code: str | None = None
    comment: str = ""


# 10 km at 0.35 dB/km, and 0.8 dB in events: 4.3 dB.
EVENTS = (
    SorEvent(0.0, 0.3, -50.0),
    SorEvent(4.0, 0.1),
    SorEvent(7.0, 0.4, -45.0),
    SorEvent(10.0, 20.0, -15.0, end=True),
)


def build_sor(
    events=EVENTS,
    *,
    version=2,
    wavelength_nm=1310,
    actual_wavelength=None,
    total_loss_db=0.0,
    launch_km=0.0,
    first_point_km=0.0,
    front_panel_km=0.0,
    group_index=1.468,
    pulse_widths_ns=(100,),
    points=400,
    scale=1000,
    timestamp=1_700_000_000,
    vendor="Synthetic",
    cable_id="C1",
    fiber_id="F1",
    location_a="A",
    location_b="B",
    encoding="utf-8",
    omit=(),
):
    """The bytes of a file. A total loss of 0 is a missing one; `omit` names blocks to leave out.

    The curve starts at -10 dB and follows the events. The checksum is always wrong.
    """

    def text(*strings):
        return b"".join(string.encode(encoding) + b"\0" for string in strings)

    def ticks(km):
        return round(km * group_index / 299_792.458 * 1e10)

    def since_2(size):
        return bytes(size if version == 2 else 0)

    range_km = launch_km + 1.2 * max((event.distance_km for event in events), default=1.0)
    step_km = range_km / max(points, 1)
    axis_km = (first_point_km or -front_panel_km) - launch_km + step_km * np.arange(points)
    depths = np.round(_depths_db(events, axis_km) * 1e6 / scale).clip(0, 65535).astype("<u2")
    pulses = len(pulse_widths_ns)
    actual = round(wavelength_nm * 10) if actual_wavelength is None else actual_wavelength

    general = b"EN" + text(cable_id, fiber_id) + since_2(2) + struct.pack("<H", wavelength_nm)
    general += text(location_a, location_b, "") + b"BC" + struct.pack("<i", ticks(launch_km))
    general += since_2(4) + text("", "")

    fixed = struct.pack("<I2sHi", timestamp, b"km", actual, ticks(first_point_km)) + since_2(4)
    fixed += struct.pack(f"<H{pulses}H", pulses, *pulse_widths_ns)
    fixed += struct.pack(f"<{pulses}I", *(ticks(step_km * 1e4) * (n + 1) for n in range(pulses)))
    fixed += struct.pack(f"<{pulses}II", *[points] * pulses, round(group_index * 1e5))
    fixed += bytes(10) + since_2(6) + struct.pack("<i", ticks(front_panel_km))
    fixed += bytes(12) + since_2(18)

    table = struct.pack("<H", len(events))
    for number, event in enumerate(events, 1):
        code = event.code or f"{bool(event.reflectance_db):d}{'E' if event.end else 'F'}9999LS"
        values = (event.slope_db_km, event.loss_db, event.reflectance_db)
        table += struct.pack("<Hi", number, ticks(event.distance_km))
        table += struct.pack("<hhi8s", *(round(value * 1000) for value in values), code.encode())
        table += since_2(20) + text(event.comment)
    table += struct.pack("<i", round(total_loss_db * 1000)) + bytes(18)

    run = struct.pack("<IH", points, scale) + depths.tobytes()
    blocks = {
        "GenParams": general,
        "SupParams": text(vendor, "Model 1", "", "", "", "", ""),
        "FxdParams": fixed,
        "MakersOwn": b"\xff" * 16,
        "KeyEvents": table,
        "DataPts": struct.pack("<IH", points * pulses, pulses) + run * pulses,
        "Cksum": b"\0\0",
    }
    return _container({name: body for name, body in blocks.items() if name not in omit}, version)


def _depths_db(events, axis_km):
    depths_db, start_km = np.full(axis_km.shape, 10.0), 0.0
    for event in events:
        depths_db += event.slope_db_km * (axis_km.clip(start_km, event.distance_km) - start_km)
        depths_db += event.loss_db * (axis_km >= event.distance_km)
        start_km = event.distance_km
    return depths_db


def _container(blocks, version):
    def heading(name):
        return name.encode() + b"\0" if version == 2 else b""

    bodies = {name: heading(name) + body for name, body in blocks.items()}
    entries = b"".join(
        name.encode() + struct.pack("<xHI", version * 100, len(body))
        for name, body in bodies.items()
    )
    size = len(heading("Map")) + 8 + len(entries)
    head = heading("Map") + struct.pack("<HIH", version * 100, size, len(bodies) + 1)
    return head + entries + b"".join(bodies.values())
