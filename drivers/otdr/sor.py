"""From the blocks of a .sor file to a `Trace`.

The file gives every position as a one-way time, in ticks of 100 ps, and levels in 0.001 dB.
"""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from drivers.errors import BadInputError
from drivers.otdr.blocks import Block, split_blocks
from drivers.otdr.trace import Event, EventKind, Trace, loss_from_events_db

MAX_POINTS = 2_000_000
VACUUM_KM_PER_TICK = 299_792.458e-10
_MAX_DB = 200  # anything larger is a maker's way of writing "none", such as -2147483.647


@dataclass(frozen=True)
class _General:
    cable_id: str = ""
    fiber_id: str = ""
    wavelength: int = 0
    location_a: str = ""
    location_b: str = ""
    launch_ticks: int = 0


@dataclass(frozen=True)
class _Acquisition:
    time: datetime | None
    wavelength: int
    first_point_ticks: int
    pulse_widths_ns: tuple[int, ...]
    spacings_ticks: tuple[float, ...]
    point_counts: tuple[int, ...]
    group_index: float

    @property
    def km_per_tick(self) -> float:
        return VACUUM_KM_PER_TICK / self.group_index


def parse_sor(data: bytes, name: str = "the file") -> Trace:
    """The trace in `data`. A `BadInputError`, which starts with `name`, if there is none."""
    try:
        return _trace(*split_blocks(data))
    except BadInputError as error:
        raise BadInputError(f"{name} {error}") from None


def _trace(version: str, blocks: dict[str, Block]) -> Trace:
    if "FxdParams" not in blocks:
        raise BadInputError("has no FxdParams block, so its times cannot be turned into distances")
    if not blocks.keys() & {"KeyEvents", "DataPts"}:
        raise BadInputError("holds neither events nor trace points")
    notes: list[str] = []
    general = _general(blocks.get("GenParams"))
    acquisition = _acquisition(blocks["FxdParams"])
    vendor, instrument = _supplier(blocks.get("SupParams"))
    events, stored_db = _events(blocks.get("KeyEvents"), acquisition.km_per_tick)
    length_km = _length_km(events, notes)
    loss_db, loss_source = _loss(stored_db, events, notes)
    distances_km, levels_db = _curve(blocks.get("DataPts"), acquisition, general, notes)
    return Trace(
        wavelength_nm=_wavelength_nm(general.wavelength, acquisition.wavelength, notes),
        length_km=length_km,
        loss_db=loss_db,
        loss_source=loss_source,
        events=events,
        distances_km=distances_km,
        levels_db=levels_db,
        launch_km=round(general.launch_ticks * acquisition.km_per_tick, 6),
        group_index=acquisition.group_index,
        pulse_widths_ns=acquisition.pulse_widths_ns,
        time=acquisition.time,
        version=version,
        vendor=vendor,
        instrument=instrument,
        cable_id=general.cable_id,
        fiber_id=general.fiber_id,
        location_a=general.location_a,
        location_b=general.location_b,
        notes=tuple(notes),
    )


def _general(block: Block | None) -> _General:
    if block is None:
        return _General()
    block.take(2)  # language
    cable_id, fiber_id = block.text(), block.text()
    block.skip_in_version_2(2)  # fiber type
    (wavelength,) = block.fields("H")
    location_a, location_b, _cable_code = block.text(), block.text(), block.text()
    _condition, launch_ticks = block.fields("2si")
    return _General(cable_id, fiber_id, wavelength, location_a, location_b, launch_ticks)


def _supplier(block: Block | None) -> tuple[str, str]:
    if block is None:
        return "", ""
    vendor, mainframe, _serial_number, module = (block.text() for _ in range(4))
    return vendor, mainframe or module


def _acquisition(block: Block) -> _Acquisition:
    seconds, _display_unit, wavelength, first_point_ticks = block.fields("I2sHi")
    block.skip_in_version_2(4)  # the same offset as a distance
    (count,) = block.fields("H")
    widths, spacings, points = (block.fields(f"{count}{kind}") for kind in "HII")
    group_index = block.fields("I")[0] / 1e5
    if not 1 <= group_index <= 2:
        raise block.damaged(f"gives a group index of {group_index:g}, which no fiber has")
    # Anritsu gives the way to the front panel in a field of its own, and Noyes in the first
    # point too, which is then negative.
    if first_point_ticks >= 0:
        first_point_ticks -= _front_panel_ticks(block)
    return _Acquisition(
        time=datetime.fromtimestamp(seconds, UTC) if seconds else None,
        wavelength=wavelength,
        first_point_ticks=first_point_ticks,
        pulse_widths_ns=widths,
        spacings_ticks=tuple(spacing / 10_000 for spacing in spacings),  # stored for 10,000 points
        point_counts=points,
        group_index=group_index,
    )


def _front_panel_ticks(block: Block) -> int:
    """The fiber inside the OTDR that the curve begins with. It follows the group index."""
    skipped = 16 if block.version_2 else 10  # the backscatter, the averaging and the range
    return int(block.fields(f"{skipped}xi")[0]) if block.remaining >= skipped + 4 else 0


