"""The rules for learning from a MIB, each on a MIB of our own making."""

import pytest

from drivers.errors import BadInputError
from drivers.snmp import decode
from drivers.snmp.from_mib import MeterMismatchError, learn_from_mib
from drivers.snmp.learn import Sample
from drivers.snmp.mib import parse_mibs
from drivers.snmp.profile import load_profile
from snmp.mibs import IF_STATE, ROOT, column, module, walk

TRUE_DBM = {"west": (-15.3, -2.1), "east": (-7.4, -4.6)}
RIGHT = {
    (port, quantity): pytest.approx(dbm, abs=0.1)
    for port, both in TRUE_DBM.items()
    for quantity, dbm in zip(("rx_dbm", "tx_dbm"), both, strict=True)
}


def dbm_times(factor):
    return lambda dbm: round(dbm * factor)


def mw_times(factor):
    return lambda dbm: round(10 ** (dbm / 10) * factor)


TENTHS, HUNDREDTHS = dbm_times(10), dbm_times(100)


def rows(encode=TENTHS):
    return {at: [*map(encode, both)] for at, both in enumerate(TRUE_DBM.values(), 1)}


def pair(description="", **clauses):
    """An Rx and a Tx column that are worded alike."""
    return [column(f"acmeSfp{way}Power", description, **clauses) for way in ("Rx", "Tx")]


@pytest.fixture
def learn(tmp_path):
    """What the written profile reads from the recording: a value, or else a status."""

    def run(text, recorded, meter_dbm=None, then=None, **more):
        samples = [] if meter_dbm is None else [Sample(recorded, meter_dbm)]
        lesson = learn_from_mib(parse_mibs({"acme": text.encode()}), recorded, samples, **more)
        run.lesson = lesson
        if lesson.text is None:
            return {}
        (tmp_path / "learned.yaml").write_text(lesson.text, encoding="utf-8")
        profile = load_profile(tmp_path / "learned.yaml")
        assert decode(recorded, profile).readings == lesson.result.readings
        run.readings = decode(then or recorded, profile).readings
        return {
            (r.port, r.quantity): r.states or (r.status if r.value is None else r.value)
            for r in run.readings
            if r.quantity != "oper_status"
        }

    return run


@pytest.mark.parametrize(
    ("description", "encode"),
    [
        ("In 0.1 dBm.", TENTHS),
        ("Unit:0.01dbm", HUNDREDTHS),
        ("The power (0,1 dBm)", TENTHS),
        ("The power in .01 dBm steps", HUNDREDTHS),
        ("In tenths of a dBm", TENTHS),
        ("In tenths of dB relative to 1 mW", TENTHS),
        ("In one hundredth of a decibel-milliwatt", HUNDREDTHS),
        ("In 1/100th dBm", HUNDREDTHS),
        ("In units of 1/1,000 dBm", dbm_times(1000)),
        ("In 10^-2 dBm", HUNDREDTHS),
        ("In centi-dBm", HUNDREDTHS),
        ("In mdBm", dbm_times(1000)),
        ("dBm*10", TENTHS),
        ("In dBm x 100", HUNDREDTHS),
        ("In 100 * dBm", HUNDREDTHS),
        ("In 100x dBm", HUNDREDTHS),
        ("In dBm/10", TENTHS),
        ("In dBm (0.01)", HUNDREDTHS),
        ("The unit is dBm. The value is multiplied by 100.", HUNDREDTHS),
        ("Divide by 10 to get dBm.", TENTHS),
        ("Multiply by 0.001 to get dBm.", dbm_times(1000)),
        ("The value is 100 times the power in dBm", HUNDREDTHS),
        ("In dBm, with a scaling factor of 10", TENTHS),
        ("In dBm with a resolution of 0.1 dBm", TENTHS),
        ("In 0.01 dBm, with an accuracy of 0.1 dBm", HUNDREDTHS),
        ("In dBm, e.g. -1234 means -12.34 dBm.", HUNDREDTHS),
        ("From -400 to 82, which is -40.0 to 8.2 dBm.", TENTHS),
        ("In dBm once it is divided by ten", TENTHS),
        ("dBm multiplied by one hundred", HUNDREDTHS),
        ("In dBm, with two decimal places", HUNDREDTHS),
        ("The power (dBmx10)", TENTHS),
        ("In dBm * 10^2", HUNDREDTHS),
        ("In mBm", HUNDREDTHS),
        ("In dBm (precision 0.01)", HUNDREDTHS),
        ("dBm, in hundredths", HUNDREDTHS),
        ("In tenths of decibels", TENTHS),
        ("In 0.1 dBm, at the add port", TENTHS),
        ("In microwatts", mw_times(1000)),
        ("In micro-Watts (uW), at most 6.5 mW", mw_times(1000)),
        ("In 0.1 µW, which spans -40 to +8.2 dBm.", mw_times(10_000)),
        ("In tenths of a microwatt. dBm = 10 * log10(value / 10000).", mw_times(10_000)),
        ("In units of 100 nW", mw_times(10_000)),
        ("In 0.0001 mW", mw_times(10_000)),
        ("LSB = 0.1uW", mw_times(10_000)),
        ("In mW x 1000", mw_times(1000)),
        ("In nanowatts", mw_times(1e6)),
        ("In 0.01 dBm or in uW, by model.", HUNDREDTHS),
        ("In 0.01 dBm, as two's complement", lambda dbm: HUNDREDTHS(dbm) % 2**16),
        ("In 0.1 dBm", lambda dbm: TENTHS(dbm) % 2**32),
    ],
)
def test_a_scale_in_the_description(learn, description, encode):
    assert learn(module(*pair(description)), walk(rows(encode))) == RIGHT
    assert "It counts" in learn.lesson.text and not learn.lesson.unscaled
    assert all(not r.is_confirmed and "unconfirmed" in r.note for r in learn.readings)


