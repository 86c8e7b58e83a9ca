"""From which end each trace was made.

A flag is believed first, then the joints as built and the other traces, then names, and last the
header, which a crew mostly leaves as it was when it drives to the other end.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import combinations
from typing import NamedTuple

from drivers.otdr import naming
from planner.inputs.errors import InputError, Problem
from planner.inputs.wording import plural
from planner.lab.quantities.otdr import BY_DEFAULT, BY_DRUMS, BY_HEADER, UNCONFIRMED_DIRECTIONS
from planner.lab.traces.files import TraceFile
from planner.lab.traces.patterns import Pattern, camps, differences, fit_to_joints
from planner.lab.traces.shots import SITTING
from planner.lab.traces.stretch import Stretch

BY_FLAG, BY_NAME, BY_JOINTS, BY_OTHERS = "by_flag", "by_name", "by_joints", "by_others"
BY_HEADERS = "by_headers"  # which differ from end to end, and so were meant
_CLEAR_SHARE = 0.75


class Direction(NamedTuple):
    """`end` is 1 for the stretch's first end and -1 for its second. `basis` is how we know."""

    end: int
    basis: str

    @property
    def is_firm(self) -> bool:
        return self.basis not in UNCONFIRMED_DIRECTIONS


@dataclass(eq=False)
class Witness:
    """A trace that is being imported, or with no `file` one that the store has."""

    file: TraceFile | None
    fiber: int | None
    wavelength_nm: float
    time: datetime
    pattern: Pattern
    direction: Direction
    camp: int = 0
    is_disputed: bool = False  # its joints contradict the end that the user gave


def hinted(stretch: Stretch, files: Sequence[TraceFile]) -> dict[TraceFile, Direction]:
    """What names and headers say. The same on every file, it may be just the cable's name."""
    headers = {file: naming.end_in_header(file.locations, stretch.ends) for file in files}
    names = {
        file: naming.end_in_name(file.name, stretch.ends, headers[file] or 0) for file in files
    }
    do_names_differ = {name.end for name in names.values() if name} == {0, 1}
    do_headers_differ = set(headers.values()) >= {0, 1}

    def hint(name: naming.NamedEnd | None, header: int | None) -> tuple[int, str]:
        if name and (name.is_plain or do_names_differ):
            return name.end, BY_NAME
        if header is not None and do_headers_differ:
            return header, BY_HEADERS
        if name and name.end == 1 and not header:
            return 1, BY_NAME
        return (0, BY_DEFAULT) if header is None else (header, BY_HEADER)

    hints = ((file, *hint(names[file], headers[file])) for file in files)
    return {file: Direction(1 - 2 * end, basis) for file, end, basis in hints}


def settle(
    stretch: Stretch,
    witnesses: Sequence[Witness],
    same_km: float,
    given: Mapping[TraceFile, int],
    given_for_all: int | None,
) -> None:
    """Correct each new trace's direction. An `InputError` asks for what cannot be told."""
    new = [w for w in witnesses if w.file]
    _form_camps(stretch, witnesses, same_km)
    has_twins = len({(w.fiber, w.wavelength_nm) for w in new}) < len(new)
    is_two_way = {w.camp for w in new} >= {1, -1} or (
        has_twins and {w.direction.end for w in new if w.direction.is_firm} == {1, -1}
    )
    for w in new:
        # Of a set from both ends, one flag can only name the stretch.
        if end := (w.file and given.get(w.file)) or (0 if is_two_way else given_for_all):
            w.direction = Direction(end, BY_FLAG)
    joints = {
        w: fit_to_joints(w.pattern, stretch.joints_km, stretch.cable_km, same_km) for w in new
    }
    first = _first_camps_end(stretch, witnesses, joints)
    for w in new:
        if stretch.is_as_built and joints[w]:
            _correct(stretch, w, Direction(joints[w], BY_JOINTS))
        elif first and w.camp:
            _correct(stretch, w, first._replace(end=first.end * w.camp))
        elif len(set(given.values())) == 1 and not w.direction.is_firm:
            w.direction = Direction(-next(iter(given.values())), BY_OTHERS)
    if problems := list(_rivals(stretch, witnesses, same_km)):
        raise InputError(*problems[:3])


