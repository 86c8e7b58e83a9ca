import json
from itertools import pairwise

import pytest

import planner
from planner import formats
from planner.network.design import design


def site(city, lat):
    return {
        "uid": f"roadm {city}",
        "type": "Roadm",
        "metadata": {"location": {"city": city, "latitude": lat, "longitude": 24}},
    }


def span(uid, length, **params):
    return {
        "uid": uid,
        "type": "Fiber",
        "params": {"length": length, "length_units": "km", "loss_coef": 0.2, "con_in": None}
        | params,
    }


def topology(*chains):
    elements = {element["uid"]: element for chain in chains for element in chain}
    connections = [
        {"from_node": a["uid"], "to_node": b["uid"]} for chain in chains for a, b in pairwise(chain)
    ]
    return json.dumps({"elements": list(elements.values()), "connections": connections}).encode()


A, B, TRX = site("Alder", 56), site("Birch", 57), {"uid": "trx", "type": "Transceiver"}


def test_a_fiber_pair_with_amplifiers_and_joints_is_one_link():
    there = [
        TRX,
        A,
        span("f1", 80),
        {"uid": "amp", "type": "Edfa"},
        span("f2", 70_000, length_units="m"),
        {"uid": "joint", "type": "Fused"},
        B,
    ]
    network = formats.read(topology(there, [B, span("f3", 150), A, TRX]), "t.json")
    [link] = network.links
    assert [(node.id, node.lat) for node in network.nodes] == [("Alder", 56), ("Birch", 57)]
    assert (link.length_km, link.system, link.losses_db[0][1]) == (150, "auto", 1)
    assert planner.plan(design(network).network).verdict == "pass"


def test_parallel_cables_and_mixed_fibers():
    chains = (
        [A, span("f1", 10), B],
        [A, span("f2", 20), span("f3", 5, loss_coef=0.3), B],
        [B, span("f4", 10), A],
    )
    short, mixed = formats.read(topology(*chains), "t.json").links
    assert (short.length_km, [section.length_km for section in mixed.sections]) == (10, [20, 5])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (topology([A, span("f", None), B]), "'f' needs length"),
        (topology([A, span("f", 5)]), "does not lead on"),
        (b'{"elements": 5}', "not a GNPy topology"),
        (b'{"elements": [\n,', "line 2: is not valid JSON"),
    ],
)
def test_bad_files(data, cause):
    with pytest.raises(planner.InputError, match=cause):
        formats.read(data, "t.json")
