"""Files from real OTDRs, against the values on which public parsers agree."""

import csv
import random
from contextlib import suppress

import numpy as np
import pytest

from drivers.errors import BadInputError
from drivers.otdr import parse_sor
from drivers.otdr.trace import loss_from_events_db

REBUILT_DB = {"demo_ab.sor": 17.87}


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "recordings" / "otdr"


@pytest.fixture(scope="module")
def traces(folder):
    found = {path.name: parse_sor(path.read_bytes()) for path in sorted(folder.glob("*.sor"))}
    assert len(found) >= 7
    return found


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def near(text):
    return pytest.approx(float(text), abs=0.00051) if text else None


def test_every_file(folder, traces, railspan):
    expected = rows(folder / "expected.csv")
    assert {row["file"] for row in expected} == set(traces)
    for row in expected:
        result = railspan("otdr", folder / row["file"], "--json")
        found = result.json
        assert result.exit_code == 0
        assert (found["vendor"], found["version"]) == (row["vendor"], row["sor_version"])
        assert found["wavelength_nm"] == near(row["wavelength_nm"])
        assert found["length_km"] == near(row["fibre_length_km"])
        assert found["loss_db"] == near(REBUILT_DB.get(row["file"], row["total_loss_db"]))
        assert found["launch_km"] == near(row["launch_offset_km"])
        assert len(found["events"]) == int(row["event_count"])


def test_every_event(folder, traces):
    expected = rows(folder / "events.csv")
    assert len(expected) == sum(len(trace.events) for trace in traces.values())
    for row in expected:
        event = traces[row["file"]].events[int(row["event_no"]) - 1]
        assert event.distance_km == near(row["distance_km"])
        assert event.loss_db == float(row["loss_db"])
        assert event.reflectance_db == (float(row["reflectance_db"]) or None)
        assert event.code == row["event_code"]


def test_rebuilding_agrees_with_the_totals_that_the_instruments_stored(traces):
    stored = [trace for trace in traces.values() if trace.loss_source == "stored"]
    assert len(stored) >= 5
    for trace in stored:
        # The Noyes stores 0.576 dB, though its own slopes and events add up to 0.848.
        tolerance_db = 0.3 if trace.vendor == "Noyes" else 0.02
        assert loss_from_events_db(trace.events) == pytest.approx(trace.loss_db, abs=tolerance_db)


def test_the_curve_rises_where_the_table_puts_the_end(traces):
    for name, trace in traces.items():
        if trace.length_km is None:
            continue
        km, db = trace.distances_km, trace.levels_db
        before_db = np.median(db[(km > trace.length_km - 0.1) & (km < trace.length_km - 0.02)])
        rise_km = km[(km > trace.length_km - 0.1) & (db > before_db + 3)][0]
        # The offsets that could be misapplied are 44 m and more.
        assert abs(rise_km - trace.length_km) < max(0.003, 3 * (km[1] - km[0])), name


def test_truncated_and_garbled_copies(folder):
    generator = random.Random(4731)
    for path in sorted(folder.glob("*.sor")):
        data = path.read_bytes()
        for _ in range(60):
            with pytest.raises(BadInputError):
                parse_sor(data[: generator.randrange(len(data) - 8)])
            garbled = bytearray(data)
            for _ in range(3):
                garbled[generator.randrange(1200)] = generator.randrange(256)
            with suppress(BadInputError):
                assert np.isfinite(parse_sor(bytes(garbled)).distances_km).all()
