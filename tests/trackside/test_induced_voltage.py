import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import plan
from planner.network.build import build, edited
from trackside_links import FEED, QUAD, TRACTION, V_KM, beside, checked

STEEL = {"screening_factor": {100: 0.1, 500: 0.16}}


def volts(found):
    return found["induced_voltage"]["value"], found["fault_voltage"]["value"]


def test_the_worked_example():
    found = checked(beside(20))
    assert volts(found) == pytest.approx((142.3, 1423), rel=1e-3)
    assert (found["induced_voltage"]["limit"], found["fault_voltage"]["limit"]) == (60, 1500)
    assert (found["verdict"], found["limited_by"]) == ("fail", "induced_voltage")
    assert not found["induced_voltage"]["assumed"]
    assert found["remedies"][0] == "isolate at 7 and 13 km"
    assert [checked(beside(km))["verdict"] for km in (8.4, 8.5)] == ["pass", "fail"]


def test_every_result_says_what_it_is_not():
    found = checked(beside(1))
    assert found["induced_voltage"]["limit_unchecked"] and found["fault_voltage"]["limit_unchecked"]
    (note,) = (note for note in found["notes"] if "no safety certificate" in note)
    assert "unchecked" in note and note.endswith("Assumed: height_m 6")


@pytest.mark.parametrize(
    ("key", "checks"),
    [
        *((key, 2) for key in ("frequency_hz", "distance_m", "soil_ohm_m", "rail_factor")),
        *((key, 1) for key in ("current_a", "fault_current_a", "fault_s")),
        ("screening_factor", 2),
    ],
)
def test_an_assumed_figure_warns_and_is_named(key, checks):
    lacking = {"quad" if key in QUAD else "line": {key: None}}
    found = checked(beside(25, **lacking))
    both = found["induced_voltage"], found["fault_voltage"]
    outcomes = [(c["verdict"], c.get("to_supply")) for c in both]
    assert outcomes.count(("pass", [key])) == checks
    assert outcomes.count(("fail", None)) == 2 - checks
    assert f"give {key} to have it judged" in found["warnings"]
    assert any(f"Assumed: {key} " in note for note in found["notes"])


def test_a_section_ends_only_at_an_isolator():
    assert volts(checked(beside(20, isolators_km=[5, 12])))[0] == pytest.approx(8 * V_KM, rel=1e-3)
    repeated = beside(20, stations={"M": 10}, regenerators_km=[10], slack_percent=3)
    assert volts(checked(repeated))[0] == pytest.approx(20 * V_KM, rel=1e-3)


def test_each_cable_of_a_link_screens_its_own_stretch():
    def mixed(screened_km):
        sections = [("quad", screened_km), ("quad-0.9", 1)]
        listed = [{"cable": cable, "length_km": km} for cable, km in sections]
        return checked(beside(screened_km + 1, cable=None, sections=listed))["induced_voltage"]

    assert mixed(5)["value"] == pytest.approx(15 * V_KM, rel=1e-3)
    assert (mixed(5)["verdict"], mixed(5)["warns"]) == ("pass", True)
    assert mixed(9)["verdict"] == "fail"  # by the given stretch alone


def test_steel_saturates():
    assert volts(checked(beside(10, {"fault_current_a": 2108}, STEEL)))[1] == pytest.approx(
        300 * 0.13 * 10, rel=1e-3
    )
    failing, passing = (checked(beside(km, quad=STEEL)) for km in (20, 5))
    assert failing["fault_voltage"]["value"] == pytest.approx(2277, rel=1e-3)
    assert failing["fault_voltage"]["verdict"] == "fail"
    assert passing["fault_voltage"]["to_supply"] == ["screening_factor"]
    assert "712 V/km is beyond the sheath's table" in passing["warnings"]


def test_a_50_hz_factor_is_too_good_for_16_7_hz():
    def at_16_7(km, screening_hz):
        return checked(beside(km, {"frequency_hz": 16.7}, {"screening_hz": screening_hz}))

    own, unsaid, scaled = (at_16_7(20, hz) for hz in (16.7, None, 50))
    assert volts(own) == volts(unsaid) == pytest.approx((53.2, 532), rel=1e-3)
    assert own["warnings"] == "" and "say which it is with screening_hz" in unsaid["warnings"]
    # R = 0.1005 and X = 1 give 0.1 at 50 Hz; X is then 0.334.
    assert volts(scaled)[0] == pytest.approx(532 * 0.1005 / abs(0.1005 + 0.334j), rel=1e-3)
    assert (scaled["verdict"], scaled["induced_voltage"]["warns"]) == ("pass", True)
    assert at_16_7(23, 50)["verdict"] == "fail"  # even by the 50 Hz factor


@pytest.mark.parametrize(("tracks", "factor"), [(1, 0.43), (2, 0.32)])
def test_the_rails_factor_is_estimated_from_the_tracks(tracks, factor):
    found = checked(beside(1, {"rail_factor": None, "tracks": tracks}))["induced_voltage"]
    assert found["value"] == pytest.approx(V_KM / 0.5 * factor, rel=0.05)
    assert found["to_supply"] == ["rail_factor"]


@pytest.mark.parametrize(
    ("keys", "limits"),
    [
        ({"limits": "India", "fault_s": None}, (150, 430)),
        ({"limits": "en-50122", "fault_s": 0.1}, (60, 785)),
        ({"limit_v": 100, "fault_s": 5}, (100, 100)),
        ({"fault_limit_v": {0.1: 900, 0.3: 700}}, (60, 700)),
    ],
)
def test_limits_can_be_replaced(keys, limits):
    found = checked(beside(5, keys))
    assert (found["induced_voltage"]["limit"], found["fault_voltage"]["limit"]) == limits
    assert not found["fault_voltage"]["assumed"]


