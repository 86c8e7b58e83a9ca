"""The splice table: fibers down, joints across, each cell the mean of both directions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from planner.lab.comparison import Comparison
from planner.lab.history import History
from planner.lab.quantities import otdr
from planner.lab.traces import cells
from planner.lab.traces.cells import Cell
from planner.lab.traces.lengths import Reach, reaches
from planner.lab.traces.pairing import exchanges
from planner.lab.traces.shots import Shot, newest_shots
from planner.lab.traces.sides import sides
from planner.lab.traces.spots import Spot, do_ends_line_up, find_spots
from planner.lab.traces.stretch import Stretch
from planner.links.remark import Remark
from planner.network.links import PlannedLink


class Line(NamedTuple):
    """One fiber at one wavelength. Its length and loss are None unless a trace is whole."""

    fiber: int | None
    wavelength_nm: float
    reaches: Mapping[Shot, Reach]
    cells: dict[Spot, Cell]
    mean_splice: Comparison | None

    @property
    def senders(self) -> set[str]:
        return {shot.sender for shot in self.reaches}

    @property
    def length_km(self) -> float | None:
        return _mean([shot.fiber_km for shot, reach in self.reaches.items() if reach.is_whole])

    @property
    def loss_db(self) -> float | None:
        return _mean([shot.loss_db for shot, reach in self.reaches.items() if reach.is_whole])

    @property
    def loss_db_km(self) -> float | None:
        return self.loss_db / self.length_km if self.loss_db and self.length_km else None


@dataclass(frozen=True)
class SpliceTable:
    """Every fiber that was traced on one stretch, by number and then by wavelength."""

    stretch: Stretch
    spots: Sequence[Spot]
    lines: Sequence[Line]
    do_ends_line_up: bool
    exchanged: Sequence[tuple[int, int]] = ()  # fibers that may have each other's number at one end

    @property
    def joints(self) -> list[Spot]:
        return [spot for spot in self.spots if spot.is_joint]

    @property
    def lengths(self) -> list[Comparison]:
        return [reach.row for line in self.lines for reach in line.reaches.values()]

    @cached_property
    def events(self) -> list[Comparison]:
        """Each loss and reflection, and each fiber's mean splice."""
        rows = (
            (*(row for cell in line.cells.values() for row in cell[:2]), line.mean_splice)
            for line in self.lines
        )
        return [row for own in rows for row in own if isinstance(row, Comparison)]

    @property
    def notes(self) -> Iterator[Remark]:
        """What is missing, besides whole fibers and wavelengths, and what rests on a guess."""
        link = self.stretch.id
        if not self.do_ends_line_up:
            yield Remark.on("ends_do_not_line_up", link=link)
        doubts = _direction_doubts([shot for line in self.lines for shot in line.reaches])
        for doubt in {(d.topic, shot.sender): d for shot, d in doubts.items()}.values():
            yield Remark.on("direction_in_doubt", link=link, doubt=doubt)
        for state in (*otdr.DOUBTS, otdr.REEL_FOUND):
            shots = (shot for line in self.lines for shot in line.reaches)
            if numbers := {shot.fiber for shot in shots if state in shot.length.states}:
                some = sorted(filter(None, numbers))
                is_some = 0 < len(some) < len({line.fiber for line in self.lines})
                topic = "on_some_traces" if is_some else "on_traces"
                yield Remark.on(topic, link=link, said=Remark.on(state), fibers=some)
        for one, other in self.exchanged:
            yield Remark.on("on_traces", link=link, said=_exchanged(one, other))
        for end in self.stretch.ends:
            lacking = [line for line in self.lines if end not in line.senders]
            if len(lacking) == len(self.lines) and any(line.fiber for line in lacking):
                yield Remark.on("no_trace_from", link=link, end=end)
                continue
            by_fibers = defaultdict(list)
            for nm in sorted({line.wavelength_nm for line in lacking}):
                own = (line.fiber for line in lacking if line.wavelength_nm == nm)
                by_fibers[tuple(filter(None, own))].append(f"{nm:g}")
            for fibers, nms in by_fibers.items():
                if fibers:
                    yield Remark.on("end_lacking", link=link, end=end, nms=nms, fibers=[*fibers])


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def splice_tables(planned: PlannedLink, history: History) -> list[SpliceTable]:
    """One for each span of the link that has traces."""
    by_span = defaultdict(list)
    for shot in newest_shots(history):
        by_span[shot.length.path.span or 0].append(shot)
    return [_table(Stretch(planned, span or None), own) for span, own in sorted(by_span.items())]


