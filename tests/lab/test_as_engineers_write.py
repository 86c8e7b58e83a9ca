"""Sheets as a lab keeps them, and readings whose verdict could look right and be wrong."""

from datetime import UTC, datetime, timedelta

import pytest
from pytest import approx

from planner.inputs.errors import InputError
from planner.lab.assessment import assess
from planner.lab.measurement import Measurement, now
from planner.lab.names import spelled
from planner.lab.table import read_readings
from planner.links.path import SignalPath
from planner.views.lab import tables as views
from planner.views.lab.sentences import paragraph


@pytest.mark.parametrize("header", ["λ (nm)", "Lambda", "nm", "Viļņa garums (nm)", "Длина волны"])
def test_a_wavelength_under_another_name(judge, header):
    (row,), _ = judge(f"link,{header},Insertion loss (dB)", "F1,1550,7")
    assert (row.wavelength_nm, row.limit, row.verdict) == (1550, approx(6.4), "fail")


def test_a_frequency_and_a_date_under_other_names(read):
    (m,) = read("link,Freq (kHz),Measured on,loss", "S1,40,2019-01-02,9")
    assert (m.frequency_hz, m.time) == (40e3, datetime(2019, 1, 2, tzinfo=UTC))


@pytest.mark.parametrize("header", ["Bangos ilgis (nm)", "Test wavelength", "f, kHz"])
def test_a_tuning_that_is_not_understood_is_never_passed_over(read, header):
    with pytest.raises(InputError, match=r"may give the|did you mean"):
        read(f"link;{header};loss_db", "F1;1550;7")


def test_a_column_for_each_wavelength(read):
    found = read("Link,Loss 1310 (dB),Loss @ 1550nm", "F1,7.2,4.4", "F2,,dark")
    assert [(m.link, m.wavelength_nm, m.value) for m in found] == [
        ("F1", 1310, 7.2),
        ("F1", 1550, 4.4),
        ("F2", 1550, None),
    ]


def test_a_meters_two_readings_are_a_loss(read, plan):
    header = "link,Reference (dBm),Power (dBm),loss_db"
    found = read(header, "F1,-7,-14.2,", "F2,-7,dark,", "F2,-7,-21,14.1")
    assert [m.value for m in found] == [7.2, None, 14.1]
    assert {m.quantity for m in found} == {"loss_db"}
    with pytest.raises(InputError, match="no reference"):
        read(header, "F1,,-14.2,")
    alone = read_readings(plan, b"link,Power (dBm),loss_db\nF1,-14,7", "t.csv")
    assert alone.notes == ["The column 'Power (dBm)' was not read: nothing here depends on it."]


@pytest.mark.parametrize(
    ("text", "sender"),
    [("A-B", "Alfa"), ("B->A", "Bravo"), ("bravo to Alfa", "Bravo"), ("Upstream", "Bravo")],
)
def test_a_direction_column(read, text, sender):
    assert read("link,Direction,loss_db", f"F1,{text},7")[0].sender == sender


def test_a_direction_that_names_no_end(read):
    with pytest.raises(InputError, match="no direction of F1"):
        read("link,Direction,loss_db", "F1,east,7")


def test_a_links_case_counts_only_where_it_must(read):
    assert read("link,loss_db", "f1,7")[0].link == "F1"
    assert [spelled(name, ["Ab", "aB"]) for name in ("aB", "ab")] == ["aB", "ab"]


def test_a_dash_for_the_uncertainty_is_a_loss_tests_own(read):
    (m,) = read("link,frequency_hz,attenuation_db,uncertainty_db", "S1,40000,9,-")
    assert m.uncertainty == 0.5


@pytest.mark.parametrize(
    ("rx_dbm", "verdict"), [(-27, "pass"), (-19, "conditional_pass"), (-11, "invalid")]
)
def test_tx_and_rx_cannot_show_less_loss_than_the_cable_has(judge, rx_dbm, verdict):
    rows, _ = judge("link,tx_dbm,rx_dbm", f"F2,-13,{rx_dbm}")  # 40 km lose 14 dB or so
    assert rows[0].verdict == verdict


