"""The shape of a level over time: a swing that repeats, and under it one step or one slope.

    level(t) = constant + size * ramp(t; start, end) + harmonics(t; period) + scatter

It is fitted by least squares. A step is a ramp between two neighboring readings. The period is
sought in a periodogram of what the ramp leaves. Every threshold is assumed.
"""

from collections.abc import Sequence
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from planner.cables.line import Real

DAY_S = 86_400
QUIET_DB = 0.5  # a level that stays within this has no shape worth fitting
MOST_POINTS = 400
_LAST_POINTS = 24
_GOLDEN = (sqrt(5) - 1) / 2
_USUAL_PERIODS_S = [days * DAY_S for days in (1, 1 / 2, 1 / 3, 1 / 4, 7, 365.25)]
_FEWEST_FOR_SLOPE, _FEWEST_FOR_SCATTER, _FEWEST_FOR_SWING, _POINTS_A_HARMONIC = 4, 8, 10, 8
_MOST_HARMONICS, _KNOTS, _AT_AN_END = 4, 20, 5
_LARGEST_STEP_SHARE = 0.6  # of a slope's whole change
_LEAST_T, _SURE_SIGMAS, _FRESH_SIGMAS = 5, 3, 4
_BY_CHANCE = 1e-3  # the most that noise may be taken for a swing
_MAD_TO_SIGMA = 1.4826


class Swing(NamedTuple):
    """`size_db` is from trough to peak."""

    period_s: float
    size_db: float


class Shift(NamedTuple):
    """From the last time at the old level to the first at the new, in seconds since 1970."""

    start_s: float
    end_s: float
    size_db: float
    is_gradual: bool


class Course(NamedTuple):
    """`levels` are the readings at `times_s`, with the `swing` taken out.

    `change_db` is from the first of them to the last, and 0 where the `scatter_db` can explain it.
    """

    times_s: Real
    levels: Real
    change_db: float
    scatter_db: float = 0
    shift: Shift | None = None
    swing: Swing | None = None

    def jump_db(self, start_s: float, end_s: float) -> float | None:
        """From just before one time to just after another; None if either side has no reading."""
        before = self.levels[self.times_s <= start_s][-3:]
        after = self.levels[self.times_s >= end_s][:3]
        return float(np.median(after) - np.median(before)) if len(before) and len(after) else None

    def since_jump(self, sign: int, least_db: float) -> "Course | None":
        """From its last sudden change of that sign on, such as a cleaning makes; None for none."""
        jumps_db = sign * np.diff(self.levels)
        if len(jumps_db) < _FEWEST_FOR_SLOPE:
            return None
        found = np.flatnonzero(jumps_db >= max(least_db, _LEAST_T * _sigma(jumps_db)))
        after = slice(found[-1] + 1, None) if len(found) else None
        return after and fit(self.times_s[after].tolist(), self.levels[after].tolist())