def convention(clauses):
    return f"Level ::= TEXTUAL-CONVENTION {clauses} SYNTAX Integer32"


@pytest.mark.parametrize(
    ("text", "encode"),
    [
        (module(*pair("In dBm.", units="0.01 dBm")), HUNDREDTHS),
        (module(*pair("Given in hundredths of dBm.", units="dBm")), HUNDREDTHS),
        (module(*pair(syntax="Level"), more=convention('DESCRIPTION "0.1 dBm"')), TENTHS),
        (
            module(*pair(syntax="Level", units="dBm"), more=convention('DISPLAY-HINT "d-2"')),
            HUNDREDTHS,
        ),
        (module(*pair(syntax="TenthdBm")), TENTHS),  # a type from a MIB that is missing
        (module(*pair("In dBm.", syntax="Hundredths")), HUNDREDTHS),
        (module(*pair("In dBm.", units="0.1")), TENTHS),
        (module(*pair(syntax="INTEGER -- 0.1 dBm\n")), TENTHS),
        (module(*pair("In 0.1 dBm.", syntax="INTEGER -- was 0.01 dBm\n")), TENTHS),
        (module(*pair(syntax="DisplayString")), lambda dbm: f"{dbm} [dBm]"),
        (module(*pair(syntax="DisplayString")), lambda dbm: f"{dbm} (OK)"),
        (module(*pair("Up to 6.5535 mW.", syntax="Integer32 (0..65535)")), mw_times(10_000)),
        (module(*pair(), about="A port. Its levels are in 0.1 dBm."), TENTHS),
        (module(column("acmeRxPowerDbmX100"), column("acmeTxPowerDbmX100")), HUNDREDTHS),
        (module(*pair(syntax="DisplayString")), lambda dbm: f"{dbm} dBm"),
        (module(*pair(syntax="DisplayString")), lambda dbm: f"{dbm}(dBm) Normal"),
        (module(*pair(syntax="DisplayString")), lambda dbm: f"{dbm} dBm {10 ** (dbm / 10):.3f} mW"),
        (module(*pair(syntax="DisplayString")), lambda dbm: f"{dbm:.2f}"),
        (module(*pair("To 0.1 dBm.", syntax="DisplayString")), str),
        (module(*pair("In 0.01 dBm.", syntax="DisplayString")), lambda dbm: f"{dbm * 100:.2f}"),
        (module(*pair("In mW.", syntax="OCTET STRING")), lambda dbm: f"{10 ** (dbm / 10):.4f}"),
    ],
    ids=range(21),
)
def test_a_scale_that_is_given_elsewhere(learn, text, encode):
    assert learn(text, walk(rows(encode))) == RIGHT


