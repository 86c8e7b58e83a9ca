"""Trace files, each read once and kept small, until the whole set can be understood."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from drivers.otdr import parse_sor
from drivers.otdr.naming import family, wavelength_in_name
from drivers.otdr.simulator import VENDOR
from drivers.otdr.survey import Disagreement, Survey, survey
from planner.inputs.errors import InputError
from planner.lab.curve import Curve
from planner.lab.loss_test import WAVELENGTHS_NM
from planner.lab.measurement import now
from planner.lab.quantities import otdr

_LEVEL_STEP_DB = 0.001
_SAME_BAND_NM = 30
_MOST_SAID = 5
_CLOCKS_START_IN = (1970, 1980, 2000)


@dataclass(eq=False)
class TraceFile:
    """`survey` and `curve` count from the OTDR's own zero, which is after any `launch_km`.

    `notes` grows as the set is understood.
    """

    name: str
    id: str
    survey: Survey
    curve: Curve | None
    wavelength_nm: float
    time: datetime | None
    launch_km: float
    instrument: str
    is_simulated: bool
    cable_id: str
    fiber_id: str
    locations: tuple[str, str]
    notes: list[str] = field(default_factory=list)

    @property
    def family(self) -> tuple[str, str, str]:
        """What the files of one crew's round have in common."""
        return family(self.name), *self.locations


def read_trace(name: str, data: bytes) -> TraceFile:
    trace = parse_sor(data, name)
    nm = trace.wavelength_nm
    if not WAVELENGTHS_NM[0] <= nm <= WAVELENGTHS_NM[1]:
        raise InputError(f"its wavelength, {nm:g} nm, is not one for fiber")
    found, km = survey(trace), trace.distances_km
    notes = list(trace.notes)
    if found.end_km != trace.length_km or (found.marks and not trace.events):
        # What the table lacks is no longer the news.
        notes = [note for note in notes if "event" not in note]
        notes += ["It has no event table, so its curve alone was read."] * (not trace.events)
    if abs((wavelength_in_name(name) or nm) - nm) > _SAME_BAND_NM:
        notes.append(f"It was made at {nm:g} nm, whatever its name says.")
    time = trace.time and trace.time.replace(tzinfo=trace.time.tzinfo or UTC)
    if time and time > now() + timedelta(days=1):
        notes.append(f"It is dated {time:%Y-%m-%d}, in the future, so it counts as made now.")
        time = None
    if time and time.year in _CLOCKS_START_IN and time.month == 1:
        notes.append(f"It is dated {time:%Y-%m-%d}, as by a reset clock, so it counts as made now.")
        time = None
    curve = None
    if km.size > 1:
        curve = Curve.pack(level_db=(trace.levels_db, _LEVEL_STEP_DB))
        curve = curve.with_even("distance_km", km[0], (km[-1] - km[0]) / (km.size - 1))
        curve = curve.with_even(otdr.PULSE, next(iter(trace.pulse_widths_ns), 0))
    return TraceFile(
        *(name, _file_id(name, data), found, curve, nm, time, trace.launch_km),
        instrument=" ".join(filter(None, (trace.vendor, trace.instrument))),
        is_simulated=trace.vendor == VENDOR,
        cable_id=trace.cable_id,
        fiber_id=trace.fiber_id,
        locations=(trace.location_a, trace.location_b),
        notes=notes,
    )


def _file_id(name: str, data: bytes) -> str:
    """The same for the same file in a folder of the same name, wherever that is."""
    own = "/".join(name.replace("\\", "/").split("/")[-2:])
    return hashlib.sha256(own.encode(errors="replace") + data).hexdigest()[:20]


def note_disagreements(files: Sequence[TraceFile]) -> None:
    """Each with its figures; but of many steps that tables lack, only that there are some."""
    unlisted = sum(each.about == "unlisted" for file in files for each in file.survey.disagreements)
    for file in files:
        file.notes += dict.fromkeys(
            "Its curve has a step that its event table lacks; the splice table has it."
            if each.about == "unlisted" and unlisted > _MOST_SAID
            else _in_words(each)
            for each in file.survey.disagreements
        )


def _in_words(found: Disagreement) -> str:
    """Its distances are those of the trace itself, as the OTDR shows them."""
    about, km, table, curve = found
    if about == "end":
        listed = "marks no end" if table is None else f"ends the fiber at {table:.3f} km"
        shown = "goes on" if curve is None else f"ends at {curve:.3f} km"
        return f"Its event table {listed}, but its curve {shown}; the curve counts."
    if about == "total":
        both = f"Its total loss is {table:.2f} dB and its curve falls {curve:.2f} dB"
        return f"{both}; the greater counts."
    if about == "unlisted":
        return (
            f"Its curve has a step of {curve:.2f} dB after {km:.2f} km that its event table lacks."
        )
    return (
        f"After {km:.2f} km its event table has {table:.2f} dB and its curve {curve:z.2f} dB; "
        "the greater counts."
    )
