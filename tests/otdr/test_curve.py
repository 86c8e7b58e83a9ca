"""Reading the curve: against simulated fibers whose truth is known, and against real tables."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from drivers.otdr import parse_sor
from drivers.otdr.simulator import Header, Otdr, Piece
from drivers.otdr.survey import read_curve, survey
from drivers.otdr.writer import write_sor
from otdr.sor_builder import SorEvent, build_sor

sys.path.append(str(Path(__file__).parents[2] / "benchmarks"))
from real_traces import agreement

SHARED = Path(__file__).parents[2].parent / "shared"
FIBER = (
    Piece(5, 0.33),
    Piece(4, 0.34, 0.40),
    Piece(3, 0.32, 0.05, scatter_db=0.30),  # a gainer of 0.25 dB
    Piece(6, 0.33, 0.50, -45.0, scatter_db=0.30),
    Piece(2, 0.33, 0.03, scatter_db=0.30),
)


def traced(pieces=FIBER, end_db=-14.0, seed=1, **settings):
    otdr = Otdr(1310, **{"range_km": 25} | settings)
    made = otdr.trace(pieces, end_db, Header("C", "7", "A", "B"), np.random.default_rng(seed))
    return parse_sor(write_sor(made))


def with_table(trace, events, length_km):
    return replace(trace, events=tuple(events), length_km=length_km)


def test_a_written_file_reads_back():
    made = Otdr(1550, 25).trace(FIBER, None, Header("C", "7", "Rīga"), np.random.default_rng(1))
    read = parse_sor(write_sor(made))
    assert (read.wavelength_nm, read.fiber_id, read.location_a) == (1550, "7", "Rīga")
    assert read.length_km == pytest.approx(20, abs=1e-4)
    assert read.distances_km == pytest.approx(made.distances_km, abs=1e-4)
    assert read.levels_db == pytest.approx(made.levels_db, abs=1e-3)


@pytest.mark.parametrize(("pulse_ns", "points"), [(30, 30_000), (300, 8000), (2500, 2000)])
@pytest.mark.parametrize("end_db", [-14.0, None])
def test_steps_reflections_and_the_end_are_found(pulse_ns, points, end_db):
    curve = read_curve(traced(end_db=end_db, pulse_ns=pulse_ns, points=points))
    near = {"abs": curve.resolution_km}
    assert curve.end_km == pytest.approx(20, **near)
    assert [s.distance_km for s in curve.steps] == pytest.approx([5, 9, 12], **near)
    assert [s.loss_db for s in curve.steps] == pytest.approx([0.4, -0.25, 0.5], abs=0.04)
    assert [s.reflectance_db for s in curve.steps] == [None, None, pytest.approx(-45, abs=2)]


def test_a_step_is_measured_near_a_given_place():
    places = [4.9, 7, 18.1, 30]
    *steps, beyond = read_curve(traced()).measure(places, 0.2)
    assert [step.loss_db for step in steps] == pytest.approx([0.4, 0, 0.03], abs=0.015)
    assert beyond is None


@pytest.mark.parametrize("settings", [{"range_km": 15}, {"dynamic_range_db": 6}])
def test_a_curve_that_runs_out_or_fades_has_no_end(settings):
    assert read_curve(traced(end_db=None, **settings)).end_km is None


def test_a_step_that_the_table_lacks_is_added_and_said():
    found = survey(traced([FIBER[0], FIBER[1]._replace(is_listed=False), *FIBER[2:]]))
    assert found.marks[0][:2] == pytest.approx((5, 0.4), abs=0.03)
    assert [m.is_listed for m in found.marks] == [False, True, True]
    assert [d.about for d in found.disagreements] == ["unlisted"]


@pytest.mark.parametrize(
    ("listed_db", "used_db", "said"),
    [(0.35, 0.35, []), (0.05, 0.4, ["understated"]), (0, 0.4, [])],
)
def test_the_tables_loss_stands_unless_the_curve_shows_far_more(listed_db, used_db, said):
    trace = traced()
    events = [replace(trace.events[0], loss_db=listed_db), *trace.events[1:]]
    found = survey(with_table(trace, events, trace.length_km))
    assert found.marks[0].loss_db == pytest.approx(used_db, abs=0.01)
    assert [d.about for d in found.disagreements] == said


def test_an_end_that_the_table_lacks_or_misplaces_is_taken_from_the_curve():
    trace = traced()
    first, *_, end = trace.events
    for events, length_km in (
        (trace.events[:-1], None),
        ([replace(first, kind="end")], 5.0),
        ([*trace.events[:-1], replace(end, distance_km=23.0)], 23.0),
    ):
        found = survey(with_table(trace, events, length_km))
        assert found.end_km == pytest.approx(20, abs=0.05)
        assert found.loss_db == pytest.approx(6.61 + 0.98 - 0.30, abs=0.05)
        assert found.disagreements[0].about == "end"


@pytest.mark.parametrize("points", [2, 5, 17, 40])
def test_a_curve_too_short_to_read_leaves_the_table_as_it_is(points):
    events = [SorEvent(4, 0.4), SorEvent(10, 20, end=True)]
    found = survey(parse_sor(build_sor(events, points=points)))
    assert found.end_km == pytest.approx(10, abs=1e-4)
    assert [mark.loss_db for mark in found.marks] == [0.4]


def test_events_on_the_curve_alone_agree_with_real_instruments():
    paths = [*SHARED.glob("recordings/otdr/*.sor"), *SHARED.glob("cases/traces/wavetek/*.sor")]
    if not paths:
        pytest.skip("the recordings in ../shared are absent")
    traces = [parse_sor(path.read_bytes()) for path in paths]
    assert agreement(traces) == {"listed": 13, "agreed": 12, "false": 1}
    for trace in (trace for trace in traces if trace.length_km):
        curve = read_curve(trace)
        assert curve.end_km == pytest.approx(trace.length_km, abs=3 * curve.resolution_km)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("first_point_km", [0, -1.07])
def test_the_fiber_before_the_front_panel_is_taken_off_once(version, first_point_km):
    offsets = {"front_panel_km": 1.07, "first_point_km": first_point_km}
    found = survey(parse_sor(build_sor(version=version, points=4000, **offsets)))
    assert [mark.distance_km for mark in found.marks] == pytest.approx([0, 4, 7], abs=0.001)


def test_a_receivers_slow_recovery_after_the_end_is_no_fiber():
    trace = traced(FIBER[:2], pulse_ns=100, points=25_000)
    km, db = trace.distances_km, trace.levels_db.copy()
    past_km = km[km > 9.03] - 9.03
    tail_db = db[km < 8.9][-1] - 12 - 0.5 * past_km + 8 * np.exp(-past_km / 0.6)
    db[km > 9.03] = tail_db + np.random.default_rng(1).normal(0, 0.02, tail_db.size)
    assert survey(replace(trace, levels_db=db)).end_km == pytest.approx(9, abs=0.01)
