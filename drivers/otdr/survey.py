"""A trace's event table and its curve, read together: each mends what the other lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from drivers.otdr.backscatter import Backscatter, Step, usual_db_km
from drivers.otdr.trace import Trace

LONGEST_REEL_KM = 2.2
# All assumed.
_LEAST_UNLISTED_DB = 0.1
_WORTH_SAYING_DB = 0.25
_SAME_PLACE_SHARE = 0.002


class Mark(NamedTuple):
    """An event between a fiber's ends. If not `is_listed`, its loss was read off the curve."""

    distance_km: float
    loss_db: float
    reflectance_db: float | None = None
    is_listed: bool = True


class Disagreement(NamedTuple):
    """Where the curve and the table differ. The figures are dB, but for an `end` they are km."""

    about: Literal["unlisted", "understated", "overstated", "end", "total"]
    distance_km: float
    table: float | None
    curve: float | None


@dataclass(frozen=True)
class Survey:
    """A fiber as one trace shows it. `loss_db` is from 0 to `end_km`, which is None if unseen."""

    marks: tuple[Mark, ...]
    end_km: float | None
    loss_db: float | None
    db_km: float
    resolution_km: float = 0.0
    disagreements: tuple[Disagreement, ...] = field(default=())


def read_curve(trace: Trace) -> Backscatter | None:
    """None if the trace has no curve."""
    if trace.levels_db.size < 2:
        return None
    pulse_ns = next(iter(trace.pulse_widths_ns), 0)
    return Backscatter(trace.distances_km, trace.levels_db, trace.wavelength_nm, pulse_ns)


def survey(trace: Trace) -> Survey:
    """The table's figures stand, unless the curve shows a greater loss or another end."""
    curve = read_curve(trace)
    if curve is None or curve.fiber_km is None:
        marks = tuple(_listed(trace, trace.length_km, 0))
        return Survey(marks, trace.length_km, trace.loss_db, usual_db_km(trace.wavelength_nm))
    doubts: list[Disagreement] = []
    end_km = _end_km(trace, curve)
    if end_km != trace.length_km:
        doubts.append(Disagreement("end", end_km or 0, trace.length_km, end_km))
    listed = list(_listed(trace, end_km, 2 * curve.resolution_km * (end_km != trace.length_km)))
    last_km = curve.fiber_km[1] if end_km is None else end_km - 2 * curve.resolution_km
    steps = [step for step in curve.steps if -curve.resolution_km < step.distance_km < last_km]
    marks = tuple(sorted(_merged(listed, steps, curve, doubts), key=lambda m: m.distance_km))
    loss_db = trace.loss_db if end_km == trace.length_km else None
    if end_km is not None:
        shown_db = round((curve.level_db(0) or 0) - (curve.level_db(end_km) or 0), 3)
        # A slow start after the OTDR's own reflection makes the curve fall more than its parts.
        parts_db = curve.db_km * end_km + sum(m.loss_db for m in marks if m.distance_km > 0)
        first_db = sum(mark.loss_db for mark in marks if mark.distance_km <= 0)
        if loss_db is not None and min(shown_db, parts_db) > 1.02 * loss_db + 2 * _WORTH_SAYING_DB:
            doubts.append(Disagreement("total", end_km, loss_db, shown_db))
            loss_db = None
        elif (
            loss_db is not None
            and max(shown_db, parts_db + first_db) < loss_db - 3 * _WORTH_SAYING_DB
        ):
            doubts.append(Disagreement("total", end_km, loss_db, shown_db))
        loss_db = shown_db if loss_db is None else loss_db
    if not trace.events:  # there is no table to disagree with
        doubts.clear()
    return Survey(marks, end_km, loss_db, curve.db_km, curve.resolution_km, tuple(doubts))


def _listed(trace: Trace, end_km: float | None, blur_km: float) -> Iterator[Mark]:
    """The table's events before an end, which is known to within `blur_km`."""
    for event in trace.events:
        if end_km is None or event.distance_km < end_km - blur_km:
            # An end that proves to be none has no loss that can be used.
            loss_db = 0.0 if event.kind == "end" else event.loss_db
            yield Mark(event.distance_km, loss_db, event.reflectance_db)