def spread(count: int) -> list[float]:
    """Shares of a period of time at which to sample it: all over it, and closer toward its end.

    They are unevenly spaced, since even steps can turn a daily swing into a slow drift.
    """
    all_over = [(n + n * _GOLDEN % 1) / count for n in range(count)]
    return sorted([*all_over, *(1 - 0.7**n * 8 / count for n in range(count // 16))])


def fit(times_s: Sequence[float], values: Sequence[float]) -> Course:
    """The course of one or more values, at times that rise."""
    t, y = np.array(times_s), np.array(values)
    if max(values) - min(values) < QUIET_DB:
        return Course(t, y, values[-1] - values[0])
    if len(t) > 2 * MOST_POINTS:
        wanted = np.searchsorted(t, t[0] + (t[-1] - t[0]) * np.array(spread(MOST_POINTS)))
        kept = np.union1d(wanted, np.arange(len(t) - _LAST_POINTS, len(t)))
        t, y = t[kept], y[kept]
    ramps = _Ramps(t)
    best, swing = ramps.best(y, np.ones((len(t), 1))), None
    if len(t) >= _FEWEST_FOR_SWING and (found := _swing(ramps, y, best)):
        swing, y, best = found
    (start, end), ramp = ramps.ends[best], ramps.shapes[best]
    size_db, level = np.polyfit(ramp, y, 1)
    rest = y - level - size_db * ramp
    scatter_db = _sigma(rest) if len(t) >= _FEWEST_FOR_SCATTER else 0
    change_db = size_db + _at_end(rest, scatter_db) - _at_end(rest[::-1], scatter_db)
    is_gradual = _is_gradual(y[start : end + 1], ramp, size_db, rest, scatter_db)
    is_sure = is_gradual or abs(change_db) >= _SURE_SIGMAS * scatter_db
    shift = Shift(float(t[start]), float(t[end]), float(size_db), is_gradual)
    return Course(t, y, round(float(change_db), 9) if is_sure else 0, scatter_db, shift, swing)


class _Ramps:
    """Every step between two readings, and slopes between some."""

    def __init__(self, t: Real) -> None:
        last = len(t) - 1
        knots = np.unique(np.linspace(0, last, _KNOTS).round().astype(int)).tolist()
        ends = {(at, at + 1) for at in range(last)}
        ends |= {(start, end) for start in knots for end in knots if start < end}
        ends |= {(start, last) for start in range(0, last, 1 + last // 100)}
        self.t, self.ends = t, np.array(sorted(ends, key=lambda e: (e[1] - e[0], e)))
        start_s, end_s = t[self.ends.T][..., None]
        self.shapes: Real = np.clip((t - start_s) / (end_s - start_s), 0, 1)

    def best(self, y: Real, beside: Real) -> int:
        """The one that explains most of `y`, along with the columns of `beside`."""
        axes, sizes, _ = np.linalg.svd(beside, full_matrices=False)
        axes = axes[:, sizes > 1e-3 * sizes[0]]
        own = self.shapes - self.shapes @ axes @ axes.T
        explained = (own @ y) ** 2 / np.maximum((own**2).sum(axis=1), 1e-6)
        # A slope has one more figure to choose than a step, and one that has ended has two.
        rest = y - axes @ (axes.T @ y)
        variance = max(float(rest @ rest) - explained.max(), 0) / len(y)
        is_slope, has_ended = np.diff(self.ends)[:, 0] > 1, self.ends[:, 1] < len(y) - 1
        return int(np.argmax(explained - 6 * variance * is_slope * (1 + has_ended)))


def _swing(ramps: _Ramps, y: Real, best: int) -> tuple[Swing, Real, int] | None:
    """A swing that chance cannot explain, the levels without it, and their best ramp."""
    t, flat = ramps.t - ramps.t[0], np.ones((len(y), 1))
    rest = _residual(np.column_stack([flat, ramps.shapes[best]]), y)
    if rest.std() < QUIET_DB / 4:
        return None
    hz, tried = _strongest_hz(t, rest)
    count = min(max(len(y) // _POINTS_A_HARMONIC, 1), _MOST_HARMONICS)

    def waves(at_hz: float) -> Real:
        angles = 2 * pi * at_hz * np.outer(t, np.arange(1, count + 1))
        return np.hstack([np.cos(angles), np.sin(angles)])

    def columns(at_hz: float) -> Real:
        return np.column_stack([flat, ramps.shapes[best], waves(at_hz)])

    for width in (0.3, 0.06) if tried > len(_USUAL_PERIODS_S) else ():
        best = ramps.best(y, np.hstack([flat, waves(hz)]))
        near_hz = hz + np.linspace(-width, width, 11) / t[-1]
        hz = float(min(near_hz, key=lambda each: _residual(columns(each), y).std()))
    best = ramps.best(y, np.hstack([flat, waves(hz)]))
    weights = np.linalg.lstsq(columns(hz), y, rcond=1e-3)[0]
    share_left = (y - columns(hz) @ weights).var() / rest.var()
    # The F test for one harmonic, with the further ones counted against it.
    if tried * count * share_left ** ((len(y) - 4 * count - 2) / 2) > _BY_CHANCE:
        return None
    swinging = waves(hz) @ weights[2:]
    return Swing(1 / hz, float(np.ptp(swinging))), y - swinging + swinging.mean(), best


def _strongest_hz(t: Real, rest: Real) -> tuple[float, int]:
    """The frequency that explains most of `rest`, and the number that were tried.

    A usual period needs to be seen once, and any other twice.
    """

    def strongest(hz: Real) -> tuple[float, float]:
        power = np.abs(np.exp(2j * pi * np.outer(hz, t)) @ rest) ** 2
        return float(hz[power.argmax()]), float(2 * power.max()) / (len(t) * float(rest @ rest))

    usual_hz = np.array([1 / period_s for period_s in _USUAL_PERIODS_S if period_s <= t[-1]])
    hz, share = strongest(usual_hz) if len(usual_hz) else (0, 0)
    if share > 0.8:
        return hz, len(_USUAL_PERIODS_S)
    cycles = np.arange(2, len(t) / 2, 0.2)
    other_hz, other_share = strongest(cycles / float(t[-1]))
    is_usual = share > 0.8 * other_share or (
        share > 0 and abs(other_hz - hz) * t[-1] < 1 and t[-1] * hz < 3
    )
    return (hz, len(_USUAL_PERIODS_S)) if is_usual else (other_hz, len(cycles))


def _residual(columns: Real, y: Real) -> Real:
    return np.asarray(y - columns @ np.linalg.lstsq(columns, y, rcond=1e-3)[0])


def _sigma(values: Real) -> float:
    return _MAD_TO_SIGMA * float(np.median(np.abs(values - np.median(values))))


def _at_end(rest: Real, scatter_db: float) -> float:
    """The middle of the last few, unless the very last stands out from them."""
    middle = float(np.median(rest[-_AT_AN_END:]))
    return middle if abs(rest[-1] - middle) < _FRESH_SIGMAS * scatter_db else float(rest[-1])


def _is_gradual(sloping: Real, ramp: Real, size_db: float, rest: Real, scatter_db: float) -> bool:
    """Whether a slope is sure, and is no step in disguise."""
    if len(sloping) < _FEWEST_FOR_SLOPE:
        return False
    largest_db = np.max(np.diff(sloping) * np.sign(size_db))
    if largest_db > _LARGEST_STEP_SHARE * abs(size_db) + 2 * _SURE_SIGMAS * scatter_db:
        return False
    # Weather moves neighboring readings together, so they count as fewer.
    alike = max(float(rest[1:] @ rest[:-1]) / max(float(rest @ rest), 1e-12), 0)
    freedom = (len(ramp) - 2) * (1 - alike) / (1 + alike)
    return bool(abs(size_db) * ramp.std() * sqrt(freedom) >= _LEAST_T * rest.std())
