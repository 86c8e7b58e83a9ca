"""The .sor reader, on synthetic files: one for each trap that real files have shown."""

import math
import struct
from contextlib import suppress
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.errors import BadInputError
from drivers.otdr import parse_sor
from otdr.sor_builder import EVENTS, SorEvent, build_sor

both_versions = pytest.mark.parametrize("version", [1, 2])


@both_versions
def test_reads_length_loss_events_and_header(version):
    trace = parse_sor(build_sor(version=version, total_loss_db=4.321, wavelength_nm=1550))
    assert (trace.version, trace.wavelength_nm) == (f"{version}.00", 1550)
    assert trace.length_km == pytest.approx(10, abs=1e-4)
    assert (trace.loss_db, trace.loss_source, trace.notes) == (4.321, "stored", ())
    assert [e.distance_km for e in trace.events] == pytest.approx([0, 4, 7, 10], abs=1e-4)
    assert [e.loss_db for e in trace.events] == [0.3, 0.1, 0.4, 20]
    assert [e.kind for e in trace.events] == ["reflective", "non_reflective", "reflective", "end"]
    assert (trace.vendor, trace.location_a, trace.location_b) == ("Synthetic", "A", "B")
    assert trace.time.isoformat() == "2023-11-14T22:13:20+00:00"


def test_distance_is_time_over_group_index():
    data = build_sor([SorEvent(1.0, end=True)], group_index=1.5)
    # Light takes 5.0035 us over 1 km at an index of 1.5; 100 us is 19.98616 km.
    data = data.replace(struct.pack("<i", 50_035), struct.pack("<i", 1_000_000))
    assert parse_sor(data).length_km == pytest.approx(19.98616, abs=1e-5)


@both_versions
def test_a_total_of_zero_is_rebuilt_without_the_end_event(version):
    trace = parse_sor(build_sor(version=version, total_loss_db=0))
    assert (trace.loss_db, trace.loss_source) == (pytest.approx(4.3), "rebuilt")
    assert "sum of its slopes and events" in trace.notes[0]


def test_each_slope_belongs_to_the_fiber_before_its_event():
    events = [SorEvent(1, slope_db_km=0.5), SorEvent(10, slope_db_km=0.2, end=True)]
    assert parse_sor(build_sor(events)).loss_db == pytest.approx(0.5 + 9 * 0.2)


def test_a_loss_is_not_rebuilt_from_events_alone():
    events = [SorEvent(4, 0.1, slope_db_km=0), SorEvent(10, end=True, slope_db_km=0)]
    trace = parse_sor(build_sor(events))
    assert (trace.loss_db, trace.loss_source) == (None, None)
    assert "no total loss" in trace.notes[0]


def test_the_fiber_ends_at_the_end_event_and_not_the_last():
    trace = parse_sor(build_sor([*EVENTS, SorEvent(20, 1.0, -40)]))
    assert trace.length_km == pytest.approx(10, abs=1e-4)
    assert trace.loss_db == pytest.approx(4.3)
    assert trace.events[-1].kind == "beyond_end"


def test_an_end_that_the_operator_moved_is_an_end():
    trace = parse_sor(build_sor([SorEvent(5, code="1D9999LS")]))
    assert trace.length_km == pytest.approx(5, abs=1e-4)


def test_without_an_end_there_is_no_length():
    trace = parse_sor(build_sor(EVENTS[:-1]))
    assert (trace.length_km, trace.loss_db) == (None, None)
    assert "only part" in trace.notes[0]


def test_events_in_the_launch_cable_are_not_link_loss():
    trace = parse_sor(build_sor([*EVENTS, SorEvent(-0.5, 0.9)], launch_km=0.5))
    assert trace.events[0].distance_km == pytest.approx(-0.5, abs=1e-4)
    assert trace.loss_db == pytest.approx(4.3)


@pytest.mark.parametrize("actual", [1550, 15486, 155, 0])
def test_the_nominal_wavelength_is_used(actual):
    assert parse_sor(build_sor(wavelength_nm=1550, actual_wavelength=actual)).wavelength_nm == 1550


@pytest.mark.parametrize(("actual", "expected"), [(1550, 1550), (15486, 1548.6)])
def test_the_actual_wavelength_stands_in_with_a_note(actual, expected):
    trace = parse_sor(build_sor(actual_wavelength=actual, omit=["GenParams"]))
    assert trace.wavelength_nm == expected
    assert any("no nominal wavelength" in note for note in trace.notes)


@pytest.mark.parametrize("checksum", [b"\x12\x34", b"\xff\xff", b""])
def test_the_checksum_gates_nothing(checksum):
    assert parse_sor(build_sor()[:-2] + checksum).loss_db == pytest.approx(4.3)


@pytest.mark.parametrize("none", [0, -2147483.647, -2147483.648])
def test_a_reflectance_of_none(none):
    assert parse_sor(build_sor([SorEvent(1, 0.1, none)])).events[0].reflectance_db is None


