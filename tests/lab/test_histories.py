"""Diagnosis of what only a history shows. The histories are benchmarks/histories.py's."""

import sys
from datetime import UTC, datetime, timedelta
from math import pi, sin
from pathlib import Path
from random import Random

import pytest

from planner.lab.assessment import assess
from planner.lab.measurement import Measurement
from planner.lab.store import Store
from planner.lab.virtual import Fault
from planner.lab.virtual.past import past_polls
from planner.links.path import SignalPath
from planner.views.lab import records

sys.path.append(str(Path(__file__).parents[2] / "benchmarks"))
from histories import PLAN, RING, STORIES, named, tell

START = datetime(2025, 3, 1, tzinfo=UTC)
B_TO_C = SignalPath("L2", "B", "C")


def polled(values, hours=1.0, quantity="rx_dbm", path=B_TO_C, plan=PLAN):
    """Judged through a store. A value may be the `states` of a port."""
    readings = [
        Measurement(
            *(path, quantity, len(v) if isinstance(v, tuple) else v),
            *(START + timedelta(hours=hours * n), "dark" if v is None else "ok", "snmp"),
            states=v if isinstance(v, tuple) else (),
            uncertainty=3,
        )
        for n, v in enumerate(values)
    ]
    with Store() as store:
        store.add(plan, "poll", readings)
        return assess(plan, store.digest(plan.network.name, False), readings[-1].time)


def evidence(assessed):
    return records.assessment(assessed)["findings"][0]["evidence"]


@pytest.mark.parametrize("seed", [1, 6, 18])  # hourly, daily, and every 23 hours
@pytest.mark.parametrize("story", STORIES, ids=lambda story: story.__name__)
def test_a_story_is_named_from_a_file_and_through_a_store(story, seed):
    history = tell(story, seed)
    for assessed in (history.from_a_file(), history.polled_into_a_store()):
        assert named(assessed) == history.expected
        if history.dark_polls:
            assert f" {history.dark_polls} of {len(history.polls)} readings" in evidence(assessed)
            assert assessed.verdicts["L2"] == "fail"


@pytest.mark.parametrize("hours", [*range(5, 72, 2), 24 * 47, 24 * 48 + 9])
def test_a_daily_swing_is_no_finding_however_long_it_has_been_watched(hours):
    for phase in (0, 2):
        levels = [-18 + sin(phase + 2 * pi * n / 24) for n in range(hours)]
        assert not polled(levels).findings


def test_a_drift_under_a_swing_has_its_own_pace():
    levels = [-18 + 1.5 * sin(2 * pi * n / 24) - 3 * n / 1440 for n in range(1447)]
    assessed = polled(levels)
    assert assessed.findings[0].size_db == pytest.approx(3, abs=0.1)
    assert "1.5 dB a month" in evidence(assessed)
    assert "swings by 3.0 dB every 24 hours" in records.assessment(assessed)["notes"][0]


def test_a_few_dark_polls_among_thousands_are_counted():
    levels = [None if n in (7, 2500, 2501, 2502, 4321) else -18.0 for n in range(5000)]
    assert evidence(polled(levels, 0.1)) == (
        "C received no light from B in 5 of 5000 readings, in 3 spells, "
        "last on 2025-03-19 at 00:06 UTC."
    )


def test_outages_long_ago_are_over_and_a_single_one_is_only_told():
    assert not polled([None if n in (3, 9) else -18.0 for n in range(1000)]).findings
    assessed = polled([None if n == 90 else -18.0 for n in range(100)])
    assert not assessed.findings and assessed.notes[-1].topic == "one_outage"


@pytest.mark.parametrize(("dark", "causes"), [(1, ["intermittent"]), (9, ["cut", "intermittent"])])
def test_an_intermittent_link_that_is_dark_now(dark, causes):
    assessed = polled([-18.0, -18.0, None, -18.0, -18.0, None, -18.0] + [None] * dark)
    assert [cause for _, cause in named(assessed)] == causes


def test_a_port_that_gives_only_alarms_can_be_intermittent():
    alarms = [("LOS",) if n % 40 == 20 else () for n in range(200)]
    assert "no signal from B in 5 of 200" in evidence(polled(alarms, quantity="section_alarms"))


@pytest.mark.parametrize(
    ("dbm", "cause"), [(-40, "cut"), (-36.99, "cut"), (-30, "dirty_connector")]
)
def test_a_transceivers_last_counts_are_no_light(dbm, cause):
    assert named(polled([-18, dbm])) == [("L2", cause)]


def test_a_new_module_does_not_hide_an_older_fault(judge):
    sent = {day: -1 - 2 * (day > 20) for day in range(1, 29)}
    rows = (f"F2,a,2025-03-{d:02} 12:00,{tx},{tx - 14 - 4 * (d > 10)}" for d, tx in sent.items())
    _, (found,) = judge("link,from,time,tx_dbm,rx_dbm", *rows, on="2025-03-29")
    assert (found.cause, found.size_db) == ("dirty_connector", pytest.approx(4))


