"""A reading that has found its link, and the readings of one link over time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from drivers.reading import Status

# `snmp` is the equipment's word on itself; `test` is an instrument that someone connected.
Source = Literal["snmp", "test", "otdr"]

METER_UNCERTAINTY_DB = 0.5  # a field loss test (unchecked)
TRANSCEIVER_UNCERTAINTY_DB = 3.0
MODEM_UNCERTAINTY_DB = 1.0  # SHDSL reports whole dB
# A change from the baseline that is more than a sensor's noise and a day's temperature (assumed).
STEP_DB = 1.5
ALARMS = ("section_alarms", "line_alarms", "e1_alarms", "dsl_alarms")
# The quantities whose past matters. Of any other, only the newest reading does.
LEVELS = ("rx_dbm", "tx_dbm", "loss_db", "attenuation_db", "snr_margin_db", "rate_down_kbps")


class Measurement(NamedTuple):
    """One quantity of the signal that `sender` sends to `receiver`.

    `value` is None unless `status` is ok, and `time` is in UTC. `span` counts a regenerated link's
    spans from its `a` end. `distance_km` is an OTDR event's, in fiber from the sender, and
    `duration_s` is the available time in which an analyzer counted. Changes are measured from the
    last reading that `is_baseline`, or else from the first.
    """

    link: str
    sender: str
    receiver: str
    quantity: str
    value: float | None
    time: datetime
    status: Status = "ok"
    source: Source = "test"
    wavelength_nm: float | None = None
    frequency_hz: float | None = None
    span: int | None = None
    simulated: bool = False
    uncertainty: float | None = None
    instrument: str = ""
    raw: str = ""
    note: str = ""
    reference_jumpers: int = 1
    includes_attenuator: bool = False
    distance_km: float | None = None
    duration_s: float | None = None
    is_baseline: bool = False
    is_dated: bool = True  # if not, `time` is when it was read from its file


Series = list[Measurement]


def now() -> datetime:
    """In UTC, to the millisecond, which is as fine as a store keeps it."""
    time = datetime.now(UTC)
    return time.replace(microsecond=time.microsecond // 1000 * 1000)


def newest(series: Series) -> Series:
    """The readings at the last time. None of them replaces another, so all count."""
    return [m for m in series if m.time == series[-1].time]


class History:
    """One link's readings, as series of like with like, each in order from its baseline."""

    def __init__(self, measurements: Iterable[Measurement]) -> None:
        grouped: dict[tuple[object, ...], Series] = defaultdict(list)
        for m in sorted(measurements, key=lambda m: m.time):
            series = grouped[
                m.sender, m.quantity, m.source, m.wavelength_nm, m.frequency_hz, m.span
            ]
            if m.is_baseline and series and series[-1].time < m.time:
                series.clear()
            series.append(m)
        self._series = sorted(grouped.values(), key=lambda series: series[-1].time, reverse=True)

    def __iter__(self) -> Iterator[Series]:
        """Every series, the most recently read first."""
        return iter(self._series)

    def find(self, quantity: str, sender: str | None = None) -> list[Series]:
        """The series of one quantity, the most recently read first."""
        return [s for s in self if s[0].quantity == quantity and sender in (None, s[0].sender)]

    def of(self, m: Measurement, quantity: str | None = None) -> Series:
        """The series that `m` is in, or that of another quantity that was read along with it."""
        like = (m.source, m.wavelength_nm, m.frequency_hz, m.span)
        found = self.find(quantity or m.quantity, m.sender)
        keyed = {(s[0].source, s[0].wavelength_nm, s[0].frequency_hz, s[0].span): s for s in found}
        return keyed.get(like, [])

    def baseline(self, m: Measurement) -> Measurement | None:
        """The first reading of its series to have a value, if that is an earlier one."""
        first = next((other for other in self.of(m) if other.value is not None), None)
        return first if first and first.time < m.time else None

    def change(self, m: Measurement | None) -> float | None:
        """Since the baseline; None if there is none."""
        first = self.baseline(m) if m else None
        if not (m and first) or m.value is None or first.value is None:
            return None
        return m.value - first.value

    def beside(self, m: Measurement, quantity: str) -> Measurement | None:
        """Another quantity as it stood when `m` was read: in the same poll, or within a day."""
        others, within_s = self.of(m, quantity), 60 if m.source == "snmp" else 86_400
        nearest = min(reversed(others), key=lambda o: abs(o.time - m.time), default=None)
        if nearest is None or abs(nearest.time - m.time).total_seconds() > within_s:
            return None
        # A table's rows may share their time, and then each reading belongs with its own row's.
        rivals = [other for other in others if other.time == nearest.time]
        own = [other for other in self.of(m) if other.time == m.time] if rivals[1:] else []
        return rivals[own.index(m)] if len(own) == len(rivals) and m in own else nearest


def by_link(measurements: Iterable[Measurement]) -> dict[str, History]:
    """Each link's history."""
    grouped = defaultdict(list)
    for m in measurements:
        grouped[m.link].append(m)
    return {link: History(readings) for link, readings in grouped.items()}