def test_a_gainer_is_kept_and_counted():
    trace = parse_sor(build_sor([SorEvent(1, -0.2), SorEvent(2, end=True)]))
    assert trace.events[0].loss_db == -0.2
    assert trace.loss_db == pytest.approx(0.5)


@both_versions
@pytest.mark.parametrize("scale", [1000, 2000])
def test_points_share_the_axis_of_the_events(version, scale):
    data = build_sor(version=version, launch_km=0.5, first_point_km=-0.1, points=2500, scale=scale)
    trace = parse_sor(data)
    assert trace.launch_km == pytest.approx(0.5, abs=1e-4)
    assert trace.distances_km[0] == pytest.approx(-0.6, abs=1e-4)
    assert trace.distances_km[np.diff(trace.levels_db).argmin()] == pytest.approx(10, abs=0.006)
    assert np.interp(2, trace.distances_km, trace.levels_db) == pytest.approx(-11, abs=0.003)


@both_versions
@pytest.mark.parametrize("block", ["GenParams", "SupParams", "DataPts", "Cksum"])
def test_a_block_may_be_absent(version, block):
    trace = parse_sor(build_sor(version=version, omit=[block]))
    assert (trace.wavelength_nm, trace.loss_db) == (1310, pytest.approx(4.3))
    assert trace.levels_db.size == trace.distances_km.size == (0 if block == "DataPts" else 400)


def test_without_events_there_is_only_a_curve():
    trace = parse_sor(build_sor(omit=["KeyEvents"]))
    assert (trace.length_km, trace.loss_db, trace.events) == (None, None, ())
    assert trace.levels_db.size == 400
    assert "no events" in trace.notes[0]


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_header_text(encoding):
    trace = parse_sor(build_sor(location_a="Malmö\r\nC\x1b ", encoding=encoding))
    assert trace.location_a == "Malmö C"


@both_versions
def test_several_pulse_widths(version):
    one = parse_sor(build_sor(version=version))
    three = parse_sor(build_sor(version=version, pulse_widths_ns=(10, 100, 1000)))
    assert (three.pulse_widths_ns, three.group_index) == ((10, 100, 1000), 1.468)
    assert three.events == one.events
    assert np.array_equal(three.distances_km, one.distances_km)
    assert "several pulse widths" in three.notes[-1]


def test_a_trace_cannot_be_changed():
    trace = parse_sor(build_sor())
    with pytest.raises(FrozenInstanceError):
        trace.loss_db = 0
    with pytest.raises(ValueError, match="read-only"):
        trace.levels_db[0] = 0


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is not an OTDR trace"),
        (b"link,loss_db\nL1,3.2\n", "is not an OTDR trace"),
        (b"%PDF-1.7" + bytes(500), "is not an OTDR trace"),
        (build_sor()[:500], "is cut short"),
        (build_sor(group_index=0.5), "group index of 0.5"),
        (build_sor(wavelength_nm=0), "no wavelength"),
        (build_sor(omit=["FxdParams"]), "no FxdParams"),
        (build_sor(omit=["KeyEvents", "DataPts"]), "neither events nor trace points"),
        (build_sor([SorEvent(-1, end=True)], launch_km=2), "ends inside the launch cable"),
        (build_sor().replace(b"0F9999LS", b"\x80F9999LS"), "event that cannot be read"),
        (build_sor().replace(b"Model 1", b"Model 1\r\n"), "not where its map says"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_clear_error(data, message):
    with pytest.raises(BadInputError, match=f"^west.sor .*{message}"):
        parse_sor(data, "west.sor")


@both_versions
def test_every_truncation_is_refused(version):
    data = build_sor(version=version, points=20)
    for size in range(len(data) - len(b"Cksum\0..")):
        with pytest.raises(BadInputError):
            parse_sor(data[:size])


SMALL = [build_sor(version=version, points=8) for version in (1, 2)]


@settings(max_examples=600)
@given(
    st.sampled_from(SMALL),
    st.lists(st.tuples(st.integers(0, len(SMALL[1])), st.integers(0, 4), st.binary(max_size=4))),
)
def test_garbling_gives_an_error_or_finite_numbers(data, edits):
    for position, removed, inserted in edits[:4]:
        data = data[:position] + inserted + data[position + removed :]
    assert_sound_or_refused(data)


@both_versions
@pytest.mark.parametrize("byte", [0x00, 0x80, 0xFF])
def test_no_single_byte_crashes_it(version, byte):
    data = SMALL[version - 1]
    for position in range(len(data)):
        assert_sound_or_refused(data[:position] + bytes([byte]) + data[position + 1 :])


def assert_sound_or_refused(data):
    with suppress(BadInputError):
        trace = parse_sor(data)
        assert 600 <= trace.wavelength_nm <= 2000
        assert math.isfinite(trace.loss_db or 0)
        assert (trace.length_km or 0) >= 0
        assert trace.distances_km.shape == trace.levels_db.shape
        assert np.isfinite(trace.distances_km).all()


def test_too_many_points():
    with pytest.raises(BadInputError, match="limit of 2,000,000 trace points"):
        parse_sor(build_sor(points=2_000_001))