def test_nothing_is_induced_by_dc_or_in_fiber():
    assert "induced_voltage" not in (direct := checked(beside(20, {"frequency_hz": "dc"})))
    assert any("DC traction" in note for note in direct["notes"])
    assert "induced_voltage" not in checked(beside(10, cable="g652d", system="S-1.1"))
    assert "induced_voltage" in checked(beside(0.1, cable="rg59", system="e1"))


def test_the_coupling_says_where_it_leaves_its_range():
    assert "15 % higher" in checked(beside(1, {"distance_m": 900, "soil_ohm_m": 10}))["warnings"]


def test_copper_between_two_stations_of_an_electrified_line_is_not_passed_in_silence():
    link = {"id": "L", "a": "A", "b": "B", "length_km": 20, "cable": "quad-0.9", "system": "shdsl"}
    data = {"lines": {"Main": {"A": 0, "B": 20}}, "traction": {"Main": TRACTION}, "links": [link]}
    assert "L joins two sites of the electrified line Main" in checked(build(data))["warnings"]
    data["lines"] = {"Main": {"A": 0, "J": 9}, "Branch": {"J": 0, "B": 11}}
    data["traction"]["Branch"] = TRACTION
    assert "electrified lines Main and Branch" in checked(build(data))["warnings"]


def test_the_three_remedies():
    found = checked(beside(7, {"fault_current_a": 3000}, {"screening_factor": 0.8}, {"M": 3}))
    assert found["remedies"][1:] == ["lay quad-0.9-rf0.1 cable", "lay g652d cable and use S-1.1"]
    assert len(found["remedy_changes"][0]["isolators_km"]) == 6  # 399 V over 60


def test_isolators_go_to_stations_where_no_more_are_needed():
    def remedy(**stations):
        return checked(beside(20, stations=stations))["remedies"][0]

    assert remedy(K=3, M=8, N=15.5) == "isolate at 8 km (M) and 15.5 km (N)"
    assert remedy(K=5, M=10, N=15) == "isolate at 7 and 13 km"


def test_an_isolator_comes_with_a_feed_for_what_lies_behind_it():
    found = checked(beside(12, regenerators_km=[3, 9], feed=FEED))
    assert found["remedies"][0] == "isolate at 6 km, and feed from both ends"


def test_no_remedy_passes_by_a_cable_whose_screen_is_unknown():
    found = checked(beside(8, required_kbps=2048))
    assert found["limited_by"] == "rate"
    assert not any("quad-1.4" in remedy for remedy in found["remedies"])
    unexposed = checked(beside(6.3, False, required_kbps=2048))
    assert any("lay" in remedy for remedy in unexposed["remedies"])


def rounded(low, high):
    return st.floats(low, high).map(lambda x: round(x, 2))


LINES = st.fixed_dictionaries(
    {
        "frequency_hz": st.sampled_from([16.7, 50]),
        "current_a": rounded(50, 1500),
        "fault_current_a": rounded(1000, 12_000),
        "fault_s": st.sampled_from([0.1, 0.3, 0.8]),
        "distance_m": rounded(3, 300),
        "soil_ohm_m": rounded(10, 3000),
    }
)
SHEATHS = st.sampled_from([STEEL, *({"screening_factor": k} for k in (0.05, 0.3, 0.8))])
SHARES = st.sets(st.integers(1, 19).map(lambda n: n / 20), max_size=4)


def along(km, shares):
    return sorted(round(km * share, 3) for share in shares)


@settings(max_examples=40)
@given(LINES, SHEATHS, rounded(0.5, 30), rounded(1.01, 2))
def test_voltage_rises_with_length_and_current(line, quad, km, more):
    before = volts(checked(beside(km, line, quad)))
    heavier = line | {key: line[key] * more for key in ("current_a", "fault_current_a")}
    for after in (beside(km * more, line, quad), beside(km, heavier, quad)):
        assert all(now > was for was, now in zip(before, volts(checked(after)), strict=True))


@settings(max_examples=40)
@given(LINES, SHEATHS, rounded(0.5, 30), SHARES, SHARES)
def test_isolators_never_raise_it(line, quad, km, some, more):
    before, after = (
        volts(checked(beside(km, line, quad, isolators_km=along(km, shares))))
        for shares in (some, some | more)
    )
    assert all(now <= was + 1e-9 for was, now in zip(before, after, strict=True))


@given(
    LINES,
    SHEATHS,
    rounded(1, 30),
    st.tuples(SHARES, SHARES, SHARES),
    st.sampled_from([None, FEED, FEED | {"voltage_v": 112, "from": "b"}]),
    st.sampled_from([{}, {"required_kbps": 2048}, {"system": "e1-long-haul"}, {"pairs": 2}]),
)
def test_each_remedy_passes_when_applied(line, quad, km, shares, feed, keys):
    isolators_km, regenerators_km, stations_km = (along(km, each) for each in shares)
    stations = {f"S{km}": km for km in stations_km}
    keys = keys | {"isolators_km": isolators_km, "regenerators_km": regenerators_km, "feed": feed}
    network = beside(km, line, quad, stations, **keys)
    found = checked(network)
    assert (found["verdict"] == "pass") != bool(found["remedies"])
    for changes in found["remedy_changes"]:
        assert plan(edited(network, "L", changes)).verdict == "pass", changes


def test_a_remedy_says_that_it_cuts_a_feed_which_is_only_assumed():
    found = checked(beside(12, regenerators_km=[4, 8]))
    assert found["remedies"][0].startswith("isolate")
    assert "by assumed figures" in found["remedy_doubts"][0]
