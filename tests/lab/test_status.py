"""What the first page says of each link and service."""

import planner
from planner.lab import status
from planner.lab.assessment import assess
from planner.lab.virtual import Fault, VirtualLab
from planner.views.lab.tables import summary

PLAN = planner.plan(planner.load("lab-ring"))
RING = ("L1", "L2", "L3", "L4")


def seen(*faults, **options):
    lab = VirtualLab(PLAN)
    for fault in faults:
        lab.inject(fault)
    found = assess(PLAN, lab.poll())
    links = status.link_states(PLAN, found, **options)
    return links, status.service_states(PLAN, found, links)


def test_with_no_readings_nothing_is_green():
    found = assess(PLAN, [])
    links = status.link_states(PLAN, found)
    assert set(links.values()) == {"no_reading"}
    assert set(status.service_states(PLAN, found, links).values()) == {"unknown"}


def test_a_link_that_was_just_broken_is_waiting_and_so_are_its_services():
    links, services = seen(awaited=["L2"])
    assert [links[name] for name in RING] == ["pass", "waiting", "pass", "pass"]
    over_it = [name for name, routed in PLAN.routes.items() if "L2" in routed.working.links]
    assert over_it and {services[name] for name in over_it} == {"unknown"}


def test_the_links_of_a_silent_node_do_not_pass_on_old_readings():
    links, _ = seen(silent=["Mux-2"])
    assert [links[name] for name in RING] == ["no_reading", "no_reading", "pass", "pass"]


def test_no_report_passes_a_silent_nodes_links_but_a_cut_still_fails():
    lab = VirtualLab(PLAN)
    lab.inject(Fault("L2", "cut"))
    found = assess(PLAN, lab.poll(), silent=["Mux-2"])
    assert [found.verdicts[name] for name in RING] == ["stale", "fail", "pass", "pass"]
    assert "The last poll got no answer from Mux-2." in summary(found)


def test_a_cut_switches_what_is_protected_and_drops_the_rest():
    links, services = seen(Fault("L2", "cut"))
    assert links["L2"] == "fail"
    for name, routed in PLAN.routes.items():
        if "L2" in routed.working.links:
            assert services[name] == ("switched" if routed.protection.links else "down")
