"""Where each fiber ends, and from that, how its trace lies along the cable."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from planner.lab.comparison import Comparison
from planner.lab.quantities import otdr
from planner.lab.traces.shots import Shot
from planner.lab.traces.stretch import Stretch
from planner.links.remark import Remark

# How far apart sound fibers of one cable end (assumed).
_APART_KM, _APART_SHARE = 0.06, 0.0015
_REEL_SHARE = 0.2  # a fiber that is longer than others by more has no reel: they are broken
_OTHER_LAYER_SHARE = 0.005  # the tubes of an inner layer take a shorter way


class Scale(NamedTuple):
    """From km of fiber on a trace to km of cable from the end nearer to `a`, and back."""

    zero_km: float
    rate: float

    def cable_km(self, fiber_km: float) -> float:
        return self.zero_km + self.rate * fiber_km

    def fiber_km(self, cable_km: float) -> float:
        return (cable_km - self.zero_km) / self.rate


class Reach(NamedTuple):
    """A trace's length, judged. If `is_whole`, it reaches the far end, whatever the plan says."""

    row: Comparison
    scale: Scale
    is_whole: bool


def reaches(stretch: Stretch, shots: Sequence[Shot]) -> dict[Shot, Reach]:
    """Each trace against the cable, its neighbors, its own past and that from its other end."""
    alike, of_fiber = defaultdict(list), defaultdict(list)
    for shot in shots:
        of_fiber[shot.fiber].append(shot)
        if shot.fiber_km is not None and stretch.holds(shot.fiber_km):
            alike[shot.sender, shot.wavelength_nm].append(shot.fiber_km)
    usual_km = {key: usual_length_km(own) for key, own in alike.items()}
    found = {}
    for shot in shots:
        own_km = usual_km.get((shot.sender, shot.wavelength_nm))
        is_confirmed = any(_agree(stretch, shot, other) for other in of_fiber[shot.fiber])
        found[shot] = _reach(stretch, shot, own_km, is_confirmed)
        if shot.earlier:
            found[shot.earlier] = _reach(stretch, shot.earlier, None, False)
    return found


def usual_length_km(lengths_km: Sequence[float]) -> float:
    """That of the sound fibers, though most may be broken and one may have a reel left on."""
    ordered = sorted(lengths_km, reverse=True)
    for at, km in enumerate(ordered):
        alike = [other for other in ordered[at:] if km - other <= max(_APART_KM, _APART_SHARE * km)]
        if len(alike) >= max(2, len(ordered) / 10) and km > (1 - _REEL_SHARE) * ordered[0]:
            return median(alike)
    return ordered[0]


def _apart_km(shot: Shot) -> float:
    return max(_APART_KM, _APART_SHARE * (shot.fiber_km or 0)) + shot.pulse_km / 2


def _agree(stretch: Stretch, shot: Shot, other: Shot) -> bool:
    """Whether they find one length from the two ends, and not a break halfway along."""
    if other.sender == shot.sender or shot.fiber_km is None or other.fiber_km is None:
        return False
    is_same = abs(shot.fiber_km - other.fiber_km) <= 2 * _apart_km(shot)
    return is_same and shot.fiber_km + other.fiber_km > stretch.fiber_band_km[1]


def _reach(stretch: Stretch, shot: Shot, usual_km: float | None, is_confirmed: bool) -> Reach:
    (low_km, high_km), km = stretch.fiber_band_km, shot.fiber_km
    was_km = (
        shot.earlier.fiber_km if shot.earlier and stretch.holds(shot.earlier.fiber_km) else None
    )
    row = Comparison.of(shot.length, predicted=stretch.fiber_km, low=low_km, high=high_km)
    is_whole = is_confirmed
    if km is None:
        row = row.remarked(Remark.on("no_end"))
    elif km > high_km:
        row = row.remarked(Remark.on("fiber_too_long"), verdict="fail", limit=high_km)
    elif km < low_km:
        row = row.remarked(Remark.on("fiber_ends_early"), verdict="fail", limit=low_km)
    elif was_km and km < (least_km := was_km - _apart_km(shot)):
        row = row.remarked(
            Remark.on("shorter_than_it_was", km=was_km), verdict="fail", limit=least_km
        )
        is_whole = False
    elif usual_km and km < (least_km := usual_km - _apart_km(shot)):
        why = Remark.on("shorter_than_neighbors", km=usual_km)
        if is_confirmed and km > (1 - _OTHER_LAYER_SHARE) * usual_km:
            row = row.doubted(why).remarked(Remark.on("same_from_both_ends"))
        else:
            row = row.remarked(why, verdict="fail", limit=least_km)
    else:
        is_whole = True
    for doubt in (state for state in shot.length.states if state in otdr.DOUBTS):
        row = row.doubted(Remark.on(doubt))
    # A whole trace shows by itself how much longer the fiber is than the cable.
    rate = stretch.cable_km / ((is_whole and km) or was_km or usual_km or stretch.fiber_km)
    scale = Scale(0, rate) if shot.sender == stretch.ends[0] else Scale(stretch.cable_km, -rate)
    if row.verdict == "fail" and is_whole:
        row = row.remarked(Remark.on("same_from_both_ends"))
    elif row.verdict == "fail" and km is not None and km <= high_km:
        place = stretch.place(scale.cable_km(km))
        row = row._replace(distance_km=place.distance_km, km_post=place.km_post)
    return Reach(row, scale, is_whole)
