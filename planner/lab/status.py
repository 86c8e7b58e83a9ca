"""The network as measured, at a glance: one state for each link and each service."""

from collections.abc import Collection, Mapping

from planner.lab.assessment import Assessment
from planner.lab.comparison import FAILING
from planner.network.plan import Plan

_CARRYING = ("pass", "conditional_pass")


def link_states(
    plan: Plan, assessment: Assessment, awaited: Collection[str] = (), silent: Collection[str] = ()
) -> dict[str, str]:
    """Each link's verdict, but never a good one that is out of date or that a finding belies.

    `awaited` links have changed since they were read, and are "waiting". A link that ends at a
    `silent` node has "no_reading". One that is within its limits and has a finding has a "warning".
    """
    verdicts = assessment.verdicts
    suspects = {name for found in assessment.findings for name in (found.link, *found.also_on)}

    def state(name: str) -> str:
        link, verdict = plan.by_link[name].link, verdicts.get(name, "no_reading")
        if name in awaited:
            return "waiting"
        if verdict in FAILING:
            return verdict
        if link.a in silent or link.b in silent:
            return "no_reading"
        return "warning" if name in suspects else verdict

    return {name: state(name) for name in plan.by_link}


def service_states(plan: Plan, assessment: Assessment, links: Mapping[str, str]) -> dict[str, str]:
    """Worked out from the links' states; no multiplexer is asked which path it has chosen.

    A break makes a service "switched" or "down". It is "at_risk" while a link that carries it fails
    without being broken, and "unknown" until every link that carries it has been read.
    """
    hit = {name: state for found in assessment.findings for name, state in found.services.items()}
    states = {}
    for name, routed in plan.routes.items():
        path = routed.protection if hit.get(name) == "switched" else routed.working
        carriers = {links[link] for link in path.links}
        if hit.get(name) == "down" or not carriers:
            states[name] = "down"
        elif carriers & {*FAILING}:
            states[name] = "at_risk"
        elif hit.get(name) == "switched":
            states[name] = "switched"
        else:
            states[name] = "up" if carriers <= {*_CARRYING, "warning"} else "unknown"
    return states
