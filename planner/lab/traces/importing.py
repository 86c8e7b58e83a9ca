"""A set of trace files as measurements: each one's link, fiber, end and reels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from statistics import median
from typing import NamedTuple

import numpy as np

from drivers.otdr.backscatter import KM_PER_NS
from drivers.otdr.naming import end_in_header
from drivers.otdr.survey import Survey
from planner.inputs.errors import InputError, Problem
from planner.lab.history import History
from planner.lab.import_options import ImportOptions
from planner.lab.measurement import METER_UNCERTAINTY_DB, Measurement, SeriesKey
from planner.lab.names import check_fiber, check_on_run, check_span, find_sender
from planner.lab.prediction import is_regenerated, path_from, span_at
from planner.lab.quantities import otdr
from planner.lab.traces import directions
from planner.lab.traces.cables import cables_of, refuse_strangers
from planner.lab.traces.directions import Direction, Witness
from planner.lab.traces.fibers import number_fibers
from planner.lab.traces.files import TraceFile, note_disagreements
from planner.lab.traces.patterns import Pattern
from planner.lab.traces.reels import Reels, find_reels, without_reels
from planner.lab.traces.shots import SITTING, newest_shots
from planner.lab.traces.spots import apart_km
from planner.lab.traces.stretch import Stretch
from planner.network.links import PlannedLink
from planner.network.plan import Plan

_CONNECTOR_WITHIN_KM = 0.02
_ROUNDING_DB = 0.0025  # of the difference between two steps of a curve that is kept to 0.001 dB


class Understood(NamedTuple):
    """One trace. Its first measurement is its length; `basis` says how its direction is known."""

    file: TraceFile
    measurements: list[Measurement]
    basis: str
    reels: Reels


def understand(
    plan: Plan, files: Sequence[TraceFile], options: ImportOptions, read_at: datetime
) -> list[Understood]:
    """In the order of `files`. An `InputError` asks for what cannot be told."""
    note_disagreements(files)
    named = _named_ends(files, options.senders)
    cables = cables_of(plan, files, options.link, [*named.values(), *filter(None, [options.to])])
    by_cable = defaultdict(list)
    for file, planned in cables.items():
        by_cable[id(planned)].append(file)
    found = {}
    for own in by_cable.values():
        for each in _of_one_link(cables[own[0]], own, named, options, read_at):
            found[each.file] = each
            try:
                check_on_run(plan, cables[each.file], each.measurements[0].path.fiber)
            except InputError as error:
                raise InputError(Problem(str(error), each.file.name)) from None
    _doubt_copies(found.values())
    _note_outdated(found.values(), options.stored)
    return [found[file] for file in files]


def _named_ends(files: Sequence[TraceFile], senders: Sequence[str]) -> dict[TraceFile | None, str]:
    """The end that was given for each file, and under None the one for all."""
    plain = [sender for sender in senders if "=" not in sender]
    if len(plain) not in (0, 1, len(files)):
        raise InputError(f"name one end for all the traces, or one for each of the {len(files)}")
    named: dict[TraceFile | None, str] = {None: plain[0]} if len(plain) == 1 else {}
    if len(plain) > 1:
        named |= zip(files, plain, strict=True)
    for end, _, pattern in (sender.partition("=") for sender in senders if "=" in sender):
        wanted = pattern.replace("\\", "/").casefold().rstrip("/").replace("[", "[[]")
        names = {file: "/" + file.name.replace("\\", "/").casefold() + "/" for file in files}
        matching = [file for file in files if fnmatchcase(names[file], f"*/{wanted}/*")]
        if not matching:
            raise InputError(f"no trace or folder is named like '{pattern}', as {files[0].name} is")
        named |= dict.fromkeys(matching, end)
    return {file: end for file, end in named.items() if end}


def _of_one_link(
    planned: PlannedLink,
    files: Sequence[TraceFile],
    named: dict[TraceFile | None, str],
    options: ImportOptions,
    read_at: datetime,
) -> Iterator[Understood]:
    link, span = planned.link, check_span(planned, options.span)
    refuse_strangers(files, link.id, (link.a, link.b))
    given = {
        file: 1 if find_sender(end, link.id, link.a, link.b) == link.a else -1
        for file, end in named.items()
        if file is None or file in files
    }
    for_all = given.pop(None, None)
    if options.to:
        away = -1 if find_sender(options.to, link.id, link.a, link.b) == link.a else 1
        if for_all == -away:
            raise InputError(f"--from and --to are both {options.to}")
        for_all = for_all or (None if given else away)
    hints = directions.hinted(Stretch(planned, span), files)
    by_span = defaultdict(list)
    for file in files:
        # With no span named, a regenerated link's trace is of the span where the OTDR stood.
        site = link.a if (given.get(file) or for_all or hints[file].end) > 0 else link.b
        by_span[span or (span_at(planned, site) if is_regenerated(planned) else None)].append(file)
    for number, own in by_span.items():
        stretch = Stretch(planned, number)
        fibers = number_fibers(own)
        if options.fiber is not None:
            fibers = dict.fromkeys(own, check_fiber(options.fiber))
        reels = find_reels(stretch, fibers, options.launch_km, options.receive_km)
        surveys = {file: without_reels(file.survey, reels[file]) for file in own}
        witnesses = {
            file: Witness(
                *(file, fibers[file], file.wavelength_nm, file.time or read_at),
                _pattern(stretch, [m[:2] for m in surveys[file].marks], surveys[file].end_km),
                hints[file],
            )
            for file in own
        }
        pulse_km = median(f.curve.first(otdr.PULSE) if f.curve else 0 for f in own) * KM_PER_NS
        directions.settle(
            stretch,
            [*witnesses.values(), *_stored(stretch, options.stored, own)],
            apart_km(stretch, pulse_km),
            {file: given[file] for file in own if file in given},
            for_all,
        )
        for file, witness in witnesses.items():
            readings = _measurements(stretch, witness, surveys[file], reels[file])
            yield Understood(file, [*readings], witness.direction.basis, reels[file])


def _pattern(
    stretch: Stretch, events: Sequence[tuple[float, float]], fiber_km: float | None
) -> Pattern:
    rate = stretch.cable_km / (
        fiber_km if fiber_km and stretch.holds(fiber_km) else stretch.fiber_km
    )
    return Pattern([(km * rate, db) for km, db in events], (fiber_km or stretch.fiber_km) * rate)


def _stored(
    stretch: Stretch, stored: Sequence[Measurement], files: Sequence[TraceFile]
) -> Iterator[Witness]:
    """The store's traces of this stretch, but for those that are being imported again."""
    again = {(file.time, file.curve and file.curve.data) for file in files}
    own = (
        m
        for m in stored
        if (m.link, m.path.span) == (stretch.id, stretch.span)
        and {m.sender, m.receiver} == set(stretch.ends)
        and m.simulated == files[0].is_simulated
    )
    for shot in newest_shots(History(own)):
        m = shot.length
        if m.curve and (m.time if m.is_dated else None, m.curve.data) not in again:
            events = [(event.distance_km or 0, event.value or 0) for event in shot.events]
            doubts = (state for state in m.states if state in otdr.UNCONFIRMED_DIRECTIONS)
            end = 1 if m.sender == stretch.ends[0] else -1
            yield Witness(
                *(None, shot.fiber, shot.wavelength_nm, m.time, _pattern(stretch, events, m.value)),
                Direction(end, next(doubts, directions.BY_OTHERS)),
            )


