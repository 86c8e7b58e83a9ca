"""A level that creeps, and the day on which it uses up the margin."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise
from math import sqrt
from statistics import correlation, linear_regression, median
from typing import NamedTuple

from planner.lab.compare import Comparison
from planner.lab.diagnosis.finding import Case, Finding
from planner.lab.measurement import Measurement, Series
from planner.lab.prediction import tested_loss

# Which way each quantity goes as a link gets worse, its name, and the least change that counts.
_WATCHED = {
    "rx_dbm": (-1, "The power at {to} has fallen", 1.0),
    "loss_db": (1, "The loss from {sender} has risen", 1.0),
    "snr_margin_db": (-1, "The SNR margin at {to} has fallen", 2.0),
    "attenuation_db": (1, "The attenuation from {sender} has risen", 2.0),
}
_FEWEST_READINGS = 4
_LARGEST_STEP_SHARE = 0.6
_LEAST_T = 5  # the slope, in standard errors
_DAY_S = 86_400
_HORIZON_S = 100 * 365 * _DAY_S


class Trend(NamedTuple):
    """A worsening of `total_db` at a steady `db_s` since `start`."""

    start: datetime
    total_db: float
    db_s: float


def trend(series: Series, sign: int, least_db: float) -> Trend | None:
    """The steady worsening at the end of a series, if it has one. A step is none."""
    points = {m.time: sign * m.value for m in series if m.value is not None}
    times, values = list(points), list(points.values())
    if len(values) < _FEWEST_READINGS:
        return None
    base = median(values[: max(len(values) // 8, 1)])
    if values[-1] - base < least_db / 2:
        return None
    # It may have lain flat for years, so the fit starts where it last stood at its old level.
    start = max(i for i, value in enumerate(values) if value <= base + 0.05 * (values[-1] - base))
    start = min(start, len(values) - _FEWEST_READINGS)
    times, values = times[start:], values[start:]
    rise_db = values[-1] - values[0]
    if max(b - a for a, b in pairwise(values)) > _LARGEST_STEP_SHARE * rise_db:
        return None
    seconds = [(time - times[0]).total_seconds() for time in times]
    db_s, r = linear_regression(seconds, values).slope, correlation(seconds, values)
    is_sure = r * sqrt(len(values) - 2) >= _LEAST_T * sqrt(max(1 - r * r, 0))
    if not is_sure or db_s * seconds[-1] < least_db - 1e-6:
        return None
    return Trend(times[0], rise_db, db_s)


def findings(case: Case, rows: list[Comparison]) -> Iterator[Finding]:
    """The link's most pressing drift. `rows` may be stale, for a trend outlives its readings."""
    found = []
    for row in rows:
        if row.quantity in _WATCHED and row.reading and row.measured is not None:
            sign, _, least_db = _WATCHED[row.quantity]
            if slope := trend(_like_with_like(case, row.reading), sign, least_db):
                found.append((row, row.reading.time, slope))
    if found:
        senders = {row.sender for row, *_ in found}
        row, time, slope = min(
            found, key=lambda f: (f[0].margin_db is None, (f[0].margin_db or 0) / f[2].db_s)
        )
        yield _finding(case, row, time, slope, row.sender if len(senders) == 1 else None)


def _like_with_like(case: Case, last: Measurement) -> Series:
    """Its series, with what a change of jumpers or attenuator did to each loss taken out."""
    series = case.history.of(last)
    if last.quantity != "loss_db":
        return series
    return [
        m._replace(value=m.value - tested_loss(case.planned, m).expected_db)
        for m in series
        if m.value is not None
    ]


def _finding(
    case: Case, row: Comparison, time: datetime, slope: Trend, sender: str | None
) -> Finding:
    is_quick = (time - slope.start).total_seconds() < _DAY_S
    pace = (
        f"{slope.db_s * 60:.2g} dB a minute"
        if is_quick
        else f"{slope.db_s * 30 * _DAY_S:.2g} dB a month"
    )

    def shown(moment: datetime) -> str:
        return f"{moment:%Y-%m-%d %H:%M} UTC" if is_quick else f"{moment:%Y-%m-%d}"

    what = _WATCHED[row.quantity][1].format(to=row.receiver, sender=row.sender)
    evidence = f"{what} steadily by {slope.total_db:.1f} dB since {shown(slope.start)}, {pace}."
    end = None
    if row.margin_db is not None and abs(left_s := row.margin_db / slope.db_s) < _HORIZON_S:
        end = max(time + timedelta(seconds=left_s), slope.start)
        is_left = row.margin_db > 0
        evidence += f" The margin {'runs out on' if is_left else 'was gone by'} {shown(end)}."
    action = "Trace the fiber with an OTDR to find the joint that is aging."
    tx = case.history.of(row.reading, "tx_dbm") if row.reading else []
    if case.planned.medium != "fiber":
        action = "Measure the insulation resistance: water may be getting in."
    elif row.quantity == "rx_dbm" and trend(tx, -1, slope.total_db / 2):
        evidence += f" The power that {row.sender} sends is falling with it."
        action = f"Replace the module at {row.sender}: its laser is aging."
    more = {"sender": sender, "size_db": slope.total_db, "margin_ends": end and end.date()}
    return case.finding("drift", evidence, action, **more)