def test_each_rx_is_held_against_the_tx_of_its_own_row(judge):
    rows, _ = judge("link,tx_dbm,rx_dbm", "F1,-1,-16", "F1,-4,-16.3")
    received = [(r.limit, r.verdict) for r in rows if r.quantity == "rx_dbm"]
    assert received == [(approx(-1 - 13.4), "fail"), (approx(-4 - 13.4), "pass")]


def test_a_tx_power_alone_passes_no_fiber(plan, read):
    found = assess(plan, read("link,from,tx_dbm", "F1,a,-3", "F1,b,-3"))
    assert found.verdicts["F1"] == "no_reading"


def test_a_change_of_reference_is_no_drift(judge):
    # The cable keeps within 0.6 dB; two jumpers fewer put 0.5 dB of connectors into the result.
    tests = [(3, 6.6), (3, 6.8), (2, 7.25), (1, 7.7)]
    lines = (f"F1,2024-0{month}-01,{j},{db}" for month, (j, db) in enumerate(tests, 1))
    assert judge("link,time,reference_jumpers,loss_db", *lines, on="2024-05-01")[1] == ()


def test_an_attenuator_left_in_is_suspected_before_dirt(judge):
    (left_in,), (dirty,) = (judge("link,loss_db", f"F1,{db}")[1] for db in (12.3, 9.5))
    assert "5 dB attenuator" in paragraph(left_in.action) and "attenuator" not in paragraph(
        dirty.action
    )


def test_a_copper_test_is_replaced_under_either_name(judge):
    header = "link,time,frequency_hz,attenuation_db,loss_db"
    lines = ("S1,2024-01-01,150000,30,", "S1,2024-02-01,150000,,14")
    rows, findings = judge(header, *lines, on="2024-03-01")
    assert ([row.measured for row in rows], findings) == ([14], ())


def test_a_link_tested_one_way_is_not_called_unread(plan, read):
    found = assess(plan, read("link,loss_db", "F1,7.3", "F2,30"))
    assert views.headline(found).startswith("7 links: 1 fail, 5 no reading, 1 read in part.")


def test_a_port_that_is_only_up_says_that_no_level_was_read(plan):
    up = Measurement(
        SignalPath("F1", "Alfa", "Bravo"), "oper_status", 1, now(), source="snmp", states=("up",)
    )
    rows = assess(plan, [up]).comparisons
    assert views.remarks(rows) == ["F1, Port: the port is up; the level is not measured."]
    assert views.comparisons_as_text(rows).rows[0][3] == "up"
    assert views.polled(plan, [up]).rows[0][-1] == "port up"


def test_a_port_that_is_down_is_told_beside_its_sound_level(plan):
    path, time = SignalPath("F1", "Alfa", "Bravo"), now()
    down = Measurement(path, "oper_status", 2, time, source="snmp", states=("down",))
    rows = assess(plan, [Measurement(path, "rx_dbm", -15, time, source="snmp"), down]).comparisons
    (state,) = (row for row in rows if row.quantity == "oper_status")
    assert state.verdict == "conditional_pass" and "the port is down" in views.remarks([state])[0]


def test_measure_gives_its_verdict_beside_a_reading_dated_later(railspan, network, tmp_path):
    later = (now() + timedelta(hours=3)).isoformat()
    (tmp_path / "t.csv").write_text(f"link,time,loss_db\nF1,{later},7", "utf-8")
    railspan("import", network, tmp_path / "t.csv")
    result = railspan("measure", network, "F1", "--loss", "10", "--json")
    assert (result.exit_code, result.json["comparisons"][0]["verdict"]) == (1, "fail")


def test_measure_stores_nothing_that_import_would_refuse(railspan, network):
    assert railspan("measure", network, "F1", "--loss", "7", "--uncertainty", "50").exit_code == 2


def test_the_steps_on_copper_speak_of_no_light(railspan, network):
    result = railspan("measure", network, "S1", "--power", "-14", input="0\n")
    assert "generator to 150 kHz" in result.stderr and "jumper" not in result.stderr
