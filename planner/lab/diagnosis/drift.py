"""A level that creeps, and the day on which it uses up the margin."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from planner.lab.comparison import Comparison
from planner.lab.course import DAY_S, Course, fit
from planner.lab.diagnosis.case import Case
from planner.lab.diagnosis.finding import Finding
from planner.lab.history import History, Series
from planner.lab.measurement import STEP_DB, Measurement
from planner.lab.prediction import tested_loss
from planner.lab.quantities import QUANTITIES
from planner.links.remark import Remark

_HORIZON_S = 100 * 365 * DAY_S
# In a history of this length, a day's temperature can make a slope of up to so much (assumed).
_PART_OF_A_DAY_S, _DAYS_SWING_DB = (3 * 3600, 1.25 * DAY_S), 4.0
_TOLD_SWING_DB = 1.0
_WEATHERS_PERIODS_S = (DAY_S, 365.25 * DAY_S)
_ERRATIC_DB = 0.5  # one sigma of a Tx power, which a laser's own loop holds


class Trend(NamedTuple):
    """A worsening of `total_db` at a steady `db_s` since `start`, and until `end` if it stopped."""

    start: datetime
    total_db: float
    db_s: float
    end: datetime | None


def trend(shape: Course | None, sign: int, least_db: float) -> Trend | None:
    """The steady worsening of a series, if it has one. A step is none."""
    if not (shape and (shift := shape.shift) and shift.is_gradual) or _may_be_the_days(shape):
        return None
    sloped_db, total_db = sign * shift.size_db, sign * shape.change_db
    # A fall that is far from the slope's is a sudden one on top of it, or a repair.
    if sloped_db < least_db - 1e-6 or not sloped_db / 2 < total_db < sloped_db + STEP_DB:
        return None
    start, end = (datetime.fromtimestamp(s, UTC) for s in (shift.start_s, shift.end_s))
    took_s = shift.end_s - shift.start_s
    has_stopped = shape.times_s[-1] - shift.end_s > took_s / 3
    return Trend(start, total_db, sloped_db / took_s, end if has_stopped else None)


def may_be_the_days(case: Case) -> bool:
    """Whether all that has moved on this fiber is what a part of a day's swing can be."""
    own = (s.shape for s in case.history if s.last.path.fiber == case.fiber and _is_followed(s))
    moved = [shape for shape in own if shape and abs(shape.change_db) >= STEP_DB]
    return bool(moved) and all(map(_may_be_the_days, moved))


def notes(history: History) -> Iterator[Remark]:
    """The greatest swing of a link's levels, an erratic laser, and a slope too short to judge."""
    shapes = [(s.last, shape) for s in history if _is_followed(s) and (shape := s.shape)]
    swings = [(shape.swing, m) for m, shape in shapes if shape.swing]
    swing, m = max(swings, key=lambda each: each[0].size_db, default=(None, None))
    if swing and swing.size_db >= _TOLD_SWING_DB:
        hours = swing.period_s / 3600
        period = Remark.on("hours", n=hours) if hours < 48 else Remark.on("days", n=hours / 24)
        is_weather = any(abs(swing.period_s / s - 1) < 0.1 for s in _WEATHERS_PERIODS_S)
        cause = Remark.on("as_with_temperature" if is_weather else "not_the_weather")
        yield Remark.on("swings", m=m, by_db=swing.size_db, period=period, cause=cause)
    for sent in (series for series in history if series.last.quantity == "tx_dbm"):
        if sent.shape and sent.shape.scatter_db >= _ERRATIC_DB:
            yield Remark.on("scatters", m=sent.last, by_db=2 * sent.shape.scatter_db)
    for m, shape in shapes:
        if _may_be_the_days(shape) and abs(shape.change_db) >= _TOLD_SWING_DB:
            yield Remark.on("may_be_the_days", m=m, by_db=shape.change_db)
            return


def _is_followed(series: Series) -> bool:
    return len(series.readings) > 2 and bool(QUANTITIES[series.last.quantity].drift_db)


def _may_be_the_days(shape: Course) -> bool:
    shortest_s, longest_s = _PART_OF_A_DAY_S
    is_short = shortest_s <= shape.times_s[-1] - shape.times_s[0] < longest_s
    is_sloped = bool(shape.shift and shape.shift.is_gradual)
    return is_short and is_sloped and abs(shape.change_db) < _DAYS_SWING_DB


def findings(case: Case, rows: list[Comparison]) -> Iterator[Finding]:
    """The fiber's most pressing drift. `rows` may be stale, for a trend outlives its readings."""
    found = []
    for row in rows:
        quantity, m = QUANTITIES[row.quantity], row.reading
        if not (m and quantity.drift_db and case.history.baseline(m)):
            continue
        whole = _like_with_like(case, m)
        shapes = (whole and whole.since_jump(-quantity.worsens, STEP_DB), whole)  # after a repair
        slopes = (trend(shape, quantity.worsens, quantity.drift_db) for shape in shapes)
        if slope := next(filter(None, slopes), None):
            found.append((row, m, slope))
    if found:
        senders = {row.sender for row, *_ in found}
        row, m, slope = min(
            found, key=lambda f: (f[0].margin_db is None, (f[0].margin_db or 0) / f[2].db_s)
        )
        yield _finding(case, row, m, slope, row.sender if len(senders) == 1 else None)


def _like_with_like(case: Case, last: Measurement) -> Course | None:
    """Its course, with what a change of jumpers or attenuator did to each loss taken out."""
    series = case.history.by_key(last.key)
    if last.quantity != "loss_db":
        return series.shape
    excess_db = [(m.value or 0) - tested_loss(case.planned, m).expected_db for m in series.course]
    return fit([m.time.timestamp() for m in series.course], excess_db)


def _finding(
    case: Case, row: Comparison, last: Measurement, slope: Trend, sender: str | None
) -> Finding:
    is_quick = (last.time - slope.start).total_seconds() < DAY_S
    moment = "minute" if is_quick else "day"
    pace = (
        Remark.on("db_a_minute", db=slope.db_s * 60)
        if is_quick
        else Remark.on("db_a_month", db=slope.db_s * 30 * DAY_S)
    )
    since = Remark.on(moment, time=slope.start)
    evidence = [Remark.on("drifts", row=row, by_db=slope.total_db, since=since, pace=pace)]
    end = None
    if slope.end:
        evidence.append(Remark.on("has_stopped", when=Remark.on(moment, time=slope.end)))
    elif row.margin_db is not None and abs(left_s := row.margin_db / slope.db_s) < _HORIZON_S:
        end = max(last.time + timedelta(seconds=left_s), slope.start)
        kind = "margin_runs_out" if row.margin_db > 0 else "margin_was_gone"
        evidence.append(Remark.on(kind, when=Remark.on(moment, time=end)))
    action, tx = Remark.on("do_find_aging_joint"), case.history.of(last, "tx_dbm")
    if case.planned.medium != "fiber":
        action = Remark.on("do_check_for_water")
    elif row.quantity == "rx_dbm" and tx and trend(tx.shape, -1, slope.total_db / 2):
        evidence.append(Remark.on("tx_falls_too", sender=row.sender))
        action = Remark.on("do_replace_aging_laser", sender=row.sender)
    more = {"sender": sender, "size_db": slope.total_db, "margin_ends": end and end.date()}
    return case.finding("drift", evidence, action, **more)
