import pytest

from networks import record
from trackside_links import beside, checked

LOSSY = {"attenuation_db_km": {"1024kHz": 20.8}, "loop_ohm_km": None, "conductor_mm": 0.5}


def e1(km, quad=(), **keys):
    return checked(beside(km, False, LOSSY | dict(quad), system="e1-long-haul", **keys))


@pytest.mark.parametrize(
    ("next_db", "others", "section_km"), [(58, None, 1.293), (58, 3, 1.004), (79, 3, 2.013)]
)
def test_the_worked_sections(next_db, others, section_km):
    found = e1(2.05, {"next_db": next_db}, disturbers=others)
    assert found["max_span_km"] == pytest.approx(section_km, rel=0.01)
    assert (found["verdict"], found["limited_by"]) == ("fail", "crosstalk")
    shorter = e1(0.999 * found["max_span_km"], {"next_db": next_db}, disturbers=others)
    assert shorter["verdict"] == "pass"


def test_regenerators_are_fitted_to_it():
    found = e1(3.6)
    assert found["regenerators_needed"] == 2
    assert "regenerate at km 1.2 (between A and B), km 2.4 (between A and B)" in found["remedies"]
    assert {"regenerators_km": [1.2, 2.4]} in found["remedy_changes"]


def test_a_datasheets_figures_are_scaled_to_1024_khz():
    found = e1(1, {"next_db": {"10.24kHz": 99, "102.4kHz": 73}})
    assert found["crosstalk"]["value"] == pytest.approx(58 - found["loss_db"])
    far = e1(1, {"next_db": 150, "elfext_db": {"90kHz": 58}}, disturbers=3)
    assert far["max_span_km"] == pytest.approx(1.261, rel=0.01)


def test_a_measured_loss_counts_and_an_attenuator_does_not():
    found = e1(1, measured_loss_db=33, attenuator_db=3)
    assert found["crosstalk"]["value"] == pytest.approx(58 - 30)


def test_an_assumed_figure_warns_and_leaves_the_span_as_it_was():
    found = checked(beside(4, False, cable="quad-0.9", system="e1-long-haul"))
    assert (found["verdict"], found["crosstalk"]["to_supply"]) == ("pass", ["next_db"])
    assert found["max_span_km"] == pytest.approx(4.45, abs=0.01)
    assert "which allow 0.8 km; give next_db" in found["warnings"]


def test_a_given_figure_fails_beside_an_assumed_one():
    sections = [{"cable": "quad", "length_km": 1.5}, {"cable": "quad-0.9", "length_km": 0.1}]
    assert e1(1.6, cable=None, sections=sections)["verdict"] == "fail"


def test_coax_and_other_systems_have_no_such_check():
    for link in (("rg59", "e1", 0.2), ("cat5e", "100base-tx", 0.05), ("quad-0.9", "shdsl", 2)):
        assert "crosstalk" not in [check["name"] for check in record(*link)["checks"]]


@pytest.mark.parametrize("system", ["shdsl", "adsl2+"])
def test_the_rate_alone_as_planned_and_in_a_full_cable(system):
    def planned(disturbers):
        keys = {"disturbers": disturbers, "regenerators_km": [1]}
        return record("quad-0.9", system, 5.5, **keys)

    rates = planned(4)["rates"]
    assert [(r["fill"], r["disturbers"]) for r in rates] == [
        ("alone", 0),
        ("planned", 4),
        ("full", 49),
    ]
    for rate in rates:
        found = planned(rate["disturbers"])
        assert (rate["down_kbps"], rate["up_kbps"]) == (
            found["rate_down_kbps"],
            found["rate_up_kbps"],
        )
    assert rates[0]["down_kbps"] > rates[1]["down_kbps"] > rates[2]["down_kbps"]


def test_no_disturbers_draws_a_warning():
    found = checked(beside(15, False, disturbers=0))
    assert "on L, `disturbers: 0`" in found["warnings"]
    assert any("`disturbers: 0`" in note for note in found["notes"])
    assert checked(beside(5, False))["warnings"] == ""
