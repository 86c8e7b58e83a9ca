"""Splits an OTDR curve into straight sections of backscatter, and finds where they stop.

Sound fiber draws a straight line. Whatever lies between two such lines is an event, and whatever
follows the last one is the end, the receiver's recovery and noise. The thresholds here are our
own; docs/validation.md says how they fare on real traces.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ranges = NDArray[np.int64]  # a row for each range of cells: its first, and the one after its last

LEAST_STEP_DB = 0.05
_MOST_CELLS = 6000
_LEAST_NOISE_DB = 0.002
_LOST_IN_NOISE_DB = 0.4  # of a cell; beyond it, no line can be told from the noise floor
_LARGE_DROP_DB = 3.0  # what follows such a drop has to prove that it is fiber
_RECOVERY_DB, _RECOVERY_BLURS = 8.0, 40  # a drop so deep and so slow is the end
_LARGEST_GAIN_DB = 2.0
_SEARCH_KM = 1.0  # a longer window would take a change of slope for a step


@dataclass(frozen=True, eq=False)
class Cells:
    """A curve averaged over cells of a third of a pulse. An event smears over `blur` of them."""

    km: Floats
    db: Floats
    blur: int
    usual_db_km: float

    @classmethod
    def of(cls, km: Floats, db: Floats, pulse_km: float, usual_db_km: float) -> "Cells":
        """From a curve's evenly spaced points, of which there are at least two."""
        spacing_km = (km[-1] - km[0]) / (km.size - 1)
        size = max(min(int(pulse_km / spacing_km / 3), km.size // 2), ceil(km.size / _MOST_CELLS))
        count = km.size // size
        centers_km = km[0] + spacing_km * (size * np.arange(count) + (size - 1) / 2)
        means_db = db[: count * size].reshape(count, size) @ np.full(size, 1 / size)
        blur = max(ceil(pulse_km / spacing_km / size - 0.25), 1) + 1
        return cls(centers_km, means_db, blur, usual_db_km)

    @property
    def cell_km(self) -> float:
        return float(self.km[1] - self.km[0])

    @cached_property
    def falls_db(self) -> Floats:
        """How much more than usual the curve falls over the `blur` cells after each."""
        usual_db = self.usual_db_km * self.blur * self.cell_km
        return self.db[: -self.blur] - self.db[self.blur :] - usual_db

    @cached_property
    def noise_db(self) -> Floats:
        """The standard deviation of each cell, from the quartiles of the falls around it."""
        size = min(max(16 * self.blur, 48), self.falls_db.size)
        blocks = np.sort(self.falls_db[: self.falls_db.size // size * size].reshape(-1, size))
        own = (blocks[:, 3 * size // 4] - blocks[:, size // 4]) / 1.349 / sqrt(2)
        # Noise grows slowly along a fiber. A sudden rise is an event, and must not hide itself.
        own[1:] = np.minimum(own[1:], 1.5 * own[:-1])
        own[:1] = own[:2].min()
        centers = size * (np.arange(own.size) + 0.5)
        noise_db: Floats = np.interp(np.arange(self.db.size), centers, own)
        return noise_db.clip(_LEAST_NOISE_DB)

    @cached_property
    def _sums(self) -> Floats:
        """Running sums, from which the line through any range of cells follows at once."""
        index = np.arange(self.db.size)
        terms = np.array([self.db, index * self.db, self.noise_db.clip(max=1) ** 2])
        return np.concatenate([np.zeros((3, 1)), terms.cumsum(axis=1)], axis=1)

    def lines(self, ranges: Ranges) -> "Lines":
        """The least-squares line through each range, which holds at least one cell."""
        first, after = ranges.T
        count, middle = after - first, (first + after - 1) / 2
        total, moment, variance = self._sums[:, after] - self._sums[:, first]
        spread = (count * (count**2 - 1.0) / 12).clip(1e-9)
        # Cells within one pulse of each other share their noise.
        error_db = np.sqrt(variance / count * np.minimum(count, self.blur))
        return Lines(
            km=self.km[0] + middle * self.cell_km,
            db=total / count,
            db_error=error_db / np.sqrt(count),
            db_km=np.where(count > 1, middle * total - moment, 0) / spread / self.cell_km,
            db_km_error=error_db / np.sqrt(spread) / self.cell_km,
        )


@dataclass(frozen=True, eq=False)
class Lines:
    """Straight lines, each by its middle and its attenuation, with their standard errors."""

    km: Floats
    db: Floats
    db_error: Floats
    db_km: Floats
    db_km_error: Floats


def find_sections(cells: Cells) -> Ranges:
    """The ranges of cells that are backscatter with no event in them, in order."""
    if cells.db.size < 8 * cells.blur:
        return np.empty((0, 2), np.int64)
    sections = _of_fiber(cells, _smooth(cells))
    longest = min(16 * cells.blur, int(_SEARCH_KM / cells.cell_km))
    for window in (3 * cells.blur, max(longest, 3 * cells.blur)):
        if sections.size:
            sections = _split_at_steps(cells, sections, window)
    sections = _without_tails(cells, sections)
    return sections[:0] if sections.size and _is_noise(cells, sections) else sections


def attenuation_db_km(cells: Cells, sections: Ranges) -> float:
    """The median of the sections' attenuations, weighted by how well each is known."""
    lines = cells.lines(sections)
    order = np.argsort(lines.db_km)
    weights = (1 / np.hypot(lines.db_km_error, 0.005)[order] ** 2).cumsum()
    if weights[-1] < (4 / cells.usual_db_km) ** 2:  # too little fiber to tell
        return cells.usual_db_km
    return float(lines.db_km[order][np.searchsorted(weights, weights[-1] / 2)])


def _runs(flags: NDArray[np.bool_]) -> Ranges:
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def _smooth(cells: Cells) -> Ranges:
    """The ranges in which no single pulse length shows an event."""
    noise_db = cells.noise_db[: -cells.blur]
    slack_db = 0.02 + cells.usual_db_km * cells.blur * cells.cell_km
    is_smooth = np.abs(cells.falls_db) < slack_db + 4 * sqrt(2) * noise_db
    runs = _runs(is_smooth & (noise_db < _LOST_IN_NOISE_DB))
    runs = runs[runs[:, 1] - runs[:, 0] >= cells.blur]
    # A smooth fall vouches for the cells that it spans, but for the last.
    runs[:, 1] = np.minimum(runs[:, 1] + cells.blur - 1, [*runs[1:, 0], cells.db.size][: len(runs)])
    return runs


def _of_fiber(cells: Cells, ranges: Ranges) -> Ranges:
    """Without the flat tops of reflections, their tails, and the noise floor."""
    lines, usual = cells.lines(ranges), cells.usual_db_km
    length_km = (ranges[:, 1] - ranges[:, 0]) * cells.cell_km
    # A small step that is still inside a range tilts its line.
    doubt = 3 * lines.db_km_error + LEAST_STEP_DB / length_km
    is_plausible = (lines.db_km > 0.4 * usual - doubt) & (lines.db_km < 3 * usual + doubt)
    is_plausible &= np.abs(lines.db_km) > 1e-6  # a clipped curve is dead level
    is_proven = is_plausible & (doubt < 0.4 * usual)
    is_clear = is_plausible & (lines.db > _noise_floor_db(cells) + _LARGE_DROP_DB)
    kept: list[int] = []
    for at in np.flatnonzero(is_plausible).tolist():
        drop_db = 0.0
        if kept:
            last = kept[-1]
            drop_db = cells.db[ranges[last, 1] - cells.blur] - cells.db[ranges[at, 0]]
            if drop_db < -_LARGEST_GAIN_DB and not is_proven[at]:
                continue
            # Averaged over a long pulse, noise is smooth, but it does not fall as fiber does.
            if drop_db > _LARGE_DROP_DB and _is_level_from(cells, ranges[at, 0]):
                break
        # A piece of a tail or of the noise passes for fiber if it is short, and far from any.
        gap = ranges[at, 0] - (ranges[kept[-1], 1] if kept else 0)
        is_near = gap < max(3 * (ranges[at, 1] - ranges[at, 0]), 6 * cells.blur)
        is_long = ranges[at, 1] - ranges[at, 0] > 20 * cells.blur
        # After a strong reflection, a receiver's slow recovery ends in a slope like a fiber's.
        if drop_db > _RECOVERY_DB and gap > _RECOVERY_BLURS * cells.blur:
            break
        if is_proven[at] or (is_near and (drop_db < _LARGE_DROP_DB or (is_clear[at] and is_long))):
            kept.append(at)
    return ranges[kept]


def _is_noise(cells: Cells, sections: Ranges) -> bool:
    """Short pieces of the noise floor each pass for fiber, but together they do not fall."""
    line = cells.lines(np.array([[sections[0, 0], sections[-1, 1]]]))
    length_km = (sections[-1, 1] - sections[0, 0]) * cells.cell_km
    is_level = length_km > _SEARCH_KM and line.db_km[0] < 0.2 * cells.usual_db_km
    return bool(is_level and line.db[0] < _noise_floor_db(cells))


def _is_level_from(cells: Cells, first: int) -> bool:
    """Whether the rest of the curve starts no higher than it ends."""
    rest_db = cells.db[first:]
    part = min(8 * cells.blur, rest_db.size // 3)
    return part < 1 or bool(np.median(rest_db[:part]) < np.median(rest_db[-3 * part :]) + 1.5)


def _without_tails(cells: Cells, sections: Ranges) -> Ranges:
    """Without the sections after a reflection in which the receiver is still recovering."""
    lines = cells.lines(sections)
    is_steep = lines.db_km > 2.5 * cells.usual_db_km + lines.db_km_error
    kept: list[int] = []
    previous = 0
    for at, (first, after) in enumerate(sections.tolist()):
        height_db = cells.db[previous : first + 1].max() - cells.db[max(previous - 1, 0)]
        is_recovering = not kept or height_db > _LARGE_DROP_DB
        if not (is_steep[at] and is_recovering):
            kept.append(at)
            previous = after
    return sections[kept]


def _noise_floor_db(cells: Cells) -> float:
    """The top of the noise, as the curve's last twentieth shows it."""
    return float(cells.db[-max(cells.db.size // 20, 1) :].max())


def _split_at_steps(cells: Cells, sections: Ranges, window: int) -> Ranges:
    """Split further, where the mean of `window` cells differs from that of the `window` before."""
    blur, stop = cells.blur, int(sections[-1, 1])
    level_db = cells.db[:stop] + attenuation_db_km(cells, sections) * cells.km[:stop]
    sums = np.concatenate([[0.0], level_db.cumsum()])
    at = np.arange(sections[0, 0], stop)
    first, after = sections[np.repeat(np.arange(len(sections)), np.diff([*sections[:, 0], stop]))].T
    before, beyond = np.minimum(at - first, window), np.minimum(after - at - blur, window)
    has_room = (before >= blur) & (beyond >= blur)
    at, before, beyond = at[has_room], before[has_room], beyond[has_room]
    step_db = np.abs(
        (sums[at] - sums[at - before]) / before
        - (sums[at + blur + beyond] - sums[at + blur]) / beyond
    )
    error_db = cells.noise_db[at] * np.sqrt(blur / before + blur / beyond)
    is_step = np.zeros(stop, bool)
    is_step[at] = step_db > np.maximum(4 * error_db, LEAST_STEP_DB)
    strength = np.zeros(stop)
    strength[at] = step_db / np.sqrt(1 / before + 1 / beyond)
    is_fiber = np.zeros(stop, bool)
    cuts = []
    for start, end in sections.tolist():
        is_fiber[start:end] = True
        cuts.append(end - 1)
    for start, end in _runs(is_step).tolist():
        peak = start + int(strength[start:end].argmax())
        if strength[peak] >= strength[max(peak - window, 0) : peak + window].max():
            is_fiber[peak - 1 : peak + blur] = False
    is_fiber[cuts] = False  # so that sections which touch stay apart
    runs = _runs(is_fiber)
    runs[:, 1] += np.isin(runs[:, 1], cuts)
    return runs[runs[:, 1] - runs[:, 0] >= blur]