def _form_camps(stretch: Stretch, witnesses: Sequence[Witness], same_km: float) -> None:
    """A trace with too few events of its own goes with the files that are named like it."""
    cable_km, joints_km = stretch.cable_km, stretch.joints_km
    symmetric_km = [
        km for km in joints_km if any(abs(cable_km - km - other) < same_km for other in joints_km)
    ]
    found = camps([w.pattern for w in witnesses], cable_km, 1.5 * same_km, symmetric_km)
    families = defaultdict(list)
    for w, camp in zip(witnesses, found, strict=True):
        w.camp = camp
        if w.file:
            families[w.file.family].append(w)
    for own in families.values():
        told = [w.camp for w in own if w.camp]
        is_one_round = len({(w.fiber, w.wavelength_nm) for w in own}) == len(own)
        if is_one_round and len(set(told)) == 1:
            for w in own:
                w.camp = told[0]
    new = [w for w in witnesses if w.file]
    if not all(w.camp for w in new) or {w.camp for w in new} != {1, -1}:
        _camps_by_rounds(stretch, new, same_km)


def _camps_by_rounds(stretch: Stretch, new: Sequence[Witness], same_km: float) -> None:
    """Evenly spaced joints tell nothing. But two rounds of the same fibers are of the two ends,
    if they were made in one sitting or show other losses."""
    twins = defaultdict(list)
    for w in new:
        twins[w.fiber, w.wavelength_nm].append(w)
    pairs = [own for own in twins.values() if len(own) == 2]
    opposed = sum(
        _are_unlike(stretch, one, other, same_km)
        or (len(pairs) > 1 and abs(one.time - other.time) < SITTING)
        for one, other in pairs
    )
    if not opposed > len(twins) / 2:
        return
    turn = min(max(w.time for w in pair) for pair in pairs)
    for labels in zip(*(_labels(w, turn) for w in new), strict=True):
        label = dict(zip(new, labels, strict=True))
        if len(set(labels)) == 2 and all(label[one] != label[other] for one, other in pairs):
            camp = {w: 1 if label[w] == labels[0] else -1 for w in new}
            sign = _clear(w.camp * camp[w] for w in new) or 1
            for w in new:
                w.camp = sign * camp[w]
            return


def _labels(w: Witness, turn: datetime) -> tuple[object, ...]:
    """All that may set one round's files apart from the other's."""
    assert w.file
    *folders, name = ("//" + w.file.name.replace("\\", "/")).split("/")
    return (
        naming.family(name),
        *folders[-2:],
        w.file.locations,
        w.time < turn,
        re.sub(r"\D", "", name)[-1:],
    )


def _are_unlike(stretch: Stretch, one: Witness, other: Witness, same_km: float) -> bool:
    """Whether two traces of one fiber are hardly from the same end."""
    differing, places = differences(one.pattern, other.pattern, same_km)
    mirrored, _ = differences(one.pattern, other.pattern.mirrored(stretch.cable_km), same_km)
    return mirrored < differing or differing > max(2, places / 2)


def _clear(votes: Iterable[int]) -> int:
    """The end that nearly all the votes are for, or 0."""
    counts = Counter(filter(None, votes))
    return next((end for end in counts if counts[end] >= _CLEAR_SHARE * counts.total()), 0)


def _first_camps_end(
    stretch: Stretch, witnesses: Sequence[Witness], joints: Mapping[Witness, int]
) -> Direction | None:
    """Where the traces of camp 1 were made; None if the camps tell nothing."""
    told = [w for w in witnesses if w.camp]
    by_joints = _clear(joints.get(w, 0) * w.camp for w in told)
    if stretch.is_as_built and by_joints:
        return Direction(by_joints, BY_JOINTS)
    flagged = [w for w in told if w.direction.basis == BY_FLAG]
    if firm := flagged or [w for w in told if w.direction.is_firm]:
        end = _clear(w.direction.end * w.camp for w in firm)
        if not end and flagged:
            for file in (w.file for w in flagged if w.file):
                file.notes.append("Its joints do not fit the end that it is said to be from.")
        return Direction(end, BY_OTHERS) if end else None
    if {w.camp for w in told} != {1, -1}:
        return None
    headed = {(w.camp, w.direction.end) for w in told if w.direction.basis == BY_HEADER}
    if headed in ({(1, 1), (-1, -1)}, {(1, -1), (-1, 1)}):
        return None  # imported apart, each end with a header of its own
    if by_joints and sum(bool(joints.get(w)) for w in told) > len(joints) / 2:
        return Direction(by_joints, BY_DRUMS)
    raise _question(stretch, told)


