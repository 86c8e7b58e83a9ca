from decimal import Decimal

import pytest

import planner
from networks import record, rows_of
from planner.cables import sweep

SPAN_SYSTEM = {"kind": "optical", "wavelength_nm": 1550, "tx_min_dbm": 5, "tx_max_dbm": 5}
SPAN_SYSTEM |= {"sensitivity_dbm": -26, "overload_dbm": 0}


def textbook_span_km():
    return record(
        *("belden-lt096fm", "course", 50),
        systems={"course": SPAN_SYSTEM},
        model="textbook",
        splices=2,
        connector_loss_db=0.1,
        losses_db={"transmitter": 0.1, "splitters": 8.6},
    )["max_span_km"]


def value(name, quantity, at):
    if quantity == "span_km":
        return textbook_span_km()
    cable = planner.cable(name)
    at = at or (1550 if cable.medium == "fiber" else 1e6)
    return (sweep.constants(cable, "textbook") | sweep.points(cable, [at], "textbook")[0])[quantity]


def half_a_digit(printed):
    exponent = (
        Decimal(printed).as_tuple().exponent or Decimal(printed).normalize().as_tuple().exponent
    )
    return 0.5 * 10.0**exponent


def test_every_printed_value_of_the_worked_examples(shared):
    rows = rows_of(shared / "data" / "textbook_examples.csv")
    assert len(rows) > 100
    for row in rows:
        found = value(row["cable"], row["quantity"], float(row["frequency_hz"] or 0))
        printed = row["printed_value"]
        assert found == pytest.approx(float(printed), abs=half_a_digit(printed)), row


@pytest.mark.parametrize(
    ("name", "quantity", "at", "printed"),
    [
        ("belden-7701nh", "c_nf_km", None, "44.627"),
        ("belden-7701nh", "r_ohm_km", 250e3, "178.23"),
        ("belden-7701nh", "attenuation_db_km", 20e6, "70.34"),
        ("belden-cx3c1", "attenuation_db_km", 1e9, "67.95"),
        ("belden-lt096fm", "pulse_spread_ps_km", None, "15.305"),
        ("belden-lt096fm", "span_km", None, "80.86"),
    ],
)
def test_one_printed_value_of_each_formula(name, quantity, at, printed):
    assert value(name, quantity, at) == pytest.approx(float(printed), abs=half_a_digit(printed))


@pytest.mark.parametrize("name", ["belden-7701nh", "belden-cx3c1"])
def test_it_warns_outside_its_range(name):
    cable = planner.cable(name)
    assert any("do not hold at 1 kHz" in note for note in cable.notes([1e3], "textbook"))
    assert cable.notes([1e7], "textbook") == []
