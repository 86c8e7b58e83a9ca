import random
from itertools import combinations_with_replacement

import networkx as nx
import pytest

from networks import e1, fiber, planned, ring


def random_links(seed, ducts):
    rng = random.Random(seed)
    stations = "ABCDEFGH"[: rng.randint(4, 8)]
    pairs = [rng.choice(stations[:i]) + stations[i] for i in range(1, len(stations))]
    pairs += ["".join(rng.sample(stations, 2)) for _ in range(rng.randint(1, 6))]
    links = [fiber(f"{pair}{i}", rng.randint(1, 15)) for i, pair in enumerate(pairs)]
    if ducts:
        links = [
            link | {"duct": rng.choice("xyz")} if rng.random() < 0.5 else link for link in links
        ]
    return links, "".join(rng.sample(stations, 2))


def score(links, one, other):
    """Shared links, shared nodes, whether a duct is shared, and the total length."""
    by_id = {link["id"]: link for link in links}
    nodes = [{by_id[k][end] for k in path for end in "ab"} for path in (one, other)]
    ducts = [{by_id[k].get("duct") for k in path} - {None} for path in (one, other)]
    km = sum(by_id[k]["length_km"] for k in (*one, *other))
    return len({*one} & {*other}), len(nodes[0] & nodes[1]), len(ducts[0] & ducts[1]), km


@pytest.mark.parametrize("ducts", [False, True])
def test_the_pair_is_the_one_that_brute_force_finds(ducts):
    for seed in range(300):
        links, ends = random_links(seed, ducts)
        found = planned(links, [e1(ends)]).service_records[0]
        graph = nx.MultiGraph([(link["a"], link["b"], link["id"]) for link in links])
        paths = [[key for *_, key in path] for path in nx.all_simple_edge_paths(graph, *ends)]
        best = min(score(links, *pair) for pair in combinations_with_replacement(paths, 2))
        assert found["working"] in paths
        assert score(links, found["working"], found["protection"] or found["working"]) == best, seed


def test_single_points_are_exactly_the_cuts_that_drop_a_service():
    for seed in range(60):
        links, ends = random_links(seed, ducts=True)
        plan = planned(links, [e1(ends, protected=seed % 3 > 0)])
        ids = [
            *plan.by_link,
            *plan.topology.ducts,
            *(n for n in plan.topology.nodes if n not in ends),
        ]
        fatal = {name for name in ids if plan.cut(name)[ends] == "down"}
        assert {point.element.id for point in plan.single_points} == fatal


def test_a_trap_topology():
    links = [fiber("AB", 1), fiber("BC", 1), fiber("CD", 1), fiber("AC", 5), fiber("BD", 6)]
    found = planned(links, [e1("AD")]).service_records[0]
    assert (found["working"], found["protection"]) == (["AC", "CD"], ["AB", "BD"])


def test_rings_that_meet_at_one_node():
    plan = planned(ring("ABX") + ring("XCD"), [e1("AC")])
    assert plan.verdict == "pass"
    assert plan.record()["single_points_of_failure"] == [
        {"kind": "node", "id": "X", "services": ["AC"]}
    ]


def test_63_protected_e1s_fit_on_a_ring_and_the_64th_fails():
    rng = random.Random(1)
    plan = planned(ring(), [e1("".join(rng.sample("ABCD", 2)) + str(i)) for i in range(64)])
    *fitting, last = plan.service_records
    assert {service["verdict"] for service in fitting} == {"pass"}
    assert last["verdict"] == "fail"
    assert any(f"{link} is full" in last["reason"] for link in plan.by_link)
    assert {(r["vc12_used"], r["vc12_capacity"]) for r in plan.link_records} == {(63, 63)}
    every = {f"{k}.{lo}.{m}" for k in (1, 2, 3) for lo in range(1, 8) for m in (1, 2, 3)}
    assert {service["slots"]["AB"][0] for service in fitting} == every
    assert all(len({slots[0] for slots in s["slots"].values()}) == 1 for s in fitting)


def test_a_full_link_sends_an_unprotected_service_round_but_fails_a_protected_one():
    filler = e1("AB", protected=False, count=63)
    plan = planned(ring(), [filler, e1("AB2", protected=False), e1("AB3")])
    _, detour, protected = plan.service_records
    assert detour["working"] == ["DA", "CD", "BC"]
    assert protected["verdict"] == "fail" and "AB is full" in protected["reason"]


def test_a_slot_changes_along_the_path_only_where_it_must():
    loose = {"protected": False}
    services = [e1("AB", count=62, **loose), e1("BC", count=62, **loose), e1("AC", **loose)]
    assert planned([fiber("AB"), fiber("BC")], services).service_records[2]["slots"] == {
        "AB": ["3.7.3"],
        "BC": ["3.7.3"],
    }
    # CD's last slot goes with BC's, so BC has only its first slots left and AB only its last.
    services = [
        e1("AB", count=62, **loose),
        e1("CD", count=62, **loose),
        e1("BD", **loose),
        e1("AC", **loose),
    ]
    chain = [fiber("AB"), fiber("BC"), fiber("CD")]
    assert planned(chain, services).service_records[3]["slots"] == {
        "AB": ["3.7.3"],
        "BC": ["1.1.1"],
    }


@pytest.mark.parametrize(
    ("keys", "vc12"),
    [
        ({"type": "ethernet", "rate_mbps": 10}, 5),
        ({"type": "ethernet", "rate_mbps": 100}, 46),
        ({"type": "voip", "calls": 25}, 2),
    ],
)
def test_packets_take_whole_vc12s(keys, vc12):
    assert planned(ring(), [e1("AC", **keys)]).service_records[0]["vc12"] == vc12


def test_tails_carry_only_what_they_can_and_are_no_short_cut():
    tail = {"cable": "quad-0.9", "system": "e1"}
    links = [*ring(), fiber("AT", 0.3, **tail), fiber("AC", 0.3, **tail)]
    services = [e1("TC"), e1("TB"), e1("AC", protected=False)]
    first, second, across = planned(links, services).service_records
    assert (first["verdict"], first["working"][0], first["protection"][0]) == ("pass", "AT", "AT")
    assert "AT is full" in second["reason"]
    assert "AC" not in across["working"]


def test_a_failed_link_carries_nothing():
    plan = planned(
        [fiber("AB", 40), fiber("BC"), fiber("CA")], [e1("AB"), e1("AB2", protected=False)]
    )
    protected, plain = plan.service_records
    assert plain["working"] == ["CA", "BC"]
    assert (protected["verdict"], protected["protection"]) == ("fail", [])
