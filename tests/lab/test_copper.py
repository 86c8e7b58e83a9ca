"""Accepting a copper link on a loss test or a sweep, and calibrating its cable."""

import numpy as np
import pytest
import yaml
from pytest import approx

import planner
from lab.analyzer import medium, quad, sweeps

HZ = np.geomspace(1e3, 5e6, 401)


def imported(railspan, network, *arguments):
    result = railspan("import", network, *arguments)
    assert result.exit_code == 0, result.stderr
    report = railspan("compare", network, "--json").json
    return [row for row in report["comparisons"] if row["source"]], report["findings"]


def at(rows, hz):
    return next(row for row in rows if row["frequency_hz"] == hz)


@pytest.mark.parametrize(
    ("loss_db", "verdict", "is_remarked"),
    [(2.1, "pass", False), (4, "pass", True), (5.8, "conditional_pass", True), (6.6, "fail", True)],
)
def test_a_loss_is_accepted_against_what_the_system_needs(judge, loss_db, verdict, is_remarked):
    (row,), found = judge("link,loss_db", f"T1,{loss_db}")  # G.703 allows 6 dB; 1.9 are predicted
    assert (row.verdict, row.limit, row.margin_db) == (verdict, 6, approx(6 - loss_db))
    assert row.has("above_prediction") == is_remarked == bool(found)


def test_a_modems_limit_is_the_loss_at_which_it_just_holds_its_rate(railspan, judge):
    (row,), _ = judge("link,loss_db", "S1,15")
    link = ("link", "--cable", "quad-0.9", "--system", "shdsl", "--set", "required_kbps=2048")
    km = 4 * row.limit / row.predicted
    assert railspan(*link, "--length", 0.98 * km).exit_code == 0
    assert railspan(*link, "--length", 1.02 * km, "--json").json["verdict"] != "pass"


def test_only_a_test_near_the_systems_frequency_decides(judge):
    header = "link,frequency (kHz),loss_db"
    assert [row.verdict for row in judge(header, "T1,0.8,0.4")[0]] == ["conditional_pass"]
    rows, _ = judge(header, "T1,0.8,0.4", "T1,1024,1.9", "T1,20000,40")
    assert [row.verdict for row in rows] == ["pass", "pass", "conditional_pass"]


@pytest.mark.parametrize("kinds", [[0], [1, 2]])
def test_a_sweep_gives_the_loss_between_the_systems_terminations(
    railspan, network, tmp_path, kinds
):
    paths = sweeps(tmp_path, medium(HZ, *quad(HZ)), 200, stem="T1 pair2")
    rows, found = imported(railspan, network, *(paths[kind] for kind in kinds))
    true_db = -medium([1.024e6], *quad([1.024e6]), port_ohm=120).line(200, "m").s_db[0, 1, 0]
    assert at(rows, 1.024e6)["measured"] == approx(true_db, abs=0.01)
    assert {(row["link"], row["fiber"], row["verdict"]) for row in rows} == {("T1", 2, "pass")}
    assert rows[-1]["measured"] == approx(0.2, rel=0.1) and not found
    assert railspan("import", network, *(paths[k] for k in kinds), "--json").json["added"] == 0


def test_an_open_end_alone_cannot_tell_a_break_near_the_far_end(railspan, network, tmp_path):
    _, opened, _ = sweeps(tmp_path, medium(HZ, *quad(HZ)), 195)  # of 200 m
    rows, _ = imported(railspan, network, opened, "--link", "T1")
    row = at(rows, 1.024e6)
    assert row["verdict"] == "conditional_pass" and "a break" in row["note"]


def test_a_sweep_of_another_length_does_not_pass(railspan, network, tmp_path):
    through, *_ = sweeps(tmp_path, medium(HZ, *quad(HZ)), 280)
    rows, (found,) = imported(railspan, network, through, "--link", "T1")
    assert (rows[-1]["verdict"], found["cause"]) == ("conditional_pass", "length_mismatch")


def test_a_bridged_tap_between_the_judged_frequencies_is_seen(railspan, network, tmp_path):
    media = medium(HZ, *quad(HZ), port_ohm=120)
    tapped = media.line(100, "m") ** media.shunt_delay_open(33, "m") ** media.line(100, "m")
    (path := tmp_path / "t1.s2p").write_text(tapped.write_touchstone("x", return_string=True))
    rows, found = imported(railspan, network, path)
    assert at(rows, 1.024e6)["verdict"] != "pass"
    assert "dips by" in found[0]["evidence"] and " 1.5" in found[0]["evidence"]  # a quarter wave


