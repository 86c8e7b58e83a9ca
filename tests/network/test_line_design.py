"""A whole line from a table of its sites."""

import random
from itertools import accumulate
from pathlib import Path

import pytest
import yaml

import planner
from planner import InputError, formats
from planner.formats.stations import StationOptions
from planner.inputs.notes import collected
from planner.network.build import build, edited, with_settings
from planner.network.design import design
from planner.network.design.whole_line import with_advice
from planner.views.plan.sentences import each_once

CASES = Path(__file__).parents[3] / "shared" / "cases" / "planning"
HEADER = "line,site,km,kind,e1,ethernet_mbps,distance_km"
LINE = f"""{HEADER}
X,A,0,,,,
X,M1,4,mast,1,,
X,C1,6,crossing,,0.5,
X,M2,8,mast,1,,
X,B,11,,2,10,
X,C2,13,crossing,,0.5,
X,C3,15,crossing,,0.5,
X,C,22,,2,,
X,D,33,,2,,
X,E,44,,2,,
"""


def designed(table=LINE, **options):
    with collected():
        network = formats.read(table.encode(), "t.csv", stations=StationOptions(**options))
    return design(network).network


def redesigned(network, name="n.yaml", **options):
    read = formats.read(formats.write(network, name), name, stations=StationOptions(**options))
    return design(read, again=True).network


def ends(network, letter):
    return [f"{link.a}-{link.b}" for link in network.links if link.id.startswith(letter)]


def test_stations_masts_and_crossings_each_get_their_own_links():
    network = designed()
    assert ends(network, "L") == ["A-B", "B-C", "C-D", "D-E", "E-A"]
    assert ends(network, "M") == ["A-M1", "M1-M2", "M2-B"]
    assert ends(network, "S") == ["B-C1", "B-C2", "B-C3"]
    assert [(run.a, run.b, run.count) for run in network.runs] == [
        ("A", "E", 24),
        ("C1", "B", 10),
        ("B", "C3", 10),
    ]
    plan = planner.plan(network)
    assert plan.verdict == "pass"
    assert plan.routes["M2 E1"].working.links == ("M1", "M2")
    assert plan.routes["B LAN"].protection.links == ("L5", "L4", "L3", "L2")
    assert [node.id for node in network.nodes if node.clock] == ["A"]


def test_the_other_shapes():
    assert ends(designed(skip=True), "L") == ["A-C", "C-E", "E-D", "D-B", "B-A"]
    chain = designed(ring=False)
    assert (len(ends(chain, "L")), {s.protected for s in chain.services}) == (4, {False})
    assert ends(designed("station,km\nA,0\nB,5\nC,9"), "L") == ["A-B", "B-C"]
    assert {service.a for service in designed(hub="C").services} == {"C"}
    with pytest.raises(InputError, match="--hub: unknown station 'M1'"):
        designed(hub="M1")


def test_a_folded_ring_passes_only_because_the_file_says_so():
    network = designed()
    assert any("one dig" in warning for warning in planner.plan(network).warnings)
    assert planner.plan(with_settings(network, {"may_share_duct": False})).verdict == "marginal"
    apart = designed(second_duct=True)
    assert (apart.design.may_share_duct, planner.plan(apart).verdict) == (None, "pass")


def test_too_few_fibers_fail():
    links = planner.plan(designed(fibers=4)).link_records
    assert {link["limited_by"] for link in links if link["verdict"] == "fail"} == {"capacity"}


def test_lines_that_make_a_ring_are_not_closed_again():
    rows = (
        "X,A,0,,,,\nX,B,9,,1,,\nY,B,0,,,,\nY,C,8,,1,,\nZ,C,0,,,,\nZ,A,7,,,,\nW,C,0,,,,\nW,D,5,,1,,"
    )
    assert ends(designed(f"{HEADER}\n{rows}"), "L") == ["A-B", "B-C", "C-A", "C-D", "D-C"]


def test_a_mast_at_a_station_is_served_by_it():
    network = designed(f"{HEADER}\nX,A,0,,,,\nX,M,9,mast,3,,\nX,B,9,,,,")
    assert [(s.id, s.b, s.count) for s in network.services] == [("M E1", "B", 3)]


def test_posts_that_start_again_stay_the_railways():
    network = designed("site,km,distance_km\nA,0,\nB,14,\nC,3,6\nD,12,", ring=True)
    assert network.lines == {"t": {"A": 0, "B": 14}, "t (2)": {"C": 3, "D": 12}}
    assert [link["length_km"] for link in planner.plan(network).link_records] == [14, 6, 9, 29]


