from datetime import UTC, datetime

import pytest

import planner
from dashboard.conftest import open_page  # noqa: F401 (a fixture)
from planner import formats
from planner.lab.assessment import assess
from planner.lab.table import TableOptions, read_readings

# By hand, at 1310 nm. F1: 20 km x 0.35 + 4 splices x 0.1 + 2 connectors x 0.5 = 8.4 dB at most,
# and 13.4 with its attenuator; typically 6.6 + 0.2 + 0.5 = 7.3. At 1550 nm: 6.4, and 4.5.
NETWORK = """
name: Test line
systems:
  sfp: {kind: optical, wavelength_nm: 1310, rate_mbps: 155.52, tx_min_dbm: -5, tx_max_dbm: 0,
        sensitivity_dbm: -34, overload_dbm: -10, penalty_db: 1}
lines:
  Main: {Alfa: 100, Bravo: 120}
links:
  - {id: F1, a: Alfa, b: Bravo, line: Main, cable: g652d, system: sfp, attenuator_db: 5}
  - {id: F2, a: Bravo, b: Cēsis, length_km: 40, cable: g652d, system: sfp}
  - {id: R1, a: Cēsis, b: Alfa, length_km: 100, cable: g652d, system: sfp, regenerators_km: [40]}
  - {id: M1, a: Alfa, b: Delta, length_km: 30, cable: g652d, system: sfp, measured_loss_db: 14,
     attenuator_db: 2}
  - {id: S1, a: Bravo, b: Echo, length_km: 4, cable: quad-0.9, system: shdsl, required_kbps: 2048}
  - {id: A1, a: Bravo, b: Fox, length_km: 2, cable: awg24, system: adsl2+, required_kbps: 6000}
  - {id: T1, a: Alfa, b: Golf, length_km: 0.2, cable: quad-0.9, system: e1}
services:
  - {id: ring, a: Alfa, b: Bravo, type: e1, protected: true}
  - {id: bare, a: Alfa, b: Bravo, type: e1}
"""


@pytest.fixture(autouse=True)
def store_path(monkeypatch, tmp_path):
    """The default store, which is never the user's."""
    path = tmp_path / "readings.sqlite"
    monkeypatch.setenv("RAILSPAN_STORE", str(path))
    return path


@pytest.fixture(scope="session")
def plan():
    return planner.plan(formats.read(NETWORK.encode(), "line.yaml"))


@pytest.fixture
def network(tmp_path):
    path = tmp_path / "line.yaml"
    path.write_text(NETWORK, encoding="utf-8")
    return path


@pytest.fixture
def read(plan):
    """The readings of a CSV given as lines, with times in UTC."""

    def run(*lines, **options):
        data = "\n".join(lines).encode()
        return read_readings(
            plan, data, "t.csv", TableOptions(**{"zone": UTC} | options)
        ).measurements

    return run


@pytest.fixture
def judge(plan, read):
    """Their comparisons, less those with no reading, and their findings."""

    def run(*lines, on=None):
        found = assess(plan, read(*lines), on and datetime.fromisoformat(on).replace(tzinfo=UTC))
        return [row for row in found.comparisons if row.reading], found.findings

    return run