def _table(stretch: Stretch, shots: Sequence[Shot]) -> SpliceTable:
    reached = reaches(stretch, shots)
    spots = find_spots(stretch, reached)
    is_aligned = do_ends_line_up(spots, stretch.ends)
    doubts = _direction_doubts(shots)
    grouped = defaultdict(list)
    for shot in sorted(shots, key=lambda shot: shot.sender != stretch.ends[0]):
        grouped[shot.fiber or 0, shot.wavelength_nm].append(shot)
        reached[shot] = _explained(reached[shot], stretch, shot, spots, doubts.get(shot))
    lines = []
    for (fiber, nm), own in sorted(grouped.items()):
        found = _cells(stretch, own, spots, reached, is_aligned)
        for spot, cell in found.items():
            if all(side.shot in doubts for side in cell.sides):
                doubt = doubts[cell.sides[0].shot]
                reflection = cell.reflection and cell.reflection.remarked(doubt)
                found[spot] = cell._replace(loss=cell.loss.remarked(doubt), reflection=reflection)
        mean = cells.mean_splice(stretch, [cell for spot, cell in found.items() if spot.is_joint])
        lines.append(Line(fiber or None, nm, {shot: reached[shot] for shot in own}, found, mean))
    return SpliceTable(stretch, spots, lines, is_aligned, _doubt_exchanges(lines))


def _exchanged(one: int, other: int) -> Remark:
    return Remark.on("may_be_exchanged", one=one, other=other)


def _doubt_exchanges(lines: Sequence[Line]) -> list[tuple[int, int]]:
    """The pairs of fibers that may be exchanged. Their cells at the halved splice are doubted."""
    pairs = set()
    for nm in {line.wavelength_nm for line in lines}:
        fibers = {n: line.cells for line in lines if line.wavelength_nm == nm and (n := line.fiber)}
        for one, other, spot in exchanges(fibers):
            pairs.add(pair := (min(one, other), max(one, other)))
            for own in (fibers[number] for number in pair):
                own[spot] = own[spot]._replace(loss=own[spot].loss.doubted(_exchanged(*pair)))
    return sorted(pairs)


def _cells(
    stretch: Stretch,
    shots: Sequence[Shot],
    spots: Sequence[Spot],
    reached: Mapping[Shot, Reach],
    is_aligned: bool,
) -> dict[Spot, Cell]:
    """Of one fiber at one wavelength, whose `shots` these are."""
    own = [spot for spot in spots if spot.is_joint or shots[0].fiber in spot.fibers]
    read = [sides(stretch, shot, own, reached) for shot in shots]
    lumps = dict(stretch.circuit.losses_db) | {"attenuator": stretch.circuit.attenuator_db}
    if not stretch.planned.carries(shots[0].fiber):
        lumps.clear()
    found = {}
    for spot in own:
        seen = [each[spot] for each in read if spot in each]
        if not is_aligned:  # a mean would be of two different places
            seen = sorted((side for side in seen if side.event), key=lambda s: s.loss_db)[-1:]
        if seen:
            found[spot] = cells.judge(stretch, spot, seen, lumps)
    return found


def _direction_doubts(shots: Sequence[Shot]) -> dict[Shot, Remark]:
    """The traces whose direction nothing confirms. Headers that differ by end were meant."""
    headed = {shot.sender for shot in shots if otdr.BY_HEADER in shot.length.states}
    return {
        shot: Remark.on(state, sender=shot.sender)
        for shot in shots
        for state in shot.length.states
        if state in otdr.UNCONFIRMED_DIRECTIONS and (state != otdr.BY_HEADER or len(headed) < 2)
    }


def _explained(
    reach: Reach, stretch: Stretch, shot: Shot, spots: Sequence[Spot], doubt: Remark | None
) -> Reach:
    """A fiber that ends early, with the joints on either side of where it does."""
    row = reach.row
    if row.distance_km is None or shot.fiber_km is None:
        return reach
    km = reach.scale.cable_km(shot.fiber_km)
    joints = [(spot.km, spot.name) for spot in spots if spot.is_joint]
    if len(joints) < len(stretch.joints_km) and all(s.is_planned for s in spots if s.is_joint):
        names = {name.figures["number"]: (at_km, name) for at_km, name in joints}
        planned = enumerate(stretch.joints_km, 1)
        joints = [names.get(n, (at_km, Remark.on("splice", number=n))) for n, at_km in planned]

    def landmark(near: Sequence[tuple[float, Remark]], end: str) -> Remark:
        if not near:
            return Remark.on("the_end", site=end)
        at_km, name = min(near, key=lambda joint: abs(joint[0] - km))
        place = stretch.place(at_km)
        shown_km = place.distance_km if place.km_post is None else place.km_post
        return Remark.on("joint_at", name=name, km=shown_km)

    before = landmark([joint for joint in joints if joint[0] <= km], stretch.ends[0])
    after = landmark([joint for joint in joints if joint[0] > km], stretch.ends[1])
    row = row.remarked(Remark.on("between_joints", before=before, after=after))
    return reach._replace(row=row.remarked(doubt) if doubt else row)