def test_a_sweep_that_finds_only_noise_at_the_systems_frequency(railspan, network, tmp_path):
    through, *_ = sweeps(tmp_path, medium(HZ, *quad(HZ, 700)), 4000, noise=1e-3)
    rows, _ = imported(railspan, network, through, "--link", "S1")
    assert at(rows, 150e3)["verdict"] == "invalid"


def test_a_table_of_frequency_and_loss_is_a_sweep(railspan, network, tmp_path):
    (path := tmp_path / "loss.csv").write_text("f (kHz),loss (dB)\n256,1\n4096,4\n")
    rows, _ = imported(railspan, network, path, "--link", "T1")
    assert at(rows, 1.024e6)["measured"] == approx(2)


@pytest.mark.parametrize(
    ("names", "flags", "message"),
    [
        (["x.s2p"], [], "give --link"),
        (["x.s2p"], ["--link", "F1"], "is a fiber link"),
        (["t1.s1p"], [], "'open' or 'short'"),
        (["t1-a.s2p", "t1-b.s2p"], [], "one would replace another"),
    ],
)
def test_a_sweep_that_cannot_be_placed(railspan, network, tmp_path, names, flags, message):
    through, *_ = sweeps(tmp_path, medium(HZ, *quad(HZ)), 200)
    for name in names:
        (tmp_path / name).write_bytes(through.read_bytes())
    result = railspan("import", network, *(tmp_path / name for name in names), *flags)
    assert result.exit_code == 2 and message in result.stderr


def test_calibration_gives_a_cable_the_constants_of_its_sweeps(railspan, network, tmp_path):
    """The sweep is of a cable that the model can be: another quad than the catalogue's."""
    entry = {"medium": "twisted_pair", "twist": "star_quad", "conductor_mm": 0.9}
    entry |= {"insulated_mm": 2.1, "capacitance_nf_km": 36, "loop_ohm_km": 60, "loss_tangent": 2e-3}

    def columns(cables, name, hz):
        (path := tmp_path / "cables.yaml").write_text(yaml.safe_dump(cables))
        found = planner.cable(name, planner.load(path)).columns(hz)
        return [found[key] for key in ("r_ohm_km", "l_mh_km", "c_nf_km", "g_us_km")]

    links = {
        "links": [{"id": "X", "a": "A", "b": "B", "length_km": 1, "cable": "cat5e", "system": "e1"}]
    }
    true = {"cables": {"true": entry}} | links
    _, *ends = sweeps(tmp_path, medium(HZ, *columns(true, "true", HZ)), 200, stem="T1")
    imported(railspan, network, *ends)
    fitted = {"cables": railspan("calibrate", network, "--json").json["cables"]} | links
    hz = [2e3, 3e4, 3e5, 3e6]
    found, wanted = columns(fitted, "quad-0.9", hz), columns(true, "true", hz)
    assert np.array(found[:3]) == approx(np.array(wanted[:3]), rel=0.02)
    assert found[3] == approx(wanted[3], rel=0.15)
    assert "capacitance_nf_km" in railspan("calibrate", network).stdout


def with_a_joint(folder, hz, ohm):
    """Open and shorted sweeps of T1's 200 m with a joint 2 m from the far end; its true loss."""

    def line(media):
        return media.line(198, "m") ** media.resistor(ohm) ** media.line(2, "m")

    media = medium(hz, *quad(hz))
    for name, end in (("open", media.open()), ("short", media.short())):
        text = (line(media) ** end).write_touchstone("x", return_string=True)
        (folder / f"T1-{name}.s1p").write_text(text)
    return -line(medium([1.024e6], *quad([1.024e6]), port_ohm=120)).s_db[0, 1, 0]


@pytest.mark.parametrize("hz", [HZ, np.linspace(1e5, 3e6, 401)])
@pytest.mark.parametrize("ohm", [180, 220, 400])
def test_open_and_short_pass_no_bad_joint_near_the_far_end(railspan, network, tmp_path, hz, ohm):
    assert with_a_joint(tmp_path, hz, ohm) > 6  # G.703's limit
    rows, _ = imported(railspan, network, *tmp_path.glob("T1-*.s1p"))
    assert at(rows, 1.024e6)["verdict"] != "pass"


def test_no_negative_inductance_is_shown(railspan, tmp_path):
    with_a_joint(tmp_path, HZ, 3000)
    ends = ("--open", tmp_path / "T1-open.s1p", "--short", tmp_path / "T1-short.s1p")
    report = railspan("cable", "quad-0.9", "--length", "200m", *ends, "--json").json
    assert not any(point.get("measured_l_mh_km") for point in report["points"])
    assert any("no uniform cable" in note for note in report["notes"])