def _measurements(
    stretch: Stretch, witness: Witness, survey: Survey, reels: Reels
) -> Iterator[Measurement]:
    file, (end, basis) = witness.file, witness.direction
    assert file
    shared = Measurement(
        path_from(stretch.planned, stretch.ends[end < 0], stretch.span, witness.fiber),
        *(otdr.LENGTH, survey.end_km, witness.time, "ok", "otdr", file.wavelength_nm),
        simulated=file.is_simulated,
        instrument=file.instrument,
        raw=PurePosixPath(file.name.replace("\\", "/")).name,
        is_dated=file.time is not None,
    )
    if basis == otdr.BY_DEFAULT:
        cause = "as its header does not say; if not, name the end"
        file.notes.append(f"It is taken as made from {shared.sender}, {cause}.")
    if basis == directions.BY_NAME and end_in_header(file.locations, stretch.ends) == (end > 0):
        file.notes.append(f"Its name says from {shared.sender}, which counts; its header does not.")
    if survey.end_km is not None and not stretch.holds(survey.end_km):
        file.notes.append(
            f"Its fiber ends after {survey.end_km:.1f} km, where {stretch.id} should have "
            f"{stretch.fiber_km:.2f} km: is it whole, and is it of this link?"
        )
    doubts = [basis] * (not witness.direction.is_firm) + [otdr.AGAINST_JOINTS] * witness.is_disputed
    yield shared._replace(
        status="absent" if survey.end_km is None else "ok",
        states=(*doubts, *reels.states),
        file_id=file.id,
        curve=file.curve and file.curve.shifted("distance_km", -reels.launch_km),
    )
    for km, loss_db, reflectance_db, is_listed in survey.marks:
        yield shared._replace(
            quantity=otdr.EVENT,
            value=loss_db,
            distance_km=km,
            states=(otdr.REFLECTIVE,) * bool(reflectance_db) + (otdr.ON_CURVE,) * (not is_listed),
            read_with=reflectance_db,
        )
    if survey.loss_db is not None:
        # A trace has the loss of an end's connector only where a reel is joined to it.
        has_first = any(m.distance_km < _CONNECTOR_WITHIN_KM and m.loss_db for m in survey.marks)
        attenuator_db = stretch.planned.link.attenuator_db * stretch.planned.carries(witness.fiber)
        reflective = (mark for mark in survey.marks if mark.reflectance_db)
        yield shared._replace(
            quantity="loss_db",
            value=survey.loss_db,
            uncertainty=METER_UNCERTAINTY_DB,
            reference_jumpers=3 - has_first - bool(reels.receive_km),
            includes_attenuator=any(otdr.is_like(m.loss_db, attenuator_db) for m in reflective),
        )


