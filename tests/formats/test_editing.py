"""The parts of a network as the dashboard's grids edit them."""

import pytest

import planner
from planner import formats
from planner.formats.editing import rows_of, with_rows
from planner.inputs.errors import InputError

PARTS = ("links", "services", "nodes", "lines", "runs", "cables")
NETWORK = b"""
cables: {mine: {medium: fiber, attenuation_db_km: {1310: 0.4}}}
lines: {Main: {A: 0, B: 10}}
nodes: [{id: A, snmp: {host: 127.0.0.1}}, {id: B}]
runs: [{id: R, line: Main, a: A, b: B, cable: mine, fibers: 12}]
links: [{id: L, a: A, b: B, run: R, system: S-1.1}]
services: [{id: e, a: A, b: B, type: e1}]
"""


@pytest.fixture
def network():
    return formats.read(NETWORK, "n.yaml")


def edited(network, part, at, **cells):
    columns, rows = rows_of(network, part)
    name = columns[0]
    renamed = {rows[at][name]: cells[name]} if name in cells else {}
    rows[at] |= cells
    return with_rows(network, part, rows, renamed)


@pytest.mark.parametrize("example", ["lab-ring", "latvia-ring", "electrified-line"])
def test_a_grid_that_is_left_alone_changes_no_result(example):
    before = formats.load(example)
    after = before
    for part in PARTS:
        after = with_rows(after, part, rows_of(after, part)[1])
    assert planner.plan(after).record() == planner.plan(before).record()


@pytest.mark.parametrize(
    ("part", "at", "cells", "loss_db"),
    [  # the cable, a splice of 0.1 dB after each drum, and two connectors of 0.5 dB
        ("lines", 1, {"km": "12+500"}, 12.5 * 0.4 + 0.3 + 1),
        ("runs", 0, {"drum_km": "2"}, 10 * 0.4 + 0.4 + 1),
        ("cables", 0, {"attenuation_db_km": "{1310: 0.5}"}, 10 * 0.5 + 0.2 + 1),
    ],
)
def test_an_edit_reaches_the_budget(network, part, at, cells, loss_db):
    (link,) = planner.plan(edited(network, part, at, **cells)).link_records
    assert link["loss_db"] == pytest.approx(loss_db)


def test_a_new_name_holds_everywhere_and_a_hidden_address_stays(network):
    network = edited(network, "nodes", 0, id="Alfa")
    network = edited(edited(network, "runs", 0, id="OFC"), "cables", 0, name="ours")
    (run,), (link,), (service,) = network.runs, network.links, network.services
    assert (run.a, link.a, service.a, *network.lines["Main"]) == ("Alfa",) * 4 + ("B",)
    assert (link.run, run.cable, network.nodes[0].snmp.host) == (("OFC",), "ours", "127.0.0.1")
    assert "snmp" not in rows_of(network, "nodes")[0]


@pytest.mark.parametrize(
    ("part", "cells", "message"),
    [
        ("nodes", {"id": "A"}, "has a site of that name"),
        ("lines", {"station": "A"}, "row 2: 'A' is repeated"),
        ("lines", {"km": None}, "row 2: km is missing"),
    ],
)
def test_an_edit_that_would_lose_a_site_is_refused(network, part, cells, message):
    with pytest.raises(InputError, match=message):
        edited(network, part, 1, **cells)