def _end_km(trace: Trace, curve: Backscatter) -> float | None:
    assert curve.fiber_km
    listed_km, shown_km, seen_km = trace.length_km, curve.end_km, curve.fiber_km[1]
    near_km = 3 * curve.resolution_km + 5 * _SAME_PLACE_SHARE * abs(seen_km)
    if listed_km is not None:
        # An operator may have set the end before a receive reel.
        goes_on = seen_km > listed_km + near_km + LONGEST_REEL_KM
        if not goes_on and (shown_km is None or shown_km > listed_km - near_km):
            return listed_km
    if shown_km is not None:
        near = (e.distance_km for e in trace.events if abs(e.distance_km - shown_km) < near_km)
        nearest_km = min(near, key=lambda km: abs(km - shown_km), default=shown_km)
        is_same = abs(nearest_km - shown_km) < 2 * curve.resolution_km
        return nearest_km if is_same else round(max(shown_km, 0), 6)
    # The curve fades into noise, out of which the far end's reflection may still stand.
    beyond = (e for e in trace.events if e.kind == "beyond_end" and e.reflectance_db)
    return next((e.distance_km for e in beyond if e.distance_km > seen_km), None)


def _merged(
    listed: Sequence[Mark], steps: Sequence[Step], curve: Backscatter, doubts: list[Disagreement]
) -> Iterator[Mark]:
    """Every event of either, adding to `doubts` where they differ."""
    within: dict[Step | None, list[Mark]] = {step: [] for step in (*steps, None)}
    for mark in listed:
        within[_step_of(mark, steps, curve.resolution_km)].append(mark)
    for step in steps:
        yield from _at_step(step, within[step], doubts)
    # A table gives a loss of exactly 0 to a place that was marked and never measured.
    unseen = [m for m in within[None] if not m.loss_db or m.loss_db > 2 * _WORTH_SAYING_DB]
    yield from (mark for mark in within[None] if mark not in unseen)
    measured = curve.measure([mark.distance_km for mark in unseen], curve.resolution_km)
    for mark, shown in zip(unseen, measured, strict=True):
        if shown and not mark.loss_db and mark.distance_km > 0:
            mark = mark._replace(loss_db=round(shown.loss_db, 3), is_listed=False)
        elif shown and _differ(mark.loss_db, shown) and shown.loss_db < mark.loss_db / 2:
            doubts.append(Disagreement("overstated", mark.distance_km, mark.loss_db, shown.loss_db))
        yield mark


def _step_of(mark: Mark, steps: Sequence[Step], resolution_km: float) -> Step | None:
    """The step that is this event. A slow receiver draws it well after its place in the table."""
    km, near_km = mark.distance_km, 2 * resolution_km + _SAME_PLACE_SHARE * abs(mark.distance_km)
    apart_km = {step: max(step.distance_km - km, km - step.until_km) for step in steps}
    near = sorted((s for s in steps if apart_km[s] < 2 * near_km), key=apart_km.__getitem__)
    alike = (s for s in near if abs(s.loss_db - mark.loss_db) < abs(mark.loss_db) / 2)
    return next(alike, None) or next((s for s in near if apart_km[s] < near_km), None)


def _at_step(step: Step, marks: list[Mark], doubts: list[Disagreement]) -> Iterator[Mark]:
    """The events of one step on the curve, given those that the table lists there."""
    loss_db, listed_db = round(step.loss_db, 3), sum(mark.loss_db for mark in marks)
    reflectance_db = step.reflectance_db and round(step.reflectance_db, 1)
    if not marks:
        if reflectance_db or abs(loss_db) >= _LEAST_UNLISTED_DB:
            yield Mark(round(step.distance_km, 6), loss_db, reflectance_db, is_listed=False)
        if loss_db >= _WORTH_SAYING_DB:
            doubts.append(Disagreement("unlisted", step.distance_km, None, loss_db))
        return
    main = max(marks, key=lambda m: (m.loss_db, -abs(m.distance_km - step.distance_km)))
    yield from (mark for mark in marks if mark is not main)
    if not any(mark.reflectance_db for mark in marks):
        main = main._replace(reflectance_db=reflectance_db)
    is_understated = loss_db > listed_db and _differ(listed_db, step)
    if is_understated and listed_db:
        doubts.append(Disagreement("understated", main.distance_km, listed_db, loss_db))
    if is_understated or not listed_db:
        main = main._replace(loss_db=round(main.loss_db + loss_db - listed_db, 3), is_listed=False)
    yield main


def _differ(listed_db: float, step: Step) -> bool:
    return abs(step.loss_db - listed_db) > 0.15 + 0.1 * abs(listed_db) + 4 * step.error_db