def _wavelength_nm(nominal: int, actual: int, notes: list[str]) -> float:
    # The nominal one should be in nm and the actual one in tenths, but makers mix them up.
    for stored in (nominal, actual):
        for wavelength_nm in (float(stored), stored / 10):
            if 600 <= wavelength_nm <= 2000:
                if stored != nominal:
                    notes.append("The file has no nominal wavelength; this is the laser's own.")
                return wavelength_nm
    raise BadInputError("is damaged: it gives no wavelength that an OTDR can have")


def _events(block: Block | None, km_per_tick: float) -> tuple[tuple[Event, ...], float | None]:
    """The events in order of distance, and the total loss in dB where one is stored."""
    if block is None:
        return (), None
    rows = []
    for _ in range(block.fields("H")[0]):
        _number, ticks, slope, loss, reflectance, code = block.fields("Hihhi8s")
        block.skip_in_version_2(20)  # marker positions
        code = code.rstrip(b"\0").decode("latin-1")
        if not (code.isascii() and code.isprintable()):
            raise block.damaged("has an event that cannot be read")
        rows.append((ticks, slope, loss, reflectance, code, block.text()))
    rows.sort(key=lambda row: row[0])
    end = _end_index([row[4] for row in rows])
    events = tuple(
        Event(
            distance_km=round(ticks * km_per_tick, 6),
            loss_db=loss / 1000,
            reflectance_db=_optional_db(reflectance),
            slope_db_km=_optional_db(slope),
            kind=_kind(code, index, end),
            code=code,
            comment=comment,
        )
        for index, (ticks, slope, loss, reflectance, code, comment) in enumerate(rows)
    )
    if end is not None and events[end].distance_km < 0:
        raise BadInputError("shows a fiber that ends inside the launch cable; check the offset")
    return events, _optional_db(block.fields("i")[0]) if block.remaining >= 4 else None


def _optional_db(thousandths: int) -> float | None:
    return thousandths / 1000 if 0 < abs(thousandths) < _MAX_DB * 1000 else None


def _end_index(codes: list[str]) -> int | None:
    """The second letter of a code is E at the fiber's end, or D at an end that was moved."""
    origins = [code[1:2] for code in codes]
    return next((origins.index(letter) for letter in "ED" if letter in origins), None)


def _kind(code: str, index: int, end: int | None) -> EventKind:
    if end is not None and index >= end:
        return "end" if index == end else "beyond_end"
    return "reflective" if code.startswith(("1", "2")) else "non_reflective"  # 2 is saturated


def _length_km(events: tuple[Event, ...], notes: list[str]) -> float | None:
    length_km = next((event.distance_km for event in events if event.kind == "end"), None)
    if not events:
        notes.append("The file has no events: analyze the trace on the OTDR, and save it again.")
    elif length_km is None:
        notes.append(
            "No event marks the fiber's end, so the trace may cover only part of it: "
            "measure again with a longer range or pulse."
        )
    return length_km


def _loss(
    stored_db: float | None, events: tuple[Event, ...], notes: list[str]
) -> tuple[float | None, Literal["stored", "rebuilt"] | None]:
    if stored_db is not None:
        return stored_db, "stored"
    if (rebuilt_db := loss_from_events_db(events)) is not None:
        notes.append("The file has no total loss; this one is the sum of its slopes and events.")
        return rebuilt_db, "rebuilt"
    if events:
        notes.append("The file has no total loss, and its events are too few to rebuild one.")
    return None, None


def _curve(
    block: Block | None, acquisition: _Acquisition, general: _General, notes: list[str]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Distances in km, on the events' axis, and levels in dB."""
    levels_db = _levels_db(block) if block else np.empty(0)
    spacing_ticks = next(iter(acquisition.spacings_ticks), 0.0)
    if not (levels_db.size and spacing_ticks):
        notes.append("The file has no trace points that can be placed along the fiber.")
        levels_db = np.empty(0)
    elif len(acquisition.pulse_widths_ns) > 1:
        # The file does not say whether the others follow on from the first or start again.
        levels_db = levels_db[: acquisition.point_counts[0]]
        notes.append("The file holds several pulse widths; the curve is that of the first.")
    # Points count from the front panel, less a lead-in; events count from the launch cable's end.
    start_ticks = acquisition.first_point_ticks - general.launch_ticks
    ticks = start_ticks + spacing_ticks * np.arange(levels_db.size, dtype=np.float64)
    distances_km = ticks * acquisition.km_per_tick
    distances_km.flags.writeable = levels_db.flags.writeable = False
    return distances_km, levels_db


def _levels_db(block: Block) -> NDArray[np.float64]:
    """Points are stored as depths below 0 dB, in runs that each have a scale (1000 is 1)."""
    runs, points = [np.empty(0)], 0
    _total, run_count = block.fields("IH")
    for _ in range(run_count):
        count, scale = block.fields("IH")
        depths = np.frombuffer(block.take(2 * count), "<u2")
        points += count
        if points > MAX_POINTS:
            raise BadInputError(f"has more than the limit of {MAX_POINTS:,} trace points")
        runs.append(depths * (-scale / 1e6))
    return np.concatenate(runs)
