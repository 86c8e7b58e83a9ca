"""What all meters share: judging a sample, and averaging several."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import fmean

from drivers.errors import BadInputError, InstrumentError
from drivers.meters.transport import Transport
from drivers.raw import to_dbm
from drivers.reading import Status

DEFAULT_SAMPLES = 5
_OVERFLOW = 1e20  # meters write "out of range" as 9.9E37, 3.4E38 or INFINITY
_DARK_DBM = -120  # a femtowatt; "no light" is written as -200 dBm, or as 0 W or less
_IMPLAUSIBLE_DBM = 30  # a watt
_UNSTEADY_DB = 0.5
_NOTES: dict[Status, str] = {
    "dark": "No light: check the source and the patch cord.",
    "absent": "The meter has no detector connected.",
    "over_range": "The light is beyond the meter's range: add an attenuator or change the range.",
    "implausible": "No transmitter gives such a power: check the meter's model and its unit.",
}


@dataclass(frozen=True)
class Sample:
    """One answer of the meter. `power_dbm` is None unless `status` is ok."""

    status: Status
    raw: str
    power_dbm: float | None = None


@dataclass(frozen=True)
class MeterReading:
    """The mean of some samples. `power_dbm` is None unless `status` is ok.

    `spread_db` is the highest sample less the lowest, and `raw` holds each as the meter sent it.
    """

    power_dbm: float | None
    status: Status
    wavelength_nm: float
    spread_db: float | None
    raw: tuple[str, ...]
    notes: tuple[str, ...] = ()


def judge(value: float, unit: str, raw: str) -> Sample:
    """The sample that `value` stands for, in dBm, W, mW, uW or nW."""
    if value > _OVERFLOW:
        return Sample("over_range", raw)
    if unit != "dBm":
        value = to_dbm(max(value, 0), unit)  # a detector's offset puts darkness below 0 W
    if value <= _DARK_DBM:
        return Sample("dark", raw)
    return Sample("ok", raw, value) if value <= _IMPLAUSIBLE_DBM else Sample("implausible", raw)


class Meter(ABC):
    """An open meter. A subclass speaks its protocol."""

    simulated = False  # whether it has named itself as a simulator; known once it has measured

    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def measure(self, wavelength_nm: float, samples: int = DEFAULT_SAMPLES) -> MeterReading:
        """Set the wavelength, to the nearest nm, verify it, and average `samples` in watts.

        One sample that is not ok gives the whole reading its status, since a mean of the others
        would hide it. A meter that does not answer properly raises `InstrumentError`.
        """
        if not 100 <= wavelength_nm <= 20_000:
            raise BadInputError(f"{wavelength_nm:g} nm is no optical wavelength; write as 1310nm")
        if samples < 1:
            raise BadInputError("a reading needs at least one sample")
        nm = round(wavelength_nm)
        notes = self._prepare(nm)
        taken = [self._sample(nm)]
        while len(taken) < samples and taken[-1].status == "ok":
            taken.append(self._sample(nm))
        self._finish()
        return _average(taken, nm, notes)

    @abstractmethod
    def _prepare(self, nm: int) -> tuple[str, ...]:
        """Set the wavelength and an absolute unit. Returns notes for the reading."""

    @abstractmethod
    def _sample(self, nm: int) -> Sample: ...

    def _finish(self) -> None:  # noqa: B027 (optional)
        """Raise if the meter has logged an error meanwhile."""

    def _wrong_wavelength(self, nm: int, found: str) -> InstrumentError:
        return self._transport.error(
            f"the meter did not take the wavelength {nm} nm and is on {found}; "
            f"does its detector cover {nm} nm?"
        )


def _average(taken: list[Sample], nm: int, notes: tuple[str, ...]) -> MeterReading:
    raw = tuple(sample.raw for sample in taken)
    powers_dbm = [sample.power_dbm for sample in taken if sample.power_dbm is not None]
    if (status := taken[-1].status) != "ok":
        notes += (_NOTES[status],)
        if powers_dbm:
            notes += (f"That began at sample {len(taken)}, so the light is unsteady.",)
        return MeterReading(None, status, nm, None, raw, notes)
    mean_dbm = 10 * math.log10(fmean(10 ** (power / 10) for power in powers_dbm))
    spread_db = round(max(powers_dbm) - min(powers_dbm), 4) if len(taken) > 1 else None
    if spread_db and spread_db > _UNSTEADY_DB:
        notes += ("The light is unsteady: let the source warm up, and check the connectors.",)
    return MeterReading(round(mean_dbm, 4) + 0.0, "ok", nm, spread_db, raw, notes)
