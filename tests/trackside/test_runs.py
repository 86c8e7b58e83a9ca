import pytest

from planner import plan
from planner.network.build import build
from trackside_links import FEED, QUAD, TRACTION, V_KM, checked


def data(links=(), cable="quad", **run):
    main = {"id": "R", "line": "Main", "a": "A", "b": "D", "cable": cable, "pairs": 14}
    return {
        "cables": {"quad": QUAD},
        "lines": {"Main": {"A": 0, "B": 4, "C": 8, "D": 16}},
        "traction": {"Main": TRACTION},
        "runs": [
            main | run,
            {"id": "Tie", "a": "D", "b": "E", "length_km": 3, "cable": "quad", "pairs": 4},
        ],
        "links": [{"run": "R", "system": "shdsl"} | link for link in links],
    }


def on(ends, number=0, **keys):
    return {"id": f"{ends}{number}", "a": ends[0], "b": ends[1]} | keys


def applied(before, part, changes):
    item = {key: value for key, value in (before[part][0] | changes).items() if value is not None}
    return plan(build(before | {part: [item, *before[part][1:]]}))


def test_a_run_with_no_links_is_judged_and_remedied():
    before = data(traction={"fault_current_a": 3000, "current_a": 300})
    before["cables"] = {"quad": QUAD | {"screening_factor": 0.5}}
    before["runs"][0]["b"] = "C"
    result = plan(build(before))
    (voltage,) = result.run_voltages.values()
    assert (result.verdict, voltage.checks[0].value) == ("fail", pytest.approx(24 * V_KM, rel=1e-3))
    changes = [remedy.changes for remedy in voltage.remedies]
    assert [c.get("cable") for c in changes] == [None, "quad-0.9-rf0.1", "g652d"]
    assert [applied(before, "runs", c).verdict for c in changes] == ["pass"] * 3


def test_an_unknown_sheath_only_warns():
    result = plan(build(data(cable="quad-0.9")))
    assert result.verdict == "pass"
    assert "on the run R, the induced voltage is 1139 V" in result.warnings[0]


def test_a_link_is_exposed_only_along_the_electrified_runs():
    found = checked(build(data([on("CE", run=["R", "Tie"])])))
    assert found["induced_voltage"]["value"] == pytest.approx(8 * V_KM, rel=1e-3)


def test_a_runs_isolators_part_its_links_whichever_way_they_go():
    link = on("DB", regenerators_km=[3, 11], feed=FEED)
    found = checked(build(data([link], isolators_km=[6])))
    assert found["induced_voltage"]["value"] == pytest.approx(10 * V_KM, rel=1e-3)
    assert [repeater["power"] for repeater in found["repeaters"]] == ["line", "cut_off"]


def test_a_spare_pair_that_runs_through_draws_a_warning():
    result = plan(build(data([on("AC"), on("CD")])))
    assert result.verdict == "pass"
    assert "connected through, the induced voltage is 114 V" in " ".join(result.warnings)


def test_a_links_remedies_cure_it_on_its_run():
    before = data([on("AD")])
    found = checked(build(before))
    assert found["remedies"] == [
        "isolate at 8 km (C)",
        "lay g652d cable and use L-1.1 and add a 5 dB attenuator",
    ]
    isolated, on_fiber = (applied(before, "links", c) for c in found["remedy_changes"])
    assert (isolated.verdict, on_fiber.by_link["AD0"].budget.verdict) == ("pass", "pass")


def test_a_runs_isolator_is_not_offered_where_it_would_cut_a_feed():
    fed = on("BD", regenerators_km=[9], isolators_km=[], feed=FEED, traction={"distance_m": 300})
    result = plan(build(data([fed])))
    assert result.by_link["BD0"].budget.verdict == "pass"
    assert result.run_voltages["R"].verdict == "fail"
    assert not any("isolators_km" in r.changes for r in result.run_voltages["R"].remedies)


def test_nor_where_it_would_cut_the_feed_of_a_link_that_fails_already():
    before = data([on("BD", regenerators_km=[9], feed=FEED)])
    result = plan(build(before))
    assert result.by_link["BD0"].budget.verdict == result.run_voltages["R"].verdict == "fail"
    assert not any("isolators_km" in r.changes for r in result.run_voltages["R"].remedies)


def test_the_other_pairs_of_a_run_are_disturbers():
    others = [on("AB", 1, pairs=2), on("AC", 2, system="e1"), on("BC", 3), on("CD", 4, pairs=4)]
    found = checked(build(data([on("AC"), *others])))
    assert [rate["disturbers"] for rate in found["rates"]] == [0, 4, 13]
    told = checked(build(data([on("AC", disturbers=4)])))
    assert found["rate_down_kbps"] == told["rate_down_kbps"]
    quiet = checked(build(data([on("AC", disturbers=0), *others])))
    assert quiet["rate_down_kbps"] == found["rate_down_kbps"]
    assert "disturbers: 0" not in quiet["warnings"]


def test_the_other_systems_of_a_run_disturb_an_e1():
    def snr_db(*ends):
        links = [on(each, n, system="e1-long-haul") for n, each in enumerate(ends)]
        return checked(build(data(links)))["crosstalk"]["value"]

    assert snr_db("AB", "BC", "BC") == snr_db("AB")
    assert snr_db("AB") - snr_db("AB", "AB", "AC", "BA") == pytest.approx(6.02, abs=0.01)


@pytest.mark.parametrize(("distance_m", "is_warned"), [(10, False), (900, True)])
def test_a_links_traction_does_not_contradict_its_runs_in_silence(distance_m, is_warned):
    found = checked(build(data([on("AB", traction={"distance_m": distance_m})])))
    assert ("gives another distance_m" in found["warnings"]) == is_warned