def test_a_length_that_is_only_the_straight_line_warns_until_it_is_set():
    network = designed("site,km,lat,lon\nA,0,56,24\nB,1,56.05,24")
    assert "only the straight line" in planner.plan(network).warnings[0]
    data = network.data()
    data["runs"][0]["length_km"] = 6.1
    assert planner.plan(build(data)).warnings == []


@pytest.mark.parametrize(
    ("step_km", "skip", "advice"),
    [
        (15, False, "alternate stations (--skip) would save 1 of"),
        (50, True, None),
        (5, False, None),
    ],
)
def test_it_says_when_the_other_shape_saves_regenerators(step_km, skip, advice):
    table = "site,km\n" + "\n".join(f"S{n},{n * step_km}" for n in range(8))
    options = StationOptions(ring=True, skip=skip)
    result = with_advice(design(formats.read(table.encode(), "t.csv", stations=options)))
    said = [text for text in each_once(result.remarks) if "would save" in text]
    assert [advice in text for text in said] == [True] * bool(advice)


@pytest.mark.parametrize("name", ["n.yaml", "n.xlsx"])
def test_its_own_output_is_designed_again(name):
    network = designed()
    assert redesigned(network, name) == network
    data = edited(network, "M1", {"system": "L-1.1", "note": "in stock"}).data()
    data["services"].append({"id": "more", "a": "A", "b": "E", "type": "e1", "count": 60})
    data["nodes"][0]["clock"] = False
    again = redesigned(build(data), name)
    links = {link.id: link for link in again.links}
    assert (links["L1"].system, links["M2"].system) == ("S-4.1", "S-1.1")
    assert (links["M1"].system, links["M1"].attenuator_db, links["M1"].note) == (
        "L-1.1",
        9,
        "in stock",
    )
    assert [node.id for node in again.nodes if node.clock] == ["B"]
    assert planner.plan(again).verdict == "pass"


def test_its_own_output_takes_another_shape():
    def links(network):
        return sorted((link.a, link.b, link.run, link.system) for link in network.links)

    network = designed()
    for options in ({"skip": True}, {"second_duct": True}, {"skip": True, "second_duct": True}):
        again, fresh = redesigned(network, **options), designed(**options)
        assert (links(again), again.design) == (links(fresh), fresh.design)
    assert links(redesigned(designed(skip=True), ring=True)) == links(network)
    assert redesigned(network, fibers=48).runs[0].fibers == 48
    with pytest.raises(
        InputError, match="link L5 has no place in that shape, but you set its note"
    ):
        redesigned(edited(network, "L5", {"note": "leased"}), skip=True)


def random_line(rng):
    count = rng.randint(2, 45)
    kinds = [rng.choice(["station", "station", "mast", "mast", "crossing"]) for _ in range(count)]
    for at in [*range(rng.randrange(2), count, 5), count - 1 - rng.randrange(2)]:
        kinds[at] = "station"
    gaps = [round(rng.uniform(0.2, 9), 1) for _ in range(count - 1)]
    rows, shift = [], 0
    for n, (kind, km) in enumerate(zip(kinds, accumulate(gaps, initial=0), strict=True)):
        jumps = n and rng.random() < 0.06
        shift += rng.choice([-30, 0.1, 7]) if jumps else 0
        traffic = {"station": f"{rng.randint(0, 6)},10", "mast": "1,", "crossing": ",0.5"}[kind]
        rows.append(f"X,S{n},{km + shift:.1f},{kind},{traffic},{gaps[n - 1] if jumps else ''}")
    stations = [n for n, kind in enumerate(kinds) if kind == "station"]
    return "\n".join([HEADER, *rows]), stations, gaps


@pytest.mark.parametrize("seed", range(40))
def test_every_design_passes_plan(seed):
    rng = random.Random(seed)
    table, stations, gaps = random_line(rng)
    shape = rng.choice([{}, {"skip": True}]) | rng.choice([{}, {"second_duct": True}])
    options = (shape if seed % 8 else {"ring": False}) | {"hub": f"S{rng.choice(stations)}"}
    network = designed(table, **options)
    plan = planner.plan(network)
    assert plan.verdict == "pass"
    assert not [warning for warning in plan.warnings if "synchronization" in warning]

    names = {f"S{n}" for n in stations}
    trunks = [link for link in plan.by_link.values() if link.link.id.startswith("L")]
    assert {place.site for link in trunks for place in link.regenerators} <= names
    ways = 2 if seed % 8 else 1
    length_km = sum(link.circuit.length_km for link in trunks)
    assert length_km == pytest.approx(ways * sum(gaps[stations[0] : stations[-1]]))
    assert redesigned(network) == network