def test_whole_dbm(learn):
    found = learn(module(*pair("In dBm.")), walk(rows(round)))
    assert list(found.values()) == [-15, -2, -7, -5]


@pytest.mark.parametrize(
    ("description", "encode"),
    [
        ("The power.", TENTHS),
        ("The power.", round),
        ("The power.", lambda dbm: f"{10 ** (dbm / 10):.4f}"),
        ("In dBm.", TENTHS),
        ("In dBm.", lambda dbm: TENTHS(dbm) // 4),  # short links, whose tenths pass for whole dB
        ("In dBm.", lambda dbm: round(-dbm)),
        ("The integer part of the power in dBm.", round),
        ("In 0.1 dBm, to which 100 is added.", lambda dbm: TENTHS(dbm) + 100),
        ("In dBm, scaled as the manual says.", round),
        ("In dBm, in half dB steps.", dbm_times(2)),
        ("In dBm, in 0.5 dB increments.", dbm_times(2)),
        ("In 0.1 dBm, relative to the nominal level of -5 dBm.", lambda dbm: TENTHS(dbm + 5)),
        ("In 0.1 dBm.", HUNDREDTHS),
        ("In 0.001 dBm.", TENTHS),
        ("In 0.01 dBm.", mw_times(1000)),
        ("In 0.1 dBm.", lambda dbm: TENTHS(-dbm)),
        ("In 0.1 dBm, with an offset of 10 dB.", lambda dbm: TENTHS(dbm + 10)),
        ("In 0.1 dBm or 0.01 dBm, by model.", TENTHS),
        ("In microwatts.", mw_times(10_000)),
        ("In microwatts.", HUNDREDTHS),
        ("In mW.", mw_times(10)),
        ("In 0.1 uW. If the module is externally calibrated, see below.", mw_times(10_000)),
    ],
)
def test_no_number_where_the_scale_is_unstated_or_refuted(learn, description, encode):
    syntax = "DisplayString" if isinstance(encode(-1), str) else "Integer32"
    found = learn(module(*pair(description, syntax=syntax)), walk(rows(encode)))
    assert found == dict.fromkeys(RIGHT, "implausible")
    assert learn.lesson.unscaled.keys() == {"acmeSfpRxPower", "acmeSfpTxPower"}
    assert "one meter reading" in learn.readings[0].note


@pytest.mark.parametrize(
    ("rest", "units", "cells"),
    [("Sign", "0.1 dBm", [153, 21, 2]), ("Fraction", "dBm", [-15, -2, 3])],
)
def test_no_number_from_a_part_of_one(learn, rest, units, cells):
    text = module(*pair(units=units), column(f"acmeSfpRxPower{rest}"), about="An amplifier.")
    assert list(learn(text, walk({1: cells})).values()) == ["implausible"] * 2


def test_a_whole_power_beside_its_parts(learn):
    names = "RXpower", "TXpower", "RXpowerSign", "RXpowerIntegerpart"
    text = module(*(column(f"acmeSfp{name}", units="0.1 dBm") for name in names))
    assert learn(text, walk({at: [*row, 2, 15] for at, row in rows().items()})) == RIGHT


@pytest.mark.parametrize(
    "said",
    ["Power that comes from the remote end.", "The power of the configured port."],
)
def test_a_word_beyond_the_subject_rules_nothing_out(learn, said):
    assert learn(module(*pair(said, units="0.1 dBm")), walk(rows())) == RIGHT


def test_a_measured_power_that_the_mib_calls_writable(learn):
    sent = column("acmeSfpTxPower", "The measured power.", units="0.1 dBm", access="read-write")
    assert learn(module(pair(units="0.1 dBm")[0], sent), walk(rows())) == RIGHT


def test_a_line_that_is_amplified(learn):
    columns = column("ampInputPower", units="0.1 dBm"), column("ampOutputPower", units="0.1 dBm")
    text = module(*columns, entry="ampEntry", about="An optical amplifier.")
    assert list(learn(text, walk({1: [13, 171]})).values()) == [1.3, 17.1]


@pytest.mark.parametrize("cells", [{1: [4]}, {1: [-12]}, {1: [4, 21]}])
def test_too_few_values_to_tell_whole_dbm_from_tenths(learn, cells):
    found = learn(module(*pair("In dBm."), about="An optical amplifier."), walk(cells))
    assert set(found.values()) == {"implausible"}


def test_positive_decimals_with_no_unit_are_not_dbm_even_on_an_amplifier(learn):
    text = module(text_column("ampOutputPower"), entry="ampEntry", about="An optical amplifier.")
    assert list(learn(text, walk({1: ["12.07"]})).values()) == ["implausible"]


def test_a_power_in_two_units_is_read_once_and_only_if_they_agree(learn):
    watts = [column(f"acmeSfp{way}PoweruW") for way in ("Rx", "Tx")]
    text = module(*pair("In 0.1 dBm."), *watts)
    both = [{at: rows()[at] + rows(mw_times(n))[at] for at in (1, 2)} for n in (1000, 100)]
    assert learn(text, walk(both[0])) == RIGHT
    assert learn(text, walk(both[1])) == dict.fromkeys(RIGHT, "implausible")


@pytest.mark.parametrize(
    ("rx", "tx"),
    [
        ("acmeSfpRXPwr", "acmeSfpTXPwr"),
        ("acmesfprxpower", "acmesfptxpower"),
        ("acmeSfpReceivedLevel", "acmeSfpTransmitLevel"),
        ("acmeSfpInputPower", "acmeSfpOutputPower"),
        ("acmeSfpPowerIn", "acmeSfpPowerOut"),
        ("acmeSfpRxPowerInDbm", "acmeSfpTxPowerInDbm"),
        ("acmeSfpinputpower", "acmeSfpoutputpower"),
        ("acmeSfpPin", "acmeSfpPout"),
        ("acmeSfpIngressPower", "acmeSfpEgressPower"),
        ("acmeSfpRxPowerStatus", "acmeSfpTxPowerStatus"),
        ("acmeSfpStatusRx", "acmeSfpStatusTx"),
        ("acmeSfpRealTimeRxPower", "acmeSfpMiniGbicTxPower"),
        ("acmeSfpAvgRxPower", "acmeSfpAvgTxPower"),
    ],
)
def test_the_names_of_a_power(learn, rx, tx):
    text = module(column(rx, units="0.1 dBm"), column(tx, units="0.1 dBm"))
    assert learn(text, walk(rows())) == RIGHT


@pytest.mark.parametrize(
    "decoy",
    [
        *(
            column(f"acmeSfp{name}", units="0.1 dBm")
            for name in [
                *("RxPowerLowThreshold", "RxPowerHiAlm", "RxPowerMin", "MaxTxPower", "AvgRxPower"),
                *("RemoteRxPower", "RxSensitivity", "TxPowerTarget", "RxPowerStatus", "RfRxLevel"),
                *("TxBiasCurrent", "RxPowerOffset", "RequiredTxPower", "RxPowerFloor"),
                *("rxpowerhighalarm", "PowerInFrom"),
            ]
        ),
        column("acmeSfpRxPower2", "The lowest power since the last reset.", units="0.1 dBm"),
        *(
            column("acmeSfpRxPower4", said, units="0.1 dBm")
            for said in [
                "Received power, as recorded when the link was commissioned.",
                "The received power under which the port declares loss of signal.",
                "Optical power received by the link partner, as reported over OAM.",
                "Received power, which is typical of the module. It is not measured.",
            ]
        ),
        column("acmeSfpROPT", "Power sent (in 0.1 dBm) for the remote port."),
        column("acmeSfpOPR2", "Variance of the received power, in 0.1 dBm."),
        column("acmeSfpRxLevel3", "The power at which an alarm is raised.", units="0.1 dBm"),
        column("acmeSfpPowerOutVal", "The card's output voltage.", "DisplayString"),
        column("acmeSfpTxLevel2", "The level to send.", units="0.1 dBm", access="read-write"),
        column("acmeSfpRxLevel2", syntax="INTEGER { ok(1), low(2) }"),
        column("acmeSfpPoeOutputPower", "In mW."),
    ],
    ids=lambda text: text.split()[0],
)
def test_what_is_no_power_of_the_port(learn, decoy):
    text = module(*pair("In 0.1 dBm."), decoy)
    assert learn(text, walk({at: [*row, -111 * at] for at, row in rows().items()})) == RIGHT


@pytest.mark.parametrize("entry", ["acmeRadioEntry", "acmeSfpHistoryEntry", "acmeAdslLineEntry"])
def test_a_table_that_is_not_of_light_now(learn, entry):
    columns = [column(f"acme{way}Level", units="0.1 dBm") for way in ("Rx", "Tx")]
    assert learn(module(*columns, entry=entry), walk(rows())) == {}
    assert "none is plainly an optical power" in learn.lesson.notes[0]


@pytest.mark.parametrize(
    ("about", "expected"),
    [("Low alarm thresholds of a port.", {}), ("A port's levels and thresholds.", RIGHT)],
)
def test_a_table_that_is_said_to_hold_only_limits(learn, about, expected):
    assert learn(module(*pair("In 0.1 dBm."), about=about), walk(rows())) == expected


def test_an_input_that_is_said_to_be_sent_gives_no_direction(learn):
    sent = column("acmeSfpInputPower", "The power launched into the fiber, in 0.1 dBm.")
    received = column("acmeSfpOutputPower", "The power out of the fiber, in 0.1 dBm.")
    assert learn(module(received, sent), walk(rows())) == {}


KIND = "INTEGER { temperature(1), txBias(2), txPower(3), rxPower(4), rxPowerLowAlarm(5) }"


def test_an_index_that_chooses_the_quantity(learn):
    said = "For temperature in 0.1 C. For txPower in 0.01 dBm. For rxPower in 0.1 uW."
    columns = column("acmeSfpKind", syntax=KIND), column("acmeSfpValue", said)
    cells = {}
    for at, (rx, tx) in enumerate(TRUE_DBM.values(), 1):
        found = [410, -90, HUNDREDTHS(tx), mw_times(10_000)(rx), 16]
        cells |= {f"{at}.{kind}": [None, value] for kind, value in enumerate(found, 1)}
    assert learn(module(*columns, index="ifIndex, acmeSfpKind"), walk(cells)) == RIGHT


def test_columns_that_give_the_quantity_and_the_unit(learn):
    units = column("acmeSfpUnits", syntax="INTEGER { degree(1), microWatt(2), milidbm(3) }")
    text = module(
        column("acmeSfpType", syntax=KIND), units, column("acmeSfpResult"), index="ifIndex, acmeRow"
    )
    cells = {"1.7": [4, 3, -15_300], "1.8": [3, 3, -2100], "1.9": [1, 1, 41]}
    changed = walk(cells | {"1.7": [4, 2, 30]})
    assert learn(text, walk(cells)) == {("west", "rx_dbm"): -15.3, ("west", "tx_dbm"): -2.1}
    assert learn(text, walk(cells), then=changed)["west", "rx_dbm"] == "implausible"


def test_a_column_of_units_that_was_not_recorded(learn):
    units = column("acmeSfpUnits", syntax="INTEGER { microWatt(1), decidbm(2), milidbm(3) }")
    columns = column("acmeSfpKind", syntax=KIND), column("acmeSfpResult"), units
    text = module(*columns, index="ifIndex, acmeSfpKind")
    recorded = walk({"1.3": [None, -2100], "1.4": [None, -15_300]})
    assert list(learn(text, recorded).values()) == [-2.1, -15.3]
    assert list(learn(text, walk({"1.4": [None, -153]})).values()) == ["implausible"]


def test_sensors_that_only_their_names_tell_apart(learn):
    columns = text_column("acmeProbeName"), column("acmeProbeValue"), text_column("acmeProbeUnits")
    cells = {
        1: ["SFP 1 Rx power", -153, "0.1 dBm"],
        2: ["SFP 1 Tx power", -21, "0.1 dBm"],
        3: ["SFP 1 Rx power low limit", -280, "0.1 dBm"],
        4: ["PSU input power", 900, "mW"],
    }
    assert learn(module(*columns, index="acmeRow", entry="acmeProbeEntry"), walk(cells)) == {
        ("SFP 1 Rx power", "rx_dbm"): -15.3,
        ("SFP 1 Tx power", "tx_dbm"): -2.1,
    }


def test_lanes_in_one_text_in_the_index_and_in_columns(learn):
    lanes = {("west lane 1", "rx_dbm"): -3.1, ("west lane 2", "rx_dbm"): -4.2}
    listed = module(column("acmeSfpRxPower", "In dBm.", "DisplayString"))
    assert learn(listed, walk({1: ["-3.1,-4.2"]})) == lanes
    both = (column(f"acmeSfp{name}RxPower", "In dBm.", "DisplayString") for name in ("", "Lane"))
    total = {("west", "rx_dbm"): -0.6}
    assert learn(module(*both), walk({1: ["-0.6", "-3.1,-4.2"]})) == total | lanes
    indexed = module(column("acmeSfpRxPower", "In 0.1 dBm."), index="ifIndex, acmeLaneIndex")
    assert learn(indexed, walk({"1.1": [-31], "1.2": [-42]})) == lanes
    apart = module(*(column(f"acmeSfpRxPowerLane{n}", "In 0.1 dBm.") for n in (1, 2)))
    assert learn(apart, walk({1: [-31, -42]})) == lanes


@pytest.mark.parametrize(
    ("said", "syntax", "raw", "status"),
    [
        ("-3500 means no light.", "Integer32", -3500, "dark"),
        ("With loss of signal, the value is -35.0 dBm.", "Integer32", -3500, "dark"),
        ("If it is not supported, -2000 is returned.", "Integer32", -2000, "absent"),
        ("From -3000 to 500; 255 if unknown.", "Integer32", 255, "absent"),
        ("0x7F: no module", "Integer32", 127, "absent"),
        ("Zero when the level is too low to measure.", "Integer32", 0, "dark"),
        ("999 is an overload.", "Integer32", 999, "over_range"),
        ("", "INTEGER { noSignal(-2999) }", -2999, "dark"),
        ("", "Integer32 (-3200..500)", -3200, "dark"),
    ],
)
def test_a_mark_that_the_mib_states_and_the_recording_lacks(learn, said, syntax, raw, status):
    text = module(*pair(f"In 0.01 dBm. {said}", syntax=syntax))
    found = learn(text, walk(rows(HUNDREDTHS)), then=walk({1: [raw, -210], 2: [500, -3000]}))
    assert list(found.values()) == [status, -2.1, 5, -30]


@pytest.mark.parametrize(
    ("blank", "status"),
    [
        (0, "absent"),
        (-1, "absent"),
        (-999, "absent"),
        (-3500, "dark"),
        (-32768, "absent"),
        (816, "absent"),
    ],
)
def test_a_mark_that_only_the_recording_shows(learn, blank, status):
    found = learn(module(*pair("In 0.01 dBm.")), walk(rows(HUNDREDTHS) | {3: [blank, blank]}))
    assert found == RIGHT | {("ifIndex 3", way): status for way in ("rx_dbm", "tx_dbm")}


def test_a_received_0_is_believed_only_on_a_port_that_is_up(learn):
    text, cells = module(*pair("In 0.1 dBm.")), {1: [0, -21], 2: [0, -46]}
    states = {f"{IF_STATE}.1": 1, f"{IF_STATE}.2": 2}
    assert list(learn(text, walk(cells, states)).values()) == [0, -2.1, "dark", -4.6]
    assert list(learn(text, walk(cells)).values()) == ["absent", -2.1, "absent", -4.6]


@pytest.mark.parametrize(
    "flag",
    [
        column("acmeSfpPresent", syntax="TruthValue"),
        column("acmeSfpState", syntax="INTEGER { ok(1), notPresent(2) }"),
        column("acmeSfpDdmStatus", syntax="INTEGER { valid(1), invalid(2) }"),
    ],
)
def test_a_stale_value_in_a_row_with_no_module(learn, flag):
    found = learn(module(*pair("In 0.1 dBm."), flag), walk({1: [-153, -21, 1], 2: [-74, -46, 2]}))
    assert list(found.values()) == [-15.3, -2.1, "absent", "absent"]


def text_column(name):
    return column(name, syntax="DisplayString")


@pytest.mark.parametrize(
    ("index", "third", "cells", "names"),
    [
        ("acmeSlot, acmeRow", text_column("acmeSfpPortName"), {"1.4": "A", "1.5": "B"}, "A,B"),
        ("acmeRow", column("acmeSfpIfIndex"), {4: 2, 5: 1}, "west,east"),
        ("acmeShelf, ifIndex", column("acmeSfpX"), {"9.1": 0, "9.2": 0}, "west,east"),
        ("acmePortNumber", column("acmeSfpX"), {1: 0, 2: 0}, "west,east"),
        ("acmePortNumber", column("acmeSfpX"), {0: 0, 1: 0}, "acmeSfp 0,acmeSfp 1"),
        ("acmePortIndex", text_column("acmePortIndex"), {1: "GE9", 2: "GE10"}, "GE9,GE10"),
        ("acmePortIndex", column("acmePortIndex"), {1: 9, 2: 10}, "acmeSfp 1,acmeSfp 2"),
        ("acmeRow", text_column("acmeSfpVendorName"), {1: "A", 2: "B"}, "acmeSfp 1,acmeSfp 2"),
        ("acmeSfpKey", text_column("acmeSfpKey"), {"2.80.49": None, "2.80.50": None}, "P1,P2"),
    ],
)
def test_ports_names(learn, index, third, cells, names):
    text = module(*pair("In 0.1 dBm."), third, index=index)
    learn(text, walk({at: [-153, -21 - len(f"{cell}"), cell] for at, cell in cells.items()}))
    assert learn.lesson.result.ports == names.split(",")


def test_each_reading_says_that_its_ports_name_is_assumed(learn):
    assert learn(module(*pair("In 0.1 dBm."), index="acmePortNumber"), walk(rows()), -15) == RIGHT
    assert {reading.note for reading in learn.readings} == {"the port's name is assumed"}


def test_two_tables_that_give_one_port_other_powers(learn):
    second = module(*pair("In 0.1 dBm."), entry="acmeOscEntry").replace("ACME-", "OSC-")
    osc = {
        f"{ROOT}.8.1.1.{cell}": raw
        for cell, raw in {"1.1": -222, "2.1": 11, "1.2": 0, "2.2": 0}.items()
    }
    text = module(*pair("In 0.1 dBm.")) + second.replace("Products 7", "Products 8")
    found = learn(text, walk(rows(), osc | {f"{IF_STATE}.1": 1, f"{IF_STATE}.2": 1}))
    assert found == RIGHT | {
        ("west (acmeOsc)", "rx_dbm"): -22.2,
        ("west (acmeOsc)", "tx_dbm"): 1.1,
        ("east (acmeOsc)", "rx_dbm"): "absent",
        ("east (acmeOsc)", "tx_dbm"): "absent",
    }


def test_single_values(learn):
    scalars = "".join(
        f"{text} ::= {{ acmeLine {at} }}" for at, text in enumerate(pair("In 0.1 dBm."), 1)
    )
    text = module(more=f"acmeLine OBJECT IDENTIFIER ::= {{ acmeProducts 3 }}\n{scalars}")
    found = learn(text, walk({}, {f"{ROOT}.3.1.0": -153, f"{ROOT}.3.2.0": -21}))
    assert found == {("acmeLine", "rx_dbm"): -15.3, ("acmeLine", "tx_dbm"): -2.1}


@pytest.mark.parametrize(
    ("columns", "cells", "expected"),
    [
        (
            [column("acmeStmDefects", syntax="BITS { noDefect(0), los(1), msRdi(2), odd(3) }")],
            ["\x70"],
            {"section_alarms": ("LOS", "odd"), "line_alarms": ("RDI",)},
        ),
        (
            [column("acmeStmState", syntax="INTEGER { noAlarm(1), los(2), lof(3) }")],
            [3],
            {"section_alarms": ("LOF",)},
        ),
        (
            [column("acmeStmState", syntax="INTEGER { noAlarm(1), los(2), msAis(3) }")],
            [2],
            {"section_alarms": ("LOS",), "line_alarms": "implausible"},
        ),
        (
            [column("acmeStmVc4Status", "A sum of: 1 noDefect, 2 LOP, 4 AIS, 8 RDI.")],
            [12],
            {"path_alarms": ("AIS", "RDI")},
        ),
        (
            [
                column("acmeStmLos", syntax="TruthValue"),
                column("acmeStmLofAlarm", syntax="INTEGER { inactive(0), active(1) }"),
                column("acmeStmMsAis", syntax="INTEGER { off(1), on(2) }"),
                column("acmeStmLosMask", syntax="TruthValue"),
            ],
            [2, 1, 1, 1],
            {"section_alarms": ("LOF",), "line_alarms": 0},
        ),
        (
            [column("acmeStmE1Alarms", syntax="BITS { los(0), ais(1), rai(2) }")],
            ["\xc0"],
            {"e1_alarms": ("LOS", "AIS")},
        ),
        (
            [
                *map(column, ["acmeStmRsESs", "acmeStmMsFeSES", "acmeStmB3Errors", "acmeStmES"]),
                column("acmeStmRsEsThreshold"),
                column("acmeStmUas", "Unavailable seconds of the multiplex section."),
                column("acmeStmFeatures", syntax="BITS { los(0), laserOff(1) }"),
            ],
            [1, 2, 3, 4, 5, 6, "\x80"],
            {"section_es": 1, "far_line_ses": 2, "path_cv": 3, "line_uas": 6},
        ),
    ],
)
def test_an_sdh_ports_alarms_and_errors(learn, columns, cells, expected):
    found = learn(module(*columns, entry="acmeStmEntry"), walk({1: cells}))
    assert found == {("west", quantity): value for quantity, value in expected.items()}
    assert not any(reading.is_confirmed for reading in learn.readings)


@pytest.mark.parametrize("encode", [TENTHS, HUNDREDTHS, mw_times(10_000), lambda x: TENTHS(-x)])
def test_one_meter_reading_gives_the_scale(learn, encode):
    assert learn(module(*pair()), walk(rows(encode)), -14.1, port="West") == RIGHT
    assert [reading.is_confirmed for reading in learn.readings] == [True, False] * 2


def test_one_meter_reading_confirms_a_stated_scale(learn):
    assert learn(module(*pair("In 0.1 dBm.")), walk(rows()), -16.2) == RIGHT
    assert all(reading.is_confirmed and not reading.note for reading in learn.readings)
    assert "west gives -15.3 dBm" in learn.lesson.notes[0]


@pytest.mark.parametrize(
    ("said", "cells", "meter_dbm", "port", "cause"),
    [
        ("In 0.1 dBm.", rows(), -25, None, "within 3 dB"),
        ("In 0.1 dBm.", rows(), -15.3, "east", "at east"),
        ("", {1: [-15, -190]}, -1.5, "west", "more than one way"),
        ("", rows(), -2.1, "west", "nearer to the tx_dbm of west"),
        ("", {1: [30], 2: [300]}, -15.3, None, "more than one way"),
    ],
)
def test_a_reading_that_proves_nothing(learn, said, cells, meter_dbm, port, cause):
    with pytest.raises(MeterMismatchError, match=cause):
        learn(module(*pair(said)), walk(cells), meter_dbm, port=port)


def test_a_port_that_is_not_there(learn):
    with pytest.raises(BadInputError, match="did you mean 'west'"):
        learn(module(*pair()), walk(rows()), -15, port="wets")


def test_two_levels_overrule_the_mib():
    samples = [Sample(walk({1: [raw, 617]}), dbm) for raw, dbm in ((30, -15.3), (95, -10.2))]
    mib = parse_mibs({"acme": module(*pair("In 0.1 uW.")).encode()})
    result = learn_from_mib(mib, samples[0].walk, samples).result
    assert result.get("west", "rx_dbm").value == pytest.approx(-15.3, abs=0.1)


def test_what_a_built_in_profile_reads_is_left_to_it(learn):
    scalance = "4329.20.1.1.1.1.46"
    text = (
        module(*pair("In 0.01 dBm.")).replace("32473 2", "4329 20 1 1 1 1").replace("s 7", "s 46")
    )
    text = text.replace("acmeObjects 1 }", "acmeObjects 10 }").replace("Entry 1 }", "Entry 32 }")
    assert learn(text, walk({}, {f"1.3.6.1.4.1.{scalance}.10.1.32.1": -153})) == {
        ("west", "rx_dbm"): -15.3
    }
    assert "scalance reads acmeSfpEntry already" in learn.lesson.notes[0]