def _doubt_copies(traces: Iterable[Understood]) -> None:
    """No two measurements have the same noise, so one of such two fibers was not traced."""
    first: dict[bytes, Understood] = {}
    copies: dict[TraceFile, Understood] = {}
    for trace in traces:
        if trace.file.curve:
            twin = first.setdefault(trace.file.curve.data, trace)
            if twin.measurements[0].path != trace.measurements[0].path:
                trace.file.notes.append(f"Its curve is a copy of that in {twin.file.name}.")
                copies |= {twin.file: twin, trace.file: trace}
    for file, own, *_ in copies.values():
        if _is_noisy(file):
            own[0] = own[0]._replace(states=(*own[0].states, otdr.COPY))


def _is_noisy(file: TraceFile) -> bool:
    """A curve that was computed may be the same on every fiber."""
    levels_db = file.curve.columns()["level_db"] if file.curve else np.zeros(3)
    return bool(np.median(np.abs(np.diff(levels_db, 2))) > _ROUNDING_DB)


def _note_outdated(traces: Iterable[Understood], stored: Sequence[Measurement]) -> None:
    """An OTDR whose clock was reset makes a new trace look like an old one."""
    newest: dict[SeriesKey, datetime] = {}
    for m in (m for m in stored if m.quantity == otdr.LENGTH):
        newest[m.key] = max(m.time, newest.get(m.key, m.time))
    for file, (m, *_), *_ in traces:
        if m.time < newest.get(m.key, m.time) - SITTING:
            file.notes.append(
                f"It is dated {m.time:%Y-%m-%d}, before a stored trace of that fiber, so that one "
                "counts; if the OTDR's clock was wrong, withdraw that one's batch."
            )