def test_ports_that_were_swapped_before_the_first_reading(judge):
    rows = ("F1,Alfa,-2,-14.3", "F2,Cēsis,-2,-16.1")
    assert not judge("link,from,tx_dbm,rx_dbm,source", *(f"{row},SFP" for row in rows))[1]
    rows = ("M1,Delta,-2,-14.3", "R1,Cēsis,-2,-23.5")
    assert not judge("link,from,tx_dbm,rx_dbm,source", *(f"{row},SFP" for row in rows))[1]
    rows = ("M1,Delta,-2,-23.5", "R1,Cēsis,-2,-15.5")
    _, (found,) = judge("link,from,tx_dbm,rx_dbm,source", *(f"{row},SFP" for row in rows))
    assert (found.link, found.cause, found.also_on) == ("M1", "swapped_ports", ("R1",))


def test_a_loss_on_both_fibers_at_every_wavelength_is_a_joint(judge):
    rows = (f"F1,{end},10.3,7.5" for end in ("Alfa", "Bravo"))
    _, (found,) = judge("link,from,Loss 1310,Loss 1550", *rows)
    assert (found.cause, found.alternatives) == ("bad_splice", ("dirty_connector",))


@pytest.mark.parametrize(
    ("faults", "expected", "note"),
    [
        ([("L2", "daily_swing", 3)], [], "swings"),
        ([("L2", "replaced_module")], [], "module_replaced"),
        ([("L2", "daily_swing", 3), ("L2", "drift", 2)], [("L2", "drift")], "swings"),
        ([("L2", "intermittent")], [("L2", "intermittent")], None),
        ([("L1", "swapped_ports")], [("L1", "swapped_ports")], None),
        ([("L2", "dirty_connector", 40)], [("L2", "one_fiber_broken")], None),
    ],
)
def test_the_virtual_lab_has_them_too(faults, expected, note):
    readings = past_polls(PLAN, 1, [Fault(*fault) for fault in faults], timedelta(days=7))
    assessed = assess(PLAN, readings)
    assert named(assessed) == expected
    assert [said.topic for said in assessed.notes] == [note] * bool(note)


def test_a_simulated_past_from_the_command_line(railspan, tmp_path):
    (network := tmp_path / "ring.yaml").write_bytes(RING)
    faults = ("--fault", "L2:faulty_receiver:7", "--fault", "L1:intermittent")
    assert railspan("poll", network, "--virtual", "--history", "2d", *faults).exit_code == 0
    for end in ("a", "b"):
        railspan(
            "measure",
            network,
            "L2",
            "--virtual",
            "--wavelength",
            1310,
            "--jumpers",
            1,
            "--from",
            end,
        )
    report = railspan("compare", network, "--json").json
    assert [(f["link"], f["cause"]) for f in report["findings"]] == [
        ("L1", "intermittent"),
        ("L2", "faulty_receiver"),
    ]


@pytest.mark.parametrize(
    ("network", "name", "found", "status"),
    [
        ("coax5", "coax5", [], 0),
        ("ring", "daily-swing", [], 0),
        ("ring", "intermittent", [("L2", "intermittent")], 1),
        ("ring", "swapped-ports", [("L1", "swapped_ports")], 0),
        ("ring", "step-on-both-fibers", [("L2", "macrobend")], 0),
    ],
)
def test_the_shared_cases(railspan, shared, network, name, found, status):
    folder = shared / "cases" / "readings"
    files = (folder / f"{network}.yaml", "--readings", folder / f"{name}.csv")
    result = railspan("compare", *files, "--max-age", "9000d", "--json")
    assert [(f["link"], f["cause"]) for f in result.json["findings"]] == found
    assert result.exit_code == status


def said(assessed):
    return " ".join(records.assessment(assessed)["notes"])


def test_a_drift_that_starts_again_after_a_cleaning_is_found():
    levels = [-20.0] * 30 + [-16 - 3 * day / 60 for day in range(60)]
    (found,) = polled(levels, hours=24).findings
    assert (found.cause, found.size_db) == ("drift", pytest.approx(3, abs=0.2))
    assert not polled([-20.0] * 30 + [-16.0] * 60, hours=24).findings


@pytest.mark.parametrize(("period", "is_weather"), [(24, True), (10, False)])
def test_only_a_days_pace_is_laid_to_the_temperature(period, is_weather):
    notes = said(polled([-18 + 0.7 * sin(2 * pi * n / period) for n in range(120)]))
    assert "swings by 1." in notes and ("temperature" in notes) == is_weather


@pytest.mark.parametrize(("sigma_db", "is_told"), [(0.1, False), (1, True)])
def test_an_erratic_laser_is_told_of(sigma_db, is_told):
    random = Random(2)
    levels = [random.gauss(-2.5, sigma_db) for _ in range(60)]
    assert ("scatters" in said(polled(levels, quantity="tx_dbm"))) == is_told