@pytest.mark.parametrize("skip", [False, True])
def test_clocks_are_placed_so_that_no_chain_is_too_long(skip):
    rows = (f"X,S{n},{4 * n},{'mast' if n % 3 else 'station'},,," for n in range(151))
    network = designed("\n".join([HEADER, *rows]), skip=skip, second_duct=True)
    assert not [text for text in planner.plan(network).warnings if "synchronization" in text]
    assert sum(node.clock for node in network.nodes) == 3


def test_the_example_is_designed_and_reported_with_two_commands(railspan, tmp_path):
    network, report = tmp_path / "valley.yaml", tmp_path / "valley.html"
    result = railspan("design", "valley-sites", "-o", network, "--json")
    assert (result.exit_code, result.json["verdict"]) == (0, "pass")
    assert "STM-4 is the lowest rate" in result.json["design_remarks"][0]
    assert railspan("report", network, "-o", report).exit_code == 0
    assert "<td>L1-L" in report.read_text("utf-8").replace(' class="whole"', "")
    slow = railspan("design", network, "-o", tmp_path / "slow.yaml", "--rate", "STM-1", "--json")
    assert (slow.exit_code, slow.json["links"][0]["system"]) == (1, "S-1.1")
    assert yaml.safe_load(network.read_bytes())["runs"][0]["fibers"] == 24


@pytest.mark.skipif(not CASES.is_dir(), reason="needs ../shared/cases")
def test_the_shared_line_of_150_km():
    plan = planner.plan(design(planner.load(CASES / "line-150km.csv")).network)
    assert (plan.verdict, len(plan.by_link), len(plan.routes)) == ("pass", 52, 51)


def test_a_full_ring_does_not_overflow_into_the_masts_loops():
    rows = (f"X,S{n},{5 * n},{'mast' if n % 2 else 'station'},{n % 2 or 35},," for n in range(5))
    table = formats.read("\n".join([HEADER, *rows]).encode(), "t.csv")
    plan = planner.plan(design(with_settings(table, {"rate_mbps": 155.52})).network)
    assert "does not fit" in plan.routes["S4 E1"].reason


LOCATED = "site,km,lat,lon\nA,0,56,24\nB,11.2,56.1,24\nC,22.4,56.2,24"  # 11.12 km apart


def warnings(data):
    return " ".join(planner.plan(build(data)).warnings)


def test_a_second_cable_does_not_stay_short_when_the_first_is_given_its_length():
    data = designed("site,km,lat,lon\nA,0,56,24\nB,1,56.05,24", second_duct=True).data()
    assert "OFC1 (A - B) and OFC1R (A - B)" in warnings(data)
    data["runs"][0]["length_km"] = 6.1
    assert "OFC1R is 5.56 km long, but OFC1" in warnings(data)
    data["runs"][1]["length_km"] = 6.1
    assert warnings(data) == ""


@pytest.mark.parametrize(
    ("site", "post_km", "told"),
    [("B", 11.2, ""), ("B", 1.2, "A to B is 1.20 km"), ("C", 72.4, "B to C is 61.20 km")],
)
def test_every_plan_holds_the_km_posts_against_the_coordinates(site, post_km, told):
    data = designed(LOCATED).data()
    data["lines"]["t"][site] = post_km
    assert told in warnings(data) and bool(told) == bool(warnings(data))


def test_a_station_that_is_added_by_hand_is_not_left_unlinked_in_silence():
    data = designed(LOCATED).data()
    data["lines"]["t"]["New"] = 5
    data["nodes"].append({"id": "New"})
    assert "no link ends at New" in warnings(data)


def test_a_corrected_km_post_does_not_move_a_regenerator_off_its_station_in_silence():
    data = designed("site,km\nA,0\nB,70\nC,140", ring=True).data()
    assert "on open line" not in warnings(data)
    data["lines"]["t"]["B"] = 70.6
    assert "stands on open line, less than 1 km from B" in warnings(data)


def test_a_spur_that_one_dig_drops_is_no_folded_ring():
    assert "one dig" not in warnings(designed(second_duct=True).data())


def test_a_run_is_dug_only_where_it_lies(railspan, tmp_path):
    (path := tmp_path / "n.yaml").write_bytes(formats.write(designed(), "n.yaml"))
    assert "CU1 does not pass km 30" in railspan("cut", path, "CU1 km 30").stderr
    assert "--cable is for" in railspan("design", path, "--cable", "g655", "-o", path).stderr
