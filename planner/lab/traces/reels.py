"""Launch and receive reels: those that were declared, and those that the traces give away."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import inf
from statistics import median
from typing import NamedTuple

from drivers.otdr.survey import LONGEST_REEL_KM, Mark, Survey
from planner.lab.quantities import otdr
from planner.lab.traces.files import TraceFile
from planner.lab.traces.lengths import usual_length_km
from planner.lab.traces.stretch import Stretch

# All assumed.
_SHORTEST_REEL_KM = 0.08
_LABEL_SHARE = 0.1  # a reel is this near to the length on its label
_SAME_KM, _AT_THE_START_KM = 0.03, 0.02
_COMMON_SHARE = 0.4  # of a family of files, which may be from both ends with two reels


class Reels(NamedTuple):
    """In km of fiber. `states` say how they are known, where they were not declared."""

    launch_km: float = 0.0
    receive_km: float = 0.0
    states: tuple[str, ...] = ()


def find_reels(
    stretch: Stretch,
    fibers: Mapping[TraceFile, int | None],
    launch_km: float | None,
    receive_km: float | None,
) -> dict[TraceFile, Reels]:
    """Each trace's reels. A length of None was not declared, and is looked for."""
    families = defaultdict(list)
    for file in fibers:
        families[file.family].append(file)
    has_twins = len({(fibers[f], f.wavelength_nm) for f in fibers}) <= len(fibers) / 1.5
    found = {}
    for own in families.values():
        peers = own if len({fibers[file] for file in own}) > 1 else [*fibers]
        usual_km = usual_length_km([file.survey.end_km or 0 for file in own])
        is_too_long = usual_km > stretch.fiber_band_km[1]
        launches = _common(peers, fibers, _from_start, is_too_long) if launch_km is None else {}
        receives = _common(peers, fibers, _from_end, is_too_long) if receive_km is None else {}
        reflect = _is_connector(launches, _from_start), _is_connector(receives, _from_end)
        for file in own:
            # An offset that was set on the OTDR has taken the launch reel off already.
            given = Reels(_less(launch_km or 0, file.launch_km), receive_km or 0)
            seen = Reels(
                _less(_seen(file, own, launches), file.launch_km), _seen(file, own, receives)
            )
            net_km = usual_km - given.launch_km - given.receive_km
            taken = _believed(stretch, net_km, seen, has_twins)
            reels = _fitted(stretch, file, given, taken, usual_km)
            _tell(file, reels, seen, taken)
            is_sharp = all(sharp for sharp, km in zip(reflect, taken, strict=False) if km)
            state = otdr.REEL_FOUND if is_sharp else otdr.REEL_BY_LENGTH
            state = state if any(taken) else otdr.REEL_IN_DOUBT
            found[file] = reels._replace(states=(state,) * any(seen))
    return found


def without_reels(survey: Survey, reels: Reels) -> Survey:
    """The cable alone, with the connectors at its two ends."""
    start_km, end_km = reels.launch_km, survey.end_km and survey.end_km - reels.receive_km
    joined = {
        _connector(survey, km, reel_km): km
        for km, reel_km in ((start_km, start_km), (end_km or 0, reels.receive_km))
        if reel_km
    }
    every = [m._replace(distance_km=joined[m]) if m in joined else m for m in survey.marks]
    first_km = start_km or -_AT_THE_START_KM
    last_km = (end_km or 0) if reels.receive_km else inf
    inside = [mark for mark in every if first_km <= mark.distance_km <= last_km]
    loss_db = survey.loss_db
    if loss_db is not None and (start_km or reels.receive_km):
        outside = (m.loss_db for m in every if m.distance_km > 0 and m not in inside)
        loss_db = round(loss_db - sum(outside) - survey.db_km * (start_km + reels.receive_km), 3)
    marks = tuple(m._replace(distance_km=round(m.distance_km - start_km, 6)) for m in inside)
    length_km = None if end_km is None else round(max(end_km - start_km, 0), 6)
    return replace(survey, marks=marks, end_km=length_km, loss_db=loss_db)


def _seen(
    file: TraceFile, family: Sequence[TraceFile], reels_km: Mapping[TraceFile, float]
) -> float:
    """The reel of its family of files, unless it shows a different one of its own."""
    usual_km = median([reels_km[each] for each in family if each in reels_km] or [0])
    own_km = reels_km.get(file, usual_km)
    return own_km if abs(own_km - usual_km) > _near_km(file.survey, usual_km) else usual_km


def _near_km(survey: Survey, reel_km: float) -> float:
    return _LABEL_SHARE * reel_km + survey.resolution_km


def _connector(survey: Survey, km: float, reel_km: float) -> Mark | None:
    """That which joins a reel to the cable at about `km`."""
    near = (m for m in survey.marks if abs(m.distance_km - km) <= _near_km(survey, reel_km))
    return min(near, key=lambda m: (not m.reflectance_db, abs(m.distance_km - km)), default=None)


def _less(km: float, taken_km: float) -> float:
    return km - taken_km if km - taken_km > _LABEL_SHARE * km else 0.0


