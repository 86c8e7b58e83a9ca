from random import Random

import pytest
import yaml
from pytest import approx

import planner
from planner import formats
from planner.inputs.errors import InputError
from planner.lab.assessment import assess
from planner.lab.calibration import calibrate
from planner.lab.table import read_readings

LENGTHS_KM = (8, 12, 20, 24, 36, 40)
NETWORK = "design: {connectors: 0, splice_loss_db: 0}\nlinks:\n" + "".join(
    f"  - {{id: L{km}, a: A, b: N{km}, length_km: {km}, cable: g652d, system: L-1.1}}\n"
    for km in LENGTHS_KM
)


@pytest.fixture(scope="module")
def plan():
    return planner.plan(formats.read(NETWORK.encode(), "n.yaml"))


def table(losses_db):
    rows = (f"L{km},{db:.4f}\n" for km, db in zip(LENGTHS_KM, losses_db, strict=False))
    return "link,loss_db\n" + "".join(rows)


def fit(plan, losses_db):
    readings = read_readings(plan, table(losses_db).encode(), "t.csv").measurements
    return calibrate(plan, assess(plan, readings).comparisons)[0].fits[0]


def test_the_interval_holds_the_truth_95_times_in_100(plan):
    random = Random(3)
    fits = [fit(plan, [0.38 * km + random.gauss(0, 0.25) for km in LENGTHS_KM]) for _ in range(300)]
    assert 0.93 <= sum(f.low_db_km <= 0.38 <= f.high_db_km for f in fits) / 300 < 1


def test_one_link_gives_the_meters_own_interval(plan):
    found = fit(plan, [3.2])
    assert (found.db_km, found.high_db_km) == (approx(0.4), approx(0.4 + 1.96 * 0.25 / 8, abs=1e-4))


def test_a_faulty_link_is_left_out(plan):
    found = fit(plan, [0.38 * km + 4 * (km == 20) for km in LENGTHS_KM])
    assert (found.db_km, [sample.link for sample in found.outliers]) == (approx(0.38), ["L20"])


def test_nothing_to_fit(plan):
    with pytest.raises(InputError, match="no loss test"):
        fit(plan, [-1])


def test_the_entry_takes_the_cables_place_in_a_network(railspan, tmp_path):
    network, readings, out = (tmp_path / name for name in ("n.yaml", "t.csv", "cable.yaml"))
    network.write_text(NETWORK, "utf-8")
    readings.write_text(table(0.41 * km for km in LENGTHS_KM), "utf-8")
    assert railspan("calibrate", network, "G652D", "--readings", readings, "-o", out).exit_code == 0
    assert yaml.safe_load(out.read_text("utf-8"))["cables"]["g652d"]["typical_db_km"] == {
        1310: 0.41,
        1550: 0.19,
    }
    network.write_text(NETWORK + out.read_text("utf-8"), "utf-8")
    rows = railspan("compare", network, "--readings", readings, "--json").json["comparisons"]
    assert all(row["predicted"] == approx(row["measured"]) for row in rows if row["measured"])


def test_copper_is_fitted_at_its_frequency(railspan, network, tmp_path):
    readings, out = tmp_path / "t.csv", tmp_path / "cable.yaml"
    readings.write_text("link,frequency_hz,attenuation_db\nS1,150kHz,17\n", "utf-8")
    assert railspan("calibrate", network, "--readings", readings, "-o", out).exit_code == 0
    network.write_text(network.read_text("utf-8") + out.read_text("utf-8"), "utf-8")
    assert planner.plan(planner.load(network)).by_link["S1"].budget.worst.loss_db == approx(
        17, abs=0.1
    )


def test_a_fiber_that_fails_beside_a_sound_one_is_left_out(plan):
    text = b"link,fiber,loss_db\nL20,1,6.6\nL20,2,14\n"
    rows = assess(plan, read_readings(plan, text, "t.csv").measurements).comparisons
    found = calibrate(plan, rows)[0].fits[0]
    assert (found.db_km, [sample.fiber for sample in found.outliers]) == (approx(0.33), [2])
