"""What an OTDR found. Distances are km of fiber from the end of the launch cable."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np
from numpy.typing import NDArray

EventKind = Literal["reflective", "non_reflective", "end", "beyond_end"]

# An OTDR gives no slope for a section too short to fit a line to. A little of that does no harm.
_MAX_SHARE_WITHOUT_SLOPE = 0.1


@dataclass(frozen=True)
class Event:
    """A splice, connector, bend or end.

    `loss_db` is as stored: negative for a gainer, and at the `end` the drop into the noise, which
    is no part of the link. `slope_db_km` is that of the fiber leading up to the event.
    """

    distance_km: float
    loss_db: float
    reflectance_db: float | None
    slope_db_km: float | None
    kind: EventKind
    code: str
    comment: str


@dataclass(frozen=True, eq=False)
class Trace:
    """One measurement of one fiber, from one end, at one wavelength.

    `distances_km` and `levels_db` are the curve, on the same axis as the events, so the launch
    cable lies at negative distances. `notes` says what is missing or was worked out.
    """

    wavelength_nm: float
    length_km: float | None
    loss_db: float | None
    loss_source: Literal["stored", "rebuilt"] | None
    events: tuple[Event, ...]
    distances_km: NDArray[np.float64]
    levels_db: NDArray[np.float64]
    launch_km: float
    group_index: float
    pulse_widths_ns: tuple[int, ...]
    time: datetime | None
    version: str
    vendor: str
    instrument: str
    cable_id: str
    fiber_id: str
    location_a: str
    location_b: str
    notes: tuple[str, ...]


def loss_from_events_db(events: Sequence[Event]) -> float | None:
    """Slope times length for each section, plus every event before the end.

    None where there is no end, or too much of the fiber has no slope.
    """
    loss_db = reached_km = unknown_km = 0.0
    for event in events:
        if event.distance_km < 0:  # in the launch cable
            continue
        section_km, reached_km = event.distance_km - reached_km, event.distance_km
        if event.slope_db_km is None:
            unknown_km += section_km
        else:
            loss_db += event.slope_db_km * section_km
        if event.kind == "end":
            known = unknown_km < _MAX_SHARE_WITHOUT_SLOPE * reached_km
            return round(loss_db, 3) if known else None
        loss_db += event.loss_db
    return None