def _from_start(file: TraceFile, mark: Mark) -> float | None:
    return None if file.launch_km > _SHORTEST_REEL_KM else mark.distance_km


def _from_end(file: TraceFile, mark: Mark) -> float | None:
    return file.survey.end_km and file.survey.end_km - mark.distance_km


def _common(
    files: Sequence[TraceFile],
    fibers: Mapping[TraceFile, int | None],
    distance_km: Callable[[TraceFile, Mark], float | None],
    is_too_long: bool,
) -> dict[TraceFile, float]:
    """On each trace, the reflection nearest to one of its ends that other fibers have too.

    An angled connector may not reflect. It counts where the traces are too long for the cable.
    """
    near = {
        file: sorted(
            (km, mark.reflectance_db is not None)
            for mark in file.survey.marks
            if _SHORTEST_REEL_KM <= (km := distance_km(file, mark) or 0) <= LONGEST_REEL_KM
        )
        for file in files
    }
    same_km = _SAME_KM + max(file.survey.resolution_km for file in files) / 2
    places: dict[int, list[tuple[TraceFile, bool]]] = defaultdict(list)
    for file, own in near.items():
        for km, reflects in own:
            for at in range(round(km / same_km) - 1, round(km / same_km) + 2):
                places[at].append((file, reflects))
    least_fibers = min(len({fibers[file] for file in files}), 2)
    common = {
        at
        for at, seen in places.items()
        if len(seen) >= _COMMON_SHARE * len(files)
        and len({fibers[file] for file, _ in seen}) >= least_fibers
        and (is_too_long or 3 * sum(reflects for _, reflects in seen) >= len(seen))
    }
    firsts = (
        (file, next((km for km, _ in own if round(km / same_km) in common), 0))
        for file, own in near.items()
    )
    return {file: km for file, km in firsts if km}


def _is_connector(
    reels_km: Mapping[TraceFile, float], distance_km: Callable[[TraceFile, Mark], float | None]
) -> bool:
    """Whether anything reflects where the reels end. If not, it may be the cable's first splice."""
    ends = (m for f, km in reels_km.items() for m in f.survey.marks if distance_km(f, m) == km)
    return not reels_km or any(mark.reflectance_db for mark in ends)


def _believed(stretch: Stretch, length_km: float, seen: Reels, has_twins: bool) -> Reels:
    """Which of the reels that were `seen` to take off a fiber of that length."""
    launch, receive = Reels(seen.launch_km), Reels(0, seen.receive_km)
    low_km, high_km = stretch.fiber_band_km
    # A connector in the cable would show from the other end too, and would be near the far end.
    if length_km < low_km or (has_twins and not seen.receive_km and length_km > 4 * seen.launch_km):
        return launch

    def off_km(reels: Reels) -> float:
        return abs(length_km - reels.launch_km - reels.receive_km - stretch.fiber_km)

    is_as_planned = off_km(Reels()) < (seen.launch_km + seen.receive_km) / 4
    if stretch.holds(length_km - seen.launch_km - seen.receive_km) and not is_as_planned:
        return seen
    return min((launch, receive, seen, Reels()), key=off_km) if length_km > high_km else Reels()


def _fitted(
    stretch: Stretch, file: TraceFile, given: Reels, taken: Reels, usual_km: float
) -> Reels:
    """Each reel to its connector on this trace. A broken fiber never reaches the receive reel."""

    def fitted_km(km: float, reel_km: float) -> float | None:
        if (mark := _connector(file.survey, km, reel_km)) is None:
            return None
        # An OTDR places a reflection well, and a faint step far along the fiber poorly.
        is_sharp = mark.reflectance_db or abs(mark.distance_km - km) < 2 * _SAME_KM
        return mark.distance_km if is_sharp else km

    launch_km, receive_km = given.launch_km or taken.launch_km, given.receive_km or taken.receive_km
    if launch_km:
        if (km := fitted_km(launch_km, launch_km)) is None:
            file.notes.append(f"It has no connector where a reel of {launch_km:.2g} km would end.")
        launch_km = km or launch_km
    if not (receive_km and (end_km := file.survey.end_km)):
        return Reels(launch_km)
    if km := fitted_km(end_km - receive_km, receive_km):
        return Reels(launch_km, end_km - km)
    is_whole = end_km > usual_km - _SHORTEST_REEL_KM
    reaches = is_whole and end_km - launch_km - receive_km >= stretch.fiber_band_km[0]
    return Reels(launch_km, receive_km * reaches)


def _tell(file: TraceFile, reels: Reels, seen: Reels, taken: Reels) -> None:
    for part, kind, seen_km, is_taken in (
        ("first", "launch", seen.launch_km, taken.launch_km),
        ("last", "receive", seen.receive_km, taken.receive_km),
    ):
        if seen_km and (kind == "launch" or reels.receive_km or not is_taken):
            km = f"{seen_km:.1f}" if seen_km > 0.45 else f"{seen_km:.2f}"
            looks = f"Its {part} {km} km looks like a {kind} reel"
            file.notes.append(
                f"{looks}, and was taken off; if it is cable, give --{kind} 0."
                if is_taken
                else f"{looks}, but the plan needs that length: give --{kind} {km}km or 0."
            )