def _question(stretch: Stretch, told: Sequence[Witness]) -> InputError:
    a, b = stretch.ends
    one, other = ([w.file.name for w in told if w.file and w.camp == camp] for camp in (1, -1))
    if not (one and other):
        cause = "its joints come in the other order than on the stored traces, though its header is"
        cause += f" alike; say where it was made: --from {a} or --from {b}"
        return InputError(Problem(cause, (one or other)[0]))
    one, other = sorted((one, other))
    return InputError(
        f"these traces were made from both ends, {plural(len(one), 'trace')} like {one[0]} and "
        f"{len(other)} like {other[0]}, and nothing says which end is which. Where was the first "
        f'made? Add --from "{a}={one[0]}" or --from "{b}={one[0]}"'
    )


def _correct(stretch: Stretch, w: Witness, found: Direction) -> None:
    assert w.file
    if found.end == w.direction.end:
        w.direction = w.direction if w.direction.is_firm else found
        return
    site = stretch.ends[found.end < 0]
    if w.direction.basis == BY_FLAG:
        w.file.notes.append(f"Its joints lie as if it was made from {site}: check --from.")
        w.is_disputed = found.basis == BY_JOINTS
        return
    if w.direction.is_firm:
        w.file.notes.append(f"Its joints show that it was made from {site}, whatever it is called.")
    w.direction = found


def _rivals(stretch: Stretch, witnesses: Sequence[Witness], same_km: float) -> Iterator[Problem]:
    """Two traces of which one would replace the other, though it may be no repeat of it."""
    alike = defaultdict(list)
    for w in witnesses:
        alike[w.fiber, w.wavelength_nm, w.direction.end].append(w)
    a, b = stretch.ends
    for one, other in (pair for own in alike.values() for pair in combinations(own[:20], 2)):
        one, other = sorted((one, other), key=lambda w: w.file is None)
        if not one.file or (other.file and one.file.survey == other.file.survey):
            continue
        is_unlike = _are_unlike(stretch, one, other, same_km)
        is_firm = one.direction.is_firm and (other.direction.is_firm or not other.file)
        both = f"it and {other.file.name if other.file else 'a stored trace'}"
        is_at_once = other.file and abs(one.time - other.time) < SITTING
        is_repeat = not is_unlike and one.time != other.time and _are_named_alike(one, other)
        if not is_firm and (is_unlike or (is_at_once and not is_repeat)):
            cause = f"{both} do not say from which end they were made; name "
            if other.file:
                cause += f"each one's (--from {a} --from {b}), or the files of one end "
                cause += f'(--from "{a}={naming.family(one.file.name)}")'
            else:
                cause += f"its end: --from {a} or --from {b}"
            yield Problem(cause, one.file.name)
        elif is_at_once and not is_repeat:
            site = stretch.ends[one.direction.end < 0]
            cause = f"{both} are both of one fiber from {site}, so one would replace the other; "
            cause += "name each one's end with --from, or import them apart with --fiber"
            yield Problem(cause, one.file.name)
        elif is_at_once and other.file:
            earlier = one.file if one.time < other.time else other.file
            earlier.notes.append("The same fiber was traced again later, and that trace counts.")


def _are_named_alike(one: Witness, other: Witness) -> bool:
    """Whether both names bear out the fiber's number, which a header alone may repeat.

    Unless both ends are known, a repeat's name may only add words: others may name the far end.
    """
    names = [w.file.name for w in (one, other) if w.file]
    words = sorted((set(re.findall(r"[^\W\d_]+", name.casefold())) for name in names), key=len)
    is_one_end = (one.direction.is_firm and other.direction.is_firm) or words[0] <= words[-1]
    return is_one_end and all(one.fiber in naming.numbers_in_name(name) for name in names)
